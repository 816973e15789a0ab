//! Knotwork beside the curvo crate, on one thread: `cargo bench --features peers --bench peers`.

use std::hint::black_box;
use std::time::Instant;

use curvo::prelude::{NurbsCurve3D, NurbsSurface3D};
use knotwork::{DVec3, Knots, Locator, NurbsCurve, NurbsSurface, Side};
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

fn clamped_knots(degree: usize, points: usize) -> Vec<f64> {
    [vec![0.0; degree], evenly(points + 1 - degree), vec![1.0; degree]].concat()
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

type Curves = (NurbsCurve, NurbsCurve3D<f64>);

fn curves(knots: Vec<f64>, points: Vec<DVec3>, weights: Vec<f64>) -> Curves {
    let degree = knots.len() - points.len() - 1;
    let theirs = NurbsCurve3D::try_new(degree, homogeneous(&points, &weights), knots.clone()).unwrap();
    (NurbsCurve::new(Knots::new(degree, knots).unwrap(), points, weights).unwrap(), theirs)
}

/// A ragged, rational coil of 1,000 points.
fn coil(knots: Vec<f64>) -> Curves {
    let place = |index: usize| {
        DVec3::new(50.0 * (0.1 * index as f64).cos(), 50.0 * (0.1 * index as f64).sin(), 0.1 * index as f64)
            + 3.0 * jitter(index)
    };
    curves(knots, Vec::from_iter((0..1000).map(place)), weights(1000))
}

/// A plain cubic wave, from 0 to 100 in x.
fn wave(count: usize) -> Curves {
    let place = |index: usize| DVec3::new(100.0 * index as f64 / count as f64, 5.0 * (0.4 * index as f64).sin(), 0.0);
    curves(clamped_knots(3, count), Vec::from_iter((0..count).map(place)), vec![1.0; count])
}

fn surfaces() -> (NurbsSurface, NurbsSurface3D<f64>) {
    let points = Vec::from_iter(
        (0..1024).map(|index| DVec3::new((index / 32) as f64, (index % 32) as f64, 0.0) + jitter(index)),
    );
    let weights = weights(1024);
    let knots = clamped_knots(3, 32);
    let net = homogeneous(&points, &weights).chunks(32).map(<[_]>::to_vec).collect();
    let theirs = NurbsSurface3D::new(3, 3, knots.clone(), knots.clone(), net);
    (NurbsSurface::new([(); 2].map(|()| Knots::new(3, knots.clone()).unwrap()), points, weights).unwrap(), theirs)
}

/// Times both ways to `count` answers, and prints the time for one.
fn race<A, B>(name: &str, count: usize, ours: impl Fn() -> A, theirs: impl Fn() -> B) {
    let [ours, theirs] = [fastest(9, ours), fastest(9, theirs)].map(|seconds| 1e9 * seconds / count as f64);
    println!("{name}: Knotwork {ours:.1} ns, curvo {theirs:.1} ns, ratio {:.1}", theirs / ours);
}

fn evaluate(name: &str, (ours, theirs): &Curves) {
    let ordered = evenly(1_000_000);
    let scattered = Vec::from_iter((0..200_000).map(scatter));
    for (order, parameters) in [("in order", &ordered), ("in random order", &scattered)] {
        let by_curvo = || Vec::from_iter(parameters.iter().map(|&u| theirs.point_at(u)));
        assert_same(&ours.points_at(parameters).unwrap(), by_curvo().iter());
        race(&format!("{name}, points {order}"), parameters.len(), || ours.points_at(parameters), by_curvo);
    }
    let each = |value: &dyn Fn(f64) -> f64| scattered.iter().map(|&u| value(u)).sum::<f64>();
    race(
        &format!("{name}, one point"),
        scattered.len(),
        || each(&|u| ours.point(u).unwrap().element_sum()),
        || each(&|u| theirs.point_at(u).coords.sum()),
    );
    let tangent = |u| ours.derivatives(u, 1, Side::After).unwrap()[1];
    assert!(tangent(0.3).distance(vector(&theirs.tangent_at(0.3).into())) < 1e-10 * tangent(0.3).length());
    race(
        &format!("{name}, one tangent"),
        scattered.len(),
        || each(&|u| tangent(u).element_sum()),
        || each(&|u| theirs.tangent_at(u).sum()),
    );
}

fn evaluate_surface() {
    let (ours, theirs) = surfaces();
    let parameters = evenly(512);
    let grid = || ours.points_on_grid(&parameters, &parameters).unwrap();
    assert_same(&grid(), theirs.regular_sample_points(511, 511).iter().flatten());
    race("surface, grid", 512 * 512, grid, || theirs.regular_sample_points(511, 511));

    let pairs = Vec::from_iter((0..100_000).map(|index| (scatter(2 * index), scatter(2 * index + 1))));
    let by_us = || Vec::from_iter(pairs.iter().map(|&(u, v)| ours.point(u, v).unwrap()));
    let by_curvo = || Vec::from_iter(pairs.iter().map(|&(u, v)| theirs.point_at(u, v)));
    assert_same(&by_us(), by_curvo().iter());
    race("surface, one point", pairs.len(), by_us, by_curvo);
}

/// Our time includes building the hierarchy once for the 1,000 queries, which fill a box of these `sides`.
fn closest(name: &str, (ours, theirs): &Curves, center: DVec3, sides: DVec3) {
    let targets = Vec::from_iter((0..1000).map(|index| center + sides * jitter(index + 5000)));
    let by_us = || {
        let locator = Locator::new(ours);
        Vec::from_iter(targets.iter().map(|&target| locator.closest(target).distance))
    };
    let distance = |target: &DVec3| {
        theirs
            .find_closest_point(&target.to_array().into())
            .map_or(f64::INFINITY, |point| vector(&point).distance(*target))
    };
    let by_curvo = || Vec::from_iter(targets.iter().map(distance));
    let samples = ours.points_at(&evenly(200_000)).unwrap();
    for ((target, found), peer) in targets.iter().zip(by_us()).zip(by_curvo()) {
        let sampled =
            samples.iter().map(|sample| sample.distance_squared(*target)).fold(f64::INFINITY, f64::min).sqrt();
        assert!(
            found <= peer.min(sampled) + 1e-9 && found > sampled - 0.05,
            "found {found}, curvo {peer}, by sampling {sampled}"
        );
    }
    race(&format!("{name}, closest point"), targets.len(), by_us, by_curvo);
}

fn main() {
    let uneven = Vec::from_iter(clamped_knots(3, 1000).into_iter().map(|knot| knot.powf(1.5)));
    evaluate("degree 3", &coil(clamped_knots(3, 1000)));
    evaluate("degree 5", &coil(clamped_knots(5, 1000)));
    evaluate("uneven knots", &coil(uneven));
    evaluate_surface();
    closest("coil", &coil(clamped_knots(3, 1000)), DVec3::Z * 50.0, DVec3::splat(120.0));
    for count in [300, 40] {
        closest(&format!("wave of {count}"), &wave(count), DVec3::X * 50.0, DVec3::new(100.0, 20.0, 4.0));
    }
}
