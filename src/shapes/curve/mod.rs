//! A valid curve: its editable data, its NURBS form, and measurements that are taken once.

mod anchors;
mod bend;
mod closure;
pub(super) mod conic;
mod convert;
mod definition;
pub(super) mod families;
pub(super) mod formula;
mod handles;
mod interpolation;
mod knot_edits;
mod knot_text;
mod local_lowering;
mod moving;
mod point_edits;
mod refit;
mod run;
mod spacing;
pub(super) mod spline;
#[cfg(test)]
mod tests;

pub use self::conic::{Conic, ConicForm, ConicKind, ConicMethod, Principal};
pub use self::definition::Definition;
pub use self::families::cubic::{Ends, tangent_system};
pub use self::families::hermite::HERMITE_MATRIX;
pub use self::families::{Family, KnotRule, MatrixForm, NumberOption, SplineOption};
pub use self::formula::{Formula, System};
pub use self::handles::Handle;
pub use self::knot_edits::KnotPreset;
pub use self::run::Run;
pub use self::spacing::Spacing;
pub use self::spline::{Node, Spline, Tangents};
pub use crate::nurbs::End;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DMat3, DVec2, DVec3};

use self::families::PointRole;
use self::run::RUN_LENGTH;
use super::{Grip, Revision, ShapeError};
use crate::analysis::{self, Approach, Features, Joint};
use crate::background::Deferred;
use crate::nurbs::{Bounds, NurbsCurve, Piece, Side};

/// Whatever visits every span is too slow for a frame on a curve with more points than this.
const LONG: usize = 2000;

/// Finding every inflection and extreme takes longer still.
const QUICK_TO_MEASURE: usize = 256;

/// Cheap to clone, so undo steps share the curves that did not change.
#[derive(Clone, Debug)]
pub struct Curve(Arc<Shared>);

#[derive(Clone, Debug)]
struct Shared {
    spline: Spline,
    nurbs: NurbsCurve,
    /// What the spline was made from, if it is a conic or a formula.
    definition: Option<Box<Defined>>,
    runs: Vec<Arc<Run>>,
    /// A box for each stretch of the polygon.
    stretches: Vec<Bounds>,
    whole: Whole,
}

#[derive(Clone, Debug)]
struct Defined {
    definition: Definition,
    grips: Vec<Grip>,
}

#[derive(Clone, Debug)]
struct Measures {
    length: f64,
    features: Features,
}

/// What changes with any point.
#[derive(Clone, Debug)]
struct Whole {
    revision: Revision,
    bounds: Bounds,
    extent: f64,
    hull: OnceLock<Vec<DVec2>>,
    hull_in_space: OnceLock<Vec<[DVec3; 2]>>,
    measures: Deferred<Box<Measures>>,
}

impl Whole {
    fn new(runs: &[Arc<Run>], stretches: &[Bounds]) -> Self {
        Self {
            revision: Revision::next(),
            bounds: runs.iter().fold(Bounds::EMPTY, |bounds, run| bounds.union(run.bounds)),
            extent: stretches.iter().copied().fold(Bounds::EMPTY, Bounds::union).size(),
            hull: OnceLock::new(),
            hull_in_space: OnceLock::new(),
            measures: Deferred::default(),
        }
    }
}

/// The box around a stretch of the polygon, with the side that leads on to the next.
fn stretch_bounds(spline: &Spline, index: usize) -> Bounds {
    let nodes = index * RUN_LENGTH..=spline.side_count().min((index + 1) * RUN_LENGTH);
    Bounds::of(nodes.map(|node| spline.nodes[node % spline.nodes.len()].position))
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.definition() == other.definition() && self.spline() == other.spline())
    }
}

impl Curve {
    pub fn new(spline: Spline) -> Result<Self, ShapeError> {
        Self::build(spline, None)
    }

    pub fn defined(mut definition: Definition) -> Result<Self, ShapeError> {
        let spline = definition.spline()?;
        let grips = definition.grips();
        Self::build(spline, Some(Box::new(Defined { definition, grips })))
    }

