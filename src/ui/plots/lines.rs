//! The lines of one plot, kept until the curve or the view changes.

use egui::{Align2, FontId, Painter, Pos2, vec2};
use egui_plot::{Line, LineStyle, PlotPoint, PlotTransform, PlotUi};

use crate::editor::Guide;
use crate::scene::graphs::{self, BasisTrace, Trace};
use crate::scene::{Color, Palette};
use crate::shapes::{Handle, Revision};
use crate::ui::theme;

/// Values that span less than this are zero with rounding, which a plot must not magnify.
const FLAT_RANGE: f64 = 1e-12;

/// The two sides of a knot that agree to this share differ only by rounding.
const SAME_VALUE: f64 = 1e-9;

/// What is plotted against the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Basis,
    LowerBasis(usize),
    Curvature,
    Derivative(usize),
}

pub struct Lines {
    revision: Revision,
    quantity: Quantity,
    window: [f64; 2],
    basis: Option<Vec<BasisTrace>>,
    others: Vec<Trace>,
    /// The values in view.
    pub range: [f64; 2],
}

impl Lines {
    pub fn new(guide: &Guide, quantity: Quantity, window: [f64; 2]) -> Self {
        let curve = &guide.curve;
        let (basis, others) = match quantity {
            Quantity::LowerBasis(degree) => (graphs::lower_basis(curve.nurbs().knots(), degree, window), Vec::new()),
            Quantity::Basis => (graphs::basis(curve, window), Vec::new()),
            Quantity::Curvature => (Some(Vec::new()), vec![graphs::curvature(curve.nurbs(), window)]),
            Quantity::Derivative(order) => (Some(Vec::new()), graphs::derivative(curve.nurbs(), window, order)),
        };
        let traces = basis.iter().flatten().map(|trace| &trace.points).chain(&others);
        let range = range_of(traces.flatten().map(|point| point[1]).collect(), quantity);
        Self { revision: guide.revision, quantity, window, basis, others, range }
    }

    pub fn are_for(&self, guide: &Guide, quantity: Quantity, window: [f64; 2]) -> bool {
        self.revision == guide.revision && self.quantity == quantity && self.window == window
    }

    fn other_color(&self, palette: &Palette, index: usize) -> Color {
        if self.quantity == Quantity::Curvature { palette.comb } else { palette.axes[index] }
    }

    pub fn draw(&self, plot: &mut PlotUi<'_>, palette: &Palette, lit: Option<Handle>) {
        // A spike at a cusp would overflow the painter's coordinates.
        let reach = self.range[1] - self.range[0];
        let line = |points: &Trace, color: Color| {
            let limited =
                points.iter().map(|&[u, value]| [u, value.clamp(self.range[0] - reach, self.range[1] + reach)]);
            Line::new("", without_repeats(limited.collect())).color(theme::color(color)).width(1.6).allow_hover(false)
        };
        for trace in self.basis.iter().flatten() {
            let is_lit = lit == Some(trace.handle);
            let opacity = if trace.idle || (lit.is_some() && !is_lit) { 0.35 } else { 1.0 };
            let mut line = line(&trace.points, palette.point(trace.handle.node()).faded(opacity));
            if trace.handle.partner().is_some() {
                line = line.style(LineStyle::Dashed { length: 5.0 });
            }
            plot.line(if is_lit { line.width(2.4).fill(0.0).fill_alpha(0.18) } else { line });
        }
        for (index, trace) in self.others.iter().enumerate() {
            plot.line(line(trace, self.other_color(palette, index)));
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
        let Some(basis) = &self.basis else {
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
        for (index, name) in ["x", "y", "z"].into_iter().enumerate().take(self.others.len()) {
            let name = match self.quantity {
                Quantity::Derivative(order) => format!("{name}{}", if order == 1 { "′" } else { "″" }),
                Quantity::Curvature => "κ".to_owned(),
                Quantity::Basis | Quantity::LowerBasis(_) => continue,
            };
            let at = frame.left_top() + vec2(8.0 + 22.0 * index as f32, 4.0);
            let color = self.other_color(palette, index);
            painter.text(at, Align2::LEFT_TOP, name, FontId::proportional(12.0), theme::color(color));
        }
    }

    /// The handle whose function passes nearest to the pointer.
    pub fn handle_near(&self, pointer: Pos2, transform: &PlotTransform) -> Option<Handle> {
        let distances = self.basis.iter().flatten().flat_map(|trace| {
            let distance =
                |&[u, value]: &[f64; 2]| transform.position_from_point(&PlotPoint::new(u, value)).distance(pointer);
            trace.points.iter().map(move |point| (distance(point), trace.handle))
        });
        distances.filter(|(distance, _)| *distance < 12.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, handle)| handle)
    }
}

/// From below the lowest value to above the highest, with zero. A spike is cut off rather than flatten the rest.
fn range_of(mut values: Vec<f64>, quantity: Quantity) -> [f64; 2] {
    values.retain(|value| value.is_finite());
    values.sort_by(f64::total_cmp);
    let at = |share: f64| values.get((values.len().saturating_sub(1) as f64 * share) as usize).copied().unwrap_or(0.0);
    let usual = if quantity == Quantity::Curvature { 12.0 * at(0.03).abs().max(at(0.97).abs()) } else { f64::INFINITY };
    let low = at(0.0).max(-usual).min(0.0);
    let high =
        at(1.0).min(usual).max(if matches!(quantity, Quantity::Basis | Quantity::LowerBasis(_)) { 1.0 } else { 0.0 });
    if high - low < FLAT_RANGE { [-1.0, 1.0] } else { [low - 0.05 * (high - low), high + 0.14 * (high - low)] }
}

/// Each knot is sampled from both sides, and a segment with no length would pinch the painted line.
fn without_repeats(mut points: Trace) -> Trace {
    points.dedup_by(|a, b| a[0] == b[0] && (a[1] - b[1]).abs() <= SAME_VALUE * (1.0 + a[1].abs()));
    points
}
