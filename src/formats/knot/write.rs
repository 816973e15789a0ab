use serde_json::{Map, Value, json};

use super::{VERSION, extras, parametric, patch, spline};
use crate::document::{Design, Object};
use crate::formats::json::pretty;
use crate::shapes::Shape;

pub fn write(design: &Design) -> String {
    let objects: Vec<Value> = design.objects().iter().map(object).collect();
    let mut root =
        json!({ "format": "knotwork", "version": VERSION, "units": design.units().symbol(), "objects": objects });
    if !design.pins.is_empty() {
        root["pins"] = design.pins.iter().map(|pin| extras::write_pin(design, pin)).collect();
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
    for (name, set) in [("hidden", object.hidden), ("locked", object.locked), ("closed", closed)] {
        if set {
            fields.insert(name.into(), true.into());
        }
    }
    match &object.shape {
        Shape::Curve(curve) => match curve.definition() {
            Some(definition) => parametric::write_definition(definition.clone(), &mut fields),
            None => spline::write(curve.spline(), &mut fields),
        },
        Shape::Surface(surface) => patch::write(surface.patch(), &mut fields),
        Shape::Solid(solid) => parametric::write_solid(solid, &mut fields),
    }
    fields.into()
}
