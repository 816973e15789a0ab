//! The lines of one plot, kept until the curve or the view changes.

use egui::{Align2, FontId, Painter, Pos2, vec2};
use egui_plot::{Line, LineStyle, PlotPoint, PlotTransform, PlotUi};

use crate::editor::Guide;
use crate::scene::graphs::Trace;
use crate::scene::{Color, Palette, Plot, Quantity};
use crate::shapes::{Handle, Revision};
use crate::ui::theme;

/// The two sides of a knot that agree to this share differ only by rounding.
const SAME_VALUE: f64 = 1e-9;

pub struct Lines {
    revision: Revision,
    pub plot: Plot,
}

impl Lines {
    pub fn new(guide: &Guide, quantity: Quantity, window: [f64; 2]) -> Self {
        Self { revision: guide.revision, plot: Plot::new(&guide.curve, quantity, window) }
    }

    pub fn are_for(&self, guide: &Guide, quantity: Quantity, window: [f64; 2]) -> bool {
        self.revision == guide.revision && self.plot.quantity == quantity && self.plot.window == window
    }

    pub fn draw(&self, plot: &mut PlotUi<'_>, palette: &Palette, lit: Option<Handle>) {
        let line = |points: &Trace, color: Color| {
            let limited = points.iter().map(|&[u, value]| [u, self.plot.limited(value, 1.0)]);
            Line::new("", without_repeats(limited.collect())).color(theme::color(color)).width(1.6).allow_hover(false)
        };
        for trace in self.plot.basis.iter().flatten() {
            let is_lit = lit == Some(trace.handle);
            let opacity = if trace.idle || (lit.is_some() && !is_lit) { 0.35 } else { 1.0 };
            let mut line = line(&trace.points, palette.point(trace.handle.node()).faded(opacity));
            if trace.handle.partner().is_some() {
                line = line.style(LineStyle::Dashed { length: 5.0 });
            }
            plot.line(if is_lit { line.width(2.4).fill(0.0).fill_alpha(0.18) } else { line });
        }
        for (index, trace) in self.plot.others.iter().enumerate() {
            plot.line(line(trace, self.plot.legend(palette, index).1));
        }
    }

    /// Names each line beside it, where there is room.
    pub fn label(
        &self,
        painter: &Painter,
        transform: &PlotTransform,
        palette: &Palette,
        lit: Option<Handle>,
        letter: &str,
    ) {
        let frame = *transform.frame();
        let font = FontId::proportional(10.5);
        let Some(basis) = &self.plot.basis else {
            let advice = "Zoom in with the wheel to see the basis functions";
            painter.text(frame.center(), Align2::CENTER_CENTER, advice, font, theme::color(palette.text_weak));
            return;
        };
        let mut free_from = f32::NEG_INFINITY;
        for trace in basis.iter().filter(|trace| !trace.idle && trace.handle.partner().is_none()) {
            let Some(&[u, value]) = trace.points.iter().max_by(|a, b| a[1].total_cmp(&b[1])) else { continue };
            let peak = frame
                .shrink2(vec2(12.0, 7.0))
                .clamp(transform.position_from_point(&PlotPoint::new(u, value)) - vec2(0.0, 8.0));
            if lit.map_or(peak.x >= free_from, |lit| lit == trace.handle) {
                let name = format!("{letter}{}", trace.handle.node());
                let color = theme::color(palette.point(trace.handle.node()));
                let taken = painter.text(peak, Align2::CENTER_CENTER, name, font.clone(), color);
                // The next name is about as wide, and is placed by its middle.
                free_from = taken.max.x + taken.width() / 2.0 + 8.0;
            }
        }
        for index in 0..self.plot.others.len() {
            let (name, color) = self.plot.legend(palette, index);
            let at = frame.left_top() + vec2(8.0 + 22.0 * index as f32, 4.0);
            painter.text(at, Align2::LEFT_TOP, name, FontId::proportional(12.0), theme::color(color));
        }
    }

    /// The handle whose function passes nearest to the pointer.
    pub fn handle_near(&self, pointer: Pos2, transform: &PlotTransform) -> Option<Handle> {
        let distances = self.plot.basis.iter().flatten().flat_map(|trace| {
            let distance =
                |&[u, value]: &[f64; 2]| transform.position_from_point(&PlotPoint::new(u, value)).distance(pointer);
            trace.points.iter().map(move |point| (distance(point), trace.handle))
        });
        distances.filter(|(distance, _)| *distance < 12.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, handle)| handle)
    }
}

/// Each knot is sampled from both sides, and a segment with no length would pinch the painted line.
fn without_repeats(mut points: Trace) -> Trace {
    points.dedup_by(|a, b| a[0] == b[0] && (a[1] - b[1]).abs() <= SAME_VALUE * (1.0 + a[1].abs()));
    points
}
