//! Bodies as STEP's vertices, edges, faces and shells.

use std::collections::BTreeMap;

use super::entities::{Entities, list, quoted};
use crate::brep::{Brep, Face, TrimId};
use crate::document::Object;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::portable::seamless;
use crate::nurbs::{NurbsSurface, Side};

#[derive(Default)]
pub struct Bodies {
    pub solids: Vec<String>,
    /// Shells that are open.
    pub sheets: Vec<String>,
    /// The widest between two faces, or between an edge and its face.
    pub gap: f64,
}

/// The entities of one body that its faces refer to.
struct Parts {
    edges: Vec<String>,
    uses: BTreeMap<TrimId, (usize, bool)>,
    surfaces: Vec<String>,
}

fn logical(is_true: bool) -> &'static str {
    if is_true { ".T." } else { ".F." }
}

fn only<T>(parts: Vec<T>, object: &Object) -> Result<T, FormatError> {
    let parts = <[T; 1]>::try_from(parts)
        .map_err(|_| FormatError::invalid("a face or an edge has a gap in it").at(object.quoted_name()));
    parts.map(|[only]| only)
}

impl Bodies {
    pub fn add(
        &mut self,
        out: &mut Entities,
        export: &mut Export,
        object: &Object,
        brep: &Brep,
    ) -> Result<(), FormatError> {
        let brep = &seamless(brep);
        self.gap = self.gap.max(brep.accuracy());
        let parts = Parts::new(out, export, object, brep)?;
        let name = quoted(object.name());

        for (shell, voids) in brep.nested_shells() {
            let faces = parts.faces(out, brep, &shell.faces, false);
            if !shell.is_closed {
                let shell = out.add(format!("OPEN_SHELL('',{faces})"));
                self.sheets.push(out.add(format!("SHELL_BASED_SURFACE_MODEL({name},({shell}))")));
                continue;
            }
            let skin = out.add(format!("CLOSED_SHELL('',{faces})"));
            let mut hollows = Vec::new();
            for void in voids {
                // The shell of a void is written as if it were a solid, and then used the other way round.
                let faces = parts.faces(out, brep, &void.faces, true);
                let wall = out.add(format!("CLOSED_SHELL('',{faces})"));
                hollows.push(out.add(format!("ORIENTED_CLOSED_SHELL('',*,{wall},.F.)")));
            }
            self.solids.push(out.add(if hollows.is_empty() {
                format!("MANIFOLD_SOLID_BREP({name},{skin})")
            } else {
                format!("BREP_WITH_VOIDS({name},{skin},{})", list(hollows))
            }));
        }
        Ok(())
    }
}

impl Parts {
    fn new(out: &mut Entities, export: &mut Export, object: &Object, brep: &Brep) -> Result<Self, FormatError> {
        let corners = brep.corners();
        let mut vertices = Vec::new();
        for &corner in &corners.points {
            let point = out.point(corner);
            vertices.push(out.add(format!("VERTEX_POINT('',{point})")));
        }
        let mut edges = Vec::new();
        for uses in brep.edges() {
            let curve = out.curve("''", &only(export.portable_curves(object, brep.edge_curve(uses))?, object)?);
            let [start, end] = corners.of_trim[&uses[0].trim].map(|corner| &vertices[corner]);
            edges.push(out.add(format!("EDGE_CURVE('',{start},{end},{curve},.T.)")));
        }
        let mut surfaces = Vec::new();
        for Face { surface, .. } in brep.faces() {
            surfaces.push(match plane(out, surface) {
                Some(plane) => plane,
                None => out.surface("''", &only(export.portable_surfaces(object, surface)?, object)?),
            });
        }
        Ok(Self { edges, uses: brep.edges_by_trim(), surfaces })
    }

    /// A list of faces.
    fn faces(&self, out: &mut Entities, brep: &Brep, faces: &[usize], is_flipped: bool) -> String {
        let mut written = Vec::new();
        for &face in faces {
            let sense = logical(brep.faces()[face].is_reversed == is_flipped);
            let mut bounds = Vec::new();
            for (ring, trims) in brep.faces()[face].loops.iter().enumerate() {
                // A pole is no edge.
                let uses = (0..trims.len()).filter_map(|index| self.uses.get(&TrimId { face, ring, index }));
                let side = |&(edge, is_reversed): &(usize, bool)| {
                    out.add(format!("ORIENTED_EDGE('',*,*,{},{})", self.edges[edge], logical(!is_reversed)))
                };
                let sides = list(uses.map(side));
                let ring_of_edges = out.add(format!("EDGE_LOOP('',{sides})"));
                let kind = if ring == 0 { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
                bounds.push(out.add(format!("{kind}('',{ring_of_edges},{sense})")));
            }
            written.push(out.add(format!("ADVANCED_FACE('',{},{},{sense})", list(bounds), self.surfaces[face])));
        }
        list(written)
    }
}

/// A flat surface is written as a plane, so that a CAD program lets one sketch on it.
fn plane(out: &mut Entities, surface: &NurbsSurface) -> Option<String> {
    let jet = surface.jet(surface.place_at([0.5; 2]), [Side::After; 2]);
    let normal = surface.regular_normal(&jet)?;
    let is_flat =
        surface.points().iter().all(|point| (point - jet.point).dot(normal).abs() <= surface.bounds().negligible());
    is_flat.then(|| out.plane(jet.point, normal, jet.first[0].normalize()))
}
