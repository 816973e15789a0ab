use std::sync::OnceLock;

use super::NurbsError;
use super::tolerance::{DOMAIN_SLACK, MAX_DEGREE, MAX_MAGNITUDE, MIN_KNOT_GAP, SAME_KNOT};
use crate::numbers::steps;

/// Which span a parameter belongs to when it falls on a knot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The span that ends at the knot.
    Before,
    /// The span that starts at the knot.
    After,
}

/// A valid knot vector and the degree it is for.
#[derive(Clone)]
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
    /// The span at each of many even steps through the domain, for long vectors that are not even themselves.
    span_index: OnceLock<Box<[u32]>>,
}

/// With fewer spans a binary search is as quick as the index.
const FEWEST_INDEXED_SPANS: usize = 24;

impl PartialEq for Knots {
    fn eq(&self, other: &Self) -> bool {
        self.degree == other.degree && self.values == other.values
    }
}

impl std::fmt::Debug for Knots {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Knots").field("degree", &self.degree).field("values", &self.values).finish()
    }
}

impl Knots {
    /// Checks `values` as the knots of a curve with `values.len() - degree - 1` points.
    ///
    /// # Errors
    /// If the values decrease, repeat more than `degree + 1` times, or leave no domain.
    pub fn new(degree: usize, values: Vec<f64>) -> Result<Self, NurbsError> {
        Self::check_degree(degree, values.len().saturating_sub(degree.saturating_add(1)))?;
        for (index, &value) in values.iter().enumerate() {
            if value.is_nan() || value.abs() > MAX_MAGNITUDE {
                return Err(NurbsError::KnotOutOfRange { index, value });
            }
            let previous = values[index.saturating_sub(1)];
            if value < previous {
                return Err(NurbsError::KnotsDecrease { index, value, previous });
            }
            if value > previous && value - previous < MIN_KNOT_GAP {
                return Err(NurbsError::KnotsTooClose { index });
            }
        }
        let last = values.len() - degree - 1;
        if values[degree] == values[last] {
            return Err(NurbsError::EmptyDomain { first: degree, last, value: values[last] });
        }
        if let Some(run) = values.chunk_by(|a, b| a == b).find(|run| run.len() > degree + 1) {
            return Err(NurbsError::Multiplicity { value: run[0], count: run.len(), degree });
        }
        Ok(Self { degree, values, span_index: OnceLock::new() })
    }

