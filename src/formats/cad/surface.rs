//! Surfaces with the parameters that CAD files give them, and NURBS forms that cover a face.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::curve::{CadCurve, OFFSET_TOLERANCE};
use super::revolution::{Axis, MARGIN, Outline, range_round};
use crate::brep::{Face, Plane};
use crate::fitting::{image_of, offset_surface};
use crate::formats::{FormatError, Warnings};
use crate::numbers::{rounded, steps};
use crate::nurbs::{Bounds, NurbsCurve, NurbsSurface};
use crate::shapes::ShapeError;

/// The step of the differences that give a normal, as a share of the parameter.
const NORMAL_STEP: f64 = 1e-6;

#[derive(Clone, Debug)]
pub enum CadSurface {
    /// The xy plane of a frame.
    Plane(DAffine3),
    /// Its parameters are the longitude and the latitude in the frame.
    Sphere {
        frame: DAffine3,
        radius: f64,
    },
    /// The angle is u, and the profile's parameter is v.
    Revolved {
        profile: CadCurve,
        axis: Axis,
    },
    /// profile(u) + v·by
    Extruded {
        profile: CadCurve,
        by: DVec3,
    },
    Spline(NurbsSurface),
    /// Along the normal.
    Offset {
        basis: Box<Self>,
        distance: f64,
    },
}

/// A NURBS surface for a [`CadSurface`], with the same normal.
pub struct Cover {
    pub surface: NurbsSurface,
    pub deviation: f64,
}

impl From<NurbsSurface> for Cover {
    fn from(surface: NurbsSurface) -> Self {
        Self { surface, deviation: 0.0 }
    }
}

impl Cover {
    pub fn note_deviation(&self, name: &str, warnings: &mut Warnings) {
        note_deviation(self.deviation, name, warnings);
    }
}

pub fn note_deviation(deviation: f64, name: &str, warnings: &mut Warnings) {
    if deviation > 0.0 {
        let location = format!("{name}, within {}", rounded(deviation, 2));
        warnings.count("approximated an offset surface, which NURBS cannot hold exactly", location);
    }
}

impl CadSurface {
    /// With a slope of 0 it is a cylinder. The height in the frame is v.
    pub fn cone(frame: DAffine3, radius: f64, slope: f64) -> Self {
        let origin = frame.transform_point3(DVec3::X * radius);
        let direction = frame.transform_vector3(DVec3::new(slope, 0.0, 1.0));
        Self::Revolved { profile: CadCurve::Line { origin, direction }, axis: Axis::of(frame) }
    }

    pub fn torus(frame: DAffine3, major: f64, minor: f64) -> Self {
        let center = frame.transform_point3(DVec3::X * major);
        let axes = [frame.matrix3.x_axis * minor, frame.matrix3.z_axis * minor];
        Self::Revolved { profile: CadCurve::Ellipse { center, axes }, axis: Axis::of(frame) }
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        match self {
            Self::Plane(frame) => frame.transform_point3(place.extend(0.0)),
            Self::Sphere { frame, radius } => Self::torus(*frame, 0.0, *radius).at(place),
            Self::Revolved { profile, axis } => axis.turned(profile.at(place.y), place.x),
            Self::Extruded { profile, by } => profile.at(place.x) + by * place.y,
            Self::Spline(surface) => surface.at(place.into()),
            Self::Offset { basis, distance } => basis.at(place) + normal_of(&|place| basis.at(place), place) * distance,
        }
    }

    /// Whether each parameter is an angle.
    pub fn angles(&self) -> [bool; 2] {
        let is_round = |profile: &CadCurve| matches!(profile, CadCurve::Ellipse { .. });
        match self {
            Self::Plane(_) | Self::Spline(_) => [false; 2],
            Self::Sphere { .. } => [true; 2],
            Self::Revolved { profile, .. } => [true, is_round(profile)],
            Self::Extruded { profile, .. } => [is_round(profile), false],
            Self::Offset { basis, .. } => basis.angles(),
        }
    }

