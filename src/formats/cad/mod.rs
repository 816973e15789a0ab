//! What the STEP and IGES readers share: CAD geometry as exact NURBS, faces, and parts in their places.

mod curve;
mod face;
mod revolution;
mod surface;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DVec3};

pub use self::curve::{CadCurve, OFFSET_TOLERANCE};
pub use self::face::{Boundary, CadFace, Listed, build, check_solid, shape_of};
pub use self::revolution::Axis;
pub use self::surface::{CadSurface, image_on, normal_of};
use super::import::{Expansion, MAX_POINTS};
use super::{FormatError, Warnings};
use crate::document::{Design, Rgb, Units};
use crate::nurbs::{Bounds, Knots, NurbsCurve};
use crate::shapes::{Curve, Shape, Spline};

/// With its instances, a file may have this many faces. Each takes about a millisecond and 20 kB.
pub const MAX_FACES: usize = 100_000;
/// Files write the size of a unit with a few digits.
const SAME_UNIT: f64 = 1e-4;
/// Curves and surfaces that are made of others are rarely more than three deep.
const MAX_DEPTH: usize = 16;
/// One curve or surface may be made of this many others.
const MAX_INGREDIENTS: usize = 20_000;

/// A right-handed frame with this z axis, and with its x axis towards `across`.
pub fn frame(origin: DVec3, axis: DVec3, across: Option<DVec3>) -> DAffine3 {
    /// A direction that leaves the axis by less than this, in radians, cannot tell where x is.
    const PARALLEL: f64 = 1e-9;
    let z = axis.try_normalize().unwrap_or(DVec3::Z);
    let ways =
        across.into_iter().chain([DVec3::X, DVec3::Y]).map(|way| way.normalize_or_zero().reject_from_normalized(z));
    let x = ways.into_iter().find(|way| way.length() > PARALLEL).unwrap_or(DVec3::X).normalize();
    DAffine3::from_cols(x, z.cross(x), z, origin)
}

/// The units that are this many millimetres long, or millimetres if there are none such.
pub fn units_like(millimetres: f64) -> Units {
    Units::ALL.into_iter().find(|units| (units.millimetres() / millimetres - 1.0).abs() < SAME_UNIT).unwrap_or_default()
}

/// The factor from a unit that is this many millimetres long. It is exact if that is one of ours.
pub fn scale_to(units: Units, millimetres: f64) -> f64 {
    let like = units_like(millimetres).millimetres();
    let meant = if (like / millimetres - 1.0).abs() < SAME_UNIT { like } else { millimetres };
    meant / units.millimetres()
}

/// Its parameter counts the corners.
pub fn polyline(corners: Vec<DVec3>) -> Result<NurbsCurve, FormatError> {
    Knots::check_degree(1, corners.len())?;
    let breaks: Vec<f64> = (0..corners.len()).map(|index| index as f64).collect();
    Ok(NurbsCurve::new(Knots::clamped(1, &breaks)?, corners, vec![1.0; breaks.len()])?)
}

pub fn reversed(chain: &[NurbsCurve]) -> Result<Vec<NurbsCurve>, FormatError> {
    chain.iter().rev().map(|curve| Ok(curve.reversed()?)).collect()
}

/// Stops an entity that is made of itself, or of others that double at each level.
#[derive(Default)]
pub struct Descent {
    depth: usize,
    visits: usize,
    points: usize,
}

