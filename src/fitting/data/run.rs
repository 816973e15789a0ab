//! A least-squares fit to the points between two corners, with its knots where they are needed.

use glam::DVec3;

use super::corners::turn;
use crate::fitting::system::ControlFit;
use crate::fitting::{FitError, MAX_FITTED_POINTS};
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve, Side, distance_to_segment};

/// How often the knots are spread again, and how often each point is then matched to the curve again.
const KNOT_ROUNDS: usize = 7;
const MATCHING_ROUNDS: usize = 4;

/// Matching converges slowly, so it overshoots by this factor, which must stay below 2.
const OVERSHOOT: f64 = 1.6;

/// Guides between the points keep the curve from swinging there. They count this much beside a point.
const GUIDE_WEIGHT: f64 = 0.1;

/// With a knot at every point the curve can pass through them all, and the guides only settle what is left.
const FAINT_GUIDE_WEIGHT: f64 = 1e-5;

/// A span counts as having this share of the worst error at least, so that none grows without bound.
const LEAST_ERROR: f64 = 1e-3;

/// Neighbouring chords of a smooth curve differ in length by up to about this factor.
const UNEVEN: f64 = 2.0;

pub struct Run {
    /// The points, with a guide between each two. A closed run ends on its first point.
    samples: Vec<DVec3>,
    /// How far a smooth curve may stand from the chord between each two points.
    pub bulges: Vec<f64>,
    closed: bool,
    degree: usize,
}

#[derive(Clone)]
pub struct Attempt {
    pub curve: NurbsCurve,
    pub error: f64,
    /// The breaks, counted in samples, and the error of each span between them.
    breaks: Vec<f64>,
    errors: Vec<f64>,
}

impl Attempt {
    pub fn spans(&self) -> usize {
        self.errors.len()
    }

    /// Breaks that would give each of `spans` spans the same error, and that are no closer than `least_gap`.
    fn spread(&self, spans: usize, degree: usize, least_gap: f64) -> Vec<f64> {
        // An error grows as a span's length to the power of the order. One more than that damps the change.
        let floor = LEAST_ERROR * self.error + f64::MIN_POSITIVE;
        let mut needs = vec![0.0];
        for error in &self.errors {
            needs.push(needs[needs.len() - 1] + (error + floor).powf(1.0 / (degree as f64 + 2.0)));
        }
        let mut breaks = Vec::new();
        for need in steps([0.0, needs[needs.len() - 1]], spans) {
            let span = needs.partition_point(|&reached| reached <= need).clamp(1, self.spans()) - 1;
            let share = (need - needs[span]) / (needs[span + 1] - needs[span]);
            breaks.push(self.breaks[span] + (self.breaks[span + 1] - self.breaks[span]) * share);
        }
        breaks[spans] = self.breaks[self.spans()];
        for index in 1..spans {
            breaks[index] = breaks[index].max(breaks[index - 1] + least_gap);
        }
        for index in (1..spans).rev() {
            breaks[index] = breaks[index].min(breaks[index + 1] - least_gap);
        }
        breaks
    }
}

