//! Faces with their loops, and the shells that list them.

use std::f64::consts::TAU;

use glam::DVec3;

use super::entity::{Entity, Reading};
use super::geometry::{Geometry, point};
use crate::brep::Plane;
use crate::formats::FormatError;
use crate::formats::cad::{self, Boundary, CadFace, CadSurface};
use crate::nurbs::NurbsCurve;

/// An oriented face, edge or shell holds a plain one. Deeper ones than this are taken to hold themselves.
const MAX_WRAPPINGS: usize = 4;

/// What oriented entities stand for, and whether they leave its sense as it is.
fn unwrapped(mut entity: Entity) -> Reading<(Entity, bool)> {
    let mut keeps_sense = true;
    for _ in 0..MAX_WRAPPINGS {
        if !entity.kind().starts_with("ORIENTED_") {
            return Ok((entity, keeps_sense));
        }
        keeps_sense ^= !entity.last(0).flag();
        entity = entity.last(1).entity()?;
    }
    Err(entity.error("it holds itself"))
}

pub fn is_shell(entity: Entity) -> bool {
    entity.has_kind_ending("_SHELL") || entity.is("CONNECTED_FACE_SET")
}

pub fn is_face(entity: Entity) -> bool {
    entity.is_any(&["ADVANCED_FACE", "FACE_SURFACE", "ORIENTED_FACE", "FACE", "CURVE_BOUNDED_SURFACE"])
}

/// Their sense does not matter, since sewing finds the outside.
pub fn faces_of(shell: Entity) -> Vec<Reading<Entity>> {
    match unwrapped(shell).and_then(|(shell, _)| shell.get(1).list()) {
        Ok(faces) => faces.into_iter().map(|face| face.entity()).collect(),
        Err(error) => vec![Err(error)],
    }
}

fn vertex(entity: Entity) -> Reading<DVec3> {
    point(entity.get(1))
}

/// A torus whose tube is wider than its ring is an apple with a lemon inside. Where no edge tells which, a flag does.
fn chosen_skin(entity: Entity, surface: CadSurface) -> Reading<CadSurface> {
    if !entity.is("DEGENERATE_TOROIDAL_SURFACE") {
        return Ok(surface);
    }
    let at_axis = (-entity.get(2).number()? / entity.get(3).number()?).clamp(-1.0, 1.0).acos();
    let round_tube = if entity.get(4).flag() { [-at_axis, at_axis] } else { [at_axis, TAU - at_axis] };
    Ok(CadSurface::Spline(surface.part([[0.0, TAU], round_tube])?.surface))
}

impl Geometry {
    pub fn edge(&mut self, entity: Entity) -> Reading<NurbsCurve> {
        let (edge, keeps_sense) = unwrapped(entity)?;
        let ends = [vertex(edge.child(1)?)?, vertex(edge.child(2)?)?];
        let curve =
            self.curve(edge.child(3)?)?.edge(ends, edge.get(4).flag()).map_err(|error| error.at(edge.label()))?;
        Ok(if keeps_sense { curve } else { curve.reversed()? })
    }

    fn ring(&mut self, entity: Entity) -> Reading<Vec<NurbsCurve>> {
        if !entity.is("POLY_LOOP") {
            return entity.get(1).each(|edge| self.edge(edge.entity()?));
        }
        let corners = entity.get(1).each(point)?;
        let side = |(from, to): (&DVec3, &DVec3)| Ok(NurbsCurve::bezier(&[*from, *to])?);
        corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect()
    }

    pub fn face(&mut self, entity: Entity) -> Reading<CadFace> {
        if entity.is("CURVE_BOUNDED_SURFACE") {
            return self.bounded_surface(entity);
        }
        let (face, keeps_sense) = unwrapped(entity)?;
        let faces_normal = face.get(3).flag();
        let mut loops = Vec::new();
        let mut tips = Vec::new();
        for bound in face.get(1).each(|bound| bound.entity())? {
            let ring = bound.child(1)?;
            if ring.is("VERTEX_LOOP") {
                tips.push(vertex(ring.child(1)?)?);
            } else if bound.get(2).flag() == faces_normal {
                loops.push(self.ring(ring)?);
            } else {
                loops.push(cad::reversed(&self.ring(ring)?)?);
            }
        }
        let surface = if face.get(2).is_given() {
            let surface = self.surface(face.child(2)?)?;
            if loops.is_empty() { chosen_skin(face.child(2)?, surface)? } else { surface }
        } else {
            let plane = Plane::through(&loops.concat()).ok_or(FormatError::invalid("it has no area"))?;
            CadSurface::Plane(cad::frame(plane.origin, plane.normal, None))
        };
        let boundary = if loops.is_empty() { Boundary::Natural } else { Boundary::Edges { loops, tips } };
        Ok(CadFace { surface, boundaries: vec![boundary], is_reversed: faces_normal != keeps_sense })
    }

    fn bounded_surface(&mut self, entity: Entity) -> Reading<CadFace> {
        let surface = self.surface(entity.child(1)?)?;
        let mut loops = entity.get(2).each(|boundary| self.segments(boundary.entity()?))?;
        if entity.get(3).flag() {
            loops.push(surface.border()?);
        }
        Ok(CadFace { surface, boundaries: vec![Boundary::Edges { loops, tips: Vec::new() }], is_reversed: false })
    }
}
