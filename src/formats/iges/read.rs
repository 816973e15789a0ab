//! A file's entities as objects: solids, loose faces sewn where they meet, curves, and subfigures in their places.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use glam::{DAffine3, DVec3};

use super::curves::{curve, is_curve};
use super::entity::{Entity, Parameters, Reading};
use super::faces::{face, is_face};
use super::sections::{File, Parameter};
use crate::background::Progress;
use crate::brep::{Brep, Face, TrimId};
use crate::document::Design;
use crate::formats::Warnings;
use crate::formats::cad::{self, Assembly, Look};
use crate::formats::import::{self, MAX_NESTING};
use crate::nurbs::Bounds;
use crate::shapes::Shape;

/// Loose faces are sewn within the file's resolution, but within these shares of their size, since few state it truly.
const SEWING_SHARES: [f64; 2] = [2e-5, 2e-4];

/// The flag, the name and the millimetres of each unit.
pub const UNITS: [(usize, &str, f64); 10] = [
    (1, "IN", 25.4),
    (2, "MM", 1.0),
    (4, "FT", 304.8),
    (5, "MI", 1_609_344.0),
    (6, "M", 1e3),
    (7, "KM", 1e6),
    (8, "MIL", 0.0254),
    (9, "UM", 1e-3),
    (10, "CM", 10.0),
    (11, "UIN", 2.54e-5),
];

pub fn read(bytes: &[u8], name: &str, warnings: &mut Warnings, progress: &Progress) -> Reading<Design> {
    let file = File::of(bytes, warnings, progress)?;
    let held: BTreeSet<i64> = file.entities().flat_map(held_by).map(|entity| entity.number).collect();
    let faces = || file.entities().filter(|&entity| is_face(entity));
    let bases: BTreeSet<i64> = faces().flat_map(held_by).map(|entity| entity.number).collect();
    let face_count = faces().filter(|face| !bases.contains(&face.number)).count();
    cad::check_face_count(face_count)?;
    progress.begin("faces", face_count);

    // A face that nothing holds can only be meant to be shown, whatever it says.
    let roots = file
        .entities()
        .filter(|entity| {
            !held.contains(&entity.number)
                && (!entity.is_dependent() || [143, 144, 186, 510, 514].contains(&entity.kind()))
        })
        .collect();
    let millimetres = millimetres(&file, warnings);
    let units = cad::units_like(millimetres);
    let mut reader = Reader {
        resolution: if let Parameter::Number(resolution) = *file.global(19) { resolution } else { 0.0 },
        levels: level_names(&file),
        definitions: BTreeMap::new(),
        path: Vec::new(),
        assembly: Assembly::new(units),
        warnings,
        progress,
    };
    let figure = reader.figure(roots)?;
    let look = Look { name: Some(name.to_owned()).filter(|name| !name.is_empty()), ..Look::default() };
    reader.place(&figure, DAffine3::from_scale(DVec3::splat(cad::scale_to(units, millimetres))), &look)?;
    import::usable(reader.assembly.design, warnings)
}

/// In one unit of the file's numbers.
fn millimetres(file: &File, warnings: &mut Warnings) -> f64 {
    let by_flag = UNITS.into_iter().find(|(flag, ..)| *file.global(14) == Parameter::Number(*flag as f64));
    let name = if let Parameter::Text(name) = file.global(15) { name.to_uppercase() } else { String::new() };
    let by_name = UNITS.into_iter().find(|(_, own, _)| *own == name || (*own, name.as_str()) == ("IN", "INCH"));
    let (_, chosen, size) = by_flag.or(by_name).unwrap_or(UNITS[0]);
    if by_flag.or(by_name).is_none() {
        warnings.note("the file states no unit, so it was read in inches, as IGES has it");
    } else if by_name.is_some_and(|(_, named, _)| named != chosen) {
        warnings.note(format!("the file's unit is {chosen} by its number and {name} by its name; {chosen} was taken"));
    }
    match *file.global(13) {
        Parameter::Number(scale) if scale.is_normal() && scale > 0.0 && scale != 1.0 => {
            warnings.note(format!("the file holds a model at a scale of {scale}, which was brought to full size"));
            size / scale
        }
        _ => size,
    }
}

