use glam::{DAffine3, DVec3};

use crate::document::Object;
use crate::operations::{
    About, Change, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, bodies, forms,
};
use crate::shapes::Shape;

/// Cuts the first surface or body by the other shapes, and keeps every part.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SplitSurface {
    /// The way in which a curve is projected. Zero stands for the normal of its plane.
    pub direction: DVec3,
}

impl Tool for SplitSurface {
    fn about(&self) -> About {
        About {
            name: "split-surface",
            title: "Split surface",
            summary: "Cut a surface by another, or by a projected curve, and keep every part",
            takes: Takes::Partners { least: 1, most: usize::MAX },
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::projection(&mut self.direction)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfaceCuts, "Split surface…").in_place()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        bodies::has_faces(object)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn replaced_inputs(&self) -> usize {
        1
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        situation.objects = bodies::partners(situation)?;
        self.direction = situation.objects.iter().find_map(|&id| situation.projection_of(id)).unwrap_or_default();
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.direction = map.transform_vector3(self.direction).normalize_or_zero();
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let (parts, meetings) = bodies::parts_of(inputs, self.direction)?;
        let mut product = Product::from(Change::Shapes(parts.into_iter().map(Shape::from).collect()));
        bodies::report(&meetings, &mut product);
        Ok(product)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} part")
    }
}