impl Descent {
    pub fn enter(&mut self) -> Result<(), FormatError> {
        if self.depth == 0 {
            *self = Self::default();
        }
        self.visits += 1;
        if self.depth >= MAX_DEPTH || self.visits > MAX_INGREDIENTS || self.points > MAX_POINTS {
            return Err(FormatError::invalid("it is made of itself, or of too many other entities"));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn count_points(&mut self, count: usize) {
        self.points += count;
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}

/// How a file shows something. What it leaves open is taken from the assembly.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub name: Option<String>,
    pub color: Option<Rgb>,
    pub layer: Option<String>,
    pub hidden: bool,
}

impl Look {
    pub fn or(self, other: &Self) -> Self {
        Self {
            name: self.name.or_else(|| other.name.clone()),
            color: self.color.or(other.color),
            layer: self.layer.or_else(|| other.layer.clone()),
            hidden: self.hidden || other.hidden,
        }
    }
}

/// A body has one colour and one layer: that of most of its faces.
pub fn commonest<T: Clone + Ord>(all: &[Option<T>], noun: &str, body: &str, warnings: &mut Warnings) -> Option<T> {
    let mut sorted = all.to_vec();
    sorted.sort_unstable();
    let most = sorted.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?;
    if most.len() < sorted.len() {
        warnings.count(format!("gave one {noun} to a body whose faces have several"), body);
    }
    most[0].clone()
}

/// The stretches of a composite curve whose parts meet, and whether there is more than one.
pub fn runs(parts: &[NurbsCurve]) -> Result<(Vec<NurbsCurve>, bool), FormatError> {
    /// Parts that are within this share of the whole's size of each other were meant to meet.
    const MEANT_TO_MEET: f64 = 1e-4;
    let size = parts.iter().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union).size();
    let meet =
        |a: &NurbsCurve, b: &NurbsCurve| a.at(a.domain()[1]).distance(b.at(b.domain()[0])) <= MEANT_TO_MEET * size;
    let runs = parts.chunk_by(meet).map(NurbsCurve::chained).collect::<Result<Vec<_>, _>>()?;
    let has_gaps = runs.len() > 1;
    Ok((runs, has_gaps))
}

pub fn curve_shape(curve: &NurbsCurve) -> Result<Shape, FormatError> {
    if curve.bounds().size() <= curve.bounds().rounding() {
        return Err(FormatError::invalid("it has no length"));
    }
    let is_loop = curve.weights().first() == curve.weights().last();
    let curve = if is_loop { curve.looped_if_its_ends_meet() } else { curve.clone() };
    Ok(Curve::new(Spline::from_nurbs(&curve))?.into())
}

/// A design that is being filled with the instances of parts, within the limits.
pub struct Assembly {
    pub design: Design,
    size: Expansion,
    faces: usize,
}

impl Assembly {
    pub fn new(units: Units) -> Self {
        Self { design: Design::new(units), size: Expansion::default(), faces: 0 }
    }

    /// An empty part counts too, or a nest of them could take for ever.
    pub fn count_instance(&mut self) -> Result<(), FormatError> {
        self.size.add(Expansion { objects: 1, points: 0 }, 1)
    }

    pub fn place(
        &mut self,
        shape: &Shape,
        map: DAffine3,
        look: Look,
        warnings: &mut Warnings,
    ) -> Result<(), FormatError> {
        let (faces, points) = match shape {
            Shape::Body(body) => (body.brep().faces().len(), body.brep().point_count()),
            Shape::Curve(curve) => (0, curve.nurbs().points().len()),
            Shape::Surface(_) | Shape::Solid(_) | Shape::Implicit(_) => {
                (1, shape.sheets().iter().map(|sheet| sheet.points().len()).sum())
            }
        };
        self.size.add(Expansion { objects: 1, points }, 1)?;
        self.faces += faces;
        check_face_count(self.faces)?;
        match shape.transformed(map) {
            Ok(placed) => {
                let object = self.design.push(placed);
                object.name = look.name.unwrap_or(std::mem::take(&mut object.name));
                // Black is what programs write where nobody has chosen, and it would hide all shading.
                let chosen = look.color.filter(|color| object.curve().is_some() || *color != Rgb([0; 3]));
                object.color = chosen.unwrap_or(object.color);
                object.layer = look.layer.unwrap_or_default();
                object.hidden = look.hidden;
                if look.hidden {
                    warnings.count("kept hidden what the file hides", object.quoted_name());
                }
            }
            Err(error) => {
                warnings.count(
                    "left out a part that cannot be placed",
                    format!("{}: {error}", look.name.unwrap_or_default()),
                );
            }
        }
        Ok(())
    }
}

pub fn check_face_count(count: usize) -> Result<(), FormatError> {
    if count > MAX_FACES {
        return Err(FormatError::invalid(format!("the model has more than the limit of {MAX_FACES} faces")));
    }
    Ok(())
}
