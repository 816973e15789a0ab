//! What a tool is given, and what it gives back. A tool never changes the design itself.

use glam::{DAffine3, DVec3};

use super::aid::Aid;
use super::error::{NOT_A_SURFACE, OperationError};
use crate::analysis::Deviation;
use crate::document::{Design, Object, ObjectId};
use crate::fitting::USUAL_TOLERANCE;
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Curve, Patch, Shape, ShapeError, Spline, Surface};

pub struct Inputs<'a> {
    pub design: &'a Design,
    /// At least one.
    pub objects: &'a [&'a Object],
    /// `None` accepts only an exact result.
    pub given_tolerance: Option<f64>,
}

impl<'a> Inputs<'a> {
    pub fn first(&self) -> &'a Object {
        self.objects[0]
    }

    pub fn curve(&self) -> Result<&'a Curve, OperationError> {
        Ok(self.first().shape.as_curve()?)
    }

    pub fn curves(&self) -> Result<Vec<&'a Curve>, OperationError> {
        Ok(self.objects.iter().map(|object| object.shape.as_curve()).collect::<Result<_, _>>()?)
    }

    pub fn surface(&self) -> Result<&'a Surface, OperationError> {
        Ok(self.first().surface().ok_or(NOT_A_SURFACE)?)
    }

    fn bounds(&self) -> Bounds {
        self.first().shape.bounds()
    }

    pub fn all_bounds(&self) -> Bounds {
        self.objects.iter().map(|object| object.shape.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The largest deviation that will be accepted.
    pub fn allowed(&self) -> f64 {
        self.given_tolerance.unwrap_or(0.0).max(self.bounds().negligible())
    }

    /// What an approximation aims at. Without a tolerance it still aims, so that a refusal can name one that will do.
    pub fn tolerance(&self) -> f64 {
        if self.given_tolerance.is_some() { self.allowed() } else { USUAL_TOLERANCE * self.bounds().size() }
    }

    /// A deviation that is only rounding counts as none.
    pub fn beyond_rounding(&self, deviation: Deviation) -> Deviation {
        if deviation.distance <= self.bounds().negligible() { Deviation::default() } else { deviation }
    }
}

pub enum Change {
    /// Shapes that are added, or that take the first input's place and leave its pins where they were.
    Shapes(Vec<Shape>),
    /// For each of several inputs, the shapes that take its place. One that has none goes.
    Regrouped(Vec<(ObjectId, Vec<Shape>)>),
    /// The first input with other points, knots or weights. Its pins go along with their joints.
    Reshaped(Shape),
    /// The first input under a map.
    Mapped(DAffine3),
    /// The first input no longer follows anything.
    Detached,
    /// The first input is gone.
    Removed,
    /// For a tool that reaches beyond its first input.
    Design(Box<Design>),
}

impl Change {
    /// Whether it gives the first input a shape of its own, which a shape that follows cannot keep.
    pub fn reshapes(&self) -> bool {
        match self {
            Self::Shapes(_) | Self::Regrouped(_) | Self::Reshaped(_) | Self::Design(_) => true,
            Self::Mapped(_) | Self::Detached | Self::Removed => false,
        }
    }
}

pub struct Product {
    pub change: Change,
    pub deviation: Deviation,
    /// What it found that is no fault, such as a count.
    pub findings: Vec<String>,
    /// The point of the first input with which the work goes on.
    pub new_point: Option<usize>,
    pub warnings: Vec<String>,
    /// The places that the warnings are about.
    pub marks: Vec<DVec3>,
    /// Those that only the work itself can place.
    pub aids: Vec<Aid>,
}

impl From<Change> for Product {
    fn from(change: Change) -> Self {
        Self {
            change,
            deviation: Deviation::default(),
            findings: Vec::new(),
            new_point: None,
            warnings: Vec::new(),
            marks: Vec::new(),
            aids: Vec::new(),
        }
    }
}

impl From<Design> for Product {
    fn from(design: Design) -> Self {
        Change::Design(Box::new(design)).into()
    }
}

impl Product {
    pub fn curves(splines: impl IntoIterator<Item = Spline>) -> Result<Self, OperationError> {
        let shapes = splines.into_iter().map(|spline| Curve::new(spline).map(Shape::from));
        Ok(Change::Shapes(shapes.collect::<Result<_, _>>()?).into())
    }

    pub fn patches(patches: impl IntoIterator<Item = Patch>) -> Result<Self, OperationError> {
        let shapes = patches.into_iter().map(|patch| Surface::new(patch).map(Shape::from));
        Ok(Change::Shapes(shapes.collect::<Result<_, _>>()?).into())
    }

    pub fn surface(form: &NurbsSurface) -> Result<Self, OperationError> {
        Self::patches([Patch::from_nurbs(form)])
    }

    /// The curve with a change to its own data.
    pub fn edited<T>(
        curve: &Curve,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<Self, OperationError> {
        Ok(Change::Reshaped(curve.edited(edit)?.0.into()).into())
    }

    /// Says what is not as asked, and where.
    pub fn warn(&mut self, warning: impl Into<String>, places: impl IntoIterator<Item = DVec3>) {
        self.warnings.push(warning.into());
        self.marks.extend(places);
    }

    pub fn straying(self, deviation: Deviation) -> Self {
        Self { deviation, ..self }
    }
}
