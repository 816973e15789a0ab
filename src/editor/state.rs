//! The editor: a workspace, the tool at work on it, and the file that it came from.

use std::ops::{Deref, DerefMut};

use glam::DVec2;

use super::session::Source;
use super::tools::{Arrange, Gesture, Pen, Pencil, Pending, Shaper, Tape, Trimmer};
use super::{EXAMPLES, EditError, PointerTool, Workspace};
use crate::analysis::Tolerances;
use crate::document::{Backdrop, Design};
use crate::nurbs::{Along, NurbsCurve};
use crate::operations::Aid;
use crate::scene::{DisplayList, Palette, Stroke};
use crate::shapes::{Body, Curve, Shape, ShapeError, Solid, Spline, Surface};

/// What the editor is in the middle of.
#[derive(Debug, Default)]
pub enum Activity {
    #[default]
    Idle,
    Dragging(Gesture),
    Drawing(Pen),
    Sketching(Pencil),
    Shaping(Shaper),
    Trimming(Trimmer),
    Measuring(Tape),
    Arranging(Arrange),
    Operating(Box<Pending>),
}

pub struct Editor {
    pub(super) workspace: Workspace,
    pub(super) activity: Activity,
    pub(super) source: Source,
    /// The point or the length that is being typed for a drawing tool.
    pub typed: String,
    /// Drawn for as long as a panel shows its displacement.
    pub waterline: Vec<NurbsCurve>,
}

// The panels read and select through the editor, and only the tools need the workspace alone.
impl Deref for Editor {
    type Target = Workspace;

    fn deref(&self) -> &Workspace {
        &self.workspace
    }
}

impl DerefMut for Editor {
    fn deref_mut(&mut self) -> &mut Workspace {
        &mut self.workspace
    }
}

impl Editor {
    pub fn new() -> Self {
        let mut editor = Self {
            workspace: Workspace::new(),
            activity: Activity::Idle,
            source: Source::default(),
            typed: String::new(),
            waterline: Vec::new(),
        };
        editor.open_example(&EXAMPLES[0]);
        editor.notice = None;
        editor.own_overlays = None;
        editor
    }

    pub fn tool(&self) -> PointerTool {
        match &self.activity {
            Activity::Drawing(_) => PointerTool::Pen,
            Activity::Shaping(shaper) => PointerTool::Outline(shaper.outline),
            Activity::Trimming(trimmer) if trimmer.extends => PointerTool::Extend,
            Activity::Trimming(_) => PointerTool::Trim,
            Activity::Measuring(_) => PointerTool::Tape,
            Activity::Sketching(_) => PointerTool::Pencil,
            Activity::Arranging(_) => PointerTool::Arrange,
            Activity::Idle | Activity::Dragging(_) | Activity::Operating(_) => PointerTool::Select,
        }
    }

    pub fn is_dragging(&self) -> bool {
        match &self.activity {
            Activity::Idle | Activity::Trimming(_) => false,
            Activity::Drawing(pen) => pen.is_down(),
            Activity::Shaping(shaper) => shaper.stops.is_down(),
            Activity::Measuring(tape) => tape.stops.is_down(),
            Activity::Dragging(_) => true,
            Activity::Sketching(pencil) => pencil.is_down(),
            Activity::Arranging(arrange) => arrange.is_holding(),
            Activity::Operating(pending) => pending.is_holding(),
        }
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
        for object in self.design().visible() {
            object.shape.refine_in_background();
        }
        if let Some(curve) = self.unmeasured_curve() {
            curve.measure_in_background();
        }
        if let Some(body) = self.unmeasured_body() {
            body.measure_in_background();
        }
        if let Some(solid) = self.unmeasured_solid() {
            solid.measure_in_background();
        }
    }

    fn unmeasured_solid(&self) -> Option<&Solid> {
        self.active()?.solid().filter(|solid| !solid.is_measured())
    }

    fn unmeasured_body(&self) -> Option<&Body> {
        self.active()?.body().filter(|body| !body.is_measured())
    }

    fn unmeasured_curve(&self) -> Option<&Curve> {
        self.active()?.curve().filter(|curve| !curve.is_measured())
    }

    /// Whether something that the window will show is still to be worked out.
    pub fn is_working(&self) -> bool {
        if self.is_lagging() || self.pending().is_some_and(|pending| pending.elapsed().is_some()) {
            return true;
        }
        if self.history.has_draft() || self.is_dragging() {
            return false;
        }
        self.unmeasured_curve().is_some()
            || self.unmeasured_body().is_some()
            || self.unmeasured_solid().is_some()
            || self.design().visible().any(|object| object.shape.is_coarse())
    }

    /// One whole edit. A failure is reported in the notice.
    pub fn apply<T>(&mut self, label: &str, edit: impl FnOnce(&mut Design) -> Result<T, EditError>) -> Option<T> {
        self.finish_activity();
        let outcome = self.draft(label, edit);
        self.conclude(outcome)
    }

