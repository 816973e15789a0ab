//! Faces whose outlines are given in the surface's domain.

use glam::DVec3;

use super::{FURTHEST_OFF, OutlineError, SIDE_ACCURACY, nested};
use crate::analysis::SAME_EDGE;
use crate::brep::face::Face;
use crate::brep::trim::{Trim, ends_of, probes};
use crate::fitting::{FitError, image_of};
use crate::nurbs::{Along, Bounds, NurbsCurve, NurbsSurface};

/// Paths that are further apart than this share of the domain have left out a side, such as a pole.
const LEFT_OUT: f64 = 1e-3;

impl Face {
    /// The part of a clamped surface within loops of clamped paths, which may run either way.
    pub fn within_paths(surface: &NurbsSurface, loops: &[Vec<NurbsCurve>]) -> Result<Vec<Self>, OutlineError> {
        let places = loops.iter().flatten().flat_map(|path| probes(path, 4));
        let size = Bounds::of(places.map(|place| surface.at([place.x, place.y]))).size();
        let extent = DVec3::from((surface.domain().map(|[from, to]| to - from).into(), 1.0));
        let mut rings = Vec::new();
        for paths in loops {
            let mut ring = Vec::new();
            for (path, next) in paths.iter().zip(paths.iter().cycle().skip(1)) {
                if Bounds::of(path.points().iter().map(|place| place / extent)).size() > SAME_EDGE {
                    ring.push(side_on(surface, path, extent, SIDE_ACCURACY * size)?);
                }
                let between = [ends_of(path)[1], ends_of(next)[0]];
                if ((between[1] - between[0]) / extent).length() > LEFT_OUT {
                    let bridge = side_on(surface, &NurbsCurve::bezier(&between)?, extent, SIDE_ACCURACY * size)?;
                    if bridge.curve.bounds().size() > FURTHEST_OFF * size {
                        return Err(OutlineError::NoRegion);
                    }
                    ring.push(bridge);
                }
            }
            rings.push(ring);
        }
        nested(surface, rings)
    }
}

fn side_on(surface: &NurbsSurface, path: &NurbsCurve, extent: DVec3, tolerance: f64) -> Result<Trim, FitError> {
    let Bounds { min, max } = path.bounds();
    let [from, to] = ends_of(path).map(|place| [0, 1].map(|axis| surface.knots()[axis].nearest_meant(place[axis])));
    let is_in_domain =
        |place: [f64; 2], end: DVec3| (DVec3::new(place[0], place[1], 0.0) - end).abs().cmple(LEFT_OUT * extent).all();
    for along in Along::BOTH {
        let across = along.other() as usize;
        let is_level = max[across] - min[across] <= SAME_EDGE * extent[across];
        if is_level
            && along.of(from) != along.of(to)
            && is_in_domain(from, ends_of(path)[0])
            && is_in_domain(to, ends_of(path)[1])
        {
            return Ok(Trim::isoline(surface, along, from[across], [along.of(from), along.of(to)])?);
        }
    }
    let curve = match surface.as_affine_map() {
        Some(map) => path.mapped(|place| map.transform_point3(place))?,
        None => image_of(path, |place| surface.at([place.x, place.y]), tolerance)?,
    };
    // Chaining may have moved the last knot by rounding.
    let path = if curve.domain() == path.domain() { path.clone() } else { path.with_domain_of(1.0)? };
    let curve = if curve.domain() == path.domain() { curve } else { curve.with_domain_of(1.0)? };
    Ok(Trim::new(surface, path, curve))
}
