//! The cells that come of halving the unit box, or the unit square.

use fnv::FnvHashMap;
use glam::{DVec3, IVec3};

use crate::analysis::Groups;
use crate::nurbs::Bounds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    /// How often the box was halved.
    pub level: u32,
    pub index: IVec3,
    /// A flat cell is a square at z = 0.
    is_flat: bool,
}

/// A corner of a cube, whose bits are its x, y and z.
pub fn corner(bits: usize) -> IVec3 {
    IVec3::from_array([0, 1, 2].map(|axis| (bits >> axis & 1) as i32))
}

impl Cell {
    /// An index has no more bits.
    pub const MAX_LEVEL: u32 = 30;

    pub fn whole(is_flat: bool) -> Self {
        Self { level: 0, index: IVec3::ZERO, is_flat }
    }

    pub fn width(self) -> f64 {
        f64::from(1 << self.level).recip()
    }

    fn diagonal(self) -> DVec3 {
        DVec3::new(1.0, 1.0, if self.is_flat { 0.0 } else { 1.0 }) * self.width()
    }

    pub fn bounds(self) -> Bounds {
        let min = self.index.as_dvec3() * self.width();
        Bounds { min, max: min + self.diagonal() }
    }

    /// With the same centre, and twice as wide.
    pub fn doubled(self) -> Bounds {
        let Bounds { min, max } = self.bounds();
        Bounds { min: min - self.diagonal() / 2.0, max: max + self.diagonal() / 2.0 }
    }

    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + Send {
        (0..if self.is_flat { 4 } else { 8 }).map(move |bits| Self {
            level: self.level + 1,
            index: 2 * self.index + corner(bits),
            ..self
        })
    }

    /// Whether it lies against the low or the high side of the box.
    pub fn is_against(self, axis: usize, is_high: bool) -> bool {
        self.index[axis] == if is_high { (1 << self.level) - 1 } else { 0 }
    }

    pub fn is_on_border(self) -> bool {
        (0..if self.is_flat { 2 } else { 3 }).any(|axis| self.is_against(axis, false) || self.is_against(axis, true))
    }

    /// Its own index and those of the cells that it touches.
    pub fn neighbourhood(self) -> impl Iterator<Item = IVec3> {
        (0..if self.is_flat { 9 } else { 27 })
            .map(move |step| self.index + IVec3::new(step % 3 - 1, step / 3 % 3 - 1, (step / 9 + 1) % 3 - 1))
    }
}

pub fn bounds_of(cells: &[Cell]) -> Bounds {
    cells.iter().map(|cell| cell.bounds()).fold(Bounds::EMPTY, Bounds::union)
}

/// Cells of one level, in groups that touch.
pub fn clusters(cells: &[Cell]) -> Vec<Vec<Cell>> {
    let mut numbers = FnvHashMap::with_capacity_and_hasher(cells.len(), Default::default());
    let mut groups = Groups::new(cells.len());
    for (number, cell) in cells.iter().enumerate() {
        for &other in cell.neighbourhood().filter_map(|index| numbers.get(&index)) {
            groups.unite(number, other);
        }
        numbers.insert(cell.index, number);
    }
    groups.into_lists().into_iter().map(|list| list.into_iter().map(|number| cells[number]).collect()).collect()
}
