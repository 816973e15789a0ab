use glam::DVec3;

use crate::analysis::crossing;
use crate::document::Object;
use crate::numbers::{counted, steps};
use crate::nurbs::{NurbsCurve, Piece};
use crate::operations::{About, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit};
use crate::shapes::{Family, Spline};

/// For each degree. Two extremes between one pair of samples make a bump too small for a node to be of use.
const SAMPLES: usize = 16;

/// An extreme this share of the curve's size from a node is at that node. Nearer ones come from rounded handles.
const SAME_NODE: f64 = 1e-3;

/// Makes a Bézier chain with a node wherever the curve is furthest left, right, up or down, as fonts need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AddExtremes;

/// The shares of the piece at which x or y turns back, in order.
fn turning_points(piece: &Piece, degree: usize, negligible: f64) -> Vec<f64> {
    let mut found = Vec::new();
    for axis in [0, 1] {
        let slope = |t: f64| piece.jet(t)[1][axis];
        // A level side has a slope that is only noise.
        let moving: Vec<f64> = steps([0.0, 1.0], SAMPLES * degree).filter(|&t| slope(t).abs() > negligible).collect();
        for pair in moving.windows(2) {
            let rises_after = slope(pair[1]) > 0.0;
            if (slope(pair[0]) > 0.0) != rises_after {
                found.push(crossing([pair[0], pair[1]], |t| (slope(t) > 0.0) == rises_after));
            }
        }
    }
    found.sort_by(f64::total_cmp);
    found
}

/// The parameters of the extremes that have no node yet.
fn bare_extremes(form: &NurbsCurve) -> Vec<f64> {
    let reach = SAME_NODE * form.bounds().size();
    let negligible = form.bounds().negligible();
    let mut parameters = Vec::new();
    for piece in form.pieces() {
        let [from, to] = piece.domain;
        let mut nodes: Vec<DVec3> = piece.ends().into();
        for t in turning_points(&piece, form.degree(), negligible) {
            let point = piece.jet(t)[0];
            if nodes.iter().all(|node| node.distance(point) > reach) {
                nodes.push(point);
                parameters.push(from + t * (to - from));
            }
        }
    }
    parameters
}

impl Tool for AddExtremes {
    fn about(&self) -> About {
        About {
            name: "add-extremes",
            title: "Add nodes at extremes",
            summary: "Put a Bézier node wherever the curve turns back in x or y, as fonts need, keeping the shape",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::CurvePoints, "Add nodes at extremes")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        if object.shape.as_curve()?.spline().family != Family::Bezier {
            return Err(unfit("only a Bézier chain has nodes; convert the curve to one first"));
        }
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let mut form = curve.periodic_form()?;
        let extremes = bare_extremes(&form);
        for &u in &extremes {
            form = form.insert_knot(u)?;
        }
        let chain = if extremes.is_empty() { curve.spline().clone() } else { Spline::like(&form, Family::Bezier) };
        let mut product = Product::curves([chain])?;
        product.findings.push(format!("added {}", counted(extremes.len(), "node")));
        Ok(product)
    }
}
