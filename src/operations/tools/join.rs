use glam::DVec3;

use crate::analysis::{BoxTree, Chain, Continuity, CurveEnd, Deviation, Level, Locator, chains};
use crate::document::{CurveObject, Object, ObjectId};
use crate::fitting;
use crate::numbers::counted;
use crate::nurbs::{Bounds, NurbsCurve};
use crate::operations::{
    About, FINE_TOLERANCE, Inputs, MenuItem, OperationError, Product, Refusal, Section, Situation, Takes, Tool, Yields,
    unfit,
};
use crate::shapes::{Curve, End, Spline};

/// A curve's own ends close it only if it is this many times larger than the gap between them.
const SMALLEST_LOOP: f64 = 4.0;

/// Each attempt to remove a knot costs the whole curve, so a longer one keeps the knots of its joints.
const MAX_TIDIED_POINTS: usize = 1000;

/// Joins every chain of curves whose ends touch, and closes the loops.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Join {
    /// The others are only candidates for the chain of the first curve.
    only_first_chain: bool,
}

impl Tool for Join {
    fn about(&self) -> About {
        About {
            name: "join",
            title: "Join",
            summary: "Make one curve of each chain whose ends touch, and close the loops",
            takes: Takes::Partners { least: 0, most: usize::MAX },
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveParts, "Join").keys("Ctrl+J")]
    }

    fn accepts(&self, _: &Object) -> Result<(), OperationError> {
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        self.only_first_chain = situation.selected.len() <= 1;
        if self.only_first_chain && situation.curve()?.curve.spline().closed {
            return Err(unfit("a closed curve has no ends"));
        }
        let partners: Vec<ObjectId> = situation.open_partners().map(|other| other.id).collect();
        if partners.is_empty() {
            return Err(unfit("there is no other open curve to join"));
        }
        situation.objects.extend(partners);
        situation.tolerance = situation.tolerance.max(situation.pixel).max(situation.design.tolerances().gap);
        Ok(())
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn allowance(&self, inputs: &Inputs) -> f64 {
        inputs.allowed().max(inputs.design.tolerances().gap).max(inputs.all_bounds().rounding())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut open: Vec<CurveObject> = inputs.objects.iter().filter_map(|object| object.as_curve()).collect();
        open.retain(|object| !object.curve.spline().closed);
        if open.is_empty() || matches!(inputs.objects, [a, b] if a.id == b.id || open.len() < 2) {
            return Err(unfit("joining takes two open curves"));
        }
        let curves: Vec<&Curve> = open.iter().map(|object| object.curve).collect();
        let (partners, forks) = partners(&curves, self.allowance(inputs));
        let mut chains = chains(&partners);
        chains.truncate(if self.only_first_chain { 1 } else { usize::MAX });
        chains.retain(|chain| chain.is_closed || chain.links.len() > 1);
        if chains.is_empty() {
            return Err(Refusal::EndsApart(nearest_gap(&curves)).into());
        }

        let mut design = inputs.design.clone();
        let mut gone = std::collections::BTreeSet::new();
        let mut widest = Deviation::default();
        for chain in &chains {
            let first = chain.links.iter().map(|&(index, _)| index).min().unwrap_or_default();
            let (whole, deviation) = chain.joined(&curves, first)?;
            design.set_shape(open[first].id, whole);
            gone.extend(chain.links.iter().filter(|(index, _)| *index != first).map(|&(index, _)| open[index].id));
            widest = widest.wider(deviation);
        }
        design.retain(|object| !gone.contains(&object.id));
        // The pins of the curves that went belong to the whole ones now.
        design.pins.clone_from(&inputs.design.pins);
        let warnings = design.find_pins_again(inputs.design, 2.0 * widest.distance);
        let mut product = Product { warnings, ..Product::from(design).straying(widest) };
        let made = open.len() - gone.len();
        let still_open = made - chains.iter().filter(|chain| chain.is_closed).count();
        if !self.only_first_chain {
            product.findings.push(format!(
                "made {} of {}, with {still_open} still open",
                counted(made, "curve"),
                open.len()
            ));
        }
        if !forks.is_empty() && !self.only_first_chain {
            let ends = counted(forks.len(), "end");
            product.warn(format!("left {ends} loose where more than two meet; the straightest way was joined"), forks);
        }
        Ok(product)
    }
}

