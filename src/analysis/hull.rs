use glam::{DVec2, DVec3};

/// The corners of the convex hull of the points seen along z, anticlockwise: Andrew's monotone chain.
pub fn convex_hull(points: &[DVec3]) -> Vec<DVec2> {
    // Adding zero makes -0 sort with 0.
    let mut sorted: Vec<DVec2> = points.iter().map(|point| point.truncate() + 0.0).collect();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    sorted.dedup();
    if sorted.len() < 3 {
        return sorted;
    }
    [chain(sorted.iter()), chain(sorted.iter().rev())].concat()
}

/// Half of the hull, without its last corner.
fn chain<'a>(points: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let coord = |point: DVec2| robust::Coord { x: point.x, y: point.y };
    let mut corners: Vec<DVec2> = Vec::new();
    for &point in points {
        while let [.., a, b] = corners[..]
            && robust::orient2d(coord(a), coord(b), coord(point)) <= 0.0
        {
            corners.pop();
        }
        corners.push(point);
    }
    corners.pop();
    corners
}
