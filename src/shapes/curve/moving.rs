//! Moving points in place, so that a drag on a long curve costs only as much as the spans that it changes.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::local_lowering::Part;
use super::run::RUN_LENGTH;
use super::spline::MAX_COORDINATE;
use super::{Curve, Shared, Whole, stretch_bounds};
use crate::shapes::{Run, ShapeError};

impl Curve {
    /// Moves points or grips. Where it can, this builds again only the runs that they shape.
    pub fn move_points(&mut self, moves: &[(usize, DVec3)]) -> Result<(), ShapeError> {
        if let Some(mut definition) = self.definition().cloned() {
            for &(grip, to) in moves {
                definition.move_grip(grip, to)?;
            }
            *self = Self::defined(definition)?;
            return Ok(());
        }
        let is_in_range = moves.iter().all(|(_, to)| to.abs().cmple(DVec3::splat(MAX_COORDINATE)).all());
        if is_in_range && self.is_local() {
            Arc::make_mut(&mut self.0).move_controls(moves);
        } else if !(is_in_range && self.is_long() && Arc::make_mut(&mut self.0).move_stations(moves)) {
            let mut spline = self.spline().clone();
            for &(node, to) in moves {
                spline.nodes[node].position = to;
            }
            *self = Self::new(spline)?;
        }
        Ok(())
    }
}

impl Shared {
    fn move_controls(&mut self, moves: &[(usize, DVec3)]) {
        self.move_nodes(moves);
        let count = self.spline.nodes.len();
        let repeated = self.nurbs.points().len();
        self.set_controls(
            moves.iter().flat_map(|&(node, to)| (node..repeated).step_by(count).map(move |index| (index, to))),
        );
    }

    /// Moves points that the curve passes through. Says whether that could be done in place; if not, nothing has changed.
    fn move_stations(&mut self, moves: &[(usize, DVec3)]) -> bool {
        let nodes = moves.iter().map(|(node, _)| *node);
        let back = Vec::from_iter(nodes.clone().map(|node| (node, self.spline.nodes[node].position)));
        self.move_nodes(moves);
        let part = nodes.clone().min().zip(nodes.max()).and_then(|ends| self.spline.lower_near(ends.into()));
        // A point that lands on its neighbour takes its span away.
        let fits =
            |part: &Part| part.knots.as_ref().is_none_or(|knots| knots.point_count() == self.nurbs.points().len());
        let Some(Part { first, points, knots }) = part.filter(fits) else {
            self.move_nodes(&back);
            return false;
        };
        if let Some(knots) = knots {
            self.nurbs.set_knots(knots);
            for run in self.runs.iter_mut().skip(first / RUN_LENGTH) {
                *run = Arc::new(run.shifted(&self.nurbs));
            }
        }
        self.set_controls((first..).zip(points));
        true
    }

    fn move_nodes(&mut self, moves: &[(usize, DVec3)]) {
        // The last stretch leads back to the first point.
        let mut stretches = BTreeSet::from([self.stretches.len() - 1]);
        for &(node, to) in moves {
            self.spline.nodes[node].position = to;
            stretches.extend([node.saturating_sub(1) / RUN_LENGTH, node / RUN_LENGTH]);
        }
        for index in stretches {
            self.stretches[index] = stretch_bounds(&self.spline, index);
        }
    }

    fn set_controls(&mut self, controls: impl Iterator<Item = (usize, DVec3)>) {
        let last = self.runs.len() - 1;
        let degree = self.nurbs.degree();
        // The last run has the seam, which the first points shape.
        let mut runs = BTreeSet::from([last]);
        let mut moved = BTreeSet::new();
        for (index, to) in controls {
            self.nurbs.set_point(index, to);
            moved.insert(index);
            // A joint also depends on the span after it, which is up to a degree further on.
            runs.extend(index.saturating_sub(2 * degree + 1) / RUN_LENGTH..=last.min(index / RUN_LENGTH));
        }
        for index in runs {
            self.runs[index] = Arc::new(Run::new(&self.nurbs, self.spline.closed, index));
        }
        if moved != self.moved {
            self.moved = moved;
            self.still_hull = OnceLock::new();
        }
        self.whole = Whole::new(&self.runs, &self.stretches);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::shapes::{Family, Spline};
    use crate::testing::*;

    proptest! {
        #![proptest_config(seeded(24))]

        #[test]
        fn moving_points_in_place_gives_what_a_rebuild_gives(
            points in prop::collection::vec(any_point(), 130..260),
            family in prop::sample::select(vec![Family::Bezier, Family::Uniform, Family::OpenUniform]),
            closed in any::<bool>(),
            nodes in prop::collection::vec(prop_oneof![0..4_usize, 60..72_usize, 125..130_usize], 1..3),
        ) {
            let mut spline = Spline::new(family, points);
            spline.set_closed(closed);
            let facts = |curve: &Curve| {
                let joints: Vec<_> = curve.joints().map(|joint| (joint.continuity.before.jet, joint.continuity.after.jet)).collect();
                (joints, curve.hull().to_vec(), curve.bounds(), curve.extent(), curve.framing(), curve.nurbs().clone())
            };
            let mut curve = Curve::new(spline).unwrap();
            let before = facts(&curve);
            curve.move_points(&nodes.iter().map(|&node| (node, xy(40.0, node as f64))).collect::<Vec<_>>()).unwrap();
            prop_assert!(facts(&curve) != before && facts(&curve) == facts(&Curve::new(curve.spline().clone()).unwrap()));
        }
    }
}
