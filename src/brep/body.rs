//! Faces, and the edges that they share.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec3};

use super::face::Face;
use super::trim::Trim;
use crate::analysis::Groups;
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsCurve, NurbsError, NurbsSurface};

/// A side whose curve is off its surface by more than this share of the face's size is not a side of that face.
const FURTHEST_OFF: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TrimId {
    pub face: usize,
    /// Which of the face's loops.
    pub ring: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EdgeUse {
    pub trim: TrimId,
    /// Whether it runs against the edge's first use.
    pub is_reversed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Brep {
    pub(super) faces: Vec<Face>,
    /// Each has one use if it is open, and two if not. The curve of the first is the edge's own.
    pub(super) edges: Vec<Vec<EdgeUse>>,
}

/// Faces that hang together by their edges.
pub struct Shell {
    pub faces: Vec<usize>,
    pub is_closed: bool,
}

/// Why faces and edges do not make a body.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("a body needs at least one face")]
    NoFaces,
    #[error("face {0} has no loop, or a loop without sides")]
    NoSides(usize),
    #[error("a loop of face {0} is not closed")]
    OpenLoop(usize),
    #[error("a side of face {0} does not lie on its surface")]
    OffSurface(usize),
    #[error("each side must belong to one edge, and an edge to one side or two; that is not so at face {0}")]
    Edges(usize),
}

/// The points where edges end.
pub struct Corners {
    pub points: Vec<DVec3>,
    /// The start and the end of each side.
    pub of_trim: BTreeMap<TrimId, [usize; 2]>,
}

pub fn trim_ids(faces: &[Face]) -> Vec<TrimId> {
    let mut ids = Vec::new();
    for (face, Face { loops, .. }) in faces.iter().enumerate() {
        for (ring, trims) in loops.iter().enumerate() {
            ids.extend((0..trims.len()).map(|index| TrimId { face, ring, index }));
        }
    }
    ids
}

impl TrimId {
    pub fn of(self, faces: &[Face]) -> &Trim {
        &faces[self.face].loops[self.ring][self.index]
    }
}

impl Brep {
    /// For faces whose edges are known, as in a file.
    pub fn checked(faces: Vec<Face>, edges: Vec<Vec<EdgeUse>>) -> Result<Self, Flaw> {
        if faces.is_empty() {
            return Err(Flaw::NoFaces);
        }
        for (index, face) in faces.iter().enumerate() {
            check_face(face, index)?;
        }
        let mut unused: BTreeSet<TrimId> = trim_ids(&faces).into_iter().filter(|id| !id.of(&faces).is_pole).collect();
        for uses in &edges {
            for EdgeUse { trim, .. } in uses {
                if !unused.remove(trim) || uses.len() > 2 || uses[0].is_reversed {
                    return Err(Flaw::Edges(trim.face));
                }
            }
        }
        if let Some(id) = unused.first() {
            return Err(Flaw::Edges(id.face));
        }
        Ok(Self { faces, edges: edges.into_iter().filter(|uses| !uses.is_empty()).collect() })
    }

    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    pub fn edges(&self) -> &[Vec<EdgeUse>] {
        &self.edges
    }

    pub fn trim(&self, id: TrimId) -> &Trim {
        id.of(&self.faces)
    }

    pub fn edge_curve(&self, uses: &[EdgeUse]) -> &NurbsCurve {
        &self.trim(uses[0].trim).curve
    }

    /// For each side that is no pole, its edge and whether it runs against that.
    pub fn edges_by_trim(&self) -> BTreeMap<TrimId, (usize, bool)> {
        let mut edges = BTreeMap::new();
        for (edge, uses) in self.edges.iter().enumerate() {
            edges.extend(uses.iter().map(|used| (used.trim, (edge, used.is_reversed))));
        }
        edges
    }

    /// The sides that no other lies along.
    pub fn open_sides(&self) -> impl Iterator<Item = TrimId> + '_ {
        self.edges.iter().filter(|uses| uses.len() == 1).map(|uses| uses[0].trim)
    }

    pub fn open_edges(&self) -> impl Iterator<Item = &NurbsCurve> {
        self.open_sides().map(|id| &self.trim(id).curve)
    }

    /// Of all its surfaces and curves.
    pub fn point_count(&self) -> usize {
        let of_sides =
            |face: &Face| face.trims().map(|trim| trim.path.points().len() + trim.curve.points().len()).sum::<usize>();
        self.faces.iter().map(|face| face.surface.points().len() + of_sides(face)).sum()
    }

    pub fn is_closed(&self) -> bool {
        !self.faces.is_empty() && self.open_sides().next().is_none()
    }

    /// It holds the whole of every surface, so the body may be much smaller.
    pub fn bounds(&self) -> Bounds {
        self.faces.iter().map(|face| face.surface.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The faces in groups that hang together by the edges that `joins`.
    pub fn connected_by(&self, joins: impl Fn(&[EdgeUse]) -> bool) -> Vec<Vec<usize>> {
        let mut groups = Groups::new(self.faces.len());
        for uses in &self.edges {
            if let [a, b] = uses[..]
                && joins(uses)
            {
                groups.unite(a.trim.face, b.trim.face);
            }
        }
        groups.into_lists()
    }

    pub fn shells(&self) -> Vec<Shell> {
        let open: BTreeSet<usize> = self.open_sides().map(|id| id.face).collect();
        let shell = |faces: Vec<usize>| Shell { is_closed: !faces.iter().any(|face| open.contains(face)), faces };
        self.connected_by(|_| true).into_iter().map(shell).collect()
    }

    /// Each shell that is not the wall of a hollow, with the hollows in it.
    pub fn nested_shells(&self) -> Vec<(Shell, Vec<Shell>)> {
        let shells = self.shells();
        let is_alone = shells.len() == 1;
        let mut outer = Vec::new();
        let mut hollows = Vec::new();
        for shell in shells {
            let volume = if shell.is_closed && !is_alone { self.rough_volume(&shell.faces) } else { 0.0 };
            let boxes = shell.faces.iter().map(|&face| self.faces[face].surface.bounds());
            let bounds = boxes.fold(Bounds::EMPTY, Bounds::union);
            if volume < 0.0 {
                hollows.push((-volume, bounds, shell));
            } else {
                outer.push((volume, bounds, (shell, Vec::new())));
            }
        }
        for (size, own_bounds, hollow) in hollows {
            let around = outer.iter_mut().filter(|(volume, bounds, _)| *volume > size && bounds.overlaps(own_bounds));
            let miss = |bounds: &Bounds| bounds.distance_squared(own_bounds.center());
            match around.min_by(|a, b| miss(&a.1).total_cmp(&miss(&b.1)).then(a.0.total_cmp(&b.0))) {
                Some((.., (_, own))) => own.push(hollow),
                None => outer.push((0.0, own_bounds, (hollow, Vec::new()))),
            }
        }
        outer.into_iter().map(|(.., nested)| nested).collect()
    }

    /// The faces of each shell, with those of its hollows.
    pub fn pieces(&self) -> Vec<Vec<usize>> {
        let mut pieces = Vec::new();
        for (Shell { mut faces, .. }, hollows) in self.nested_shells() {
            faces.extend(hollows.into_iter().flat_map(|hollow| hollow.faces));
            pieces.push(faces);
        }
        pieces
    }

    /// Some of the faces, with the edges between them.
    pub fn part(&self, faces: &[usize]) -> Self {
        let numbers: BTreeMap<usize, usize> = faces.iter().copied().zip(0..).collect();
        let mut edges = Vec::new();
        for uses in &self.edges {
            let renumbered = |used: &EdgeUse| {
                Some(EdgeUse { trim: TrimId { face: *numbers.get(&used.trim.face)?, ..used.trim }, ..*used })
            };
            let mut kept: Vec<EdgeUse> = uses.iter().filter_map(renumbered).collect();
            if let Some(first) = kept.first_mut() {
                first.is_reversed = false;
                edges.push(kept);
            }
        }
        Self { faces: faces.iter().map(|&face| self.faces[face].clone()).collect(), edges }
    }

    pub fn corners(&self) -> Corners {
        let ids = trim_ids(&self.faces);
        let starts: BTreeMap<TrimId, usize> = ids.iter().copied().zip(0..).collect();
        let ends_of = |id: TrimId| {
            let next = (id.index + 1) % self.faces[id.face].loops[id.ring].len();
            [starts[&id], starts[&TrimId { index: next, ..id }]]
        };
        let mut groups = Groups::new(ids.len());
        for &id in ids.iter().filter(|&&id| self.trim(id).is_pole) {
            let [start, end] = ends_of(id);
            groups.unite(start, end);
        }
        for uses in &self.edges {
            if let [first, second] = uses[..] {
                for end in 0..2 {
                    groups.unite(ends_of(first.trim)[end], ends_of(second.trim)[end ^ usize::from(second.is_reversed)]);
                }
            }
        }
        let mut points = Vec::new();
        let mut numbers = vec![0; ids.len()];
        for members in groups.into_lists() {
            for &member in &members {
                numbers[member] = points.len();
            }
            points.push(self.trim(ids[members[0]]).ends()[0]);
        }
        Corners { points, of_trim: ids.iter().map(|&id| (id, ends_of(id).map(|end| numbers[end]))).collect() }
    }

    /// With each face's surface cut afresh from one that has the same shape, so that a file gives the same numbers.
    pub fn with_surfaces_from(mut self, whole: &NurbsSurface) -> Result<Self, NurbsError> {
        for face in &mut self.faces {
            face.surface = whole.within(face.surface.domain())?;
        }
        Ok(self)
    }

    pub fn mapped(&self, map: DAffine3) -> Result<Self, NurbsError> {
        let faces = self.faces.iter().map(|face| face.mapped(map)).collect::<Result<_, _>>()?;
        Ok(Self { faces, edges: self.edges.clone() })
    }
}

pub(super) fn check_face(face: &Face, index: usize) -> Result<(), Flaw> {
    if face.loops.is_empty() || face.loops.iter().any(Vec::is_empty) {
        return Err(Flaw::NoSides(index));
    }
    let reach = FURTHEST_OFF * face.surface.bounds().size();
    let domain = face.surface.domain();
    for ring in &face.loops {
        for (trim, next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if trim.ends()[1].distance(next.ends()[0]) > reach {
                return Err(Flaw::OpenLoop(index));
            }
            let is_on_surface = |t: f64| {
                let place = trim.place(t);
                let is_inside = |axis: usize| {
                    let [from, to] = domain[axis];
                    (from - place[axis]).max(place[axis] - to) <= FURTHEST_OFF * (to - from)
                };
                is_inside(0) && is_inside(1) && face.surface.at(place.into()).distance(trim.curve.at(t)) <= reach
            };
            if trim.path.domain() != trim.curve.domain() || !steps(trim.domain(), 4).all(is_on_surface) {
                return Err(Flaw::OffSurface(index));
            }
        }
    }
    Ok(())
}
