//! `knotwork info`.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::failure::complain;
use super::subject::Subject;
use super::{bodies, implicit};
use crate::analysis::{Forgiven, Grade, Joint, Tolerances};
use crate::brep::{Displacement, Measures, Volume};
use crate::document::{Derivation, Design, JointSite, Object, SitedJoint, SitedSeam};
use crate::explain::solid_equation;
use crate::formats::json::pretty;
use crate::formats::knot::{setting_as_json, tolerances_as_json};
use crate::formats::text::one_line;
use crate::numbers::{brief, counted, rounded, to_digits_of};
use crate::nurbs::NurbsSurface;
use crate::shapes::{ControlPoint, Curve, Shape, TSpline};

pub fn report(subject: &Subject, waterline: Option<f64>, out: &mut impl Write) -> io::Result<()> {
    let design = &subject.design;
    let units = subject.design.units().symbol();
    writeln!(out, "{}, in {units}", counted(design.objects().len(), "object"))?;
    for (index, object) in subject.objects() {
        writeln!(out, "\n{index}: {}{}", one_line(object.name()), if object.hidden { " (hidden)" } else { "" })?;
        report_recipe(design, object, out)?;
        match &object.shape {
            Shape::Curve(curve) => report_curve(object, curve, units, out)?,
            Shape::Surface(surface) => {
                let form = surface.nurbs();
                let [rows, columns] = surface.patch().size;
                let [[u_from, u_to], [v_from, v_to]] = form.domain().map(|domain| domain.map(|end| rounded(end, 9)));
                let own = surface
                    .t_spline()
                    .map_or(String::new(), |own| format!("{} points; as a NURBS ", own.points().len()));
                writeln!(
                    out,
                    "  kind    {}, degree {} by {}, {own}{rows} by {columns} points",
                    object.kind(),
                    form.degrees()[0],
                    form.degrees()[1]
                )?;
                writeln!(out, "  domain  u {u_from} to {u_to}, v {v_from} to {v_to}")?;
            }
            Shape::Body(body) => {
                let [faces, open] = [body.brep().faces().len(), body.brep().open_edges().count()];
                writeln!(
                    out,
                    "  kind    {}, {}, {}",
                    object.kind(),
                    counted(faces, "face"),
                    counted(open, "open edge")
                )?;
                bodies::report_edges(body, design, out)?;
            }
            Shape::Solid(solid) => {
                writeln!(out, "  kind    {}: {}", object.kind(), solid.primitive().name())?;
                writeln!(out, "  where   {}", one_line(&solid_equation(solid.primitive())))?;
                solid.refine_now();
                if let Some(reason) = solid.emptiness() {
                    writeln!(out, "  empty   {reason}")?;
                }
                if let Some(warning) = solid.warning() {
                    writeln!(out, "  warning {warning}")?;
                }
            }
            Shape::Implicit(curve) => implicit::report(curve, out)?,
        }
        if let Some(measures) = object.shape.measures() {
            writeln!(out, "  area    {} {units}²", rounded(measures.area, 5))?;
            if let Some(volume) = measures.volume {
                writeln!(out, "  volume  {}", in_words(volume, units))?;
            }
        }
        if let Some((displacement, count)) = waterline.and_then(|z| displacement(design, object, z)) {
            let walls = if displacement.is_open { "; as if walls stood upright on its open edges" } else { "" };
            writeln!(
                out,
                "  below   {}, of {}{walls}",
                in_words(displacement.volume, units),
                counted(count, "object")
            )?;
        }
        for SitedJoint { site, continuity } in object.joints(design.tolerances()) {
            report_joint(out, continuity.grade(), &design.describe(site, Some(object.id)), continuity.forgiven, units)?;
        }
    }
    let contacts = subject.contacts();
    if !contacts.is_empty() {
        writeln!(out, "\nEnds that touch")?;
    }
    for contact in contacts {
        report_joint(
            out,
            contact.continuity.grade(),
            &design.describe(contact.site, None),
            contact.continuity.forgiven,
            units,
        )?;
    }
    let seams = subject.seams();
    if !seams.is_empty() {
        writeln!(out, "\nKnot lines and shared edges")?;
    }
    for sited in seams {
        report_joint(out, sited.seam.grade, &design.describe_seam(sited.site, None), sited.seam.forgiven, units)?;
    }
    Ok(())
}

