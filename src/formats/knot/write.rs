use serde_json::{Map, Value, json};

use super::{body, extras, paint, parametric, patch, recipes, spline, t_spline, version};
use crate::analysis::Tolerances;
use crate::document::{Design, Object};
use crate::formats::json::pretty;
use crate::shapes::Shape;

pub fn write(design: &Design) -> String {
    let version = version::needed_by(design);
    let mut root = json!({ "format": "knotwork", "version": version, "units": design.units().symbol() });
    if design.tolerances() != Tolerances::default() {
        root["tolerances"] = extras::tolerances_as_json(design.tolerances());
    }
    if let Some(page) = design.page {
        root["page"] = paint::write_page(page);
    }
    let mut objects: Vec<Value> = design.objects().iter().map(object).collect();
    if version >= 2 {
        root["next_id"] = design.next_id().into();
        recipes::write(design, &mut objects);
    }
    root["objects"] = objects.into();
    if !design.pins.is_empty() {
        root["pins"] = design.pins.iter().map(|pin| extras::write_pin(design, pin)).collect();
    }
    if !design.seam_pins.is_empty() {
        root["edge_pins"] = design.seam_pins.iter().map(|pin| extras::write_seam_pin(design, pin)).collect();
    }
    if let Some(backdrop) = &design.backdrop {
        root["picture"] = extras::write_backdrop(backdrop);
    }
    pretty(&root)
}

fn object(object: &Object) -> Value {
    let closed = object.as_spline().is_some_and(|object| object.curve.spline().closed);
    let mut fields = Map::new();
    fields.insert("kind".into(), object.kind().into());
    fields.insert("name".into(), object.name().into());
    if !object.layer.is_empty() {
        fields.insert("layer".into(), object.layer.clone().into());
    }
    fields.insert("color".into(), object.color.to_string().into());
    if object.curve().is_some() {
        paint::write(object, &mut fields);
    }
    for (name, set) in [
        ("color_by_layer", object.color_by_layer),
        ("hidden", object.hidden),
        ("locked", object.locked),
        ("closed", closed),
    ] {
        if set {
            fields.insert(name.into(), true.into());
        }
    }
    match &object.shape {
        Shape::Curve(curve) => match curve.definition() {
            Some(definition) => parametric::write_definition(definition.clone(), &mut fields),
            None => spline::write(curve.spline(), &mut fields),
        },
        Shape::Surface(surface) => match surface.t_spline() {
            Some(own) => t_spline::write(own, &mut fields),
            None => patch::write(surface.patch(), &mut fields),
        },
        Shape::Body(own) => body::write(own, &mut fields),
        Shape::Implicit(curve) => parametric::write_implicit_curve(curve, &mut fields),
        Shape::Solid(solid) => parametric::write_solid(solid, &mut fields),
    }
    fields.into()
}
