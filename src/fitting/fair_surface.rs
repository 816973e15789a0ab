//! Evening out a net: conjugate gradients on its third differences, stopped where the surface reaches the tolerance.
//!
//! The first steps take out the shortest ripples, so stopping early is what keeps the shape.

use glam::DVec3;

use super::{FitError, SAMPLING_MARGIN};
use crate::analysis::{Deviation, bisect};
use crate::numbers::steps;
use crate::nurbs::{Along, NurbsSurface, Side};

/// More steps than this take out shape, and no longer ripples.
const MAX_STEPS: usize = 300;
/// A net that keeps more than this share of its roughness is no fairer to the eye.
const NO_GAIN: f64 = 0.98;
const SAMPLES_PER_SPAN: usize = 4;
const HALVINGS: usize = 12;

/// Four points in a row, each with its factor.
type Difference = [(usize, f64); 4];

fn differences(form: &NurbsSurface, along: Along) -> Vec<Difference> {
    let knots = form.knots_along(along);
    let size = form.distinct_size();
    let [from, to] = knots.domain();
    let starts = if along.of(form.periodic()) { along.of(size) } else { along.of(size).saturating_sub(3) };
    let place = |index: usize| {
        let laps = (index / along.of(size)) as f64;
        knots.greville(index % along.of(size)) / (to - from) + laps
    };
    let mut all = Vec::new();
    for start in 0..starts {
        // Across a full knot there may be a crease that was meant.
        let is_joint = |index: usize| {
            let label = knots.label(index % along.of(size));
            label[0] == label[label.len() - 1]
        };
        if is_joint(start + 1) || is_joint(start + 2) {
            continue;
        }
        let places = [0, 1, 2, 3].map(|step| place(start + step));
        let width = places[3] - places[0];
        let factor = |own: usize| {
            let gaps = (0..4).filter(|&other| other != own).map(|other| (places[own] - places[other]) / width);
            gaps.product::<f64>().recip()
        };
        for row in 0..along.other().of(size) {
            all.push([0, 1, 2, 3].map(|step| {
                let [i, j] = along.pair((start + step) % along.of(size), row);
                (i * size[1] + j, factor(step))
            }));
        }
    }
    all
}

/// `held` is how many rows stay as they are at the start and at the end of u, and of v.
pub fn fair_surface(
    form: &NurbsSurface,
    held: [[usize; 2]; 2],
    tolerance: f64,
) -> Result<(NurbsSurface, Deviation), FitError> {
    let size = form.distinct_size();
    let cell = |node: usize| [node / size[1], node % size[1]];
    let is_free = |node: usize| {
        (0..2).all(|axis| {
            let index = cell(node)[axis];
            form.periodic()[axis] || (index >= held[axis][0] && index + held[axis][1] < size[axis])
        })
    };
    // Sliding along the surface would spend the tolerance on its parameters. But the points of a circle or of a
    // smooth joint must move together, which only free moves keep.
    let has_joints = form.knots().iter().any(|knots| {
        knots.degree() > 1
            && knots.between(knots.domain()).chunk_by(|a, b| a == b).any(|run| run.len() >= knots.degree())
    });
    let normal = |node: usize| {
        let place = [0, 1].map(|axis| {
            let [from, to] = form.domain()[axis];
            let mean = form.knots()[axis].greville(cell(node)[axis]);
            if form.periodic()[axis] { from + (mean - from).rem_euclid(to - from) } else { mean }
        });
        form.normal_from(place, [Side::After; 2]).filter(|_| !has_joints)
    };
    let normals: Vec<Option<DVec3>> = (0..size[0] * size[1]).map(normal).collect();
    let differences = [differences(form, Along::U), differences(form, Along::V)].concat();
    let value = |points: &[DVec3], terms: &Difference| -> DVec3 {
        let whole: DVec3 = terms.iter().map(|&(node, factor)| (points[node] - points[terms[0].0]) * factor).sum();
        // Uneven spacing within the surface is no ripple.
        normals[terms[1].0].map_or(whole, |normal| normal * normal.dot(whole))
    };
    let roughness =
        |points: &[DVec3]| differences.iter().map(|terms| value(points, terms).length_squared()).sum::<f64>();
    let downhill = |points: &[DVec3]| {
        let mut slopes = vec![DVec3::ZERO; points.len()];
        for terms in &differences {
            let value = value(points, terms);
            for &(node, factor) in terms.iter().filter(|(node, _)| is_free(*node)) {
                slopes[node] -= normals[node].map_or(value, |normal| normal * normal.dot(value)) * factor;
            }
        }
        slopes
    };
    let squared = |vectors: &[DVec3]| vectors.iter().map(|vector| vector.length_squared()).sum::<f64>();
    let with_points = |points: &[DVec3]| {
        NurbsSurface::from_controls(form.knots().clone(), form.periodic(), |[i, j]| {
            (points[i * size[1] + j], form.control([i, j]).1)
        })
    };

    let sites = form.knots().each_ref().map(|knots| {
        let inside = knots.spans().flat_map(|span| steps(knots.span_domain(span), SAMPLES_PER_SPAN));
        Vec::from_iter(inside.map(|value| (value, Side::After)))
    });
    let before = form.jets([&sites[0], &sites[1]]);
    let deviation = |points: &[DVec3]| {
        let after = with_points(points).map_or(Vec::new(), |form| form.jets([&sites[0], &sites[1]]));
        let gaps = before
            .iter()
            .zip(after)
            .map(|(a, b)| Deviation { distance: a.point.distance(b.point), between: [a.point, b.point] });
        gaps.fold(Deviation::default(), Deviation::wider)
    };

    let original: Vec<DVec3> = (0..size[0] * size[1]).map(|node| form.control(cell(node)).0).collect();
    let aim = SAMPLING_MARGIN * tolerance;
    // The surface moves no further than its points do, which is quicker to tell.
    let strays = |points: &[DVec3]| {
        points.iter().zip(&original).any(|(a, b)| a.distance(*b) > aim) && deviation(points).distance > aim
    };
    let mut points = original.clone();
    let mut slopes = downhill(&points);
    let mut direction = slopes.clone();
    for _ in 0..MAX_STEPS {
        let length = squared(&slopes) / roughness(&direction);
        if !length.is_normal() {
            break;
        }
        let moved =
            |share: f64| Vec::from_iter(points.iter().zip(&direction).map(|(point, way)| point + way * length * share));
        if strays(&moved(1.0)) {
            // A bisection ends within its last step of the limit, on either side.
            let share = bisect([0.0, 1.0], HALVINGS, |share| strays(&moved(share))) - 0.5_f64.powi(HALVINGS as i32 + 1);
            points = moved(share);
            break;
        }
        points = moved(1.0);
        let next = downhill(&points);
        let carried = squared(&next) / squared(&slopes);
        for (way, slope) in direction.iter_mut().zip(&next) {
            *way = slope + *way * carried;
        }
        slopes = next;
    }
    let moved = deviation(&points);
    if roughness(&points) >= NO_GAIN * roughness(&original) || moved.distance <= form.bounds().negligible() {
        return Err(FitError::AlreadyFair);
    }
    Ok((with_points(&points)?, moved))
}