fn in_words(Volume { size, centroid }: Volume, units: &str) -> String {
    format!(
        "{} {units}³, centred on ({})",
        rounded(size, 6),
        to_digits_of(centroid, size.cbrt()).to_array().map(brief).join(", ")
    )
}

/// With the number of objects that make the hull.
fn displacement(design: &Design, object: &Object, z: f64) -> Option<(Displacement, usize)> {
    let (skin, count) = design.skin_of(object)?;
    match skin.displacement(z) {
        Ok(displacement) => Some((displacement, count)),
        Err(error) => {
            complain(&format!("warning: {}: {error}", object.quoted_name()));
            None
        }
    }
}

fn report_joint(
    out: &mut impl Write,
    grade: Grade,
    location: &str,
    forgiven: Option<Forgiven>,
    units: &str,
) -> io::Result<()> {
    let remark = forgiven.map_or(String::new(), |forgiven| format!("; {}", forgiven.in_words(units)));
    writeln!(out, "    {:<5}  {}{remark}", grade.to_string(), one_line(location))
}

fn report_recipe(design: &Design, object: &Object, out: &mut impl Write) -> io::Result<()> {
    let Some(derivation) = design.derivation(object.id) else { return Ok(()) };
    let recipe = &derivation.recipe;
    let inputs: Vec<String> = recipe.inputs.iter().filter_map(|&id| Some(design.index_of(id)?.to_string())).collect();
    write!(out, "  follows object {} by {}", inputs.join(", "), recipe.tool)?;
    for (key, value) in &recipe.settings {
        write!(out, "; {key} {value}")?;
    }
    writeln!(out)?;
    if let Some(failure) = &derivation.failure {
        writeln!(out, "  fails   {}; this is its last good shape", one_line(failure))?;
    }
    for warning in &derivation.warnings {
        writeln!(out, "  warning {}", one_line(warning))?;
    }
    Ok(())
}

fn describe_recipe(design: &Design, derivation: &Derivation) -> Value {
    let recipe = &derivation.recipe;
    let inputs: Vec<_> = recipe.inputs.iter().map(|&id| design.index_of(id)).collect();
    let settings: Map<String, Value> =
        recipe.settings.iter().map(|(key, value)| ((*key).into(), setting_as_json(value).into())).collect();
    json!({ "tool": recipe.tool, "inputs": inputs, "settings": settings, "tolerance": recipe.tolerance,
            "deviation": derivation.deviation, "warnings": derivation.warnings, "failure": derivation.failure })
}

fn report_curve(object: &Object, curve: &Curve, units: &str, out: &mut impl Write) -> io::Result<()> {
    let spline = curve.spline();
    let [from, to] = curve.nurbs().domain().map(|end| rounded(end, 9));
    let closure = if spline.closed { "closed" } else { "open" };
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
    writeln!(out, "  joints  {}", curve.joint_count())?;
    Ok(())
}

pub fn json(subject: &Subject, with_nurbs: bool, waterline: Option<f64>, out: &mut impl Write) -> io::Result<()> {
    let objects: Vec<Value> =
        subject.objects().map(|(_, object)| describe(&subject.design, object, with_nurbs, waterline)).collect();
    let mut contacts = Vec::new();
    for contact in subject.contacts() {
        if let JointSite::Ends(ends) = contact.site {
            let continuity = contact.continuity;
            contacts.push(json!({
                "ends": ends.map(|(id, end)| json!({ "object": subject.design.index_of(id), "end": end.name() })),
                "gap": continuity.gap(),
                "parametric": continuity.parametric,
                "geometric": continuity.geometric,
            }));
        }
    }
    let mut report = json!({ "units": subject.design.units().symbol() });
    report["tolerances"] = tolerances_as_json(subject.design.tolerances());
    report["objects"] = objects.into();
    report["contacts"] = contacts.into();
    report["seams"] = subject.seams().into_iter().map(|seam| describe_seam(&subject.design, seam)).collect();
    out.write_all(pretty(&report).as_bytes())
}

fn describe_seam(design: &Design, SitedSeam { site, seam }: SitedSeam) -> Value {
    let edges = [0, 1].map(|side| {
        let edge = site.edges[side];
        let fixed_parameter = edge.along.other().name();
        json!({ "object": design.index_of(site.objects[side]), fixed_parameter: edge.at })
    });
    json!({
        "edges": edges,
        "angle": seam.angle,
        "parametric": seam.grade.parametric,
        "geometric": seam.grade.geometric,
    })
}

