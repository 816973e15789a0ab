//! Curves and surfaces as other programs store them, made into editable ones.

use std::collections::BTreeSet;

use glam::DVec3;

use super::{Format, FormatError, Warnings};
use crate::document::Design;
use crate::numbers::counted;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsSurface};
use crate::shapes::{Family, Spline};

/// Blocks and `use` elements can multiply a small file past any memory, so these are checked first.
pub const MAX_OBJECTS: usize = 200_000;
pub const MAX_POINTS: usize = 5_000_000;
pub const MAX_NESTING: usize = 128;

/// A B-spline or NURBS as a file lists it, not yet checked.
pub struct RawSpline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<DVec3>,
    /// Empty if they are all 1.
    pub weights: Vec<f64>,
    /// What the file claims. The knots and points have the last word.
    pub closed: bool,
}

impl RawSpline {
    pub fn into_curve(mut self, location: &str, warnings: &mut Warnings) -> Result<NurbsCurve, FormatError> {
        let count = self.points.len();
        let degree = self.degree;
        Knots::check_degree(degree, count + usize::from(self.closed))?;
        if self.weights.is_empty() {
            self.weights = vec![1.0; count];
        }
        if self.knots.len() == count + 1 && self.closed && self.weights.len() == count {
            warnings.count("read a knot list as one period of a closed spline", location);
            let controls = self.points.into_iter().zip(self.weights);
            return Ok(NurbsCurve::from_controls(Knots::periodic(degree, &self.knots)?, controls, true)?);
        }
        if self.knots.is_empty() {
            warnings.count("gave open uniform knots to a spline that had none", location);
            let domain: Vec<f64> = (0..=count.saturating_sub(degree)).map(|index| index as f64).collect();
            self.knots = Knots::clamped(degree, &domain)?.values().to_vec();
        } else if self.knots.len() + 1 == count + degree {
            warnings.count("added the end knots to a list that was two short, as Rhino writes it", location);
            self.knots = [&self.knots[..1], &self.knots, &self.knots[self.knots.len() - 1..]].concat();
        }
        let found = self.knots.len();
        let expected = count + degree + 1;
        if found != expected {
            return Err(crate::nurbs::NurbsError::KnotCount { found, expected, points: count, degree }.into());
        }
        let idle = idle_points(degree, &self.knots);
        if !idle.is_empty() && self.weights.len() == count {
            warnings.count("left out points that shape nothing, since their knots repeat too often", location);
            self.points = without(&self.points, &idle);
            self.weights = without(&self.weights, &idle);
            self.knots = without(&self.knots, &idle);
        }
        let curve = NurbsCurve::new(Knots::new(degree, self.knots)?, self.points, self.weights)?;

        // Looping would change the parameter of a curve whose end weights differ.
        let is_loop = self.closed && curve.ends_meet() && curve.weights().first() == curve.weights().last();
        if let Some(periodic) = curve.wrapped() {
            return Ok(periodic);
        }
        Ok(if is_loop { curve.looped().unwrap_or(curve) } else { curve })
    }
}

/// The points whose basis function is zero everywhere. Each can go with the knot that has its index.
fn idle_points(degree: usize, knots: &[f64]) -> BTreeSet<usize> {
    let count = knots.len().saturating_sub(degree + 1);
    (0..count).filter(|&index| knots[index] == knots[index + degree + 1]).collect()
}

fn without<T: Copy>(all: &[T], indices: &BTreeSet<usize>) -> Vec<T> {
    (0..all.len()).filter(|index| !indices.contains(index)).map(|index| all[index]).collect()
}

/// One direction of a curve or surface as a file lists it, not yet checked.
#[derive(Clone)]
pub struct RawKnots {
    pub degree: usize,
    pub knots: Vec<f64>,
}

