//! Putting curves end to end.

use super::trim::ends_of;
use crate::analysis::BoxTree;
use crate::nurbs::{Bounds, NurbsCurve, NurbsError};

/// Clamped curves, each starting where the last one ends.
pub struct Chain {
    pub curves: Vec<NurbsCurve>,
    pub is_closed: bool,
}

/// A chain stops where more than two ends meet.
pub fn chains(curves: &[NurbsCurve], gap: f64) -> Result<Vec<Chain>, NurbsError> {
    // The ends of curve i are 2i and 2i + 1.
    let ends: Vec<_> = curves.iter().flat_map(ends_of).collect();
    let tree = BoxTree::new(ends.iter().map(|&end| Bounds::of([end])));
    let partner = |end: usize| {
        let mut near = tree.overlapping(Bounds::of([ends[end]]).grown(gap));
        near.retain(|&other| other != end && ends[other].distance(ends[end]) <= gap);
        if let [only] = near[..] { Some(only) } else { None }
    };

    let mut is_taken = vec![false; curves.len()];
    let mut chains = Vec::new();
    for first in 0..curves.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let mut starts = std::collections::VecDeque::from([2 * first]);
        while let Some(next) = partner(starts[starts.len() - 1] ^ 1).filter(|next| !is_taken[next / 2]) {
            is_taken[next / 2] = true;
            starts.push_back(next);
        }
        while let Some(previous) = partner(starts[0]).filter(|previous| !is_taken[previous / 2]) {
            is_taken[previous / 2] = true;
            starts.push_front(previous ^ 1);
        }
        let is_closed = ends[starts[0]].distance(ends[starts[starts.len() - 1] ^ 1]) <= gap;
        let directed = |start: usize| {
            if start.is_multiple_of(2) { Ok(curves[start / 2].clone()) } else { curves[start / 2].reversed() }
        };
        chains.push(Chain { curves: starts.into_iter().map(directed).collect::<Result<_, _>>()?, is_closed });
    }
    Ok(chains)
}

/// One curve for each chain.
pub fn joined_curves(curves: &[NurbsCurve], gap: f64) -> Result<Vec<NurbsCurve>, NurbsError> {
    let mut joined = Vec::new();
    for chain in chains(curves, gap)? {
        let whole = NurbsCurve::chained(&chain.curves)?;
        joined.push(if chain.is_closed && whole.points().len() > 3 { whole.looped()? } else { whole });
    }
    Ok(joined)
}
