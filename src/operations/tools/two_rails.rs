use glam::DAffine3;

use crate::analysis::Locator;
use crate::document::{Design, ObjectId};
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields,
    forms, sweeping,
};
use crate::shapes::Shape;

/// Adds the surface that the first curve leaves as it rides on the other two.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TwoRails {
    /// Whether the profile only widens with the rails, and does not grow taller.
    pub keep_height: bool,
}

impl Tool for TwoRails {
    fn about(&self) -> About {
        About {
            name: "two-rails",
            title: "Sweep on two rails",
            summary: "Add the surface that a profile leaves as it rides on two rails",
            takes: Takes::Curves { least: 3, most: 3, advice: "this takes three curves: a profile and two rails" },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let help = "Let the profile widen with the rails, but not grow taller";
        vec![Setting::new("keep-height", "Keep the height", Field::Flag(&mut self.keep_height), help).named()]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::MoreSurfaces, "Sweep on two rails…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    /// The profile comes first: it is the curve whose ends are nearest to both of the others.
    fn arrange(&self, design: &Design, objects: &mut Vec<ObjectId>) {
        let forms: Vec<_> = objects.iter().filter_map(|&id| Some((id, design.get(id)?.nurbs()?))).collect();
        let apart = |own: &ObjectId| {
            let Some(profile) = design.get(*own).and_then(|object| object.nurbs()) else { return f64::INFINITY };
            let probes = if profile.ends_meet() { profile.knots().breaks() } else { profile.domain().to_vec() };
            let to_rail = |rail: Locator| {
                probes.iter().map(|&u| rail.closest(profile.at(u)).distance).fold(f64::INFINITY, f64::min)
            };
            let gaps: f64 = forms.iter().filter(|(id, _)| id != own).map(|(_, rail)| to_rail(Locator::new(rail))).sum();
            // Rails that meet at a bow touch both other curves too, and they are the longer ones.
            gaps + FINE_TOLERANCE * profile.bounds().size()
        };
        objects.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curves = inputs.curves()?;
        sweeping::between_rails(
            curves[0].nurbs(),
            [curves[1].nurbs(), curves[2].nurbs()],
            self.keep_height,
            inputs.tolerance(),
        )
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} swept")
    }
}
