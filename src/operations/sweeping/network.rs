//! Gordon's surface through two families of curves, in which each of one family crosses each of the other.

use glam::{DVec3, DVec4};

use super::{in_one_piece, product};
use crate::analysis::{ArcLengthTable, Deviation, intersections};
use crate::brep::SurfaceLocator;
use crate::fitting::{Site, Target, surface_following};
use crate::nurbs::{Knots, LeastSquares, NurbsCurve, NurbsError, NurbsSurface, Side, Skin};
use crate::operations::{OperationError, Product, unfit};

const NO_NETWORK: &str = "the curves must be two families of two or more, and each of one must cross each of the other once; \
    a larger tolerance lets near misses count";

/// Functions that are each 1 at one station and 0 at the others.
struct Blending {
    knots: Knots,
    stations: Vec<f64>,
    /// Of each function.
    controls: Vec<Vec<f64>>,
}

impl Blending {
    /// The stations of a closed one end with its return to the first.
    fn new(mut stations: Vec<f64>, is_closed: bool) -> Result<Self, NurbsError> {
        let knots = Skin::Smooth.knots(&stations, is_closed)?;
        stations.truncate(stations.len() - usize::from(is_closed));
        let function = |own: usize| {
            let mut system = LeastSquares::new(stations.len(), knots.degree() + 1, is_closed);
            for (index, &station) in stations.iter().enumerate() {
                let terms = Vec::from_iter(knots.basis(knots.span(station, Side::After), station, 0).terms(0));
                system.add(terms, DVec4::splat(f64::from(u8::from(index == own))));
            }
            system.solve().into_iter().map(|control| control.x).collect()
        };
        let controls = (0..stations.len()).map(function).collect();
        Ok(Self { knots, stations, controls })
    }

    fn at(&self, t: f64) -> Vec<f64> {
        let basis = self.knots.basis(self.knots.span(t, Side::After), t, 0);
        let value =
            |controls: &Vec<f64>| basis.terms(0).map(|(index, share)| controls[index % controls.len()] * share).sum();
        self.controls.iter().map(value).collect()
    }
}

/// The curves that run along one parameter.
struct Family<'a> {
    curves: Vec<&'a NurbsCurve>,
    lengths: Vec<ArcLengthTable<'a>>,
    /// For each curve, the distances along it of its crossings, which go on rising or falling round a closed one.
    crossings: Vec<Vec<f64>>,
    is_closed: bool,
    blending: Blending,
}

impl<'a> Family<'a> {
    /// `parameters` has those of each curve's crossings, in the order of the other family.
    fn new(curves: Vec<&'a NurbsCurve>, parameters: &[Vec<f64>]) -> Result<Self, OperationError> {
        let is_closed = curves.iter().all(|curve| curve.ends_meet()) && parameters[0].len() > 2;
        let lengths: Vec<ArcLengthTable> = curves.iter().map(|curve| ArcLengthTable::new(curve)).collect();
        let mut crossings = Vec::new();
        for (table, parameters) in lengths.iter().zip(parameters) {
            let mut distances: Vec<f64> = parameters.iter().map(|&u| table.distance_at(u)).collect();
            if is_closed {
                let [ahead, further] = [1, 2].map(|index| (distances[index] - distances[0]).rem_euclid(table.length()));
                let sense = (further - ahead).signum();
                let start = distances[0];
                for distance in &mut distances {
                    *distance = start + sense * (sense * (*distance - start)).rem_euclid(table.length());
                }
                distances.push(start + sense * table.length());
            }
            if !(distances.is_sorted_by(|a, b| a < b) || distances.is_sorted_by(|a, b| a > b)) {
                return Err(unfit("the curves of one family must cross those of the other in one order"));
            }
            crossings.push(distances);
        }
        let last = crossings[0].len() - 1;
        let travelled = |index: usize| crossings.iter().map(|own| (own[index] - own[0]).abs()).sum::<f64>();
        let blending = Blending::new((0..=last).map(|index| travelled(index) / travelled(last)).collect(), is_closed)?;
        Ok(Self { curves, lengths, crossings, is_closed, blending })
    }

    /// The point of each curve at a parameter that puts all their crossings at the same stations.
    fn points(&self, t: f64) -> Vec<DVec3> {
        let shares = self.blending.at(t);
        let point = |index: usize| {
            let crossings = &self.crossings[index];
            let run = crossings[crossings.len() - 1] - crossings[0];
            let leads =
                crossings.iter().zip(&self.blending.stations).map(|(distance, station)| distance - run * station);
            let distance = run * t + leads.zip(&shares).map(|(lead, share)| lead * share).sum::<f64>();
            let table = &self.lengths[index];
            self.curves[index].at(table.parameter_at(if self.is_closed {
                distance.rem_euclid(table.length())
            } else {
                distance
            }))
        };
        (0..self.curves.len()).map(point).collect()
    }

    /// A cubic with a knot at each inner station.
    fn knots(&self) -> Result<Knots, NurbsError> {
        Knots::clamped(3, &Vec::from_iter(self.blending.stations.iter().copied().chain(self.is_closed.then_some(1.0))))
    }
}

