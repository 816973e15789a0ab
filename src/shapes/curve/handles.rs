//! The vectors of a curve that can be dragged, and how the curve depends on each.

use glam::DVec3;

use super::families::{TangentHandles, hermite};
use crate::nurbs::NurbsCurve;
use crate::shapes::{ShapeError, Spline, Tangents};

/// Unit tangents this close were made parallel, and differ only by rounding.
const SAME_DIRECTION: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Handle {
    Point(usize),
    Arriving(usize),
    Leaving(usize),
}

impl Handle {
    pub fn on_node(self, node: usize) -> Self {
        match self {
            Self::Point(_) => Self::Point(node),
            Self::Arriving(_) => Self::Arriving(node),
            Self::Leaving(_) => Self::Leaving(node),
        }
    }

    pub fn node(self) -> usize {
        let (Self::Point(node) | Self::Arriving(node) | Self::Leaving(node)) = self;
        node
    }

    pub(super) fn is_arriving(self) -> bool {
        matches!(self, Self::Arriving(_))
    }

    /// The same kind of handle, `count` points further on.
    pub fn shifted(self, count: usize) -> Self {
        match self {
            Self::Point(node) => Self::Point(node + count),
            Self::Arriving(node) => Self::Arriving(node + count),
            Self::Leaving(node) => Self::Leaving(node + count),
        }
    }

    /// The other tangent at the same point.
    pub fn partner(self) -> Option<Self> {
        match self {
            Self::Point(_) => None,
            Self::Arriving(node) => Some(Self::Leaving(node)),
            Self::Leaving(node) => Some(Self::Arriving(node)),
        }
    }
}

impl Spline {
    /// The tangents that shape the curve, in order.
    pub fn tangent_handles(&self) -> Vec<Handle> {
        (0..self.nodes.len()).flat_map(|node| self.tangents_at(node)).collect()
    }

    fn tangent_layout(&self) -> TangentHandles {
        self.family.rules().tangent_handles(self)
    }

    pub fn tangents_at(&self, node: usize) -> impl Iterator<Item = Handle> + use<> {
        let is_first = node == 0;
        let is_last = node + 1 == self.nodes.len();
        let [arrives, leaves] = match self.tangent_layout() {
            TangentHandles::AtEveryPoint => [self.closed || !is_first, self.closed || !is_last],
            TangentHandles::AtEnds => [is_last, is_first],
            TangentHandles::None => [false; 2],
        };
        arrives.then_some(Handle::Arriving(node)).into_iter().chain(leaves.then_some(Handle::Leaving(node)))
    }

    /// The index of a point in the list in which each point is followed by its tangents.
    /// One past the last point, it is the length of the list.
    pub fn row_of(&self, node: usize) -> usize {
        let ends_passed = usize::from(node > 0) + usize::from(node == self.nodes.len());
        match self.tangent_layout() {
            TangentHandles::AtEveryPoint if self.closed => 3 * node,
            TangentHandles::AtEveryPoint => 3 * node - ends_passed,
            TangentHandles::AtEnds => node + ends_passed,
            TangentHandles::None => node,
        }
    }

    /// That list from `row` on.
    pub fn handles_from(&self, row: usize) -> impl Iterator<Item = Handle> + '_ {
        let first = match self.tangent_layout() {
            TangentHandles::AtEveryPoint => row / 3,
            TangentHandles::AtEnds | TangentHandles::None => row.saturating_sub(2),
        };
        let handles = (first..self.nodes.len())
            .flat_map(|node| std::iter::once(Handle::Point(node)).chain(self.tangents_at(node)));
        handles.skip(row - self.row_of(first))
    }

    /// A point's position, or a tangent's derivative.
    pub fn value(&self, handle: Handle) -> DVec3 {
        match handle {
            Handle::Point(node) => self.nodes[node].position,
            Handle::Arriving(_) | Handle::Leaving(_) => self.family.rules().tangent(self, handle),
        }
    }

    pub fn set_value(&mut self, handle: Handle, value: DVec3) {
        match handle {
            Handle::Point(node) => self.nodes[node].position = value,
            Handle::Arriving(_) | Handle::Leaving(_) => self.family.rules().set_tangent(self, handle, value),
        }
    }

    /// A tangent as its node keeps it.
    pub(super) fn node_tangent(&self, handle: Handle) -> DVec3 {
        let tangents = hermite::tangents(self, handle.node());
        if handle.is_arriving() { tangents.arriving } else { tangents.leaving }
    }

    pub(super) fn set_node_tangent(&mut self, handle: Handle, value: DVec3) {
        let mut tangents = hermite::tangents(self, handle.node());
        if handle.is_arriving() {
            tangents.arriving = value;
        } else {
            tangents.leaving = value;
        }
        self.nodes[handle.node()].tangents = Some(tangents);
    }

    /// Sets a tangent and keeps a smooth pair smooth: equal tangents stay equal, parallel ones parallel.
    pub fn set_paired(&mut self, handle: Handle, value: DVec3) {
        if let Some(partner) = handle.partner().filter(|_| self.family.has_tangent_at_every_point()) {
            let own = self.value(handle);
            let other = self.value(partner);
            if own == other {
                self.set_value(partner, value);
            } else if own.normalize_or_zero().distance(other.normalize_or_zero()) < SAME_DIRECTION {
                self.set_value(partner, value.try_normalize().map_or(other, |direction| direction * other.length()));
            }
        }
        self.set_value(handle, value);
    }

    /// How long a tangent's arrow is for each unit of the tangent. It ends on the Bézier control point.
    pub fn arrow_scale(&self, handle: Handle) -> f64 {
        let interval = |end: usize| self.family.rules().tangent_intervals(self)[end];
        match handle {
            Handle::Point(_) => 1.0,
            Handle::Leaving(_) => interval(0) / 3.0,
            Handle::Arriving(_) => -interval(1) / 3.0,
        }
    }

    /// Where the handle is drawn.
    pub fn tip(&self, handle: Handle) -> DVec3 {
        let position = self.nodes[handle.node()].position;
        if handle.partner().is_some() { position + self.value(handle) * self.arrow_scale(handle) } else { position }
    }

    /// The basis function of `handles` moved together, as the x coordinate of a curve.
    pub fn influence(&self, handles: &[Handle]) -> Result<NurbsCurve, ShapeError> {
        self.with_only(handles).lower_spaced_like(self)
    }

    /// With these handles at (1, 0, 0), and all the others at 0.
    pub(super) fn with_only(&self, handles: &[Handle]) -> Self {
        let mut unit = self.clone();
        for node in &mut unit.nodes {
            node.position = DVec3::ZERO;
            node.tangents = Some(Tangents::smooth(DVec3::ZERO));
        }
        unit.end_tangents = self.end_tangents.map(|_| [DVec3::ZERO; 2]);
        for &handle in handles {
            unit.set_value(handle, DVec3::X);
        }
        unit
    }

    /// The stretches of parameter that move with `handle`.
    pub fn governed(&self, handle: Handle) -> Vec<[f64; 2]> {
        let Ok(influence) = self.influence(&[handle]) else { return Vec::new() };
        let knots = influence.knots();
        let degree = influence.degree();
        let moves = |span: &usize| influence.points()[span - degree..=*span].iter().any(|point| point.x != 0.0);
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for [from, to] in knots.spans().filter(moves).map(|span| knots.span_domain(span)) {
            match stretches.last_mut() {
                Some(last) if last[1] == from => last[1] = to,
                _ => stretches.push([from, to]),
            }
        }
        stretches
    }
}
