//! Carrying out a command.

use super::Command;
use crate::document::ObjectId;
use crate::editor::tools::{Pen, Pencil, Shaper, Tape, Trimmer};
use crate::editor::{Activity, EditError, Editor, Notice, PointerTool};
use crate::scene::{Overlay, View};

const ZOOM_STEP: f64 = 1.25;
/// As a drag of this many points.
const ORBIT_STEP: f64 = 25.0;

impl Editor {
    /// Runs a command. Those that need a dialog or change the window are the window's to run.
    pub fn run(&mut self, command: Command) {
        if let Err(reason) = self.check(command) {
            self.notice = Some(Notice::info(Notice::sentence(&reason)));
            return;
        }
        if self.offer_to_activity(command) {
            return;
        }
        if !command.leaves_tool_at_work()
            && self.pending().is_some_and(|pending| pending.is_adjusted() && pending.is_ready())
        {
            self.accept_pending();
        }
        let dropped = self.pending().map(|pending| pending.title()).filter(|_| !command.leaves_tool_at_work());
        if !command.leaves_tool_at_work() {
            self.finish_activity();
            if !matches!(command, Command::Finish | Command::Tool(PointerTool::Select)) {
                self.catch_up();
            }
        }
        let outcome = self.carry_out(command);
        self.reported(outcome);
        if let Some(title) = dropped {
            let remark = format!("{title} was not applied. Enter applies a preview.");
            match &mut self.notice {
                Some(notice) => notice.details.insert(0, remark),
                None => self.notice = Some(Notice::info(remark)),
            }
        }
    }

    /// Some commands mean something else while a tool is at work. Says whether the tool took this one.
    fn offer_to_activity(&mut self, command: Command) -> bool {
        use Command::*;
        match (command, &mut self.activity) {
            (Undo, Activity::Dragging(_) | Activity::Arranging(_) | Activity::Operating(_)) => self.cancel(),
            (Finish, _) if !self.typed.is_empty() => self.enter_typed(),
            (Cancel, _) if !self.typed.is_empty() => self.typed.clear(),
            (Finish, Activity::Operating(_)) => self.accept_pending(),
            (Undo | Delete | Nudge(_) | NudgeFar(_) | AddPoint, Activity::Drawing(pen)) => {
                pen.obey(&mut self.workspace, command);
                self.finish_if_drawn();
            }
            (Undo | Cancel, Activity::Shaping(shaper)) if shaper.stops.first().is_some() => {
                shaper.stops = Default::default()
            }
            (Apply(_), Activity::Drawing(pen)) => match command.family() {
                Some(family) => pen.set_family(&mut self.workspace, family),
                None => return false,
            },
            _ => return false,
        }
        true
    }

    fn carry_out(&mut self, command: Command) -> Result<(), EditError> {
        use Command::*;
        let on = self.is_on(command);
        let middle = self.camera.size / 2.0;
        match command {
            Apply(item) => self.start(item)?,
            Add(preset) => self.add_preset(preset)?,
            Undo => self.undo(),
            Redo => self.redo(),
            Cancel => self.cancel(),
            Tool(PointerTool::Pen) => self.take_up(Activity::Drawing(Pen::new(self))),
            Tool(PointerTool::Pencil) => self.take_up(Activity::Sketching(Pencil::default())),
            Tool(PointerTool::Outline(outline)) => self.take_up(Activity::Shaping(Shaper::new(outline))),
            Tool(PointerTool::Trim) => self.take_up(Activity::Trimming(Trimmer::new(false))),
            Tool(PointerTool::Extend) => self.take_up(Activity::Trimming(Trimmer::new(true))),
            Tool(PointerTool::Tape) => self.take_up(Activity::Measuring(Tape::default())),
            Tool(PointerTool::Arrange) => self.start_arranging()?,
            // Ending the tool that was at work is all that these do.
            Tool(PointerTool::Select) | Finish => {}

            Cut => {
                self.selection.points.clear();
                self.delete();
            }
            Delete => self.delete(),
            Duplicate => self.duplicate(),
            Hide => self.restyle(if on { "Show" } else { "Hide" }, &self.chosen_ids(), |object| object.hidden = !on),
            Lock => self.restyle(if on { "Unlock" } else { "Lock" }, &self.chosen_ids(), |object| object.locked = !on),
            Nudge(direction) => self.nudge(direction, 1.0),
            NudgeFar(direction) => self.nudge(direction, 10.0),
            FlipLeftRight => self.mirror(0)?,
            FlipTopBottom => self.mirror(1)?,
            ToggleClosed => self.set_closed(!on),
            AddPoint => self.add_point_at_cursor(),
            Node(kind) => self.set_node_kind(kind)?,
            ResetWeights => self.reset_weights(),
            CollapsePoints => self.collapse_points()?,
            AddBall => self.add_ball(None),

            ToFront => self.reorder(&self.chosen_shapes(), None, None),
            ToBack => self.send_to_back(),
            NewLayer => self.move_to_new_layer(),
            Combine => self.combine(),
            Separate => self.restyle("Separate", &self.chosen_shapes(), |object| object.group = None),
            SelectOpen => self.select_open_curves(),
            SelectAll => self.select_all(),
            NextPoint | PreviousPoint => self.step_point(command == NextPoint),
            NextObject | PreviousObject => self.step_object(command == NextObject),
            SelectRow(along) => self.select_rows(along),
            WorstJoint => self.visit_worst_joint(),

            Fit => self.fit(),
            ZoomIn => self.zoom_at(middle, ZOOM_STEP),
            ZoomOut => self.zoom_at(middle, ZOOM_STEP.recip()),
            Space => self.look_from((!on).then_some(self::View::Oblique)),
            FourViews => self.set_four_views(!on),
            View(view) => self.look_from(Some(view)),
            Perspective => self.camera.perspective = !on,
            Orbit(direction) => self.orbit(direction.on_screen() * ORBIT_STEP),
            Overlay(overlay) => self.overlays.set(overlay, !on),
            Play => {
                self.playing = !on;
                self.overlays.set(self::Overlay::Construction, true);
            }
            NextLevel | PreviousLevel => self.step_construction(command == NextLevel),
            SnapToGrid => self.snapping.grid = !on,
            SnapToPoints => self.snapping.points = !on,
            SnapToCurves => self.snapping.curves = !on,

            // The window's own.
            New | Open | ReopenUnscaled | Save | SaveAs | Import | Export(_) | Figure(_) | Picture | Quit | Gallery
            | Example(_) | Copy | CopyAs(_) | Paste | PasteTable | Rename | Waterline | Pane(_) | LightTheme
            | SwitchFocus | Search | Shortcuts | Licences => {}
        }
        Ok(())
    }

    fn take_up(&mut self, tool: Activity) {
        self.activity = tool;
        self.hover = None;
        self.notice = None;
    }

    fn chosen_ids(&self) -> Vec<ObjectId> {
        self.chosen_objects().iter().map(|object| object.id).collect()
    }

    fn cancel(&mut self) {
        self.typed.clear();
        self.snap = None;
        match std::mem::take(&mut self.activity) {
            Activity::Dragging(gesture) => gesture.cancel(self),
            Activity::Drawing(pen) => pen.finish(self),
            Activity::Sketching(_)
            | Activity::Shaping(_)
            | Activity::Trimming(_)
            | Activity::Measuring(_)
            | Activity::Arranging(_)
            | Activity::Operating(_) => self.discard_draft(),
            Activity::Idle if self.history.has_draft() => self.discard_draft(),
            Activity::Idle => {
                self.selection = self.no_selection();
                self.notice = None;
            }
        }
    }
}
