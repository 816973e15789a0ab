//! What every tool works on: the design with its history, the selection and the view.

mod cursor;
mod joints;
mod moving;
mod selection;
mod view;

use glam::DVec2;

pub use self::cursor::Guide;
pub use self::moving::Direction;
use super::{EditError, Notice};
use crate::analysis::Level;
use crate::document::{CurveObject, Design, History, JointSite, Object, ObjectId, SeamSite};
use crate::scene::{Camera, Overlays, Scene, Selection, Snap, Snapping, Target};
use crate::shapes::{ShapeError, Spline};

pub struct Workspace {
    pub(super) history: History,
    pub camera: Camera,
    pub overlays: Overlays,
    /// The overlays to go back to, while those of an example are on.
    pub(super) own_overlays: Option<Overlays>,
    pub snapping: Snapping,
    pub selection: Selection,
    /// What the pointer is over, in the canvas or in a panel.
    pub hover: Option<Target>,
    pub notice: Option<Notice>,
    /// The parameter cursor, as shares of the active object's domain.
    pub(super) cursor: [f64; 2],
    pub(super) playing: bool,
    /// How far the construction is carried.
    pub(super) level: usize,
    /// The seam that was clicked.
    pub(super) seam: Option<SeamSite>,
    pub(super) snap: Option<Snap>,
    /// The joint that was clicked, and the level that it was last matched to.
    pub(super) joint: Option<(JointSite, Option<Level>)>,
    /// The pins that the draft could not keep.
    pub(super) troubles: Vec<String>,
    /// What the last undo step nudged, so that more nudges of it join that step.
    pub(super) nudged: Option<Selection>,
    /// Whether the view still follows the size of the canvas, as it does until it is first used.
    pub(super) fitted: bool,
}

impl Workspace {
    pub(super) fn new() -> Self {
        Self {
            history: History::new(Design::default()),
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
            snap: None,
            joint: None,
            troubles: Vec::new(),
            nudged: None,
            fitted: true,
        }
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

    /// Makes the draft one undo step.
    pub fn commit(&mut self) {
        if self.history.commit() {
            (self.notice, self.nudged, self.fitted) =
                (Notice::of_warnings(&std::mem::take(&mut self.troubles)), None, false);
        }
    }

    pub fn conclude<T>(&mut self, outcome: Result<T, EditError>) -> Option<T> {
        self.commit();
        outcome.map_err(|error| self.notice = Some(Notice::error(&error))).ok()
    }

    /// Drops the draft, and says whether there was one.
    pub fn discard_draft(&mut self) -> bool {
        let had_draft = self.history.has_draft();
        self.history.cancel();
        self.prune_selection();
        had_draft
    }

    pub fn editable_active(&self) -> Result<&Object, EditError> {
        let object = self.active().ok_or(EditError::NoObject)?;
        if object.locked { Err(EditError::Locked) } else { Ok(object) }
    }

    pub fn editable_curve(&self) -> Result<CurveObject<'_>, EditError> {
        self.editable_active()?.as_curve().ok_or(EditError::Unavailable("select a curve first"))
    }

    pub fn editable_spline(&self) -> Result<&Spline, EditError> {
        let curve = self.editable_curve()?.curve;
        if curve.definition().is_some() { Err(ShapeError::Defined.into()) } else { Ok(curve.spline()) }
    }

    pub fn editable_selection(&self) -> Vec<ObjectId> {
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

    /// Puts a failure in the notice.
    pub fn reported<T>(&mut self, outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
        outcome.map_err(|error| self.notice = Some(Notice::error(&error))).ok()
    }
}
