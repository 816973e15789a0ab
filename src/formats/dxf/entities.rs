//! The geometry of each kind of entity, in the coordinates of its block.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec3};

use super::records::Record;
use crate::analysis::Deviation;
use crate::formats::import::{self, RawSpline};
use crate::formats::{FormatError, Warnings};
use crate::nurbs::{Bounds, NurbsCurve, NurbsError};
use crate::shapes::{Ends, Family, Handle, Spacing, Spline};

pub const CURVES: [&str; 8] = ["SPLINE", "HELIX", "LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE"];

/// A spline-fit polyline's points follow its frame to this share of its size, unless they were edited since.
const FRAME_AGREEMENT: f64 = 1e-4;

/// Some programs write 2π to only five digits.
const WHOLE_TURN_ROUNDING: f64 = 2e-5;

/// In radians. Angles this close were equal before a whole turn was added to one or taken from it.
const SAME_ANGLE: f64 = 1e-12;

/// In radians. An arc that falls this short of a whole turn has angles that were rounded.
const SIX_DECIMALS: f64 = 1e-6;

/// With a smaller bulge, an arc has the shape of its chord and a centre too far away to compute with.
const STRAIGHT: f64 = 1e-9;

/// An entity, with the VERTEX records that follow a POLYLINE.
pub struct Entity<'a> {
    pub record: Record<'a>,
    pub vertices: Vec<Record<'a>>,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    point: DVec3,
    /// The tangent of a quarter of the angle of the arc that starts here.
    bulge: f64,
}

/// From an entity's own plane to the world.
pub fn plane(record: &Record) -> Result<DAffine3, FormatError> {
    Ok(arbitrary_axes(record.point(210)?.normalize_or(DVec3::Z)))
}

/// The axes that DXF's arbitrary axis algorithm gives to a unit normal.
pub fn arbitrary_axes(normal: DVec3) -> DAffine3 {
    let across = (if normal.truncate().abs().max_element() < 1.0 / 64.0 { DVec3::Y } else { DVec3::Z })
        .cross(normal)
        .normalize();
    DAffine3::from_mat3(DMat3::from_cols(across, normal.cross(across), normal))
}

impl Entity<'_> {
    pub fn spline(&self, warnings: &mut Warnings) -> Result<Spline, FormatError> {
        let record = &self.record;
        let mut spline = match record.kind.as_str() {
            "LINE" => return Ok(import::polyline(vec![record.point(10)?, record.point(11)?], false)),
            "SPLINE" | "HELIX" => return spline(record, warnings),
            "ELLIPSE" => {
                let major = record.point(11)?;
                let minor = plane(record)?.matrix3.z_axis.cross(major).normalize_or_zero()
                    * major.length()
                    * record.number_or(40, 1.0)?;
                return arc(
                    record.point(10)?,
                    [major, minor],
                    [record.number_or(41, 0.0)?, record.number_or(42, TAU)?],
                );
            }
            "POLYLINE" if record.has_flag(8) => return self.polyline(None, warnings),
            "POLYLINE" => self.polyline(Some(record.point(10)?.z), warnings)?,
            "LWPOLYLINE" => with_bulges(light_vertices(record)?, record.has_flag(1))?,
            _ => {
                let radius = record.number_or(40, 0.0)?.abs();
                let angles = [record.number_or(50, 0.0)?, record.number_or(51, 360.0)?].map(f64::to_radians);
                arc(record.point(10)?, [DVec3::X * radius, DVec3::Y * radius], angles)?
            }
        };
        if !spline.nodes.is_empty() {
            spline.transform(plane(record)?, |_| true);
        }
        Ok(spline)
    }

    /// Those of the control frame, or else those that are drawn.
    fn polyline_vertices(&self, on_frame: bool, elevation: Option<f64>) -> Result<Vec<Vertex>, FormatError> {
        let mut vertices = Vec::new();
        for record in self.vertices.iter().filter(|record| record.has_flag(16) == on_frame) {
            let point = record.point(10)?;
            vertices.push(match elevation {
                Some(z) => Vertex { point: point.with_z(z), bulge: record.number_or(42, 0.0)? },
                None => Vertex { point, bulge: 0.0 },
            });
        }
        Ok(vertices)
    }

    /// A flat polyline has an `elevation`, and may have bulges.
    fn polyline(&self, elevation: Option<f64>, warnings: &mut Warnings) -> Result<Spline, FormatError> {
        if self.record.has_flag(16 | 64) {
            return Err(FormatError::invalid("it is a mesh"));
        }
        let frame = self.polyline_vertices(true, elevation)?;
        let drawn = self.polyline_vertices(false, elevation)?;
        let closed = self.record.has_flag(1);
        if frame.len() < 3 {
            return with_bulges(if drawn.is_empty() { frame } else { drawn }, closed);
        }
        // A spline-fit polyline has its control frame beside the points that were computed from it.
        let mut spline = Spline::new(
            if closed { Family::Uniform } else { Family::OpenUniform },
            frame.iter().map(|vertex| vertex.point),
        );
        spline.set_closed(closed);
        spline.set_degree(if self.record.whole(75) == Some(5) { 2 } else { 3 });
        let points: Vec<DVec3> = drawn.iter().map(|vertex| vertex.point).collect();
        if Deviation::of_points(&points, &spline.lower()?).distance
            <= FRAME_AGREEMENT * Bounds::of(spline.positions()).size()
        {
            return Ok(spline);
        }
        warnings.count(
            "kept a spline-fit polyline as drawn, because its frame does not give its points",
            self.record.quoted_name(),
        );
        with_bulges(drawn, closed)
    }
}

