//! Continuity across the knot lines of a surface, and across the edges that surfaces share.

use glam::DVec3;

use super::continuity::AGREEMENT;
use super::tolerances::{Agreement, Forgiven, Jumps, Tolerances, Verdict, difference};
use super::{Grade, Locator, peak};
use crate::numbers::{angle_between, steps};
use crate::nurbs::{Along, NurbsCurve, NurbsSurface, Side, SurfaceJet};

/// Edges this close, as a share of their length, are one edge. It forgives files written to seven digits.
pub const SAME_EDGE: f64 = 1e-6;
/// Looser than at a curve's joint, since the two sides are matched only to [`SAME_EDGE`].
const SEAM_AGREEMENT: f64 = 10.0 * AGREEMENT;

/// Golden sections that give the widest angle to about four digits.
const PEAK_ROUNDS: usize = 10;

/// A net whose two directions span less than this share of the square on its longer side may have collapsed.
const COLLAPSED: f64 = 1e-6;

/// Where the speed vanishes, the second derivative gives the direction if its cosine with one nearby is above this.
const SAME_WAY: f64 = 0.99;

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
        let sign = if self.side == Side::After { 1.0 } else { -1.0 };
        let inward = across.of(jet.first) * sign;
        let normal = surface.regular_normal(&jet);
        let mut side = JointSide { point: jet.point, jet, normal, way: inward, inward, bend: across.of(jet.second) };
        // Where the net stands still, as with handles on their anchors, the surface just beside tells the direction.
        if normal.is_none()
            && let Some((normal, near)) = surface.regular_near(self.along.pair(t, self.at), [self.side; 2])
        {
            let way = across.of(near.first) * sign;
            side.way = if side.bend.normalize_or_zero().dot(way.normalize()) > SAME_WAY { side.bend } else { way };
            side.normal = Some(normal);
            side.jet = near;
        }
        side
    }
}

struct JointSide {
    point: DVec3,
    /// There, or just beside if the surface is degenerate there.
    jet: SurfaceJet,
    normal: Option<DVec3>,
    /// The direction in which the surface leaves the edge.
    way: DVec3,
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
    pub forgiven: Option<Forgiven>,
    jumps: Jumps,
    agreement: Agreement,
    pub middle: DVec3,
    /// The stretch that the sides share.
    pub curve: NurbsCurve,
}

impl Jumps {
    /// Across an edge between two faces, whose parameters have nothing to do with each other.
    /// Each side is its surface there, and the direction in which its loop runs with the face on its left.
    pub fn between_faces(sides: [(&NurbsSurface, SurfaceJet, DVec3); 2], size: f64) -> Self {
        let [a, b] = sides.map(|(surface, jet, tangent)| {
            let normal = surface.regular_normal(&jet);
            let way = normal.unwrap_or_default().cross(tangent);
            JointSide { point: jet.point, jet, normal, way, inward: way, bend: DVec3::ZERO }
        });
        let jumps = Self::across(&a, &b, sides[0].2, size);
        Self { first_derivative: f64::INFINITY, second_derivative: f64::INFINITY, ..jumps }
    }

    /// What holds of such an edge to within rounding, if gaps up to `rounding` are none.
    pub fn geometric_agreement(self, rounding: f64) -> Agreement {
        let meet = self.gap <= rounding;
        let geometric = [meet, self.degrees.to_radians() <= SEAM_AGREEMENT, self.curvature <= SEAM_AGREEMENT];
        Agreement { parametric: [meet, false, false], geometric }
    }

    pub fn widest(self, other: Self) -> Self {
        Self {
            gap: self.gap.max(other.gap),
            degrees: self.degrees.max(other.degrees),
            curvature: self.curvature.max(other.curvature),
            first_derivative: self.first_derivative.max(other.first_derivative),
            second_derivative: self.second_derivative.max(other.second_derivative),
        }
    }

    /// Across a seam of this `size` that runs in the direction `tangent`.
    fn across(a: &JointSide, b: &JointSide, tangent: DVec3, size: f64) -> Self {
        let mut jumps = Self {
            gap: a.point.distance(b.point),
            first_derivative: difference(a.inward, -b.inward, 0.0),
            second_derivative: difference(a.bend, b.bend, a.inward.length_squared() / size),
            ..Self::default()
        };
        // Where a side has no normal, nothing speaks against smoothness.
        if let Some((normal, other)) = a.normal.zip(b.normal) {
            let [into_a, into_b] = [a, b].map(|side| side.way.reject_from_normalized(tangent).normalize_or_zero());
            jumps.degrees = angle_between(into_a, -into_b).to_degrees();
            // Along a G1 seam, equal curvature in one direction across it makes all curvatures equal.
            let bends =
                [normal * a.jet.normal_curvature(normal, into_a), other * b.jet.normal_curvature(other, into_b)];
            jumps.curvature = difference(bends[0], bends[1], size.recip());
        }
        jumps
    }
}

