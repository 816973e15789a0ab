//! The frame that every plot is drawn in.

use egui_plot::{GridMark, Plot};

use crate::numbers::{brief, nearest_multiple, round_step};
use crate::scene::Palette;
use crate::ui::theme;

/// A plot in the program's look that takes no input of its own.
pub fn still_plot<'a>(id: impl egui::AsIdSalt, palette: &Palette) -> Plot<'a> {
    Plot::new(id)
        .y_axis_min_width(34.0)
        .y_axis_formatter(|mark, _| brief(mark.value))
        .x_axis_formatter(|mark, _| brief(mark.value))
        .grid_spacing(1.0..=20.0)
        .y_grid_spacer(|input| round_marks(input.bounds))
        .x_grid_spacer(|input| round_marks(input.bounds))
        .grid_color(theme::color(palette.border))
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
}

/// A few round values, each of which gets a line and a label.
fn round_marks((low, high): (f64, f64)) -> Vec<GridMark> {
    let step = round_step((high - low) / 4.5);
    let marks = ((low / step).ceil() as i32..=(high / step).floor() as i32).take(8);
    marks
        .map(|index| GridMark { value: nearest_multiple(f64::from(index) * step, step), step_size: 4.0 * step })
        .collect()
}
