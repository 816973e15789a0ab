//! A NURBS surface as patches of a family, exactly.

use super::patch::{KnotLayout, Patch, PatchFamily};
use crate::nurbs::{Along, NurbsSurface};
use crate::shapes::{Family, ShapeError};

/// More patches than this are of no use for editing.
const MAX_PATCHES: usize = 4096;

impl Patch {
    /// The B-spline surface, or the NURBS if weights differ, that has exactly this form.
    pub fn from_nurbs(form: &NurbsSurface) -> Self {
        let family = if form.is_rational() { PatchFamily::Nurbs } else { PatchFamily::BSpline };
        let mut patch = Self::new(family, form.distinct_size(), |place| form.control(place).0);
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
        let fits = family.has_knots() || (is_one_span && (family == PatchFamily::Bezier || form.degrees() == [3, 3]));
        let converted = fits.then(|| Self::converted(form, family).ok()?.pop()).flatten();
        converted.unwrap_or_else(|| Self::from_nurbs(form))
    }

    /// A family without knots gets a patch for each pair of spans.
    pub fn converted(form: &NurbsSurface, family: PatchFamily) -> Result<Vec<Self>, ShapeError> {
        let is_bicubic = matches!(family, PatchFamily::Ferguson | PatchFamily::SixteenPoint);
        if form.is_rational() && (is_bicubic || family == PatchFamily::BSpline) {
            return Err(ShapeError::Unfit("the surface has weights, which only a NURBS or a Bézier patch can hold"));
        }
        if is_bicubic && form.degrees().iter().any(|&degree| degree > 3) {
            return Err(ShapeError::Unfit("the surface has a degree above 3, and this family is bicubic"));
        }
        if family.has_knots() {
            return Ok(vec![Self { family, ..Self::from_nurbs(form) }]);
        }
        if form.knots().iter().map(|knots| knots.spans().count()).product::<usize>() > MAX_PATCHES {
            return Err(ShapeError::Unfit("the surface would break into more than 4096 patches"));
        }
        let convert = |mut piece: NurbsSurface| {
            for along in Along::BOTH.into_iter().filter(|_| is_bicubic) {
                piece = piece.with_rows(along, |row| row.elevated_to(3))?;
            }
            if family == PatchFamily::SixteenPoint {
                return Ok(Self::new(family, [4, 4], |place| {
                    piece.at(piece.place_at(place.map(|index| index as f64 / 3.0)))
                }));
            }
            let plain = Self::new(PatchFamily::Bezier, piece.size(), |place| piece.control(place).0);
            let mut patch = if piece.is_rational() {
                Self { weights: piece.weights().to_vec(), rational: true, ..plain }
            } else {
                plain
            };
            patch.switch_to(family).map(|()| patch)
        };
        form.patches()?.into_iter().map(convert).collect()
    }
}
