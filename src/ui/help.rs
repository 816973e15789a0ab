//! The list of keys and gestures, and the licences.

use egui::{Context, Grid, Id, Key, ScrollArea, Ui};

use super::{shortcuts, theme};
use crate::editor::all_commands;
use crate::notices::NOTICES;

const GESTURES: &[(&str, &str)] = &[
    ("Zoom", "Wheel or pinch"),
    ("Pan", "Middle-, right- or Space-drag"),
    ("Orbit in 3D", "Middle- or right-drag; Shift pans"),
    ("Select", "Click, or drag a box"),
    ("Select a row of a net", "Click its line"),
    ("Add to the selection", "Shift+click"),
    ("Move along an axis", "Shift+drag, or drag an arrow in 3D"),
    ("Bend the curve", "Drag any place on it"),
    ("Move a whole object", "Alt+drag, or drag its polygon"),
    ("Match or pin a joint", "Click its badge"),
    ("Invert snapping", "Ctrl+drag"),
    ("Add a point", "Double-click the curve or polygon"),
    ("Move an anchor or a handle alone", "Alt+drag"),
    ("Place a point by numbers", "Type 25, or 10, 20, or 25 < 30"),
    ("Resize a ball", "Drag its ring"),
    ("Change a weight", "Drag the point's ring"),
    ("Break a tangent pair", "Alt+drag the arrow"),
    ("Move a knot", "Drag it on the ruler"),
    ("Move the cursor", "Drag it, or drag in a plot"),
    ("See what applies", "Right-click"),
];

#[derive(Clone, Copy)]
pub enum Page {
    Keys,
    Licences,
}

/// Says whether the page stays open.
pub fn show(ctx: &Context, page: Page) -> bool {
    let modal = theme::modal(ctx, Id::unique(("help", page as u8))).show(ctx, |ui| {
        ui.heading(match page {
            Page::Keys => "Keys and gestures",
            Page::Licences => "Licences",
        });
        let height = ctx.content_rect().height() - 170.0;
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            for (key, by) in
                [(Key::ArrowDown, -60.0), (Key::ArrowUp, 60.0), (Key::PageDown, -height), (Key::PageUp, height)]
            {
                if ui.input(|input| input.key_pressed(key)) {
                    ui.scroll_with_delta(egui::vec2(0.0, by));
                }
            }
            match page {
                Page::Keys => keys(ui),
                Page::Licences => licences(ui),
            }
        });
        ui.button("Close").on_hover_text("Close this list").clicked()
    });
    !modal.inner && !modal.should_close()
}

fn keys(ui: &mut Ui) {
    let commands = all_commands().into_iter();
    let keys: Vec<_> =
        commands.filter_map(|(_, command)| Some((command.label(), shortcuts::describe(ui, command)?))).collect();
    ui.horizontal_top(|ui| {
        table(ui, "Mouse", GESTURES.iter().map(|&(effect, gesture)| (effect, gesture.to_owned())));
        table(ui, "Keys", keys.into_iter());
    });
}

fn licences(ui: &mut Ui) {
    ui.set_width(560.0);
    for (subject, text) in NOTICES {
        theme::heading(ui, subject);
        ui.label(text.trim());
        ui.add_space(16.0);
    }
}

fn table(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (&'static str, String)>) {
    ui.vertical(|ui| {
        // In the first frame the table has no width yet.
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        theme::heading(ui, title);
        Grid::new(title).spacing([18.0, 0.0]).show(ui, |ui| {
            for (effect, how) in rows {
                ui.label(effect);
                ui.weak(how);
                ui.end_row();
            }
        });
    });
    ui.add_space(24.0);
}
