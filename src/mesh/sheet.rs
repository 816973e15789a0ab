//! Meshing a surface with two parameters on a grid whose lines crowd where it bends.

use glam::DVec3;

use super::{MAX_TRIANGLES, Mesh, TooFine, Vertex};
use crate::background;
use crate::numbers::steps;
use crate::nurbs::{Along, Bounds, NurbsSurface, Side, SurfaceJet, distance_to_segment};

/// Each round halves the cells that stray, so this many reach the last digits of a parameter.
const MAX_ROUNDS: usize = 44;

/// In radians. With cells that turn this little, a sphere loses less than 0.5% of its volume.
const USUAL_TURN: f64 = 0.1;

/// A cusp never straightens, so a cell that is this many times within the tolerance may turn as it likes.
pub(super) const MAX_REFINEMENT: f64 = 300.0;

/// The lines of a grid in u and in v.
pub type Grid = [Vec<f64>; 2];

#[derive(Clone, Copy, Debug)]
pub struct Fineness {
    pub tolerance: f64,
    /// The most that the surface may turn across a cell, in radians.
    pub turn: f64,
    /// Cells outside this box are left coarse.
    pub within: Option<Bounds>,
    /// Whether time is spent on needing fewer triangles, which a file gains by and a frame does not.
    pub saves_triangles: bool,
}

impl Fineness {
    /// For the tolerance that was asked for, or else the usual one.
    pub fn for_export(tolerance: Option<f64>, bounds: Bounds) -> Self {
        let usual = Self::new(super::USUAL_TOLERANCE * bounds.size(), USUAL_TURN);
        tolerance.map_or(usual, |tolerance| Self::new(tolerance, 1.0))
    }

    /// About a pixel when the shape fills the view, with facets that shade smoothly.
    pub fn for_viewing(bounds: Bounds) -> Self {
        const TOLERANCE: f64 = 2e-3;
        const TURN: f64 = 0.12;
        Self { saves_triangles: false, ..Self::new(TOLERANCE * bounds.size(), TURN) }
    }

    /// For a drag. It takes about a quarter of the time of [`Self::for_viewing`].
    pub fn while_moving(bounds: Bounds) -> Self {
        let at_rest = Self::for_viewing(bounds);
        Self { tolerance: 4.0 * at_rest.tolerance, turn: 3.0 * at_rest.turn, ..at_rest }
    }

    pub fn new(tolerance: f64, turn: f64) -> Self {
        Self { tolerance, turn, within: None, saves_triangles: true }
    }

    /// An arc that turns by θ stands θ/8 of its chord away from it.
    pub fn allows(&self, gap: f64, chord: f64) -> bool {
        gap <= self.tolerance.min((chord * self.turn / 8.0).max(self.tolerance / MAX_REFINEMENT))
    }
}

pub trait Sheet {
    /// Lines that are close enough for no bend to hide between them.
    fn first_grid(&self) -> Grid;

    /// With v running fastest.
    fn positions(&self, grid: &Grid) -> Vec<DVec3>;

    /// A line that is listed twice is a crease, and is taken once from each side.
    fn vertices(&self, grid: &Grid) -> Vec<Vertex>;

    fn grid(&self, fineness: Fineness) -> Result<Grid, TooFine> {
        self.grid_from(self.first_grid(), fineness)
    }

    /// As [`Self::grid`], without the first lines that a mesh has no need of. A dense net is often nearly flat.
    fn sparse_grid(&self, fineness: Fineness) -> Result<Grid, TooFine> {
        let dense = self.first_grid();
        let [rows, columns] = dense.each_ref().map(Vec::len);
        if 2 * rows * columns > MAX_TRIANGLES {
            return Err(TooFine);
        }
        let points = self.positions(&dense);
        let [kept_rows, kept_columns] = [
            needed_lines([rows, columns], |row, column| points[row * columns + column], fineness),
            needed_lines([columns, rows], |column, row| points[row * columns + column], fineness),
        ];
        let sparse = [(0, kept_rows), (1, kept_columns)]
            .map(|(axis, kept)| kept.into_iter().map(|line| dense[axis][line]).collect());
        self.grid_from(sparse, fineness)
    }

