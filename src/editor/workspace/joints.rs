//! The joint or the seam that commands apply to, and the tour of the worst joints.

use std::cmp::Ordering;

use glam::{DVec2, DVec3};

use crate::analysis::{Continuity, Grade, Level};
use crate::brep::{EdgeKind, JudgedEdge};
use crate::document::{JointSite, Object, ObjectId, SeamSite, SitedJoint, SitedSeam};
use crate::editor::{Notice, Workspace};
use crate::nurbs::Along;
use crate::scene::{BodyPart, Overlay, Target};

/// The spans beside a joint that is visited are at least this many points long.
const VISITED_SIZE: f64 = 120.0;

/// What is wrong at a joint, the worst first.
#[derive(PartialEq, PartialOrd)]
enum Flaw {
    Crack,
    Gap,
    Kink,
    /// An open edge with no other near it.
    Border,
    MeantCorner,
    CurvatureJump,
}

/// A joint, a seam or an edge below G2.
struct Stop {
    target: Target,
    edge: Option<JudgedEdge>,
    grade: Grade,
    gap: f64,
    degrees: Option<f64>,
    curvature_jump: f64,
    place: DVec3,
    /// Of what should be in view.
    size: f64,
}

impl Stop {
    fn at_joint(SitedJoint { site, continuity }: SitedJoint) -> Self {
        let [before, after] = [continuity.before, continuity.after];
        Self {
            target: Target::Joint(site),
            edge: None,
            grade: continuity.grade(),
            gap: continuity.gap(),
            degrees: continuity.angle(),
            curvature_jump: before.curvature.unwrap_or_default().distance(after.curvature.unwrap_or_default()),
            place: continuity.position(),
            size: before.size.max(after.size),
        }
    }

    fn at_seam(SitedSeam { site, seam }: SitedSeam) -> Self {
        Self {
            target: Target::Seam(site),
            edge: None,
            grade: seam.grade,
            gap: seam.gap(),
            degrees: Some(seam.angle),
            curvature_jump: 0.0,
            place: seam.middle,
            size: seam.curve.bounds().size(),
        }
    }

    fn at_edge(object: &Object, edge: JudgedEdge, size: f64) -> Self {
        Self {
            target: Target::Edge(object.id, edge.index),
            edge: Some(edge),
            grade: edge.grade,
            gap: edge.jumps.gap,
            degrees: Some(edge.jumps.degrees),
            curvature_jump: edge.jumps.curvature,
            place: edge.place,
            size,
        }
    }

    /// The worst is least: by its flaw, and of each flaw the largest.
    fn rank(&self) -> (Flaw, f64) {
        let angle = self.degrees.unwrap_or(180.0);
        let kind = self.edge.map(|edge| edge.kind);
        match self.grade.geometric {
            ..0 if kind == Some(EdgeKind::Crack) => (Flaw::Crack, -self.gap),
            ..0 if kind == Some(EdgeKind::Open) => (Flaw::Border, -self.size),
            ..0 => (Flaw::Gap, -self.gap),
            0 if angle <= Continuity::KINK => (Flaw::Kink, -angle),
            0 => (Flaw::MeantCorner, -angle),
            1.. => (Flaw::CurvatureJump, -self.curvature_jump),
        }
    }
}

impl Workspace {
    /// Makes `site` the joint that commands apply to.
    pub fn choose_joint(&mut self, site: JointSite) {
        if !self.selection.active.is_some_and(|active| site.objects().contains(&active)) {
            self.select_object(site.objects()[0], false);
        }
        match site {
            JointSite::Inner { u, .. } => self.set_cursor(u),
            JointSite::Ends(ends) => {
                let own = ends.into_iter().find(|(id, _)| Some(*id) == self.selection.active);
                if let Some((_, end)) = own {
                    self.set_cursor_share(Along::U, end.of([0.0, 1.0]));
                }
            }
        }
        self.joint = Some(site);
        self.seam = None;
        self.last_level = None;
    }

