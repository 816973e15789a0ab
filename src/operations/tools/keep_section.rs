use crate::document::Object;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};
use crate::shapes::Curve;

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
        Ok(Change::Shapes(section(inputs.first())?.into_iter().map(Into::into).collect()).into())
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} section")
    }
}

fn section(object: &Object) -> Result<Vec<Curve>, OperationError> {
    let section = object.solid().and_then(|solid| solid.section());
    let curves = section.ok_or(unfit("this takes a quadric with a cutting plane"))??.curves;
    if curves.is_empty() { Err(unfit("the plane misses the part that is drawn")) } else { Ok(curves) }
}
