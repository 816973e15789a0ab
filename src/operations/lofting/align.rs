//! Turning the sections to run one way, and to start at places that correspond.

use glam::{DQuat, DVec3};

use super::section::{PEAK_ROUNDS, SAMPLES, Section, apart};
use crate::analysis::peak;
use crate::nurbs::tolerance::SAME_KNOT;
use crate::nurbs::{NurbsCurve, NurbsError};
use crate::operations::edges;

/// A seam on a knot is kept if its mismatch is within this factor of the least, plus that of a twist by two degrees.
const NEARLY_AS_GOOD: f64 = 1.5;
const SLIGHT_TWIST: f64 = 1.2e-3;

/// A corner or a nose is the partner of one on the next section that is within this share of the length.
pub const FEATURE_REACH: f64 = 0.125;

/// A step between sections leads out of their planes if its cosine with the normal is above this.
const OUT_OF_PLANE: f64 = 0.1;

/// Whether the control points of the curves correspond one to one.
pub fn have_same_knots(curves: &[NurbsCurve]) -> bool {
    let shares =
        |curve: &NurbsCurve| Vec::from_iter(curve.knots().in_domain().iter().map(|&knot| curve.knots().share_of(knot)));
    let first = shares(&curves[0]);
    curves.iter().all(|curve| {
        let own = shares(curve);
        curve.degree() == curves[0].degree()
            && own.len() == first.len()
            && own.iter().zip(&first).all(|(a, b)| (a - b).abs() <= SAME_KNOT)
    })
}

/// The index of the first section with the most corners and noses.
pub fn most_detailed(counts: impl Iterator<Item = usize>) -> usize {
    counts.enumerate().min_by_key(|&(_, count)| std::cmp::Reverse(count)).map_or(0, |(index, _)| index)
}

/// Each section but `first`, with its neighbour on the side of that, going outwards.
pub fn outwards(first: usize, count: usize) -> impl Iterator<Item = [usize; 2]> {
    (first + 1..count).map(|index| [index, index - 1]).chain((0..first).rev().map(|index| [index, index + 1]))
}

pub fn aligned(curves: &[NurbsCurve]) -> Result<Vec<NurbsCurve>, NurbsError> {
    // Sections that were made from one another keep the correspondence of their points, if it is a good one.
    if have_same_knots(curves) {
        let aligned = aligned_from(curves.to_vec(), 0, false)?;
        if have_same_knots(&aligned) {
            return Ok(aligned);
        }
    }
    let features: Vec<_> = curves.iter().map(|curve| Section::new(curve).features()).collect();
    let leader = most_detailed(features.iter().map(Vec::len));
    let mut curves = curves.to_vec();
    let seam =
        features[leader].iter().min_by_key(|feature| !feature.is_corner).filter(|_| curves[leader].is_periodic());
    if let Some(seam) = seam {
        let section = Section::new(&curves[leader]);
        let restarted = section.starting_at(section.parameter_or_knot(seam.share))?;
        drop(section);
        curves[leader] = restarted;
    }
    aligned_from(curves, leader, seam.is_some())
}

fn aligned_from(
    mut curves: Vec<NurbsCurve>,
    leader: usize,
    starts_on_feature: bool,
) -> Result<Vec<NurbsCurve>, NurbsError> {
    for [index, neighbour] in outwards(leader, curves.len()) {
        curves[index] = following(&curves[index], &curves[neighbour], starts_on_feature)?;
    }
    Ok(curves)
}

/// Samples about their centre and of size 1, so that only their shapes are compared.
struct Silhouette {
    center: DVec3,
    scale: f64,
    points: Vec<DVec3>,
}

impl Silhouette {
    fn of(section: &Section) -> Self {
        let samples = section.samples();
        let center = samples.iter().sum::<DVec3>() / samples.len() as f64;
        let spread = samples.iter().map(|point| point.distance_squared(center)).sum::<f64>() / samples.len() as f64;
        let scale = if spread > 0.0 { spread.sqrt().recip() } else { 0.0 };
        Self { center, scale, points: samples.iter().map(|&point| (point - center) * scale).collect() }
    }

    fn mismatch(&self, other: impl Fn(usize) -> DVec3) -> f64 {
        self.points.iter().enumerate().map(|(index, point)| point.distance_squared(other(index))).sum::<f64>()
            / SAMPLES as f64
    }
}

/// The turn that carries one closed section into the plane of the next, as round an elbow.
fn bend_between(curves: [&NurbsCurve; 2], step: DVec3) -> DQuat {
    let [from, to] = curves.map(NurbsCurve::upward);
    let [leaving, arriving] = [from, to].map(|normal| normal.dot(step.normalize_or_zero()));
    let leads_out = leaving.abs().min(arriving.abs()) > OUT_OF_PLANE;
    let sign = if leads_out { leaving * arriving } else { from.dot(to) }.signum();
    DQuat::from_rotation_arc(from, to * sign)
}

/// The curve with the direction and the seam that best continue `model`.
fn following(curve: &NurbsCurve, model: &NurbsCurve, starts_on_feature: bool) -> Result<NurbsCurve, NurbsError> {
    if !curve.is_periodic() {
        let [same_way, opposed] = edges::apart(model, curve);
        return if opposed < same_way { curve.reversed() } else { Ok(curve.clone()) };
    }
    let mut wanted = Silhouette::of(&Section::new(model));
    let own = Silhouette::of(&Section::new(curve));
    if model.is_periodic() {
        let bend = bend_between([model, curve], own.center - wanted.center);
        for point in &mut wanted.points {
            *point = bend * *point;
        }
    }
    // The least mismatch, and the sample to start from for it.
    let best = |is_backwards: bool| {
        let sample = |ahead: usize| own.points[if is_backwards { 2 * SAMPLES - ahead } else { ahead } % SAMPLES];
        let mismatches = (0..SAMPLES).map(|start| (wanted.mismatch(|index| sample(start + index)), start));
        mismatches.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    };
    let [forwards, backwards] = [false, true].map(best);
    let is_backwards = backwards.0 + SLIGHT_TWIST < forwards.0;
    let turned = if is_backwards { curve.reversed()? } else { curve.clone() };

    let section = Section::new(&turned);
    let step = 1.0 / SAMPLES as f64;
    let rough = step * if is_backwards { backwards.1 } else { forwards.1 } as f64;
    if starts_on_feature {
        let features = section.features().into_iter().map(|feature| (apart(feature.share, rough), feature.share));
        if let Some((_, share)) =
            features.filter(|(apart, _)| *apart <= FEATURE_REACH).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            return section.starting_at(section.parameter_or_knot(share));
        }
    }
    let mismatch =
        |share: f64| wanted.mismatch(|index| (section.at(share + index as f64 * step) - own.center) * own.scale);
    let (share, least) = peak([rough - step, rough + step], PEAK_ROUNDS / 2, |share| -mismatch(share));
    let knots = [turned.domain()[0]].into_iter().chain(section.knots_around(share));
    let mut knots: Vec<(f64, f64)> = knots.map(|knot| (mismatch(section.share_of(knot)), knot)).collect();
    knots[1..].sort_by(|a, b| a.0.total_cmp(&b.0));
    let good = knots.into_iter().find(|(mismatch, _)| *mismatch <= SLIGHT_TWIST - NEARLY_AS_GOOD * least);
    section.starting_at(good.map_or_else(|| section.parameter_or_knot(share), |(_, knot)| knot))
}
