//! Editing without a toolkit: the open design, the selection, the tools and the commands.

mod action;
mod arrange;
mod clipboard;
mod command;
mod drag;
mod examples;
mod file;
mod hints;
mod joints;
mod menus;
mod notice;
mod pen;
mod pencil;
mod pending;
mod pointer;
mod run;
mod select;

use glam::DVec2;

pub use action::Action;
pub use arrange::Arrangement;
pub use command::{Command, Direction, Pane};
pub use examples::EXAMPLES;
pub use menus::{Entry, all_commands, context_menu, menu_bar};
pub use notice::{EditError, Notice, Tone};
pub use pointer::{Modifiers, Pointer};

use self::arrange::Arrange;
use self::drag::Gesture;
use self::file::Source;
use self::pen::Pen;
use self::pencil::Pencil;
use self::pending::Pending;
use crate::analysis::Level;
use crate::document::{Backdrop, Design, History, Object, ObjectId, Site};
use crate::scene::{Camera, Overlays, Palette, Selection, Sketch, Snap, Snapping, Stage, Target};
use crate::shapes::{ShapeError, Spline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Pen,
    Pencil,
    Arrange,
}

impl Tool {
    pub const ALL: [Self; 4] = [Self::Select, Self::Pen, Self::Pencil, Self::Arrange];
}

/// What the editor is in the middle of.
#[derive(Debug, Default)]
enum Activity {
    #[default]
    Idle,
    Dragging(Gesture),
    Drawing(Pen),
    Sketching(Pencil),
    Arranging(Arrange),
    Operating(Box<Pending>),
}

pub struct Editor {
    history: History,
    source: Source,
    pub camera: Camera,
    pub overlays: Overlays,
    pub snapping: Snapping,
    pub selection: Selection,
    /// What the pointer is over, in the canvas or in a panel.
    pub hover: Option<Target>,
    pub notice: Option<Notice>,
    /// The parameter cursor, as a share of the active curve's domain.
    cursor: f64,
    activity: Activity,
    snap: Option<Snap>,
    /// The joint that was clicked, and the level that it was last matched to.
    joint: Option<(Site, Option<Level>)>,
    /// The pins that the draft could not keep.
    troubles: Vec<String>,
    /// What the last undo step nudged, so that more nudges of it join that step.
    nudged: Option<Selection>,
    /// Whether the view still follows the size of the canvas, as it does until it is first used.
    fitted: bool,
}

impl Editor {
    pub fn new() -> Self {
        let mut editor = Self {
            history: History::new(Design::default()),
            source: Source::default(),
            camera: Camera::new(DVec2::new(800.0, 600.0)),
            overlays: Overlays::default(),
            snapping: Snapping::default(),
            selection: Selection::default(),
            hover: None,
            notice: None,
            cursor: 0.5,
            activity: Activity::Idle,
            snap: None,
            joint: None,
            troubles: Vec::new(),
            nudged: None,
            fitted: true,
        };
        editor.open_example(&EXAMPLES[0]);
        editor.notice = None;
        editor
    }

    /// The design to show, with the edit in progress.
    pub fn design(&self) -> &Design {
        self.history.current()
    }

    /// The object in the inspector.
    pub fn active(&self) -> Option<&Object> {
        self.design().get(self.selection.active?)
    }

    /// The active object as it was before the edit in progress.
    pub fn active_at_rest(&self) -> Option<&Object> {
        self.history.committed().get(self.selection.active?)
    }

    pub fn tool(&self) -> Tool {
        match self.activity {
            Activity::Drawing(_) => Tool::Pen,
            Activity::Sketching(_) => Tool::Pencil,
            Activity::Arranging(_) => Tool::Arrange,
            Activity::Idle | Activity::Dragging(_) | Activity::Operating(_) => Tool::Select,
        }
    }

    pub fn is_dragging(&self) -> bool {
        match &self.activity {
            Activity::Idle | Activity::Drawing(_) => false,
            Activity::Dragging(_) => true,
            Activity::Sketching(pencil) => pencil.is_down(),
            Activity::Arranging(arrange) => arrange.is_holding(),
            Activity::Operating(pending) => pending.is_holding(),
        }
    }

    /// Whether z is worth showing beside x and y.
    pub fn shows_depth(&self) -> bool {
        let leaves_plane = |object: &Object| object.curve.bounds().min.z != 0.0 || object.curve.bounds().max.z != 0.0;
        !self.camera.is_plan() || self.active().is_some_and(leaves_plane)
    }

    /// The parameter under the cursor on the active curve.
    pub fn cursor(&self) -> Option<f64> {
        let knots = self.active()?.curve.nurbs().knots();
        let [from, to] = knots.domain();
        knots.admit_to_knot(from + (to - from) * self.cursor).ok()
    }

    pub fn set_cursor(&mut self, u: f64) {
        if let Some([from, to]) = self.active().map(|object| object.curve.nurbs().domain()) {
            self.joint = None;
            self.cursor = ((u - from) / (to - from)).clamp(0.0, 1.0);
        }
    }

    /// Moves the cursor to `u`, or onto the nearest knot if that `is_near`.
    pub fn slide_cursor(&mut self, u: f64, is_near: impl Fn(&Self, f64) -> bool) {
        let knot = self.active().and_then(|object| object.curve.nearest_joint(u));
        self.set_cursor(knot.filter(|&knot| is_near(self, knot)).unwrap_or(u));
    }

