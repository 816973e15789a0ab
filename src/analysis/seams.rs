//! Continuity across the knot lines of a surface, and across the edges that surfaces share.

use glam::DVec3;

use super::continuity::AGREEMENT;
use super::{Grade, Locator};
use crate::numbers::steps;
use crate::nurbs::{Along, NurbsCurve, NurbsSurface, Side, SurfaceJet};

/// Edges this close, as a share of their length, are one edge. It forgives files written to seven digits.
pub const SAME_EDGE: f64 = 1e-6;
const MAX_SAMPLES: usize = 48;

/// An uneven share of a step, so that the samples miss the knots and the poles at the ends.
const SAMPLE_OFFSET: f64 = 0.437;

/// A line of constant parameter, with the part of the surface on one side of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub along: Along,
    /// The other parameter.
    pub at: f64,
    pub side: Side,
}

impl Edge {
    pub fn all(surface: &NurbsSurface) -> [Self; 4] {
        [0, 1, 2, 3].map(|index| {
            let along = Along::BOTH[index / 2];
            Self {
                along,
                at: along.other().of(surface.domain())[index % 2],
                side: [Side::After, Side::Before][index % 2],
            }
        })
    }

    pub fn curve(self, surface: &NurbsSurface) -> Option<NurbsCurve> {
        surface.isocurve(self.along, self.at, self.side).ok()
    }

    fn side_at(self, surface: &NurbsSurface, t: f64) -> JointSide {
        let jet = surface.jet(self.along.pair(t, self.at), [self.side; 2]);
        let across = self.along.other();
        let inward = across.of(jet.first) * if self.side == Side::After { 1.0 } else { -1.0 };
        JointSide { jet, normal: surface.regular_normal(&jet), inward, bend: across.of(jet.second) }
    }
}

struct JointSide {
    jet: SurfaceJet,
    normal: Option<DVec3>,
    /// The first derivative across the edge, leading away from it, and the second.
    inward: DVec3,
    bend: DVec3,
}

/// The worst that was measured along a knot line or a shared edge.
#[derive(Clone, Debug)]
pub struct Seam {
    pub edges: [Edge; 2],
    pub grade: Grade,
    /// The widest angle between the two sides, in degrees.
    pub angle: f64,
    pub middle: DVec3,
    /// The stretch that the sides share.
    pub curve: NurbsCurve,
}

impl Seam {
    /// `partner` gives the parameter along the second edge for a parameter and a point of the first.
    fn measured(
        surfaces: [&NurbsSurface; 2],
        edges: [Edge; 2],
        curve: NurbsCurve,
        samples: usize,
        partner: impl Fn(f64, DVec3) -> f64,
    ) -> Self {
        let size = curve.bounds().size();
        let knots = curve.knots();
        let mut grade = Grade { parametric: 2, geometric: 2 };
        let mut angle = 0.0_f64;
        for t in (0..samples).map(|index| knots.at_share((index as f64 + SAMPLE_OFFSET) / samples as f64)) {
            let a = edges[0].side_at(surfaces[0], t);
            let b = edges[1].side_at(surfaces[1], partner(t, a.jet.point));
            let meet = a.jet.point.distance(b.jet.point) <= 2.0 * SAME_EDGE * size + curve.bounds().rounding();
            let parametric =
                [meet, agree(a.inward, -b.inward, 0.0), agree(a.bend, b.bend, a.inward.length_squared() / size)];
            let tangent = edges[0].along.of(a.jet.first).normalize_or_zero();
            let [into_a, into_b] = [&a, &b].map(|side| side.inward.reject_from_normalized(tangent).normalize_or_zero());
            // Where a side has no normal, nothing speaks against smoothness.
            let mut geometric = [meet, true, true];
            if let Some(normal) = a.normal
                && let Some(other) = b.normal
            {
                angle = angle.max(into_a.cross(into_b).length().atan2(-into_a.dot(into_b)).to_degrees());
                // Along a G1 seam, equal curvature in one direction across it makes all curvatures equal.
                let bends =
                    [normal * a.jet.normal_curvature(normal, into_a), other * b.jet.normal_curvature(other, into_b)];
                geometric = [meet, agree(into_a, -into_b, 0.0), agree(bends[0], bends[1], size.recip())];
            }
            grade = grade.worse(Grade::of(parametric, geometric));
        }
        Self { edges, grade, angle, middle: curve.at(knots.at_share(0.5)), curve }
    }
}