    fn grid_from(&self, mut grid: Grid, fineness: Fineness) -> Result<Grid, TooFine> {
        for _ in 0..MAX_ROUNDS {
            if 2 * grid[0].len() * grid[1].len() > MAX_TRIANGLES {
                return Err(TooFine);
            }
            background::checkpoint();
            let strays = straying(self, &grid, fineness);
            if !strays.iter().flatten().any(|&strays| strays) {
                break;
            }
            grid = [0, 1].map(|axis| halved(&grid[axis], |index| strays[axis][index]));
        }
        Ok(grid)
    }

    fn mesh_on(&self, grid: &Grid) -> Mesh {
        let [rows, columns] = grid.each_ref().map(Vec::len);
        let cells = (1..rows).flat_map(|row| (1..columns).map(move |column| (row, column)));
        let wide =
            cells.filter(|&(row, column)| grid[0][row - 1] < grid[0][row] && grid[1][column - 1] < grid[1][column]);
        let triangles = wide.flat_map(|(row, column)| {
            let far = (row * columns + column) as u32;
            let columns = columns as u32;
            [[far - columns - 1, far - 1, far], [far - columns - 1, far, far - columns]]
        });
        Mesh { vertices: self.vertices(grid), triangles: triangles.collect() }
    }

    fn mesh(&self, fineness: Fineness) -> Result<Mesh, TooFine> {
        Ok(self.mesh_on(&self.grid(fineness)?))
    }
}

/// Which of `lines` lines keep all the `paths` polylines across them straight enough, by Douglas and Peucker's method.
fn needed_lines([lines, paths]: [usize; 2], point: impl Fn(usize, usize) -> DVec3, fineness: Fineness) -> Vec<usize> {
    /// Each direction gets half of the tolerance, and the samples may miss the top of a bend.
    const MARGIN: f64 = 2.4;
    let mut kept = vec![0];
    let mut open = vec![lines - 1];
    // A bend is most likely on the path that had the last one.
    let mut likely = 0;
    while let Some(&to) = open.last() {
        let from = kept[kept.len() - 1];
        let bend = |path: usize| {
            let chord = [point(from, path), point(to, path)];
            let gaps = (from + 1..to).map(|line| (distance_to_segment(point(line, path), chord), line));
            let (gap, line) = gaps.max_by(|a, b| a.0.total_cmp(&b.0))?;
            (!fineness.allows(MARGIN * gap, 2.0 * chord[0].distance(chord[1]))).then_some((path, line))
        };
        match (likely..paths).chain(0..likely).find_map(bend) {
            Some((path, line)) => {
                likely = path;
                open.push(line);
            }
            None => kept.extend(open.pop()),
        }
    }
    kept
}

/// The lines, with one more in the middle of each chosen interval.
fn halved(lines: &[f64], chosen: impl Fn(usize) -> bool) -> Vec<f64> {
    let mut finer = Vec::new();
    for (index, pair) in lines.windows(2).enumerate() {
        finer.push(pair[0]);
        if chosen(index) {
            finer.push(pair[0].midpoint(pair[1]));
        }
    }
    finer.extend(lines.last());
    finer
}

/// Which intervals of each direction have a cell that strays, judged at its middle and the middles of its sides.
fn straying(sheet: &(impl Sheet + ?Sized), grid: &Grid, fineness: Fineness) -> [Vec<bool>; 2] {
    let mut strays = grid.each_ref().map(|lines| vec![false; lines.len() - 1]);
    let across = halved(&grid[1], |_| true);
    // A band at a time, so that the samples of a large mesh are never all in memory.
    for first in (0..grid[0].len() - 1).step_by(64) {
        let band = &grid[0][first..grid[0].len().min(first + 65)];
        let points = sheet.positions(&[halved(band, |_| true), across.clone()]);
        for (row, column) in (0..band.len() - 1).flat_map(|row| (0..grid[1].len() - 1).map(move |column| (row, column)))
        {
            let at = |i: usize, j: usize| points[(2 * row + i) * across.len() + 2 * column + j];
            let bounds = || Bounds::of((0..9).map(|index| at(index / 3, index % 3)));
            if fineness.within.is_some_and(|within| !bounds().grown(bounds().size() / 4.0).overlaps(within)) {
                continue;
            }
            let sags = |[a, middle, b]: [DVec3; 3]| {
                !fineness.allows(2.0 * distance_to_segment(middle, [a, b]), 2.0 * a.distance(b))
            };
            let in_u = (0..3).any(|j| sags([at(0, j), at(1, j), at(2, j)]));
            let in_v = (0..3).any(|i| sags([at(i, 0), at(i, 1), at(i, 2)]));
            // A twisted cell strays even though its sides are straight.
            let along_u = at(2, 1) - at(0, 1);
            let along_v = at(1, 2) - at(1, 0);
            let normal = along_u.cross(along_v).normalize_or_zero();
            let twist = (at(0, 0) + at(2, 2) - at(0, 2) - at(2, 0)).dot(normal).abs() / 4.0;
            let bulge = (at(1, 1) - at(0, 0).midpoint(at(2, 2))).dot(normal).abs();
            let narrow = along_u.length().min(along_v.length());
            let twisted = !in_u && !in_v && (bulge > fineness.tolerance || !fineness.allows(twist, 2.0 * narrow));
            strays[0][first + row] |= in_u || (twisted && along_u.length() > narrow);
            strays[1][column] |= in_v || (twisted && along_u.length() <= narrow);
        }
    }
    strays
}