struct Network<'a>([Family<'a>; 2]);

fn blended(points: &[DVec3], shares: &[f64]) -> DVec3 {
    points[0] + points.iter().zip(shares).map(|(point, share)| (point - points[0]) * *share).sum::<DVec3>()
}

impl Target for Network<'_> {
    /// The loft through one family, and that through the other's differences from it.
    fn points(&self, [us, vs]: [&[Site]; 2]) -> Vec<DVec3> {
        let [along_u, along_v] = &self.0;
        let crossings: Vec<Vec<DVec3>> = along_u.blending.stations.iter().map(|&u| along_u.points(u)).collect();
        let columns: Vec<(Vec<f64>, Vec<DVec3>)> = Vec::from_iter(vs.iter().map(|&(v, _)| {
            let shares = along_v.blending.at(v);
            let differences = along_v
                .points(v)
                .into_iter()
                .zip(&crossings)
                .map(|(point, own)| point - blended(own, &shares))
                .collect();
            (shares, differences)
        }));
        let mut points = Vec::new();
        for &(u, _) in us {
            let (on_curves, across) = (along_u.points(u), along_u.blending.at(u));
            points.extend(
                columns.iter().map(|(shares, differences)| blended(&on_curves, shares) + blended(differences, &across)),
            );
        }
        points
    }
}

/// For each curve and each other, the parameter on the first at which they meet.
type Crossings = Vec<Vec<Option<f64>>>;

/// Curves of one family may meet at their ends, as at a bow, so each guess is tried with and without such meetings.
fn families(curves: &[NurbsCurve], crossings: &Crossings, gap: f64) -> Option<[Vec<usize>; 2]> {
    let is_at_an_end = |own: usize, other: usize| {
        let point = crossings[own][other].map(|u| curves[own].at(u));
        !curves[own].ends_meet()
            && curves[own]
                .domain()
                .iter()
                .any(|&end| point.is_some_and(|point| point.distance(curves[own].at(end)) <= gap))
    };
    for (seed, takes_ends) in (0..curves.len()).flat_map(|seed| [(seed, true), (seed, false)]) {
        let crosses = |other: &usize| {
            crossings[seed][*other].is_some()
                && (takes_ends || !(is_at_an_end(seed, *other) && is_at_an_end(*other, seed)))
        };
        let (mut others, mut own): (Vec<usize>, Vec<usize>) = (0..curves.len()).partition(crosses);
        if own.len() < 2 || others.len() < 2 || own.iter().any(|&a| others.iter().any(|&b| crossings[a][b].is_none())) {
            continue;
        }
        let place = |on: usize, other: &usize| crossings[on][*other].unwrap_or_default();
        // An open curve tells the order best, since it has no seam.
        let guide =
            |family: &[usize]| family.iter().copied().find(|&index| !curves[index].ends_meet()).unwrap_or(family[0]);
        let [own_guide, other_guide] = [guide(&own), guide(&others)];
        others.sort_by(|a, b| place(own_guide, a).total_cmp(&place(own_guide, b)));
        own.sort_by(|a, b| place(other_guide, a).total_cmp(&place(other_guide, b)));
        if others.windows(2).all(|pair| place(own_guide, &pair[0]) < place(own_guide, &pair[1])) {
            return Some([own, others]);
        }
    }
    None
}

/// Curves within `gap` of each other cross.
pub fn through_network(curves: &[&NurbsCurve], gap: f64, tolerance: f64) -> Result<Product, OperationError> {
    let curves = curves.iter().map(|curve| in_one_piece(curve)).collect::<Result<Vec<_>, _>>()?;
    let mut crossings: Crossings = vec![vec![None; curves.len()]; curves.len()];
    for (a, b) in (0..curves.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if let [only] = intersections(&curves[a], &curves[b], gap)[..] {
            [crossings[a][b], crossings[b][a]] = only.parameters.map(Some);
        }
    }
    let members = families(&curves, &crossings, gap).ok_or(unfit(NO_NETWORK))?;
    let family = |side: usize| {
        let parameters = |&own: &usize| members[1 - side].iter().filter_map(|&other| crossings[own][other]).collect();
        Family::new(
            members[side].iter().map(|&own| &curves[own]).collect(),
            &Vec::from_iter(members[side].iter().map(parameters)),
        )
    };
    let network = Network([family(0)?, family(1)?]);
    let template = NurbsSurface::from_controls([network.0[0].knots()?, network.0[1].knots()?], [false; 2], |_| {
        (DVec3::ZERO, 1.0)
    })?;
    let (form, _) = surface_following(&template, &network, tolerance)?;

    let locator = SurfaceLocator::new(&form);
    let mut deviation = Deviation::default();
    for (family, knots) in network.0.iter().zip(form.knots()) {
        for point in crate::numbers::steps([0.0, 1.0], 5 * knots.point_count()).flat_map(|t| family.points(t)) {
            let foot = locator.closest(point);
            deviation = deviation.wider(Deviation { distance: foot.distance, between: [point, foot.point] });
        }
    }
    product(form.clone(), network.0.each_ref().map(|family| family.is_closed), deviation)
}
