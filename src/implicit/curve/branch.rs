//! A branch as it is drawn, and as a spline within a tolerance.

use glam::{DAffine3, DVec3};

use super::marching::Sample;
use super::system::System;
use crate::analysis::Deviation;
use crate::fitting::{FitError, cubic_following};
use crate::numbers::{angle_between, steps};
use crate::nurbs::{Bounds, Knots, NurbsCurve, NurbsError, Side};

/// The guide keeps this near to the samples, as a share of the box and as a share of their step.
const GUIDE_TOLERANCE: f64 = 1e-6;
const SHARE_OF_STEP: f64 = 0.01;
/// A small branch is fitted within this share of its own size, whatever the tolerance.
const SMALL_TOLERANCE: f64 = 1e-3;
/// A fit starts with one span for this many of the guide.
const GUIDE_SPANS: usize = 12;

#[derive(Clone, Debug)]
pub struct Branch {
    /// Cubics through samples of the curve, by arc length, with a cusp or a corner between each two.
    guides: Vec<NurbsCurve>,
    pub is_closed: bool,
    /// Whether it is closed and has no cusp or corner.
    is_smooth_loop: bool,
}

impl Branch {
    pub(super) fn new(runs: &[Vec<Sample>], is_closed: bool, is_smooth_loop: bool) -> Result<Self, NurbsError> {
        Ok(Self { guides: runs.iter().map(|run| guide(run)).collect::<Result<_, _>>()?, is_closed, is_smooth_loop })
    }

    /// Within about a millionth of the box.
    pub fn outlines(&self, map: DAffine3) -> impl Iterator<Item = Result<NurbsCurve, NurbsError>> {
        self.guides.iter().map(move |guide| guide.mapped(|point| map.transform_point3(point)))
    }

    /// A cubic spline under `map`, with its largest distance from the points that Newton's method puts on the curve.
    pub(super) fn spline(
        &self,
        system: &System,
        map: DAffine3,
        tolerance: f64,
    ) -> Result<(NurbsCurve, Deviation), FitError> {
        let controls = self.guides.iter().flat_map(NurbsCurve::points);
        let size = Bounds::of(controls.map(|&point| map.transform_point3(point))).size();
        let mut parts = Vec::new();
        let mut widest = Deviation::default();
        for guide in &self.guides {
            let (part, deviation) = self.fitted(system, guide, map, tolerance.min(SMALL_TOLERANCE * size))?;
            parts.push(part);
            widest = widest.wider(deviation);
        }
        let whole = NurbsCurve::chained(&parts)?;
        Ok((if self.is_closed { whole.looped()? } else { whole }, widest))
    }

    fn fitted(
        &self,
        system: &System,
        guide: &NurbsCurve,
        map: DAffine3,
        tolerance: f64,
    ) -> Result<(NurbsCurve, Deviation), FitError> {
        /// The guide is this near to the curve, as a share of the box, even where it leaps to a singular point.
        const REACH: f64 = 1e-3;
        let domain = guide.domain();
        let on_curve = |distance: f64| {
            let near = guide.at(distance);
            let found = system.projected(near, REACH).filter(|_| !domain.contains(&distance));
            map.transform_point3(found.map_or(near, |(point, _)| point))
        };
        let slope = map.transform_vector3(guide.jet(domain[0], Side::After)[1]);
        let slopes = self.is_smooth_loop.then_some([slope; 2]);
        let breaks = guide.knots().breaks();
        let fit = |first_breaks: Vec<f64>| -> Result<_, FitError> {
            let (curve, _) = cubic_following(on_curve, first_breaks, slopes, tolerance)?;
            let mut widest = Deviation::default();
            for spans in [&breaks, &curve.knots().breaks()] {
                for distance in spans.windows(2).flat_map(|span| steps([span[0], span[1]], 16)) {
                    let between = [curve.at(distance), on_curve(distance)];
                    widest = widest.wider(Deviation { distance: between[0].distance(between[1]), between });
                }
            }
            Ok((curve, widest))
        };
        let sparse = fit(steps(domain, breaks.len().div_ceil(GUIDE_SPANS)).collect())?;
        // A fit from few spans can overlook a small feature, at which the guide has spans of its own.
        if sparse.1.distance <= tolerance { Ok(sparse) } else { fit(breaks.clone()) }
    }
}

/// The length of the circular arc that has the two points and turns as their tangents do.
fn arc_length(from: &Sample, to: &Sample) -> f64 {
    let half_turn = angle_between(from.tangent, to.tangent) / 2.0;
    from.point.distance(to.point) * if half_turn > 0.0 { half_turn / half_turn.sin() } else { 1.0 }
}

fn hermite(from: &Sample, to: &Sample, length: f64) -> [DVec3; 4] {
    [from.point, from.point + from.tangent * length / 3.0, to.point - to.tangent * length / 3.0, to.point]
}

fn guide(samples: &[Sample]) -> Result<NurbsCurve, NurbsError> {
    let mut distances = vec![0.0];
    for pair in samples.windows(2) {
        distances.push(distances[distances.len() - 1] + arc_length(&pair[0], &pair[1]));
    }
    let mut knots = vec![0.0];
    let mut points = vec![samples[0].point];
    let mut spans = vec![[0, samples.len() - 1]];
    while let Some([first, last]) = spans.pop() {
        let length = distances[last] - distances[first];
        let [a, b, c, d] = hermite(&samples[first], &samples[last], length);
        let strays = |index: usize| {
            let t = (distances[index] - distances[first]) / length;
            let point = a.lerp(b, t).lerp(b.lerp(c, t), t).lerp(b.lerp(c, t).lerp(c.lerp(d, t), t), t);
            point.distance(samples[index].point) > GUIDE_TOLERANCE.min(SHARE_OF_STEP * samples[index].step)
        };
        if (first + 1..last).any(strays) {
            spans.extend([[first.midpoint(last), last], [first, first.midpoint(last)]]);
        } else if length > 0.0 {
            points.extend([b, c, d]);
            knots.extend([distances[last]; 3]);
        }
    }
    knots.truncate(knots.len().saturating_sub(2));
    let weights = vec![1.0; points.len()];
    NurbsCurve::new(Knots::clamped(3, &knots)?, points, weights)
}
