//! A quadric's, a torus's, a superellipsoid's or a blob's numbers.

use egui::{Label, RichText, Ui};
use glam::{DAffine3, DVec3};

use super::form::Form;
use super::parameters;
use crate::editor::{Command, Notice};
use crate::explain::solid_equation;
use crate::operations::tools;
use crate::shapes::{Cut, Falloff, Parameter, Parametric, PatchFamily, Primitive, Rule, Solid};
use crate::ui::fields;

/// Stands in for the size of an empty solid, since 0 has no round step.
const MIN_SIZE: f64 = 1e-9;

pub fn body(ui: &mut Ui, form: &mut Form, solid: &Solid) {
    let mut body = solid.primitive().clone();
    ui.label(RichText::new(body.name()).size(14.0));
    ui.add(Label::new(solid_equation(&body)).wrap().selectable(true));
    match &mut body {
        Primitive::General { .. } => {
            fields::remark(ui, "Ax²+By²+Cz²+Dxy+Eyz+Fxz+Gx+Hy+Jz+K = 0", ui.visuals().weak_text_color())
        }
        Primitive::Blob(blob) => {
            let fields = [
                (Falloff::Gaussian, "Gaussian", "Reaches everywhere"),
                (Falloff::Metaball, "Metaball", "Two parabolas; ends at the radius"),
                (Falloff::Soft, "Soft", "A soft object; ends at the radius"),
            ];
            if let Some(falloff) = fields::row(ui, "Field", |ui| fields::choice(ui, blob.falloff, &fields)) {
                blob.falloff = falloff;
            }
        }
        _ => {}
    }
    parameters::show_without(
        ui,
        form,
        &mut body,
        if solid.primitive().limits().is_none() { &["box_from", "box_to"] } else { &[] },
    );
    if let Some(reason) = solid.emptiness() {
        fields::remark(ui, Notice::sentence(&reason), ui.visuals().warn_fg_color);
    }
    if body != *solid.primitive() {
        form.replace("Set shape", Solid::new(body, solid.placement()));
    }
    if !solid.sheets().is_empty() {
        form.buttons(ui, &[(Command::applying(tools::Convert::to(PatchFamily::Nurbs)), "Convert to a NURBS surface")]);
    }
}

pub fn cut(ui: &mut Ui, form: &mut Form, solid: &Solid) {
    let mut body = solid.primitive().clone();
    let Some(cut) = body.cut_mut() else { return };
    if ui
        .checkbox(&mut cut.is_some(), "Cut with a plane")
        .on_hover_text("Show the section by a plane that can be moved and tilted")
        .clicked()
    {
        let height = crate::numbers::round_step(solid.own_bounds().size().max(MIN_SIZE) / 16.0);
        *cut = if cut.is_some() { None } else { Some(Cut { point: DVec3::Z * height, angles: [20.0, 0.0] }) };
    }
    if let Some(cut) = cut {
        parameters::show(ui, form, cut);
    }
    if let Some(section) = solid.section() {
        let text = section.map_or_else(|reason| reason.to_string(), |section| section.name);
        fields::row(ui, "Section", |ui| ui.add(Label::new(Notice::sentence(&text)).wrap()));
        form.buttons(ui, &[(Command::applying(tools::KeepSection), "Keep the section")]);
    }
    if body != *solid.primitive() {
        form.replace("Set cutting plane", Solid::new(body, solid.placement()));
    }
}

struct Origin(DVec3);

impl Parametric for Origin {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![Parameter::new("origin", "Origin", Rule::Place, self.0.as_mut())]
    }
}

pub fn placement(ui: &mut Ui, form: &mut Form, solid: &Solid) {
    let mut origin = Origin(solid.placement().translation);
    parameters::show(ui, form, &mut origin);
    if origin.0 != solid.placement().translation {
        form.replace(
            "Move objects",
            Solid::new(solid.primitive().clone(), DAffine3 { translation: origin.0, ..solid.placement() }),
        );
    }
    form.buttons(ui, &[(Command::Tool(crate::editor::PointerTool::Arrange), "Rotate and scale…")]);
}
