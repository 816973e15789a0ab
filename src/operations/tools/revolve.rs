use glam::{DAffine3, DVec3};

use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsCurve, NurbsError, NurbsSurface};
use crate::operations::{
    About, Aid, Field, Inputs, MenuItem, OperationError, PlaneImage, Product, Section, Setting, Situation, Takes, Tool,
    Yields, forms, unfit,
};
use crate::shapes::{Patch, Shape};

/// Through a smaller angle, the two edges of the surface differ by little more than rounding.
const LEAST_DEGREES: f64 = 1e-6;

/// Adds the exact surface that a curve sweeps about an axis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Revolve {
    /// The axis's direction.
    pub axis: DVec3,
    /// A point of the axis.
    pub through: DVec3,
    /// Up to 360, either way round.
    pub degrees: f64,
}

impl Default for Revolve {
    fn default() -> Self {
        Self::around(DVec3::Z)
    }
}

impl Revolve {
    /// A whole turn about an axis through the origin.
    pub fn around(axis: DVec3) -> Self {
        Self { axis, through: DVec3::ZERO, degrees: 360.0 }
    }
}

impl Tool for Revolve {
    fn about(&self) -> About {
        About {
            name: "revolve",
            title: "Revolve",
            summary: "Add the exact surface that the curve sweeps about an axis",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("axis", "Axis", Field::Direction(&mut self.axis), "The direction of the axis"),
            Setting::new("through", "Through", Field::Vector(&mut self.through), "A point of the axis").named(),
            Setting::new("degrees", "Angle", Field::Degrees(&mut self.degrees), "Up to 360 degrees, either way round")
                .optional(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Revolve…")]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let profiles = situation.objects.iter().filter_map(|&id| situation.design.get(id));
        let bounds = profiles.map(|object| object.shape.tight_bounds()).fold(Bounds::EMPTY, Bounds::union);
        let normal = forms::thinnest_axis(bounds);
        let upright = if normal == 2 { 1 } else { 2 };
        let level = 3 - normal - upright;
        // A world axis that the curves touch or stand beside, the upright one first; or else their own side.
        let stands_beside = |across: usize| forms::origin_or_side(bounds, across) == 0.0;
        let [axis, across] =
            if !stands_beside(level) && stands_beside(upright) { [level, upright] } else { [upright, level] };
        self.axis = DVec3::AXES[axis];
        self.through[normal] = bounds.center()[normal];
        self.through[across] = forms::origin_or_side(bounds, across);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        let Some(image) = PlaneImage::of(self.axis, map) else { return false };
        self.axis = image.normal;
        self.through = map.transform_point3(self.through);
        self.degrees *= image.handedness;
        image.scale.is_some() && image.keeps_right_angle
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let axis = self.axis.try_normalize().ok_or(unfit("the axis has no direction"))?;
        if !(LEAST_DEGREES..=360.0).contains(&self.degrees.abs()) {
            return Err(unfit("the angle must be above 0 and at most 360 degrees, either way round"));
        }
        let profile = inputs.curve()?.periodic_form()?;
        let gap = inputs.design.tolerances().gap.max(profile.bounds().negligible());
        let radius = |point: DVec3| (point - self.through).reject_from_normalized(axis);
        let mut patches = Vec::new();
        for part in parts_off_the_axis(&profile, |point| radius(point).length() <= gap)? {
            patches.push(Patch::from_nurbs(&NurbsSurface::revolved(&part, self.through, axis, self.degrees)?));
        }
        if patches.is_empty() {
            return Err(unfit("the curve lies on the axis, so it sweeps nothing"));
        }
        let mut product = Product::patches(patches)?;
        let crossings = axis_crossings(&profile, radius, gap);
        if !crossings.is_empty() {
            product.warn("the curve crosses the axis, so the surface may be double or pass through itself", crossings);
        }
        Ok(product)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} revolved")
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        vec![Aid::Axis { through: self.through, direction: self.axis }]
    }
}

/// A side that lies on the axis sweeps no area, and would leave flat triangles in a mesh.
fn parts_off_the_axis(profile: &NurbsCurve, is_on_axis: impl Fn(DVec3) -> bool) -> Result<Vec<NurbsCurve>, NurbsError> {
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    for piece in profile.pieces().filter(|piece| !piece.points().all(&is_on_axis)) {
        match ranges.last_mut() {
            Some(last) if last[1] == piece.domain[0] => last[1] = piece.domain[1],
            _ => ranges.push(piece.domain),
        }
    }
    let [from, to] = profile.domain();
    match ranges[..] {
        [whole] if whole == [from, to] => return Ok(vec![profile.clone()]),
        [first, .., last] if profile.is_periodic() && first[0] == from && last[1] == to => {
            ranges.pop();
            ranges[0] = [last[0], to + (first[1] - from)];
        }
        _ => {}
    }
    ranges.into_iter().map(|range| profile.trimmed(range)).collect()
}

/// Roughly where a curve in a plane with the axis passes from one side of it to the other.
fn axis_crossings(profile: &NurbsCurve, radius: impl Fn(DVec3) -> DVec3, gap: f64) -> Vec<DVec3> {
    const STEPS_PER_SPAN: usize = 16;
    /// The cosine between two radii that point opposite ways, give or take the rounding of a file.
    const OPPOSITE: f64 = -0.9999;
    let parameters = profile.knots().spans().flat_map(|span| steps(profile.knots().span_domain(span), STEPS_PER_SPAN));
    let points: Vec<DVec3> = parameters.map(|u| profile.at(u)).filter(|&point| radius(point).length() > gap).collect();
    let mut crossings = Vec::new();
    for pair in points.windows(2) {
        let [before, after] = [radius(pair[0]), radius(pair[1])];
        if before.normalize().dot(after.normalize()) < OPPOSITE {
            crossings.push(pair[0].lerp(pair[1], before.length() / (before.length() + after.length())));
        }
    }
    crossings
}
