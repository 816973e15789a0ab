//! One plot against a parameter, with the knot ruler under its axis.

use egui::Ui;
use egui_plot::{PlotTransform, VLine};

use super::axes::still_plot;
use super::lines::Lines;
use super::ruler::{self, Ruler};
use crate::document::ObjectId;
use crate::editor::Guide;

use crate::scene::graphs;
use crate::scene::{Quantity, Target};
use crate::shapes::Handle;
use crate::ui::state::UiState;
use crate::ui::theme;

/// As a share of the knots' range. Any closer, the five-digit labels of the ruler would all read the same.
const NARROWEST_WINDOW: f64 = 1e-6;

#[derive(Default)]
pub struct Graph {
    /// After zooming or in a drag.
    zoomed: Option<Zoom>,
    lines: Option<Lines>,
    pub ruler: Ruler,
    pub transform: Option<PlotTransform>,
}

/// The parameters in view, and the object and domain that they are for.
#[derive(Clone, Copy)]
struct Zoom {
    object: ObjectId,
    domain: [f64; 2],
    window: [f64; 2],
}

impl Graph {
    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState, guide: &Guide, quantity: Quantity) {
        let transform = self.plot(ui, state, guide, quantity);
        self.ruler.show(ui, state, guide, &transform);
        self.transform = Some(transform);
    }

    /// The view holds still while a knot is dragged.
    fn window(&mut self, state: &UiState, guide: &Guide) -> [f64; 2] {
        let at_rest = state
            .editor
            .active_at_rest()
            .filter(|_| self.ruler.is_held())
            .and_then(|object| Guide::of(object, guide.direction()));
        let knots = at_rest.as_ref().unwrap_or(guide).curve.nurbs().knots();
        self.zoomed.take_if(|zoom| zoom.object != guide.object || zoom.domain != knots.domain());
        self.zoomed.map_or_else(|| graphs::opening_window(knots, state.editor.cursor_on(guide)), |zoom| zoom.window)
    }

    fn plot(&mut self, ui: &mut Ui, state: &mut UiState, guide: &Guide, quantity: Quantity) -> PlotTransform {
        let palette = state.palette();
        let window = self.window(state, guide);
        self.lines.take_if(|lines| !lines.are_for(guide, quantity, window));
        let lines = self.lines.get_or_insert_with(|| Lines::new(guide, quantity, window));
        // Only then does each function belong to a point that can be dragged.
        let has_points = quantity == Quantity::Basis && guide.along.is_none() && guide.curve.definition().is_none();
        let lit = lit_function(state, guide).filter(|_| quantity == Quantity::Basis);
        let margin = 0.02 * (window[1] - window[0]);
        let plot = still_plot(("plot", guide.along), palette)
            .height((ui.available_height() - ruler::HEIGHT - ui.spacing().item_spacing.y).max(40.0))
            .show_axes([false, true])
            .show_grid([false, true])
            .show(ui, |plot| {
                plot.set_plot_bounds_x(window[0] - margin..=window[1] + margin);
                plot.set_plot_bounds_y(lines.plot.range[0]..=lines.plot.range[1]);
                let knots = guide.curve.nurbs().knots().between([window[0] - margin, window[1] + margin]);
                if knots.len() <= 4 * graphs::MAX_SPANS {
                    for &knot in knots {
                        plot.vline(VLine::new("", knot).color(theme::color(palette.grid_major)).allow_hover(false));
                    }
                }
                lines.draw(plot, palette, lit);
                plot.vline(
                    VLine::new("", state.editor.cursor_on(guide)).color(theme::color(palette.text)).allow_hover(false),
                );
            });
        lines.label(
            &ui.painter_at(*plot.transform.frame()),
            &plot.transform,
            palette,
            lit,
            if has_points { "P" } else { "N" },
        );
        let response = plot
            .response
            .accessible_name(guide.along.map_or("Plot".into(), |along| format!("Plot of {}", along.name())));
        if let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) {
            let u = plot.transform.value_from_position(pointer).x;
            state.hovered = lines
                .handle_near(pointer, &plot.transform)
                .filter(|_| has_points)
                .map(|handle| Target::Handle(guide.object, handle));
            let factor = ui.input(|input| {
                f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta().y) / 260.0).exp()
            });
            let held = response.is_pointer_button_down_on();
            let slides = ui.input(|input| input.pointer.primary_down());
            if held && slides {
                state.editor.slide_cursor(guide, u, |knot| (knot - u).abs() < 3.0 * plot.transform.dvalue_dpos()[0]);
            }
            let shift = if slides { 0.0 } else { f64::from(response.drag_delta().x) * plot.transform.dvalue_dpos()[0] };
            if factor != 1.0 || held {
                self.look_at(guide, window.map(|end| u + (end - u) / factor - shift));
            }
        }
        plot.transform
    }

    fn look_at(&mut self, guide: &Guide, [from, to]: [f64; 2]) {
        let knots = guide.curve.nurbs().knots();
        let first = knots.values()[0];
        let last = knots.values()[knots.values().len() - 1];
        let length = (to - from).clamp(NARROWEST_WINDOW * (last - first), last - first);
        let from = from.min(last - length).max(first);
        let is_whole = length == last - first && graphs::opening_window(knots, from) == [first, last];
        self.zoomed =
            (!is_whole).then_some(Zoom { object: guide.object, domain: knots.domain(), window: [from, from + length] });
    }
}

/// The function of the point under the pointer; on a surface, that of its row.
fn lit_function(state: &UiState, guide: &Guide) -> Option<Handle> {
    let (_, handle) =
        state.editor.hover?.handle().filter(|(id, _)| *id == guide.object && guide.curve.definition().is_none())?;
    match state.editor.active()?.surface() {
        Some(surface) => Some(Handle::Point(guide.direction().of(surface.patch().place(handle.node()))))
            .filter(|_| guide.curve.spline().nodes.len() == guide.direction().of(surface.patch().size)),
        None => Some(handle),
    }
}
