//! Which way the triangles of a welded mesh face: outwards, and into the void on the wall of a hollow.

use std::collections::HashMap;
use std::f64::consts::TAU;

use glam::DVec3;

use super::Welded;
use super::weld::open_sides;
use crate::analysis::BoxTree;
use crate::nurbs::Bounds;

/// An open shell that holds less than this share of the cube on its size, such as a flat sheet, has no outside.
const LEAST_VOLUME: f64 = 1e-3;

/// A shell is inside another if its box is, and this many of its corners.
const PROBES: usize = 32;

struct Shell {
    parts: Vec<usize>,
    triangles: Vec<[u32; 3]>,
    bounds: Bounds,
    is_closed: bool,
}

impl Welded {
    pub(super) fn orient(&mut self) {
        let mut shells = Vec::new();
        for parts in self.connect() {
            let triangles: Vec<[u32; 3]> = parts.iter().flat_map(|&part| self.parts[part].iter().copied()).collect();
            let bounds = Bounds::of(triangles.iter().flat_map(|&triangle| self.corners(triangle)));
            if !triangles.is_empty() {
                shells.push(Shell { is_closed: Self::is_closed(&triangles), parts, triangles, bounds });
            }
        }
        let tree = BoxTree::new(shells.iter().map(|shell| shell.bounds));
        for shell in &shells {
            let around =
                tree.overlapping(shell.bounds).into_iter().filter(|&other| self.encloses(&shells[other], shell));
            let is_hollow = around.count() % 2 == 1;
            let volume = self.volume_about(self.middle_of_openings(shell), &shell.triangles);
            let has_an_outside = shell.is_closed || volume.abs() > LEAST_VOLUME * shell.bounds.size().powi(3);
            if has_an_outside && (volume < 0.0) != is_hollow {
                for &part in &shell.parts {
                    self.flip(part);
                }
            }
            if is_hollow {
                self.hollows.push(shell.parts[0]);
            }
        }
    }

    /// Measured from here, an open shell's volume is that with its openings capped.
    fn middle_of_openings(&self, shell: &Shell) -> DVec3 {
        let rim = Bounds::of(open_sides(&shell.triangles).into_iter().map(|[from, _]| self.points[from as usize]));
        if rim.is_empty() { shell.bounds.center() } else { rim.center() }
    }

    fn encloses(&self, outer: &Shell, inner: &Shell) -> bool {
        let has_room = outer.bounds.min.cmplt(inner.bounds.min).all() && inner.bounds.max.cmplt(outer.bounds.max).all();
        let mut probes = inner
            .triangles
            .iter()
            .step_by(inner.triangles.len() / PROBES + 1)
            .map(|&triangle| self.corners(triangle)[0]);
        outer.is_closed
            && inner.is_closed
            && has_room
            && probes.all(|point| self.solid_angle(&outer.triangles, point).abs() > TAU)
    }

    /// The whole sphere from inside a closed shell, and nothing from outside (Van Oosterom and Strackee).
    fn solid_angle(&self, triangles: &[[u32; 3]], eye: DVec3) -> f64 {
        let mut angle = 0.0;
        for &triangle in triangles {
            let [a, b, c] = self.corners(triangle).map(|corner| (corner - eye).normalize_or_zero());
            angle += 2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a));
        }
        angle
    }

    fn flip(&mut self, part: usize) {
        for triangle in &mut self.parts[part] {
            triangle.swap(1, 2);
        }
    }

    /// Has neighbours run through their shared sides in opposite ways. Gives the parts of each connected shell.
    fn connect(&mut self) -> Vec<Vec<usize>> {
        let rims: Vec<_> = self.parts.iter().map(|part| open_sides(part)).collect();
        let mut owners: HashMap<[u32; 2], Vec<usize>> = HashMap::new();
        for (part, rim) in rims.iter().enumerate() {
            for &side in rim {
                owners.entry(side).or_default().push(part);
            }
        }
        let mut flipped: Vec<Option<bool>> = vec![None; rims.len()];
        let mut shells = Vec::new();
        for first in 0..rims.len() {
            let mut open = vec![(first, false)];
            let mut shell = Vec::new();
            while let Some((part, flips)) = open.pop() {
                if flipped[part].is_some() {
                    continue;
                }
                flipped[part] = Some(flips);
                shell.push(part);
                if flips {
                    self.flip(part);
                }
                for (side, flips) in rims[part].iter().flat_map(|&[a, b]| [([b, a], flips), ([a, b], !flips)]) {
                    for &other in owners.get(&side).into_iter().flatten() {
                        if flipped[other].is_none() {
                            open.push((other, flips));
                        }
                    }
                }
            }
            if !shell.is_empty() {
                shells.push(shell);
            }
        }
        shells
    }
}