/// Anticlockwise from the first angle to the second; equal angles go all the way round.
pub fn arc(center: DVec3, axes: [DVec3; 2], [start, end]: [f64; 2]) -> Result<Spline, FormatError> {
    if axes[0] == DVec3::ZERO {
        return Err(FormatError::invalid("its radius is 0"));
    }
    let turn = (end - start).rem_euclid(TAU);
    let is_whole = (end - start - TAU).abs() < WHOLE_TURN_ROUNDING || turn < SAME_ANGLE || TAU - turn < SIX_DECIMALS;
    let curve = NurbsCurve::arc(center, axes, [start, start + if is_whole { TAU } else { turn }])?;
    Ok(Spline::from_nurbs(&if is_whole { curve.looped()? } else { curve }))
}

pub fn light_vertices(record: &Record) -> Result<Vec<Vertex>, FormatError> {
    let elevation = record.number_or(38, 0.0)?;
    let mut vertices: Vec<Vertex> =
        record.points(10)?.into_iter().map(|point| Vertex { point: point.with_z(elevation), bulge: 0.0 }).collect();
    let mut count = 0_usize;
    for (code, value) in &record.groups {
        count += usize::from(*code == 10);
        if *code == 42 && count > 0 {
            vertices[count - 1].bulge = value.number()?;
        }
    }
    Ok(vertices)
}

pub fn with_bulges(vertices: Vec<Vertex>, closed: bool) -> Result<Spline, FormatError> {
    if vertices.iter().all(|vertex| vertex.bulge.abs() < STRAIGHT) {
        return Ok(import::polyline(vertices.into_iter().map(|vertex| vertex.point).collect(), closed));
    }
    let sides = vertices.iter().zip(vertices.iter().skip(1).chain(vertices.first().filter(|_| closed)));
    import::chain(sides.map(|(&from, to)| segment(from, to.point)).collect::<Result<_, _>>()?, closed)
}

fn segment(Vertex { point: from, bulge }: Vertex, to: DVec3) -> Result<NurbsCurve, NurbsError> {
    if bulge.abs() < STRAIGHT {
        return NurbsCurve::bezier(&[from, to]);
    }
    let center = from.midpoint(to) + DVec3::Z.cross(to - from) * (1.0 - bulge * bulge) / (4.0 * bulge);
    NurbsCurve::arc(center, [from - center, DVec3::Z.cross(from - center)], [0.0, 4.0 * bulge.atan()])
}

fn spline(record: &Record, warnings: &mut Warnings) -> Result<Spline, FormatError> {
    // A helix is a spline followed by groups of its own that reuse the codes.
    let mut record = record.clone();
    record
        .groups
        .truncate(record.groups.iter().position(|(_, value)| value.bytes() == b"AcDbHelix").unwrap_or(usize::MAX));
    let points = record.points(10)?;
    let closed = record.has_flag(1 | 2);
    if points.is_empty() {
        return through_fit_points(&record, closed);
    }
    let degree = usize::try_from(record.whole(71).unwrap_or(3)).unwrap_or(0);
    let raw = RawSpline { degree, knots: record.numbers(40)?, points, weights: record.numbers(41)?, closed };
    Ok(Spline::from_nurbs(&raw.into_curve(&record.quoted_name(), warnings)?))
}

pub fn through_fit_points(record: &Record, closed: bool) -> Result<Spline, FormatError> {
    let mut points = record.points(11)?;
    if closed && points.len() > 2 && points.first() == points.last() {
        points.pop();
    }
    // AutoCAD's knot parametrisation, in flags that its reference leaves out.
    let flagged =
        [(64, Spacing::Centripetal), (128, Spacing::Uniform)].into_iter().find(|&(bit, _)| record.has_flag(bit));
    let spacing = flagged.map_or(Spacing::Chord, |(_, spacing)| spacing);
    let mut spline = Spline { closed, spacing, ..Spline::new(Family::Cubic, points) };
    spline.lower()?;
    let given = [record.point(12)?, record.point(13)?].map(DVec3::try_normalize);
    if given != [None; 2] && !closed {
        spline.set_ends(Ends::Tangents);
        // The file gives directions. At each end the curve runs as fast as its chord there.
        let last = spline.nodes.len() - 1;
        for (direction, (handle, next)) in
            given.into_iter().zip([(Handle::Leaving(0), 1), (Handle::Arriving(last), last - 1)])
        {
            let chord = spline.nodes[handle.node()].position.distance(spline.nodes[next].position);
            let speed = if spacing == Spacing::Chord { 1.0 } else { chord / (3.0 * spline.arrow_scale(handle).abs()) };
            if let Some(direction) = direction {
                spline.set_value(handle, direction * speed);
            }
        }
    }
    Ok(spline)
}
