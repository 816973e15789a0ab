use glam::DAffine3;

use crate::analysis::Level;
use crate::document::Object;
use crate::operations::{
    About, Field, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, edge_rows, forms, skinning, unfit,
};
use crate::shapes::Shape;

/// Adds an exact surface between the nearest edges of two others, which continues both.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BlendEdges {
    /// G1 or G2.
    pub level: Level,
    /// How far it runs straight on from each edge; 1 is usual.
    pub bulge: f64,
}

impl Default for BlendEdges {
    fn default() -> Self {
        Self { level: Level::G2, bulge: 1.0 }
    }
}

impl Tool for BlendEdges {
    fn about(&self) -> About {
        About {
            name: "blend-edges",
            title: "Blend edges",
            summary: "Add a smooth surface between the nearest edges of two others",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::level(&mut self.level, &[Level::G1, Level::G2]),
            Setting::new("bulge", "Bulge", Field::Number(&mut self.bulge, 0.05..=5.0), "How far it runs straight on")
                .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::EdgeHolds, "Blend edges…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.surface().ok_or(NOT_A_SURFACE)?;
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        situation.objects = situation.seam().map_err(|_| unfit("select two surfaces"))?.objects.into();
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let [first, second] = [0, 1].map(|side| inputs.objects[side]);
        let site = inputs.design.nearest_edges([first.id, second.id]).filter(|_| first.id != second.id);
        let (Some(site), Some(first), Some(second)) = (site, first.surface(), second.surface()) else {
            return Err(unfit("a blend takes two surfaces that have edges"));
        };
        if self.bulge <= 0.0 {
            return Err(unfit("the bulge must be above 0"));
        }
        skinning::skin(Ok(edge_rows::blend([first.nurbs(), second.nurbs()], site.edges, self.level, self.bulge)?))
    }

    fn name_for(&self, _: &str) -> String {
        "Blend".into()
    }
}
