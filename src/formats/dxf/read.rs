use std::collections::{HashMap, HashSet};

use glam::{DAffine3, DVec3};

use super::code_page::CodePage;
use super::entities::{CURVES, Entity, plane};
use super::records::{self, BINARY_MARK, Record};
use super::{APPLICATION, colors, hatch, units};
use crate::document::{Design, Fill, FillRule, Group, Object, Rgb};
use crate::formats::import::{self, Expansion, MAX_NESTING, Measured};
use crate::formats::text::{self, excerpt};
use crate::formats::{FormatError, Warnings};
use crate::numbers::turn;
use crate::shapes::{Curve, Family, Spline};

/// Names of blocks and layers are compared in upper case. This one is model space.
const MODEL: &str = "*MODEL_SPACE";

#[derive(Default)]
struct Block<'a> {
    base: DVec3,
    is_external: bool,
    entities: Vec<Entity<'a>>,
}

struct Drawing<'a> {
    code_page: CodePage,
    /// Of the entities that are read as curves.
    curve_handles: HashSet<String>,
    layers: HashMap<String, Record<'a>>,
    blocks: HashMap<String, Block<'a>>,
}

/// What an INSERT hands down to the entities of its block.
#[derive(Clone, Default)]
struct Inherited {
    map: DAffine3,
    block: Option<String>,
    layer: Option<String>,
    color: Option<Rgb>,
    color_by_layer: bool,
    /// Frozen or invisible, which hides all of a block.
    hidden: bool,
    /// On a layer that is off or does not plot, which hides only what is on that layer.
    unplotted: bool,
}

pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<Design, FormatError> {
    let recoded = (!bytes.starts_with(BINARY_MARK) && text::marked_encoding(bytes).is_some())
        .then(|| text::decode(bytes, warnings))
        .transpose()?;
    let records = records::split(recoded.as_ref().map_or(bytes, String::as_bytes), warnings)?;
    let variable = |name| records.iter().find(|record| record.kind == "SECTION")?.after(name);
    let whole = |name| Some(variable(name)?.number().ok()? as i64);
    let code_page = CodePage::named(variable("$DWGCODEPAGE"), variable("$ACADVER"), warnings);
    let (units, scale) = units::from_code(whole("$INSUNITS"), warnings);
    if records.iter().any(|record| record.kind == "SPATIAL_FILTER") {
        warnings.note("a block is clipped in the drawing, and was read whole");
    }
    let mut design = Design::new(units);
    let drawing = Drawing::from_records(records, code_page);
    let mut sizes = HashMap::new();
    drawing.measure(MODEL, 0, &mut sizes)?;
    drawing.add_block(
        MODEL,
        &Inherited { map: DAffine3::from_scale(DVec3::splat(scale)), ..Inherited::default() },
        &mut design,
        warnings,
    );
    let has_curves = |block: &Block| block.entities.iter().any(|entity| CURVES.contains(&entity.record.kind.as_str()));
    let mut unused: Vec<&String> = drawing
        .blocks
        .iter()
        .filter(|(name, block)| !sizes.contains_key(*name) && has_curves(block))
        .map(|(name, _)| name)
        .collect();
    unused.sort();
    for name in unused {
        warnings.count("skipped a block that model space never inserts", excerpt(name));
    }
    import::usable(design, warnings)
}