    /// Goes to the worst joint or seam, or from one that was chosen to the next.
    pub fn visit_worst_joint(&mut self) {
        let design = self.design();
        let splines = design.visible().filter(|object| object.as_spline().is_some());
        let joints = splines.flat_map(|object| object.joints(design.tolerances())).chain(design.contacts());
        let seams = design.seams_of(|_| true).into_iter().map(Stop::at_seam);
        let mut stops =
            Vec::from_iter(joints.map(Stop::at_joint).chain(seams).filter(|stop| !stop.grade.meets(Level::G2)));
        let mut sharp = 0;
        for (object, body) in design.visible().filter_map(|object| Some((object, object.body()?))) {
            for edge in body.edges(design.tolerances()) {
                sharp += usize::from(edge.kind == EdgeKind::Sharp);
                if edge.kind < EdgeKind::Sharp {
                    let curve = body.brep().edge_curve(&body.brep().edges()[edge.index]);
                    stops.push(Stop::at_edge(object, edge, curve.bounds().size()));
                }
            }
        }
        stops.sort_by(|a, b| a.rank().partial_cmp(&b.rank()).unwrap_or(Ordering::Equal));
        if stops.is_empty() {
            self.notice = Some(Notice::info(if sharp > 0 {
                "Every edge is G2, or was meant to be sharp"
            } else {
                "Every joint is G2"
            }));
            return;
        }
        let is_chosen = |stop: &Stop| match stop.target {
            Target::Joint(site) => self.joint.is_some_and(|chosen| chosen.is(site)),
            Target::Edge(id, edge) => design.get(id).is_some_and(|object| self.selection.edge_of(object) == Some(edge)),
            other => self.seam.map(Target::Seam) == Some(other),
        };
        let visited = stops.iter().position(is_chosen).filter(|_| self.last_level.is_none());
        let index = visited.map_or(0, |index| (index + 1) % stops.len());
        let stop = &stops[index];
        let units = design.units().symbol();
        let (flaw, advice) = match stop.edge {
            Some(edge) => (edge.in_words(units), "Press W for the next"),
            None => (
                stop.grade.in_detail(Some(stop.gap), stop.degrees, units),
                "Click its badge to match it, or press W for the next",
            ),
        };
        let text = format!("{} of {} below G2: {flaw}. {advice}.", index + 1, stops.len());

        self.pan(self.camera.size / 2.0 - self.camera.screen_from_world(stop.place));
        let size = stop.size * self.camera.scale();
        if size > 0.0 && size < VISITED_SIZE {
            self.zoom_at(self.camera.size / 2.0, VISITED_SIZE / size);
        }
        self.overlays.set(Overlay::Continuity, true);
        if let Target::Joint(site) = stop.target {
            self.choose_joint(site);
        } else if let Target::Seam(site) = stop.target {
            self.choose_seam(site);
        } else if let Target::Edge(object, edge) = stop.target {
            self.choose_part(object, BodyPart::Edge(edge));
        }
        self.notice = Some(Notice::info(text));
    }

    /// The joint that was clicked, for as long as it is one of the active curve's.
    pub fn picked_joint(&self) -> Option<JointSite> {
        let (site, active) = self.joint.zip(self.selection.active)?;
        (site.objects().contains(&active) && self.design().has_site(site)).then_some(site)
    }

    /// The joint or the seam that a level would be matched at.
    pub fn chosen_badge(&self) -> Option<Target> {
        let situation = self.situation(self.design())?;
        situation.joint().map(Target::Joint).or_else(|_| situation.seam().map(Target::Seam)).ok()
    }

    pub fn choose_part(&mut self, id: ObjectId, part: BodyPart) {
        if self.selection.active != Some(id) {
            self.select_object(id, false);
        }
        self.selection.part = self.design().get(id).map(|object| (object.shape.revision(), part));
        self.joint = None;
        self.seam = None;
        self.last_level = None;
    }

    /// If the object is a body, its face or edge at this position on screen.
    pub fn choose_part_at(&mut self, id: ObjectId, position: DVec2) {
        if let Some(part) = self.design().get(id).and_then(|object| self.scene().part_of_body(object, position)) {
            self.choose_part(id, part);
        }
    }

    /// Makes `site` the seam that commands apply to.
    pub fn choose_seam(&mut self, site: SeamSite) {
        if !self.selection.active.is_some_and(|active| site.objects.contains(&active)) {
            self.select_object(site.objects[1], false);
        }
        self.seam = Some(site);
        self.joint = None;
        self.last_level = None;
    }
}
