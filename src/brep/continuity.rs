//! How the faces of a body meet along each edge.

use std::cmp::Ordering;

use glam::DVec3;
use rayon::prelude::*;

use super::body::{Brep, EdgeUse, TrimId};
use super::trim::probes;
use crate::analysis::{Agreement, BoxTree, Grade, Jumps, Locator, SAME_EDGE, Tolerances, samples_between};
use crate::numbers::rounded;
use crate::nurbs::{NurbsCurve, NurbsSurface, Side, SurfaceJet};

/// In degrees. Chamfers and facets are rarely flatter than this, so a smaller angle was probably meant to be none.
const NEAR_MISS: f64 = 10.0;
/// In degrees. Faces that turn by more than this all along an edge have no thickness between them.
const FOLDED: f64 = 179.9;
/// An open edge that is within this share of the body's size of another was probably meant to meet it.
const NEARLY_SEWN: f64 = 5e-3;
/// An edge is measured at about this many places, and at two in each span if it has more.
const PLACES: usize = 24;

/// The worst that was measured along an edge.
#[derive(Clone, Copy, Debug)]
pub struct EdgeMeasure {
    /// Of an open edge, the gap is that to the nearest other, and infinite if none is near.
    jumps: Jumps,
    /// `None` if it is open.
    agreement: Option<Agreement>,
    /// Its middle.
    place: DVec3,
}

/// What an edge is, with those that need a look first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeKind {
    /// Open, and close to another open edge all along.
    Crack,
    Gap,
    NearMiss,
    /// With no other near it: round a hole, or round a sheet.
    Open,
    CurvatureJump,
    Sharp,
    Smooth,
}

/// An edge as a design's tolerances judge it.
#[derive(Clone, Copy, Debug)]
pub struct JudgedEdge {
    pub index: usize,
    pub kind: EdgeKind,
    pub grade: Grade,
    pub jumps: Jumps,
    pub place: DVec3,
}

impl EdgeMeasure {
    pub fn judged(self, index: usize, tolerances: Tolerances) -> JudgedEdge {
        let Self { jumps, agreement, place } = self;
        let verdict =
            agreement.unwrap_or(Agreement::NONE).within(jumps, agreement.map_or(Tolerances::default(), |_| tolerances));
        let kind = match verdict.grade.geometric {
            _ if agreement.is_none() && jumps.gap.is_finite() => EdgeKind::Crack,
            _ if agreement.is_none() => EdgeKind::Open,
            ..0 => EdgeKind::Gap,
            0 if jumps.degrees <= NEAR_MISS => EdgeKind::NearMiss,
            0 => EdgeKind::Sharp,
            1 => EdgeKind::CurvatureJump,
            2.. => EdgeKind::Smooth,
        };
        JudgedEdge { index, kind, grade: verdict.grade, jumps, place }
    }
}

impl EdgeKind {
    /// Whether it is probably a fault.
    pub fn is_suspect(self) -> bool {
        self <= Self::Open
    }

    pub fn has_one_face(self) -> bool {
        matches!(self, Self::Crack | Self::Open)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Crack => "crack",
            Self::Open => "open",
            Self::Gap => "gap",
            Self::NearMiss => "near-miss",
            Self::CurvatureJump => "G1",
            Self::Sharp => "sharp",
            Self::Smooth => "G2",
        }
    }
}

impl JudgedEdge {
    /// How many there are of each kind, among edges that are in order.
    pub fn tally(edges: &[Self]) -> String {
        let kinds =
            edges.chunk_by(|a, b| a.kind == b.kind).map(|same| format!("{} {}", same.len(), same[0].kind.name()));
        Vec::from_iter(kinds).join(", ")
    }

    /// The worst comes first: by its kind, and of each kind the largest.
    pub fn by_severity(&self, other: &Self) -> Ordering {
        self.kind.cmp(&other.kind).then(other.severity().total_cmp(&self.severity()))
    }

    fn severity(&self) -> f64 {
        match self.kind {
            EdgeKind::Open => 0.0,
            EdgeKind::Crack | EdgeKind::Gap => self.jumps.gap,
            EdgeKind::NearMiss | EdgeKind::Sharp => self.jumps.degrees,
            EdgeKind::CurvatureJump | EdgeKind::Smooth => self.jumps.curvature,
        }
    }

    /// The figure that its kind is about, if there is one.
    pub fn amount(&self, units: &str) -> Option<String> {
        match self.kind {
            EdgeKind::Crack | EdgeKind::Gap => Some(format!("{} {units}", rounded(self.jumps.gap, 2))),
            EdgeKind::NearMiss | EdgeKind::Sharp => Some(format!("{}°", rounded(self.jumps.degrees, 3))),
            EdgeKind::CurvatureJump => Some(format!("{}%", rounded(100.0 * self.jumps.curvature, 2))),
            EdgeKind::Open | EdgeKind::Smooth => None,
        }
    }

