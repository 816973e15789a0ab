//! The T-mesh of a T-spline in u and v, where points are inserted and knot intervals are chosen.

mod layout;
mod side;

use egui::{Align2, FontId, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, UiBuilder, Vec2, pos2, vec2};

use self::layout::Layout;
use crate::document::ObjectId;
use crate::numbers::{brief, rounded};
use crate::nurbs::{Along, Side};
use crate::scene::{Palette, Target};
use crate::shapes::{Handle, TSpline};
use crate::ui::state::UiState;
use crate::ui::theme;

/// In points: the margins that hold the intervals, the room round the mesh, and the widest that the side may be.
const MARGINS: Vec2 = vec2(34.0, 16.0);
const PADDING: f32 = 7.0;
const SIDE_WIDTH: f32 = 300.0;
/// Beyond this, an `f32` no longer holds a place to a fraction of a point.
const MAX_ZOOM: f32 = 500.0;
const POINTS_PER_DOUBLING: f32 = 150.0;

#[derive(Default)]
pub struct TMeshPanel {
    /// The object that the rest is about.
    object: Option<ObjectId>,
    /// Where the whole mesh lies, in shares of the frame. `None` fills it.
    view: Option<Rect>,
    /// The knots at which the chosen intervals start. `None` follows the cursor.
    chosen: [Option<usize>; 2],
    /// Where the whole mesh was last drawn.
    whole: Option<Rect>,
}

impl TMeshPanel {
    #[cfg(test)]
    pub fn place_of(&self, t_spline: &TSpline, uv: [f64; 2]) -> Option<Pos2> {
        Some(Layout::new(t_spline, self.whole?).place(uv))
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        let Some(object) = state.editor.active().cloned() else { return };
        let Some((surface, t_spline)) = object.surface().zip(object.shape.t_spline()) else { return };
        if self.object != Some(object.id) {
            *self = Self { object: Some(object.id), ..Self::default() };
        }
        let room = ui.available_rect_before_wrap();
        let (left, right) = room.split_left_right_at_x(room.right() - SIDE_WIDTH.min(0.45 * room.width()));
        let frame = Rect::from_min_max(left.min + vec2(MARGINS.x, 0.0), left.max - vec2(PADDING, MARGINS.y));
        let response = ui.allocate_rect(left, Sense::click_and_drag()).accessible_name("T-mesh plot");
        let layout = Layout::new(t_spline, self.navigate(ui, &response, frame.shrink(PADDING)));
        let palette = state.palette();
        let painter = ui.painter_at(frame);

        let cursor = surface.nurbs().place_at(state.editor.cursor_shares());
        let chosen = Along::BOTH.map(|along| {
            let own = along.of(self.chosen).filter(|index| layout.axes[along as usize].intervals().contains(index));
            own.unwrap_or(t_spline.knots(along).span(along.of(cursor), Side::After))
        });
        let hovered =
            state.editor.hover.and_then(Target::point).filter(|(id, _)| *id == object.id).map(|(_, node)| node);
        let selected = state.editor.selected_nodes(object.id);
        let shown = hovered.or(selected.first().copied()).filter(|&node| node < t_spline.points().len());
        draw_intervals(&ui.painter_at(left), palette, &layout, t_spline, frame, chosen);
        if let Some(node) = shown {
            draw_support(&painter, palette, &layout, t_spline, node);
        }
        let places: Vec<Pos2> = t_spline.points().iter().map(|point| layout.anchor(point.anchor)).collect();
        let radius =
            (frame.height() * self.view.map_or(1.0, |view| view.height()) / layout.axes[1].places.len() as f32 / 5.0)
                .clamp(1.2, 3.5);
        for (node, &[_, in_u, _, in_v]) in surface.t_neighbours().iter().enumerate() {
            for other in [in_u, in_v].into_iter().flatten() {
                painter.line_segment([places[node], places[other]], (1.0, theme::color(palette.polygon)));
            }
        }
        for (node, &place) in places.iter().enumerate().filter(|(_, place)| frame.contains(**place)) {
            painter.circle_filled(place, radius, theme::color(palette.point(node)));
            if selected.contains(&node) || hovered == Some(node) {
                painter.circle_stroke(place, radius + 3.0, (1.4, theme::color(palette.text)));
            }
        }
        painter.circle_stroke(layout.place(cursor), 2.5, (1.2, theme::color(palette.text)));
        if let Some(Target::Body(id, shares)) = state.editor.hover
            && id == object.id
        {
            painter.circle_stroke(
                layout.place(surface.nurbs().place_at(shares)),
                3.5,
                (1.4, theme::color(palette.accent)),
            );
        }

        match response.hover_pos().filter(|_| !response.dragged()) {
            Some(pointer) if frame.contains(pointer) => {
                point_at(&painter, state, &response, &layout, t_spline, pointer)
            }
            Some(pointer) => {
                let along = if pointer.x < frame.left() { Along::V } else { Along::U };
                if response.on_hover_text_at_pointer("Click to choose this knot interval").clicked() {
                    self.chosen[along as usize] = Some(along.of(layout.aim(pointer)).interval);
                }
            }
            None => {}
        }
        ui.scope_builder(UiBuilder::new().max_rect(right), |ui| {
            ui.set_clip_rect(right.intersect(ui.clip_rect()));
            side::intervals(ui, state, t_spline, chosen);
            match shown {
                Some(node) => side::blending_function(ui, state, t_spline, node),
                None => {
                    ui.weak("Click an edge to insert a point, or a face to split it. Click a point to see its knots. Scroll to zoom.");
                }
            }
        });
    }

