//! The closest point on a curve: a tree of boxes over nearly straight stretches, then Newton's method.

use glam::DVec3;

use super::BoxTree;
use super::{Straightness, Stretch};
use crate::nurbs::NurbsCurve;

/// The point of a curve that is nearest to a target.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// Its parameter.
    pub u: f64,
    /// The point itself.
    pub point: DVec3,
    /// How far that is from the target.
    pub distance: f64,
}

/// Finds the closest point of the whole curve, and is worth keeping for many queries.
///
/// ```
/// use knotwork::{DVec3, Knots, Locator, NurbsCurve};
///
/// let line = NurbsCurve::new(Knots::new(1, vec![0.0, 0.0, 1.0, 1.0])?, vec![DVec3::ZERO, 4.0 * DVec3::X], vec![1.0; 2])?;
/// let closest = Locator::new(&line).closest(DVec3::new(1.0, 3.0, 0.0));
/// assert_eq!((closest.u, closest.distance), (0.25, 3.0));
/// # Ok::<(), knotwork::NurbsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Locator {
    stretches: Vec<Stretch>,
    /// A box for each stretch.
    tree: BoxTree,
}

impl Locator {
    /// Prepares the search, in time linear in the number of points.
    pub fn new(curve: &NurbsCurve) -> Self {
        Self::over(Stretch::all(curve, Straightness::USUAL))
    }

    /// There is at least one stretch, and they may be of several curves.
    pub(crate) fn over(stretches: Vec<Stretch>) -> Self {
        Self { tree: BoxTree::new(stretches.iter().map(Stretch::bounds)), stretches }
    }

    /// The nearest point. If `target` is not finite, the distance is infinite.
    pub fn closest(&self, target: DVec3) -> Closest {
        let mut best =
            Closest { u: self.stretches[0].piece.domain[0], point: self.stretches[0].ends[0], distance: f64::INFINITY };
        self.tree.search_nearest(target, |index| {
            self.stretches[index].improve(target, &mut best);
            best.distance
        });
        best
    }
}