    /// Shows `edit`, applied to the design as it was when the gesture began. A failure changes nothing.
    pub fn draft<T>(
        &mut self,
        label: &str,
        edit: impl FnOnce(&mut Design) -> Result<T, EditError>,
    ) -> Result<T, EditError> {
        let mut design = self.history.committed().clone();
        let outcome = edit(&mut design)?;
        let troubles = design.keep_pins(self.history.committed());
        if troubles != self.troubles {
            self.notice = Notice::of_warnings(&troubles);
        }
        self.troubles = troubles;
        self.history.draft(label, design);
        self.prune_selection();
        Ok(outcome)
    }

    /// Drafts a change to the active curve, ending whatever the canvas was doing.
    pub fn draft_spline<T>(
        &mut self,
        label: &str,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<T, EditError> {
        self.finish_activity();
        let id = self.editable_active()?.id;
        self.draft(label, |design| Ok(design.edit_spline(id, edit)?))
    }

    /// Makes the draft one undo step.
    pub fn commit(&mut self) {
        if self.history.commit() {
            (self.notice, self.nudged, self.fitted) =
                (Notice::of_warnings(&std::mem::take(&mut self.troubles)), None, false);
        }
    }

    /// One whole edit. A failure is reported in the notice.
    pub fn apply<T>(&mut self, label: &str, edit: impl FnOnce(&mut Design) -> Result<T, EditError>) -> Option<T> {
        self.finish_activity();
        let outcome = self.draft(label, edit);
        self.conclude(outcome)
    }

    fn apply_spline<T>(&mut self, label: &str, edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>) -> Option<T> {
        let outcome = self.draft_spline(label, edit);
        self.conclude(outcome)
    }

    fn conclude<T>(&mut self, outcome: Result<T, EditError>) -> Option<T> {
        self.commit();
        outcome.map_err(|error| self.notice = Some(Notice::error(&error))).ok()
    }

    /// Drafts the reference picture's settings, which may be in mid-drag.
    pub fn set_backdrop(&mut self, backdrop: Option<Backdrop>) {
        self.finish_activity();
        let mut design = self.history.committed().clone();
        design.backdrop = backdrop;
        self.history.draft("Change picture", design);
    }

    /// Commits a drag in a panel, once the pointer has let go of it.
    pub fn settle(&mut self) {
        if matches!(self.activity, Activity::Idle) {
            self.commit();
        }
    }

    /// Drops the draft, and says whether there was one.
    pub fn discard_draft(&mut self) -> bool {
        let had_draft = self.history.has_draft();
        self.history.cancel();
        self.prune_selection();
        had_draft
    }

    /// Keeps what the tool has made so far, and returns to selecting.
    fn finish_activity(&mut self) {
        self.snap = None;
        match std::mem::take(&mut self.activity) {
            Activity::Idle | Activity::Sketching(_) => {}
            Activity::Dragging(_) | Activity::Arranging(_) => self.commit(),
            // A change of shape is only made when it is accepted.
            Activity::Operating(_) => drop(self.discard_draft()),
            Activity::Drawing(pen) => pen.finish(self, false),
        }
    }

    fn editable_active(&self) -> Result<&Object, EditError> {
        let object = self.active().ok_or(EditError::NoCurve)?;
        if object.locked { Err(EditError::Locked) } else { Ok(object) }
    }

    fn editable_selection(&self) -> Vec<ObjectId> {
        let editable = |id: &ObjectId| self.design().get(*id).is_some_and(Object::is_editable);
        self.selection.objects.iter().copied().filter(editable).collect()
    }

    pub fn resize(&mut self, size: DVec2) {
        if std::mem::replace(&mut self.camera.size, size) != size && self.fitted {
            self.fit();
        }
    }

    fn fit(&mut self) {
        self.camera.fit(self.design().bounds());
        self.fitted = true;
    }

    pub fn pan(&mut self, by: DVec2) {
        self.camera.pan(by);
        self.fitted = false;
    }

    pub fn zoom_at(&mut self, position: DVec2, factor: f64) {
        self.camera.zoom_at(position, factor);
        self.fitted = false;
    }

    pub fn stage(&self) -> Stage<'_> {
        let Self { camera, overlays, selection, hover, .. } = self;
        Stage { design: self.design(), camera: *camera, overlays, selection, hover: *hover }
    }

    /// The curve that carries the parameter cursor, and the cursor's place on it.
    fn shown_cursor(&self) -> Option<(&Object, f64)> {
        self.active().filter(|object| !object.hidden && self.tool() == Tool::Select).zip(self.cursor())
    }

    /// Everything on the canvas.
    pub fn sketch(&self, palette: &'static Palette) -> Sketch {
        let (stage, mut sketch) = (self.stage(), Sketch::new(self.camera, palette));
        stage.draw(&mut sketch);
        if let Some((object, u)) = self.shown_cursor() {
            stage.draw_cursor(&mut sketch, object, u);
        }
        match &self.activity {
            Activity::Idle => {}
            Activity::Dragging(gesture) => gesture.draw(&mut sketch),
            Activity::Drawing(pen) => pen.draw(&mut sketch),
            Activity::Sketching(pencil) => pencil.draw(&mut sketch),
            Activity::Arranging(arrange) => arrange.draw(&mut sketch),
            Activity::Operating(pending) => pending.draw(self, &mut sketch),
        }
        if let Some(snap) = self.snap {
            snap.draw(&mut sketch);
        }
        sketch
    }
}
