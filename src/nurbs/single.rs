//! One point at a time, which offsets, intersections and trims spend their time on.
//!
//! The usual degrees get code of their own, in which every loop has a known length and nothing leaves the registers.

use glam::{DVec3, DVec4};

use super::surface::SurfaceJet;
use super::{Knots, NurbsCurve, NurbsSurface, Side};

/// Calls a method whose last constant is the number of points of a span, or gives `None` above degree 5.
macro_rules! by_width {
    ($degree:expr, $owner:ident.$method:ident $(::<$known:ident>)? ($($argument:expr),*)) => {
        match $degree {
            1 => Some($owner.$method::<$($known,)? 2>($($argument),*)),
            2 => Some($owner.$method::<$($known,)? 3>($($argument),*)),
            3 => Some($owner.$method::<$($known,)? 4>($($argument),*)),
            4 => Some($owner.$method::<$($known,)? 5>($($argument),*)),
            5 => Some($owner.$method::<$($known,)? 6>($($argument),*)),
            _ => None,
        }
    };
}

/// The basis functions of one span, and their first `ROWS - 1` derivatives.
struct SpanBasis<const ROWS: usize, const WIDTH: usize> {
    /// The control point that the first function belongs to.
    first: usize,
    rows: [[f64; WIDTH]; ROWS],
    /// Whether the parameter is the span's end, where a clamped curve is on its last point and not its first.
    is_at_end: bool,
}

impl<const ROWS: usize, const WIDTH: usize> SpanBasis<ROWS, WIDTH> {
    /// The recurrence of [`Knots::basis`]. A parameter outside the domain is taken to its nearer end.
    #[inline(always)]
    fn new(knots: &Knots, u: f64, side: Side) -> Self {
        let degree = WIDTH - 1;
        let (span, u) = knots.located(u, side);
        let around = &knots.values()[span + 1 - degree..][..2 * degree];
        let mut rows = [[0.0; WIDTH]; ROWS];
        rows[0][0] = 1.0;
        for step in 1..WIDTH {
            // Derivative k starts from the values of degree p - k and differentiates for the last k steps.
            if WIDTH - step < ROWS {
                rows[WIDTH - step] = rows[0];
            }
            let mut carried = [0.0; ROWS];
            for offset in 0..degree {
                if offset < step {
                    let [low, high] = [around[degree + offset - step], around[degree + offset]];
                    let scale = (high - low).recip();
                    for (order, (row, carried)) in rows.iter_mut().zip(&mut carried).enumerate() {
                        let (kept, passed) =
                            if order == 0 { (high - u, u - low) } else { (-(step as f64), step as f64) };
                        let shared = row[offset];
                        row[offset] = *carried + shared * (kept * scale);
                        *carried = shared * (passed * scale);
                    }
                }
            }
            for (row, carried) in rows.iter_mut().zip(carried) {
                row[step] = carried;
            }
        }
        Self { first: span - degree, rows, is_at_end: u == around[degree] }
    }

    /// The point to measure the others from. It is the one that a curve passes through at a full knot, exactly.
    #[inline(always)]
    fn anchor(&self) -> usize {
        if self.is_at_end { WIDTH - 1 } else { 0 }
    }
}

impl NurbsCurve {
    /// The point and its first `ROWS - 1` derivatives, up to the second. `None` at a high degree.
    #[inline]
    pub(super) fn unrolled_jet<const ROWS: usize>(&self, u: f64, side: Side) -> Option<[DVec3; ROWS]> {
        by_width!(self.degree(), self.jet_of_width::<ROWS>(u, side))
    }

    #[inline]
    fn jet_of_width<const ROWS: usize, const WIDTH: usize>(&self, u: f64, side: Side) -> [DVec3; ROWS] {
        let basis = SpanBasis::<ROWS, WIDTH>::new(self.knots(), u, side);
        let points = &self.points()[basis.first..][..WIDTH];
        let weights = &self.weights()[basis.first..][..WIDTH];
        let mut rows = basis.rows;
        if self.is_rational() {
            for row in &mut rows {
                for (value, weight) in row.iter_mut().zip(weights) {
                    *value *= weight;
                }
            }
        }
        // Offsets keep the digits of a small curve far from the origin. A derivative beside a heavy point keeps its
        // own only if they are from that point.
        let mut anchor = basis.anchor();
        if ROWS > 1 {
            for index in 0..WIDTH {
                anchor = std::hint::select_unpredictable(rows[0][index] > rows[0][anchor], index, anchor);
            }
        }
        let origin = points[anchor];
        let mut jet = [DVec3::ZERO; ROWS];
        let mut totals = [0.0; ROWS];
        for (index, point) in points.iter().enumerate() {
            for order in 0..ROWS {
                jet[order] += (*point - origin) * rows[order][index];
                totals[order] += rows[order][index];
            }
        }
        if self.is_rational() {
            // The quotient rule.
            let scale = totals[0].recip();
            for order in 0..ROWS {
                for lower in 0..order {
                    let binomial = if lower == 0 { 1.0 } else { order as f64 };
                    jet[order] -= jet[lower] * (binomial * totals[order - lower]);
                }
                jet[order] *= scale;
            }
        }
        jet[0] += origin;
        jet
    }
}

