use crate::analysis::Level;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, unfit,
};

/// Matches a joint, and holds it so through later edits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pin {
    /// The joint's parameter. At an open end, it is the joint with the curve that touches it.
    pub u: f64,
    /// The level to hold.
    pub level: Level,
}

impl Default for Pin {
    fn default() -> Self {
        Self::new(0.0, Level::G1)
    }
}

impl Pin {
    /// The tool for one joint.
    pub fn new(u: f64, level: Level) -> Self {
        Self { u, level }
    }
}

impl Tool for Pin {
    fn about(&self) -> About {
        About {
            name: "pin",
            title: "Pin joint",
            summary: "Match a joint, and hold it so while either side is edited",
            takes: Takes::Partners { least: 0, most: 1 },
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u), Setting::level(&mut self.level, &Level::ALL)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![
            MenuItem::new(Self::default(), Section::JointPins, "Pin joint")
                .tooltip("Hold the joint at its level while either side is edited")
                .at_once(),
        ]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let site = situation.joint()?;
        if situation.design.pin_at(site).is_some() {
            return Err(unfit("the joint is already pinned"));
        }
        // The level last asked for, or else the best that the joint has.
        let continuity = situation.design.measure(site);
        let mut levels = situation.last_level.into_iter().chain(Level::ALL.into_iter().rev());
        self.level = levels.find(|&level| continuity.is_some_and(|joint| joint.meets(level))).unwrap_or(Level::C0);
        self.u = situation.aim_at_joint()?;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut design = inputs.design.clone();
        design.pin_joint(inputs.joint_at(self.u)?, self.level)?;
        Ok(design.into())
    }
}