    /// All of one that has ends, or is closed.
    pub fn whole(&self) -> Result<Cover, FormatError> {
        match self {
            Self::Spline(surface) => Ok(surface.clone().into()),
            Self::Sphere { .. } => self.part([[0.0, TAU], [-FRAC_PI_2, FRAC_PI_2]]),
            Self::Revolved { profile, axis } => Ok(axis.swept(&axis.whole_profile(profile)?, [0.0, TAU])?.into()),
            Self::Offset { basis, distance } => offset(basis.whole()?, *distance),
            Self::Plane(_) | Self::Extruded { .. } => Err(FormatError::invalid("the surface has no edges")),
        }
    }

    /// The edges of the whole, with the surface on their left.
    pub fn border(&self) -> Result<Vec<NurbsCurve>, FormatError> {
        Ok(Face::whole(&self.whole()?.surface)?.trims().map(|trim| trim.curve.clone()).collect())
    }

    /// Between two values of u, and two of v.
    pub fn part(&self, [us, vs]: [[f64; 2]; 2]) -> Result<Cover, FormatError> {
        let surface = match self {
            Self::Plane(frame) => {
                let profile = CadCurve::Line { origin: frame.translation, direction: frame.matrix3.x_axis };
                return Self::Extruded { profile, by: frame.matrix3.y_axis }.part([us, vs]);
            }
            Self::Sphere { frame, radius } => return Self::torus(*frame, 0.0, *radius).part([us, vs]),
            Self::Offset { basis, distance } => return offset(basis.part([us, vs])?, *distance),
            Self::Revolved { profile, axis } => axis.swept(&profile.part(vs)?, us)?,
            Self::Extruded { profile, by } => {
                NurbsSurface::extruded(&profile.part(us)?.mapped(|point| point + by * vs[0])?, by * (vs[1] - vs[0]))?
            }
            Self::Spline(surface) => surface.within([0, 1].map(|axis| {
                let [from, to] = [us, vs][axis].map(|value| surface.knots()[axis].nearest_meant(value));
                [from.min(to), from.max(to)]
            }))?,
        };
        Ok(surface.into())
    }

    /// Clamped forms that reach beyond the outline, the likeliest first. They differ in their seams and extents.
    pub fn covers(&self, outline: &Outline) -> Result<Vec<Cover>, FormatError> {
        let surfaces = match self {
            Self::Plane(frame) => vec![flat(frame.translation, frame.matrix3.z_axis, outline)?],
            Self::Extruded { profile: CadCurve::Line { origin, direction }, by } => {
                vec![flat(*origin, direction.cross(*by), outline)?]
            }
            Self::Extruded { profile, by } => vec![extrusion(profile, *by, outline)?],
            Self::Sphere { frame, radius } => {
                let frame = clear_of_poles(*frame, outline);
                let axes = [frame.matrix3.x_axis * radius.abs(), frame.matrix3.z_axis * radius.abs()];
                let meridian = CadCurve::Ellipse { center: frame.translation, axes }.part([-FRAC_PI_2, FRAC_PI_2])?;
                Axis::of(frame).covers(&CadCurve::Spline(meridian), outline)?
            }
            Self::Revolved { profile, axis } => axis.covers(profile, outline)?,
            Self::Spline(surface) => vec![surface.clamped()?],
            Self::Offset { basis, distance } => {
                return basis.covers(outline)?.into_iter().map(|cover| offset(cover, *distance)).collect();
            }
        };
        Ok(surfaces.into_iter().map(Cover::from).collect())
    }
}

/// Of any surface, by differences.
pub fn normal_of(surface: &dyn Fn(DVec2) -> DVec3, place: DVec2) -> DVec3 {
    let steps = place.abs().max(DVec2::ONE) * NORMAL_STEP;
    let [along, across] = DVec2::AXES.map(|axis| surface(place + axis * steps) - surface(place - axis * steps));
    along.cross(across).normalize_or_zero()
}

