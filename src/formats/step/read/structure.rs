//! Which representations make one part, and where parts stand in others.

use std::collections::{BTreeMap, BTreeSet};

use glam::DAffine3;

use super::entity::{Entity, File, Reading};
use super::geometry::placement;
use crate::formats::Warnings;

#[derive(Default)]
pub struct Part<'a> {
    pub name: Option<String>,
    pub representations: Vec<Entity<'a>>,
    pub uses: Vec<Use<'a>>,
}

/// A part's own frame and the frame that this is put on, each with the representation whose units it is in.
type Frames<'a> = [(DAffine3, Entity<'a>); 2];

/// Another part within one.
pub struct Use<'a> {
    pub part: usize,
    pub frames: Frames<'a>,
    /// The entity that a style would refer to.
    pub number: u64,
}

pub struct Structure<'a> {
    pub parts: Vec<Part<'a>>,
    pub roots: Vec<usize>,
}

fn is_shape(entity: Entity) -> bool {
    entity.has_kind_ending("SHAPE_REPRESENTATION") && !entity.kind().starts_with("CONTEXT_DEPENDENT")
}

impl<'a> Structure<'a> {
    pub fn of(file: &'a File<'a>, warnings: &mut Warnings) -> Self {
        let relations: Vec<Entity> = file
            .all(&["SHAPE_REPRESENTATION_RELATIONSHIP", "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"])
            .collect();
        let (placing, plain): (Vec<Entity>, Vec<Entity>) =
            relations.into_iter().partition(|relation| relation.get(4).is_given());

        // Each product has a part of its own, even if it shares its geometry with another.
        let mut structure = Self { parts: Vec::new(), roots: Vec::new() };
        let mut products: BTreeMap<u64, Entity> = BTreeMap::new();
        let mut aspects = BTreeSet::new();
        for link in file.all(&["SHAPE_DEFINITION_REPRESENTATION"]) {
            let (Ok(owner), Ok(representation)) = (link.child(0).and_then(|shape| shape.child(2)), link.child(1))
            else {
                continue;
            };
            if owner.kind().starts_with("PRODUCT_DEFINITION") && !owner.is("PRODUCT_DEFINITION_SHAPE") {
                products.insert(representation.number, owner);
            } else {
                aspects.insert(representation.number);
            }
        }
        let mut neighbours: BTreeMap<u64, Vec<Entity>> = BTreeMap::new();
        for relation in plain {
            if let (Ok(a), Ok(b)) = (relation.child(2), relation.child(3)) {
                neighbours.entry(a.number).or_default().push(b);
                neighbours.entry(b.number).or_default().push(a);
            }
        }
        let mut shapes: Vec<Entity> = file.entities().filter(|&entity| is_shape(entity)).collect();
        shapes.sort_by_key(|shape| !products.contains_key(&shape.number));
        let mut part_of: BTreeMap<u64, usize> = BTreeMap::new();
        let mut by_product: BTreeMap<u64, usize> = BTreeMap::new();
        for shape in shapes {
            let product = products.get(&shape.number);
            if part_of.contains_key(&shape.number) {
                continue;
            }
            let fresh = structure.parts.len();
            let index = product.map_or(fresh, |product| *by_product.entry(product.number).or_insert(fresh));
            if index == fresh {
                structure.parts.push(Part { name: product.and_then(|&product| name_of(product)), ..Part::default() });
                if product.is_some() || (products.is_empty() && !aspects.contains(&shape.number)) {
                    structure.roots.push(index);
                }
            }
            let mut open = vec![shape];
            while let Some(next) = open.pop() {
                if let std::collections::btree_map::Entry::Vacant(entry) = part_of.entry(next.number) {
                    entry.insert(index);
                    structure.parts[index].representations.push(next);
                    let is_own = |other: &&Entity| is_shape(**other) && !products.contains_key(&other.number);
                    open.extend(neighbours.get(&next.number).into_iter().flatten().filter(is_own));
                }
            }
        }

        let mut children: BTreeMap<u64, usize> = BTreeMap::new();
        for link in file.all(&["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"]) {
            let child = link.child(1).and_then(|shape| shape.child(2)?.child(4));
            if let (Ok(relation), Some(&part)) =
                (link.child(0), child.ok().and_then(|child| by_product.get(&child.number)))
            {
                children.insert(relation.number, part);
            }
        }
        let mut placements: Vec<(Entity, Reading<Frames>)> = Vec::new();
        for relation in placing {
            // The part should come first, but only the assembly's own record is sure.
            let second = relation.child(3).ok().and_then(|second| part_of.get(&second.number));
            let is_swapped = second.is_some() && children.get(&relation.number) == second;
            placements.push((relation, related_frames(relation, is_swapped)));
        }
        for &representation in structure.parts.iter().flat_map(|part| &part.representations) {
            let mapped = representation.get(1).entities().into_iter().filter(|item| item.is("MAPPED_ITEM"));
            placements.extend(mapped.map(|item| (item, mapped_frames(item, representation))));
        }
        let mut used = BTreeSet::new();
        for (entity, frames) in placements {
            let parts = frames.and_then(|frames| match frames.map(|(_, shape)| part_of.get(&shape.number)) {
                [Some(&part), Some(&within)] => Ok((within, Use { part, frames, number: entity.number })),
                _ => Err(entity.error("it relates something that is no shape")),
            });
            match parts {
                Ok((within, placed)) => {
                    used.insert(placed.part);
                    structure.parts[within].uses.push(placed);
                }
                Err(error) => warnings.count("could not place a part in its assembly", error.to_string()),
            }
        }
        structure.roots.retain(|root| !used.contains(root));
        structure
    }
}

fn name_of(definition: Entity) -> Option<String> {
    let product = definition.child(2).and_then(|formation| formation.child(2)).ok()?;
    product.get(1).name().or_else(|| product.get(0).name())
}

fn related_frames(relation: Entity, is_swapped: bool) -> Reading<Frames> {
    let shapes = [relation.child(2)?, relation.child(3)?];
    let transformation = relation.child(4)?;
    let mut frames = [DAffine3::IDENTITY; 2];
    if transformation.is("ITEM_DEFINED_TRANSFORMATION") {
        let mut items = [transformation.child(2)?, transformation.child(3)?];
        // Each frame should be an item of the representation in the same place.
        let holds = |shape: usize, item: usize| {
            shapes[shape].get(1).entities().iter().any(|own| own.number == items[item].number)
        };
        if !holds(0, 0) && !holds(1, 1) && holds(0, 1) && holds(1, 0) {
            items.reverse();
        }
        frames = [placement(items[0])?, placement(items[1])?];
    } else {
        frames[1] = placement(transformation)?;
    }
    let mut pairs = [(frames[0], shapes[0]), (frames[1], shapes[1])];
    if is_swapped {
        pairs.reverse();
    }
    Ok(pairs)
}

fn mapped_frames<'a>(item: Entity<'a>, within: Entity<'a>) -> Reading<Frames<'a>> {
    let source = item.child(1)?;
    Ok([(placement(source.child(0)?)?, source.child(1)?), (placement(item.child(2)?)?, within)])
}
