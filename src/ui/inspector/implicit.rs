//! The equations of an implicit curve or surface, and what was found of the curve.

use egui::{Key, Ui};

use super::form::Form;
use super::formula::{self, Text};
use super::parameters;
use crate::editor::{Command, Notice};
use crate::operations::tools;
use crate::shapes::{Equations, ImplicitCurve, ImplicitSurface, Primitive, Shape, ShapeError, Solid};
use crate::ui::fields;

/// The canvas marks the others.
const MAX_LISTED: usize = 8;

/// Equations that make no shape yet. They are kept, so that a slip need not be typed again.
#[derive(Default)]
pub struct Unfinished(Option<Equations>);

pub fn curve(ui: &mut Ui, form: &mut Form, curve: &ImplicitCurve, unfinished: &mut Unfinished) {
    let shape = |equations| Ok(ImplicitCurve::new(equations, curve.placement())?.into());
    let spaces = [(false, "Plane", "One equation in x and y"), (true, "Space", "Two equations in x, y and z")];
    if let Some(is_spatial) = ui.horizontal(|ui| fields::choice(ui, curve.equations().is_spatial, &spaces)).inner {
        let mut equations = curve.equations().clone();
        equations.set_curve_spatial(is_spatial);
        form.replace("Set equation", shape(equations));
        if is_spatial {
            form.state.editor.look_at_depth();
        }
    }
    equations(ui, form, curve.equations(), unfinished, shape);
}

pub fn surface(ui: &mut Ui, form: &mut Form, solid: &Solid, surface: &ImplicitSurface, unfinished: &mut Unfinished) {
    let shape = |equations, has_lids| {
        Ok(Solid::new(Primitive::Implicit(ImplicitSurface { equations, has_lids }), solid.placement())?.into())
    };
    equations(ui, form, &surface.equations, unfinished, |equations| shape(equations, surface.has_lids));
    let mut has_lids = surface.has_lids;
    let lids = ui.checkbox(&mut has_lids, "Close at the box");
    if lids.on_hover_text("Put a lid wherever the box cuts the inside, so that it can be printed").changed() {
        form.replace("Set lids", shape(surface.equations.clone(), has_lids));
    }
    if solid.is_measured() && !solid.is_coarse() {
        for trouble in solid.emptiness().into_iter().chain(solid.warning()) {
            fields::remark(ui, Notice::sentence(&trouble), ui.visuals().warn_fg_color);
        }
    }
}

fn equations(
    ui: &mut Ui,
    form: &mut Form,
    own: &Equations,
    Unfinished(unfinished): &mut Unfinished,
    shape: impl Fn(Equations) -> Result<Shape, ShapeError>,
) {
    if ui.input(|input| input.key_pressed(Key::Escape)) && unfinished.take().is_some() {
        *form.remark = None;
    }
    let before = unfinished.clone().unwrap_or_else(|| own.clone());
    let mut edited = before.clone();
    let mut text = Text::Untouched;
    for index in 0..edited.texts.len() {
        let fault = edited.expression(index).err();
        text = text.max(formula::field(ui, "", Equations::NAMES[index], &mut edited.texts[index], fault));
    }
    if text == Text::Entered {
        edited.match_sliders();
    }
    formula::sliders(ui, form, &mut edited.sliders);
    parameters::show(ui, form, &mut edited);
    match text {
        Text::BeingTyped => *unfinished = Some(edited),
        Text::Untouched if edited == before => {}
        Text::Untouched | Text::Entered => {
            let is_valid = form.replace("Set equation", shape(edited.clone()));
            *unfinished = (!is_valid).then_some(edited);
        }
    }
}

pub fn findings(ui: &mut Ui, form: &mut Form, curve: &ImplicitCurve) {
    if curve.is_coarse() {
        ui.weak("Looking closer…");
    } else {
        ui.label(Notice::sentence(&curve.branches_in_words()));
        for singularity in curve.singularities().take(MAX_LISTED) {
            let name = singularity.kind.name();
            ui.label(Notice::sentence(&format!("{name} at {}", curve.place_in_words(singularity.point))));
        }
        if curve.singularities().len() > MAX_LISTED {
            ui.weak(format!("and {} more", curve.singularities().len() - MAX_LISTED));
        }
        if let Some(warning) = curve.warning() {
            fields::remark(ui, Notice::sentence(&warning), ui.visuals().warn_fg_color);
        }
    }
    form.buttons(ui, &[(Command::applying(tools::Branches), "Branches to splines…")]);
}
