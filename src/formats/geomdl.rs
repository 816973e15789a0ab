//! The JSON of NURBS-Python (geomdl).

use serde_json::{Value, json};

use super::export::Export;
use super::import::{self, RawKnots, RawSpline};
use super::json::{Fields, Reading, list, number, point, pretty, string, whole_number, word};
use super::{FormatError, Warnings};
use crate::document::{Design, Object};
use crate::shapes::{Curve, Shape, Spline, Surface};

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let root: Value = serde_json::from_str(text)?;
    if root.get("format").is_some() && root.get("shape").is_none() {
        return super::knot::read(text, warnings);
    }
    let mut shape = Fields::of(&root)?.required("shape", Fields::of)?;
    let is_surface = shape.required("type", |value| word(value, &[("curve", false), ("surface", true)]))?;
    let mut design = Design::default();
    for (index, entry) in shape.required("data", |value| list(value, Ok))?.into_iter().enumerate() {
        let location = format!("entry {index}");
        if let Err(error) = add(&mut design, entry, is_surface, &location, warnings) {
            warnings.count("skipped a bad entry", format!("{location}, {error}"));
        }
    }
    import::usable(design, warnings)
}

fn add(
    design: &mut Design,
    entry: &Value,
    is_surface: bool,
    location: &str,
    warnings: &mut Warnings,
) -> Result<(), FormatError> {
    let mut fields = Fields::of(entry)?;
    let mut controls = fields.required("control_points", Fields::of)?;
    let points = controls.required("points", |value| list(value, point))?;
    let weights = controls.optional("weights", |value| list(value, number))?.unwrap_or_default();
    let shape: Shape = if is_surface {
        let directions =
            [raw_knots(&mut fields, "degree_u", "knotvector_u")?, raw_knots(&mut fields, "degree_v", "knotvector_v")?];
        let size = [fields.required("size_u", whole_number)?, fields.required("size_v", whole_number)?];
        if fields.optional("trims", Ok)?.is_some() {
            warnings.count("kept a trimmed surface whole", location);
        }
        Surface::from_nurbs(&import::surface(directions, size, points, weights)?)?.into()
    } else {
        let RawKnots { degree, knots } = raw_knots(&mut fields, "degree", "knotvector")?;
        Curve::new(Spline::from_nurbs(
            &RawSpline { degree, knots, points, weights, closed: false }.into_curve(location, warnings)?,
        ))?
        .into()
    };
    let name = fields.optional("name", string)?;
    let object = design.push(shape);
    if let Some(name) = name {
        name.clone_into(&mut object.name);
    }
    Ok(())
}

fn raw_knots(fields: &mut Fields, degree_key: &'static str, knots_key: &'static str) -> Reading<RawKnots> {
    Ok(RawKnots {
        degree: fields.required(degree_key, whole_number)?,
        knots: fields.required(knots_key, |value| list(value, number))?,
    })
}

/// Adds what curves and surfaces have in common to the `fields` of one.
fn entry(object: &Object, points: &[glam::DVec3], weights: &[f64], mut fields: Value) -> Value {
    let points: Vec<[f64; 3]> = points.iter().map(|point| point.to_array()).collect();
    fields["type"] = "spline".into();
    fields["name"] = object.name().into();
    fields["rational"] = true.into();
    fields["dimension"] = 3.into();
    fields["control_points"] = json!({ "points": points, "weights": weights });
    fields
}

/// A file holds curves or surfaces, and surfaces win.
pub fn write(export: &mut Export) -> Result<String, FormatError> {
    export.note_units();
    let has_surfaces = export.design.visible().any(|object| !object.surfaces().is_empty());
    let mut data = Vec::new();
    if has_surfaces {
        for object in export.objects("exact surfaces", |object| !object.surfaces().is_empty())? {
            for form in export.surfaces(object) {
                let [u, v] = form.knots();
                let [rows, columns] = form.size();
                let fields = json!({ "degree_u": u.degree(), "degree_v": v.degree(), "knotvector_u": u.values(), "knotvector_v": v.values(), "size_u": rows, "size_v": columns });
                data.push(entry(object, form.points(), form.weights(), fields));
            }
        }
    } else {
        for object in export.curves()? {
            let form = object.curve.nurbs();
            data.push(entry(
                &object,
                form.points(),
                form.weights(),
                json!({ "degree": form.degree(), "knotvector": form.knots().values() }),
            ));
        }
    }
    Ok(pretty(
        &json!({ "shape": { "type": if has_surfaces { "surface" } else { "curve" }, "count": data.len(), "data": data } }),
    ))
}