    /// Zooms and pans, and gives where the whole mesh lies.
    fn navigate(&mut self, ui: &Ui, response: &Response, frame: Rect) -> Rect {
        let mut view = self.view.unwrap_or(Rect::from_min_size(Pos2::ZERO, Vec2::ONE));
        if let Some(pointer) = response.hover_pos() {
            let wanted =
                ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / POINTS_PER_DOUBLING).exp2());
            let factor = wanted.clamp(view.width().recip(), (MAX_ZOOM / view.width()).max(1.0));
            let pivot = ((pointer - frame.min) / frame.size()).to_pos2();
            view = Rect::from_min_size(pivot + (view.min - pivot) * factor, view.size() * factor);
        }
        let corner = view.min + response.drag_delta() / frame.size();
        view =
            Rect::from_min_size(corner.max(pos2(1.0, 1.0) - view.size()).min(Pos2::ZERO), view.size().max(Vec2::ONE));
        self.view = Some(view).filter(Rect::is_finite);
        *self
            .whole
            .insert(Rect::from_min_size(frame.min + view.min.to_vec2() * frame.size(), view.size() * frame.size()))
    }
}

/// Shows what a click would do, and does it.
fn point_at(
    painter: &Painter,
    state: &mut UiState,
    response: &Response,
    layout: &Layout,
    t_spline: &TSpline,
    pointer: Pos2,
) {
    let Some(id) = state.editor.active().map(|object| object.id) else { return };
    let aims = layout.aim(pointer);
    let anchor = aims.map(|aim| aim.line.unwrap_or(aim.interval));
    let is_on_lines = aims.iter().all(|aim| aim.line.is_some());
    if let Some(node) = t_spline.points().iter().position(|point| is_on_lines && point.anchor == anchor) {
        state.hovered = Some(Target::Handle(id, Handle::Point(node)));
        if response.clicked() {
            state.editor.select_point(id, node, response.ctx.input(|input| input.modifiers.shift));
        }
        return;
    }
    let uv = aims.map(|aim| aim.value);
    if Along::BOTH.iter().any(|&along| t_spline.knots(along).checked_parameter(along.of(uv)).is_err()) {
        response.clone().on_hover_text_at_pointer("This strip is outside the surface, so no point can go here");
        return;
    }
    state.hovered = Some(Target::Body(id, Along::BOTH.map(|along| t_spline.knots(along).share_of(along.of(uv)))));
    let place = pos2(aims[0].place, aims[1].place);
    let stroke = Stroke::new(1.4, theme::color(state.palette().accent));
    let is_on_edge = |along: Along| along.other().of(aims).line.is_some() && t_spline.mesh().arms(anchor, along)[1];
    let splits_face = !Along::BOTH.into_iter().any(is_on_edge);
    if splits_face {
        let [[left, right], [bottom, top]] = t_spline.mesh().face_at(aims.map(|aim| aim.interval));
        let face = Rect::from_two_pos(layout.anchor([left, bottom]), layout.anchor([right, top]));
        painter.hline(face.x_range(), place.y, stroke);
        painter.vline(place.x, face.y_range(), stroke);
    }
    painter.circle_stroke(place, 3.5, stroke);
    let action = if splits_face { "Split this face" } else { "Insert a point" };
    response.clone().on_hover_text_at_pointer(format!("{action} at u = {}, v = {}", brief(uv[0]), brief(uv[1])));
    if response.clicked() {
        state.editor.insert_point(uv);
    }
}

