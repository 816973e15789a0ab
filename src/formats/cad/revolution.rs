//! Surfaces of revolution for a face: long enough for its outline, and with their seams beside it if they can be.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::curve::CadCurve;
use crate::analysis::SAME_EDGE;
use crate::formats::FormatError;
use crate::nurbs::{Bounds, NurbsCurve, NurbsSurface};

/// An endless surface reaches this share of the outline's size beyond it.
pub const MARGIN: f64 = 0.05;
/// A turn is looked at in this many sectors to find where it is free of edges.
const SECTORS: usize = 360;
/// A point nearer to the axis than this share of the outline's size has no angle to speak of.
const ON_AXIS: f64 = 1e-3;

/// Where a face's edges run.
pub struct Outline {
    /// A polyline for each edge.
    pub lines: Vec<Vec<DVec3>>,
    /// Loops that are one point, as at the tip of a cone.
    pub tips: Vec<DVec3>,
}

impl Outline {
    pub fn points(&self) -> impl Iterator<Item = DVec3> + '_ {
        self.lines.iter().flatten().chain(&self.tips).copied()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub origin: DVec3,
    /// Of length 1.
    pub direction: DVec3,
}

impl Axis {
    pub fn of(frame: DAffine3) -> Self {
        Self { origin: frame.translation, direction: frame.matrix3.z_axis }
    }

    fn radius(self, point: DVec3) -> DVec3 {
        (point - self.origin).reject_from_normalized(self.direction)
    }

    pub fn turned(self, point: DVec3, angle: f64) -> DVec3 {
        let radius = self.radius(point);
        point + radius * (angle.cos() - 1.0) + self.direction.cross(radius) * angle.sin()
    }

    /// From one angle forwards to another, and right round if they are the same.
    pub fn swept(self, profile: &NurbsCurve, [from, to]: [f64; 2]) -> Result<NurbsSurface, FormatError> {
        /// Files write 2π with as few as five digits.
        const WHOLE_TURN_SLACK: f64 = 1e-4;
        let turn = (to - from).rem_euclid(TAU);
        let degrees = if turn.min(TAU - turn) < WHOLE_TURN_SLACK { 360.0 } else { turn.to_degrees() };
        let start = profile.mapped(|point| self.turned(point, from))?;
        Ok(NurbsSurface::revolved(&start, self.origin, self.direction, degrees)?)
    }

    /// The profile of a surface that has no edges. An ellipse that crosses the axis would give one skin inside another.
    pub fn whole_profile(self, profile: &CadCurve) -> Result<NurbsCurve, FormatError> {
        let CadCurve::Ellipse { center, axes } = profile else { return profile.whole() };
        let outwards = self.outwards(profile);
        let middle = self.radius(*center).dot(outwards).abs();
        let swing = DVec2::from(axes.map(|axis| axis.dot(outwards)));
        if middle >= swing.length() * (1.0 - SAME_EDGE) {
            profile.whole()
        } else if middle <= swing.length() * SAME_EDGE {
            profile.part([swing.to_angle() - FRAC_PI_2, swing.to_angle() + FRAC_PI_2])
        } else {
            Err(FormatError::invalid("its profile crosses its axis, and no edge tells which side is meant"))
        }
    }

    /// From the axis to a conic or a line, which may also cross to the other side.
    fn outwards(self, profile: &CadCurve) -> DVec3 {
        self.furthest([0.0, 1.0, 2.0, PI].map(|t| profile.at(t)).into_iter())
    }

    /// Whole turns of the profile.
    pub fn covers(self, profile: &CadCurve, outline: &Outline) -> Result<Vec<NurbsSurface>, FormatError> {
        let near = ON_AXIS * Bounds::of(outline.points()).size();
        let mut covers = Vec::new();
        for part in self.profiles(profile, outline)? {
            let start = self.furthest(part.points().iter().copied());
            let angle = |&point: &DVec3| {
                let radius = self.radius(point);
                (radius.length() > near).then(|| self.direction.cross(start).dot(radius).atan2(start.dot(radius)))
            };
            for seam in free_angles(outline.lines.iter().map(|line| line.iter().map(angle).collect())) {
                covers.push(self.swept(&part, [seam; 2])?.clamped()?);
            }
        }
        Ok(covers)
    }

    /// The unit direction from the axis to the point that is furthest from it.
    fn furthest(self, points: impl Iterator<Item = DVec3>) -> DVec3 {
        let radii = points.map(|point| self.radius(point));
        radii.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default().normalize_or_zero()
    }

