//! The buttons of the pointer's tools.

use egui::{Button, Popup, Ui, vec2};
use lucide_icons::Icon;

use super::state::UiState;
use super::{menus, theme};
use crate::editor::{Command, Entry, Outline, PointerTool};

const USUAL: [PointerTool; 4] = [PointerTool::Select, PointerTool::Pen, PointerTool::Pencil, PointerTool::Arrange];

pub fn show(ui: &mut Ui, state: &mut UiState) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding = vec2(7.0, 6.0);
        ui.spacing_mut().item_spacing.x = 4.0;
        for tool in USUAL {
            menus::icon_button(ui, state, Command::Tool(tool), icon(tool));
        }
        let in_hand = Some(state.editor.tool()).filter(|tool| !USUAL.contains(tool));
        let button = Button::selectable(in_hand.is_some(), theme::icon(in_hand.map_or(Icon::Shapes, icon)));
        let response = ui
            .add(button)
            .on_hover_text("Exact shapes, Trim, Extend and the tape measure")
            .accessible_name("More tools");
        let entry = |tool| Entry::Command(Command::Tool(tool));
        let mut others = Vec::from(Outline::ALL.map(PointerTool::Outline).map(entry));
        others.push(Entry::Separator);
        others.extend([PointerTool::Trim, PointerTool::Extend, PointerTool::Tape].map(entry));
        Popup::menu(&response).show(|ui| menus::entries(ui, state, &others));
    });
}

fn icon(tool: PointerTool) -> Icon {
    match tool {
        PointerTool::Select => Icon::MousePointer2,
        PointerTool::Pen => Icon::PenTool,
        PointerTool::Pencil => Icon::Pencil,
        PointerTool::Arrange => Icon::Move,
        PointerTool::Outline(Outline::Line) => Icon::Slash,
        PointerTool::Outline(Outline::Rectangle) => Icon::RectangleHorizontal,
        PointerTool::Outline(Outline::Circle) => Icon::Circle,
        PointerTool::Outline(Outline::Arc) => Icon::Spline,
        PointerTool::Outline(Outline::Polygon) => Icon::Hexagon,
        PointerTool::Trim => Icon::Scissors,
        PointerTool::Extend => Icon::ArrowRightToLine,
        PointerTool::Tape => Icon::Ruler,
    }
}
