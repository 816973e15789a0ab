//! What a CAD tool does to curves and surfaces, shared by the window, the command line and the library.

mod blend;
mod error;
mod exact;
mod joints;
mod lossy;
mod solver;
#[cfg(test)]
mod surface_tests;
mod surfaces;
mod sweep;
#[cfg(test)]
mod tests;

use glam::DAffine3;

pub use error::OperationError;
use error::Refusal;
pub use surfaces::SurfaceEdit;
pub use sweep::Skin;

use crate::analysis::{Deviation, Level};
use crate::document::{CurveObject, Design, JointSite, Object, ObjectId};
use crate::fitting::USUAL_TOLERANCE;
use crate::shapes::{Curve, End, Family, Shape, ShapeError, Spline};

/// A change to one object of a design. Other objects are named by their index.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation {
    /// Adds a knot at a parameter, or raises its multiplicity.
    InsertKnot(f64),
    /// Adds a knot in the middle of every span.
    Refine,
    /// Raises the degree by one.
    Elevate,
    /// Cuts an open curve in two at a parameter, or opens a closed one there.
    Split(f64),
    /// Cuts the curve wherever it crosses itself or another visible curve.
    CutAtCrossings,
    /// Makes one curve of this one and another whose end it touches.
    Join(usize),
    /// Turns the curve's direction round.
    Reverse,
    /// Makes a closed curve, with a new piece if the ends are apart.
    Close,
    /// Makes an open curve that starts and ends on the seam.
    Open,
    /// Starts a closed curve at another parameter.
    MoveSeam(f64),
    /// Makes the curve start and end on its end points.
    Clamp,
    /// Makes a Bézier curve of each span.
    BreakIntoBeziers,
    /// Keeps the shape in another family.
    Convert(Family),
    /// Removes one copy of the knot at a parameter.
    RemoveKnot(f64),
    /// Lowers the degree by one.
    Reduce,
    /// Removes every knot that the tolerance can spare.
    Simplify,
    /// Makes the nearest B-spline with even knots, of this many points and this degree.
    Rebuild(usize, usize),
    /// Removes a point, and moves those near it to keep the shape.
    DeletePoint(usize),
    /// Evens out the curvature as far as the tolerance allows.
    Fair,
    /// Moves the curve a constant distance to its left.
    Offset(f64),
    /// Fits a B-spline of a degree to the curve's points: with this many, or with as few as the tolerance allows.
    Fit(Option<usize>, usize),
    /// Brings the joint at a parameter to a level. At an open end, it is the joint with the curve that touches it.
    Match(f64, Level),
    /// Matches a joint and holds it so from now on, or with `None` lets it go.
    Pin(f64, Option<Level>),
    /// Adds a curve from an end of this curve to an end of another. Each pair is for this curve, then the other.
    Blend(usize, [End; 2], [Level; 2], [f64; 2]),
    /// Brings the place at a parameter to a point, by the least movement of the handles.
    Bend(f64, glam::DVec3),
    /// Moves, turns, scales, mirrors or shears the object.
    Transform(DAffine3),
    /// Adds the surface that the curve sweeps as it moves by a vector.
    Extrude(glam::DVec3),
    /// Adds the surface that the curve sweeps about an axis, given by a point and a direction, through an angle in degrees.
    Revolve(glam::DVec3, glam::DVec3, f64),
}

/// What an operation did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// What else came of it, such as a pin that was dropped or can no longer be met.
    pub warnings: Vec<String>,
    pub(crate) deviation: Deviation,
    /// The objects that it changed or made.
    pub(crate) objects: Vec<ObjectId>,
}

impl Outcome {
    /// The furthest that the result is from the shape that was asked for; 0 if it is exact.
    pub fn deviation(&self) -> f64 {
        self.deviation.distance
    }
}

/// The curves that take an object's place.
type Replacement = Result<(Vec<Spline>, Deviation), OperationError>;

