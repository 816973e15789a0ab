//! A curve as few cubic Bézier pieces, each leaving and arriving in the curve's own direction.

use glam::{DMat2, DVec2, DVec3};

use super::approximate::smooth_runs;
use super::{FitError, MAX_FITTED_POINTS, SAMPLING_MARGIN};
use crate::analysis::{Approach, Straightness, Stretch};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, Side, distance_to_segment};

/// The error of a good piece has five lobes, and this many samples find the top of each to within the margin.
const SAMPLES: usize = 24;

/// Gauss-Newton steps on the lengths of the two handles.
const ROUNDS: usize = 8;

/// On an arc one handle can make up for the other. This share of damping keeps them from drifting apart.
const DAMPING: f64 = 1e-6;

/// A handle's length, as a share of the piece's.
const HANDLES: [f64; 2] = [1e-3, 1.5];

/// A piece is as long as it can be to within this share.
const SLACK: f64 = 0.02;

/// Halving this often uses up the digits of a parameter.
const MAX_TRIALS: usize = 60;

type Cubic = [DVec3; 4];

/// It has a node wherever the curve has a corner or a jump in its curvature.
pub fn fewest_cubics(curve: &NurbsCurve, tolerance: f64) -> Result<NurbsCurve, FitError> {
    let tolerance = (SAMPLING_MARGIN * tolerance).max(curve.bounds().rounding());
    let mut parts = Vec::new();
    for run in smooth_runs(curve, 2)? {
        if run.points().len() <= 4 && run.knots().spans().count() == 1 && !run.is_rational() {
            parts.push(run.elevated_to(3)?.with_domain_of(1.0)?);
        } else {
            for cubic in cubics_along(&run, tolerance) {
                parts.push(NurbsCurve::bezier(&cubic)?);
            }
        }
    }
    let chain = NurbsCurve::chained(&parts)?;
    Ok(if curve.is_periodic() { chain.looped()? } else { chain })
}

fn cubics_along(run: &NurbsCurve, tolerance: f64) -> Vec<Cubic> {
    let marks: Vec<f64> =
        Stretch::all(run, Straightness::USUAL).iter().map(|stretch| stretch.piece.domain[1]).collect();
    let evenly = |count: usize| -> Option<Vec<Cubic>> {
        let breaks: Vec<f64> = steps(run.domain(), count).collect();
        let pieces = breaks.windows(2).map(|pair| nearest_cubic(run, &marks, [pair[0], pair[1]]));
        pieces.map(|(cubic, error)| (error <= tolerance).then_some(cubic)).collect()
    };
    evenly(1).or_else(|| evenly(2)).unwrap_or_else(|| {
        // Taking the longest piece each time gives the fewest, but as many even ones look better.
        let greedy = longest_first(run, &marks, tolerance);
        evenly(greedy.len()).unwrap_or(greedy)
    })
}

fn longest_first(run: &NurbsCurve, marks: &[f64], tolerance: f64) -> Vec<Cubic> {
    let [mut from, end] = run.domain();
    let mut length = (end - from) / 2.0;
    let mut cubics = Vec::new();
    while from < end {
        let mut fitting: Option<(f64, Cubic)> = None;
        let mut too_far = None;
        let mut to = if cubics.len() < MAX_FITTED_POINTS { end.min(from + length) } else { end };
        for trial in 1..=MAX_TRIALS {
            let (cubic, error) = nearest_cubic(run, marks, [from, to]);
            let must_do = fitting.is_none()
                && (trial == MAX_TRIALS || from.midpoint(to) <= from || cubics.len() >= MAX_FITTED_POINTS);
            if error <= tolerance || must_do {
                fitting = Some((to, cubic));
            } else {
                too_far = Some(to);
            }
            let reached = fitting.map_or(from, |(to, _)| to);
            to = too_far.map_or(end.min(2.0 * to - from), |too_far| reached.midpoint(too_far));
            if fitting.is_some() && (too_far.is_some() || reached == end) && to - reached <= SLACK * (reached - from) {
                break;
            }
        }
        let Some((to, cubic)) = fitting else { break };
        cubics.push(cubic);
        length = to - from;
        from = to;
    }
    cubics
}

