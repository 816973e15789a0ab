//! A curve that is given by equations. It may have any number of branches, and has no points of its own.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

use super::primitive::check_placement;
use super::{Curve, Equations, Grip, Revision, ShapeError, Spline};
use crate::analysis::Deviation;
use crate::background::Deferred;
use crate::expression::Expression;
use crate::implicit::{BoxFunction, Singularity, SingularityKind, Trace, box_from_unit, slices};
use crate::numbers::{brief, counted, rounded, to_digits_of};
use crate::nurbs::Bounds;

/// In cells judged: what a frame has time for, and about a second's work.
const WHILE_MOVING: usize = 16_000;
const AT_REST: usize = 1_000_000;

/// Valid and placed in the design. Immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct ImplicitCurve(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    zeros: Arc<Zeros>,
    placement: DAffine3,
    grips: Vec<Grip>,
    revision: Revision,
    /// Of the quick trace and of the thorough one.
    outlines: [OnceLock<Vec<Curve>>; 2],
}

/// What does not depend on the placement, and so outlives a move.
#[derive(Debug)]
struct Zeros {
    equations: Equations,
    expressions: Vec<Expression>,
    quick: OnceLock<Trace>,
    thorough: Deferred<Trace>,
    slices: OnceLock<Vec<Vec<[DVec3; 2]>>>,
}

impl Zeros {
    fn traced(&self, effort: usize) -> Trace {
        Trace::new(&self.expressions, self.equations.bounds(), effort)
    }
}

impl PartialEq for ImplicitCurve {
    fn eq(&self, other: &Self) -> bool {
        (self.equations(), self.placement()) == (other.equations(), other.placement())
    }
}

impl ImplicitCurve {
    pub const KIND: &str = "implicit-curve";

    pub fn new(equations: Equations, placement: DAffine3) -> Result<Self, ShapeError> {
        let expressions = equations.expressions()?;
        let zeros = Zeros {
            equations,
            expressions,
            quick: OnceLock::new(),
            thorough: Deferred::default(),
            slices: OnceLock::new(),
        };
        Self::placed(Arc::new(zeros), placement)
    }

    fn placed(zeros: Arc<Zeros>, placement: DAffine3) -> Result<Self, ShapeError> {
        check_placement(placement)?;
        let mut grips = zeros.equations.grips();
        for grip in &mut grips {
            grip.position = placement.transform_point3(grip.position);
        }
        Ok(Self(Arc::new(Shared { zeros, placement, grips, revision: Revision::next(), outlines: Default::default() })))
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        Self::placed(self.0.zeros.clone(), map * self.placement())
    }

    pub fn with_grips_moved(&self, moves: &[(usize, DVec3)]) -> Result<Self, ShapeError> {
        let mut equations = self.equations().clone();
        for &(grip, to) in moves {
            equations.move_grip(grip, self.placement().inverse().transform_point3(to));
        }
        Self::new(equations, self.placement())
    }

    pub fn equations(&self) -> &Equations {
        &self.0.zeros.equations
    }

    pub fn placement(&self) -> DAffine3 {
        self.0.placement
    }

    pub fn revision(&self) -> Revision {
        self.0.revision
    }

    pub fn grips(&self) -> &[Grip] {
        &self.0.grips
    }

    /// From the unit box, in which the trace is.
    pub fn design_from_unit(&self) -> DAffine3 {
        self.placement() * box_from_unit(self.equations().bounds())
    }

