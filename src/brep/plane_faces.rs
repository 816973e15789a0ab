//! Flat faces inside closed outlines.

use glam::{DVec2, DVec3};

use super::face::Face;
use super::region::{Region, enclosed_area};
use super::trim::{Trim, probes};
use crate::nurbs::{Bounds, Knots, NurbsCurve, NurbsError, NurbsSurface};

/// The surface reaches this share of its size beyond the outline, so that no side lies on its border by accident.
const MARGIN: f64 = 0.02;
/// Points that are within this share of their extent of one line span no plane.
const COLLINEAR: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub origin: DVec3,
    pub normal: DVec3,
}

impl Plane {
    /// Through three points of the curves that are far apart, unless all lie on one line.
    pub fn through(curves: &[NurbsCurve]) -> Option<Self> {
        let origin = curves.first()?.points()[0];
        let offsets = || curves.iter().flat_map(|curve| curve.points()).map(|point| point - origin);
        let longer = |a: &DVec3, b: &DVec3| a.length_squared().total_cmp(&b.length_squared());
        let along = offsets().max_by(longer)?;
        let across = offsets().map(|offset| along.cross(offset)).max_by(longer)?;
        let normal = across.try_normalize().filter(|_| across.length() > COLLINEAR * along.length_squared())?;
        Some(Self { origin, normal: normal * normal[normal.abs().max_position()].signum() })
    }

    pub fn height(self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// How far the curves leave it, at most.
    pub fn distance(self, curves: &[NurbsCurve]) -> f64 {
        let points = curves.iter().flat_map(|curve| probes(curve, 4 * curve.points().len()));
        points.map(|point| self.height(point).abs()).fold(0.0, f64::max)
    }

    /// Two directions in it, of which the first is level if it can be.
    pub fn axes(self) -> [DVec3; 2] {
        let level = DVec3::Z.cross(self.normal);
        let across = if level.length() > COLLINEAR { level } else { DVec3::X.reject_from_normalized(self.normal) };
        [across.normalize(), self.normal.cross(across.normalize())]
    }

    pub fn flat(self, point: DVec3) -> DVec2 {
        self.axes().map(|axis| axis.dot(point - self.origin)).into()
    }

    /// A rectangle that covers the points' shadows. Its parameters are those of [`Self::flat`].
    pub fn sheet_over(self, points: impl IntoIterator<Item = DVec3>) -> Result<NurbsSurface, NurbsError> {
        let bounds = Bounds::of(points.into_iter().map(|point| self.flat(point).extend(0.0)));
        let Bounds { min, max } = bounds.grown(MARGIN * bounds.size());
        let [us, vs] = [[min.x, max.x], [min.y, max.y]];
        let [across, up] = self.axes();
        let corner = |[row, column]: [usize; 2]| (self.origin + across * us[row] + up * vs[column], 1.0);
        NurbsSurface::from_controls([Knots::clamped(1, &us)?, Knots::clamped(1, &vs)?], [false; 2], corner)
    }
}

/// Each outline is a closed chain of clamped curves, and crosses no other. One inside another is a hole in it.
pub fn plane_faces(plane: Plane, outlines: &[Vec<NurbsCurve>]) -> Result<Vec<Face>, NurbsError> {
    let mut rings = Vec::new();
    for outline in outlines {
        let side = |curve: &NurbsCurve| {
            let path = curve.mapped(|point| plane.flat(point).extend(0.0))?;
            Ok(Trim { path, curve: curve.clone(), is_pole: false })
        };
        rings.push(outline.iter().map(side).collect::<Result<Vec<Trim>, NurbsError>>()?);
    }
    let regions: Vec<_> = rings.iter().map(Region::of_ring).collect();
    let around = |inner: usize| {
        Vec::from_iter(
            (0..rings.len()).filter(|&outer| outer != inner && regions[outer].contains(rings[inner][0].places()[0])),
        )
    };
    let surrounding: Vec<Vec<usize>> = (0..rings.len()).map(around).collect();
    let directed = |ring: usize| {
        let is_hole = surrounding[ring].len() % 2 == 1;
        if (enclosed_area(&rings[ring]) < 0.0) == is_hole {
            Ok(rings[ring].clone())
        } else {
            rings[ring].iter().rev().map(Trim::reversed).collect::<Result<Vec<_>, _>>()
        }
    };

    let mut faces = Vec::new();
    for outer in (0..rings.len()).filter(|&ring| surrounding[ring].len().is_multiple_of(2)) {
        let mut loops = vec![directed(outer)?];
        for (hole, around) in surrounding.iter().enumerate() {
            if around.len() == surrounding[outer].len() + 1 && around.contains(&outer) {
                loops.push(directed(hole)?);
            }
        }
        let surface = plane.sheet_over(outlines[outer].iter().flat_map(|curve| curve.points().iter().copied()))?;
        faces.push(Face { surface, loops, is_reversed: false });
    }
    Ok(faces)
}