impl Run {
    /// No point is the same as the next.
    pub fn new(points: &[DVec3], closed: bool, degree: usize) -> Self {
        let last = points.len() - 1;
        // The turn at a point, as a vector towards the outside of the bend.
        let bend = |index: usize| {
            let index = if closed { index % last } else { index.clamp(1, (last - 1).max(1)) };
            let (Some(&after), before) = (points.get(index + 1), points[(index + last - 1) % last]) else {
                return (DVec3::ZERO, 0.0);
            };
            let at = points[index];
            let outward = (at - before).normalize_or_zero() - (after - at).normalize_or_zero();
            (outward / (at.distance(before) + at.distance(after)), turn(before, at, after))
        };
        let mut samples = vec![points[0]];
        let mut bulges = Vec::new();
        for (index, pair) in points.windows(2).enumerate() {
            let chord = pair[1] - pair[0];
            let [(first, first_turn), (second, second_turn)] = [bend(index), bend(index + 1)];
            // An arc stands an eighth of its chord times its turn from that chord, and twice that is allowed.
            // A turn beside a much shorter chord is made within that one, and says little of this.
            let share = |other: Option<usize>| {
                let length = other.and_then(|other| Some(points.get(other + 1)?.distance(points[other])));
                length.map_or(1.0, |length| (UNEVEN * length / chord.length()).min(1.0))
            };
            let [before, after] = if closed {
                [Some((index + last - 1) % last), Some((index + 1) % last)]
            } else {
                [index.checked_sub(1), Some(index + 1)]
            };
            // At an open end the turn is that of the next point in.
            let shares = [share(before.or(after)), share(after.filter(|&after| after < last).or(before))];
            let bulge = chord.length() * (first_turn * shares[0]).max(second_turn * shares[1]) / 4.0;
            let sag =
                ((first + second) * chord.length_squared() / 8.0).reject_from(chord).clamp_length_max(bulge / 2.0);
            samples.extend([pair[0].midpoint(pair[1]) + sag, pair[1]]);
            bulges.push(bulge);
        }
        Self { samples, bulges, closed, degree }
    }

    pub fn fewest_spans(&self) -> usize {
        if self.closed { self.degree + 1 } else { 1 }
    }

    /// The fit with the fewest spans that keeps the tolerance, or failing that the closest one tried.
    pub fn lightest(&self, tolerance: f64) -> Result<Attempt, FitError> {
        let chords = self.bulges.len();
        let most = (2 * chords).min(MAX_FITTED_POINTS);
        let mut best = self.fit(self.fewest_spans(), None)?;
        let mut too_few = best.spans();
        let mut spans = too_few;
        while best.error > tolerance && spans < most {
            too_few = spans;
            spans = if spans < chords { (spans * 3).div_ceil(2).min(chords) } else { most }.min(most);
            let next = self.fit(spans, Some(&best))?;
            if next.error < best.error {
                best = next;
            }
        }
        // The last few per cent are not worth a fit each.
        while best.error <= tolerance && best.spans() > too_few + 1 + too_few / 40 {
            let next = self.fit(too_few.midpoint(best.spans()), Some(&best))?;
            if next.error <= tolerance {
                best = next;
            } else {
                too_few = next.spans();
            }
        }
        Ok(best)
    }

    /// An earlier attempt shows where the knots are needed.
    pub fn fit(&self, spans: usize, earlier: Option<&Attempt>) -> Result<Attempt, FitError> {
        let last = (self.samples.len() - 1) as f64;
        // At most one knot to a point, for as long as there are enough of them.
        let least_gap = (last / spans as f64).min(2.0);
        let is_forced = least_gap < 2.0 || spans == self.bulges.len();
        let mut breaks = match earlier {
            Some(earlier) if !is_forced => earlier.spread(spans, self.degree, least_gap),
            _ => steps([0.0, last], spans).collect(),
        };
        let mut parameters = vec![0.0];
        for pair in self.samples.windows(2) {
            parameters.push(parameters[parameters.len() - 1] + pair[0].distance(pair[1]));
        }

        let mut best = self.attempt(breaks.clone(), &mut parameters)?;
        let mut latest = best.clone();
        for _ in 1..if is_forced { 1 } else { KNOT_ROUNDS } {
            breaks = latest.spread(spans, self.degree, least_gap);
            latest = self.attempt(breaks, &mut parameters)?;
            if latest.error < best.error {
                best = latest.clone();
            }
        }
        Ok(best)
    }

