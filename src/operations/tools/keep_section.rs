use crate::document::Object;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};
use crate::shapes::{Conic, Curve, Definition};

/// Adds the section by a quadric's cutting plane as a conic.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct KeepSection;

impl Tool for KeepSection {
    fn about(&self) -> About {
        About {
            name: "keep-section",
            title: "Keep the section",
            summary: "Add the section by a quadric's cutting plane as a conic",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::Solids, "Keep the section").without_following()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        section(object).map(drop)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut shapes = Vec::new();
        for conic in section(inputs.first())? {
            shapes.push(Curve::defined(Definition::Conic(conic))?.into());
        }
        Ok(Change::Shapes(shapes).into())
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} section")
    }
}

fn section(object: &Object) -> Result<Vec<Conic>, OperationError> {
    let section = object.solid().and_then(|solid| solid.section());
    Ok(section.ok_or(unfit("this takes a quadric with a cutting plane"))??)
}
