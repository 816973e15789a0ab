//! The Explain tab: formulas and matrices, set as one would write them.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Align, Color32, FontId, Galley, Rect, ScrollArea, Sense, Stroke, TextFormat, Ui, Vec2, vec2};

use crate::editor::Notice;
use crate::explain::{self, Line, Symbols, Term, Topic};
use crate::scene::{Color, Palette};
use crate::shapes::{Revision, Shape};
use crate::ui::state::UiState;
use crate::ui::{fields, theme};

const FONT_SIZE: f32 = 13.5;
const ROW: f32 = 18.0;
const COLUMN_GAP: f32 = 12.0;
const BRACKET: f32 = 7.0;

#[derive(Default)]
pub struct Explain {
    topic: Topic,
    source: Option<(Revision, Topic, [f64; 2])>,
    lines: Vec<Line>,
}

fn wording(topic: Topic) -> (&'static str, &'static str) {
    match topic {
        Topic::Matrix => ("Matrix", "Powers of the parameter, times the basis matrix, times the geometry"),
        Topic::Polynomials => ("Polynomials", "Each coordinate of this span as a polynomial"),
        Topic::Triangle => ("Cox-de Boor", "The basis at the cursor, degree by degree"),
        Topic::System => ("System", "The tridiagonal system that gives the tangents"),
    }
}

impl Explain {
    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState, shape: &Shape) {
        let topics = Topic::of(shape);
        let shown = if topics.contains(&self.topic) { self.topic } else { Topic::Matrix };
        let source = (shape.revision(), shown, state.editor.cursor_shares());
        if self.source.replace(source) != Some(source) {
            self.lines = explain::lines(shape, shown, source.2);
        }
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                for &topic in topics.iter().filter(|_| topics.len() > 1) {
                    let (label, tooltip) = wording(topic);
                    if ui.add(fields::segment(label, topic == shown, 92.0)).on_hover_text(tooltip).clicked() {
                        self.topic = topic;
                    }
                }
                ui.add_space(6.0);
                let has_formula = self.lines.iter().any(|line| matches!(line, Line::Formula(_)));
                if has_formula
                    && ui
                        .add(fields::segment("Copy LaTeX", false, 92.0))
                        .on_hover_text("Copy what is shown as LaTeX")
                        .clicked()
                {
                    ui.copy_text(explain::latex(&self.lines));
                    state.editor.notice = Some(Notice::info("Copied"));
                }
            });
            ui.add_space(8.0);
            // A floating bar would not show that a wide matrix goes on.
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                ui.vertical(|ui| {
                    for line in &self.lines {
                        match line {
                            Line::Remark(text) => {
                                ui.add(egui::Label::new(egui::RichText::new(text).weak()).wrap());
                            }
                            Line::Formula(terms) => formula(ui, state.palette(), terms),
                        }
                    }
                })
            });
        });
    }
}

/// Sets indices as small digits, since the font's own are too small to read, and it has no raised T.
fn typeset(ui: &Ui, text: &str, size: f32, color: Color) -> Arc<Galley> {
    let mut line = LayoutJob::default();
    let mut is_lowered = false;
    for character in text.chars() {
        let digit = (character as u32).checked_sub('₀' as u32).and_then(|digit| char::from_digit(digit, 10));
        is_lowered = digit.is_some() || (is_lowered && character == ',');
        let (shown, scale, valign) = match character {
            'ᵀ' => ('T', 0.7, Align::TOP),
            _ => (digit.unwrap_or(character), if is_lowered { 0.72 } else { 1.0 }, Align::BOTTOM),
        };
        line.append(
            shown.encode_utf8(&mut [0; 4]),
            0.0,
            TextFormat { valign, ..TextFormat::simple(FontId::proportional(size * scale), theme::color(color)) },
        );
    }
    ui.painter().layout_job(line)
}

/// A term as a grid of cells; plain symbols are a grid of one.
struct Block {
    cells: Vec<Vec<Arc<Galley>>>,
    widths: Vec<f32>,
    brackets: bool,
    caption: &'static str,
}

impl Block {
    fn new(ui: &Ui, palette: &Palette, term: &Term) -> Self {
        let set = |symbols: &Symbols| {
            typeset(ui, &symbols.plain, FONT_SIZE, symbols.node.map_or(palette.text, |node| palette.point(node)))
        };
        let (cells, brackets, caption): (Vec<Vec<_>>, _, _) = match term {
            Term::Symbols(symbols) => (vec![vec![set(symbols)]], false, ""),
            Term::Table { rows, brackets, caption } => {
                (rows.iter().map(|row| row.iter().map(set).collect()).collect(), *brackets, *caption)
            }
        };
        let width = |column: usize| {
            cells.iter().filter_map(|row| row.get(column)).map(|cell| cell.size().x).fold(0.0, f32::max)
        };
        Self {
            widths: (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect(),
            cells,
            brackets,
            caption,
        }
    }

    fn size(&self) -> Vec2 {
        let width = self.widths.iter().map(|width| width + COLUMN_GAP).sum::<f32>() - COLUMN_GAP;
        vec2(width + if self.brackets { 2.0 * BRACKET } else { 0.0 }, ROW * self.cells.len() as f32)
    }

    fn paint(self, ui: &Ui, palette: &Palette, rect: Rect) {
        let painter = ui.painter();
        let weak = theme::color(palette.text_weak);
        for (row, cells) in self.cells.into_iter().enumerate() {
            let mut at = rect.min + vec2(if self.brackets { BRACKET } else { 0.0 }, ROW * (row as f32 + 0.5));
            for (cell, width) in cells.into_iter().zip(&self.widths) {
                let indent = if self.brackets { (width - cell.size().x) / 2.0 } else { 0.0 };
                painter.galley(at + vec2(indent, -cell.size().y / 2.0), cell, Color32::PLACEHOLDER);
                at.x += width + COLUMN_GAP;
            }
        }
        for (top, bottom, inward) in
            [(rect.left_top(), rect.left_bottom(), 4.0), (rect.right_top(), rect.right_bottom(), -4.0)]
                .into_iter()
                .filter(|_| self.brackets)
        {
            painter
                .line(vec![top + vec2(inward, 0.0), top, bottom, bottom + vec2(inward, 0.0)], Stroke::new(1.0, weak));
        }
        let caption = typeset(ui, self.caption, 11.0, palette.text_weak);
        painter.galley(rect.center_bottom() + vec2(-caption.size().x / 2.0, 2.0), caption, weak);
    }
}

fn formula(ui: &mut Ui, palette: &Palette, terms: &[Term]) {
    const TERM_GAP: f32 = 7.0;
    let blocks: Vec<Block> = terms.iter().map(|term| Block::new(ui, palette, term)).collect();
    let size = blocks
        .iter()
        .fold(Vec2::ZERO, |size, block| vec2(size.x + block.size().x + TERM_GAP, size.y.max(block.size().y)));
    let caption = if blocks.iter().any(|block| !block.caption.is_empty()) { 15.0 } else { 0.0 };
    let (rect, response) = ui.allocate_exact_size(size + vec2(0.0, caption), Sense::hover());
    let read_out = || {
        Vec::from_iter(blocks.iter().flat_map(|block| block.cells.iter().flatten()).map(|cell| cell.text())).join(" ")
    };
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Math, true, read_out()));
    let mut left = rect.left() + 1.0;
    for block in blocks {
        let block_rect =
            Rect::from_min_size(egui::pos2(left, rect.top() + (size.y - block.size().y) / 2.0), block.size());
        left = block_rect.right() + TERM_GAP;
        block.paint(ui, palette, block_rect);
    }
}
