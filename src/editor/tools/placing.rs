//! Where the next point of a drawing goes, by the pointer or as it is typed.

use glam::{DVec2, DVec3};

use super::work_plane::WorkPlane;
use crate::editor::{Pointer, Quantity, Workspace};
use crate::numbers::{nearest_multiple, rounded, turn};
use crate::scene::{Camera, DisplayList};

/// Shift holds a direction to multiples of this many degrees.
const ANGLE_STEP: f64 = 15.0;

/// What is typed in place of a click.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typed {
    /// `25`: from the last point, towards the pointer.
    Length(f64),
    /// `10, 20`, along the work plane's axes, and off it if there is a third.
    Place(DVec2, Option<f64>),
    /// `@10, 20`, `10 x 20` or `25 < 30`.
    Step(DVec2),
}

impl Typed {
    pub fn read(text: &str, length: Quantity) -> Result<Self, String> {
        let text = text.trim();
        let is_relative = text.starts_with('@') || text.contains(['x', '×']);
        let text = text.trim_start_matches('@');
        if let Some((distance, angle)) = text.split_once('<') {
            return Ok(Self::Step(direction_at(Quantity::Degrees.read(angle)?) * length.read(distance)?));
        }
        // With a semicolon or a times sign between the numbers, a comma is a decimal comma.
        let separators: &[char] = if text.contains([';', 'x', '×']) { &[';', 'x', '×'] } else { &[','] };
        let values: Vec<f64> = text.split(separators).map(|part| length.read(part)).collect::<Result<_, _>>()?;
        match (&values[..], is_relative) {
            (&[distance], _) => Ok(Self::Length(distance)),
            (&[x, y], true) => Ok(Self::Step(DVec2::new(x, y))),
            (&[x, y], false) => Ok(Self::Place(DVec2::new(x, y), None)),
            (&[x, y, z], false) => Ok(Self::Place(DVec2::new(x, y), Some(z))),
            _ => Err(format!("{text:?} is no point; type one such as 25, or 10, 20, or @10, 20, or 25 < 30")),
        }
    }

    /// `towards` is where the pointer is.
    pub fn point(self, camera: &Camera, last: Option<DVec3>, towards: Option<DVec3>) -> Result<DVec3, String> {
        let plane = WorkPlane::of(camera);
        match (self, last) {
            (Self::Place(place, Some(z)), _) => Ok(place.extend(z)),
            (Self::Place(place, None), _) => {
                Ok(plane.vector(place) + last.unwrap_or(camera.work_origin) * plane.normal)
            }
            (Self::Step(step), Some(last)) => Ok(last + plane.vector(step)),
            (Self::Length(length), Some(last)) => {
                Ok(last + towards.and_then(|to| (to - last).try_normalize()).unwrap_or(plane.axes[0]) * length)
            }
            (Self::Step(_) | Self::Length(_), None) => {
                Err("there is no point to measure from yet; click one, or type its coordinates such as 10, 20".into())
            }
        }
    }
}

fn direction_at(degrees: f64) -> DVec2 {
    (turn(DVec3::Z, degrees) * DVec3::X).truncate()
}

impl Workspace {
    /// Where a click would put the point after `last`. Shift holds its direction to steps.
    pub fn next_point(&mut self, pointer: Pointer, last: Option<DVec3>) -> DVec3 {
        let pointed = self.camera.on_work_plane(pointer.position, last.unwrap_or(self.camera.work_origin));
        let landed = self.land(pointed, pointer.modifiers, |_, _| false);
        let plane = WorkPlane::of(&self.camera);
        let Some(last) = last else {
            // Seen along an axis, what is snapped to may lie in another plane than the one that was chosen.
            let stays = !self.camera.is_plan()
                && self.camera.square_axes().is_some()
                && (pointed * plane.normal) != DVec3::ZERO;
            return if stays { DVec3::select(plane.normal.cmpeq(DVec3::ZERO), landed, pointed) } else { landed };
        };
        if pointer.modifiers.shift {
            let degrees = nearest_multiple(plane.flat(pointed - last).to_angle().to_degrees(), ANGLE_STEP);
            let direction = plane.vector(direction_at(degrees));
            if degrees % 90.0 == 0.0 {
                return DVec3::select(direction.cmpeq(DVec3::ZERO), last, landed);
            }
            return last + direction * nearest_multiple((landed - last).dot(direction), self.finest_step());
        }
        // Seen along an axis, a snap in depth could not be seen, and would bend a plane section.
        if self.camera.square_axes().is_some() {
            DVec3::select(plane.normal.cmpeq(DVec3::ZERO), landed, last)
        } else {
            landed
        }
    }
}

/// Shows the length and the direction of a step beside its end.
pub fn draw_step(list: &mut DisplayList, from: DVec3, to: DVec3) {
    let degrees = WorkPlane::of(&list.camera).flat(to - from).to_angle().to_degrees();
    draw_reading(list, to, format!("{} < {}°", rounded(from.distance(to), 4), nearest_multiple(degrees, 0.1)));
}

pub fn draw_reading(list: &mut DisplayList, beside: DVec3, text: String) {
    list.tag(list.camera.screen_from_world(beside) + DVec2::new(0.0, -26.0), text, list.palette.text);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Units;

    #[test]
    fn every_way_of_typing_a_point_is_read() {
        for (text, typed) in [
            ("1in", Typed::Length(25.4)),
            ("10, -20", Typed::Place(DVec2::new(10.0, -20.0), None)),
            ("1,5; 2; 3", Typed::Place(DVec2::new(1.5, 2.0), Some(3.0))),
            ("@5+5,0", Typed::Step(DVec2::new(10.0, 0.0))),
            ("100 x 60,5", Typed::Step(DVec2::new(100.0, 60.5))),
            ("25<90", Typed::Step(DVec2::new(0.0, 25.0))),
        ] {
            assert_eq!(Typed::read(text, Quantity::Length(Units::Millimetres)), Ok(typed), "{text}");
        }
    }
}
