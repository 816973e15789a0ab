//! Continuity badges. Where they would crowd, the worst joints keep theirs.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use crate::analysis::{Continuity, Forgiven, Grade, Level};
use crate::brep::{EdgeKind, JudgedEdge};
use crate::document::{CurveObject, JointSite, Object, SitedSeam};
use crate::scene::{Align, DisplayList, Overlay, Scene, Stroke, Target};

const SIZE: DVec2 = DVec2::new(43.0, 16.0);

/// Two badges keep at least this far apart.
const CLEARANCE: DVec2 = DVec2::new(62.0, 30.0);

/// Only this many of a body's worst edges get one.
const EDGE_BADGES: usize = 6;

/// More joints than this in view would bury the drawing.
const BUSY: usize = 60;

#[derive(Clone, Copy, Debug)]
pub struct Badge {
    /// A joint, a seam or an edge.
    pub target: Target,
    /// An edge says what it is, in place of its grade.
    edge: Option<JudgedEdge>,
    grade: Grade,
    forgiven: Option<Forgiven>,
    /// A gap or a near-kink, and not a corner that was meant.
    is_suspect: bool,
    pin: Option<Level>,
    /// A place that a surface may hide.
    on_surface: Option<DVec3>,
    anchor: DVec2,
    /// The direction in which the badge is least in the way.
    away: DVec2,
    pub center: DVec2,
}

impl Badge {
    /// Its middle and its half size.
    pub fn area(&self) -> [DVec2; 2] {
        [self.center, SIZE / 2.0]
    }

    pub fn is_under(&self, position: DVec2) -> bool {
        (position - self.center).abs().cmple(SIZE / 2.0 + 2.0).all()
    }

    pub fn draw(&self, list: &mut DisplayList, hovered: bool, units: &str) {
        let palette = list.palette;
        let grade = self.grade;
        let color = palette.continuity(grade);
        let label = match self.edge {
            Some(edge) if matches!(edge.kind, EdgeKind::NearMiss | EdgeKind::Sharp) => {
                edge.amount(units).unwrap_or_default()
            }
            Some(edge) => edge.kind.name().into(),
            None => grade.to_string(),
        };
        let outline = if hovered { Stroke::solid(1.5, color) } else { Stroke::solid(1.0, color.faded(0.55)) };
        list.screen_polyline([self.anchor, self.center], Stroke::solid(1.0, color.faded(0.55)));
        // The shape repeats the colour's message: a corner or a gap gets a square badge.
        let rounding = if grade.geometric > 0 { 8.0 } else { 2.0 };
        list.plate(self.center, SIZE, rounding, palette.canvas.mixed(color, 0.13), outline);
        list.text(self.center, Align::Center, label, 10.5, color);
        if let Some(forgiven) = self.forgiven {
            let beyond = DVec2::Y * (SIZE.y - 1.0) * (self.center.y - self.anchor.y).signum();
            list.text(self.center + beyond, Align::Center, format!("off by {}", forgiven.amount(units)), 9.5, color);
        }
        if let Some(level) = self.pin {
            let color = if grade.meets(level) { palette.text } else { palette.error };
            let point = self.center + DVec2::new(17.0, -4.0);
            let head = self.center + DVec2::new(23.0, -12.0);
            list.screen_polyline([point, head], Stroke::solid(1.5, color));
            list.disc(head, 3.5, color, Stroke::solid(1.0, color));
        }
    }
}

/// Positions on screen, filed by cell so that neighbours are quick to find.
#[derive(Default)]
struct PositionGrid(HashMap<[i64; 2], Vec<DVec2>>);

impl PositionGrid {
    fn cell(position: DVec2) -> [i64; 2] {
        (position / CLEARANCE).floor().to_array().map(|index| index as i64)
    }

    fn add(&mut self, position: DVec2) {
        self.0.entry(Self::cell(position)).or_default().push(position);
    }

