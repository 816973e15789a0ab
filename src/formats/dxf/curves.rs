//! The entity that each curve is written as.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::APPLICATION;
use super::native::{Native, PlaneCurve};
use super::writer::{MODEL_SPACE, Writer, escaped_briefly};
use crate::analysis::Deviation;
use crate::document::{CurveObject, Object};
use crate::fitting::{Arc, tangent_arcs};
use crate::formats::FormatError;
use crate::formats::export::{Export, flattened};
use crate::numbers::{Exact, to_digits};
use crate::nurbs::NurbsCurve;
use crate::shapes::ShapeError;

/// A reader may merge knots or control points that are closer than this, so it is kept small.
const SPLINE_TOLERANCE: f64 = 1e-10;

impl Writer {
    fn colored(&mut self, kind: &str, object: &Object) -> usize {
        let layer = self.layers.holding(object);
        let has_own_color = !object.color_by_layer || layer.color != object.color;
        let handle = self.entity(kind, MODEL_SPACE, &layer.name.clone());
        if has_own_color {
            self.color(object.color);
        }
        handle
    }
    fn name(&mut self, object: &Object) {
        self.groups(&[(1001, &APPLICATION), (1000, &escaped_briefly(&object.name))]);
    }

    pub fn curves(&mut self, objects: &[CurveObject], export: &mut Export) -> Result<(), FormatError> {
        for object in objects {
            if !object.paint.is_hairline() {
                export.warnings.count("wrote an outline without its fill or its stroke's width", object.quoted_name());
            }
            self.curve(object, export).map_err(|error| error.at(object.quoted_name()))?;
        }
        Ok(())
    }

    fn curve(&mut self, object: &CurveObject, export: &mut Export) -> Result<(), FormatError> {
        let form = object.curve.nurbs();
        let closed = object.curve.spline().closed;
        let options = export.options;
        if (options.native || options.arcs) && !options.polylines && self.native_curve(object, export)? {
            return Ok(());
        }
        if !options.polylines && !options.arcs {
            let parts = export.portable_curves(object, form)?;
            if parts.iter().any(|part| part.degree() > 11) {
                export
                    .warnings
                    .count("wrote a spline above degree 11, which some CAD programs refuse", object.quoted_name());
            }
            for part in &parts {
                self.spline(object, part, closed && parts.len() == 1);
            }
            return Ok(());
        }
        let tolerance = export.tolerance(form.bounds());
        let parts = form.unbroken_parts()?;
        for part in &parts {
            self.polyline(object, flattened(part, tolerance), closed && parts.len() == 1, form.is_flat());
        }
        if form.degree() > 1 {
            export.approximated("a curve by a polyline", object, tolerance);
        }
        Ok(())
    }

    /// Says whether the curve could be written without a spline.
    fn native_curve(&mut self, object: &CurveObject, export: &mut Export) -> Result<bool, FormatError> {
        let form = object.curve.nurbs();
        let parts = form.unbroken_parts()?;
        let planes: Option<Vec<PlaneCurve>> = parts.iter().map(PlaneCurve::of).collect::<Result<_, _>>()?;
        let Some(planes) = planes.filter(|_| form.bounds().size() > 0.0) else { return Ok(false) };
        let mut natives = Vec::new();
        for plane in planes.iter().filter(|plane| plane.flat.bounds().size() > 0.0) {
            let native = match plane.native() {
                None | Some(Native::Ellipse { .. }) if export.options.arcs => {
                    let arcs = tangent_arcs(&plane.flat, export.tolerance(form.bounds())).map_err(ShapeError::from)?;
                    let curves: Vec<NurbsCurve> = arcs.iter().map(|arc| arc.curve()).collect::<Result<_, _>>()?;
                    let deviation = Deviation::between(&plane.flat, &NurbsCurve::chained(&curves)?);
                    export.approximated("a curve by arcs", object, deviation.distance);
                    Native::Polyline(arcs)
                }
                Some(native) => native,
                None => return Ok(false),
            };
            natives.push((plane, native));
        }
        for (plane, native) in natives {
            match native {
                Native::Round { center, radius, angles } => self.round(object, plane, center, radius, angles),
                Native::Ellipse { center, axes, angles } => self.ellipse(object, plane, center, axes, angles),
                Native::Polyline(arcs) => self.arcs(object, plane, &arcs),
            }
            self.name(object);
        }
        Ok(true)
    }

    fn round(&mut self, object: &Object, plane: &PlaneCurve, center: DVec2, radius: f64, angles: Option<[f64; 2]>) {
        self.colored(if angles.is_some() { "ARC" } else { "CIRCLE" }, object);
        self.groups(&[(100, &"AcDbCircle")]);
        self.point(10, center.map(tidy).extend(plane.elevation));
        self.groups(&[(40, &Exact(tidy(radius)))]);
        self.point(210, plane.normal);
        if let Some(angles) = angles {
            let [from, to] = angles.map(|angle| Exact(tidy(angle.to_degrees().rem_euclid(360.0))));
            self.groups(&[(100, &"AcDbArc"), (50, &from), (51, &to)]);
        }
    }

