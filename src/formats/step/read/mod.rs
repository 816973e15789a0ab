//! The shapes of AP203, AP214 and AP242, with every instance of a part in its place.

mod context;
mod entity;
mod geometry;
mod items;
mod structure;
mod syntax;
mod topology;

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use self::context::Context;
use self::entity::{Entity, File, Reading};
use self::items::{Builder, Item, Lineage, items_of, members};
use self::structure::Structure;
use crate::background::Progress;
use crate::document::{Design, Units};
use crate::formats::Warnings;
use crate::formats::cad::{self, Assembly, Look};
use crate::formats::import::{self, MAX_NESTING};
use crate::shapes::Shape;

pub fn read(text: &str, name: &str, warnings: &mut Warnings, progress: &Progress) -> Reading<Design> {
    let text = syntax::tidied(text);
    let file = File(syntax::instances(&text, warnings, progress)?);
    if let Some(document) = file.all(&["DOCUMENT_FILE"]).next() {
        let first = document.get(0).name().unwrap_or_default();
        warnings
            .note(format!("the file refers to others, such as {first:?}, which were not read; import them one by one"));
    }
    let structure = Structure::of(&file, warnings);
    let looks = context::looks(&file);
    let contexts = Contexts::of(&file, &structure, warnings);

    let mut is_shown = vec![false; structure.parts.len()];
    let mut open = structure.roots.clone();
    while let Some(part) = open.pop() {
        if !std::mem::replace(&mut is_shown[part], true) {
            open.extend(structure.parts[part].uses.iter().map(|used| used.part));
        }
    }
    let mut items = Vec::new();
    let mut seen = std::collections::BTreeSet::new();
    for (index, part) in structure.parts.iter().enumerate().filter(|(index, _)| is_shown[*index]) {
        for &representation in &part.representations {
            let mut listed = members(representation, warnings);
            listed.retain(|item| seen.insert((index, item.number)));
            items.extend(items_of(representation, listed, warnings).into_iter().map(|item| (index, item)));
        }
    }
    let count = |item: &Item| if let Item::Faces { faces, .. } = item { faces.len() } else { 0 };
    let faces = items.iter().map(|(_, (_, item))| count(item)).sum();
    cad::check_face_count(faces)?;
    progress.begin("faces", faces);

    let build = |(part, (lineage, item)): (usize, (Lineage, Item))| {
        let radians = contexts.own(lineage[0]).radians.or(contexts.usual.radians).unwrap_or(1.0);
        let mut own_warnings = Warnings::default();
        let built = Builder { looks: &looks, radians, progress }.shape(&lineage, item, &mut own_warnings)?;
        Ok((part, built.map(|(shape, look)| (shape, look, contexts.scale(lineage[0]))), own_warnings))
    };
    let mut shapes = vec![Vec::new(); structure.parts.len()];
    for (part, built, own_warnings) in items.into_par_iter().map(build).collect::<Reading<Vec<_>>>()? {
        shapes[part].extend(built);
        warnings.merge(own_warnings);
    }

    let mut placer = Placer {
        structure: &structure,
        contexts: &contexts,
        looks: &looks,
        shapes,
        assembly: Assembly::new(contexts.units),
        path: Vec::new(),
    };
    let look = Look { name: Some(name.to_owned()).filter(|name| !name.is_empty()), ..Look::default() };
    for &root in &structure.roots {
        placer.place(root, DAffine3::IDENTITY, &look, warnings)?;
    }
    import::usable(placer.assembly.design, warnings)
}

struct Contexts {
    /// For a representation that states none: those of the whole.
    usual: Context,
    units: Units,
}

impl Contexts {
    fn of(file: &File, structure: &Structure, warnings: &mut Warnings) -> Self {
        let of_roots = structure.roots.iter().flat_map(|&root| &structure.parts[root].representations);
        let stated =
            of_roots.filter_map(|shape| shape.child(2).ok()).chain(file.all(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]));
        let usual = stated.map(Context::of).find(|context| context.millimetres.is_some());
        if usual.is_none() && !structure.roots.is_empty() {
            warnings.note("the file states no unit of length, so millimetres were assumed");
        }
        let usual = usual.unwrap_or_default();
        Self { usual, units: cad::units_like(usual.millimetres.unwrap_or(1.0)) }
    }

    fn own(&self, representation: Entity) -> Context {
        representation.child(2).map_or(self.usual, Context::of)
    }

    /// From a representation's unit of length to the design's.
    fn scale(&self, representation: Entity) -> f64 {
        cad::scale_to(self.units, self.own(representation).millimetres.or(self.usual.millimetres).unwrap_or(1.0))
    }
}

struct Placer<'a> {
    structure: &'a Structure<'a>,
    contexts: &'a Contexts,
    looks: &'a BTreeMap<u64, Look>,
    /// Of each part, with the scale to the design's units.
    shapes: Vec<Vec<(Shape, Look, f64)>>,
    assembly: Assembly,
    /// The parts that are being placed, the outermost first.
    path: Vec<usize>,
}

impl Placer<'_> {
    fn place(&mut self, index: usize, map: DAffine3, outer: &Look, warnings: &mut Warnings) -> Reading<()> {
        let part = &self.structure.parts[index];
        if self.path.contains(&index) {
            warnings.count("left out an assembly within itself", part.name.clone().unwrap_or_default());
            return Ok(());
        }
        if self.path.len() >= MAX_NESTING {
            return Err(import::too_deep());
        }
        self.assembly.count_instance()?;
        let outer = Look { name: part.name.clone(), ..Look::default() }.or(outer);
        for (number, (shape, look, scale)) in self.shapes[index].iter().enumerate() {
            // People name their parts, and programs name the bodies in them.
            let name = match (&outer.name, &look.name) {
                (Some(part), _) if self.shapes[index].len() == 1 => Some(part.clone()),
                (Some(part), None) => Some(format!("{part} {}", number + 1)),
                (_, own) => own.clone(),
            };
            let scaled = map * DAffine3::from_scale(DVec3::splat(*scale));
            // A colour that an instance is given is meant to tell it from the others.
            let color = outer.color.or(look.color);
            self.assembly.place(shape, scaled, Look { name, color, ..look.clone() }.or(&outer), warnings)?;
        }
        self.path.push(index);
        for used in &part.uses {
            let [own, target] = used.frames.map(|(frame, representation)| DAffine3 {
                translation: frame.translation * self.contexts.scale(representation),
                ..frame
            });
            let look = self.looks.get(&used.number).cloned().unwrap_or_default().or(&outer);
            self.place(used.part, map * target * own.inverse(), &look, warnings)?;
        }
        self.path.pop();
        Ok(())
    }
}
