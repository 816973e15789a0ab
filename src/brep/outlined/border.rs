//! The border of a surface's domain. Where a loop leaps across a seam or along a pole, the border closes it.

use glam::{DVec2, DVec3};

use crate::analysis::{Locator, SAME_EDGE};
use crate::brep::dividing::{SAME_NODE, lies_along};
use crate::brep::face::Face;
use crate::brep::region::enclosed_area;
use crate::brep::trim::{Trim, probes};
use crate::nurbs::{Along, NurbsCurve, NurbsError, NurbsSurface};

/// Opposite edges that are within this share of the surface's size may be meant as one seam.
const SEAM_WIDTH: f64 = 1e-4;
/// Two edges that leave a pole together may have passed each other by this share of its side.
const CROSSED_AT_POLE: f64 = 5e-3;
/// At a corner, a loop may need this share of a side that is neither a seam nor a pole.
const CORNER_SLACK: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
enum Rim {
    Open,
    Seam,
    Pole,
}

/// A side of a loop, before it is known on which side of a seam it lies.
#[derive(Clone)]
pub struct Side {
    pub trim: Trim,
    /// If it runs along a seam, the parameter that leaps there.
    pub seam: Option<usize>,
}

impl Side {
    pub fn reversed(&self) -> Result<Self, NurbsError> {
        Ok(Self { trim: self.trim.reversed()?, seam: self.seam })
    }
}

/// Sides that enter the domain at one position on its border and leave it at another.
struct Passage {
    trims: Vec<Trim>,
    entry: f64,
    exit: f64,
}

/// A position on it runs anticlockwise from 0 to 4, by one for each side: the bottom, right, top and left.
pub struct Border<'a> {
    surface: &'a NurbsSurface,
    sides: Vec<Trim>,
    rims: [Rim; 4],
    /// For u and for v, the two edges of its seam if it has one.
    seam_edges: [Vec<Locator>; 2],
    gap: f64,
    /// How far an edge may be off the surface.
    pub slack: f64,
}

impl<'a> Border<'a> {
    pub fn new(surface: &'a NurbsSurface, gap: f64, slack: f64) -> Result<Self, NurbsError> {
        let sides = Face::whole(surface)?.loops.remove(0);
        let width = slack.max(SEAM_WIDTH * surface.bounds().size());
        let rims = [0, 1, 2, 3].map(|side| {
            let [own, opposite] = [&sides[side].curve, &sides[(side + 2) % 4].curve];
            let count = 2 * own.points().len();
            let across: Vec<DVec3> = probes(opposite, count).collect();
            let is_beside = |(a, b): (DVec3, &DVec3)| a.distance(*b) <= width;
            // A thin strip is not closed.
            let middle = surface.at(surface.place_at([0.5; 2]));
            let is_round = probes(own, 1).all(|point| point.distance(middle) > 2.0 * width);
            if sides[side].is_pole || own.bounds().size() <= slack {
                Rim::Pole
            } else if is_round && probes(own, count).zip(across.iter().rev()).all(is_beside) {
                Rim::Seam
            } else {
                Rim::Open
            }
        });
        let seam_edges = [[1, 3], [0, 2]].map(|pair| {
            pair.into_iter()
                .filter(|&side| rims[side] == Rim::Seam)
                .map(|side| Locator::new(&sides[side].curve))
                .collect()
        });
        Ok(Self { surface, sides, rims, seam_edges, gap, slack })
    }

    /// Whether the surface has no edge, so that a loop bounds a part of it on either side.
    pub fn is_all_closed(&self) -> bool {
        !self.rims.contains(&Rim::Open)
    }

    pub fn seams(&self) -> impl Iterator<Item = &NurbsCurve> {
        (0..2).filter(|&side| self.rims[side] == Rim::Seam).map(|side| &self.sides[side].curve)
    }

    pub fn poles(&self) -> Vec<DVec3> {
        (0..4).filter(|&side| self.rims[side] == Rim::Pole).map(|side| self.sides[side].ends()[0]).collect()
    }

    pub fn seam_under(&self, curve: &NurbsCurve) -> Option<usize> {
        // One that is shorter than the slack seems to lie along any seam that it touches.
        let is_long = curve.bounds().size() > SAME_NODE * self.slack;
        (0..2).find(|&axis| is_long && lies_along(curve, &self.seam_edges[axis], self.slack))
    }

