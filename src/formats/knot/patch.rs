//! The fields of the five kinds of surface.

use glam::DVec3;
use serde_json::{Map, Value, json};

use super::spline::KNOT_RULES;
use crate::formats::json::{Fields, Reading, expected, flag, list, name_of, number, point, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::numbers::counted;
use crate::nurbs::Along;
use crate::shapes::{Family, KnotLayout, Patch, PatchFamily};

/// A Ferguson patch's fields, each with the rows and the columns of the net that it fills.
const FERGUSON: [(&str, [usize; 2], [usize; 2]); 4] = [
    ("corners", [0, 3], [0, 3]),
    ("tangents_u", [1, 2], [0, 3]),
    ("tangents_v", [0, 3], [1, 2]),
    ("twists", [1, 2], [1, 2]),
];

pub fn write(patch: &Patch, fields: &mut Map<String, Value>) {
    let vector = |place| patch.values[patch.node(place)].to_array();
    let fresh = Patch::new(patch.family, patch.size, |_| DVec3::ZERO);
    let mut remembered = Map::new();
    if patch.family.has_knots() || patch.knot_layouts != fresh.knot_layouts {
        let knot_layouts = patch.knot_layouts.each_ref();
        let knots = |knot_layout: &KnotLayout| {
            knot_layout
                .own_knots
                .as_ref()
                .map_or(name_of(knot_layout.family, &KNOT_RULES), |knots| json!(knots.values()))
        };
        let place = if patch.family.has_knots() { &mut *fields } else { &mut remembered };
        place.insert("degree".into(), json!(knot_layouts.map(|knot_layout| knot_layout.degree)));
        place.insert("knots".into(), json!(knot_layouts.map(knots)));
        place.extend(
            knot_layouts
                .iter()
                .any(|knot_layout| knot_layout.closed)
                .then(|| ("closed".into(), json!(knot_layouts.map(|knot_layout| knot_layout.closed)))),
        );
    }
    if patch.family == PatchFamily::Ferguson {
        fields.extend(FERGUSON.map(|(name, rows, columns)| {
            (name.into(), json!(rows.map(|row| columns.map(|column| vector([row, column])))))
        }));
    } else {
        fields.insert(
            "points".into(),
            (0..patch.size[0])
                .map(|row| (0..patch.size[1]).map(|column| json!(vector([row, column]))).collect::<Value>())
                .collect(),
        );
    }
    if patch.uses_weights() || patch.weights != fresh.weights {
        let weights = patch.weights.chunks(patch.size[1]).map(|row| json!(row)).collect();
        (if patch.uses_weights() { &mut *fields } else { &mut remembered }).insert("weights".into(), weights);
    }
    remembered
        .extend((patch.rational && patch.family != PatchFamily::Bezier).then(|| ("rational".into(), true.into())));
    fields.extend((!remembered.is_empty()).then(|| ("remembered".into(), remembered.into())));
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

pub fn read(family: PatchFamily, fields: &mut Fields, place: &str, warnings: &mut Warnings) -> Reading<Patch> {
    let mut patch = Patch::new(family, [4, 4], |_| DVec3::ZERO);
    if family == PatchFamily::Ferguson {
        for (name, rows, columns) in FERGUSON {
            let vectors = fields.required(name, |value| grid(value, Some([2, 2]), point))?;
            (0..4).for_each(|index| {
                patch.values[4 * rows[index / 2] + columns[index % 2]] = vectors[index / 2][index % 2]
            });
        }
    } else {
        let rows = fields.required("points", |value| grid(value, None, point))?;
        patch = Patch::new(family, [rows.len(), rows.first().map_or(0, Vec::len)], |[row, column]| rows[row][column]);
        patch.check_size()?;
    }
    if let Some(mut remembered) = fields.optional("remembered", Fields::of)? {
        weights(&mut patch, &mut remembered)?;
        patch.rational = remembered.optional("rational", flag)?.unwrap_or_default();
        if remembered.optional("degree", Ok)?.is_some() {
            knot_layouts(&mut patch, &mut remembered, place, warnings)?;
        }
        remembered.finish(place, warnings);
    }
    match family {
        PatchFamily::Bezier => patch.rational = weights(&mut patch, fields)?,
        PatchFamily::Nurbs if !weights(&mut patch, fields)? => {
            warnings.count("a NURBS has no \"weights\", so each is 1", place)
        }
        _ => {}
    }
    if family.has_knots() {
        knot_layouts(&mut patch, fields, place, warnings)?;
    }
    Ok(patch)
}

/// Reads the weights, and says whether there were any.
fn weights(patch: &mut Patch, fields: &mut Fields) -> Reading<bool> {
    let rows = fields.optional("weights", |value| grid(value, Some(patch.size), number))?;
    Ok(rows.map(|rows| patch.weights = rows.concat()).is_some())
}

fn knot_layouts(patch: &mut Patch, fields: &mut Fields, place: &str, warnings: &mut Warnings) -> Reading<()> {
    let degrees = fields.required("degree", |value| pair(value, whole_number))?;
    let closed = fields.optional("closed", |value| pair(value, flag))?.unwrap_or_default();
    let knots = fields.required("knots", |value| pair(value, Ok))?;
    for along in Along::BOTH {
        let mut knot_layout = || {
            let (degree, closed, knots) = (along.of(degrees), along.of(closed), along.of(knots));
            let guide = crate::shapes::Spline {
                degree,
                closed,
                ..crate::shapes::Spline::new(Family::OpenUniform, vec![DVec3::ZERO; along.of(patch.size)])
            };
            guide.knot_count()?;
            if knots.is_string() {
                return Ok(KnotLayout { family: word(knots, &KNOT_RULES)?, degree, closed, own_knots: None });
            }
            let (values, note) = guide.completed_knots(list(knots, number)?);
            note.into_iter().for_each(|note| warnings.count(note, place));
            Ok(KnotLayout { family: Family::NonUniform, degree, closed, own_knots: Some(guide.checked_knots(values)?) })
        };
        patch.knot_layouts[along as usize] =
            knot_layout().map_err(|error: FormatError| error.at(format!("along {}", along.name())))?;
    }
    Ok(())
}
