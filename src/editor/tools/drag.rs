//! The select tool from press to release. Each move is applied to the design as it was at the press.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec2, DVec3};

use crate::brep::SurfaceLocator;
use crate::document::{Object, ObjectId};
use crate::editor::{EditError, Guide, Handles, Pointer, Workspace};
use crate::numbers::{nearest_multiple, rounded, to_digits};
use crate::nurbs::Along;
use crate::scene::{BodyPart, DisplayList, REACH, Selection, Stroke, Target};
use crate::shapes::{Handle, Shape};

/// A press that moves less than this many points is a click.
const CLICK_SLOP: f64 = 3.0;

/// A drag of this many points doubles a weight.
const POINTS_PER_DOUBLING: f64 = 40.0;

/// A dragged weight this close to 1 becomes 1, which the pointer could hardly hit otherwise.
const UNIT_WEIGHT_SNAP: f64 = 0.03;
/// Past these a drag no longer changes the shape visibly. Other weights can be typed.
const MIN_DRAGGED_WEIGHT: f64 = 1e-3;
const MAX_DRAGGED_WEIGHT: f64 = 1e3;
/// One drag shrinks a ball to no less than this share, so that its radius stays positive.
const MIN_BALL_GROWTH: f64 = 0.02;

#[derive(Debug)]
pub struct Gesture {
    pub target: Option<Target>,
    /// Where the press was in the design, so that the view can change in mid-drag.
    pressed: DVec3,
    /// The exact position of what was grabbed.
    anchor: DVec3,
    selection_before: Selection,
    pub is_boxing: bool,
    /// Set once the press has become a drag.
    latest: Option<DVec2>,
}

/// A drag on a surface that is not pliable selects, since its net lies over it. With Alt it moves the surface, as on a curve.
fn is_boxing(workspace: &Workspace, target: Option<Target>, pointer: Pointer) -> bool {
    match target {
        None | Some(Target::Joint(_) | Target::Seam(_) | Target::Edge(..)) => true,
        Some(Target::Body(id, _)) => !pointer.modifiers.alt && (pointer.modifiers.shift || !workspace.is_pliable(id)),
        Some(Target::Fill(_)) => pointer.modifiers.shift,
        Some(
            Target::Handle(..)
            | Target::Ring(..)
            | Target::Cursor
            | Target::Curve(..)
            | Target::Side(..)
            | Target::Row(..)
            | Target::Axis(_),
        ) => false,
    }
}

impl Gesture {
    pub fn begin(workspace: &mut Workspace, target: Option<Target>, pointer: Pointer) -> Self {
        let selection_before = workspace.selection.clone();
        let add = pointer.modifiers.shift;
        let is_boxing = is_boxing(workspace, target, pointer);
        match target {
            Some(Target::Handle(object, Handle::Point(node)) | Target::Ring(object, node)) => {
                let kept = add || workspace.selection.points.contains(&(object, node));
                workspace.select_point(object, node, kept);
                if !pointer.modifiers.alt {
                    workspace.select_twins(object, node);
                }
            }
            Some(Target::Row(object, node, along)) => workspace.select_row(object, node, along, add),
            Some(
                Target::Curve(object, _) | Target::Side(object, _) | Target::Body(object, _) | Target::Fill(object),
            ) if !is_boxing => {
                workspace.select_shape(object, add || workspace.selection.objects.contains(&object));
                workspace.selection.points.clear();
            }
            _ => {}
        }
        let anchor = match target {
            Some(Target::Curve(object, u)) => workspace.design().curve(object).map(|object| object.curve.nurbs().at(u)),
            Some(Target::Axis(_) | Target::Row(..)) => workspace.scene().gizmo(),
            Some(Target::Body(..)) => workspace.scene().place_on_body(pointer.position),
            _ => target
                .and_then(Target::handle)
                .and_then(|(object, handle)| Some(workspace.design().get(object)?.shape.tip(handle))),
        };
        let pressed = workspace.camera.place_at(pointer.position, anchor.or(Some(workspace.camera.center())));
        workspace.hover = target;
        Self { target, pressed, anchor: anchor.unwrap_or(pressed), selection_before, is_boxing, latest: None }
    }

