use glam::DAffine3;

use super::offset::RegionSide;
use crate::document::Object;
use crate::nurbs::NurbsSurface;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Word, Yields, bodies, forms, unfit,
};
use crate::shapes::Shape;

/// Gives a surface a wall, which makes it a closed body.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Thicken {
    /// Of the wall.
    pub thickness: f64,
    /// The inside is the side that the surface curves round. That of a flat one is opposite to its normal.
    pub side: RegionSide,
}

impl Default for Thicken {
    fn default() -> Self {
        Self::by(0.0)
    }
}

impl Thicken {
    /// A wall on the inside, so that the surface stays the outside of the part.
    pub fn by(thickness: f64) -> Self {
        Self { thickness, side: RegionSide::Inside }
    }
}

impl Tool for Thicken {
    fn about(&self) -> About {
        About {
            name: "thicken",
            title: "Thicken",
            summary: "Give the surface a wall, which makes it a closed body",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let sides = [
            (RegionSide::Inside, Word::new("inside", "Inside", "The surface stays the outside of the part")),
            (RegionSide::Outside, Word::new("outside", "Outside", "The surface becomes the inside of the part")),
        ];
        vec![
            Setting::new("thickness", "Wall", Field::Length(&mut self.thickness), "The thickness of the wall"),
            Setting::new("side", "Side", Field::choice(&mut self.side, sides), "Where the wall goes").named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::Bodies, "Thicken…")
                .tooltip("Give the surface a wall, as a shell or a solid offset, so that it can be printed"),
        ]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        surface_of(object).map(drop)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn replaced_inputs(&self) -> usize {
        1
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.thickness = situation.round_share(0.008);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        // A mirror image of a flat sheet has its normal on the other side.
        forms::similarity(map)
            .filter(|_| map.matrix3.determinant() > 0.0)
            .map(|scale| self.thickness *= scale)
            .is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.thickness <= 10.0 * crate::analysis::SAME_EDGE * inputs.all_bounds().size() {
            return Err(unfit("the wall must be thicker than a hundred-thousandth of the surface's size"));
        }
        let thickness = if self.side == RegionSide::Outside { self.thickness } else { -self.thickness };
        bodies::thickened(
            surface_of(inputs.first())?,
            &*bodies::brep_of(inputs.first())?,
            thickness,
            inputs.tolerance(),
        )
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} wall")
    }
}

fn surface_of(object: &Object) -> Result<&NurbsSurface, OperationError> {
    bodies::has_faces(object)?;
    match (object.shape.net(), object.surfaces()) {
        (Some(net), _) => Ok(net.nurbs()),
        (None, [only]) => Ok(only),
        (None, _) => Err(unfit("a wall goes on one surface, trimmed or not; explode a body first")),
    }
}
