//! The families of curve, each with a file for all that is particular to it.

pub mod bezier;
pub mod bspline;
pub mod cardinal;
mod contract;
pub mod cubic;
pub mod hermite;
pub mod lagrange;
mod options;

pub(crate) use self::contract::CurveFamily;
pub use self::contract::{
    Converted, Facts, KnotRule, LocalLowering, MatrixForm, PointRole, TangentHandles, TangentRule, WeightRule,
};
pub use self::options::{NumberOption, SplineOption};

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

    pub(super) fn rules(self) -> &'static dyn CurveFamily {
        match self {
            Self::Hermite => &hermite::Hermite,
            Self::Bezier => &bezier::Bezier,
            Self::Nurbs => &bspline::NURBS,
            Self::Uniform => &bspline::UNIFORM,
            Self::OpenUniform => &bspline::OPEN_UNIFORM,
            Self::NonUniform => &bspline::NON_UNIFORM,
            Self::Cubic => &cubic::Cubic,
            Self::Cardinal => &cardinal::Cardinal,
            Self::Lagrange => &lagrange::Lagrange,
        }
    }

    pub(super) fn facts(self) -> &'static Facts {
        self.rules().facts()
    }

    pub(crate) fn name(self) -> &'static str {
        self.facts().name
    }

    /// The name as it is written inside a sentence.
    pub(crate) fn in_sentence(self) -> &'static str {
        self.facts().in_sentence
    }

    pub(crate) fn description(self) -> &'static str {
        self.facts().description
    }

    /// The `kind` in files and reports.
    pub(crate) fn kind(self) -> &'static str {
        self.facts().kind
    }

    /// The family of a `kind`; a `bspline` is the non-uniform one, which can hold the other two.
    pub(crate) fn of_kind(kind: &str) -> Option<Self> {
        Self::ALL.into_iter().rfind(|family| family.kind() == kind)
    }

    pub(crate) fn options(self) -> &'static [SplineOption] {
        self.facts().options
    }

    /// The family that takes an exact piece of this one.
    pub(crate) fn heir(self) -> Self {
        self.facts().heir
    }

    pub(crate) fn is_bspline(self) -> bool {
        self.facts().points == PointRole::Control
    }

    /// Whether the points are the control points of pieces that share their ends.
    pub(crate) fn is_chain(self) -> bool {
        self.facts().points == PointRole::Chain
    }

    /// Whether the curve passes through every point, so that the points are not its NURBS control points.
    pub(crate) fn interpolates(self) -> bool {
        self.facts().points == PointRole::PassedThrough
    }

    pub(crate) fn knot_rule(self) -> KnotRule {
        self.facts().knots
    }

    pub(crate) fn has_own_knots(self) -> bool {
        self.knot_rule() == KnotRule::Own
    }

    /// The family that a B-spline is in once its knots have been edited.
    pub(crate) fn with_own_knots(self) -> Self {
        if self.has_own_knots() { self } else { Self::NonUniform }
    }

    pub(crate) fn is_always_rational(self) -> bool {
        self.facts().weights == WeightRule::Always
    }

    pub(crate) fn has_tangent_at_every_point(self) -> bool {
        self.facts().tangents == TangentRule::Given
    }

    /// Whether the tangents follow from the points and their spacing, so that the curve is not linear in them.
    pub(crate) fn tangents_follow_points(self) -> bool {
        match self.facts().tangents {
            TangentRule::FromNeighbours | TangentRule::Solved => true,
            TangentRule::None | TangentRule::Given => false,
        }
    }

    pub(crate) fn solves_for_tangents(self) -> bool {
        self.facts().tangents == TangentRule::Solved
    }

    /// Whether the curve is a chain of pieces whose joints stay while the handles between them move.
    pub(crate) fn has_fixed_joints(self) -> bool {
        self.is_chain() || self.has_tangent_at_every_point()
    }

    /// Whether the whole curve is one polynomial, so that no point's effect dies away with distance.
    pub(crate) fn is_one_polynomial(self) -> bool {
        self.facts().is_one_polynomial
    }

    pub(crate) fn matrix_form(self) -> MatrixForm {
        self.facts().matrix_form
    }

    /// Whether it is drawn when families are compared.
    pub(crate) fn is_ghost(self) -> bool {
        self.facts().is_ghost
    }
}
