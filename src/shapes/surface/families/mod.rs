//! The families of surface, each with a file for all that is particular to it.

mod bezier;
mod bspline;
mod contract;
mod ferguson;
mod sixteen_point;

use self::contract::{BicubicBasis, Facts, NetField, NetRole, SurfaceFamily};
use crate::shapes::curve::families::WeightRule;

/// The kinds of surface that are one click apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the manual has a table of the families")]
pub enum PatchFamily {
    Bezier,
    BSpline,
    Nurbs,
    Ferguson,
    SixteenPoint,
}

impl PatchFamily {
    pub(crate) const ALL: [Self; 5] = [Self::Bezier, Self::BSpline, Self::Nurbs, Self::Ferguson, Self::SixteenPoint];

    pub(super) fn rules(self) -> &'static dyn SurfaceFamily {
        match self {
            Self::Bezier => &bezier::Bezier,
            Self::BSpline => &bspline::POLYNOMIAL,
            Self::Nurbs => &bspline::RATIONAL,
            Self::Ferguson => &ferguson::Ferguson,
            Self::SixteenPoint => &sixteen_point::SixteenPoint,
        }
    }

    fn facts(self) -> &'static Facts {
        self.rules().facts()
    }

    pub(crate) fn name(self) -> &'static str {
        self.facts().name
    }

    /// What one surface of the family is called.
    pub(crate) fn noun(self) -> &'static str {
        self.facts().noun
    }

    pub(crate) fn description(self) -> &'static str {
        self.facts().description
    }

    pub(crate) fn conversion_label(self) -> &'static str {
        self.facts().conversion_label
    }

    /// The `kind` in files and reports.
    pub(crate) fn kind(self) -> &'static str {
        self.facts().kind
    }

    pub(crate) fn has_knots(self) -> bool {
        self.facts().net == NetRole::BSpline
    }

    /// Whether the surface passes through every point of the net.
    pub(crate) fn interpolates(self) -> bool {
        self.facts().net == NetRole::PassedThrough
    }

    /// Whether the net is four corners with their vectors, so that nothing joins the tips of two corners.
    pub(crate) fn has_corner_tangents(self) -> bool {
        self.facts().net == NetRole::CornersAndTangents
    }

    pub(super) fn weight_rule(self) -> WeightRule {
        self.facts().weights
    }

    pub(crate) fn has_optional_weights(self) -> bool {
        self.weight_rule() == WeightRule::Optional
    }

    pub(crate) fn is_always_rational(self) -> bool {
        self.weight_rule() == WeightRule::Always
    }

    pub(crate) fn bicubic_basis(self) -> Option<&'static BicubicBasis> {
        self.facts().bicubic.as_ref()
    }

    /// Whether a surface is always one bicubic on 4 by 4 values.
    pub(crate) fn is_bicubic(self) -> bool {
        self.bicubic_basis().is_some()
    }

    /// The fields of a file that hold the net, if it is not written as rows of points.
    pub(crate) fn net_fields(self) -> Option<&'static [NetField]> {
        self.facts().net_fields
    }
}
