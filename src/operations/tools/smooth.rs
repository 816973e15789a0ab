use glam::DVec3;

use crate::analysis::{Continuity, Deviation, Form, joints};
use crate::numbers::counted;
use crate::nurbs::{NurbsCurve, Side};
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields, forms,
};

/// A handle that lies on its joint is drawn out by this share of its span, since it has no direction to turn.
const NEW_HANDLE: f64 = 0.1;

/// Makes every joint G1 that turns only a little, by turning the handles beside it. Straight sides stay straight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smooth {
    /// A joint that turns by more was meant as a corner.
    pub degrees: f64,
}

impl Smooth {
    /// The tool for kinks up to this angle.
    pub fn up_to(degrees: f64) -> Self {
        Self { degrees }
    }

    fn kinks(&self, form: &NurbsCurve) -> Vec<f64> {
        let is_kink =
            |joint: &Continuity| joint.geometric == 0 && joint.angle().is_some_and(|degrees| degrees <= self.degrees);
        joints(form, form.is_periodic())
            .into_iter()
            .filter(|joint| is_kink(&joint.continuity))
            .map(|joint| joint.u)
            .collect()
    }
}

impl Tool for Smooth {
    fn about(&self) -> About {
        About {
            name: "smooth",
            title: "Smooth near-kinks",
            summary: "Make every joint G1 that turns by no more than an angle",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let angle = Field::Number(&mut self.degrees, 0.0..=90.0);
        vec![Setting::new("degrees", "Up to °", angle, "A joint that turns by more stays a corner").optional()]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveCorners, "Smooth near-kinks…")]
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let source = curve.periodic_form()?;
        if self.kinks(&source).is_empty() {
            return Ok(Change::Reshaped(curve.clone().into()).into());
        }
        // In a lower degree, one point would be the handle of two joints.
        let mut form = source.elevated_to(3)?;
        for u in self.kinks(&form) {
            let missing = form.degree().saturating_sub(form.knots().multiplicity(u));
            form = form.with_knots_added(&vec![u; missing])?;
        }
        let mut form = form.clamped()?;
        let slack = form.bounds().negligible();
        for u in self.kinks(&if source.is_periodic() { form.looped()? } else { form.clone() }) {
            smooth_at(&mut form, u, slack);
        }
        let form = if source.is_periodic() { form.looped()? } else { form };
        let left: Vec<DVec3> = self.kinks(&form).into_iter().map(|u| form.at(u)).collect();
        let deviation = Deviation::between(&source, &form);
        let mut product = if deviation.distance > slack {
            forms::in_family(curve, &[form])?.straying(deviation)
        } else {
            Change::Reshaped(curve.clone().into()).into()
        };
        if !left.is_empty() {
            product.warn(format!("left {} between straight sides", counted(left.len(), "kink")), left);
        }
        Ok(product)
    }
}

impl Default for Smooth {
    fn default() -> Self {
        Self::up_to(10.0)
    }
}

/// `form` is clamped, and has a full knot at `u`. At its end, that is the seam.
fn smooth_at(form: &mut NurbsCurve, u: f64, slack: f64) {
    let joint = Continuity::at(form, u);
    let Some(tangents) = joint.before.tangent.zip(joint.after.tangent).map(<[DVec3; 2]>::from) else { return };
    let leaving = if u == form.domain()[1] { form.domain()[0] } else { u };
    let spans = [form.knots().span(u, Side::Before), form.knots().span(leaving, Side::After)];
    let handles = [spans[0] - 1, spans[1] + 1 - form.degree()];
    let anchor = joint.position();
    let lengths = handles.map(|handle| form.points()[handle].distance(anchor));
    let is_straight = spans.map(|span| Form::of(&form.piece(span), slack) == Form::Line);
    // The longer handle turns less, and one that lies on its joint stays there if the other can turn.
    let direction = match is_straight {
        [true, true] => return,
        [true, false] => tangents[0],
        [false, true] => tangents[1],
        [false, false] if lengths[0] <= slack => tangents[0],
        [false, false] if lengths[1] <= slack => tangents[1],
        [false, false] => (tangents[0] * lengths[0] + tangents[1] * lengths[1]).normalize_or(tangents[0]),
    };
    for (side, approach) in [joint.before, joint.after].into_iter().enumerate() {
        if direction != tangents[side] {
            let length = if lengths[side] > slack { lengths[side] } else { NEW_HANDLE * approach.size };
            form.set_point(handles[side], anchor + direction * length * [-1.0, 1.0][side]);
        }
    }
}
