use crate::document::Object;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields,
    bodies, unfit,
};
use crate::shapes::{Body, Shape};

/// Parts one face from a body, as a surface whose net can be edited.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TakeOut {
    /// Counted from 0.
    pub face: usize,
}

impl TakeOut {
    /// For the face with this number.
    pub fn face(face: usize) -> Self {
        Self { face }
    }
}

impl Tool for TakeOut {
    fn about(&self) -> About {
        About {
            name: "take-out",
            title: "Take out a face",
            summary: "Part one face from a body, as a surface whose net can be edited",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("face", "Face", Field::Count(&mut self.face, 0..=u32::MAX as usize), "Its number, from 0")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::Bodies, "Take out the face").at_once()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object
            .body()
            .filter(|body| body.brep().faces().len() > 1)
            .ok_or(unfit("this takes a body of several faces"))?;
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.face = situation.picked_face.ok_or(unfit("click a face of the body first"))?;
        Ok(())
    }

    fn selects_the_part(&self) -> bool {
        true
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let brep = bodies::brep_of(inputs.first())?;
        if self.face >= brep.faces().len() {
            return Err(unfit("the body has no face with that number; they are counted from 0"));
        }
        let others: Vec<usize> = (0..brep.faces().len()).filter(|&face| face != self.face).collect();
        let mut design = inputs.design.clone();
        let body = inputs.first();
        design.set_shape(body.id, Body::new(brep.part(&others), None));
        design.add_like(body, Shape::of_face(&brep, self.face)?).name = format!("{} face {}", body.name, self.face);
        Ok(Change::Design(design.into()).into())
    }
}
