//! The display list, and clipping in `f64` so that nothing far off screen reaches the painter.

use glam::{DVec2, DVec3};

use super::clipping::ViewEdge;
use crate::document::{FillRule, StrokeStyle};
use crate::nurbs::{NurbsCurve, Piece};
use crate::scene::{Camera, Color, Model, Palette, Wire};
use crate::shapes::Curve;

/// Marks are cut off this far outside the view, in points.
const MARGIN: f64 = 16.0;

/// A drawn curve strays from the true one by at most this many points.
pub(super) const FLATNESS: f64 = 0.06;

/// More spans of one curve than this are a smear on any screen, and only their outline is drawn.
const MAX_SPANS_IN_VIEW: usize = 12_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub width: f32,
    pub color: Color,
    pub dashed: bool,
    /// The opacity of the parts that are behind a surface; `None` draws over surfaces.
    pub hidden: Option<f32>,
}

impl Stroke {
    pub fn solid(width: f32, color: Color) -> Self {
        Self { width, color, dashed: false, hidden: None }
    }

    pub fn dashed(width: f32, color: Color) -> Self {
        Self { width, color, dashed: true, hidden: None }
    }

    pub fn behind_surfaces(self, opacity: f32) -> Self {
        Self { hidden: Some(opacity), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Center,
}

/// Outlines on screen that are filled and stroked together.
#[derive(Clone, Debug, PartialEq)]
pub struct PaintedPath {
    /// Each with whether it is closed.
    pub outlines: Vec<(Vec<DVec2>, bool)>,
    pub fill: Option<(Color, FillRule)>,
    /// The width is in points, and the opacity is that of the colour.
    pub stroke: Option<(Color, StrokeStyle)>,
}

impl PaintedPath {
    fn shrink(&mut self, factor: f64) {
        for point in self.outlines.iter_mut().flat_map(|(points, _)| points) {
            *point *= factor;
        }
        if let Some((_, style)) = &mut self.stroke {
            style.width *= factor;
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// The picture of the models and wires, which fills the view.
    Models,
    Line {
        points: Vec<DVec2>,
        stroke: Stroke,
    },
    /// A shape of a drawing. These come together, before any model.
    Painted(Box<PaintedPath>),
    /// A convex polygon.
    Fill {
        corners: Vec<DVec2>,
        color: Color,
    },
    /// A rectangle with rounded corners; a disc if `rounding` is half its size.
    Plate {
        center: DVec2,
        size: DVec2,
        rounding: f32,
        fill: Color,
        outline: Stroke,
    },
    /// One line of text, centred vertically on `at`.
    Text {
        at: DVec2,
        align: Align,
        text: String,
        size: f32,
        color: Color,
    },
}

/// Where text of this size stands, to be centred vertically on `at`.
pub fn baseline(at: DVec2, size: f32) -> DVec2 {
    at + DVec2::Y * 0.36 * f64::from(size)
}

impl Mark {
    /// The mark in a picture that is `factor` times as large.
    pub fn shrunk(mut self, factor: f64) -> Self {
        match &mut self {
            Self::Models => {}
            Self::Painted(path) => path.shrink(factor),
            Self::Line { points, stroke } => {
                for point in points {
                    *point *= factor;
                }
                stroke.width *= factor.sqrt() as f32;
            }
            Self::Fill { corners, .. } => {
                for corner in corners {
                    *corner *= factor;
                }
            }
            Self::Plate { center, size, rounding, outline, .. } => {
                *center *= factor;
                *size *= factor;
                *rounding *= factor as f32;
                outline.width *= factor as f32;
            }
            Self::Text { at, size, .. } => {
                *at *= factor;
                *size *= factor as f32;
            }
        }
        self
    }
}

pub struct DisplayList {
    pub camera: Camera,
    pub palette: &'static Palette,
    pub marks: Vec<Mark>,
    /// Added before any line that they might hide.
    pub models: Vec<Model>,
    pub wires: Vec<Wire>,
}

impl DisplayList {
    pub fn new(camera: Camera, palette: &'static Palette) -> Self {
        Self { camera, palette, marks: Vec::new(), models: Vec::new(), wires: Vec::new() }
    }

    /// Straight sides between points of the design.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = DVec3>, stroke: Stroke) {
        let mut line = Vec::new();
        self.add_sides(&mut line, points, stroke);
        self.finish_run(&mut line, stroke);
    }

    fn add_sides(&mut self, line: &mut Vec<DVec2>, points: impl IntoIterator<Item = DVec3>, stroke: Stroke) {
        let mut points = points.into_iter();
        let Some(mut previous) = points.next() else { return };
        for point in points {
            self.add_segment(line, [std::mem::replace(&mut previous, point), point], stroke);
        }
    }

    fn add_segment(&mut self, line: &mut Vec<DVec2>, ends: [DVec3; 2], stroke: Stroke) {
        let Some(ends) = self.camera.segment_in_front(ends) else { return };
        let on_screen = ends.map(|end| self.camera.screen_from_view(end));
        if stroke.hidden.is_none() || self.models.is_empty() {
            self.extend_run(line, on_screen, stroke);
        } else if let Some(shown) = self.clip_segment(on_screen) {
            self.wires.extend(Wire::new(&self.camera, ends, shown, stroke));
        }
    }

    /// The whole of a straight line.
    pub fn endless_line(&mut self, through: DVec3, along: DVec3, stroke: Stroke) {
        let nearest = through + (self.camera.center() - through).project_onto(along);
        let reach = along.normalize_or_zero() * self.camera.world_length(2.0 * self.camera.size.length());
        self.polyline([nearest - reach, nearest + reach], stroke);
    }

    pub fn screen_polyline(&mut self, points: impl IntoIterator<Item = DVec2>, stroke: Stroke) {
        let mut points = points.into_iter();
        let Some(mut previous) = points.next() else { return };
        let mut run = Vec::new();
        for point in points {
            self.extend_run(&mut run, [previous, point], stroke);
            previous = point;
        }
        self.finish_run(&mut run, stroke);
    }

    /// A curve, cut as finely as the zoom needs and only where it is in view.
    pub fn curve(&mut self, curve: &Curve, stroke: Stroke) {
        self.stretch(curve, [f64::NEG_INFINITY, f64::INFINITY], stroke);
    }

    /// How many spans one drawn stroke stands for. It is 1 unless a great many are in view.
    pub fn crowding(&self, curve: &Curve) -> usize {
        let in_view: usize =
            curve.runs().filter(|run| self.camera.sees(run.bounds, MARGIN)).map(|run| run.spans().len()).sum();
        if in_view > MAX_SPANS_IN_VIEW { 2 * in_view.div_ceil(MAX_SPANS_IN_VIEW) } else { 1 }
    }

    /// The spans of a curve that start between two parameters.
    pub fn stretch(&mut self, curve: &Curve, [from, to]: [f64; 2], stroke: Stroke) {
        let camera = self.camera;
        let form = curve.nurbs();
        let crowding = self.crowding(curve);
        let mut line = Vec::new();
        for run in curve.runs().filter(|run| camera.sees(run.bounds, MARGIN)) {
            let scale = camera.scale_within(run.bounds);
            let [start, end] = run.domain(form);
            let is_whole = from <= start && end <= to;
            if is_whole && run.sag * scale < 4.0 * FLATNESS && curve.is_long() {
                self.add_segment(&mut line, run.ends, stroke);
            } else if is_whole && crowding > 1 {
                self.add_sides(&mut line, run.outline(form, crowding), stroke);
            } else if is_whole && run.pitch() * scale < 1.0 && form.degree() <= 5 {
                // With sides shorter than a point, the polygon cannot be told from the curve.
                let controls = run.controls(form);
                let inner = controls.iter().take(controls.len() - form.degree() / 2).skip(form.degree() / 2);
                let thinned = inner.copied().step_by((2.0 / (run.pitch() * scale)).min(64.0) as usize).skip(1);
                self.add_sides(&mut line, [run.ends[0]].into_iter().chain(thinned).chain([run.ends[1]]), stroke);
            } else if start < to && from < end {
                let pieces = run.pieces(form).iter().filter(|piece| (from..to).contains(&piece.domain[0]));
                for piece in pieces {
                    self.add_piece(&mut line, piece, stroke);
                }
            }
        }
        self.finish_run(&mut line, stroke);
    }

    /// A curve that is no object, and so has no cached pieces.
    pub fn form(&mut self, form: &NurbsCurve, stroke: Stroke) {
        let mut line = Vec::new();
        for piece in form.pieces() {
            self.add_piece(&mut line, &piece, stroke);
        }
        self.finish_run(&mut line, stroke);
    }

    fn add_piece(&mut self, line: &mut Vec<DVec2>, piece: &Piece, stroke: Stroke) {
        let camera = self.camera;
        piece.subdivide(&mut |part, smallest| {
            let bounds = part.bounds();
            if !camera.sees(bounds, MARGIN) {
                return false;
            }
            let scale = camera.scale_within(bounds);
            let is_flat = smallest || bounds.size() * scale < 2.0 || part.sag() * scale <= FLATNESS;
            if is_flat {
                self.add_segment(line, part.ends(), stroke);
            }
            !is_flat
        });
    }

    /// Adds a segment to the line being built, and starts a new line after a break or a sharp turn,
    /// where a painter's mitre would make a spike.
    fn extend_run(&mut self, run: &mut Vec<DVec2>, segment: [DVec2; 2], stroke: Stroke) {
        const SAME_POSITION: f64 = 0.2;
        let Some([from, to]) = self.clip_segment(segment) else { return };
        let continues = match run[..] {
            [.., last] if last.distance(from) > SAME_POSITION => false,
            [.., last] if last.distance(to) <= SAME_POSITION => return,
            [.., before, last] => (last - before).normalize().dot((to - last).normalize()) > 0.3,
            [_] => true,
            [] => false,
        };
        if !continues {
            self.finish_run(run, stroke);
            run.push(from);
        }
        if run[run.len() - 1].distance(to) > SAME_POSITION {
            run.push(to);
        }
    }

    fn finish_run(&mut self, run: &mut Vec<DVec2>, stroke: Stroke) {
        let points = std::mem::take(run);
        if points.len() > 1 {
            self.marks.push(Mark::Line { points, stroke });
        }
    }

    fn clip_segment(&self, mut ends: [DVec2; 2]) -> Option<[DVec2; 2]> {
        for edge in ViewEdge::around(self.camera.size, MARGIN) {
            match ends.map(|end| edge.keeps(end)) {
                [true, true] => {}
                [true, false] => ends[1] = edge.crossing(ends[0], ends[1]),
                [false, true] => ends[0] = edge.crossing(ends[1], ends[0]),
                [false, false] => return None,
            }
        }
        ends.iter().all(|end| end.is_finite()).then_some(ends)
    }

    /// A convex polygon of the design, clipped by Sutherland and Hodgman's method.
    pub fn fill(&mut self, corners: impl IntoIterator<Item = DVec3>, color: Color) {
        let corners: Vec<DVec3> = corners.into_iter().collect();
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let in_front = sides.filter_map(|(&a, &b)| self.camera.segment_in_front([a, b])).flatten();
        let mut corners: Vec<DVec2> = in_front.map(|corner| self.camera.screen_from_view(corner)).collect();
        corners.dedup_by(|a, b| a.distance_squared(*b) < 0.25);
        for edge in ViewEdge::around(self.camera.size, MARGIN) {
            corners = edge.clip(&corners, true);
        }
        if corners.len() > 2 {
            self.marks.push(Mark::Fill { corners, color });
        }
    }

    pub fn plate(&mut self, center: DVec2, size: DVec2, rounding: f32, fill: Color, outline: Stroke) {
        if self.camera.shows(center, MARGIN + size.max_element()) {
            self.marks.push(Mark::Plate { center, size, rounding, fill, outline });
        }
    }

    pub fn disc(&mut self, center: DVec2, radius: f64, fill: Color, outline: Stroke) {
        self.plate(center, DVec2::splat(2.0 * radius), radius as f32, fill, outline);
    }

    pub fn ring(&mut self, center: DVec2, radius: f64, stroke: Stroke) {
        self.disc(center, radius, stroke.color.faded(0.0), stroke);
    }

    /// An arrowhead whose tip is at `tip`.
    pub fn arrowhead(&mut self, tip: DVec2, direction: DVec2, length: f64, color: Color) {
        if let Some(along) = direction.try_normalize().filter(|_| self.camera.shows(tip, MARGIN)) {
            let base = tip - along * length;
            let across = along.perp() * length * 0.42;
            let corners = vec![tip, base + across, base - across];
            // The outline gives the fill a smooth edge.
            self.screen_polyline(corners.iter().copied().chain([tip]), Stroke::solid(1.0, color));
            self.marks.push(Mark::Fill { corners, color });
        }
    }

    pub fn has_room_for_legend(&self) -> bool {
        self.camera.size.min_element() > 220.0
    }

    /// Names for colours, down from the top left corner.
    pub fn legend(&mut self, entries: impl IntoIterator<Item = (String, Color)>) {
        if !self.has_room_for_legend() {
            return;
        }
        for (row, (name, color)) in entries.into_iter().enumerate() {
            let at = DVec2::new(48.0, 18.0 + 16.0 * row as f64);
            self.screen_polyline([at, at + DVec2::X * 18.0], Stroke::solid(2.0, color));
            self.text(at + DVec2::X * 25.0, Align::Left, name, 11.0, color);
        }
    }

    /// Text on a plate, which can be read over anything.
    pub fn tag(&mut self, at: DVec2, text: String, color: Color) {
        let size = DVec2::new(6.4 * text.chars().count() as f64 + 6.0, 17.0);
        self.plate(at, size, 4.0, self.palette.canvas.faded(0.85), Stroke::solid(0.0, color));
        self.text(at, Align::Center, text, 11.0, color);
    }

    pub fn text(&mut self, at: DVec2, align: Align, text: String, size: f32, color: Color) {
        if self.camera.shows(at, MARGIN) {
            self.marks.push(Mark::Text { at, align, text, size, color });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::{Family, Spline};
    use crate::testing::xy;

    #[test]
    fn a_crowded_curve_is_drawn_with_few_strokes_and_keeps_its_spike() {
        let height = |index: usize| if index == 31_234 { 9000.0 } else { (index % 2 * 300) as f64 };
        let curve =
            Curve::new(Spline::new(Family::OpenUniform, (0..60_000).map(|index| xy(index as f64, height(index)))))
                .unwrap();
        let mut camera = Camera::new(DVec2::new(800.0, 600.0));
        camera.fit(curve.bounds().corners());
        let mut list = DisplayList::new(camera, &Palette::DARK);
        list.curve(&curve, Stroke::solid(1.0, Palette::DARK.text));
        let drawn = Vec::from_iter(
            list.marks.iter().flat_map(|mark| if let Mark::Line { points, .. } = mark { &points[..] } else { &[] }),
        );
        let tip = camera.screen_from_world(xy(31_234.0, 6100.0));
        assert!(drawn.len() < 2 * MAX_SPANS_IN_VIEW && drawn.iter().any(|point| point.distance(tip) < 0.3));
    }
}