impl Design {
    /// Applies an operation to the object at `index`. Without a tolerance, only an exact result is accepted.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("points.csv");
    /// # std::fs::write(&path, "0,0\n3,4\n6,0\n")?;
    /// use knotwork::Operation;
    ///
    /// let mut design = knotwork::open(&path)?.design;
    /// design.apply(0, Operation::Split(2.5), None)?;
    /// assert_eq!(design.objects().len(), 2);
    /// let refusal = design.apply(1, Operation::Reduce, None).unwrap_err();
    /// design.apply(1, Operation::Reduce, refusal.tolerance_needed())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the operation does not apply, or would stray by more than the tolerance.
    pub fn apply(
        &mut self,
        index: usize,
        operation: Operation,
        tolerance: Option<f64>,
    ) -> Result<Outcome, OperationError> {
        let object = self.objects().get(index).ok_or(Refusal::NoObject(index))?;
        if tolerance.is_some_and(|tolerance| !(0.0..f64::INFINITY).contains(&tolerance)) {
            return Err(Refusal::Unfit("a tolerance is a length of 0 or more").into());
        }
        let bounds = object.shape.bounds();
        let allowed = tolerance.unwrap_or(0.0).max(bounds.negligible());
        let is_free = tolerance.is_some() || matches!(operation, Operation::Simplify | Operation::Join(_));
        let mut changed = self.clone();
        let mut outcome =
            changed.perform(object.id, operation, if is_free { allowed } else { USUAL_TOLERANCE * bounds.size() })?;
        if outcome.deviation() > allowed {
            // Rounded up, so that the figure in the message is enough.
            return Err(Refusal::NeedsTolerance(outcome.deviation() * 1.01).into());
        }
        outcome.warnings.extend(changed.keep_pins(self));
        *self = changed;
        Ok(outcome)
    }

    /// Aims at `tolerance`, and leaves judging the result to the caller. After an error the design is of no use.
    pub(crate) fn perform(
        &mut self,
        id: ObjectId,
        operation: Operation,
        tolerance: f64,
    ) -> Result<Outcome, OperationError> {
        let in_place = Outcome { objects: vec![id], ..Outcome::default() };
        if let Operation::Transform(map) = operation {
            return Ok(self.transform_exactly(id, map).map(|()| in_place)?);
        }
        let before = self.clone();
        let object = before.curve(id).ok_or(ShapeError::NotACurve)?;
        let other = |index| -> Result<_, OperationError> {
            Ok(before.objects().get(index).ok_or(Refusal::NoObject(index))?.as_curve().ok_or(ShapeError::NotACurve)?)
        };
        let (splines, deviation) = match operation {
            Operation::Match(u, level) => {
                return self.match_joint(before.site_at(object, u)?, level).map(|()| in_place);
            }
            Operation::Pin(u, level) => return self.pin_joint(before.site_at(object, u)?, level).map(|()| in_place),
            Operation::Blend(index, ends, levels, bulges) => {
                return self.add_blend([object, other(index)?], ends, levels, bulges);
            }
            Operation::Bend(u, target) => {
                let u = object.curve.nurbs().knots().checked_parameter(u)?;
                return Ok(self.edit_spline(id, |spline| spline.bend(u, target)).map(|()| in_place)?);
            }
            Operation::Extrude(by) => return self.add_extrusion(object, by),
            Operation::Revolve(origin, axis, degrees) => return self.add_revolution(object, origin, axis, degrees),
            Operation::Join(index) => {
                let other = other(index)?;
                self.retain(|object| object.id != other.id);
                exact::join(object, other, tolerance)?
            }
            Operation::CutAtCrossings => {
                exact::cut_at_crossings(object.curve, before.visible_curves().filter(|other| other.id != id))?
            }
            _ => lossy::reshape(object.curve, operation, tolerance)?,
        };
        let curves = splines.into_iter().map(|spline| Curve::new(spline).map(Shape::from)).collect::<Result<_, _>>()?;
        let objects = self.replace(&object, curves);
        let is_exact = deviation.distance <= object.curve.bounds().negligible();
        self.pins.clone_from(&before.pins);
        self.find_pins_again(&before, 2.0 * deviation.distance);
        let mut warnings = Vec::from_iter((self.pins.len() < before.pins.len()).then(|| joints::DROPPED_PIN.into()));
        if let (Operation::Fit(..), Some(fitted)) = (operation, self.curve(id)) {
            warnings.extend(lossy::swing(object.curve, fitted.curve, deviation.distance));
        }
        Ok(Outcome { warnings, deviation: if is_exact { Deviation::default() } else { deviation }, objects })
    }

