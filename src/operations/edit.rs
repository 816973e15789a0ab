//! The one description of an edit, shared by the window, the command line and the library.

use super::error::{OperationError, unfit};
use super::placement::Placement;
use super::tool::{Tool, Yields};
use crate::document::ObjectId;

/// A tool with its settings, and the objects to apply it to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    pub(crate) tool: Box<dyn Tool>,
    /// Most tools work on each by itself. A loft takes them together, in this order.
    pub objects: Vec<ObjectId>,
    /// How far the result may stray, in the design's units. Without it, only an exact result is accepted.
    pub tolerance: Option<f64>,
    /// Where the result goes.
    pub placement: Placement,
    /// The window shows a result that misses the tolerance, and leaves the verdict to the person.
    pub(crate) accepts_a_miss: bool,
}

impl PartialEq for Edit {
    fn eq(&self, other: &Self) -> bool {
        *self.tool == *other.tool
            && self.objects == other.objects
            && self.tolerance == other.tolerance
            && self.placement == other.placement
    }
}

impl Edit {
    /// An edit with one of the [`tools`](crate::tools).
    #[expect(private_bounds, reason = "only this crate's own tools can be applied")]
    pub fn new(tool: impl Tool, objects: impl IntoIterator<Item = ObjectId>) -> Self {
        Self::with_boxed(Box::new(tool), objects.into_iter().collect())
    }

    pub(crate) fn with_boxed(tool: Box<dyn Tool>, objects: Vec<ObjectId>) -> Self {
        Self { tool, objects, tolerance: None, placement: Placement::InPlace, accepts_a_miss: false }
    }

    /// The same edit, allowed to stray by this much.
    pub fn within(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Whether the inputs stay as they are.
    pub(crate) fn adds(&self) -> bool {
        self.placement != Placement::InPlace || self.tool.about().yields == Yields::Addition
    }

    /// The same edit, with a result that is added to the design and follows its inputs from then on.
    pub fn following(self) -> Self {
        Self { placement: Placement::Following, ..self }
    }

    pub(super) fn check(&self) -> Result<(), OperationError> {
        let about = self.tool.about();
        if self.tolerance.is_some_and(|tolerance| !(0.0..f64::INFINITY).contains(&tolerance)) {
            return Err(unfit("a tolerance is a length of 0 or more"));
        }
        if self.placement != Placement::InPlace && about.yields == Yields::Change {
            return Err(unfit("this tool changes its object, and adds no shape that could follow it or be a copy"));
        }
        about.takes.refusal(self.objects.len()).map_or(Ok(()), |reason| Err(unfit(reason)))
    }
}
