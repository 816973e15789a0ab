use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Refusal, Section, Takes, Tool, Yields, skinning,
};
use crate::shapes::{Curve, End, ShapeError};

/// The corners may be this share of the patch's size apart, which forgives numbers typed to seven digits.
const CORNER_GAP: f64 = 1e-6;

/// Adds the Coons patch inside four curves that meet at their ends, in any order and direction.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Coons;

impl Tool for Coons {
    fn about(&self) -> About {
        About {
            name: "coons",
            title: "Coons patch",
            summary: "Add the patch inside four curves that make a loop",
            takes: Takes::Curves {
                least: 4,
                most: 4,
                advice: "a Coons patch takes four curves that meet at their ends",
            },
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::MoreSurfaces, "Coons patch")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        skinning::skin(NurbsSurface::coons(in_a_loop(inputs.curves()?)?.each_ref()))
    }

    fn name_for(&self, _: &str) -> String {
        "Coons patch".into()
    }
}

/// The four curves, each starting where the last one ends.
fn in_a_loop(mut curves: Vec<&Curve>) -> Result<[NurbsCurve; 4], OperationError> {
    let reach = CORNER_GAP * curves.iter().map(|curve| curve.bounds().size()).fold(0.0, f64::max);
    let first = curves.remove(0);
    let mut edges = [(); 4].map(|()| first.nurbs().clone());
    let mut corner = first.end_point(End::End);
    let mut widest: f64 = 0.0;
    for edge in &mut edges[1..] {
        let ends = (0..curves.len())
            .flat_map(|index| End::BOTH.map(|end| (curves[index].end_point(end).distance(corner), index, end)));
        let (gap, index, end) = ends.min_by(|a, b| a.0.total_cmp(&b.0)).ok_or(ShapeError::NotACurve)?;
        let curve = curves.remove(index);
        *edge = if end == End::Start { curve.nurbs().clone() } else { curve.nurbs().reversed()? };
        corner = edge.at(edge.domain()[1]);
        widest = widest.max(gap);
    }
    widest = widest.max(corner.distance(first.end_point(End::Start)));
    if widest > reach { Err(Refusal::EndsApart(widest).into()) } else { Ok(edges) }
}
