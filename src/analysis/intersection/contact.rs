//! Where two stretches come within reach of each other.

use glam::DVec3;

use crate::analysis::{Straightness, Stretch};
use crate::nurbs::Bounds;

/// Newton's method doubles its digits at a crossing, so it has failed if it needs more steps than this.
const MAX_STEPS: usize = 12;

/// Both stretches may be halved until their parameters run out of digits.
const MAX_HALVINGS: usize = 96;

/// A stretch within this share of the reach of its chord is taken for a line.
const FLAT: f64 = 0.25;

/// Stretches that are within reach at both ends and at these shares are so throughout.
const INNER_SHARES: [f64; 5] = [0.5, 0.11, 0.29, 0.73, 0.9];

/// A point of each curve, within reach of the other.
#[derive(Clone, Copy, Debug)]
pub struct Pairing {
    pub parameters: [f64; 2],
    pub point: DVec3,
    pub gap: f64,
}

impl Pairing {
    pub fn swapped(self) -> Self {
        Self { parameters: [self.parameters[1], self.parameters[0]], ..self }
    }
}

/// One or more pairings, between which the curves stay within reach.
#[derive(Clone, Debug)]
pub struct Contact(pub Vec<Pairing>);

impl Contact {
    /// The lowest and the highest parameter on one of the curves.
    pub fn range(&self, curve: usize) -> [f64; 2] {
        let parameters = self.0.iter().map(|pairing| pairing.parameters[curve]);
        [parameters.clone().fold(f64::INFINITY, f64::min), parameters.fold(f64::NEG_INFINITY, f64::max)]
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.0.iter().map(|pairing| pairing.point))
    }
}

pub struct Search {
    pub reach: f64,
    pub contacts: Vec<Contact>,
}

impl Search {
    pub fn compare(&mut self, a: &Stretch, b: &Stretch) {
        self.descend(a, b, MAX_HALVINGS);
    }

    fn descend(&mut self, a: &Stretch, b: &Stretch, halvings: usize) {
        let on_chords = nearest_on_segments(a.ends, b.ends);
        if on_chords[0].distance(on_chords[1]) > a.sag + b.sag + self.reach {
            return;
        }
        let [entering, leaving] = self.at_ends(a, b);
        let mut pairings = [&entering[..], &leaving[..]].concat();
        let are_straight = a.cosine.min(b.cosine) >= Straightness::USUAL.cosine;
        if are_straight
            && let (Some(first), Some(last)) = (entering.first(), leaving.first())
            && let Some(inner) = self.all_along(a, b, [first.parameters[0], last.parameters[0]])
        {
            pairings.extend(inner);
            self.contacts.push(Contact(pairings));
            return;
        }

        // If no tangent of one is parallel to a tangent of the other, they cross at most once.
        let between_chords = a.chord().normalize_or_zero().dot(b.chord().normalize_or_zero()).abs().min(1.0).acos();
        let is_transversal = are_straight && between_chords > spread(a) + spread(b);
        let is_last = a.sag.max(b.sag) <= FLAT * self.reach || halvings == 0;
        if is_transversal || is_last {
            let crossing = converge([a, b], on_chords).filter(|pairing| pairing.gap <= self.reach);
            if crossing.is_some() || is_last {
                pairings.extend(crossing);
                if !pairings.is_empty() {
                    self.contacts.push(Contact(pairings));
                }
                return;
            }
        }

        if a.sag >= b.sag {
            for half in a.piece.halves() {
                self.descend(&Stretch::new(half), b, halvings - 1);
            }
        } else {
            for half in b.piece.halves() {
                self.descend(a, &Stretch::new(half), halvings - 1);
            }
        }
    }

    /// The ends that lie on the other stretch: those behind and those ahead, going along `a`.
    fn at_ends(&self, a: &Stretch, b: &Stretch) -> [Vec<Pairing>; 2] {
        let is_opposed = a.chord().dot(b.chord()) < 0.0;
        [0, 1].map(|end| {
            let other_end = if is_opposed { 1 - end } else { end };
            let own = self.pairing(a.piece.domain[end], a.ends[end], b);
            let other = self.pairing(b.piece.domain[other_end], b.ends[other_end], a).map(Pairing::swapped);
            own.into_iter().chain(other).collect()
        })
    }

    fn pairing(&self, u: f64, point: DVec3, other: &Stretch) -> Option<Pairing> {
        let foot = other.foot(point, self.reach)?;
        Some(Pairing { parameters: [u, foot.u], point, gap: foot.distance })
    }

    /// Pairings between two parameters of `a`, if it stays within reach of `b` there.
    fn all_along(&self, a: &Stretch, b: &Stretch, [from, to]: [f64; 2]) -> Option<Vec<Pairing>> {
        let mut pairings = Vec::new();
        if from != to {
            for share in INNER_SHARES {
                let u = from + (to - from) * share;
                pairings.push(self.pairing(u, a.piece.jet(a.share_of(u))[0], b)?);
            }
        }
        Some(pairings)
    }
}

/// The widest angle between a tangent and the chord.
fn spread(stretch: &Stretch) -> f64 {
    stretch.cosine.min(1.0).acos()
}

/// The point of each segment that is nearest to the other.
fn nearest_on_segments(a: [DVec3; 2], b: [DVec3; 2]) -> [DVec3; 2] {
    let foot = |point: DVec3, [from, to]: [DVec3; 2]| {
        let share = (point - from).dot(to - from) / from.distance_squared(to);
        if share.is_finite() { from.lerp(to, share.clamp(0.0, 1.0)) } else { from }
    };
    let normal = (a[1] - a[0]).cross(b[1] - b[0]);
    let share = (b[0] - a[0]).cross(b[1] - b[0]).dot(normal) / normal.length_squared();
    let start = if share.is_finite() { a[0].lerp(a[1], share.clamp(0.0, 1.0)) } else { a[0] };
    let on_b = foot(start, b);
    [foot(on_b, a), on_b]
}

/// Gauss-Newton on A(u) - B(v) from the points nearest to `starts`. Gives the closest pairing that it met.
fn converge(stretches: [&Stretch; 2], starts: [DVec3; 2]) -> Option<Pairing> {
    let start = |index: usize| Some(stretches[index].share_of(stretches[index].foot(starts[index], f64::INFINITY)?.u));
    let mut shares = [start(0)?, start(1)?];
    let mut best: Option<Pairing> = None;
    for _ in 0..MAX_STEPS {
        let [[a, along_a, _], [b, along_b, _]] = [0, 1].map(|index| stretches[index].piece.jet(shares[index]));
        let gap = b - a;
        if best.is_some_and(|best| gap.length() >= best.gap) {
            break;
        }
        let parameters = [0, 1].map(|index| stretches[index].parameter(shares[index]));
        best = Some(Pairing { parameters, point: a, gap: gap.length() });

        let normal = along_a.cross(along_b);
        let steps = [gap.cross(along_b), gap.cross(along_a)].map(|turn| turn.dot(normal) / normal.length_squared());
        if !steps.iter().all(|step| step.is_finite()) {
            break;
        }
        shares = [0, 1].map(|index| (shares[index] + steps[index]).clamp(0.0, 1.0));
    }
    best
}
