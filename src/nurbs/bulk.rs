//! Many points at once: a span's coefficients and a grid's basis are worked out once, and the four
//! homogeneous coordinates go through the processor's vector instructions together.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use glam::{DVec3, DVec4};

use super::{Along, NurbsCurve, NurbsError, NurbsSurface, Side};

/// Fewer parameters in a span are quicker one by one than through its coefficients.
const SHORTEST_RUN: usize = 8;

impl NurbsCurve {
    /// The points at many parameters. It is quickest when they are in order.
    ///
    /// ```
    /// use knotwork::{DVec3, Knots, NurbsCurve};
    ///
    /// let line = NurbsCurve::new(Knots::new(1, vec![0.0, 0.0, 2.0, 2.0])?, vec![DVec3::ZERO, DVec3::X], vec![1.0; 2])?;
    /// assert_eq!(line.points_at(&[1.0, 2.0])?, [0.5 * DVec3::X, DVec3::X]);
    /// # Ok::<(), knotwork::NurbsError>(())
    /// ```
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    pub fn points_at(&self, parameters: &[f64]) -> Result<Vec<DVec3>, NurbsError> {
        let level = Level::new();
        let mut points = Vec::with_capacity(parameters.len());
        let mut coefficients = Vec::new();
        let [start, end] = self.domain();
        let mean_span = (end - start) / (self.points().len() - self.degree()) as f64;
        while let Some(&first) = parameters.get(points.len()) {
            // Where the parameters leap about, even looking for a run is wasted.
            let is_near = |next: &f64| (next - first).abs() < mean_span;
            if !parameters.get(points.len() + SHORTEST_RUN - 1).is_some_and(is_near) {
                points.push(self.point(first)?);
                continue;
            }
            let first = self.knots().checked_parameter(first)?;
            let span = self.knots().span(first, Side::After);
            let [from, to] = self.knots().span_domain(span);
            let rest = &parameters[points.len()..];
            let count = rest.iter().take_while(|&&u| from < u && u < to).count();
            if count < SHORTEST_RUN {
                // On a knot the plain sum also gives a control point exactly, where the curve passes through one.
                points.push(self.at(first));
                continue;
            }
            let piece = self.piece(span);
            let origin = piece.scaled_controls(&mut coefficients);
            dispatch!(level, simd => match <&[DVec4; 4]>::try_from(&coefficients[..]) {
                // With a known length the loop unrolls and the coefficients stay in registers.
                Ok(cubic) => bernstein(simd, cubic, origin, piece.domain, &rest[..count], &mut points),
                Err(_) => bernstein(simd, &coefficients, origin, piece.domain, &rest[..count], &mut points),
            });
        }
        Ok(points)
    }
}

#[inline(always)]
fn lanes<S: Simd>(simd: S, vector: DVec4) -> f64x4<S> {
    vector.to_array().simd_into(simd)
}

#[inline(always)]
fn projected<S: Simd>(sum: f64x4<S>, origin: f64x4<S>) -> DVec3 {
    let point = sum / sum[3] + origin;
    DVec3::new(point[0], point[1], point[2])
}

/// Σ cᵢ tⁱ (1 - t)ⁿ⁻ⁱ by Horner's rule in 1 - t. No factor is negative, so unlike the power form it is accurate at any degree.
#[inline(always)]
fn bernstein<S: Simd>(
    simd: S,
    coefficients: &[DVec4],
    origin: DVec3,
    [from, to]: [f64; 2],
    parameters: &[f64],
    points: &mut Vec<DVec3>,
) {
    let origin = lanes(simd, origin.extend(0.0));
    let scale = (to - from).recip();
    let start = points.len();
    points.resize(start + parameters.len(), DVec3::ZERO);
    for (point, &u) in points[start..].iter_mut().zip(parameters) {
        let t = (u - from) * scale;
        let rest = f64x4::splat(simd, (to - u) * scale);
        let mut sum = lanes(simd, coefficients[0]);
        let mut power = 1.0;
        for &coefficient in &coefficients[1..] {
            power *= t;
            sum = sum.mul_add(rest, lanes(simd, coefficient) * power);
        }
        *point = projected(sum, origin);
    }
}

impl NurbsSurface {
    /// The points at every pair of a `u` and a `v`, with v running fastest.
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    pub fn points_on_grid(&self, us: &[f64], vs: &[f64]) -> Result<Vec<DVec3>, NurbsError> {
        let [[u0, _], [v0, _]] = self.domain();
        for &u in us {
            self.checked_parameter([u, v0])?;
        }
        for &v in vs {
            self.checked_parameter([u0, v])?;
        }
        Ok(self.grid_points(us, vs))
    }

