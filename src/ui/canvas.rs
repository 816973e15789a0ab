//! The canvas: egui's pointer events go to the editor in order, and its display list is painted.

use eframe::egui_wgpu::RenderState;
use egui::{
    Align2, Context, CursorIcon, Event, FontId, Id, Key, PointerButton, Popup, PopupAnchor, Pos2, Rect, Response,
    Sense, Tooltip, Ui,
};
use glam::DVec2;

use super::backdrop::BackdropPainter;
use super::gpu::Renderer;
use super::state::UiState;
use super::thinning::Thinning;
use super::{axis_widget, joint_card, menus, paint, theme};
use crate::editor::{Command, Editor, Modifiers, Pointer, PointerTool, context_menu};
use crate::scene::{Camera, Target, View};

/// Two presses this close in seconds and in points are a double-click.
const DOUBLE_CLICK_SECONDS: f64 = 0.35;
pub const DOUBLE_CLICK_DISTANCE: f32 = 5.0;

/// Scrolling this many points zooms by a factor of e.
const SCROLL_PER_ZOOM: f64 = 260.0;

#[derive(Clone, Copy)]
struct Press {
    time: f64,
    position: Pos2,
}

pub struct Canvas {
    pub rect: Rect,
    /// Where the pointer is while it is over the canvas or holds something on it.
    pointer: Option<Pos2>,
    pointing: Option<(Pointer, Camera)>,
    panning: Option<PointerButton>,
    last_press: Option<Press>,
    menu_target: Option<Target>,
    clicked_badge: bool,
    backdrop: BackdropPainter,
    /// The room for all the views. `rect` is that of the one that is worked in.
    pub whole: Rect,
    /// One for each view. There are none in a test without a GPU, and then no surface is painted.
    renderers: Vec<Renderer>,
}

impl Canvas {
    pub fn new(gpu: Option<RenderState>) -> Self {
        Self {
            rect: Rect::ZERO,
            pointer: None,
            pointing: None,
            panning: None,
            last_press: None,
            menu_target: None,
            clicked_badge: false,
            backdrop: BackdropPainter::default(),
            whole: Rect::ZERO,
            renderers: gpu.iter().flat_map(|gpu| [gpu; 4]).cloned().map(Renderer::new).collect(),
        }
    }

    pub fn id() -> Id {
        Id::unique("canvas")
    }

    pub fn pointer(&self) -> Option<DVec2> {
        self.pointer.map(|position| self.local(position))
    }

    /// While a dialog is over the canvas, nothing on it is pointed at.
    pub fn forget_pointer(&mut self) {
        self.pointer = None;
    }

    fn local(&self, position: Pos2) -> DVec2 {
        let offset = position - self.rect.min;
        DVec2::new(offset.x.into(), offset.y.into())
    }

    fn pointer_at(&self, position: Pos2, held: egui::Modifiers) -> Pointer {
        let modifiers = Modifiers { shift: held.shift, command: held.command, alt: held.alt };
        Pointer { position: self.local(position), modifiers }
    }

