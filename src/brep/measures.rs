//! Area, volume and centroid. Green's theorem turns an integral over a trimmed face into one round its loops.

use glam::DVec3;
use rayon::prelude::*;

use super::body::Brep;
use super::face::Face;
use crate::mesh::{Fineness, Grid, Mesh, Sheet};
use crate::nurbs::Side;

/// Gauss-Legendre rules on 0..1: positions and weights.
type Rule = [(f64, f64)];
const FINE_RULE: &Rule = &[
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_25),
    (0.5, 64.0 / 225.0),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_25),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];
const ROUGH_RULE: &Rule = &[(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];

/// On cells that turn by no more than this many radians, the fine rule gives about nine digits.
const CELL_TURN: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measures {
    pub area: f64,
    /// `None` unless the shape is closed.
    pub volume: Option<Volume>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volume {
    pub size: f64,
    pub centroid: DVec3,
}

/// What lies below a level plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Displacement {
    pub volume: Volume,
    pub wetted_area: f64,
    /// Whether there are open edges under water, on which upright walls were taken to stand.
    pub is_open: bool,
}

/// The volume and its moment are those of the columns between the faces and the level of an origin.
#[derive(Clone, Copy, Default)]
pub(super) struct Integrals {
    pub area: f64,
    volume: f64,
    moment: DVec3,
}

impl Integrals {
    /// `facing` is a small piece of area as a vector along its normal.
    fn add(&mut self, offset: DVec3, facing: DVec3, weight: f64) {
        let column = offset.z * facing.z * weight;
        self.area += facing.length() * weight;
        self.volume += column;
        self.moment += offset.with_z(offset.z / 2.0) * column;
    }

    fn plus(self, other: Self) -> Self {
        Self { area: self.area + other.area, volume: self.volume + other.volume, moment: self.moment + other.moment }
    }

    pub fn volume(self, origin: DVec3) -> Volume {
        let offset = self.moment / self.volume;
        Volume { size: self.volume.abs(), centroid: origin + if offset.is_finite() { offset } else { DVec3::ZERO } }
    }
}

fn nodes<'a>(breaks: &'a [f64], rule: &'a Rule) -> impl Iterator<Item = (f64, f64)> + 'a {
    breaks.windows(2).flat_map(move |pair| {
        let width = pair[1] - pair[0];
        rule.iter().map(move |(share, weight)| (pair[0] + share * width, weight * width))
    })
}

impl Face {
    fn integrals(&self, origin: DVec3, grid: &Grid, rule: &Rule) -> Integrals {
        let sign = if self.is_reversed { -1.0 } else { 1.0 };
        let left = self.window()[0][0];
        let mut sums = Integrals::default();
        for trim in self.trims() {
            let mut breaks = [trim.stations(grid), trim.path.knots().breaks()].concat();
            breaks.sort_by(f64::total_cmp);
            breaks.dedup();
            for (t, along_trim) in nodes(&breaks, rule) {
                let [place, velocity, _] = trim.path.jet(t, Side::After);
                if velocity.y == 0.0 || place.x == left {
                    continue;
                }
                let passed = grid[0].iter().copied().filter(|&line| left < line && line < place.x);
                let row: Vec<f64> = [left].into_iter().chain(passed).chain([place.x]).collect();
                for (u, across) in nodes(&row, rule) {
                    let jet = self.surface.jet([u, place.y], [Side::After; 2]);
                    let facing = jet.first[0].cross(jet.first[1]) * sign;
                    sums.add(jet.point - origin, facing, across * along_trim * velocity.y);
                }
            }
        }
        sums
    }
}

impl Brep {
    pub(super) fn integrals(&self, origin: DVec3) -> Integrals {
        let of_face = |face: &Face| {
            let fineness = Fineness::new(face.surface.bounds().size() * CELL_TURN / 8.0, CELL_TURN);
            let grid = face.surface.grid(fineness).unwrap_or_else(|_| face.surface.first_grid());
            face.integrals(origin, &grid, FINE_RULE)
        };
        let each: Vec<Integrals> = self.faces.par_iter().map(of_face).collect();
        each.into_iter().fold(Integrals::default(), Integrals::plus)
    }

    pub fn measures(&self) -> Measures {
        let origin = self.bounds().center();
        let integrals = self.integrals(origin);
        Measures { area: integrals.area, volume: self.is_closed().then(|| integrals.volume(origin)) }
    }

    /// Of a closed shell, to about a percent. It is negative if the faces look inwards.
    pub fn rough_volume(&self, faces: &[usize]) -> f64 {
        let origin = self.faces[faces[0]].surface.bounds().center();
        let of_face = |face: &Face| face.integrals(origin, &face.surface.first_grid(), ROUGH_RULE).volume;
        faces.iter().map(|&face| of_face(&self.faces[face])).sum()
    }
}

impl Measures {
    /// For a shape that has no exact faces.
    pub fn of_mesh(mesh: &Mesh, is_closed: bool) -> Self {
        let origin = mesh.vertices.first().map_or(DVec3::ZERO, |vertex| vertex.position);
        let mut sums = Integrals::default();
        for &triangle in &mesh.triangles {
            let [a, b, c] = mesh.corners(triangle).map(|corner| corner - origin);
            // The middles of the sides integrate a quadratic exactly.
            for middle in [a.midpoint(b), b.midpoint(c), c.midpoint(a)] {
                sums.add(middle, (b - a).cross(c - a), 1.0 / 6.0);
            }
        }
        Self { area: sums.area, volume: is_closed.then(|| sums.volume(origin)) }
    }
}