/// For the start and the end of each curve, the end that it joins; and the ends that lost their partner to another.
fn partners(curves: &[&Curve], reach: f64) -> (Vec<[Option<CurveEnd>; 2]>, Vec<DVec3>) {
    let ends: Vec<CurveEnd> = (0..curves.len()).flat_map(|index| End::BOTH.map(|end| (index, end))).collect();
    let point = |(index, end): CurveEnd| curves[index].end_point(end);
    let tree = BoxTree::new(ends.iter().map(|&end| Bounds::of([point(end)]).grown(reach / 2.0)));
    let mut candidates = Vec::new();
    for [a, b] in tree.overlapping_pairs().into_iter().map(|pair| pair.map(|index| ends[index])) {
        let joint = Continuity::between(curves[a.0].running_out(a.1), curves[b.0].running_out(b.1).reversed());
        let is_speck = a.0 == b.0 && curves[a.0].extent() <= SMALLEST_LOOP * reach;
        if joint.gap() <= reach && !is_speck {
            let gap = if joint.meets(Level::C0) { 0.0 } else { joint.gap() };
            candidates.push((gap, joint.angle().unwrap_or(180.0), [a, b]));
        }
    }
    // The nearest first, and of those that touch the straightest.
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let mut partners = vec![[None; 2]; curves.len()];
    for &(_, _, [a, b]) in &candidates {
        if a.1.of(partners[a.0]).is_none() && b.1.of(partners[b.0]).is_none() {
            partners[a.0][a.1.of([0, 1])] = Some(b);
            partners[b.0][b.1.of([0, 1])] = Some(a);
        }
    }
    let mut loose: Vec<CurveEnd> = candidates.iter().flat_map(|candidate| candidate.2).collect();
    loose.retain(|&(index, end)| end.of(partners[index]).is_none());
    loose.sort_by_key(|&(index, end)| (index, end == End::End));
    loose.dedup();
    (partners, loose.into_iter().map(point).collect())
}

/// From an end of the first curve to any other end.
fn nearest_gap(curves: &[&Curve]) -> f64 {
    let own = End::BOTH.map(|end| curves[0].end_point(end));
    let others = curves[1..].iter().flat_map(|other| End::BOTH.map(|end| other.end_point(end)));
    let gaps = others.flat_map(|other| own.map(|end| end.distance(other)));
    gaps.min_by(f64::total_cmp).unwrap_or(own[0].distance(own[1]))
}

impl Chain {
    /// The whole curve, in the family of the one at `first` if that takes no more points.
    fn joined(&self, curves: &[&Curve], first: usize) -> Result<(Curve, Deviation), OperationError> {
        let mut parts = Vec::new();
        for &(index, entry) in &self.links {
            let form = curves[index].nurbs();
            parts.push(if entry == End::Start { form.clone() } else { form.reversed()? });
        }
        let mut widest = Deviation::default();
        for (part, next) in parts.iter().zip(parts[1..].iter().chain(parts.first().filter(|_| self.is_closed))) {
            let between = [part.at(part.domain()[1]), next.at(next.domain()[0])];
            widest = widest.wider(Deviation { distance: between[0].distance(between[1]), between });
        }

        let family = curves[first].spline().family.heir();
        let is_one_family = self.links.iter().all(|&(index, _)| curves[index].spline().family.heir() == family);
        let mut whole = NurbsCurve::chained(&parts)?;
        if !(is_one_family && family.has_fixed_joints()) {
            whole = without_spare_knots(whole, &parts);
        }
        if self.is_closed {
            whole = whole.looped()?;
        }
        let alike = Spline::like(&whole, family);
        let spline = if alike.nodes.len() <= whole.controls().len() { alike } else { Spline::from_nurbs(&whole) };
        Ok((Curve::new(spline)?, widest))
    }
}

/// Takes out the knots that a smooth joint has no need of, so that joining undoes a split.
fn without_spare_knots(mut whole: NurbsCurve, parts: &[NurbsCurve]) -> NurbsCurve {
    if whole.points().len() > MAX_TIDIED_POINTS {
        return whole;
    }
    let locator = Locator::new(&whole);
    let negligible = whole.bounds().negligible();
    let mut u = whole.domain()[0];
    for part in &parts[..parts.len() - 1] {
        u += part.domain()[1] - part.domain()[0];
        let Ok(knot) = whole.knots().snapped_parameter(u) else { break };
        while whole.knots().multiplicity(knot) > 0
            && Continuity::at(&whole, knot).meets(Level::C1)
            && let Ok(lighter) = fitting::remove_knot(&whole, knot)
            && Deviation::along(&lighter, 0, |point| Deviation::to(&locator, point)).distance <= negligible
        {
            whole = lighter;
        }
    }
    whole
}