    /// Runs before the panels, so that they show this frame's edit.
    pub fn read_input(&mut self, ctx: &Context, editor: &mut Editor) {
        let over = ctx.read_response(Self::id()).is_some_and(|response| response.hovered()) && !Popup::is_any_open(ctx);
        let input = ctx.input(Clone::clone);
        if over
            && self.panning.is_none()
            && !editor.is_dragging()
            && let Some(position) = input.pointer.latest_pos()
            && let Some(index) =
                (0..4).find(|&index| editor.four_views().is_some() && self.quarter(index).contains(position))
        {
            editor.turn_to_view(index);
            self.rect = self.quarter(index);
        }
        let mut previous = self.pointer;
        for event in &input.events {
            match *event {
                Event::PointerMoved(position) => {
                    let from = previous.replace(position);
                    if self.panning.is_some()
                        && let Some(from) = from
                    {
                        let orbits = !editor.camera.is_plan()
                            && !input.modifiers.shift
                            && self.panning != Some(PointerButton::Primary);
                        let travel = self.local(position) - self.local(from);
                        if orbits { editor.orbit(travel) } else { editor.pan(travel) }
                    } else if editor.tool() == PointerTool::Pencil {
                        // Other tools need only the frame's last position.
                        editor.point_at(Some(self.pointer_at(position, input.modifiers)));
                    }
                }
                Event::PointerButton { pos, button, pressed: true, modifiers } if over => {
                    previous = Some(pos);
                    if button == PointerButton::Primary && !input.key_down(Key::Space) {
                        let double = self.is_double_click(input.time, pos);
                        editor.press(self.pointer_at(pos, modifiers), double);
                    } else {
                        self.panning = Some(button);
                    }
                }
                Event::PointerButton { pos, button, pressed: false, modifiers } => {
                    if self.panning == Some(button) {
                        self.panning = None;
                    }
                    if button == PointerButton::Primary {
                        self.clicked_badge = editor.release(self.pointer_at(pos, modifiers));
                    }
                }
                _ => {}
            }
        }
        let holding = editor.is_dragging() || self.panning.is_some();
        if holding {
            self.pointer = input.pointer.latest_pos().or(self.pointer);
        } else if over {
            self.pointer = input.pointer.latest_pos();
        } else {
            self.pointer = None;
        }
        if let Some(position) = self.pointer() {
            let factor =
                f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta().y) / SCROLL_PER_ZOOM).exp();
            if factor != 1.0 {
                editor.zoom_at(position, factor);
            }
        }
        // A drag that stands still would only draft the same edit again.
        let pointing = self.pointer.map(|position| (self.pointer_at(position, input.modifiers), editor.camera));
        let is_still = std::mem::replace(&mut self.pointing, pointing) == pointing && editor.is_dragging();
        if !is_still && (self.panning.is_none() || editor.is_dragging()) {
            editor.point_at(pointing.map(|(pointer, _)| pointer));
        }
    }

    fn is_double_click(&mut self, time: f64, position: Pos2) -> bool {
        let double = self.last_press.is_some_and(|last| {
            time - last.time < DOUBLE_CLICK_SECONDS && last.position.distance(position) < DOUBLE_CLICK_DISTANCE
        });
        self.last_press = if double { None } else { Some(Press { time, position }) };
        double
    }

    /// In reading order.
    fn quarter(&self, index: usize) -> Rect {
        let size = (self.whole.size() / 2.0).floor();
        Rect::from_min_size(self.whole.min + size * egui::vec2((index % 2) as f32, (index / 2) as f32), size)
    }

    /// Through the editor's camera.
    fn paint_view(&mut self, ui: &Ui, state: &mut UiState, rect: Rect, index: usize) {
        let palette = state.palette();
        let painter = ui.painter_at(rect);
        self.backdrop.paint(&painter, rect.min, &mut state.editor);
        let list = state.editor.display_list(palette);
        let models = self.renderers.get_mut(index).and_then(|renderer| renderer.texture(&list, ui.pixels_per_point()));
        paint::marks(&painter, rect, list.marks, models);
    }

    fn paint_four_views(&mut self, ui: &Ui, state: &mut UiState, active: usize) {
        let palette = state.palette();
        for index in (0..4).filter(|&index| index != active).chain([active]) {
            let rect = self.quarter(index);
            state.editor.turn_to_view(index);
            self.paint_view(ui, state, rect, index);
            let view =
                View::ALL.into_iter().find(|&view| state.editor.camera.looks_from(view)).unwrap_or(View::Oblique);
            let color = theme::color(if index == active { palette.accent } else { palette.text_weak });
            let title = Command::View(view).label();
            ui.painter().text(
                rect.center_top() + egui::vec2(0.0, 5.0),
                Align2::CENTER_TOP,
                title,
                FontId::proportional(11.5),
                color,
            );
            ui.painter().rect_stroke(rect, 0.0, (1.0, color.gamma_multiply(0.5)), egui::StrokeKind::Inside);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        self.whole = ui.available_rect_before_wrap();
        let active = state.editor.four_views().map(|views| views.active);
        self.rect = active.map_or(self.whole, |active| self.quarter(active));
        let response = ui.interact(self.whole, Self::id(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Canvas, true, "Canvas"));
        state.editor.resize(self.local(self.rect.max).max(DVec2::ONE));
        let palette = state.palette();
        let painter = ui.painter_at(self.whole);
        painter.rect_filled(self.whole, 0.0, theme::color(palette.canvas));
        match active {
            Some(active) => self.paint_four_views(ui, state, active),
            None => self.paint_view(ui, state, self.rect, 0),
        }
        if !state.editor.camera.is_plan() && active.is_none() {
            axis_widget::show(ui, state, self.rect);
        }
        if state.editor.design().objects().is_empty() && state.editor.tool() == PointerTool::Select {
            let invitation = "Press P and click to draw a curve, use the Add menu, or drop a file here";
            let ink = theme::color(palette.text_weak);
            painter.text(
                self.rect.center() - egui::vec2(0.0, 22.0),
                Align2::CENTER_CENTER,
                invitation,
                FontId::proportional(14.0),
                ink,
            );
        }
        if Thinning::is_in_force(ui.ctx()) {
            let remark = "Too crowded to draw in full. Zoom in, or hide some objects.";
            let font = FontId::proportional(12.5);
            painter.text(
                self.rect.center_top() + egui::vec2(0.0, 14.0),
                Align2::CENTER_CENTER,
                remark,
                font,
                theme::color(palette.warning),
            );
        }
        if self.pointer.is_some() {
            ui.set_cursor_icon(self.cursor_icon(ui, &state.editor));
        }
        self.popups(&response, state);
    }

    fn cursor_icon(&self, ui: &Ui, editor: &Editor) -> CursorIcon {
        if self.panning.is_some() {
            CursorIcon::Grabbing
        } else if ui.input(|input| input.key_down(Key::Space)) {
            CursorIcon::Grab
        } else if !matches!(editor.tool(), PointerTool::Select | PointerTool::Arrange) {
            CursorIcon::Crosshair
        } else if matches!(editor.hover, Some(Target::Joint(_) | Target::Seam(_) | Target::Edge(..))) {
            CursorIcon::PointingHand
        } else {
            // The arrow stays over points, since a hand would hide what is being placed.
            CursorIcon::Default
        }
    }

    fn popups(&mut self, response: &Response, state: &mut UiState) {
        if response.secondary_clicked()
            && let Some(position) = response.interact_pointer_pos()
        {
            self.menu_target = state.editor.aim_at(self.local(position));
        }
        let on_joint = matches!(self.menu_target, Some(Target::Joint(_) | Target::Seam(_)));
        if !on_joint {
            let on_curve = state.editor.cursor().is_some();
            Popup::context_menu(response)
                .show(|ui| menus::entries(ui, state, &context_menu(self.menu_target, on_curve)));
        }
        let opens = std::mem::take(&mut self.clicked_badge) || (on_joint && response.secondary_clicked());
        joint_card::menu(response, opens, state);
        if let Some(target @ (Target::Joint(_) | Target::Seam(_) | Target::Edge(..))) = state.editor.hover
            && self.pointer.is_some()
            && !state.editor.is_dragging()
            && !Popup::is_any_open(&response.ctx)
        {
            Tooltip::always_open(response.ctx.clone(), response.layer_id, Id::unique("joint"), PopupAnchor::Pointer)
                .gap(16.0)
                .show(|ui| joint_card::show(ui, state, target));
        }
    }
}
