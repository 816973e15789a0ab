//! Opening, saving, importing and exporting. Unsaved work is never dropped without a question.

mod browser;
mod dialog;
mod export;
mod figure;
mod picker;
mod preview;
mod question;

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use self::dialog::{Answer, ask_to_overwrite, ask_to_recover, ask_to_save, show_progress};
use self::export::ExportSettings;
use self::figure::FigureSettings;
pub use self::picker::Dialogs;
use self::picker::Picker;
use self::preview::Preview;
use self::question::Question;
use super::backdrop;
use super::state::UiState;
use crate::background::{Job, Progress};
use crate::editor::{AUTOSAVE_INTERVAL, Autosave, Command, EXAMPLES, Recovery, file_name, read_pasted};
use crate::formats::{self, FileError, Format, FormatError, Opened, Written, extension};
use crate::scene::{FigureOptions, picture};

/// Something that replaces or closes the open design.
#[derive(Clone, Debug)]
pub enum Intent {
    New,
    Open,
    OpenFiles(Vec<PathBuf>),
    OpenUnscaled(PathBuf),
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
    Figure(FigureSettings),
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
    Pasted(Result<Opened, FormatError>),
    ToExport(Result<Written, String>, PathBuf),
    ToSave(String, PathBuf, Option<Intent>),
}

enum Step {
    Idle,
    Confirming(Intent),
    Overwriting(Option<Intent>),
    Recovering(Autosave),
    Working(String, Job<Done>),
    Configuring(Format),
    /// With the extension.
    Composing(FigureSettings, &'static str),
    Picking(Box<Picker>, Purpose),
    Previewing(Box<Preview>, Arrival),
    Quitting,
}

pub struct Files {
    dialogs: Dialogs,
    step: Step,
    /// Read one by one, the last first, since each may need a preview.
    arrivals: Vec<Arrival>,
    export: ExportSettings,
    figure: FigureOptions,
    recovery: Recovery,
}

impl Files {
    /// Work that `recovery` finds is offered before `paths` are opened.
    pub fn new(dialogs: Dialogs, recovery: Recovery, paths: Vec<PathBuf>) -> Self {
        let mut files = Self {
            dialogs,
            step: recovery.orphan().map_or(Step::Idle, Step::Recovering),
            arrivals: Vec::new(),
            export: ExportSettings::default(),
            figure: FigureOptions::default(),
            recovery,
        };
        files.queue(paths, true);
        files
    }

    pub fn has_job(&self) -> bool {
        matches!(self.step, Step::Working(..))
    }

    #[cfg(any(test, feature = "probe"))]
    pub fn is_working(&self) -> bool {
        self.has_job() || (!self.is_asking() && !self.arrivals.is_empty())
    }

    fn start(&mut self, verb: &str, path: &Path, work: impl FnOnce(PathBuf) -> Done + Send + 'static) {
        self.start_with_progress(verb, path, |path, _| work(path));
    }

    fn start_with_progress(
        &mut self,
        verb: &str,
        path: &Path,
        work: impl FnOnce(PathBuf, &Progress) -> Done + Send + 'static,
    ) {
        let what = format!("{verb} {}", file_name(path));
        let path = path.to_owned();
        self.step = Step::Working(what, Job::with_progress(move |progress| work(path, progress)));
    }

    /// Files are written here and not by the job, so that Cancel always leaves them as they were.
    fn finish(&mut self, ctx: &Context, state: &mut UiState, done: Done) {
        match done {
            Done::Read(Ok(opened), arrival) => arrival.deliver(state, opened),
            Done::Listed(Ok(preview), arrival) => self.step = Step::Previewing(preview, arrival),
            Done::Recovered(Ok(opened), autosave) => {
                self.recovery.adopt(&mut state.editor, autosave, opened);
                self.arrivals.clear();
            }
            Done::Read(Err(error), _) | Done::Listed(Err(error), _) | Done::Recovered(Err(error), _) => {
                state.editor.reported(Err::<(), _>(error));
                // The error stays on show, which the next file's notice would replace.
                self.arrivals.clear();
            }
            Done::Pasted(read) => state.editor.paste(read),
            Done::ToExport(written, path) => {
                if let Some(written) = state.editor.reported(written) {
                    state.editor.export(&path, &written);
                }
            }
            Done::ToSave(text, path, then) => {
                if state.editor.save(&path, text.as_bytes()) {
                    state.settings.remember(&path);
                    if let Some(intent) = then {
                        self.carry_out(ctx, state, intent);
                    }
                }
            }
        }
    }

