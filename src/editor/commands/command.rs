//! Everything that a menu, the palette or a key can ask for, with its words and keys.

use super::presets::Preset;
use super::wording::{Wording, words};
use crate::analysis::Level;
use crate::editor::Direction;
use crate::editor::{Action, EXAMPLES, PointerTool, SurfaceAction};
use crate::formats::Format;
use crate::scene::{Overlay, View};
use crate::shapes::{Family, KnotPreset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CopiedText {
    Svg,
    Scipy,
}

/// A panel that folds away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Objects,
    Inspector,
    Plots,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    Save,
    SaveAs,
    Import,
    Export(Format),
    /// The view as a picture with this extension.
    Figure(&'static str),
    Picture,
    Quit,
    Gallery,
    Example(usize),
    Undo,
    Redo,
    Cancel,
    Finish,
    Cut,
    Copy,
    CopyAs(CopiedText),
    Paste,
    Delete,
    Duplicate,
    Rename,
    Hide,
    Lock,
    SelectAll,
    NextPoint,
    PreviousPoint,
    NextObject,
    PreviousObject,
    Nudge(Direction),
    NudgeFar(Direction),

    Tool(PointerTool),
    Switch(Family),
    ToggleClosed,
    AddPoint,
    ResetWeights,
    Knots(KnotPreset),
    Operate(Action),
    Surface(SurfaceAction),
    Add(Preset),
    Match(Level),
    Pin,
    WorstJoint,
    Mirror(usize),

    Fit,
    ZoomIn,
    ZoomOut,
    Space,
    Perspective,
    View(View),
    Orbit(Direction),
    Play,
    NextLevel,
    PreviousLevel,
    Overlay(Overlay),
    SnapToGrid,
    SnapToPoints,
    SnapToCurves,
    Pane(Pane),
    LightTheme,
    SwitchFocus,
    Search,
    Shortcuts,
}

impl Command {
    pub fn wording(self) -> Wording {
        match self {
            Self::New => words("New", "Ctrl+N", "Start an empty design"),
            Self::Open => words("Open…", "Ctrl+O", "Open a design, a drawing or a point list"),
            Self::Save => words("Save", "Ctrl+S", "Save the design as a .knot file"),
            Self::SaveAs => words("Save as…", "Ctrl+Shift+S", "Save the design under another name"),
            Self::Import => words("Import…", "Ctrl+I", "Add a file's objects to this design, in its units"),
            Self::Export(format) => words(format.name(), "", "Write the visible objects for another program"),
            Self::Figure("png") => words("PNG figure", "", "Write the view, with its overlays, as a picture"),
            Self::Figure(_) => words("SVG figure", "", "Write the view, with its overlays, as a picture"),
            Self::Picture => words("Reference picture…", "", "Put a PNG or JPEG behind the canvas to trace over"),
            Self::Quit => words("Quit", "Ctrl+Q", "Close the window"),
            Self::Example(index) => words(EXAMPLES[index].title, "", EXAMPLES[index].advice),

            Self::Undo => words("Undo", "Ctrl+Z", "Take back the last edit"),
            Self::Redo => words("Redo", "Ctrl+Shift+Z Ctrl+Y", "Make the undone edit again"),
            Self::Cancel => {
                words("Cancel or deselect", "Escape", "Cancel the drag, leave the tool or clear the selection")
            }
            Self::Finish => words("Finish", "Enter", "End the drawing, or accept what is being shown"),
            Self::Delete => {
                words("Delete", "Delete Backspace", "Delete the selected points, or else the selected objects")
            }
            Self::Cut => words("Cut", "Ctrl+X", "Copy the selected objects, and delete them"),
            Self::Copy => words("Copy", "Ctrl+C", "Copy the selected objects"),
            Self::CopyAs(CopiedText::Svg) => words("Copy as SVG", "", "Copy the selected curves as SVG text"),
            Self::CopyAs(CopiedText::Scipy) => {
                words("Copy for scipy", "", "Copy the selected curves as Python source for BSpline")
            }
            Self::Paste => words("Paste", "Ctrl+V", "Add copied objects, SVG text or a list of points"),
            Self::Duplicate => words("Duplicate", "Ctrl+D", "Copy the selected objects beside themselves"),
            Self::Rename => words("Rename", "F2", "Rename the active object"),
            Self::Hide => words("Hidden", "Ctrl+H", "Hide or show the selected objects"),
            Self::Lock => words("Locked", "Ctrl+L", "Protect the selected objects from edits, or free them"),
            Self::SelectAll => words("Select all", "Ctrl+A", "Select every point that can be edited"),
            Self::NextPoint => words("Next point", "Tab", "Select the next point of the active object"),
            Self::PreviousPoint => {
                words("Previous point", "Shift+Tab", "Select the previous point of the active object")
            }
            Self::NextObject => words("Next object", "PageDown", "Select the next object in the list"),
            Self::PreviousObject => words("Previous object", "PageUp", "Select the previous object in the list"),
            Self::Nudge(direction) => words(
                ["Nudge left", "Nudge right", "Nudge up", "Nudge down"][direction as usize],
                ["Left", "Right", "Up", "Down"][direction as usize],
                "Move the selection by one small step",
            ),
            Self::NudgeFar(direction) => words(
                ["Ten steps left", "Ten steps right", "Ten steps up", "Ten steps down"][direction as usize],
                ["Shift+Left", "Shift+Right", "Shift+Up", "Shift+Down"][direction as usize],
                "Move the selection by ten small steps",
            ),

            Self::Tool(PointerTool::Select) => words("Select", "V", "Select and drag points, tangents and weights"),
            Self::Tool(PointerTool::Pen) => words("Pen", "P", "Draw a curve, one click for each point"),
            Self::Tool(PointerTool::Pencil) => {
                words("Pencil", "N", "Draw freehand; the stroke is fitted and keeps its corners")
            }
            Self::Tool(PointerTool::Arrange) => {
                words("Arrange", "T", "Move, rotate, scale, mirror and shear, by handles or by numbers")
            }
            Self::Switch(family) => {
                let keys = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];
                words(family.name(), keys[family as usize], family.description())
            }
            Self::ToggleClosed => words("Closed", "C", "Join the last point to the first, keeping the points"),
            Self::AddPoint => words(
                "Add a point at the cursor",
                "Period Insert",
                "Add a point at the parameter cursor, or at the pen",
            ),
            Self::ResetWeights => words("Reset weights", "", "Set the weights of the selected points, or of all, to 1"),
            Self::Operate(action) => action.wording(),
            Self::Surface(action) => action.wording(),
            Self::Add(preset) => preset.wording(),
            Self::Gallery => words("Examples…", "Ctrl+E", "Browse the built-in designs"),
            Self::Space => words("3D view", "D", "Switch between the flat view and the one that orbits"),
            Self::Perspective => words(
                "Perspective",
                "Shift+D",
                "Switch between perspective and orthographic; a view along an axis is orthographic",
            ),
            Self::View(view) => {
                let (label, keys) = [
                    ("Top view", "Shift+T"),
                    ("Front view", "Shift+F"),
                    ("Side view", "Shift+S"),
                    ("Bottom view", ""),
                    ("Back view", ""),
                    ("Left view", ""),
                    ("Oblique view", "Shift+O"),
                ][view as usize];
                words(
                    label,
                    keys,
                    "Look from this direction; the pen draws in the plane that faces you, or on the ground",
                )
            }
            Self::Orbit(direction) => words(
                ["Orbit left", "Orbit right", "Orbit up", "Orbit down"][direction as usize],
                ["Alt+Left", "Alt+Right", "Alt+Up", "Alt+Down"][direction as usize],
                "Turn the view by 10°",
            ),
            Self::Play => words("Play", "A", "Run the cursor along the curve, or pause it"),
            Self::NextLevel => words("Next level", "CloseBracket", "Carry the construction one level further"),
            Self::PreviousLevel => words("Previous level", "OpenBracket", "Take the construction one level back"),
            Self::Match(level) => {
                let (label, tooltip) = [
                    ("Match C0", "Make the ends meet"),
                    ("Match G1", "Give both sides one direction"),
                    ("Match C1", "Give both sides one first derivative"),
                    ("Match G2", "Give both sides one direction and one curvature"),
                    ("Match C2", "Give both sides the same first and second derivative"),
                ][level as usize];
                words(label, "", tooltip)
            }
            Self::WorstJoint => words(
                "Next worst joint",
                "W",
                "Visit the design's joints that are below G2: gaps, then kinks, then corners, then jumps in curvature",
            ),
            Self::Pin => words("Pinned", "", "Hold the joint at its level while either side is edited"),
            Self::Mirror(axis) => {
                words(["Mirror left to right", "Mirror top to bottom"][axis], "", "Flip the selection about its middle")
            }
            Self::Knots(preset) => preset_wording(preset),

            Self::Fit => words("Fit", "Home F", "Show the whole design"),
            Self::ZoomIn => words("Zoom in", "Plus Equals", "Look closer"),
            Self::ZoomOut => words("Zoom out", "Minus", "Look from further away"),
            Self::Overlay(overlay) => overlay_wording(overlay),
            Self::SnapToGrid => words("Snap to grid", "Shift+G", "Land on the grid; Ctrl inverts snapping in a drag"),
            Self::SnapToPoints => words("Snap to points", "Shift+P", "Land on other points and on the ends of curves"),
            Self::SnapToCurves => words(
                "Snap to curves",
                "Shift+C",
                "Land on the axes, and on other curves, their knots and their intersections",
            ),
            Self::Pane(Pane::Objects) => words("Object list", "F7", "Show or fold the list of objects"),
            Self::Pane(Pane::Plots) => words("Plots", "F8", "Show or fold the plots"),
            Self::Pane(Pane::Inspector) => words("Inspector", "F9", "Show or fold the inspector"),
            Self::LightTheme => words("Light theme", "", "Switch between the dark and the light theme"),
            Self::SwitchFocus => words("Canvas or panels", "F6", "Move the keyboard between the canvas and the panels"),
            Self::Search => words("Search commands…", "Ctrl+K", "Find any command by name"),
            Self::Shortcuts => words("Keys and gestures", "F1", "List every shortcut"),
        }
    }

    pub fn label(self) -> &'static str {
        self.wording().label
    }

    /// Whether the command's keys also move between widgets, and so work only on the canvas.
    pub fn needs_canvas(self) -> bool {
        matches!(
            self,
            Self::Nudge(_) | Self::NudgeFar(_) | Self::Orbit(_) | Self::NextPoint | Self::PreviousPoint | Self::Finish
        )
    }

    /// Whether the command's keys work while text is being typed.
    pub fn interrupts_typing(self) -> bool {
        matches!(
            self,
            Self::New | Self::Open | Self::Save | Self::SaveAs | Self::Quit | Self::Search | Self::SwitchFocus
        )
    }
}