    fn has_any_within(&self, position: DVec2, reach: DVec2) -> bool {
        let [column, row] = Self::cell(position);
        let cells = (column - 1..=column + 1).flat_map(|column| (row - 1..=row + 1).map(move |row| [column, row]));
        cells.filter_map(|cell| self.0.get(&cell)).flatten().any(|other| (*other - position).abs().cmplt(reach).all())
    }
}

impl Scene<'_> {
    pub fn badges(&self) -> Vec<Badge> {
        let mut objects = self.objects_in_view();
        objects.retain(|object| self.is_detailed(object));
        self.badges_of(&objects, &self.seams())
    }

    fn edge_badge(&self, object: &Object, edge: JudgedEdge, is_chosen: bool) -> Badge {
        let anchor = self.camera.screen_from_world(edge.place);
        Badge {
            target: Target::Edge(object.id, edge.index),
            edge: Some(edge),
            grade: edge.grade,
            forgiven: None,
            is_suspect: true,
            pin: None,
            on_surface: (!is_chosen).then_some(edge.place),
            anchor,
            away: DVec2::NEG_Y,
            center: anchor,
        }
    }

    pub(super) fn badges_of(&self, objects: &[&Object], seams: &[SitedSeam]) -> Vec<Badge> {
        if !self.overlays.shows(Overlay::Continuity) {
            return Vec::new();
        }
        let camera = self.camera;
        let curves = objects.iter().filter_map(|object| object.as_curve());
        let mut wanted: Vec<Badge> = curves.clone().flat_map(|object| self.inner_badges(object)).collect();
        wanted.extend(
            self.design.contacts_among(curves).iter().map(|joint| self.joint_badge(joint.site, &joint.continuity)),
        );
        wanted.extend(seams.iter().map(|SitedSeam { site, seam }| {
            let anchor = camera.screen_from_world(seam.middle);
            Badge {
                target: Target::Seam(*site),
                edge: None,
                grade: seam.grade,
                forgiven: seam.forgiven,
                is_suspect: true,
                pin: self.design.seam_pin_at(*site).map(|pin| pin.level),
                on_surface: Some(seam.middle),
                anchor,
                away: DVec2::NEG_Y,
                center: anchor,
            }
        }));
        let mut chosen = self.joint.map(Target::Joint).or(self.seam.map(Target::Seam));
        for object in objects {
            chosen = self.selection.edge_of(object).map(|edge| Target::Edge(object.id, edge)).or(chosen);
            for (rank, edge) in self.marked_edges(object).into_iter().enumerate() {
                let is_chosen = self.selection.edge_of(object) == Some(edge.index);
                if is_chosen || (rank < EDGE_BADGES && edge.kind.is_suspect()) {
                    wanted.push(self.edge_badge(object, edge, is_chosen));
                }
            }
        }
        wanted.retain(|badge| camera.shows(badge.anchor, 0.0));
        wanted.sort_by_key(|badge| (Some(badge.target) != chosen, badge.pin.is_none(), badge.grade));
        // On a busy drawing, curves out of focus keep their badges twice as far apart.
        let is_busy = wanted.len() > BUSY;
        // There, and on a painted shape, only what is probably wrong gets one.
        wanted.retain(|badge| badge.is_suspect || !self.is_aside(badge) || !(is_busy || self.is_painted(badge)));
        let mut sparse = PositionGrid::default();

        let mut handles = PositionGrid::default();
        let mut placed = PositionGrid::default();
        let mut hidden = PositionGrid::default();
        let mut badges = Vec::new();
        for (_, at) in objects.iter().filter(|object| self.is_focused(object)).flat_map(|object| self.handles(object)) {
            handles.add(at);
        }
        for badge in wanted {
            if is_busy && self.is_aside(&badge) && sparse.has_any_within(badge.anchor / 2.0, CLEARANCE) {
                continue;
            }
            // A seam has no side of its own, so its badge may go any way.
            let ways = if matches!(badge.target, Target::Seam(_) | Target::Edge(..)) { 4 } else { 2 };
            let positions = [badge.away, -badge.away, badge.away.perp(), -badge.away.perp()]
                .map(|side| badge.anchor + side * (14.0 + (side.abs() * SIZE / 2.0).element_sum()));
            // A smooth joint that lost its first position to a badge gives way, rather than line the other side too.
            if badge.grade.geometric == 2 && placed.has_any_within(positions[0], CLEARANCE) {
                continue;
            }
            let mut free =
                positions.into_iter().take(ways).filter(|&position| !placed.has_any_within(position, CLEARANCE));
            let clear = |position: &DVec2| {
                !handles.has_any_within(*position, SIZE / 2.0 + 7.0) && camera.shows(*position, -SIZE.y / 2.0)
            };
            if let Some(center) = free.clone().find(clear).or_else(|| free.next()) {
                // Looking for a surface in front is slow, so it comes last, and one answer serves the seams nearby.
                if let Some(place) = badge.on_surface {
                    if hidden.has_any_within(badge.anchor, SIZE / 4.0) {
                        continue;
                    } else if self.is_behind_surface(place) {
                        hidden.add(badge.anchor);
                        continue;
                    }
                }
                placed.add(center);
                sparse.add(badge.anchor / 2.0);
                badges.push(Badge { center, ..badge });
            }
        }
        badges
    }

    /// Whether the badge is of an unpinned joint, none of whose curves is in focus.
    fn is_aside(&self, badge: &Badge) -> bool {
        let Target::Joint(site) = badge.target else { return false };
        let mut objects = site.objects().into_iter().filter_map(|id| self.design.get(id));
        badge.pin.is_none() && !objects.any(|object| self.is_focused(object))
    }

    fn is_painted(&self, badge: &Badge) -> bool {
        let Target::Joint(site) = badge.target else { return false };
        self.design.get(site.objects()[0]).is_some_and(|object| !object.paint.is_hairline())
    }

    /// Where joints crowd, the worst stands for them all. Conics and formulas are smooth by definition.
    fn inner_badges<'a>(&'a self, object: CurveObject<'a>) -> impl Iterator<Item = Badge> + 'a {
        let curve = object.curve;
        let runs = self.runs_in_view(curve).filter(|_| curve.definition().is_none());
        let joints = runs.flat_map(|run| {
            if self.is_roomy(run) || !curve.is_long() {
                curve.joints_of(run)
            } else {
                let worst = curve.worst_joint_of(run);
                if worst.iter().all(|joint| joint.continuity.geometric == 2) { &[] } else { worst }
            }
        });
        joints.map(move |joint| {
            self.joint_badge(
                JointSite::Inner { object: object.id, u: joint.u },
                &joint.continuity.within(self.design.tolerances()),
            )
        })
    }

    fn joint_badge(&self, site: JointSite, continuity: &Continuity) -> Badge {
        let anchor = self.camera.screen_from_world(continuity.position());
        let pin = self.design.pin_at(site).map(|pin| pin.level);
        Badge {
            target: Target::Joint(site),
            edge: None,
            grade: continuity.grade(),
            forgiven: continuity.forgiven,
            is_suspect: continuity.geometric < 0
                || (continuity.geometric == 0 && continuity.angle().is_none_or(|angle| angle <= Continuity::KINK)),
            pin,
            on_surface: None,
            anchor,
            away: self.open_side(continuity),
            center: anchor,
        }
    }

    fn open_side(&self, continuity: &Continuity) -> DVec2 {
        let on_screen = |vector: Option<_>| self.camera.screen_vector(vector.unwrap_or_default()).normalize_or_zero();
        let arriving = on_screen(continuity.before.tangent);
        let leaving = on_screen(continuity.after.tangent);
        if arriving.dot(leaving) < 0.9
            && let Some(outside_corner) = (arriving - leaving).try_normalize()
        {
            return outside_corner;
        }
        // Control points and the comb lie outside a bend, so a smooth joint's badge goes inside.
        let normal = arriving.perp().try_normalize().unwrap_or(DVec2::NEG_Y);
        let bend = on_screen(continuity.before.curvature) + on_screen(continuity.after.curvature);
        if normal.dot(bend) < 0.0 { -normal } else { normal }
    }
}
