//! The order in which sections stand in space.

use glam::DVec3;

use crate::nurbs::{Bounds, NurbsCurve};

/// Planes are parallel if the cosine between them is above this.
const PARALLEL: f64 = 0.9999;

/// Sections nearer to each other than this share of their size, such as rings about one centre, have no order.
const SAME_PLACE: f64 = 1e-3;

/// A way through the sections must be this much shorter than that of the list to replace it.
const SHORTER: f64 = 0.99;

/// Indices into `sections`, from the end that the list names first.
pub fn spatial_order(sections: &[&NurbsCurve]) -> Vec<usize> {
    let listed: Vec<usize> = (0..sections.len()).collect();
    if sections.len() < 3 {
        return listed;
    }
    let size = sections.iter().map(|section| section.bounds()).fold(Bounds::EMPTY, Bounds::union).size();
    let centers: Vec<DVec3> = sections.iter().map(|section| section.bounds().center()).collect();
    let normal = sections[0].upward();
    let is_parallel = |section: &&NurbsCurve| section.plane().is_some_and(|own| own.dot(normal).abs() > PARALLEL);
    let levels: Vec<DVec3> = centers.iter().map(|center| normal * center.dot(normal)).collect();
    let is_stack = sections.iter().all(is_parallel) && Bounds::of(levels.iter().copied()).size() > SAME_PLACE * size;
    let places = if is_stack { levels } else { centers };

    let steps =
        |order: &[usize]| Vec::from_iter(order.windows(2).map(|pair| places[pair[0]].distance(places[pair[1]])));
    let mut order = shortest_way(&places);
    let [own, given] = [&order, &listed].map(|order| steps(order).iter().sum::<f64>());
    if own >= SHORTER * given || steps(&order).iter().any(|&step| step <= SAME_PLACE * size) {
        return listed;
    }
    if order[0] > order[order.len() - 1] {
        order.reverse();
    }
    order
}

/// Grows a path by whichever place is nearest to either of its ends.
fn shortest_way(places: &[DVec3]) -> Vec<usize> {
    let mut path = std::collections::VecDeque::from([0]);
    let mut left: Vec<usize> = (1..places.len()).collect();
    loop {
        let ends = [path[0], path[path.len() - 1]];
        let gaps = |index: usize| ends.map(|end| places[end].distance(places[left[index]]));
        let gap = |index: &usize| gaps(*index)[0].min(gaps(*index)[1]);
        let Some(nearest) = (0..left.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))) else { return path.into() };
        if gaps(nearest)[0] < gaps(nearest)[1] {
            path.push_front(left.swap_remove(nearest));
        } else {
            path.push_back(left.swap_remove(nearest));
        }
    }
}
