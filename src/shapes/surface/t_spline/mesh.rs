//! A T-mesh in index space: a grid with a line for each knot, of which only some stretches are edges.
//!
//! The two outermost lines on each side are a frame that carries no points. Inside it runs the border of the mesh.

use super::blending::LocalKnots;
use crate::nurbs::Along;

pub const FRAME: usize = 2;

/// An index into the knots in u, and one into those in v.
pub type Anchor = [usize; 2];

/// The first and the last line of a rectangle, in u and in v.
pub type Face = [[usize; 2]; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct TMesh {
    /// How many knots there are in u and in v.
    size: [usize; 2],
    /// For each anchor, with v running fastest.
    is_vertex: Vec<bool>,
    /// Whether an edge runs from the anchor to the next one in u, and in v.
    has_step: Vec<[bool; 2]>,
}

/// The anchor on the same line `along`, at another index.
pub fn moved(anchor: Anchor, along: Along, index: usize) -> Anchor {
    along.pair(index, along.other().of(anchor))
}

impl TMesh {
    pub fn empty(size: [usize; 2]) -> Self {
        Self { size, is_vertex: vec![false; size[0] * size[1]], has_step: vec![[false; 2]; size[0] * size[1]] }
    }

    /// A whole grid on these lines in u and in v.
    pub fn grid(size: [usize; 2], lines: [&[usize]; 2]) -> Self {
        let mut mesh = Self::empty(size);
        for along in Along::BOTH {
            for &line in along.other().of(lines) {
                for ends in along.of(lines).windows(2) {
                    mesh.add_edge([ends[0], ends[1]].map(|end| along.pair(end, line)));
                }
            }
        }
        mesh
    }

    fn slot(&self, [u, v]: Anchor) -> usize {
        u * self.size[1] + v
    }

    /// The first and the last line that can carry points.
    pub fn border(&self, along: Along) -> [usize; 2] {
        [FRAME, along.of(self.size) - 1 - FRAME]
    }

    pub fn is_vertex(&self, anchor: Anchor) -> bool {
        self.is_vertex[self.slot(anchor)]
    }

    /// Whether an edge runs to the anchor from before it, and whether one runs on after it.
    pub fn arms(&self, anchor: Anchor, along: Along) -> [bool; 2] {
        [moved(anchor, along, along.of(anchor) - 1), anchor].map(|from| along.of(self.has_step[self.slot(from)]))
    }

    /// Whether the anchor is on an edge that runs `along`.
    pub fn is_on_edge(&self, anchor: Anchor, along: Along) -> bool {
        self.arms(anchor, along).contains(&true)
    }

    /// Whether a ray that runs `along` takes a knot at this anchor.
    pub fn stops_ray(&self, anchor: Anchor, along: Along) -> bool {
        let [first, last] = self.border(along);
        !(first..=last).contains(&along.of(anchor)) || self.is_vertex(anchor) || self.is_on_edge(anchor, along.other())
    }

    /// Where the rays from an anchor first take a knot, backwards and forwards.
    fn stops(&self, anchor: Anchor, along: Along) -> [usize; 2] {
        [false, true].map(|is_forward| self.next_stop(anchor, along, is_forward))
    }

    fn next_stop(&self, anchor: Anchor, along: Along, is_forward: bool) -> usize {
        let mut index = along.of(anchor);
        loop {
            index = if is_forward { index + 1 } else { index - 1 };
            if self.stops_ray(moved(anchor, along, index), along) {
                return index;
            }
        }
    }

    /// Sederberg's first rule: the knots of a point are the first two edges that a ray meets on each side.
    pub fn local_knots(&self, anchor: Anchor) -> [LocalKnots; 2] {
        Along::BOTH.map(|along| {
            let [before, after] = self.stops(anchor, along);
            let first = self.next_stop(moved(anchor, along, before), along, false);
            let last = self.next_stop(moved(anchor, along, after), along, true);
            [first, before, along.of(anchor), after, last]
        })
    }

    /// The vertices at the other ends of a vertex's edges `along`, backwards and forwards.
    pub fn neighbours(&self, anchor: Anchor, along: Along) -> [Option<Anchor>; 2] {
        let arms = self.arms(anchor, along);
        [0, 1].map(|side| arms[side].then(|| moved(anchor, along, self.next_stop(anchor, along, side == 1))))
    }

    /// The face that holds the square from this anchor to the next in u and in v.
    pub fn face_at(&self, square: Anchor) -> Face {
        Along::BOTH.map(|along| {
            let is_side = |&index: &usize| along.other().of(self.has_step[self.slot(moved(square, along, index))]);
            let [first, last] = self.border(along);
            let own = along.of(square);
            [(first..=own).rfind(is_side).unwrap_or(first), (own + 1..=last).find(is_side).unwrap_or(last)]
        })
    }

    /// With its two vertices, which are on one line.
    pub fn add_edge(&mut self, ends: [Anchor; 2]) {
        let along = if ends[0][0] == ends[1][0] { Along::V } else { Along::U };
        let [from, to] = ends.map(|end| along.of(end));
        for index in from.min(to)..from.max(to) {
            let slot = self.slot(moved(ends[0], along, index));
            self.has_step[slot][along as usize] = true;
        }
        for end in ends {
            let slot = self.slot(end);
            self.is_vertex[slot] = true;
        }
    }

    /// Splits the face that the anchor is in with an edge through it.
    pub fn split_face(&mut self, through: Anchor, along: Along) {
        let ends = self.stops(through, along).map(|index| moved(through, along, index));
        self.add_edge(ends);
        for end in ends {
            self.add_vertex(end, along);
        }
    }

    /// Inside a face it needs an edge to stand on, which is laid `along`.
    pub fn add_vertex(&mut self, anchor: Anchor, along: Along) {
        if Along::BOTH.iter().all(|&along| !self.is_on_edge(anchor, along)) {
            self.split_face(anchor, along);
        }
        let slot = self.slot(anchor);
        self.is_vertex[slot] = true;
        for facing in Vec::from_iter(self.facing(anchor)) {
            self.add_edge([anchor, facing]);
        }
    }

    /// Sederberg's second rule: two vertices that face each other across a face must be joined.
    fn facing(&self, anchor: Anchor) -> impl Iterator<Item = Anchor> {
        Along::BOTH.into_iter().flat_map(move |along| {
            let ends = self.stops(anchor, along).into_iter().zip(self.arms(anchor, along));
            let unjoined = ends.filter(|(_, has_arm)| !has_arm).map(move |(index, _)| moved(anchor, along, index));
            unjoined.filter(|&other| self.is_vertex(other))
        })
    }

    /// Every place inside the frame.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor> + use<> {
        let [[u_first, u_last], [v_first, v_last]] = Along::BOTH.map(|along| self.border(along));
        (u_first..=u_last).flat_map(move |u| (v_first..=v_last).map(move |v| [u, v]))
    }

    /// The first place where it is not a mesh of rectangles, and what is wrong there.
    pub fn fault(&self) -> Option<(Anchor, &'static str)> {
        self.anchors().find_map(|anchor| {
            let arms = Along::BOTH.map(|along| self.arms(anchor, along));
            let runs_through = arms.map(|arms| arms == [true; 2]);
            let on_border = Along::BOTH.map(|along| self.border(along).contains(&along.of(anchor)));
            let is_border_whole = |along: Along| {
                let expected = self.border(along).map(|end| end != along.of(anchor));
                !along.other().of(on_border) || along.of(arms) == expected
            };
            let problem = if !Along::BOTH.into_iter().all(is_border_whole) {
                "the border has a gap"
            } else if !self.is_vertex(anchor) {
                arms.iter().all(|arms| arms.contains(&true)).then_some("two edges meet without a point")?
            } else if !runs_through.contains(&true) && on_border != [true; 2] {
                "an edge ends inside a face"
            } else {
                self.facing(anchor).next().map(|_| "two points face each other without an edge")?
            };
            Some((anchor, problem))
        })
    }

    /// The same mesh with a spare line before the one at `index`.
    pub fn with_line(&self, along: Along, index: usize) -> Self {
        let mut size = self.size;
        size[along as usize] += 1;
        let mut mesh = Self::empty(size);
        for anchor in mesh.anchors() {
            let own = along.of(anchor);
            let old = self.slot(moved(anchor, along, own - usize::from(own >= index)));
            let slot = mesh.slot(anchor);
            if own == index {
                mesh.has_step[slot][along as usize] = along.of(self.has_step[old]);
            } else {
                mesh.has_step[slot] = self.has_step[old];
                mesh.is_vertex[slot] = self.is_vertex[old];
            }
        }
        mesh
    }
}
