use crate::analysis::Deviation;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields,
    forms, unfit,
};

/// Removes a point, and moves those near it to keep the shape.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeletePoint {
    /// Counted from 0.
    pub point: usize,
}

impl DeletePoint {
    /// The tool for one point.
    pub fn new(point: usize) -> Self {
        Self { point }
    }
}

impl Tool for DeletePoint {
    fn about(&self) -> About {
        About {
            name: "delete-point",
            title: "Delete point and refit",
            summary: "Remove a point, and move its neighbours to keep the shape",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::new("point", "Point", Field::Count(&mut self.point, 0..=usize::MAX), "The point, counted from 0")]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurvePoints, "Delete point and refit").keys("Ctrl+Delete")]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        forms::own_points(situation.active)?;
        let [point] = Vec::from_iter(situation.selected_nodes().take(2))[..] else {
            return Err(unfit("select one point first"));
        };
        self.point = point;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        if self.point >= curve.spline().nodes.len() {
            return Err(unfit("the curve has no such point; they are counted from 0"));
        }
        let (result, ()) = curve.edited(|spline| spline.remove_and_refit(self.point))?;
        let deviation = Deviation::between(&curve.periodic_form()?, result.nurbs());
        Ok(Product::from(Change::Shapes(vec![result.into()])).straying(deviation))
    }
}