    pub fn autosave(&mut self, ctx: &Context, state: &mut UiState) {
        if !matches!(self.step, Step::Quitting) && self.recovery.keep_up(&mut state.editor) {
            ctx.request_repaint_after(AUTOSAVE_INTERVAL / 4);
        }
    }

    pub fn is_asking(&self) -> bool {
        !matches!(self.step, Step::Idle | Step::Quitting)
    }

    /// Runs a command if it is about files, and says whether it was.
    pub fn run(&mut self, ctx: &Context, state: &mut UiState, command: Command) -> bool {
        match command {
            Command::New => self.request(ctx, state, Intent::New),
            Command::Open => self.request(ctx, state, Intent::Open),
            Command::ReopenUnscaled => {
                if let Some(path) = state.editor.path().map(PathBuf::from) {
                    self.request(ctx, state, Intent::OpenUnscaled(path));
                }
            }
            Command::Quit => self.request(ctx, state, Intent::Quit),
            Command::Example(index) => self.request(ctx, state, Intent::Example(index)),
            Command::Save => self.save(ctx, state, None),
            Command::SaveAs => self.pick(ctx, state, Purpose::Save { then: None }, "knot"),
            Command::Import => self.pick(ctx, state, Purpose::Import, "knot"),
            Command::Picture => self.pick(ctx, state, Purpose::Picture, "png"),
            Command::Export(format) => {
                self.export.only_selection = export::starts_with_selection(&state.editor);
                if export::has_settings(format, &state.editor) {
                    self.step = Step::Configuring(format);
                } else {
                    self.pick(ctx, state, Purpose::Export(format), format.extensions()[0]);
                }
            }
            Command::Figure(extension) => {
                self.step = Step::Composing(FigureSettings::new(&state.editor, self.figure.clone()), extension)
            }
            _ => return false,
        }
        true
    }

    pub fn request(&mut self, ctx: &Context, state: &mut UiState, intent: Intent) {
        if state.editor.has_unsaved_changes() {
            self.step = Step::Confirming(intent);
        } else {
            self.carry_out(ctx, state, intent);
        }
    }

