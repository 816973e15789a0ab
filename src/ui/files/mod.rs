//! Opening, saving, importing and exporting. Unsaved work is never dropped without a question.

mod browser;
mod dialog;
mod export;
mod picker;
mod preview;

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use self::dialog::{Answer, ask_to_overwrite, ask_to_recover, ask_to_save, show_progress};
pub use self::picker::Dialogs;
use self::picker::{Picker, Question};
use self::preview::Preview;
use super::backdrop;
use super::desk::Desk;
use crate::editor::{AUTOSAVE_INTERVAL, Autosave, Command, EXAMPLES, Job, Recovery, file_name};
use crate::formats::{self, ExportOptions, FileError, Format, Opened, Written, extension};
use crate::scene::picture;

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

/// What a job on another thread came back with.
enum Done {
    Read(Result<Opened, FileError>, Arrival),
    Listed(Result<Box<Preview>, FileError>, Arrival),
    Recovered(Result<Opened, FileError>, Autosave),
    ToExport(Result<Written, String>, PathBuf),
    ToSave(String, PathBuf, Option<Intent>),
}

enum State {
    Idle,
    Confirming(Intent),
    Overwriting(Option<Intent>),
    Recovering(Autosave),
    Working(String, Job<Done>),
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
    recovery: Recovery,
}

impl Files {
    /// `autosaves` is the folder for them. Work that is found there is offered before `paths` are opened.
    pub fn new(dialogs: Dialogs, autosaves: Option<PathBuf>, paths: Vec<PathBuf>) -> Self {
        let recovery = Recovery::new(autosaves);
        let mut files = Self {
            dialogs,
            state: recovery.orphan().map_or(State::Idle, State::Recovering),
            arrivals: Vec::new(),
            options: ExportOptions::default(),
            recovery,
        };
        files.queue(paths, true);
        files
    }

    #[cfg(any(test, feature = "probe"))]
    pub fn is_working(&self) -> bool {
        matches!(self.state, State::Working(..)) || (!self.is_asking() && !self.arrivals.is_empty())
    }

    fn start(&mut self, verb: &str, path: &Path, work: impl FnOnce(PathBuf) -> Done + Send + 'static) {
        let (what, path) = (format!("{verb} {}", file_name(path)), path.to_owned());
        self.state = State::Working(what, Job::start(move || work(path)));
    }

    /// Files are written here and not by the job, so that Cancel always leaves them as they were.
    fn finish(&mut self, ctx: &Context, desk: &mut Desk, done: Done) {
        match done {
            Done::Read(Ok(opened), arrival) => arrival.deliver(desk, opened),
            Done::Listed(Ok(preview), arrival) => self.state = State::Previewing(preview, arrival),
            Done::Recovered(Ok(opened), autosave) => {
                self.recovery.adopt(&mut desk.editor, autosave, opened);
                self.arrivals.clear();
            }
            Done::Read(Err(error), _) | Done::Listed(Err(error), _) | Done::Recovered(Err(error), _) => {
                desk.editor.reported(Err::<(), _>(error));
                // The error stays on show, which the next file's notice would replace.
                self.arrivals.clear();
            }
            Done::ToExport(written, path) => {
                desk.editor.reported(written).into_iter().for_each(|written| desk.editor.export(&path, &written))
            }
            Done::ToSave(text, path, then) => {
                if desk.editor.save(&path, text.as_bytes()) {
                    desk.settings.remember(&path);
                    then.into_iter().for_each(|intent| self.carry_out(ctx, desk, intent));
                }
            }
        }
    }

