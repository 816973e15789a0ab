//! Where each command is found. The palette, the keys and the help are made from the same lists.

use super::clipboard::CopiedText;
use super::{Action, Command, Direction, EXAMPLES, Pane, Tool};
use crate::analysis::Level;
use crate::formats::Format;
use crate::scene::{Overlay, Target};
use crate::shapes::{Family, KnotPreset};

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
        [items([New, Open]), vec![Entry::RecentFiles]].concat(),
        items([Save, SaveAs]),
        vec![Entry::Command(Import), Entry::Menu("Export", exports), Entry::Command(Picture)],
        items([Quit]),
    ]);
    let edit = groups([
        items([Undo, Redo]),
        items([Cut, Copy, CopyAs(CopiedText::Svg), CopyAs(CopiedText::Scipy), Paste]),
        items([Duplicate, Delete, Rename, Hide, Lock]),
        vec![
            menu("Selection", [SelectAll, NextPoint, PreviousPoint, NextObject, PreviousObject]),
            menu("Nudge", nudges),
        ],
        items([Finish, Cancel]),
    ]);
    let view = groups([
        items([Fit, ZoomIn, ZoomOut]),
        items(self::Overlay::ALL.map(Overlay)),
        items([SnapToGrid, SnapToPoints, SnapToCurves]),
        items([self::Pane::Objects, self::Pane::Plots, self::Pane::Inspector].map(Pane)),
        items([LightTheme, SwitchFocus]),
    ]);
    vec![
        Entry::Menu("File", file),
        Entry::Menu("Edit", edit),
        Entry::Menu("Curve", curve_menu()),
        Entry::Menu("Tools", groups([items(self::Tool::ALL.map(Tool)), items([Mirror(0), Mirror(1)])])),
        Entry::Menu("View", view),
        menu("Examples", (0..EXAMPLES.len()).map(Example)),
        menu("Help", [Search, Shortcuts]),
    ]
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
        actions(&[Split, Cut, Break, Join, Blend]),
        actions(&[Simplify, Rebuild, Fair, Fit, Offset]),
    ])
}

/// What a right-click on `target` offers.
pub fn context_menu(target: Option<Target>) -> Vec<Entry> {
    use Command::*;
    match target {
        None => groups([items([Tool(self::Tool::Pen), Paste, SelectAll, Fit]), items([Undo, Redo])]),
        Some(Target::Handle(..) | Target::Ring(..)) => items([Delete, Operate(Action::DeletePoint), ResetWeights]),
        Some(_) => groups([
            items([AddPoint, Operate(Action::InsertKnot)]),
            curve_menu(),
            items([Tool(self::Tool::Arrange), Copy, Duplicate, Delete]),
        ]),
    }
}

/// Every command, with the name of the menu that it is in.
pub fn all_commands() -> Vec<(&'static str, Command)> {
    fn collect(name: &'static str, entries: &[Entry], found: &mut Vec<(&'static str, Command)>) {
        for entry in entries {
            match entry {
                Entry::Command(command) => found.push((name, *command)),
                Entry::Menu(name, entries) => collect(name, entries, found),
                Entry::Separator | Entry::RecentFiles => {}
            }
        }
    }
    let mut found = Vec::new();
    collect("", &menu_bar(), &mut found);
    found
}
