//! One side of a face.

use glam::{DVec2, DVec3};

use crate::analysis::{SAME_EDGE, bisect};
use crate::fitting::{FitError, cubic_following};
use crate::mesh::Grid;
use crate::numbers::steps;
use crate::nurbs::tolerance::SAME_SHAPE;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface, Side};

/// A curved span of a path is followed in this many steps.
const STEPS_PER_SPAN: usize = 12;
/// Halvings that place a crossing to a billionth of a step.
const CROSSING_HALVINGS: usize = 30;

/// A side that stays within this share of a cell runs along the grid, and only wavers across its line.
const WAVERING: f64 = 1e-3;

/// Both curves are clamped and have one parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Trim {
    /// In the surface's domain, as (u, v, 0), with the face on its left.
    pub path: NurbsCurve,
    /// In space.
    pub curve: NurbsCurve,
    /// Whether the whole side is one point in space.
    pub is_pole: bool,
}

impl Trim {
    pub fn new(surface: &NurbsSurface, path: NurbsCurve, curve: NurbsCurve) -> Self {
        let bounds = surface.bounds();
        let is_pole = curve.bounds().size() <= SAME_EDGE * bounds.size() + bounds.rounding();
        Self { path, curve, is_pole }
    }

    /// The side that runs `along` from one value to another, where the other parameter is `at`.
    pub fn isoline(surface: &NurbsSurface, along: Along, at: f64, [from, to]: [f64; 2]) -> Result<Self, NurbsError> {
        let range = [from.min(to), from.max(to)];
        let ends = range.map(|value| DVec2::from(along.pair(value, at)).extend(0.0));
        let path = NurbsCurve::new(Knots::clamped(1, &range)?, ends.into(), vec![1.0; 2])?;
        let trim = Self::new(surface, path, surface.isocurve(along, at, Side::After)?.trimmed(range)?);
        if from < to { Ok(trim) } else { trim.reversed() }
    }

    /// The same path on another surface with the same domain.
    pub fn on(&self, surface: &NurbsSurface, tolerance: f64) -> Result<Self, FitError> {
        let [from, to] = self.places().map(|place| place.to_array());
        for along in Along::BOTH {
            let at = along.other().of(from);
            if self.path.points().len() == 2 && at == along.other().of(to) {
                return Ok(Self::isoline(surface, along, at, [along.of(from), along.of(to)])?);
            }
        }
        let image = |t: f64| surface.at(self.place(t).into());
        let (curve, _) = cubic_following(image, self.curve.knots().breaks(), None, tolerance)?;
        Ok(Self::new(surface, self.path.clone(), curve))
    }

    pub fn domain(&self) -> [f64; 2] {
        self.path.domain()
    }

    pub fn place(&self, t: f64) -> DVec2 {
        self.path.at(t).truncate()
    }

    /// Its ends in the domain.
    pub fn places(&self) -> [DVec2; 2] {
        ends_of(&self.path).map(DVec3::truncate)
    }

    /// Its ends in space.
    pub fn ends(&self) -> [DVec3; 2] {
        ends_of(&self.curve)
    }

    pub fn reversed(&self) -> Result<Self, NurbsError> {
        Ok(Self { path: self.path.reversed()?, curve: self.curve.reversed()?, is_pole: self.is_pole })
    }

    pub fn part(&self, range: [f64; 2]) -> Result<Self, NurbsError> {
        Ok(Self { path: self.path.trimmed(range)?, curve: self.curve.trimmed(range)?, is_pole: self.is_pole })
    }

    /// Parameters that cut each span of the path into `count` parts.
    fn cuts(&self, count: usize) -> Vec<f64> {
        let knots = self.path.knots();
        let mut cuts: Vec<f64> = knots.spans().flat_map(|span| steps(knots.span_domain(span), count)).collect();
        cuts.dedup();
        cuts
    }

    /// Parameters between which the path is nearly straight.
    fn samples(&self) -> Vec<f64> {
        self.cuts(if self.path.degree() == 1 { 1 } else { STEPS_PER_SPAN })
    }

    /// Parameters between which a rule for cubics can integrate. One span of a higher degree may turn right round.
    pub(super) fn smooth_stretches(&self) -> Vec<f64> {
        self.cuts(if self.path.degree() > 3 { self.path.degree() } else { 1 })
    }

    pub fn polyline(&self) -> Vec<DVec2> {
        self.samples().into_iter().map(|t| self.place(t)).collect()
    }

    /// Its ends and the parameters at which it crosses the lines of a grid, in order.
    pub fn stations(&self, grid: &Grid) -> Vec<f64> {
        let mut stations = self.domain().to_vec();
        let extent = self.path.bounds().max - self.path.bounds().min;
        for pair in self.samples().windows(2) {
            let [from, to] = [self.place(pair[0]), self.place(pair[1])];
            for (axis, lines) in grid.iter().enumerate() {
                if extent[axis] <= WAVERING * (lines[lines.len() - 1] - lines[0]) / lines.len() as f64 {
                    continue;
                }
                let [first, last] = [from, to].map(|end| lines.partition_point(|&line| line < end[axis]));
                for &line in &lines[first.min(last)..first.max(last)] {
                    // Most sides are straight in the domain, and run at an even speed.
                    let even = pair[0] + (pair[1] - pair[0]) * (line - from[axis]) / (to[axis] - from[axis]);
                    let is_there = (self.place(even)[axis] - line).abs() <= SAME_SHAPE * (to[axis] - from[axis]).abs();
                    let is_past = |t: f64| (self.place(t)[axis] > line) == (last > first);
                    stations.push(if is_there { even } else { bisect([pair[0], pair[1]], CROSSING_HALVINGS, is_past) });
                }
            }
        }
        stations.sort_by(f64::total_cmp);
        let [start, end] = self.domain();
        stations.retain(|t| (t - start).min(end - t) > SAME_EDGE * (end - start));
        stations.dedup_by(|next, kept| *next - *kept <= SAME_EDGE * (end - start));
        [vec![start], stations, vec![end]].concat()
    }
}

/// Of a clamped curve.
pub fn ends_of(curve: &NurbsCurve) -> [DVec3; 2] {
    [curve.points()[0], curve.points()[curve.points().len() - 1]]
}

/// `count` points spread evenly through the inside of the domain.
pub fn probes(curve: &NurbsCurve, count: usize) -> impl Iterator<Item = DVec3> + Clone + '_ {
    steps(curve.domain(), 2 * count).skip(1).step_by(2).map(|t| curve.at(t))
}
