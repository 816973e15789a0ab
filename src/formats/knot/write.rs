use serde_json::{Map, Value, json};

use super::{ENDS, KNOT_RULES, SPACINGS, VERSION, extras, parametric, patch};
use crate::document::{Design, Object};
use crate::formats::json::{from_point, pretty};
use crate::shapes::{Ends, Family, Shape, Spline, Tangents};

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
            None => {
                fields.insert("points".into(), curve.spline().positions().map(from_point).collect());
                fields.extend(family_fields(curve.spline()));
            }
        },
        Shape::Surface(surface) => patch::write(surface.patch(), &mut fields),
        Shape::Solid(solid) => parametric::write_solid(solid, &mut fields),
    }
    fields.into()
}

/// The family's own fields, and under `remembered` what the other families were left with.
fn family_fields(spline: &Spline) -> Map<String, Value> {
    let (family, fresh) = (spline.family, Spline::new(Family::OpenUniform, spline.positions()));
    let (mut own, mut remembered) = (Map::new(), Map::new());
    let mut put = |name: &str, in_use: bool, worth_remembering: bool, value: Value| {
        if !value.is_null() && (in_use || worth_remembering) {
            (if in_use { &mut own } else { &mut remembered }).insert(name.into(), value);
        }
    };
    let tangents = |side: fn(Tangents) -> _| {
        spline.nodes.iter().map(|node| json!(node.tangents.map(side).map(from_point))).collect()
    };
    let broken = spline.nodes.iter().filter_map(|node| node.tangents).any(|pair| pair.arriving != pair.leaving);
    let hermite = family == Family::Hermite;
    let end_tangents =
        json!(spline.end_tangents.map(|[start, end]| json!({ "start": from_point(start), "end": from_point(end) })));

    put("tangents", hermite, spline.nodes.iter().any(|node| node.tangents.is_some()), tangents(|pair| pair.leaving));
    put("tangents_in", hermite && broken, broken, tangents(|pair| pair.arriving));
    let weights = spline.nodes.iter().map(|node| node.weight);
    put("weights", spline.uses_weights(), weights.clone().any(|weight| weight != 1.0), weights.collect());
    put("degree", family.is_bspline(), spline.degree != fresh.degree, spline.degree.into());
    put("knots", true, false, name_of(family, &KNOT_RULES));
    put("knots", family.has_own_knots(), true, json!(spline.own_knots.as_ref().map(|knots| knots.values())));
    if family == Family::Bezier {
        put("degree", true, false, json!(spline.chain_degree));
    } else {
        put("bezier_degree", false, spline.chain_degree != fresh.chain_degree, spline.chain_degree.unwrap_or(0).into());
        put("rational", false, spline.rational, true.into());
    }
    let spaced = matches!(family, Family::Cubic | Family::Cardinal);
    put("spacing", spaced, spline.spacing != fresh.spacing, name_of(spline.spacing, &SPACINGS));
    let given = spline.ends == Ends::Tangents;
    let ends = if given { end_tangents.clone() } else { name_of(spline.ends, &ENDS) };
    put("ends", family == Family::Cubic, spline.ends != fresh.ends, ends);
    put("end_tangents", false, !given, end_tangents);
    put("tension", family == Family::Cardinal, spline.tension != fresh.tension, spline.tension.into());

    if !remembered.is_empty() {
        own.insert("remembered".into(), remembered.into());
    }
    own
}

pub(super) fn name_of<T: PartialEq>(choice: T, names: &[(&str, T)]) -> Value {
    json!(names.iter().find(|(_, named)| *named == choice).map(|(name, _)| name))
}