    pub fn corners(&self) -> [DVec3; 8] {
        self.equations().bounds().corners().map(|corner| self.placement().transform_point3(corner))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.corners())
    }

    /// The best that is ready.
    pub fn trace(&self) -> &Trace {
        let zeros = &self.0.zeros;
        zeros.thorough.get().unwrap_or_else(|| zeros.quick.get_or_init(|| zeros.traced(WHILE_MOVING)))
    }

    /// Whether the trace only stands in for a more thorough one.
    pub fn is_coarse(&self) -> bool {
        self.0.zeros.thorough.get().is_none() && self.trace().is_cut_short
    }

    pub fn refine_in_background(&self) {
        if self.is_coarse() {
            let zeros = self.0.zeros.clone();
            self.0.zeros.thorough.start(move || zeros.traced(AT_REST));
        }
    }

    pub fn refine_now(&self) -> &Trace {
        if self.is_coarse() {
            self.0.zeros.thorough.now(|| self.0.zeros.traced(AT_REST));
        }
        self.trace()
    }

    /// The smooth stretches of its branches, for drawing and picking.
    pub fn outlines(&self) -> &[Curve] {
        self.0.outlines[usize::from(self.0.zeros.thorough.get().is_some())].get_or_init(|| {
            let forms = self.trace().branches.iter().flat_map(|branch| branch.outlines(self.design_from_unit()));
            forms.flatten().flat_map(|form| Curve::new(Spline::from_nurbs(&form))).collect()
        })
    }

    /// For a curve in space, a sketch of each of its two surfaces, in the unit box.
    pub fn slices(&self) -> &[Vec<[DVec3; 2]>] {
        let zeros = &self.0.zeros;
        zeros.slices.get_or_init(|| {
            let surfaces = zeros.expressions.iter().filter(|_| zeros.equations.is_spatial);
            surfaces.map(|surface| slices(&BoxFunction::new(surface.clone(), zeros.equations.bounds()))).collect()
        })
    }

    /// A spline for each branch, and the furthest that any strays.
    pub fn splines(&self, tolerance: f64) -> Result<(Vec<Curve>, Deviation), ShapeError> {
        let trace = self.refine_now();
        let mut curves = Vec::new();
        let mut widest = Deviation::default();
        for branch in &trace.branches {
            let (form, deviation) = trace.spline(branch, self.design_from_unit(), tolerance)?;
            curves.push(Curve::new(Spline::from_nurbs(&form))?);
            widest = widest.wider(deviation);
        }
        Ok((curves, widest))
    }

    /// In the design.
    pub fn singularities(&self) -> impl ExactSizeIterator<Item = Singularity> {
        let map = self.design_from_unit();
        self.trace().singularities.iter().map(move |own| Singularity { point: map.transform_point3(own.point), ..*own })
    }

    /// The regions of the design in which the curve could not be resolved.
    pub fn doubts(&self) -> Vec<Bounds> {
        let map = self.design_from_unit();
        let placed = |points: &Vec<DVec3>| Bounds::of(points.iter().map(|&point| map.transform_point3(point)));
        self.trace().doubts.iter().map(placed).collect()
    }

    /// A point without the digits that the trace does not have.
    pub fn place_in_words(&self, point: DVec3) -> String {
        let count = if self.bounds().is_flat() && point.z == 0.0 { 2 } else { 3 };
        format!("({})", to_digits_of(point, self.bounds().size()).to_array().map(brief)[..count].join(", "))
    }

    /// Such as "2 branches, 1 closed".
    pub fn branches_in_words(&self) -> String {
        let branches = &self.trace().branches;
        let closed = branches.iter().filter(|branch| branch.is_closed).count();
        match (branches.len(), closed) {
            (0, _) => "no branch in the box".into(),
            (1, 0) => "1 open branch".into(),
            (1, _) => "1 closed branch".into(),
            (count, _) => format!("{count} branches, {closed} closed"),
        }
    }

    /// What could not be resolved, if anything.
    pub fn warning(&self) -> Option<String> {
        let doubts = self.doubts();
        let largest = doubts.iter().max_by(|a, b| a.size().total_cmp(&b.size()))?;
        let cause = if self.equations().is_spatial {
            "the two surfaces touch without crossing"
        } else {
            "its equation has a repeated factor"
        };
        Some(format!(
            "the curve could not be resolved in {}, the largest {} across and round {}; there {cause}, or it has more \
             detail than a box of this size can show",
            counted(doubts.len(), "place"),
            rounded(largest.size(), 2),
            self.place_in_words(largest.center())
        ))
    }

    /// What its splines leave out.
    pub fn omissions(&self) -> Vec<String> {
        let isolated = self.singularities().filter(|own| own.kind == SingularityKind::Isolated).count();
        let points =
            (isolated > 0).then(|| format!("left out {}, which no spline can be", counted(isolated, "isolated point")));
        self.warning().into_iter().chain(points).collect()
    }
}
