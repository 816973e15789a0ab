//! The parts into which another shape divides a body.

use glam::DVec3;

use super::body::Brep;
use super::dividing::{SAME_NODE, lies_along};
use super::face::Face;
use super::locator::SurfaceLocator;
use super::meeting::Meetings;
use super::plane_faces::Plane;
use super::waterline::WATERLINE_TOLERANCE;
use crate::analysis::Locator;
use crate::nurbs::{Along, NurbsCurve, NurbsError, Side};

impl Brep {
    /// The meetings must be those of this body with another.
    pub fn parts(&self, meetings: &Meetings) -> Result<Vec<Self>, NurbsError> {
        let mut faces = Vec::new();
        for (index, face) in self.faces.iter().enumerate() {
            let cuts: Vec<NurbsCurve> = meetings.on_face(index).cloned().collect();
            faces.extend(if cuts.is_empty() { vec![face.clone()] } else { face.divided(&cuts, meetings.gap)? });
        }
        let whole = Self::sewn(faces, self.own_gap().max(SAME_NODE * meetings.gap))?;
        let cuts: Vec<Locator> = meetings.pieces().map(Locator::new).collect();
        let groups = whole.connected_by(|uses| !lies_along(whole.edge_curve(uses), &cuts, meetings.gap));
        Ok(groups.iter().map(|faces| whole.part(faces)).collect())
    }

    /// The distance from a point to the nearest place on a face or an edge.
    pub fn distance(&self, point: DVec3) -> f64 {
        self.faces.iter().map(|face| face.distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// The nearest face, if one is within `reach`.
    pub fn face_at(&self, point: DVec3, reach: f64) -> Option<usize> {
        let near = (0..self.faces.len())
            .filter(|&face| self.faces[face].surface.bounds().distance_squared(point) <= reach * reach);
        let distances = near.map(|face| (face, self.faces[face].distance(point)));
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(face, _)| face)
    }

    /// A sheet of a plane that reaches right across the body.
    pub fn cutter_in(&self, plane: Plane) -> Result<Self, NurbsError> {
        Self::of_surfaces(&[plane.sheet_over(self.bounds().corners())?])
    }

    /// The same body with no face that meets itself, since some programs take no seams. `None` if it has no such face.
    pub fn without_seams(&self) -> Result<Option<Self>, NurbsError> {
        let mut seamed = vec![[false; 2]; self.faces.len()];
        for uses in &self.edges {
            if let [a, b] = uses[..]
                && a.trim.face == b.trim.face
            {
                let [here, there] = [a, b].map(|used| self.trim(used.trim).path.bounds().center());
                for (axis, [from, to]) in self.faces[a.trim.face].surface.domain().into_iter().enumerate() {
                    seamed[a.trim.face][axis] |= (here[axis] - there[axis]).abs() > (to - from) / 2.0;
                }
            }
        }
        if !seamed.as_flattened().contains(&true) {
            return Ok(None);
        }
        let gap = self.accuracy().max(WATERLINE_TOLERANCE * self.bounds().size());
        let mut faces = Vec::new();
        for (face, seamed) in self.faces.iter().zip(seamed) {
            let mut parts = vec![face.clone()];
            for along in Along::BOTH.into_iter().filter(|along| along.of(seamed)) {
                parts = parts.iter().map(|part| part.halves(along, gap)).collect::<Result<Vec<_>, _>>()?.concat();
            }
            faces.extend(parts);
        }
        Self::sewn(faces, gap).map(Some)
    }
}

impl Face {
    pub(super) fn distance(&self, point: DVec3) -> f64 {
        let foot = SurfaceLocator::new(&self.surface).closest(point);
        if self.region().contains(foot.uv.into()) {
            return foot.distance;
        }
        self.trims().map(|trim| Locator::new(&trim.curve).closest(point).distance).fold(f64::INFINITY, f64::min)
    }

    /// Its parts on either side of the middle of one parameter, each on its own half of the surface.
    fn halves(&self, along: Along, gap: f64) -> Result<Vec<Self>, NurbsError> {
        let [from, to] = along.of(self.surface.domain());
        let middle = self.surface.knots_along(along).at_share(0.5);
        let half = |range: [f64; 2]| self.surface.with_rows(along, |row| row.trimmed(range));
        let surfaces = [half([from, middle])?, half([middle, to])?];
        if self.is_whole() {
            return surfaces
                .iter()
                .map(|half| Ok(Self { is_reversed: self.is_reversed, ..Self::whole(half)? }))
                .collect();
        }
        let line = self.surface.isocurve(along.other(), middle, Side::After)?;
        let cuts = self.clipped(&SurfaceLocator::new(&self.surface), line, gap)?;
        let mut parts = self.divided(&cuts, gap)?;
        if parts.len() > 1 {
            for part in &mut parts {
                let [low, high] = along.of(part.window());
                part.surface = surfaces[usize::from(low.midpoint(high) > middle)].clone();
            }
        }
        Ok(parts)
    }
}
