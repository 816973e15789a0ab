//! Bicubic, rational T-splines, after Sederberg, Zheng, Bakenov and Nasri (2003).
//!
//! The surface is Σ w P B / Σ w B, where each point's blending function B has the knots that the T-mesh gives it.

mod blending;
mod mesh;
mod refine;
mod simplify;
#[cfg(test)]
mod tests;

use glam::{DVec3, DVec4};

pub use self::blending::basis_value;
use self::blending::expanded;
pub use self::mesh::{Anchor, FRAME, TMesh};
use super::patch::MAX_NET_POINTS;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface};
use crate::shapes::ShapeError;
use crate::shapes::curve::spline::MAX_COORDINATE;

/// A sum of weights that is this near to 1 has missed it only by rounding.
const UNIT_WEIGHT: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlPoint {
    pub anchor: Anchor,
    pub position: DVec3,
    pub weight: f64,
}

impl ControlPoint {
    fn homogeneous(self) -> DVec4 {
        self.position.extend(1.0) * self.weight
    }

    fn from_homogeneous(anchor: Anchor, value: DVec4) -> Self {
        let weight = if (value.w - 1.0).abs() <= UNIT_WEIGHT { 1.0 } else { value.w };
        Self { anchor, position: value.truncate() / value.w, weight }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TSpline {
    /// Every knot of any point, which are those of its exact NURBS.
    knots: [Knots; 2],
    mesh: TMesh,
    /// One for each vertex of the mesh. New ones come last, so that the others keep their numbers.
    points: Vec<ControlPoint>,
}

impl TSpline {
    pub const KIND: &str = "t-spline";

    /// Each edge joins two of the points, by their numbers.
    pub fn new(knots: [Knots; 2], points: Vec<ControlPoint>, edges: &[[usize; 2]]) -> Result<Self, ShapeError> {
        let mut mesh = TMesh::empty(checked_size(&knots)?);
        let mut seen = std::collections::BTreeSet::new();
        for (index, point) in points.iter().enumerate() {
            let is_inside = |along: Along| (FRAME..=mesh.border(along)[1]).contains(&along.of(point.anchor));
            if !Along::BOTH.into_iter().all(is_inside) || !seen.insert(point.anchor) {
                let problem = ShapeError::Unfit("its anchor is outside the knots, or is another point's too");
                return Err(problem.within(format!("point {index}")));
            }
        }
        for (index, edge) in edges.iter().enumerate() {
            match edge.map(|end| points.get(end).map(|point| point.anchor)) {
                [Some(from), Some(to)] if (from[0] == to[0]) != (from[1] == to[1]) => mesh.add_edge([from, to]),
                _ => {
                    return Err(
                        ShapeError::Unfit("it must join two points on one line").within(format!("edge {index}"))
                    );
                }
            }
        }
        if let Some(index) = points.iter().position(|point| !mesh.is_vertex(point.anchor)) {
            return Err(ShapeError::Unfit("no edge ends at it").within(format!("point {index}")));
        }
        if let Some(([u, v], problem)) = mesh.fault() {
            return Err(ShapeError::Unfit(problem).within(format!("the T-mesh at anchor {u}, {v}")));
        }
        Ok(Self { knots, mesh, points })
    }

    /// Exactly. A lower degree is raised, and a closed surface is opened at its seam.
    pub fn from_nurbs(form: &NurbsSurface) -> Result<Self, ShapeError> {
        if form.degrees().iter().any(|&degree| degree > 3) {
            return Err(ShapeError::Unfit("the surface has a degree above 3, and a T-spline is bicubic"));
        }
        let mut form = form.clone();
        for along in Along::BOTH {
            if form.knots_along(along).degree() < 3 || along.of(form.periodic()) {
                form = form.with_rows(along, |row| row.clamped()?.elevated_to(3))?;
            }
        }
        let [rows, columns] = form.size().map(|count| Vec::from_iter(FRAME..FRAME + count));
        let mesh = TMesh::grid(checked_size(form.knots())?, [&rows, &columns]);
        let point = |anchor: Anchor| {
            let (position, weight) = form.control(anchor.map(|index| index - FRAME));
            ControlPoint { anchor, position, weight }
        };
        Ok(Self { points: mesh.anchors().map(point).collect(), knots: form.knots().clone(), mesh })
    }

    pub fn knots(&self, along: Along) -> &Knots {
        &self.knots[along as usize]
    }

    pub fn mesh(&self) -> &TMesh {
        &self.mesh
    }

    pub fn points(&self) -> &[ControlPoint] {
        &self.points
    }

    pub fn set_control(&mut self, node: usize, position: DVec3, weight: f64) {
        self.points[node] = ControlPoint { position, weight, ..self.points[node] };
    }

    /// How many points its exact NURBS has.
    pub fn nurbs_count(&self) -> usize {
        self.knots.iter().map(Knots::point_count).product()
    }

    /// For each point, the points that its edges lead to: backwards and forwards in u, and then in v.
    pub fn neighbours(&self) -> Vec<[Option<usize>; 4]> {
        let numbers: fnv::FnvHashMap<Anchor, usize> = self.points.iter().map(|point| point.anchor).zip(0..).collect();
        let of_point = |point: &ControlPoint| {
            let [[a, b], [c, d]] = Along::BOTH.map(|along| self.mesh.neighbours(point.anchor, along));
            [a, b, c, d].map(|anchor| numbers.get(&anchor?).copied())
        };
        self.points.iter().map(of_point).collect()
    }

    /// Each by the numbers of its two points.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        let forwards = |(node, [_, in_u, _, in_v]): (usize, [Option<usize>; 4])| {
            [in_u, in_v].into_iter().flatten().map(move |other| [node, other])
        };
        self.neighbours().into_iter().enumerate().flat_map(forwards).collect()
    }

