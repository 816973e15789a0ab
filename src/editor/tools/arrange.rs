//! The arrange tool. Its handles on the canvas and its number fields edit one set of numbers.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::editor::{Pointer, Workspace};
use crate::numbers::{nearest_multiple, turn};
use crate::nurbs::Bounds;
use crate::scene::{Camera, DisplayList, REACH, Stroke};

/// The box stands this many points clear of what it holds, and its knobs this far clear of the box.
const CLEARANCE: f64 = 12.0;
const KNOB: f64 = 24.0;

/// A drag lands on multiples of these, so that the fields show short numbers. Angles are in degrees.
const ANGLE_STEP: f64 = 0.1;
const COARSE_ANGLE_STEP: f64 = 15.0;
const SHEAR_STEP: f64 = 0.005;
const SCALE_STEP: f64 = 0.002;

/// Applied about the middle of the selection, in the order scale, shear, turn, move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    pub shift: DVec3,
    /// In degrees about x, y and z.
    pub angles: DVec3,
    pub scale: DVec3,
    /// How much of y is added to x.
    pub shear: f64,
}

impl Arrangement {
    pub const NONE: Self = Self { shift: DVec3::ZERO, angles: DVec3::ZERO, scale: DVec3::ONE, shear: 0.0 };

    fn turned_and_sheared(self) -> DMat3 {
        let shear = DMat3::from_cols(DVec3::X, DVec3::new(self.shear, 1.0, 0.0), DVec3::Z);
        turn(DVec3::Z, self.angles.z) * turn(DVec3::Y, self.angles.y) * turn(DVec3::X, self.angles.x) * shear
    }

    fn about(self, pivot: DVec3) -> DAffine3 {
        let matrix = self.turned_and_sheared() * DMat3::from_diagonal(self.scale);
        DAffine3::from_mat3_translation(matrix, self.shift + (pivot - matrix * pivot))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Grip {
    Move,
    /// A corner or the middle of a side, from -1 to 1 along each axis.
    Scale(DVec2),
    Turn,
    Shear,
}

/// A grip that is being dragged.
#[derive(Clone, Copy, Debug)]
struct Hold {
    grip: Grip,
    pressed: DVec3,
    /// The numbers at the press.
    start: Arrangement,
}

#[derive(Debug)]
pub struct Arrange {
    pub numbers: Arrangement,
    bounds: Bounds,
    /// The axes that the box is drawn along, and the one that it turns about.
    axes: [usize; 3],
    held: Option<Hold>,
}

impl Arrange {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            numbers: Arrangement::NONE,
            bounds: workspace.selection_bounds(),
            axes: workspace.camera.work_axes(),
            held: None,
        }
    }

    fn pivot(&self) -> DVec3 {
        self.bounds.center() + self.numbers.shift
    }

    /// A point on the box, pushed `outwards` on screen.
    fn on_box(&self, camera: &Camera, side: DVec2, outwards: f64) -> DVec2 {
        let map = self.numbers.about(self.bounds.center());
        let half = (self.bounds.max - self.bounds.min) / 2.0;
        let push = |axis: DVec3| camera.screen_vector(map.transform_vector3(axis)).normalize_or_zero() * outwards;
        let point = map.transform_point3(self.bounds.center() + half * self.direction(side));
        camera.screen_from_world(point)
            + push(self.direction(DVec2::X)) * side.x
            + push(self.direction(DVec2::Y)) * side.y
    }

    fn direction(&self, side: DVec2) -> DVec3 {
        DVec3::AXES[self.axes[0]] * side.x + DVec3::AXES[self.axes[1]] * side.y
    }

