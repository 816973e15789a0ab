//! What can be wrong with a loft that passes through all its sections.

use glam::DVec3;

use crate::numbers::{angle_between, rounded, steps};
use crate::nurbs::{NurbsSurface, Side};
use crate::operations::Product;

/// The surface is sampled this often along the sections, and from one to the next.
const ALONG: usize = 48;
const ACROSS: usize = 8;

/// Between two sections, a girth below this share of the smaller one's is a twist. Opposed circles give 0.64.
const PINCHED: f64 = 0.75;

/// Between two sections, a girth of this many times the larger one's is an overshoot.
const SWOLLEN: f64 = 1.3;

/// In degrees. A crease below this is what a rounded file has anyway.
const CREASE: f64 = 0.1;

#[derive(Default)]
struct Faults {
    doubles: Vec<DVec3>,
    pinches: Vec<DVec3>,
    swellings: Vec<DVec3>,
    folds: Vec<DVec3>,
}

pub fn swellings(surface: &NurbsSurface, stations: &[f64]) -> Vec<DVec3> {
    faults(surface, stations).swellings
}

/// With the return to the first section, if the loft is closed.
fn all_stations(surface: &NurbsSurface, stations: &[f64]) -> Vec<f64> {
    stations.iter().copied().chain(surface.periodic()[1].then_some(1.0)).collect()
}

fn faults(surface: &NurbsSurface, stations: &[f64]) -> Faults {
    let negligible = surface.bounds().negligible();
    let us: Vec<(f64, Side)> = steps([0.0, 1.0], 2 * ALONG).skip(1).step_by(2).map(|u| (u, Side::After)).collect();
    let mut faults = Faults::default();
    for pair in all_stations(surface, stations).windows(2) {
        let side = |v: f64| (v, if v == pair[1] { Side::Before } else { Side::After });
        let vs: Vec<(f64, Side)> = steps([pair[0], pair[1]], ACROSS).map(side).collect();
        let jets = surface.jets([&us, &vs]);
        let rails: Vec<_> = jets.chunks(vs.len()).collect();
        let girth = |column: usize| {
            rails.windows(2).map(|two| two[0][column].point.distance(two[1][column].point)).sum::<f64>()
        };
        let middle = rails[ALONG / 2][ACROSS / 2].point;
        let turns_over = |two: &&[crate::nurbs::SurfaceJet]| {
            surface.regular_normal(&two[0]).zip(surface.regular_normal(&two[1])).is_some_and(|(a, b)| a.dot(b) < -0.5)
        };
        if rails.iter().all(|rail| rail[0].point.distance(rail[ACROSS].point) <= negligible) {
            faults.doubles.push(middle);
        } else if (1..ACROSS).any(|column| girth(column) < PINCHED * girth(0).min(girth(ACROSS))) {
            faults.pinches.push(middle);
        } else if (1..ACROSS).any(|column| girth(column) > SWOLLEN * girth(0).max(girth(ACROSS))) {
            faults.swellings.push(middle);
        } else if let Some(two) = rails.iter().flat_map(|rail| rail.windows(2)).find(turns_over) {
            faults.folds.push(two[0].point);
        }
    }
    faults
}

/// `stations` are the sections' parameters, and `noses` those along them where the surface should be smooth.
pub fn check(surface: &NurbsSurface, stations: &[f64], noses: &[f64], product: &mut Product) {
    let Faults { doubles, pinches, swellings, folds } = faults(surface, stations);
    let stations = all_stations(surface, stations);
    let findings = [
        ("two neighbouring sections are the same curve", doubles),
        ("the surface pinches between two sections; check their seams and directions", pinches),
        ("the surface swells far beyond two sections; add one between them, or loft straight", swellings),
        ("the surface folds back on itself; check the sections' order and directions", folds),
    ];
    for (warning, places) in findings {
        if !places.is_empty() {
            product.warn(warning, places);
        }
    }

    let mut sharpest = (CREASE, None::<DVec3>);
    for uv in noses.iter().flat_map(|&u| stations.windows(2).map(move |pair| [u, pair[0].midpoint(pair[1])])) {
        let uv = [surface.knots()[0].snapped_parameter(uv[0]).unwrap_or(uv[0]), uv[1]];
        let [before, after] = [Side::Before, Side::After].map(|side| surface.normal_from(uv, [side; 2]));
        let degrees = before.zip(after).map_or(0.0, |(a, b)| angle_between(a, b).to_degrees());
        if degrees > sharpest.0 {
            sharpest = (degrees, Some(surface.at(uv)));
        }
    }
    if let (degrees, place @ Some(_)) = sharpest {
        product.warn(
            format!(
                "an exact loft creases by {}° where the noses meet; a tolerance makes it smooth",
                rounded(degrees, 2)
            ),
            place,
        );
    }
}
