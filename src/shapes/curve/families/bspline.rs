//! B-splines and NURBS, whose points are their control points.

use super::{Converted, CurveFamily, Facts, KnotRule, MatrixForm, PointRole, TangentRule, WeightRule};
use crate::fitting::{self, FitError, Layout};
use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};
use crate::shapes::curve::convert::by_way_of_cubic;
use crate::shapes::{Family, Node, ShapeError, Spline};

/// Even knots follow a corner only slowly, and past this many points the result is of no use for editing.
const MAX_EVEN_POINTS: usize = 400;

/// Knots within this share of the domain from a preset's differ from them only by the rounding of a rescaling.
const SAME_KNOT: f64 = 1e-12;

/// The four families differ only in their rules for knots and weights.
pub struct BSpline {
    family: Family,
    facts: Facts,
}

pub const NURBS: BSpline = BSpline {
    family: Family::Nurbs,
    facts: Facts {
        name: "NURBS",
        in_sentence: "NURBS",
        description: "A B-spline with knots of your own and a weight on each point",
        kind: "nurbs",
        points: PointRole::Control,
        knots: KnotRule::Own,
        weights: WeightRule::Always,
        tangents: TangentRule::None,
        options: &[],
        heir: Family::Nurbs,
        is_one_polynomial: false,
        local_lowering: None,
        matrix_form: MatrixForm::ControlPoints,
        is_ghost: false,
    },
};

pub const UNIFORM: BSpline = BSpline {
    family: Family::Uniform,
    facts: Facts {
        name: "Uniform",
        in_sentence: "uniform",
        description: "A B-spline with evenly spaced knots (unclamped): it stops short of its end points",
        kind: "bspline",
        points: PointRole::Control,
        knots: KnotRule::Uniform,
        weights: WeightRule::Never,
        tangents: TangentRule::None,
        options: &[],
        heir: Family::Uniform,
        is_one_polynomial: false,
        local_lowering: None,
        matrix_form: MatrixForm::ControlPoints,
        is_ghost: true,
    },
};

pub const OPEN_UNIFORM: BSpline = BSpline {
    family: Family::OpenUniform,
    facts: Facts {
        name: "Open uniform",
        in_sentence: "open uniform",
        description: "A B-spline with even knots, repeated at the ends (clamped): it reaches its end points",
        kind: "bspline",
        points: PointRole::Control,
        knots: KnotRule::OpenUniform,
        weights: WeightRule::Never,
        tangents: TangentRule::None,
        options: &[],
        heir: Family::OpenUniform,
        is_one_polynomial: false,
        local_lowering: None,
        matrix_form: MatrixForm::ControlPoints,
        is_ghost: true,
    },
};

pub const NON_UNIFORM: BSpline = BSpline {
    family: Family::NonUniform,
    facts: Facts {
        name: "Non-uniform",
        in_sentence: "non-uniform",
        description: "A B-spline with knots of your own",
        kind: "bspline",
        points: PointRole::Control,
        knots: KnotRule::Own,
        weights: WeightRule::Never,
        tangents: TangentRule::None,
        options: &[],
        heir: Family::NonUniform,
        is_one_polynomial: false,
        local_lowering: None,
        matrix_form: MatrixForm::ControlPoints,
        is_ghost: false,
    },
};

impl CurveFamily for BSpline {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    fn lower(&self, spline: &Spline, _model: &Spline) -> Result<NurbsCurve, ShapeError> {
        let controls = spline.nodes.iter().map(|node| spline.control(node));
        Ok(NurbsCurve::from_controls(knots(spline)?, controls, spline.closed)?)
    }

    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        let refined = form.insert_knot(u)?;
        let index = (refined.knots().span(u, Side::After) - spline.degree.div_ceil(2)).min(spline.nodes.len());
        spline.insert_point(index, form.at(u));
        spline.set_controls(refined.controls());
        spline.own_knots = Some(refined.knots().clone());
        spline.family = self.family.with_own_knots();
        Ok(())
    }

    fn exactly(&self, shape: &NurbsCurve) -> Option<Spline> {
        if shape.is_rational() && !self.family.is_always_rational() {
            None
        } else if self.family.has_own_knots() {
            Some(Spline { family: self.family, ..Spline::from_nurbs(shape) })
        } else {
            self.over_even_knots(shape)
        }
    }

    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        if self.family.has_own_knots() {
            by_way_of_cubic(shape, self.family, tolerance)
        } else {
            self.evenly_knotted(shape, tolerance)
        }
    }
}