    /// The parts of a profile that the outline may lie on.
    fn profiles(self, profile: &CadCurve, outline: &Outline) -> Result<Vec<NurbsCurve>, FormatError> {
        if let CadCurve::Spline(curve) = profile {
            return Ok(vec![curve.clamped()?]);
        }
        // The profile may cross the axis, so a point is turned into its plane on either side.
        let outwards = self.outwards(profile);
        let reach = |t: f64| self.radius(profile.at(t)).dot(outwards);
        let parameter = |point: DVec3| {
            let radius = self.radius(point);
            let [near, far] = [1.0, -1.0].map(|side| {
                let image = point - radius + outwards * side * radius.length();
                let t = profile.parameter_of(image);
                (t, profile.at(t).distance(image))
            });
            if 2.0 * far.1 + SAME_EDGE * radius.length() < near.1 { far.0 } else { near.0 }
        };
        let parameters = || outline.points().map(parameter);
        let side = parameters().map(reach).sum::<f64>().signum();

        let ranges = match profile {
            CadCurve::Line { origin, direction } => {
                let margin = MARGIN * Bounds::of(outline.points()).size() / direction.length();
                let is_skew = [0.0, 1.0].iter().any(|&t| {
                    self.radius(profile.at(t)).reject_from(outwards).length()
                        > ON_AXIS * reach(t).abs().max(reach(1.0 - t).abs())
                });
                if is_skew {
                    let by_height = |point: DVec3| (point - origin).dot(self.direction) / direction.dot(self.direction);
                    vec![widened(outline.points().map(by_height), margin)]
                } else {
                    let flare = self.radius(self.origin + direction).dot(outwards);
                    cone_ranges(widened(parameters(), margin), -reach(0.0) / flare, flare * side)
                }
            }
            CadCurve::Ellipse { center, axes } => {
                // Its distance from the axis is middle + swing·cos(t - outermost).
                let middle = side * self.radius(*center).dot(outwards);
                let [along, across] = axes.map(|axis| side * axis.dot(outwards));
                let swing = along.hypot(across);
                let outermost = across.atan2(along);
                if middle.abs() > swing * (1.0 + SAME_EDGE) {
                    let lines =
                        outline.lines.iter().map(|line| line.iter().map(|&point| Some(parameter(point))).collect());
                    free_angles(lines).into_iter().map(|seam| [seam; 2]).collect()
                } else {
                    let half = (-middle / swing).clamp(-1.0, 1.0).acos();
                    let from_outermost = parameters().map(|t| (t - outermost + PI).rem_euclid(TAU) - PI);
                    let near = widened(from_outermost, MARGIN).map(|t| t.clamp(-half, half));
                    let ranges = [near, [-half, half]].into_iter().filter(|[from, to]| from < to);
                    ranges.map(|range| range.map(|t| outermost + t)).collect()
                }
            }
            CadCurve::Hyperbola { .. } | CadCurve::Parabola { .. } | CadCurve::Spline(_) => {
                // From the vertex, if that is on the axis.
                let range = range_round(parameters());
                let is_capped = reach(0.0).abs() <= ON_AXIS * reach(1.0).abs();
                if is_capped { cone_ranges(range, 0.0, range[0] + range[1]) } else { vec![range] }
            }
        };
        ranges.into_iter().map(|range| profile.part(range)).collect()
    }
}

/// A range that stops at the tip, and one that goes on to it, since a face need not mention its tip.
/// `opening` is positive if the face is on the side of the larger parameters.
fn cone_ranges([from, to]: [f64; 2], tip: f64, opening: f64) -> Vec<[f64; 2]> {
    if !tip.is_finite() || (tip - from).abs() * SAME_EDGE > to - from {
        vec![[from, to]]
    } else if opening > 0.0 {
        vec![[from.max(tip), to], [tip, to]]
    } else {
        vec![[from, to.min(tip)], [from, tip]]
    }
}

fn widened(values: impl Iterator<Item = f64>, margin: f64) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| {
        [low.min(value - margin), high.max(value + margin)]
    })
}

/// A range that holds the values with room to spare.
pub fn range_round(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = widened(values, 0.0);
    let margin = MARGIN * (high - low).max(low.abs());
    [low - margin, high + margin]
}

/// The middles of the two widest stretches of a turn that no line passes. If there are none, the start of a line,
/// so that no edge has to be cut there.
fn free_angles(lines: impl Iterator<Item = Vec<Option<f64>>>) -> Vec<f64> {
    let width = TAU / SECTORS as f64;
    let sector = |angle: f64| (angle / width).floor() as i64;
    let wrapped = |sector: i64| sector.rem_euclid(SECTORS as i64) as usize;
    let mut passes = [0_usize; SECTORS];
    let mut starts = Vec::new();
    for line in lines {
        starts.extend(line.first().copied().flatten());
        let mut is_passed = [false; SECTORS];
        for step in line.windows(2) {
            if let [Some(from), Some(to)] = *step
                && (from + to).is_finite()
            {
                let to = from + (to - from + PI).rem_euclid(TAU) - PI;
                // An edge may bulge a little between two of its points.
                for sector in sector(from.min(to)) - 1..=sector(from.max(to)) + 1 {
                    is_passed[wrapped(sector)] = true;
                }
            }
        }
        for (count, is_passed) in passes.iter_mut().zip(is_passed) {
            *count += usize::from(is_passed);
        }
    }

    let Some(taken) = passes.iter().position(|&count| count > 0) else { return vec![0.0] };
    let in_turn: Vec<usize> = (taken..taken + SECTORS).collect();
    let is_free = |sector: &usize| passes[sector % SECTORS] == 0;
    let mut stretches: Vec<&[usize]> =
        in_turn.chunk_by(|a, b| is_free(a) == is_free(b)).filter(|stretch| is_free(&stretch[0])).collect();
    stretches.sort_by_key(|stretch| std::cmp::Reverse(stretch.len()));
    if stretches.is_empty() {
        return vec![starts.into_iter().min_by_key(|&start| passes[wrapped(sector(start))]).unwrap_or_default()];
    }
    stretches.iter().take(2).map(|stretch| (stretch[0] as f64 + stretch.len() as f64 / 2.0) * width).collect()
}
