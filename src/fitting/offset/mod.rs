//! The curves at a constant distance: the edge of all that lies within that distance of the source.

mod chains;
mod clearance;
mod offsetting;
mod region;
#[cfg(test)]
mod tests;
mod track;

use glam::DVec3;

use self::offsetting::{Guide, Offsetting};
use self::region::Region;
pub use self::region::signed_area;
use super::FitError;
use crate::analysis::{Deviation, Meeting};
use crate::nurbs::{NurbsCurve, distance_to_segment};

/// A curve within this share of the tolerance of a plane counts as lying in it.
const FLATTENING_SHARE: f64 = 0.25;

/// An area below this share of the square on the size has no sign to speak of, as that of a figure of eight.
const NO_AREA: f64 = 1e-6;

/// How an offset goes round the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Corners {
    /// On an arc, at the same distance as everywhere else.
    #[default]
    Round,
    /// Straight on until its sides meet.
    Sharp,
}

#[derive(Debug, Default)]
pub struct Offsets {
    /// Each with the index of the source that it starts beside.
    pub curves: Vec<(usize, NurbsCurve)>,
    pub deviation: Deviation,
    /// Corners that are too pointed to be sharp.
    pub still_round: Vec<DVec3>,
    /// Where the offset of a space curve first comes too near to its source.
    pub too_near: Option<DVec3>,
}

/// What all the steps of one offset share. They work about the middle of the sources, to keep their digits.
#[derive(Clone, Copy, Debug)]
struct Setup {
    /// Above 0, and to the left as seen from `up`.
    distance: f64,
    up: DVec3,
    corners: Corners,
    is_plane: bool,
    /// Of the sources with their offset.
    size: f64,
    /// The uncertainty of the sources' coordinates where they really lie.
    rounding: f64,
    negligible: f64,
}

impl Setup {
    /// Portions that meet at a tangent can miss each other by the root of what a distance is known to.
    fn link_reach(self) -> f64 {
        const ROOT_OF_NOISE: f64 = 2e-5;
        (self.distance * self.size).sqrt() * ROOT_OF_NOISE
            + (8.0 * self.distance * self.rounding).sqrt()
            + 4.0 * self.negligible
    }
}

/// The normal of the curve's plane. A straight line takes the most level plane through it.
fn normal_of(curve: &NurbsCurve) -> DVec3 {
    let ends = curve.domain().map(|u| curve.at(u));
    let slack = curve.bounds().negligible();
    if !curve.is_flat() && curve.points().iter().all(|&point| distance_to_segment(point, ends) <= slack) {
        let level = DVec3::Z.cross(ends[1] - ends[0]).normalize_or(DVec3::Y);
        return (ends[1] - ends[0]).cross(level).normalize_or(DVec3::Z);
    }
    curve.upward()
}

/// How far the curve's points are from the plane through `origin`.
fn thickness(curve: &NurbsCurve, origin: DVec3, up: DVec3) -> f64 {
    curve.points().iter().map(|&point| (point - origin).dot(up).abs()).fold(0.0, f64::max)
}

/// A positive distance is to the left, seen from above.
pub fn offset(curve: &NurbsCurve, distance: f64, corners: Corners, tolerance: f64) -> Result<Offsets, FitError> {
    let curve = curve.looped_if_its_ends_meet();
    let up = normal_of(&curve);
    let size = curve.bounds().size();
    let is_anticlockwise = signed_area(&curve, up) > -NO_AREA * size * size;
    let inside = curve.is_periodic().then_some(is_anticlockwise == (distance > 0.0));
    let offsetting = Offsetting::new(&[curve], up * distance.signum(), distance.abs(), corners, tolerance)?;
    let source = &offsetting.sources[0];
    let guides = [Guide::along(0, source), Guide::against(0, source)?];
    let is_tangled = inside.is_some() && offsetting.setup.is_plane && crosses_itself(source);
    let offsets = offsetting.run(&guides, if is_tangled { 2 } else { 1 }, inside)?;
    if offsets.curves.is_empty() { Err(FitError::NothingLeft) } else { Ok(offsets) }
}

/// Grows the region that closed curves bound by nesting, or shrinks it if the distance is negative.
pub fn offset_region(
    curves: &[NurbsCurve],
    distance: f64,
    corners: Corners,
    tolerance: f64,
) -> Result<Offsets, FitError> {
    let mut all = Offsets::default();
    let mut waiting: Vec<usize> = (0..curves.len()).collect();
    while let Some(&first) = waiting.first() {
        let up = normal_of(&curves[first]);
        let slack = FLATTENING_SHARE * tolerance;
        let (together, others): (Vec<usize>, Vec<usize>) =
            waiting.iter().partition(|&&index| thickness(&curves[index], curves[first].points()[0], up) <= slack);
        if !together.contains(&first) {
            return Err(FitError::NotPlane);
        }
        waiting = others;

        let sources: Vec<NurbsCurve> = together.iter().map(|&index| curves[index].looped_if_its_ends_meet()).collect();
        let offsetting = Offsetting::new(&sources, up, distance.abs(), corners, tolerance)?;
        let region = Region::new(&offsetting.sources, up);
        let mut guides = Vec::new();
        let mut spare_guides = Vec::new();
        for (index, source) in offsetting.sources.iter().enumerate() {
            let has_region_on_left = (signed_area(source, up) > 0.0) != region.is_hole(index);
            let [along, against] = [Guide::along(index, source), Guide::against(index, source)?];
            let [own, other] = if has_region_on_left == (distance < 0.0) { [along, against] } else { [against, along] };
            guides.push(own);
            if crosses_itself(source) { &mut guides } else { &mut spare_guides }.push(other);
        }
        let needed = guides.len();
        guides.extend(spare_guides);
        let offsets = offsetting.run(&guides, needed, Some(distance < 0.0))?;
        all.curves.extend(offsets.curves.into_iter().map(|(index, curve)| (together[index], curve)));
        all.deviation = all.deviation.wider(offsets.deviation);
        all.still_round.extend(offsets.still_round);
    }
    if all.curves.is_empty() { Err(FitError::NothingLeft) } else { Ok(all) }
}

/// Then each side of it is inside in one place and outside in another.
fn crosses_itself(curve: &NurbsCurve) -> bool {
    curve.self_intersections().iter().any(|found| found.meeting == Meeting::Crossing)
}
