//! A NURBS surface as patches of a family, exactly.

use super::families::PatchFamily;
use super::patch::{KnotLayout, Patch};
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::curve::families::WeightRule;
use crate::shapes::{Family, ShapeError};

/// More patches than this are of no use for editing.
const MAX_PATCHES: usize = 4096;

impl Patch {
    /// The B-spline surface, or the NURBS if weights differ, that has exactly this form.
    pub fn from_nurbs(form: &NurbsSurface) -> Self {
        let family = if form.is_rational() { PatchFamily::Nurbs } else { PatchFamily::BSpline };
        let mut patch = Self::new(family, form.distinct_size(), |cell| form.control(cell).0);
        if form.is_rational() {
            patch.weights = (0..patch.values.len()).map(|node| form.control(patch.place(node)).1).collect();
        }
        patch.knot_layouts = Along::BOTH.map(|along| {
            let knots = form.knots_along(along);
            KnotLayout {
                family: Family::NonUniform,
                degree: knots.degree(),
                closed: along.of(form.periodic()),
                own_knots: Some(knots.clone()),
            }
        });
        patch
    }

    /// `form` in `family` if that can hold it in one patch, and otherwise as a B-spline or NURBS.
    pub fn like(form: &NurbsSurface, family: PatchFamily) -> Self {
        let is_one_span = form.knots().iter().all(|knots| knots.spans().count() == 1);
        let fits = family.has_knots() || (is_one_span && (!family.is_bicubic() || form.degrees() == [3, 3]));
        let converted = fits.then(|| Self::converted(form, family).ok()?.pop()).flatten();
        converted.unwrap_or_else(|| Self::from_nurbs(form))
    }

    /// A family without knots gets a patch for each pair of spans.
    pub fn converted(form: &NurbsSurface, family: PatchFamily) -> Result<Vec<Self>, ShapeError> {
        if form.is_rational() && family.weight_rule() == WeightRule::Never {
            return Err(ShapeError::Unfit("the surface has weights, which only a NURBS or a Bézier patch can hold"));
        }
        if family.is_bicubic() && form.degrees().iter().any(|&degree| degree > 3) {
            return Err(ShapeError::Unfit("the surface has a degree above 3, and this family is bicubic"));
        }
        family.rules().converted(form)
    }
}

/// A surface for each pair of spans.
pub(super) fn pieces(form: &NurbsSurface) -> Result<Vec<NurbsSurface>, ShapeError> {
    if form.knots().iter().map(|knots| knots.spans().count()).product::<usize>() > MAX_PATCHES {
        return Err(ShapeError::Unfit("the surface would break into more than 4096 patches"));
    }
    Ok(form.patches()?)
}

pub(super) fn bicubic_pieces(form: &NurbsSurface) -> Result<Vec<NurbsSurface>, ShapeError> {
    let mut pieces = pieces(form)?;
    for piece in &mut pieces {
        for along in Along::BOTH {
            *piece = piece.with_rows(along, |row| row.elevated_to(3))?;
        }
    }
    Ok(pieces)
}
