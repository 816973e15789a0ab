//! From a tool to a recipe and back, and running one.

use glam::{DAffine3, DMat3, DVec3};

use super::aid::Aid;
use super::error::{OperationError, Refusal, unfit};
use super::settings::Unsuitable;
use super::tool::{Takes, Tool, Yields};
use super::tools;
use super::work::{Change, Inputs};
use crate::analysis::Deviation;
use crate::document::{Design, Object, ObjectId, Recipe, SettingValue};
use crate::shapes::{Curve, Shape, ShapeError, Spline};

/// What a tool that adds shapes has made.
#[derive(Default)]
pub struct Built {
    /// At least one.
    pub shapes: Vec<Shape>,
    pub deviation: Deviation,
    pub warnings: Vec<String>,
    pub marks: Vec<DVec3>,
    pub aids: Vec<Aid>,
}

impl Recipe {
    pub(crate) fn new(tool: &dyn Tool, inputs: Vec<ObjectId>, tolerance: Option<f64>) -> Self {
        Self { tool: tool.about().name, settings: tool.values(), inputs, tolerance }
    }

    /// The tool with the recipe's settings.
    pub(crate) fn tool(&self) -> Result<Box<dyn Tool>, OperationError> {
        let mut tool = tools::named(self.tool).ok_or(unfit("there is no such tool"))?;
        for (key, value) in &self.settings {
            set(&mut *tool, key, value).map_err(|_| unfit("a setting does not suit the tool"))?;
        }
        Ok(tool)
    }
}

fn set(tool: &mut dyn Tool, key: &str, value: &SettingValue) -> Result<(), Unsuitable> {
    tool.settings().iter_mut().filter(|setting| setting.key == key).try_for_each(|setting| setting.field.set(value))
}

/// The tools that a recipe can name.
pub(crate) fn followable_tools() -> Vec<Box<dyn Tool>> {
    tools::all().into_iter().filter(|tool| tool.about().yields != Yields::Change).collect()
}

impl Design {
    /// Runs a tool on whole results. Of one input it takes each piece in turn.
    pub(crate) fn build(
        &self,
        tool: &dyn Tool,
        inputs: &[ObjectId],
        tolerance: Option<f64>,
    ) -> Result<Built, OperationError> {
        let groups: Vec<Vec<&Object>> = match inputs {
            _ if matches!(tool.about().takes, Takes::Region | Takes::Shapes) => {
                vec![inputs.iter().flat_map(|&id| self.pieces(id)).collect()]
            }
            [only] => self.pieces(*only).map(|piece| vec![piece]).collect(),
            _ => vec![inputs.iter().map(|&id| self.in_one_piece(id)).collect::<Result<_, _>>()?],
        };
        let mut built = Built::default();
        let mut refusals = Vec::new();
        for objects in &groups {
            if let Err(refusal) = built.add(tool, &Inputs { design: self, objects, given_tolerance: tolerance }) {
                refusals.push((objects[0], refusal));
            }
        }
        if built.shapes.is_empty() {
            return Err(refusals.into_iter().next().map_or(unfit("nothing comes of it"), |(_, refusal)| refusal));
        }
        for (piece, refusal) in refusals {
            built.warnings.push(format!("nothing was made of {}: {refusal}", piece.quoted_name()));
        }
        Ok(built)
    }

    fn in_one_piece(&self, id: ObjectId) -> Result<&Object, Refusal> {
        let object = self.get(id).ok_or(Refusal::NotInDesign)?;
        match self.pieces(id).count() {
            1 => Ok(object),
            pieces => Err(Refusal::InPieces { name: object.quoted_name(), pieces }),
        }
    }
}

impl Built {
    pub fn add(&mut self, tool: &dyn Tool, inputs: &Inputs) -> Result<(), OperationError> {
        let product = tool.run_if_suited(inputs)?;
        match product.change {
            Change::Shapes(shapes) => self.shapes.extend(shapes),
            Change::Regrouped(groups) => self.shapes.extend(groups.into_iter().flat_map(|(_, shapes)| shapes)),
            Change::Reshaped(shape) => self.shapes.push(shape),
            Change::Mapped(map) => self.shapes.push(mapped_exactly(&inputs.first().shape, map)?),
            Change::Detached | Change::Removed | Change::Design(_) => return Err(unfit("this tool adds no shape")),
        }
        self.deviation = self.deviation.wider(inputs.beyond_rounding(product.deviation));
        self.warnings.extend(product.warnings);
        self.marks.extend(product.marks);
        self.aids.extend(product.aids);
        Ok(())
    }
}

/// An uneven map changes the spacing of a curve through points, and with it the shape, which a B-spline then keeps.
pub fn mapped_exactly(shape: &Shape, map: DAffine3) -> Result<Shape, ShapeError> {
    let mapped = shape.transformed(map)?;
    if let (Shape::Curve(source), Shape::Curve(result)) = (shape, &mapped)
        && source.spline().is_spaced()
        && map.matrix3 != DMat3::IDENTITY
    {
        let image = source.periodic_form()?.mapped(|point| map.transform_point3(point))?;
        let slack = image.bounds().negligible();
        if result.periodic_form()?.points().iter().zip(image.points()).any(|(a, b)| a.distance(*b) > slack) {
            return Ok(Curve::new(Spline::from_nurbs(&image))?.into());
        }
    }
    Ok(mapped)
}
