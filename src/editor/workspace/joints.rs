//! The joint or the seam that commands apply to, and the tour of the worst joints.

use std::cmp::Ordering;

use crate::analysis::{Continuity, Level};
use crate::document::{JointSite, Object, SeamSite, SitedJoint};
use crate::editor::{Notice, Workspace};
use crate::nurbs::Along;
use crate::scene::{Overlay, Target};

/// A corner that turns by more degrees than this was probably meant.
const KINK: f64 = 20.0;

/// The spans beside a joint that is visited are at least this many points long.
const VISITED_SIZE: f64 = 120.0;

/// What is wrong at a joint, the worst first.
#[derive(PartialEq, PartialOrd)]
enum Flaw {
    Gap,
    Kink,
    MeantCorner,
    CurvatureJump,
}

/// The worst is least: by its flaw, and of each flaw the largest.
fn rank(joint: &Continuity) -> (Flaw, f64) {
    let angle = joint.angle().unwrap_or(180.0);
    match joint.geometric {
        ..0 => (Flaw::Gap, -joint.gap()),
        0 if angle <= KINK => (Flaw::Kink, -angle),
        0 => (Flaw::MeantCorner, -angle),
        1.. => {
            let jump = joint.before.curvature.unwrap_or_default().distance(joint.after.curvature.unwrap_or_default());
            (Flaw::CurvatureJump, -jump)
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
        self.last_level = None;
    }

    /// Goes to the worst joint, or from one that was chosen to the next.
    pub fn visit_worst_joint(&mut self) {
        let design = self.design();
        let inner = design.visible().filter(|object| object.as_spline().is_some()).flat_map(Object::joints);
        let mut flawed =
            Vec::from_iter(inner.chain(design.contacts()).filter(|joint| !joint.continuity.meets(Level::G2)));
        flawed.sort_by(|a, b| rank(&a.continuity).partial_cmp(&rank(&b.continuity)).unwrap_or(Ordering::Equal));
        if flawed.is_empty() {
            self.notice = Some(Notice::info("Every joint is G2"));
            return;
        }
        let visited = match self.joint {
            Some(site) if self.last_level.is_none() => flawed.iter().position(|joint| joint.site.is(site)),
            _ => None,
        };
        let index = visited.map_or(0, |index| (index + 1) % flawed.len());
        let SitedJoint { site, continuity } = flawed[index];
        let flaw = continuity.grade().in_detail(Some(continuity.gap()), continuity.angle(), design.units().symbol());
        let text = format!(
            "{} of {} below G2: {flaw}. Click its badge to match it, or press W for the next.",
            index + 1,
            flawed.len()
        );
        self.pan(self.camera.size / 2.0 - self.camera.screen_from_world(continuity.position()));
        let size = continuity.before.size.max(continuity.after.size) * self.camera.scale();
        if size > 0.0 && size < VISITED_SIZE {
            self.zoom_at(self.camera.size / 2.0, VISITED_SIZE / size);
        }
        self.overlays.set(Overlay::Continuity, true);
        self.choose_joint(site);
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

    /// Makes `site` the seam that commands apply to.
    pub fn choose_seam(&mut self, site: SeamSite) {
        if !self.selection.active.is_some_and(|active| site.objects.contains(&active)) {
            self.select_object(site.objects[1], false);
        }
        self.seam = Some(site);
    }
}
