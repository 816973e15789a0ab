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
    /// Rows, each one step from the last.
    Grid,
    /// They are spread evenly round an axis.
    Ring,
}

/// Adds copies of an object in a row, in a grid, or round an axis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// How many there are then in the row or the ring, with the object itself.
    pub count: usize,
    /// A row, a grid or a ring.
    pub pattern: Pattern,
    /// In a row, from each to the next.
    pub step: DVec3,
    /// How many rows a grid has.
    pub rows: usize,
    /// From each of them to the next.
    pub row_step: DVec3,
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
        Self {
            count,
            pattern: Pattern::Row,
            step,
            rows: 2,
            row_step: DVec3::ZERO,
            axis: DVec3::Z,
            through: DVec3::ZERO,
        }
    }

    /// Round the z axis. `count` includes the object itself.
    pub fn ring(count: usize) -> Self {
        Self { pattern: Pattern::Ring, ..Self::row(count, DVec3::ZERO) }
    }

    fn map_to_copy(&self, number: usize) -> Result<DAffine3, OperationError> {
        match self.pattern {
            Pattern::Row | Pattern::Grid if self.step == DVec3::ZERO => Err(unfit("a row needs a step that is not 0")),
            Pattern::Grid if self.row_step == DVec3::ZERO => Err(unfit("a grid needs a row step that is not 0")),
            Pattern::Row | Pattern::Grid => {
                let [row, column] = [number / self.count, number % self.count].map(|index| index as f64);
                Ok(DAffine3::from_translation(self.step * column + self.row_step * row))
            }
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
            summary: "Add an array of copies, in a row, a grid or a ring",
            takes: Takes::Each,
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let patterns = [
            (Pattern::Row, Word::new("row", "Row", "Each copy is one step from the last")),
            (Pattern::Grid, Word::new("grid", "Grid", "Several rows")),
            (Pattern::Ring, Word::new("ring", "Ring", "The copies are spread evenly round an axis")),
        ];
        let is_grid = self.pattern == Pattern::Grid;
        let is_ring = self.pattern == Pattern::Ring;
        vec![
            Setting::new("count", "Count", Field::Count(&mut self.count, 2..=MAX_COUNT), "How many, with the original"),
            Setting::new("pattern", "Pattern", Field::choice(&mut self.pattern, patterns), "How they are laid out")
                .named(),
            Setting::new("step", "Step", Field::Vector(&mut self.step), "In a row, from each to the next")
                .named()
                .idle_if(is_ring),
            Setting::new("rows", "Rows", Field::Count(&mut self.rows, 1..=MAX_COUNT), "How many rows a grid has")
                .named()
                .idle_if(!is_grid),
            Setting::new(
                "row-step",
                "Row step",
                Field::Vector(&mut self.row_step),
                "In a grid, from each row to the next",
            )
            .named()
            .idle_if(!is_grid),
            Setting::new("axis", "Axis", Field::Direction(&mut self.axis), "The direction of a ring's axis")
                .named()
                .idle_if(!is_ring),
            Setting::new("through", "Centre", Field::Vector(&mut self.through), "A point of a ring's axis")
                .named()
                .idle_if(!is_ring),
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
        let pitch = (bounds.max - bounds.min).map(|side| nearest_multiple(side, gap) + gap);
        self.step = DVec3::X * pitch;
        self.row_step = DVec3::Y * pitch;
        self.axis = situation.facing;
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.step = map.transform_vector3(self.step);
        self.row_step = map.transform_vector3(self.row_step);
        self.through = map.transform_point3(self.through);
        // A mirror turns the ring the other way, and each copy keeps its place in the list.
        self.axis = map.transform_vector3(self.axis).normalize_or_zero() * map.matrix3.determinant().signum();
        self.pattern != Pattern::Ring || forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let total = self.count.saturating_mul(if self.pattern == Pattern::Grid { self.rows } else { 1 });
        if !(2..=MAX_COUNT).contains(&total) {
            return Err(unfit("there are from 2 to 1000 in all, with the original"));
        }
        let mut copies = Vec::new();
        for number in 1..total {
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
            Pattern::Row | Pattern::Grid => Vec::new(),
            Pattern::Ring => vec![Aid::Axis { through: self.through, direction: self.axis }],
        }
    }
}
