use glam::{DAffine3, DVec3};

use crate::brep::Brep;
use crate::document::Object;
use crate::operations::{
    About, Aid, Change, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation,
    Takes, Tool, Yields, bodies, forms,
};
use crate::shapes::{Body, Shape};

/// Cuts the first surface or body by the other shapes, and keeps a part of it. A surface keeps its net.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trim {
    /// The part that is nearest to this point is the chosen one.
    pub keep: DVec3,
    /// Whether the chosen part goes, and all the others stay.
    pub invert: bool,
    /// The way in which a curve is projected. Zero stands for the normal of its plane.
    pub direction: DVec3,
}

impl Trim {
    /// Keeps the part that is nearest to a point.
    pub fn keeping(keep: DVec3) -> Self {
        Self { keep, ..Self::default() }
    }
}

impl Tool for Trim {
    fn about(&self) -> About {
        About {
            name: "trim",
            title: "Trim surface",
            summary: "Cut a surface by another, or by a projected curve, and keep the part nearest to a point",
            takes: Takes::Partners { least: 1, most: usize::MAX },
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("keep", "Keep", Field::Vector(&mut self.keep), "A point on or near the part to keep").named(),
            Setting::new(
                "invert",
                "Keep the rest instead",
                Field::Flag(&mut self.invert),
                "Remove that part, and keep all the others",
            )
            .named(),
            Setting::projection(&mut self.direction),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::SurfaceCuts, "Trim surface…")
                .tooltip("Cut a surface by the other selected shapes, and click the part to keep"),
        ]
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
        let cutter =
            situation.design.get(situation.objects[1]).map_or(DVec3::ZERO, |object| object.shape.bounds().center());
        let points = situation.design.get(situation.objects[0]).and_then(|object| object.shape.mesh()).into_iter();
        let away = |point: &DVec3| (point - cutter - self.direction * (point - cutter).dot(self.direction)).length();
        let furthest = points
            .flat_map(|mesh| &mesh.vertices)
            .map(|vertex| vertex.position)
            .max_by(|a, b| away(a).total_cmp(&away(b)));
        self.keep = furthest.unwrap_or_default();
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.keep = map.transform_point3(self.keep);
        self.direction = map.transform_vector3(self.direction).normalize_or_zero();
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let (mut parts, meetings) = bodies::parts_of(inputs, self.direction)?;
        let distances: Vec<f64> = parts.iter().map(|part| part.brep().distance(self.keep)).collect();
        let chosen = (0..parts.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap_or_default();
        let is_tie =
            distances.iter().filter(|&&distance| distance <= distances[chosen] + inputs.tolerance()).count() > 1;
        let mut kept = parts.remove(chosen);
        if self.invert {
            let faces = parts.iter().flat_map(|part| part.brep().faces()).cloned().collect();
            let gap = parts.iter().map(|part| part.brep().own_gap()).fold(inputs.tolerance(), f64::max);
            kept = Body::new(Brep::sewn(faces, gap)?, kept.net().cloned());
        }
        let mut product = Product::from(Change::Shapes(vec![kept.into()]));
        bodies::report(&meetings, &mut product);
        if is_tie {
            product.warn("the point is as near to another part; choose one on the part itself", [self.keep]);
        }
        Ok(product)
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        vec![Aid::Spot { key: "keep", point: self.keep }]
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} trimmed")
    }
}
