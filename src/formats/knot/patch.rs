//! The fields of a surface of any family.

use glam::DVec3;
use serde_json::{Map, Value, json};

use super::spline::KNOT_RULES;
use crate::formats::json::{Fields, Reading, expected, flag, list, name_of, number, point, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::numbers::counted;
use crate::nurbs::Along;
use crate::shapes::{Family, KnotLayout, Patch, PatchFamily, Spline};

pub fn write(patch: &Patch, fields: &mut Map<String, Value>) {
    let fresh = Patch::new(patch.family, patch.size, |_| DVec3::ZERO);
    let mut remembered = Map::new();
    if patch.family.has_knots() {
        write_knot_layouts(patch, fields);
    } else if patch.knot_layouts != fresh.knot_layouts {
        write_knot_layouts(patch, &mut remembered);
    }
    write_net(patch, fields);
    if patch.uses_weights() {
        write_weights(patch, fields);
    } else if patch.weights != fresh.weights {
        write_weights(patch, &mut remembered);
    }
    if patch.rational && !patch.family.has_optional_weights() {
        remembered.insert("rational".into(), true.into());
    }
    if !remembered.is_empty() {
        fields.insert("remembered".into(), remembered.into());
    }
}

fn write_knot_layouts(patch: &Patch, fields: &mut Map<String, Value>) {
    let layouts = patch.knot_layouts.each_ref();
    let knots = layouts.map(|layout| match &layout.own_knots {
        Some(knots) => json!(knots.values()),
        None => name_of(layout.family, &KNOT_RULES),
    });
    fields.insert("degree".into(), json!(layouts.map(|layout| layout.degree)));
    fields.insert("knots".into(), json!(knots));
    let closed = layouts.map(|layout| layout.closed);
    if closed.contains(&true) {
        fields.insert("closed".into(), json!(closed));
    }
}

fn write_net(patch: &Patch, fields: &mut Map<String, Value>) {
    let vector = |row, column| json!(patch.values[patch.node([row, column])].to_array());
    if let Some(net_fields) = patch.family.net_fields() {
        for field in net_fields {
            let vectors = field.rows.map(|row| field.columns.map(|column| vector(row, column)));
            fields.insert(field.key.into(), json!(vectors));
        }
    } else {
        let [rows, columns] = patch.size;
        let points = (0..rows).map(|row| (0..columns).map(|column| vector(row, column)).collect::<Value>());
        fields.insert("points".into(), points.collect());
    }
}

fn write_weights(patch: &Patch, fields: &mut Map<String, Value>) {
    fields.insert("weights".into(), patch.weights.chunks(patch.size[1]).map(|row| json!(row)).collect());
}

/// Rows of equal length, and of this size if one is given.
fn grid<T>(
    value: &Value,
    size: Option<[usize; 2]>,
    read: impl Fn(&Value) -> Reading<T> + Copy,
) -> Reading<Vec<Vec<T>>> {
    let row = |(index, row)| list(row, read).map_err(|error| error.at(format!("row {index}")));
    let rows = list(value, Ok)?.into_iter().enumerate().map(row).collect::<Reading<Vec<_>>>()?;
    let [count, length] = size.unwrap_or([rows.len(), rows.first().map_or(0, Vec::len)]);
    if rows.len() != count {
        return Err(FormatError::invalid(format!("found {}, and there must be {count}", counted(rows.len(), "row"))));
    }
    match rows.iter().position(|row| row.len() != length) {
        Some(index) => Err(FormatError::invalid(format!(
            "row {index} has {}, and each row must have {length}",
            counted(rows[index].len(), "value")
        ))),
        None => Ok(rows),
    }
}

/// One value for u and one for v, or a single plain value for both.
fn pair<'a, T>(value: &'a Value, read: impl Fn(&'a Value) -> Reading<T>) -> Reading<[T; 2]> {
    match value.as_array().map(Vec::as_slice) {
        Some([u, v]) => Ok([read(u)?, read(v)?]),
        Some(_) => Err(expected("one entry for u and one for v", value)),
        None => Ok([read(value)?, read(value)?]),
    }
}

pub fn read(family: PatchFamily, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<Patch> {
    let mut patch = read_net(family, fields)?;
    if let Some(mut remembered) = fields.optional("remembered", Fields::of)? {
        weights(&mut patch, &mut remembered)?;
        patch.rational = remembered.optional("rational", flag)?.unwrap_or_default();
        if remembered.optional("degree", Ok)?.is_some() {
            knot_layouts(&mut patch, &mut remembered, location, warnings)?;
        }
        remembered.finish(location, warnings);
    }
    if family.has_optional_weights() {
        patch.rational = weights(&mut patch, fields)?;
    } else if family.is_always_rational() && !weights(&mut patch, fields)? {
        warnings.count("a NURBS has no \"weights\", so each is 1", location);
    }
    if family.has_knots() {
        knot_layouts(&mut patch, fields, location, warnings)?;
    }
    Ok(patch)
}

fn read_net(family: PatchFamily, fields: &mut Fields) -> Reading<Patch> {
    let Some(net_fields) = family.net_fields() else {
        let rows = fields.required("points", |value| grid(value, None, point))?;
        let size = [rows.len(), rows.first().map_or(0, Vec::len)];
        let patch = Patch::new(family, size, |[row, column]| rows[row][column]);
        patch.check_size()?;
        return Ok(patch);
    };
    let mut patch = Patch::new(family, [4, 4], |_| DVec3::ZERO);
    for field in net_fields {
        let vectors = fields.required(field.key, |value| grid(value, Some([2, 2]), point))?;
        for (row, vectors) in field.rows.into_iter().zip(vectors) {
            for (column, vector) in field.columns.into_iter().zip(vectors) {
                let node = patch.node([row, column]);
                patch.values[node] = vector;
            }
        }
    }
    Ok(patch)
}

/// Reads the weights, and says whether there were any.
fn weights(patch: &mut Patch, fields: &mut Fields) -> Reading<bool> {
    let rows = fields.optional("weights", |value| grid(value, Some(patch.size), number))?;
    let Some(rows) = rows else { return Ok(false) };
    patch.weights = rows.concat();
    Ok(true)
}

fn knot_layouts(patch: &mut Patch, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<()> {
    let degrees = fields.required("degree", |value| pair(value, whole_number))?;
    let closed = fields.optional("closed", |value| pair(value, flag))?.unwrap_or_default();
    let knots = fields.required("knots", |value| pair(value, Ok))?;
    for along in Along::BOTH {
        let points = vec![DVec3::ZERO; along.of(patch.size)];
        let guide =
            Spline { degree: along.of(degrees), closed: along.of(closed), ..Spline::new(Family::OpenUniform, points) };
        patch.knot_layouts[along as usize] = knot_layout(&guide, along.of(knots), location, warnings)
            .map_err(|error| error.at(format!("along {}", along.name())))?;
    }
    Ok(())
}

/// `guide` has the number of points, the degree and the closure that the `knots` must suit.
fn knot_layout(guide: &Spline, knots: &Value, location: &str, warnings: &mut Warnings) -> Reading<KnotLayout> {
    let Spline { degree, closed, .. } = *guide;
    guide.knot_count()?;
    if knots.is_string() {
        return Ok(KnotLayout { family: word(knots, &KNOT_RULES)?, degree, closed, own_knots: None });
    }
    let (values, note) = guide.completed_knots(list(knots, number)?);
    if let Some(note) = note {
        warnings.count(note, location);
    }
    Ok(KnotLayout { family: Family::NonUniform, degree, closed, own_knots: Some(guide.checked_knots(values)?) })
}
