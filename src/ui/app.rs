//! One frame of the window: input first, then the panels around the canvas, then the commands.

use std::path::PathBuf;
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Key, Margin, Modifiers, Panel, Ui, ViewportCommand};

use super::canvas::Canvas;
use super::faults::{Fault, Faults};
use super::files::{Dialogs, Files};
use super::gallery::Gallery;
use super::input_queue::InputQueue;
use super::inspector::Inspector;
use super::keys::Keys;
use super::objects::ObjectList;
use super::plots::Plots;
use super::search::Search;
use super::state::{Settings, UiState};
use super::thinning::Thinning;
use super::tool_card::ToolCard;
use super::{help, menus, status, theme};
use crate::editor::{Command, Notice, Pane, Recovery, Rescue};

#[derive(Default)]
pub struct Startup {
    pub settings: Settings,
    pub gpu: Option<eframe::egui_wgpu::RenderState>,
    pub dialogs: Dialogs,
    /// The folder for autosaves; without one there are none.
    pub autosaves: Option<PathBuf>,
    pub rescue: Rescue,
    pub faults: Faults,
    pub files: Vec<PathBuf>,
}

pub struct App {
    pub(super) state: UiState,
    pub(super) canvas: Canvas,
    pub(super) plots: Plots,
    inspector: Inspector,
    objects: ObjectList,
    tool_card: ToolCard,
    files: Files,
    faults: Faults,
    keys: Keys,
    search: Option<Search>,
    gallery: Option<Gallery>,
    help: Option<help::Page>,
    pub(super) title: String,
}

impl App {
    pub fn new(ctx: &Context, startup: Startup) -> Self {
        ctx.add_plugin(InputQueue::default());
        if let Some(gpu) = &startup.gpu {
            startup.faults.watch(&gpu.device);
            ctx.add_plugin(Thinning::for_buffer(gpu.device.limits().max_buffer_size));
        }
        theme::install(ctx);
        theme::choose(ctx, startup.settings.light);
        Self {
            state: UiState::new(startup.settings),
            canvas: Canvas::new(startup.gpu),
            plots: Plots::default(),
            inspector: Inspector::default(),
            objects: ObjectList::default(),
            tool_card: ToolCard::default(),
            files: Files::new(startup.dialogs, Recovery::new(startup.autosaves, startup.rescue), startup.files),
            faults: startup.faults,
            keys: Keys::default(),
            search: None,
            gallery: None,
            help: None,
            title: String::new(),
        }
    }

    /// Whether another thread is still making something that the window will show, or input still waits.
    #[cfg(any(test, feature = "probe"))]
    pub fn is_working(&self, ctx: &Context) -> bool {
        let has_input = ctx.with_plugin(|input: &mut InputQueue| !input.is_empty()) == Some(true);
        has_input || self.files.is_working() || self.state.editor.is_working()
    }

    pub fn frame(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        if self.state.editor.is_catching_up() && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
        {
            status::cancel_slow_edit(ctx, &mut self.state);
        }
        let in_dialog =
            self.files.is_asking() || self.search.is_some() || self.gallery.is_some() || self.help.is_some();
        if !in_dialog {
            self.keys.read(ctx, &mut self.state);
            self.canvas.read_input(ctx, &mut self.state.editor);
        } else {
            self.canvas.forget_pointer();
        }
        self.panels(ui);
        status::notice(ctx, &mut self.state, self.canvas.whole);
        self.files.show(ctx, &mut self.state);
        if let Some(search) = &mut self.search
            && !search.show(ctx, &mut self.state)
        {
            self.search = None;
        }
        if let Some(gallery) = &mut self.gallery
            && !gallery.show(ctx, &mut self.state)
        {
            self.gallery = None;
        }
        self.help.take_if(|page| !help::show(ctx, *page));

        let editor = &mut self.state.editor;
        let hovered = self.state.hovered.take();
        if self.canvas.pointer().is_none() && editor.hover != hovered {
            editor.hover = hovered;
            ctx.request_repaint();
        }
        editor.poll_dependants();
        if ctx.dragged_id().is_none() {
            editor.settle();
        }
        self.run_requests(ctx);
        if self.state.editor.advance(ctx.input(|input| input.stable_dt.min(0.1)).into()) {
            ctx.request_repaint_after(if self.state.editor.is_playing() {
                Duration::ZERO
            } else {
                Duration::from_millis(30)
            });
        }
        self.files.autosave(ctx, &mut self.state);
        self.keys.end_frame(ctx, in_dialog);
        self.update_title(ctx);
    }

    /// Whatever comes after a slow edit waits for a later frame.
    fn run_requests(&mut self, ctx: &Context) {
        if !self.state.editor.is_catching_up()
            && let Some((text, cell)) = self.state.pasted_table.take()
        {
            self.state.editor.paste_table(&text, cell);
            ctx.request_repaint();
        }
        while !self.state.requested.is_empty() && !self.state.editor.is_catching_up() {
            let command = self.state.requested.remove(0);
            self.run(ctx, command);
            ctx.request_repaint();
        }
        let is_busy = self.state.editor.is_catching_up() || self.files.has_job();
        ctx.with_plugin(|input: &mut InputQueue| input.is_busy = is_busy);
    }

