//! A B-spline with even knots and a chosen number of points, fitted to points in order or to a curve.

use glam::DVec3;

use super::system::ControlFit;
use super::{FitError, MAX_FITTED_POINTS};
use crate::analysis::Deviation;
use crate::numbers::{angle_between, steps};
use crate::nurbs::{Knots, NurbsCurve, Side};

/// How often the fit is made again with each point matched to its nearest point on the last one.
const ROUNDS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub count: usize,
    pub degree: usize,
    pub closed: bool,
}

impl Layout {
    fn knots(self) -> Result<Knots, FitError> {
        let Self { count, degree, closed } = self;
        Knots::check_degree(degree, count)?;
        let first = if closed { degree } else { 0 };
        let domain: Vec<f64> = (first..=count + 2 * first - degree).map(|index| index as f64).collect();
        Ok(if closed { Knots::periodic(degree, &domain) } else { Knots::clamped(degree, &domain) }?)
    }
}

/// The best of several ways to spread the parameter over the points, as `deviation` judges them.
fn best_fit(
    points: &[DVec3],
    layout: Layout,
    deviation: impl Fn(&NurbsCurve) -> Deviation,
) -> Result<(NurbsCurve, Deviation), FitError> {
    let path: Vec<DVec3> = points.iter().chain(points.first().filter(|_| layout.closed)).copied().collect();
    let chords: Vec<DVec3> = path.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let length: f64 = chords.iter().map(|chord| chord.length()).sum();
    if length == 0.0 {
        return Err(FitError::NoLength);
    }
    let by_bend = |index: usize| {
        let share = chords[index].length() / length;
        (share * turn_around(&chords, index)).sqrt() + share
    };
    // Uniform, by chord length, centripetal, and crowded where the path bends.
    let spreads: [&dyn Fn(usize) -> f64; 4] =
        [&|_| 1.0, &|index| chords[index].length(), &|index| chords[index].length().sqrt(), &by_bend];
    let mut best: Option<(NurbsCurve, Deviation)> = None;
    for spread in spreads {
        let curve = fit_spread(&path, (0..chords.len()).map(spread), layout)?;
        let found = deviation(&curve);
        if best.as_ref().is_none_or(|(_, least)| found.distance < least.distance) {
            best = Some((curve, found));
        }
    }
    best.ok_or(FitError::NoLength)
}

/// The angle between the chords on either side of one.
fn turn_around(chords: &[DVec3], index: usize) -> f64 {
    let before = chords[index.saturating_sub(1)];
    let after = chords[(index + 1).min(chords.len() - 1)];
    angle_between(before, after)
}

/// The nearest curve that meets each point at its parameter. An open one takes the path's ends.
fn fit_at(path: &[DVec3], parameters: &[f64], knots: &Knots, layout: Layout) -> Result<NurbsCurve, FitError> {
    let mut fit = ControlFit::new(knots.clone(), layout.closed, path[0], |_, index| {
        if layout.closed {
            None
        } else if index == 0 {
            Some((path[0], 1.0))
        } else if index + 1 == layout.count {
            Some((path[path.len() - 1], 1.0))
        } else {
            None
        }
    });
    for (&u, &point) in parameters.iter().zip(path) {
        fit.pass_through(u, Side::After, point, 1.0);
    }
    fit.stiffen();
    Ok(fit.solve(Some(1.0))?)
}

fn fit_spread(path: &[DVec3], intervals: impl Iterator<Item = f64>, layout: Layout) -> Result<NurbsCurve, FitError> {
    let knots = layout.knots()?;
    let [from, to] = knots.domain();
    let mut parameters = vec![0.0];
    let mut total = 0.0;
    for interval in intervals {
        total += interval;
        parameters.push(total);
    }
    for u in &mut parameters {
        *u = from + (to - from) * (*u / total);
    }
    let mut curve = fit_at(path, &parameters, &knots, layout)?;
    for _ in 0..ROUNDS {
        for index in 1..path.len() - 1 {
            let [point, first, _] = curve.jet(parameters[index], Side::After);
            let step = (path[index] - point).dot(first) / first.length_squared();
            if step.is_finite() {
                // Half a span at a time and in order, or the curve would fold back on itself.
                parameters[index] = (parameters[index] + step.clamp(-0.5, 0.5)).min(to).max(parameters[index - 1]);
            }
        }
        curve = fit_at(path, &parameters, &knots, layout)?;
    }
    Ok(curve)
}

pub fn fit_points(points: &[DVec3], layout: Layout) -> Result<(NurbsCurve, Deviation), FitError> {
    best_fit(points, layout, |curve| Deviation::of_points(points, curve))
}

pub fn rebuild(curve: &NurbsCurve, layout: Layout) -> Result<(NurbsCurve, Deviation), FitError> {
    let breaks = curve.knots().breaks();
    let count = (10 * layout.count).div_ceil(breaks.len() - 1).max(3);
    let parameters = breaks.windows(2).flat_map(|pair| steps([pair[0], pair[1]], count).take(count));
    let mut points: Vec<DVec3> = parameters.map(|u| curve.at(u)).collect();
    if !layout.closed {
        points.push(curve.at(curve.domain()[1]));
    }
    best_fit(&points, layout, |fitted| Deviation::between(curve, fitted))
}

/// The fit with the fewest points that keeps the tolerance, or failing that the closest one tried.
pub fn fewest_points<T>(
    [least, most]: [usize; 2],
    tolerance: f64,
    fit: impl Fn(usize) -> Result<(T, Deviation), FitError>,
) -> Result<(T, Deviation), FitError> {
    let most = most.clamp(least, MAX_FITTED_POINTS.max(least));
    let mut too_few = least;
    let mut enough = least;
    let mut best = fit(least)?;
    while best.1.distance > tolerance && enough < most {
        too_few = enough;
        enough = (enough * 3).div_ceil(2).min(most);
        let next = fit(enough)?;
        if next.1.distance < best.1.distance {
            best = next;
        }
    }
    // The last few per cent are not worth a fit each.
    while best.1.distance <= tolerance && enough - too_few > 1 + enough / 24 {
        let count = too_few.midpoint(enough);
        let next = fit(count)?;
        if next.1.distance <= tolerance {
            enough = count;
            best = next;
        } else {
            too_few = count;
        }
    }
    Ok(best)
}
