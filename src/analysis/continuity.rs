//! Parametric (C) and geometric (G) continuity, measured from both sides of a joint.

use std::fmt;

use glam::DVec3;

use super::Approach;
use super::tolerances::{Agreement, Forgiven, Jumps, Tolerances, Verdict, difference};
use crate::numbers::{angle_between, brief};
use crate::nurbs::tolerance::SAME_SHAPE;
use crate::nurbs::{NurbsCurve, Side};

/// Two directions or derivatives agree to this share. It forgives numbers typed to seven digits.
pub(super) const AGREEMENT: f64 = 1e-6;

/// A level of continuity to ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The ends meet.
    C0,
    /// The directions agree.
    G1,
    /// The first derivatives agree.
    C1,
    /// The directions and the curvatures agree.
    G2,
    /// The first and second derivatives agree.
    C2,
}

impl Level {
    pub(crate) const ALL: [Self; 5] = [Self::C0, Self::G1, Self::C1, Self::G2, Self::C2];

    /// Reads a level's name; G0 is C0.
    pub(crate) fn parse(text: &str) -> Result<Self, &'static str> {
        let name = text.trim().to_uppercase().replace("G0", "C0");
        Self::ALL.into_iter().find(|level| level.to_string() == name).ok_or("the levels are C0, G1, C1, G2 and C2")
    }

    /// The level without its demand on second derivatives.
    pub(crate) fn to_first_order(self) -> Self {
        match self {
            Self::G2 => Self::G1,
            Self::C2 => Self::C1,
            Self::C0 | Self::G1 | Self::C1 => self,
        }
    }

    /// The highest derivative that the level concerns.
    pub(crate) fn order(self) -> usize {
        match self {
            Self::C0 => 0,
            Self::G1 | Self::C1 => 1,
            Self::G2 | Self::C2 => 2,
        }
    }

    pub(crate) fn is_geometric(self) -> bool {
        matches!(self, Self::G1 | Self::G2)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// The measured C and G level, each from -1 (a gap) to 2 (that or better). The worse sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Grade {
    /// The G level.
    pub geometric: i8,
    /// The C level.
    pub parametric: i8,
}

impl Grade {
    /// From whether each of the levels 0, 1 and 2 holds.
    pub(super) fn of(parametric: [bool; 3], geometric: [bool; 3]) -> Self {
        let level = |holds: [bool; 3]| holds.into_iter().take_while(|&holds| holds).count() as i8 - 1;
        Self { parametric: level(parametric), geometric: level(geometric) }
    }

    /// Whether it is this level or better.
    pub fn meets(self, level: Level) -> bool {
        (if level.is_geometric() { self.geometric } else { self.parametric }) >= level.order() as i8
    }

    /// The levels, with the size of the gap or of the corner if that is known.
    pub(crate) fn in_detail(self, gap: Option<f64>, angle: Option<f64>, units: &str) -> String {
        match (self.geometric, gap, angle) {
            (-1, Some(gap), _) => format!("{self} of {} {units}", brief(gap)),
            (0, _, Some(angle)) => format!("{self}, a corner of {}°", brief(angle)),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.parametric < 0 { f.write_str("gap") } else { write!(f, "C{} G{}", self.parametric, self.geometric) }
    }
}

/// How two stretches of curve meet, with the levels of a [`Grade`].
#[derive(Clone, Copy, Debug)]
pub struct Continuity {
    pub parametric: i8,
    pub geometric: i8,
    pub before: Approach,
    pub after: Approach,
    pub forgiven: Option<Forgiven>,
    agreement: Agreement,
}

/// Judged against the longer vector, or against `scale` if both are shorter than that.
fn agree(a: DVec3, b: DVec3, scale: f64, noise: f64) -> bool {
    a.distance(b) <= AGREEMENT * a.length().max(b.length()).max(scale) + noise
}

fn derivatives_agree(before: &Approach, after: &Approach, order: usize, scale: f64) -> bool {
    agree(before.jet[order], after.jet[order], scale, before.jet_noise[order] + after.jet_noise[order])
}

/// A limit that does not exist agrees with nothing.
fn limits_agree(a: Option<DVec3>, b: Option<DVec3>, scale: f64, noise: f64) -> bool {
    a.zip(b).is_some_and(|(a, b)| agree(a, b, scale, noise))
}

/// On a straight stretch both sides are zero, so agreement is judged against a bend as wide as the span.
fn gentle_bend(before: &Approach, after: &Approach) -> f64 {
    let size = before.size.max(after.size);
    if size > 0.0 { size.recip() } else { 0.0 }
}

impl Continuity {
    /// A corner that turns by more degrees than this was probably meant.
    pub const KINK: f64 = 20.0;

