//! Where each command is found. The palette, the keys and the help are made from the same lists.

use super::presets::Preset;
use super::{Command, CopiedText, Pane};
use crate::editor::{Direction, EXAMPLES, Outline, PointerTool};
use crate::formats::Format;
use crate::nurbs::Along;
use crate::operations::{NodeKind, Section, tools};
use crate::scene::{Overlay, Target, View};

#[derive(Clone, Debug)]
pub enum Entry {
    Command(Command),
    Separator,
    Menu(&'static str, Vec<Entry>),
    RecentFiles,
}

fn items(commands: impl IntoIterator<Item = Command>) -> Vec<Entry> {
    commands.into_iter().map(Entry::Command).collect()
}

fn menu(name: &'static str, commands: impl IntoIterator<Item = Command>) -> Entry {
    Entry::Menu(name, items(commands))
}

fn section(section: Section) -> Vec<Entry> {
    items(Command::in_section(section))
}

fn groups<const N: usize>(groups: [Vec<Entry>; N]) -> Vec<Entry> {
    groups.join(&Entry::Separator)
}

pub fn menu_bar() -> Vec<Entry> {
    use Command::*;
    let nudges = Direction::ALL.map(Nudge).into_iter().chain(Direction::ALL.map(NudgeFar));
    let exports =
        groups([items(Format::ALL[1..].iter().copied().map(Export)), items(["pdf", "svg", "png", "tex"].map(Figure))]);
    let file = groups([
        [items([New, Open]), vec![Entry::RecentFiles], items([ReopenUnscaled, Gallery])].concat(),
        items([Save, SaveAs]),
        vec![Entry::Command(Import), Entry::Menu("Export", exports), Entry::Command(Picture)],
        items([Quit]),
    ]);
    let as_text = [CopyAs(CopiedText::Svg), CopyAs(CopiedText::Scipy), CopyAs(CopiedText::Table), PasteTable];
    let arrange = groups([
        items([Tool(PointerTool::Arrange), FlipLeftRight, FlipTopBottom]),
        vec![Entry::Menu("Align and distribute", section(Section::Alignment)), menu("Nudge", nudges)],
    ]);
    let selection = groups([
        items([Tool(PointerTool::Select), SelectAll, SelectOpen]),
        items([NextPoint, PreviousPoint, NextObject, PreviousObject]),
        items([Finish, Cancel]),
    ]);
    let edit = groups([
        items([Undo, Redo]),
        [items([Cut, Copy, Paste]), vec![menu("As text", as_text)]].concat(),
        [items([Duplicate, Delete]), vec![menu("Name, hide, lock", [Rename, Hide, Lock])]].concat(),
        section(Section::Objects),
        vec![Entry::Menu("Arrange", arrange), layers_menu(), Entry::Menu("Selection", selection)],
    ]);
    let view = groups([
        items([Fit, ZoomIn, ZoomOut, Tool(PointerTool::Tape)]),
        [
            items([Space, FourViews, Perspective]),
            vec![menu("Look from", self::View::ALL.map(View)), menu("Orbit", Direction::ALL.map(Orbit))],
        ]
        .concat(),
        vec![
            menu("Overlays", self::Overlay::FOR_CURVES.map(Overlay)),
            menu("Surface overlays", self::Overlay::FOR_SURFACES.map(Overlay)),
            menu("Construction", [Play, NextLevel, PreviousLevel]),
            Entry::Command(Overlay(self::Overlay::Grid)),
        ],
        vec![
            menu("Snap", [SnapToGrid, SnapToPoints, SnapToCurves]),
            menu(
                "Panels",
                [Pane(self::Pane::Objects), Pane(self::Pane::Plots), Pane(self::Pane::Inspector), SwitchFocus],
            ),
            Entry::Command(LightTheme),
        ],
    ]);
    vec![
        Entry::Menu("File", file),
        Entry::Menu("Edit", edit),
        Entry::Menu("Curve", curve_menu()),
        Entry::Menu("Surface", surface_menu()),
        Entry::Menu("Add", add_menu()),
        Entry::Menu("View", view),
        Entry::Menu(
            "Help",
            [items([Search, Shortcuts]), vec![Entry::Menu("Examples", examples())], items([Licences])].concat(),
        ),
    ]
}

fn layers_menu() -> Entry {
    use Command::*;
    Entry::Menu("Order and layers", groups([items([ToFront, ToBack, NewLayer]), items([Combine, Separate])]))
}

fn examples() -> Vec<Entry> {
    let indices = Vec::from_iter(0..EXAMPLES.len());
    let groups = indices.chunk_by(|&a, &b| EXAMPLES[a].group == EXAMPLES[b].group);
    groups.map(|group| menu(EXAMPLES[group[0]].group, group.iter().copied().map(Command::Example))).collect()
}

fn add_menu() -> Vec<Entry> {
    let preset = |name, presets: Vec<Preset>| menu(name, presets.into_iter().map(Command::Add));
    groups([
        items([PointerTool::Pen, PointerTool::Pencil].map(Command::Tool)),
        items(Outline::ALL.map(PointerTool::Outline).map(Command::Tool)),
        vec![
            preset("Conic", Preset::conics()),
            preset("Formula", Preset::formulas()),
            preset("Implicit", Preset::implicit_shapes()),
        ],
        vec![preset("Patch", Preset::patches()), preset("Quadric", Preset::quadrics())],
        items(Preset::other_solids().into_iter().map(Command::Add)),
    ])
}

fn surface_menu() -> Vec<Entry> {
    let more = Entry::Menu("More from curves", section(Section::MoreSurfaces));
    groups([[section(Section::SurfacesFromCurves), vec![more]].concat(), surface_edits()])
}

fn row_commands() -> Vec<Entry> {
    items([Command::SelectRow(Along::U), Command::SelectRow(Along::V), Command::CollapsePoints])
}

fn surface_edits() -> Vec<Entry> {
    groups([
        vec![
            Entry::Menu("Switch patch", section(Section::SurfaceFamily)),
            Entry::Menu("Convert patch", section(Section::SurfaceConversion)),
            Entry::Menu("Knots and rows", groups([section(Section::SurfaceKnots), row_commands()])),
            Entry::Menu("Edge", groups([section(Section::EdgeLevels), section(Section::EdgeHolds)])),
        ],
        vec![
            Entry::Menu("Split, section, fair", section(Section::SurfaceParts)),
            Entry::Menu("Trim and intersect", section(Section::SurfaceCuts)),
            Entry::Menu(
                "Solid",
                groups([
                    section(Section::Bodies),
                    items([Command::Waterline]),
                    [items([Command::AddBall]), section(Section::Solids)].concat(),
                ]),
            ),
        ],
    ])
}

fn node_kinds() -> Vec<Entry> {
    items(NodeKind::ALL.map(Command::Node))
}

fn curve_menu() -> Vec<Entry> {
    groups([
        vec![
            Entry::Menu("Switch family", section(Section::CurveFamily)),
            Entry::Menu("Convert", section(Section::CurveConversion)),
            Entry::Menu(
                "Knots and degree",
                groups([section(Section::CurveKnots), section(Section::KnotPresets), section(Section::CurveDegree)]),
            ),
            Entry::Menu("Ends and seam", groups([items([Command::ToggleClosed]), section(Section::CurveEnds)])),
            Entry::Menu(
                "Points",
                groups([
                    [items([Command::AddPoint, Command::ResetWeights]), section(Section::CurvePoints)].concat(),
                    node_kinds(),
                ]),
            ),
            Entry::Menu(
                "Joint",
                groups([section(Section::JointLevels), section(Section::JointPins), items([Command::WorstJoint])]),
            ),
        ],
        vec![
            Entry::Menu(
                "Split and join",
                groups([
                    section(Section::CurveParts),
                    items([PointerTool::Trim, PointerTool::Extend].map(Command::Tool)),
                ]),
            ),
            Entry::Menu("Corners", section(Section::CurveCorners)),
            Entry::Menu("Boolean", section(Section::Regions)),
        ],
        section(Section::CurveShaping),
    ])
}

/// What a right-click on `target` offers.
pub fn context_menu(target: Option<Target>, on_curve: bool) -> Vec<Entry> {
    use Command::*;
    let for_objects =
        [items([Tool(PointerTool::Arrange), Copy, Duplicate, Delete]), section(Section::Objects), vec![layers_menu()]]
            .concat();
    match target {
        None => groups([items([Tool(PointerTool::Pen), Paste, SelectAll, Fit]), items([Undo, Redo])]),
        Some(Target::Handle(..) | Target::Ring(..)) if on_curve => {
            groups([node_kinds(), [items([Delete]), section(Section::CurvePoints), items([ResetWeights])].concat()])
        }
        Some(Target::Handle(..) | Target::Ring(..) | Target::Row(..)) => {
            [row_commands(), items([ResetWeights, Delete])].concat()
        }
        Some(_) if !on_curve => groups([surface_edits(), for_objects]),
        Some(
            Target::Cursor
            | Target::Joint(_)
            | Target::Curve(..)
            | Target::Side(..)
            | Target::Body(..)
            | Target::Fill(_)
            | Target::Seam(_)
            | Target::Edge(..)
            | Target::Axis(_),
        ) => groups([
            items([
                AddPoint,
                Command::applying(tools::InsertKnot::default()),
                Command::applying(tools::Split::default()),
            ]),
            vec![
                Entry::Menu("Curve", curve_menu()),
                Entry::Menu("Make a surface", section(Section::SurfacesFromCurves)),
            ],
            for_objects,
        ]),
    }
}

/// Every command, with the name of the menu that it is in.
pub fn all_commands() -> Vec<(&'static str, Command)> {
    fn collect(name: &'static str, entries: &[Entry], found: &mut Vec<(&'static str, Command)>) {
        for entry in entries {
            match entry {
                Entry::Command(command) if found.iter().any(|(_, other)| other == command) => {}
                Entry::Command(command) => found.push((name, *command)),
                Entry::Menu(_, entries) if name == "Examples" => collect(name, entries, found),
                Entry::Menu(name, entries) => collect(name, entries, found),
                Entry::Separator | Entry::RecentFiles => {}
            }
        }
    }
    let mut found = Vec::new();
    collect("", &menu_bar(), &mut found);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    /// So that each can be taken in at a glance, and fits a small window.
    #[test]
    fn no_menu_is_long() {
        let mut open = menu_bar();
        while let Some(entry) = open.pop() {
            if let Entry::Menu(name, mut entries) = entry {
                entries.retain(|entry| !matches!(entry, Entry::Separator));
                assert!(entries.len() <= 17, "{name} has {} entries", entries.len());
                open.extend(entries);
            }
        }
    }
}
