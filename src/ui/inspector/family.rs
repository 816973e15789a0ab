//! The nine families, and the settings of the one in force.

use egui::{Button, Ui, vec2};

use super::form::Form;
use crate::editor::Command;
use crate::nurbs::NurbsError;
use crate::operations::tools;
use crate::shapes::{Curve, Ends, Family, NumberOption, Spacing, Spline, SplineOption};
use crate::ui::fields::{self, NumberField};
use crate::ui::theme::ROW_HEIGHT;

pub fn show(ui: &mut Ui, form: &mut Form, curve: &Curve, take_focus: bool, keeps_shape: &mut bool) {
    let spline = curve.spline();
    let command = |family| {
        if *keeps_shape && family != spline.family {
            Command::applying(tools::Convert::to(family))
        } else {
            Command::applying(tools::Switch::to(family))
        }
    };
    for families in Family::ALL.chunks(3) {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 2.0;
            let width = fields::share_of_line(ui, 3);
            for &family in families {
                let button = fields::segment(family.name(), family == spline.family, width).min_size(vec2(width, 24.0));
                let response = form.state.add(ui, command(family), button);
                if take_focus && family == spline.family {
                    response.request_focus();
                }
            }
        });
    }
    switching(ui, keeps_shape);
    fields::row(ui, "Degree", |ui| {
        degree(ui, form, curve);
        closure(ui, form, spline.closed);
    });
    for option in spline.family.options() {
        match option {
            SplineOption::Pieces => pieces(ui, form, spline),
            SplineOption::Rational => {
                if let Some(rational) = rationality(ui, spline.rational) {
                    form.set("Set weights", |spline| spline.rational = rational);
                }
            }
            SplineOption::Spacing => spacing(ui, form, spline),
            SplineOption::Ends if spline.closed => {}
            SplineOption::Ends => ends(ui, form, spline),
            SplineOption::Number(option) => number(ui, form, spline, option),
        }
    }
}

pub fn degree(ui: &mut Ui, form: &mut Form, curve: &Curve) {
    let spline = curve.spline();
    let degree = curve.nurbs().degree();
    if spline.has_free_degree() {
        let most = spline.max_degree();
        degree_button(ui, form, "−", "Lower the degree", degree - 1, most, "Degree 1 is the lowest: straight lines");
        let field = NumberField::new("Degree", degree as f64, 0.04).width(32.0).drag_range(1.0..=most as f64);
        form.number(ui, field, "Set degree", |spline, value| Ok(set_degree(spline, value.round() as usize)?));
        degree_button(ui, form, "+", "Raise the degree", degree + 1, most, "A higher degree needs more points");
    } else {
        let reason = if degree == 3 && spline.family.interpolates() && !spline.family.is_one_polynomial() {
            "This family is always cubic"
        } else {
            "One less than the number of points"
        };
        ui.label(degree.to_string()).on_hover_text(reason);
    }
    ui.weak(format!(" order {}", degree + 1));
}

/// Sets the degree to `to`, or gives the `refusal` if that is not between 1 and `most`.
fn degree_button(ui: &mut Ui, form: &mut Form, sign: &str, name: &str, to: usize, most: usize, refusal: &str) {
    let button = Button::new(sign).min_size(vec2(ROW_HEIGHT, ROW_HEIGHT));
    let is_possible = (1..=most).contains(&to);
    let mut response = ui.add_enabled(is_possible, button).accessible_name(name);
    if !is_possible {
        response = response.on_disabled_hover_text(refusal);
    }
    if response.on_hover_text(format!("{name}, keeping the points")).clicked() {
        form.set("Set degree", |spline| spline.set_degree(to));
    }
}

fn set_degree(spline: &mut Spline, degree: usize) -> Result<(), NurbsError> {
    crate::nurbs::Knots::check_degree(degree, spline.side_count() + 1)?;
    spline.set_degree(degree);
    Ok(())
}

fn pieces(ui: &mut Ui, form: &mut Form, spline: &Spline) {
    let options =
        [(false, "One piece", "One piece on all the points"), (true, "Chain", "Pieces that share their end points")];
    if let Some(chain) = fields::row(ui, "Pieces", |ui| fields::choice(ui, spline.chain_degree.is_some(), &options)) {
        form.set("Set pieces", |spline| spline.chain_degree = chain.then_some(3));
    }
}

fn spacing(ui: &mut Ui, form: &mut Form, spline: &Spline) {
    let options = [
        (Spacing::Uniform, "Uniform", "The parameter grows by 1 from point to point"),
        (Spacing::Chord, "Chord", "The parameter grows by the distance between points"),
        (Spacing::Centripetal, "Centripetal", "The parameter grows by the square root of the distance"),
    ];
    if let Some(spacing) = fields::row(ui, "Spacing", |ui| fields::choice(ui, spline.spacing, &options)) {
        form.set("Set spacing", |spline| spline.set_spacing(spacing));
    }
}

fn ends(ui: &mut Ui, form: &mut Form, spline: &Spline) {
    let options = [
        (Ends::Natural, "Natural", "No second derivative at the ends"),
        (Ends::NotAKnot, "Not-a-knot", "The first two pieces are one cubic, and so are the last two"),
        (Ends::Tangents, "Tangents", "A tangent to drag at each end"),
    ];
    if let Some(ends) = fields::row(ui, "Ends", |ui| fields::choice(ui, spline.ends, &options)) {
        form.set("Set ends", |spline| spline.set_ends(ends));
    }
}

fn number(ui: &mut Ui, form: &mut Form, spline: &Spline, option: &NumberOption) {
    let value = (option.get)(spline);
    let [low, high] = option.range;
    fields::row(ui, option.label, |ui| {
        let field = NumberField::new(option.label, value, (high - low) / 400.0).drag_range(low..=high);
        form.number(ui, field, &format!("Set {}", option.key), |spline, value| {
            (option.set)(spline, value);
            Ok(())
        });
        ui.weak((option.note)(value));
    });
}

pub fn switching(ui: &mut Ui, keeps_shape: &mut bool) {
    let options = [
        (false, "Keep the points", "The buttons above switch family on the same points"),
        (true, "Keep the shape", "The buttons above convert: exactly if possible, else to a tolerance"),
    ];
    if let Some(chosen) = fields::row(ui, "Switching", |ui| fields::choice(ui, *keeps_shape, &options)) {
        *keeps_shape = chosen;
    }
}

pub fn closure(ui: &mut Ui, form: &mut Form, closed: bool) {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if ui.checkbox(&mut closed.clone(), "Closed").on_hover_text(Command::ToggleClosed.wording().tooltip).clicked() {
            if form.along.is_some() {
                form.set(if closed { "Open" } else { "Close" }, |spline| spline.set_closed(!closed));
            } else {
                form.state.requested.push(Command::ToggleClosed);
            }
        }
    });
}

pub fn rationality(ui: &mut Ui, rational: bool) -> Option<bool> {
    let options = [(false, "Polynomial", "Every weight is 1"), (true, "Rational", "Each point has a weight")];
    fields::row(ui, "Weights", |ui| fields::choice(ui, rational, &options))
}