    pub(crate) fn check_degree(degree: usize, points: usize) -> Result<(), NurbsError> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(NurbsError::Degree { degree });
        }
        if points <= degree {
            return Err(NurbsError::TooFewPoints { points, degree });
        }
        Ok(())
    }

    /// The knots of a curve that starts and ends on its end points; `domain` lists both ends once.
    pub(crate) fn clamped(degree: usize, domain: &[f64]) -> Result<Self, NurbsError> {
        let repeated = |end: Option<&f64>| end.copied().into_iter().cycle().take(degree);
        Self::new(
            degree,
            repeated(domain.first()).chain(domain.iter().copied()).chain(repeated(domain.last())).collect(),
        )
    }

    /// The knots of a closed curve, whose spacing repeats beyond `period`.
    pub(crate) fn periodic(degree: usize, period: &[f64]) -> Result<Self, NurbsError> {
        Self::check_degree(degree, period.len())?;
        Self::new(degree, repeat_spacing(period, degree))
    }

    /// The polynomial degree; the order is one more.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Every knot, in order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The first and last parameter of the curve.
    #[inline]
    pub fn domain(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.point_count()]]
    }

    /// The parameter `share` of the way through the domain, on a knot if it misses one by rounding.
    pub(crate) fn at_share(&self, share: f64) -> f64 {
        let [from, to] = self.domain();
        self.snapped_parameter(from + (to - from) * share.clamp(0.0, 1.0)).unwrap_or(from)
    }

    pub(crate) fn share_of(&self, u: f64) -> f64 {
        let [from, to] = self.domain();
        ((u - from) / (to - from)).clamp(0.0, 1.0)
    }

    pub(crate) fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The knots from the start of the domain to its end, with repeats.
    pub(crate) fn in_domain(&self) -> &[f64] {
        &self.values[self.degree..=self.point_count()]
    }

    /// The knots strictly between `from` and `to`, with repeats.
    pub(crate) fn between(&self, [from, to]: [f64; 2]) -> &[f64] {
        let first = self.values.partition_point(|&knot| knot <= from);
        &self.values[first..self.values.partition_point(|&knot| knot < to).max(first)]
    }

    /// The distinct knots of the domain, its ends included.
    pub(crate) fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.in_domain().to_vec();
        breaks.dedup();
        breaks
    }

    pub(crate) fn multiplicity(&self, u: f64) -> usize {
        self.values.partition_point(|&knot| knot <= u) - self.values.partition_point(|&knot| knot < u)
    }

    /// Whether the curve starts, and whether it ends, on a control point.
    pub(crate) fn clamped_ends(&self) -> [bool; 2] {
        self.domain().map(|end| self.multiplicity(end) >= self.degree)
    }

    /// The index of the first knot of each span that has a length.
    pub(crate) fn spans(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        (self.degree..self.point_count()).filter(|&span| self.values[span] < self.values[span + 1])
    }

    pub(crate) fn span_domain(&self, span: usize) -> [f64; 2] {
        [self.values[span], self.values[span + 1]]
    }

    /// The span that holds `u`, or the nearest one if `u` is at or beyond an end.
    #[inline]
    pub(crate) fn span(&self, u: f64, side: Side) -> usize {
        self.located(u, side).0
    }

    /// The span, and the parameter brought into the domain.
    #[inline(always)]
    pub(super) fn located(&self, u: f64, side: Side) -> (usize, f64) {
        let [from, to] = self.domain();
        let holds = |span: usize| self.values[span] < u && u < self.values[span + 1];
        // Most knot vectors are even, and then the span is where the parameter's share of the domain says.
        let spans = self.point_count() - self.degree;
        let step = ((u - from) * (spans as f64 / (to - from))) as u32 as usize;
        if step < spans && holds(self.degree + step) {
            return (self.degree + step, u);
        }
        if step < spans && spans >= FEWEST_INDEXED_SPANS && u > from {
            let index = self.span_index.get_or_init(|| self.spans_at_even_steps());
            // It is nearly always one of the step's first span, its last, and the one before that.
            let [first, last] = [index[step] as usize, index[step + 1] as usize];
            let span = std::hint::select_unpredictable(u < self.values[first + 1], first, last);
            let span = span - usize::from(u < self.values[span]);
            if holds(span) {
                return (span, u);
            }
        }
        let u = if u > from { u } else { from };
        let u = if u < to { u } else { to };
        if u == to || (side == Side::Before && u > from) {
            (self.values.partition_point(|&knot| knot < u) - 1, u)
        } else {
            (self.values.partition_point(|&knot| knot <= u) - 1, u)
        }
    }

    #[cold]
    fn spans_at_even_steps(&self) -> Box<[u32]> {
        let mut span = self.degree;
        let span_at = |u: f64| {
            while span + 1 < self.point_count() && self.values[span + 1] <= u {
                span += 1;
            }
            span as u32
        };
        steps(self.domain(), self.point_count() - self.degree).map(span_at).collect()
    }

    /// Brings a parameter that misses the domain by rounding back into it, and refuses any other.
    #[inline]
    pub(crate) fn checked_parameter(&self, u: f64) -> Result<f64, NurbsError> {
        let [from, to] = self.domain();
        let slack = DOMAIN_SLACK * (to - from);
        if (from - slack..=to + slack).contains(&u) {
            Ok(if u < from {
                from
            } else if u > to {
                to
            } else {
                u
            })
        } else {
            Err(NurbsError::OutsideDomain { u, from, to })
        }
    }

    /// As [`Self::checked_parameter`], and a parameter that misses a knot by rounding becomes that knot.
    pub(crate) fn snapped_parameter(&self, u: f64) -> Result<f64, NurbsError> {
        let u = self.checked_parameter(u)?;
        let [from, to] = self.domain();
        let ends = self.span_domain(self.span(u, Side::After));
        Ok(ends.into_iter().find(|knot| (knot - u).abs() <= DOMAIN_SLACK * (to - from)).unwrap_or(u))
    }

    /// The parameter in the domain that a file with rounded numbers means, which is a knot if it nearly is one.
    pub(crate) fn nearest_meant(&self, u: f64) -> f64 {
        let [from, to] = self.domain();
        let u = u.max(from).min(to);
        let ends = self.span_domain(self.span(u, Side::After));
        let nearer = if u - ends[0] < ends[1] - u { ends[0] } else { ends[1] };
        if (nearer - u).abs() <= SAME_KNOT * (to - from).min(ends[1] - ends[0]) { nearer } else { u }
    }

    /// The knots that label control point `index`: its blossom's arguments.
    pub(crate) fn label(&self, index: usize) -> &[f64] {
        &self.values[index + 1..=index + self.degree]
    }
}

/// `period` with `extra` knots before and after it that repeat its spacing.
pub fn repeat_spacing(period: &[f64], extra: usize) -> Vec<f64> {
    let count = period.len() - 1;
    let start = period[0];
    let end = period[count];
    // Measured from the nearer end, so that a multiple knot on the seam stays exactly multiple.
    let laps = |step: usize| (step / count) as f64 * (end - start);
    let before = (1..=extra).rev().map(|step| start - laps(step) - (end - period[count - step % count]));
    let after = (1..=extra).map(|step| end + laps(step) + (period[step % count] - start));
    let mut values: Vec<f64> = before.chain(period.iter().copied()).chain(after).collect();
    // Across whole laps, rounding can still part a multiple knot or swap its members.
    let repeats_previous = |index: usize| {
        let twin = (index + (count - 1) * (extra + 1)) % count;
        period[twin] == period[twin + 1]
    };
    for index in extra + count + 1..values.len() {
        values[index] = if repeats_previous(index) { values[index - 1] } else { values[index].max(values[index - 1]) };
    }
    for index in (0..extra).rev() {
        values[index] =
            if repeats_previous(index + 1) { values[index + 1] } else { values[index].min(values[index + 1]) };
    }
    values
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_span_is_that_of_a_plain_search(gaps in prop::collection::vec((-6..3, 1..=3_usize), 2..80)) {
            let mut inside = vec![-3.0];
            for (exponent, repeats) in gaps {
                inside.extend(vec![inside[inside.len() - 1] + 2_f64.powi(exponent); repeats]);
            }
            inside.push(inside[inside.len() - 1] + 1.0);
            let knots = Knots::clamped(3, &inside).unwrap();
            let [from, to] = knots.domain();
            for u in steps([from - 1.0, to + 1.0], 499).chain(inside) {
                let at = u.clamp(from, to);
                let before = knots.spans().find(|&span| at <= knots.values[span + 1]);
                let after = knots.spans().rfind(|&span| knots.values[span] <= at);
                prop_assert_eq!([Side::Before, Side::After].map(|side| Some(knots.span(u, side))), [before, after]);
            }
        }
    }
}
