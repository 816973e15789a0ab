//! Trim and Extend by pointing: the canvas shows what a click would take away or add.

use crate::document::{Design, Object, ObjectId};
use crate::editor::{EditError, Pointer, Workspace};
use crate::operations::{Edit, tools};
use crate::scene::{DisplayList, Stroke};
use crate::shapes::End;

#[derive(Debug)]
pub struct Trimmer {
    pub extends: bool,
    preview: Option<Preview>,
}

#[derive(Debug)]
struct Preview {
    edit: Edit,
    /// The design after the edit, with the objects that the curve has become.
    result: Option<(Design, Vec<ObjectId>)>,
}

impl Trimmer {
    pub fn new(extends: bool) -> Self {
        Self { extends, preview: None }
    }

    /// Shift gives the other of the two tools.
    fn edit_under(&self, workspace: &Workspace, pointer: Pointer) -> Option<Edit> {
        let scene = workspace.scene();
        let editable = scene.design.objects().iter().filter(|object| object.is_editable());
        let near: Vec<&Object> =
            editable.filter(|object| scene.is_under(object.shape.bounds(), pointer.position)).collect();
        let (object, u, _) = scene.curves_near(&near, pointer.position).into_iter().next()?;
        if self.extends == pointer.modifiers.shift {
            return Some(Edit::new(tools::TrimAt::new(u), [object.id]));
        }
        let [to_start, to_end] = End::BOTH.map(|end| object.curve.end_point(end).distance(object.curve.nurbs().at(u)));
        Some(Edit::new(tools::Extend::at(if to_start < to_end { End::Start } else { End::End }), [object.id]))
    }

    pub fn point_at(&mut self, workspace: &Workspace, pointer: Option<Pointer>) {
        let edit = pointer.and_then(|pointer| self.edit_under(workspace, pointer));
        if edit.as_ref() != self.preview.as_ref().map(|preview| &preview.edit) {
            self.preview = edit.map(|edit| {
                let design = workspace.design();
                let result = design.begin_edit(&edit).ok().map(|(transaction, outcome)| {
                    (transaction.preview(design, design), [outcome.made, edit.objects.clone()].concat())
                });
                Preview { edit, result }
            });
        }
    }

    pub fn press(&mut self, workspace: &mut Workspace, pointer: Pointer) -> Result<(), EditError> {
        self.preview = None;
        let Some(edit) = self.edit_under(workspace, pointer) else { return Ok(()) };
        workspace.draft_edit(&edit)?;
        workspace.commit();
        Ok(())
    }

    /// Both the curve and its result are drawn, and the shorter over the longer, so that the difference stands out.
    pub fn draw(&self, workspace: &Workspace, list: &mut DisplayList) {
        let Some(Preview { edit, result: Some((design, parts)) }) = &self.preview else { return };
        let Some(before) = workspace.design().curve(edit.objects[0]) else { return };
        let own = Stroke::solid(3.6, before.color.into());
        let after = parts.iter().filter_map(|&id| design.curve(id));
        if after.clone().map(|part| part.curve.length()).sum::<f64>() > before.curve.length() {
            for part in after {
                list.curve(part.curve, Stroke::dashed(2.0, list.palette.accent));
            }
            list.curve(before.curve, own);
        } else {
            list.curve(before.curve, Stroke::solid(3.0, list.palette.error));
            for part in after {
                list.curve(part.curve, own);
            }
        }
    }
}
