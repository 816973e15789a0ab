//! Area, volume and centroid. Green's theorem turns an integral over a trimmed face into one round its loops.

use std::collections::BTreeMap;

use glam::DVec3;
use rayon::prelude::*;

use super::body::Brep;
use super::face::Face;
use crate::mesh::{Fineness, Grid, Mesh, Sheet};
use crate::nurbs::{JetRows, NurbsCurve, Side, SurfaceJet};

/// Gauss-Legendre rules on 0..1: positions and weights.
type Rule = [(f64, f64)];
pub(super) const FINE_RULE: &Rule = &[
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_25),
    (0.5, 64.0 / 225.0),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_25),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];
const ROUGH_RULE: &Rule = &[(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];

/// The nodes of the seven-point rule, between which an integral across a cell is interpolated.
const LEVELS: [f64; 7] = [
    0.025_446_043_828_620_7,
    0.129_234_407_200_302_8,
    0.297_077_424_311_301_4,
    0.5,
    0.702_922_575_688_698_6,
    0.870_765_592_799_697_2,
    0.974_553_956_171_379_3,
];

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
#[derive(Clone, Debug, PartialEq)]
pub struct Displacement {
    pub volume: Volume,
    pub wetted_area: f64,
    /// Whether there are open edges under water, on which upright walls were taken to stand.
    pub is_open: bool,
    pub waterline: Vec<NurbsCurve>,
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

pub(super) fn nodes<'a>(breaks: &'a [f64], rule: &'a Rule) -> impl Iterator<Item = (f64, f64)> + 'a {
    breaks.windows(2).flat_map(move |pair| {
        let width = pair[1] - pair[0];
        rule.iter().map(move |(share, weight)| (pair[0] + share * width, weight * width))
    })
}

/// For each of the [`LEVELS`], its Lagrange polynomial at this share of a cell.
fn level_weights(share: f64) -> [f64; LEVELS.len()] {
    LEVELS
        .map(|own| LEVELS.iter().filter(|&&other| other != own).map(|other| (share - other) / (own - other)).product())
}

impl Face {
    /// Each node on a side adds the row of the surface to its left. The cells that a row crosses whole are not
    /// evaluated for it: it adds to the weights of their levels, which are evaluated once for all rows.
    fn integrals(&self, origin: DVec3, grid: &Grid, rule: &Rule) -> Integrals {
        let mut grid = grid.clone();
        for lines in &mut grid {
            lines.dedup();
        }
        let sign = if self.is_reversed { -1.0 } else { 1.0 };
        let mut sums = Integrals::default();
        let mut add = |jet: &SurfaceJet, weight: f64| {
            sums.add(jet.point - origin, jet.first[0].cross(jet.first[1]) * sign, weight);
        };
        let cell_of = |axis: usize, value: f64| grid[axis].partition_point(|&line| line <= value).max(1) - 1;
        let first_column = cell_of(0, self.window()[0][0]);
        // For each strip between two lines of v, the rows by the cell that they end in.
        let mut strips = vec![BTreeMap::<usize, [f64; LEVELS.len()]>::new(); grid[1].len() - 1];
        for trim in self.trims() {
            let mut breaks = trim.stations(&grid);
            breaks.extend(trim.smooth_stretches());
            breaks.sort_by(f64::total_cmp);
            breaks.dedup();
            for (t, along_trim) in nodes(&breaks, rule) {
                let [place, velocity, _] = trim.path.jet(t, Side::After);
                if velocity.y == 0.0 {
                    continue;
                }
                let column = cell_of(0, place.x).max(first_column);
                if place.x != grid[0][column] {
                    for (u, across) in nodes(&[grid[0][column], place.x], rule) {
                        add(&self.surface.jet([u, place.y], [Side::After; 2]), across * along_trim * velocity.y);
                    }
                }
                let strip = cell_of(1, place.y).min(strips.len() - 1);
                let share = (place.y - grid[1][strip]) / (grid[1][strip + 1] - grid[1][strip]);
                let weights = strips[strip].entry(column).or_default();
                for (weight, own) in weights.iter_mut().zip(level_weights(share.clamp(0.0, 1.0))) {
                    *weight += own * along_trim * velocity.y;
                }
            }
        }

        let used: Vec<usize> = (0..strips.len()).filter(|&strip| !strips[strip].is_empty()).collect();
        let level =
            |strip: usize, share: f64| (grid[1][strip] + share * (grid[1][strip + 1] - grid[1][strip]), Side::After);
        let vs: Vec<_> = used.iter().flat_map(|&strip| LEVELS.map(|share| level(strip, share))).collect();
        let last_column = strips.iter().filter_map(|rows| rows.keys().last()).max().copied().unwrap_or(0);
        let mut rows = JetRows::new(&self.surface, &vs);
        let mut weights = vec![0.0; vs.len()];
        for column in (first_column..last_column).rev() {
            for (own, &strip) in weights.chunks_mut(LEVELS.len()).zip(&used) {
                for (weight, added) in own.iter_mut().zip(strips[strip].get(&(column + 1)).into_iter().flatten()) {
                    *weight += added;
                }
            }
            for (u, width) in nodes(&grid[0][column..column + 2], rule) {
                for (jet, weight) in rows.at((u, Side::After)).zip(&weights) {
                    add(&jet, width * weight);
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
        let each: Vec<f64> = faces.par_iter().map(|&face| of_face(&self.faces[face])).collect();
        each.into_iter().sum()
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