    fn build(spline: Spline, definition: Option<Box<Defined>>) -> Result<Self, ShapeError> {
        let nurbs = spline.lower()?;
        let runs: Vec<_> =
            (0..Run::count(&nurbs)).map(|index| Arc::new(Run::new(&nurbs, spline.closed, index))).collect();
        let stretches: Vec<_> =
            (0..spline.nodes.len().div_ceil(RUN_LENGTH)).map(|index| stretch_bounds(&spline, index)).collect();
        Ok(Self(Arc::new(Shared { whole: Whole::new(&runs, &stretches), spline, nurbs, definition, runs, stretches })))
    }

    /// A copy with changed data, if that is still valid.
    pub fn edited<T>(&self, edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>) -> Result<(Self, T), ShapeError> {
        if self.definition().is_some() {
            return Err(ShapeError::Defined);
        }
        let mut spline = self.spline().clone();
        let outcome = edit(&mut spline)?;
        Ok((self.changed_to(spline)?, outcome))
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        if let Some(definition) = self.definition() {
            return Self::defined(definition.transformed(map)?);
        }
        let mut spline = self.spline().clone();
        spline.transform(map, |_| true);
        if self.is_long() && map.matrix3 == DMat3::IDENTITY {
            self.translated_to(spline, map.translation)
        } else {
            Self::new(spline)
        }
    }

    /// Whether each point is the control point of the same index, and so shapes only the spans near it.
    fn is_local(&self) -> bool {
        let spline = self.spline();
        match spline.family.facts().points {
            PointRole::Control => true,
            // A raised last piece has control points of its own.
            PointRole::Chain => self.nurbs().points().len() == spline.side_count() + 1,
            PointRole::PassedThrough => false,
        }
    }

    pub fn spline(&self) -> &Spline {
        &self.0.spline
    }

    pub fn nurbs(&self) -> &NurbsCurve {
        &self.0.nurbs
    }

    pub fn definition(&self) -> Option<&Definition> {
        self.0.definition.as_ref().map(|defined| &defined.definition)
    }

    pub fn grips(&self) -> Option<&[Grip]> {
        self.0.definition.as_ref().map(|defined| &defined.grips[..])
    }

    pub fn revision(&self) -> Revision {
        self.0.whole.revision
    }

    pub fn is_long(&self) -> bool {
        self.spline().nodes.len() > LONG
    }

    pub fn is_flat(&self) -> bool {
        self.bounds().is_flat()
    }

    /// The NURBS form, made periodic if the curve is closed.
    pub fn periodic_form(&self) -> Result<NurbsCurve, ShapeError> {
        Ok(if self.spline().closed { self.nurbs().looped()? } else { self.nurbs().clone() })
    }

    fn measure(&self) -> Box<Measures> {
        Box::new(Measures { length: analysis::length(self.nurbs()), features: Features::of(self.nurbs()) })
    }

    pub fn length(&self) -> f64 {
        self.0.whole.measures.now(|| self.measure()).length
    }

    pub fn features(&self) -> &Features {
        &self.0.whole.measures.now(|| self.measure()).features
    }

    /// Whether the length and the features can be had without a wait.
    pub fn is_measured(&self) -> bool {
        self.nurbs().points().len() <= QUICK_TO_MEASURE || self.0.whole.measures.get().is_some()
    }

    /// Has another thread measure the curve.
    pub fn measure_in_background(&self) {
        let curve = self.clone();
        self.0.whole.measures.start(move || curve.measure());
    }

    pub fn nearest_joint(&self, u: f64) -> Option<f64> {
        let knots = self.nurbs().knots();
        let [from, to] = self.nurbs().domain();
        let around = knots
            .span_domain(knots.span(u, Side::After))
            .into_iter()
            .filter(|&knot| knot > from && (knot < to || self.spline().closed));
        around.min_by(|a, b| (a - u).abs().total_cmp(&(b - u).abs()))
    }

    /// The end of this curve and the end of another that are closest together.
    pub fn nearest_ends(&self, other: &Self) -> [End; 2] {
        let gap = |[own, theirs]: &[End; 2]| self.end_point(*own).distance(other.end_point(*theirs));
        let pairs = [[End::End, End::Start], [End::End, End::End], [End::Start, End::End], [End::Start, End::Start]];
        pairs.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(pairs[0])
    }

    /// The box around the NURBS control points.
    pub fn bounds(&self) -> Bounds {
        self.0.whole.bounds
    }

    /// The size of the box around the points that a person placed.
    pub fn extent(&self) -> f64 {
        self.0.whole.extent
    }

