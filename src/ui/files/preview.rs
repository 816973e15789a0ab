//! The preview of a point list: which columns to take, and what the points are to the curve.

use egui::{ComboBox, Context, Grid, RichText, ScrollArea, Sense, Ui, vec2};

use super::dialog::{Answer, dialog};
use crate::document::Units;
use crate::editor::{Notice, Quantity};
use crate::formats::text::excerpt;
use crate::formats::{Opened, PointList, Role};
use crate::numbers::{counted, round_step};
use crate::scene::{Overlay, Overlays, Palette};
use crate::ui::fields::{self, NumberField};
use crate::ui::gallery::Thumbnail;
use crate::ui::theme;

const SHOWN_ROWS: usize = 4;
const SHOWN_COLUMNS: usize = 24;

/// The share of its size that a fit is first offered at: loose enough not to follow the noise of measured points.
const FIRST_TOLERANCE: f64 = 5e-4;

pub struct Preview {
    list: PointList,
    is_airfoil: bool,
    blocks: usize,
    result: Result<Opened, String>,
    thumbnail: Option<Thumbnail>,
}

impl Preview {
    pub fn new(mut list: PointList) -> Self {
        list.splits_blocks = list.has_blocks_apart();
        Self::of(list)
    }

    fn of(list: PointList) -> Self {
        Self {
            blocks: list.blocks().len(),
            is_airfoil: list.has_unit_chord(),
            result: list.design().map_err(|error| Notice::sentence(&error)),
            list,
            thumbnail: None,
        }
    }

    pub fn into_design(self) -> Option<Opened> {
        self.result.ok()
    }

    pub fn show(&mut self, ctx: &Context, palette: &'static Palette) -> Answer<()> {
        dialog(
            ctx,
            &format!("Point list: {}", counted(self.list.table.rows.len(), "row")),
            ("Use the points", "Make the curve that is shown"),
            |ui| {
                let before = (self.list.columns, self.list.role, self.list.scale, self.list.splits_blocks);
                self.rows(ui);
                self.columns(ui);
                self.scale(ui);
                self.role(ui);
                if self.blocks > 0 {
                    let label = format!("A curve for each of the {} blocks", self.blocks);
                    fields::row(ui, "", |ui| {
                        ui.checkbox(&mut self.list.splits_blocks, label)
                            .on_hover_text("Blank lines or titles part the blocks")
                    });
                }
                if before != (self.list.columns, self.list.role, self.list.scale, self.list.splits_blocks) {
                    *self = Self::of(self.list.clone());
                }
                self.picture(ui, palette);
                self.result.is_ok()
            },
        )
    }

    fn column_name(&self, column: usize) -> String {
        self.list
            .table
            .header
            .get(column)
            .filter(|name| !name.is_empty())
            .map_or(format!("Column {}", column + 1), |name| excerpt(name))
    }

    fn rows(&self, ui: &mut Ui) {
        let width = self.list.table.width.min(SHOWN_COLUMNS);
        ScrollArea::horizontal().show(ui, |ui| {
            Grid::new("rows").min_row_height(14.0).spacing([14.0, 0.0]).show(ui, |ui| {
                for column in 0..width {
                    ui.weak(self.column_name(column));
                }
                for row in self.list.table.rows.iter().take(SHOWN_ROWS) {
                    ui.end_row();
                    for cell in row.cells.iter().take(width) {
                        ui.label(RichText::new(excerpt(cell)).monospace());
                    }
                }
            });
        });
    }

    fn columns(&mut self, ui: &mut Ui) {
        let names: Vec<String> = (0..self.list.table.width).map(|column| self.column_name(column)).collect();
        let columns = &mut self.list.columns;
        let mut chosen = [Some(columns.x), Some(columns.y), columns.z];
        fields::row(ui, "Columns", |ui| {
            for (axis, chosen) in ["x", "y", "z"].into_iter().zip(&mut chosen) {
                let name =
                    |column: Option<usize>| column.and_then(|column| names.get(column)).map_or("None", String::as_str);
                let menu = ComboBox::from_id_salt(axis)
                    .width(104.0)
                    .truncate()
                    .selected_text(format!("{axis}: {}", name(*chosen)));
                let shown = menu.show_ui(ui, |ui| {
                    for column in (0..names.len()).map(Some).chain((axis == "z").then_some(None)) {
                        ui.selectable_value(chosen, column, name(column));
                    }
                });
                shown
                    .response
                    .accessible_name(format!("Column for {axis}"))
                    .on_hover_text(format!("The column that holds {axis}"));
            }
        });
        columns.x = chosen[0].unwrap_or(columns.x);
        columns.y = chosen[1].unwrap_or(columns.y);
        columns.z = chosen[2];
    }

    fn scale(&mut self, ui: &mut Ui) {
        let units = self.result.as_ref().map_or(Units::default(), |opened| opened.design.units());
        let (label, quantity) =
            if self.is_airfoil { ("Chord", Quantity::Length(units)) } else { ("Scale", Quantity::Number) };
        let field = NumberField::new(label, self.list.scale, self.list.scale / 50.0).of(quantity);
        let entered = fields::row(ui, label, |ui| {
            let entered = field.checked(ui, fields::MIN_DESIGN_SIZE..=fields::MAX_LENGTH);
            if self.is_airfoil {
                ui.weak(units.symbol());
            }
            entered
        });
        if let Some(scale) = entered {
            if let Role::Fit(tolerance) = &mut self.list.role {
                *tolerance *= scale / self.list.scale;
            }
            self.list.scale = scale;
        }
    }

    fn role(&mut self, ui: &mut Ui) {
        let size =
            self.result.as_ref().map_or(1.0, |opened| opened.design.bounds().size()).max(fields::MIN_DESIGN_SIZE);
        let fit = if let Role::Fit(_) = self.list.role {
            self.list.role
        } else {
            Role::Fit(round_step(FIRST_TOLERANCE * size))
        };
        let choices = [
            (Role::PassThrough, "Pass through", "A C2 cubic through every point"),
            (fit, "Fit", "A B-spline with as few points as a tolerance allows"),
            (Role::Control, "Control points", "An open uniform B-spline that the points steer"),
        ];
        self.list.role =
            fields::row(ui, "Use", |ui| fields::choice(ui, self.list.role, &choices)).unwrap_or(self.list.role);
        if let Role::Fit(tolerance) = &mut self.list.role {
            let field = NumberField::new("Largest deviation allowed", *tolerance, *tolerance / 30.0);
            *tolerance = fields::row(ui, "Tolerance", |ui| field.checked(ui, fields::tolerance_range(size)))
                .unwrap_or(*tolerance);
        }
    }

    fn picture(&mut self, ui: &mut Ui, palette: &'static Palette) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 190.0), Sense::hover());
        ui.painter().rect_filled(rect, 4.0, theme::color(palette.canvas));
        match &self.result {
            Ok(opened) => {
                let draw = || {
                    Thumbnail::new(ui.ctx(), &opened.design, &Overlays::only(&[Overlay::Polygon]), palette, rect.size())
                };
                self.thumbnail.get_or_insert_with(draw).paint(ui, rect, palette);
                for warning in opened.warnings.iter().take(3) {
                    fields::remark(ui, Notice::sentence(warning), ui.visuals().warn_fg_color);
                }
            }
            Err(problem) => fields::remark(ui, problem, ui.visuals().error_fg_color),
        }
    }
}
