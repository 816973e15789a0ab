//! The fields of a T-spline.

use serde_json::{Map, Value, json};

use crate::formats::FormatError;
use crate::formats::json::{Fields, Reading, expected, list, number, point, whole_number};
use crate::nurbs::{Along, Knots};
use crate::shapes::{ControlPoint, ShapeError, TSpline};

pub fn write(t_spline: &TSpline, fields: &mut Map<String, Value>) {
    let points = t_spline.points();
    fields.insert("knots".into(), json!(Along::BOTH.map(|along| t_spline.knots(along).values())));
    fields.insert("points".into(), points.iter().map(|point| json!(point.position.to_array())).collect());
    if points.iter().any(|point| point.weight != 1.0) {
        fields.insert("weights".into(), points.iter().map(|point| point.weight).collect());
    }
    fields.insert("anchors".into(), points.iter().map(|point| json!(point.anchor)).collect());
    fields.insert("edges".into(), json!(t_spline.edges()));
}

fn two<T>(value: &Value, read: impl Fn(&Value) -> Reading<T>) -> Reading<[T; 2]> {
    list(value, read)?.try_into().map_err(|_| expected("two entries", value))
}

pub fn read(fields: &mut Fields) -> Reading<TSpline> {
    let knot_vector = |value: &Value| Ok(Knots::new(3, list(value, number)?).map_err(ShapeError::from)?);
    let pairs = |value: &Value| list(value, |pair| two(pair, whole_number));
    let knots = fields.required("knots", |value| two(value, knot_vector))?;
    let positions = fields.required("points", |value| list(value, point))?;
    let weights = fields.optional("weights", |value| list(value, number))?.unwrap_or(vec![1.0; positions.len()]);
    let anchors = fields.required("anchors", pairs)?;
    for (name, count) in [("weights", weights.len()), ("anchors", anchors.len())] {
        if count != positions.len() {
            return Err(FormatError::invalid(format!(
                "found {count} {name} for {} points; each needs one",
                positions.len()
            )));
        }
    }
    let control =
        |node: usize| ControlPoint { anchor: anchors[node], position: positions[node], weight: weights[node] };
    Ok(TSpline::new(knots, (0..positions.len()).map(control).collect(), &fields.required("edges", pairs)?)?)
}
