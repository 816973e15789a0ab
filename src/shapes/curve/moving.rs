//! Changing a few points, weights or knots, so that a drag on a long curve costs only as much as the spans that it changes.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;

use super::local_lowering::Part;
use super::run::RUN_LENGTH;
use super::spline::MAX_COORDINATE;
use super::{Curve, Shared, Whole, stretch_bounds};
use crate::nurbs::Bounds;
use crate::shapes::{Node, Run, ShapeError, Spline};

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
        if is_in_range && (self.is_local() || self.is_long()) {
            let is_local = self.is_local();
            let shared = Arc::make_mut(&mut self.0);
            let back = Vec::from_iter(moves.iter().map(|&(node, _)| (node, shared.spline.nodes[node].position)));
            shared.place(moves);
            if shared.lower_again(&Vec::from_iter(moves.iter().map(|(node, _)| *node)), is_local) {
                return Ok(());
            }
            shared.place(&back);
        }
        let mut spline = self.spline().clone();
        for &(node, to) in moves {
            spline.nodes[node].position = to;
        }
        *self = Self::new(spline)?;
        Ok(())
    }

    /// The curve of `spline`, with the runs of this one wherever the two are alike.
    pub(super) fn changed_to(&self, spline: Spline) -> Result<Self, ShapeError> {
        let old = self.spline();
        let settings = |spline: &Spline| Spline { nodes: Vec::new(), own_knots: None, ..*spline };
        if !self.is_long() || spline.nodes.len() != old.nodes.len() || settings(&spline) != settings(old) {
            return Self::new(spline);
        }
        let nodes = differences(&spline.nodes, &old.nodes);
        let Some(knots) = self.changed_knots(&spline).filter(|knots| knots.len() + nodes.len() <= RUN_LENGTH) else {
            return Self::new(spline);
        };
        for &node in &nodes {
            spline.check_node(node)?;
        }
        let Shared { nurbs, runs, stretches, whole, .. } = &*self.0;
        let mut shared = Shared {
            spline,
            nurbs: nurbs.clone(),
            definition: None,
            runs: runs.clone(),
            stretches: stretches.clone(),
            whole: whole.clone(),
        };
        if let Some(own) = shared.spline.own_knots.as_ref().filter(|_| !knots.is_empty()) {
            shared.nurbs.set_knots(own.clone());
            shared.rebuild_runs(knots.iter().flat_map(|&knot| [knot.saturating_sub(nurbs.degree()), knot]));
        }
        if shared.lower_again(&nodes, self.is_local()) { Ok(Self(Arc::new(shared))) } else { Self::new(shared.spline) }
    }

    /// The knots that `spline` has elsewhere, or `None` if that changes more than the spans beside them.
    fn changed_knots(&self, spline: &Spline) -> Option<Vec<usize>> {
        if spline.own_knots == self.spline().own_knots {
            return Some(Vec::new());
        }
        let [new, old] = [spline.own_knots.as_ref()?, self.nurbs().knots()];
        let is_alike = new.degree() == old.degree() && new.values().len() == old.values().len();
        (is_alike && spline.family.has_own_knots() && !spline.closed).then(|| differences(new.values(), old.values()))
    }

    /// The curve of `spline`, which is this one moved by `travel`. What was measured of its runs goes along.
    pub(super) fn translated_to(&self, spline: Spline, travel: DVec3) -> Result<Self, ShapeError> {
        let nurbs = spline.lower()?;
        if nurbs.points().len() != self.nurbs().points().len() {
            return Self::new(spline);
        }
        let runs = Vec::from_iter(self.runs().map(|run| Arc::new(run.shifted(&nurbs, travel))));
        let moved = |bounds: &Bounds| Bounds { min: bounds.min + travel, max: bounds.max + travel };
        let stretches = Vec::from_iter(self.0.stretches.iter().map(moved));
        Ok(Self(Arc::new(Shared {
            whole: Whole::new(&runs, &stretches),
            spline,
            nurbs,
            definition: None,
            runs,
            stretches,
        })))
    }
}

fn differences<T: PartialEq>(new: &[T], old: &[T]) -> Vec<usize> {
    new.iter().zip(old).enumerate().filter(|(_, (new, old))| new != old).map(|(index, _)| index).collect()
}

impl Shared {
    fn place(&mut self, moves: &[(usize, DVec3)]) {
        for &(node, to) in moves {
            self.spline.nodes[node].position = to;
        }
    }

