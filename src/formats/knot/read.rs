use glam::DVec3;
use serde_json::Value;

use super::recipes::{self, Links};
use super::{VERSION, body, extras, paint, parametric, patch, spline, t_spline};
use crate::document::{Design, Units};
use crate::formats::json::{Fields, Reading, expected, flag, list, string, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::shapes::{Body, Curve, Family, ImplicitCurve, PatchFamily, Primitive, Shape, Spline, Surface, TSpline};

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let root: Value = serde_json::from_str(text)?;
    let mut fields = Fields::of(&root)?;
    fields.required("format", |value| word(value, &[("knotwork", ())]))?;
    match fields.required("version", whole_number)? as u64 {
        0 => return Err(FormatError::invalid("there is no format version 0; the first is 1")),
        version if version > VERSION => return Err(FormatError::Newer(version)),
        _ => {}
    }
    let mut design = Design::default();
    design.units = fields.optional("units", units)?.unwrap_or_default();
    design.set_tolerances(
        fields.optional("tolerances", |value| extras::read_tolerances(value, warnings))?.unwrap_or_default(),
    );
    let objects = fields.required("objects", |value| value.as_array().ok_or_else(|| expected("a list", value)))?;
    let kinds = kinds();
    // Version 1 has no ids and no recipes, so its objects are numbered in their order and follow nothing.
    let mut links = Links::default();
    for (index, object) in objects.iter().enumerate() {
        let location = format!("object {index}");
        add_object(&mut design, object, &kinds, &mut links, &location, warnings).map_err(|error| error.at(location))?;
    }
    design.skip_ids_below(fields.optional("next_id", recipes::id)?.unwrap_or_default());
    links.resolve(&mut design, objects, warnings)?;
    let pins = fields.optional("pins", |value| list(value, |pin| extras::read_pin(&design, pin)))?;
    for (index, pin) in pins.into_iter().flatten().enumerate() {
        match pin {
            Some(pin) => design.set_pin(pin.site, Some(pin.level)),
            None => warnings.count("dropped a pin that is not on a joint", format!("pin {index}")),
        }
    }
    let seam_pins = fields.optional("edge_pins", |value| list(value, |pin| extras::read_seam_pin(&design, pin)))?;
    design.seam_pins = seam_pins.unwrap_or_default();
    design.page = fields.optional("page", paint::read_page)?;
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
    ImplicitCurve,
    Patch(PatchFamily),
    TSpline,
    /// By its place among the samples.
    Solid(usize),
    Body {
        is_trimmed: bool,
    },
}

fn kinds() -> Vec<(&'static str, Kind)> {
    let mut kinds = Family::ALL.map(|family| (family.kind(), Kind::Spline(family))).to_vec();
    kinds.dedup_by_key(|(kind, _)| *kind);
    kinds.extend([("conic", Kind::Conic), ("formula", Kind::Formula), (ImplicitCurve::KIND, Kind::ImplicitCurve)]);
    kinds.extend(PatchFamily::ALL.map(|family| (family.kind(), Kind::Patch(family))));
    kinds.push((TSpline::KIND, Kind::TSpline));
    kinds.extend(Primitive::samples().iter().enumerate().map(|(index, body)| (body.kind(), Kind::Solid(index))));
    kinds.extend([
        (Body::KIND, Kind::Body { is_trimmed: false }),
        (Body::TRIMMED_KIND, Kind::Body { is_trimmed: true }),
    ]);
    kinds
}

/// One shape from its fields. A field that its kind does not use is an error.
pub fn shape(value: &Value) -> Reading<Shape> {
    let mut fields = Fields::of(value)?;
    let kind = fields.required("kind", |value| word(value, &kinds()))?;
    let shape = read_shape(kind, &mut fields, "", &mut Warnings::default())?;
    match fields.unknown().next() {
        Some(name) => Err(FormatError::invalid(format!("a shape of the kind {} has no {name}", shape.kind()))),
        None => Ok(shape),
    }
}

fn read_shape(kind: Kind, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<Shape> {
    Ok(match kind {
        Kind::Spline(family) => Curve::new(spline::read(family, fields, location, warnings)?)?.into(),
        Kind::Conic => parametric::read_conic(fields)?.into(),
        Kind::Formula => parametric::read_formula(fields)?.into(),
        Kind::ImplicitCurve => parametric::read_implicit_curve(fields)?.into(),
        Kind::Patch(family) => Surface::new(patch::read(family, fields, location, warnings)?)?.into(),
        Kind::TSpline => Surface::of_t_spline(t_spline::read(fields)?)?.into(),
        Kind::Body { is_trimmed } => body::read(is_trimmed, fields, location, warnings)?.into(),
        Kind::Solid(sample) => {
            parametric::read_solid(Primitive::samples().swap_remove(sample), fields, location, warnings)?.into()
        }
    })
}

fn add_object<'a>(
    design: &mut Design,
    value: &'a Value,
    kinds: &[(&str, Kind)],
    links: &mut Links<'a>,
    location: &str,
    warnings: &mut Warnings,
) -> Reading<()> {
    let mut fields = Fields::of(value)?;
    let id = links.read(design, &mut fields)?;
    let is_only_a_recipe = value["kind"].is_null() && !value["recipe"].is_null();
    let shape = if is_only_a_recipe {
        // It stands in until the recipe has run.
        Curve::new(Spline::new(Family::Bezier, [DVec3::ZERO, DVec3::X]))?.into()
    } else {
        read_shape(fields.required("kind", |value| word(value, kinds))?, &mut fields, location, warnings)?
    };
    let object = design.push_as(id, shape);
    if is_only_a_recipe {
        object.name = format!("Shape {}", object.id.0 + 1);
    }
    if let Some(name) = fields.optional("name", string)? {
        name.clone_into(&mut object.name);
    }
    fields.optional("layer", string)?.unwrap_or_default().clone_into(&mut object.layer);
    object.color = fields.optional("color", paint::color)?.unwrap_or(object.color);
    if object.curve().is_some() {
        paint::read(object, &mut fields, location, warnings)?;
    }
    object.color_by_layer = fields.optional("color_by_layer", flag)?.unwrap_or_default();
    object.hidden = fields.optional("hidden", flag)?.unwrap_or_default();
    object.locked = fields.optional("locked", flag)?.unwrap_or_default();
    fields.finish(location, warnings);
    Ok(())
}
