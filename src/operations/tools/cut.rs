use crate::analysis::{Intersection, Meeting, Route, intersections, self_intersections};
use crate::nurbs::NurbsCurve;
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, unfit};

/// Cuts with no more than this many gaps of curve between them are one cut, so that none leaves a sliver.
const SHORTEST_PIECE: f64 = 8.0;

/// However wide the design's gap, a small curve keeps its detail down to this share of its size.
const WIDEST_GAP: f64 = 1e-3;

/// Cuts a curve wherever it crosses or touches itself or another visible curve, and where an overlap starts or ends.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cut;

impl Tool for Cut {
    fn about(&self) -> About {
        About {
            name: "cut",
            title: "Cut at intersections",
            summary: "Cut the curve wherever it crosses itself or another",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurveParts, "Cut at intersections").keys("X")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let gap = inputs.design.tolerances().gap.min(WIDEST_GAP * form.bounds().size()).max(form.bounds().negligible());
        let mut cuts = Vec::new();
        for intersection in self_intersections(&form, gap) {
            cuts.extend(intersection.limits().into_iter().flatten());
        }
        let mut has_overlap = false;
        for other in inputs.design.visible_curves() {
            if other.id == inputs.first().id || !other.curve.bounds().overlaps(curve.bounds().grown(gap)) {
                continue;
            }
            for intersection in intersections(&form, other.curve.nurbs(), gap) {
                has_overlap |= matches!(intersection.meeting, Meeting::Overlap { .. });
                if !is_all_round(&form, &intersection) {
                    cuts.extend(intersection.limits().into_iter().map(|[own, _]| own));
                }
            }
        }
        let cuts = without_slivers(&form, cuts, SHORTEST_PIECE * gap);
        if cuts.is_empty() {
            return Err(unfit(if has_overlap {
                "the curve lies on another from end to end, and crosses nothing"
            } else {
                "the curve crosses neither itself nor another visible curve"
            }));
        }
        forms::in_family(curve, &forms::cut(&form, cuts)?)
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
