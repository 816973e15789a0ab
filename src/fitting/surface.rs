//! A surface that follows a function of two parameters, with rows added where it strays.
//!
//! It interpolates in the knots and weights of a template. So whatever those can hold, such as a line, a circle or the
//! profile of a sweep, comes out exact and gets no further row.

use glam::{DVec3, DVec4};

use super::{FitError, SAMPLING_MARGIN};
use crate::analysis::Deviation;
use crate::numbers::steps;
use crate::nurbs::{Along, Knots, LeastSquares, NurbsSurface, Side};

/// The first rounds spread the knots evenly by error, and the rest halve the spans that still stray.
const SPREADING_ROUNDS: usize = 4;
const MAX_ROUNDS: usize = 12;
/// Spreading aims at this share of what is allowed, so that its first guess is likely to hold.
const SPREADING_AIM: f64 = 0.6;
/// One round makes no more than this many spans of one, since an error that is still large tells little.
const MAX_GROWTH: f64 = 8.0;
/// No net grows beyond this many points.
const MAX_POINTS: usize = 40_000;
/// A site beside a full knot is moved this much nearer to it, which matches the slope there and keeps the joint smooth.
const BESIDE_JOINT: f64 = 1e-4;
/// Each direction is tested at no fewer places than this, and each span at no fewer than three.
const LEAST_TESTS: usize = 16;

/// A parameter, and the side of a knot that it is on.
pub type Site = (f64, Side);

pub trait Target {
    /// With v running fastest.
    fn points(&self, sites: [&[Site]; 2]) -> Vec<DVec3>;

    /// How far a point of the fit is from the shape.
    fn miss(&self, _: [Site; 2], wanted: DVec3, found: DVec3) -> f64 {
        wanted.distance(found)
    }

    /// Whether its slope can be trusted right beside a knot or an end.
    fn is_smooth_beside(&self, _: Along, _knot: f64) -> bool {
        true
    }
}

struct Parallel<'a> {
    surface: &'a NurbsSurface,
    distance: f64,
}

impl Target for Parallel<'_> {
    fn points(&self, [us, vs]: [&[Site]; 2]) -> Vec<DVec3> {
        let point = |(u, u_side): Site, (v, v_side): Site| {
            let normal = self.surface.normal_from([u, v], [u_side, v_side]);
            self.surface.at([u, v]) + normal.unwrap_or_default() * self.distance
        };
        us.iter().flat_map(|&u| vs.iter().map(move |&v| point(u, v))).collect()
    }
}

/// A smooth surface moved along its normals, with the same parameters. Folds are not cut away.
pub fn offset_surface(
    surface: &NurbsSurface,
    distance: f64,
    tolerance: f64,
) -> Result<(NurbsSurface, Deviation), FitError> {
    surface_following(surface, &Parallel { surface, distance }, tolerance)
}

/// What is added to the template in one direction.
#[derive(Clone, Default)]
struct Refinement {
    is_cubic: bool,
    knots: Vec<f64>,
}

/// Of the template, only the knots and the weights count. The result is clamped.
pub fn surface_following(
    template: &NurbsSurface,
    target: &impl Target,
    tolerance: f64,
) -> Result<(NurbsSurface, Deviation), FitError> {
    let template = template.clamped()?;
    let mut refinements = [Refinement::default(), Refinement::default()];
    let mut aim = SAMPLING_MARGIN * tolerance;
    let mut round = 0;
    loop {
        let mut space = template.clone();
        for (along, Refinement { is_cubic, knots }) in Along::BOTH.into_iter().zip(&refinements) {
            if *is_cubic {
                space = space.with_rows(along, |row| row.elevated_to(3)?.with_knots_added(knots))?;
            }
        }
        let sites =
            Along::BOTH.map(|along| sites(space.knots_along(along), |knot| target.is_smooth_beside(along, knot)));
        let fit = interpolated(&space, [&sites[0], &sites[1]], target)?;
        let tests = space.knots().each_ref().map(tests);
        let misses = Along::BOTH
            .map(|along| span_misses(&fit, target, along, &tests[along as usize], &sites[along.other() as usize]));
        let worst = misses.each_ref().map(|misses| misses.iter().copied().fold(0.0, f64::max));
        let allowed = [1, 0].map(|other| (aim - worst[other].min(aim / 2.0)).max(fit.bounds().negligible()));

        round += 1;
        let is_last = round == MAX_ROUNDS || 2 * fit.points().len() > MAX_POINTS;
        if is_last || (worst[0] <= allowed[0] && worst[1] <= allowed[1]) {
            let misses = all_misses(&fit, target, [&tests[0], &tests[1]]);
            let mut deviation = misses.into_iter().fold(Deviation::default(), Deviation::wider);
            deviation.distance = deviation.distance.max(worst[0]).max(worst[1]) / SAMPLING_MARGIN;
            if is_last || deviation.distance <= tolerance.max(fit.bounds().negligible()) {
                return Ok((fit, deviation));
            }
            aim /= 2.0;
        }
        for axis in (0..2).filter(|&axis| worst[axis] > allowed[axis]) {
            let breaks = space.knots()[axis].breaks();
            let refinement = &mut refinements[axis];
            if !std::mem::replace(&mut refinement.is_cubic, true) && space.degrees()[axis] < 3 {
                continue;
            }
            if round <= SPREADING_ROUNDS {
                refinement.knots = spread(&template.knots()[axis].breaks(), &breaks, &misses[axis], allowed[axis]);
            } else {
                let straying = breaks.windows(2).zip(&misses[axis]).filter(|(_, miss)| **miss > allowed[axis]);
                refinement.knots.extend(straying.map(|(span, _)| span[0].midpoint(span[1])));
            }
        }
    }
}

