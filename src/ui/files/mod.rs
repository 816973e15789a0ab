//! Opening, saving, importing and exporting. Unsaved work is never dropped without a question.

mod browser;
mod dialog;
mod export;
mod picker;
mod preview;

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use self::dialog::{Answer, ask_to_save};
pub use self::picker::Dialogs;
use self::picker::{Picker, Question};
use self::preview::Preview;
use super::backdrop;
use super::desk::Desk;
use crate::editor::{Command, EXAMPLES};
use crate::formats::{self, ExportOptions, Format, Opened, extension};

/// Something that replaces or closes the open design.
#[derive(Clone, Debug)]
pub enum Intent {
    New,
    Open,
    OpenFiles(Vec<PathBuf>),
    Example(usize),
    Quit,
}

/// What a path is being chosen for.
enum Purpose {
    Open,
    Import,
    Picture,
    Save { then: Option<Intent> },
    Export(Format),
    Figure,
}

/// A file to read, and whether it replaces the design or is added to it.
struct Arrival {
    path: PathBuf,
    replaces: bool,
}

enum State {
    Idle,
    Confirming(Intent),
    Configuring(Format),
    Picking(Box<Picker>, Purpose),
    Previewing(Box<Preview>, Arrival),
    Quitting,
}

pub struct Files {
    dialogs: Dialogs,
    state: State,
    /// Read one by one, the last first, since each may need a preview.
    arrivals: Vec<Arrival>,
    options: ExportOptions,
}

impl Files {
    pub fn new(dialogs: Dialogs) -> Self {
        Self { dialogs, state: State::Idle, arrivals: Vec::new(), options: ExportOptions::default() }
    }

    pub fn is_asking(&self) -> bool {
        !matches!(self.state, State::Idle | State::Quitting)
    }

    /// Runs a command if it is about files, and says whether it was.
    pub fn run(&mut self, ctx: &Context, desk: &mut Desk, command: Command) -> bool {
        match command {
            Command::New => self.request(ctx, desk, Intent::New),
            Command::Open => self.request(ctx, desk, Intent::Open),
            Command::Quit => self.request(ctx, desk, Intent::Quit),
            Command::Example(index) => self.request(ctx, desk, Intent::Example(index)),
            Command::Save => self.save(ctx, desk, None),
            Command::SaveAs => self.pick(ctx, desk, Purpose::Save { then: None }, "knot"),
            Command::Import => self.pick(ctx, desk, Purpose::Import, "knot"),
            Command::Picture => self.pick(ctx, desk, Purpose::Picture, "png"),
            Command::Export(format) if export::has_settings(format) => self.state = State::Configuring(format),
            Command::Export(format) => self.pick(ctx, desk, Purpose::Export(format), format.extensions()[0]),
            Command::Figure(extension) => self.pick(ctx, desk, Purpose::Figure, extension),
            _ => return false,
        }
        true
    }

    pub fn request(&mut self, ctx: &Context, desk: &mut Desk, intent: Intent) {
        if desk.editor.has_unsaved_changes() {
            self.state = State::Confirming(intent);
        } else {
            self.carry_out(ctx, desk, intent);
        }
    }

