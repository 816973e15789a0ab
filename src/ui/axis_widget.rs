//! The axes in the corner of the 3D view. A click on the end of one looks from there.

use egui::{Align2, FontId, Id, Rect, Sense, Stroke, Ui, Vec2, vec2};
use glam::DVec3;

use super::state::UiState;
use super::theme;
use crate::editor::Command;
use crate::scene::View;

const ARM: f32 = 30.0;
const RADIUS: f32 = 8.0;
/// For each axis, the view from its positive and from its negative end.
const VIEWS: [[View; 2]; 3] = [[View::Side, View::Left], [View::Back, View::Front], [View::Top, View::Bottom]];

pub fn show(ui: &mut Ui, state: &mut UiState, canvas: Rect) {
    let palette = state.palette();
    let rotation = state.editor.camera.rotation();
    let middle = canvas.right_top() + vec2(-ARM - 20.0, ARM + 20.0);
    let mut ends: Vec<_> =
        (0..6).map(|end| (end / 2, end % 2, rotation * DVec3::AXES[end / 2] * [1.0, -1.0][end % 2])).collect();
    ends.sort_by(|a, b| a.2.z.total_cmp(&b.2.z));
    for (axis, side, direction) in ends {
        let at = middle + vec2(direction.x as f32, -direction.y as f32) * ARM;
        let color = palette.axes[axis];
        let view = VIEWS[axis][side];
        // It takes drags too, or the canvas under it would.
        let response = ui.interact(
            Rect::from_center_size(at, Vec2::splat(2.0 * RADIUS)),
            Id::unique(("axis", axis, side)),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, Command::View(view).label())
        });
        let rim = Stroke::new(1.4, theme::color(if response.hovered() { palette.text } else { color }));
        if side == 0 {
            ui.painter().line_segment([middle, at], Stroke::new(1.6, theme::color(color)));
            ui.painter().circle(at, RADIUS, theme::color(color), rim);
            ui.painter().text(
                at,
                Align2::CENTER_CENTER,
                ["X", "Y", "Z"][axis],
                FontId::proportional(10.0),
                theme::color(palette.canvas),
            );
        } else {
            ui.painter().circle(at, RADIUS - 2.0, theme::color(palette.canvas.mixed(color, 0.25)), rim);
        }
        if response.on_hover_text(Command::View(view).label()).clicked() {
            state.requested.push(Command::View(if state.editor.camera.looks_from(view) {
                VIEWS[axis][1 - side]
            } else {
                view
            }));
        }
    }
}
