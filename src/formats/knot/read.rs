use serde_json::Value;

use super::{VERSION, extras, parametric, patch, spline};
use crate::document::{Design, Rgb, Units};
use crate::formats::json::{Fields, Reading, expected, flag, list, string, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::shapes::{Curve, Family, PatchFamily, Primitive, Shape, Surface};

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let root: Value = serde_json::from_str(text)?;
    let mut fields = Fields::of(&root)?;
    fields.required("format", |value| word(value, &[("knotwork", ())]))?;
    match fields.required("version", whole_number)? as u64 {
        0 => return Err(FormatError::invalid("there is no format version 0; the first is 1")),
        version if version > VERSION => return Err(FormatError::Newer(version)),
        _ => {}
    }
    let (mut design, kinds) = (Design::default(), kinds());
    design.units = fields.optional("units", units)?.unwrap_or_default();
    for (index, object) in fields.required("objects", |value| list(value, Ok))?.into_iter().enumerate() {
        let place = format!("object {index}");
        add_object(&mut design, object, &kinds, &place, warnings).map_err(|error| error.at(place))?;
    }
    let pins = fields.optional("pins", |value| list(value, |pin| extras::read_pin(&design, pin)))?;
    for (index, pin) in pins.into_iter().flatten().enumerate() {
        match pin {
            Some(pin) => design.set_pin(pin.site, Some(pin.level)),
            None => warnings.count("dropped a pin that is not on a joint", format!("pin {index}")),
        }
    }
    design.backdrop = fields.optional("picture", extras::read_backdrop)?;
    fields.finish("the top level", warnings);
    Ok(design)
}

fn units(value: &Value) -> Reading<Units> {
    Units::parse(string(value)?)
        .ok_or_else(|| expected(&format!("one of {}", Units::ALL.map(Units::symbol).join(", ")), value))
}

#[derive(Clone, Copy)]
enum Kind {
    Spline(Family),
    Conic,
    Formula,
    Patch(PatchFamily),
    /// By its place among the samples.
    Solid(usize),
}

fn kinds() -> Vec<(&'static str, Kind)> {
    let mut kinds = Family::ALL.map(|family| (family.kind(), Kind::Spline(family))).to_vec();
    kinds.dedup_by_key(|(kind, _)| *kind);
    kinds.extend([("conic", Kind::Conic), ("formula", Kind::Formula)]);
    kinds.extend(PatchFamily::ALL.map(|family| (family.kind(), Kind::Patch(family))));
    kinds.extend(Primitive::samples().iter().enumerate().map(|(index, body)| (body.kind(), Kind::Solid(index))));
    kinds
}

fn add_object(
    design: &mut Design,
    value: &Value,
    kinds: &[(&str, Kind)],
    place: &str,
    warnings: &mut Warnings,
) -> Reading<()> {
    let mut fields = Fields::of(value)?;
    let shape: Shape = match fields.required("kind", |value| word(value, kinds))? {
        Kind::Spline(family) => Curve::new(spline::read(family, &mut fields, place, warnings)?)?.into(),
        Kind::Conic => parametric::read_conic(&mut fields)?.into(),
        Kind::Formula => parametric::read_formula(&mut fields)?.into(),
        Kind::Patch(family) => Surface::new(patch::read(family, &mut fields, place, warnings)?)?.into(),
        Kind::Solid(sample) => {
            parametric::read_solid(Primitive::samples().swap_remove(sample), &mut fields, place, warnings)?.into()
        }
    };
    let object = design.add(shape);
    if let Some(name) = fields.optional("name", string)? {
        name.clone_into(&mut object.name);
    }
    fields.optional("layer", string)?.unwrap_or_default().clone_into(&mut object.layer);
    let color = |value| Rgb::parse(string(value)?).ok_or_else(|| expected("a colour such as \"#e8833a\"", value));
    object.color = fields.optional("color", color)?.unwrap_or(object.color);
    object.hidden = fields.optional("hidden", flag)?.unwrap_or_default();
    object.locked = fields.optional("locked", flag)?.unwrap_or_default();
    fields.finish(place, warnings);
    Ok(())
}