impl<'a> Drawing<'a> {
    /// Files records under their layer or block. Entities outside any section count as model space.
    fn from_records(records: Vec<Record<'a>>, code_page: CodePage) -> Self {
        let mut drawing =
            Self { code_page, curve_handles: HashSet::new(), layers: HashMap::new(), blocks: HashMap::new() };
        let mut section = String::new();
        let mut block = MODEL.to_owned();
        for record in records {
            let name = || drawing.text(&record, 2).to_uppercase().replace("$MODEL_SPACE", MODEL);
            match (record.kind.as_str(), section.as_str()) {
                ("SECTION", _) => {
                    section = name();
                    block = MODEL.into();
                }
                ("ENDSEC", _) => section.clear(),
                ("LAYER", _) => {
                    drawing.layers.insert(name(), record);
                }
                ("BLOCK", _) => {
                    block = name();
                    let entry = drawing.blocks.entry(block.clone()).or_default();
                    entry.base = record.point(10).unwrap_or_default();
                    entry.is_external = record.has_flag(4);
                }
                ("ENDBLK", _) => block = MODEL.into(),
                ("SEQEND" | "ATTRIB" | "ATTDEF" | "VIEWPORT", _) => {}
                (kind, "" | "ENTITIES" | "BLOCKS") => {
                    if CURVES.contains(&kind) {
                        drawing.curve_handles.insert(drawing.text(&record, 5).to_uppercase());
                    }
                    let entities = &mut drawing.blocks.entry(block.clone()).or_default().entities;
                    match entities.last_mut().filter(|_| kind == "VERTEX") {
                        Some(polyline) => polyline.vertices.push(record),
                        None => entities.push(Entity { record, vertices: Vec::new() }),
                    }
                }
                _ => {}
            }
        }
        drawing
    }

    fn text(&self, record: &Record, code: i32) -> String {
        record.values(code).next().map(|value| self.code_page.decode(value).trim().to_owned()).unwrap_or_default()
    }

    fn entities(&self, block: &str) -> &[Entity<'a>] {
        self.blocks.get(block).map_or(&[], |block| &block.entities)
    }

    /// What a block expands to, and how many levels it has. `sizes` has `None` for the blocks being measured.
    fn measure(
        &self,
        name: &str,
        depth: usize,
        sizes: &mut HashMap<String, Option<Measured>>,
    ) -> Result<Measured, FormatError> {
        match sizes.get(name) {
            Some(None) => return Err(FormatError::invalid(format!("the block {:?} inserts itself", excerpt(name)))),
            known if depth + known.copied().flatten().map_or(0, |known| known.levels) > MAX_NESTING => {
                return Err(import::too_deep());
            }
            Some(&Some(known)) => return Ok(known),
            None => sizes.insert(name.to_owned(), None),
        };
        let mut size = Expansion::default();
        let mut levels = 0;
        for Entity { record, vertices } in self.entities(name) {
            let [columns, rows] = if record.kind == "INSERT" { array_size(record) } else { [1, 1] };
            size.add(
                Expansion {
                    objects: if record.kind == "HATCH" {
                        record.values(92).count() + record.values(72).count()
                    } else {
                        1
                    },
                    points: record.values(10).count() + record.values(11).count() + vertices.len(),
                },
                columns * rows,
            )?;
            if record.kind == "INSERT" {
                let inner = self.measure(&self.text(record, 2).to_uppercase(), depth + 1, sizes)?;
                size.add(inner.size, columns * rows)?;
                levels = levels.max(inner.levels + 1);
            }
        }
        sizes.insert(name.to_owned(), Some(Measured { size, levels }));
        Ok(Measured { size, levels })
    }

    fn add_block(&self, block: &str, from: &Inherited, design: &mut Design, warnings: &mut Warnings) {
        for entity in self.entities(block) {
            let record = &entity.record;
            let inherited = self.inherit(&entity.record, from);
            let kind = record.kind.as_str();
            if record.whole(67) == Some(1) && block == MODEL {
                warnings.count("skipped an entity in paper space", record.quoted_name());
                continue;
            }
            if CURVES.contains(&kind) {
                self.report_lost_style(record, &inherited, warnings);
            }
            let outcome = if kind == "INSERT" {
                self.insert(record, inherited, design, warnings)
            } else if CURVES.contains(&kind) {
                entity
                    .spline(warnings)
                    .and_then(|spline| self.add(record, spline, &inherited, design, warnings).map(drop))
            } else if kind == "HATCH" {
                self.add_hatch(record, &inherited, design, warnings)
            } else {
                warnings.count(format!("skipped {}, which is not a curve", excerpt(kind)), record.quoted_name());
                continue;
            };
            if let Err(error) = outcome {
                warnings.count(format!("skipped a bad {kind}"), format!("{}, {error}", record.quoted_name()));
            }
        }
    }