/// Where a point's blending function is not zero, and the two rays that find its knots.
fn draw_support(painter: &Painter, palette: &Palette, layout: &Layout, t_spline: &TSpline, node: usize) {
    let anchor = t_spline.points()[node].anchor;
    let [in_u, in_v] = t_spline.mesh().local_knots(anchor);
    let support = Rect::from_two_pos(layout.anchor([in_u[0], in_v[0]]), layout.anchor([in_u[4], in_v[4]]));
    let stroke = Stroke::new(2.2, theme::color(palette.point(node)));
    painter.rect_filled(support, 0.0, theme::color(palette.point(node).faded(0.22)));
    painter.hline(support.x_range(), layout.anchor(anchor).y, stroke);
    painter.vline(layout.anchor(anchor).x, support.y_range(), stroke);
}

/// The margins, with each interval's length where there is room for it.
fn draw_intervals(
    painter: &Painter,
    palette: &Palette,
    layout: &Layout,
    t_spline: &TSpline,
    frame: Rect,
    chosen: [usize; 2],
) {
    for (along, axis) in Along::BOTH.into_iter().zip(&layout.axes) {
        let knots = t_spline.knots(along).values();
        let margin = match along {
            Along::U => Rect::from_min_size(frame.left_bottom(), vec2(frame.width(), MARGINS.y)),
            Along::V => Rect::from_min_max(frame.min - vec2(MARGINS.x, 0.0), frame.left_bottom()),
        };
        for index in axis.intervals() {
            let span = egui::Rangef::new(axis.places[index], axis.places[index + 1]).as_positive();
            let cell = match along {
                Along::U => Rect::from_x_y_ranges(span, margin.y_range()),
                Along::V => Rect::from_x_y_ranges(margin.x_range(), span),
            }
            .intersect(margin);
            if !cell.is_positive() {
                continue;
            }
            let fill = if index == along.of(chosen) { palette.accent.faded(0.45) } else { palette.field };
            painter.rect_filled(cell.shrink(0.5), 2.0, theme::color(fill));
            let text = rounded(knots[index + 1] - knots[index], 3);
            if cell.width() > 5.5 * text.len() as f32 && cell.height() > 9.0 {
                painter.text(
                    cell.center(),
                    Align2::CENTER_CENTER,
                    text,
                    FontId::proportional(9.5),
                    theme::color(palette.text),
                );
            }
        }
    }
    let corner = frame.left_bottom() + vec2(-MARGINS.x, MARGINS.y) / 2.0;
    painter.text(corner, Align2::CENTER_CENTER, "v / u", FontId::proportional(10.0), theme::color(palette.text_weak));
}