impl NurbsSurface {
    /// Lines through every span, `count` to each, with each knot listed twice if it may be a crease.
    fn lines(&self, along: Along, count: usize, creases: bool) -> Vec<f64> {
        let knots = self.knots_along(along);
        let mut lines = vec![knots.domain()[0]];
        for [from, to] in knots.spans().map(|span| knots.span_domain(span)) {
            let is_crease = creases && lines.len() > 1 && knots.multiplicity(from) >= knots.degree();
            lines.extend(steps([from, to], count).skip(usize::from(!is_crease)));
        }
        lines
    }

    /// At a pole, the normal and the curvatures are taken from nearby.
    fn vertex(&self, jet: &SurfaceJet, uv: [f64; 2], sides: [Side; 2]) -> Vertex {
        let (normal, curvatures) = match self.regular_normal(jet) {
            Some(normal) => (Some(normal), Some(jet.curvatures(normal))),
            None => (
                self.normal_from(uv, sides),
                self.regular_near(uv, sides).map(|(normal, near)| near.curvatures(normal)),
            ),
        };
        Vertex {
            position: jet.point,
            normal: normal.unwrap_or_default(),
            shares: [0, 1].map(|axis| self.knots()[axis].share_of(uv[axis]) as f32),
            curvatures: curvatures
                .unwrap_or_default()
                .map(|value| if (value as f32).is_finite() { value as f32 } else { 0.0 }),
        }
    }

    pub(crate) fn vertex_at(&self, uv: [f64; 2]) -> Vertex {
        self.vertex(&self.jet(uv, [Side::After; 2]), uv, [Side::After; 2])
    }

    /// A mesh that looks smooth, on a grid that holds still while the net is dragged.
    pub(crate) fn viewing_mesh(&self) -> Mesh {
        let lines = |along| {
            let knots = self.knots_along(along);
            self.lines(
                along,
                (96 / knots.spans().count()).clamp(knots.degree().min(2), 8 * knots.degree().clamp(3, 8)),
                true,
            )
        };
        self.mesh_on(&Along::BOTH.map(lines))
    }
}

impl Sheet for NurbsSurface {
    fn first_grid(&self) -> Grid {
        Along::BOTH.map(|along| self.lines(along, along.of(self.degrees()), false))
    }

    fn positions(&self, [us, vs]: &Grid) -> Vec<DVec3> {
        self.grid_points(us, vs)
    }

    fn vertices(&self, grid: &Grid) -> Vec<Vertex> {
        let [us, vs] = grid.each_ref().map(|lines| {
            let side =
                |index: usize| if lines.get(index + 1) == Some(&lines[index]) { Side::Before } else { Side::After };
            lines.iter().enumerate().map(|(index, &line)| (line, side(index))).collect::<Vec<_>>()
        });
        let parameters = us.iter().flat_map(|u| vs.iter().map(move |v| ([u.0, v.0], [u.1, v.1])));
        self.jets([&us, &vs])
            .into_iter()
            .zip(parameters)
            .map(|(jet, (uv, sides))| self.vertex(&jet, uv, sides))
            .collect()
    }
}