    /// For each u the net is reduced to one row, and each v then takes a few of that row's points.
    pub(crate) fn grid_points(&self, us: &[f64], vs: &[f64]) -> Vec<DVec3> {
        let basis = |along, at: f64| {
            let knots = self.knots_along(along);
            knots.basis(knots.span(at, Side::After), at.clamp(knots.domain()[0], knots.domain()[1]), 0)
        };
        let level = Level::new();
        let origin = self.points()[0];
        let width = self.degrees()[1] + 1;
        let mut firsts = Vec::with_capacity(vs.len());
        let mut factors = Vec::with_capacity(vs.len() * width);
        for across in vs.iter().map(|&v| basis(Along::V, v)) {
            firsts.push(across.first);
            factors.extend_from_slice(across.row(0));
        }
        let Some((&low, &high)) = firsts.iter().min().zip(firsts.iter().max()) else { return Vec::new() };
        let mut row = vec![DVec4::ZERO; self.size()[1]];
        let mut points = Vec::with_capacity(us.len() * vs.len());
        // Copying a line that stays in the cache is quicker than clearing its part of the result first.
        let mut line = vec![DVec3::ZERO; vs.len()];
        let groups = Vec::from_iter(
            firsts.chunk_by(|a, b| a == b).map(|group| SpanGroup { first: group[0], count: group.len() }),
        );
        let columns = low..high + width;
        let mut strip = Vec::new();
        let mut strip_start = None;
        for down in us.iter().map(|&u| basis(Along::U, u)) {
            if strip_start.replace(down.first) != Some(down.first) {
                strip.clear();
                strip.extend(
                    columns.clone().flat_map(|column| {
                        down.terms(0).map(move |(index, _)| self.homogeneous([index, column], origin))
                    }),
                );
            }
            for (sum, controls) in row[columns.clone()].iter_mut().zip(strip.chunks_exact(down.row(0).len())) {
                *sum = controls.iter().zip(down.row(0)).map(|(&control, &factor)| control * factor).sum();
            }

            dispatch!(level, simd => match width {
                4 => weighted_sums(simd, 4, &row, &groups, &factors, origin, &mut line),
                _ => weighted_sums(simd, width, &row, &groups, &factors, origin, &mut line), });
            points.extend_from_slice(&line);
        }
        points
    }
}

#[inline(always)]
fn weighted_sum<S: Simd>(simd: S, controls: &[DVec4], factors: &[f64]) -> f64x4<S> {
    let mut sum = lanes(simd, controls[0]) * factors[0];
    for (&control, &factor) in controls[1..].iter().zip(&factors[1..]) {
        sum = lanes(simd, control).mul_add(factor, sum);
    }
    sum
}

/// A run of parameters in one span.
#[derive(Clone, Copy)]
struct SpanGroup {
    /// The span's first control.
    first: usize,
    count: usize,
}

/// Through each group, the controls stay in registers.
#[inline(always)]
fn weighted_sums<S: Simd>(
    simd: S,
    width: usize,
    row: &[DVec4],
    groups: &[SpanGroup],
    mut factors: &[f64],
    origin: DVec3,
    mut points: &mut [DVec3],
) {
    let origin = lanes(simd, origin.extend(0.0));
    for &SpanGroup { first, count } in groups {
        let controls = &row[first..first + width];
        let (own_points, later_points) = points.split_at_mut(count);
        let (own_factors, later_factors) = factors.split_at(count * width);
        points = later_points;
        factors = later_factors;
        for (point, factors) in own_points.iter_mut().zip(own_factors.chunks_exact(width)) {
            *point = projected(weighted_sum(simd, controls, factors), origin);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::numbers::steps;
    use crate::nurbs::Knots;
    use crate::testing::{any_nurbs, any_point, any_surface, assert_near, seeded};

    /// De Boor's algorithm, as the editor's construction overlay draws it.
    fn assert_agrees_with_de_boor(curve: &NurbsCurve, tolerance: f64) {
        let ordered = steps(curve.domain(), 97).chain(curve.knots().breaks());
        let parameters: Vec<f64> = ordered.clone().chain(ordered.step_by(7)).collect();
        for (&u, point) in parameters.iter().zip(curve.points_at(&parameters).unwrap()) {
            assert_near(point, curve.construction(u).last().unwrap()[0], tolerance);
        }
    }

    proptest! {
        #![proptest_config(seeded(24))]

        #[test]
        fn many_points_at_once_agree_with_de_boor(curve in any_nurbs()) {
            assert_agrees_with_de_boor(&curve, 1e-12 * curve.bounds().size());
        }

        #[test]
        fn they_agree_at_high_degree_and_far_from_the_origin(controls in prop::collection::vec((any_point(), 0.1..10.0), 70), degree in 20..=64_usize) {
            let knots = Knots::clamped(degree, &Vec::from_iter(steps([1e6, 1e6 + 1.0], 70 - degree))).unwrap();
            let near = NurbsCurve::from_controls(knots, controls, false).unwrap();
            assert_agrees_with_de_boor(&near, 1e-12 * near.bounds().size());
            // Further out, one step of an `f64` is more than 1e-12 of the size, and only that step is allowed.
            for distance in [1e4, 1e9] {
                let far = near.mapped(|point| point + distance).unwrap();
                assert_agrees_with_de_boor(&far, (1e-12 * far.bounds().size()).max(2.0 * distance * f64::EPSILON));
            }
        }

        #[test]
        fn a_grid_agrees_with_single_points(surface in any_surface()) {
            let [us, vs] = surface.domain().map(|domain| Vec::from_iter(steps(domain, 12)));
            for (index, point) in surface.points_on_grid(&us, &vs).unwrap().into_iter().enumerate() {
                assert_near(point, surface.at([us[index / 13], vs[index % 13]]), 1e-12 * surface.bounds().size());
            }
            prop_assert!(surface.points_on_grid(&us, &[f64::NAN]).is_err());
        }
    }
}
