use glam::{DAffine3, DVec3};

use crate::analysis::{BoxTree, Meeting};
use crate::fitting::{self, Corners, Offsets};
use crate::numbers::counted;
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, Change, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Painting, PlaneImage, Product, Section,
    Setting, Situation, Takes, Tool, Word, Yields, unfit,
};
use crate::shapes::{Curve, Shape, Spline};

/// Makes the curve at a constant distance, without loops.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Offset {
    /// To the left of the curve, seen from above, unless there is a `side`.
    pub distance: f64,
    /// With a side, the closed curves bound a region by nesting, so that holes move the other way.
    pub side: Option<RegionSide>,
    /// How it goes round the outside of a corner.
    pub corners: Corners,
}

/// Where an offset lies from the region that closed curves bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionSide {
    /// The region grows.
    Outside,
    /// The region shrinks.
    Inside,
}

impl Offset {
    /// A negative distance is to the right.
    pub fn by(distance: f64) -> Self {
        Self { distance, ..Self::default() }
    }

    fn of_region(&self, side: RegionSide, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut outlines = Vec::new();
        let mut forms = Vec::new();
        for object in inputs.objects {
            if let Some(curve) = object.curve().filter(|curve| curve.spline().closed || curve.nurbs().ends_meet()) {
                outlines.push(object);
                forms.push(curve.periodic_form()?);
            }
        }
        if outlines.is_empty() {
            return Err(unfit("only closed curves have an inside and an outside; join or close these first"));
        }
        let growth = if side == RegionSide::Outside { self.distance } else { -self.distance };
        let offsets = fitting::offset_region(&forms, growth, self.corners, inputs.tolerance())?;
        let mut groups: Vec<_> = outlines.iter().map(|object| (object.id, Vec::new())).collect();
        for (source, form) in &offsets.curves {
            groups[*source].1.push(Curve::new(Spline::from_nurbs(form))?.into());
        }
        let lost = groups.iter().zip(&forms).filter(|((_, shapes), _)| shapes.is_empty());
        let lost: Vec<_> = lost.map(|(_, form)| form.at(form.domain()[0])).collect();

        let mut product = checked(Change::Regrouped(groups).into(), offsets);
        if !lost.is_empty() {
            product
                .warn(format!("the offset of {} vanished, or merged with another", counted(lost.len(), "curve")), lost);
        }
        let crossings = crossings_among(&forms);
        if !crossings.is_empty() {
            product.warn("some outlines cross or overlap, so they do not nest; check the result there", crossings);
        }
        let open = inputs.objects.len() - outlines.len();
        if open > 0 {
            product.warn(format!("left out {} with no inside", counted(open, "object")), []);
        }
        Ok(product)
    }
}

impl Tool for Offset {
    fn about(&self) -> About {
        About {
            name: "offset",
            title: "Offset",
            summary: "Make the curve at a constant distance to one side",
            takes: if self.side.is_some() { Takes::Region } else { Takes::Each },
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let sides = [
            (None, Word::new("left", "Left", "Each curve by itself, to its left")),
            (Some(RegionSide::Outside), Word::new("outside", "Outside", "Grow the region; its holes shrink")),
            (Some(RegionSide::Inside), Word::new("inside", "Inside", "Shrink the region; its holes grow")),
        ];
        let corners = [
            (Corners::Round, Word::new("round", "Round", "Go round each corner on an arc")),
            (Corners::Sharp, Word::new("sharp", "Sharp", "Go straight on until the sides meet")),
        ];
        vec![
            Setting::new("distance", "Distance", Field::Distance(&mut self.distance), "Negative is to the other side"),
            Setting::new("side", "Side", Field::choice(&mut self.side, sides), "Where the offset lies").named(),
            Setting::new("corners", "Corners", Field::choice(&mut self.corners, corners), "Their shape").named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::CurveShaping, "Offset…")
                .tooltip("Add a curve at a constant distance, as for a kerf"),
        ]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.distance = situation.round_share(0.03);
        // Left and right depend on which way each outline runs, which a person cutting a part cannot see.
        let is_outline = |&id| {
            situation.design.curve(id).is_some_and(|object| object.curve.spline().closed && object.curve.is_flat())
        };
        if situation.objects.iter().all(is_outline) {
            self.side = Some(RegionSide::Outside);
        }
        Ok(())
    }

    fn painting(&self) -> Painting {
        Painting::Hairline
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn carry(&mut self, map: DAffine3, first_input: &Shape) -> bool {
        let Shape::Curve(curve) = first_input else { return false };
        let Some(PlaneImage { normal, handedness, scale: Some(scale), .. }) =
            PlaneImage::of(curve.nurbs().upward(), map)
        else {
            return false;
        };
        let Ok(image) = curve.nurbs().mapped(|point| map.transform_point3(point)) else { return false };
        // Left is judged from above, so it changes sides when the curve is mirrored or turned over.
        let sign = if self.side.is_some() { 1.0 } else { handedness * image.upward().dot(normal).signum() };
        self.distance *= scale * sign;
        true
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.distance == 0.0 || !self.distance.is_finite() {
            return Err(unfit("an offset needs a distance other than 0"));
        }
        if let Some(side) = self.side {
            return self.of_region(side, inputs);
        }
        let form = inputs.curve()?.periodic_form()?;
        let offsets = fitting::offset(&form, self.distance, self.corners, inputs.tolerance())?;
        Ok(checked(Product::curves(offsets.curves.iter().map(|(_, form)| Spline::from_nurbs(form)))?, offsets))
    }
}

fn crossings_among(outlines: &[NurbsCurve]) -> Vec<DVec3> {
    let mut points = Vec::new();
    for [a, b] in BoxTree::new(outlines.iter().map(NurbsCurve::bounds)).overlapping_pairs() {
        let found = outlines[a].intersections(&outlines[b]);
        points.extend(found.iter().filter(|found| found.meeting != Meeting::Touch).map(|found| found.point));
    }
    points
}

fn checked(product: Product, offsets: Offsets) -> Product {
    let mut product = product.straying(offsets.deviation);
    if !offsets.still_round.is_empty() {
        let corners = counted(offsets.still_round.len(), "corner");
        product.warn(format!("{corners} stayed round, being too pointed to be sharp"), offsets.still_round);
    }
    if offsets.too_near.is_some() {
        product.warn(
            "the curve leaves its plane, so its offset keeps its loops and comes too near to it",
            offsets.too_near,
        );
    }
    product
}