/// One for each control point, where it counts most.
fn sites(knots: &Knots, is_smooth_beside: impl Fn(f64) -> bool) -> Vec<Site> {
    let count = knots.point_count();
    let full_knot = |index: usize| {
        Some(knots.label(index)).filter(|label| label[0] == label[label.len() - 1]).map(|label| label[0])
    };
    let site = |index: usize| {
        if let Some(knot) = full_knot(index) {
            let is_before_gap = index + 1 < count && full_knot(index + 1) == Some(knot);
            return (knot, if is_before_gap || index + 1 == count { Side::Before } else { Side::After });
        }
        let mean = knots.greville(index);
        let joint =
            full_knot(index - 1).or(full_knot(index + 1)).filter(|&knot| knots.degree() > 2 && is_smooth_beside(knot));
        (joint.map_or(mean, |knot| knot + BESIDE_JOINT * (mean - knot)), Side::After)
    };
    (0..count).map(site).collect()
}

/// The same number in each span.
fn tests(knots: &Knots) -> Vec<Site> {
    let count = LEAST_TESTS.div_ceil(knots.spans().count()).max(3);
    let inside = |span| steps(knots.span_domain(span), 2 * count).skip(1).step_by(2);
    knots.spans().flat_map(inside).map(|value| (value, Side::After)).collect()
}

fn interpolated(space: &NurbsSurface, sites: [&[Site]; 2], target: &impl Target) -> Result<NurbsSurface, FitError> {
    let points = target.points(sites);
    if let Some(index) = points.iter().position(|point| !point.is_finite()) {
        return Err(FitError::Undefined(sites[1][index % sites[1].len()].0));
    }
    let terms = |axis: usize| -> Vec<Vec<(usize, f64)>> {
        let knots = &space.knots()[axis];
        sites[axis]
            .iter()
            .map(|&(value, side)| knots.basis(knots.span(value, side), value, 0).terms(0).collect())
            .collect()
    };
    let [in_u, in_v] = [terms(0), terms(1)];
    let solved = |terms: &[Vec<(usize, f64)>], values: &mut dyn Iterator<Item = DVec4>| {
        let mut system = LeastSquares::new(terms.len(), terms[0].len(), false);
        for (terms, value) in terms.iter().zip(values) {
            system.add(terms.iter().copied(), value);
        }
        system.solve()
    };

    let origin = points[0];
    let mut rows = Vec::new();
    for (along_u, points) in in_u.iter().zip(points.chunks(in_v.len())) {
        let blended =
            |column: usize| along_u.iter().map(|&(row, share)| space.control([row, column]).1 * share).sum::<f64>();
        let weights =
            in_v.iter().map(|along_v| along_v.iter().map(|&(column, share)| blended(column) * share).sum::<f64>());
        rows.push(solved(
            &in_v,
            &mut points.iter().zip(weights).map(|(point, weight)| (point - origin).extend(1.0) * weight),
        ));
    }
    let columns: Vec<_> =
        (0..in_v.len()).map(|column| solved(&in_u, &mut rows.iter().map(|row| row[column]))).collect();
    let control = |[row, column]: [usize; 2]| {
        let weight = space.control([row, column]).1;
        (origin + columns[column][row].truncate() / weight, weight)
    };
    Ok(NurbsSurface::from_controls(space.knots().clone(), [false; 2], control)?)
}

fn all_misses(fit: &NurbsSurface, target: &impl Target, sites: [&[Site]; 2]) -> Vec<Deviation> {
    let places = sites[0].iter().flat_map(|&u| sites[1].iter().map(move |&v| [u, v]));
    let miss = |((place, wanted), found): (([Site; 2], DVec3), crate::nurbs::SurfaceJet)| Deviation {
        distance: target.miss(place, wanted, found.point),
        between: [found.point, wanted],
    };
    places.zip(target.points(sites)).zip(fit.jets(sites)).map(miss).collect()
}

/// The worst of each span in one direction. At the sites of the other, that other adds nothing to it.
fn span_misses(fit: &NurbsSurface, target: &impl Target, along: Along, tests: &[Site], across: &[Site]) -> Vec<f64> {
    let sites = along.pair(tests, across);
    let mut worst = vec![0.0_f64; fit.knots_along(along).spans().count()];
    let per_span = tests.len() / worst.len();
    for (index, miss) in all_misses(fit, target, sites).into_iter().enumerate() {
        let span = along.of([index / sites[1].len(), index % sites[1].len()]) / per_span;
        worst[span] = worst[span].max(miss.distance);
    }
    worst
}

/// New knots between the `fixed` ones, so that every span would have the same error (de Boor's rule).
fn spread(fixed: &[f64], breaks: &[f64], misses: &[f64], allowed: f64) -> Vec<f64> {
    // The error of a cubic goes with the fourth power of a span's length.
    let need = |span: usize| (misses[span] / (SPREADING_AIM * allowed)).powf(0.25).clamp(1.0 / MAX_GROWTH, MAX_GROWTH);
    let mut knots = Vec::new();
    for ends in fixed.windows(2) {
        let [first, last] = [ends[0], ends[1]].map(|end| breaks.partition_point(|&knot| knot < end));
        if last == first + 1 && misses[first] <= allowed {
            continue;
        }
        let total: f64 = (first..last).map(need).sum();
        let count = total.ceil() as usize;
        let mut span = first;
        let mut passed = 0.0;
        for wanted in (1..count).map(|index| total * index as f64 / count as f64) {
            while span + 1 < last && passed + need(span) < wanted {
                passed += need(span);
                span += 1;
            }
            knots.push(breaks[span] + (breaks[span + 1] - breaks[span]) * (wanted - passed) / need(span));
        }
    }
    knots
}
