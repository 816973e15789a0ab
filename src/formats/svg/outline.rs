//! Paths and basic shapes as exact segments, in the element's own coordinates.

use std::f64::consts::TAU;

use glam::DVec2;
use svgtypes::{PathParser, PathSegment, PointsParser};

use super::style::Properties;
use super::viewport::Viewport;
use crate::nurbs::NurbsCurve;

pub const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// Relative commands come back to the start only to within their rounding, often of three decimals.
const CLOSING_GAP: f64 = 0.003;

/// In a tiny drawing that much is a real side, so the gap must also be within this share of the last segment.
const CLOSING_SHARE: f64 = 1e-4;

#[derive(Default)]
pub struct Subpath {
    pub segments: Vec<NurbsCurve>,
    pub closed: bool,
    /// Whether its last side is only the edge of its fill.
    pub is_closed_by_fill: bool,
}

#[derive(Default)]
pub struct Outline {
    pub subpaths: Vec<Subpath>,
    /// Why the rest of the outline is missing, if it is.
    pub fault: Option<String>,
    start: DVec2,
    pen: DVec2,
    is_drawing: bool,
    is_filled_only: bool,
}

/// The control point that a smooth curve mirrors, if it has the degree of the curve that left it.
#[derive(Clone, Copy)]
struct LastControl {
    degree: usize,
    point: DVec2,
}

/// In a style, it is wrapped in `path("…")`.
pub fn path_data<'a>(properties: &Properties<'a>) -> &'a str {
    let text = properties.get("d").unwrap_or_default();
    text.strip_prefix("path(").map_or(text, |quoted| quoted.trim_matches([')', '"', '\'', ' ']))
}

impl Outline {
    /// A fill closes every subpath, so one that is not stroked `is_filled_only`.
    pub fn of(element: &str, properties: &Properties, viewport: Viewport, is_filled_only: bool) -> Self {
        let mut outline = Self { is_filled_only, ..Self::default() };
        let pair = |names| viewport.pair(properties, names);
        let length = |name| viewport.length(properties, name);
        let radii =
            || DVec2::new(length("rx").or(length("ry")).unwrap_or(0.0), length("ry").or(length("rx")).unwrap_or(0.0));
        match element {
            "path" => outline.path(path_data(properties)),
            "rect" => outline.rectangle(pair(["x", "y"]), pair(["width", "height"]), radii()),
            "circle" => outline.ellipse(pair(["cx", "cy"]), pair(["r", "r"])),
            "ellipse" => outline.ellipse(pair(["cx", "cy"]), radii()),
            "line" => outline.polyline([pair(["x1", "y1"]), pair(["x2", "y2"])].into_iter(), false),
            name => outline.polyline(
                PointsParser::from(properties.get("points").unwrap_or_default()).map(DVec2::from),
                name == "polygon",
            ),
        }
        outline.move_to(outline.pen);
        outline
    }

    fn move_to(&mut self, point: DVec2) {
        let has_area =
            |subpath: &Subpath| subpath.segments.len() > 1 || subpath.segments.iter().any(|only| only.degree() > 1);
        if self.is_filled_only && self.is_drawing && self.subpaths.last().is_some_and(has_area) {
            let is_apart = self.pen != self.start;
            self.close();
            if let Some(subpath) = self.subpaths.last_mut() {
                subpath.is_closed_by_fill = is_apart;
            }
        }
        self.start = point;
        self.pen = point;
        self.is_drawing = false;
    }

    fn push(&mut self, segment: Result<NurbsCurve, crate::nurbs::NurbsError>, end: DVec2) {
        if !self.is_drawing {
            self.is_drawing = true;
            self.subpaths.push(Subpath::default());
        }
        if self.fault.is_none()
            && let Some(subpath) = self.subpaths.last_mut()
        {
            match segment {
                Ok(segment) => subpath.segments.push(segment),
                Err(error) => self.fault = Some(error.to_string()),
            }
        }
        self.pen = end;
    }

    fn curve_to(&mut self, points: &[DVec2]) {
        let all: Vec<_> = [self.pen].iter().chain(points).map(|point| point.extend(0.0)).collect();
        self.push(NurbsCurve::bezier(&all), points[points.len() - 1]);
    }

    fn close(&mut self) {
        if self.is_drawing {
            let last = self.subpaths.last().and_then(|subpath| subpath.segments.last());
            if self.pen.distance(self.start)
                > last.map_or(0.0, |last| (CLOSING_SHARE * last.bounds().size()).min(CLOSING_GAP))
            {
                self.curve_to(&[self.start]);
            }
            if let Some(subpath) = self.subpaths.last_mut() {
                subpath.closed = true;
            }
        }
        self.is_drawing = false;
        self.move_to(self.start);
    }