    /// The loops as closed rings in the domain, unless they would need an open edge of the surface for that.
    pub fn closed(&self, loops: Vec<Vec<Side>>) -> Result<Option<Vec<Vec<Trim>>>, NurbsError> {
        let mut rings = Vec::new();
        let mut passages = Vec::new();
        for sides in loops {
            let trims = sides.into_iter().map(|side| self.placed(side)).collect::<Result<Vec<_>, _>>()?;
            let next = |index: usize| &trims[(index + 1) % trims.len()];
            let leap_after = |index: usize| Some((index, self.leap(&trims[index], next(index))?));
            let leaps: Vec<(usize, [f64; 2])> = (0..trims.len()).filter_map(leap_after).collect();
            for (&(before, [_, entry]), &(last, [exit, _])) in leaps.iter().zip(leaps.iter().cycle().skip(1)) {
                let end = if last > before { last } else { last + trims.len() };
                passages.push(Passage { trims: (before..end).map(next).cloned().collect(), entry, exit });
            }
            if leaps.is_empty() {
                rings.push(trims);
            }
        }
        if passages.is_empty() {
            // On a surface without an edge, holes alone leave all the rest.
            let areas = rings.iter().map(|ring| enclosed_area(ring));
            let largest = areas.max_by(|a, b| a.abs().total_cmp(&b.abs()));
            if self.is_all_closed() && largest.is_none_or(|area| area < 0.0) {
                rings.extend(self.walk(0.0, 4.0)?);
            }
        }

        let mut is_taken = vec![false; passages.len()];
        for first in 0..passages.len() {
            let mut ring = Vec::new();
            let mut current = first;
            while !std::mem::replace(&mut is_taken[current], true) {
                let exit = passages[current].exit;
                let way = |index: usize| (passages[index].entry - exit + SAME_EDGE).rem_euclid(4.0) - SAME_EDGE;
                ring.append(&mut passages[current].trims.clone());
                current = (0..passages.len()).min_by(|&a, &b| way(a).total_cmp(&way(b))).unwrap_or(first);
                let Some(along_border) = self.walk(exit, exit + way(current))? else { return Ok(None) };
                ring.extend(along_border);
            }
            if current != first {
                return Ok(None);
            }
            if !ring.is_empty() {
                rings.push(ring);
            }
        }
        Ok(Some(rings))
    }

    /// On the side of its seam that leaves the face on its left.
    fn placed(&self, Side { mut trim, seam }: Side) -> Result<Trim, NurbsError> {
        if let Some(axis) = seam {
            let [from, to] = trim.places();
            let limit = self.surface.domain()[axis][usize::from((to[1 - axis] > from[1 - axis]) == (axis == 0))];
            trim.path = trim.path.mapped(|mut place| {
                place[axis] = limit;
                place
            })?;
        }
        Ok(trim)
    }

    fn shares(&self, place: DVec2) -> DVec2 {
        DVec2::from([0, 1].map(|axis| self.surface.knots()[axis].share_of(place[axis]).clamp(0.0, 1.0)))
    }

    /// Where one side leaves the domain and the next enters it, unless they meet in it.
    fn leap(&self, before: &Trim, after: &Trim) -> Option<[f64; 2]> {
        let [exit, mut entry] = [before.places()[1], after.places()[0]].map(|place| self.shares(place));
        for side in (0..4).filter(|&side| self.rims[side] == Rim::Pole) {
            let is_on_this_half = exit[1 - side % 2].round() == f64::from(u8::from(side == 1 || side == 2));
            let reach = 2.0 * SAME_NODE * self.slack;
            if is_on_this_half && self.sides[side].ends()[0].distance(before.ends()[1]) <= reach {
                let [from, to] = [exit, entry].map(|shares| position(side, shares));
                return (to - from > SAME_EDGE || from - to > CROSSED_AT_POLE).then_some([from, to]);
            }
        }
        let leaps = [0, 1].map(|axis| !self.seam_edges[axis].is_empty() && (exit[axis] - entry[axis]).abs() > 0.5);
        let axis = leaps.iter().position(|&leaps| leaps)?;
        if !leaps[1 - axis] {
            entry[1 - axis] = exit[1 - axis];
        }
        let side = [[3, 1], [0, 2]][axis][usize::from(exit[axis] > entry[axis])];
        Some([position(side, exit), position((side + 2) % 4, entry)])
    }

    /// The sides from one position to a later one, if none is an open edge.
    fn walk(&self, from: f64, to: f64) -> Result<Option<Vec<Trim>>, NurbsError> {
        let mut trims = Vec::new();
        for step in from as usize..to.ceil() as usize {
            let side = step % 4;
            let shares = [from, to].map(|position| (position - step as f64).clamp(0.0, 1.0));
            if self.rims[side] == Rim::Open && shares[1] - shares[0] > CORNER_SLACK {
                return Ok(None);
            }
            if self.rims[side] == Rim::Open || shares[1] - shares[0] <= SAME_EDGE {
                continue;
            }
            let along = Along::BOTH[side % 2];
            let knots = self.surface.knots_along(along);
            let range = shares.map(|share| knots.at_share(if side < 2 { share } else { 1.0 - share }));
            let at = along.other().of(self.sides[side].places()[0].to_array());
            let mut trim = Trim::isoline(self.surface, along, at, range)?;
            trim.is_pole = self.rims[side] == Rim::Pole;
            if !trim.is_pole {
                // One curve for both sides, so that they are sewn however wide the seam is.
                trim.curve =
                    Trim::isoline(self.surface, along, along.other().of(self.surface.domain())[0], range)?.curve;
            }
            if trim.is_pole || trim.curve.bounds().size() > self.gap {
                trims.push(trim);
            }
        }
        Ok(Some(trims))
    }
}

/// Of the place on a side that is beside these shares of the domain.
fn position(side: usize, shares: DVec2) -> f64 {
    let share = shares[side % 2];
    side as f64 + if side < 2 { share } else { 1.0 - share }
}