    /// Brings the rest up to date with some changed nodes. Says whether that could be done; if not, nothing has changed.
    fn lower_again(&mut self, nodes: &[usize], is_local: bool) -> bool {
        let mut changed = Vec::new();
        if is_local {
            for &node in nodes {
                let Node { position, weight, .. } = self.spline.nodes[node];
                for index in (node..self.nurbs.points().len()).step_by(self.spline.nodes.len()) {
                    self.nurbs.set_point(index, position);
                    if self.spline.uses_weights() {
                        self.nurbs.set_weight(index, weight);
                    }
                    changed.push(index);
                }
            }
        } else if let Some((&low, &high)) = nodes.iter().min().zip(nodes.iter().max()) {
            // A point that lands on its neighbour takes its span away.
            let count = self.nurbs.points().len();
            let fits = |part: &Part| part.knots.as_ref().is_none_or(|knots| knots.point_count() == count);
            let Some(Part { first, points, knots }) = self.spline.lower_near([low, high]).filter(fits) else {
                return false;
            };
            if let Some(knots) = knots {
                self.nurbs.set_knots(knots);
                for run in self.runs.iter_mut().skip(first / RUN_LENGTH) {
                    *run = Arc::new(run.shifted(&self.nurbs, DVec3::ZERO));
                }
            }
            for (index, point) in (first..).zip(points) {
                self.nurbs.set_point(index, point);
                changed.push(index);
            }
        }
        // The last stretch leads back to the first point.
        let mut stretches = BTreeSet::from([self.stretches.len() - 1]);
        stretches.extend(nodes.iter().flat_map(|node| [node.saturating_sub(1) / RUN_LENGTH, node / RUN_LENGTH]));
        for index in stretches {
            self.stretches[index] = stretch_bounds(&self.spline, index);
        }
        self.rebuild_runs(changed.into_iter());
        true
    }

    /// Those that these control points shape.
    fn rebuild_runs(&mut self, controls: impl Iterator<Item = usize>) {
        let last = self.runs.len() - 1;
        let degree = self.nurbs.degree();
        // The last run has the seam, which the first points shape.
        let mut runs = BTreeSet::from([last]);
        for index in controls {
            // A joint also depends on the span after it, which is up to a degree further on.
            runs.extend(index.saturating_sub(2 * degree + 1) / RUN_LENGTH..=last.min(index / RUN_LENGTH));
        }
        for index in runs {
            self.runs[index] = Arc::new(Run::new(&self.nurbs, self.spline.closed, index));
        }
        self.whole = Whole::new(&self.runs, &self.stretches);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::shapes::{Family, Handle};
    use crate::testing::*;

    #[test]
    fn an_edit_of_a_long_curve_gives_what_a_rebuild_gives() {
        let mut dice = Dice::new(7);
        let points = Vec::from_iter((0..3001).map(|index| xy(f64::from(index), dice.between(-2.0, 2.0))));
        let edits: [fn(&mut Spline); 4] = [
            |spline| spline.nodes[1280].weight = 3.0,
            |spline| drop(spline.set_knot(1283, 1280.4)),
            |spline| spline.set_value(Handle::Point(1281), xy(1281.2, 9.0)),
            |spline| spline.tangents_at(1280).for_each(|handle| spline.set_value(handle, xy(1.0, 7.0))),
        ];
        for family in [Family::Nurbs, Family::Hermite, Family::Cubic] {
            let curve = Curve::new(Spline::new(family, points.clone())).unwrap();
            assert!(curve.is_long() && curve.joints().count() > 0 && !curve.hull().is_empty());
            let edited = edits.map(|edit| {
                let mut spline = curve.spline().clone();
                edit(&mut spline);
                curve.changed_to(spline).unwrap()
            });
            let moved = curve.transformed(glam::DAffine3::from_translation(xy(3.0, -8.0))).unwrap();
            let target = curve.nurbs().at(1500.5) + xy(0.1, 0.4);
            let bent = curve.bent(1500.5, target).unwrap();
            assert!(crate::Locator::new(bent.nurbs()).closest(target).distance < 1e-4, "{family:?}");
            for quick in edited.into_iter().chain([moved, bent]) {
                let slow = Curve::new(quick.spline().clone()).unwrap();
                assert_eq!((quick.hull().len(), quick.joint_count()), (slow.hull().len(), slow.joint_count()));
                assert_near(quick.bounds().max, slow.bounds().max, 1e-9);
                for (quick, slow) in quick.joints().zip(slow.joints()) {
                    assert_near(quick.continuity.after.jet[1], slow.continuity.after.jet[1], 1e-8);
                    assert_near(quick.continuity.position(), slow.continuity.position(), 1e-8);
                }
            }
        }
    }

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
