//! Cutting a curve back at its corners, and putting a piece across each.

use std::f64::consts::TAU;

use glam::DVec3;

use super::{Aid, Inputs, OperationError, Product, Situation, bridge, forms, unfit};
use crate::analysis::{Approach, ArcLengthTable, Continuity, Joint, Level, Locator, Tolerances, crossing};
use crate::numbers::{counted, steps};
use crate::nurbs::{NurbsCurve, Side};
use crate::shapes::{Curve, ShapeError};

/// The search for a fillet steps back along a side by this share of the radius, but at least and at most this often.
const SEARCH_STEP: f64 = 0.25;
const SEARCH_STEPS: [usize; 2] = [8, 256];

/// What takes a corner's place.
#[derive(Clone, Copy)]
pub enum Easing {
    Arc {
        radius: f64,
    },
    /// A quintic with the ends of that arc, which takes up the curvature of both sides.
    Blend {
        radius: f64,
    },
    Chamfer {
        distance: f64,
    },
}

/// A piece from a parameter of the side before a corner to one of the side after it.
struct Crossing {
    parameters: [f64; 2],
    piece: NurbsCurve,
}

/// In the order of the curve.
pub fn corners(curve: &Curve, tolerances: Tolerances) -> impl Iterator<Item = &Joint> {
    curve.joints().filter(move |joint| joint.continuity.within(tolerances).geometric == 0)
}

/// The corners of the active curve whose points are selected. None stands for all.
pub fn selected_corners(situation: &Situation) -> Result<Vec<usize>, OperationError> {
    let curve = situation.curve()?.curve;
    let points: Vec<DVec3> = situation.selected_nodes().map(|node| situation.active.shape.point(node)).collect();
    let is_selected = |corner: &Joint| {
        points.iter().any(|point| point.distance(corner.continuity.position()) <= curve.bounds().negligible())
    };
    let all: Vec<bool> = corners(curve, situation.design.tolerances()).map(is_selected).collect();
    if situation.objects.len() > 1 || !all.contains(&false) {
        return Ok(Vec::new());
    }
    Ok((0..all.len()).filter(|&index| all[index]).collect())
}

pub fn toggle(chosen: &mut Vec<usize>, corner: usize) {
    match chosen.iter().position(|&other| other == corner) {
        Some(place) => drop(chosen.remove(place)),
        None => chosen.push(corner),
    }
}

/// Eases the `chosen` corners, or all if that lists none.
pub fn eased(inputs: &Inputs, easing: Easing, chosen: &[usize]) -> Result<Product, OperationError> {
    let curve = inputs.curve()?;
    let form = curve.periodic_form()?;
    let all: Vec<&Joint> = corners(curve, inputs.design.tolerances()).collect();
    if all.is_empty() {
        return Err(unfit("the curve has no corner; join it to its neighbours first"));
    }
    if chosen.iter().any(|&index| index >= all.len()) {
        return Err(unfit("the curve has no such corner; they are counted from 0"));
    }
    let is_chosen = |index: usize| chosen.is_empty() || chosen.contains(&index);

    // Looping may have changed the parameter, so the corners are found by their places among the knots.
    let [old_breaks, breaks] = [curve.nurbs(), &form].map(|form| form.knots().breaks());
    let mut cuts: Vec<(f64, bool)> = Vec::new();
    for (index, corner) in all.iter().enumerate() {
        let knot = old_breaks.partition_point(|&u| u < corner.u) % (breaks.len() - 1);
        cuts.push((breaks[knot], is_chosen(index)));
    }
    if let [(only, _)] = cuts[..]
        && form.is_periodic()
    {
        cuts.push((form.knots().at_share((form.knots().share_of(only) + 0.5).fract()), false));
    }
    cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let sides = forms::cut(&form, cuts.iter().map(|cut| cut.0).collect())?;
    // From here on, a cut has the index of the side that ends at it.
    if form.is_periodic() {
        cuts.rotate_left(1);
    }

    let slack = form.bounds().negligible();
    let after = |index: usize| &sides[(index + 1) % sides.len()];
    let mut crossings: Vec<Option<Crossing>> = Vec::new();
    for (index, &(_, is_chosen)) in cuts.iter().enumerate().take(sides.len()) {
        crossings.push(is_chosen.then(|| easing.across([&sides[index], after(index)], slack)).flatten());
    }
    crossings.resize_with(sides.len(), || None);
    drop_overlapping(&mut crossings, &sides, slack);

    let missed = cuts.iter().zip(&crossings).filter(|((_, is_chosen), crossing)| *is_chosen && crossing.is_none());
    let missed: Vec<DVec3> = missed.map(|((u, _), _)| form.at(*u)).collect();
    if crossings.iter().all(Option::is_none) {
        return Err(unfit("the sides are too short or too curved for that size; choose a smaller one"));
    }
    let whole = assembled(&sides, &crossings, slack)?;
    let mut product = forms::in_family(curve, &[if form.is_periodic() { whole.looped()? } else { whole }])?;
    if !missed.is_empty() {
        product.warn(format!("left {} sharp, for want of room", counted(missed.len(), "corner")), missed);
    }
    for (index, corner) in all.iter().enumerate() {
        product.aids.push(Aid::Corner { index, point: corner.continuity.position(), is_chosen: is_chosen(index) });
    }
    Ok(product)
}

