//! The knot ruler. Knots stack to show their multiplicity, and stop at their neighbours.

use egui::{Align2, CursorIcon, FontId, Rect, Response, Sense, Shape, Stroke, Ui, pos2, vec2};
use egui_plot::PlotTransform;

use crate::editor::Guide;
use crate::numbers::{Exact, brief, nearest_multiple, round_step};
use crate::nurbs::Along;
use crate::scene::graphs::MAX_SPANS;
use crate::ui::state::UiState;
use crate::ui::theme;

pub const HEIGHT: f32 = 44.0;

/// A knot within this many points of the pointer is grabbed, and of a neighbour is stacked on it.
const REACH: f32 = 7.0;

const STACK_HEIGHT: f32 = 28.0;

pub struct Ruler {
    pub rect: Rect,
    held: Option<Grab>,
}

#[derive(Clone, Copy)]
struct Grab {
    /// The value of the stack before the drag.
    knot: f64,
    /// How far the pointer was from it.
    offset: f32,
}

impl Default for Ruler {
    fn default() -> Self {
        Self { rect: Rect::ZERO, held: None }
    }
}

impl Ruler {
    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState, guide: &Guide, transform: &PlotTransform) {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Group, true, "Knot ruler"));
        self.rect = rect;
        let bounds = transform.bounds();
        let editable = guide.has_free_knots() && state.editor.active().is_some_and(|object| !object.locked);
        let in_view = guide.curve.nurbs().knots().between([bounds.min()[0], bounds.max()[0]]);
        let in_view = if in_view.len() > 8 * MAX_SPANS { &[] } else { in_view };
        let nearest_to = |x: f32| {
            let distance = |knot: &f64| (transform.position_from_point_x(*knot) - x).abs();
            in_view
                .iter()
                .copied()
                .filter(|knot| distance(knot) <= REACH)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        if let Some(origin) =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started() && editable)
        {
            self.held = nearest_to(origin.x)
                .map(|knot| Grab { knot, offset: origin.x - transform.position_from_point_x(knot) });
        }
        self.held.take_if(|_| !response.dragged());
        let mut lit = response.hover_pos().and_then(|pointer| nearest_to(pointer.x));
        if let Some(grab) = self.held
            && let Some(pointer) = response.interact_pointer_pos()
        {
            lit = drag(state, guide.direction(), transform, grab.knot, pointer.x - grab.offset);
            ui.request_repaint();
        }
        if editable && (lit.is_some() || self.is_held()) {
            ui.set_cursor_icon(CursorIcon::ResizeHorizontal);
        }
        self.draw(ui, state, guide, transform, in_view, lit);
        if let Some(knot) = lit.filter(|_| !self.is_held()) {
            explain(response, guide, knot, editable);
        }
    }

    fn draw(
        &self,
        ui: &Ui,
        state: &UiState,
        guide: &Guide,
        transform: &PlotTransform,
        knots: &[f64],
        lit: Option<f64>,
    ) {
        let palette = state.palette();
        let painter = ui.painter_at(self.rect);
        let top = self.rect.top() + 1.0;
        let frame = transform.frame().x_range();
        let [from, to] = guide.curve.nurbs().domain();
        let x_of = |u: f64| frame.clamp(transform.position_from_point_x(u));
        painter.hline(frame, top, Stroke::new(1.0, theme::color(palette.border)));
        painter.hline(
            x_of(from)..=x_of(to),
            top,
            Stroke::new(
                2.0,
                theme::color(state.editor.active().map_or(palette.text, |object| palette.object(object.color))),
            ),
        );
        let weak = theme::color(palette.text_weak);
        let font = FontId::proportional(10.5);
        painter.text(
            pos2(self.rect.left(), top + 9.0),
            Align2::LEFT_CENTER,
            guide.along.map_or("Knots", Along::name),
            font.clone(),
            weak,
        );
        let resting = if guide.has_free_knots() { palette.text } else { palette.text_weak.faded(0.6) };
        let mut free_from = f32::NEG_INFINITY;
        for stack in knots.chunk_by(|a, b| a == b) {
            let x = x_of(stack[0]);
            let is_lit = lit == Some(stack[0]);
            let ink = theme::color(if is_lit { palette.accent } else { resting });
            let step = (STACK_HEIGHT / stack.len() as f32).min(8.0);
            for level in 0..stack.len() {
                let tip = pos2(x, top + 2.0 + step * level as f32);
                let corners = vec![tip, tip + vec2(5.0, step.max(4.0)), tip + vec2(-5.0, step.max(4.0))];
                painter.add(Shape::convex_polygon(corners, ink, Stroke::NONE));
            }
            let times = if stack.len() > 1 { format!(" ×{}", stack.len()) } else { String::new() };
            let label = painter.layout_no_wrap(brief(stack[0]) + &times, font.clone(), if is_lit { ink } else { weak });
            let left = (x - label.size().x / 2.0).min(self.rect.right() - label.size().x);
            let beside_lit = lit.is_some_and(|lit| !is_lit && (x_of(lit) - x).abs() < 44.0);
            if is_lit || (left >= free_from && !beside_lit) {
                free_from = left + label.size().x + 6.0;
                painter.galley(pos2(left, self.rect.bottom() - label.size().y), label, ink);
            }
        }
    }
}

/// Moves a knot of the stack at `start` towards `x`, and returns where it went.
fn drag(state: &mut UiState, along: Along, transform: &PlotTransform, start: f64, x: f32) -> Option<f64> {
    let wanted = transform.value_from_position(pos2(x, 0.0)).x;
    let Guide { curve, along, .. } = Guide::of(state.editor.active_at_rest()?, along)?;
    let per_point = transform.dvalue_dpos()[0];
    let values = curve.nurbs().knots().values();
    // The knot on the side that the pointer went to is the one that is free to go there.
    let index = if wanted < start {
        values.iter().position(|&knot| knot == start)
    } else {
        values.iter().rposition(|&knot| knot == start)
    }?;
    let [low, high] = curve.spline().knot_range(curve.nurbs().knots(), index);
    let near = |&knot: &f64| (knot - wanted).abs() <= f64::from(REACH) * per_point;
    let free = nearest_multiple(wanted, round_step(per_point));
    let value = [low, high]
        .into_iter()
        .find(near)
        .unwrap_or(if (wanted - start).abs() < 2.0 * per_point { start } else { free })
        .clamp(low, high);
    // A stack that is already full stops the knot just short of it.
    let short = value + (start - value).clamp(-4.0 * per_point, 4.0 * per_point);
    let mut set = |value: f64| {
        state.editor.draft_guide("Drag knot", along, |spline| spline.set_knot(index, value).map(|()| value))
    };
    set(value).or_else(|_| set(short)).ok()
}

fn explain(response: Response, guide: &Guide, knot: f64, editable: bool) {
    let knots = guide.curve.nurbs().knots();
    let count = knots.multiplicity(knot);
    let [from, to] = knots.domain();
    let promise = match knots.degree().checked_sub(count) {
        _ if knot <= from || knot >= to => String::new(),
        Some(level) => format!(": at least C{level} here"),
        None => ": the curve may break here".to_owned(),
    };
    let advice = if editable { "\nDrag it; drop it on a neighbour to stack them" } else { "" };
    response.on_hover_text_at_pointer(format!("Knot {}, multiplicity {count}{promise}{advice}", Exact(knot)));
}
