//! The fields of a curve of any family.

use glam::DVec3;
use serde_json::{Map, Value, json};

use crate::formats::json::{Fields, Reading, flag, from_point, list, name_of, number, point, whole_number, word};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Knots, NurbsError};
use crate::shapes::{Ends, Family, ShapeError, Spacing, Spline, SplineOption, Tangents};

pub const SPACINGS: [(&str, Spacing); 3] =
    [("uniform", Spacing::Uniform), ("chord", Spacing::Chord), ("centripetal", Spacing::Centripetal)];

const ENDS: [(&str, Ends); 2] = [("natural", Ends::Natural), ("not-a-knot", Ends::NotAKnot)];

pub const KNOT_RULES: [(&str, Family); 2] = [("uniform", Family::Uniform), ("open-uniform", Family::OpenUniform)];

pub fn write(spline: &Spline, fields: &mut Map<String, Value>) {
    fields.insert("points".into(), spline.positions().map(from_point).collect());
    let mut writer = SplineWriter {
        spline,
        fresh: Spline::new(Family::OpenUniform, spline.positions()),
        own: fields,
        remembered: Map::new(),
    };
    writer.tangents();
    writer.weights();
    writer.degree_and_knots();
    for option in SplineOption::all() {
        writer.option(option);
    }
    if !writer.remembered.is_empty() {
        writer.own.insert("remembered".into(), writer.remembered.into());
    }
}

/// Writes the family's own fields, and under `remembered` what the other families were left with.
struct SplineWriter<'a> {
    spline: &'a Spline,
    /// Has the usual settings, which are not worth remembering.
    fresh: Spline,
    own: &'a mut Map<String, Value>,
    remembered: Map<String, Value>,
}

impl SplineWriter<'_> {
    fn put(&mut self, name: &str, value: Value) {
        if !value.is_null() {
            self.own.insert(name.into(), value);
        }
    }

    fn remember(&mut self, name: &str, value: Value) {
        if !value.is_null() {
            self.remembered.insert(name.into(), value);
        }
    }

    fn put_or_remember(&mut self, name: &str, in_use: bool, is_changed: bool, value: Value) {
        if in_use {
            self.put(name, value);
        } else if is_changed {
            self.remember(name, value);
        }
    }

    fn tangents(&mut self) {
        let nodes = &self.spline.nodes;
        let in_use = self.spline.family.has_tangent_at_every_point();
        let has_any = nodes.iter().any(|node| node.tangents.is_some());
        let leaving = nodes.iter().map(|node| json!(node.tangents.map(|pair| from_point(pair.leaving))));
        self.put_or_remember("tangents", in_use, has_any, leaving.collect());
        if nodes.iter().filter_map(|node| node.tangents).any(|pair| pair.arriving != pair.leaving) {
            let arriving = nodes.iter().map(|node| json!(node.tangents.map(|pair| from_point(pair.arriving))));
            self.put_or_remember("tangents_in", in_use, true, arriving.collect());
        }
    }

    fn weights(&mut self) {
        let weights = self.spline.nodes.iter().map(|node| node.weight);
        let is_changed = weights.clone().any(|weight| weight != 1.0);
        self.put_or_remember("weights", self.spline.uses_weights(), is_changed, weights.collect());
    }

    fn degree_and_knots(&mut self) {
        let Spline { family, degree, ref own_knots, .. } = *self.spline;
        self.put_or_remember("degree", family.is_bspline(), degree != self.fresh.degree, degree.into());
        self.put("knots", name_of(family, &KNOT_RULES));
        if let Some(knots) = own_knots {
            self.put_or_remember("knots", family.has_own_knots(), true, json!(knots.values()));
        }
    }

    fn option(&mut self, option: SplineOption) {
        let spline = self.spline;
        let in_use = spline.family.options().contains(&option);
        match option {
            SplineOption::Pieces => {
                if in_use {
                    self.put("degree", json!(spline.chain_degree));
                } else if spline.chain_degree != self.fresh.chain_degree {
                    self.remember("bezier_degree", spline.chain_degree.unwrap_or(0).into());
                }
            }
            SplineOption::Rational => {
                // While it is in use, the presence of the weights says so.
                if !in_use && spline.rational {
                    self.remember("rational", true.into());
                }
            }
            SplineOption::Spacing => {
                let is_changed = spline.spacing != self.fresh.spacing;
                self.put_or_remember("spacing", in_use, is_changed, name_of(spline.spacing, &SPACINGS));
            }
            SplineOption::Ends => self.ends(in_use),
            SplineOption::Number(option) => {
                let value = (option.get)(spline);
                self.put_or_remember(option.key, in_use, value != option.default, value.into());
            }
        }
    }

    fn ends(&mut self, in_use: bool) {
        let Spline { ends, end_tangents, .. } = *self.spline;
        let is_changed = ends != self.fresh.ends;
        let tangents =
            json!(end_tangents.map(|[start, end]| json!({ "start": from_point(start), "end": from_point(end) })));
        if ends == Ends::Tangents {
            self.put_or_remember("ends", in_use, is_changed, tangents);
        } else {
            self.put_or_remember("ends", in_use, is_changed, name_of(ends, &ENDS));
            self.remember("end_tangents", tangents);
        }
    }
}

