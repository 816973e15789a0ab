//! The plots that are not against a parameter: the hodograph, and a blob's falloff.

use egui::Ui;
use egui_plot::{HLine, Line, LineStyle, Points};

use super::axes::still_plot;
use crate::editor::Guide;
use crate::numbers::steps;
use crate::nurbs::Side;
use crate::scene::Palette;
use crate::scene::graphs;
use crate::shapes::{Blob, Falloff};
use crate::ui::state::UiState;
use crate::ui::theme;

/// y′ against x′, with the derivative at the cursor drawn from the origin.
pub fn hodograph(ui: &mut Ui, state: &UiState, guide: &Guide) {
    let palette = state.palette();
    let form = guide.curve.nurbs();
    let u = state.editor.cursor_on(guide);
    let traces = graphs::derivative(form, graphs::opening_window(form.knots(), u), 1);
    let points: Vec<[f64; 2]> = traces[0].iter().zip(&traces[1]).map(|(x, y)| [x[1], y[1]]).collect();
    let color = state.editor.active().map_or(palette.text, |object| palette.object(object.color));
    let tip = form.jet(u, Side::After)[1].truncate().to_array();
    let plot = still_plot("hodograph", palette).data_aspect(1.0).show(ui, |plot| {
        plot.line(Line::new("", points).color(theme::color(color)).width(2.0).allow_hover(false));
        plot.line(Line::new("", vec![[0.0; 2], tip]).color(theme::color(palette.text)).allow_hover(false));
        plot.points(
            Points::new("", vec![[0.0; 2], tip]).radius(3.0).color(theme::color(palette.text)).allow_hover(false),
        );
    });
    plot.response
        .accessible_name("Hodograph plot")
        .on_hover_text("y′ against x′. It jumps where the curve is not C1, and passes the origin at a cusp");
}

/// The field in force against the distance in radii, with the other two faint and the threshold dashed.
pub fn falloff(ui: &mut Ui, palette: &Palette, blob: &Blob) {
    let plot = still_plot("falloff", palette).show(ui, |plot| {
        plot.set_plot_bounds_x(0.0..=2.0);
        plot.set_plot_bounds_y(-0.05..=1.1);
        for falloff in Falloff::ALL {
            let (color, width) =
                if falloff == blob.falloff { (palette.accent, 2.2) } else { (palette.polygon.faded(0.6), 1.0) };
            plot.line(
                Line::new("", Vec::from_iter(steps([0.0, 2.0], 160).map(|q| [q, falloff.at(q)])))
                    .color(theme::color(color))
                    .width(width)
                    .allow_hover(false),
            );
        }
        plot.hline(
            HLine::new("", blob.threshold.min(2.0))
                .color(theme::color(palette.warning))
                .style(LineStyle::dashed_dense())
                .allow_hover(false),
        );
    });
    let corner = plot.transform.frame().right_top() + egui::vec2(-8.0, 6.0);
    ui.painter().text(
        corner,
        egui::Align2::RIGHT_TOP,
        "Falloff f(q), at q radii from a centre. Dashed: the threshold",
        egui::FontId::proportional(11.0),
        theme::color(palette.text_weak),
    );
    plot.response.accessible_name("Falloff plot");
}