    /// The two knot vectors of a point's blending function.
    pub fn local_knots(&self, node: usize) -> [[f64; 5]; 2] {
        let local = self.mesh.local_knots(self.points[node].anchor);
        Along::BOTH.map(|along| along.of(local).map(|index| self.knots(along).values()[index]))
    }

    /// The points that count at a place, each with its share. The shares sum to 1.
    pub fn shares_at(&self, uv: [f64; 2]) -> Vec<(usize, f64)> {
        let mut shares = Vec::new();
        for (node, point) in self.points.iter().enumerate() {
            let local = self.local_knots(node);
            let [in_u, in_v] =
                Along::BOTH.map(|along| basis_value(along.of(local), along.of(uv), self.knots(along).domain()[1]));
            if in_u * in_v > 0.0 {
                shares.push((node, point.weight * in_u * in_v));
            }
        }
        let sum: f64 = shares.iter().map(|(_, share)| share).sum();
        shares.into_iter().map(|(node, share)| (node, share / sum)).collect()
    }

    /// Sets the distance from the knot at `index` to the next, which moves all later knots.
    pub fn with_interval(&self, along: Along, index: usize, interval: f64) -> Result<Self, ShapeError> {
        if interval.is_nan() || interval < 0.0 {
            return Err(ShapeError::Unfit("a knot interval cannot be negative"));
        }
        let mut values = self.knots(along).values().to_vec();
        let [start, next] = [values[index], values[index + 1]];
        for value in &mut values[index + 1..] {
            *value = (start + interval) + (*value - next);
        }
        let mut changed = self.clone();
        changed.knots[along as usize] = Knots::new(3, values).map_err(|error| match error {
            NurbsError::Multiplicity { .. } | NurbsError::EmptyDomain { .. } => {
                ShapeError::Unfit("this interval cannot be 0, since those beside it are")
            }
            other => other.into(),
        })?;
        Ok(changed)
    }

    /// For a point, the points of the exact NURBS that it goes into, each with its factor.
    fn expansion(&self, point: &ControlPoint) -> impl Iterator<Item = (usize, f64)> + use<> {
        let local = self.mesh.local_knots(point.anchor);
        let [rows, columns] = Along::BOTH.map(|along| expanded(along.of(local), self.knots(along).values()));
        let stride = self.knots[1].point_count();
        (0..rows.len() * columns.len()).map(move |term| {
            let [(row, in_u), (column, in_v)] = [rows[term / columns.len()], columns[term % columns.len()]];
            (row * stride + column, in_u * in_v)
        })
    }

    /// Its exact NURBS.
    pub fn lower(&self) -> Result<NurbsSurface, ShapeError> {
        let mut sums = vec![DVec4::ZERO; self.nurbs_count()];
        for (index, point) in self.points.iter().enumerate() {
            if !point.position.abs().cmple(DVec3::splat(MAX_COORDINATE)).all() {
                return Err(ShapeError::OutOfRange { what: "point", index });
            }
            NurbsCurve::check_weights([point.weight].into_iter())
                .map_err(|_| NurbsError::Weight { index, value: point.weight })?;
            for (control, factor) in self.expansion(point) {
                sums[control] += point.homogeneous() * factor;
            }
        }
        if sums.iter().any(|sum| sum.w <= 0.0) {
            return Err(ShapeError::Unfit("the blending functions of this T-mesh leave part of the surface uncovered"));
        }
        let controls = sums.into_iter().map(|sum| ControlPoint::from_homogeneous([0; 2], sum));
        let (points, weights) = controls.map(|control| (control.position, control.weight)).unzip();
        Ok(NurbsSurface::new(self.knots.clone(), points, weights)?)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of::<[bool; 3]>() * self.nurbs_count()
    }
}

/// How many knots there are each way.
fn checked_size(knots: &[Knots; 2]) -> Result<[usize; 2], ShapeError> {
    let [rows, columns] = knots.each_ref().map(Knots::point_count);
    if rows * columns > MAX_NET_POINTS {
        let needs = format!("an exact NURBS of at most {MAX_NET_POINTS} points");
        return Err(ShapeError::NetSize { family: "T-spline", needs, rows, columns });
    }
    Ok(knots.each_ref().map(|knots| knots.values().len()))
}