/// What the crossings at its two ends leave of a side.
fn remainder(index: usize, sides: &[NurbsCurve], crossings: &[Option<Crossing>]) -> [f64; 2] {
    let [from, to] = sides[index].domain();
    let before = &crossings[(index + sides.len() - 1) % sides.len()];
    [
        before.as_ref().map_or(from, |crossing| crossing.parameters[1]),
        crossings[index].as_ref().map_or(to, |crossing| crossing.parameters[0]),
    ]
}

fn drop_overlapping(crossings: &mut [Option<Crossing>], sides: &[NurbsCurve], slack: f64) {
    let is_overrun = |&index: &usize| {
        let [from, to] = remainder(index, sides, crossings);
        from > to && sides[index].at(from).distance(sides[index].at(to)) > slack
    };
    for index in Vec::from_iter((0..sides.len()).filter(is_overrun)) {
        crossings[index] = None;
        crossings[(index + sides.len() - 1) % sides.len()] = None;
    }
}

fn assembled(sides: &[NurbsCurve], crossings: &[Option<Crossing>], slack: f64) -> Result<NurbsCurve, ShapeError> {
    let mut parts = Vec::new();
    for (index, side) in sides.iter().enumerate() {
        let [from, to] = remainder(index, sides, crossings).map(|u| side.knots().snapped_parameter(u).unwrap_or(u));
        if from < to {
            parts.extend(Some(side.trimmed([from, to])?).filter(|part| part.bounds().size() > slack));
        }
        parts.extend(crossings[index].as_ref().map(|crossing| crossing.piece.clone()));
    }
    Ok(NurbsCurve::chained(&parts)?)
}

impl Easing {
    fn across(self, sides: [&NurbsCurve; 2], slack: f64) -> Option<Crossing> {
        match self {
            Self::Arc { radius } => fillet(sides, radius, slack),
            Self::Blend { radius } => {
                let Crossing { parameters, piece } = fillet(sides, radius, slack)?;
                let [arriving, leaving] = ends(sides, parameters);
                // At the speed of the arc, the blend stays close to it.
                let bulge = piece.length() / arriving.jet[0].distance(leaving.jet[0]);
                let blend = bridge::bridge([arriving, leaving.reversed()], [Level::G2; 2], [bulge; 2]).ok()?;
                Some(Crossing { parameters, piece: blend.lower().ok()? })
            }
            Self::Chamfer { distance } => {
                let [before, after] = sides.map(ArcLengthTable::new);
                if distance > before.length().min(after.length()) + slack {
                    return None;
                }
                let parameters = [before.parameter_at(before.length() - distance), after.parameter_at(distance)];
                let piece = NurbsCurve::bezier(&ends(sides, parameters).map(|end| end.jet[0])).ok()?;
                (piece.bounds().size() > slack).then_some(Crossing { parameters, piece })
            }
        }
    }
}

/// The first side as it arrives at its parameter, and the second as it leaves its own.
fn ends(sides: [&NurbsCurve; 2], parameters: [f64; 2]) -> [Approach; 2] {
    [Approach::new(sides[0], parameters[0], Side::Before), Approach::new(sides[1], parameters[1], Side::After)]
}

/// Rolls a circle back along the first side until it is just clear of the second.
fn fillet(sides @ [before, after]: [&NurbsCurve; 2], radius: f64, slack: f64) -> Option<Crossing> {
    let [arriving, leaving] = ends(sides, [before.domain()[1], after.domain()[0]]);
    let axis = arriving.tangent?.cross(leaving.tangent?).try_normalize()?;
    let center = |u: f64| {
        let approach = Approach::new(before, u, Side::Before);
        approach.jet[0] + axis.cross(approach.tangent.unwrap_or_default()).normalize_or_zero() * radius
    };
    let locator = Locator::new(after);
    let clearance = |u: f64| locator.closest(center(u)).distance - radius;

    let table = ArcLengthTable::new(before);
    let count = ((table.length() / (SEARCH_STEP * radius)) as usize).clamp(SEARCH_STEPS[0], SEARCH_STEPS[1]);
    let marks: Vec<f64> = steps([table.length(), 0.0], count).map(|distance| table.parameter_at(distance)).collect();
    let u = match marks.windows(2).find(|pair| clearance(pair[1]) >= 0.0) {
        Some(pair) => crossing([pair[0], pair[1]], |u| clearance(u) >= 0.0),
        None => Some(marks[count]).filter(|&start| clearance(start) >= -slack)?,
    };

    let center = center(u);
    let foot = locator.closest(center);
    let spoke = before.at(u) - center;
    let ahead = axis.cross(spoke);
    let turn = (foot.point - center).dot(ahead).atan2((foot.point - center).dot(spoke)).rem_euclid(TAU);
    let piece = NurbsCurve::arc(center, [spoke, ahead], [0.0, turn]).ok()?;
    // A circle that has only come clear of the second side's end, or of a side that leaves its plane, is no fillet.
    let [_, onward] = ends(sides, [u, foot.u]);
    let landing = Continuity::between(Approach::new(&piece, piece.domain()[1], Side::Before), onward);
    let is_tangent = landing.within(Tolerances { gap: slack, ..Tolerances::default() }).geometric > 0;
    is_tangent.then_some(Crossing { parameters: [u, foot.u], piece })
}