    pub fn follow(&mut self, workspace: &mut Workspace, pointer: Pointer) {
        workspace.hover = self.target;
        let start = workspace.camera.screen_from_world(self.pressed);
        if self.latest.is_none() && pointer.position.distance(start) < CLICK_SLOP {
            return;
        }
        self.latest = Some(pointer.position);
        if self.is_boxing {
            let kept = if pointer.modifiers.shift { self.selection_before.clone() } else { workspace.no_selection() };
            workspace.hover = None;
            workspace.select_box([start, pointer.position], kept, &self.selection_before);
            return;
        }
        let bends = |object| {
            !pointer.modifiers.alt
                && workspace.selection.objects.len() == 1
                && workspace.design().get(object).and_then(Object::as_spline).is_some()
        };
        // A point that makes no valid shape is passed over, and the last good one stays on show.
        let _ = match self.target {
            Some(Target::Handle(_, Handle::Point(_)) | Target::Row(..)) => self.move_points(workspace, pointer),
            Some(Target::Handle(object, handle)) => self.turn_tangent(workspace, pointer, object, handle),
            Some(Target::Ring(object, node)) => self.pull_ring(workspace, pointer, object, node),
            Some(Target::Axis(axis)) => self.move_along(workspace, pointer, axis),
            Some(Target::Curve(object, u)) if bends(object) => {
                let target = self.destination(workspace, pointer, |other, _| other == object);
                workspace.draft("Bend curve", |design| {
                    let bent = design.curve(object).ok_or(EditError::NoObject)?.curve.bent(u, target)?;
                    design.set_shape(object, bent);
                    Ok(())
                })
            }
            Some(Target::Body(object, _)) if !pointer.modifiers.alt && workspace.is_pliable(object) => {
                self.bend_surface(workspace, pointer, object)
            }
            Some(Target::Cursor) => {
                slide_cursor(workspace, pointer);
                Ok(())
            }
            Some(Target::Curve(..) | Target::Side(..) | Target::Body(..) | Target::Fill(_)) => {
                self.move_objects(workspace, pointer)
            }
            // These drag a box, which is dealt with above.
            None | Some(Target::Joint(_) | Target::Seam(_) | Target::Edge(..)) => Ok(()),
        };
    }

    /// Says whether this was a click on a badge.
    pub fn end(&self, workspace: &mut Workspace, pointer: Pointer) -> bool {
        workspace.snap = None;
        if self.latest.is_some() {
            workspace.commit();
            return false;
        }
        let toggle = pointer.modifiers.shift;
        let before = &self.selection_before;
        match (self.target, self.target.and_then(Target::object)) {
            (Some(Target::Handle(object, Handle::Point(node))), _) if !toggle => {
                workspace.select_point(object, node, false);
                if !pointer.modifiers.alt {
                    workspace.select_twins(object, node);
                }
            }
            (Some(Target::Handle(object, Handle::Point(node))), _) if before.points.contains(&(object, node)) => {
                workspace.selection.points.remove(&(object, node));
            }
            (_, Some(object)) if toggle && before.objects.contains(&object) => workspace.deselect_shape(object),
            (_, Some(object)) => {
                workspace.select_shape(object, toggle);
                if !toggle {
                    workspace.choose_part_at(object, pointer.position);
                }
            }
            (Some(Target::Edge(object, edge)), _) => workspace.choose_part(object, BodyPart::Edge(edge)),
            (Some(Target::Joint(site)), _) => workspace.choose_joint(site),
            (Some(Target::Seam(site)), _) => workspace.choose_seam(site),
            (None, _) if !toggle => workspace.selection = workspace.no_selection(),
            _ => {}
        }
        matches!(self.target, Some(Target::Joint(_) | Target::Seam(_)))
    }

