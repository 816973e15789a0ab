//! How a surface leaves one of its edges, as rows of homogeneous points. Whatever is built linearly from those rows
//! continues the surface exactly.

use glam::{DVec3, DVec4};

use super::{NOT_A_SURFACE, OperationError, edges, unfit};
use crate::analysis::{Edge, Level, Locator};
use crate::nurbs::{Along, Knots, NurbsError, NurbsSurface, Side};

/// The edge's control points, and their first and second derivatives into the surface by the share of its domain.
pub struct Departure {
    pub rows: [Vec<DVec4>; 3],
}

impl Departure {
    pub fn of(form: &NurbsSurface, edge: Edge, origin: DVec3) -> Self {
        let knots = form.knots_along(edge.along.other());
        let [from, to] = knots.domain();
        let inwards = if edge.side == Side::After { to - from } else { from - to };
        let basis = knots.basis(knots.span(edge.at, edge.side), edge.at, 2);
        let row = |order: usize| {
            let control = |index| {
                basis
                    .terms(order)
                    .map(|(depth, share)| form.homogeneous(edge.along.pair(index, depth), origin) * share)
                    .sum::<DVec4>()
            };
            Vec::from_iter((0..edge.along.of(form.size())).map(|index| control(index) * inwards.powi(order as i32)))
        };
        let [mut points, mut first, mut second] = [0, 1, 2].map(row);
        // Dividing by the weight of one column changes nothing of the shape, and keeps the weights of a continuation above 0.
        let [weight, slope, bend] = [points[0].w, first[0].w / points[0].w, second[0].w / points[0].w];
        for ((point, first), second) in points.iter_mut().zip(&mut first).zip(&mut second) {
            *first -= *point * slope;
            *second = (*second - 2.0 * *first * slope - *point * bend) / weight;
            *first /= weight;
            *point /= weight;
        }
        Self { rows: [points, first, second] }
    }

    /// The mean length of the first derivative.
    pub fn speed(&self) -> f64 {
        let [points, first, _] = &self.rows;
        let speed = |(point, first): (&DVec4, &DVec4)| {
            (first.truncate() - point.truncate() / point.w * first.w).length() / point.w
        };
        points.iter().zip(first).map(speed).sum::<f64>() / points.len() as f64
    }
}

/// Both surfaces clamped, with one direction and the same knots along their edges. The first is the one that is turned.
pub fn side_by_side(
    [first, second]: [&NurbsSurface; 2],
    edges: [Edge; 2],
) -> Result<[NurbsSurface; 2], OperationError> {
    let curves = edges[0].curve(first).zip(edges[1].curve(second)).ok_or(NOT_A_SURFACE)?;
    let [same_way, opposed] = edges::apart(&curves.0, &curves.1);
    let turned =
        if opposed < same_way { first.with_rows(edges[0].along, |row| row.reversed())? } else { first.clone() };
    let knots = Knots::common([turned.knots_along(edges[0].along), second.knots_along(edges[1].along)].into_iter())?;
    let prepared =
        |form: &NurbsSurface, edge: Edge| form.clamped()?.with_rows(edge.along, |row| row.restated_over(&knots));
    Ok([prepared(&turned, edges[0])?, prepared(second, edges[1])?])
}

pub fn explained(error: NurbsError) -> OperationError {
    match error {
        NurbsError::Weight { .. } => {
            unfit("the weights change too fast across the edge to be continued; insert a knot near it first")
        }
        error => error.into(),
    }
}

/// The surface from an edge of one to an edge of the other. The edges run along its u.
pub fn blend(
    [first, second]: [&NurbsSurface; 2],
    edges: [Edge; 2],
    level: Level,
    bulge: f64,
) -> Result<NurbsSurface, OperationError> {
    let curves = edges[0].curve(first).zip(edges[1].curve(second)).ok_or(NOT_A_SURFACE)?;
    let mut first = first.clone();
    if curves.0.is_periodic() {
        // Rims whose seams do not face each other would give a twisted blend.
        let facing = Locator::new(&curves.0).closest(curves.1.at(curves.1.domain()[0])).u;
        let start = curves.0.knots().snapped_parameter(facing)?;
        if !curves.0.domain().contains(&start) {
            first = first.with_rows(edges[0].along, |row| row.starting_at(start))?;
        }
    }
    let forms = side_by_side([&first, second], edges)?;
    let origin = forms[0].points()[0];
    let ends = [0, 1].map(|side| Departure::of(&forms[side], edges[side], origin));
    let place = |point: &DVec4| point.truncate() / point.w;
    let gaps = ends[0].rows[0].iter().zip(&ends[1].rows[0]).map(|(a, b)| place(a).distance(place(b)));
    let width = gaps.sum::<f64>() / ends[0].rows[0].len() as f64;
    if width <= crate::analysis::SAME_EDGE * forms[0].bounds().size() {
        return Err(unfit("the edges meet already, so there is no room for a blend; match them"));
    }
    if ends.iter().any(|end| end.speed() == 0.0) {
        return Err(unfit("a surface has no direction across its edge"));
    }

    let order = level.order();
    let degree = (2 * order + 1) as f64;
    let control = |[index, row]: [usize; 2]| {
        let (end, depth) = if row <= order { (&ends[0], row) } else { (&ends[1], 2 * order + 1 - row) };
        let rate = -bulge * width / end.speed();
        let [point, first, second] = end.rows.each_ref().map(|row| row[index]);
        let bend = if depth == 2 { second * rate * rate / (degree * (degree - 1.0)) } else { DVec4::ZERO };
        let control = point + first * rate * depth as f64 / degree + bend;
        (origin + place(&control), if forms.iter().any(NurbsSurface::is_rational) { control.w } else { 1.0 })
    };
    let knots =
        Along::U.pair(forms[0].knots_along(edges[0].along).clone(), Knots::clamped(2 * order + 1, &[0.0, 1.0])?);
    NurbsSurface::from_controls(knots, [false; 2], control).map_err(explained)
}
