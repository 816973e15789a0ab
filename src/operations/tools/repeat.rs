use glam::{DAffine3, DVec3};

use crate::document::Object;
use crate::numbers::{nearest_multiple, round_step, turn};
use crate::nurbs::Bounds;
use crate::operations::recipes::mapped_exactly;
use crate::operations::{
    About, Aid, Change, Field, Inputs, MenuItem, OperationError, Painting, Product, Section, Setting, Situation, Takes,
    Tool, Word, Yields, forms, unfit,
};
use crate::shapes::Shape;

/// Each copy is an object, and all are made again in every frame of a drag.
const MAX_COUNT: usize = 1000;

/// How [`Repeat`] lays out its copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Each is one step from the last.
    Row,
    /// They are spread evenly round an axis.
    Ring,
}

/// Adds copies of an object in a row, or round an axis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// How many there are then, with the object itself.
    pub count: usize,
    /// A row or a ring.
    pub pattern: Pattern,
    /// In a row, from each to the next.
    pub step: DVec3,
    /// The direction of a ring's axis.
    pub axis: DVec3,
    /// A point of that axis.
    pub through: DVec3,
}

impl Default for Repeat {
    fn default() -> Self {
        Self::row(3, DVec3::ZERO)
    }
}

impl Repeat {
    /// `count` includes the object itself.
    pub fn row(count: usize, step: DVec3) -> Self {
        Self { count, pattern: Pattern::Row, step, axis: DVec3::Z, through: DVec3::ZERO }
    }

    /// Round the z axis. `count` includes the object itself.
    pub fn ring(count: usize) -> Self {
        Self { pattern: Pattern::Ring, ..Self::row(count, DVec3::ZERO) }
    }

    fn map_to_copy(&self, number: usize) -> Result<DAffine3, OperationError> {
        match self.pattern {
            Pattern::Row if self.step == DVec3::ZERO => Err(unfit("a row needs a step that is not 0")),
            Pattern::Row => Ok(DAffine3::from_translation(self.step * number as f64)),
            Pattern::Ring => {
                let axis = self.axis.try_normalize().ok_or(unfit("the axis has no direction"))?;
                let rotation = turn(axis, 360.0 * number as f64 / self.count as f64);
                Ok(DAffine3::from_mat3_translation(rotation, self.through - rotation * self.through))
            }
        }
    }
}

impl Tool for Repeat {
    fn about(&self) -> About {
        About {
            name: "repeat",
            title: "Repeat",
            summary: "Add an array of copies, in a row or in a ring",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let patterns = [
            (Pattern::Row, Word::new("row", "Row", "Each copy is one step from the last")),
            (Pattern::Ring, Word::new("ring", "Ring", "The copies are spread evenly round an axis")),
        ];
        let is_row = self.pattern == Pattern::Row;
        vec![
            Setting::new("count", "Count", Field::Count(&mut self.count, 2..=MAX_COUNT), "How many, with the original"),
            Setting::new("pattern", "Pattern", Field::choice(&mut self.pattern, patterns), "A row or a ring").named(),
            Setting::new("step", "Step", Field::Vector(&mut self.step), "In a row, from each to the next")
                .named()
                .idle_if(!is_row),
            Setting::new("axis", "Axis", Field::Direction(&mut self.axis), "The direction of a ring's axis")
                .named()
                .idle_if(is_row),
            Setting::new("through", "Centre", Field::Vector(&mut self.through), "A point of a ring's axis")
                .named()
                .idle_if(is_row),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::Objects, "Repeat…")]
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let chosen = situation.objects.iter().filter_map(|&id| situation.design.get(id));
        let bounds = chosen.map(|object| object.shape.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let gap = round_step(0.1 * bounds.size());
        self.step = DVec3::X * (nearest_multiple(bounds.max.x - bounds.min.x, gap) + gap);
        self.axis = situation.facing;
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.step = map.transform_vector3(self.step);
        self.through = map.transform_point3(self.through);
        // A mirror turns the ring the other way, and each copy keeps its place in the list.
        self.axis = map.transform_vector3(self.axis).normalize_or_zero() * map.matrix3.determinant().signum();
        self.pattern == Pattern::Row || forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if !(2..=MAX_COUNT).contains(&self.count) {
            return Err(unfit("the count is from 2 to 1000, with the original"));
        }
        let mut copies = Vec::new();
        for number in 1..self.count {
            crate::background::checkpoint();
            copies.push(mapped_exactly(&inputs.first().shape, self.map_to_copy(number)?)?);
        }
        Ok(Change::Shapes(copies).into())
    }

    fn painting(&self) -> Painting {
        Painting::AsCopy
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} copy")
    }

    fn aids(&self, _: &Shape) -> Vec<Aid> {
        match self.pattern {
            Pattern::Row => Vec::new(),
            Pattern::Ring => vec![Aid::Axis { through: self.through, direction: self.axis }],
        }
    }
}
