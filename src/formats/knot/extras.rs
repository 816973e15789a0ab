//! What a design holds beside its objects: tolerances, pinned joints and the reference picture.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::analysis::{Level, Tolerances};
use crate::document::{Backdrop, Design, JointSite, Object, ObjectId, Pin, SeamPin};
use crate::formats::json::{Fields, Reading, expected, list, name_of, number, point, string, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Along, Side};
use crate::shapes::End;

/// Each is named for the parameter that is constant along it.
const EDGE_NAMES: [(&str, (Along, Side)); 4] = [
    ("u-start", (Along::V, Side::After)),
    ("u-end", (Along::V, Side::Before)),
    ("v-start", (Along::U, Side::After)),
    ("v-end", (Along::U, Side::Before)),
];

pub fn tolerances_as_json(Tolerances { gap, degrees, curvature }: Tolerances) -> Value {
    json!({ "gap": gap, "angle": degrees, "curvature": curvature })
}

pub fn read_tolerances(value: &Value, warnings: &mut Warnings) -> Reading<Tolerances> {
    let allowance =
        |value: &Value| number(value).ok().filter(|size| *size >= 0.0).ok_or_else(|| expected("0 or more", value));
    let mut fields = Fields::of(value)?;
    let tolerances = Tolerances {
        gap: fields.optional("gap", allowance)?.unwrap_or_default(),
        degrees: fields.optional("angle", allowance)?.unwrap_or_default(),
        curvature: fields.optional("curvature", allowance)?.unwrap_or_default(),
    };
    fields.finish("the tolerances", warnings);
    Ok(tolerances)
}

pub fn write_pin(design: &Design, pin: &Pin) -> Value {
    let level = pin.level.to_string();
    match pin.site {
        JointSite::Inner { object, u } => json!({ "object": design.index_of(object), "u": u, "level": level }),
        JointSite::Ends(ends) => {
            json!({ "ends": ends.map(|(id, end)| json!({ "object": design.index_of(id), "end": end.name() })), "level": level })
        }
    }
}

/// `None` if the joint is not there, as after the points were edited by hand.
pub fn read_pin(design: &Design, value: &Value) -> Reading<Option<Pin>> {
    let mut fields = Fields::of(value)?;
    let level = fields.required("level", |value| Level::parse(string(value)?).map_err(FormatError::invalid))?;
    let site = match fields.optional("ends", |value| list(value, |value| read_end(design, value)))? {
        Some(ends) => JointSite::Ends(ends.try_into().map_err(|_| FormatError::invalid("a pin has two ends"))?),
        None => {
            let object = fields.required("object", |value| read_object(design, value))?;
            let u = fields.required("u", number)?;
            JointSite::Inner {
                object: object.id,
                u: object.nurbs().and_then(|form| form.knots().snapped_parameter(u).ok()).unwrap_or(u),
            }
        }
    };
    Ok(design.has_site(site).then_some(Pin { site, level }))
}

pub fn write_seam_pin(design: &Design, pin: &SeamPin) -> Value {
    let edge = |side: usize| json!({ "object": design.index_of(pin.objects[side]), "edge": name_of(pin.edges[side], &EDGE_NAMES) });
    json!({ "edges": [edge(0), edge(1)], "level": pin.level.to_string() })
}

pub fn read_seam_pin(design: &Design, value: &Value) -> Reading<SeamPin> {
    let edge = |value| {
        let mut fields = Fields::of(value)?;
        let object = fields.required("object", |value| read_object(design, value))?;
        Ok((object.id, fields.required("edge", |value| word(value, &EDGE_NAMES))?))
    };
    let mut fields = Fields::of(value)?;
    let level = fields.required("level", |value| Level::parse(string(value)?).map_err(FormatError::invalid))?;
    let pin = match fields.required("edges", |value| list(value, edge))?[..] {
        [a, b] if a.0 != b.0 && level != Level::C2 => Some(SeamPin { objects: [a.0, b.0], edges: [a.1, b.1], level }),
        _ => None,
    };
    pin.filter(|&pin| design.site_of(pin).is_some())
        .ok_or_else(|| FormatError::invalid("a pin joins the edges of two surfaces, at up to G2"))
}

fn read_object<'a>(design: &'a Design, value: &Value) -> Reading<&'a Object> {
    design.objects().get(whole_number(value)?).ok_or_else(|| expected("an object's index", value))
}

fn read_end(design: &Design, value: &Value) -> Reading<(ObjectId, End)> {
    let mut fields = Fields::of(value)?;
    let end = fields.required("end", |value| word(value, &End::BOTH.map(|end| (end.name(), end))))?;
    let object = fields.required("object", |value| read_object(design, value))?;
    Ok((object.id, end))
}

pub fn write_backdrop(Backdrop { bytes, center, width, opacity }: &Backdrop) -> Value {
    json!({ "center": center.to_array(), "width": width, "opacity": opacity, "data": BASE64_STANDARD.encode(bytes) })
}

pub fn read_backdrop(value: &Value) -> Reading<Backdrop> {
    let mut fields = Fields::of(value)?;
    Ok(Backdrop {
        center: fields.required("center", point)?.truncate(),
        width: fields.required("width", positive_length)?,
        opacity: fields.optional("opacity", number)?.unwrap_or(0.5).clamp(0.0, 1.0),
        bytes: fields.required("data", base64_bytes)?.into(),
    })
}

pub fn positive_length(value: &Value) -> Reading<f64> {
    let length = number(value)?;
    if length > 0.0 { Ok(length) } else { Err(expected("a length above 0", value)) }
}

fn base64_bytes(value: &Value) -> Reading<Vec<u8>> {
    BASE64_STANDARD.decode(string(value)?).map_err(|error| FormatError::invalid(format!("not base64: {error}")))
}
