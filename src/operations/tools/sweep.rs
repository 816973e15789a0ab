use glam::DAffine3;

use crate::operations::sweeping::Sweeping;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, sweeping, unfit,
};
use crate::shapes::Shape;

/// Adds the surface that the first curve leaves as it travels along the second, with the least twist.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// In degrees, spread evenly over the path.
    pub twist: f64,
    /// The size of the profile at the end of the path, as a share of that at the start.
    pub scale: f64,
    /// Whether the profile is first stood across the start of the path, and not left where it was drawn.
    pub centred: bool,
}

impl Default for Sweep {
    fn default() -> Self {
        Self { twist: 0.0, scale: 1.0, centred: false }
    }
}

impl Tool for Sweep {
    fn about(&self) -> About {
        About {
            name: "sweep",
            title: "Sweep",
            summary: "Add the surface that a profile leaves along a path, with the least twist",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let settings = [
            Setting::new("twist", "Twist", Field::Degrees(&mut self.twist), "How far the profile turns on the way"),
            Setting::new(
                "scale",
                "End scale",
                Field::Number(&mut self.scale, 0.01..=10.0),
                "The profile's size at the end",
            ),
            Setting::new(
                "centred",
                "Stand it on the path",
                Field::Flag(&mut self.centred),
                "Put the profile's middle on the start of the path, and square to it",
            ),
        ];
        settings.map(Setting::named).into()
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Sweep…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let mut curves: Vec<_> = situation.selected.iter().filter_map(|&id| situation.design.curve(id)).collect();
        curves.sort_by(|a, b| a.curve.extent().total_cmp(&b.curve.extent()));
        let [mut profile, mut path] = curves[..] else { return Err(unfit("select a profile and a path")) };
        if path.curve.spline().closed && !profile.curve.spline().closed && profile.curve.nurbs().plane().is_none() {
            (profile, path) = (path, profile);
        }
        self.centred = !sweeping::is_in_place(profile.curve.nurbs(), path.curve.nurbs());
        situation.objects = vec![profile.id, path.id];
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.twist *= map.matrix3.determinant().signum();
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curves = inputs.curves()?;
        let sweeping = Sweeping { degrees: self.twist, scale: self.scale, is_centred: self.centred };
        sweeping.sweep(curves[0].nurbs(), curves[1].nurbs(), None, inputs.tolerance())
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} swept")
    }
}
