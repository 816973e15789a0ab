//! The display list, and clipping in `f64` so that nothing far off screen reaches the painter.

use glam::{DVec2, DVec3};

use super::{Camera, Color, Palette};
use crate::nurbs::Piece;

/// Marks are cut off this far outside the view, in points.
const MARGIN: f64 = 16.0;

/// A drawn curve strays from the true one by at most this many points.
const FLATNESS: f64 = 0.06;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub width: f32,
    pub color: Color,
    pub dashed: bool,
}

impl Stroke {
    pub fn solid(width: f32, color: Color) -> Self {
        Self { width, color, dashed: false }
    }

    pub fn dashed(width: f32, color: Color) -> Self {
        Self { width, color, dashed: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Center,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Line {
        points: Vec<DVec2>,
        stroke: Stroke,
    },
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

pub struct Sketch {
    pub camera: Camera,
    pub palette: &'static Palette,
    pub marks: Vec<Mark>,
}

impl Sketch {
    pub fn new(camera: Camera, palette: &'static Palette) -> Self {
        Self { camera, palette, marks: Vec::new() }
    }

    /// Straight sides between points of the design.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = DVec3>, stroke: Stroke) {
        let camera = self.camera;
        self.screen_polyline(points.into_iter().map(|point| camera.screen_from_world(point)), stroke);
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

    /// Pieces of curve, cut as finely as the zoom needs and only where they are in view.
    pub fn curve<'a>(&mut self, pieces: impl IntoIterator<Item = &'a Piece>, stroke: Stroke) {
        let (camera, mut run) = (self.camera, Vec::new());
        let view = camera.view(MARGIN);
        for piece in pieces {
            piece.flatten(
                camera.world_length(FLATNESS),
                |bounds| bounds.overlaps_in_plan(view),
                |part| {
                    self.extend_run(&mut run, part.ends().map(|end| camera.screen_from_world(end)), stroke);
                },
            );
        }
        self.finish_run(&mut run, stroke);
    }

    /// Adds a segment to the line being built, and starts a new line after a break or a sharp turn,
    /// where a painter's mitre would make a spike.
    fn extend_run(&mut self, run: &mut Vec<DVec2>, segment: [DVec2; 2], stroke: Stroke) {
        const SAME_PLACE: f64 = 0.2;
        let Some([from, to]) = self.clip_segment(segment) else { return };
        let continues = match run[..] {
            [.., last] if last.distance(from) > SAME_PLACE => false,
            [.., last] if last.distance(to) <= SAME_PLACE => return,
            [.., before, last] => (last - before).normalize().dot((to - last).normalize()) > 0.3,
            [_] => true,
            [] => false,
        };
        if !continues {
            self.finish_run(run, stroke);
            run.push(from);
        }
        if run[run.len() - 1].distance(to) > SAME_PLACE {
            run.push(to);
        }
    }

    fn finish_run(&mut self, run: &mut Vec<DVec2>, stroke: Stroke) {
        let points = std::mem::take(run);
        if points.len() > 1 {
            self.marks.push(Mark::Line { points, stroke });
        }
    }

    /// The four sides of the view: the axis that each limits, the limit, and the sign that points inwards.
    fn edges(&self) -> [(usize, f64, f64); 4] {
        let far = self.camera.size + MARGIN;
        [(0, -MARGIN, 1.0), (1, -MARGIN, 1.0), (0, far.x, -1.0), (1, far.y, -1.0)]
    }

    fn clip_segment(&self, mut ends: [DVec2; 2]) -> Option<[DVec2; 2]> {
        for (axis, limit, inward) in self.edges() {
            match ends.map(|end| (end[axis] - limit) * inward >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = crossing(ends[0], ends[1], axis, limit),
                [false, true] => ends[0] = crossing(ends[1], ends[0], axis, limit),
                [false, false] => return None,
            }
        }
        ends.iter().all(|end| end.is_finite()).then_some(ends)
    }

    /// A convex polygon of the design, clipped by Sutherland and Hodgman's method.
    pub fn fill(&mut self, corners: impl IntoIterator<Item = DVec3>, color: Color) {
        let mut corners: Vec<DVec2> = corners.into_iter().map(|corner| self.camera.screen_from_world(corner)).collect();
        for (axis, limit, inward) in self.edges() {
            let inside = |corner: DVec2| (corner[axis] - limit) * inward >= 0.0;
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let kept = sides.flat_map(|(&a, &b)| match (inside(a), inside(b)) {
                (true, true) => [Some(a), None],
                (true, false) => [Some(a), Some(crossing(a, b, axis, limit))],
                (false, true) => [Some(crossing(b, a, axis, limit)), None],
                (false, false) => [None, None],
            });
            corners = kept.flatten().collect();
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
            let (base, across) = (tip - along * length, along.perp() * length * 0.42);
            let corners = vec![tip, base + across, base - across];
            // The outline gives the fill a smooth edge.
            self.screen_polyline(corners.iter().copied().chain([tip]), Stroke::solid(1.0, color));
            self.marks.push(Mark::Fill { corners, color });
        }
    }

    pub fn text(&mut self, at: DVec2, align: Align, text: String, size: f32, color: Color) {
        if self.camera.shows(at, MARGIN) {
            self.marks.push(Mark::Text { at, align, text, size, color });
        }
    }
}

/// Where the segment crosses an edge, measured from the end that is `inside` to keep its digits.
fn crossing(inside: DVec2, outside: DVec2, axis: usize, limit: f64) -> DVec2 {
    let mut point = inside + (outside - inside) * ((limit - inside[axis]) / (outside[axis] - inside[axis]));
    point[axis] = limit;
    point
}
