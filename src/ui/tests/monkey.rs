//! Random gestures and commands, the same ones on every run. `KNOTWORK_SEED` chooses others.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::driver::Driver;
use crate::document::Design;
use crate::editor::{Command, CopiedText, all_commands};
use crate::formats::{self, ExportOptions, Format, knot};
use crate::operations::Yields;
use crate::scene::{Mark, Palette};
use crate::testing::Dice;

const STEPS: usize = 140;
/// With fewer points, each step can afford to save and reopen.
const MAX_POINTS: usize = 400;

/// Those that open a dialog or drop the history have tests of their own.
fn stays_in_the_design(command: Command) -> bool {
    use Command::*;
    !matches!(
        command,
        New | Open
            | Save
            | SaveAs
            | Import
            | Export(_)
            | Figure(_)
            | Picture
            | Quit
            | Example(_)
            | Gallery
            | Search
            | Shortcuts
            | Licences
            | Pane(_)
            | Rename
            | Paste
    )
}

impl Driver {
    pub fn request(&mut self, command: Command) {
        self.harness.state_mut().state.requested.push(command);
        self.wait(1);
    }

    fn any_place(&self, dice: &mut Dice) -> Pos2 {
        let (canvas, aim) = (self.harness.state().canvas.rect, dice.below(4));
        let shape = self.editor().active().map(|object| &object.shape);
        let point = shape.and_then(|shape| match aim {
            0 | 1 if shape.point_count() > 0 => Some(shape.point(dice.below(shape.point_count()))),
            2 => crate::scene::cursor_point(shape, [dice.share(), dice.share()]),
            _ => None,
        });
        let anywhere = canvas.min + canvas.size() * vec2(dice.share() as f32, dice.share() as f32);
        point.map(|point| self.on_screen(point)).filter(|&place| canvas.contains(place)).unwrap_or(anywhere)
    }

    fn type_into_any_field(&mut self, dice: &mut Dice) {
        let fields = Vec::from_iter(
            self.harness.query_all_by_role(egui::accesskit::Role::SpinButton).map(|field| field.rect().center()),
        );
        if !fields.is_empty() {
            let pos = *dice.pick(&fields);
            [true, false].into_iter().for_each(|pressed| self.button(pos, PointerButton::Primary, pressed));
            self.send(Event::Text(
                (*dice.pick(&["0", "1", "-1", "2", "1/3", "0,5", "7", "40", "1e-9", "1e14", "1e300", "x"])).into(),
            ));
            self.key(Key::Enter);
        }
    }

    /// Starts any of the tools that add a shape, and accepts what it offers.
    fn derive_something(&mut self, dice: &mut Dice) {
        let adds =
            |command: &Command| matches!(command, Command::Apply(item) if item.tool.about().yields != Yields::Change);
        let commands = all_commands().into_iter().map(|(_, command)| command);
        let offered = Vec::from_iter(commands.filter(|command| adds(command) && self.editor().check(*command).is_ok()));
        if !offered.is_empty() {
            self.request(*dice.pick(&offered));
            self.request(Command::Finish);
        }
    }

    fn copy_and_paste(&mut self, dice: &mut Dice) {
        if dice.below(2) == 0 {
            self.request(Command::SelectAll);
        }
        self.request(*dice.pick(&[Command::Copy, Command::Copy, Command::CopyAs(CopiedText::Svg)]));
        self.send(Event::Paste(self.clipboard.clone()));
    }

    /// Without the dialogs, which have tests of their own. A format may refuse a design.
    fn export_and_import(&mut self, dice: &mut Dice) {
        let format = *dice.pick(&Format::ALL);
        let path = self.folder.path().join("exported").with_extension(format.extensions()[0]);
        let editor = &mut self.harness.state_mut().state.editor;
        let options = ExportOptions { samples: 9, ..ExportOptions::default() };
        if let Ok(written) = formats::written_for(&editor.settled_design(), &path, options) {
            editor.export(&path, &written);
            if format.can_be_read()
                && let Some(opened) = editor.reported(formats::open(&path))
            {
                editor.import(opened, &path);
            }
        }
        self.wait(1);
    }

    fn act_at_random(&mut self, dice: &mut Dice, commands: &[Command]) -> String {
        let (from, to) = (self.any_place(dice), self.any_place(dice));
        let applicable =
            Vec::from_iter(commands.iter().copied().filter(|&command| self.editor().check(command).is_ok()));
        let (command, action) = (*dice.pick(&applicable), dice.below(15));
        match action {
            0..=3 => {
                self.hold(*dice.pick(&[
                    Modifiers::NONE,
                    Modifiers::NONE,
                    Modifiers::SHIFT,
                    Modifiers::ALT,
                    Modifiers::COMMAND,
                ]));
                self.button(from, PointerButton::Primary, true);
                self.move_to(from.lerp(to, 0.5));
                if action == 0 {
                    self.request(command);
                }
                self.button(to, PointerButton::Primary, false);
                self.hold(Modifiers::NONE);
            }
            4 => (0..2 + 2 * dice.below(2)).for_each(|turn| self.button(from, PointerButton::Primary, turn % 2 == 0)),
            5 => self.right_drag(from, to - from + vec2(9.0, 9.0)),
            6 => self.type_into_any_field(dice),
            7 => self.request(*dice.pick(&[Command::Finish, Command::Finish, Command::Undo, Command::Fit])),
            8 => self.derive_something(dice),
            9 => self.copy_and_paste(dice),
            10 => self.export_and_import(dice),
            _ => self.request(command),
        }
        format!("action {action} from {from} to {to}, {command:?}")
    }
}

