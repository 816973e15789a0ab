//! Local refinement that keeps the shape, after Sederberg, Cardon, Finnigan, North, Zheng and Lyche (2004).

use std::collections::BTreeMap;

use glam::DVec4;

use super::blending::{LocalKnots, split};
use super::mesh::{Anchor, TMesh, moved};
use super::{ControlPoint, TSpline, checked_size};
use crate::nurbs::{Along, Knots, NurbsError, Side};
use crate::shapes::ShapeError;

/// Blending functions by their knots in u and in v, each with the weighted point that it multiplies.
type Terms = BTreeMap<[LocalKnots; 2], DVec4>;

fn anchor_of(knots: [LocalKnots; 2]) -> Anchor {
    knots.map(|local| local[2])
}

impl TSpline {
    /// With a point at (u, v), whose number comes too. A face that holds the place is split both ways.
    pub fn with_point(&self, uv: [f64; 2]) -> Result<(Self, usize), ShapeError> {
        let mut spaced = self.clone();
        let mut lines = [0..0, 0..0];
        for along in Along::BOTH {
            let knots = self.knots(along);
            let [from, to] = knots.domain();
            let outside = NurbsError::OutsideSurface { name: along.name(), value: along.of(uv), from, to };
            let value = knots.nearest_meant(knots.checked_parameter(along.of(uv)).map_err(|_| outside)?);
            if knots.multiplicity(value) == 0 {
                spaced.add_line(along, value)?;
            }
            let values = spaced.knots(along).values();
            let [first, last] = spaced.mesh.border(along);
            let from = values.partition_point(|&knot| knot < value).max(first);
            lines[along as usize] = from..values.partition_point(|&knot| knot <= value).min(last + 1);
        }
        // Where a knot repeats, several lines lie on one another, and the point goes on each.
        let [rows, columns] = lines;
        let anchors: Vec<Anchor> = rows.flat_map(|row| columns.clone().map(move |column| [row, column])).collect();
        let Some(&wanted) = anchors.iter().find(|&&anchor| !spaced.mesh.is_vertex(anchor)) else {
            return Err(ShapeError::Unfit("there is a point there already"));
        };
        let refined = spaced.refined(|mesh| {
            for anchor in anchors {
                if Along::BOTH.iter().all(|&along| !mesh.is_on_edge(anchor, along)) {
                    mesh.split_face(anchor, Along::U);
                    mesh.split_face(anchor, Along::V);
                }
                mesh.add_vertex(anchor, Along::U);
            }
        });
        let node = refined.points.iter().position(|point| point.anchor == wanted).unwrap_or_default();
        Ok((refined, node))
    }

    /// Makes room for a knot that no edge has yet.
    fn add_line(&mut self, along: Along, value: f64) -> Result<(), ShapeError> {
        let index = self.knots(along).span(value, Side::After) + 1;
        let mut values = self.knots(along).values().to_vec();
        values.insert(index, value);
        self.knots[along as usize] = Knots::new(3, values)?;
        checked_size(&self.knots)?;
        self.mesh = self.mesh.with_line(along, index);
        for point in self.points.iter_mut().filter(|point| along.of(point.anchor) >= index) {
            point.anchor[along as usize] += 1;
        }
        Ok(())
    }

    /// The same surface on a mesh with more in it, and with whatever further points that needs.
    pub(super) fn refined(&self, add: impl FnOnce(&mut TMesh)) -> Self {
        let mut terms: Terms =
            self.points.iter().map(|point| (self.mesh.local_knots(point.anchor), point.homogeneous())).collect();
        let mut mesh = self.mesh.clone();
        add(&mut mesh);
        loop {
            terms = self.with_missing_knots(terms, &mesh);
            if !add_missing_vertices(&terms, &mut mesh) {
                break;
            }
        }

        let mut values: BTreeMap<Anchor, DVec4> =
            terms.into_iter().map(|(knots, value)| (anchor_of(knots), value)).collect();
        let mut points = Vec::new();
        for &old in &self.points {
            let value = values.remove(&old.anchor).unwrap_or_default();
            // Away from the change, not even the last digit may move.
            points.push(if value == old.homogeneous() {
                old
            } else {
                ControlPoint::from_homogeneous(old.anchor, value)
            });
        }
        points.extend(values.into_iter().map(|(anchor, value)| ControlPoint::from_homogeneous(anchor, value)));
        Self { knots: self.knots.clone(), mesh, points }
    }

    /// The first violation: a function lacks a knot that the mesh gives it. It is split until none does.
    fn with_missing_knots(&self, mut waiting: Terms, mesh: &TMesh) -> Terms {
        let mut terms = Terms::new();
        while let Some((knots, value)) = waiting.pop_first() {
            let missing = Along::BOTH.into_iter().find_map(|along| {
                let local = along.of(knots);
                let is_missing = |index: &usize| {
                    !local.contains(index) && mesh.stops_ray(moved(anchor_of(knots), along, *index), along)
                };
                Some((along, (local[0]..local[4]).find(is_missing)?))
            });
            let Some((along, index)) = missing else {
                *terms.entry(knots).or_default() += value;
                continue;
            };
            for (part, factor) in split(along.of(knots), index, self.knots(along).values()) {
                *waiting.entry(along.pair(part, along.other().of(knots))).or_default() += value * factor;
            }
        }
        terms
    }
}

/// The other two violations: a function has no point, or has a knot that the mesh does not give it.
/// Says whether anything was added.
fn add_missing_vertices(terms: &Terms, mesh: &mut TMesh) -> bool {
    let mut has_added = false;
    for &knots in terms.keys() {
        let anchor = anchor_of(knots);
        if !mesh.is_vertex(anchor) {
            mesh.add_vertex(anchor, Along::U);
            has_added = true;
        }
        for along in Along::BOTH {
            for place in along.of(knots).map(|index| moved(anchor, along, index)) {
                if !mesh.stops_ray(place, along) {
                    mesh.add_vertex(place, along);
                    has_added = true;
                }
            }
        }
    }
    has_added
}
