//! Exact operations on a curve's structure: its degree, its direction, its ends and its seam.

use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};

/// End weights whose ratio is this close to 1 differ by rounding, and evening them would only disturb the knots.
const EVEN_END_WEIGHTS: f64 = 1e-14;

impl NurbsCurve {
    /// The same curve one degree higher. An open one comes back clamped.
    pub(crate) fn elevated(&self) -> Result<Self, NurbsError> {
        let degree = self.degree() + 1;
        let domain = self.domain();
        Knots::check_degree(degree, degree + 1)?;
        let old = if self.is_periodic() { self.knots().in_domain() } else { self.knots().between(domain) };
        let mut values = [old, &self.knots().breaks()].concat();
        values.sort_by(f64::total_cmp);
        if self.is_periodic() {
            // The seam is one knot, though it is listed at both ends.
            values.pop();
            return self.over(Knots::periodic(degree, &values)?, true);
        }
        self.over(Knots::clamped(degree, &values)?, false)
    }

    pub(crate) fn elevated_to(&self, degree: usize) -> Result<Self, NurbsError> {
        (self.degree()..degree).try_fold(self.clone(), |curve, _| curve.elevated())
    }

    /// The part from one parameter to another, clamped. On a periodic curve it may cross the seam.
    pub(crate) fn trimmed(&self, [from, to]: [f64; 2]) -> Result<Self, NurbsError> {
        let unrolled = (self.is_periodic() && to > self.domain()[1]).then(|| self.unrolled()).transpose()?;
        let source = unrolled.as_ref().unwrap_or(self);
        let domain = [&[from], source.knots().between([from, to]), &[to]].concat();
        let opened = Self::new(source.knots().clone(), source.points().to_vec(), source.weights().to_vec())?;
        opened.over(Knots::clamped(self.degree(), &domain)?, false)
    }

    /// The same curve, starting and ending on its end points.
    pub(crate) fn clamped(&self) -> Result<Self, NurbsError> {
        self.trimmed(self.domain())
    }

    /// The same curve with full knots at every joint, so that its points are those of its Bézier pieces.
    pub(crate) fn in_bezier_form(&self) -> Result<Self, NurbsError> {
        let clamped = self.clamped()?;
        let breaks = self.knots().breaks();
        let missing = |&u: &f64| std::iter::repeat_n(u, self.degree().saturating_sub(clamped.knots().multiplicity(u)));
        clamped.with_knots_added(&breaks.iter().flat_map(missing).collect::<Vec<_>>())
    }

    /// The same curve from its end to its start, over the same domain.
    pub(crate) fn reversed(&self) -> Result<Self, NurbsError> {
        let [from, to] = self.domain();
        // Measured from the nearer end, so that both ends stay exact.
        let mirrored = |&knot: &f64| if knot - from <= to - knot { to - (knot - from) } else { from + (to - knot) };
        let knots = Knots::new(self.degree(), self.knots().values().iter().rev().map(mirrored).collect())?;
        let controls = self.points().iter().copied().zip(self.weights().iter().copied()).rev();
        Self::from_controls(knots, controls.take(self.controls().len()), self.is_periodic())
    }

    /// The same curve, clamped, with its parameter running from 0 to `length`.
    pub(crate) fn with_domain_of(&self, length: f64) -> Result<Self, NurbsError> {
        let clamped = self.clamped()?;
        let values = clamped.knots().values().iter().map(|&knot| length * self.knots().share_of(knot)).collect();
        Self::from_controls(Knots::new(self.degree(), values)?, clamped.controls(), false)
    }

    /// The same periodic curve, starting at `u`.
    pub(crate) fn starting_at(&self, u: f64) -> Result<Self, NurbsError> {
        let curve = if self.knots().multiplicity(u) == 0 { self.with_knots_added(&[u])? } else { self.clone() };
        let [from, to] = curve.domain();
        let period = curve.knots().in_domain();
        let skipped = curve.knots().span(u, Side::After) - curve.degree();
        let wrapped = period[1..=skipped].iter().map(|knot| to + (knot - from));
        let knots =
            Knots::periodic(curve.degree(), &period[skipped..].iter().copied().chain(wrapped).collect::<Vec<_>>())?;
        Self::from_controls(knots, curve.controls().cycle().skip(skipped).take(period.len() - 1), true)
    }