    pub fn cancel(self, workspace: &mut Workspace) {
        workspace.snap = None;
        if self.is_boxing {
            workspace.selection = self.selection_before;
        }
        workspace.discard_draft();
    }

    /// Where the anchor goes, after the axis lock and snapping.
    fn destination(
        &self,
        workspace: &mut Workspace,
        pointer: Pointer,
        moving: impl Fn(ObjectId, Option<usize>) -> bool,
    ) -> DVec3 {
        let travel = workspace.camera.place_at(pointer.position, Some(self.anchor)) - self.pressed;
        if !pointer.modifiers.shift {
            return workspace.land(self.anchor + travel, pointer.modifiers, moving);
        }
        let axis = travel.abs().max_position();
        let mut point = self.anchor;
        point[axis] += travel[axis];
        point[axis] = workspace.land(point, pointer.modifiers, moving)[axis];
        point
    }

    fn move_points(&self, workspace: &mut Workspace, pointer: Pointer) -> Result<(), EditError> {
        let handles = if pointer.modifiers.alt { Handles::Stay } else { Handles::Follow };
        let nodes: BTreeMap<ObjectId, BTreeSet<usize>> =
            workspace.selection.objects.iter().map(|&id| (id, workspace.moving_nodes(id, handles))).collect();
        let moving = |object, node: Option<usize>| {
            nodes.get(&object).is_some_and(|nodes| node.is_none_or(|node| nodes.contains(&node)))
        };
        let to = self.destination(workspace, pointer, moving);
        if handles == Handles::Follow
            && workspace.selection.points.len() == 1
            && let Some(&(id, handle)) = workspace.selection.points.first()
            && let Some(moves) = workspace.smooth_handle_moves(id, handle, to)
        {
            return workspace.draft("Move handle", |design| {
                Ok(design.get_mut(id).ok_or(EditError::NoObject)?.shape.move_points(&moves)?)
            });
        }
        workspace.draft_shift("Move points", handles, self.anchor, to)
    }
    fn bend_surface(&self, workspace: &mut Workspace, pointer: Pointer, id: ObjectId) -> Result<(), EditError> {
        let travel = self.destination(workspace, pointer, |object, _| object == id) - self.anchor;
        workspace.draft("Bend surface", |design| {
            let shape = &mut design.get_mut(id).ok_or(EditError::NoObject)?.shape;
            let net = shape.own_surface().ok_or(EditError::NoObject)?;
            let moves = net.moves_to_bend(SurfaceLocator::new(net.nurbs()).closest(self.anchor).uv, travel)?;
            Ok(shape.move_points(&moves)?)
        })
    }

    fn move_objects(&self, workspace: &mut Workspace, pointer: Pointer) -> Result<(), EditError> {
        let objects = workspace.selection.objects.clone();
        let travel = self.destination(workspace, pointer, |object, _| objects.contains(&object)) - self.anchor;
        // What was grabbed is at no round point, so it is the distance that is rounded.
        let travel = if workspace.snap.is_none() { workspace.tidy(travel) } else { travel };
        workspace.draft_transform("Move objects", DAffine3::from_translation(travel))
    }

    fn move_along(&self, workspace: &mut Workspace, pointer: Pointer, axis: usize) -> Result<(), EditError> {
        let camera = workspace.camera;
        let direction = DVec3::AXES[axis];
        let [from, to] = [camera.screen_from_world(self.pressed), pointer.position]
            .map(|at| camera.along_line(at, self.anchor, direction));
        let Some(distance) = to.zip(from).map(|(to, from)| to - from) else { return Ok(()) };
        let step = if workspace.snapping.grid != pointer.modifiers.command {
            workspace.scene().grid_step()
        } else {
            workspace.finest_step()
        };
        let travel = direction * nearest_multiple(distance, step);
        if workspace.selection.points.is_empty() {
            workspace.draft_transform("Move objects", DAffine3::from_translation(travel))
        } else {
            workspace.draft_shift("Move points", Handles::Follow, DVec3::ZERO, travel)
        }
    }