pub fn read(family: Family, fields: &mut Fields, location: &str, warnings: &mut Warnings) -> Reading<Spline> {
    SplineReader { location, warnings }.read(family, fields)
}

struct SplineReader<'a> {
    location: &'a str,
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
        if family.has_tangent_at_every_point() {
            let leaving = fields.required("tangents", |value| list(value, |tangent| point(tangent).map(Some)))?;
            set_tangents(&mut spline, &leaving, fields)?;
        }
        if family.is_bspline() {
            self.bspline(&mut spline, fields)?;
        }
        for &option in family.options() {
            read_option(option, &mut spline, fields)?;
        }
        Ok(spline)
    }

    fn bspline(&mut self, spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
        let family = spline.family;
        let rational = family.is_always_rational();
        if rational && !weights(spline, fields)? {
            self.warnings.count("a NURBS has no \"weights\", so each is 1", self.location);
        }
        spline.knot_count()?;
        let knots = fields.required("knots", Ok)?;
        if knots.is_string() {
            spline.family = word(knots, &KNOT_RULES).map_err(|error| error.at("\"knots\""))?;
            if rational {
                spline.own_knots = None;
                spline.switch_to(family);
            }
            return Ok(());
        }
        let values = list(knots, number).map_err(|error| error.at("\"knots\""))?;
        let values = self.drop_repeated_seam(spline, values)?;
        let (values, note) = spline.completed_knots(values);
        if let Some(note) = note {
            self.warnings.count(note, self.location);
        }
        spline.own_knots = Some(spline.checked_knots(values)?);
        spline.family = family.with_own_knots();
        Ok(())
    }

    /// A clamped loop, such as the nine-point circle, marked closed with its first point still written twice.
    fn drop_repeated_seam(&mut self, spline: &mut Spline, values: Vec<f64>) -> Reading<Vec<f64>> {
        let count = spline.nodes.len();
        let degree = spline.degree;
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
        self.warnings
            .count("a closed curve lists each point once, so the repeat of the first was dropped", self.location);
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
        for option in SplineOption::all() {
            read_remembered_option(option, spline, &mut fields)?;
        }
        fields.finish(self.location, self.warnings);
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
    for (node, weight) in spline.nodes.iter_mut().zip(weights) {
        node.weight = weight;
    }
    Ok(true)
}

fn read_option(option: SplineOption, spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    match option {
        SplineOption::Pieces => spline.chain_degree = fields.optional("degree", whole_number)?,
        SplineOption::Rational => spline.rational = weights(spline, fields)?,
        SplineOption::Spacing => {
            if let Some(spacing) = fields.optional("spacing", |value| word(value, &SPACINGS))? {
                spline.spacing = spacing;
            }
        }
        SplineOption::Ends => ends(spline, fields)?,
        SplineOption::Number(option) => {
            if let Some(value) = fields.optional(option.key, number)? {
                (option.set)(spline, value);
            }
        }
    }
    Ok(())
}

/// Under `remembered`, "degree" and "weights" are the B-spline's, so some options have other fields there.
fn read_remembered_option(option: SplineOption, spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    match option {
        SplineOption::Pieces => {
            if let Some(degree) = fields.optional("bezier_degree", whole_number)? {
                spline.chain_degree = (degree > 0).then_some(degree);
            }
        }
        SplineOption::Rational => spline.rational = fields.optional("rational", flag)?.unwrap_or_default(),
        SplineOption::Ends => {
            spline.end_tangents = fields.optional("end_tangents", end_tangents)?;
            ends(spline, fields)?;
        }
        SplineOption::Spacing | SplineOption::Number(_) => read_option(option, spline, fields)?,
    }
    Ok(())
}

fn ends(spline: &mut Spline, fields: &mut Fields) -> Reading<()> {
    let read = |value: &Value| {
        if value.is_object() {
            spline.ends = Ends::Tangents;
            spline.end_tangents = Some(end_tangents(value)?);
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
