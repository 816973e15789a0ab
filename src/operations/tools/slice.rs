use glam::{DAffine3, DVec3};

use crate::brep::Plane;
use crate::document::Object;
use crate::nurbs::Bounds;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Word, Yields, bodies, forms, unfit,
};
use crate::shapes::Shape;

/// More would take minutes, and bury the shape.
const MAX_PLANES: usize = 500;
/// From one section to the next beside it, in widths of them all.
const PITCH: f64 = 1.05;

/// Adds the curves in which a plane, or a stack of planes, meets surfaces and bodies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slice {
    /// The direction across the planes.
    pub normal: DVec3,
    /// How far along it the first plane is from the origin.
    pub at: f64,
    /// The number of planes.
    pub count: usize,
    /// From each plane to the next.
    pub spacing: f64,
    /// Where the curves are put.
    pub layout: SectionLayout,
}

/// Where [`Slice`] puts its curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SectionLayout {
    /// Where they were cut.
    InPlace,
    /// In the xy plane, over one another, as in a body plan.
    Flat,
    /// In the xy plane in a row, as the moulds of a boat are cut.
    SideBySide,
}

impl Default for Slice {
    fn default() -> Self {
        Self::across(DVec3::Z, 0.0)
    }
}

impl Slice {
    /// One plane.
    pub fn across(normal: DVec3, at: f64) -> Self {
        Self { normal, at, count: 1, spacing: 0.0, layout: SectionLayout::InPlace }
    }
}

impl Tool for Slice {
    fn about(&self) -> About {
        About {
            name: "section",
            title: "Section",
            summary: "Add the curves in which a plane, or a stack of planes, meets the surfaces",
            takes: Takes::Region,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let layouts = [
            (SectionLayout::InPlace, Word::new("in-place", "In place", "Where they were cut")),
            (SectionLayout::Flat, Word::new("flat", "Flat", "In the xy plane, over one another")),
            (SectionLayout::SideBySide, Word::new("row", "In a row", "In the xy plane, side by side, for a cutter")),
        ];
        let is_one_plane = self.count == 1;
        vec![
            Setting::new("normal", "Across", Field::Direction(&mut self.normal), "The direction across the planes"),
            Setting::new("at", "At", Field::Coordinate(&mut self.at), "Where the first plane is"),
            Setting::new("count", "Planes", Field::Count(&mut self.count, 1..=MAX_PLANES), "How many planes").named(),
            Setting::new("spacing", "Spacing", Field::Distance(&mut self.spacing), "From each plane to the next")
                .named()
                .idle_if(is_one_plane),
            Setting::new("lay", "Lay", Field::choice(&mut self.layout, layouts), "Where the curves are put").named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfaceParts, "Section…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        bodies::has_faces(object)
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let bounds = situation.active.shape.tight_bounds();
        let axis = (bounds.max - bounds.min).max_position();
        self.normal = DVec3::AXES[axis];
        self.spacing = situation.round_share(0.07);
        self.at = crate::numbers::nearest_multiple(bounds.center()[axis], self.spacing);
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        let Some(scale) = forms::similarity(map).filter(|_| self.layout == SectionLayout::InPlace) else {
            return false;
        };
        let through = map.transform_point3(self.normal.normalize_or_zero() * self.at);
        self.normal = map.transform_vector3(self.normal).normalize_or_zero();
        self.at = through.dot(self.normal);
        self.spacing *= scale;
        true
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let normal = self.normal.try_normalize().ok_or(unfit("the planes need a direction"))?;
        if !(1..=MAX_PLANES).contains(&self.count) || (self.count > 1 && self.spacing == 0.0) {
            return Err(unfit("a stack has from 1 to 500 planes, and a spacing that is not 0"));
        }
        let body = bodies::sewn(inputs)?;
        let mut all = Vec::new();
        for index in 0..self.count {
            let plane = Plane { origin: normal * (self.at + index as f64 * self.spacing), normal };
            let mut meetings = body.meetings(&body.cutter_in(plane)?, inputs.tolerance())?;
            if meetings.pieces().next().is_some() {
                // A face that lies in the plane is shown by its outline.
                meetings.overlaps.clear();
            }
            all.push(meetings);
        }
        // Seen from the front, x runs to the right.
        let facing = if normal.abs().max_position() == 1 { normal * -normal.y.signum() } else { normal };
        let sheet = Plane { origin: DVec3::ZERO, normal: facing };
        let points = all.iter().flat_map(|meetings| meetings.pieces()).flat_map(|piece| piece.points());
        let flat = Bounds::of(points.map(|&point| sheet.flat(point).extend(0.0)));
        let pitch = PITCH * (flat.max.x - flat.min.x);
        // The row lies in front of the shape, which would hide it.
        let start = DVec3::Y * (body.bounds().min.y - flat.min.y - PITCH * (flat.max.y - flat.min.y));
        let place = |point: DVec3| match self.layout {
            SectionLayout::InPlace => point,
            SectionLayout::Flat => sheet.flat(point).extend(0.0),
            SectionLayout::SideBySide => {
                let index = if self.count > 1 { ((point.dot(normal) - self.at) / self.spacing).round() } else { 0.0 };
                start + sheet.flat(point).extend(0.0) + DVec3::X * (index * pitch)
            }
        };
        let mut product = bodies::curves_met(&all, place)?;
        let misses = all.iter().filter(|meetings| meetings.pieces().next().is_none()).count();
        if misses > 0 {
            product.warn(format!("{misses} of the {} planes cut nothing", self.count), []);
        }
        Ok(product)
    }
}
