//! Simplification, after Sederberg and others (2004): start from one patch, fit it to the surface, and split the
//! faces that stray. Only the surface's own knots are used, so the fit is a matter of control points alone.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec3, DVec4, Vec4Swizzles};
use rayon::prelude::*;

use super::mesh::{Anchor, FRAME, Face, TMesh};
use super::{ControlPoint, TSpline};
use crate::analysis::Deviation;
use crate::numbers::steps;
use crate::nurbs::tolerance::WEIGHTS;
use crate::nurbs::{Along, Knots};
use crate::shapes::ShapeError;

/// Steps across a span at which the error is sampled while searching, and in the end.
const SEARCH_STEPS: usize = 4;
const FINAL_STEPS: usize = 16;
/// The share of the tolerance that is aimed at, since the search's samples can miss the top of an error.
const SAMPLING_MARGIN: f64 = 0.88;
/// A round splits only faces within this factor of the worst, since mending them often mends their neighbours.
const WORST_FIRST: f64 = 2.0;
/// A line across which the error jumps by less than this share of the largest error has nothing to give.
const USELESS_LINE: f64 = 1e-6;
/// Conjugate gradients stop when the squared gradient is this share of the points' squares, or after so many steps.
const CONVERGED: f64 = 1e-28;
const MAX_ITERATIONS: usize = 200;
/// A larger surface would take minutes.
const MAX_POINTS: usize = 40_000;

/// A face, the axis of the knot at which to cut it, and the index of that knot.
type Cut = (Face, usize, usize);

/// The surface to follow, as the weighted points of its NURBS about `origin`.
struct Target<'a> {
    knots: &'a [Knots; 2],
    origin: DVec3,
    controls: Vec<DVec4>,
}

impl TSpline {
    /// With as few points as were found to keep within the tolerance, and how far it strays at equal parameters.
    pub fn simplified(&self, tolerance: f64) -> Result<(Self, Deviation), ShapeError> {
        if self.nurbs_count() > MAX_POINTS {
            return Err(ShapeError::Unfit(
                "only a T-spline whose exact NURBS has up to 40000 points can be simplified",
            ));
        }
        let form = self.lower()?;
        let origin = form.bounds().center();
        let weighted = |(point, weight): (&DVec3, &f64)| (*point - origin).extend(1.0) * *weight;
        let target = Target {
            knots: &self.knots,
            origin,
            controls: form.points().iter().zip(form.weights()).map(weighted).collect(),
        };

        let mut fit = target.one_patch();
        while fit.points.len() < self.points.len() {
            let (values, controls) = target.least_squares(&fit);
            let errors = target.errors(&controls, SEARCH_STEPS);
            let mut straying: Vec<(Anchor, f64)> = errors.iter().map(|(square, gap)| (*square, gap.distance)).collect();
            straying.retain(|(_, error)| *error > SAMPLING_MARGIN * tolerance);
            // A weight that is not positive calls for more points round it too.
            let unsound = fit.points.iter().zip(&values).filter(|(_, value)| !WEIGHTS.contains(&value.w));
            straying.extend(unsound.map(|(point, _)| (point.anchor.map(|index| index.max(FRAME + 1) - 1), tolerance)));
            for (point, &value) in fit.points.iter_mut().zip(&values).filter(|(_, value)| WEIGHTS.contains(&value.w)) {
                *point = ControlPoint::from_homogeneous(point.anchor, value);
            }
            if straying.is_empty() {
                let gaps = target.errors(&controls, FINAL_STEPS).into_iter().map(|(_, gap)| gap);
                return Ok((fit.compacted(origin)?, gaps.fold(Deviation::default(), Deviation::wider)));
            }
            let cuts = target.cuts(&fit.mesh, &controls, &straying);
            if cuts.is_empty() {
                break;
            }
            fit = fit.refined(|mesh| {
                for cut in cuts {
                    make_cut(mesh, cut);
                }
            });
        }
        Err(ShapeError::Unfit("no point can go within the tolerance"))
    }

    /// Moved back from the origin, and without the knots that no point has.
    fn compacted(&self, origin: DVec3) -> Result<Self, ShapeError> {
        let used = Along::BOTH.map(|along| {
            let count = self.knots(along).values().len();
            let frame = (0..FRAME).chain(count - FRAME..count);
            Vec::from_iter(BTreeSet::from_iter(self.points.iter().map(|point| along.of(point.anchor)).chain(frame)))
        });
        let [u, v] = [0, 1]
            .map(|axis| Knots::new(3, used[axis].iter().map(|&index| self.knots[axis].values()[index]).collect()));
        let point = |old: &ControlPoint| ControlPoint {
            anchor: [0, 1].map(|axis| used[axis].partition_point(|&index| index < old.anchor[axis])),
            position: old.position + origin,
            ..*old
        };
        let mut compact = Self::new([u?, v?], self.points.iter().map(point).collect(), &self.edges())?;
        compact.points.sort_by_key(|point| point.anchor);
        Ok(compact)
    }
}

