//! The convex hull of points in space, grown one point at a time.

use std::collections::{HashMap, HashSet};

use glam::{DMat3, DVec3};

use super::convex_hull;
use crate::nurbs::Bounds;

/// Faces whose unit normals are this close are one flat face. It forgives points typed to seven digits.
const COPLANAR: f64 = 1e-6;

/// The edges of the hull, without the diagonals of its flat faces.
pub fn hull_edges(points: &[DVec3]) -> Vec<[DVec3; 2]> {
    let bounds = Bounds::of(points.iter().copied());
    let a = furthest(points, |point| point.distance_squared(bounds.center()));
    let b = furthest(points, |point| point.distance_squared(points[a]));
    let Some(x) = (points[b] - points[a]).try_normalize() else { return Vec::new() };
    let c = furthest(points, |point| (point - points[a]).cross(x).length_squared());
    let normal = x.cross(points[c] - points[a]).try_normalize().unwrap_or(x.any_orthonormal_vector());
    let d = furthest(points, |point| (point - points[a]).dot(normal).abs());
    if (points[d] - points[a]).dot(normal).abs() <= bounds.negligible() {
        return flat_hull_edges(points, points[a], DMat3::from_cols(x, normal.cross(x), normal));
    }
    let [b, c] = if sees(points, [a, b, c], d) { [c, b] } else { [b, c] };
    let mut faces = vec![[a, b, c], [a, d, b], [b, d, c], [c, d, a]];
    // The outermost first, so that most of the others are already inside.
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| {
        points[b].distance_squared(bounds.center()).total_cmp(&points[a].distance_squared(bounds.center()))
    });
    for point in order {
        let visible_sides: Vec<[usize; 2]> =
            faces.extract_if(.., |face| sees(points, *face, point)).flat_map(sides).collect();
        let inner: HashSet<[usize; 2]> = visible_sides.iter().copied().collect();
        faces.extend(
            visible_sides
                .iter()
                .filter(|&&[from, to]| !inner.contains(&[to, from]))
                .map(|&[from, to]| [from, to, point]),
        );
    }
    creases(points, &faces)
}

/// The index of the point with the greatest `reach`.
fn furthest(points: &[DVec3], reach: impl Fn(DVec3) -> f64) -> usize {
    (0..points.len()).max_by(|&a, &b| reach(points[a]).total_cmp(&reach(points[b]))).unwrap_or(0)
}

/// For points in the plane of the first two axes of `frame`.
fn flat_hull_edges(points: &[DVec3], origin: DVec3, frame: DMat3) -> Vec<[DVec3; 2]> {
    let flat: Vec<DVec3> = points.iter().map(|point| frame.transpose() * (point - origin)).collect();
    let corners: Vec<DVec3> =
        convex_hull(&flat).into_iter().map(|corner| origin + frame * corner.extend(0.0)).collect();
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]).collect()
}

/// The sides at which two faces meet at an angle, each once.
fn creases(points: &[DVec3], faces: &[[usize; 3]]) -> Vec<[DVec3; 2]> {
    let facing = |[a, b, c]: [usize; 3]| (points[b] - points[a]).cross(points[c] - points[a]).normalize_or_zero();
    let normals: HashMap<[usize; 2], DVec3> =
        faces.iter().flat_map(|&face| sides(face).map(|side| (side, facing(face)))).collect();
    let is_crease = |&[from, to]: &[usize; 2]| {
        from < to && normals.get(&[to, from]).is_none_or(|other| other.distance(normals[&[from, to]]) > COPLANAR)
    };
    faces.iter().copied().flat_map(sides).filter(is_crease).map(|side| side.map(|index| points[index])).collect()
}

fn sides([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Whether the point is strictly on the side from which the face runs anticlockwise.
fn sees(points: &[DVec3], [a, b, c]: [usize; 3], point: usize) -> bool {
    let coord = |index: usize| robust::Coord3D { x: points[index].x, y: points[index].y, z: points[index].z };
    robust::orient3d(coord(a), coord(b), coord(c), coord(point)) < 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_with_points_inside_has_twelve_edges_and_a_slanted_square_four() {
        let cube: Vec<DVec3> =
            (0..27).map(|index| DVec3::new((index % 3).into(), (index / 3 % 3).into(), (index / 9).into())).collect();
        let edges = hull_edges(&cube);
        assert!(edges.len() == 12 && edges.iter().all(|[a, b]| a.distance(*b) == 2.0), "{edges:?}");
        assert_eq!(hull_edges(&[DVec3::ZERO, DVec3::X, DVec3::ONE, DVec3::ONE - DVec3::X, DVec3::splat(0.5)]).len(), 4);
    }
}
