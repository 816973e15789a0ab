//! Starting the arrange tool, and setting its numbers.

use glam::DVec3;

use crate::editor::state::Activity;
use crate::editor::tools::Arrange;
use crate::editor::{Arrangement, EditError, Editor};

impl Editor {
    pub fn arrangement(&self) -> Option<Arrangement> {
        if let Activity::Arranging(arrange) = &self.activity { Some(arrange.numbers) } else { None }
    }
    /// The size of what is being arranged, as it was.
    pub fn arranged_size(&self) -> DVec3 {
        if let Activity::Arranging(arrange) = &self.activity { arrange.size() } else { DVec3::ZERO }
    }

    pub fn rearrange(&mut self, numbers: Arrangement) {
        if let Activity::Arranging(arrange) = &mut self.activity {
            arrange.set(&mut self.workspace, numbers);
        }
    }

    /// Arranges the selection, or the active object if nothing is selected.
    pub fn start_arranging(&mut self) -> Result<(), EditError> {
        if self.editable_selection().is_empty() {
            let active = self.editable_active()?.id;
            self.select_object(active, false);
        }
        self.activity = Activity::Arranging(Arrange::new(self));
        self.hover = None;
        Ok(())
    }

    pub fn mirror(&mut self, axis: usize) -> Result<(), EditError> {
        self.start_arranging()?;
        if let Some(numbers) = self.arrangement() {
            self.rearrange(Arrangement { scale: DVec3::ONE - 2.0 * DVec3::AXES[axis], ..numbers });
        }
        self.finish_activity();
        Ok(())
    }
}
