use std::f64::consts::TAU;

use crate::analysis::{Approach, Form, intersections};
use crate::nurbs::{Bounds, NurbsCurve, Side};
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Setting, Takes, Tool, Word, Yields, cuts, forms, unfit,
};
use crate::shapes::End;

/// Lengthens an open curve until it meets another: round its circle if it ends in an arc, and else straight on.
///
/// With a second object it goes as far as that, and otherwise to the first visible curve in its way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extend {
    /// The end that grows.
    pub end: End,
}

impl Extend {
    /// The tool for one end.
    pub fn at(end: End) -> Self {
        Self { end }
    }
}

impl Tool for Extend {
    fn about(&self) -> About {
        About {
            name: "extend",
            title: "Extend",
            summary: "Lengthen an end of the curve until it meets another curve",
            takes: Takes::Partners { least: 0, most: 1 },
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let ends = End::BOTH.map(|end| (end, Word::new(end.name(), end.name(), "The end that grows")));
        vec![Setting::new("end", "End", Field::choice(&mut self.end, ends), "The end that grows")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        Vec::new()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        if curve.spline().closed {
            return Err(unfit("a closed curve has no end to extend"));
        }
        let turned = |form: NurbsCurve| if self.end == End::Start { form.reversed() } else { Ok(form) };
        let form = turned(curve.nurbs().clamped()?)?;
        let mut targets = inputs.curves()?.split_off(1);
        if targets.is_empty() {
            targets.extend(inputs.design.visible_curves().map(|other| other.curve));
        }
        let room = targets.iter().map(|target| target.bounds()).fold(curve.bounds(), Bounds::union);
        let way = way_on(&form, room.size())?;
        let gap = cuts::reach(inputs.design, curve.bounds());
        let start = way.at(way.domain()[0]);
        let in_reach = targets.iter().filter(|target| target.bounds().overlaps(way.bounds().grown(gap)));
        let meetings = in_reach.flat_map(|target| intersections(&way, target.nurbs(), gap));
        let ahead = meetings.filter(|meeting| meeting.point.distance(start) > cuts::SHORTEST_PIECE * gap);
        let u = ahead
            .map(|meeting| meeting.parameters[0])
            .min_by(f64::total_cmp)
            .ok_or(unfit("no curve lies ahead of that end"))?;
        let added = way.trimmed([way.domain()[0], u])?;
        let longer = if form.degree() == 1 {
            let mut polyline = form;
            polyline.set_point(polyline.points().len() - 1, way.at(u));
            polyline
        } else {
            NurbsCurve::chained(&[form, added.with_domain_of(1.0)?])?
        };
        forms::in_family(curve, &[turned(longer)?])
    }
}

impl Default for Extend {
    fn default() -> Self {
        Self::at(End::End)
    }
}

/// How the curve would go on from its end: once round the circle of its last span, or straight for `length`.
fn way_on(form: &NurbsCurve, length: f64) -> Result<NurbsCurve, OperationError> {
    let end = Approach::new(form, form.domain()[1], Side::Before);
    let tangent = end.tangent.ok_or(unfit("the curve has no direction at that end"))?;
    let last = form.piece(form.knots().span(form.domain()[1], Side::Before));
    Ok(match Form::of(&last, form.bounds().negligible()) {
        Form::Arc { center, radius } => NurbsCurve::arc(center, [end.jet[0] - center, tangent * radius], [0.0, TAU])?,
        Form::Line | Form::Free => NurbsCurve::bezier(&[end.jet[0], end.jet[0] + tangent * length])?,
    })
}
