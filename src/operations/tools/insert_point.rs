use crate::document::Object;
use crate::numbers::counted;
use crate::nurbs::Along;
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields,
    unfit,
};
use crate::shapes::{Surface, TSpline};

/// Adds a point to a T-spline, and those that it needs, without changing the shape.
/// On an edge of the T-mesh that is mostly the one point; a face is split both ways.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InsertPoint {
    /// The first parameter.
    pub u: f64,
    /// The second parameter.
    pub v: f64,
}

impl InsertPoint {
    /// A point at these parameters.
    pub fn at(u: f64, v: f64) -> Self {
        Self { u, v }
    }
}

impl Tool for InsertPoint {
    fn about(&self) -> About {
        About {
            name: "insert-point",
            title: "Insert point",
            summary: "Add a point to a T-spline without a whole row, keeping the shape",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("u", "At u", Field::Parameter(&mut self.u), "The first parameter"),
            Setting::new("v", "At v", Field::Parameter(&mut self.v), "The second parameter"),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = MenuItem::new(Self::default(), Section::SurfaceKnots, "Insert point");
        vec![item.tooltip("Add a point to a T-spline at the cursor, keeping the shape").at_once()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        t_spline(object).map(drop)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        [self.u, self.v] = Along::BOTH.map(|along| situation.parameter(Some(along)));
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let old = t_spline(inputs.first())?;
        let (refined, node) = old.with_point([self.u, self.v])?;
        let finding = format!(
            "added {}, which makes {}; a NURBS would need {}",
            counted(refined.points().len() - old.points().len(), "point"),
            refined.points().len(),
            refined.nurbs_count()
        );
        let change = Change::Reshaped(Surface::of_t_spline(refined)?.into());
        Ok(Product { findings: vec![finding], new_point: Some(node), ..change.into() })
    }
}

fn t_spline(object: &Object) -> Result<&TSpline, OperationError> {
    object.shape.t_spline().ok_or(unfit("this takes a T-spline; convert the surface to one first"))
}
