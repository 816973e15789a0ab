use glam::DAffine3;

use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, forms, sweeping,
};
use crate::shapes::Shape;

/// Adds a surface through two families of curves that cross, given in any order and direction.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Network;

impl Tool for Network {
    fn about(&self) -> About {
        About {
            name: "network",
            title: "Network",
            summary: "Add a surface through two families of curves that cross",
            takes: Takes::Curves {
                least: 4,
                most: 200,
                advice: "a network takes from 4 to 200 curves that cross one another",
            },
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::MoreSurfaces, "Network of curves…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let forms: Vec<_> = inputs.curves()?.into_iter().map(|curve| curve.nurbs()).collect();
        sweeping::through_network(&forms, inputs.tolerance().max(inputs.design.tolerances().gap), inputs.tolerance())
    }
}
