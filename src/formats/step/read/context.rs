//! The units of a representation, and how the file shows its items.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::entity::{Entity, File};
use crate::document::Rgb;
use crate::formats::cad::Look;

/// A unit is given by a measure in another, which may be given so too.
const MAX_CONVERSIONS: usize = 8;
/// From a styled item down to its colour are seven entities, and a few have neighbours.
const MAX_STYLE_ENTITIES: usize = 64;
/// Files round a degree to as few as four digits, and no other unit of angle is within this share of one.
const ROUNDED_DEGREE: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
pub struct Context {
    /// In the unit of length.
    pub millimetres: Option<f64>,
    /// In the unit of angle.
    pub radians: Option<f64>,
}

impl Context {
    pub fn of(context: Entity) -> Self {
        let size = |kind: &str, base: &str| {
            let is_wanted = |unit: &Entity| unit.is(kind) || unit.last(0).word() == base;
            context.children().filter(is_wanted).find_map(in_si_units)
        };
        // A degree that is written with six digits would leave a circle open.
        let exact =
            |radians: f64| if (radians * 180.0 / PI - 1.0).abs() < ROUNDED_DEGREE { PI / 180.0 } else { radians };
        Self {
            millimetres: size("LENGTH_UNIT", "METRE").map(|metres| 1000.0 * metres),
            radians: size("PLANE_ANGLE_UNIT", "RADIAN").map(exact),
        }
    }
}

fn in_si_units(mut unit: Entity) -> Option<f64> {
    let mut factor: f64 = 1.0;
    for _ in 0..MAX_CONVERSIONS {
        if unit.is("SI_UNIT") {
            let prefixes = [
                ("", 1.0),
                ("KILO", 1e3),
                ("HECTO", 1e2),
                ("DECA", 10.0),
                ("DECI", 0.1),
                ("CENTI", 0.01),
                ("MILLI", 1e-3),
                ("MICRO", 1e-6),
                ("NANO", 1e-9),
            ];
            let (_, size) = prefixes.into_iter().find(|(prefix, _)| *prefix == unit.last(1).word())?;
            return Some(factor * size).filter(|size: &f64| size.is_normal() && *size > 0.0);
        }
        let measure = unit.children().find(|child| child.has_kind_ending("MEASURE_WITH_UNIT"))?;
        factor *= measure.last(1).number().ok()?;
        unit = measure.last(0).entity().ok()?;
    }
    None
}

/// By the number of the item or the representation.
pub fn looks(file: &File) -> BTreeMap<u64, Look> {
    let mut looks: BTreeMap<u64, Look> = BTreeMap::new();
    let shown = |entity: Entity| {
        entity.child(2).ok().filter(|_| entity.has_kind_ending("STYLED_ITEM")).unwrap_or(entity).number
    };
    for kind in [&["STYLED_ITEM"], &["OVER_RIDING_STYLED_ITEM"]] {
        for styled in file.all(kind) {
            let look = looks.entry(shown(styled)).or_default();
            look.color = color(styled).or(look.color);
        }
    }
    for layer in file.all(&["PRESENTATION_LAYER_ASSIGNMENT"]) {
        for item in layer.get(2).entities() {
            looks.entry(shown(item)).or_default().layer = layer.get(0).name();
        }
    }
    for hidden in file.all(&["INVISIBILITY"]).flat_map(|invisibility| invisibility.get(0).entities()) {
        let items = if hidden.is("PRESENTATION_LAYER_ASSIGNMENT") { hidden.get(2).entities() } else { vec![hidden] };
        for item in items {
            looks.entry(shown(item)).or_default().hidden = true;
        }
    }
    looks
}

/// That of the surface, if the style has one for the edges too.
fn color(styled: Entity) -> Option<Rgb> {
    let mut open = styled.get(1).entities();
    for _ in 0..MAX_STYLE_ENTITIES {
        let entity = open.pop()?;
        if entity.is("COLOUR_RGB") {
            return Some(
                Rgb([2, 1, 0].map(|index| (255.0 * entity.last(index).number().unwrap_or(0.0)).round() as u8)),
            );
        }
        if entity.is("DRAUGHTING_PRE_DEFINED_COLOUR") {
            // Each bit of a name's index is one of red, green and blue.
            let names = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
            let index =
                names.iter().position(|name| entity.get(0).name().is_some_and(|own| own.eq_ignore_ascii_case(name)))?;
            return Some(Rgb([1, 2, 4].map(|bit| if index & bit == 0 { 0 } else { 255 })));
        }
        let mut children: Vec<Entity> = entity.children().collect();
        children.sort_by_key(|child| child.kind().starts_with("SURFACE_"));
        open.extend(children);
    }
    None
}
