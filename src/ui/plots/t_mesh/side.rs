//! Beside the T-mesh: the chosen knot intervals, and one point's knots and blending function.

use egui::{RichText, Ui};
use egui_plot::Line;

use crate::numbers::{brief, steps};
use crate::nurbs::Along;
use crate::shapes::{Surface, TSpline, basis_value};
use crate::ui::fields::NumberField;
use crate::ui::plots::axes::still_plot;
use crate::ui::state::UiState;
use crate::ui::theme;

pub fn intervals(ui: &mut Ui, state: &mut UiState, t_spline: &TSpline, chosen: [usize; 2]) {
    ui.horizontal(|ui| {
        ui.weak("Interval").on_hover_text("Click an interval in the margin of the mesh to choose it");
        for along in Along::BOTH {
            let knots = t_spline.knots(along);
            let index = along.of(chosen);
            let [from, to] = knots.domain();
            let speed = (to - from) / knots.values().len() as f64 / 100.0;
            ui.weak(along.name());
            let interval = knots.values()[index + 1] - knots.values()[index];
            let field = NumberField::new(format!("Knot interval in {}", along.name()), interval, speed);
            if let Some(typed) = field.width(56.0).drag_range(0.0..=f64::INFINITY).show(ui).value
                && let Some(interval) = state.editor.reported(typed)
            {
                let changed = t_spline.with_interval(along, index, interval).and_then(Surface::of_t_spline);
                let outcome = state.editor.draft_shape("Set knot interval", |_| Ok((changed?.into(), ())));
                state.editor.reported(outcome);
            }
        }
    });
}

pub fn blending_function(ui: &mut Ui, state: &UiState, t_spline: &TSpline, node: usize) {
    const SAMPLES: usize = 60;
    let palette = state.palette();
    let color = theme::color(palette.point(node));
    let local = t_spline.local_knots(node);
    ui.label(RichText::new(format!("P{node} blends by N(u) N(v)")).color(color));
    ui.columns(2, |columns| {
        for (ui, along) in columns.iter_mut().zip(Along::BOTH) {
            let knots = along.of(local);
            ui.add(
                egui::Label::new(
                    RichText::new(format!("{}: {}", along.name(), knots.map(brief).join("  "))).size(11.5),
                )
                .wrap(),
            );
            let points = steps([knots[0], knots[4]], SAMPLES).map(|at| [at, basis_value(knots, at, knots[4])]);
            let plot =
                still_plot(("blending", along.name()), palette).show_axes([true, false]).include_y(0.0).include_y(1.0);
            let shown = plot.min_size(egui::Vec2::splat(30.0)).show(ui, |plot| {
                plot.line(Line::new("", Vec::from_iter(points)).color(color).width(2.0).fill(0.0).allow_hover(false));
            });
            shown.response.accessible_name(format!("Blending function in {}", along.name()));
        }
    });
}
