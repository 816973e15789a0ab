//! Every control says what it is and what it does.

use egui::accesskit::Role;
use egui::{Key, Modifiers, Order, vec2};
use egui_kittest::kittest::{By, NodeT, Queryable};

use super::driver::Driver;
use crate::editor::{Entry, menu_bar};

const CONTROLS: [Role; 6] =
    [Role::Button, Role::CheckBox, Role::ComboBox, Role::Slider, Role::SpinButton, Role::TextInput];

impl Driver {
    /// Hovers each control that the pointer can reach.
    fn assert_controls_explain_themselves(&mut self) {
        let ctx = self.harness.ctx.clone();
        ctx.all_styles_mut(|style| {
            (style.interaction.tooltip_delay, style.interaction.show_tooltips_only_when_still) = (0.0, false)
        });
        let nodes =
            self.harness.query_all(By::new().predicate(|node| CONTROLS.contains(&node.role()) && !node.is_disabled()));
        let controls: Vec<_> =
            nodes.map(|node| (node.accesskit_node().label().unwrap_or_default(), node.rect())).collect();
        let (mut reached, mut silent) = (0, Vec::new());
        let opens_menu =
            |label: &str| menu_bar().iter().any(|entry| matches!(entry, Entry::Menu(name, _) if *name == label));
        for (label, rect) in controls.into_iter().filter(|(label, _)| !opens_menu(label)) {
            assert!(!label.trim().is_empty(), "the control at {rect:?} has no label");
            self.move_to(self.canvas(0.0, 0.0) + vec2(2.0, 2.0));
            self.wait(2);
            self.move_to(rect.center());
            self.wait(3);

            let has_tooltip = ctx
                .memory(|memory| memory.areas().visible_layer_ids().iter().any(|layer| layer.order == Order::Tooltip));
            let is_reached = ctx
                .interaction_snapshot(|snapshot| snapshot.contains_pointer.iter().copied().collect::<Vec<_>>())
                .into_iter()
                .any(|id| ctx.read_response(id).is_some_and(|response| response.rect == rect));
            silent.extend((is_reached && !has_tooltip).then_some(label));
            reached += usize::from(is_reached);
        }
        assert!(reached > 1 && silent.is_empty(), "these have no tooltip: {silent:?}");
    }
}

#[test]
fn every_control_has_a_label_and_a_tooltip() {
    let mut app = Driver::built(egui_kittest::Harness::builder().with_size([1360.0, 1300.0]));
    for title in [
        "NURBS",
        "C2 cubic",
        "Foci and directrices",
        "Helix",
        "A bicubic Bézier patch",
        "Sections of a cone",
        "Blobs",
        "A lofted boat hull",
        "A revolved vase",
        "Bézier",
    ] {
        app.example(title);
        app.assert_controls_explain_themselves();
    }
    for command in ["Arrange", "Offset", "Revolve", "Mirror copy", "Blend", "Export DXF", "Save as"] {
        app.command(command);
        app.assert_controls_explain_themselves();
        app.key(Key::Escape);
    }
    app.key(Key::R);
    app.chord(Modifiers::COMMAND, Key::N);
    assert!(app.shows("Don't save"));
    app.assert_controls_explain_themselves();
}
