//! Matching and pinning the joint that was clicked, or the one nearest to the cursor.

use std::cmp::Ordering;

use crate::analysis::{Continuity, Level};
use crate::document::{JointSite, Object, Pin, SeamSite, SitedJoint};
use crate::editor::{EditError, Notice, Workspace};
use crate::nurbs::Along;
use crate::scene::Overlay;

/// A corner that turns by more degrees than this was probably meant.
const KINK: f64 = 20.0;

/// The spans beside a joint that is visited are at least this many points long.
const VISITED_SIZE: f64 = 120.0;

/// The worst is least: gaps, kinks, meant corners, then jumps in curvature, and of each the largest.
fn rank(joint: &Continuity) -> (u8, f64) {
    let angle = joint.angle().unwrap_or(180.0);
    match joint.geometric {
        ..0 => (0, -joint.gap()),
        0 => (if angle <= KINK { 1 } else { 2 }, -angle),
        _ => (3, -joint.before.curvature.unwrap_or_default().distance(joint.after.curvature.unwrap_or_default())),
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
                own.into_iter().for_each(|(_, end)| self.set_cursor_share(Along::U, end.of([0.0, 1.0])));
            }
        }
        self.joint = Some((site, None));
    }

    /// Goes to the worst joint, or from one that was chosen to the next.
    pub fn visit_worst_joint(&mut self) {
        let design = self.design();
        let inner = design.visible().filter(|object| object.as_spline().is_some()).flat_map(Object::joints);
        let mut flawed =
            Vec::from_iter(inner.chain(design.contacts()).filter(|joint| !joint.continuity.meets(Level::G2)));
        flawed.sort_by(|a, b| rank(&a.continuity).partial_cmp(&rank(&b.continuity)).unwrap_or(Ordering::Equal));
        if flawed.is_empty() {
            return self.notice = Some(Notice::info("Every joint is G2"));
        }
        let visited = self
            .joint
            .filter(|(_, matched)| matched.is_none())
            .and_then(|(site, _)| flawed.iter().position(|joint| joint.site.is(site)));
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
        let ((site, _), active) = self.joint.zip(self.selection.active)?;
        (site.objects().contains(&active) && self.design().has_site(site)).then_some(site)
    }

    pub fn chosen_joint(&self) -> Result<JointSite, EditError> {
        let (design, active) = (
            self.design(),
            self.active().and_then(Object::as_curve).ok_or(EditError::Unavailable("select a curve first"))?,
        );

        let nearest = || {
            let cursor = active.curve.nurbs().at(self.cursor()?);
            let inner = self
                .cursor()
                .and_then(|u| active.curve.nearest_joint(u))
                .map(|u| JointSite::Inner { object: active.id, u });
            let seam = active
                .curve
                .spline()
                .closed
                .then(|| JointSite::Inner { object: active.id, u: active.curve.nurbs().domain()[1] });
            let sites =
                inner.into_iter().chain(seam).chain(design.contacts_of(active).into_iter().map(|joint| joint.site));
            let distances = sites.filter_map(|site| Some((design.measure(site)?.position().distance(cursor), site)));
            distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, site)| site)
        };
        self.picked_joint()
            .or_else(nearest)
            .ok_or(EditError::Unavailable("the curve has no joint, and touches no other"))
    }

    /// A pinned joint is held at the new level from then on.
    pub fn match_joint(&mut self, level: Level) -> Result<(), EditError> {
        let site = self.chosen_joint()?;
        let is_pinned = self.design().pin_at(site).is_some();
        self.draft(&format!("Match {level}"), |design| {
            Ok(if is_pinned { design.pin_joint(site, Some(level)) } else { design.match_joint(site, level) }?)
        })?;
        self.commit();
        self.joint = Some((site, Some(level)));
        Ok(())
    }

    /// Pins at the level last asked for, or else at the best that the joint has.
    pub fn toggle_pin(&mut self) -> Result<(), EditError> {
        let (site, design) = (self.chosen_joint()?, self.design());
        let asked = self.joint.filter(|(chosen, _)| *chosen == site).and_then(|(_, level)| level);
        let mut levels = asked.into_iter().chain(Level::ALL.into_iter().rev());
        let level = design
            .pin_at(site)
            .is_none()
            .then(|| levels.find(|&level| design.holds(Pin { site, level })).unwrap_or(Level::C0));
        self.draft(if level.is_some() { "Pin joint" } else { "Unpin joint" }, |design| {
            Ok(design.pin_joint(site, level)?)
        })?;
        self.commit();
        Ok(())
    }

    /// Makes `site` the seam that commands apply to.
    pub fn choose_seam(&mut self, site: SeamSite) {
        if !self.selection.active.is_some_and(|active| site.objects.contains(&active)) {
            self.select_object(site.objects[1], false);
        }
        self.seam = Some(site);
    }

    /// The seam that was clicked, or the nearest edges of two selected surfaces. The active surface comes second.
    pub fn chosen_seam(&self) -> Result<SeamSite, EditError> {
        let active = self.active().ok_or(EditError::NoObject)?.id;
        let other = self
            .selection
            .objects
            .iter()
            .copied()
            .find(|&id| id != active && self.design().get(id).and_then(Object::surface).is_some());
        let clicked = self.seam.filter(|site| site.objects.contains(&active) && self.design().seam_at(*site).is_some());
        let site = clicked.or_else(|| self.design().nearest_edges([other?, active]));
        let site = site.ok_or(EditError::Unavailable("click the badge of an edge, or select two surfaces"))?;
        Ok(if site.objects[1] == active { site } else { site.swapped() })
    }
}
