//! The grid and axes, whose steps follow the zoom.

use glam::{DVec2, DVec3};

use super::{Align, Camera, Sketch, Stroke};
use crate::numbers::{Exact, nearest_multiple, round_step};

/// The distances between minor and between labelled lines.
pub fn steps(camera: &Camera) -> (f64, f64) {
    let major = round_step(camera.world_length(80.0));
    (round_step(major / 5.5), major)
}

pub fn draw(sketch: &mut Sketch) {
    let (camera, palette) = (sketch.camera, sketch.palette);
    let (minor, major) = steps(&camera);
    let line = |sketch: &mut Sketch, axis: usize, value: f64, stroke| {
        let (mut from, mut to) = (DVec2::ZERO, camera.size);
        // The middle of a pixel keeps a thin line sharp.
        from[axis] = camera.screen_from_world(DVec3::splat(value))[axis].floor() + 0.5;
        to[axis] = from[axis];
        sketch.screen_polyline([from, to], stroke);
    };
    for (step, color) in [(minor, palette.grid_minor), (major, palette.grid_major)] {
        for axis in [0, 1] {
            multiples(&camera, axis, step).for_each(|value| line(sketch, axis, value, Stroke::solid(1.0, color)));
        }
    }
    for axis in [0, 1] {
        line(sketch, axis, 0.0, Stroke::solid(1.0, palette.axes[1 - axis].mixed(palette.canvas, 0.6)));
    }
    label(sketch, major);
}

fn multiples(camera: &Camera, axis: usize, step: f64) -> impl Iterator<Item = f64> + use<> {
    let view = camera.view(0.0);
    let (first, count) = ((view.min[axis] / step).ceil(), camera.size[axis] / camera.scale() / step);
    (0..=count as usize).map(move |index| nearest_multiple((first + index as f64) * step, step))
}

/// Numbers along the bottom and left edges. Long ones leave out their neighbours.
fn label(sketch: &mut Sketch, step: f64) {
    const SIZE: f32 = 10.0;
    let (camera, color) = (sketch.camera, sketch.palette.text_weak.faded(0.8));
    let mut free_from = 40.0;
    for x in multiples(&camera, 0, step) {
        let (text, at) = (Exact(x).to_string(), camera.screen_from_world(DVec3::X * x).x + 4.0);
        let end = at + 6.5 * text.len() as f64;
        if at >= free_from && end < camera.size.x {
            free_from = end + 8.0;
            sketch.text(DVec2::new(at, camera.size.y - 9.0), Align::Left, text, SIZE, color);
        }
    }
    for y in multiples(&camera, 1, step) {
        let at = camera.screen_from_world(DVec3::Y * y).y - 8.0;
        if (8.0..camera.size.y - 24.0).contains(&at) {
            sketch.text(DVec2::new(5.0, at), Align::Left, Exact(y).to_string(), SIZE, color);
        }
    }
}
