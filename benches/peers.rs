//! Knotwork beside the curvo crate, on one thread: `cargo bench --features peers --bench peers`.

use std::hint::black_box;
use std::time::Instant;

use curvo::prelude::{NurbsCurve3D, NurbsSurface3D};
use knotwork::{DVec3, Knots, Locator, NurbsCurve, NurbsSurface};
use nalgebra::{Point3, Point4};

/// The least time of several runs, in seconds, since anything else on the machine only adds to it.
fn fastest<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let run = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(run).fold(f64::INFINITY, f64::min)
}

/// From 0 to 1, and the same on every run.
fn scatter(seed: usize) -> f64 {
    ((seed as f64 * 12.9898).sin() * 43_758.545_3).rem_euclid(1.0)
}

fn jitter(seed: usize) -> DVec3 {
    DVec3::new(scatter(3 * seed), scatter(3 * seed + 1), scatter(3 * seed + 2)) - 0.5
}

fn evenly(count: usize) -> Vec<f64> {
    (0..count).map(|index| index as f64 / (count - 1) as f64).collect()
}

fn cubic_knots(points: usize) -> Vec<f64> {
    [vec![0.0; 3], evenly(points - 2), vec![1.0; 3]].concat()
}

fn weights(count: usize) -> Vec<f64> {
    (0..count).map(|index| 0.5 + 1.5 * scatter(index + 77_777)).collect()
}

fn homogeneous(points: &[DVec3], weights: &[f64]) -> Vec<Point4<f64>> {
    points.iter().zip(weights).map(|(point, &weight)| (point.extend(1.0) * weight).to_array().into()).collect()
}

fn vector(point: &Point3<f64>) -> DVec3 {
    DVec3::new(point.x, point.y, point.z)
}

fn assert_same<'a>(ours: &[DVec3], theirs: impl Iterator<Item = &'a Point3<f64>> + Clone) {
    let furthest =
        ours.iter().zip(theirs.clone()).map(|(ours, theirs)| ours.distance(vector(theirs))).fold(0.0, f64::max);
    assert!(ours.len() == theirs.count() && furthest < 1e-10, "the answers differ by {furthest}");
}

/// A ragged coil of 1,000 points.
fn curves() -> (NurbsCurve, NurbsCurve3D<f64>) {
    let place = |index: usize| {
        DVec3::new(50.0 * (0.1 * index as f64).cos(), 50.0 * (0.1 * index as f64).sin(), 0.1 * index as f64)
            + 3.0 * jitter(index)
    };
    let (points, weights) = (Vec::from_iter((0..1000).map(place)), weights(1000));
    let theirs = NurbsCurve3D::try_new(3, homogeneous(&points, &weights), cubic_knots(1000)).unwrap();
    (NurbsCurve::new(Knots::new(3, cubic_knots(1000)).unwrap(), points, weights).unwrap(), theirs)
}

/// Each case returns the seconds for one point or query: ours, then curvo's.
fn curve() -> [f64; 2] {
    let ((ours, theirs), parameters) = (curves(), evenly(1_000_000));
    let by_curvo = || Vec::from_iter(parameters.iter().map(|&u| theirs.point_at(u)));
    assert_same(&ours.points_at(&parameters).unwrap(), by_curvo().iter());
    [fastest(9, || ours.points_at(&parameters)), fastest(9, by_curvo)].map(|seconds| seconds / 1e6)
}

fn grid() -> [f64; 2] {
    let points = Vec::from_iter(
        (0..1024).map(|index| DVec3::new((index / 32) as f64, (index % 32) as f64, 0.0) + jitter(index)),
    );
    let (weights, parameters) = (weights(1024), evenly(512));
    let net = homogeneous(&points, &weights).chunks(32).map(<[_]>::to_vec).collect();
    let theirs = NurbsSurface3D::new(3, 3, cubic_knots(32), cubic_knots(32), net);
    let ours = NurbsSurface::new([(); 2].map(|()| Knots::new(3, cubic_knots(32)).unwrap()), points, weights).unwrap();
    assert_same(
        &ours.points_on_grid(&parameters, &parameters).unwrap(),
        theirs.regular_sample_points(511, 511).iter().flatten(),
    );
    [
        fastest(25, || ours.points_on_grid(&parameters, &parameters)),
        fastest(25, || theirs.regular_sample_points(511, 511)),
    ]
    .map(|seconds| seconds / 512.0 / 512.0)
}

/// Our time includes building the hierarchy once for the 1,000 queries.
fn closest() -> [f64; 2] {
    let (ours, theirs) = curves();
    let targets = Vec::from_iter((0..1000).map(|index| DVec3::Z * 50.0 + 120.0 * jitter(index + 5000)));
    let by_us = || {
        let locator = Locator::new(&ours);
        Vec::from_iter(targets.iter().map(|&target| locator.closest(target).distance))
    };
    let distance = |target: &DVec3| {
        theirs
            .find_closest_point(&target.to_array().into())
            .map_or(f64::INFINITY, |point| vector(&point).distance(*target))
    };
    let by_curvo = || Vec::from_iter(targets.iter().map(distance));
    let (samples, mut missed) = (ours.points_at(&evenly(200_000)).unwrap(), 0);
    for ((target, found), peer) in targets.iter().zip(by_us()).zip(by_curvo()) {
        let sampled =
            samples.iter().map(|sample| sample.distance_squared(*target)).fold(f64::INFINITY, f64::min).sqrt();
        assert!(
            found <= peer.min(sampled) + 1e-9 && found > sampled - 0.05,
            "found {found}, curvo {peer}, by sampling {sampled}"
        );
        missed += usize::from(peer > found + 1e-6);
    }
    println!("closest: never further than curvo's answer, and nearer in {missed} of {} queries", targets.len());
    [fastest(9, by_us), fastest(3, by_curvo)].map(|seconds| seconds / targets.len() as f64)
}

fn main() {
    let cases = [("curve", curve()), ("grid", grid()), ("closest", closest())];
    for (name, [ours, theirs]) in cases {
        println!("{name}: Knotwork {:.1} ns, curvo {:.1} ns", 1e9 * ours, 1e9 * theirs);
    }
    for (name, [ours, theirs]) in cases {
        println!("ratio {name} {:.1}", theirs / ours);
    }
}
