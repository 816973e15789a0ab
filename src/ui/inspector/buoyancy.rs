//! What a hull displaces at a waterline.

use egui::Ui;

use super::form::Form;
use super::measures::{centre, table};
use crate::brep::{Displacement, WaterlineError};
use crate::document::{Design, ObjectId};
use crate::numbers::{counted, nearest_multiple, round_step, rounded};
use crate::shapes::Revision;
use crate::ui::fields;
use crate::ui::tool_settings::SettingsForm;

/// In kilograms for each cubic millimetre.
const FRESH_WATER: f64 = 1e-6;

#[derive(Default)]
pub struct Buoyancy {
    level: Option<f64>,
    known: Option<(Subject, Option<Reading>)>,
}

/// With the number of objects in the hull.
type Reading = (Result<Displacement, WaterlineError>, usize);

#[derive(PartialEq)]
struct Subject {
    object: ObjectId,
    level: f64,
    shapes: Vec<Revision>,
}

impl Buoyancy {
    pub fn show(&mut self, ui: &mut Ui, form: &mut Form) {
        let editor = &form.state.editor;
        let design: &Design = editor.design();
        let bounds = form.object.shape.bounds();
        let mut level =
            self.level.unwrap_or_else(|| nearest_multiple(bounds.center().z, round_step(bounds.size() / 200.0)));
        let before = level;
        let mut settings = SettingsForm::new(editor, false);
        fields::row(ui, "At z", |ui| settings.length(ui, "Waterline height", &mut level, settings.pixel, -1e15..=1e15));
        if level != before {
            self.level = Some(level);
        }
        if editor.scene().is_editing {
            return;
        }

        let subject = Subject {
            object: form.object.id,
            level,
            shapes: design.visible().map(|object| object.shape.revision()).collect(),
        };
        self.known.take_if(|(known, _)| *known != subject);
        let measure = || design.skin_of(form.object).map(|(skin, count)| (skin.displacement(level), count));
        let warning = ui.visuals().warn_fg_color;
        let (displacement, count) = match &self.known.get_or_insert_with(|| (subject, measure())).1 {
            Some((Ok(displacement), count)) => (displacement, *count),
            Some((Err(error), _)) => return fields::remark(ui, format!("No result: {error}"), warning),
            None => return fields::remark(ui, "It has no exact faces to measure", warning),
        };
        let units = design.units();
        let mass = displacement.volume.size * units.millimetres().powi(3) * FRESH_WATER;
        let is_afloat = displacement.wetted_area > 0.0;
        table(
            ui,
            [
                ("Below it", Some(format!("{} {}³", rounded(displacement.volume.size, 5), units.symbol()))),
                ("Displaces", Some(format!("{} kg of fresh water", rounded(mass, 4)))),
                ("Centre", is_afloat.then(|| centre(displacement.volume, 5))),
                (
                    "Wetted",
                    Some(format!(
                        "{} {}², of {}",
                        rounded(displacement.wetted_area, 5),
                        units.symbol(),
                        counted(count, "object")
                    )),
                ),
            ],
        );
        if displacement.is_open {
            let remark = "It is open under water, and is measured as if walls stood upright on its open edges.";
            fields::remark(ui, remark, warning);
        }
        form.state.editor.waterline.clone_from(&displacement.waterline);
    }
}