/// A copy that was moved or converted to other units keeps its result, so this allows for rounding and tolerances.
fn assert_results_are_fresh(design: &Design, action: &str) {
    for (object, derivation) in design.derivations().filter(|(_, derivation)| derivation.failure.is_none()) {
        let recipe = &derivation.recipe;
        let fresh = design.build(&*recipe.tool().unwrap(), &recipe.inputs, recipe.tolerance);
        let fresh = fresh.unwrap_or_else(|error| panic!("{action}: {}: {error}", object.name));
        let [kept, made] = [&object.shape, &fresh.shapes[0]].map(|shape| shape.bounds());
        let slack = if derivation.deviation > 0.0 { 0.1 * kept.size() } else { 1e3 * kept.negligible() };
        let apart = kept.min.distance(made.min).max(kept.max.distance(made.max));
        assert!(apart <= slack, "{action}: {} is at {kept:?}, not {made:?}", object.name);
    }
}

fn assert_reopens(design: &Design, action: &str) {
    let text = knot::write(design);
    let reopened = Format::Knot.read(text.as_bytes(), "").unwrap_or_else(|error| panic!("{action}: {error}")).design;
    assert_eq!(knot::write(&reopened), text, "{action}");
    assert!(reopened.objects().iter().zip(design.objects()).all(|(a, b)| a.shape == b.shape), "{action}: {text}");
}

fn size(design: &Design) -> usize {
    let of_object =
        |object: &crate::Object| object.body().map_or(object.shape.point_count(), |body| body.brep().point_count());
    design.objects().iter().map(of_object).sum()
}

fn run(example: &str, seed: u64) {
    let offset = std::env::var("KNOTWORK_SEED").map_or(0, |seed| seed.parse().unwrap());
    let (mut app, mut dice) = (Driver::with_example(example), Dice::new(seed + 100 * offset));
    let commands = Vec::from_iter(
        all_commands().into_iter().map(|(_, command)| command).filter(|&command| stays_in_the_design(command)),
    );
    let start = app.design();
    let mut checked = Design::default();
    let mut derived_steps = 0;
    for step in 0..STEPS {
        let action = format!("step {step}: {}", app.act_at_random(&mut dice, &commands));
        let design = app.design();
        if design != checked && size(&design) <= MAX_POINTS {
            assert_reopens(&design, &action);
            assert_results_are_fresh(&design, &action);
            checked = design.clone();
        }
        derived_steps += usize::from(design.derivations().next().is_some());
        let is_finite = |mark: &Mark| match mark {
            Mark::Line { points, .. } | Mark::Fill { corners: points, .. } => {
                points.iter().all(|point| point.is_finite())
            }
            Mark::Plate { center, size, .. } => center.is_finite() && size.is_finite(),
            Mark::Text { at, text, .. } => at.is_finite() && !text.contains("NaN"),
            Mark::Painted(path) => path.outlines.iter().flat_map(|(points, _)| points).all(|point| point.is_finite()),
            Mark::Models => true,
        };
        assert!(
            app.editor().display_list(&Palette::DARK).marks.iter().all(is_finite)
                && !app.shows("NaN")
                && !app.shows("internal fault"),
            "{action}"
        );
        while size(&app.design()) > MAX_POINTS {
            app.request(Command::Undo);
        }
    }
    assert!(derived_steps > 0, "nothing ever followed anything");
    app.request(Command::Cancel);
    let end = app.design();
    let undone = (0..)
        .take_while(|_| {
            app.editor().check(Command::Undo).is_ok() && {
                app.request(Command::Undo);
                true
            }
        })
        .count();
    assert!(undone > 5 && app.design() == start, "{undone} steps");
    (0..undone).for_each(|_| app.request(Command::Redo));
    assert_eq!(app.design(), end);
}

#[test]
fn on_a_b_spline() {
    run("Open uniform B-spline", 1);
}

#[test]
fn on_joints() {
    run("Every class of continuity", 2);
}

#[test]
fn on_a_conic() {
    run("Foci and directrices", 3);
}

#[test]
fn on_a_surface() {
    run("A revolved vase", 4);
}

#[test]
fn on_a_loft() {
    run("A lofted boat hull", 7);
}

#[test]
fn on_patches() {
    run("G0, G1 and G2 in stripes", 5);
}

#[test]
fn on_a_quadric() {
    run("Sections of a cone", 6);
}
