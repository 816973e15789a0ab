use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, unfit,
};

/// Lets a pinned joint go.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Unpin {
    /// The joint's parameter. At an open end, it is the joint with the curve that touches it.
    pub u: f64,
}

impl Unpin {
    /// The tool for one joint.
    pub fn at(u: f64) -> Self {
        Self { u }
    }
}

impl Tool for Unpin {
    fn about(&self) -> About {
        About {
            name: "unpin",
            title: "Unpin joint",
            summary: "Let a pinned joint go",
            takes: Takes::Partners { least: 0, most: 1 },
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::JointPins, "Unpin joint").at_once()]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        situation.design.pin_at(situation.joint()?).ok_or(unfit("the joint is not pinned"))?;
        self.u = situation.aim_at_joint()?;
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut design = inputs.design.clone();
        design.set_pin(inputs.joint_at(self.u)?, None);
        Ok(design.into())
    }
}
