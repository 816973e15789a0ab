//! The list of the active curve's joints.

use egui::{Atom, Button, RichText, ScrollArea, Ui, vec2};

use super::form::Form;
use crate::document::SitedJoint;
use crate::scene::Target;
use crate::ui::joint_card;
use crate::ui::theme::{self, ROW_HEIGHT};

const MAX_ROWS: f32 = 8.4;

pub fn show(ui: &mut Ui, form: &mut Form) {
    let (id, desk) = (form.object.id, &mut *form.desk);
    let contacts = desk.editor.design().contacts().into_iter().filter(|contact| contact.site.objects().contains(&id));
    let joints: Vec<SitedJoint> = form.object.joints().chain(contacts).collect();
    if joints.is_empty() {
        ui.weak("One piece, with no joints");
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    let height = (joints.len() as f32).min(MAX_ROWS) * (ROW_HEIGHT + 1.0);
    let area = ScrollArea::vertical().id_salt("joints").min_scrolled_height(height).max_height(height);
    area.show_rows(ui, ROW_HEIGHT, joints.len(), |ui, shown| {
        for &SitedJoint { site, continuity } in &joints[shown] {
            let level =
                RichText::new(continuity.to_string()).color(theme::color(desk.palette().continuity(&continuity)));
            let place = desk.editor.design().describe(site, Some(id));
            let pin = RichText::new(
                desk.editor.design().pin_at(site).map_or(String::new(), |pin| format!("pinned {}  ", pin.level)),
            )
            .weak();
            let lit = desk.editor.hover == Some(Target::Joint(site));
            let button =
                Button::selectable(false, (place, Atom::grow(), pin, level)).frame_when_inactive(lit).truncate();
            let response = ui.add(button.min_size(vec2(ui.available_width(), ROW_HEIGHT)));
            if response.hovered() || response.has_focus() {
                desk.hovered = Some(Target::Joint(site));
            }
            if response.clicked() {
                desk.editor.choose_joint(site);
            }
            joint_card::menu(&response, response.clicked(), desk);
            response.on_hover_ui(|ui| joint_card::show(ui, desk, site));
        }
    });
}