/// With its largest distance from the samples. The run is nearly straight between the `marks`.
fn nearest_cubic(run: &NurbsCurve, marks: &[f64], range: [f64; 2]) -> (Cubic, f64) {
    let [first, last] = range.map(|end| marks.partition_point(|&mark| mark < end));
    let mut breaks = [&range[..1], &marks[first..last], &range[1..]].concat();
    breaks.dedup();
    let mut parameters: Vec<f64> = steps(range, SAMPLES).collect();
    if breaks.len() > 2 {
        parameters.extend(breaks.windows(2).flat_map(|pair| steps([pair[0], pair[1]], 2).skip(1)));
        parameters.sort_by(f64::total_cmp);
    }
    let samples: Vec<DVec3> = parameters.iter().map(|&u| run.at(u)).collect();
    let mut shares = vec![0.0];
    for pair in samples.windows(2) {
        shares.push(shares[shares.len() - 1] + pair[0].distance(pair[1]));
    }
    let length = shares[shares.len() - 1].max(f64::MIN_POSITIVE);
    for share in &mut shares {
        *share /= length;
    }

    let [start, end] = [Approach::new(run, range[0], Side::After), Approach::new(run, range[1], Side::Before)];
    let inward = [start.tangent.unwrap_or_default(), -end.tangent.unwrap_or_default()];
    let with_handles = |handles: DVec2| {
        [start.jet[0], start.jet[0] + inward[0] * handles.x, end.jet[0] + inward[1] * handles.y, end.jet[0]]
    };
    let mut handles = DVec2::splat(length / 3.0);
    let mut best = (with_handles(handles), f64::INFINITY);
    for _ in 0..ROUNDS {
        let cubic = with_handles(handles);
        let mut normal_matrix = DMat2::ZERO;
        let mut pull = DVec2::ZERO;
        let mut error: f64 = 0.0;
        for (t, &sample) in shares.iter_mut().zip(&samples) {
            let (miss, direction) = slide_to(cubic, t, sample);
            error = error.max(miss.length());
            // Only what is across the curve counts, since a sample may slide along it.
            let weights = [3.0 * *t * (1.0 - *t).powi(2), 3.0 * t.powi(2) * (1.0 - *t)];
            let [a, b] = [0, 1].map(|side| (inward[side] * weights[side]).reject_from_normalized(direction));
            normal_matrix += DMat2::from_cols_array(&[a.dot(a), a.dot(b), a.dot(b), b.dot(b)]);
            pull += DVec2::new(a.dot(miss), b.dot(miss));
        }
        let error = error.max(overshoot(cubic, &shares, &samples));
        if error < best.1 {
            best = (cubic, error);
        }
        let damping = DMat2::IDENTITY * DAMPING * (normal_matrix.x_axis.x + normal_matrix.y_axis.y);
        let step = (normal_matrix + damping).inverse_or_zero() * pull;
        if !step.is_finite() || step == DVec2::ZERO {
            break;
        }
        let step = step.clamp_length_max(length / 4.0);
        handles = (handles + step).clamp(DVec2::splat(HANDLES[0] * length), DVec2::splat(HANDLES[1] * length));
    }
    best
}

/// How far the cubic goes astray between the feet of the samples, as in a loop that no sample asks for.
fn overshoot(cubic: Cubic, shares: &[f64], samples: &[DVec3]) -> f64 {
    /// A nearly straight curve stays within this share of a chord from it.
    const SAG: f64 = 0.125;
    let mut furthest: f64 = 0.0;
    for (feet, pair) in shares.windows(2).zip(samples.windows(2)) {
        let [point, _] = jet(cubic, feet[0].midpoint(feet[1]));
        furthest = furthest.max(distance_to_segment(point, [pair[0], pair[1]]) - SAG * pair[0].distance(pair[1]));
    }
    furthest
}

/// The point and the velocity.
fn jet([a, b, c, d]: Cubic, t: f64) -> [DVec3; 2] {
    let [first, second] = [a.lerp(b, t).lerp(b.lerp(c, t), t), b.lerp(c, t).lerp(c.lerp(d, t), t)];
    [first.lerp(second, t), 3.0 * (second - first)]
}

/// Moves `t` to the foot of `target`. Gives the way from there to the target, and the cubic's direction.
fn slide_to(cubic: Cubic, t: &mut f64, target: DVec3) -> (DVec3, DVec3) {
    const STEPS: usize = 3;
    let at = |t: f64| {
        let [point, velocity] = jet(cubic, t);
        (target - point, velocity)
    };
    for _ in 0..STEPS {
        let (miss, velocity) = at(*t);
        let step = miss.dot(velocity) / velocity.length_squared();
        if step.is_finite() {
            *t = (*t + step.clamp(-0.25, 0.25)).clamp(0.0, 1.0);
        }
    }
    let (miss, velocity) = at(*t);
    (miss, velocity.normalize_or(DVec3::X))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Deviation;
    use crate::testing::*;

    #[test]
    fn a_circle_takes_four_pieces_and_an_ellipse_no_more_than_six() {
        for (radii, most) in [(xy(50.0, 50.0), 4), (xy(50.0, 20.0), 6)] {
            let source = circle(1.0).mapped(|point| point * radii).unwrap();
            let tolerance = 1e-4 * source.bounds().size();
            let chain = fewest_cubics(&source, tolerance).unwrap();
            assert!(chain.knots().spans().count() <= most && Deviation::between(&source, &chain).distance <= tolerance);
        }
    }

    #[test]
    fn awkward_curves_keep_the_tolerance_wherever_they_lie() {
        for seed in cases(24) {
            let (map, scale) = similarities()[seed as usize / 2 % 4];
            let source =
                awkward_curve(&mut Dice::new(seed), seed % 2 == 0).mapped(|point| map.transform_point3(point)).unwrap();
            let chain = fewest_cubics(&source, 0.01 * scale).unwrap();
            let deviation = Deviation::between(&source, &chain).distance / scale;
            assert!(
                deviation <= 0.01 && chain.is_periodic() == source.is_periodic(),
                "seed {seed}: {deviation} {:?} {source:?}",
                Deviation::between(&source, &chain)
            );
        }
    }
}
