//! Where each command is found. The palette, the keys and the help are made from the same lists.

use super::presets::Preset;
use crate::analysis::Level;
use crate::editor::CopiedText;
use crate::editor::{Action, Command, Direction, EXAMPLES, Pane, PointerTool, SurfaceAction};
use crate::formats::Format;
use crate::nurbs::Along;
use crate::operations::Skin;
use crate::scene::{Overlay, Target, View};
use crate::shapes::{Family, KnotPreset, PatchFamily};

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

fn groups<const N: usize>(groups: [Vec<Entry>; N]) -> Vec<Entry> {
    groups.join(&Entry::Separator)
}

pub fn menu_bar() -> Vec<Entry> {
    use Command::*;
    let nudges = Direction::ALL.map(Nudge).into_iter().chain(Direction::ALL.map(NudgeFar));
    let exports = groups([items(Format::ALL[1..].iter().copied().map(Export)), items(["png", "svg"].map(Figure))]);
    let file = groups([
        [items([New, Open]), vec![Entry::RecentFiles], items([Gallery])].concat(),
        items([Save, SaveAs]),
        vec![Entry::Command(Import), Entry::Menu("Export", exports), Entry::Command(Picture)],
        items([Quit]),
    ]);
    let edit = groups([
        items([Undo, Redo]),
        items([Cut, Copy, CopyAs(CopiedText::Svg), CopyAs(CopiedText::Scipy), Paste]),
        items([Duplicate, Delete, Rename, Hide, Lock]),
        items([Tool(PointerTool::Select), Tool(PointerTool::Arrange), Mirror(0), Mirror(1)]),
        vec![
            menu("Selection", [SelectAll, NextPoint, PreviousPoint, NextObject, PreviousObject]),
            menu("Nudge", nudges),
        ],
        items([Finish, Cancel]),
    ]);
    let view = groups([
        items([Fit, ZoomIn, ZoomOut]),
        [
            items([Space, Perspective]),
            vec![menu("Look from", self::View::ALL.map(View)), menu("Orbit", Direction::ALL.map(Orbit))],
        ]
        .concat(),
        vec![
            menu("Overlays", self::Overlay::FOR_CURVES.map(Overlay)),
            menu("Surface overlays", self::Overlay::FOR_SURFACES.map(Overlay)),
            menu("Construction", [Play, NextLevel, PreviousLevel]),
            Entry::Command(Overlay(self::Overlay::Grid)),
        ],
        items([SnapToGrid, SnapToPoints, SnapToCurves]),
        items([self::Pane::Objects, self::Pane::Plots, self::Pane::Inspector].map(Pane)),
        items([LightTheme, SwitchFocus]),
    ]);
    vec![
        Entry::Menu("File", file),
        Entry::Menu("Edit", edit),
        Entry::Menu("Curve", curve_menu()),
        Entry::Menu("Surface", surface_menu()),
        Entry::Menu("Add", add_menu()),
        Entry::Menu("View", view),
        Entry::Menu("Help", [items([Search, Shortcuts]), vec![Entry::Menu("Examples", examples())]].concat()),
    ]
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
        vec![preset("Conic", Preset::conics()), preset("Formula", Preset::formulas())],
        vec![preset("Patch", Preset::patches()), preset("Quadric", Preset::quadrics())],
        items(Preset::other_solids().into_iter().map(Command::Add)),
    ])
}

fn surface_menu() -> Vec<Entry> {
    let skins = [Skin::Ruled, Skin::Loft, Skin::Coons].map(SurfaceAction::Skin).map(Command::Surface);
    groups([[items([Action::Extrude, Action::Revolve].map(Command::Operate)), items(skins)].concat(), surface_edits()])
}

fn surface_edits() -> Vec<Entry> {
    use SurfaceAction::*;
    let each_way = |action: fn(Along) -> SurfaceAction| items(Along::BOTH.map(action).map(Command::Surface));
    groups([
        vec![
            menu("Switch patch", PatchFamily::ALL.map(Switch).map(Command::Surface)),
            menu("Convert patch", PatchFamily::ALL.map(Convert).map(Command::Surface)),
            Entry::Menu("Knots and degree", groups([each_way(InsertKnot), each_way(Elevate), each_way(Reverse)])),
            Entry::Menu("Rows", [each_way(SelectRow), items([Command::Surface(Collapse)])].concat()),
            menu("Edge", [Level::C0, Level::G1, Level::C1].map(Command::Match)),
        ],
        [each_way(Split), each_way(Isocurve)].concat(),
        items([AddBall, KeepSection].map(Command::Surface)),
    ])
}

fn curve_menu() -> Vec<Entry> {
    use Action::*;
    let actions = |actions: &[Action]| items(actions.iter().copied().map(Command::Operate));
    groups([
        vec![
            menu("Switch family", Family::ALL.map(Command::Switch)),
            Entry::Menu("Convert", actions(&Family::ALL.map(Convert))),
            menu("Knot presets", KnotPreset::ALL.map(Command::Knots)),
            Entry::Menu(
                "Knots and degree",
                groups([actions(&[InsertKnot, RemoveKnot, Refine, Clamp]), actions(&[Elevate, Reduce])]),
            ),
            Entry::Menu(
                "Ends and seam",
                groups([items([Command::ToggleClosed]), actions(&[Close, Open, MoveSeam, Reverse])]),
            ),
            Entry::Menu(
                "Points",
                [items([Command::AddPoint, Command::ResetWeights]), actions(&[DeletePoint])].concat(),
            ),
            Entry::Menu("Joint", groups([items(Level::ALL.map(Command::Match)), items([Command::Pin])])),
        ],
        items([Command::WorstJoint]),
        actions(&[Split, Cut, Break, Join, Blend]),
        actions(&[Simplify, Rebuild, Fair, Fit, Offset]),
    ])
}

/// What a right-click on `target` offers.
pub fn context_menu(target: Option<Target>, on_curve: bool) -> Vec<Entry> {
    use Command::*;
    match target {
        None => groups([items([Tool(PointerTool::Pen), Paste, SelectAll, Fit]), items([Undo, Redo])]),
        Some(Target::Handle(..) | Target::Ring(..)) if on_curve => {
            items([Delete, Operate(Action::DeletePoint), ResetWeights])
        }
        Some(Target::Handle(..) | Target::Ring(..) | Target::Row(..)) => [
            items(Along::BOTH.map(SurfaceAction::SelectRow).map(Surface)),
            items([Surface(SurfaceAction::Collapse), ResetWeights, Delete]),
        ]
        .concat(),
        Some(_) if !on_curve => groups([surface_edits(), items([Tool(PointerTool::Arrange), Copy, Duplicate, Delete])]),
        Some(_) => groups([
            items([AddPoint, Operate(Action::InsertKnot)]),
            curve_menu(),
            items([Operate(Action::Extrude), Operate(Action::Revolve)]),
            items([Tool(PointerTool::Arrange), Copy, Duplicate, Delete]),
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