    fn answer_faults(&mut self, ctx: &Context) {
        let notice = &mut self.state.editor.notice;
        match self.faults.take() {
            None => {}
            Some(Fault::Background) => {
                notice.get_or_insert(Notice::error(
                    &"some work in the background stopped on an internal fault; the design is as it was",
                ));
            }
            Some(Fault::Graphics(cause)) => {
                *notice = Some(Notice::error(&format!("the graphics device could not draw everything: {cause}")))
            }
            Some(Fault::DeviceLost(_)) => self.files.close_without_asking(ctx),
        }
    }

    fn panels(&mut self, ui: &mut Ui) {
        let state = &mut self.state;
        let frame = |x, y| Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(x, y));
        let bar = frame(8, 4);
        let side = frame(10, 8);
        Panel::top("menus").frame(bar).show(ui, |ui| menus::bar(ui, state));
        Panel::bottom("status").frame(bar).show(ui, |ui| status::bar(ui, state, self.canvas.pointer()));

        let left = Panel::left("objects").frame(side).default_size(190.0).size_range(150.0..=360.0);
        show_pane(ui, state, Pane::Objects, left, |ui, state| self.objects.show(ui, state));
        state.editor.waterline.clear();
        let right = Panel::right("inspector")
            .frame(side.inner_margin(Margin { right: 1, ..side.inner_margin }))
            .default_size(308.0)
            .size_range(296.0..=520.0);
        show_pane(ui, state, Pane::Inspector, right, |ui, state| {
            self.tool_card.show(ui, state);
            ui.scope_builder(egui::UiBuilder::new().id_salt("object"), |ui| self.inspector.show(ui, state));
        });
        let tallest = (ui.available_height() - 160.0).max(150.0);
        let bottom = Panel::bottom("plots")
            .frame(bar)
            .default_size((0.32 * ui.available_height()).min(240.0))
            .size_range(150.0..=tallest);
        // Whole bodies have nothing to plot. This goes by the design, so that a click does not resize the canvas.
        let bodies = || state.editor.design().visible().map(|object| object.body().filter(|body| body.net().is_none()));
        if bodies().next().is_none() || bodies().any(|body| body.is_none()) {
            show_pane(ui, state, Pane::Plots, bottom, |ui, state| self.plots.show(ui, state));
        }

        Panel::top("overlays").frame(bar).show(ui, |ui| menus::overlay_bar(ui, state));
        CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui, state));
    }

    fn run(&mut self, ctx: &Context, command: Command) {
        let state = &mut self.state;
        let writes = matches!(command, Command::Save | Command::SaveAs | Command::Export(_) | Command::CopyAs(_));
        if writes && !state.editor.apply_what_is_shown() {
            return;
        }
        if state.editor.check(command).is_ok() && self.files.run(ctx, state, command) {
            return;
        }
        match command {
            Command::CopyAs(format) => {
                if let Some(text) = state.editor.copy_as(format) {
                    ctx.copy_text(text);
                }
            }
            Command::Copy | Command::Cut if state.editor.check(command).is_ok() => {
                ctx.copy_text(state.editor.copy());
                state.editor.run(command);
            }
            Command::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::PasteTable if state.editor.check(command).is_ok() => {
                state.asked_for_table = Some(ctx.cumulative_frame_nr());
                ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            Command::Rename => {
                state.settings.set_shown(Pane::Objects, true);
                self.objects.rename(state.editor.active());
            }
            Command::Waterline if state.editor.check(command).is_ok() => {
                state.settings.set_shown(Pane::Inspector, true);
                state.called_section = Some("Waterline");
            }
            Command::Pane(pane) => state.settings.set_shown(pane, !state.settings.shows(pane)),
            Command::LightTheme => {
                state.settings.light = !state.settings.light;
                theme::choose(ctx, state.settings.light);
            }
            Command::SwitchFocus if self.keys.on_canvas && ToolCard::title(&state.editor).is_some() => {
                self.tool_card.wants_focus = true;
            }
            Command::SwitchFocus if self.keys.on_canvas => {
                state.settings.set_shown(Pane::Inspector, true);
                self.inspector.wants_focus = true;
            }
            Command::SwitchFocus => ctx.memory_mut(|memory| memory.request_focus(Canvas::id())),
            Command::Search => self.search = Some(Search::default()),
            Command::Gallery => self.gallery = Some(Gallery::default()),
            Command::Shortcuts => self.help = Some(help::Page::Keys),
            Command::Licences => self.help = Some(help::Page::Licences),
            Command::Cancel => {
                ctx.stop_dragging();
                self.inspector.abandon();
                state.editor.run(command);
            }
            _ => state.editor.run(command),
        }
    }

    fn update_title(&mut self, ctx: &Context) {
        let editor = &self.state.editor;
        let title = format!("{}{} – Knotwork", if editor.has_unsaved_changes() { "• " } else { "" }, editor.title());
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}

fn show_pane(
    ui: &mut Ui,
    state: &mut UiState,
    pane: Pane,
    panel: Panel,
    mut contents: impl FnMut(&mut Ui, &mut UiState),
) {
    let holds_tool_card = pane == Pane::Inspector && ToolCard::title(&state.editor).is_some();
    let mut shown = state.settings.shows(pane) || holds_tool_card;
    panel.resizable(true).show_collapsible(ui, &mut shown, |ui| contents(ui, state));
    state.settings.set_shown(pane, shown);
}

impl eframe::App for App {
    /// This alone runs while the window is minimised.
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.files.autosave(ctx, &mut self.state);
        self.answer_faults(ctx);
        self.files.guard_closing(ctx, &self.state);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.state.settings_to_store());
    }
}
