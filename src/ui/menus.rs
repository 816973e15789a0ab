//! The menu bar, the right-click menu and the overlay bar, all drawn from the command table.

use egui::{Align, Atom, AtomExt, Button, Layout, MenuBar, Popup, ScrollArea, Slider, Ui, vec2};
use lucide_icons::Icon;

use super::state::UiState;
use super::{shortcuts, theme};
use crate::editor::{Command, Entry, menu_bar};
use crate::scene::Overlay;
use crate::shapes::Shape;

pub fn bar(ui: &mut Ui, state: &mut UiState) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        for entry in menu_bar() {
            if let Entry::Menu(name, contents) = entry {
                ui.menu_button(name, |ui| entries(ui, state, &contents));
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (command, icon) in [
                (Command::Search, Icon::Search),
                (Command::Gallery, Icon::LayoutGrid),
                (Command::Redo, Icon::Redo2),
                (Command::Undo, Icon::Undo2),
            ] {
                icon_button(ui, state, command, icon);
            }
        });
    });
}

pub fn icon_button(ui: &mut Ui, state: &mut UiState, command: Command, icon: Icon) {
    let button = Button::selectable(state.is_on(command), theme::icon(icon));
    state.add(ui, command, button).accessible_name(command.label());
}

pub fn entries(ui: &mut Ui, state: &mut UiState, contents: &[Entry]) {
    ui.set_min_width(190.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    // Every label is indented by the room for a tick, so that they line up.
    let margin = || Atom::default().atom_size(vec2(14.0, 14.0));
    // A popup offers less height than the window has, and would cut a long menu short.
    let height = ui.content_rect().height() - 50.0;
    ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
    ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
        for entry in contents {
            match entry {
                Entry::Separator => {
                    ui.separator();
                }
                Entry::Menu(name, contents) => {
                    ui.menu_button((margin(), *name), |ui| entries(ui, state, contents));
                }
                Entry::RecentFiles => {
                    ui.menu_button((margin(), "Open recent"), |ui| recent_files(ui, state));
                }
                Entry::Command(command) => {
                    let tick = if state.is_on(*command) { theme::icon(Icon::Check).into() } else { margin() };
                    let label = state.editor.label(*command);
                    let keys = shortcuts::describe(ui, *command).unwrap_or_default();
                    state.add(ui, *command, Button::new((tick, &label)).shortcut_text(keys)).accessible_name(&label);
                }
            }
        }
    });
}

fn recent_files(ui: &mut Ui, state: &mut UiState) {
    if state.settings.recent.is_empty() {
        ui.weak("No file has been opened yet");
    }
    for path in &state.settings.recent {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.to_string_lossy()).clicked() {
            state.requested_file = Some(path.clone());
        }
    }
}

/// The overlays that suit the active object. The usual ones are buttons, as far as there is room.
pub fn overlay_bar(ui: &mut Ui, state: &mut UiState) {
    use Overlay::*;
    let (offered, usual): (&[Overlay], usize) = match state.editor.active().map(|object| &object.shape) {
        Some(Shape::Surface(_)) => {
            (&[Polygon, Hull, Continuity, Zebra, Isocurves, Gaussian, Mean, Normals, OpenEdges, Comb, Construction], 7)
        }
        Some(Shape::Body(_)) => (&[Polygon, Zebra, Gaussian, Mean, OpenEdges, Normals], 5),
        Some(Shape::Solid(_)) => (&[Polygon, Zebra, Isocurves, Gaussian, Mean, Normals], 5),
        Some(Shape::Implicit(_)) => (&[Polygon, Continuity], 2),
        Some(Shape::Curve(_)) | None => (&Overlay::FOR_CURVES, 5),
    };
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            icon_button(ui, state, Command::Fit, Icon::Scan);
            icon_button(ui, state, Command::Space, Icon::Box);
            if !state.editor.camera.is_plan() {
                icon_button(ui, state, Command::FourViews, Icon::Grid2x2);
            }
            if state.editor.overlays.shows(Construction) && offered.contains(&Construction) {
                construction_controls(ui, state);
            }
            if state.editor.overlays.shows(Comb) && offered.contains(&Comb) {
                ui.spacing_mut().slider_width = 56.0;
                let gain =
                    Slider::new(&mut state.editor.overlays.comb_gain, 0.05..=20.0).logarithmic(true).show_value(false);
                ui.add(gain).on_hover_text("The length of the comb's teeth").accessible_name("Comb length");
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let mut rest = offered.iter().map(|&overlay| Command::Overlay(overlay)).peekable();
                for _ in 0..usual {
                    let Some(command) =
                        rest.next_if(|command| ui.available_width() > 64.0 + 7.0 * command.label().len() as f32)
                    else {
                        break;
                    };
                    state.toggle(ui, command);
                }
                let rest: Vec<Command> = rest.collect();
                let more = Button::selectable(rest.iter().any(|&command| state.is_on(command)), "More");
                Popup::menu(&ui.add(more).on_hover_text("The other overlays"))
                    .show(|ui| entries(ui, state, &Vec::from_iter(rest.into_iter().map(Entry::Command))));
            });
        });
    });
}

/// From right to left.
fn construction_controls(ui: &mut Ui, state: &mut UiState) {
    let [level, last] = state.editor.construction_level();
    ui.separator();
    icon_button(ui, state, Command::NextLevel, Icon::ChevronRight);
    ui.weak(format!("{level}/{last}")).on_hover_text("The level of the construction");
    icon_button(ui, state, Command::PreviousLevel, Icon::ChevronLeft);
    icon_button(ui, state, Command::Play, if state.editor.is_playing() { Icon::Pause } else { Icon::Play });
}
