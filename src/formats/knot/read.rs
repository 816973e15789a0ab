use glam::DVec3;
use serde_json::Value;

use super::{ENDS, KNOT_RULES, SPACINGS, VERSION, extras, parametric, patch};
use crate::document::{Design, Rgb, Units};
use crate::formats::json::{Fields, Reading, expected, flag, list, number, point, string, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Knots, NurbsError};
use crate::shapes::{Curve, Ends, Family, PatchFamily, Primitive, Shape, ShapeError, Spline, Surface, Tangents};

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let root: Value = serde_json::from_str(text)?;
    let mut fields = Fields::of(&root)?;
    fields.required("format", |value| word(value, &[("knotwork", ())]))?;
    match fields.required("version", whole_number)? as u64 {
        0 => return Err(FormatError::invalid("there is no format version 0; the first is 1")),
        version if version > VERSION => return Err(FormatError::Newer(version)),
        _ => {}
    }
    let (mut design, kinds) = (Design::default(), kinds());
    design.units = fields.optional("units", units)?.unwrap_or_default();
    for (index, object) in fields.required("objects", |value| list(value, Ok))?.into_iter().enumerate() {
        let place = format!("object {index}");
        add_object(&mut design, object, &kinds, &place, warnings).map_err(|error| error.at(place))?;
    }
    let pins = fields.optional("pins", |value| list(value, |pin| extras::read_pin(&design, pin)))?;
    for (index, pin) in pins.into_iter().flatten().enumerate() {
        match pin {
            Some(pin) => design.set_pin(pin.site, Some(pin.level)),
            None => warnings.count("dropped a pin that is not on a joint", format!("pin {index}")),
        }
    }
    design.backdrop = fields.optional("picture", extras::read_backdrop)?;
    fields.finish("the top level", warnings);
    Ok(design)
}

fn units(value: &Value) -> Reading<Units> {
    Units::parse(string(value)?)
        .ok_or_else(|| expected(&format!("one of {}", Units::ALL.map(Units::symbol).join(", ")), value))
}

#[derive(Clone, Copy)]
enum Kind {
    Spline(Family),
    Conic,
    Formula,
    Patch(PatchFamily),
    /// By its place among the samples.
    Solid(usize),
}

fn kinds() -> Vec<(&'static str, Kind)> {
    let mut kinds = Family::ALL.map(|family| (family.kind(), Kind::Spline(family))).to_vec();
    kinds.dedup_by_key(|(kind, _)| *kind);
    kinds.extend([("conic", Kind::Conic), ("formula", Kind::Formula)]);
    kinds.extend(PatchFamily::ALL.map(|family| (family.kind(), Kind::Patch(family))));
    kinds.extend(Primitive::samples().iter().enumerate().map(|(index, body)| (body.kind(), Kind::Solid(index))));
    kinds
}

fn add_object(
    design: &mut Design,
    value: &Value,
    kinds: &[(&str, Kind)],
    place: &str,
    warnings: &mut Warnings,
) -> Reading<()> {
    let mut fields = Fields::of(value)?;
    let shape: Shape = match fields.required("kind", |value| word(value, kinds))? {
        Kind::Spline(family) => Curve::new(SplineReader { place, warnings }.read(family, &mut fields)?)?.into(),
        Kind::Conic => parametric::read_conic(&mut fields)?.into(),
        Kind::Formula => parametric::read_formula(&mut fields)?.into(),
        Kind::Patch(family) => Surface::new(patch::read(family, &mut fields, place, warnings)?)?.into(),
        Kind::Solid(sample) => {
            parametric::read_solid(Primitive::samples().swap_remove(sample), &mut fields, place, warnings)?.into()
        }
    };
    let object = design.add(shape);
    if let Some(name) = fields.optional("name", string)? {
        name.clone_into(&mut object.name);
    }
    fields.optional("layer", string)?.unwrap_or_default().clone_into(&mut object.layer);
    let color = |value| Rgb::parse(string(value)?).ok_or_else(|| expected("a colour such as \"#e8833a\"", value));
    object.color = fields.optional("color", color)?.unwrap_or(object.color);
    object.hidden = fields.optional("hidden", flag)?.unwrap_or_default();
    object.locked = fields.optional("locked", flag)?.unwrap_or_default();
    fields.finish(place, warnings);
    Ok(())
}

struct SplineReader<'a> {
    place: &'a str,
    warnings: &'a mut Warnings,
}

