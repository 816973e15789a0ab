use glam::DVec3;

use super::aid::Aid;
use crate::analysis::Deviation;
use crate::document::{Design, ObjectId, Units};
use crate::numbers::rounded;

/// What an edit did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// What else came of it, such as a pin that was dropped or an object that the tool did not suit.
    pub warnings: Vec<String>,
    /// The places that the warnings are about, where they have any.
    pub marks: Vec<DVec3>,
    /// The objects that it added, in the order of the list.
    pub made: Vec<ObjectId>,
    /// The objects that were there before and now have another shape.
    pub changed: Vec<ObjectId>,
    pub(crate) aids: Vec<Aid>,
    pub(crate) findings: Vec<String>,
    /// The point with which the work goes on.
    pub(crate) new_point: Option<(ObjectId, usize)>,
    /// For each input whose result is not exact.
    pub(crate) deviations: Vec<(ObjectId, Deviation)>,
}

impl Outcome {
    /// The furthest that the result is from the shape that was asked for; 0 if it is exact.
    pub fn deviation(&self) -> f64 {
        self.widest_gap().distance
    }

    /// The deviation in words.
    pub(crate) fn accuracy(&self, units: Units) -> String {
        match self.deviation() {
            0.0 => "exact".into(),
            deviation => format!("largest deviation {} {}", rounded(deviation, 3), units.symbol()),
        }
    }

    pub(crate) fn widest_gap(&self) -> Deviation {
        self.deviations.iter().map(|(_, deviation)| *deviation).fold(Deviation::default(), Deviation::wider)
    }

    pub(super) fn list_differences(&mut self, before: &Design, after: &Design) {
        for object in after.objects() {
            match before.get(object.id) {
                None => self.made.push(object.id),
                Some(old) if old.shape != object.shape => self.changed.push(object.id),
                Some(_) => {}
            }
        }
    }
}
