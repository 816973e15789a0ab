//! Everything that a menu, the palette or a key can ask for, with its words and keys.

use std::sync::LazyLock;

use super::presets::Preset;
use super::wording::{Wording, words};
use crate::editor::{Direction, EXAMPLES, Outline, PointerTool};
use crate::formats::Format;
use crate::nurbs::Along;
use crate::operations::{MenuItem, NodeKind, Section, Tool, tools};
use crate::scene::{Overlay, View};

static MENU_ITEMS: LazyLock<Vec<MenuItem>> =
    LazyLock::new(|| tools::all().iter().flat_map(|tool| tool.menu_items()).collect());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CopiedText {
    Svg,
    Scipy,
    Table,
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
    ReopenUnscaled,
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
    PasteTable,
    Delete,
    Duplicate,
    Rename,
    Waterline,
    Hide,
    Lock,
    ToFront,
    ToBack,
    NewLayer,
    Combine,
    Separate,
    SelectAll,
    SelectOpen,
    NextPoint,
    PreviousPoint,
    NextObject,
    PreviousObject,
    Nudge(Direction),
    NudgeFar(Direction),

    Tool(PointerTool),
    /// Any of the tools that the command line and the library have too.
    Apply(&'static MenuItem),
    ToggleClosed,
    AddPoint,
    Node(NodeKind),
    ResetWeights,
    SelectRow(Along),
    CollapsePoints,
    AddBall,
    Add(Preset),
    WorstJoint,
    FlipLeftRight,
    FlipTopBottom,

    Fit,
    ZoomIn,
    ZoomOut,
    Space,
    FourViews,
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
    Licences,
}

impl Command {
    pub fn in_section(section: Section) -> impl Iterator<Item = Self> {
        MENU_ITEMS.iter().filter(move |item| item.section == section).map(Self::Apply)
    }

    /// The menu item that has this tool with these settings, for a button that stands for it.
    pub fn applying(tool: impl Tool) -> Self {
        let tool: &dyn Tool = &tool;
        Self::Apply(MENU_ITEMS.iter().find(|item| *item.tool == *tool).expect("a button's tool is in a menu"))
    }

    /// As [`Self::applying`], for a tool that is in several menus.
    pub fn applying_in(tool: impl Tool, section: Section) -> Self {
        let tool: &dyn Tool = &tool;
        let item = MENU_ITEMS.iter().find(|item| *item.tool == *tool && item.section == section);
        Self::Apply(item.expect("a button's tool is in its menu"))
    }

    pub fn wording(self) -> Wording {
        const FIGURE: &str = "Write the view, with its overlays and plots, as a picture for a slide or a paper";
        const NUDGE: &str = "Move the selection by one small step";
        const NUDGE_FAR: &str = "Move the selection by ten small steps";
        const ORBIT: &str = "Turn the view by 10°";
        match self {
            Self::New => words("New", "Ctrl+N", "Start an empty design"),
            Self::Open => words("Open…", "Ctrl+O", "Open a design, a drawing or a point list"),
            Self::Save => words("Save", "Ctrl+S", "Save the design as a .knot file"),
            Self::SaveAs => words("Save as…", "Ctrl+Shift+S", "Save the design under another name"),
            Self::Import => words("Import…", "Ctrl+I", "Add a file's objects to this design, in its units"),
            Self::Export(format) => {
                words(format.name(), "", "Write the visible objects, or the selection, for another program")
            }
            Self::Figure("png") => words("PNG figure", "", FIGURE),
            Self::Figure("pdf") => words("PDF figure", "", FIGURE),
            Self::Figure("tex") => words("TikZ figure", "", FIGURE),
            Self::Figure(_) => words("SVG figure", "", FIGURE),
            Self::ReopenUnscaled => words(
                "Keep the SVG's numbers",
                "",
                "Open the SVG again with one of its units as 1 mm, as font units need",
            ),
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
            Self::CopyAs(CopiedText::Table) => {
                words("Copy the table", "", "Copy the active object's points and weights, for a spreadsheet")
            }
            Self::PasteTable => {
                words("Paste a table", "", "Replace the active object's points by rows of x, y and z or weight")
            }
            Self::Paste => words("Paste", "Ctrl+V", "Add copied objects, SVG text or a list of points"),
            Self::Duplicate => words("Duplicate", "Ctrl+D", "Copy the selected objects in place"),
            Self::Waterline => words("Waterline", "", "Measure the displacement of a hull below a level"),
            Self::Rename => words("Rename", "F2", "Rename the active object"),
            Self::Hide => words("Hidden", "Ctrl+H", "Hide or show the selected objects"),
            Self::Lock => words("Locked", "Ctrl+L", "Protect the selected objects from edits, or free them"),
            Self::ToFront => words("Bring to front", "Ctrl+CloseBracket", "Draw the selection over everything else"),
            Self::ToBack => words("Send to back", "Ctrl+OpenBracket", "Draw the selection under everything else"),
            Self::NewLayer => words("Move to a new layer", "Ctrl+Shift+L", "Put the selection on a layer of its own"),
            Self::Combine => words(
                "Combine outlines",
                "Ctrl+G",
                "Make one shape of the selected curves, so that an inner one is a hole in its fill",
            ),
            Self::Separate => {
                words("Separate outlines", "Ctrl+Shift+G", "Make each outline of the shape an object of its own")
            }
            Self::SelectAll => {
                words("Select all", "Ctrl+A", "Select every object, or every point of those that have one selected")
            }
            Self::SelectOpen => {
                words("Select open curves", "", "Select the curves that are not closed, and ring their loose ends")
            }
            Self::NextPoint => words("Next point", "Tab", "Select the next point of the active object"),
            Self::PreviousPoint => {
                words("Previous point", "Shift+Tab", "Select the previous point of the active object")
            }
            Self::NextObject => words("Next object", "PageDown", "Select the next object in the list"),
            Self::PreviousObject => words("Previous object", "PageUp", "Select the previous object in the list"),
            Self::Nudge(Direction::Left) => words("Nudge left", "Left", NUDGE),
            Self::Nudge(Direction::Right) => words("Nudge right", "Right", NUDGE),
            Self::Nudge(Direction::Up) => words("Nudge up", "Up", NUDGE),
            Self::Nudge(Direction::Down) => words("Nudge down", "Down", NUDGE),
            Self::NudgeFar(Direction::Left) => words("Ten steps left", "Shift+Left", NUDGE_FAR),
            Self::NudgeFar(Direction::Right) => words("Ten steps right", "Shift+Right", NUDGE_FAR),
            Self::NudgeFar(Direction::Up) => words("Ten steps up", "Shift+Up", NUDGE_FAR),
            Self::NudgeFar(Direction::Down) => words("Ten steps down", "Shift+Down", NUDGE_FAR),
            Self::Tool(PointerTool::Select) => words("Select", "V", "Select and drag points, tangents and weights"),
            Self::Tool(PointerTool::Pen) => {
                words("Pen", "P", "Draw a curve, or go on from an open end: click for a point, drag for handles")
            }
            Self::Tool(PointerTool::Outline(outline)) => outline_wording(outline),
            Self::Tool(PointerTool::Trim) => {
                words("Trim", "Shift+X", "Click a part of a curve to remove it, as far as the curves that it meets")
            }
            Self::Tool(PointerTool::Extend) => {
                words("Extend", "Alt+X", "Click near an end to lengthen it to the next curve")
            }
            Self::Tool(PointerTool::Tape) => words(
                "Tape measure",
                "M",
                "Measure between two points, and set the reference picture's scale from a known length",
            ),
            Self::Tool(PointerTool::Pencil) => {
                words("Pencil", "N", "Draw freehand; the stroke is fitted and keeps its corners")
            }
            Self::Tool(PointerTool::Arrange) => {
                words("Arrange", "T", "Move, rotate, scale, mirror and shear, by handles or by numbers")
            }
            Self::Apply(item) => words(&item.label, item.keys, item.tooltip),
            Self::ToggleClosed => {
                words("Closed", "C", "Join the last point to the first; ends that meet already keep the shape")
            }
            Self::AddPoint => words(
                "Add a point at the cursor",
                "Period Insert",
                "Add a point at the parameter cursor, or at the pen",
            ),
            Self::Node(NodeKind::Corner) => {
                words("Corner node", "Alt+C", "Let the handles turn apart; on a corner, draw them in")
            }
            Self::Node(NodeKind::Smooth) => words("Smooth node", "Alt+S", "Keep the handles in line: a G1 pin"),
            Self::Node(NodeKind::Symmetric) => {
                words("Symmetric node", "Alt+Y", "Keep the handles in line and of one length: a C1 pin")
            }
            Self::Node(NodeKind::Curvature) => {
                words("G2 node", "Alt+G", "Keep the curvature the same on both sides: a G2 pin")
            }
            Self::ResetWeights => words("Reset weights", "", "Set the weights of the selected points, or of all, to 1"),
            Self::SelectRow(Along::U) => {
                words("Select row along u", "U", "Select the whole rows of the selected points")
            }
            Self::SelectRow(Along::V) => {
                words("Select row along v", "Shift+U", "Select the whole rows of the selected points")
            }
            Self::CollapsePoints => words(
                "Collapse points",
                "",
                "Bring the selected points together; an edge collapsed makes a triangular patch",
            ),
            Self::AddBall => words("Add a ball", "", "Add a ball to the blob"),
            Self::Add(preset) => preset.wording(),
            Self::Gallery => words("Examples…", "Ctrl+E", "Browse the built-in designs"),
            Self::Space => words("3D view", "D", "Switch between the flat view and the one that orbits"),
            Self::FourViews => {
                words("Four views", "F4", "Show the top, the front, the side and a perspective together")
            }
            Self::Perspective => words(
                "Perspective",
                "Shift+D",
                "Switch between perspective and orthographic; a view along an axis is orthographic",
            ),
            Self::View(view) => view_wording(view),
            Self::Orbit(Direction::Left) => words("Orbit left", "Alt+Left", ORBIT),
            Self::Orbit(Direction::Right) => words("Orbit right", "Alt+Right", ORBIT),
            Self::Orbit(Direction::Up) => words("Orbit up", "Alt+Up", ORBIT),
            Self::Orbit(Direction::Down) => words("Orbit down", "Alt+Down", ORBIT),
            Self::Play => words("Play", "A", "Run the cursor along the curve, or pause it"),
            Self::NextLevel => words("Next level", "CloseBracket", "Carry the construction one level further"),
            Self::PreviousLevel => words("Previous level", "OpenBracket", "Take the construction one level back"),
            Self::WorstJoint => words(
                "Next worst joint",
                "W",
                "Visit the design's joints and seams that are below G2: gaps, then kinks, then corners, then jumps in curvature",
            ),

            Self::FlipLeftRight => words("Mirror left to right", "", "Flip the selection about its middle"),
            Self::FlipTopBottom => words("Mirror top to bottom", "", "Flip the selection about its middle"),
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
            Self::Licences => words("Licences", "", "The licences of Knotwork and of the fonts and icons inside it"),
            Self::Shortcuts => words("Keys and gestures", "F1", "List every shortcut"),
        }
    }

    pub fn label(self) -> &'static str {
        self.wording().label
    }

    /// Whether a drawing or a pending edit goes on after the command, as it does when only the view changes.
    pub fn leaves_tool_at_work(self) -> bool {
        use Command::*;
        matches!(
            self,
            Fit | ZoomIn
                | ZoomOut
                | Space
                | View(_)
                | Perspective
                | Orbit(_)
                | Overlay(_)
                | Play
                | NextLevel
                | PreviousLevel
                | SnapToGrid
                | SnapToPoints
                | SnapToCurves
                | Cancel
        )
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

fn outline_wording(outline: Outline) -> Wording {
    let (keys, tooltip) = match outline {
        Outline::Line => ("Shift+L", "Drag from end to end, or type the points"),
        Outline::Rectangle => ("Shift+R", "Drag from corner to corner, or type the size"),
        Outline::Circle => ("Q", "Drag from the centre, or type it and the radius"),
        Outline::Arc => ("Shift+Q", "Drag from end to end, then click a point on it or type the radius"),
        Outline::Polygon => ("Y", "Drag a regular polygon from its centre to a corner, or type them"),
    };
    words(outline.name(), keys, tooltip)
}

fn view_wording(view: View) -> Wording {
    let (label, keys) = match view {
        View::Top => ("Top view", "Shift+T"),
        View::Front => ("Front view", "Shift+F"),
        View::Side => ("Side view", "Shift+S"),
        View::Bottom => ("Bottom view", ""),
        View::Back => ("Back view", ""),
        View::Left => ("Left view", ""),
        View::Oblique => ("Oblique view", "Shift+O"),
    };
    words(label, keys, "Look from this direction; the pen draws in the plane that faces you, or on the ground")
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
        Overlay::OpenEdges => {
            words("Open edges", "", "The loose ends of curves, and the edges that keep surfaces from enclosing a solid")
        }
        Overlay::Normals => words("Normals", "", "The direction that the surface faces"),
        Overlay::Zebra => words("Zebra", "Z", "Reflected stripes: they break at G0, kink at G1 and flow at G2"),
        Overlay::Gaussian => {
            words("Gaussian", "", "Gaussian curvature as colour: positive on a dome, negative on a saddle")
        }
        Overlay::Mean => words("Mean", "", "Mean curvature as colour"),
        Overlay::Grid => words("Grid", "G", "The grid and axes"),
    }
}
