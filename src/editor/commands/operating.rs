//! Starting a tool from its menu item, and changing its settings while it waits.

use crate::analysis::Level;
use crate::document::SettingValue;
use crate::editor::tools::Pending;
use crate::editor::{Activity, EditError, Editor};
use crate::operations::{Edit, MenuItem, Pace};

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
        let (design, outcome) = self.history.committed().edited(edit)?;
        self.show(edit.tool.about().title, design, outcome.warnings);
        self.commit();
        self.last_level = level_of(edit);
        if edit.tool.selects_the_part() {
            self.select_objects(outcome.made);
        }
        Ok(())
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
