//! What every tool works on: the design with its history, the selection and the view.

mod boxing;
mod cursor;
mod four_views;
mod joints;
mod lag;
mod moving;
mod nodes;
mod proposal;
mod selection;
mod view;

use glam::DVec2;

pub use self::cursor::Guide;
pub use self::four_views::FourViews;
pub use self::moving::{Direction, Handles};
use super::{EditError, Notice, Offer, Quantity};
use crate::analysis::Level;
use crate::background::Job;
use crate::document::{CurveObject, Design, History, JointSite, Object, ObjectId, SeamSite};
use crate::operations::{Edit, Finished, Outcome, Transaction};
use crate::scene::{Camera, Overlays, Scene, Selection, Snap, Snapping, Target};
use crate::shapes::{Revision, ShapeError, Spline};

pub struct Workspace {
    pub(super) history: History,
    lag: Option<Lag>,
    #[cfg(test)]
    gate: Option<lag::Gate>,
    pub camera: Camera,
    pub(super) views: Option<FourViews>,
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
    /// The joint that was clicked.
    pub(super) joint: Option<JointSite>,
    /// The level that the last edit matched a joint to.
    pub(super) last_level: Option<Level>,
    /// The draft's warnings, such as the pins that it could not keep.
    pub(super) troubles: Vec<String>,
    /// What the last undo step nudged, so that more nudges of it join that step.
    pub(super) nudged: Option<Selection>,
    /// Whether the view still follows the size of the canvas, as it does until it is first used.
    pub(super) fitted: bool,
}

/// The making of a draft's dependants.
struct Lag {
    label: String,
    latest: Transaction,
    /// `None` once they have caught up.
    job: Option<Job<Finished>>,
    /// Whether the job works on an earlier change. It runs on, or a long drag would show nothing new.
    is_outdated: bool,
    /// Set once the edit is over.
    step: Option<Step>,
    /// Of the draft that was last shown. Whatever replaces that draft ends the lag.
    revision: Revision,
}

/// How an edit goes into the history.
#[derive(Clone, Copy)]
enum Step {
    Own,
    PartOfLast,
}

impl Workspace {
    pub(super) fn new() -> Self {
        Self {
            history: History::new(Design::default()),
            lag: None,
            #[cfg(test)]
            gate: None,
            camera: Camera::new(DVec2::new(800.0, 600.0)),
            views: None,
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
            last_level: None,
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

    /// The design as it was before the edit in progress.
    pub fn design_at_rest(&self) -> &Design {
        self.history.committed()
    }

    /// What a typed length is read as.
    pub fn length(&self) -> Quantity {
        Quantity::Length(self.design().units())
    }

    /// The object in the inspector.
    pub fn active(&self) -> Option<&Object> {
        self.design().get(self.selection.active?)
    }

    /// The active object as it was before the edit in progress.
    pub fn active_at_rest(&self) -> Option<&Object> {
        self.history.committed().get(self.selection.active?)
    }

    /// Shows `change`, made to the design as it was when the gesture began. A failure changes nothing.
    pub fn draft<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Design) -> Result<T, EditError>,
    ) -> Result<T, EditError> {
        self.catch_up();
        let (transaction, value) = Transaction::begin(self.design_at_rest(), change)?;
        self.draft_transaction(label, transaction);
        Ok(value)
    }

    /// As [`Self::draft`], for a tool. The outcome's warnings go to the notice.
    pub fn draft_edit(&mut self, edit: &Edit) -> Result<Outcome, EditError> {
        self.catch_up();
        let (transaction, outcome) = self.design_at_rest().begin_edit(edit)?;
        self.draft_transaction(edit.tool.about().title, transaction);
        Ok(outcome)
    }

    fn draft_transaction(&mut self, label: &str, transaction: Transaction) {
        if transaction.runs_recipes(self.design_at_rest()) {
            self.draft_with_dependants(label, transaction);
        } else {
            let Finished { design, warnings } = transaction.finish(self.design_at_rest(), self.design());
            self.show(label, design, warnings);
        }
    }

    /// Makes the result of a transaction the draft.
    pub fn show(&mut self, label: &str, design: Design, warnings: Vec<String>) {
        if warnings != self.troubles {
            self.notice = Notice::of_warnings(&warnings);
        }
        self.troubles = warnings;
        self.history.draft(label, design);
        self.prune_selection();
    }

    /// Makes the draft one undo step: at once, or when its dependants have caught up.
    pub fn commit(&mut self) {
        self.commit_as(Step::Own);
    }

    fn commit_as(&mut self, step: Step) {
        if self.is_catching_up() {
            return;
        }
        let is_put_off = self.record_when_followed(step);
        if !is_put_off && !self.history.has_change() {
            self.history.cancel();
            return;
        }
        let warnings = std::mem::take(&mut self.troubles);
        self.forget_step();
        self.fitted = false;
        if !is_put_off {
            self.record(step, &warnings);
        }
    }

    /// What was said of the edit while its dependants caught up comes after their warnings.
    fn record(&mut self, step: Step, warnings: &[String]) {
        if let Some(mut notice) = Notice::of_warnings(warnings) {
            notice.offer = self.undo_if_detached();
            if let Some(earlier) = self.notice.take() {
                notice.details.push(earlier.text);
                notice.details.extend(earlier.details);
            }
            self.notice = Some(notice);
        }
        match step {
            Step::Own => self.history.commit(),
            Step::PartOfLast => {
                let amended = self.history.amend();
                self.reported(amended);
            }
        }
    }

    /// What a notice should offer, if the draft has made a plain shape of one that followed.
    pub fn undo_if_detached(&self) -> Option<Offer> {
        self.design().detached_since(self.history.committed()).next().map(|_| Offer::Undo)
    }

    /// Drops what held only for the latest step.
    fn forget_step(&mut self) {
        self.notice = None;
        self.nudged = None;
        self.last_level = None;
    }

    pub fn undo(&mut self) {
        let outcome = self.history.undo();
        self.forget_last_edit(outcome);
    }

    pub fn redo(&mut self) {
        let outcome = self.history.redo();
        self.forget_last_edit(outcome);
    }

    fn forget_last_edit(&mut self, outcome: Result<(), ShapeError>) {
        self.nudged = None;
        self.notice = outcome
            .err()
            .map(|cause| Notice::error(&format!("that step could not be taken, and the design is as it was: {cause}")));
        self.prune_selection();
    }

    pub fn conclude<T>(&mut self, outcome: Result<T, EditError>) -> Option<T> {
        self.commit();
        self.reported(outcome)
    }

    pub fn discard_draft(&mut self) {
        if self.is_catching_up() {
            self.forget_step();
        }
        self.lag = None;
        self.history.cancel();
        if !std::mem::take(&mut self.troubles).is_empty() {
            self.notice = None;
        }
        self.prune_selection();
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
            seam: self.seam.filter(|site| self.selection.active.is_some_and(|active| site.objects.contains(&active))),
            is_editing: self.history.has_draft(),
        }
    }

    /// Puts a failure in the notice.
    pub fn reported<T>(&mut self, outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
        match outcome {
            Ok(value) => Some(value),
            Err(error) => {
                self.notice = Some(Notice::error(&error));
                None
            }
        }
    }
}
