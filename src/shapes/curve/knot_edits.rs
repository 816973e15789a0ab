//! Edits of a B-spline's knots that keep its points, and keeping the knots sensible as the points change.

use super::families::bspline;
use crate::numbers::steps;
use crate::nurbs::tolerance::DOMAIN_SLACK;
use crate::nurbs::{Knots, NurbsError};
use crate::shapes::{Family, ShapeError, Spline};

/// One of the usual knot vectors, or a usual change to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are those of the buttons")]
pub enum KnotPreset {
    Uniform,
    OpenUniform,
    Normalise,
    ClampStart,
    ClampEnd,
}

impl KnotPreset {
    pub(crate) const ALL: [Self; 5] =
        [Self::Uniform, Self::OpenUniform, Self::Normalise, Self::ClampStart, Self::ClampEnd];
}

impl Spline {
    fn editable_knots(&self) -> Result<Knots, ShapeError> {
        if self.family.is_bspline() { Ok(bspline::knots(self)?) } else { Err(ShapeError::FixedKnots) }
    }

    /// How many knots the curve has as a B-spline.
    pub fn knot_count(&self) -> Result<usize, NurbsError> {
        bspline::knot_count(self.nodes.len(), self.degree, self.closed)
    }

    /// Checks a whole knot vector against the points, the degree and closure.
    pub fn checked_knots(&self, values: Vec<f64>) -> Result<Knots, ShapeError> {
        let expected = self.knot_count()?;
        let degree = self.degree;
        if values.len() != expected {
            return Err(
                NurbsError::KnotCount { found: values.len(), expected, points: self.nodes.len(), degree }.into()
            );
        }
        let knots = Knots::new(degree, values)?;
        if self.closed {
            let [from, to] = knots.domain();
            let repeating = Knots::periodic(degree, knots.in_domain())?;
            for (index, (&value, &expected)) in knots.values().iter().zip(repeating.values()).enumerate() {
                if (value - expected).abs() > DOMAIN_SLACK * (to - from) {
                    return Err(ShapeError::KnotsDoNotRepeat { index, value, expected });
                }
            }
        }
        Ok(knots)
    }

    /// Replaces the knots. A uniform curve becomes non-uniform, unless they are the ones it has.
    pub fn set_knots(&mut self, values: Vec<f64>) -> Result<(), ShapeError> {
        if self.editable_knots()?.values() != values {
            self.own_knots = Some(self.checked_knots(values)?);
            self.family = self.family.with_own_knots();
        }
        Ok(())
    }

    /// Moves one knot. On a closed curve, the knots a whole period from it move too.
    pub fn set_knot(&mut self, index: usize, value: f64) -> Result<(), ShapeError> {
        let old = self.editable_knots()?;
        let mut values = old.values().to_vec();
        values[index] = value;
        if self.closed {
            // Checked first so that an error names the knot that was edited.
            Knots::new(self.degree, values.clone())?;
            let old = old.values();
            let period = self.nodes.len();
            for twin in (index % period..old.len()).step_by(period).filter(|&twin| twin != index) {
                // A knot that lands on its neighbour must do so exactly in every period.
                let stacked = [-1, 1].into_iter().find_map(|step| {
                    let neighbour = |of: usize| old.get(of.checked_add_signed(step)?).copied();
                    neighbour(twin).filter(|_| neighbour(index) == Some(value))
                });
                values[twin] = stacked.unwrap_or(old[twin] + (value - old[index]));
            }
        }
        self.set_knots(values)
    }

    /// The values that one of the curve's `knots` can take without crossing a neighbour.
    pub fn knot_range(&self, knots: &Knots, index: usize) -> [f64; 2] {
        let values = knots.values();
        let period = self.nodes.len();
        // The outermost knots of a closed curve are held by the neighbours of their twins.
        let beyond = |twin: usize, neighbour: usize| values[index] + (values[neighbour] - values[twin]);
        let low = match index {
            0 if self.closed => beyond(period, period - 1),
            0 => f64::NEG_INFINITY,
            _ => values[index - 1],
        };
        let high = match values.get(index + 1) {
            Some(&next) => next,
            None if self.closed => beyond(index - period, index - period + 1),
            None => f64::INFINITY,
        };
        [low, high]
    }

