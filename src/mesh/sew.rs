//! Meshes without cracks: where surfaces share an edge, each takes on the other's vertices along it.

use std::collections::HashMap;

use glam::DVec3;
use rayon::prelude::*;

use super::greedy::{Refiner, Rim, is_worth_thinning};
use super::sheet::Grid;
use super::weld::welding_reach;
use super::{Fineness, MAX_TRIANGLES, Mesh, Sheet, TooFine, Vertex, sides};
use crate::analysis::{Border, BoxTree};
use crate::nurbs::{Along, Bounds, NurbsSurface, Side};

struct Part {
    mesh: Mesh,
    rims: [Rim; 4],
    borders: Vec<Border>,
    /// The same as for welding, so that whatever is too near to be stitched in is then welded.
    reach: f64,
}

/// The borders of all the parts.
struct Borders<'a> {
    list: Vec<(&'a Part, &'a Border)>,
    tree: BoxTree,
}

impl<'a> Borders<'a> {
    fn of(parts: &'a [Part]) -> Self {
        let list = Vec::from_iter(parts.iter().flat_map(|part| part.borders.iter().map(move |border| (part, border))));
        let tree = BoxTree::new(list.iter().map(|(_, border)| border.curve.bounds()));
        Self { list, tree }
    }

    /// The vertices of the other borders whose boxes come within reach of this one's.
    fn vertices_near(&self, border: &Border, reach: f64) -> Vec<DVec3> {
        let mut points = Vec::new();
        for index in self.tree.overlapping(border.curve.bounds().grown(reach)) {
            let (part, other) = self.list[index];
            if !std::ptr::eq(other, border) {
                points.extend(part.rim(other).iter().map(|&(_, vertex)| part.position(vertex)));
            }
        }
        points
    }
}

fn rims_of(grid: &Grid) -> [Rim; 4] {
    [0, 1, 2, 3].map(|index| {
        let along = Along::BOTH[index / 2];
        let across = index % 2 * (grid[along.other() as usize].len() - 1);
        let vertex = |[row, column]: [usize; 2]| (row * grid[1].len() + column) as u32;
        grid[along as usize].iter().enumerate().map(|(line, &at)| (at, vertex(along.pair(line, across)))).collect()
    })
}

impl Part {
    fn rim(&self, border: &Border) -> &Rim {
        &self.rims[2 * border.edge.along as usize + usize::from(border.edge.side == Side::Before)]
    }

    fn position(&self, index: u32) -> DVec3 {
        self.mesh.vertices[index as usize].position
    }

    fn sewn_to(&self, borders: &Borders) -> Mesh {
        let mut vertices = self.mesh.vertices.clone();
        let mut stitches = Stitches::new();
        for border in &self.borders {
            let rim = self.rim(border);
            let reach = self.reach;
            let mut neighbours: Vec<_> = borders
                .vertices_near(border, reach)
                .into_iter()
                .map(|point| (border.locator.closest(point), point))
                .filter(|(foot, _)| foot.distance <= reach)
                .collect();
            neighbours.sort_by(|a, b| a.0.u.total_cmp(&b.0.u));
            neighbours.dedup_by(|a, b| a.1.distance(b.1) <= reach);
            for (foot, position) in neighbours {
                let next = rim.partition_point(|&(at, _)| at <= foot.u).clamp(1, rim.len() - 1);
                let side = [rim[next - 1].1, rim[next].1];
                if side.iter().all(|&end| self.position(end).distance(position) > reach) {
                    stitches.entry(side).or_default().push(vertices.len() as u32);
                    vertices.push(Vertex { position, ..vertices[side[0] as usize] });
                }
            }
        }
        Mesh { vertices, triangles: split_at_stitches(self.mesh.triangles.clone(), stitches) }
    }
}

/// The vertices to insert in a side, in order from its first end.
type Stitches = HashMap<[u32; 2], Vec<u32>>;

/// Makes a fan of each triangle that has new vertices on a side.
fn split_at_stitches(mut open: Vec<[u32; 3]>, mut stitches: Stitches) -> Vec<[u32; 3]> {
    let mut triangles = Vec::new();
    while let Some(triangle) = open.pop() {
        let stitched = sides(triangle).into_iter().enumerate().find_map(|(index, [from, to])| {
            let inner = stitches
                .remove(&[from, to])
                .or_else(|| Some(stitches.remove(&[to, from])?.into_iter().rev().collect()))?;
            Some(([vec![from], inner, vec![to]].concat(), triangle[(index + 2) % 3]))
        });
        match stitched {
            Some((chain, apex)) => open.extend(chain.windows(2).map(|pair| [pair[0], pair[1], apex])),
            None => triangles.push(triangle),
        }
    }
    triangles
}

/// A mesh for each surface. Edges within `gap` of each other are shared.
pub fn sewn(surfaces: &[(&NurbsSurface, Fineness)], gap: f64) -> Result<Vec<Mesh>, TooFine> {
    let grids =
        surfaces.par_iter().map(|(surface, fineness)| surface.sparse_grid(*fineness)).collect::<Result<Vec<_>, _>>()?;
    if grids.iter().map(|[us, vs]| 2 * us.len() * vs.len()).sum::<usize>() > MAX_TRIANGLES {
        return Err(TooFine);
    }
    let part = |(&(surface, fineness), grid): (&(&NurbsSurface, _), Grid)| {
        let thinned = is_worth_thinning(surface, &grid, fineness)
            .then(|| Refiner { surface, grid: &grid, fineness }.whole_sheet());
        let (mesh, rims) = thinned.flatten().unwrap_or_else(|| (surface.mesh_on(&grid), rims_of(&grid)));
        let reach = welding_reach(Bounds::of(mesh.vertices.iter().map(|vertex| vertex.position)), gap);
        Part { mesh, rims, borders: Border::all(surface), reach }
    };
    let parts: Vec<Part> = surfaces.par_iter().zip(grids).map(part).collect();
    let borders = Borders::of(&parts);
    Ok(parts.par_iter().map(|part| part.sewn_to(&borders)).collect())
}
