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

/// Applied about the pivot, in the order scale, shear, turn, move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    pub shift: DVec3,
    /// In degrees about x, y and z.
    pub angles: DVec3,
    pub scale: DVec3,
    /// How much of y is added to x.
    pub shear: f64,
    /// Where it is before the move.
    pub pivot: DVec3,
    /// Whether one scale changes the others with it.
    pub keeps_proportions: bool,
}

impl Arrangement {
    fn none_about(pivot: DVec3) -> Self {
        Self { shift: DVec3::ZERO, angles: DVec3::ZERO, scale: DVec3::ONE, shear: 0.0, pivot, keeps_proportions: false }
    }

    pub fn set_scale(&mut self, axis: usize, scale: f64) {
        if self.keeps_proportions {
            self.scale *= (scale / self.scale[axis]).abs();
        }
        self.scale[axis] = scale;
    }

    fn turned_and_sheared(self) -> DMat3 {
        let shear = DMat3::from_cols(DVec3::X, DVec3::new(self.shear, 1.0, 0.0), DVec3::Z);
        turn(DVec3::Z, self.angles.z) * turn(DVec3::Y, self.angles.y) * turn(DVec3::X, self.angles.x) * shear
    }

    fn map(self) -> DAffine3 {
        let matrix = self.turned_and_sheared() * DMat3::from_diagonal(self.scale);
        DAffine3::from_mat3_translation(matrix, self.shift + (self.pivot - matrix * self.pivot))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Grip {
    Move,
    Pivot,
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
    /// The point of the selection that a move snaps by.
    base: Option<DVec3>,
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
        let bounds = workspace.selection_bounds();
        Self {
            numbers: Arrangement::none_about(bounds.center()),
            bounds,
            axes: workspace.camera.work_axes(),
            held: None,
        }
    }

    fn pivot(&self) -> DVec3 {
        self.numbers.pivot + self.numbers.shift
    }

    /// Of the selection as it was.
    pub fn size(&self) -> DVec3 {
        self.bounds.max - self.bounds.min
    }

    /// A point on the box, pushed `outwards` on screen.
    fn on_box(&self, camera: &Camera, side: DVec2, outwards: f64) -> DVec2 {
        let map = self.numbers.map();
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

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let camera = workspace.camera;
        let mut grips = self.grips(&camera);
        grips.push((Grip::Pivot, camera.screen_from_world(self.pivot())));
        let under = grips.into_iter().find(|(_, at)| at.distance(pointer.position) <= REACH + 2.0);
        let grip = under.map_or(Grip::Move, |(grip, _)| grip);
        let pressed = camera.on_work_plane(pointer.position, self.pivot());
        let base = workspace.scene().snap(pressed, workspace.snapping, |_, _| false).map(|snap| snap.point);
        self.held = Some(Hold { grip, pressed, start: self.numbers, base });
    }

    /// How far a drag moves the selection. If it began on a point or a curve, that place snaps.
    fn travel(workspace: &mut Workspace, pointer: Pointer, base: Option<DVec3>, pointed: DVec3) -> DVec3 {
        let mut travel = workspace.tidy(pointed);
        if let Some(base) = base {
            let objects = workspace.selection.objects.clone();
            let landed = workspace.land(base + pointed, pointer.modifiers, |id, _| objects.contains(&id));
            if workspace.snap.is_some() {
                travel = landed - base;
            }
        }
        if pointer.modifiers.shift { travel * DVec3::AXES[pointed.abs().max_position()] } else { travel }
    }
    pub fn follow(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        let Some(Hold { grip, pressed, start, base }) = self.held else { return };
        let pivot = start.pivot + start.shift;
        let point = workspace.camera.on_work_plane(pointer.position, pivot);
        let stepped = pointer.modifiers.shift;
        let travel = start.turned_and_sheared().inverse() * (point - pressed);
        let mut numbers = start;
        match grip {
            Grip::Move => numbers.shift += Self::travel(workspace, pointer, base, point - pressed),
            Grip::Pivot => numbers.pivot = workspace.land(point, pointer.modifiers, |_, _| false) - start.shift,
            Grip::Turn => {
                let from = pressed - pivot;
                let to = point - pivot;
                let axis = self.axes[2];
                let angle = from.cross(to)[axis].atan2(from.dot(to)).to_degrees();
                let step = if stepped { COARSE_ANGLE_STEP } else { ANGLE_STEP };
                numbers.angles[axis] = nearest_multiple(start.angles[axis] + angle, step);
            }
            Grip::Shear => {
                let arm = self.arm(DVec2::NEG_Y, start).y * start.scale.y;
                numbers.shear = nearest_multiple(start.shear + travel.x / arm, SHEAR_STEP)
            }
            Grip::Scale(side) if side.x * side.y != 0.0 && (!stepped || start.keeps_proportions) => {
                let corner = self.arm(side, start) * start.scale;
                numbers.scale *= nearest_multiple(1.0 + travel.dot(corner) / corner.length_squared(), SCALE_STEP);
            }
            Grip::Scale(side) => {
                let arm = self.arm(side, start);
                for axis in (0..3).filter(|&axis| arm[axis] != 0.0) {
                    numbers.set_scale(axis, nearest_multiple(start.scale[axis] + travel[axis] / arm[axis], SCALE_STEP));
                }
            }
        }
        self.set(workspace, numbers);
    }

    /// From the pivot to a side or a corner of the box as it was, along the axes that this scales.
    fn arm(&self, side: DVec2, numbers: Arrangement) -> DVec3 {
        let direction = self.direction(side);
        (self.bounds.center() + self.size() / 2.0 * direction - numbers.pivot) * direction.abs()
    }

    pub fn release(&mut self, workspace: &mut Workspace) {
        workspace.snap = None;
        self.held = None;
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Numbers that would flatten the selection or make no valid curve are passed over.
    pub fn set(&mut self, workspace: &mut Workspace, numbers: Arrangement) {
        if numbers.scale.element_product().is_normal()
            && numbers.shear.is_finite()
            && workspace.draft_transform("Arrange", numbers.map()).is_ok()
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
        let pivot = camera.screen_from_world(self.pivot());
        list.ring(pivot, 4.5, line);
        for axis in DVec2::AXES {
            list.screen_polyline([pivot - 9.0 * axis, pivot + 9.0 * axis], line);
        }
        for (grip, at) in grips {
            match grip {
                Grip::Turn => list.disc(at, 6.0, palette.canvas, line),
                Grip::Shear => {
                    for way in [DVec2::X, DVec2::NEG_X] {
                        list.arrowhead(at + way * 10.0, way, 9.0, palette.accent);
                    }
                }
                Grip::Move | Grip::Pivot | Grip::Scale(_) => {
                    list.plate(at, DVec2::splat(8.0), 1.0, palette.canvas, line)
                }
            }
        }
    }
}
