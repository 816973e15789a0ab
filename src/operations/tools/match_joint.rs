use crate::analysis::Level;
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Word, Yields,
};

/// Brings a joint to a level, by the least movement of the handles beside it.
///
/// Where several ends meet, a second object says which is meant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match {
    /// The joint's parameter. At an open end, it is the joint with the curve that touches it.
    pub u: f64,
    /// The level to reach.
    pub level: Level,
    /// Whether a pin on the joint takes the new level.
    pub repins: bool,
}

impl Default for Match {
    fn default() -> Self {
        Self::new(0.0, Level::G1)
    }
}

impl Match {
    /// The tool for one joint.
    pub fn new(u: f64, level: Level) -> Self {
        Self { u, level, repins: false }
    }
}

impl Tool for Match {
    fn about(&self) -> About {
        About {
            name: "match",
            title: "Match",
            summary: "Bring a joint to a level, by the least movement of the handles beside it",
            takes: Takes::Partners { least: 0, most: 1 },
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::parameter(&mut self.u),
            Setting::level(&mut self.level, &Level::ALL),
            Setting::new("repin", "Repin", Field::Flag(&mut self.repins), "Give a pin on the joint the new level")
                .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |level| {
            let item = MenuItem::new(Self::new(0.0, level), Section::JointLevels, format!("Match {level}"));
            item.tooltip(Word::of_level(level).help).at_once()
        };
        Level::ALL.map(item).into()
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.u = situation.aim_at_joint()?;
        self.repins = true;
        Ok(())
    }

    fn is_in_force(&self, situation: &Situation) -> bool {
        situation.joint().is_ok_and(|site| situation.design.measure(site).is_some_and(|joint| joint.meets(self.level)))
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let site = inputs.joint_at(self.u)?;
        let mut design = inputs.design.clone();
        if self.repins && design.pin_at(site).is_some() {
            design.pin_joint(site, self.level)?;
        } else {
            design.match_joint(site, self.level)?;
        }
        Ok(design.into())
    }
}
