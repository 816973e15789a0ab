//! What lies below a level: the body is parted there, and the parts under water are integrated.

use glam::DVec3;

use super::body::Brep;
use super::face::Face;
use super::measures::Displacement;
use super::plane_faces::Plane;
use super::trim::probes;
use crate::fitting::FitError;
use crate::nurbs::NurbsError;

/// A waterline is found to this share of the hull's size, which leaves six digits of the volume sound.
pub(super) const WATERLINE_TOLERANCE: f64 = 2e-6;
/// A part may reach this many gaps past the waterline, since a cut ends at a corner that is nearly so close.
const OVERREACH: f64 = 10.0;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum WaterlineError {
    #[error("the waterline could not be followed all round; try a level a little higher or lower")]
    NotParted,
    #[error(transparent)]
    Nurbs(#[from] NurbsError),
    #[error(transparent)]
    Fit(#[from] FitError),
}

impl Brep {
    /// What lies below the level `z`.
    pub fn displacement(&self, z: f64) -> Result<Displacement, WaterlineError> {
        let origin = self.bounds().center().with_z(z);
        let water = self.cutter_in(Plane { origin, normal: DVec3::Z })?;
        let meetings = self.meetings(&water, WATERLINE_TOLERANCE * self.bounds().size())?;
        let mut faces = Vec::new();
        for part in self.parts(&meetings)? {
            let heights = part.faces.iter().flat_map(Face::samples).map(|point| point.z - z);
            let [depth, height] = heights.fold([0.0_f64; 2], |[depth, height], own| [depth.max(-own), height.max(own)]);
            if depth.min(height) > OVERREACH * meetings.gap {
                return Err(WaterlineError::NotParted);
            }
            if depth > height.max(meetings.gap) {
                faces.extend(part.faces);
            }
        }
        // The parts have kept the way that they faced in the whole.
        let wetted = Self { faces, edges: Vec::new() };
        let integrals = wetted.integrals(origin);
        let is_under = |point: DVec3| point.z < z - meetings.gap;
        let is_open = self.open_edges().any(|edge| probes(edge, 4 * edge.points().len()).any(is_under));
        let waterline = meetings.pieces().cloned().collect();
        Ok(Displacement { volume: integrals.volume(origin), wetted_area: integrals.area, is_open, waterline })
    }
}

impl Face {
    /// Points of its outline, and a few within it.
    fn samples(&self) -> Vec<DVec3> {
        const LATTICE: usize = 7;
        let region = self.region();
        let window = self.window();
        let mut points: Vec<DVec3> = self.trims().flat_map(|trim| probes(&trim.curve, 3)).collect();
        for index in 0..LATTICE * LATTICE {
            let shares = [index / LATTICE, index % LATTICE].map(|step| (step as f64 + 0.5) / LATTICE as f64);
            let place = [0, 1].map(|axis| window[axis][0] + shares[axis] * (window[axis][1] - window[axis][0]));
            if region.contains(place.into()) {
                points.push(self.surface.at(place));
            }
        }
        points
    }
}
