//! The shaded part of a picture: meshes, and the lines that they can hide.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::mesh::Mesh;
use crate::numbers::{round_step, rounded};
use crate::nurbs::Bounds;
use crate::scene::view::camera::NEAR;
use crate::scene::{Align, Camera, Color, DisplayList, Mark, Overlay, Overlays, Stroke};

/// Just nearer than the cleared depth of 0, so that a distant wire is still drawn.
const FARTHEST_WIRE: f64 = 1e-9;

/// Curvature below this is the rounding of a flat surface, and sets no scale for the colours.
const FLAT: f32 = 1e-12;

/// What a surface's colour shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finish {
    Plain,
    Zebra,
    Curvature {
        kind: CurvatureKind,
        /// The value that gets the strongest colour.
        limit: f32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CurvatureKind {
    Gaussian,
    Mean,
}

impl CurvatureKind {
    /// Where it is among a vertex's curvatures.
    pub fn index(self) -> usize {
        match self {
            Self::Gaussian => 0,
            Self::Mean => 1,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    pub mesh: Arc<Mesh>,
    pub bounds: Bounds,
    pub color: Color,
    pub finish: Finish,
    /// A tinted part, as a stretch of shares in u and in v. A stretch that runs backwards wraps round.
    pub region: Option<([[f32; 2]; 2], Color)>,
}

/// A segment on screen, with the depth of each end in view coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wire {
    pub ends: [DVec3; 2],
    pub stroke: Stroke,
}

impl Wire {
    /// For a picture without shading, in which nothing hides it.
    pub fn as_line(&self) -> Mark {
        Mark::Line { points: self.ends.map(DVec3::truncate).into(), stroke: self.stroke }
    }

    /// The part of a segment in view coordinates that is `shown` on screen.
    pub fn new(camera: &Camera, ends: [DVec3; 2], shown: [DVec2; 2], stroke: Stroke) -> Option<Self> {
        let [from, to] = ends.map(|end| camera.screen_from_view(end));
        let [near, far] = ends.map(|end| camera.shrinkage(end.z));
        let with_depth = |at: DVec2| {
            let share = at.distance(from) / to.distance(from);
            at.extend(ends[0].z + (ends[1].z - ends[0].z) * share * near / (share * near + (1.0 - share) * far))
        };
        (shown[0] != shown[1]).then(|| Self { ends: shown.map(with_depth), stroke })
    }
}

/// Turns a depth in view coordinates into one from 0 (far) to 1 (near) that is linear on screen.
#[derive(Clone, Copy, Debug)]
pub struct DepthScale {
    camera: Camera,
    /// Before the division by the shrinkage, the result is `offset + slope · depth`.
    pub offset: f64,
    pub slope: f64,
    /// A wire is brought this much nearer, since the mesh that it lies on is not exact.
    lift: f64,
}

impl DepthScale {
    pub fn of(list: &DisplayList) -> Self {
        let camera = list.camera;
        let bounds = list.models.iter().fold(Bounds::EMPTY, |bounds, model| bounds.union(model.bounds));
        let largest = list.models.iter().map(|model| model.bounds.size()).fold(0.0, f64::max);
        let (middle, half) = camera.box_in_view(bounds);
        let slope = (4.0 * half.z + 100.0).recip();
        let (offset, slope) = if camera.convergence() > 0.0 { (NEAR, 0.0) } else { (0.5 - slope * middle.z, slope) };
        Self { camera, offset, slope, lift: 3.0 + 0.003 * largest * camera.scale() }
    }

    pub fn at(&self, depth: f64) -> f64 {
        (self.offset + self.slope * depth) / self.camera.shrinkage(depth)
    }

    pub fn of_wire(&self, depth: f64) -> f64 {
        let towards_eye = 0.1 * self.camera.shrinkage(depth) / self.camera.convergence();
        self.at(depth + self.lift.min(towards_eye)).clamp(FARTHEST_WIRE, 1.0)
    }
}

impl Finish {
    /// The colours are scaled to leave out the sharpest tenth, or a pole would wash out everything else.
    pub fn of<'a>(overlays: &Overlays, meshes: impl Iterator<Item = &'a Arc<Mesh>>) -> Self {
        let kind = if overlays.shows(Overlay::Gaussian) {
            CurvatureKind::Gaussian
        } else if overlays.shows(Overlay::Mean) {
            CurvatureKind::Mean
        } else if overlays.shows(Overlay::Zebra) {
            return Self::Zebra;
        } else {
            return Self::Plain;
        };
        let mut samples = Vec::new();
        for mesh in meshes {
            let step = (mesh.triangles.len() / 200) | 1;
            // By area, so that many small patches do not outvote a large one.
            let sample = |&triangle: &[u32; 3]| {
                (
                    mesh.vertices[triangle[0] as usize].curvatures[kind.index()].abs(),
                    step as f64 * mesh.area_of(triangle),
                )
            };
            samples.extend(mesh.triangles.iter().step_by(step).map(sample).filter(|(size, _)| size.is_finite()));
        }
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = 0.9 * samples.iter().map(|(_, area)| area).sum::<f64>();
        let passed = samples.into_iter().find(|(_, area)| {
            left -= area;
            left <= 0.0
        });
        let usual = passed.map(|(size, _)| size).filter(|&size| size > FLAT).unwrap_or(1.0);
        Self::Curvature { kind, limit: round_step(usual.into()) as f32 }
    }

    pub fn draw_legend(self, list: &mut DisplayList, units: &str) {
        const STEPS: i32 = 24;
        let Self::Curvature { kind, limit } = self else { return };
        let palette = list.palette;
        let middle = DVec2::new(22.0, list.camera.size.y - 110.0);
        for step in -STEPS..=STEPS {
            let color = palette.curvature(step as f32 / STEPS as f32);
            list.plate(
                middle - DVec2::Y * 2.5 * f64::from(step),
                DVec2::new(12.0, 2.5),
                0.0,
                color,
                Stroke::solid(1.0, color),
            );
        }
        for share in [-1.0, 0.0, 1.0] {
            let at = middle + DVec2::new(12.0, -2.5 * f64::from(STEPS) * share);
            list.text(at, Align::Left, rounded(share * f64::from(limit), 2), 10.5, palette.text);
        }
        let title = match kind {
            CurvatureKind::Gaussian => format!("Gaussian, 1/{units}²"),
            CurvatureKind::Mean => format!("Mean, 1/{units}"),
        };
        list.text(middle - DVec2::new(7.0, 78.0), Align::Left, title, 11.0, palette.text);
    }
}
