//! A B-spline fitted to measured points, which keeps their corners and stays near them in between.

mod corners;
mod run;
#[cfg(test)]
mod tests;

use glam::DVec3;

use self::run::{Attempt, Run};
use super::{FitError, MAX_FITTED_POINTS};
use crate::analysis::{Deviation, Locator};
use crate::nurbs::{Bounds, Knots, NurbsCurve};

/// The share of the tolerance that a fit aims at, since the final measurement looks harder between the points.
const MARGIN: f64 = 0.98;

/// Beside a count, a tolerance is only a limit. The points are then taken to be good to this share of their size.
const MOST_NOISE: f64 = 0.01;

/// A fit that misses is made again with one more corner, or else with this share of the tolerance.
const TIGHTENING: f64 = 0.7;
const MAX_RETRIES: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct DataFit {
    /// The number of control points; `None` is as few as the tolerance allows.
    pub count: Option<usize>,
    pub degree: usize,
    pub closed: bool,
    pub tolerance: f64,
}

#[derive(Debug)]
pub struct Fitted {
    pub curve: NurbsCurve,
    /// Of the points from the curve, and of the curve from the chords beyond what their bends explain.
    pub deviation: Deviation,
    /// Of the curve from the chords, whatever explains it.
    pub bulge: Deviation,
    /// Those that so few points cannot keep.
    pub lost_corners: Vec<DVec3>,
}

impl DataFit {
    pub fn to(self, points: &[DVec3]) -> Result<Fitted, FitError> {
        Knots::check_degree(self.degree, self.count.unwrap_or(usize::MAX))?;
        let bounds = Bounds::of(points.iter().copied());
        let negligible = bounds.negligible();
        let mut path = points.to_vec();
        path.dedup_by(|next, kept| next.distance(*kept) <= negligible);
        if self.closed && path.len() > 1 && path[0].distance(path[path.len() - 1]) <= negligible {
            path.pop();
        }
        if path.len() < 2 {
            return Err(FitError::NoLength);
        }

        let noise = if self.count.is_some() { self.tolerance.min(MOST_NOISE * bounds.size()) } else { self.tolerance };
        let mut corners = corners::corners(&path, self.closed, noise);
        let mut lost_corners = Vec::new();
        let run_count = corners.len() + usize::from(!self.closed);
        if self.count.is_some_and(|count| count < run_count * self.degree + 1) {
            lost_corners = corners.drain(..).map(|index| path[index]).collect();
        }
        let mut fitted = Fitted { lost_corners, ..self.between_corners(points, path.clone(), corners.clone())? };
        // Points can be too sparse to show a corner for what it is, and still turn too sharply for a smooth curve.
        let mut aim = self;
        for _ in 0..MAX_RETRIES {
            let is_missed = self.count.is_none() && fitted.deviation.distance > self.tolerance;
            if !is_missed || fitted.curve.points().len() > MAX_FITTED_POINTS / 4 {
                break;
            }
            match corners::sharpest_near(&path, self.closed, fitted.deviation.between[1], &corners) {
                Some(corner) => corners.insert(corners.partition_point(|&other| other < corner), corner),
                None => aim.tolerance *= TIGHTENING,
            }
            fitted = aim.between_corners(points, path.clone(), corners.clone())?;
        }
        Ok(fitted)
    }

    /// `path` is the points without their repeats, and `corners` are rising indices into it.
    fn between_corners(
        self,
        points: &[DVec3],
        mut path: Vec<DVec3>,
        mut corners: Vec<usize>,
    ) -> Result<Fitted, FitError> {
        let is_smooth_loop = self.closed && corners.is_empty();
        if self.closed {
            let first = if is_smooth_loop { 0 } else { corners.remove(0) };
            path.rotate_left(first);
            path.push(path[0]);
            corners = corners.iter().map(|index| index - first).collect();
        }
        let cuts: Vec<usize> = [0].into_iter().chain(corners).chain([path.len() - 1]).collect();
        let runs: Vec<Run> =
            cuts.windows(2).map(|pair| Run::new(&path[pair[0]..=pair[1]], is_smooth_loop, self.degree)).collect();

        let attempts = match self.count {
            None => runs.iter().map(|run| run.lightest(MARGIN * self.tolerance)).collect::<Result<_, _>>()?,
            Some(count) if is_smooth_loop => shared_out(&runs, count)?,
            Some(count) => shared_out(&runs, count - runs.len() * (self.degree - 1) - usize::from(!self.closed))?,
        };
        let mut parts: Vec<NurbsCurve> = attempts.into_iter().map(|attempt| attempt.curve).collect();
        let curve = if is_smooth_loop { parts.remove(0) } else { NurbsCurve::chained(&parts)? };
        let curve = if self.closed { curve.looped()? } else { curve };
        let bulges: Vec<f64> = runs.iter().flat_map(|run| run.bulges.iter().copied()).collect();
        let deviation = Deviation::of_points(points, &curve).wider(swing(&curve, &path, &bulges)?);
        let bulge = swing(&curve, &path, &vec![0.0; bulges.len()])?;
        Ok(Fitted { curve, deviation, bulge, lost_corners: Vec::new() })
    }
}

/// Gives the spans, a few at a time, to the run that strays most.
fn shared_out(runs: &[Run], spans: usize) -> Result<Vec<Attempt>, FitError> {
    let mut attempts: Vec<Attempt> =
        runs.iter().map(|run| run.fit(run.fewest_spans(), None)).collect::<Result<_, _>>()?;
    let mut left = spans.saturating_sub(attempts.iter().map(Attempt::spans).sum());
    while left > 0 {
        let worst =
            (0..runs.len()).max_by(|&a, &b| attempts[a].error.total_cmp(&attempts[b].error)).unwrap_or_default();
        let own = attempts[worst].spans();
        let more = if runs.len() == 1 { own } else { own / 4 }.clamp(1, left);
        attempts[worst] = runs[worst].fit(own + more, Some(&attempts[worst]))?;
        left -= more;
    }
    Ok(attempts)
}

/// How much further from the path the curve goes than the path's own bends explain.
fn swing(curve: &NurbsCurve, path: &[DVec3], bulges: &[f64]) -> Result<Deviation, FitError> {
    let indices: Vec<f64> = (0..path.len()).map(|index| index as f64).collect();
    let locator = Locator::new(&NurbsCurve::new(Knots::clamped(1, &indices)?, path.to_vec(), vec![1.0; path.len()])?);
    Ok(Deviation::along(curve, path.len(), |point| {
        let closest = locator.closest(point);
        let chord = closest.u as usize;
        let near = &bulges[chord.saturating_sub(1)..(chord + 2).min(bulges.len())];
        let distance = (closest.distance - near.iter().copied().fold(0.0, f64::max)).max(0.0);
        Deviation { distance, between: [point, closest.point] }
    }))
}