fn describe(design: &Design, object: &Object, with_nurbs: bool, waterline: Option<f64>) -> Value {
    let mut fields = json!({
        "name": object.name(),
        "kind": object.kind(),
        "layer": object.layer,
        "color": object.color.to_string(),
        "hidden": object.hidden,
    });
    let own = match &object.shape {
        Shape::Curve(curve) => describe_curve(curve, with_nurbs, design.tolerances()),
        Shape::Surface(surface) => json!({ "domain": surface.nurbs().domain() }),
        Shape::Body(body) => {
            let mut fields =
                json!({ "faces": body.brep().faces().len(), "open_edges": body.brep().open_edges().count() });
            fields["edges"] = bodies::edges_as_json(body, design.tolerances());
            if with_nurbs {
                fields["face_nurbs"] = body.brep().faces().iter().map(|face| surface_form(&face.surface)).collect();
            }
            fields
        }
        Shape::Solid(solid) => {
            let mut fields =
                json!({ "class": solid.primitive().name(), "equation": solid_equation(solid.primitive()) });
            if let Some(warning) = solid.warning() {
                fields["warning"] = warning.into();
            }
            fields
        }
        Shape::Implicit(curve) => implicit::as_json(curve),
    };
    if let (Value::Object(fields), Value::Object(own)) = (&mut fields, own) {
        fields.extend(own);
    }
    if let Some(t_spline) = object.shape.t_spline() {
        fields["blending"] = blending_functions(t_spline);
    }
    if let Some(Measures { area, volume }) = object.shape.measures() {
        fields["area"] = json!(area);
        fields["volume"] = json!(volume.map(|volume| volume.size));
        fields["centroid"] = json!(volume.map(|volume| volume.centroid.to_array()));
    }
    if let Some((Displacement { volume, wetted_area, is_open, .. }, count)) =
        waterline.and_then(|z| displacement(design, object, z))
    {
        fields["below"] = json!({ "volume": volume.size, "centroid": volume.centroid.to_array(), "area": wetted_area, "open": is_open, "objects": count });
    }
    if let Some(derivation) = design.derivation(object.id) {
        fields["follows"] = describe_recipe(design, derivation);
    }
    match object.surfaces() {
        [form] if with_nurbs || object.shape.t_spline().is_some() => fields["nurbs"] = surface_form(form),
        sheets @ [_, ..] if with_nurbs => fields["sheets"] = sheets.iter().map(surface_form).collect(),
        _ => {}
    }
    fields
}

fn blending_functions(t_spline: &TSpline) -> Value {
    let function = |(node, point): (usize, &ControlPoint)| {
        let [knots_u, knots_v] = t_spline.local_knots(node);
        json!({ "point": point.position.to_array(), "weight": point.weight, "knots_u": knots_u, "knots_v": knots_v })
    };
    t_spline.points().iter().enumerate().map(function).collect()
}

fn surface_form(form: &NurbsSurface) -> Value {
    let points: Vec<Vec<[f64; 3]>> =
        form.points().chunks(form.size()[1]).map(|row| row.iter().map(|point| point.to_array()).collect()).collect();
    let weights: Vec<&[f64]> = form.weights().chunks(form.size()[1]).collect();
    json!({ "degree": form.degrees(), "knots": form.knots().each_ref().map(|knots| knots.values()), "points": points, "weights": weights })
}

fn describe_curve(curve: &Curve, with_nurbs: bool, tolerances: Tolerances) -> Value {
    let nurbs = curve.nurbs();
    let features = curve.features();
    let mut fields = json!({
        "closed": curve.spline().closed,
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
    let joints = curve.joints().map(|joint| Joint { continuity: joint.continuity.within(tolerances), ..*joint });
    fields["joints"] = joints
        .map(|joint| json!({ "u": joint.u, "parametric": joint.continuity.parametric, "geometric": joint.continuity.geometric }))
        .collect();
    if with_nurbs {
        let points: Vec<[f64; 3]> = nurbs.points().iter().map(|point| point.to_array()).collect();
        fields["nurbs"] = json!({ "degree": nurbs.degree(), "knots": nurbs.knots().values(), "points": points, "weights": nurbs.weights() });
    }
    fields
}
