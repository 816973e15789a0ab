//! The bodies, surfaces and curves of a representation.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::entity::{Entity, Reading};
use super::geometry::Geometry;
use super::topology::{faces_of, is_face, is_shell};
use crate::background::Progress;
use crate::brep::Brep;
use crate::formats::Warnings;
use crate::formats::cad::{self, Listed, Look};
use crate::shapes::{Shape, Surface};

/// What becomes one object.
pub enum Item<'a> {
    Faces { faces: Vec<Reading<Entity<'a>>>, is_solid: bool },
    Curve,
    Surface,
}

/// An item's entity, after those that hold it.
pub type Lineage<'a> = Vec<Entity<'a>>;

const CURVES: [&str; 7] = ["LINE", "CIRCLE", "ELLIPSE", "HYPERBOLA", "PARABOLA", "CURVE_REPLICA", "OFFSET_CURVE_3D"];

pub fn items_of<'a>(
    holder: Entity<'a>,
    entities: Vec<Entity<'a>>,
    warnings: &mut Warnings,
) -> Vec<(Lineage<'a>, Item<'a>)> {
    /// A wireframe has sets of edges in a model in a representation.
    const MAX_LINEAGE: usize = 5;
    let mut items = Vec::new();
    let mut open: Vec<Lineage> = entities.into_iter().rev().map(|entity| vec![holder, entity]).collect();
    while let Some(mut lineage) = open.pop() {
        let entity = lineage[lineage.len() - 1];
        let is_set =
            entity.is_any(&["SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL", "EDGE_BASED_WIREFRAME_MODEL"])
                || entity.is_any(&["GEOMETRIC_SET", "GEOMETRIC_CURVE_SET", "CONNECTED_EDGE_SET"]);
        if is_set
            && lineage.len() < MAX_LINEAGE
            && lineage.iter().filter(|own| own.kind() == entity.kind()).count() == 1
        {
            open.extend(members(entity, warnings).into_iter().rev().map(|member| [&lineage[..], &[member]].concat()));
        } else if entity.is_any(&["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"]) {
            let shells: Vec<Entity> = entity.children().collect();
            let mut faces: Vec<_> = shells.iter().flat_map(|&shell| faces_of(shell)).collect();
            if shells.is_empty() {
                faces.push(entity.child(1));
            }
            lineage.extend(shells.first());
            items.push((lineage, Item::Faces { faces, is_solid: true }));
        } else if is_shell(entity) {
            items.push((lineage, Item::Faces { faces: faces_of(entity), is_solid: false }));
        } else if is_face(entity) {
            items.push((lineage, Item::Faces { faces: vec![Ok(entity)], is_solid: false }));
        } else if entity.has_kind_ending("CURVE")
            || entity.is_any(&CURVES)
            || entity.is_any(&["POLYLINE", "B_SPLINE_CURVE_WITH_KNOTS"])
        {
            items.push((lineage, Item::Curve));
        } else if entity.kind().contains("SURFACE") && !entity.kind().contains("TRIANGULATED") {
            items.push((lineage, Item::Surface));
        } else if !entity.kind().starts_with("AXIS")
            && !entity.is_any(&["MAPPED_ITEM", "DIRECTION"])
            && !entity.has_kind_ending("STYLED_ITEM")
        {
            let what = if entity.is("CARTESIAN_POINT") {
                "a lone point"
            } else {
                "an item that is no exact curve, surface or body"
            };
            warnings.count(format!("left out {what}"), entity.label());
        }
    }
    items
}

/// Those that a set or a representation lists.
pub fn members<'a>(set: Entity<'a>, warnings: &mut Warnings) -> Vec<Entity<'a>> {
    let mut members = Vec::new();
    for member in set.get(1).list().unwrap_or_default() {
        match member.entity() {
            Ok(member) => members.push(member),
            Err(error) => warnings.count("left out an item that is missing", error.to_string()),
        }
    }
    members
}

pub struct Builder<'a> {
    pub looks: &'a BTreeMap<u64, Look>,
    pub radians: f64,
    pub progress: &'a Progress,
}

impl Builder<'_> {
    /// Nothing, if the item is bad. The error is only for being cancelled.
    pub fn shape(&self, lineage: &Lineage, item: Item, warnings: &mut Warnings) -> Reading<Option<(Shape, Look)>> {
        let entity = lineage[lineage.len() - 1];
        let own_look = |entity: &Entity| self.looks.get(&entity.number).cloned().unwrap_or_default();
        let mut look = lineage.iter().rev().map(own_look).fold(Look::default(), |look, outer| look.or(&outer));
        look.name = lineage[1..].iter().find_map(|entity| entity.get(0).name());
        let mut geometry = Geometry::new(self.radians);
        let shape = match item {
            Item::Curve if entity.is("EDGE_CURVE") => geometry.edge(entity).and_then(|curve| cad::curve_shape(&curve)),
            Item::Curve => geometry.curve(entity).and_then(|curve| cad::curve_shape(&curve.whole()?)),
            Item::Surface => geometry.surface(entity).and_then(|surface| {
                let cover = surface.whole()?;
                cover.note_deviation(&entity.label(), warnings);
                Ok(Surface::from_nurbs(&cover.surface)?.into())
            }),
            Item::Faces { faces, is_solid } => {
                let name = look.name.clone().unwrap_or_else(|| lineage[1].label());
                let colors: Vec<_> = faces.iter().flatten().map(|face| own_look(face).color.or(look.color)).collect();
                look.color = cad::commonest(&colors, "colour", &name, warnings);
                let read = |face: Reading<Entity>| -> Listed {
                    let label = face.as_ref().map_or(format!("a face of {name}"), |face| face.label());
                    (label, face.and_then(|face| Geometry::new(self.radians).face(face)))
                };
                let faces = cad::build(faces.into_par_iter().map(read).collect(), warnings, self.progress)?.concat();
                if faces.is_empty() {
                    return Ok(None);
                }
                Brep::sewn(faces, 0.0).map_err(Into::into).and_then(|brep| {
                    if is_solid {
                        cad::check_solid(&brep, &name, warnings);
                    }
                    cad::shape_of(brep)
                })
            }
        };
        match shape {
            Ok(shape) => Ok(Some((shape, look))),
            Err(error) => {
                warnings.count("left out a bad curve or surface", error.within(&entity.label()).to_string());
                Ok(None)
            }
        }
    }
}
