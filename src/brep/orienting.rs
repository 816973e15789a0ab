//! Which way the faces of a body face: as their neighbours do, outwards, and into the void on the wall of a hollow.

use super::body::Brep;
use crate::mesh::{Fineness, Mesh, Welded};

/// Shells that are told apart by meshes this fine, as a share of the size, may have a wall as thin as this.
const NESTING_TOLERANCE: f64 = 5e-4;

impl Brep {
    pub(super) fn orient(&mut self) {
        self.agree_with_neighbours();
        let closed: Vec<Vec<usize>> =
            self.shells().into_iter().filter(|shell| shell.is_closed).map(|shell| shell.faces).collect();
        let hollows = if closed.len() > 1 { self.hollows_among(&closed) } else { Vec::new() };
        for (index, faces) in closed.iter().enumerate() {
            if (self.rough_volume(faces) < 0.0) != hollows.contains(&index) {
                for &face in faces {
                    self.faces[face].is_reversed ^= true;
                }
            }
        }
    }

    fn agree_with_neighbours(&mut self) {
        // Two faces agree if they run through their edge in opposite ways.
        let mut neighbours = vec![Vec::new(); self.faces.len()];
        for uses in &self.edges {
            if let [a, b] = uses[..] {
                neighbours[a.trim.face].push((b.trim.face, !b.is_reversed));
                neighbours[b.trim.face].push((a.trim.face, !b.is_reversed));
            }
        }
        let mut is_settled = vec![false; self.faces.len()];
        for first in 0..self.faces.len() {
            let mut open = vec![(first, self.faces[first].is_reversed)];
            while let Some((face, is_reversed)) = open.pop() {
                if !std::mem::replace(&mut is_settled[face], true) {
                    self.faces[face].is_reversed = is_reversed;
                    open.extend(neighbours[face].iter().map(|&(other, flips)| (other, is_reversed ^ flips)));
                }
            }
        }
    }

    fn hollows_among(&self, shells: &[Vec<usize>]) -> Vec<usize> {
        let fineness = Fineness::new(NESTING_TOLERANCE * self.bounds().size(), 1.0);
        let meshes: Vec<Mesh> =
            shells.iter().map(|faces| self.part(faces).mesh(fineness).unwrap_or_default()).collect();
        Welded::new(&meshes, 0.0).hollows
    }

    /// Whether all neighbours agree, which they cannot on a Möbius band.
    pub fn has_two_sides(&self) -> bool {
        self.edges.iter().all(|uses| match uses[..] {
            [a, b] => (self.faces[a.trim.face].is_reversed == self.faces[b.trim.face].is_reversed) == b.is_reversed,
            _ => true,
        })
    }
}
