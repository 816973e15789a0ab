use crate::document::Object;
use crate::nurbs::Bounds;
use crate::operations::{
    About, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Word, Yields,
    lining_up, unfit,
};

/// Moves shapes along an axis until their sides or their middles line up with those of them all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Align {
    /// 0 for x, 1 for y, 2 for z.
    pub axis: usize,
    /// 0 lines up their low sides, 0.5 their middles and 1 their high sides.
    pub share: f64,
}

impl Align {
    /// The tool for one axis and one place across each shape.
    pub fn new(axis: usize, share: f64) -> Self {
        Self { axis, share }
    }
}

impl Tool for Align {
    fn about(&self) -> About {
        About {
            name: "align",
            title: "Align",
            summary: "Line up the sides or the middles of shapes",
            takes: Takes::Region,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let places = [(0.0, "low"), (0.5, "middle"), (1.0, "high")]
            .map(|(share, name)| (share, Word::new(name, name, "What lines up")));
        vec![
            Setting::axis(&mut self.axis),
            Setting::new("side", "Side", Field::choice(&mut self.share, places), "What lines up"),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |(axis, share, label)| MenuItem::new(Self::new(axis, share), Section::Alignment, label).at_once();
        [
            (0, 0.0, "Align left"),
            (0, 0.5, "Align centres"),
            (0, 1.0, "Align right"),
            (1, 1.0, "Align top"),
            (1, 0.5, "Align middles"),
            (1, 0.0, "Align bottom"),
        ]
        .map(item)
        .into()
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        if situation.objects.len() < 2 { Err(unfit("select two shapes or more")) } else { Ok(()) }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.axis > 2 {
            return Err(unfit("the axes are 0, 1 and 2"));
        }
        let units = lining_up::units(inputs, 2)?;
        let place = |bounds: Bounds| bounds.min[self.axis] * (1.0 - self.share) + bounds.max[self.axis] * self.share;
        let line = place(units.iter().map(|unit| unit.bounds).fold(Bounds::EMPTY, Bounds::union));
        lining_up::moved(inputs, self.axis, units.iter().map(|unit| (unit, line - place(unit.bounds))))
    }
}
