use crate::document::Object;
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Word, Yields, forms,
};
use crate::shapes::{KnotPreset, ShapeError};

/// Gives a B-spline one of the usual knot vectors, and keeps its points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SetKnots {
    /// The knots to give it.
    pub preset: KnotPreset,
}

impl Default for SetKnots {
    fn default() -> Self {
        Self::to(KnotPreset::OpenUniform)
    }
}

impl SetKnots {
    /// The tool for one preset.
    pub fn to(preset: KnotPreset) -> Self {
        Self { preset }
    }
}

impl Tool for SetKnots {
    fn about(&self) -> About {
        About {
            name: "knots",
            title: "Set knots",
            summary: "Give a B-spline one of the usual knot vectors, and keep its points",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let options = KnotPreset::ALL.map(|preset| (preset, word(preset)));
        vec![Setting::new("preset", "Preset", Field::choice(&mut self.preset, options), "The knots")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |preset| {
            let Word { label, help, .. } = word(preset);
            MenuItem::new(Self::to(preset), Section::KnotPresets, label).tooltip(help).at_once()
        };
        KnotPreset::ALL.map(item).into()
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let spline = forms::own_points(object)?;
        if !spline.family.is_bspline() {
            return Err(ShapeError::FixedKnots.into());
        }
        if spline.closed && matches!(self.preset, KnotPreset::ClampStart | KnotPreset::ClampEnd) {
            return Err(ShapeError::NoEnds.into());
        }
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        Product::edited(inputs.curve()?, |spline| spline.apply_preset(self.preset))
    }
}

fn word(preset: KnotPreset) -> Word {
    match preset {
        KnotPreset::Uniform => Word::new("uniform", "Uniform knots", "Space the knots evenly: 0, 1, 2, …"),
        KnotPreset::OpenUniform => {
            Word::new("open-uniform", "Open uniform knots", "Space the knots evenly, and repeat them at the ends")
        }
        KnotPreset::Normalise => {
            Word::new("normalise", "Normalise", "Scale the knots so that the curve runs from 0 to 1")
        }
        KnotPreset::ClampStart => {
            Word::new("clamp-start", "Clamp start", "Repeat the first knots, so the curve starts on its first point")
        }
        KnotPreset::ClampEnd => {
            Word::new("clamp-end", "Clamp end", "Repeat the last knots, so the curve ends on its last point")
        }
    }
}