impl BSpline {
    /// Exact if the knots of the domain are those of the preset, scaled and shifted.
    fn over_even_knots(&self, shape: &NurbsCurve) -> Option<Spline> {
        let mut spline = Spline { family: self.family, own_knots: None, ..Spline::from_nurbs(shape) };
        let preset = knots(&spline).ok()?;
        let own = shape.knots();
        let [first, last] = preset.domain();
        let [from, to] = own.domain();
        let scaled: Vec<f64> =
            preset.values().iter().map(|knot| from + (to - from) * (knot - first) / (last - first)).collect();
        let degree = own.degree();
        let mut pairs = scaled[degree..=preset.point_count()].iter().zip(own.in_domain());
        if !pairs.all(|(a, b)| (a - b).abs() <= SAME_KNOT * (to - from)) {
            return None;
        }
        if !shape.is_periodic() {
            let values =
                [&scaled[..degree], own.in_domain(), &scaled[own.point_count() + 1..own.values().len()]].concat();
            let moved = shape.over(Knots::new(degree, values).ok()?, false).ok()?;
            spline.nodes = moved.points().iter().copied().map(Node::at).collect();
        }
        Some(spline)
    }

    fn evenly_knotted(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        let degree = shape.degree().clamp(3, 7);
        // A closed open-uniform curve is an open one that ends where it starts.
        let periodic = shape.is_periodic() && self.facts.knots == KnotRule::Uniform;
        let fit = |count| fitting::rebuild(shape, Layout { count, degree, closed: periodic });
        let (mut curve, deviation) = fitting::fewest_points([degree + 2, MAX_EVEN_POINTS], tolerance, fit)?;
        if shape.is_periodic() {
            curve = curve.looped()?;
        }
        Ok((self.exactly(&curve).ok_or(FitError::NoLength)?, deviation))
    }
}

/// The knots in force. A family that has none answers with those it would start from as a B-spline.
pub fn knots(spline: &Spline) -> Result<Knots, NurbsError> {
    let is_uniform = match (spline.family.knot_rule(), &spline.own_knots) {
        (KnotRule::Own, Some(own)) => return Ok(own.clone()),
        (KnotRule::Own, None) | (KnotRule::Implied, _) => spline.closed,
        (KnotRule::Uniform, _) => true,
        (KnotRule::OpenUniform, _) => false,
    };
    let preset = if is_uniform { uniform } else { open_uniform };
    preset(spline.nodes.len(), spline.degree, spline.closed)
}

/// How many knots `points` need. A closed curve repeats `degree` of its points.
pub fn knot_count(points: usize, degree: usize, closed: bool) -> Result<usize, NurbsError> {
    Knots::check_degree(degree, points + usize::from(closed && points == degree))?;
    Ok(points + degree + 1 + if closed { degree } else { 0 })
}

pub fn uniform(points: usize, degree: usize, closed: bool) -> Result<Knots, NurbsError> {
    Knots::new(degree, (0..knot_count(points, degree, closed)?).map(|index| index as f64).collect())
}

/// Clamped knots. Closed, the seam has `degree` knots, so the curve starts and ends on its first point.
pub fn open_uniform(points: usize, degree: usize, closed: bool) -> Result<Knots, NurbsError> {
    knot_count(points, degree, closed)?;
    if closed {
        Knots::periodic(degree, &(0..=points).map(|index| index.min(points + 1 - degree) as f64).collect::<Vec<_>>())
    } else {
        Knots::clamped(degree, &(0..=points - degree).map(|index| index as f64).collect::<Vec<_>>())
    }
}
