//! The command palette.

use egui::{Align2, Button, Context, Id, Key, Modal, Modifiers, RichText, ScrollArea, TextEdit, vec2};

use super::shortcuts;
use super::state::UiState;
use crate::editor::{Command, all_commands};

#[derive(Default)]
pub struct Search {
    query: String,
    chosen: usize,
}

/// Case and accents are ignored, so that "bezier" finds Bézier.
fn plain(text: &str) -> String {
    text.to_lowercase().replace('é', "e")
}

/// The commands that have every word of the query, those that have them in their label first.
fn matches(query: &str) -> Vec<(&'static str, Command)> {
    let query = plain(query.trim());
    let rank = |&(menu, command): &(&str, Command)| {
        let label = plain(command.label());
        let tooltip = command.wording().tooltip;
        let has_words = |text: &str| query.split_whitespace().all(|word| text.contains(word));
        let tests = [
            [label.clone(), plain(&format!("{menu} {label}"))].iter().any(|name| name.trim_end_matches('…') == query),
            label.starts_with(&query),
            has_words(&label),
            has_words(&plain(&format!("{menu} {label}"))),
            has_words(&plain(&format!("{menu} {label} {tooltip}"))),
        ];
        tests.into_iter().position(|passes| passes)
    };
    let mut found = all_commands();
    found.retain(|entry| rank(entry).is_some());
    found.sort_by_cached_key(rank);
    found
}

impl Search {
    /// Says whether the palette stays open.
    pub fn show(&mut self, ctx: &Context, state: &mut UiState) -> bool {
        let id = Id::unique("search");
        let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 70.0));
        let pressed = |key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let down = pressed(Key::ArrowDown);
        let up = pressed(Key::ArrowUp);
        let enter = pressed(Key::Enter);
        let asked_before = state.requested.len();
        let modal = Modal::new(id).area(area).show(ctx, |ui| {
            ui.set_width(440.0);
            let field = TextEdit::singleline(&mut self.query).hint_text("Search commands").desired_width(f32::INFINITY);
            let response = ui.add(field.margin(6.0)).accessible_name("Command");
            response.request_focus();
            let found = matches(&self.query);
            let chosen =
                if response.changed() { 0 } else { (self.chosen + usize::from(down)).saturating_sub(usize::from(up)) };
            self.chosen = chosen.min(found.len().saturating_sub(1));
            if found.is_empty() {
                ui.weak("No command matches");
            }
            ui.spacing_mut().item_spacing.y = 1.0;
            ScrollArea::vertical().min_scrolled_height(340.0).max_height(340.0).show(ui, |ui| {
                for (index, &(menu, command)) in found.iter().enumerate() {
                    let button =
                        Button::selectable(index == self.chosen, (command.label(), RichText::new(menu).weak().small()))
                            .gap(10.0)
                            .shortcut_text(shortcuts::describe(ui, command).unwrap_or_default())
                            .min_size(vec2(ui.available_width(), 24.0));
                    let row = state.add(ui, command, button);
                    if index == self.chosen && (down || up || response.changed()) {
                        row.scroll_to_me(None);
                    }
                }
            });
            state.requested.extend(found.get(self.chosen).filter(|_| enter).map(|(_, command)| command));
        });
        !modal.should_close() && state.requested.len() == asked_before
    }
}
