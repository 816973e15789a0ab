//! Closing the openings of a body with plane faces, and a slit between two sides with a strip.

use crate::analysis::{Meeting, intersections, self_intersections};
use crate::brep::{Brep, Face, Plane, chains, plane_faces};
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface, Skin};
use crate::operations::{OperationError, unfit};

/// A side of a slit may be made of this many edges.
const MAX_EDGES_PER_SIDE: usize = 8;
/// The search for a slit grows with the cube of the edges round an opening.
const MAX_EDGES: usize = 400;
/// The cosine of 25°. The two sides of a slit run the same way within that.
const SAME_WAY: f64 = 0.9;
/// The cosine of 1°.
const PARALLEL: f64 = 0.99985;
/// No more ways to bridge one opening than this are built and looked at.
const MAX_BRIDGES: usize = 40;
/// A body that holds less than this share of the cube on its size is a flat sheet with a lid on.
const LEAST_VOLUME: f64 = 1e-9;

pub fn capped(brep: &Brep, gap: f64) -> Result<Brep, OperationError> {
    let mut faces = brep.faces().to_vec();
    for opening in openings(brep, gap)? {
        if plane_of(&opening, gap).is_none() {
            faces.extend(bridge(brep, &opening, gap)?);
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
        if outlines.iter().any(|outline| crosses_itself(outline)) {
            return Err(unfit("an opening crosses itself, so it has no one inside"));
        }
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
        a.bounds().grown(gap).overlaps(b.bounds()) && !intersections(a, b, gap).is_empty()
    };
    a.iter().any(|a| b.iter().any(|b| meet(a, b)))
}

fn crosses_itself(outline: &[NurbsCurve]) -> bool {
    let meetings =
        NurbsCurve::chained(outline).and_then(|whole| whole.looped()).map(|ring| self_intersections(&ring, 0.0));
    meetings.unwrap_or_default().iter().any(|meeting| meeting.meeting == Meeting::Crossing)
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

/// Two runs of edges round an opening that face each other, by their first edges. Without edges they are two corners.
#[derive(Clone, Copy)]
struct Slit {
    first: usize,
    second: usize,
    length: usize,
}

/// Those without edges come first, since they need no strip. Then come those whose sides run the same way, since
/// a strip between others is twisted, and of each sort the narrowest.
fn slits(opening: &[NurbsCurve]) -> Vec<Slit> {
    let count = opening.len();
    let corner = |index: usize| opening[index % count].points()[0];
    let mut slits = Vec::new();
    for length in 0..=MAX_EDGES_PER_SIDE.min((count - 1) / 2) {
        for first in 0..count {
            for second in first + length.max(1)..=first + count - length.max(1) {
                let width =
                    corner(first).distance(corner(second + length)) + corner(first + length).distance(corner(second));
                let chord = |from: usize, to: usize| (corner(to) - corner(from)).normalize_or_zero();
                let is_askew = |step: usize| {
                    let across = second + length - step;
                    chord(first + step, first + step + 1).dot(chord(across, across - 1)) < SAME_WAY
                };
                let is_twisted = (0..length).any(is_askew);
                slits.push(((length > 0, is_twisted), width, Slit { first, second, length }));
            }
        }
    }
    slits.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    slits.into_iter().map(|(.., slit)| slit).collect()
}

/// Faces that leave of an opening only plane ones, or none: two plane faces, or else ruled ones over a slit.
fn bridge(brep: &Brep, opening: &[NurbsCurve], gap: f64) -> Result<Vec<Face>, NurbsError> {
    if opening.len() > MAX_EDGES {
        return Ok(Vec::new());
    }
    let twice = [opening, opening].concat();
    let rests = |Slit { first, second, length }: Slit| {
        [&twice[first + length..second], &twice[second + length..first + opening.len()]]
            .into_iter()
            .filter(|rest| !rest.is_empty())
    };
    let leaves_planes = |slit: &Slit| rests(*slit).all(|rest| plane_of(rest, gap).is_some());
    let known_folds = brep.folds().len();
    // The two ends of a prism, a wing or a hull are parallel, so a slit that leaves such ends is the likeliest.
    let has_parallel_ends = |slit: Slit| {
        let normals: Vec<_> = rests(slit).filter_map(|rest| plane_of(rest, gap)).map(|plane| plane.normal).collect();
        matches!(normals[..], [a, b] if a.dot(b).abs() > PARALLEL)
    };
    let mut candidates: Vec<Slit> = slits(opening).into_iter().filter(leaves_planes).collect();
    candidates.sort_by_cached_key(|&slit| (slit.length > 0, !has_parallel_ends(slit)));
    'slits: for slit in candidates.into_iter().take(MAX_BRIDGES) {
        let mut strips = Vec::new();
        for step in 0..slit.length {
            let sides = [twice[slit.first + step].clone(), twice[slit.second + slit.length - 1 - step].reversed()?];
            strips.push(Face::whole(&NurbsSurface::lofted(&sides, Skin::Straight, false)?.0)?);
        }
        let mut lids = Vec::new();
        for rest in rests(slit) {
            let last = &rest[rest.len() - 1];
            let chord = NurbsCurve::bezier(&[last.at(last.domain()[1]), rest[0].points()[0]])?;
            let mut outline = rest.to_vec();
            outline.extend((chord.bounds().size() > gap).then_some(chord));
            let Some(plane) = plane_of(rest, gap).filter(|_| !crosses_itself(&outline)) else { continue 'slits };
            lids.extend(plane_faces(plane, &[outline])?);
        }
        // A lid may lie on a face that is there already, which would make a fin and not a wall.
        if Brep::sewn([brep.faces(), &strips, &lids].concat(), gap)?.folds().len() <= known_folds {
            return Ok(if strips.is_empty() { lids } else { strips });
        }
    }
    Ok(Vec::new())
}
