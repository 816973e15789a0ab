//! The fields of a curve of any family.

use glam::DVec3;
use serde_json::{Map, Value, json};

use crate::formats::json::{Fields, Reading, flag, from_point, list, name_of, number, point, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Knots, NurbsError};
use crate::shapes::{Ends, Family, ShapeError, Spacing, Spline, Tangents};

const SPACINGS: [(&str, Spacing); 3] =
    [("uniform", Spacing::Uniform), ("chord", Spacing::Chord), ("centripetal", Spacing::Centripetal)];

const ENDS: [(&str, Ends); 2] = [("natural", Ends::Natural), ("not-a-knot", Ends::NotAKnot)];

pub const KNOT_RULES: [(&str, Family); 2] = [("uniform", Family::Uniform), ("open-uniform", Family::OpenUniform)];

pub fn write(spline: &Spline, fields: &mut Map<String, Value>) {
    fields.insert("points".into(), spline.positions().map(from_point).collect());
    fields.extend(family_fields(spline));
}

/// The family's own fields, and under `remembered` what the other families were left with.
fn family_fields(spline: &Spline) -> Map<String, Value> {
    let (family, fresh) = (spline.family, Spline::new(Family::OpenUniform, spline.positions()));
    let (mut own, mut remembered) = (Map::new(), Map::new());
    let mut put = |name: &str, in_use: bool, worth_remembering: bool, value: Value| {
        if !value.is_null() && (in_use || worth_remembering) {
            (if in_use { &mut own } else { &mut remembered }).insert(name.into(), value);
        }
    };
    let tangents = |side: fn(Tangents) -> _| {
        spline.nodes.iter().map(|node| json!(node.tangents.map(side).map(from_point))).collect()
    };
    let broken = spline.nodes.iter().filter_map(|node| node.tangents).any(|pair| pair.arriving != pair.leaving);
    let hermite = family == Family::Hermite;
    let end_tangents =
        json!(spline.end_tangents.map(|[start, end]| json!({ "start": from_point(start), "end": from_point(end) })));

    put("tangents", hermite, spline.nodes.iter().any(|node| node.tangents.is_some()), tangents(|pair| pair.leaving));
    put("tangents_in", hermite && broken, broken, tangents(|pair| pair.arriving));
    let weights = spline.nodes.iter().map(|node| node.weight);
    put("weights", spline.uses_weights(), weights.clone().any(|weight| weight != 1.0), weights.collect());
    put("degree", family.is_bspline(), spline.degree != fresh.degree, spline.degree.into());
    put("knots", true, false, name_of(family, &KNOT_RULES));
    put("knots", family.has_own_knots(), true, json!(spline.own_knots.as_ref().map(|knots| knots.values())));
    if family == Family::Bezier {
        put("degree", true, false, json!(spline.chain_degree));
    } else {
        put("bezier_degree", false, spline.chain_degree != fresh.chain_degree, spline.chain_degree.unwrap_or(0).into());
        put("rational", false, spline.rational, true.into());
    }
    let spaced = matches!(family, Family::Cubic | Family::Cardinal);
    put("spacing", spaced, spline.spacing != fresh.spacing, name_of(spline.spacing, &SPACINGS));
    let given = spline.ends == Ends::Tangents;
    let ends = if given { end_tangents.clone() } else { name_of(spline.ends, &ENDS) };
    put("ends", family == Family::Cubic, spline.ends != fresh.ends, ends);
    put("end_tangents", false, !given, end_tangents);
    put("tension", family == Family::Cardinal, spline.tension != fresh.tension, spline.tension.into());

    if !remembered.is_empty() {
        own.insert("remembered".into(), remembered.into());
    }
    own
}

pub fn read(family: Family, fields: &mut Fields, place: &str, warnings: &mut Warnings) -> Reading<Spline> {
    SplineReader { place, warnings }.read(family, fields)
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