fn level_names(file: &File) -> BTreeMap<i64, String> {
    let named = |entity: Entity| {
        let mut parameters = entity.parameters();
        Some((parameters.after(1).number().ok()? as i64, parameters.text()?))
    };
    file.entities().filter(|entity| [entity.kind(), entity.form()] == [406, 3]).filter_map(named).collect()
}

fn is_group(entity: Entity) -> bool {
    entity.kind() == 402 && [1, 7, 14, 15].contains(&entity.form())
}

/// The entities that are shown only through this one. Their own flags often fail to say so.
fn held_by(entity: Entity) -> Vec<Entity> {
    let all = entity.parameters().left();
    let count_at = |index: usize| entity.parameters().after(index).count().unwrap_or(0).min(all);
    let counted_at =
        |index: usize, step: usize| Vec::from_iter((0..count_at(index)).map(|item| index + 1 + item * step));
    let indices = match entity.kind() {
        102 | 184 => counted_at(0, 1),
        402 if is_group(entity) => counted_at(0, 1),
        108 | 140 => vec![4],
        118 | 120 => vec![0, 1],
        122 | 430 | 510 => vec![0],
        190..=198 => vec![0],
        141 => {
            let mut indices = Vec::new();
            let mut next = 4;
            for _ in 0..count_at(3) {
                indices.push(next);
                indices.extend(counted_at(next + 2, 1));
                next += 3 + count_at(next + 2);
            }
            indices
        }
        142 => vec![1, 2, 3],
        143 => [vec![1], counted_at(2, 1)].concat(),
        144 => [0].into_iter().chain(3..4 + count_at(2)).collect(),
        186 => [vec![0], counted_at(2, 2)].concat(),
        308 => counted_at(2, 1),
        504 => counted_at(0, 5),
        514 => counted_at(0, 2),
        _ => Vec::new(),
    };
    indices.into_iter().filter_map(|index| entity.parameters().after(index).entity().ok()).collect()
}

/// With the sides that are in doubt. Faces that close only across a wider gap than the file states were meant to close.
fn sewn_loose(faces: Vec<Face>, resolution: f64) -> Reading<(Brep, Vec<TrimId>)> {
    let sides = faces.iter().flat_map(Face::trims);
    let size = sides.map(|trim| trim.curve.bounds()).fold(Bounds::EMPTY, Bounds::union).size();
    let [narrowest, widest] = SEWING_SHARES.map(|share| share * size);
    let gap = resolution.max(narrowest).min(widest);
    let as_stated = Brep::sewn_with_doubts(faces, gap)?;
    if as_stated.0.is_closed() || gap == widest {
        return Ok(as_stated);
    }
    let wider = Brep::sewn_with_doubts(as_stated.0.faces().to_vec(), widest)?;
    let closed_faces = |brep: &Brep| {
        brep.shells().iter().filter(|shell| shell.is_closed).map(|shell| shell.faces.len()).sum::<usize>()
    };
    Ok(if closed_faces(&wider.0) > closed_faces(&as_stated.0) { wider } else { as_stated })
}

/// The whole file, or a subfigure.
#[derive(Default)]
struct Figure<'a> {
    shapes: Vec<(Shape, Look)>,
    /// Each with what defines it, and where it stands.
    instances: Vec<(Entity<'a>, DAffine3, Look)>,
}

struct Reader<'a> {
    resolution: f64,
    levels: BTreeMap<i64, String>,
    definitions: BTreeMap<i64, Rc<Figure<'a>>>,
    /// The definitions that are being placed, the outermost first.
    path: Vec<i64>,
    assembly: Assembly,
    warnings: &'a mut Warnings,
    progress: &'a Progress,
}

impl<'a> Reader<'a> {
    fn look(&self, entity: Entity) -> Look {
        let layer = self.levels.get(&entity.level()).cloned();
        let numbered = (entity.level() > 0).then(|| format!("Level {}", entity.level()));
        Look { name: entity.name(), color: entity.color(), layer: layer.or(numbered), hidden: entity.is_blanked() }
    }

