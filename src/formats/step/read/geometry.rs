//! The points, placements, curves and surfaces of ISO 10303-42.

use glam::{DAffine3, DVec3};

use super::entity::{Attribute, Entity, Reading};
use crate::formats::cad::{self, Axis, CadCurve, CadSurface, Descent};
use crate::formats::import::{self, RawKnots, RawSpline};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Knots, NurbsCurve};

const SPLINE_CURVES: [&str; 4] = ["B_SPLINE_CURVE_WITH_KNOTS", "BEZIER_CURVE", "QUASI_UNIFORM_CURVE", "UNIFORM_CURVE"];
const SPLINE_SURFACES: [&str; 4] =
    ["B_SPLINE_SURFACE_WITH_KNOTS", "BEZIER_SURFACE", "QUASI_UNIFORM_SURFACE", "UNIFORM_SURFACE"];

/// Of a point or a direction, which may have two.
fn coordinates(entity: Entity) -> Reading<DVec3> {
    match entity.get(1).each(Attribute::number)?[..] {
        [x, y] => Ok(DVec3::new(x, y, 0.0)),
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(entity.error("a point or a direction has two or three coordinates")),
    }
}

pub fn point(attribute: Attribute) -> Reading<DVec3> {
    coordinates(attribute.entity()?)
}

fn direction(attribute: Attribute) -> Reading<Option<DVec3>> {
    if !attribute.is_given() {
        return Ok(None);
    }
    let entity = attribute.entity()?;
    Ok(Some(coordinates(entity)?.try_normalize().ok_or_else(|| entity.error("the direction has no length"))?))
}

fn vector(attribute: Attribute) -> Reading<DVec3> {
    let entity = attribute.entity()?;
    Ok(direction(entity.get(1))?.unwrap_or_default() * entity.get(2).number()?)
}

/// From a frame, or from a transformation operator, which may scale and mirror.
pub fn placement(entity: Entity) -> Reading<DAffine3> {
    if entity.kind().starts_with("CARTESIAN_TRANSFORMATION_OPERATOR") {
        // Programs disagree on how many names come first.
        let [x, y, z] = [4, 3, 0].map(|index| direction(entity.last(index)));
        let mut map = cad::frame(point(entity.last(2))?, z?.unwrap_or(DVec3::Z), x?);
        if y?.is_some_and(|y| y.dot(map.matrix3.y_axis) < 0.0) {
            map.matrix3.y_axis *= -1.0;
        }
        map.matrix3 *= entity.last(1).number().unwrap_or(1.0);
        return Ok(map);
    }
    let origin = point(entity.get(1))?;
    if entity.is("AXIS2_PLACEMENT_2D") {
        return Ok(cad::frame(origin, DVec3::Z, direction(entity.get(2))?));
    }
    Ok(cad::frame(origin, direction(entity.get(2))?.unwrap_or(DVec3::Z), direction(entity.get(3))?))
}

/// `lists` are the multiplicities and the distinct knots, if the kind of spline has them.
fn knots(entity: Entity, degree: usize, points: usize, lists: [Attribute; 2]) -> Reading<Vec<f64>> {
    Knots::check_degree(degree, points)?;
    let count = points + degree + 1;
    let knot = |index: usize| index as f64 - degree as f64;
    if entity.has_kind_ending("WITH_KNOTS") {
        let multiplicities = lists[0].each(Attribute::count)?;
        let distinct = lists[1].each(Attribute::number)?;
        if multiplicities.len() != distinct.len()
            || multiplicities.iter().fold(0, |sum: usize, &times| sum.saturating_add(times)) > 2 * count
        {
            return Err(FormatError::invalid("its multiplicities do not fit its knots"));
        }
        Ok(distinct.into_iter().zip(multiplicities).flat_map(|(knot, times)| vec![knot; times]).collect())
    } else if entity.is_any(&["BEZIER_CURVE", "BEZIER_SURFACE"]) {
        Ok((0..count).map(|index| (index.clamp(1, count - 2) - 1).div_euclid(degree) as f64).collect())
    } else if entity.is_any(&["UNIFORM_CURVE", "UNIFORM_SURFACE"]) {
        Ok((0..count).map(knot).collect())
    } else {
        Ok((0..count).map(|index| knot(index.clamp(degree, points))).collect())
    }
}

fn spline_curve(entity: Entity) -> Reading<NurbsCurve> {
    let degree = entity.get(1).count()?;
    let points = entity.get(2).each(point)?;
    let weights =
        if entity.is("RATIONAL_B_SPLINE_CURVE") { weights(entity).each(Attribute::number)? } else { Vec::new() };
    let read = || {
        let knots = knots(entity, degree, points.len(), [entity.get(6), entity.get(7)])?;
        RawSpline { degree, knots, points, weights, closed: entity.get(4).flag() }
            .into_curve("", &mut Warnings::default())
    };
    read().map_err(|error| error.at(entity.label()))
}

