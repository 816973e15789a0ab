use crate::document::Object;
use crate::operations::lining_up::{self, Unit};
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, unfit,
};

/// Moves shapes along an axis until the gaps between them are equal. The first and the last stay.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Distribute {
    /// 0 for x, 1 for y, 2 for z.
    pub axis: usize,
}

impl Distribute {
    /// The tool for one axis.
    pub fn along(axis: usize) -> Self {
        Self { axis }
    }
}

impl Tool for Distribute {
    fn about(&self) -> About {
        About {
            name: "distribute",
            title: "Distribute",
            summary: "Space shapes evenly, with equal gaps between them",
            takes: Takes::Region,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::axis(&mut self.axis)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |(axis, label)| MenuItem::new(Self::along(axis), Section::Alignment, label).at_once();
        [(0, "Distribute horizontally"), (1, "Distribute vertically")].map(item).into()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        if situation.objects.len() < 3 { Err(unfit("select three shapes or more")) } else { Ok(()) }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let axis = self.axis;
        if axis > 2 {
            return Err(unfit("the axes are 0, 1 and 2"));
        }
        let mut units = lining_up::units(inputs, 3)?;
        units.sort_by(|a, b| a.bounds.center()[axis].total_cmp(&b.bounds.center()[axis]));
        let width = |unit: &Unit| unit.bounds.max[axis] - unit.bounds.min[axis];
        let last = units.len() - 1;
        let gap = (units[last].bounds.max[axis] - units[0].bounds.min[axis] - units.iter().map(width).sum::<f64>())
            / last as f64;
        let mut start = units[0].bounds.max[axis] + gap;
        let mut moves = Vec::new();
        for unit in &units[1..last] {
            moves.push((unit, start - unit.bounds.min[axis]));
            start += width(unit) + gap;
        }
        lining_up::moved(inputs, axis, moves.into_iter())
    }
}
