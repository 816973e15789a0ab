//! A binary tree of boxes, which finds those near a point or a box without looking at them all.

use std::ops::Range;

use glam::DVec3;

use crate::nurbs::Bounds;

/// About this many boxes are enough to tell along which axis a group is longest.
const AXIS_SAMPLES: usize = 8;

/// Every query names a box by its index in the list that the tree was built from. Boxes that touch overlap.
#[derive(Clone, Debug)]
pub struct BoxTree {
    /// The index in the list of each box of level 0.
    order: Vec<usize>,
    /// Level 0 has the boxes themselves; each level above has one for every two below.
    levels: Vec<Vec<Bounds>>,
}

#[derive(Clone, Copy)]
struct Node {
    level: usize,
    /// Counted along the level.
    position: usize,
}

impl Node {
    /// The second is missing at the end of a level with an odd length.
    fn children(self) -> [Self; 2] {
        [2 * self.position, 2 * self.position + 1].map(|position| Self { level: self.level - 1, position })
    }

    /// The positions in level 0 that lie under the node.
    fn leaves(self) -> Range<usize> {
        self.position << self.level..(self.position + 1) << self.level
    }
}

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut numbered: Vec<(Bounds, usize)> = boxes.into_iter().zip(0..).collect();
        group_by_location(&mut numbered);
        let (leaves, order) = numbered.into_iter().unzip();
        Self::over(leaves, order)
    }

    /// A tree that groups the boxes as they are listed, which [`Self::overlapping_among`] needs.
    pub fn in_order(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let (leaves, order) = boxes.into_iter().zip(0..).unzip();
        Self::over(leaves, order)
    }

    fn over(leaves: Vec<Bounds>, order: Vec<usize>) -> Self {
        let mut levels = vec![leaves];
        while let Some(top) = levels.last()
            && top.len() > 1
        {
            levels.push(top.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect());
        }
        Self { order, levels }
    }

    #[inline]
    fn root(&self) -> Node {
        Node { level: self.levels.len() - 1, position: 0 }
    }

    #[inline]
    fn bounds(&self, node: Node) -> Option<&Bounds> {
        self.levels[node.level].get(node.position)
    }

    /// Visits boxes, the nearer branch first, without allocating. `visit` returns the distance from `target` to
    /// the best thing found so far, and boxes that are no nearer than that are skipped.
    #[inline]
    pub fn search_nearest(&self, target: DVec3, mut visit: impl FnMut(usize) -> f64) {
        if !self.order.is_empty() {
            self.search_under(self.root(), target, f64::INFINITY, &mut visit);
        }
    }

    /// Returns the best distance after the search.
    #[inline]
    fn search_under(&self, node: Node, target: DVec3, mut best: f64, visit: &mut impl FnMut(usize) -> f64) -> f64 {
        if node.level == 0 {
            return visit(self.order[node.position]);
        }
        let mut children = node
            .children()
            .map(|child| (self.bounds(child).map_or(f64::INFINITY, |bounds| bounds.distance_squared(target)), child));
        if children[1].0 < children[0].0 {
            children.reverse();
        }
        for (distance_squared, child) in children {
            if distance_squared < best * best {
                best = self.search_under(child, target, best, visit);
            }
        }
        best
    }

    /// The boxes that overlap `query`, in rising order.
    pub fn overlapping(&self, query: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.collect_overlapping(self.root(), query, &(0..self.order.len()), &mut found);
        found.sort_unstable();
        found
    }

    /// The boxes in `range` that overlap `query`, in rising order, for a tree built by [`Self::in_order`].
    /// The cost is bounded by the length of the range, however many other boxes overlap.
    pub fn overlapping_among(&self, range: Range<usize>, query: Bounds) -> Vec<usize> {
        // Two neighbouring nodes of this level cover the range, which saves the descent from the root.
        let level = (range.len().next_power_of_two().ilog2() as usize).min(self.root().level);
        let first = range.start >> level;
        let mut found = Vec::new();
        for position in [first, first + 1] {
            self.collect_overlapping(Node { level, position }, query, &range, &mut found);
        }
        debug_assert!(found.iter().all(|index| range.contains(index)), "the tree was not built in order");
        found
    }

    fn collect_overlapping(&self, node: Node, query: Bounds, leaves: &Range<usize>, found: &mut Vec<usize>) {
        let is_in_range = node.leaves().start < leaves.end && leaves.start < node.leaves().end;
        if !is_in_range || !self.bounds(node).is_some_and(|bounds| bounds.overlaps(query)) {
            return;
        }
        if node.level == 0 {
            found.push(self.order[node.position]);
            return;
        }
        for child in node.children() {
            self.collect_overlapping(child, query, leaves, found);
        }
    }

    /// Each pair of boxes that overlap, with the lower index first, in rising order.
    pub fn overlapping_pairs(&self) -> Vec<[usize; 2]> {
        let mut pairs = self.overlapping_pairs_with(self);
        pairs.retain(|[first, second]| first < second);
        pairs
    }

    /// Each box of this tree with each box of `other` that it overlaps, in rising order.
    pub fn overlapping_pairs_with(&self, other: &Self) -> Vec<[usize; 2]> {
        let mut pairs = Vec::new();
        let mut partners = Vec::new();
        for (&bounds, &index) in self.levels[0].iter().zip(&self.order) {
            other.collect_overlapping(other.root(), bounds, &(0..other.order.len()), &mut partners);
            pairs.extend(partners.drain(..).map(|partner| [index, partner]));
        }
        pairs.sort_unstable();
        pairs
    }
}

