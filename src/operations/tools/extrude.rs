use glam::{DAffine3, DVec3};

use crate::nurbs::NurbsSurface;
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms,
    unfit,
};
use crate::shapes::Shape;

/// Adds the exact surface that a curve sweeps along a straight line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extrude {
    /// How far the curve moves.
    pub by: DVec3,
}

impl Extrude {
    /// An extrusion along this vector.
    pub fn by(by: DVec3) -> Self {
        Self { by }
    }
}

impl Tool for Extrude {
    fn about(&self) -> About {
        About {
            name: "extrude",
            title: "Extrude",
            summary: "Add the surface that the curve sweeps along a straight line",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("by", "By", Field::Vector(&mut self.by), "How far the curve moves")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Extrude…")]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.by = DVec3::AXES[forms::thinnest_axis(situation.active.shape.bounds())] * situation.round_share(0.3);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.by = map.transform_vector3(self.by);
        true
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.by == DVec3::ZERO {
            return Err(unfit("an extrusion needs a distance"));
        }
        Product::surface(&NurbsSurface::extruded(&inputs.curve()?.periodic_form()?, self.by)?)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} extruded")
    }
}