    pub fn in_words(&self, units: &str) -> String {
        let Some(amount) = self.amount(units) else { return self.kind.name().into() };
        match self.kind {
            EdgeKind::Crack | EdgeKind::Open => format!("a crack of {amount} to another open edge"),
            EdgeKind::Gap => format!("a gap of {amount}"),
            EdgeKind::NearMiss => format!("a near-miss of {amount}"),
            EdgeKind::Sharp => format!("sharp, {amount}"),
            EdgeKind::CurvatureJump | EdgeKind::Smooth => format!("G1, the curvature jumps by {amount}"),
        }
    }
}

impl Brep {
    /// In the order of the edges.
    pub fn edge_measures(&self) -> Vec<EdgeMeasure> {
        let reach = NEARLY_SEWN * self.bounds().size();
        let open: Vec<TrimId> = self.open_sides().collect();
        let tree = BoxTree::new(open.iter().map(|&id| self.trim(id).curve.bounds().grown(reach)));
        let locators: Vec<Locator> = open.iter().map(|&id| Locator::new(&self.trim(id).curve)).collect();
        let measure = |uses: &Vec<EdgeUse>| {
            let own = uses[0].trim;
            if let Some(other) = uses.get(1) {
                return self.across([own, other.trim]);
            }
            let curve = &self.trim(own).curve;
            let mut others = tree.overlapping(curve.bounds());
            others.retain(|&other| open[other].face != own.face);
            let nearest = |point| {
                others.iter().map(|&other| locators[other].closest(point).distance).fold(f64::INFINITY, f64::min)
            };
            let apart = probes(curve, 5).map(nearest).fold(0.0, f64::max);
            // An edge that is short is near its neighbours whatever they do.
            let gap = if apart <= reach.min(curve.bounds().size() / 4.0) { apart } else { f64::INFINITY };
            EdgeMeasure { jumps: Jumps { gap, ..Jumps::default() }, agreement: None, place: middle(curve) }
        };
        self.edges.par_iter().map(measure).collect()
    }

    /// The middles of the edges along which one face lies back on the other.
    pub fn folds(&self) -> Vec<DVec3> {
        let is_folded = |uses: &&Vec<EdgeUse>| {
            let [a, b] = uses[..] else { return false };
            let [own, other] = [a, b].map(|used| &self.trim(used.trim).curve);
            let locator = Locator::new(other);
            samples_between(&own.domain(), 3).into_iter().all(|t| {
                let point = own.at(t);
                let sides = [self.beside(a.trim, t, point), self.beside(b.trim, locator.closest(point).u, point)];
                Jumps::between_faces(sides, 1.0).degrees > FOLDED
            })
        };
        self.edges.iter().filter(is_folded).map(|uses| middle(self.edge_curve(uses))).collect()
    }

    /// On the surfaces themselves, which a file's edge curve may be between.
    fn across(&self, sides: [TrimId; 2]) -> EdgeMeasure {
        let curve = &self.trim(sides[0]).curve;
        let other = Locator::new(&self.trim(sides[1]).curve);
        let size = sides.iter().map(|side| self.faces[side.face].surface.bounds().size()).fold(f64::INFINITY, f64::min);
        let breaks = curve.knots().breaks();
        let mut widest = Jumps::default();
        for t in samples_between(&breaks, (PLACES / (breaks.len() - 1)).max(2)) {
            let point = curve.at(t);
            let here = Jumps::between_faces(
                [self.beside(sides[0], t, point), self.beside(sides[1], other.closest(point).u, point)],
                size,
            );
            widest = widest.widest(here);
        }
        let rounding = 2.0 * SAME_EDGE * size + curve.bounds().rounding();
        EdgeMeasure { jumps: widest, agreement: Some(widest.geometric_agreement(rounding)), place: middle(curve) }
    }

    /// A face where it is nearest to a point of its side, and the side's direction there.
    fn beside(&self, id: TrimId, t: f64, point: DVec3) -> (&NurbsSurface, SurfaceJet, DVec3) {
        let surface = &self.faces[id.face].surface;
        let trim = self.trim(id);
        let uv = surface.foot_within(point, trim.place(t).into(), surface.domain()).uv;
        // On a knot line, the face's own side of it counts.
        let inward = trim.path.jet(t, Side::After)[1].truncate().perp();
        let meant = [0, 1].map(|axis| surface.knots()[axis].nearest_meant(uv[axis]));
        let mut jet =
            surface.jet(meant, inward.to_array().map(|way| if way < 0.0 { Side::Before } else { Side::After }));
        jet.point = surface.at(uv);
        (surface, jet, trim.curve.jet(t, Side::After)[1].normalize_or_zero())
    }

    /// As "edge 7, between faces 2 and 5".
    pub fn describe_edge(&self, index: usize) -> String {
        match self.edges[index][..] {
            [a, b] if a.trim.face == b.trim.face => format!("edge {index}, the seam of face {}", a.trim.face),
            [a, b] => format!("edge {index}, between faces {} and {}", a.trim.face, b.trim.face),
            _ => format!("edge {index}, of face {}", self.edges[index][0].trim.face),
        }
    }
}

fn middle(curve: &NurbsCurve) -> DVec3 {
    curve.at(curve.knots().at_share(0.5))
}
