//! Curves put in order by the ends that they share.

use crate::nurbs::End;

/// One end of the curve with this index.
pub type CurveEnd = (usize, End);

/// Curves in order, each with the end at which the chain enters it.
pub struct Chain {
    pub links: Vec<CurveEnd>,
    pub is_closed: bool,
}

/// `partners` has, for the start and the end of each curve, the end that it joins.
/// Each chain runs the way of its first curve in the list.
pub fn chains(partners: &[[Option<CurveEnd>; 2]]) -> Vec<Chain> {
    let far = |end: End| end.of([End::End, End::Start]);
    let mut is_taken = vec![false; partners.len()];
    let mut chains = Vec::new();
    for first in 0..partners.len() {
        if is_taken[first] {
            continue;
        }
        // The curves that follow an end of the first, each with the end at which it is reached.
        let mut walk = |from: End| {
            is_taken[first] = true;
            let mut reached = Vec::new();
            let mut next = from.of(partners[first]);
            while let Some((index, end)) = next.filter(|(index, _)| !is_taken[*index]) {
                is_taken[index] = true;
                reached.push((index, end));
                next = far(end).of(partners[index]);
            }
            (reached, next.is_some())
        };
        let (ahead, is_closed) = walk(End::End);
        let (behind, _) = walk(End::Start);
        let behind = behind.into_iter().rev().map(|(index, end)| (index, far(end)));
        chains.push(Chain { links: behind.chain([(first, End::Start)]).chain(ahead).collect(), is_closed });
    }
    chains
}
