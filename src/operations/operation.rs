//! The short way to apply a curve tool: by the object's index, with the settings in a row.

use glam::DAffine3;

use super::edit::Edit;
use super::error::{OperationError, Refusal};
use super::outcome::Outcome;
use super::tool::Tool;
use super::tools;
use crate::analysis::Level;
use crate::document::Design;
use crate::shapes::{End, Family};

/// A change to one object of a design. Other objects are named by their index.
///
/// Each stands for an [`Edit`], which can also take several objects and every tool.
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

impl Operation {
    fn tool(self) -> Box<dyn Tool> {
        match self {
            Self::InsertKnot(u) => Box::new(tools::InsertKnot::at(u)),
            Self::Refine => Box::new(tools::Refine),
            Self::Elevate => Box::new(tools::Elevate::default()),
            Self::Split(u) => Box::new(tools::Split::at(u)),
            Self::CutAtCrossings => Box::new(tools::Cut),
            Self::Join(_) => Box::new(tools::Join::default()),
            Self::Reverse => Box::new(tools::Reverse::default()),
            Self::Close => Box::new(tools::Close),
            Self::Open => Box::new(tools::Open),
            Self::MoveSeam(u) => Box::new(tools::MoveSeam::to(u)),
            Self::Clamp => Box::new(tools::Clamp),
            Self::BreakIntoBeziers => Box::new(tools::Break),
            Self::Convert(family) => Box::new(tools::Convert::to(family)),
            Self::RemoveKnot(u) => Box::new(tools::RemoveKnot::at(u)),
            Self::Reduce => Box::new(tools::Reduce),
            Self::Simplify => Box::new(tools::Simplify),
            Self::Rebuild(points, degree) => Box::new(tools::Rebuild { points, degree }),
            Self::DeletePoint(point) => Box::new(tools::DeletePoint { point }),
            Self::Fair => Box::new(tools::Fair),
            Self::Offset(distance) => Box::new(tools::Offset::by(distance)),
            Self::Fit(points, degree) => Box::new(tools::Fit { points, degree }),
            Self::Match(u, level) => Box::new(tools::Match::new(u, level)),
            Self::Pin(u, Some(level)) => Box::new(tools::Pin { u, level }),
            Self::Pin(u, None) => Box::new(tools::Unpin { u }),
            Self::Blend(_, ends, levels, bulges) => Box::new(tools::Blend { ends: ends.map(Some), levels, bulges }),
            Self::Bend(u, to) => Box::new(tools::Bend { u, to }),
            Self::Transform(map) => Box::new(tools::Transform { map }),
            Self::Extrude(by) => Box::new(tools::Extrude { by }),
            Self::Revolve(through, axis, degrees) => Box::new(tools::Revolve { axis, through, degrees }),
        }
    }
}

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
        let mut indices = vec![index];
        if let Operation::Join(other) | Operation::Blend(other, ..) = operation {
            indices.push(other);
        }
        let id = |index: usize| self.objects().get(index).map(|object| object.id).ok_or(Refusal::NoObject(index));
        let objects = indices.into_iter().map(id).collect::<Result<_, _>>()?;
        self.edit(&Edit { tolerance, ..Edit::with_boxed(operation.tool(), objects) })
    }
}
