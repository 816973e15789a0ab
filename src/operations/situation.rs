//! What a person is pointing at, from which a tool suggests its first settings.

use std::collections::BTreeSet;

use glam::DVec3;

use super::error::{OperationError, unfit};
use crate::analysis::Level;
use crate::brep::Plane;
use crate::document::{CurveObject, Design, JointSite, Object, ObjectId, SeamSite};
use crate::numbers::round_step;
use crate::nurbs::Along;
use crate::shapes::ShapeError;

/// Stands in for the size of a shape that has none, so that a share of it is still a length.
const LEAST_SIZE: f64 = 1e-9;

pub struct Situation<'a> {
    pub design: &'a Design,
    pub active: &'a Object,
    pub selected: &'a BTreeSet<ObjectId>,
    /// The selected points of every object.
    pub points: &'a BTreeSet<(ObjectId, usize)>,
    /// The place on a curve that is under the pointer.
    pub pointed: Option<(ObjectId, f64)>,
    /// The parameter cursor, as shares of the active object's domain.
    pub cursor: [f64; 2],
    /// The joint and the seam that were clicked.
    pub picked_joint: Option<JointSite>,
    pub picked_seam: Option<SeamSite>,
    /// Of the active body.
    pub picked_face: Option<usize>,
    /// The level that the last edit asked for.
    pub last_level: Option<Level>,
    /// The length of one point on screen.
    pub pixel: f64,
    /// The normal of the plane that is drawn in.
    pub facing: DVec3,
    /// What the tool will be applied to, and how closely. It may change both.
    pub objects: Vec<ObjectId>,
    pub tolerance: f64,
}

impl<'a> Situation<'a> {
    pub fn curve(&self) -> Result<CurveObject<'a>, OperationError> {
        Ok(self.active.as_curve().ok_or(ShapeError::NotACurve)?)
    }

    /// Of the active object.
    pub fn selected_nodes(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.points.range((self.active.id, 0)..=(self.active.id, usize::MAX)).map(|(_, node)| *node)
    }

    /// A round length that is about this share of the active object's size.
    pub fn round_share(&self, share: f64) -> f64 {
        let size = self.active.curve().map_or(self.active.shape.bounds().size(), |curve| curve.extent());
        round_step(share * size.max(LEAST_SIZE))
    }

    /// The parameter under the cursor. On a surface it is u, unless `along` says otherwise.
    pub fn parameter(&self, along: Option<Along>) -> f64 {
        let along = along.unwrap_or_default();
        match (self.active.nurbs(), self.active.surface()) {
            (Some(curve), _) => curve.knots().at_share(self.cursor[0]),
            (None, Some(surface)) => surface.nurbs().knots_along(along).at_share(along.of(self.cursor)),
            (None, None) => 0.0,
        }
    }

    /// The way to project a curve: along its plane's normal, or as it is seen if it is straight or has no plane.
    pub fn projection_of(&self, id: ObjectId) -> Option<DVec3> {
        let form = self.design.get(id)?.nurbs()?;
        let plane = Plane::through(std::slice::from_ref(form)).filter(|_| form.plane().is_some());
        Some(plane.map_or(self.facing, |plane| plane.normal + 0.0))
    }

    /// The other open curves that may be edited: the selected ones, or all of them if none is.
    pub fn open_partners(&self) -> impl Iterator<Item = CurveObject<'a>> {
        let is_alone = self.selected.iter().all(|&id| id == self.active.id);
        self.design.visible_curves().filter(move |other| {
            let is_offered = is_alone || self.selected.contains(&other.id);
            is_offered && other.id != self.active.id && other.is_editable() && !other.curve.spline().closed
        })
    }

    /// The joint that was clicked, or else the active curve's nearest to the cursor.
    pub fn joint(&self) -> Result<JointSite, OperationError> {
        let active = self.curve()?;
        if let Some(site) = self.picked_joint {
            return Ok(site);
        }
        let u = self.parameter(None);
        let mut sites: Vec<JointSite> = Vec::new();
        if let Some(u) = active.curve.nearest_joint(u) {
            sites.push(JointSite::Inner { object: active.id, u });
        }
        if active.curve.spline().closed {
            sites.push(JointSite::Inner { object: active.id, u: active.curve.nurbs().domain()[1] });
        }
        sites.extend(self.design.contacts_of(active).into_iter().map(|joint| joint.site));
        let cursor = active.curve.nurbs().at(u);
        let distances =
            sites.into_iter().filter_map(|site| Some((self.design.measure(site)?.position().distance(cursor), site)));
        let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, site)| site).ok_or(unfit("the curve has no joint, and touches no other"))
    }

    /// Makes that joint's curves the objects, and returns its parameter on the first of them.
    pub fn aim_at_joint(&mut self) -> Result<f64, OperationError> {
        match self.joint()? {
            JointSite::Inner { u, .. } => Ok(u),
            JointSite::Ends(mut ends) => {
                ends.sort_by_key(|&(id, _)| id != self.active.id);
                self.objects = ends.map(|(id, _)| id).into();
                Ok(ends[0].1.of(self.curve()?.curve.nurbs().domain()))
            }
        }
    }

    /// The seam that was clicked, or the nearest edges of two selected surfaces. The active surface comes second.
    pub fn seam(&self) -> Result<SeamSite, OperationError> {
        let active = self.active.id;
        let is_other_surface =
            |&&id: &&ObjectId| id != active && self.design.get(id).and_then(Object::surface).is_some();
        let picked =
            self.picked_seam.filter(|site| site.objects.contains(&active) && self.design.seam_at(*site).is_some());
        let site =
            picked.or_else(|| self.design.nearest_edges([*self.selected.iter().find(is_other_surface)?, active]));
        let site = site.ok_or(unfit("click the badge of an edge, or select two surfaces"))?;
        Ok(if site.objects[1] == active { site } else { site.swapped() })
    }
}
