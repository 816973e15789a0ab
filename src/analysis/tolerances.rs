//! How nearly two sides must agree to count as joined, as tangent and as equally curved.

use super::Grade;
use crate::numbers::{round_step, rounded};

/// What a design forgives at its joints and seams, beyond the rounding of its numbers. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// In the design's units.
    pub gap: f64,
    /// Between the directions.
    pub degrees: f64,
    /// As a share of the larger curvature.
    pub curvature: f64,
}

impl Tolerances {
    /// Drawing programs write five or six digits, which turns a short handle by a few hundredths of a degree.
    pub(crate) fn for_rounded_file(size: f64) -> Self {
        Self { gap: if size > 0.0 { round_step(1e-5 * size) } else { 0.0 }, degrees: 0.1, curvature: 0.01 }
    }

    /// CAD programs take faces to meet within about 0.01 mm, on parts of about 100.
    pub(crate) fn for_cad_file(size: f64) -> Self {
        Self::for_rounded_file(10.0 * size)
    }
}

/// How much the two sides of a joint or a seam differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jumps {
    pub gap: f64,
    pub degrees: f64,
    /// The rest are shares of the larger side.
    pub curvature: f64,
    pub first_derivative: f64,
    pub second_derivative: f64,
}

/// A grade, with what it owes to the tolerances.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub grade: Grade,
    /// The lowest level that holds only by tolerance.
    pub forgiven: Option<Forgiven>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Forgiven {
    Gap(f64),
    Degrees(f64),
    Curvature(f64),
    Speed(f64),
    SecondDerivative(f64),
}

/// Whether each of the levels 0, 1 and 2 holds to within rounding, whatever the lower ones do.
#[derive(Clone, Copy, Debug)]
pub struct Agreement {
    pub parametric: [bool; 3],
    pub geometric: [bool; 3],
}

impl Agreement {
    pub const NONE: Self = Self { parametric: [false; 3], geometric: [false; 3] };

    pub fn grade(self) -> Grade {
        Grade::of(self.parametric, self.geometric)
    }

    pub fn within(self, jumps: Jumps, tolerances: Tolerances) -> Verdict {
        let mut forgiven = None;
        let mut level = |holds: [bool; 3], allowances: [(Forgiven, f64); 3]| {
            let mut level = -1;
            for (holds, (jump, allowed)) in holds.into_iter().zip(allowances) {
                if !holds {
                    if allowed == 0.0 || jump.size() > allowed {
                        break;
                    }
                    forgiven.get_or_insert(jump);
                }
                level += 1;
            }
            level
        };
        let gap = (Forgiven::Gap(jumps.gap), tolerances.gap);
        let direction = (Forgiven::Degrees(jumps.degrees), tolerances.degrees);
        let curvature = (Forgiven::Curvature(jumps.curvature), tolerances.curvature);
        // Rounding that turns a derivative by some angle changes its length by about as many radians.
        let speed = (Forgiven::Speed(jumps.first_derivative), tolerances.degrees.to_radians());
        let second = (Forgiven::SecondDerivative(jumps.second_derivative), tolerances.curvature);
        let geometric = level(self.geometric, [gap, direction, curvature]);
        let parametric = level(self.parametric, [gap, speed, second]);
        Verdict { grade: Grade { geometric, parametric }, forgiven }
    }
}

impl Forgiven {
    fn size(self) -> f64 {
        let (Self::Gap(size)
        | Self::Degrees(size)
        | Self::Curvature(size)
        | Self::Speed(size)
        | Self::SecondDerivative(size)) = self;
        size
    }

    pub fn amount(self, units: &str) -> String {
        match self {
            Self::Gap(gap) => format!("{} {units}", rounded(gap, 2)),
            Self::Degrees(degrees) => format!("{}°", rounded(degrees, 2)),
            Self::Curvature(share) | Self::Speed(share) | Self::SecondDerivative(share) => {
                format!("{}%", rounded(100.0 * share, 2))
            }
        }
    }

    pub fn in_words(self, units: &str) -> String {
        let what = match self {
            Self::Gap(_) => "a gap",
            Self::Degrees(_) => "a turn",
            Self::Curvature(_) => "a jump in curvature",
            Self::Speed(_) => "a jump in the first derivative",
            Self::SecondDerivative(_) => "a jump in the second derivative",
        };
        format!("the tolerances forgive {what} of {}", self.amount(units))
    }
}

/// How much two vectors differ, as a share of the longer, or of `scale` if both are shorter than that.
pub(super) fn difference(a: glam::DVec3, b: glam::DVec3, scale: f64) -> f64 {
    if a == b { 0.0 } else { a.distance(b) / a.length().max(b.length()).max(scale) }
}
