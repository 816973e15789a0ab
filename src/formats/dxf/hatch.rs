//! The boundaries of a HATCH, which are all that some drawings hold.

use glam::DVec3;

use super::entities::{arc, light_vertices, plane, through_fit_points, with_bulges};
use super::records::Record;
use crate::formats::import::{self, RawSpline};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Bounds, NurbsCurve};
use crate::shapes::Spline;

/// Edges whose ends are closer than this share of their boundary's size follow one another.
const SAME_CORNER: f64 = 1e-6;

/// Each has the handles of the entities that it was made from under code 330.
pub fn boundaries<'a>(hatch: &Record<'a>) -> Vec<Record<'a>> {
    // After the boundaries come the pattern and the seed points, which use the same codes.
    let mut head = hatch.clone();
    let first = head.groups.iter().position(|(code, _)| *code == 92).unwrap_or(0);
    let length = head.groups[first..].iter().position(|(code, _)| matches!(code, 75 | 76 | 98 | 1001));
    head.groups.truncate(length.map_or(usize::MAX, |length| first + length));
    head.parts(92).collect()
}

/// One closed curve, unless the boundary has gaps.
pub fn outlines(hatch: &Record, boundary: &Record, warnings: &mut Warnings) -> Result<Vec<Spline>, FormatError> {
    const IS_POLYLINE: i64 = 2;
    let mut splines = if boundary.whole(92).unwrap_or(0) & IS_POLYLINE != 0 {
        vec![with_bulges(light_vertices(boundary)?, true)?]
    } else {
        let edges = boundary.parts(72).map(|record| edge(&record, warnings));
        chains(edges.filter_map(Result::transpose).collect::<Result<_, _>>()?)?
    };
    if splines.iter().any(|spline| !spline.closed) {
        warnings.count("a hatch's boundary has a gap, so it stays open", hatch.quoted_name());
    }
    let world_from_own = plane(hatch)? * glam::DAffine3::from_translation(DVec3::Z * hatch.number_or(30, 0.0)?);
    for spline in splines.iter_mut().filter(|spline| !spline.nodes.is_empty()) {
        spline.transform(world_from_own, |_| true);
    }
    Ok(splines)
}

/// `None` if it has no length.
fn edge(record: &Record, warnings: &mut Warnings) -> Result<Option<NurbsCurve>, FormatError> {
    // A clockwise edge counts its angles clockwise too.
    let sense = if record.whole(73) == Some(0) { -1.0 } else { 1.0 };
    let angles =
        || Ok::<_, FormatError>([record.number_or(50, 0.0)?, record.number_or(51, 360.0)?].map(f64::to_radians));
    let curve = match record.whole(72) {
        Some(1) => NurbsCurve::bezier(&[record.point(10)?, record.point(11)?])?,
        Some(2) => {
            let radius = record.number_or(40, 0.0)?.abs();
            arc(record.point(10)?, [DVec3::X * radius, DVec3::Y * radius * sense], angles()?)?.lower()?
        }
        Some(3) => {
            let major = record.point(11)?;
            let ratio = record.number_or(40, 1.0)?;
            // Unlike those of an ELLIPSE, these are true angles and not parameters.
            let parameter = |angle: f64| {
                let skewed = angle.sin().atan2(angle.cos() * ratio) - angle;
                angle + skewed.sin().atan2(skewed.cos())
            };
            arc(record.point(10)?, [major, DVec3::Z.cross(major) * ratio * sense], angles()?.map(parameter))?.lower()?
        }
        Some(4) if record.values(10).next().is_none() => through_fit_points(record, false)?.lower()?,
        Some(4) => {
            let degree = usize::try_from(record.whole(94).unwrap_or(3)).unwrap_or(0);
            let raw = RawSpline {
                degree,
                knots: record.numbers(40)?,
                points: record.points(10)?,
                weights: record.numbers(42)?,
                closed: record.whole(74) == Some(1),
            };
            raw.into_curve(&record.quoted_name(), warnings)?
        }
        _ => return Err(FormatError::invalid("an edge is of no known kind")),
    };
    Ok(Some(curve.clamped()?).filter(|curve| curve.bounds().size() > curve.bounds().rounding()))
}

/// Edges should follow one another, but some programs write them backwards.
fn chains(edges: Vec<NurbsCurve>) -> Result<Vec<Spline>, FormatError> {
    let reach = SAME_CORNER * edges.iter().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union).size();
    let ends = |curve: &NurbsCurve| curve.domain().map(|u| curve.at(u));
    let mut chains: Vec<Vec<NurbsCurve>> = Vec::new();
    for edge in edges {
        let touches = |point: DVec3| ends(&edge).iter().position(|end| end.distance(point) <= reach);
        if let Some([only]) = chains.last_mut().map(Vec::as_mut_slice)
            && ends(only).map(touches).map(|end| end.is_some()) == [true, false]
        {
            *only = only.reversed()?;
        }
        match chains.last_mut().and_then(|chain| Some((touches(ends(chain.last()?)[1])?, chain))) {
            Some((0, chain)) => chain.push(edge),
            Some((_, chain)) => chain.push(edge.reversed()?),
            None => chains.push(vec![edge]),
        }
    }
    let spline = |chain: Vec<NurbsCurve>| {
        let closed = ends(&chain[0])[0].distance(ends(&chain[chain.len() - 1])[1]) <= reach;
        import::chain(chain, closed)
    };
    chains.into_iter().map(spline).collect()
}