/// No kind that comes after "rational" in the alphabet has attributes.
fn weights(entity: Entity) -> Attribute {
    entity.last(0)
}

fn spline_surface(entity: Entity) -> Reading<CadSurface> {
    let rows = entity.get(3).each(|row| row.each(point))?;
    let size = [rows.len(), rows.first().map_or(0, Vec::len)];
    if rows.iter().any(|row| row.len() != size[1]) {
        return Err(entity.error("its rows of points differ in length"));
    }
    let is_rational = entity.is("RATIONAL_B_SPLINE_SURFACE");
    let weights = if is_rational { weights(entity).each(|row| row.each(Attribute::number))? } else { Vec::new() };
    let degrees = [entity.get(1).count()?, entity.get(2).count()?];
    let direction = |axis: usize| {
        let knots = knots(entity, degrees[axis], size[axis], [entity.get(8 + axis), entity.get(10 + axis)]);
        knots.map(|knots| RawKnots { degree: degrees[axis], knots })
    };
    let read = || import::surface([direction(0)?, direction(1)?], size, rows.concat(), weights.concat());
    read().map(CadSurface::Spline).map_err(|error| error.at(entity.label()))
}

/// Reads what may be made of other entities.
pub struct Geometry {
    /// In the file's unit of angle.
    radians: f64,
    descent: Descent,
}

impl Geometry {
    pub fn new(radians: f64) -> Self {
        Self { radians, descent: Descent::default() }
    }

    pub fn curve(&mut self, entity: Entity) -> Reading<CadCurve> {
        self.descent.enter().map_err(|error| error.at(entity.label()))?;
        let curve = self.curve_by_kind(entity);
        if let Ok(CadCurve::Spline(spline)) = &curve {
            self.descent.count_points(spline.points().len());
        }
        self.descent.leave();
        curve
    }

