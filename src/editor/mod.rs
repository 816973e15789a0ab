//! Editing without a toolkit: the open design, the selection, the tools and the commands.

mod action;
mod arrange;
mod clipboard;
mod command;
mod drag;
mod examples;
mod file;
mod guide;
mod hints;
mod joints;
mod menus;
mod notice;
mod pen;
mod pencil;
mod pending;
mod pointer;
mod presets;
mod recovery;
mod run;
mod select;
mod surfaces;
mod view;

use glam::DVec2;

pub use action::Action;
pub use arrange::Arrangement;
pub use command::{Command, Direction, Pane};
pub use examples::{EXAMPLES, Example};
pub use file::file_name;
pub use guide::Guide;
pub use menus::{Entry, all_commands, context_menu, menu_bar};
pub use notice::{EditError, Notice, Tone};
pub use pointer::{Modifiers, Pointer};
pub use recovery::{AUTOSAVE_INTERVAL, Autosave, Recovery};
pub use surfaces::SurfaceAction;

use self::arrange::Arrange;
use self::drag::Gesture;
use self::file::Source;
use self::pen::Pen;
use self::pencil::Pencil;
use self::pending::Pending;
use crate::analysis::Level;
use crate::document::{Backdrop, CurveObject, Design, History, JointSite, Object, ObjectId, SeamSite};
use crate::scene::{Camera, DisplayList, Overlays, Palette, Scene, Selection, Snap, Snapping, Target};
use crate::shapes::{Curve, Shape, ShapeError, Solid, Spline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointerTool {
    Select,
    Pen,
    Pencil,
    Arrange,
}

impl PointerTool {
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
    /// The overlays to go back to, while those of an example are on.
    own_overlays: Option<Overlays>,
    pub snapping: Snapping,
    pub selection: Selection,
    /// What the pointer is over, in the canvas or in a panel.
    pub hover: Option<Target>,
    pub notice: Option<Notice>,
    /// The parameter cursor, as shares of the active object's domain.
    cursor: [f64; 2],
    playing: bool,
    /// How far the construction is carried.
    level: usize,
    /// The seam that was clicked.
    seam: Option<SeamSite>,
    activity: Activity,
    snap: Option<Snap>,
    /// The joint that was clicked, and the level that it was last matched to.
    joint: Option<(JointSite, Option<Level>)>,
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
            own_overlays: None,
            snapping: Snapping::default(),
            selection: Selection::default(),
            hover: None,
            notice: None,
            cursor: [0.5; 2],
            playing: false,
            level: usize::MAX,
            seam: None,
            activity: Activity::Idle,
            snap: None,
            joint: None,
            troubles: Vec::new(),
            nudged: None,
            fitted: true,
        };
        editor.open_example(&EXAMPLES[0]);
        (editor.notice, editor.own_overlays) = (None, None);
        editor
    }

    /// The overlays that the person chose, and not an example.
    pub fn own_overlays(&self) -> &Overlays {
        self.own_overlays.as_ref().unwrap_or(&self.overlays)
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

    pub fn tool(&self) -> PointerTool {
        match self.activity {
            Activity::Drawing(_) => PointerTool::Pen,
            Activity::Sketching(_) => PointerTool::Pencil,
            Activity::Arranging(_) => PointerTool::Arrange,
            Activity::Idle | Activity::Dragging(_) | Activity::Operating(_) => PointerTool::Select,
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

    /// Drafts a new shape for the active object, ending whatever the canvas was doing.
    pub fn draft_shape<T>(
        &mut self,
        label: &str,
        edit: impl FnOnce(&Shape) -> Result<(Shape, T), ShapeError>,
    ) -> Result<T, EditError> {
        self.finish_activity();
        let id = self.editable_active()?.id;
        self.draft(label, |design| {
            let (shape, outcome) = edit(&design.get(id).ok_or(EditError::NoObject)?.shape)?;
            design.set_shape(id, shape);
            Ok(outcome)
        })
    }

    /// Lets time pass, and says whether anything is still moving or being worked out.
    pub fn advance(&mut self, seconds: f64) -> bool {
        self.poll_pending();
        self.start_deferred_work();
        if self.playing {
            self.play_for(seconds);
        }
        self.is_working() || self.playing
    }

    /// Has other threads do what was put off during an edit.
    fn start_deferred_work(&self) {
        if self.history.has_draft() || self.is_dragging() {
            return;
        }
        if let Some(curve) = self.unmeasured_curve() {
            curve.measure_in_background();
        }
        for solid in self.design().visible().filter_map(Object::solid) {
            solid.refine_in_background();
        }
    }

    fn unmeasured_curve(&self) -> Option<&Curve> {
        self.active()?.curve().filter(|curve| !curve.is_measured())
    }

    /// Whether something that the window will show is still to be worked out.
    pub fn is_working(&self) -> bool {
        if self.pending().is_some_and(|pending| pending.elapsed().is_some()) {
            return true;
        }
        if self.history.has_draft() || self.is_dragging() {
            return false;
        }
        self.unmeasured_curve().is_some() || self.design().visible().filter_map(Object::solid).any(Solid::is_coarse)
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
        let outcome = self.draft_guide(label, None, edit);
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
        let object = self.active().ok_or(EditError::NoObject)?;
        if object.locked { Err(EditError::Locked) } else { Ok(object) }
    }

    fn editable_curve(&self) -> Result<CurveObject<'_>, EditError> {
        self.editable_active()?.as_curve().ok_or(EditError::Unavailable("select a curve first"))
    }

    fn editable_spline(&self) -> Result<&Spline, EditError> {
        let curve = self.editable_curve()?.curve;
        if curve.definition().is_some() { Err(ShapeError::Defined.into()) } else { Ok(curve.spline()) }
    }

    fn editable_selection(&self) -> Vec<ObjectId> {
        let editable = |id: &ObjectId| self.design().get(*id).is_some_and(Object::is_editable);
        self.selection.objects.iter().copied().filter(editable).collect()
    }

    pub fn scene(&self) -> Scene<'_> {
        let Self { camera, overlays, selection, hover, .. } = self;
        Scene {
            design: self.design(),
            camera: *camera,
            overlays,
            selection,
            hover: *hover,
            joint: self.picked_joint(),
            is_editing: self.history.has_draft(),
        }
    }

    /// The shape that carries the parameter cursor.
    fn shape_with_cursor(&self) -> Option<&Shape> {
        self.active().filter(|object| !object.hidden && self.tool() == PointerTool::Select).map(|object| &object.shape)
    }

    fn shows_gizmo(&self) -> bool {
        matches!(self.activity, Activity::Idle | Activity::Dragging(_))
    }

    /// Everything on the canvas.
    pub fn display_list(&self, palette: &'static Palette) -> DisplayList {
        let (scene, mut list) = (self.scene(), DisplayList::new(self.camera, palette));
        scene.draw(&mut list);
        if let Some(shape) = self.shape_with_cursor() {
            scene.draw_cursor(&mut list, shape, self.cursor, self.level);
        }
        if self.shows_gizmo() {
            scene.draw_gizmo(&mut list);
        }
        match &self.activity {
            Activity::Idle => {}
            Activity::Dragging(gesture) => gesture.draw(&mut list),
            Activity::Drawing(pen) => pen.draw(&mut list),
            Activity::Sketching(pencil) => pencil.draw(&mut list),
            Activity::Arranging(arrange) => arrange.draw(&mut list),
            Activity::Operating(pending) => pending.draw(self, &mut list),
        }
        if let Some(snap) = self.snap {
            snap.draw(&mut list);
        }
        list
    }
}