fn preset_wording(preset: KnotPreset) -> Wording {
    match preset {
        KnotPreset::Uniform => words("Uniform knots", "", "Space the knots evenly: 0, 1, 2, …"),
        KnotPreset::OpenUniform => {
            words("Open uniform knots", "", "Space the knots evenly, and repeat them at the ends")
        }
        KnotPreset::Normalise => words("Normalise", "", "Scale the knots so that the curve runs from 0 to 1"),
        KnotPreset::ClampStart => {
            words("Clamp start", "", "Repeat the first knots, so the curve starts on its first point")
        }
        KnotPreset::ClampEnd => words("Clamp end", "", "Repeat the last knots, so the curve ends on its last point"),
    }
}

fn overlay_wording(overlay: Overlay) -> Wording {
    match overlay {
        Overlay::Polygon => words("Polygon", "O", "The control polygon or net, with every handle"),
        Overlay::Hull => words("Hull", "H", "The convex hull of the control points, which holds the curve"),
        Overlay::SpanHulls => words("Span hulls", "Shift+H", "The convex hull of each span's own control points"),
        Overlay::Continuity => words("Continuity", "J", "The measured C and G level of each joint and seam"),
        Overlay::Comb => words("Comb", "B", "The curvature comb: the tighter the bend, the longer the teeth"),
        Overlay::Knots => words("Knots", "K", "A tick on the curve for each knot"),
        Overlay::Extremes => {
            words("Inflections, extremes", "", "Where the bend changes side, and where it is tightest or gentlest")
        }
        Overlay::Circle => words("Osculating circle", "", "The circle that fits the curve at the cursor"),
        Overlay::Construction => {
            words("Construction", "L", "De Casteljau's or de Boor's nested polygons at the cursor")
        }
        Overlay::Families => words("Compare families", "", "Ghosts of the other families on the same points"),
        Overlay::Degrees => words("Compare degrees", "", "Ghosts of other degrees on the same points"),
        Overlay::Isocurves => words("Isocurves", "", "Lines of constant u and v"),
        Overlay::Normals => words("Normals", "", "The direction that the surface faces"),
        Overlay::Zebra => words("Zebra", "Z", "Reflected stripes: they break at G0, kink at G1 and flow at G2"),
        Overlay::Gaussian => {
            words("Gaussian", "", "Gaussian curvature as colour: positive on a dome, negative on a saddle")
        }
        Overlay::Mean => words("Mean", "", "Mean curvature as colour"),
        Overlay::Grid => words("Grid", "G", "The grid and axes"),
    }
}
