//! Making a face's triangles end exactly on its rims, where those cross or touch in the domain.
//!
//! That happens where a face is thinner than its file's tolerance. The triangles that are added are as thin.

use std::collections::BTreeMap;

use crate::mesh::Mesh;

/// For each vertex, those that a side leads to from it.
#[derive(Default)]
struct Sides(BTreeMap<u32, Vec<u32>>);

impl Sides {
    /// A side and its opposite cancel.
    fn add(&mut self, from: u32, to: u32) {
        let back = self.0.entry(to).or_default();
        match back.iter().position(|&next| next == from) {
            Some(opposite) => _ = back.swap_remove(opposite),
            None if from != to => self.0.entry(from).or_default().push(to),
            None => {}
        }
    }

    /// Since as many sides reach a vertex as leave it, every side is in a cycle.
    fn take_cycles(mut self) -> Vec<Vec<u32>> {
        let mut cycles = Vec::new();
        for start in Vec::from_iter(self.0.keys().copied()) {
            let mut path = vec![start];
            while let Some(next) = self.0.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
                if let Some(visited) = path.iter().position(|&vertex| vertex == next) {
                    cycles.push(path.split_off(visited));
                }
                path.push(next);
            }
        }
        cycles
    }
}

/// Each rim lists its vertices with the mesh on their left.
pub fn mend(mesh: &mut Mesh, rims: &[Vec<u32>]) {
    let mut missing = Sides::default();
    for rim in rims {
        for (&from, &to) in rim.iter().zip(rim.iter().cycle().skip(1)) {
            missing.add(from, to);
        }
    }
    for &[a, b, c] in &mesh.triangles {
        for [from, to] in [[b, a], [c, b], [a, c]] {
            missing.add(from, to);
        }
    }
    for mut cycle in missing.take_cycles() {
        while cycle.len() > 2 {
            let ear = |index: usize| [0, 1, 2].map(|step| cycle[(index + step) % cycle.len()]);
            let span = |index: &usize| {
                let [before, _, after] = mesh.corners(ear(*index));
                before.distance(after)
            };
            let shortest = (0..cycle.len()).min_by(|a, b| span(a).total_cmp(&span(b))).unwrap_or(0);
            mesh.triangles.push(ear(shortest));
            cycle.remove((shortest + 1) % cycle.len());
        }
    }
}