impl Seam {
    /// `partner` gives the parameter along the second edge for a parameter and a point of the first.
    fn measured(
        surfaces: [&NurbsSurface; 2],
        edges: [Edge; 2],
        curve: NurbsCurve,
        samples: &[f64],
        partner: impl Fn(f64, DVec3) -> f64,
    ) -> Self {
        let bounds = curve.bounds();
        let jumps_at = |t: f64| {
            let a = edges[0].side_at(surfaces[0], t);
            let b = edges[1].side_at(surfaces[1], partner(t, a.point));
            Jumps::across(&a, &b, curve.jet(t, Side::After)[1].normalize_or_zero(), bounds.size())
        };
        let mut jumps = Jumps::default();
        let mut sharpest = 0;
        for (index, &t) in samples.iter().enumerate() {
            let here = jumps_at(t);
            if here.degrees > jumps.degrees {
                sharpest = index;
            }
            jumps = jumps.widest(here);
        }
        let is_tangent = jumps.degrees.to_radians() <= SEAM_AGREEMENT;
        if !is_tangent {
            let around = [samples[sharpest.saturating_sub(1)], samples[(sharpest + 1).min(samples.len() - 1)]];
            jumps.degrees = jumps.degrees.max(peak(around, PEAK_ROUNDS, |t| jumps_at(t).degrees).1);
        }

        let meet = jumps.gap <= 2.0 * SAME_EDGE * bounds.size() + bounds.rounding();
        let agreement = Agreement {
            parametric: [meet, jumps.first_derivative <= SEAM_AGREEMENT, jumps.second_derivative <= SEAM_AGREEMENT],
            geometric: [meet, is_tangent, jumps.curvature <= SEAM_AGREEMENT],
        };
        let middle = curve.at(curve.knots().at_share(0.5));
        Self { edges, grade: agreement.grade(), angle: jumps.degrees, forgiven: None, jumps, agreement, middle, curve }
    }

    /// The same seam as a design with these tolerances judges it.
    pub fn within(&self, tolerances: Tolerances) -> Self {
        let Verdict { grade, forgiven } = self.agreement.within(self.jumps, tolerances);
        Self { grade, forgiven, ..self.clone() }
    }

    pub fn gap(&self) -> f64 {
        self.jumps.gap
    }
}

/// `count` parameters inside each of the intervals between the breaks.
pub fn samples_between(breaks: &[f64], count: usize) -> Vec<f64> {
    let mut samples = Vec::new();
    for pair in breaks.windows(2) {
        samples.extend(
            (0..count).map(|index| pair[0] + (pair[1] - pair[0]) * (index as f64 + SAMPLE_OFFSET) / count as f64),
        );
    }
    samples
}

/// More than the roots that a difference between two sides of this degree can have in one span.
fn samples_per_span(degree: usize) -> usize {
    2 * degree + 2
}

/// Whether the net stands still across a knot line, or runs along it, anywhere.
fn has_collapsed(surface: &NurbsSurface, edge: Edge, line: &NurbsCurve) -> bool {
    let knots = surface.knots_along(edge.along.other());
    let span = knots.span(edge.at, edge.side);
    let basis = knots.basis(span, edge.at, 1);
    let [from, to] = knots.span_domain(span);
    (1..line.points().len()).any(|index| {
        let along = line.points()[index] - line.points()[index - 1];
        let offset = |row| surface.control(edge.along.pair(index, row)).0 - line.points()[index];
        let across: DVec3 = basis.terms(1).map(|(row, share)| offset(row) * share * (to - from)).sum();
        along.cross(across).length() <= COLLAPSED * along.length_squared().max(across.length_squared())
    })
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
                // Where the knots promise C2, only a collapse of the net can break it.
                let is_promised = knots.degree() >= run.len() + 2 && !has_collapsed(surface, edges[0], &curve);
                let samples = if is_promised {
                    samples_between(&curve.domain(), 1)
                } else {
                    samples_between(&curve.knots().breaks(), samples_per_span(curve.degree()))
                };
                seams.push(Seam::measured([surface; 2], edges, curve, &samples, |t, _| t));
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

    /// How near another edge must come in a design with this gap, which must not swallow a short edge whole.
    pub fn reach_within(&self, gap: f64) -> f64 {
        const WIDEST_SHARE: f64 = 0.01;
        self.reach().max(gap.min(WIDEST_SHARE * self.curve.bounds().size()))
    }

    fn lies_on(&self, other: &Self, gap: f64) -> bool {
        let reach = other.reach_within(gap);
        let is_on = |point| other.locator.closest(point).distance <= reach;
        steps(self.curve.domain(), 7).all(|t| is_on(self.curve.at(t)))
    }
}

/// The seams where an edge of one surface lies along an edge of the other. Both may be the same surface.
pub fn shared_edges(surfaces: [&NurbsSurface; 2], borders: [&[Border]; 2], gap: f64) -> Vec<Seam> {
    let is_one_surface = std::ptr::eq(borders[0], borders[1]);
    let mut seams = Vec::new();
    for (index, a) in borders[0].iter().enumerate() {
        for b in &borders[1][if is_one_surface { index + 1 } else { 0 }..] {
            if !a.curve.bounds().grown(a.reach_within(gap)).overlaps(b.curve.bounds()) {
                continue;
            }
            if a.lies_on(b, gap) {
                seams.push(seam_along(surfaces, a, b));
            } else if b.lies_on(a, gap) {
                seams.push(Seam { edges: [a.edge, b.edge], ..seam_along([surfaces[1], surfaces[0]], b, a) });
            }
        }
    }
    seams
}

/// The seam where `part`, a border of the first surface, lies on `whole`, a border of the second.
fn seam_along(surfaces: [&NurbsSurface; 2], part: &Border, whole: &Border) -> Seam {
    let partner = |_, point| whole.locator.closest(point).u;
    // Every span of either side is measured.
    let mut breaks = part.curve.knots().breaks();
    breaks.extend(whole.curve.knots().breaks().into_iter().map(|u| part.locator.closest(whole.curve.at(u)).u));
    breaks.sort_by(f64::total_cmp);
    let [from, to] = part.curve.domain();
    breaks.dedup_by(|next, kept| *next - *kept <= SAME_EDGE * (to - from));
    let samples = samples_between(&breaks, samples_per_span(part.curve.degree().max(whole.curve.degree())));
    Seam::measured(surfaces, [part.edge, whole.edge], part.curve.clone(), &samples, partner)
}
