//! Starting a tool from its menu item, and changing its settings while it waits.

use crate::analysis::Level;
use crate::document::SettingValue;
use crate::editor::tools::Pending;
use crate::editor::{Activity, EditError, Editor, Notice};
use crate::operations::{Edit, MenuItem, Pace, tools};

impl Editor {
    pub fn pending(&self) -> Option<&Pending> {
        if let Activity::Operating(pending) = &self.activity { Some(pending) } else { None }
    }
    pub fn start(&mut self, item: &MenuItem) -> Result<(), EditError> {
        let edit = self.proposal(item)?;
        if item.pace == Pace::AtOnce {
            return self.apply_at_once(&edit);
        }
        self.notice = None;
        self.hover = None;
        self.activity = Activity::Operating(Box::new(Pending::start(&mut self.workspace, edit, item.pace)));
        self.poll_pending();
        Ok(())
    }

    fn apply_at_once(&mut self, edit: &Edit) -> Result<(), EditError> {
        let outcome = self.draft_edit(edit)?;
        self.commit();
        self.last_level = level_of(edit);
        if edit.tool.selects_the_part() {
            self.select_objects(outcome.made);
        }
        if let Some((object, node)) = outcome.new_point {
            self.select_point(object, node, false);
        }
        if let Some(finding) = outcome.findings.first() {
            self.notice.get_or_insert(Notice::done(Notice::sentence(finding), &[]));
        }
        Ok(())
    }

    /// Adds a point to the active T-spline, and selects it.
    pub fn insert_point(&mut self, [u, v]: [f64; 2]) {
        self.finish_activity();
        let edit = self.editable_active().map(|object| Edit::new(tools::InsertPoint::at(u, v), [object.id]));
        let outcome = edit.and_then(|edit| self.apply_at_once(&edit));
        self.reported(outcome);
    }

    /// Shows the pending edit with other settings.
    pub fn revise(&mut self, edit: Edit) {
        if let Activity::Operating(pending) = &mut self.activity {
            pending.revise(&mut self.workspace, edit);
        }
    }

    /// Takes in a result that has become ready. One that leaves nothing to judge is accepted.
    pub fn poll_pending(&mut self) {
        if let Activity::Operating(pending) = &mut self.activity {
            pending.poll(&mut self.workspace);
            if !pending.has_something_to_show() {
                self.accept_pending();
            }
        }
    }

    /// Applies a preview before the design is written out, so that the file holds what the canvas shows.
    /// Says whether that could be done.
    pub fn apply_what_is_shown(&mut self) -> bool {
        match &self.activity {
            Activity::Operating(pending) if pending.is_ready() => self.accept_pending(),
            Activity::Operating(pending) if pending.elapsed().is_some() => {
                self.notice =
                    Some(Notice::error(&format!("{} is still at work; wait for it, or press Esc", pending.title())));
                return false;
            }
            Activity::Arranging(_) => self.finish_activity(),
            _ => {}
        }
        self.catch_up();
        true
    }

    pub fn accept_pending(&mut self) {
        self.typed.clear();
        if let Activity::Operating(pending) = std::mem::take(&mut self.activity) {
            pending.accept(self);
        }
    }
}

fn level_of(edit: &Edit) -> Option<Level> {
    edit.tool.values().into_iter().find_map(|(key, value)| match value {
        SettingValue::Word(name) if key == "level" => Level::parse(&name).ok(),
        _ => None,
    })
}
