//! Faces from a surface and the outlines that a CAD file gives for it, in space or in its domain.

mod border;
mod paths;
mod rings;

use glam::DVec3;

use self::border::{Border, Side};
pub use self::rings::Rings;
use super::body::check_face;
use super::dividing::{SAME_NODE, cut_by};
use super::face::Face;
use super::locator::SurfaceLocator;
use super::region::{Region, enclosed_area};
use super::trim::{Trim, ends_of, probes};
use crate::fitting::FitError;
use crate::nurbs::{Bounds, NurbsError, NurbsSurface};

/// A side follows its edge to this share of the face's size, which leaves five digits of the area sound.
const SIDE_ACCURACY: f64 = 4e-6;
/// Edges that are further from the surface than this share of the face's size belong to another.
const FURTHEST_OFF: f64 = 0.02;
/// No more loops than this are tried the other way round, one at a time.
const MAX_TURNED: usize = 12;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum OutlineError {
    #[error("its edges do not lie on its surface")]
    OffSurface,
    #[error("its edges enclose no part of its surface")]
    NoRegion,
    #[error(transparent)]
    Nurbs(#[from] NurbsError),
    #[error(transparent)]
    Fit(#[from] FitError),
}

impl Face {
    /// The part of a clamped surface that is on the left of closed rings of curves. A seam may part it in several.
    ///
    /// Rings that run the wrong way are turned wherever the surface or the file's seams leave no doubt. Points within
    /// `gap` are one.
    pub fn within_curves(surface: &NurbsSurface, rings: &Rings, gap: f64) -> Result<Vec<Self>, OutlineError> {
        let curves = rings.curves.iter().flatten();
        let size = curves.clone().map(|curve| curve.bounds()).fold(Bounds::EMPTY, Bounds::union).size();
        let locator = SurfaceLocator::new(surface);
        let samples = curves.flat_map(|curve| probes(curve, 3).chain([ends_of(curve)[0]]));
        let furthest = samples.map(|point| locator.closest(point).distance).fold(0.0, f64::max);
        if furthest > (FURTHEST_OFF * size).max(gap) {
            return Err(OutlineError::OffSurface);
        }
        let border = Border::new(surface, gap, gap.max(2.0 * furthest))?;

        let mut loops = Vec::new();
        for ring in &rings.curves {
            let mut sides = Vec::new();
            for curve in ring {
                for part in cut_by(curve, border.seams(), &border.poles(), border.slack)? {
                    let trim = locator.side_along(&part, SIDE_ACCURACY * size, gap, border.slack)?;
                    sides.push(Side { seam: border.seam_under(&part), trim });
                }
            }
            loops.push(sides);
        }

        let mut attempts = vec![0..0, 0..loops.len()];
        attempts.extend((0..loops.len().min(MAX_TURNED)).map(|ring| ring..ring + 1));
        let mut first_found = None;
        for turned in attempts {
            let mut directed = loops.clone();
            for sides in &mut directed[turned] {
                *sides = sides.iter().rev().map(Side::reversed).collect::<Result<_, _>>()?;
            }
            let Some(closed) = border.closed(directed)? else { continue };
            let found = nested(surface, closed);
            let holds =
                |&point: &DVec3| found.iter().flatten().any(|face| face.distance(point) <= SAME_NODE * border.slack);
            if !border.is_all_closed() || rings.on_seams.iter().all(holds) {
                return found;
            }
            first_found.get_or_insert(found);
        }
        first_found.unwrap_or(Err(OutlineError::NoRegion))
    }
}

fn reversed(ring: &[Trim]) -> Result<Vec<Trim>, NurbsError> {
    ring.iter().rev().map(Trim::reversed).collect()
}

/// A face for each ring that is no hole in another, whichever way the rings run.
pub(super) fn nested(surface: &NurbsSurface, rings: Vec<Vec<Trim>>) -> Result<Vec<Face>, OutlineError> {
    let mut outlined: Vec<_> = rings.into_iter().map(|ring| (enclosed_area(&ring), ring)).collect();
    outlined.retain(|(area, _)| *area != 0.0);
    outlined.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let mut faces: Vec<Face> = Vec::new();
    // The larger rings so far, each with its box, and with its face unless it is a hole.
    let mut larger: Vec<(Region, Bounds, Option<usize>)> = Vec::new();
    for (area, ring) in outlined {
        // A hole may touch the ring round it, so no one place can tell.
        let places: Vec<DVec3> = ring.iter().take(3).flat_map(|trim| probes(&trim.path, 3)).collect();
        let holds = |(region, bounds, _): &&(Region, Bounds, _)| {
            let is_inside =
                |place: &&DVec3| bounds.distance_squared(**place) == 0.0 && region.contains(place.truncate());
            2 * places.iter().filter(is_inside).count() > places.len()
        };
        let around = larger.iter().rfind(holds).and_then(|(.., face)| *face);
        let ring = if (area < 0.0) == around.is_some() { ring } else { reversed(&ring)? };
        let bounds = ring.iter().map(|trim| trim.path.bounds()).fold(Bounds::EMPTY, Bounds::union);
        larger.push((Region::of_ring(&ring), bounds, around.is_none().then_some(faces.len())));
        match around {
            Some(face) => faces[face].loops.push(ring),
            None => faces.push(Face { surface: surface.clone(), loops: vec![ring], is_reversed: false }),
        }
    }
    if faces.is_empty() {
        return Err(OutlineError::NoRegion);
    }
    if faces.iter().any(|face| check_face(face, 0).is_err()) {
        return Err(OutlineError::OffSurface);
    }
    Ok(faces)
}
