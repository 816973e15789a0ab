//! The fields of a body, and of a trimmed surface.

use std::collections::BTreeMap;

use glam::DVec3;
use serde_json::{Map, Value, json};

use super::patch;
use crate::brep::{Brep, EdgeUse, Face, Trim, TrimId};
use crate::formats::json::{Fields, Reading, expected, flag, from_point, list, number, point, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Knots, NurbsCurve, NurbsSurface};
use crate::shapes::{Body, PatchFamily, Surface};

pub fn write(body: &Body, fields: &mut Map<String, Value>) {
    if let Some(net) = body.net() {
        let mut own = Map::from_iter([("kind".to_owned(), net.patch().family.kind().into())]);
        patch::write(net.patch(), &mut own);
        fields.insert("surface".into(), own.into());
    }
    let edges = body.brep().edges_by_trim();
    let mut faces = Vec::new();
    for (number, face) in body.brep().faces().iter().enumerate() {
        let side = |ring: usize, (index, trim): (usize, &Trim)| {
            let mut side = json!({});
            if let Some(&(edge, is_reversed)) = edges.get(&TrimId { face: number, ring, index }) {
                side["edge"] = edge.into();
                if is_reversed {
                    side["reversed"] = true.into();
                }
            }
            side["path"] = write_curve(&trim.path);
            side["curve"] = write_curve(&trim.curve);
            side
        };
        let mut own = match body.net() {
            Some(_) => json!({ "domain": face.surface.domain() }),
            None => json!({ "surface": write_surface(&face.surface) }),
        };
        if face.is_reversed {
            own["reversed"] = true.into();
        }
        let sides = |(ring, trims): (usize, &Vec<Trim>)| {
            trims.iter().enumerate().map(|trim| side(ring, trim)).collect::<Value>()
        };
        own["loops"] = face.loops.iter().enumerate().map(sides).collect();
        faces.push(own);
    }
    fields.insert("faces".into(), faces.into());
}

fn with_controls(mut fields: Value, points: &[DVec3], weights: &[f64]) -> Value {
    fields["points"] = points.iter().map(|&point| from_point(point)).collect();
    if weights.iter().any(|&weight| weight != 1.0) {
        fields["weights"] = json!(weights);
    }
    fields
}

fn write_curve(curve: &NurbsCurve) -> Value {
    with_controls(json!({ "degree": curve.degree(), "knots": curve.knots().values() }), curve.points(), curve.weights())
}

fn write_surface(form: &NurbsSurface) -> Value {
    let knots = form.knots().each_ref().map(Knots::values);
    with_controls(json!({ "degree": form.degrees(), "knots": knots }), form.points(), form.weights())
}

fn two<'a, T>(value: &'a Value, read: impl Fn(&'a Value) -> Reading<T>) -> Reading<[T; 2]> {
    list(value, read)?.try_into().map_err(|_| expected("two entries", value))
}

fn read_controls(fields: &mut Fields) -> Reading<(Vec<DVec3>, Vec<f64>)> {
    let points = fields.required("points", |value| list(value, point))?;
    let weights = fields.optional("weights", |value| list(value, number))?.unwrap_or_else(|| vec![1.0; points.len()]);
    Ok((points, weights))
}

fn clamped_knots(degree: usize, values: Vec<f64>) -> Reading<Knots> {
    let knots = Knots::new(degree, values)?;
    let is_clamped = knots.domain().iter().all(|&end| knots.multiplicity(end) > degree);
    if is_clamped {
        Ok(knots)
    } else {
        Err(FormatError::invalid("the knots of a face and of its sides must be clamped"))
    }
}

fn read_curve(value: &Value) -> Reading<NurbsCurve> {
    let mut fields = Fields::of(value)?;
    let knots = clamped_knots(
        fields.required("degree", whole_number)?,
        fields.required("knots", |value| list(value, number))?,
    )?;
    let (points, weights) = read_controls(&mut fields)?;
    Ok(NurbsCurve::new(knots, points, weights)?)
}

fn read_surface(value: &Value) -> Reading<NurbsSurface> {
    let mut fields = Fields::of(value)?;
    let degrees = fields.required("degree", |value| two(value, whole_number))?;
    let [us, vs] = fields.required("knots", |value| two(value, |value| list(value, number)))?;
    let (points, weights) = read_controls(&mut fields)?;
    Ok(NurbsSurface::new([clamped_knots(degrees[0], us)?, clamped_knots(degrees[1], vs)?], points, weights)?)
}

/// A side, and its edge with whether it runs against that.
fn read_side(value: &Value) -> Reading<(Trim, Option<(usize, bool)>)> {
    let mut fields = Fields::of(value)?;
    let edge = fields.optional("edge", whole_number)?;
    let is_reversed = fields.optional("reversed", flag)?.unwrap_or_default();
    let trim = Trim {
        path: fields.required("path", read_curve)?,
        curve: fields.required("curve", read_curve)?,
        is_pole: edge.is_none(),
    };
    Ok((trim, edge.map(|edge| (edge, is_reversed))))
}

fn part_of(net: &Surface, value: &Value) -> Reading<NurbsSurface> {
    let window = two(value, |value| two(value, number))?;
    let is_inside = |([from, to], [start, end]): (&[f64; 2], [f64; 2])| start <= *from && from < to && *to <= end;
    if !window.iter().zip(net.nurbs().domain()).all(is_inside) {
        return Err(expected("a part of the surface's domain", value));
    }
    Ok(net.nurbs().within(window)?)
}

pub fn read(is_trimmed: bool, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<Body> {
    let read_net = |value| {
        let mut fields = Fields::of(value)?;
        let family =
            fields.required("kind", |value| word(value, &PatchFamily::ALL.map(|family| (family.kind(), family))))?;
        let net = Surface::new(patch::read(family, &mut fields, location, warnings)?)?;
        fields.finish(location, warnings);
        Ok(net)
    };
    let net = if is_trimmed { Some(fields.required("surface", read_net)?) } else { None };

    let mut faces = Vec::new();
    let mut edges: BTreeMap<usize, Vec<EdgeUse>> = BTreeMap::new();
    for (face, value) in fields.required("faces", |value| list(value, Ok))?.into_iter().enumerate() {
        let mut read_face = || {
            let mut fields = Fields::of(value)?;
            let surface = match &net {
                Some(net) => fields.required("domain", |value| part_of(net, value))?,
                None => fields.required("surface", read_surface)?,
            };
            let mut loops = Vec::new();
            for (ring, sides) in
                fields.required("loops", |value| list(value, |ring| list(ring, read_side)))?.into_iter().enumerate()
            {
                for (index, (_, used)) in sides.iter().enumerate() {
                    if let Some((edge, is_reversed)) = *used {
                        edges
                            .entry(edge)
                            .or_default()
                            .push(EdgeUse { trim: TrimId { face, ring, index }, is_reversed });
                    }
                }
                loops.push(sides.into_iter().map(|(trim, _)| trim).collect());
            }
            let is_reversed = fields.optional("reversed", flag)?.unwrap_or_default();
            fields.finish(location, warnings);
            Ok(Face { surface, loops, is_reversed })
        };
        faces.push(read_face().map_err(|error: FormatError| error.at(format!("face {face}")))?);
    }
    for uses in edges.values_mut() {
        uses.sort_by_key(|used| used.is_reversed);
    }
    let brep =
        Brep::checked(faces, edges.into_values().collect()).map_err(|flaw| FormatError::invalid(flaw.to_string()))?;
    Ok(Body::new(brep, net))
}
