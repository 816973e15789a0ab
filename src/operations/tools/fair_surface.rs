use glam::DVec3;

use crate::document::Object;
use crate::fitting;
use crate::nurbs::{Along, NurbsSurface, Side};
use crate::operations::COARSE_TOLERANCE;
use crate::operations::{
    About, Change, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Section, Takes, Tool, Yields, unfit,
};
use crate::shapes::{Patch, Surface};

/// Evens out a surface as far as the tolerance allows. Its edges stay, and so does their continuity with its neighbours.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FairSurface;

/// Whether the surface leaves a plane at a right angle all along one edge, as half a hull does at its keel. Its mirror
/// image would meet it smoothly there, even if that is yet to be made.
fn stands_square(form: &NurbsSurface, across: Along, end: usize) -> bool {
    let last = across.of(form.size()) - 1;
    let rows = if end == 0 { [0, 1] } else { [last, last - 1] };
    let leg = |index: usize| rows.map(|row| form.control(across.pair(row, index)).0);
    let legs = Vec::from_iter((0..across.other().of(form.size())).map(leg));
    let Some(normal) = legs.iter().map(|[from, to]| to - from).sum::<DVec3>().try_normalize() else { return false };
    // Wide enough for points that were rounded in a table of offsets.
    let slack = fitting::USUAL_TOLERANCE * form.bounds().size();
    let corner = legs[0][0];
    let is_in_plane = legs.iter().all(|[from, _]| (from - corner).dot(normal).abs() <= slack);
    let is_square = legs.iter().all(|[from, to]| (to - from).cross(normal).length() <= slack);
    is_in_plane && is_square
}

impl Tool for FairSurface {
    fn about(&self) -> About {
        About {
            name: "fair-surface",
            title: "Fair surface",
            summary: "Even out a surface within a tolerance, keeping its edges",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self, Section::SurfaceParts, "Fair surface…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.surface().ok_or(NOT_A_SURFACE)?;
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let surface = inputs.surface()?;
        let id = inputs.first().id;
        let mut form = surface.nurbs().clone();
        for along in Along::BOTH.into_iter().filter(|along| !along.of(surface.nurbs().periodic())) {
            form = form.with_rows(along, |row| row.clamped())?;
        }
        let mut held = Along::BOTH.map(|across| [0, 1].map(|end| 1 + usize::from(stands_square(&form, across, end))));
        for sited in inputs.design.seams_of(|object| object.id == id) {
            for (_, edge) in sited.site.objects.into_iter().zip(sited.site.edges).filter(|(object, _)| *object == id) {
                if edge.along.other().of(form.domain()).contains(&edge.at) {
                    let rows = &mut held[edge.along.other() as usize][usize::from(edge.side == Side::Before)];
                    *rows = (*rows).max(1 + sited.seam.grade.geometric.max(0) as usize);
                }
            }
        }
        let (fair, deviation) = match fitting::fair_surface(&form, held, inputs.tolerance()) {
            Err(fitting::FitError::AlreadyFair) => {
                return Err(unfit("no fairer surface was found within the tolerance"));
            }
            result => result?,
        };
        let fair = Surface::new(Patch::like(&fair, surface.patch().family))?;
        let is_creased = |seam: &&crate::analysis::Seam| seam.within(inputs.design.tolerances()).grade.geometric < 1;
        let was_creased = |edges| surface.own_seams().iter().filter(is_creased).any(|seam| seam.edges == edges);
        let creases: Vec<_> = fair
            .own_seams()
            .iter()
            .filter(is_creased)
            .filter(|seam| !was_creased(seam.edges))
            .map(|seam| seam.middle)
            .collect();
        let mut product = Product::from(Change::Shapes(vec![fair.into()])).straying(deviation);
        if !creases.is_empty() {
            product.warn("a knot line that was smooth only by its points has creased", creases);
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests {
    use glam::DAffine3;

    use super::*;
    use crate::nurbs::Knots;

    #[test]
    fn a_keel_stands_square_after_turning_and_rounding_and_a_deadrise_does_not() {
        let turn = DAffine3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
        for (deadrise, is_square) in [(0.0, true), (0.5, false)] {
            let mut points = Vec::new();
            for (x, beam) in [(0.0, 10.0), (30.0, 20.0), (70.0, 20.0), (100.0, 8.0)] {
                let rocker = (x - 50.0) * (x - 50.0) / 500.0;
                for (y, z) in [(0.0, 0.0), (beam / 2.0, deadrise), (beam, 5.0), (beam, 20.0)] {
                    points.push((1e3 * turn.transform_point3(DVec3::new(x, y, z + rocker))).round() / 1e3);
                }
            }
            let knots = || Knots::new(3, vec![0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]).unwrap();
            let hull = NurbsSurface::new([knots(), knots()], points, vec![1.0; 16]);
            assert_eq!(stands_square(&hull.unwrap(), Along::V, 0), is_square);
        }
    }
}