    fn carry_out(&mut self, ctx: &Context, state: &mut UiState, intent: Intent) {
        match intent {
            Intent::New => state.editor.start_new(),
            Intent::Example(index) => state.editor.open_example(&EXAMPLES[index]),
            Intent::Open => self.pick(ctx, state, Purpose::Open, "knot"),
            Intent::OpenFiles(paths) => self.queue(paths, true),
            Intent::OpenUnscaled(path) => self.start("Reading", &path, |path| {
                Done::Read(formats::open_svg_unscaled(&path), Arrival { path, replaces: true })
            }),
            Intent::Quit => {
                self.recovery.clear();
                self.step = Step::Quitting;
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

    fn save(&mut self, ctx: &Context, state: &mut UiState, then: Option<Intent>) {
        match state.editor.save_path().map(PathBuf::from) {
            Some(_) if state.editor.is_changed_on_disk() => self.step = Step::Overwriting(then),
            Some(path) => self.use_path(state, Purpose::Save { then }, &path),
            None => self.pick(ctx, state, Purpose::Save { then }, "knot"),
        }
    }

    fn pick(&mut self, ctx: &Context, state: &UiState, purpose: Purpose, extension: &'static str) {
        let suggestion = state.editor.suggested_path(extension);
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
            Purpose::Figure(_) => Question::to_write("Export", "Figure", &[extension], suggestion),
        };
        self.step = Step::Picking(Picker::start(&self.dialogs, question).into(), purpose);
        ctx.request_repaint();
    }

    fn use_path(&mut self, state: &mut UiState, purpose: Purpose, path: &Path) {
        match purpose {
            Purpose::Open | Purpose::Import => self.queue(vec![path.to_owned()], matches!(purpose, Purpose::Open)),
            Purpose::Picture => backdrop::place(&mut state.editor, path),
            Purpose::Export(_) => {
                let whole = state.editor.settled_design();
                let design = if self.export.only_selection { state.editor.selection_as_design() } else { whole };
                let options = self.export.options;
                self.start("Exporting", path, move |path| {
                    Done::ToExport(
                        formats::written_for(&design, &path, options).map_err(|error| error.to_string()),
                        path,
                    )
                });
            }
            Purpose::Figure(FigureSettings { overlays, options }) => {
                let figure = state.editor.figure(&overlays, &options);
                self.figure = options;
                self.start("Drawing", path, move |path| {
                    Done::ToExport(
                        picture::encode(&figure, &extension(&path), 2.0).map_err(|error| error.to_string()),
                        path,
                    )
                });
            }
            Purpose::Save { then } => {
                let design = state.editor.settled_design();
                self.start("Saving", path, move |path| Done::ToSave(formats::knot::write(&design), path, then));
            }
        }
    }

    fn read_next(&mut self) {
        let Some(arrival) = self.arrivals.pop() else { return };
        self.start_with_progress("Reading", &arrival.path.clone(), |path, progress| match Format::of(&path) {
            Ok(Format::PointList) => {
                Done::Listed(formats::open_point_list(&path).map(|list| Preview::new(list).into()), arrival)
            }
            _ => {
                let opened = formats::open_with_progress(&path, progress);
                if let Ok(opened) = &opened {
                    opened.design.mesh_ahead(progress);
                }
                Done::Read(opened, arrival)
            }
        });
    }

    fn read_long_paste(&mut self, text: String) {
        let job = Job::with_progress(move |progress| Done::Pasted(read_pasted(&text, progress)));
        self.step = Step::Working("Reading the clipboard".into(), job);
    }

    /// A dropped design is opened. Anything else is added to work that has begun, and otherwise opened.
    fn take_offers(&mut self, ctx: &Context, state: &mut UiState) {
        let mut dropped: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        for picture in dropped.extract_if(.., |path| backdrop::EXTENSIONS.contains(&extension(path).as_str())) {
            backdrop::place(&mut state.editor, &picture);
        }
        match (state.requested_file.take(), dropped.first()) {
            (Some(recent), _) => self.request(ctx, state, Intent::OpenFiles(vec![recent])),
            (None, Some(first)) if extension(first) != "knot" && !state.editor.is_untouched() => {
                self.queue(dropped, false)
            }
            (None, Some(_)) => self.request(ctx, state, Intent::OpenFiles(dropped)),
            (None, None) => {}
        }
    }

    /// Holds a window with unsaved work open, and brings it back to ask.
    pub fn guard_closing(&mut self, ctx: &Context, state: &UiState) {
        if !ctx.input(|input| input.viewport().close_requested()) || matches!(self.step, Step::Quitting) {
            return;
        }
        if !state.editor.has_unsaved_changes() {
            return self.recovery.clear();
        }
        for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
            ctx.send_viewport_cmd(command);
        }
        self.step = Step::Confirming(Intent::Quit);
    }

    /// For a window that can show no question. Its autosave stays.
    pub fn close_without_asking(&mut self, ctx: &Context) {
        self.step = Step::Quitting;
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    pub fn show(&mut self, ctx: &Context, state: &mut UiState) {
        if !self.is_asking() {
            match state.long_paste.take() {
                Some(text) => self.read_long_paste(text),
                None => self.take_offers(ctx, state),
            }
        }
        let step = std::mem::replace(&mut self.step, Step::Idle);
        match self.advance(ctx, state, step) {
            Some(waiting) => self.step = waiting,
            None => ctx.request_repaint(),
        }
    }

    /// Hands the step back if it only waits for the person, since that needs no further frame.
    fn advance(&mut self, ctx: &Context, state: &mut UiState, step: Step) -> Option<Step> {
        match step {
            Step::Idle if !self.arrivals.is_empty() => self.read_next(),
            Step::Idle | Step::Quitting => return Some(step),
            Step::Working(what, job) => match job.poll() {
                Some(outcome) => {
                    if let Some(done) = state.editor.reported(outcome) {
                        self.finish(ctx, state, done);
                    }
                }
                None if show_progress(ctx, &what, job.elapsed(), job.progress()) => self.arrivals.clear(),
                None => self.step = Step::Working(what, job),
            },
            Step::Overwriting(then) => {
                match (ask_to_overwrite(ctx, &state.editor.title()), state.editor.save_path().map(PathBuf::from)) {
                    (Answer::Waiting, _) => return Some(Step::Overwriting(then)),
                    (Answer::Given(true), Some(path)) => self.use_path(state, Purpose::Save { then }, &path),
                    (Answer::Given(_), _) => self.pick(ctx, state, Purpose::Save { then }, "knot"),
                    (Answer::Cancelled, _) => {}
                }
            }
            Step::Recovering(autosave) => match ask_to_recover(ctx, &autosave) {
                Answer::Waiting => return Some(Step::Recovering(autosave)),
                Answer::Given(true) => self.start("Recovering", Path::new(&autosave.title().to_owned()), |_| {
                    Done::Recovered(formats::open(autosave.path()), autosave)
                }),
                Answer::Given(false) => {
                    autosave.discard();
                    self.step = self.recovery.orphan().map_or(Step::Idle, Step::Recovering);
                }
                Answer::Cancelled => {}
            },
            Step::Confirming(intent) => match ask_to_save(ctx, &state.editor.title()) {
                Answer::Waiting => return Some(Step::Confirming(intent)),
                Answer::Given(true) => self.save(ctx, state, Some(intent)),
                Answer::Given(false) => self.carry_out(ctx, state, intent),
                Answer::Cancelled => {}
            },
            Step::Configuring(format) => match export::ask(ctx, &state.editor, format, &mut self.export) {
                Answer::Waiting => return Some(Step::Configuring(format)),
                Answer::Given(()) => self.pick(ctx, state, Purpose::Export(format), format.extensions()[0]),
                Answer::Cancelled => {}
            },
            Step::Composing(mut settings, extension) => {
                match settings.ask(ctx, &state.editor, Command::Figure(extension).label()) {
                    Answer::Waiting => return Some(Step::Composing(settings, extension)),
                    Answer::Given(()) => self.pick(ctx, state, Purpose::Figure(settings), extension),
                    Answer::Cancelled => {}
                }
            }
            Step::Picking(mut picker, purpose) => match picker.show(ctx) {
                Answer::Waiting => return Some(Step::Picking(picker, purpose)),
                Answer::Given(path) => self.use_path(state, purpose, &path),
                Answer::Cancelled => {}
            },
            Step::Previewing(mut preview, arrival) => match preview.show(ctx, state.palette()) {
                Answer::Waiting => return Some(Step::Previewing(preview, arrival)),
                Answer::Given(()) => {
                    if let Some(opened) = preview.into_design() {
                        arrival.deliver(state, opened);
                    }
                }
                Answer::Cancelled => self.arrivals.clear(),
            },
        }
        None
    }
}

impl Arrival {
    fn deliver(&self, state: &mut UiState, opened: Opened) {
        if self.replaces {
            state.editor.open(opened, &self.path);
            state.settings.remember(&self.path);
        } else {
            state.editor.import(opened, &self.path);
        }
    }
}
