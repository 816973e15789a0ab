//! Closing the openings of a body with plane faces, and a slit between two sides with a strip.

use crate::brep::{Brep, Face, Plane, chains, plane_faces};
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface, Skin};
use crate::operations::{OperationError, unfit};

/// A side of a slit may be made of this many edges.
const MAX_EDGES_PER_SIDE: usize = 8;
/// The search for a slit grows with the cube of the edges round an opening.
const MAX_EDGES: usize = 400;
/// A body that holds less than this share of the cube on its size is a flat sheet with a lid on.
const LEAST_VOLUME: f64 = 1e-9;

pub fn capped(brep: &Brep, gap: f64) -> Result<Brep, OperationError> {
    let mut faces = brep.faces().to_vec();
    for opening in openings(brep, gap)? {
        if plane_of(&opening, gap).is_none() {
            faces.extend(strips_across(&opening, gap)?);
        }
    }
    let bridged = if faces.len() > brep.faces().len() { Brep::sewn(faces.clone(), gap)? } else { brep.clone() };

    // Openings in one plane may be the two rims of one ring.
    let mut lids: Vec<(Plane, Vec<Vec<NurbsCurve>>)> = Vec::new();
    for opening in openings(&bridged, gap)? {
        let is_beside = |outline: &Vec<NurbsCurve>| !crosses(outline, &opening, gap);
        match lids.iter_mut().find(|(plane, others)| plane.distance(&opening) <= gap && others.iter().all(is_beside)) {
            Some((_, outlines)) => outlines.push(opening),
            None => lids.extend(plane_of(&opening, gap).map(|plane| (plane, vec![opening]))),
        }
    }
    for (plane, outlines) in &lids {
        faces.extend(plane_faces(*plane, outlines)?);
    }
    if faces.len() == brep.faces().len() && !brep.is_closed() {
        return Err(unfit(
            "no opening lies in a plane, so there is nothing to cap; thicken it, or trim its edges flat",
        ));
    }
    let closed = Brep::sewn(faces, gap)?;
    let is_flat =
        |faces: &[usize]| closed.rough_volume(faces).abs() <= LEAST_VOLUME * closed.part(faces).bounds().size().powi(3);
    if closed.shells().iter().any(|shell| shell.is_closed && is_flat(&shell.faces)) {
        return Err(unfit("a flat sheet encloses nothing; thicken it"));
    }
    Ok(closed)
}

fn crosses(a: &[NurbsCurve], b: &[NurbsCurve], gap: f64) -> bool {
    let meet = |a: &NurbsCurve, b: &NurbsCurve| {
        a.bounds().grown(gap).overlaps(b.bounds()) && !crate::analysis::intersections(a, b, gap).is_empty()
    };
    a.iter().any(|a| b.iter().any(|b| meet(a, b)))
}

fn openings(brep: &Brep, gap: f64) -> Result<Vec<Vec<NurbsCurve>>, NurbsError> {
    let open: Vec<NurbsCurve> = brep.open_edges().cloned().collect();
    Ok(chains(&open, 2.0 * gap)?.into_iter().filter(|chain| chain.is_closed).map(|chain| chain.curves).collect())
}

fn plane_of(curves: &[NurbsCurve], gap: f64) -> Option<Plane> {
    let plane = Plane::through(curves)?;
    let is_far_off = |curve: &NurbsCurve| plane.height(curve.points()[0]).abs() > gap;
    (!curves.iter().any(is_far_off) && plane.distance(curves) <= gap).then_some(plane)
}

/// Ruled faces over the narrowest slit that leaves only plane openings.
fn strips_across(opening: &[NurbsCurve], gap: f64) -> Result<Vec<Face>, NurbsError> {
    let count = opening.len();
    if count > MAX_EDGES {
        return Ok(Vec::new());
    }
    let twice = [opening, opening].concat();
    let corner = |index: usize| opening[index % count].points()[0];
    let mut slits = Vec::new();
    for length in 1..=MAX_EDGES_PER_SIDE.min(count / 2) {
        for first in 0..count {
            for second in first + length..=first + count - length {
                let width =
                    corner(first).distance(corner(second + length)) + corner(first + length).distance(corner(second));
                slits.push((width, first, second, length));
            }
        }
    }
    slits.sort_by(|a, b| a.0.total_cmp(&b.0));
    let can_be_capped = |rest: &[NurbsCurve]| rest.is_empty() || plane_of(rest, gap).is_some();
    let leaves_planes = |&&(_, first, second, length): &&(f64, usize, usize, usize)| {
        count > 2 * length
            && can_be_capped(&twice[first + length..second])
            && can_be_capped(&twice[second + length..first + count])
    };
    let Some(&(_, first, second, length)) = slits.iter().find(leaves_planes) else { return Ok(Vec::new()) };
    let strip = |step: usize| {
        let sides = [twice[first + step].clone(), twice[second + length - 1 - step].reversed()?];
        Face::whole(&NurbsSurface::lofted(&sides, Skin::Straight, false)?.0)
    };
    (0..length).map(strip).collect()
}
