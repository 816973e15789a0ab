//! The fields of a drawing: fills, strokes, groups of outlines, and the page.

use serde_json::{Map, Value, json};

use super::extras::positive_length;
use crate::document::{Fill, FillRule, Group, LineCap, LineJoin, Object, Rgb, StrokeStyle};
use crate::formats::Warnings;
use crate::formats::json::{Fields, Reading, expected, from_point, name_of, number, point, string, word};
use crate::nurbs::Bounds;
use crate::shapes::Rule;

pub fn write(object: &Object, fields: &mut Map<String, Value>) {
    if let Some(Fill { color, opacity, rule }) = object.paint.fill {
        let rule = name_of(rule, &FillRule::NAMES);
        fields.insert("fill".into(), json!({ "color": color.to_string(), "opacity": opacity, "rule": rule }));
    }
    if let Some(StrokeStyle { width, opacity, cap, join, miter_limit }) = object.paint.stroke {
        let cap = name_of(cap, &LineCap::NAMES);
        let join = name_of(join, &LineJoin::NAMES);
        let stroke =
            json!({ "width": width, "opacity": opacity, "cap": cap, "join": join, "miter_limit": miter_limit });
        fields.insert("stroke".into(), stroke);
    }
    if let Some(Group(group)) = object.group {
        fields.insert("group".into(), group.into());
    }
}

pub fn read(object: &mut Object, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<()> {
    object.paint.fill = fields.optional("fill", |value| fill(value, object.color, location, warnings))?;
    object.paint.stroke = fields.optional("stroke", |value| stroke(value, location, warnings))?;
    object.group = fields.optional("group", super::recipes::id)?.map(Group);
    Ok(())
}

pub fn color(value: &Value) -> Reading<Rgb> {
    Rgb::parse(string(value)?).ok_or_else(|| expected("a colour such as \"#e8833a\"", value))
}

fn opacity(value: &Value) -> Reading<f64> {
    number(value).ok().filter(|share| (0.0..=1.0).contains(share)).ok_or_else(|| expected("0 to 1", value))
}

fn fill(value: &Value, own_color: Rgb, location: &str, warnings: &mut Warnings) -> Reading<Fill> {
    if value.is_string() {
        return Ok(Fill { color: color(value)?, opacity: 1.0, rule: FillRule::default() });
    }
    let mut fields = Fields::of(value)?;
    let fill = Fill {
        color: fields.optional("color", color)?.unwrap_or(own_color),
        opacity: fields.optional("opacity", opacity)?.unwrap_or(1.0),
        rule: fields.optional("rule", |value| word(value, &FillRule::NAMES))?.unwrap_or_default(),
    };
    fields.finish(location, warnings);
    Ok(fill)
}

fn stroke(value: &Value, location: &str, warnings: &mut Warnings) -> Reading<StrokeStyle> {
    let mut fields = Fields::of(value)?;
    let usual = StrokeStyle::new(fields.required("width", positive_length)?);
    let stroke = StrokeStyle {
        opacity: fields.optional("opacity", opacity)?.unwrap_or(usual.opacity),
        cap: fields.optional("cap", |value| word(value, &LineCap::NAMES))?.unwrap_or(usual.cap),
        join: fields.optional("join", |value| word(value, &LineJoin::NAMES))?.unwrap_or(usual.join),
        miter_limit: fields.optional("miter_limit", positive_length)?.unwrap_or(usual.miter_limit).max(1.0),
        ..usual
    };
    fields.finish(location, warnings);
    Ok(stroke)
}

pub fn write_page(page: Bounds) -> Value {
    json!({ "from": from_point(page.min), "to": from_point(page.max) })
}

pub fn read_page(value: &Value) -> Reading<Bounds> {
    let mut fields = Fields::of(value)?;
    let corners = [fields.required("from", point)?, fields.required("to", point)?];
    let page = Bounds::of(corners.map(|corner| corner.with_z(0.0)));
    Rule::Length.check("page's width", page.max.x - page.min.x)?;
    Rule::Length.check("page's height", page.max.y - page.min.y)?;
    Ok(page)
}
