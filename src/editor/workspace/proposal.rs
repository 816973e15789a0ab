//! From a menu item and the selection to an edit.

use glam::DVec3;

use super::Workspace;
use crate::document::{Design, Object, ObjectId};
use crate::editor::EditError;
use crate::operations::{Edit, FINE_TOLERANCE, MenuItem, Placement, Situation, Takes, Yields};
use crate::scene::Target;

impl Workspace {
    /// `None` if the active object is not in `design`.
    pub fn situation<'a>(&'a self, design: &'a Design) -> Option<Situation<'a>> {
        let active = design.get(self.selection.active?)?;
        Some(Situation {
            design,
            active,
            selected: &self.selection.objects,
            points: &self.selection.points,
            pointed: if let Some(Target::Curve(id, u)) = self.hover { Some((id, u)) } else { None },
            cursor: self.cursor,
            picked_joint: self.picked_joint(),
            picked_seam: self.seam,
            picked_face: self.selection.face_of(active),
            last_level: self.last_level,
            pixel: self.camera.world_length(1.0),
            facing: DVec3::AXES[self.camera.work_axes()[2]],
            objects: vec![active.id],
            tolerance: 0.0,
        })
    }

    /// The edit that a menu item starts with, or why it does not apply.
    pub fn proposal(&self, item: &MenuItem) -> Result<Edit, EditError> {
        let mut tool = item.tool.clone();
        let about = tool.about();
        let adds = about.yields != Yields::Change && item.placement != Placement::InPlace;
        let mut situation = self.situation(self.design()).ok_or(EditError::NoObject)?;
        let is_offered = |object: &Object| item.section.concerns(object) && (adds || object.is_editable());
        if matches!(about.takes, Takes::Curves { .. }) {
            situation.objects = self.selected_in_order(is_offered);
            tool.arrange(self.design(), &mut situation.objects);
        } else {
            if situation.active.locked && !adds {
                return Err(EditError::Locked);
            }
            if !item.section.concerns(situation.active) {
                return Err(EditError::Unavailable(item.section.advice()));
            }
            if matches!(about.takes, Takes::Each | Takes::Region | Takes::Shapes)
                && self.selection.objects.contains(&situation.active.id)
            {
                let active = situation.active.id;
                situation.objects = self.selected_in_order(|object| object.id == active || is_offered(object));
            }
            let mut chosen = situation.objects.iter().filter_map(|&id| self.design().get(id));
            if !chosen.any(|object| tool.accepts(object).is_ok()) {
                tool.accepts(situation.active)?;
            }
        }
        situation.tolerance = situation.round_share(tool.first_tolerance().unwrap_or(FINE_TOLERANCE));
        tool.suggest(&mut situation)?;
        if let Some(reason) = about.takes.refusal(situation.objects.len()) {
            return Err(EditError::Unavailable(reason));
        }
        let mut edit = Edit::with_boxed(tool, situation.objects).within(situation.tolerance);
        edit.accepts_a_miss = true;
        if adds {
            edit.placement = item.placement;
        }
        Ok(edit)
    }

    fn selected_in_order(&self, is_offered: impl Fn(&Object) -> bool) -> Vec<ObjectId> {
        let selected = self.design().objects().iter().filter(|object| self.selection.objects.contains(&object.id));
        selected.filter(|object| is_offered(object)).map(|object| object.id).collect()
    }
}
