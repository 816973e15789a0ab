//! Whether a command applies now, and whether it is on.

use super::Command;
use crate::document::Object;
use crate::editor::{EditError, Editor, PointerTool};
use crate::formats::Format;

fn require(holds: bool, otherwise: &'static str) -> Result<(), EditError> {
    if holds { Ok(()) } else { Err(EditError::Unavailable(otherwise)) }
}

impl Editor {
    /// Why the command cannot run now, if it cannot.
    pub fn check(&self, command: Command) -> Result<(), EditError> {
        use Command::*;
        let is_drawing = self.tool() == PointerTool::Pen;
        match command {
            Apply(_) if is_drawing && command.family().is_some() => require(
                self.pen().is_some_and(|pen| !pen.is_continuing()),
                "a curve that is continued keeps its family; switch it afterwards",
            ),
            Apply(item) => self.proposal(item).map(drop),
            Undo => require(
                self.history.has_draft()
                    || is_drawing
                    || self.shaper().is_some_and(|shaper| shaper.stops.first().is_some())
                    || self.history.undo_label().is_some(),
                "there is nothing to undo",
            ),
            ReopenUnscaled => require(
                self.path().is_some_and(|path| Format::of(path).is_ok_and(|format| format == Format::Svg)),
                "open an SVG first",
            ),
            Redo => require(self.history.redo_label().is_some(), "there is nothing to redo"),
            Finish if !self.typed.is_empty() => Ok(()),
            Finish => self.check_finish(),
            Perspective | Orbit(_) => require(!self.camera.is_plan(), "switch to the 3D view first"),
            Play | NextLevel | PreviousLevel => require(
                self.active().is_some_and(|object| object.curve().is_some() || object.surface().is_some()),
                "select a curve or a surface first",
            ),
            Tool(PointerTool::Trim | PointerTool::Extend) => {
                require(self.design().visible_curves().next().is_some(), "there is no curve")
            }
            WorstJoint => {
                require(self.design().visible().any(|object| object.solid().is_none()), "there is no curve or surface")
            }
            Tool(PointerTool::Arrange) | FlipLeftRight | FlipTopBottom => self.editable_active().map(drop),
            Delete | Nudge(_) | NudgeFar(_) | AddPoint if is_drawing => Ok(()),
            Cut | Delete | Nudge(_) | NudgeFar(_) => {
                require(!self.selection.objects.is_empty(), "select points or objects first")?;
                require(self.chosen_objects().iter().any(|object| !object.locked), "the selection is locked")
            }
            Duplicate | Copy | CopyAs(_) | Export(_) | Rename | Hide | Lock | ToFront | ToBack | NewLayer
            | SelectAll | SelectOpen | NextPoint | PreviousPoint | NextObject | PreviousObject => {
                require(self.active().is_some(), "the design is empty")
            }
            Waterline => require(
                self.active().is_some_and(|object| {
                    object.shape.has_area() && object.solid().is_none_or(|solid| solid.has_faces())
                }),
                "select a surface or a body first",
            ),
            ToggleClosed | AddPoint => self.editable_spline().map(drop),
            PasteTable if self.editable_active()?.surface().is_some() => Ok(()),
            PasteTable => self.editable_spline().map(drop),
            Node(_) => {
                require(!self.selected_anchors().is_empty(), "select a node of a Bézier chain or a Hermite curve first")
            }
            Combine => require(
                self.chosen_objects().iter().filter_map(|object| object.curve()).nth(1).is_some(),
                "select two or more curves first",
            ),
            Separate => require(
                self.chosen_objects().iter().any(|object| object.group.is_some()),
                "select a shape of several outlines first",
            ),
            ResetWeights => require(
                self.editable_active()?.shape.weight(0).is_some(),
                "only NURBS and rational Béziers have weights",
            ),
            SelectRow(_) => require(self.selected_net_points()? > 0, "select a point of the row first"),
            CollapsePoints => require(self.selected_net_points()? > 1, "select a row of the net first"),
            AddBall => self.editable_active().and(require(self.active_blob().is_some(), "select a blob first")),
            New
            | Open
            | Save
            | SaveAs
            | Import
            | Figure(_)
            | Picture
            | Quit
            | Gallery
            | Example(_)
            | Cancel
            | Paste
            | Tool(
                PointerTool::Select
                | PointerTool::Pen
                | PointerTool::Pencil
                | PointerTool::Outline(_)
                | PointerTool::Tape,
            )
            | Add(_)
            | Fit
            | ZoomIn
            | ZoomOut
            | Space
            | FourViews
            | View(_)
            | Overlay(_)
            | SnapToGrid
            | SnapToPoints
            | SnapToCurves
            | Pane(_)
            | LightTheme
            | SwitchFocus
            | Search
            | Shortcuts
            | Licences => Ok(()),
        }
    }

    fn check_finish(&self) -> Result<(), EditError> {
        let Some(pending) = self.pending() else {
            return require(self.tool() != PointerTool::Select, "there is nothing to finish");
        };
        require(pending.elapsed().is_none(), "the result is still being worked out")?;
        require(pending.outcome.is_ok(), "there is no result to apply; change the settings, or cancel")
    }

    fn selected_net_points(&self) -> Result<usize, EditError> {
        let object = self.editable_active()?;
        require(object.shape.t_spline().is_none(), "the points of a T-spline do not stand in rows")?;
        require(object.shape.net().is_some(), "select a surface first")?;
        Ok(self.selection.nodes_of(object.id).count())
    }

    /// Whether the command has a tick. Most never do.
    pub fn is_on(&self, command: Command) -> bool {
        match command {
            Command::Apply(_) if self.pen().is_some() => command.family() == self.pen().map(|pen| pen.family()),
            Command::Apply(item) => self.situation(self.design()).is_some_and(|now| item.tool.is_in_force(&now)),
            Command::Tool(tool) => self.tool() == tool,
            Command::Node(kind) => self.selected_node_kind() == Some(kind),
            Command::Space => !self.camera.is_plan(),
            Command::FourViews => self.views.is_some(),
            Command::Perspective => self.camera.perspective,
            Command::View(view) => self.camera.looks_from(view),
            Command::Play => self.playing,
            Command::ToggleClosed => {
                self.active().and_then(Object::as_spline).is_some_and(|object| object.curve.spline().closed)
            }
            Command::Hide => self.active().is_some_and(|object| object.hidden),
            Command::Lock => self.active().is_some_and(|object| object.locked),
            Command::Overlay(overlay) => self.overlays.shows(overlay),
            Command::SnapToCurves => self.snapping.curves,
            Command::SnapToGrid => self.snapping.grid,
            Command::SnapToPoints => self.snapping.points,
            _ => false,
        }
    }

    /// The command's label, with what it would undo or redo.
    pub fn label(&self, command: Command) -> String {
        let step = match command {
            Command::Undo => self.history.undo_label(),
            Command::Redo => self.history.redo_label(),
            _ => None,
        };
        step.map_or(command.label().to_owned(), |step| format!("{}: {step}", command.label()))
    }
}
