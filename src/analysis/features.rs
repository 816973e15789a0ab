//! The measurements that a designer asks for: area, tight bounds, inflections and curvature extremes.

use glam::DVec3;
use rayon::prelude::*;

use super::length::{integrate, stretches};
use super::{Continuity, crossing, peak, signed_curvature};
use crate::numbers::steps;
use crate::nurbs::tolerance::DOMAIN_SLACK;
use crate::nurbs::{Bounds, NurbsCurve, Side};

/// Fewer samples than this are not worth another core.
const MIN_SAMPLES_PER_CORE: usize = 50_000;

/// A change of curvature below this share is rounding, as along a circle or a line.
const CURVATURE_NOISE: f64 = 1e-7;

/// A peak is flat, so rounding hides its parameter after about this many golden sections.
const PEAK_ROUNDS: usize = 40;

/// A tight box may miss by this share of a negligible distance, so that no comparison of sizes notices.
const BOUNDS_SLACK: f64 = 1e-4;

#[derive(Clone, Debug)]
pub struct Features {
    /// For a curve whose ends meet. Parts that wind opposite ways cancel.
    pub area: Option<f64>,
    pub bounds: Bounds,
    /// Where a plane curve changes the side that it turns to.
    pub inflections: Vec<f64>,
    /// The parameter and the curvature wherever the bend is tighter or gentler than on either side.
    pub extremes: Vec<(f64, f64)>,
}

impl Features {
    pub fn of(curve: &NurbsCurve) -> Self {
        let plane = curve.plane();
        let places = inner_samples(curve);
        // Round a smooth loop the search goes on past the seam.
        let [from, to] = curve.domain();
        let is_loop = Continuity::at(curve, curve.domain()[1]).geometric > 0;
        let wrapped = |u: f64| if u > to { u - (to - from) } else { u };
        let go_round = |samples: &mut Vec<(f64, f64)>, count: usize| {
            let again = Vec::from_iter(
                samples.iter().take(if is_loop { count } else { 0 }).map(|&(u, bend)| (u + (to - from), bend)),
            );
            samples.extend(again);
        };
        let curvature = |u| signed_curvature(curve.jet(wrapped(u), Side::After), plane);
        let mut bends: Vec<(f64, f64)> =
            places.par_iter().with_min_len(MIN_SAMPLES_PER_CORE).filter_map(|&u| Some((u, curvature(u)?))).collect();
        // Changes below this are rounding, as along a circle or a line.
        let gentlest = curve.bounds().size().recip();
        let noise = |bend: f64| CURVATURE_NOISE * bend.abs().max(gentlest);
        let mut turning: Vec<_> =
            bends.iter().copied().filter(|(_, bend)| plane.is_some() && bend.abs() > noise(0.0)).collect();
        go_round(&mut turning, 1);
        let flips =
            turning.par_windows(2).with_min_len(MIN_SAMPLES_PER_CORE).filter(|pair| pair[0].1 * pair[1].1 < 0.0);
        let is_past = |u, side: f64| curvature(u).is_some_and(|bend| bend * side > 0.0);
        let inflections =
            flips.map(|pair| crossing([pair[0].0, pair[1].0], |u| is_past(u, pair[1].1))).map(wrapped).collect();

        bends.dedup_by(|next, kept| (next.1 - kept.1).abs() <= noise(kept.1));
        if let [first, .., last] = bends[..]
            && is_loop
            && (first.1 - last.1).abs() <= noise(first.1)
        {
            bends.pop();
        }
        go_round(&mut bends, 2);
        let turns = bends
            .par_windows(3)
            .with_min_len(MIN_SAMPLES_PER_CORE)
            .filter(|three| (three[1].1 - three[0].1) * (three[2].1 - three[1].1) < 0.0);
        let extreme = |three: &[(f64, f64)]| {
            let sign = (three[1].1 - three[0].1).signum();
            let (u, height) =
                peak([three[0].0, three[2].0], PEAK_ROUNDS, |u| sign * curvature(u).unwrap_or(three[1].1));
            (wrapped(u), sign * height)
        };
        Self { area: area(curve), bounds: tight_bounds(curve), inflections, extremes: turns.map(extreme).collect() }
    }
}

/// Parameters through every span, from its start to just short of its end.
fn inner_samples(curve: &NurbsCurve) -> Vec<f64> {
    let across = |[from, to]: [f64; 2]| steps([from, to - DOMAIN_SLACK * (to - from)], 12 + 4 * curve.degree());
    stretches(curve).into_iter().flat_map(across).collect()
}

/// Half the length of ∮ (C - C₀) × C′.
fn area(curve: &NurbsCurve) -> Option<f64> {
    let start = curve.at(curve.domain()[0]);
    let swept = |u| {
        let [point, first, _] = curve.jet(u, Side::After);
        (point - start).cross(first)
    };
    let component =
        |axis: usize| stretches(curve).into_iter().map(|stretch| integrate(|u| swept(u)[axis], stretch)).sum::<f64>();
    let vector = || if curve.is_flat() { DVec3::Z * component(2) } else { DVec3::from_array([0, 1, 2].map(component)) };
    curve.ends_meet().then(|| vector().length() / 2.0)
}

/// The box that touches the curve. Parts are halved while their control points stick out of it.
pub fn tight_bounds(curve: &NurbsCurve) -> Bounds {
    let slack = BOUNDS_SLACK * curve.bounds().negligible() + curve.bounds().rounding();
    let mut bounds = Bounds::of(curve.pieces().flat_map(|piece| piece.ends()));
    for piece in curve.pieces() {
        piece.subdivide(&mut |part, _| {
            bounds = bounds.union(Bounds::of(part.ends()));
            let room = bounds.grown(slack);
            room.union(part.bounds()) != room
        });
    }
    bounds
}
