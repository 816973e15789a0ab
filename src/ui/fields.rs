//! Number fields that can be dragged or typed into, and the rows of forms.

use std::cell::Cell;
use std::ops::RangeInclusive;

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Button, DragValue, Label, Layout, Response, RichText, Ui, vec2};

use super::theme::ROW_HEIGHT;
use crate::background::Progress;
use crate::editor::Quantity;
use crate::numbers::{Exact, rounded};
use crate::nurbs::tolerance::SAME_SHAPE;

const LABEL_WIDTH: f32 = 62.0;

/// The longest length that a field takes. Beyond it an `f64` soon cannot count whole units.
pub const MAX_LENGTH: f64 = 1e15;

/// A design counts as at least this large, so that a tolerance offered for it is never zero.
pub const MIN_DESIGN_SIZE: f64 = 1e-9;

/// The tolerances that can be asked of a design of this size. Any finer, two shapes count as the same.
pub fn tolerance_range(size: f64) -> RangeInclusive<f64> {
    SAME_SHAPE * size..=MAX_LENGTH
}

pub struct NumberField {
    name: String,
    value: f64,
    speed: f64,
    quantity: Quantity,
    width: f32,
    drag_range: RangeInclusive<f64>,
}

pub struct Entered {
    pub response: Response,
    /// The new value, or why the typed text is none.
    pub value: Option<Result<f64, String>>,
}

impl NumberField {
    /// `speed` is the change for each point that the pointer moves.
    pub fn new(name: impl Into<String>, value: f64, speed: f64) -> Self {
        Self {
            name: name.into(),
            value,
            speed,
            quantity: Quantity::Number,
            width: 64.0,
            drag_range: f64::NEG_INFINITY..=f64::INFINITY,
        }
    }

    /// Lets it take units.
    pub fn of(self, quantity: Quantity) -> Self {
        Self { quantity, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// A drag stops at these limits. A typed value beyond them is passed on, so that it can be explained.
    pub fn drag_range(self, drag_range: RangeInclusive<f64>) -> Self {
        Self { drag_range, ..self }
    }

    /// A new value if it is in `range`. Why another was not taken stays beside the field until it is visited again.
    pub fn checked(self, ui: &mut Ui, range: RangeInclusive<f64>) -> Option<f64> {
        let entered = self.drag_range(range.clone()).show(ui);
        let limits = || format!("It must be from {} to {}", rounded(*range.start(), 3), rounded(*range.end(), 7));
        let value = entered
            .value
            .map(|value| value.and_then(|value| Some(value).filter(|value| range.contains(value)).ok_or_else(limits)));
        let id = entered.response.id.with("problem");
        let remembered = ui
            .data_mut(|data| data.remove_temp::<String>(id))
            .filter(|_| value.is_none() && !entered.response.has_focus());
        if let Some(problem) = value.clone().and_then(Result::err).or(remembered) {
            let text = RichText::new(&problem).size(11.5).color(ui.visuals().error_fg_color);
            egui::Tooltip::for_widget(&entered.response).show(|ui| ui.label(text));
            if !ui.input(|input| input.pointer.any_pressed()) {
                ui.data_mut(|data| data.insert_temp(id, problem));
            }
        }
        value?.ok()
    }

    pub fn show(self, ui: &mut Ui) -> Entered {
        let mut value = self.value;
        let unreadable = Cell::new(None);
        let id = ui.next_auto_id();
        let typing = ui.memory(|memory| memory.has_focus(id));
        let dragging = ui.ctx().is_being_dragged(id);
        let room = ((self.width - 2.0 * ui.spacing().button_padding.x.min(4.0) - 4.0) / 7.0) as usize;
        // The text being edited is exact, or leaving the field would round the value.
        let text = |value: f64| if typing { Exact(value).to_string() } else { shortened(value, room) };
        let field = DragValue::new(&mut value)
            .speed(self.speed)
            .range(if dragging { self.drag_range } else { f64::NEG_INFINITY..=f64::INFINITY })
            .clamp_existing_to_range(false)
            .update_while_editing(false)
            .min_size(vec2(self.width, ROW_HEIGHT))
            .clip_text(true)
            .custom_formatter(|value, _| text(value))
            .custom_parser(|text| {
                let number = self.quantity.read(text);
                unreadable.set(number.clone().err());
                number.ok()
            });
        let mut response = ui.add(field).accessible_name(&self.name);
        if !typing {
            response = response.on_hover_text(format!("{}: {}\nDrag, or click to type", self.name, Exact(self.value)));
        }
        if response.clicked() {
            // egui selects only as many characters as the shortened text had.
            select_all(ui, id, Exact(self.value).to_string().len());
        }
        // egui reads abandoned text once more on the frame after Escape.
        let escaped = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape));
        let abandoned = ui.data_mut(|data| data.remove_temp::<bool>(id.with("escaped")).is_some());
        if escaped {
            ui.data_mut(|data| data.insert_temp(id.with("escaped"), true));
        }
        let entered = unreadable.take().map(Err).or((value != self.value).then_some(Ok(value)));
        Entered { response, value: entered.filter(|_| !abandoned) }
    }
}

