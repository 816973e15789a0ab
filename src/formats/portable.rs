//! Curves and surfaces as CAD programs take them: with no gap inside, and of no higher degree than 25.

use std::borrow::Cow;

use glam::DVec4;

use super::FormatError;
use super::export::Export;
use crate::analysis::Deviation;
use crate::brep::Brep;
use crate::document::Object;
use crate::fitting::fewest_cubics;
use crate::numbers::steps;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface};
use crate::shapes::ShapeError;

/// Open CASCADE and AutoCAD drop whatever is above it.
const MAX_DEGREE: usize = 25;

/// A surface that needs more cubics than this for one of its spans is refused.
const MAX_CUBICS: usize = 1024;

/// A cubic that shares ends and tangents with a curve strays most near its middle.
const SAMPLES_PER_CUBIC: usize = 4;

const SPLIT: &str = "split a shape where a knot of full multiplicity breaks it";

/// What CAD programs take for one point.
pub const USUAL_ACCURACY: f64 = 1e-7;

/// With each face that meets itself in halves. Should halving fail, a seam is better than a leak.
pub fn seamless(brep: &Brep) -> Cow<'_, Brep> {
    /// Halving moves no edge by more than the body's own gaps, which changes the area by less than this share.
    const SAME_AREA: f64 = 1e-3;
    let is_the_same = |halved: &Brep| {
        halved.is_closed() == brep.is_closed()
            && (halved.measures().area / brep.measures().area - 1.0).abs() <= SAME_AREA
    };
    let halved = brep.without_seams().ok().flatten().filter(is_the_same);
    halved.map_or(Cow::Borrowed(brep), Cow::Owned)
}

/// In STEP and IGES a real always has a point, and a capital E.
pub fn real(value: f64) -> String {
    let text = format!("{value:E}");
    if text.contains('.') { text } else { text.replace('E', ".E") }
}

impl<'a> Export<'a> {
    pub fn exact_objects(&mut self) -> Result<Vec<&'a Object>, FormatError> {
        self.objects("curves and exact surfaces", |object| object.solid().is_none() || !object.surfaces().is_empty())
    }

    pub fn portable_curves(&mut self, object: &Object, form: &NurbsCurve) -> Result<Vec<NurbsCurve>, FormatError> {
        if unbroken_stretches(form.knots()).len() == 1 && form.degree() <= MAX_DEGREE {
            return Ok(vec![form.clone()]);
        }
        let mut parts = form.unbroken_parts()?;
        if parts.len() > 1 {
            self.warnings.count(SPLIT, object.quoted_name());
        }
        for part in parts.iter_mut().filter(|part| part.degree() > MAX_DEGREE) {
            let cubics = fewest_cubics(part, self.tolerance(form.bounds())).map_err(ShapeError::from)?;
            self.approximated("a curve above degree 25 by cubics", object, Deviation::between(part, &cubics).distance);
            *part = cubics;
        }
        Ok(parts)
    }

    pub fn portable_surfaces(
        &mut self,
        object: &Object,
        form: &NurbsSurface,
    ) -> Result<Vec<NurbsSurface>, FormatError> {
        let mut parts = vec![form.clamped()?];
        for along in Along::BOTH {
            let stretches = unbroken_stretches(parts[0].knots_along(along));
            if stretches.len() > 1 {
                let strips = parts.iter().flat_map(|part| {
                    stretches.iter().map(|&stretch| part.with_rows(along, |row| row.trimmed(stretch)))
                });
                parts = strips.collect::<Result<_, _>>()?;
            }
        }
        if parts.len() > 1 {
            self.warnings.count(SPLIT, object.quoted_name());
        }
        for part in parts.iter_mut().filter(|part| part.degrees().iter().any(|&degree| degree > MAX_DEGREE)) {
            let mut deviation = 0.0;
            for along in Along::BOTH {
                if along.of(part.degrees()) > MAX_DEGREE {
                    let (cubic, own) = cubic_along(part, along, self.tolerance(form.bounds()) / 2.0)?;
                    *part = cubic;
                    deviation += own;
                }
            }
            self.approximated("a surface above degree 25 by cubics", object, deviation);
        }
        Ok(parts)
    }
}

fn unbroken_stretches(knots: &Knots) -> Vec<[f64; 2]> {
    let domain = knots.domain();
    let mut ends = knots.breaks();
    ends.retain(|knot| domain.contains(knot) || knots.multiplicity(*knot) > knots.degree());
    ends.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// With the largest distance between points of the same parameters.
fn cubic_along(form: &NurbsSurface, along: Along, tolerance: f64) -> Result<(NurbsSurface, f64), FormatError> {
    let spans = form.knots_along(along).breaks();
    let across: Vec<f64> = steps(along.other().of(form.domain()), 2 * along.other().of(form.size())).collect();
    for count in std::iter::successors(Some(2), |count| Some(2 * count)).take_while(|&count| count <= MAX_CUBICS) {
        let mut breaks: Vec<f64> = spans.windows(2).flat_map(|pair| steps([pair[0], pair[1]], count)).collect();
        breaks.dedup();
        // Too few cubics may need a weight below 0.
        let Ok(cubic) = form.with_rows(along, |row| hermite_cubics(&row, &breaks)) else { continue };
        let mut deviation: f64 = 0.0;
        for u in breaks.windows(2).flat_map(|pair| steps([pair[0], pair[1]], SAMPLES_PER_CUBIC)) {
            for place in across.iter().map(|&v| along.pair(u, v)) {
                deviation = deviation.max(form.at(place).distance(cubic.at(place)));
            }
        }
        if deviation <= tolerance {
            return Ok((cubic, deviation));
        }
    }
    Err(FormatError::invalid("a surface above degree 25 cannot be made cubic within the tolerance; give a larger one"))
}

/// In homogeneous coordinates, so that every row of a surface changes in the same way.
fn hermite_cubics(row: &NurbsCurve, breaks: &[f64]) -> Result<NurbsCurve, NurbsError> {
    let reach = row.degree() as f64 / 3.0;
    let origin = row.points()[0];
    let mut controls = vec![DVec4::W * row.weights()[0]];
    let mut domain = vec![breaks[0]];
    for pair in breaks.windows(2) {
        let piece: Vec<DVec4> = row
            .trimmed([pair[0], pair[1]])?
            .controls()
            .map(|(point, weight)| (point - origin).extend(1.0) * weight)
            .collect();
        let last = piece.len() - 1;
        controls.extend([piece[0].lerp(piece[1], reach), piece[last].lerp(piece[last - 1], reach), piece[last]]);
        domain.extend([pair[1]; 3]);
    }
    domain.truncate(domain.len() - 2);
    let controls = controls.into_iter().map(|control| (origin + control.truncate() / control.w, control.w));
    NurbsCurve::from_controls(Knots::clamped(3, &domain)?, controls, false)
}
