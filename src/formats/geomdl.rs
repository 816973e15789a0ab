//! The JSON of NURBS-Python (geomdl).

use serde_json::{Value, json};

use super::export::Export;
use super::foreign::{self, RawSpline};
use super::json::{Fields, Reading, list, number, point, pretty, string, whole_number, word};
use super::{FormatError, Warnings};
use crate::document::Design;
use crate::shapes::{Curve, Spline};

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let root: Value = serde_json::from_str(text)?;
    if root.get("format").is_some() && root.get("shape").is_none() {
        return super::knot::read(text, warnings);
    }
    let mut shape = Fields::of(&root)?.required("shape", Fields::of)?;
    shape.required("type", |value| word(value, &[("curve", ())]))?;
    let mut design = Design::default();
    for (index, entry) in shape.required("data", |value| list(value, Ok))?.into_iter().enumerate() {
        let place = format!("entry {index}");
        if let Err(error) = add(&mut design, entry, &place, warnings) {
            warnings.count("skipped a bad entry", format!("{place}, {error}"));
        }
    }
    foreign::usable(design, warnings)
}

fn add(design: &mut Design, entry: &Value, place: &str, warnings: &mut Warnings) -> Result<(), FormatError> {
    let mut fields = Fields::of(entry)?;
    let mut controls = fields.required("control_points", Fields::of)?;
    let points = controls.required("points", |value| list(value, point))?;
    let weights = controls.optional("weights", |value| list(value, number))?.unwrap_or_default();
    let (degree, knots) =
        (fields.required("degree", whole_number)?, fields.required("knotvector", |value| list(value, number))?);
    let form = RawSpline { degree, knots, points, weights, closed: false }.into_curve(place, warnings)?;
    let name = fields.optional("name", string)?;
    let object = design.add(Curve::new(Spline::from_nurbs(&form))?);
    name.into_iter().for_each(|name| name.clone_into(&mut object.name));
    Ok(())
}

pub fn write(export: &mut Export) -> String {
    export.note_units();
    let entry = |object: &crate::document::Object| {
        let form = object.curve.nurbs();
        let points: Vec<[f64; 3]> = form.points().iter().map(|point| point.to_array()).collect();
        json!({
            "type": "spline", "name": object.name, "rational": true, "dimension": 3, "degree": form.degree(),
            "knotvector": form.knots().values(), "control_points": { "points": points, "weights": form.weights() },
        })
    };
    let data: Vec<Value> = export.objects().into_iter().map(entry).collect();
    pretty(&json!({ "shape": { "type": "curve", "count": data.len(), "data": data } }))
}