    fn figure(&mut self, members: Vec<Entity<'a>>) -> Reading<Figure<'a>> {
        let mut figure = Figure::default();
        let mut loose: [Vec<(Entity, Look)>; 2] = Default::default();
        let mut seen = BTreeSet::new();
        let mut open: Vec<(Entity, Look)> = members.into_iter().rev().map(|member| (member, Look::default())).collect();
        while let Some((entity, outer)) = open.pop() {
            if !seen.insert(entity.number) {
                continue;
            }
            let look = self.look(entity).or(&outer);
            if is_group(entity) {
                open.extend(
                    held_by(entity).into_iter().rev().map(|member| (member, Look { hidden: false, ..look.clone() })),
                );
            } else if entity.kind() == 514
                && entity.form() == 2
                && entity.placement().is_ok_and(|map| map == DAffine3::IDENTITY)
            {
                // Open shells often share no edges between their faces, or with each other.
                open.extend(held_by(entity).into_iter().rev().map(|face| (face, look.clone())));
            } else if is_face(entity) {
                loose[usize::from(look.hidden)].push((entity, look));
            } else if let Err(error) = self.add(entity, look, &mut figure) {
                self.progress.check()?;
                self.warnings.count("left out a bad entity", error.within(&entity.label()).to_string());
            }
        }
        for faces in loose {
            figure.shapes.extend(self.sewn(&faces)?);
        }
        Ok(figure)
    }

    fn add(&mut self, entity: Entity<'a>, look: Look, figure: &mut Figure<'a>) -> Reading<()> {
        let mut parameters = entity.parameters();
        match entity.kind() {
            _ if is_curve(entity) && !entity.is_annotation() => {
                if entity.kind() == 106 && entity.form() < 11 {
                    self.warnings.count("joined a list of points with straight lines", entity.label());
                }
                let whole = curve(entity)?;
                let (runs, has_gaps) = cad::runs(&whole.parts()?)?;
                if has_gaps {
                    self.warnings.count("split a composite curve whose parts do not meet", entity.label());
                }
                for run in runs {
                    figure.shapes.push((cad::curve_shape(&run)?, look.clone()));
                }
            }
            186 | 514 => figure.shapes.extend(self.body(entity, look)?),
            408 => {
                let definition = parameters.entity()?;
                let offset = parameters.point().unwrap_or_default();
                let scale = parameters.number().ok().filter(|&scale| scale != 0.0).unwrap_or(1.0);
                let own = DAffine3::from_translation(offset) * DAffine3::from_scale(DVec3::splat(scale));
                figure.instances.push((definition, entity.placement()? * own, look));
            }
            430 => figure.instances.push((parameters.entity()?, entity.placement()?, look)),
            184 => {
                for item in parameters.list(Parameters::entity)? {
                    let own = parameters.optional()?.map_or(Ok(DAffine3::IDENTITY), Entity::matrix)?;
                    figure.instances.push((item, entity.placement()? * own, look.clone()));
                }
            }
            // Matrices, definitions, properties, views and the parts of a B-rep are nothing by themselves.
            0 | 123 | 124 | 300..=406 | 410 | 422 | 502..=508 => {}
            116 => self.warnings.count("left out a lone point", entity.label()),
            106 | 200..300 => self.warnings.count("left out a note or a dimension", entity.label()),
            _ if entity.is_annotation() => self.warnings.count("left out a note or a dimension", entity.label()),
            kind => {
                self.warnings.count(format!("left out an entity of type {kind}, which is not read"), entity.label())
            }
        }
        Ok(())
    }

    /// For each entity, none if it is bad.
    fn faces(&mut self, entities: &[Entity]) -> Reading<Vec<Vec<Face>>> {
        let mut listed = Vec::new();
        let mut maps = Vec::new();
        for &entity in entities {
            self.progress.check()?;
            let map =
                if [143, 144, 510].contains(&entity.kind()) { entity.placement() } else { Ok(DAffine3::IDENTITY) };
            maps.push(map.as_ref().map_or(DAffine3::IDENTITY, |map| *map));
            listed.push((entity.label(), map.and_then(|_| face(entity, self.warnings))));
        }
        let mut all = cad::build(listed, self.warnings, self.progress)?;
        for ((faces, map), entity) in
            all.iter_mut().zip(maps).zip(entities).filter(|((_, map), _)| *map != DAffine3::IDENTITY)
        {
            *faces = faces.iter().map(|face| face.mapped(map)).collect::<Result<_, _>>().unwrap_or_else(|error| {
                self.warnings.count("left out a bad face", format!("{}: {error}", entity.label()));
                Vec::new()
            });
        }
        Ok(all)
    }

    /// A solid or a shell.
    fn body(&mut self, entity: Entity, look: Look) -> Reading<Option<(Shape, Look)>> {
        let shells = if entity.kind() == 186 { held_by(entity) } else { vec![entity] };
        let mut listed = Vec::new();
        for shell in &shells {
            listed.extend(
                shell.parameters().list(|parameters| parameters.entity().inspect(|_| _ = parameters.after(1)))?,
            );
        }
        let faces = self.faces(&listed)?.concat();
        if faces.is_empty() {
            return Err(entity.error("it has no faces"));
        }
        let name = look.name.clone().unwrap_or(entity.label());
        let colors: Vec<_> = listed.iter().map(|face| face.color().or(look.color)).collect();
        let look = Look { color: cad::commonest(&colors, "colour", &name, self.warnings), ..look };
        let brep = Brep::sewn(faces, 0.0)?.mapped(entity.placement()?)?;
        if entity.kind() == 186 {
            cad::check_solid(&brep, &name, self.warnings);
        }
        Ok(Some((cad::shape_of(brep)?, look)))
    }

    /// An object for each set of faces that hang together.
    fn sewn(&mut self, loose: &[(Entity, Look)]) -> Reading<Vec<(Shape, Look)>> {
        let built = self.faces(&Vec::from_iter(loose.iter().map(|(entity, _)| *entity)))?;
        let sources: Vec<_> = built.iter().zip(loose).flat_map(|(faces, source)| vec![source; faces.len()]).collect();
        let faces = built.concat();
        if faces.is_empty() {
            return Ok(Vec::new());
        }
        let (brep, doubtful) = sewn_loose(faces, self.resolution)?;
        if let Some(side) = doubtful.first() {
            self.warnings.note(format!(
                "more than two faces meet along an edge of {}, and the file does not tell which belong together; \
                 parts that touch may have been sewn to each other, which makes their volumes wrong",
                sources[side.face].0.label()
            ));
        }
        let mut shapes = Vec::new();
        for faces in brep.pieces() {
            let (first, look) = sources[faces[0]];
            let label = look.name.clone().unwrap_or(first.label());
            let looks = || faces.iter().map(|&face| &sources[face].1);
            let color =
                cad::commonest(&Vec::from_iter(looks().map(|look| look.color)), "colour", &label, self.warnings);
            let layer =
                cad::commonest(&Vec::from_iter(looks().map(|look| look.layer.clone())), "layer", &label, self.warnings);
            let name = look.name.clone().filter(|_| looks().all(|other| other.name == look.name));
            match cad::shape_of(brep.part(&faces)) {
                Ok(shape) => shapes.push((shape, Look { name, color, layer, hidden: look.hidden })),
                Err(error) => self.warnings.count("left out a bad face", format!("{label}: {error}")),
            }
        }
        Ok(shapes)
    }

    fn place(&mut self, figure: &Figure<'a>, map: DAffine3, outer: &Look) -> Reading<()> {
        self.assembly.count_instance()?;
        for (number, (shape, look)) in figure.shapes.iter().enumerate() {
            let numbered =
                |name: &String| if figure.shapes.len() > 1 { format!("{name} {}", number + 1) } else { name.clone() };
            let outer = Look { name: outer.name.as_ref().map(numbered), ..outer.clone() };
            self.assembly.place(shape, map, look.clone().or(&outer), self.warnings)?;
        }
        for (definition, own, look) in &figure.instances {
            if self.path.contains(&definition.number) {
                self.warnings.count("left out a subfigure within itself", definition.label());
                continue;
            }
            if self.path.len() >= MAX_NESTING {
                return Err(import::too_deep());
            }
            let is_subfigure = definition.kind() == 308;
            let inner = match self.definitions.get(&definition.number) {
                Some(known) => Rc::clone(known),
                None => Rc::new(self.figure(if is_subfigure { held_by(*definition) } else { vec![*definition] })?),
            };
            self.definitions.insert(definition.number, Rc::clone(&inner));
            let name = definition.parameters().after(1).text().filter(|_| is_subfigure);
            let within = if is_subfigure { definition.placement().unwrap_or_default() } else { DAffine3::IDENTITY };
            self.path.push(definition.number);
            self.place(&inner, map * *own * within, &look.clone().or(&Look { name, ..Look::default() }).or(outer))?;
            self.path.pop();
        }
        Ok(())
    }
}