/// A cut that reaches the domain's edge goes on to the border, so that the edge gains a point too.
fn make_cut(mesh: &mut TMesh, (face, axis, line): Cut) {
    let along = Along::BOTH[axis];
    let [first, last] = mesh.border(along.other());
    let [from, to] = along.other().of(face);
    let from = if from == first + 1 { first } else { from };
    let to = if to + 1 == last { last } else { to };
    mesh.add_edge([from, to].map(|end| along.pair(line, end)));
    for anchor in (from..=to).map(|index| along.pair(line, index)) {
        if mesh.is_on_edge(anchor, along) {
            mesh.add_vertex(anchor, along);
        }
    }
}

impl Target<'_> {
    fn one_patch(&self) -> TSpline {
        let size = self.knots.each_ref().map(|knots| knots.values().len());
        let [rows, columns] = size.map(|count| [FRAME, FRAME + 1, count - FRAME - 2, count - FRAME - 1]);
        let mesh = TMesh::grid(size, [&rows, &columns]);
        let anchors = mesh.anchors().filter(|&anchor| mesh.is_vertex(anchor));
        let points = anchors.map(|anchor| ControlPoint { anchor, position: DVec3::ZERO, weight: 1.0 }).collect();
        TSpline { knots: self.knots.clone(), mesh, points }
    }

    /// The weighted points of the nearest T-spline on this mesh, and those of its NURBS. It takes conjugate
    /// gradients on the normal equations, each coordinate by itself, from the points that the fit has.
    fn least_squares(&self, fit: &TSpline) -> (Vec<DVec4>, Vec<DVec4>) {
        let columns: Vec<Vec<(usize, f64)>> = fit.points.iter().map(|point| fit.expansion(point).collect()).collect();
        let scales: Vec<f64> =
            columns.iter().map(|column| column.iter().map(|(_, factor)| factor * factor).sum()).collect();
        let spread = |values: &[DVec4]| {
            let mut controls = vec![DVec4::ZERO; self.controls.len()];
            for (column, &value) in columns.iter().zip(values) {
                for &(control, factor) in column {
                    controls[control] += value * factor;
                }
            }
            controls
        };
        let descent = |residual: &[DVec4]| -> Vec<DVec4> {
            let gathered =
                |column: &Vec<(usize, f64)>| column.iter().map(|&(control, factor)| residual[control] * factor).sum();
            columns.iter().map(gathered).zip(&scales).map(|(sum, scale): (DVec4, _)| sum / *scale).collect()
        };
        let norm =
            |descent: &[DVec4]| -> DVec4 { descent.iter().zip(&scales).map(|(own, scale)| *own * *own * *scale).sum() };
        let ratio = |above: DVec4, below: DVec4| DVec4::select(below.cmpgt(DVec4::ZERO), above / below, DVec4::ZERO);

        let mut values: Vec<DVec4> = fit.points.iter().map(|point| point.homogeneous()).collect();
        let mut residual: Vec<DVec4> =
            self.controls.iter().zip(spread(&values)).map(|(own, fitted)| *own - fitted).collect();
        let mut direction = descent(&residual);
        let mut size = norm(&direction);
        let enough = CONVERGED * self.controls.iter().map(|control| control.length_squared()).sum::<f64>();
        for _ in 0..MAX_ITERATIONS {
            // A coordinate that is already right, as the weights often are, must not be stirred by its rounding.
            size = DVec4::select(size.cmpgt(DVec4::splat(enough)), size, DVec4::ZERO);
            if size == DVec4::ZERO {
                break;
            }
            let change = spread(&direction);
            let step = ratio(size, change.iter().map(|own| *own * *own).sum());
            for (value, own) in values.iter_mut().zip(&direction) {
                *value += step * *own;
            }
            for (left, own) in residual.iter_mut().zip(change) {
                *left -= step * own;
            }
            let fresh = descent(&residual);
            let kept = ratio(norm(&fresh), size);
            size = norm(&fresh);
            for (own, fresh) in direction.iter_mut().zip(fresh) {
                *own = fresh + kept * *own;
            }
        }
        let controls = spread(&values);
        (values, controls)
    }

    /// For each square of the domain, the widest gap to the NURBS with these weighted points.
    fn errors(&self, controls: &[DVec4], count: usize) -> Vec<(Anchor, Deviation)> {
        let [rows, columns] = self.knots.each_ref().map(|knots| {
            let bases = |span| {
                Vec::from_iter(steps(knots.span_domain(span), count).map(|at| knots.basis(span, at, 0).row(0).to_vec()))
            };
            Vec::from_iter(knots.spans().map(|span| (span, bases(span))))
        });
        let stride = self.knots[1].point_count();
        let widest = |(row, in_u): &(usize, Vec<Vec<f64>>), (column, in_v): &(usize, Vec<Vec<f64>>)| {
            let mut widest = Deviation::default();
            for across in in_u {
                let isocurves = [&self.controls[..], controls].map(|net| {
                    [3, 2, 1, 0].map(|back| {
                        (0..4).map(|step| net[(row - 3 + step) * stride + column - back] * across[step]).sum::<DVec4>()
                    })
                });
                for up in in_v {
                    let sums = isocurves.map(|points| (0..4).map(|step| points[step] * up[step]).sum::<DVec4>());
                    let between = sums.map(|sum| sum.xyz() / sum.w.max(*WEIGHTS.start()));
                    let distance = between[0].distance(between[1]);
                    widest = widest.wider(Deviation { distance, between: between.map(|point| point + self.origin) });
                }
            }
            ([*row, *column], widest)
        };
        rows.par_iter().flat_map_iter(|row| columns.iter().map(move |column| widest(row, column))).collect()
    }

    /// One cut for each face that strays most, or for the nearest face that has a line to give.
    fn cuts(&self, mesh: &TMesh, controls: &[DVec4], straying: &[(Anchor, f64)]) -> BTreeSet<Cut> {
        let residual: Vec<DVec4> = self.controls.iter().zip(controls).map(|(own, fitted)| *own - *fitted).collect();
        let floor = USELESS_LINE * residual.iter().map(|left| left.length()).fold(0.0, f64::max);
        let worst = straying.iter().map(|(_, error)| *error).fold(0.0, f64::max);
        let worst_squares = straying.iter().filter(|(_, error)| *error >= worst / WORST_FIRST);
        let faces: BTreeSet<Face> = worst_squares.map(|(square, _)| mesh.face_at(*square)).collect();

        let mut known = BTreeMap::new();
        let mut cuts = BTreeSet::new();
        for face in faces {
            for margin in [0, 1, 2, 4, 16, usize::MAX] {
                let [rows, columns] = Along::BOTH.map(|along| {
                    let ([from, to], [first, last]) = (along.of(face), mesh.border(along));
                    from.saturating_sub(margin).max(first)..to.saturating_add(margin).min(last)
                });
                let squares = rows.flat_map(|row| columns.clone().map(move |column| [row, column]));
                let near: BTreeSet<Face> =
                    if margin == 0 { [face].into() } else { squares.map(|square| mesh.face_at(square)).collect() };
                let offers = near
                    .into_iter()
                    .filter_map(|face| *known.entry(face).or_insert_with(|| self.best_cut(face, &residual, floor)));
                if let Some((_, cut)) = offers.max_by(|a, b| a.0.total_cmp(&b.0)) {
                    cuts.insert(cut);
                    break;
                }
            }
        }
        cuts
    }

    /// The line whose knot the residual needs most, with a preference for the middle of a wide face.
    fn best_cut(&self, face: Face, residual: &[DVec4], floor: f64) -> Option<(f64, Cut)> {
        let stride = self.knots[1].point_count();
        let mut offers = Vec::new();
        for along in Along::BOTH {
            let [[from, to], [first, last]] = [along.of(face), along.other().of(face)];
            for line in from + 1..to {
                let factors = removal_error(self.knots[along as usize].values(), line);
                let need = |other: usize| {
                    let anchors = (line - 2..=line + 2).map(|index| along.pair(index, other));
                    let terms = anchors
                        .zip(factors)
                        .map(|([u, v], factor)| residual[(u - FRAME) * stride + v - FRAME] * factor);
                    terms.sum::<DVec4>().length()
                };
                let need = (first..=last).map(need).fold(0.0, f64::max);
                let middleness = ((line - from) * (to - line)) as f64 / (to - from) as f64;
                if need > floor {
                    offers.push((need * middleness.powi(3), (face, along as usize, line)));
                }
            }
        }
        offers.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// The factors of the five points round a knot whose sum vanishes just when that knot can be removed.
fn removal_error(knots: &[f64], index: usize) -> [f64; 5] {
    let ratio = |point: usize| (knots[index] - knots[point]) / (knots[point + 4] - knots[point]);
    let [a, b, c] = [index - 3, index - 2, index - 1].map(ratio);
    let factors = [(1.0 - a) * (1.0 - b) * (1.0 - c), -(1.0 - b) * (1.0 - c), a * (1.0 - c), -a * b, a * b * c];
    let sum: f64 = factors.iter().map(|factor| factor.abs()).sum();
    factors.map(|factor| factor / sum)
}
