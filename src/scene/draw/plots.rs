//! A quantity against a curve's parameter, for the panel under the canvas and for figures.

use glam::DVec2;

use super::graphs::{self, BasisTrace, Trace};
use crate::numbers::{Exact, brief, nearest_multiple, round_step};
use crate::scene::{Align, Color, DisplayList, Palette, Stroke};
use crate::shapes::Curve;

/// Values that span less than this are zero with rounding, which a plot must not magnify.
const FLAT_RANGE: f64 = 1e-12;

/// The room for labels in a figure: left and top, then right and bottom.
const MARGINS: [DVec2; 2] = [DVec2::new(52.0, 10.0), DVec2::new(20.0, 24.0)];

/// What is plotted against the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Basis,
    LowerBasis(usize),
    Curvature,
    Derivative(usize),
}

pub struct Plot {
    pub quantity: Quantity,
    /// The parameters in view.
    pub window: [f64; 2],
    /// `None` if there are too many to tell apart.
    pub basis: Option<Vec<BasisTrace>>,
    pub others: Vec<Trace>,
    /// The values in view.
    pub range: [f64; 2],
}

impl Plot {
    pub fn new(curve: &Curve, quantity: Quantity, window: [f64; 2]) -> Self {
        let (basis, others) = match quantity {
            Quantity::LowerBasis(degree) => (graphs::lower_basis(curve.nurbs().knots(), degree, window), Vec::new()),
            Quantity::Basis => (graphs::basis(curve, window), Vec::new()),
            Quantity::Curvature => (Some(Vec::new()), vec![graphs::curvature(curve.nurbs(), window)]),
            Quantity::Derivative(order) => (Some(Vec::new()), graphs::derivative(curve.nurbs(), window, order)),
        };
        let traces = basis.iter().flatten().map(|trace| &trace.points).chain(&others);
        let range = range_of(traces.flatten().map(|point| point[1]).collect(), quantity);
        Self { quantity, window, basis, others, range }
    }

    /// The name and the colour of one of the `others`.
    pub fn legend(&self, palette: &Palette, index: usize) -> (String, Color) {
        let axis = ["x", "y", "z"][index];
        match self.quantity {
            Quantity::Derivative(order) => {
                (format!("{axis}{}", if order == 1 { "′" } else { "″" }), palette.axes[index])
            }
            Quantity::Curvature | Quantity::Basis | Quantity::LowerBasis(_) => ("κ".into(), palette.comb),
        }
    }

    /// A spike at a cusp would overflow a painter's coordinates, so values stop this many plots beyond this one.
    pub fn limited(&self, value: f64, beyond: f64) -> f64 {
        let reach = beyond * (self.range[1] - self.range[0]);
        value.clamp(self.range[0] - reach, self.range[1] + reach)
    }

    fn on_paper(&self, size: DVec2, [u, value]: [f64; 2]) -> DVec2 {
        let across = (u - self.window[0]) / (self.window[1] - self.window[0]);
        let down = (self.range[1] - self.limited(value, 0.0)) / (self.range[1] - self.range[0]);
        MARGINS[0] + (size - MARGINS[0] - MARGINS[1]) * DVec2::new(across, down)
    }

    /// Fills a panel of a figure, with a line at the parameter `cursor`.
    pub fn draw(&self, list: &mut DisplayList, curve: &Curve, cursor: Option<f64>) {
        let palette = list.palette;
        let size = list.camera.size;
        self.draw_axes(list, curve);
        let line = |points: &Trace| Vec::from_iter(points.iter().map(|&point| self.on_paper(size, point)));
        let mut free_from = f64::NEG_INFINITY;
        for trace in self.basis.iter().flatten() {
            let color = palette.point(trace.handle.node()).faded(if trace.idle { 0.35 } else { 1.0 });
            let is_tangent = trace.handle.partner().is_some();
            let points = line(&trace.points);
            list.screen_polyline(
                points.iter().copied(),
                if is_tangent { Stroke::dashed(1.3, color) } else { Stroke::solid(1.5, color) },
            );
            if let Some(peak) = points.into_iter().min_by(|a, b| a.y.total_cmp(&b.y))
                && !trace.idle
                && !is_tangent
                && peak.x >= free_from
            {
                free_from = peak.x + 24.0;
                list.text(peak - DVec2::Y * 8.0, Align::Center, format!("P{}", trace.handle.node()), 10.5, color);
            }
        }
        if self.basis.is_none() {
            list.text(
                size / 2.0,
                Align::Center,
                "Too many basis functions to tell apart".into(),
                11.0,
                palette.text_weak,
            );
        }
        for (index, trace) in self.others.iter().enumerate() {
            let (name, color) = self.legend(palette, index);
            list.screen_polyline(line(trace), Stroke::solid(1.5, color));
            list.text(MARGINS[0] + DVec2::new(8.0 + 22.0 * index as f64, 7.0), Align::Left, name, 12.0, color);
        }
        if let Some(u) = cursor {
            list.screen_polyline(
                self.range.map(|value| self.on_paper(size, [u, value])),
                Stroke::dashed(1.0, palette.text),
            );
        }
    }

    /// A line for each round value and for each knot, named where there is room.
    fn draw_axes(&self, list: &mut DisplayList, curve: &Curve) {
        let palette = list.palette;
        let size = list.camera.size;
        let step = round_step((self.range[1] - self.range[0]) / 4.0);
        for count in (self.range[0] / step).ceil() as i64..=(self.range[1] / step).floor() as i64 {
            let value = nearest_multiple(count as f64 * step, step);
            let ends = self.window.map(|u| self.on_paper(size, [u, value]));
            list.screen_polyline(
                ends,
                Stroke::solid(1.0, if count == 0 { palette.polygon } else { palette.grid_major }),
            );
            let label = if step < 1.0 { brief(value) } else { Exact(value).to_string() };
            list.text(DVec2::new(MARGINS[0].x / 2.0, ends[0].y), Align::Center, label, 10.5, palette.text_weak);
        }
        let mut free_from = f64::NEG_INFINITY;
        let knots = curve.nurbs().knots().values().chunk_by(|a, b| a == b);
        for stack in knots.filter(|stack| (self.window[0]..=self.window[1]).contains(&stack[0])) {
            let [bottom, top] = self.range.map(|value| self.on_paper(size, [stack[0], value]));
            if bottom.x >= free_from {
                free_from = bottom.x + 48.0;
                list.screen_polyline([bottom, top], Stroke::solid(1.0, palette.grid_major));
                let times = if stack.len() > 1 { format!(" ×{}", stack.len()) } else { String::new() };
                list.text(bottom + DVec2::Y * 11.0, Align::Center, brief(stack[0]) + &times, 10.5, palette.text_weak);
            }
        }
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
