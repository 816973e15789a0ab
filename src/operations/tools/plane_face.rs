use crate::analysis::{Deviation, intersections, self_intersections};
use crate::brep::{Brep, Plane, chains, plane_faces};
use crate::fitting::smooth_runs;
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, Change, Inputs, MenuItem, OperationError, Product, Section, Takes, Tool, Yields, bodies, unfit,
};
use crate::shapes::{Body, Surface};

/// Adds the flat face inside closed curves in one plane. A curve inside another is a hole.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlaneFace;

impl Tool for PlaneFace {
    fn about(&self) -> About {
        About {
            name: "plane-face",
            title: "Plane face",
            summary: "Add the flat face inside closed curves, with holes where they nest",
            takes: Takes::Region,
            yields: Yields::Addition,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::MoreSurfaces, "Plane face")]
    }

    fn allowance(&self, inputs: &Inputs) -> f64 {
        bodies::sewing_gap(inputs)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let gap = bodies::sewing_gap(inputs);
        let mut sides = Vec::new();
        for curve in inputs.curves()? {
            sides.extend(smooth_runs(curve.nurbs(), 1)?);
        }
        let plane = Plane::through(&sides).filter(|plane| plane.distance(&sides) <= gap);
        let plane = plane.ok_or(unfit("the curves do not lie in one plane"))?;
        let chains = chains(&sides, gap)?;
        if chains.iter().any(|chain| !chain.is_closed) {
            return Err(unfit("the curves must make closed outlines; Open edges shows their loose ends"));
        }
        let outlines: Vec<_> = chains.into_iter().map(|chain| chain.curves).collect();
        let loops = outlines.iter().map(|outline| NurbsCurve::chained(outline)).collect::<Result<Vec<_>, _>>()?;
        for (index, own) in loops.iter().enumerate() {
            let meets = |other: &NurbsCurve| {
                own.bounds().overlaps(other.bounds()) && !intersections(own, other, 0.0).is_empty()
            };
            if loops[..index].iter().any(meets) || !self_intersections(own, 0.0).is_empty() {
                return Err(unfit("the outlines cross or touch; combine them with a boolean first"));
            }
        }
        let mut shapes = Vec::new();
        for face in plane_faces(plane, &outlines)? {
            let net = Surface::from_nurbs(&face.surface)?;
            shapes.push(Body::new(Brep::sewn(vec![face], 0.0)?, Some(net)).into());
        }
        let deviation = Deviation { distance: plane.distance(&sides), between: [plane.origin; 2] };
        Ok(Product::from(Change::Shapes(shapes)).straying(deviation))
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} face")
    }
}