    pub fn autosave(&mut self, ctx: &Context, desk: &mut Desk) {
        if !matches!(self.state, State::Quitting) && self.recovery.keep_up(&mut desk.editor) {
            ctx.request_repaint_after(AUTOSAVE_INTERVAL / 4);
        }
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
            Intent::OpenFiles(paths) => self.queue(paths, true),
            Intent::Quit => {
                self.recovery.clear();
                self.state = State::Quitting;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn queue(&mut self, paths: Vec<PathBuf>, first_replaces: bool) {
        self.arrivals = paths
            .into_iter()
            .enumerate()
            .rev()
            .map(|(index, path)| Arrival { path, replaces: first_replaces && index == 0 })
            .collect();
    }

    fn save(&mut self, ctx: &Context, desk: &mut Desk, then: Option<Intent>) {
        match desk.editor.save_path().map(PathBuf::from) {
            Some(_) if desk.editor.is_changed_on_disk() => self.state = State::Overwriting(then),
            Some(path) => self.use_path(desk, Purpose::Save { then }, &path),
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

    fn use_path(&mut self, desk: &mut Desk, purpose: Purpose, path: &Path) {
        match purpose {
            Purpose::Open | Purpose::Import => self.queue(vec![path.to_owned()], matches!(purpose, Purpose::Open)),
            Purpose::Picture => backdrop::place(&mut desk.editor, path),
            Purpose::Export(_) => {
                let (design, options) = (desk.editor.settled_design(), self.options);
                self.start("Exporting", path, move |path| {
                    Done::ToExport(
                        formats::written_for(&design, &path, options).map_err(|error| error.to_string()),
                        path,
                    )
                });
            }
            Purpose::Figure => {
                let sketch = desk.editor.figure(desk.palette());
                self.start("Drawing", path, move |path| {
                    let bytes = picture::encode(&sketch, &extension(&path), 2.0).map_err(|error| error.to_string());
                    Done::ToExport(bytes.map(|bytes| Written { bytes, warnings: Vec::new() }), path)
                });
            }
            Purpose::Save { then } => {
                let design = desk.editor.settled_design();
                self.start("Saving", path, move |path| Done::ToSave(formats::knot::write(&design), path, then));
            }
        }
    }

    fn read_next(&mut self) {
        let Some(arrival) = self.arrivals.pop() else { return };
        self.start("Reading", &arrival.path.clone(), |path| match Format::of(&path) {
            Ok(Format::PointList) => {
                Done::Listed(formats::open_point_list(&path).map(|list| Preview::new(list).into()), arrival)
            }
            _ => Done::Read(formats::open(&path), arrival),
        });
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
                self.queue(dropped, false)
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
        if is_closing && !desk.editor.has_unsaved_changes() {
            self.recovery.clear();
        }
        if !self.is_asking() {
            self.take_offers(ctx, desk);
        }
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Idle if !self.arrivals.is_empty() => self.read_next(),
            State::Working(what, job) => match job.poll() {
                Some(done) => desk.editor.reported(done).into_iter().for_each(|done| self.finish(ctx, desk, done)),
                None if show_progress(ctx, &what, job.elapsed()) => self.arrivals.clear(),
                None => self.state = State::Working(what, job),
            },
            State::Overwriting(then) => {
                match (ask_to_overwrite(ctx, &desk.editor.title()), desk.editor.save_path().map(PathBuf::from)) {
                    (Answer::Waiting, _) => return self.state = State::Overwriting(then),
                    (Answer::Given(true), Some(path)) => self.use_path(desk, Purpose::Save { then }, &path),
                    (Answer::Given(_), _) => self.pick(ctx, desk, Purpose::Save { then }, "knot"),
                    (Answer::Cancelled, _) => {}
                }
            }
            State::Recovering(autosave) => match ask_to_recover(ctx, &autosave) {
                Answer::Waiting => return self.state = State::Recovering(autosave),
                Answer::Given(true) => self.start("Recovering", Path::new(&autosave.title().to_owned()), |_| {
                    Done::Recovered(formats::open(autosave.path()), autosave)
                }),
                Answer::Given(false) => {
                    autosave.discard();
                    self.state = self.recovery.orphan().map_or(State::Idle, State::Recovering);
                }
                Answer::Cancelled => {}
            },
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
                Answer::Given(path) => self.use_path(desk, purpose, &path),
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
