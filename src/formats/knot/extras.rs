//! What a design holds beside its objects: pinned joints and the reference picture.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::analysis::Level;
use crate::document::{Backdrop, Design, JointSite, Pin};
use crate::formats::FormatError;
use crate::formats::json::{Fields, Reading, expected, list, number, point, string, whole_number, word};
use crate::shapes::End;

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
    let object =
        |value: &Value| design.objects().get(whole_number(value)?).ok_or_else(|| expected("an object's index", value));
    let end = |value: &Value| {
        let mut fields = Fields::of(value)?;
        let end = fields.required("end", |value| word(value, &End::BOTH.map(|end| (end.name(), end))))?;
        Ok((fields.required("object", object)?.id, end))
    };
    let mut fields = Fields::of(value)?;
    let level = fields.required("level", |value| Level::parse(string(value)?).map_err(FormatError::invalid))?;
    let site = match fields.optional("ends", |value| list(value, end))? {
        Some(ends) => JointSite::Ends(ends.try_into().map_err(|_| FormatError::invalid("a pin has two ends"))?),
        None => {
            let (object, u) = (fields.required("object", object)?, fields.required("u", number)?);
            JointSite::Inner {
                object: object.id,
                u: object.nurbs().and_then(|form| form.knots().snapped_parameter(u).ok()).unwrap_or(u),
            }
        }
    };
    Ok(design.has_site(site).then_some(Pin { site, level }))
}

pub fn write_backdrop(Backdrop { bytes, center, width, opacity }: &Backdrop) -> Value {
    json!({ "center": center.to_array(), "width": width, "opacity": opacity, "data": BASE64_STANDARD.encode(bytes) })
}

pub fn read_backdrop(value: &Value) -> Reading<Backdrop> {
    let mut fields = Fields::of(value)?;
    let data = |value: &Value| {
        BASE64_STANDARD.decode(string(value)?).map_err(|error| FormatError::invalid(format!("not base64: {error}")))
    };
    let length =
        |value| Some(number(value)?).filter(|width| *width > 0.0).ok_or_else(|| expected("a length above 0", value));
    Ok(Backdrop {
        center: fields.required("center", point)?.truncate(),
        width: fields.required("width", length)?,
        opacity: fields.optional("opacity", number)?.unwrap_or(0.5).clamp(0.0, 1.0),
        bytes: fields.required("data", data)?.into(),
    })
}