impl SplineReader<'_> {
    fn read(&mut self, family: Family, fields: &mut Fields) -> Reading<Spline> {
        let mut spline = Spline::new(Family::OpenUniform, fields.required("points", |value| list(value, point))?);
        if spline.nodes.len() < 2 {
            return Err(ShapeError::TooFewPoints(spline.nodes.len()).into());
        }
        spline.closed = fields.optional("closed", flag)?.unwrap_or_default();
        if family.is_bspline() {
            spline.degree = fields.required("degree", whole_number)?;
        }
        fields.optional("remembered", |value| self.remembered(&mut spline, value))?;
        spline.family = family;
        match family {
            Family::Hermite => {
                let leaving = fields.required("tangents", |value| list(value, |tangent| point(tangent).map(Some)))?;
                set_tangents(&mut spline, &leaving, fields)?;
            }
            Family::Bezier => {
                spline.chain_degree = fields.optional("degree", whole_number)?;
                spline.rational = weights(&mut spline, fields)?;
            }
            Family::Cubic => {
                spacing(&mut spline, fields)?;
                ends(&mut spline, fields)?;
            }
            Family::Cardinal => {
                spacing(&mut spline, fields)?;
                tension(&mut spline, fields)?;
            }
            Family::Lagrange => {}
            Family::Nurbs | Family::Uniform | Family::OpenUniform | Family::NonUniform => {
                self.bspline(&mut spline, fields)?
            }
        }
        Ok(spline)
    }

    fn bspline(&mut self, spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
        let rational = spline.family == Family::Nurbs;
        if rational && !weights(spline, fields)? {
            self.warnings.count("a NURBS has no \"weights\", so each is 1", self.place);
        }
        spline.knot_count()?;
        let knots = fields.required("knots", Ok)?;
        if knots.is_string() {
            spline.family = word(knots, &KNOT_RULES).map_err(|error| error.at("\"knots\""))?;
            if rational {
                spline.own_knots = None;
                spline.switch_to(Family::Nurbs);
            }
            return Ok(());
        }
        let values = list(knots, number).map_err(|error| error.at("\"knots\""))?;
        let values = self.drop_repeated_seam(spline, values)?;
        let (values, note) = spline.completed_knots(values);
        if let Some(note) = note {
            self.warnings.count(note, self.place);
        }
        spline.own_knots = Some(spline.checked_knots(values)?);
        spline.family = if rational { Family::Nurbs } else { Family::NonUniform };
        Ok(())
    }

    /// A clamped loop, such as the nine-point circle, marked closed with its first point still written twice.
    fn drop_repeated_seam(&mut self, spline: &mut Spline, values: Vec<f64>) -> Reading<Vec<f64>> {
        let (count, degree) = (spline.nodes.len(), spline.degree);
        let clamped =
            |knots: &Knots| spline.closed && knots.point_count() == count && knots.clamped_ends() == [true; 2];
        if !Knots::new(degree, values.clone()).is_ok_and(|knots| clamped(&knots)) {
            return Ok(values);
        }
        if spline.nodes[0] != spline.nodes[count - 1] {
            return Err(FormatError::invalid(
                "it is closed, but its knots are clamped and its first and last point differ",
            ));
        }
        spline.nodes.pop();
        self.warnings.count("a closed curve lists each point once, so the repeat of the first was dropped", self.place);
        Ok(Knots::periodic(degree, &values[degree..count + degree])?.values().to_vec())
    }

    /// What the curve's other families were left with.
    fn remembered(&mut self, spline: &mut Spline, value: &Value) -> Reading<()> {
        let mut fields = Fields::of(value)?;
        if let Some(leaving) = fields.optional("tangents", optional_points)? {
            set_tangents(spline, &leaving, &mut fields)?;
        }
        weights(spline, &mut fields)?;
        spline.degree = fields.optional("degree", whole_number)?.unwrap_or(spline.degree);
        spline.knot_count()?;
        spline.own_knots = fields.optional("knots", |value| Ok(spline.checked_knots(list(value, number)?)?))?;
        if let Some(degree) = fields.optional("bezier_degree", whole_number)? {
            spline.chain_degree = (degree > 0).then_some(degree);
        }
        spline.rational = fields.optional("rational", flag)?.unwrap_or_default();
        spline.end_tangents = fields.optional("end_tangents", end_tangents)?;
        spacing(spline, &mut fields)?;
        ends(spline, &mut fields)?;
        tension(spline, &mut fields)?;
        fields.finish(self.place, self.warnings);
        Ok(())
    }
}

fn optional_points(value: &Value) -> Reading<Vec<Option<DVec3>>> {
    list(value, |entry| (!entry.is_null()).then(|| point(entry)).transpose())
}

fn set_tangents(spline: &mut Spline, leaving: &[Option<DVec3>], fields: &mut Fields) -> Reading<()> {
    let arriving = fields.optional("tangents_in", optional_points)?.unwrap_or_else(|| leaving.to_vec());
    let points = spline.nodes.len();
    if let Some(found) = [leaving.len(), arriving.len()].into_iter().find(|&found| found != points) {
        return Err(ShapeError::TangentCount { found, points }.into());
    }
    for ((node, leaving), arriving) in spline.nodes.iter_mut().zip(leaving).zip(arriving) {
        node.tangents = leaving.map(|leaving| Tangents { leaving, arriving: arriving.unwrap_or(leaving) });
    }
    Ok(())
}

/// Reads the weights, and says whether there were any.
fn weights(spline: &mut Spline, fields: &mut Fields) -> Reading<bool> {
    let Some(weights) = fields.optional("weights", |value| list(value, number))? else { return Ok(false) };
    if weights.len() != spline.nodes.len() {
        return Err(NurbsError::WeightCount { found: weights.len(), points: spline.nodes.len() }.into());
    }
    spline.nodes.iter_mut().zip(weights).for_each(|(node, weight)| node.weight = weight);
    Ok(true)
}

fn spacing(spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    spline.spacing = fields.optional("spacing", |value| word(value, &SPACINGS))?.unwrap_or(spline.spacing);
    Ok(())
}

fn tension(spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    spline.tension = fields.optional("tension", number)?.unwrap_or(spline.tension);
    Ok(())
}

fn ends(spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    let read = |value: &Value| {
        if value.is_object() {
            (spline.ends, spline.end_tangents) = (Ends::Tangents, Some(end_tangents(value)?));
        } else {
            spline.ends = word(value, &ENDS)?;
        }
        Ok(())
    };
    fields.optional("ends", read).map(|_| ())
}

fn end_tangents(value: &Value) -> Reading<[DVec3; 2]> {
    let mut fields = Fields::of(value)?;
    Ok([fields.required("start", point)?, fields.required("end", point)?])
}