    fn carry_out(&mut self, ctx: &Context, desk: &mut Desk, intent: Intent) {
        match intent {
            Intent::New => desk.editor.start_new(),
            Intent::Example(index) => desk.editor.open_example(&EXAMPLES[index]),
            Intent::Open => self.pick(ctx, desk, Purpose::Open, "knot"),
            Intent::OpenFiles(paths) => self.expect(paths, true),
            Intent::Quit => {
                self.state = State::Quitting;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn expect(&mut self, paths: Vec<PathBuf>, first_replaces: bool) {
        self.arrivals = paths
            .into_iter()
            .enumerate()
            .rev()
            .map(|(index, path)| Arrival { path, replaces: first_replaces && index == 0 })
            .collect();
    }

    fn save(&mut self, ctx: &Context, desk: &mut Desk, then: Option<Intent>) {
        match desk.editor.save_path().map(PathBuf::from) {
            Some(path) => self.use_path(ctx, desk, Purpose::Save { then }, &path),
            None => self.pick(ctx, desk, Purpose::Save { then }, "knot"),
        }
    }

    fn pick(&mut self, ctx: &Context, desk: &Desk, purpose: Purpose, extension: &'static str) {
        let suggestion = desk.editor.suggested_path(extension);
        let question = match purpose {
            Purpose::Open => Question::to_read("Open", suggestion),
            Purpose::Import => Question::to_read("Import", suggestion),
            Purpose::Picture => Question {
                kind: "Reference picture",
                extensions: backdrop::EXTENSIONS.into(),
                ..Question::to_read("Place", suggestion)
            },
            Purpose::Save { .. } => Question::to_write("Save", Format::Knot.name(), &[extension], suggestion),
            Purpose::Export(format) => Question::to_write("Export", format.name(), format.extensions(), suggestion),
            Purpose::Figure => Question::to_write("Export", "Figure", &[extension], suggestion),
        };
        self.state = State::Picking(Picker::start(ctx, self.dialogs, question).into(), purpose);
    }

    fn use_path(&mut self, ctx: &Context, desk: &mut Desk, purpose: Purpose, path: &Path) {
        match purpose {
            Purpose::Open | Purpose::Import => self.expect(vec![path.to_owned()], matches!(purpose, Purpose::Open)),
            Purpose::Picture => backdrop::place(&mut desk.editor, path),
            Purpose::Export(_) => desk.editor.export(path, self.options),
            Purpose::Figure => {
                let palette = desk.palette();
                desk.editor.export_figure(path, palette);
            }
            Purpose::Save { then } => {
                if desk.editor.save(path) {
                    desk.settings.remember(path);
                    then.into_iter().for_each(|intent| self.carry_out(ctx, desk, intent));
                }
            }
        }
    }

    fn read_next(&mut self, desk: &mut Desk) {
        let Some(arrival) = self.arrivals.pop() else { return };
        let read = if Format::of(&arrival.path).is_ok_and(|format| format == Format::PointList) {
            formats::open_point_list(&arrival.path)
                .map(|list| self.state = State::Previewing(Preview::new(list).into(), arrival))
        } else {
            formats::open(&arrival.path).map(|opened| arrival.deliver(desk, opened))
        };
        if desk.editor.reported(read).is_none() {
            // The error stays on show, which the next file's notice would replace.
            self.arrivals.clear();
        }
    }

    /// A dropped design is opened. Anything else is added to work that has begun, and otherwise opened.
    fn take_offers(&mut self, ctx: &Context, desk: &mut Desk) {
        let mut dropped: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        for picture in dropped.extract_if(.., |path| backdrop::EXTENSIONS.contains(&extension(path).as_str())) {
            backdrop::place(&mut desk.editor, &picture);
        }
        match (desk.requested_file.take(), dropped.first()) {
            (Some(recent), _) => self.request(ctx, desk, Intent::OpenFiles(vec![recent])),
            (None, Some(first)) if extension(first) != "knot" && !desk.editor.is_untouched() => {
                self.expect(dropped, false)
            }
            (None, Some(_)) => self.request(ctx, desk, Intent::OpenFiles(dropped)),
            (None, None) => {}
        }
    }

    pub fn show(&mut self, ctx: &Context, desk: &mut Desk) {
        let is_closing =
            ctx.input(|input| input.viewport().close_requested()) && !matches!(self.state, State::Quitting);
        if is_closing && desk.editor.has_unsaved_changes() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.state = State::Confirming(Intent::Quit);
        }
        if !self.is_asking() {
            self.take_offers(ctx, desk);
        }
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Idle if !self.arrivals.is_empty() => self.read_next(desk),
            State::Confirming(intent) => match ask_to_save(ctx, &desk.editor.title()) {
                Answer::Waiting => return self.state = State::Confirming(intent),
                Answer::Given(true) => self.save(ctx, desk, Some(intent)),
                Answer::Given(false) => self.carry_out(ctx, desk, intent),
                Answer::Cancelled => {}
            },
            State::Configuring(format) => match export::ask(ctx, &desk.editor, format, &mut self.options) {
                Answer::Waiting => return self.state = State::Configuring(format),
                Answer::Given(()) => self.pick(ctx, desk, Purpose::Export(format), format.extensions()[0]),
                Answer::Cancelled => {}
            },
            State::Picking(mut picker, purpose) => match picker.show(ctx) {
                Answer::Waiting => return self.state = State::Picking(picker, purpose),
                Answer::Given(path) => self.use_path(ctx, desk, purpose, &path),
                Answer::Cancelled => {}
            },
            State::Previewing(mut preview, arrival) => match preview.show(ctx, desk.palette()) {
                Answer::Waiting => return self.state = State::Previewing(preview, arrival),
                Answer::Given(()) => preview.into_design().into_iter().for_each(|opened| arrival.deliver(desk, opened)),
                Answer::Cancelled => self.arrivals.clear(),
            },
            state => return self.state = state,
        }
        ctx.request_repaint();
    }
}

impl Arrival {
    fn deliver(&self, desk: &mut Desk, opened: Opened) {
        if self.replaces {
            desk.editor.open(opened, &self.path);
            desk.settings.remember(&self.path);
        } else {
            desk.editor.import(opened, &self.path);
        }
    }
}