    /// An uneven map changes the spacing of a curve through points, and with it the shape, which a B-spline then keeps.
    fn transform_exactly(&mut self, id: ObjectId, map: DAffine3) -> Result<(), ShapeError> {
        let spaced = self.curve(id).filter(|object| object.curve.spline().is_spaced());
        let image = spaced
            .map(|object| {
                object.curve.periodic_form()?.mapped(|point| map.transform_point3(point)).map_err(ShapeError::from)
            })
            .transpose()?;
        self.transform(id, map, &Default::default())?;
        if let Some((image, object)) = image.zip(self.curve(id)) {
            let slack = image.bounds().negligible();
            let form = object.curve.periodic_form()?;
            if form.points().iter().zip(image.points()).any(|(a, b)| a.distance(*b) > slack) {
                self.set_shape(id, Curve::new(Spline::from_nurbs(&image))?);
            }
        }
        Ok(())
    }

    /// The first shape stays the object, and the others become numbered objects like it.
    fn replace(&mut self, object: &Object, shapes: Vec<Shape>) -> Vec<ObjectId> {
        let place = |(index, shape)| {
            if index == 0 {
                self.set_shape(object.id, shape);
                return object.id;
            }
            let part = self.add_like(object, shape);
            part.name = format!("{} ({})", object.name, index + 1);
            part.id
        };
        shapes.into_iter().enumerate().map(place).collect()
    }

    pub(crate) fn pin_joint(&mut self, site: JointSite, level: Option<Level>) -> Result<(), OperationError> {
        level.into_iter().try_for_each(|level| self.match_joint(site, level))?;
        self.set_pin(site, level);
        Ok(())
    }

    /// The blend is pinned to both curves, so that it follows them.
    fn add_blend(
        &mut self,
        objects: [CurveObject; 2],
        ends: [End; 2],
        levels: [Level; 2],
        bulges: [f64; 2],
    ) -> Result<Outcome, OperationError> {
        if objects.iter().any(|object| object.curve.spline().closed) {
            return Err(Refusal::Unfit("a closed curve has no end to blend from").into());
        }
        let spline = blend::blend([0, 1].map(|side| objects[side].curve.running_out(ends[side])), levels, bulges)?;
        let blend = self.add(Curve::new(spline)?);
        "Blend".clone_into(&mut blend.name);
        let id = blend.id;
        self.set_pin(JointSite::Ends([(objects[0].id, ends[0]), (id, End::Start)]), Some(levels[0]));
        self.set_pin(JointSite::Ends([(id, End::End), (objects[1].id, ends[1])]), Some(levels[1]));
        Ok(Outcome { objects: vec![id], ..Outcome::default() })
    }

    /// The joint at `u`: an inner knot, the seam, or the contact of an open end.
    fn site_at(&self, object: CurveObject, u: f64) -> Result<JointSite, OperationError> {
        let (form, id) = (object.curve.nurbs(), object.id);
        let u = form.knots().snapped_parameter(u)?;
        let end = End::BOTH.into_iter().find(|end| end.of(form.domain()) == u);
        let site = match end {
            Some(_) if object.curve.spline().closed => Some(JointSite::Inner { object: id, u: form.domain()[1] }),
            Some(end) => self
                .contacts()
                .iter()
                .map(|joint| joint.site)
                .find(|site| matches!(site, JointSite::Ends(ends) if ends.contains(&(id, end)))),
            None => Some(JointSite::Inner { object: id, u }).filter(|&site| self.has_site(site)),
        };
        site.ok_or_else(|| Refusal::NotThere { what: "joint", u, nearest: object.curve.nearest_joint(u) }.into())
    }
}