/// As many digits as fit in `room` characters.
fn shortened(value: f64, room: usize) -> String {
    let plain = (2..=6).rev().map(|digits| rounded(value, digits));
    let power = |decimals: usize| format!("{value:.decimals$e}");
    plain
        .chain([power(2), power(1), rounded(value, 1)])
        .find(|text| text.len() <= room)
        .unwrap_or_else(|| format!("{value:.0e}"))
}

/// A label, then controls that start on the same line as those of the other rows.
pub fn row<R>(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    let contents = |ui: &mut Ui| {
        ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, ROW_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.weak(label);
        });
        controls(ui)
    };
    ui.horizontal(contents).inner
}

/// The width of each of `count` equal controls that fill the line.
pub fn share_of_line(ui: &Ui, count: usize) -> f32 {
    ((ui.available_width() + ui.spacing().item_spacing.x) / count as f32 - ui.spacing().item_spacing.x).floor()
}

/// A button of a set, of which one is lit.
pub fn segment(label: &str, lit: bool, width: f32) -> Button<'_> {
    Button::new((egui::Atom::grow(), label, egui::Atom::grow()))
        .gap(0.0)
        .selected(lit)
        .min_size(vec2(width, ROW_HEIGHT))
}

/// Buttons that share the line, each with a label and a tooltip. Returns the choice if it is a new one.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, current: T, options: &[(T, &str, &str)]) -> Option<T> {
    ui.spacing_mut().button_padding.x = 2.0;
    let width = share_of_line(ui, options.len());
    let mut chosen = None;
    for &(option, label, tooltip) in options {
        if ui.add(segment(label, option == current, width)).on_hover_text(tooltip).clicked() && option != current {
            chosen = Some(option);
        }
    }
    chosen
}

/// Small text that wraps.
pub fn remark(ui: &mut Ui, text: impl Into<String>, color: egui::Color32) {
    ui.add(Label::new(RichText::new(text).size(11.5).color(color)).wrap());
}

/// A line of text; with `take_focus`, it gets the keyboard with all of its text selected.
pub fn text(ui: &mut Ui, field: egui::TextEdit<'_>, name: &str, take_focus: bool) -> Response {
    let output = field.show(ui);
    let response = output.response.response.accessible_name(name);
    if take_focus {
        response.request_focus();
        select_all(ui, response.id, output.galley.text().chars().count());
    }
    response
}

fn select_all(ui: &Ui, id: egui::Id, length: usize) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(length))));
    state.store(ui.ctx(), id);
}

/// Shows that work goes on, for how long it has, and how far it has come.
pub fn progress(ui: &mut Ui, what: &str, elapsed: std::time::Duration, progress: &Progress) {
    ui.horizontal(|ui| {
        ui.spinner();
        ui.label(format!("{what}… {} s", elapsed.as_secs()));
    });
    if let Some((count, share)) = progress.report() {
        ui.add(egui::ProgressBar::new(share).desired_width(260.0).desired_height(6.0));
        ui.weak(count);
    }
}

/// The gap between the rows and the columns of a table.
pub const GAP: f32 = 2.0;

/// A list that scrolls when it is longer than `most` rows, and lays out only the rows in sight.
pub fn long_list(
    ui: &mut Ui,
    name: &str,
    count: usize,
    most: f32,
    scroll_to: Option<usize>,
    rows: impl FnOnce(&mut Ui, std::ops::Range<usize>),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        let height = (count as f32).min(most) * (ROW_HEIGHT + GAP);
        let mut area = egui::ScrollArea::vertical().id_salt(name).min_scrolled_height(height).max_height(height);
        if let Some(row) = scroll_to {
            area = area.vertical_scroll_offset((row as f32 * (ROW_HEIGHT + GAP) - height / 2.0).max(0.0));
        }
        area.show_rows(ui, ROW_HEIGHT, count, rows);
    });
}

/// Gives the keyboard to an unseen stop here, from which Tab goes on to the next control.
pub fn focus_stop(ui: &mut Ui, take_focus: bool) {
    let response = ui.interact(
        egui::Rect::from_min_size(ui.cursor().min, vec2(1.0, 1.0)),
        ui.scope_id().with("stop"),
        egui::Sense::focusable_noninteractive(),
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Group, true, "Inspector"));
    if take_focus {
        response.request_focus();
    }
}
