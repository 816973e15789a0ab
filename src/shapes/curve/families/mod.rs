//! The families of curve, each with a file for all that is particular to it.

pub mod bezier;
pub mod bspline;
pub mod cardinal;
pub mod cubic;
pub mod hermite;
pub mod lagrange;

/// The kinds of curve that are one click apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the manual has a table of the families")]
pub enum Family {
    Hermite,
    Bezier,
    Nurbs,
    Uniform,
    OpenUniform,
    NonUniform,
    Cubic,
    Cardinal,
    Lagrange,
}

impl Family {
    pub(crate) const ALL: [Self; 9] = [
        Self::Hermite,
        Self::Bezier,
        Self::Nurbs,
        Self::Uniform,
        Self::OpenUniform,
        Self::NonUniform,
        Self::Cubic,
        Self::Cardinal,
        Self::Lagrange,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Hermite => "Hermite",
            Self::Bezier => "Bézier",
            Self::Nurbs => "NURBS",
            Self::Uniform => "Uniform",
            Self::OpenUniform => "Open uniform",
            Self::NonUniform => "Non-uniform",
            Self::Cubic => "C2 cubic",
            Self::Cardinal => "Cardinal",
            Self::Lagrange => "Lagrange",
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Hermite => "Cubic pieces through the points, with a tangent to drag at each",
            Self::Bezier => "One piece of any degree, or a chain of pieces that share their end points",
            Self::Nurbs => "A B-spline with knots of your own and a weight on each point",
            Self::Uniform => "A B-spline with evenly spaced knots (unclamped): it stops short of its end points",
            Self::OpenUniform => {
                "A B-spline with even knots, repeated at the ends (clamped): it reaches its end points"
            }
            Self::NonUniform => "A B-spline with knots of your own",
            Self::Cubic => "The cubic spline through the points whose second derivative is continuous",
            Self::Cardinal => "Through the points, with tangents taken from their neighbours; tension 0 is Catmull-Rom",
            Self::Lagrange => "The one polynomial through all the points",
        }
    }

    /// The `kind` in files and reports.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Self::Hermite => "hermite",
            Self::Bezier => "bezier",
            Self::Nurbs => "nurbs",
            Self::Uniform | Self::OpenUniform | Self::NonUniform => "bspline",
            Self::Cubic => "cubic",
            Self::Cardinal => "cardinal",
            Self::Lagrange => "lagrange",
        }
    }

    /// The family of a `kind`; a `bspline` is the non-uniform one, which can hold the other two.
    pub(crate) fn of_kind(kind: &str) -> Option<Self> {
        Self::ALL.into_iter().rfind(|family| family.kind() == kind)
    }

    pub(crate) fn is_bspline(self) -> bool {
        matches!(self, Self::Uniform | Self::OpenUniform | Self::NonUniform | Self::Nurbs)
    }

    pub(crate) fn has_own_knots(self) -> bool {
        matches!(self, Self::NonUniform | Self::Nurbs)
    }

    /// Whether the curve passes through every point, so that the points are not its NURBS control points.
    pub(crate) fn interpolates(self) -> bool {
        matches!(self, Self::Hermite | Self::Cubic | Self::Cardinal | Self::Lagrange)
    }
}
