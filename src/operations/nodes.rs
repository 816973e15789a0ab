//! Corner, smooth, symmetric and G2 nodes of a Bézier chain or a Hermite curve. A pin holds each to its kind.

use std::collections::BTreeSet;

use glam::DVec3;

use super::{OperationError, unfit};
use crate::analysis::Level;
use crate::document::{Design, JointSite, ObjectId};
use crate::shapes::{Curve, ShapeError, Spline};

/// To match curvatures, a handle may become up to this many times longer or shorter. Past that the solver takes over.
const MAX_STRETCH: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Corner,
    Smooth,
    Symmetric,
    Curvature,
}

impl NodeKind {
    pub const ALL: [Self; 4] = [Self::Corner, Self::Smooth, Self::Symmetric, Self::Curvature];

    pub fn level(self) -> Level {
        match self {
            Self::Corner => Level::C0,
            Self::Smooth => Level::G1,
            Self::Symmetric => Level::C1,
            Self::Curvature => Level::G2,
        }
    }
}

impl Design {
    /// The joint at an anchor, unless that is an open end.
    pub(crate) fn site_of_anchor(&self, object: ObjectId, number: usize) -> Option<JointSite> {
        let spline = self.curve(object)?.curve.spline();
        let u = if spline.closed && number == 0 { spline.anchor_count() } else { number } as f64;
        Some(JointSite::Inner { object, u }).filter(|&site| self.has_site(site))
    }

    /// The level that it is pinned to, or else smooth or a corner as it is measured.
    pub(crate) fn node_kind(&self, object: ObjectId, number: usize) -> Option<NodeKind> {
        let site = self.site_of_anchor(object, number)?;
        Some(match self.pin_at(site).map(|pin| pin.level) {
            Some(Level::C0) => NodeKind::Corner,
            Some(Level::G1) => NodeKind::Smooth,
            Some(Level::C1 | Level::C2) => NodeKind::Symmetric,
            Some(Level::G2) => NodeKind::Curvature,
            None if self.measure(site)?.geometric > 0 => NodeKind::Smooth,
            None => NodeKind::Corner,
        })
    }

    /// Corners that are made corners again draw in their handles.
    pub(crate) fn set_node_kind(
        &mut self,
        object: ObjectId,
        anchors: &BTreeSet<usize>,
        kind: NodeKind,
    ) -> Result<(), OperationError> {
        let spline = self.curve(object).ok_or(ShapeError::NotACurve)?.curve.spline().clone();
        let sites: Vec<(usize, JointSite)> =
            anchors.iter().filter_map(|&number| Some((number, self.site_of_anchor(object, number)?))).collect();
        if sites.is_empty() {
            return Err(unfit("the end of a curve has only one side; select a node between two segments"));
        }
        let are_corners = sites.iter().all(|&(number, _)| self.node_kind(object, number) == Some(NodeKind::Corner));
        if kind != NodeKind::Corner || are_corners {
            let mut chain = spline.as_chain_of(3)?;
            for &(number, _) in &sites {
                shape_handles(&mut chain, number, kind);
            }
            self.set_shape(object, Curve::new(chain.in_family_of(&spline)?)?);
        }
        for (_, site) in sites {
            self.pin_joint(site, kind.level())?;
        }
        Ok(())
    }
}

/// Sets the two handles of an anchor of a whole chain, and nothing else.
fn shape_handles(chain: &mut Spline, number: usize, kind: NodeKind) {
    let stride = chain.anchor_stride().unwrap_or(1);
    let count = chain.nodes.len();
    let node = |side: usize, step: usize| (number * stride + [count - step % count, step][side]) % count;
    let anchor = chain.nodes[node(0, 0)].position;
    // Both sides' vectors point the way that the curve runs.
    let reach = |step: usize| [0, 1].map(|side| (chain.nodes[node(side, step)].position - anchor) * [-1.0, 1.0][side]);
    let [handles, seconds, chords] = [1, 2, stride].map(reach);
    let pieces = count / stride;
    let is_straight = [(number + pieces - 1) % pieces, number].map(|piece| chain.is_straight_after(piece));

    let direction = match is_straight {
        [true, false] => chords[0].try_normalize(),
        [false, true] => chords[1].try_normalize(),
        _ => (handles[0] + handles[1]).try_normalize(),
    };
    let between_chords = chords[0].normalize_or_zero() + chords[1].normalize_or_zero();
    let direction =
        direction.or(between_chords.try_normalize()).unwrap_or(chords[0].normalize_or_zero().cross(DVec3::Z));
    let lengths = [0, 1].map(|side| {
        if handles[side] == DVec3::ZERO { chords[side].length() / stride as f64 } else { handles[side].length() }
    });
    let lengths = match kind {
        NodeKind::Corner => [0.0; 2],
        NodeKind::Smooth => lengths,
        NodeKind::Symmetric => [lengths[0].midpoint(lengths[1]); 2],
        NodeKind::Curvature => {
            // A side's curvature goes as its second point's height over the square of its handle.
            let heights = seconds.map(|second| second.reject_from_normalized(direction));
            let stretch = (heights[0].length() / heights[1].length() * (lengths[1] / lengths[0]).powi(2)).powf(0.25);
            let bend_alike = heights[0].dot(heights[1]) < 0.0 && (MAX_STRETCH.recip()..=MAX_STRETCH).contains(&stretch);
            if bend_alike { [lengths[0] * stretch, lengths[1] / stretch] } else { lengths }
        }
    };
    for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
        chain.nodes[node(side, 1)].position = anchor + direction * sign * lengths[side];
    }
}
