//! A conic's or a formula's definition.

use egui::{Key, Ui};

use super::form::Form;
use super::formula::{self, Text};
use super::{measures, parameters};
use crate::editor::Command;
use crate::explain::conic_equation;
use crate::numbers::{counted, rounded};
use crate::operations::tools;
use crate::shapes::{Conic, ConicForm, ConicMethod, Curve, Definition, Family, Formula, System};
use crate::ui::fields;
use crate::ui::joint_card;

/// A definition that makes no curve yet. It is kept, since one may have to pass through it on the way to the next.
#[derive(Default)]
pub struct Unfinished(Option<Definition>);

pub fn show(
    ui: &mut Ui,
    form: &mut Form,
    curve: &Curve,
    definition: &Definition,
    Unfinished(unfinished): &mut Unfinished,
) {
    if ui.input(|input| input.key_pressed(Key::Escape)) && unfinished.take().is_some() {
        *form.remark = None;
    }
    let before = unfinished.clone().unwrap_or_else(|| definition.clone());
    let mut edited = before.clone();
    let text = match &mut edited {
        Definition::Conic(conic) => {
            show_conic(ui, form, conic);
            Text::Untouched
        }
        Definition::Formula(formula) => show_formula(ui, form, formula, curve),
    };
    match text {
        Text::BeingTyped => *unfinished = Some(edited),
        Text::Untouched if edited == before => {}
        Text::Untouched | Text::Entered => {
            let is_kept = !matches!(&edited, Definition::Conic(conic) if conic.method() != ConicMethod::Equation);
            let is_valid = form.replace("Set definition", Curve::defined(edited.clone()));
            *unfinished = if !is_valid && is_kept { Some(edited) } else { None };
        }
    }
    let family = if matches!(definition, Definition::Conic(_)) { Family::Nurbs } else { Family::NonUniform };
    form.buttons(ui, &[(Command::applying(tools::Convert::to(family)), "Convert to a spline")]);
}

fn show_conic(ui: &mut Ui, form: &mut Form, conic: &mut Conic) {
    let methods = [
        (ConicMethod::Handles, "Handles", "Define it by its centre and axes"),
        (ConicMethod::Ends, "Ends", "Define it by two ends, their tangents, and a point or ρ"),
        (ConicMethod::Focus, "Focus", "Define it by a focus, a directrix and the eccentricity"),
        (ConicMethod::Equation, "Equation", "Define it by ax² + 2bxy + cy² + 2dx + 2ey + f = 0"),
    ];
    match ui.horizontal(|ui| fields::choice(ui, conic.method(), &methods)).inner.map(|method| conic.restated(method)) {
        Some(Ok(restated)) => *conic = restated,
        Some(Err(refusal)) => form.say(&refusal, true),
        None => {}
    }
    if conic.method() == ConicMethod::Equation {
        ui.weak("ax² + 2bxy + cy² + 2dx + 2ey + f = 0");
    } else if conic.method() == ConicMethod::Ends {
        ui.weak("One arc, of less than half a turn");
    }
    let is_closed = conic.principal().is_ok_and(|principal| principal.kind.is_closed());
    parameters::show_without(ui, form, conic, if is_closed { &["reach"] } else { &[] });
    let Ok(principal) = conic.principal() else { return };
    if let ConicForm::Equation { other_branch, .. } = &mut conic.form
        && principal.other_branch().is_some()
    {
        ui.checkbox(other_branch, "Other branch").on_hover_text("An object is one branch of a hyperbola");
    }
    let foci: Vec<String> =
        principal.foci().into_iter().map(|focus| joint_card::vector(conic.in_design(focus))).collect();
    measures::table(
        ui,
        [
            ("Type", Some(format!("{}, e = {}", principal.kind.name(), rounded(principal.eccentricity(), 6)))),
            ("Equation", conic.coefficients().ok().map(conic_equation)),
            ("Foci", Some(foci.join("  "))),
        ],
    );
}

fn show_formula(ui: &mut Ui, form: &mut Form, formula: &mut Formula, curve: &Curve) -> Text {
    let systems = [
        (System::Graph, "y(x)", "A graph"),
        (System::Parametric, "x y z", "Each coordinate as a function of t"),
        (System::Polar, "r(θ)", "Polar"),
        (System::Cylindrical, "r θ z", "Cylindrical, as functions of t"),
        (System::Spherical, "r θ φ", "Spherical, as functions of t; φ goes down from the z axis"),
    ];
    let mut text = Text::Untouched;
    if let Some(system) = ui.horizontal(|ui| fields::choice(ui, formula.system, &systems)).inner {
        formula.switch_to(system);
        text = Text::Entered;
    }
    for (index, &(_, symbol)) in formula.system.coordinates().iter().enumerate() {
        let label = format!("{symbol}({}) =", formula.system.variables()[0]);
        let fault = formula.expression(index).err();
        text = text.max(formula::field(ui, &label, symbol, &mut formula.expressions[index], fault));
    }
    if text == Text::Entered {
        formula.match_sliders();
    }
    formula::sliders(ui, form, &mut formula.sliders);
    parameters::show(ui, form, formula);
    ui.weak(format!("Fitted by a cubic of {}", counted(curve.nurbs().points().len(), "point")));
    text
}
