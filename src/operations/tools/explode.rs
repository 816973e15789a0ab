use crate::document::Object;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, bodies, unfit,
};
use crate::shapes::Shape;

/// Makes a surface of each face of a body.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explode;

impl Tool for Explode {
    fn about(&self) -> About {
        About {
            name: "explode",
            title: "Explode",
            summary: "Make a surface of each face of a body",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::Bodies, "Explode")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object
            .body()
            .filter(|body| body.brep().faces().len() > 1 || body.net().is_none())
            .ok_or(unfit("this takes a body of several faces"))?;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let brep = bodies::brep_of(inputs.first())?;
        let shapes = (0..brep.faces().len()).map(|face| Shape::of_face(&brep, face));
        Ok(Change::Shapes(shapes.collect::<Result<_, _>>()?).into())
    }
}