    pub fn between(before: Approach, after: Approach) -> Self {
        let size = before.size.max(after.size);
        let meet = before.jet[0].distance(after.jet[0]) <= SAME_SHAPE * size + before.jet_noise[0] + after.jet_noise[0];
        let gentle = gentle_bend(&before, &after);
        let parametric = [
            meet,
            derivatives_agree(&before, &after, 1, 0.0),
            derivatives_agree(&before, &after, 2, before.jet[1].length_squared() * gentle),
        ];
        let geometric = [
            meet,
            limits_agree(before.tangent, after.tangent, 0.0, before.tangent_noise + after.tangent_noise),
            limits_agree(before.curvature, after.curvature, gentle, before.curvature_noise + after.curvature_noise),
        ];
        let agreement = Agreement { parametric, geometric };
        let Grade { parametric, geometric } = agreement.grade();
        Self { parametric, geometric, before, after, forgiven: None, agreement }
    }

    /// The same joint as a design with these tolerances judges it.
    pub fn within(self, tolerances: Tolerances) -> Self {
        let Self { before, after, .. } = self;
        let gentle = gentle_bend(&before, &after);
        let curvatures = before.curvature.zip(after.curvature);
        let jumps = Jumps {
            gap: self.gap(),
            degrees: self.angle().unwrap_or(f64::INFINITY),
            curvature: curvatures.map_or(f64::INFINITY, |(a, b)| difference(a, b, gentle)),
            first_derivative: difference(before.jet[1], after.jet[1], 0.0),
            second_derivative: difference(before.jet[2], after.jet[2], before.jet[1].length_squared() * gentle),
        };
        let Verdict { grade: Grade { parametric, geometric }, forgiven } = self.agreement.within(jumps, tolerances);
        Self { parametric, geometric, forgiven, ..self }
    }

    /// Measures at an inner parameter, or across the seam if `u` is an end of the domain.
    pub fn at(curve: &NurbsCurve, u: f64) -> Self {
        let [from, to] = curve.domain();
        let (before, after) = if u == from || u == to { (to, from) } else { (u, u) };
        Self::between(Approach::new(curve, before, Side::Before), Approach::new(curve, after, Side::After))
    }

    pub fn meets(&self, level: Level) -> bool {
        self.grade().meets(level)
    }

    pub fn position(&self) -> DVec3 {
        self.before.jet[0].midpoint(self.after.jet[0])
    }

    pub fn gap(&self) -> f64 {
        self.before.jet[0].distance(self.after.jet[0])
    }

    /// The turn from one tangent to the other, in degrees.
    pub fn angle(&self) -> Option<f64> {
        let (a, b) = self.before.tangent.zip(self.after.tangent)?;
        Some(angle_between(a, b).to_degrees())
    }

    pub fn grade(&self) -> Grade {
        Grade { parametric: self.parametric, geometric: self.geometric }
    }
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.grade().fmt(f)
    }
}

/// An inner knot, or the seam of a closed curve, which is at the end of the domain.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub u: f64,
    pub continuity: Continuity,
}

pub fn joints(curve: &NurbsCurve, closed: bool) -> Vec<Joint> {
    let breaks = curve.knots().breaks();
    let parameters = &breaks[1..breaks.len() - usize::from(!closed)];
    parameters.iter().map(|&u| Joint { u, continuity: Continuity::at(curve, u) }).collect()
}