    fn turn_tangent(
        &self,
        workspace: &mut Workspace,
        pointer: Pointer,
        id: ObjectId,
        handle: Handle,
    ) -> Result<(), EditError> {
        let tip = self.destination(workspace, pointer, |_, node| node.is_none());
        let is_alone = pointer.modifiers.alt || workspace.is_pinned_as_corner(id, handle.node());
        workspace.draft("Drag tangent", |design| {
            Ok(design.edit_spline(id, |spline| {
                let value = (tip - spline.nodes[handle.node()].position) / spline.arrow_scale(handle);
                if is_alone {
                    spline.set_value(handle, value)
                } else {
                    spline.set_paired(handle, value)
                }
                Ok(())
            })?)
        })
    }

    /// Changes a point's weight, or a ball's size.
    fn pull_ring(
        &self,
        workspace: &mut Workspace,
        pointer: Pointer,
        id: ObjectId,
        node: usize,
    ) -> Result<(), EditError> {
        let [center, start] = [self.anchor, self.pressed].map(|point| workspace.camera.screen_from_world(point));
        // Measured along the ring's radius at the press, so that dragging on through the centre keeps shrinking.
        let outward = (pointer.position - start).dot((start - center).normalize_or_zero());
        let tidy = |value: f64| to_digits(value, 3);
        let shape = &workspace.history.committed().get(id).ok_or(EditError::NoObject)?.shape;
        let (label, changed) = match shape {
            Shape::Solid(solid) => {
                let growth = (1.0 + outward / start.distance(center)).max(MIN_BALL_GROWTH);
                let resized =
                    solid.with_blob(|blob| blob.balls[node].radius = tidy(blob.balls[node].radius * growth))?;
                ("Resize ball", resized.into())
            }
            Shape::Curve(_) | Shape::Surface(_) | Shape::Body(_) | Shape::Implicit(_) => {
                let pulled = shape.weight(node).unwrap_or(1.0) * (outward / POINTS_PER_DOUBLING).exp2();
                let weight = if (pulled - 1.0).abs() < UNIT_WEIGHT_SNAP {
                    1.0
                } else {
                    tidy(pulled).clamp(MIN_DRAGGED_WEIGHT, MAX_DRAGGED_WEIGHT)
                };
                ("Drag weight", shape.with_weights(|other, old| if other == node { weight } else { old })?)
            }
        };
        workspace.draft(label, |design| {
            design.set_shape(id, changed);
            Ok(())
        })
    }

    pub fn draw(&self, workspace: &Workspace, list: &mut DisplayList) {
        if let (Some(Target::Ring(id, node)), Some(pointer)) = (self.target, self.latest)
            && let Some(weight) = workspace.design().get(id).and_then(|object| object.shape.weight(node))
        {
            list.tag(pointer + DVec2::new(0.0, -22.0), format!("weight {}", rounded(weight, 3)), list.palette.text);
        }
        if self.is_boxing
            && let Some(corner) = self.latest
        {
            let start = list.camera.screen_from_world(self.pressed);
            let color = list.palette.accent;
            let outline = Stroke::solid(1.0, color);
            list.plate(start.midpoint(corner), (corner - start).abs(), 0.0, color.faded(0.08), outline);
        }
    }
}

fn slide_cursor(workspace: &mut Workspace, pointer: Pointer) {
    let Some(object) = workspace.active() else { return };
    let camera = workspace.camera;
    if let Some((_, hit)) = workspace.scene().first_hit([object].into_iter(), pointer.position) {
        for along in Along::BOTH {
            workspace.set_cursor_share(along, along.of(hit.shares));
        }
    } else if let Some(guide) = Guide::of(object, Along::U).filter(|guide| guide.along.is_none())
        && let Some(u) = workspace.scene().nearest_on(&guide.curve, pointer.position)
    {
        workspace.slide_cursor(&guide, u, |knot| {
            camera.screen_from_world(guide.curve.nurbs().at(knot)).distance(pointer.position) <= REACH
        });
    }
}