    /// The box that a view should show: the curve and everything that can be dragged.
    pub fn framing(&self) -> Bounds {
        if self.is_long() {
            return self.bounds();
        }
        let spline = self.spline();
        let tips = spline.tangent_handles().into_iter().map(|handle| spline.tip(handle));
        let handles = self.grips().map_or_else(
            || Bounds::of(spline.positions().chain(tips)),
            |grips| Bounds::of(grips.iter().map(|grip| grip.position)),
        );
        let outline = self.pieces().flat_map(Piece::halves).flat_map(|half| half.halves().map(|part| part.bounds()));
        let own = outline.fold(handles, Bounds::union);
        let Some(Definition::Conic(conic)) = self.definition() else { return own };
        // A directrix is worth some room, unless it is far off.
        let feet = conic
            .principal()
            .into_iter()
            .flat_map(|principal| principal.directrix_feet())
            .map(|foot| conic.in_design(foot));
        own.union(Bounds::of(feet.filter(|&foot| own.distance_squared(foot).sqrt() < own.size() / 4.0)))
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> + Clone {
        self.0.runs.iter().map(Arc::as_ref)
    }

    /// The nodes in stretches, each with its box.
    pub fn stretches(&self) -> impl Iterator<Item = (Range<usize>, Bounds)> + Clone + '_ {
        let nodes = |index: usize| index * RUN_LENGTH..self.spline().nodes.len().min((index + 1) * RUN_LENGTH);
        self.0.stretches.iter().enumerate().map(move |(index, &bounds)| (nodes(index), bounds))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> + Clone {
        self.runs().flat_map(|run| run.pieces(self.nurbs()))
    }

    pub fn joints(&self) -> impl Iterator<Item = &Joint> + Clone {
        self.joints_from(0)
    }

    /// Measures only the runs that it comes to.
    pub fn joints_from(&self, mut skipped: usize) -> impl Iterator<Item = &Joint> + Clone {
        let mut runs = self.0.runs.as_slice();
        while let Some((first, rest)) = runs.split_first().filter(|(first, _)| first.joint_count <= skipped) {
            runs = rest;
            skipped -= first.joint_count;
        }
        runs.iter().flat_map(|run| self.joints_of(run)).skip(skipped)
    }

    pub fn joints_of<'a>(&self, run: &'a Run) -> &'a [Joint] {
        run.joints(self.nurbs(), self.spline().closed)
    }

    pub fn worst_joint_of<'a>(&self, run: &'a Run) -> &'a [Joint] {
        run.worst_joint(self.nurbs(), self.spline().closed).map_or(&[], std::slice::from_ref)
    }

    pub fn joint_count(&self) -> usize {
        self.runs().map(|run| run.joint_count).sum()
    }

    pub fn hull(&self) -> &[DVec2] {
        self.0.whole.hull.get_or_init(|| {
            let corners = self.runs().flat_map(|run| run.hull(self.nurbs())).map(|corner| corner.extend(0.0));
            analysis::convex_hull(&corners.collect::<Vec<_>>())
        })
    }

    pub fn hull_in_space(&self) -> &[[DVec3; 2]] {
        self.0.whole.hull_in_space.get_or_init(|| analysis::hull_edges(self.nurbs().points()))
    }

    /// The stretches of parameter that move with a handle.
    pub fn governed(&self, handle: Handle) -> Vec<[f64; 2]> {
        if self.definition().is_some() {
            return Vec::new();
        }
        if self.is_local() {
            let form = self.nurbs();
            let knots = form.knots().values();
            let repeats = (handle.node()..form.points().len()).step_by(self.spline().nodes.len());
            return repeats.map(|index| [knots[index], knots[index + form.degree() + 1]]).collect();
        }
        if self.is_long() { Vec::new() } else { self.spline().governed(handle) }
    }

    pub fn end_point(&self, end: End) -> DVec3 {
        self.nurbs().at(end.of(self.nurbs().domain()))
    }

    /// The curve as it runs out to one of its ends.
    pub fn running_out(&self, end: End) -> Approach {
        let [from, to] = self.nurbs().domain();
        match end {
            End::Start => Approach::new(self.nurbs(), from, Side::After).reversed(),
            End::End => Approach::new(self.nurbs(), to, Side::Before),
        }
    }
}
