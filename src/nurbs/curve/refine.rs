//! Exact operations. Each chooses new knots, and the Oslo algorithm finds their control points.

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use super::piece::blend;
use crate::nurbs::knots::repeat_spacing;
use crate::nurbs::{Knots, NurbsCurve, NurbsError, Side};

impl NurbsCurve {
    /// The same curve with one more knot at `u`, and so one more control point.
    ///
    /// # Errors
    /// If `u` is outside the domain, or the knot there already appears `degree` times.
    pub fn insert_knot(&self, u: f64) -> Result<Self, NurbsError> {
        let value = self.knots().snapped_parameter(u)?;
        let count = self.knots().multiplicity(value);
        let degree = self.degree();
        if count >= degree {
            return Err(NurbsError::KnotFull { value, count, degree });
        }
        self.with_knots_added(&[value])
    }

    pub(crate) fn with_knots_added(&self, added: &[f64]) -> Result<Self, NurbsError> {
        let old = if self.is_periodic() { self.knots().in_domain() } else { self.knots().values() };
        let mut values = [old, added].concat();
        values.sort_by(f64::total_cmp);
        let build = if self.is_periodic() {
            Knots::periodic(self.degree(), &values)
        } else {
            Knots::new(self.degree(), values)
        };
        self.over(build?, self.is_periodic())
    }

    /// The curve over other knots that can hold it: more of them, a part of the domain, or one degree more.
    pub(crate) fn over(&self, knots: Knots, periodic: bool) -> Result<Self, NurbsError> {
        let unrolled = self.is_periodic().then(|| self.unrolled()).transpose()?;
        let source = unrolled.as_ref().unwrap_or(self);
        let count = knots.point_count() - if periodic { knots.degree() } else { 0 };
        let controls: Vec<_> = (0..count).map(|index| source.control_over(&knots, index)).collect();
        Self::from_controls(knots, controls, periodic)
    }

    /// A periodic curve as an open one that goes round several times before and after its domain.
    pub(crate) fn unrolled(&self) -> Result<Self, NurbsError> {
        let degree = self.degree();
        let count = self.controls().len();
        let extra = count * (degree / count + 2);
        let knots = Knots::new(degree, repeat_spacing(self.knots().in_domain(), degree + extra))?;
        let controls = self.controls().cycle().take(knots.point_count());
        Self::from_controls(knots, controls, false)
    }

    /// The control point that has the same label as point `index` of `knots`, if there is one.
    pub(crate) fn matching_control(&self, knots: &Knots, index: usize) -> Option<(DVec3, f64)> {
        let label = knots.label(index);
        let span = self.knots().span(knots.values()[index], Side::After);
        // Across a gap two points share a label, and the knot before the label tells them apart.
        let starts_on_label = knots.values()[index] == label[0];
        let mut matches = (span - self.degree()..=span).filter(|&old| self.knots().label(old) == label);
        let old = if starts_on_label { matches.next_back() } else { matches.next() }?;
        Some((self.points()[old], self.weights()[old]))
    }

    fn control_over(&self, knots: &Knots, index: usize) -> (DVec3, f64) {
        if let Some(unchanged) = self.matching_control(knots, index) {
            return unchanged;
        }
        let label = knots.label(index);
        let span = self.knots().span(knots.values()[index], Side::After);
        let origin = self.points()[span - self.degree()];
        let control = if label.len() == self.degree() {
            self.blossom(span, origin, label.iter().copied())
        } else {
            // One degree up, the blossom is the mean of the blossoms that leave out one argument each.
            let without = |skip| self.blossom(span, origin, label[..skip].iter().chain(&label[skip + 1..]).copied());
            (0..label.len()).map(without).sum::<DVec4>() / label.len() as f64
        };
        let weight = if self.is_rational() { control.w } else { self.weights()[0] };
        (origin + control.truncate() / control.w, weight)
    }

    /// De Boor's algorithm with another parameter at each level; largest first is the stable order.
    fn blossom(&self, span: usize, origin: DVec3, arguments: impl DoubleEndedIterator<Item = f64>) -> DVec4 {
        let degree = self.degree();
        let knots = self.knots().values();
        let mut controls: SmallVec<[DVec4; 8]> =
            (span - degree..=span).map(|index| self.homogeneous(index, origin)).collect();
        for (level, u) in (1..).zip(arguments.rev()) {
            for j in 0..=degree - level {
                let low = knots[span - degree + j + level];
                let high = knots[span + j + 1];
                controls[j] = blend(controls[j], controls[j + 1], (u - low) / (high - low));
            }
        }
        controls[0]
    }
}
