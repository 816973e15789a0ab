//! egui puts a whole frame into one buffer on the GPU, and panics if it does not fit. This sees that it does.

use egui::epaint::{ClippedShape, Shape};
use egui::{Context, FullOutput, Id, Plugin};

/// A vertex takes 20 bytes and its share of the indices about as many, and egui doubles a buffer that is too small.
const BYTES_PER_VERTEX: u64 = 80;

/// More than this would fit on many devices, but would take seconds to prepare.
const MAX_VERTICES: usize = 3_000_000;

/// A feathered line has this many vertices at each point, and up to twice as many at a sharp corner.
const PER_POINT: usize = 4;

/// A line is never thinned below this many points, so that a small circle stays round.
const FEWEST_POINTS: usize = 9;

pub struct Thinning {
    budget: usize,
}

impl Thinning {
    pub fn for_buffer(bytes: u64) -> Self {
        Self { budget: MAX_VERTICES.min((bytes / BYTES_PER_VERTEX).try_into().unwrap_or(usize::MAX)) }
    }

    /// Whether the last frame had to be thinned.
    pub fn is_in_force(ctx: &Context) -> bool {
        ctx.data(|data| data.get_temp(Id::unique("thinned"))).unwrap_or(false)
    }

    /// First takes points out of lines, and then whole shapes out of the frame.
    fn thin(&self, shapes: &mut Vec<ClippedShape>) -> bool {
        let total = |shapes: &[ClippedShape]| shapes.iter().map(|clipped| vertices(&clipped.shape)).sum::<usize>();
        let wanted = total(shapes);
        if wanted <= self.budget {
            return false;
        }
        for clipped in shapes.iter_mut() {
            drop_points(&mut clipped.shape, (2 * wanted).div_ceil(self.budget));
        }
        // Text is the panels', which must stay usable. The rest share what is left evenly, from first to last.
        let is_text = |shape: &Shape| matches!(shape, Shape::Text(_));
        let text: usize =
            shapes.iter().map(|clipped| &clipped.shape).filter(|shape| is_text(shape)).map(vertices).sum();
        let reserved = if text <= self.budget / 2 { text } else { 0 };
        let share = (self.budget - reserved) as f64 / (total(shapes) - reserved).max(1) as f64;
        let mut credit = 0.0;
        shapes.retain(|clipped| {
            let cost = vertices(&clipped.shape) as f64;
            if share >= 1.0 || (reserved > 0 && is_text(&clipped.shape)) {
                return true;
            }
            credit += share * cost;
            let is_kept = credit >= cost;
            credit -= if is_kept { cost } else { 0.0 };
            is_kept
        });
        true
    }
}

impl Plugin for Thinning {
    fn debug_name(&self) -> &'static str {
        "thinning"
    }

    fn output_hook(&mut self, ctx: &Context, output: &mut FullOutput) {
        let has_thinned = self.thin(&mut output.shapes);
        if has_thinned != Self::is_in_force(ctx) {
            ctx.data_mut(|data| data.insert_temp(Id::unique("thinned"), has_thinned));
            ctx.request_repaint();
        }
    }
}

/// About how many the shape becomes.
fn vertices(shape: &Shape) -> usize {
    match shape {
        Shape::Noop | Shape::Callback(_) => 0,
        Shape::Vec(shapes) => shapes.iter().map(vertices).sum(),
        Shape::LineSegment { .. } => 2 * PER_POINT,
        Shape::Path(path) => PER_POINT * (path.points.len() + 1),
        Shape::Text(text) => text.galley.num_vertices,
        Shape::Mesh(mesh) => mesh.vertices.len().max(mesh.indices.len() / 4),
        Shape::Circle(circle) if circle.radius > 18.0 => 128 * PER_POINT,
        Shape::Circle(_) | Shape::Rect(_) => 36 * PER_POINT,
        Shape::Ellipse(_) | Shape::Band(_) | Shape::QuadraticBezier(_) | Shape::CubicBezier(_) => 128 * PER_POINT,
    }
}

fn drop_points(shape: &mut Shape, stride: usize) {
    if let Shape::Vec(shapes) = shape {
        for inner in shapes {
            drop_points(inner, stride);
        }
    } else if let Shape::Path(path) = shape
        && let Some((&last, others)) = path.points.split_last()
    {
        let stride = stride.min(others.len() / (FEWEST_POINTS - 1)).max(1);
        path.points = others.iter().copied().step_by(stride).chain([last]).collect();
    }
}

#[cfg(test)]
mod tests {
    use egui::{Color32, Rect, pos2};

    use super::*;

    #[test]
    fn any_frame_is_brought_within_the_buffer() {
        let zigzag =
            |count: usize| Vec::from_iter((0..count).map(|index| pos2(index as f32 % 500.0, (index % 2 * 400) as f32)));
        let line = |count| Shape::line(zigzag(count), (2.0, Color32::WHITE));
        let ring = Shape::circle_stroke(pos2(90.0, 90.0), 80.0, (2.0, Color32::WHITE));
        for (shapes, keeps_all) in [
            (vec![line(400); 300], true),
            (vec![line(200_000)], true),
            (vec![line(2); 50_000], false),
            (vec![ring; 9000], false),
        ] {
            let count = shapes.len();
            let mut frame = Vec::from_iter(shapes.into_iter().map(|shape| ClippedShape::new(Rect::EVERYTHING, shape)));
            let buffer = 4 << 20;
            assert!(Thinning::for_buffer(buffer).thin(&mut frame));
            assert_eq!((frame.len() == count, frame.is_empty()), (keeps_all, false));
            let mut tessellator = egui::epaint::Tessellator::new(1.0, Default::default(), [1, 1], Vec::new());
            let mut mesh = egui::Mesh::default();
            for clipped in frame {
                tessellator.tessellate_shape(clipped.shape, &mut mesh);
            }
            assert!(2 * size_of_val(&mesh.vertices[..]).max(size_of_val(&mesh.indices[..])) <= buffer as usize);
        }
    }
}
