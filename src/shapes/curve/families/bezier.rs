//! Bézier curves: one piece, or a chain whose pieces share their end points.

use glam::DVec3;

use super::{Converted, CurveFamily, Facts, KnotRule, MatrixForm, PointRole, SplineOption, TangentRule, WeightRule};
use crate::fitting::FitError;
use crate::nurbs::tolerance::MAX_DEGREE;
use crate::nurbs::{Knots, NurbsCurve, NurbsError};
use crate::shapes::{Family, Handle, ShapeError, Spline};

pub struct Bezier;

const FACTS: Facts = Facts {
    name: "Bézier",
    in_sentence: "Bézier",
    description: "One piece of any degree, or a chain of pieces that share their end points",
    kind: "bezier",
    points: PointRole::Chain,
    knots: KnotRule::Implied,
    weights: WeightRule::Optional,
    tangents: TangentRule::None,
    options: &[SplineOption::Pieces, SplineOption::Rational],
    heir: Family::Bezier,
    is_one_polynomial: false,
    local_lowering: None,
    matrix_form: MatrixForm::ControlPoints,
    is_ghost: true,
};

impl CurveFamily for Bezier {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn lower(&self, spline: &Spline, _model: &Spline) -> Result<NurbsCurve, ShapeError> {
        lower(spline)
    }

    /// One piece gains a degree, and a chain gains a joint.
    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        let position = form.at(u);
        if spline.chain_degree.is_none() {
            let raised = raise(&form.controls().collect::<Vec<_>>());
            spline.insert_point(1, position);
            spline.set_controls(raised.into_iter());
            return Ok(());
        }
        let split = form.with_knots_added(&vec![u; form.degree()])?;
        let index = u as usize * form.degree() + 1;
        for _ in spline.side_count() + 1..split.points().len() {
            spline.insert_point(index, position);
        }
        spline.chain_degree = Some(form.degree());
        spline.set_controls(split.controls());
        Ok(())
    }

    fn exactly(&self, shape: &NurbsCurve) -> Option<Spline> {
        as_chain(shape)
    }

    /// A chain holds every shape exactly, unless that has a gap.
    fn approximately(&self, _shape: &NurbsCurve, _tolerance: f64) -> Converted {
        Err(FitError::Gap.into())
    }

    /// Joints stay, and their neighbours keep the direction of the tangent.
    fn refit_directions(&self, spline: &Spline, handle: Handle, _gap: usize) -> Vec<DVec3> {
        let node = handle.node();
        if spline.is_on_curve(node) {
            return Vec::new();
        }
        let count = spline.nodes.len();
        let neighbours = [(node + 1) % count, (node + count - 1) % count];
        match neighbours.into_iter().find(|&other| spline.is_on_curve(other)) {
            Some(joint) => vec![spline.nodes[node].position - spline.nodes[joint].position],
            None => spline.usual_refit_directions(handle),
        }
    }
}

pub fn as_chain(shape: &NurbsCurve) -> Option<Spline> {
    let [mut form] = shape.unbroken_parts().ok()?.try_into().ok()?;
    if shape.is_periodic() {
        form = form.with_equal_end_weights().ok()?;
    }
    let mut chain = Spline::from_nurbs(&form.in_bezier_form().ok()?);
    chain.nodes.truncate(chain.nodes.len() - usize::from(shape.is_periodic()));
    let plain = Spline::new(Family::Bezier, chain.positions());
    Some(Spline {
        nodes: chain.nodes,
        closed: shape.is_periodic(),
        chain_degree: Some(shape.degree()),
        rational: form.is_rational(),
        ..plain
    })
}

fn lower(spline: &Spline) -> Result<NurbsCurve, ShapeError> {
    let sides = spline.side_count();
    let degree = match spline.chain_degree {
        Some(degree) if !(1..=MAX_DEGREE).contains(&degree) => return Err(NurbsError::Degree { degree }.into()),
        Some(degree) => degree.min(sides),
        None if sides > MAX_DEGREE => return Err(ShapeError::BezierTooLong(sides + 1)),
        None => sides,
    };
    let mut controls: Vec<_> = spline.path().map(|node| spline.control(node)).collect();
    // Left-over points make a last piece of lower degree, which is raised to match the others.
    let last_start = (sides - 1) / degree * degree;
    while controls.len() - 1 - last_start < degree {
        let raised = raise(&controls[last_start..]);
        controls.splice(last_start.., raised);
    }
    let breaks: Vec<f64> = (0..=sides.div_ceil(degree)).map(|piece| piece as f64).collect();
    chain(degree, &breaks, controls)
}

/// The control points of the same piece, one degree higher.
fn raise(controls: &[(DVec3, f64)]) -> Vec<(DVec3, f64)> {
    let inner = controls.windows(2).zip(1..).map(|(pair, index)| {
        let share = f64::from(index) / controls.len() as f64;
        let weight = pair[1].1 + share * (pair[0].1 - pair[1].1);
        (pair[1].0 + (pair[0].0 - pair[1].0) * (share * pair[0].1 / weight), weight)
    });
    [controls[0]].into_iter().chain(inner).chain(controls.last().copied()).collect()
}

/// Pieces of one degree that meet at `breaks`.
pub fn chain(
    degree: usize,
    breaks: &[f64],
    controls: impl IntoIterator<Item = (DVec3, f64)>,
) -> Result<NurbsCurve, ShapeError> {
    Ok(NurbsCurve::from_controls(chain_knots(degree, breaks)?, controls, false)?)
}

pub fn chain_knots(degree: usize, breaks: &[f64]) -> Result<Knots, NurbsError> {
    let repeated: Vec<f64> = breaks.iter().flat_map(|&u| std::iter::repeat_n(u, degree)).collect();
    Knots::clamped(degree, &repeated[degree - 1..=repeated.len() - degree])
}