/// The curve in space for a path in a surface's parameters.
pub fn image_on(path: &NurbsCurve, surface: &dyn Fn(DVec2) -> DVec3) -> Result<NurbsCurve, FormatError> {
    let image = |place: DVec3| surface(place.truncate());
    let bounds = Bounds::of(steps(path.domain(), 4 * path.points().len()).map(|t| image(path.at(t))));
    // Finer than other approximations, since the result has to be found on the surface again.
    let tolerance = OFFSET_TOLERANCE / 10.0 * bounds.size() + bounds.rounding();
    Ok(image_of(path, image, tolerance).map_err(ShapeError::from)?)
}

fn offset(basis: Cover, distance: f64) -> Result<Cover, FormatError> {
    let bounds = basis.surface.bounds();
    let (surface, deviation) =
        offset_surface(&basis.surface, distance, OFFSET_TOLERANCE * bounds.size()).map_err(ShapeError::from)?;
    let deviation = if deviation.distance > bounds.negligible() { deviation.distance } else { 0.0 };
    Ok(Cover { surface, deviation: basis.deviation + deviation })
}

fn flat(origin: DVec3, normal: DVec3, outline: &Outline) -> Result<NurbsSurface, FormatError> {
    let normal = normal.try_normalize().ok_or(FormatError::invalid("the plane has no normal"))?;
    let middle = Bounds::of(outline.points()).center();
    let plane = Plane { origin: middle - (middle - origin).project_onto_normalized(normal), normal };
    Ok(plane.sheet_over(outline.points())?)
}

fn extrusion(profile: &CadCurve, by: DVec3, outline: &Outline) -> Result<NurbsSurface, FormatError> {
    let way = by.try_normalize().ok_or(FormatError::invalid("the extrusion has no direction"))?;
    let curve = match profile {
        CadCurve::Hyperbola { center: origin, axes } | CadCurve::Parabola { vertex: origin, axes } => {
            let normal = axes[0].cross(axes[1]);
            let shadow = |point: DVec3| point - way * (point - origin).dot(normal) / way.dot(normal);
            profile.part(range_round(outline.points().map(|point| profile.parameter_of(shadow(point)))))?
        }
        CadCurve::Line { .. } | CadCurve::Ellipse { .. } | CadCurve::Spline(_) => profile.whole()?,
    };
    let heights = |points: &mut dyn Iterator<Item = DVec3>| Bounds::of(points.map(|point| DVec3::X * point.dot(way)));
    let [own, wanted] = [heights(&mut curve.points().iter().copied()), heights(&mut outline.points())];
    let margin = MARGIN * Bounds::of(outline.points()).size();
    let [from, to] = [wanted.min.x - own.max.x - margin, wanted.max.x - own.min.x + margin];
    Ok(NurbsSurface::extruded(&curve.mapped(|point| point + way * from)?, way * (to - from))?)
}

/// The file's frame if its poles are clear of the outline, since a side that passes one swings wildly.
fn clear_of_poles(frame: DAffine3, outline: &Outline) -> DAffine3 {
    /// The cosine of about 18°.
    const CLEAR: f64 = 0.95;
    let nearness = |axis: DVec3| {
        let cosines =
            outline.lines.iter().flatten().map(|point| (point - frame.translation).normalize_or_zero().dot(axis));
        cosines.fold(CLEAR, |most, cosine| most.max(cosine.abs()))
    };
    let ways = [[0, 0, 1], [1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0], [1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]];
    let axes = ways.map(|way| frame.transform_vector3(DVec3::from(way.map(f64::from))).normalize());
    match axes.into_iter().min_by(|&a, &b| nearness(a).total_cmp(&nearness(b))) {
        Some(axis) if axis != axes[0] => super::frame(frame.translation, axis, None),
        _ => frame,
    }
}