impl NurbsSurface {
    /// `None` at a high degree.
    #[inline]
    pub(super) fn unrolled_point(&self, uv: [f64; 2]) -> Option<DVec3> {
        by_width!(self.degrees()[0], self.point_with_rows(uv))?
    }

    #[inline]
    fn point_with_rows<const HEIGHT: usize>(&self, uv: [f64; 2]) -> Option<DVec3> {
        by_width!(self.degrees()[1], self.point_of_block::<HEIGHT>(uv))
    }

    fn point_of_block<const HEIGHT: usize, const WIDTH: usize>(&self, [u, v]: [f64; 2]) -> DVec3 {
        let in_u = SpanBasis::<1, HEIGHT>::new(&self.knots()[0], u, Side::After);
        let in_v = SpanBasis::<1, WIDTH>::new(&self.knots()[1], v, Side::After);
        let stride = self.size()[1];
        let origin = self.points()[(in_u.first + in_u.anchor()) * stride + in_v.first + in_v.anchor()];
        let mut sum = DVec4::ZERO;
        for (row, down) in (in_u.first..).zip(in_u.rows[0]) {
            let [blend] = self.blended_row(row * stride + in_v.first, &in_v.rows, origin);
            sum += blend * down;
        }
        origin + sum.truncate() * sum.w.recip()
    }

    /// The weighted points of a row from `start` on, summed with each row of a basis.
    #[inline(always)]
    fn blended_row<const ROWS: usize, const WIDTH: usize>(
        &self,
        start: usize,
        basis: &[[f64; WIDTH]; ROWS],
        origin: DVec3,
    ) -> [DVec4; ROWS] {
        let points = &self.points()[start..][..WIDTH];
        let weights = &self.weights()[start..][..WIDTH];
        let mut blends = [DVec4::ZERO; ROWS];
        for column in 0..WIDTH {
            let offset = (points[column] - origin).extend(1.0);
            for (blend, shares) in blends.iter_mut().zip(basis) {
                *blend += offset * (shares[column] * weights[column]);
            }
        }
        blends
    }

    /// `None` at a high degree.
    pub(super) fn unrolled_jet(&self, uv: [f64; 2], sides: [Side; 2]) -> Option<SurfaceJet> {
        by_width!(self.degrees()[0], self.jet_with_rows(uv, sides))?
    }

    fn jet_with_rows<const HEIGHT: usize>(&self, uv: [f64; 2], sides: [Side; 2]) -> Option<SurfaceJet> {
        by_width!(self.degrees()[1], self.jet_of_block::<HEIGHT>(uv, sides))
    }

    fn jet_of_block<const HEIGHT: usize, const WIDTH: usize>(&self, uv: [f64; 2], sides: [Side; 2]) -> SurfaceJet {
        let in_u = SpanBasis::<3, HEIGHT>::new(&self.knots()[0], uv[0], sides[0]);
        let in_v = SpanBasis::<3, WIDTH>::new(&self.knots()[1], uv[1], sides[1]);
        let stride = self.size()[1];
        let origin = self.points()[(in_u.first + in_u.anchor()) * stride + in_v.first + in_v.anchor()];
        let mut sums = [DVec4::ZERO; 6];
        for row in 0..HEIGHT {
            let blends = self.blended_row((in_u.first + row) * stride + in_v.first, &in_v.rows, origin);
            for (sum, (by_u, by_v)) in sums.iter_mut().zip(SurfaceJet::ORDERS) {
                *sum += blends[by_v] * in_u.rows[by_u][row];
            }
        }
        SurfaceJet::projected(origin, sums)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::numbers::steps;
    use crate::testing::*;

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn a_curve_agrees_with_the_general_recurrence(curve in any_nurbs()) {
            for u in steps(curve.domain(), 23).chain(curve.knots().breaks()) {
                for side in [Side::Before, Side::After] {
                    let basis = curve.basis(u, 2, side);
                    for (order, found) in curve.jet(u, side).into_iter().enumerate() {
                        let expected = curve.combine(&basis, order);
                        assert_near(found, expected, 1e-11 * (1.0 + expected.length()));
                    }
                }
            }
            let clamped = curve.clamped().unwrap();
            prop_assert_eq!(clamped.domain().map(|end| clamped.at(end)), [clamped.points()[0], *clamped.points().last().unwrap()]);
        }

        #[test]
        fn a_surface_agrees_with_its_grid_of_jets(surface in any_surface()) {
            let [us, vs] = surface.domain().map(|domain| Vec::from_iter(steps(domain, 6).map(|at| (at, Side::Before))));
            for (index, expected) in surface.jets([&us, &vs]).into_iter().enumerate() {
                let found = surface.jet([us[index / 7].0, vs[index % 7].0], [Side::Before; 2]);
                let vectors = |jet: SurfaceJet| [jet.point, jet.first[0], jet.first[1], jet.second[0], jet.second[1], jet.twist];
                for (found, expected) in vectors(found).into_iter().zip(vectors(expected)) {
                    assert_near(found, expected, 1e-9 * (1.0 + expected.length()));
                }
            }
        }
    }
}