/// Orders boxes so that those which will share a parent are near in space. Along a coil, neighbours are not enough.
fn group_by_location(boxes: &mut [(Bounds, usize)]) {
    if boxes.len() > 2 {
        let spread = Bounds::of(boxes.iter().step_by(boxes.len() / AXIS_SAMPLES + 1).map(|(bounds, _)| bounds.min));
        let axis = (spread.max - spread.min).max_position();
        let half = boxes.len().next_power_of_two() / 2;
        boxes.select_nth_unstable_by(half, |a, b| a.0.min[axis].total_cmp(&b.0.min[axis]));
        let (first, second) = boxes.split_at_mut(half);
        group_by_location(first);
        group_by_location(second);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// On a coarse lattice, so that boxes often touch, coincide or have no thickness.
    fn any_box() -> impl Strategy<Value = Bounds> {
        (prop::array::uniform3(-6..6), prop::array::uniform3(0..5)).prop_map(|(corner, sides): ([i32; 3], [i32; 3])| {
            let min = DVec3::from_array(corner.map(f64::from));
            Bounds { min, max: min + DVec3::from_array(sides.map(f64::from)) }
        })
    }

    fn any_boxes() -> impl Strategy<Value = Vec<Bounds>> {
        prop::collection::vec(any_box(), 0..70)
    }

    fn pairs_by_brute_force(first: &[Bounds], second: &[Bounds]) -> Vec<[usize; 2]> {
        let all = (0..first.len()).flat_map(|i| (0..second.len()).map(move |j| [i, j]));
        all.filter(|&[i, j]| first[i].overlaps(second[j])).collect()
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_nearest_box_is_that_of_brute_force(boxes in any_boxes(), target in prop::array::uniform3(-9.0..9.0)) {
            let target = DVec3::from_array(target);
            let distance = |index: usize| boxes[index].distance_squared(target).sqrt();
            let mut best = f64::INFINITY;
            BoxTree::new(boxes.clone()).search_nearest(target, |index| {
                best = best.min(distance(index));
                best
            });
            prop_assert_eq!(best, (0..boxes.len()).map(distance).fold(f64::INFINITY, f64::min));
        }

        #[test]
        fn overlaps_are_those_of_brute_force(boxes in any_boxes(), query in any_box(), start in 0..80_usize, count in 0..80_usize) {
            let mut expected = Vec::from_iter((0..boxes.len()).filter(|&index| boxes[index].overlaps(query)));
            prop_assert_eq!(&BoxTree::new(boxes.clone()).overlapping(query), &expected);
            let range = start..start + count;
            expected.retain(|index| range.contains(index));
            prop_assert_eq!(BoxTree::in_order(boxes).overlapping_among(range, query), expected);
        }

        #[test]
        fn pairs_are_those_of_brute_force(first in any_boxes(), second in any_boxes()) {
            let tree = BoxTree::new(first.clone());
            let between = tree.overlapping_pairs_with(&BoxTree::new(second.clone()));
            prop_assert_eq!(between, pairs_by_brute_force(&first, &second));
            let mut within = pairs_by_brute_force(&first, &first);
            within.retain(|[i, j]| i < j);
            prop_assert_eq!(tree.overlapping_pairs(), within);
        }
    }

    #[test]
    fn an_empty_tree_finds_nothing() {
        let tree = BoxTree::new([]);
        tree.search_nearest(DVec3::ZERO, |_| panic!("there is no box to visit"));
        assert!(tree.overlapping(Bounds::of([DVec3::ZERO])).is_empty());
        assert!(tree.overlapping_pairs().is_empty());
    }

    #[test]
    fn the_nearest_search_skips_distant_boxes() {
        let tree = BoxTree::new((0..1000).map(|x| Bounds::of([DVec3::X * f64::from(x)])));
        let mut visited = Vec::new();
        tree.search_nearest(DVec3::X * 400.25, |index| {
            visited.push(index);
            0.25
        });
        assert_eq!(visited, [400]);
    }
}