    /// The curves one after another, each starting where the last ended, at the highest of their degrees.
    pub(crate) fn chained(parts: &[Self]) -> Result<Self, NurbsError> {
        let degree = parts.iter().map(Self::degree).max().unwrap_or(1);
        let mut domain = Vec::new();
        let mut controls = Vec::new();
        for part in parts {
            let part = part.clamped()?.elevated_to(degree)?;
            let [from, to] = part.domain();
            let start = domain.last().copied().unwrap_or(from);
            let scale = controls.last().map_or(1.0, |(_, weight)| weight / part.weights()[0]);
            domain.extend(std::iter::repeat_n(start, if domain.is_empty() { 1 } else { degree - 1 }));
            let rest = part.knots().between([from, to]).iter().chain([&to]);
            domain.extend(rest.map(|&knot| if start == from { knot } else { start + (knot - from) }));
            let shared = usize::from(!controls.is_empty());
            controls.extend(part.controls().skip(shared).map(|(point, weight)| (point, weight * scale)));
        }
        Self::from_controls(Knots::clamped(degree, &domain)?, controls, false)
    }

    /// A curve whose ends meet, as a periodic one with a full knot on its seam.
    pub(crate) fn looped(&self) -> Result<Self, NurbsError> {
        if self.is_periodic() {
            return Ok(self.clone());
        }
        let curve = self.clamped()?.with_equal_end_weights()?;
        let degree = curve.degree();
        let count = curve.points().len() - 1;
        let knots = Knots::periodic(degree, &curve.knots().values()[degree..=degree + count])?;
        Self::from_controls(knots, curve.controls().take(count), true)
    }

    pub(crate) fn looped_if_its_ends_meet(&self) -> Self {
        if self.ends_meet()
            && self.bounds().size() > 0.0
            && let Ok(looped) = self.looped()
        {
            return looped;
        }
        self.clone()
    }

    /// The same shape under the Möbius change of parameter s → λs / (1 - s + λs) that evens its end weights.
    pub(crate) fn with_equal_end_weights(self) -> Result<Self, NurbsError> {
        let ratio = self.weights()[self.weights().len() - 1] / self.weights()[0];
        if (ratio - 1.0).abs() < EVEN_END_WEIGHTS {
            return Ok(self);
        }
        let [from, to] = self.domain();
        let lambda = ratio.powf((self.degree() as f64).recip());
        let below = |knot: f64| 1.0 + (lambda - 1.0) * (knot - from) / (to - from);
        let moved = |&knot: &f64| if knot == to { to } else { from + (knot - from) * lambda / below(knot) };
        let knots = Knots::new(self.degree(), self.knots().values().iter().map(moved).collect())?;
        let divisor = |index| self.knots().label(index).iter().map(|&knot| below(knot)).product::<f64>();
        Self::from_controls(
            knots,
            self.controls().enumerate().map(|(index, (point, weight))| (point, weight / divisor(index))),
            false,
        )
    }

    /// The stretches between the curve's gaps. No inner knot of theirs repeats more often than the degree.
    pub(crate) fn unbroken_parts(&self) -> Result<Vec<Self>, NurbsError> {
        let [from, to] = self.domain();
        let breaks = self.knots().between([from, to]).chunk_by(|a, b| a == b).filter(|run| run.len() > self.degree());
        let cuts: Vec<f64> = [from].into_iter().chain(breaks.map(|run| run[0])).chain([to]).collect();
        let parts = cuts.windows(2).map(|pair| self.trimmed([pair[0], pair[1]])).collect::<Result<Vec<_>, _>>()?;
        let slack = self.bounds().negligible();
        let meet = |a: &Self, b: &Self| a.points()[a.points().len() - 1].distance(b.points()[0]) <= slack;
        parts.chunk_by(meet).map(Self::chained).collect()
    }
}
