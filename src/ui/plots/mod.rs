//! The plots under the canvas. They share the parameter axis with the knot ruler and the cursor.

mod lines;
mod ruler;

use egui::{Align, Layout, Ui};
use egui_plot::{GridMark, Plot, PlotTransform, VLine};

use self::lines::Lines;
use self::ruler::Ruler;
use super::desk::Desk;
use super::fields::NumberField;
use super::{joint_card, theme};
use crate::document::{Object, ObjectId};
use crate::numbers::{brief, nearest_multiple, round_step};
use crate::scene::{Target, graphs};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Basis,
    Curvature,
    Derivative(usize),
}

const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Basis, "Basis", "How much each point counts at each parameter"),
    (Tab::Curvature, "Curvature", "One over the radius of the bend; positive in a left turn"),
    (Tab::Derivative(1), "Derivative", "Each coordinate of the first derivative"),
    (Tab::Derivative(2), "Second derivative", "Each coordinate of the second derivative"),
];

#[derive(Default)]
pub struct Plots {
    tab: Tab,
    /// The parameters in view after zooming or in a drag, and the curve and domain that they are for.
    zoomed: Option<(ObjectId, [f64; 2], [f64; 2])>,
    lines: Option<Lines>,
    pub(super) ruler: Ruler,
    pub(super) transform: Option<PlotTransform>,
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, label, tooltip) in TABS {
                ui.selectable_value(&mut self.tab, tab, label).on_hover_text(tooltip);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| cursor_field(ui, desk));
        });
        if let Some(object) = desk.editor.active().cloned() {
            let transform = self.plot(ui, desk, &object);
            self.ruler.show(ui, desk, &object, &transform);
            self.transform = Some(transform);
        }
        ui.take_available_space();
    }

    /// The view holds still while the curve is being edited.
    fn window(&mut self, desk: &Desk, object: &Object) -> [f64; 2] {
        let at_rest = desk.editor.active_at_rest().filter(|_| self.ruler.is_held()).unwrap_or(object);
        let knots = at_rest.curve.nurbs().knots();
        let cursor = desk.editor.cursor().unwrap_or_default();
        self.zoomed.take_if(|(id, domain, _)| *id != object.id || *domain != knots.domain());
        self.zoomed.map_or_else(|| graphs::opening_window(knots, cursor), |(.., window)| window)
    }

    fn plot(&mut self, ui: &mut Ui, desk: &mut Desk, object: &Object) -> PlotTransform {
        let (palette, window) = (desk.palette(), self.window(desk, object));
        self.lines.take_if(|lines| !lines.are_for(&object.curve, self.tab, window));
        let lines = self.lines.get_or_insert_with(|| Lines::new(&object.curve, self.tab, window));
        let lit =
            desk.editor.hover.and_then(Target::handle).filter(|(id, _)| *id == object.id).map(|(_, handle)| handle);
        let margin = 0.02 * (window[1] - window[0]);
        let plot = Plot::new("plot")
            .height((ui.available_height() - ruler::HEIGHT - ui.spacing().item_spacing.y).max(40.0))
            .show_axes([false, true])
            .y_axis_min_width(34.0)
            .y_axis_formatter(|mark, _| brief(mark.value))
            .show_grid([false, true])
            .grid_spacing(1.0..=20.0)
            .y_grid_spacer(|input| round_marks(input.bounds))
            .grid_color(theme::color(palette.border))
            .allow_zoom(false)
            .allow_drag(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .allow_double_click_reset(false)
            .show_x(false)
            .show_y(false)
            .show_crosshair(false)
            .show(ui, |plot| {
                plot.set_plot_bounds_x(window[0] - margin..=window[1] + margin);
                plot.set_plot_bounds_y(lines.range[0]..=lines.range[1]);
                let knots = object.curve.nurbs().knots().between([window[0] - margin, window[1] + margin]);
                for &knot in knots.iter().take(if knots.len() > 4 * graphs::MAX_SPANS { 0 } else { usize::MAX }) {
                    plot.vline(VLine::new("", knot).color(theme::color(palette.grid_major)).allow_hover(false));
                }
                lines.draw(plot, palette, lit);
                if let Some(u) = desk.editor.cursor() {
                    plot.vline(VLine::new("", u).color(theme::color(palette.text)).allow_hover(false));
                }
            });
        lines.label(&ui.painter_at(*plot.transform.frame()), &plot.transform, palette, lit);
        let response = plot.response.accessible_name("Plot");
        if let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) {
            let u = plot.transform.value_from_position(pointer).x;
            desk.hovered = lines.handle_near(pointer, &plot.transform).map(|handle| Target::Handle(object.id, handle));
            let factor = ui.input(|input| {
                f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta().y) / 260.0).exp()
            });
            let held = response.is_pointer_button_down_on();
            let slides = ui.input(|input| input.pointer.primary_down());
            if held && slides {
                desk.editor.slide_cursor(u, |_, knot| (knot - u).abs() < 3.0 * plot.transform.dvalue_dpos()[0]);
            }
            let shift = if slides { 0.0 } else { f64::from(response.drag_delta().x) * plot.transform.dvalue_dpos()[0] };
            if factor != 1.0 || held {
                self.look_at(object, window.map(|end| u + (end - u) / factor - shift));
            }
        }
        plot.transform
    }

    fn look_at(&mut self, object: &Object, [from, to]: [f64; 2]) {
        let knots = object.curve.nurbs().knots();
        let (first, last) = (knots.values()[0], knots.values()[knots.values().len() - 1]);
        let length = (to - from).clamp(1e-6 * (last - first), last - first);
        let from = from.min(last - length).max(first);
        let is_whole = length == last - first && graphs::opening_window(knots, from) == [first, last];
        self.zoomed = (!is_whole).then_some((object.id, knots.domain(), [from, from + length]));
    }
}

fn cursor_field(ui: &mut Ui, desk: &mut Desk) {
    let Some((u, nurbs)) = desk.editor.cursor().zip(desk.editor.active().map(|object| object.curve.nurbs())) else {
        return;
    };
    let ([from, to], point) = (nurbs.domain(), nurbs.at(u));
    let entered = NumberField::new("Parameter", u, (to - from) / 400.0).drag_range(from..=to).show(ui);
    ui.weak("u ");
    if ui.available_width() > 150.0 {
        ui.add_space(10.0);
        ui.weak(format!("P(u) = {}", joint_card::vector(point)));
    }
    match entered.value {
        Some(Ok(u)) => desk.editor.set_cursor(u),
        Some(Err(problem)) => desk.editor.notice = Some(crate::editor::Notice::error(&problem)),
        None => {}
    }
}

/// Two to four round values, each of which gets a line and a label.
fn round_marks((low, high): (f64, f64)) -> Vec<GridMark> {
    let step = round_step((high - low) / 3.5);
    let marks = ((low / step).ceil() as i32..=(high / step).floor() as i32).take(8);
    marks
        .map(|index| GridMark { value: nearest_multiple(f64::from(index) * step, step), step_size: 4.0 * step })
        .collect()
}
