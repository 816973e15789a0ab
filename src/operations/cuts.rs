//! Where a curve is cut by itself and by others.

use crate::analysis::{Intersection, Meeting, Route, intersections, self_intersections};
use crate::document::{CurveObject, Design, Object, ObjectId};
use crate::nurbs::{Bounds, NurbsCurve};

/// Cuts with no more than this many gaps of curve between them are one cut, so that none leaves a sliver.
pub const SHORTEST_PIECE: f64 = 8.0;

/// However wide the design's gap, a small curve keeps its detail down to this share of its size.
const WIDEST_GAP: f64 = 1e-3;

/// How near two curves in this box must come to meet.
pub fn reach(design: &Design, bounds: Bounds) -> f64 {
    design.tolerances().gap.min(WIDEST_GAP * bounds.size()).max(bounds.negligible())
}

/// The other visible curves that come into a box.
pub fn cutters(design: &Design, cut: ObjectId, bounds: Bounds) -> impl Iterator<Item = CurveObject<'_>> {
    design.objects_near(bounds).filter(move |other| other.id != cut && !other.hidden).filter_map(Object::as_curve)
}

pub struct Cuts {
    /// In rising order, and none at an open end.
    pub parameters: Vec<f64>,
    pub has_overlap: bool,
}

impl Cuts {
    pub fn of<'a>(form: &NurbsCurve, others: impl Iterator<Item = &'a NurbsCurve>, gap: f64) -> Self {
        let mut cuts = Vec::new();
        for intersection in self_intersections(form, gap) {
            cuts.extend(intersection.limits().into_iter().flatten());
        }
        let mut has_overlap = false;
        for other in others {
            for intersection in intersections(form, other, gap) {
                has_overlap |= matches!(intersection.meeting, Meeting::Overlap { .. });
                if !is_all_round(form, &intersection) {
                    cuts.extend(intersection.limits().into_iter().map(|[own, _]| own));
                }
            }
        }
        Self { parameters: without_slivers(form, cuts, SHORTEST_PIECE * gap), has_overlap }
    }

    /// By the design's other visible curves.
    pub fn in_design(form: &NurbsCurve, design: &Design, id: ObjectId) -> Self {
        let gap = reach(design, form.bounds());
        Self::of(form, cutters(design, id, form.bounds().grown(gap)).map(|other| other.curve.nurbs()), gap)
    }
}

/// Such an overlap has no ends, only the curve's seam.
fn is_all_round(form: &NurbsCurve, intersection: &Intersection) -> bool {
    intersection.limits().iter().map(|[own, _]| *own).eq(form.domain())
}

fn without_slivers(form: &NurbsCurve, mut cuts: Vec<f64>, shortest: f64) -> Vec<f64> {
    let route = Route { curve: form, is_loop: form.is_periodic() };
    let is_one_place = |a: f64, b: f64| route.adjoin([a; 2], [b; 2], shortest);
    cuts.retain(|&u| route.is_loop || !form.domain().into_iter().any(|end| is_one_place(u, end)));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| is_one_place(*next, *kept));
    if let [first, .., last] = cuts[..]
        && is_one_place(first, last)
    {
        cuts.pop();
    }
    cuts
}
