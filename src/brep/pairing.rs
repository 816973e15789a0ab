//! Which of the sides that lie along each other are one edge.

use super::body::{EdgeUse, TrimId};

/// Two sides that could be one edge, by their places in the list of sides.
pub struct Match {
    pub first: usize,
    pub second: usize,
    pub distance: f64,
    pub is_reversed: bool,
}

pub struct Pairing {
    pub edges: Vec<Vec<EdgeUse>>,
    /// Sides where solids seem to touch, and nothing tells which faces belong together.
    pub doubtful: Vec<TrimId>,
}

/// Where more than two sides meet, those of one solid are paired first, and then the closest.
pub fn paired(sides: &[TrimId], face_count: usize, mut matches: Vec<Match>) -> Pairing {
    let mut faces_beside = vec![Vec::new(); sides.len()];
    for &Match { first, second, .. } in &matches {
        faces_beside[first].push(sides[second].face);
        faces_beside[second].push(sides[first].face);
    }
    for faces in &mut faces_beside {
        faces.sort_unstable();
        faces.dedup();
    }
    let solids = solids_by_order(sides, face_count, &faces_beside);
    let solid_of = |side: usize| solids[sides[side].face];
    let is_across = |pair: &Match| solid_of(pair.first) != solid_of(pair.second);
    matches.sort_by(|a, b| is_across(a).cmp(&is_across(b)).then(a.distance.total_cmp(&b.distance)));

    let mut edges: Vec<Vec<EdgeUse>> = sides.iter().map(|&trim| vec![EdgeUse { trim, is_reversed: false }]).collect();
    for Match { first, second, is_reversed, .. } in matches {
        if edges[first].len() == 1 && edges[second].len() == 1 {
            edges[second].clear();
            edges[first].push(EdgeUse { trim: sides[second], is_reversed });
        }
    }
    edges.retain(|uses| !uses.is_empty());

    let mut doubtful = Vec::new();
    for (side, faces) in faces_beside.iter().enumerate() {
        // Two others are what a sliver or a fin gives.
        if faces.iter().filter(|&&face| solids[face] == solid_of(side)).count() > 2 {
            doubtful.push(sides[side]);
        }
    }
    Pairing { edges, doubtful }
}

/// For each face, the first of the shortest run of faces round it in which every side has a partner, if there is such
/// a run. Programs list the faces of a solid together, and where solids touch, their shapes cannot tell them apart.
fn solids_by_order(sides: &[TrimId], face_count: usize, faces_beside: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut solids = vec![None; face_count];
    let mut first = 0;
    let mut last = 0;
    let mut is_open = false;
    let mut listed = sides.iter().zip(faces_beside).peekable();
    for face in 0..face_count {
        while let Some((_, beside)) = listed.next_if(|(side, _)| side.face == face) {
            match beside.iter().find(|&&other| other >= first) {
                Some(&nearest) => last = last.max(nearest),
                None => is_open = true,
            }
        }
        if !is_open && face < last {
            continue;
        }
        if !is_open {
            // A lone face that closes on itself may be a sliver of the solid before it.
            let before = solids[..first].last().copied().flatten().filter(|_| face == first);
            solids[first..=face].fill(before.or(Some(first)));
        }
        first = face + 1;
        last = first;
        is_open = false;
    }
    solids
}
