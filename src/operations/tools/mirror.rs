use glam::{DAffine3, DVec3};

use crate::analysis::{Edge, SAME_EDGE};
use crate::document::Object;
use crate::operations::symmetry::{MirrorJoint, Plane};
use crate::operations::{
    About, Aid, Change, Field, Inputs, MenuItem, OperationError, PlaneImage, Product, Section, Setting, Situation,
    Takes, Tool, Word, Yields, forms, unfit,
};
use crate::shapes::{Curve, End, Shape};

/// Reflects objects in a plane.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mirror {
    /// The direction across the plane: x changes the sign of x.
    pub normal: DVec3,
    /// A point of the plane.
    pub through: DVec3,
    /// While the image follows, this moves the ends of the input that lie on the plane.
    pub joint: MirrorJoint,
}

impl Default for Mirror {
    fn default() -> Self {
        Self::across(DVec3::X)
    }
}

impl Mirror {
    /// A plane through the origin.
    pub fn across(normal: DVec3) -> Self {
        Self { normal, through: DVec3::ZERO, joint: MirrorJoint::Free }
    }

    fn plane(&self) -> Option<Plane> {
        Some(Plane { through: self.through, normal: self.normal.try_normalize()? })
    }
}

/// Half of a symmetric shape ends on the plane of symmetry, as half a hull does at its keel.
fn edge_length_on_plane(object: &Object, axis: usize) -> f64 {
    let mut length = 0.0;
    for surface in object.surfaces() {
        for edge in Edge::all(surface).into_iter().filter_map(|edge| edge.curve(surface)) {
            let bounds = edge.bounds();
            if bounds.min[axis].abs().max(bounds.max[axis].abs()) <= SAME_EDGE * bounds.size() {
                length += bounds.size();
            }
        }
    }
    length
}

impl Tool for Mirror {
    fn about(&self) -> About {
        About {
            name: "mirror",
            title: "Mirror",
            summary: "Reflect the object in a plane",
            takes: Takes::Each,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let joints = [
            (MirrorJoint::Free, Word::new("free", "Free", "The curve's ends go where they are put")),
            (MirrorJoint::Touching, Word::new("touching", "Touching", "An end on the mirror stays on it")),
            (
                MirrorJoint::Smooth,
                Word::new("smooth", "Smooth", "An end on the mirror stays on it, and meets its image without a corner"),
            ),
        ];
        vec![
            Setting::new("normal", "Flip", Field::Direction(&mut self.normal), "The direction that is turned round"),
            Setting::new("through", "Through", Field::Vector(&mut self.through), "A point of the mirror's plane")
                .named(),
            Setting::new(
                "joint",
                "Joint",
                Field::choice(&mut self.joint, joints),
                "What holds where a followed curve ends on the mirror",
            )
            .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::Objects, "Mirror copy…")
                .tooltip("Add a live mirror image, for symmetry about a line or a plane"),
        ]
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let bounds = situation.active.shape.bounds();
        // The image of a flat shape in its own plane would be the shape itself.
        let is_flat_in_x = bounds.min.x == bounds.max.x;
        let [on_x, on_y] = [0, 1].map(|axis| edge_length_on_plane(situation.active, axis));
        let across = usize::from(is_flat_in_x || on_y > on_x);
        self.normal = DVec3::AXES[across];
        self.through = self.normal * forms::origin_or_side(bounds, across);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        let Some(image) = PlaneImage::of(self.normal, map) else { return false };
        self.normal = image.normal;
        self.through = map.transform_point3(self.through);
        image.keeps_right_angle
    }

    fn held_input(&self, curve: &Curve, before: Option<&Curve>) -> Option<Curve> {
        self.plane()?.held(curve, before, self.joint)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let plane @ Plane { normal, .. } = self.plane().ok_or(unfit("the mirror has no direction"))?;
        let reflected = DVec3::AXES.map(|axis| axis - 2.0 * normal * normal.dot(axis));
        let shift = 2.0 * normal * normal.dot(self.through);
        let mut product =
            Product::from(Change::Mapped(DAffine3::from_cols(reflected[0], reflected[1], reflected[2], shift)));
        if let Some(curve) = inputs.first().curve().filter(|_| self.joint != MirrorJoint::Free) {
            let held = self.held_input(curve, None).unwrap_or_else(|| curve.clone());
            let near: Vec<End> = End::BOTH.into_iter().filter(|&end| plane.is_near(curve, end)).collect();
            let unheld: Vec<DVec3> = near
                .iter()
                .filter(|&&end| !plane.holds(&held, end, self.joint))
                .map(|&end| curve.end_point(end))
                .collect();
            if near.is_empty() {
                product.warn("no end of the curve is on the mirror, so there is no joint to hold", []);
            } else if !unheld.is_empty() {
                product.warn(
                    "this family has no handle that could hold the joint; convert the curve to a cubic Bézier",
                    unheld,
                );
            }
        }
        Ok(product)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} mirrored")
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        vec![Aid::Plane { through: self.through, normal: self.normal }]
    }
}