    pub fn apply_spline<T>(
        &mut self,
        label: &str,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Option<T> {
        let outcome = self.draft_guide(label, None, edit);
        self.conclude(outcome)
    }

    /// Drafts the reference picture's settings, which may be in mid-drag.
    pub fn set_backdrop(&mut self, backdrop: Option<Backdrop>) {
        self.finish_activity();
        self.catch_up();
        let mut design = self.history.committed().clone();
        design.backdrop = backdrop;
        self.history.draft("Change picture", design);
    }

    /// Drafts the design's tolerances, which may be in mid-drag.
    pub fn set_tolerances(&mut self, tolerances: Tolerances) {
        self.finish_activity();
        let outcome = self.draft("Change tolerances", |design| {
            design.set_tolerances(tolerances);
            Ok(())
        });
        self.reported(outcome);
    }

    /// Commits the drag of a field, once the pointer has let go of it.
    pub fn settle(&mut self) {
        if matches!(self.activity, Activity::Idle) {
            self.commit();
        }
    }

    /// Keeps what the tool has made so far, and returns to selecting.
    pub fn finish_activity(&mut self) {
        self.snap = None;
        self.typed.clear();
        match std::mem::take(&mut self.activity) {
            Activity::Idle
            | Activity::Sketching(_)
            | Activity::Shaping(_)
            | Activity::Trimming(_)
            | Activity::Measuring(_) => {}
            Activity::Dragging(_) | Activity::Arranging(_) => self.commit(),
            // A change of shape is only made when it is accepted.
            Activity::Operating(_) => self.discard_draft(),
            Activity::Drawing(pen) => pen.finish(self),
        }
    }

    /// The shape that carries the parameter cursor.
    pub fn shape_with_cursor(&self) -> Option<&Shape> {
        self.active().filter(|object| !object.hidden && self.tool() == PointerTool::Select).map(|object| &object.shape)
    }

    fn shows_gizmo(&self) -> bool {
        matches!(self.activity, Activity::Idle | Activity::Dragging(_))
    }

    /// The axis or the plane of the active object's recipe.
    fn draw_recipe_aids(&self, list: &mut DisplayList) {
        let Some(object) = self.active().filter(|object| !object.hidden) else { return };
        let Some(edit) = self.design().recipe(object.id) else { return };
        for &mark in self.design().derivation(object.id).iter().flat_map(|derivation| &derivation.marks) {
            list.warning_mark(mark);
        }
        for aid in edit.tool.aids(&object.shape) {
            // A lever can be dragged only while its tool is at work.
            if !matches!(aid, Aid::Lever { .. }) {
                list.aid(aid);
            }
        }
    }

    /// Everything on the canvas.
    pub fn display_list(&self, palette: &'static Palette) -> DisplayList {
        let scene = self.scene();
        let mut list = DisplayList::new(self.camera, palette);
        scene.draw(&mut list);
        if let Some(shape) = self.shape_with_cursor() {
            scene.draw_cursor(&mut list, shape, self.cursor, self.level);
        }
        if matches!(self.activity, Activity::Idle) {
            self.draw_recipe_aids(&mut list);
        }
        for curve in &self.waterline {
            list.form(curve, Stroke::solid(2.4, palette.accent).behind_surfaces(0.3));
        }
        if self.shows_gizmo() {
            scene.draw_gizmo(&mut list);
        }
        match &self.activity {
            Activity::Idle => {}
            Activity::Dragging(gesture) => gesture.draw(self, &mut list),
            Activity::Drawing(pen) => pen.draw(self, &mut list),
            Activity::Shaping(shaper) => shaper.draw(&mut list),
            Activity::Trimming(trimmer) => trimmer.draw(self, &mut list),
            Activity::Measuring(tape) => tape.draw(&mut list),
            Activity::Sketching(pencil) => pencil.draw(&mut list),
            Activity::Arranging(arrange) => arrange.draw(&mut list),
            Activity::Operating(pending) => pending.draw(self, &mut list),
        }
        if !self.typed.is_empty() {
            list.tag(DVec2::new(self.camera.size.x / 2.0, 22.0), self.typed.clone(), palette.accent);
        }
        if let Some(snap) = self.snap {
            snap.draw(&mut list);
        }
        list
    }

    /// Drafts a change to the active curve, or to the active surface in one direction.
    pub fn draft_guide<T>(
        &mut self,
        label: &str,
        along: Option<Along>,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<T, EditError> {
        self.draft_shape(label, |shape| match (shape, along) {
            (Shape::Surface(surface), Some(_)) if surface.t_spline().is_some() => Err(ShapeError::FixedKnots),
            (Shape::Surface(surface), Some(along)) => {
                let mut patch = surface.patch().clone();
                let outcome = patch.edit_knot_layout(along, edit)?;
                Ok((Surface::new(patch)?.into(), outcome))
            }
            (Shape::Curve(curve), _) => curve.edited(edit).map(|(curve, outcome)| (curve.into(), outcome)),
            (Shape::Surface(_), None) | (Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_), _) => {
                Err(ShapeError::NotACurve)
            }
        })
    }
}