    pub fn apply_preset(&mut self, preset: KnotPreset) -> Result<(), ShapeError> {
        let knots = self.editable_knots()?;
        let [from, to] = knots.domain();
        let mut values = knots.values().to_vec();
        let points = self.nodes.len();
        let degree = self.degree;
        match preset {
            KnotPreset::Uniform if !self.family.has_own_knots() => self.family = Family::Uniform,
            KnotPreset::OpenUniform if !self.family.has_own_knots() => self.family = Family::OpenUniform,
            KnotPreset::Uniform => self.own_knots = Some(bspline::uniform(points, degree, self.closed)?),
            KnotPreset::OpenUniform => self.own_knots = Some(bspline::open_uniform(points, degree, self.closed)?),
            KnotPreset::Normalise => self.set_knots(values.iter().map(|knot| (knot - from) / (to - from)).collect())?,
            KnotPreset::ClampStart | KnotPreset::ClampEnd if self.closed => return Err(ShapeError::NoEnds),
            KnotPreset::ClampStart => {
                values[..degree].fill(from);
                self.set_knots(values)?;
            }
            KnotPreset::ClampEnd => {
                values[points..].fill(to);
                self.set_knots(values)?;
            }
        }
        Ok(())
    }

    /// After the degree or closure changed, spreads the old spacing over the new number of knots.
    pub(super) fn refit_knots(&mut self, was_closed: bool) {
        self.rebuild_knots(was_closed, |old, spans| {
            let at = |fractional_index: f64| {
                let index = (fractional_index as usize).min(old.len() - 2);
                if fractional_index >= (old.len() - 1) as f64 {
                    old[index + 1]
                } else {
                    old[index] + (old[index + 1] - old[index]) * fractional_index.fract()
                }
            };
            steps([0.0, (old.len() - 1) as f64], spans).map(at).collect()
        });
    }

    /// After a point was added or removed at `node`, adds or removes a knot in the stretch it governs.
    pub(super) fn follow_point_count(&mut self, node: usize) {
        let centre = node.saturating_sub(self.degree / 2);
        self.rebuild_knots(self.closed, |old, spans| {
            let mut domain = old.to_vec();
            if spans >= old.len() {
                let lengthy = (0..old.len() - 1).filter(|&span| old[span] < old[span + 1]);
                let span = lengthy.min_by_key(|span| span.abs_diff(centre.saturating_sub(1))).unwrap_or(0);
                domain.insert(span + 1, old[span].midpoint(old[span + 1]));
            } else if old.len() > 2 {
                domain.remove(centre.clamp(1, old.len() - 2));
            }
            domain
        });
    }

    /// Gives own knots the right count again: a preset stays that preset, and others go through
    /// `respace`, which takes the knots of the old domain and the number of spans wanted.
    fn rebuild_knots(&mut self, was_closed: bool, respace: impl FnOnce(&[f64], usize) -> Vec<f64>) {
        self.degree = self.degree.clamp(1, self.max_degree());
        let Some(old) = self.own_knots.take() else { return };
        let points = self.nodes.len();
        let degree = self.degree;
        let closed = self.closed;
        let old_points = old.point_count() - if was_closed { old.degree() } else { 0 };
        let was = |preset: fn(usize, usize, bool) -> Result<Knots, NurbsError>| {
            preset(old_points, old.degree(), was_closed).is_ok_and(|preset| preset == old)
        };
        let usual = || {
            if closed { bspline::uniform(points, degree, true) } else { bspline::open_uniform(points, degree, false) }
        };
        let rebuilt = if closed != was_closed && (was(bspline::uniform) || was(bspline::open_uniform)) {
            usual()
        } else if was(bspline::uniform) {
            bspline::uniform(points, degree, closed)
        } else if was(bspline::open_uniform) {
            bspline::open_uniform(points, degree, closed)
        } else if closed {
            Knots::periodic(degree, &respace(old.in_domain(), points))
        } else {
            let domain = respace(old.in_domain(), points.saturating_sub(degree).max(1));
            if was_closed { Knots::clamped(degree, &domain) } else { with_ends_like(&old, degree, &domain) }
        };
        let fits = |knots: &Knots| self.knot_count() == Ok(knots.values().len());
        self.own_knots = rebuilt.ok().filter(fits).or_else(|| usual().ok());
    }
}

/// `domain` with outer knots as far beyond its ends as those of `old`, so a clamped end stays clamped.
fn with_ends_like(old: &Knots, degree: usize, domain: &[f64]) -> Result<Knots, NurbsError> {
    let values = old.values();
    let kept = old.degree();
    let last = values.len() - 1;
    let outward = |step: usize, outermost: usize, inner: usize, index: usize| {
        values[index] + (values[outermost] - values[inner]) * step.saturating_sub(kept) as f64
    };
    let before = (1..=degree).rev().map(|step| outward(step, 0, 1, kept.saturating_sub(step)));
    let after = (1..=degree).map(|step| outward(step, last, last - 1, last - kept.saturating_sub(step)));
    Knots::new(degree, before.chain(domain.iter().copied()).chain(after).collect())
}