    fn attempt(&self, breaks: Vec<f64>, parameters: &mut [f64]) -> Result<Attempt, FitError> {
        let knots = self.knots(&breaks, parameters)?;
        let mut curve = self.solve(&knots, parameters, breaks.len() - 1)?;
        for _ in 1..MATCHING_ROUNDS {
            self.match_to(&curve, parameters, OVERSHOOT);
            curve = self.solve(&knots, parameters, breaks.len() - 1)?;
        }
        self.match_to(&curve, parameters, 1.0);

        let mut errors = vec![0.0_f64; breaks.len() - 1];
        // Where a span has few points, the curve can swing between them.
        let probes = (8 * errors.len() / self.bulges.len()).clamp(1, 7);
        let mut note = |sample: f64, error: f64| {
            let span = breaks.partition_point(|&place| place <= sample).clamp(1, errors.len()) - 1;
            errors[span] = errors[span].max(error);
        };
        for (index, bulge) in self.bulges.iter().enumerate() {
            let [from, to] = [2 * index, 2 * index + 2];
            note(from as f64, curve.at(parameters[from]).distance(self.samples[from]));
            for share in steps([0.0, 1.0], probes + 1).skip(1).take(probes) {
                let point = curve.at(parameters[from] + (parameters[to] - parameters[from]) * share);
                note(
                    from as f64 + 2.0 * share,
                    distance_to_segment(point, [self.samples[from], self.samples[to]]) - bulge,
                );
            }
        }
        Ok(Attempt { curve, error: errors.iter().copied().fold(0.0, f64::max), breaks, errors })
    }

    fn knots(&self, breaks: &[f64], parameters: &[f64]) -> Result<Knots, FitError> {
        // Noise can put points out of order, or on one place, and knots must be neither.
        const EVEN_SHARE: f64 = 1e-6;
        let mut sorted = parameters.to_vec();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len() - 1;
        let knot = |&place: &f64| {
            let index = (place as usize).min(last - 1);
            let own = sorted[index] + (sorted[index + 1] - sorted[index]) * (place - index as f64);
            own * (1.0 - EVEN_SHARE) + EVEN_SHARE * sorted[last] * place / last as f64
        };
        let values: Vec<f64> = breaks.iter().map(knot).collect();
        Ok(if self.closed { Knots::periodic(self.degree, &values) } else { Knots::clamped(self.degree, &values) }?)
    }

    fn solve(&self, knots: &Knots, parameters: &[f64], spans: usize) -> Result<NurbsCurve, FitError> {
        let ends = [self.samples[0], self.samples[self.samples.len() - 1]];
        let mut fit = ControlFit::new(knots.clone(), self.closed, ends[0], |knots, index| {
            let end = [0, knots.point_count() - 1].iter().position(|&end| end == index && !self.closed)?;
            Some((ends[end], 1.0))
        });
        let guide_weight =
            if spans == self.bulges.len() && self.degree % 2 == 1 { FAINT_GUIDE_WEIGHT } else { GUIDE_WEIGHT };
        for (index, (&u, &point)) in parameters.iter().zip(&self.samples).enumerate() {
            fit.pull(u, point, if index % 2 == 0 { 1.0 } else { guide_weight });
        }
        fit.stiffen();
        Ok(fit.solve(Some(1.0))?)
    }

    /// Moves each sample's parameter towards its nearest point on the curve.
    fn match_to(&self, curve: &NurbsCurve, parameters: &mut [f64], factor: f64) {
        let [from, to] = curve.domain();
        let last = parameters.len() - 1;
        for (u, sample) in parameters[1..last].iter_mut().zip(&self.samples[1..]) {
            let basis = curve.basis(*u, 1, Side::After);
            let velocity = curve.combine(&basis, 1);
            let step = factor * (sample - curve.combine(&basis, 0)).dot(velocity) / velocity.length_squared();
            // A part of a span at a time, or the curve would fold back on itself.
            let [start, end] = curve.knots().span_domain(basis.first + curve.degree());
            if step.is_finite() {
                *u = (*u + step.clamp((start - end) / 4.0, (end - start) / 4.0)).clamp(from, to);
            }
        }
    }
}