/// Looser than at a curve's joint, since the two sides are matched only to [`SAME_EDGE`].
fn agree(a: DVec3, b: DVec3, scale: f64) -> bool {
    a.distance(b) <= 10.0 * AGREEMENT * a.length().max(b.length()).max(scale)
}

fn sample_count(curve: &NurbsCurve) -> usize {
    (4 * curve.points().len()).min(MAX_SAMPLES)
}

fn has_length(curve: &NurbsCurve, surface_size: f64) -> bool {
    curve.bounds().size() > SAME_EDGE * surface_size
}

/// A seam for each inner knot in either direction.
pub fn knot_lines(surface: &NurbsSurface) -> Vec<Seam> {
    let size = surface.bounds().size();
    let mut seams = Vec::new();
    for along in Along::BOTH {
        let knots = surface.knots_along(along.other());
        for run in knots.between(knots.domain()).chunk_by(|a, b| a == b) {
            let edges = [Side::Before, Side::After].map(|side| Edge { along, at: run[0], side });
            if let Some(curve) = edges[0].curve(surface).filter(|curve| has_length(curve, size)) {
                // Where the knots promise C2, only a collapse of the net can break it, and a few samples find that.
                let samples = if knots.degree() >= run.len() + 2 { 3 } else { sample_count(&curve) };
                seams.push(Seam::measured([surface; 2], edges, curve, samples, |t, _| t));
            }
        }
    }
    seams
}

/// An edge of a surface, ready to be compared with others.
#[derive(Debug)]
pub struct Border {
    pub edge: Edge,
    pub curve: NurbsCurve,
    pub locator: Locator,
}

impl Border {
    /// The edges that have not collapsed to a point.
    pub fn all(surface: &NurbsSurface) -> Vec<Self> {
        let size = surface.bounds().size();
        let border = |edge: Edge| {
            let curve = edge.curve(surface).filter(|curve| has_length(curve, size))?;
            Some(Self { edge, locator: Locator::new(&curve), curve })
        };
        Edge::all(surface).into_iter().filter_map(border).collect()
    }

    pub fn reach(&self) -> f64 {
        SAME_EDGE * self.curve.bounds().size() + self.curve.bounds().rounding()
    }

    fn lies_on(&self, other: &Self) -> bool {
        let is_on = |point| other.locator.closest(point).distance <= other.reach();
        steps(self.curve.domain(), 7).all(|t| is_on(self.curve.at(t)))
    }
}

/// The seams where an edge of one surface lies along an edge of the other. Both may be the same surface.
pub fn shared_edges(surfaces: [&NurbsSurface; 2], borders: [&[Border]; 2]) -> Vec<Seam> {
    let is_one_surface = std::ptr::eq(borders[0], borders[1]);
    let mut seams = Vec::new();
    for (index, a) in borders[0].iter().enumerate() {
        for b in &borders[1][if is_one_surface { index + 1 } else { 0 }..] {
            if !a.curve.bounds().grown(a.reach()).overlaps(b.curve.bounds()) {
                continue;
            }
            if a.lies_on(b) {
                seams.push(seam_along(surfaces, a, b));
            } else if b.lies_on(a) {
                seams.push(Seam { edges: [a.edge, b.edge], ..seam_along([surfaces[1], surfaces[0]], b, a) });
            }
        }
    }
    seams
}

/// The seam where `part`, a border of the first surface, lies on `whole`, a border of the second.
fn seam_along(surfaces: [&NurbsSurface; 2], part: &Border, whole: &Border) -> Seam {
    let partner = |_, point| whole.locator.closest(point).u;
    Seam::measured(surfaces, [part.edge, whole.edge], part.curve.clone(), sample_count(&part.curve), partner)
}
