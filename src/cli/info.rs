//! `knotwork info`.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Subject;
use crate::document::{Object, Site};
use crate::formats::json::pretty;
use crate::formats::text::one_line;
use crate::numbers::{counted, rounded};

pub fn report(subject: &Subject, out: &mut impl Write) -> io::Result<()> {
    let (design, units) = (&subject.design, subject.design.units().symbol());
    writeln!(out, "{}, in {units}", counted(design.objects().len(), "object"))?;
    for (index, object) in subject.objects() {
        let (curve, spline) = (&object.curve, object.curve.spline());
        let [from, to] = curve.nurbs().domain().map(|end| rounded(end, 9));
        let closure = if spline.closed { "closed" } else { "open" };
        writeln!(out, "\n{index}: {}{}", one_line(object.name()), if object.hidden { " (hidden)" } else { "" })?;
        writeln!(
            out,
            "  kind    {}, degree {}, {}, {closure}",
            object.kind(),
            curve.nurbs().degree(),
            counted(spline.nodes.len(), "point")
        )?;
        writeln!(out, "  domain  {from} to {to}")?;
        writeln!(out, "  length  {} {units}", rounded(curve.length(), 9))?;
        let features = curve.features();
        if let Some(area) = features.area {
            writeln!(out, "  area    {} {units}²", rounded(area, 9))?;
        }
        let [low, high] = [features.bounds.min, features.bounds.max]
            .map(|corner| corner.to_array().map(|value| rounded(value, 9)).join(", "));
        writeln!(out, "  bounds  ({low}) to ({high})")?;
        writeln!(
            out,
            "  bends   {}, {}",
            counted(features.inflections.len(), "inflection"),
            counted(features.extremes.len(), "curvature extreme")
        )?;
        if curve.nurbs().is_flat() {
            writeln!(out, "  hull    {}", counted(curve.hull().len(), "corner"))?;
        }
        writeln!(out, "  joints  {}", curve.joints().len())?;
        for joint in object.joints() {
            writeln!(out, "    {:<5}  {}", joint.continuity.to_string(), design.describe(joint.site, Some(object.id)))?;
        }
    }
    let contacts = subject.contacts();
    if !contacts.is_empty() {
        writeln!(out, "\nEnds that touch")?;
    }
    for contact in contacts {
        writeln!(out, "    {:<5}  {}", contact.continuity.to_string(), one_line(&design.describe(contact.site, None)))?;
    }
    Ok(())
}

pub fn json(subject: &Subject, with_nurbs: bool, out: &mut impl Write) -> io::Result<()> {
    let objects: Vec<Value> = subject.objects().map(|(_, object)| describe(object, with_nurbs)).collect();
    let mut contacts = Vec::new();
    for contact in subject.contacts() {
        if let Site::Ends(ends) = contact.site {
            let continuity = contact.continuity;
            contacts.push(json!({
                "ends": ends.map(|(id, end)| json!({ "object": subject.design.index_of(id), "end": end.name() })),
                "gap": continuity.gap(),
                "parametric": continuity.parametric,
                "geometric": continuity.geometric,
            }));
        }
    }
    let report = json!({ "units": subject.design.units().symbol(), "objects": objects, "contacts": contacts });
    out.write_all(pretty(&report).as_bytes())
}

fn describe(object: &Object, with_nurbs: bool) -> Value {
    let (curve, nurbs, features) = (&object.curve, object.curve.nurbs(), object.curve.features());
    let mut fields = json!({
        "name": object.name(),
        "kind": object.kind(),
        "layer": object.layer,
        "color": object.color.to_string(),
        "closed": curve.spline().closed,
        "hidden": object.hidden,
        "domain": nurbs.domain(),
        "length": curve.length(),
        "area": features.area,
        "bounds": [features.bounds.min.to_array(), features.bounds.max.to_array()],
        "inflections": features.inflections,
        "curvature_extremes": features.extremes.iter().map(|(u, curvature)| json!({ "u": u, "curvature": curvature })).collect::<Value>(),
    });
    if nurbs.is_flat() {
        fields["hull"] = curve.hull().iter().map(|corner| json!(corner.to_array())).collect();
    }
    let joints = curve.joints().iter();
    fields["joints"] = joints
        .map(|joint| json!({ "u": joint.u, "parametric": joint.continuity.parametric, "geometric": joint.continuity.geometric }))
        .collect();
    if with_nurbs {
        let points: Vec<[f64; 3]> = nurbs.points().iter().map(|point| point.to_array()).collect();
        fields["nurbs"] = json!({ "degree": nurbs.degree(), "knots": nurbs.knots().values(), "points": points, "weights": nurbs.weights() });
    }
    fields
}
