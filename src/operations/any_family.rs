use super::{Field, Setting, Word};
use crate::document::Object;
use crate::shapes::{Family, PatchFamily, TSpline};

/// A family of curves or of surfaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyFamily {
    /// Of curves.
    Curve(Family),
    /// Of surfaces.
    Surface(PatchFamily),
    /// A bicubic surface whose rows of points may end anywhere.
    TSpline,
}

impl Default for AnyFamily {
    fn default() -> Self {
        Self::Curve(Family::Nurbs)
    }
}

impl From<Family> for AnyFamily {
    fn from(family: Family) -> Self {
        Self::Curve(family)
    }
}

impl From<PatchFamily> for AnyFamily {
    fn from(family: PatchFamily) -> Self {
        Self::Surface(family)
    }
}

impl AnyFamily {
    pub(crate) const T_SPLINE_DESCRIPTION: &str =
        "The same shape, with rows that may end anywhere, so that detail stays local";

    /// A conic, a formula and a solid have none.
    pub(crate) fn of(object: &Object) -> Option<Self> {
        let of_curve = object.as_spline().map(|object| object.curve.spline().family.into());
        let of_t_spline = object.shape.t_spline().map(|_| Self::TSpline);
        of_curve.or(of_t_spline).or(object.surface().map(|surface| surface.patch().family.into()))
    }

    /// A family goes by its `kind` in files, or by its own name where several share a kind.
    pub(crate) fn setting(&mut self) -> Setting<'_> {
        let mut options = Vec::new();
        for family in Family::ALL {
            let mut word = Word::new(family.kind(), family.name(), family.description());
            if Family::of_kind(family.kind()) != Some(family) {
                word.name = family.name().to_lowercase().replace(' ', "-").into();
            }
            options.push((family.into(), word));
        }
        for family in PatchFamily::ALL {
            options.push((family.into(), Word::new(family.kind(), family.name(), family.description())));
        }
        options.push((Self::TSpline, Word::new(TSpline::KIND, "T-spline", Self::T_SPLINE_DESCRIPTION)));
        Setting::new("kind", "Family", Field::choice(self, options), "The family")
    }
}