    /// A dashed fold line must not pass for a cut without a word.
    fn report_lost_style(&self, record: &Record, inherited: &Inherited, warnings: &mut Warnings) {
        let layer = self.layers.get(&inherited.layer.as_deref().unwrap_or("0").to_uppercase());
        let line_types = [Some(record), layer].into_iter().flatten().map(|record| self.text(record, 6).to_uppercase());
        let line_type = line_types.into_iter().find(|name| !["", "BYLAYER"].contains(&name.as_str()));
        if line_type.is_some_and(|name| !["CONTINUOUS", "BYBLOCK", "SOLID"].contains(&name.as_str())) {
            warnings.count("made a dashed line solid", record.quoted_name());
        }
        let is_wide = |code| record.values(code).any(|value| value.number().is_ok_and(|width| width > 0.0));
        if record.kind.ends_with("POLYLINE") && [40, 41, 43].into_iter().any(is_wide) {
            warnings.count("read the middle line of a wide polyline", record.quoted_name());
        }
    }

    fn inherit(&self, record: &Record, from: &Inherited) -> Inherited {
        let layer = Some(self.text(record, 8)).filter(|name| name != "0" && !name.is_empty()).or(from.layer.clone());
        let name = layer.as_deref().unwrap_or("0").to_uppercase();
        let entry = self.layers.get(&name);
        // One layer may be spelt in several cases, and the table's spelling stands for them all.
        let layer = layer.map(|own| entry.map_or(own, |entry| self.text(entry, 2)));
        let (color, color_by_layer) = match own_color(record) {
            Some(own) => (Some(own), false),
            None if record.whole(62) == Some(0) => (from.color, from.color_by_layer),
            None => (entry.and_then(own_color), true),
        };
        let is_off = |entry: &Record| entry.whole(62).is_some_and(|index| index < 0) || entry.whole(290) == Some(0);
        let hidden = from.hidden || entry.is_some_and(|entry| entry.has_flag(1)) || record.whole(60) == Some(1);
        let unplotted = name == "DEFPOINTS" || entry.is_some_and(is_off);
        Inherited { layer, color, color_by_layer, hidden, unplotted, ..from.clone() }
    }
    fn insert(
        &self,
        record: &Record,
        inherited: Inherited,
        design: &mut Design,
        warnings: &mut Warnings,
    ) -> Result<(), FormatError> {
        let name = self.text(record, 2);
        let block = self.blocks.get(&name.to_uppercase()).filter(|block| !block.is_external);
        let block =
            block.ok_or_else(|| FormatError::invalid(format!("the block {:?} is not in this file", excerpt(&name))))?;
        let scale = DVec3::new(record.number_or(41, 1.0)?, record.number_or(42, 1.0)?, record.number_or(43, 1.0)?);
        let frame = inherited.map
            * plane(record)?
            * DAffine3::from_mat3_translation(turn(DVec3::Z, record.number_or(50, 0.0)?), record.point(10)?);
        let [columns, rows] = array_size(record);
        let pitch = DVec3::new(record.number_or(44, 0.0)?, record.number_or(45, 0.0)?, 0.0);
        for cell in (0..columns * rows).map(|index| DVec3::new((index % columns) as f64, (index / columns) as f64, 0.0))
        {
            let map =
                frame * DAffine3::from_translation(cell * pitch - block.base * scale) * DAffine3::from_scale(scale);
            self.add_block(
                &name.to_uppercase(),
                &Inherited { map, block: Some(name.clone()), ..inherited.clone() },
                design,
                warnings,
            );
        }
        Ok(())
    }