    /// From the end-point form of an arc to its centre and angles, as the SVG specification's appendix does it.
    fn arc_to(&mut self, radii: DVec2, degrees: f64, [large, sweep]: [bool; 2], end: DVec2) {
        if radii.x == 0.0 || radii.y == 0.0 || end == self.pen {
            return self.curve_to(&[end]);
        }
        let tilt = DVec2::from_angle(degrees.to_radians());
        // Where the ellipse is the unit circle, the chord runs from `half` to minus `half`.
        let half = (tilt * DVec2::new(1.0, -1.0)).rotate((self.pen - end) / 2.0) / radii.abs();
        let growth = half.length().max(1.0);
        let half = half / growth;
        let radii = radii.abs() * growth;
        let height = if growth > 1.0 { 0.0 } else { (1.0 - half.length_squared()).max(0.0).sqrt() };
        let center = half.perp().normalize() * if large == sweep { height } else { -height };
        let start = (half - center).to_angle();
        let short = 2.0 * half.length().atan2(height);
        let turn = (if large { TAU - short } else { short }) * if sweep { 1.0 } else { -1.0 };
        let axes = [tilt * radii.x, tilt.perp() * radii.y];
        let center = self.pen.midpoint(end) + axes[0] * center.x + axes[1] * center.y;
        self.push(NurbsCurve::arc(center.extend(0.0), axes.map(|axis| axis.extend(0.0)), [start, start + turn]), end);
    }

    fn path(&mut self, data: &str) {
        let mut steering: Option<LastControl> = None;
        for segment in PathParser::from(data) {
            let segment = match segment {
                Ok(segment) => segment,
                Err(error) => {
                    self.fault = Some(error.to_string());
                    return;
                }
            };
            let pen = self.pen;
            let last = steering.take();
            let at = |x, y| DVec2::new(x, y) + if segment.is_abs() { DVec2::ZERO } else { pen };
            let mirrored = |degree| match last {
                Some(last) if last.degree == degree => 2.0 * pen - last.point,
                _ => pen,
            };
            let points = match segment {
                PathSegment::LineTo { x, y, .. } => vec![at(x, y)],
                PathSegment::HorizontalLineTo { x, .. } => vec![at(x, 0.0).with_y(pen.y)],
                PathSegment::VerticalLineTo { y, .. } => vec![at(0.0, y).with_x(pen.x)],
                PathSegment::Quadratic { x1, y1, x, y, .. } => vec![at(x1, y1), at(x, y)],
                PathSegment::SmoothQuadratic { x, y, .. } => vec![mirrored(2), at(x, y)],
                PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => vec![at(x1, y1), at(x2, y2), at(x, y)],
                PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => vec![mirrored(3), at(x2, y2), at(x, y)],
                PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                    self.arc_to(DVec2::new(rx, ry), x_axis_rotation, [large_arc, sweep], at(x, y));
                    continue;
                }
                PathSegment::MoveTo { x, y, .. } => {
                    self.move_to(at(x, y));
                    continue;
                }
                PathSegment::ClosePath { .. } => {
                    self.close();
                    continue;
                }
            };
            steering =
                points.len().checked_sub(2).map(|index| LastControl { degree: points.len(), point: points[index] });
            self.curve_to(&points);
        }
    }

    fn polyline(&mut self, mut points: impl Iterator<Item = DVec2>, closed: bool) {
        if let Some(first) = points.next() {
            self.move_to(first);
        }
        for point in points {
            self.curve_to(&[point]);
        }
        if closed {
            self.close();
        }
    }

    fn ellipse(&mut self, center: DVec2, radii: DVec2) {
        if radii.min_element() > 0.0 {
            let axes = [DVec2::X, DVec2::Y].map(|axis| (axis * radii).extend(0.0));
            self.push(NurbsCurve::arc(center.extend(0.0), axes, [0.0, TAU]), self.start);
            self.close();
        }
    }

    fn rectangle(&mut self, corner: DVec2, size: DVec2, radii: DVec2) {
        if size.min_element() <= 0.0 {
            return;
        }
        let radii = if radii.min_element() > 0.0 { radii.min(size / 2.0) } else { DVec2::ZERO };
        self.move_to(corner + radii * DVec2::X);
        for (along, end) in
            [(DVec2::X, DVec2::X), (DVec2::Y, DVec2::ONE), (DVec2::NEG_X, DVec2::Y), (DVec2::NEG_Y, DVec2::ZERO)]
        {
            self.curve_to(&[corner + size * end - along * radii]);
            self.arc_to(radii, 0.0, [false, true], corner + size * end + along.perp() * radii);
        }
        self.close();
    }
}