    fn grips(&self, camera: &Camera) -> Vec<(Grip, DVec2)> {
        let sides = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]]
            .map(|[x, y]| DVec2::new(x.into(), y.into()));
        let mut grips = Vec::from(sides.map(|side| (Grip::Scale(side), self.on_box(camera, side, CLEARANCE))));
        grips.push((Grip::Turn, self.on_box(camera, DVec2::Y, CLEARANCE + KNOB)));
        // The shear adds y to x, so it has a grip only in that plane.
        if self.axes[2] == 2 {
            grips.push((Grip::Shear, self.on_box(camera, DVec2::NEG_Y, CLEARANCE + KNOB)));
        }
        grips
    }

    pub fn press(&mut self, workspace: &Workspace, pointer: Pointer) {
        let grip =
            self.grips(&workspace.camera).into_iter().find(|(_, at)| at.distance(pointer.position) <= REACH + 2.0);
        let pressed = workspace.camera.on_work_plane(pointer.position, self.pivot());
        self.held = Some(Hold { grip: grip.map_or(Grip::Move, |(grip, _)| grip), pressed, start: self.numbers });
    }

    pub fn follow(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let Some(Hold { grip, pressed, start }) = self.held else { return };
        let pivot = self.bounds.center() + start.shift;
        let half = (self.bounds.max - self.bounds.min) / 2.0;
        let point = workspace.camera.on_work_plane(pointer.position, pivot);
        let stepped = pointer.modifiers.shift;
        let travel = start.turned_and_sheared().inverse() * (point - pressed);
        let mut numbers = start;
        match grip {
            Grip::Move if stepped => {
                numbers.shift += workspace.tidy(point - pressed) * DVec3::AXES[(point - pressed).abs().max_position()]
            }
            Grip::Move => numbers.shift += workspace.tidy(point - pressed),
            Grip::Turn => {
                let from = pressed - pivot;
                let to = point - pivot;
                let axis = self.axes[2];
                let angle = from.cross(to)[axis].atan2(from.dot(to)).to_degrees();
                let step = if stepped { COARSE_ANGLE_STEP } else { ANGLE_STEP };
                numbers.angles[axis] = nearest_multiple(start.angles[axis] + angle, step);
            }
            Grip::Shear => {
                numbers.shear = nearest_multiple(start.shear - travel.x / (half.y * start.scale.y), SHEAR_STEP)
            }
            Grip::Scale(side) if side.x * side.y != 0.0 && !stepped => {
                let corner = half * start.scale * self.direction(side);
                numbers.scale *= nearest_multiple(1.0 + travel.dot(corner) / corner.length_squared(), SCALE_STEP);
            }
            Grip::Scale(side) => {
                let side = self.direction(side);
                for axis in (0..3).filter(|&axis| side[axis] != 0.0 && half[axis] > 0.0) {
                    numbers.scale[axis] =
                        nearest_multiple(start.scale[axis] + travel[axis] * side[axis] / half[axis], SCALE_STEP);
                }
            }
        }
        self.set(workspace, numbers);
    }

    pub fn release(&mut self) {
        self.held = None;
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Numbers that would flatten the selection or make no valid curve are passed over.
    pub fn set(&mut self, workspace: &mut Workspace, numbers: Arrangement) {
        if numbers.scale.element_product() != 0.0
            && workspace.draft_transform("Arrange", numbers.about(self.bounds.center())).is_ok()
        {
            self.numbers = numbers;
        }
    }

    pub fn draw(&self, list: &mut DisplayList) {
        let camera = list.camera;
        let palette = list.palette;
        let line = Stroke::solid(1.2, palette.accent);
        let grips = self.grips(&camera);
        list.screen_polyline(
            grips[..8].iter().chain(&grips[..1]).map(|(_, at)| *at),
            Stroke::dashed(1.0, palette.accent),
        );
        for (knob, side) in grips[8..].iter().zip([2, 6]) {
            list.screen_polyline([grips[side].1, knob.1], line);
        }
        list.ring(camera.screen_from_world(self.pivot()), 3.5, line);
        for (grip, at) in grips {
            match grip {
                Grip::Turn => list.disc(at, 6.0, palette.canvas, line),
                Grip::Shear => {
                    for way in [DVec2::X, DVec2::NEG_X] {
                        list.arrowhead(at + way * 10.0, way, 9.0, palette.accent);
                    }
                }
                Grip::Move | Grip::Scale(_) => list.plate(at, DVec2::splat(8.0), 1.0, palette.canvas, line),
            }
        }
    }
}