    /// A boundary whose own entities are in the drawing is left out, or a cutter would go round it twice.
    fn add_hatch(
        &self,
        record: &Record,
        inherited: &Inherited,
        design: &mut Design,
        warnings: &mut Warnings,
    ) -> Result<(), FormatError> {
        let is_drawn = |boundary: &Record| {
            let mut sources =
                boundary.values(330).map(|handle| self.code_page.decode(handle).trim().to_uppercase()).peekable();
            sources.peek().is_some() && sources.all(|handle| self.curve_handles.contains(&handle))
        };
        let (repeated, own): (Vec<Record>, Vec<Record>) = hatch::boundaries(record).into_iter().partition(is_drawn);
        let is_filled = record.has_flag(1) && repeated.is_empty();
        if !repeated.is_empty() {
            warnings.count("skipped a hatch's boundary that other curves already draw", record.quoted_name());
        } else if !is_filled {
            warnings.count("read the boundary of a hatch without its pattern", record.quoted_name());
        }
        let mut splines = Vec::new();
        for boundary in &own {
            splines.extend(hatch::outlines(record, boundary, warnings)?);
        }
        let group = (is_filled && splines.len() > 1).then(|| Group(design.next_id()));
        for spline in splines {
            let object = self.add(record, spline, inherited, design, warnings)?;
            object.paint.fill =
                is_filled.then_some(Fill { color: object.color, opacity: 1.0, rule: FillRule::EvenOdd });
            object.group = group;
        }
        Ok(())
    }

    fn add<'d>(
        &self,
        record: &Record,
        spline: Spline,
        inherited: &Inherited,
        design: &'d mut Design,
        warnings: &mut Warnings,
    ) -> Result<&'d mut Object, FormatError> {
        let mut curve = Curve::new(spline)?;
        if inherited.map != DAffine3::IDENTITY {
            let placed = curve.nurbs().mapped(|point| inherited.map.transform_point3(point))?;
            curve = curve.transformed(inherited.map)?;
            // Stretched unevenly, a curve through points would take another path between them.
            let moved = |(a, b): (&DVec3, &DVec3)| a.distance(*b) > placed.bounds().negligible();
            if curve.spline().family == Family::Cubic && curve.nurbs().points().iter().zip(placed.points()).any(moved) {
                curve = Curve::new(Spline::from_nurbs(&placed))?;
            }
        }
        let kind = record.kind.trim_start_matches("LW");
        let numbered = format!(
            "{} {}",
            inherited.block.clone().unwrap_or(format!("{}{}", &kind[..1], kind[1..].to_lowercase())),
            design.objects().len() + 1
        );
        let object = design.push(curve);
        object.name = record.after(APPLICATION).map_or(numbered, |name| self.code_page.decode(name));
        object.locked = inherited
            .layer
            .as_ref()
            .and_then(|layer| self.layers.get(&layer.to_uppercase()))
            .is_some_and(|entry| entry.has_flag(4));
        object.color = inherited.color.unwrap_or(Rgb([0; 3]));
        object.color_by_layer = inherited.color_by_layer;
        object.layer = inherited.layer.clone().unwrap_or_default();
        object.hidden = inherited.hidden || inherited.unplotted;
        if object.hidden {
            warnings
                .count("hid an entity that would not be plotted; the object list can show it", record.quoted_name());
        }
        Ok(object)
    }
}

/// The true colour of an entity or layer, or else that of its colour index.
fn own_color(record: &Record) -> Option<Rgb> {
    match record.whole(420) {
        Some(packed) => {
            let [_, rgb @ ..] = (packed as u32).to_be_bytes();
            Some(Rgb(rgb))
        }
        None => colors::from_index(record.whole(62)?.abs()),
    }
}

/// The columns and rows of an INSERT.
fn array_size(record: &Record) -> [usize; 2] {
    [70, 71].map(|code| record.whole(code).unwrap_or(1).clamp(1, 32_767) as usize)
}