/// A surface as a file lists it, with v running fastest. `weights` is empty if they are all 1.
pub fn surface(
    directions: [RawKnots; 2],
    size: [usize; 2],
    points: Vec<DVec3>,
    mut weights: Vec<f64>,
) -> Result<NurbsSurface, FormatError> {
    let idle = directions.each_ref().map(|RawKnots { degree, knots }| idle_points((*degree).min(knots.len()), knots));
    let [u, v] = Along::BOTH.map(|along| {
        let RawKnots { degree, knots } = directions[along as usize].clone();
        let count = along.of(size);
        let found = knots.len();
        let expected = count.saturating_add(degree).saturating_add(1);
        let miscounted = crate::nurbs::NurbsError::KnotCount { found, expected, points: count, degree };
        let knots = Knots::check_degree(degree, count).and_then(|()| {
            if found == expected { Knots::new(degree, without(&knots, &idle[along as usize])) } else { Err(miscounted) }
        });
        knots.map_err(|error| FormatError::from(error).at(format!("along {}", along.name())))
    });
    if weights.is_empty() {
        weights = vec![1.0; points.len()];
    }
    let knots = [u?, v?];
    let is_idle = |index: &usize| idle[0].contains(&(index / size[1])) || idle[1].contains(&(index % size[1]));
    let idle = (0..points.len()).filter(is_idle).collect();
    Ok(NurbsSurface::new(knots, without(&points, &idle), without(&weights, &idle))?.wrapped())
}

/// Segments that follow one another, as a Bézier chain: a polyline or a path.
pub fn chain(mut segments: Vec<NurbsCurve>, closed: bool) -> Result<Spline, FormatError> {
    segments.retain(|segment| segment.bounds().size() > segment.bounds().rounding());
    if segments.is_empty() {
        return Err(FormatError::invalid("it has no length"));
    }
    let whole = NurbsCurve::chained(&segments)?;
    Ok(Spline::like(&if closed { whole.looped()? } else { whole }, Family::Bezier))
}

/// Straight sides through the points.
pub fn polyline(mut points: Vec<DVec3>, closed: bool) -> Spline {
    points.dedup();
    let repeats_first = points.len() > 3 && points.first() == points.last();
    if repeats_first {
        points.pop();
    }
    Spline {
        closed: (closed || repeats_first) && points.len() > 2,
        chain_degree: Some(1),
        ..Spline::new(Family::Bezier, points)
    }
}

/// Passes a design on if it has anything in it, and otherwise says what the file had instead.
pub fn usable(design: Design, warnings: &mut Warnings) -> Result<Design, FormatError> {
    if !design.objects().is_empty() {
        return Ok(design);
    }
    let reasons: String =
        std::mem::take(warnings).into_sentences().iter().take(5).map(|reason| format!("; {reason}")).collect();
    Err(FormatError::invalid(format!("the file has no curve or surface that can be used{reasons}")))
}

/// How much a part of a file grows into when its references are followed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expansion {
    pub objects: usize,
    pub points: usize,
}

impl Expansion {
    pub fn add(&mut self, other: Self, times: usize) -> Result<(), FormatError> {
        self.objects = self.objects.saturating_add(other.objects.saturating_mul(times));
        self.points = self.points.saturating_add(other.points.saturating_mul(times));
        let limit = if self.objects > MAX_OBJECTS {
            counted(MAX_OBJECTS, "object")
        } else if self.points > MAX_POINTS {
            counted(MAX_POINTS, "point")
        } else {
            return Ok(());
        };
        Err(FormatError::invalid(format!("the drawing expands to more than the limit of {limit}")))
    }
}

/// What a block or an element expands to, and how many levels of references lie under it.
#[derive(Clone, Copy, Debug)]
pub struct Measured {
    pub size: Expansion,
    pub levels: usize,
}

pub fn too_deep() -> FormatError {
    FormatError::invalid(format!("the drawing is nested deeper than the limit of {MAX_NESTING} levels"))
}

/// Refuses a text with more entries than the limit on points can need, before they are parsed and take memory.
pub fn check_size(text: &str, format: Format) -> Result<(), FormatError> {
    let count = |marks: &[u8]| text.bytes().filter(|byte| marks.contains(byte)).count();
    let is_over = match format {
        // A Hermite point has two tangents, and each list has its commas.
        Format::Knot | Format::Geomdl => count(b"[{") > 3 * MAX_POINTS + MAX_OBJECTS || count(b",") > 12 * MAX_POINTS,
        Format::PointList | Format::Obj | Format::Bpt => {
            count(b"\n") > 2 * MAX_POINTS || count(b",;\t") > 12 * MAX_POINTS
        }
        Format::Svg | Format::Dxf | Format::Step | Format::Iges | Format::Stl | Format::ThreeMf | Format::Ply => false,
    };
    if is_over {
        Err(FormatError::invalid(format!("the file holds more than the limit of {MAX_POINTS} points")))
    } else {
        Ok(())
    }
}
