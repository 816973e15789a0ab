//! Opening and saving: asking for a path, and never dropping unsaved work without a question.

mod browser;
mod picker;

use std::path::PathBuf;

use egui::{Context, Id, Key, Modal, ViewportCommand};

pub use self::picker::Dialogs;
use self::picker::{Answer, Picker, Question};
use super::backdrop;
use super::desk::Desk;
use crate::editor::EXAMPLES;
use crate::formats::{Format, extension};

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
    Picture,
    Save { then: Option<Intent> },
}

enum State {
    Idle,
    Confirming(Intent),
    Picking(Box<Picker>, Purpose),
    Quitting,
}

pub struct Files {
    dialogs: Dialogs,
    state: State,
}

impl Files {
    pub fn new(dialogs: Dialogs) -> Self {
        Self { dialogs, state: State::Idle }
    }

    pub fn is_asking(&self) -> bool {
        matches!(self.state, State::Confirming(_) | State::Picking(..))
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
            Intent::Open => {
                let question = Question::to_read("Open", desk.editor.suggested_path("knot"));
                self.state = State::Picking(Picker::start(ctx, self.dialogs, question).into(), Purpose::Open);
            }
            Intent::OpenFiles(paths) => {
                if let Some((first, others)) = paths.split_first()
                    && desk.editor.open(first)
                {
                    desk.settings.remember(first);
                    others.iter().for_each(|path| desk.editor.import(path));
                }
            }
            Intent::Quit => {
                self.state = State::Quitting;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    pub fn save(&mut self, ctx: &Context, desk: &mut Desk, then: Option<Intent>) {
        match desk.editor.save_path().map(PathBuf::from) {
            Some(path) => self.use_path(ctx, desk, Purpose::Save { then }, path),
            None => self.save_as(ctx, desk, then),
        }
    }

    pub fn save_as(&mut self, ctx: &Context, desk: &Desk, then: Option<Intent>) {
        let question = Question::to_write("Save", Format::Knot.name(), "knot", desk.editor.suggested_path("knot"));
        self.state = State::Picking(Picker::start(ctx, self.dialogs, question).into(), Purpose::Save { then });
    }

    pub fn choose_picture(&mut self, ctx: &Context, desk: &Desk) {
        let question = Question::to_read("Place", desk.editor.suggested_path("png"));
        let question = Question { kind: "Reference picture", extensions: backdrop::EXTENSIONS.into(), ..question };
        self.state = State::Picking(Picker::start(ctx, self.dialogs, question).into(), Purpose::Picture);
    }

    fn use_path(&mut self, ctx: &Context, desk: &mut Desk, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.carry_out(ctx, desk, Intent::OpenFiles(vec![path])),
            Purpose::Picture => backdrop::place(&mut desk.editor, &path),
            Purpose::Save { then } => {
                if desk.editor.save(&path) {
                    desk.settings.remember(&path);
                    then.into_iter().for_each(|intent| self.carry_out(ctx, desk, intent));
                }
            }
        }
    }

    pub fn show(&mut self, ctx: &Context, desk: &mut Desk) {
        if ctx.input(|input| input.viewport().close_requested())
            && !matches!(self.state, State::Quitting)
            && desk.editor.has_unsaved_changes()
        {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.state = State::Confirming(Intent::Quit);
        }
        let mut offered: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        for picture in offered.extract_if(.., |path| backdrop::EXTENSIONS.contains(&extension(path).as_str())) {
            backdrop::place(&mut desk.editor, &picture);
        }
        offered.extend(desk.requested_file.take());
        if !offered.is_empty() && !self.is_asking() {
            self.request(ctx, desk, Intent::OpenFiles(offered));
        }
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Confirming(intent) => match ask_to_save(ctx, &desk.editor.title()) {
                Answer::Waiting => self.state = State::Confirming(intent),
                Answer::Given(true) => self.save(ctx, desk, Some(intent)),
                Answer::Given(false) => self.carry_out(ctx, desk, intent),
                Answer::Cancelled => {}
            },
            State::Picking(mut picker, purpose) => match picker.show(ctx) {
                Answer::Waiting => self.state = State::Picking(picker, purpose),
                Answer::Given(path) => self.use_path(ctx, desk, purpose, path),
                Answer::Cancelled => {}
            },
            state => return self.state = state,
        }
        if !self.is_asking() {
            ctx.request_repaint();
        }
    }
}

fn ask_to_save(ctx: &Context, title: &str) -> Answer<bool> {
    let modal = Modal::new(Id::unique("unsaved")).show(ctx, |ui| {
        ui.set_width(340.0);
        ui.heading(format!("Save the changes to {title}?"));
        ui.weak("They will be lost if you do not.");
        ui.add_space(10.0);
        let enter = ui.memory(|memory| memory.focused().is_none()) && ui.input(|input| input.key_pressed(Key::Enter));
        let buttons = ui.horizontal(|ui| {
            [ui.add(egui::Button::new("Save").selected(true)), ui.button("Don't save"), ui.button("Cancel")]
                .map(|button| button.clicked())
        });
        match buttons.inner {
            [_, true, _] => Answer::Given(false),
            [_, _, true] => Answer::Cancelled,
            [save, ..] if save || enter => Answer::Given(true),
            _ => Answer::Waiting,
        }
    });
    if modal.should_close() { Answer::Cancelled } else { modal.inner }
}
