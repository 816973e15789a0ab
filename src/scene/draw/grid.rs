//! The grid and axes, whose steps follow the zoom.

use glam::{DVec2, DVec3};

use crate::numbers::{Exact, nearest_multiple, round_step};
use crate::scene::{Align, Camera, Color, DisplayList, Stroke};

/// The distances between lines.
pub struct Steps {
    pub minor: f64,
    /// Between those that are labelled.
    pub major: f64,
}

pub fn steps(camera: &Camera) -> Steps {
    let major = round_step(camera.world_length(80.0));
    Steps { minor: round_step(major / 5.5), major }
}

pub fn draw(list: &mut DisplayList) {
    match list.camera.square_axes() {
        Some(axes) => draw_facing(list, axes),
        None => draw_ground(list),
    }
}

fn draw_facing(list: &mut DisplayList, axes: [usize; 2]) {
    let camera = list.camera;
    let palette = list.palette;
    let Steps { minor, major } = steps(&camera);
    for (step, color) in [(minor, palette.grid_minor), (major, palette.grid_major)] {
        for side in [0, 1] {
            for value in multiples(&camera, side, step) {
                draw_line(list, side, value, color);
            }
        }
    }
    for side in [0, 1] {
        draw_line(list, side, 0.0, palette.axes[axes[1 - side]].faded(0.4));
    }
    label(list, major);
}

/// The line across the whole view on which the coordinate along the screen's `side` is `value`.
fn draw_line(list: &mut DisplayList, side: usize, value: f64, color: Color) {
    let mut from = DVec2::ZERO;
    let mut to = list.camera.size;
    // The middle of a pixel keeps a thin line sharp.
    from[side] = on_screen(&list.camera, side, value).floor() + 0.5;
    to[side] = from[side];
    list.screen_polyline([from, to], Stroke::solid(1.0, color));
}

/// A patch of the level plane that is drawn in, under the centre of the view, fading out towards its rim.
fn draw_ground(list: &mut DisplayList) {
    const REACH: i32 = 12;
    let camera = list.camera;
    let palette = list.palette;
    let step = round_step(camera.world_length(camera.size.length() / 24.0));
    let middle = (camera.center() / step).round().with_z(0.0);
    for axis in [0, 1] {
        for line in -REACH..=REACH {
            let point_at = |along: i32| {
                (middle + DVec3::AXES[axis] * f64::from(along) + DVec3::AXES[1 - axis] * f64::from(line)) * step
                    + DVec3::Z * camera.work_origin.z
            };
            let color =
                if point_at(0)[1 - axis] == 0.0 { palette.axes[axis].faded(0.6) } else { palette.polygon.faded(0.26) };
            for along in (-REACH..REACH).step_by(2) {
                let opacity = 1.0 - ((along + 1).pow(2) + line.pow(2)) as f32 / REACH.pow(2) as f32;
                if opacity > 0.0 {
                    list.polyline(
                        [point_at(along), point_at(along + 2)],
                        Stroke::solid(1.0, color.faded(opacity)).behind_surfaces(0.0),
                    );
                }
            }
        }
    }
}

/// Where the grid line at `value` crosses the screen's x or y.
fn on_screen(camera: &Camera, side: usize, value: f64) -> f64 {
    camera.screen_from_world(DVec3::splat(value))[side]
}

fn multiples(camera: &Camera, side: usize, step: f64) -> impl Iterator<Item = f64> + use<> {
    let half = camera.world_length(camera.size[side] / 2.0);
    let first = ((camera.center()[camera.work_axes()[side]] - half) / step).ceil();
    (0..=(2.0 * half / step) as usize).map(move |index| nearest_multiple((first + index as f64) * step, step))
}

/// Numbers along the bottom and left edges. Long ones leave out their neighbours.
fn label(list: &mut DisplayList, step: f64) {
    const SIZE: f32 = 10.0;
    let camera = list.camera;
    let color = list.palette.text_weak.faded(0.8);
    let mut free_from = 40.0;
    let mut values = Vec::from_iter(multiples(&camera, 0, step));
    values.sort_by(|a, b| on_screen(&camera, 0, *a).total_cmp(&on_screen(&camera, 0, *b)));
    for x in values {
        let text = Exact(x).to_string();
        let at = on_screen(&camera, 0, x) + 4.0;
        let end = at + 6.5 * text.len() as f64;
        if at >= free_from && end < camera.size.x {
            free_from = end + 8.0;
            list.text(DVec2::new(at, camera.size.y - 9.0), Align::Left, text, SIZE, color);
        }
    }
    for y in multiples(&camera, 1, step) {
        let at = on_screen(&camera, 1, y) - 8.0;
        if (8.0..camera.size.y - 24.0).contains(&at) {
            list.text(DVec2::new(5.0, at), Align::Left, Exact(y).to_string(), SIZE, color);
        }
    }
}