    fn ellipse(
        &mut self,
        object: &Object,
        plane: &PlaneCurve,
        center: DVec2,
        axes: [DVec2; 2],
        angles: Option<[f64; 2]>,
    ) {
        let [from, to] = angles.map_or([0.0, TAU], |angles| angles.map(|angle| angle.rem_euclid(TAU))).map(Exact);
        self.colored("ELLIPSE", object);
        self.groups(&[(100, &"AcDbEllipse")]);
        self.point(10, plane.world_from_own().transform_point3(center.extend(0.0)));
        self.point(11, plane.world_from_own().transform_vector3(axes[0].extend(0.0)));
        self.point(210, plane.normal);
        self.groups(&[(40, &Exact(axes[1].length() / axes[0].length())), (41, &from), (42, &to)]);
    }

    fn arcs(&mut self, object: &Object, plane: &PlaneCurve, arcs: &[Arc]) {
        if let [only] = arcs
            && only.is_line()
        {
            self.colored("LINE", object);
            self.groups(&[(100, &"AcDbLine")]);
            for (code, end) in [10, 11].into_iter().zip(only.ends) {
                self.point(code, plane.world_from_own().transform_point3(end.extend(0.0)));
            }
            return;
        }
        let closed = plane.flat.ends_meet();
        let mut vertices: Vec<(DVec2, f64)> = arcs.iter().map(|arc| (arc.ends[0], (arc.turn / 4.0).tan())).collect();
        if !closed {
            vertices.push((arcs[arcs.len() - 1].ends[1], 0.0));
        }
        self.light_polyline(object, &vertices, closed, plane.elevation);
        self.point(210, plane.normal);
    }

    /// Each vertex has the bulge of the side that starts at it.
    fn light_polyline(&mut self, object: &Object, vertices: &[(DVec2, f64)], closed: bool, elevation: f64) {
        self.colored("LWPOLYLINE", object);
        self.groups(&[(100, &"AcDbPolyline"), (90, &vertices.len()), (70, &u8::from(closed)), (38, &Exact(elevation))]);
        for &(point, bulge) in vertices {
            self.groups(&[(10, &Exact(point.x)), (20, &Exact(point.y))]);
            if bulge != 0.0 {
                self.groups(&[(42, &Exact(bulge))]);
            }
        }
    }

    fn spline(&mut self, object: &Object, form: &NurbsCurve, closed: bool) {
        // Some readers divide by zero where a periodic curve ends on a repeated knot.
        let clamped =
            form.clamped().ok().filter(|_| form.is_periodic() && form.knots().multiplicity(form.domain()[1]) > 1);
        let form = clamped.as_ref().unwrap_or(form);
        let flags = [closed, form.is_periodic(), form.is_rational(), form.is_flat()]
            .iter()
            .rev()
            .fold(0, |flags, &set| 2 * flags + u8::from(set));
        self.colored("SPLINE", object);
        self.groups(&[(100, &"AcDbSpline")]);
        if form.is_flat() {
            self.point(210, DVec3::Z);
        }
        self.groups(&[
            (70, &flags),
            (71, &form.degree()),
            (72, &form.knots().values().len()),
            (73, &form.points().len()),
        ]);
        self.groups(&[(74, &0), (42, &SPLINE_TOLERANCE), (43, &SPLINE_TOLERANCE)]);
        for &knot in form.knots().values() {
            self.groups(&[(40, &Exact(knot))]);
        }
        for (&point, &weight) in form.points().iter().zip(form.weights()) {
            self.point(10, point);
            if form.is_rational() {
                self.groups(&[(41, &Exact(weight))]);
            }
        }
        self.name(object);
    }

    fn polyline(&mut self, object: &Object, mut points: Vec<DVec3>, closed: bool, flat: bool) {
        if closed {
            points.pop();
        }
        if flat {
            let vertices: Vec<(DVec2, f64)> = points.iter().map(|point| (point.truncate(), 0.0)).collect();
            self.light_polyline(object, &vertices, closed, points[0].z);
            return self.name(object);
        }
        let owner = self.colored("POLYLINE", object);
        let layer = self.layers.holding(object).name.clone();
        self.groups(&[(100, &"AcDb3dPolyline"), (66, &1), (10, &0), (20, &0), (30, &0), (70, &(8 + u8::from(closed)))]);
        self.name(object);
        for point in points {
            self.entity("VERTEX", owner, &layer);
            self.groups(&[(100, &"AcDbVertex"), (100, &"AcDb3dPolylineVertex")]);
            self.point(10, point);
            self.groups(&[(70, &32)]);
        }
        self.entity("SEQEND", owner, &layer);
    }
}

/// A radius of 2.5 that was worked out from control points must not read 2.4999999999999996.
fn tidy(value: f64) -> f64 {
    to_digits(value, 14)
}
