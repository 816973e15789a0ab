//! A surface as rows of curves, so that whatever is exact for a curve is exact for a surface.

use glam::{DVec3, DVec4};

use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface, Side};

impl NurbsSurface {
    /// The surface whose rows run `along` as the `curves`, which share their knots, and are blended by `across`.
    pub(crate) fn from_rows(
        along: Along,
        curves: &[NurbsCurve],
        across: Knots,
        periodic: bool,
    ) -> Result<Self, NurbsError> {
        let control = |cell: [usize; 2]| {
            let curve = &curves[along.other().of(cell)];
            let index = along.of(cell);
            (curve.points()[index], curve.weights()[index])
        };
        Self::from_controls(
            along.pair(curves[0].knots().clone(), across),
            along.pair(curves[0].is_periodic(), periodic),
            control,
        )
    }

    fn curve_along(&self, along: Along, control: impl Fn(usize) -> (DVec3, f64)) -> Result<NurbsCurve, NurbsError> {
        let controls = (0..along.of(self.distinct_size())).map(control);
        NurbsCurve::from_controls(self.knots_along(along).clone(), controls, along.of(self.periodic()))
    }

    /// One row of the net as a curve.
    pub(crate) fn row(&self, along: Along, row: usize) -> Result<NurbsCurve, NurbsError> {
        self.curve_along(along, |index| self.control(along.pair(index, row)))
    }

    /// Changes every row in the same way. The change must be linear in homogeneous coordinates.
    pub(crate) fn with_rows(
        &self,
        along: Along,
        change: impl Fn(NurbsCurve) -> Result<NurbsCurve, NurbsError>,
    ) -> Result<Self, NurbsError> {
        let across = along.other();
        let rows = (0..across.of(self.distinct_size()))
            .map(|row| change(self.row(along, row)?))
            .collect::<Result<Vec<_>, _>>()?;
        Self::from_rows(along, &rows, self.knots_along(across).clone(), across.of(self.periodic()))
    }

    /// The curve that runs `along` the surface where the other parameter is `at`.
    pub(crate) fn isocurve(&self, along: Along, at: f64, side: Side) -> Result<NurbsCurve, NurbsError> {
        let knots = self.knots_along(along.other());
        let basis = knots.basis(knots.span(at, side), at, 0);
        let rational = self.is_rational();
        let strongest = basis.terms(0).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(basis.first, |(row, _)| row);
        self.curve_along(along, |index| {
            let origin = self.control(along.pair(index, strongest)).0;
            let sum: DVec4 =
                basis.terms(0).map(|(row, share)| self.homogeneous(along.pair(index, row), origin) * share).sum();
            (origin + sum.truncate() / sum.w, if rational { sum.w } else { 1.0 })
        })
    }

    /// The same surface, with its edges on the edges of its net.
    pub(crate) fn clamped(&self) -> Result<Self, NurbsError> {
        self.with_rows(Along::U, |row| row.clamped())?.with_rows(Along::V, |row| row.clamped())
    }

    /// The image under an affine map.
    pub(crate) fn mapped(&self, map: impl Fn(DVec3) -> DVec3) -> Result<Self, NurbsError> {
        Self::from_controls(self.knots().clone(), self.periodic(), |cell| {
            (map(self.control(cell).0), self.control(cell).1)
        })
    }

    /// The same surface marked periodic in each direction in which its net and knots repeat.
    pub(crate) fn wrapped(self) -> Self {
        Along::BOTH.into_iter().fold(self, |surface, along| {
            // A collapsed row repeats in any case, so every row is asked.
            let wrapped = surface.with_rows(along, |row| row.wrapped().ok_or(NurbsError::AtEnd { u: 0.0 }));
            wrapped.unwrap_or(surface)
        })
    }

    /// A surface for each pair of spans.
    pub(crate) fn patches(&self) -> Result<Vec<Self>, NurbsError> {
        let mut patches = Vec::new();
        for strip in self.strips(Along::U)? {
            patches.extend(strip.strips(Along::V)?);
        }
        Ok(patches)
    }

    /// A surface for each span in one direction.
    fn strips(&self, along: Along) -> Result<Vec<Self>, NurbsError> {
        let breaks = self.knots_along(along).breaks();
        breaks.windows(2).map(|pair| self.with_rows(along, |row| row.trimmed([pair[0], pair[1]]))).collect()
    }
}