    fn curve_by_kind(&mut self, entity: Entity) -> Reading<CadCurve> {
        if entity.is_any(&SPLINE_CURVES) {
            return spline_curve(entity).map(CadCurve::Spline);
        }
        let conic = |lengths: [f64; 2]| -> Reading<(DVec3, [DVec3; 2])> {
            let frame = placement(entity.child(1)?)?;
            Ok((frame.translation, [frame.matrix3.x_axis * lengths[0], frame.matrix3.y_axis * lengths[1]]))
        };
        let length = |index: usize| entity.get(index).number();
        Ok(match entity.kind() {
            "LINE" => CadCurve::Line { origin: point(entity.get(1))?, direction: vector(entity.get(2))? },
            "CIRCLE" => conic([length(2)?; 2]).map(|(center, axes)| CadCurve::Ellipse { center, axes })?,
            "ELLIPSE" => conic([length(2)?, length(3)?]).map(|(center, axes)| CadCurve::Ellipse { center, axes })?,
            "HYPERBOLA" => {
                conic([length(2)?, length(3)?]).map(|(center, axes)| CadCurve::Hyperbola { center, axes })?
            }
            "PARABOLA" => {
                conic([length(2)?, 2.0 * length(2)?]).map(|(vertex, axes)| CadCurve::Parabola { vertex, axes })?
            }
            "POLYLINE" => CadCurve::Spline(cad::polyline(entity.get(1).each(point)?)?),
            "TRIMMED_CURVE" => CadCurve::Spline(self.trimmed(entity)?),
            "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {
                self.curve(entity.child(1)?)?
            }
            "PCURVE" | "BOUNDED_PCURVE" => self.on_surface(entity)?,
            "CURVE_REPLICA" => self.curve(entity.child(1)?)?.mapped(placement(entity.child(2)?)?)?,
            "OFFSET_CURVE_3D" => {
                let upward = direction(entity.get(4))?.unwrap_or(DVec3::Z);
                self.curve(entity.child(1)?)?.offset(upward, length(2)?)?
            }
            "OFFSET_CURVE_2D" => self.curve(entity.child(1)?)?.offset(DVec3::Z, length(2)?)?,
            _ if entity.is_any(&COMPOSITES) => CadCurve::Spline(NurbsCurve::chained(&self.segments(entity)?)?),
            _ => return Err(entity.error("this kind of curve is not read")),
        })
    }

    /// Of a composite curve, or else the whole curve as one.
    pub fn segments(&mut self, entity: Entity) -> Reading<Vec<NurbsCurve>> {
        if !entity.is_any(&COMPOSITES) {
            return Ok(vec![self.curve(entity)?.whole().map_err(|error| error.at(entity.label()))?]);
        }
        entity.get(1).each(|segment| {
            let segment = segment.entity()?;
            let curve = self.curve(segment.child(2)?)?.whole().map_err(|error| error.at(segment.label()))?;
            Ok(if segment.get(1).flag() { curve } else { curve.reversed()? })
        })
    }

    fn trimmed(&mut self, entity: Entity) -> Reading<NurbsCurve> {
        let basis = self.curve(entity.child(1)?)?;
        let runs_forwards = entity.get(4).flag();
        let limits = [entity.get(2).list()?, entity.get(3).list()?];
        let [points, parameters] = [
            limits.each_ref().map(|ways| ways.iter().position(|&way| point(way).is_ok())),
            limits.each_ref().map(|ways| ways.iter().position(|way| way.number().is_ok())),
        ];
        // Points come first, since programs disagree on the unit of a parameter and on where a circle starts.
        if let [Some(start), Some(end)] = points {
            return basis.edge([point(limits[0][start])?, point(limits[1][end])?], runs_forwards);
        }
        let unit = if matches!(basis, CadCurve::Ellipse { .. }) { self.radians } else { 1.0 };
        let parameter = |end: usize| match (parameters[end], points[end]) {
            (Some(way), _) => Ok(unit * limits[end][way].number()?),
            (None, Some(way)) => Ok(basis.parameter_of(point(limits[end][way])?)),
            (None, None) => Err(entity.error("an end has neither a point nor a parameter")),
        };
        let [from, to] = [parameter(0)?, parameter(1)?];
        if runs_forwards { basis.part([from, to]) } else { Ok(basis.part([to, from])?.reversed()?) }
    }

    /// A curve that is given only in the parameters of a surface.
    fn on_surface(&mut self, entity: Entity) -> Reading<CadCurve> {
        let surface = self.surface(entity.child(1)?)?;
        let items = entity.child(2)?.get(1).entities();
        let path = self.curve(*items.first().ok_or_else(|| entity.error("it holds no curve"))?)?;
        if let CadSurface::Plane(frame) = surface {
            return path.mapped(frame);
        }
        let units = glam::DVec2::from(surface.angles().map(|is_angle| if is_angle { self.radians } else { 1.0 }));
        let path = path.whole().map_err(|error| error.at(entity.label()))?;
        Ok(CadCurve::Spline(cad::image_on(&path, &|place| surface.at(place * units))?))
    }

    pub fn surface(&mut self, entity: Entity) -> Reading<CadSurface> {
        self.descent.enter().map_err(|error| error.at(entity.label()))?;
        let surface = self.surface_by_kind(entity);
        self.descent.leave();
        surface
    }

    fn surface_by_kind(&mut self, entity: Entity) -> Reading<CadSurface> {
        if entity.is_any(&SPLINE_SURFACES) {
            return spline_surface(entity);
        }
        let frame = || placement(entity.child(1)?);
        let number = |index: usize| entity.get(index).number();
        Ok(match entity.kind() {
            "PLANE" => CadSurface::Plane(frame()?),
            "CYLINDRICAL_SURFACE" => CadSurface::cone(frame()?, number(2)?, 0.0),
            "CONICAL_SURFACE" => CadSurface::cone(frame()?, number(2)?, (number(3)? * self.radians).tan()),
            "SPHERICAL_SURFACE" => CadSurface::Sphere { frame: frame()?, radius: number(2)? },
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => CadSurface::torus(frame()?, number(2)?, number(3)?),
            "SURFACE_OF_REVOLUTION" => CadSurface::Revolved {
                profile: self.curve(entity.child(1)?)?,
                axis: Axis::of(placement(entity.child(2)?)?),
            },
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                CadSurface::Extruded { profile: self.curve(entity.child(1)?)?, by: vector(entity.get(2))? }
            }
            "OFFSET_SURFACE" => {
                CadSurface::Offset { basis: self.surface(entity.child(1)?)?.into(), distance: number(2)? }
            }
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let basis = self.surface(entity.child(1)?)?;
                let range = |axis: usize| -> Reading<[f64; 2]> {
                    let unit = if basis.angles()[axis] { self.radians } else { 1.0 };
                    let [from, to] = [unit * number(2 + 2 * axis)?, unit * number(3 + 2 * axis)?];
                    Ok(if entity.get(6 + axis).flag() { [from, to] } else { [to, from] })
                };
                CadSurface::Spline(basis.part([range(0)?, range(1)?])?.surface)
            }
            "SURFACE_REPLICA" => {
                let map = placement(entity.child(2)?)?;
                CadSurface::Spline(
                    self.surface(entity.child(1)?)?.whole()?.surface.mapped(|point| map.transform_point3(point))?,
                )
            }
            _ => return Err(entity.error("this kind of surface is not read")),
        })
    }
}

const COMPOSITES: [&str; 4] =
    ["COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"];
