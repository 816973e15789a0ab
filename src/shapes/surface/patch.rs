//! Surfaces as people edit them: a net of points, and a family that says what the net means.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};

use super::families::PatchFamily;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsSurface};
use crate::shapes::curve::families::{WeightRule, bspline};
use crate::shapes::curve::spline::MAX_COORDINATE;
use crate::shapes::{Family, Node, ShapeError, Spline};

/// A larger net could not be meshed within the limit on triangles.
pub const MAX_NET_POINTS: usize = 500_000;

/// What a B-spline surface has in one direction. Other families keep it for when they are switched.
#[derive(Clone, Debug, PartialEq)]
pub struct KnotLayout {
    /// Uniform, open uniform or non-uniform.
    pub family: Family,
    pub degree: usize,
    pub closed: bool,
    pub own_knots: Option<Knots>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    pub family: PatchFamily,
    pub size: [usize; 2],
    /// With v running fastest. A Ferguson patch has its tangents and twists in the cells of the inner points.
    pub values: Vec<DVec3>,
    pub weights: Vec<f64>,
    /// Whether a Bézier patch uses the weights.
    pub rational: bool,
    pub knot_layouts: [KnotLayout; 2],
}

impl Patch {
    pub fn new(family: PatchFamily, size: [usize; 2], value: impl Fn([usize; 2]) -> DVec3) -> Self {
        let knot_layout = |count: usize| KnotLayout {
            family: Family::OpenUniform,
            degree: count.saturating_sub(1).clamp(1, 3),
            closed: false,
            own_knots: None,
        };
        let values: Vec<DVec3> = (0..size[0] * size[1]).map(|node| value([node / size[1], node % size[1]])).collect();
        Self {
            family,
            size,
            weights: vec![1.0; values.len()],
            values,
            rational: false,
            knot_layouts: size.map(knot_layout),
        }
    }

    pub fn node(&self, [row, column]: [usize; 2]) -> usize {
        row * self.size[1] + column
    }

    /// The row and the column of a node.
    pub fn place(&self, node: usize) -> [usize; 2] {
        [node / self.size[1], node % self.size[1]]
    }

    /// The nodes of the row that runs `along` through `node`.
    pub fn row_through(&self, node: usize, along: Along) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..along.of(self.size)).map(move |index| self.node(along.pair(index, along.other().of(self.place(node)))))
    }

    pub fn uses_weights(&self) -> bool {
        match self.family.weight_rule() {
            WeightRule::Never => false,
            WeightRule::Optional => self.rational,
            WeightRule::Always => true,
        }
    }

    pub fn is_closed(&self, along: Along) -> bool {
        self.family.has_knots() && self.knot_layouts[along as usize].closed
    }

    /// Whether the surface passes through the point by construction.
    pub fn is_on_surface(&self, node: usize) -> bool {
        let is_corner = self.place(node).iter().zip(self.size).all(|(&index, count)| index == 0 || index + 1 == count);
        self.family.interpolates() || (is_corner && !self.family.has_knots())
    }

    /// Whether the value is a tangent or a twist, and not a point.
    pub fn is_vector(&self, node: usize) -> bool {
        self.family.has_corner_tangents() && !self.is_on_surface(node)
    }

    pub fn is_twist(&self, node: usize) -> bool {
        self.is_vector(node)
            && self.place(node).iter().zip(self.size).all(|(&index, count)| index > 0 && index + 1 < count)
    }

    /// The name of a point, a tangent or a twist.
    pub fn name(&self, node: usize) -> String {
        self.family.rules().node_name(self.place(node))
    }

    /// Where the handle of a node is drawn.
    pub fn tip(&self, node: usize) -> DVec3 {
        self.family.rules().tip(self, node)
    }

    pub fn set_tips(&mut self, tips: &[(usize, DVec3)]) {
        self.family.rules().set_tips(self, tips);
    }

    pub fn transform(&mut self, map: DAffine3) {
        for node in 0..self.values.len() {
            self.values[node] = if self.is_vector(node) {
                map.transform_vector3(self.values[node])
            } else {
                map.transform_point3(self.values[node])
            };
        }
    }

    /// Changes the family and keeps the handles where they are.
    pub fn switch_to(&mut self, family: PatchFamily) -> Result<(), ShapeError> {
        let tips: Vec<_> = (0..self.values.len()).map(|node| (node, self.tip(node))).collect();
        if std::mem::replace(&mut self.family, family) != family {
            self.check_size()?;
            self.set_tips(&tips);
        }
        Ok(())
    }

    /// The row of the net through `node` as a curve, which has the surface's knots and basis in that direction.
    pub fn guide(&self, along: Along, node: usize) -> Spline {
        let nodes: Vec<Node> = self
            .row_through(node, along)
            .map(|node| Node { weight: self.weights[node], ..Node::at(self.values[node]) })
            .collect();
        let plain = Spline {
            nodes,
            ..Spline::new(Family::OpenUniform, self.row_through(node, along).map(|node| self.values[node]))
        };
        self.family.rules().guide(self, along, plain)
    }

    /// A curve with the basis functions of one direction, over the surface's own domain.
    pub fn basis_curve(&self, along: Along) -> Spline {
        self.family.rules().basis_curve(self, along)
    }

    /// Changes the degree, the knots or the closure in one direction, as one would on a curve.
    pub fn edit_knot_layout<T>(
        &mut self,
        along: Along,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<T, ShapeError> {
        if !self.family.has_knots() {
            return Err(ShapeError::FixedKnots);
        }
        let mut guide = self.guide(along, 0);
        let outcome = edit(&mut guide)?;
        let own_knots = guide.own_knots.filter(|_| guide.family.has_own_knots());
        self.knot_layouts[along as usize] =
            KnotLayout { family: guide.family, degree: guide.degree, closed: guide.closed, own_knots };
        Ok(outcome)
    }

    /// The patch without the rows that `nodes` fill.
    pub fn without_rows(&self, nodes: &BTreeSet<usize>) -> Result<Self, ShapeError> {
        let rows_across = |along: Along| nodes.iter().map(|&node| along.of(self.place(node))).collect::<BTreeSet<_>>();
        let is_whole = |along: &Along| rows_across(*along).len() * along.other().of(self.size) == nodes.len();
        let along = Along::BOTH
            .into_iter()
            .find(is_whole)
            .ok_or(ShapeError::Unfit("a net loses whole rows only; click a line of the net to select its row"))?;
        let mut patch = self.clone();
        if self.family.has_knots() {
            patch.edit_knot_layout(along, |guide| guide.remove_points(&rows_across(along)))?;
        }
        let kept = (0..self.values.len()).filter(|node| !nodes.contains(node));
        (patch.values, patch.weights) = kept.map(|node| (self.values[node], self.weights[node])).unzip();
        patch.size[along as usize] -= rows_across(along).len();
        if !self.family.has_knots() {
            patch.knot_layouts = Self::new(self.family, patch.size, |_| DVec3::ZERO).knot_layouts;
        }
        Ok(patch)
    }

    pub fn check_size(&self) -> Result<(), ShapeError> {
        let [rows, columns] = self.size;
        let needs = if self.family.is_bicubic() && self.size != [4, 4] {
            "4 by 4 points".into()
        } else if rows < 2 || columns < 2 {
            "at least 2 by 2 points".into()
        } else if rows * columns > MAX_NET_POINTS {
            format!("at most {MAX_NET_POINTS} points")
        } else {
            return Ok(());
        };
        Err(ShapeError::NetSize { family: self.family.name(), needs, rows, columns })
    }

    pub fn lower(&self) -> Result<NurbsSurface, ShapeError> {
        self.check_size()?;
        for (node, (value, &weight)) in self.values.iter().zip(&self.weights).enumerate() {
            let [row, index] = self.place(node);
            if !value.abs().cmple(DVec3::splat(MAX_COORDINATE)).all() {
                return Err(ShapeError::OutOfRange { what: "point", index }.within(format!("row {row}")));
            }
            if NurbsCurve::check_weights([weight].into_iter()).is_err() {
                return Err(ShapeError::from(crate::nurbs::NurbsError::Weight { index, value: weight })
                    .within(format!("row {row}")));
            }
        }
        let [u, v] = Along::BOTH.map(|along| {
            let knots = if self.family.has_knots() {
                bspline::knots(&self.guide(along, 0))
            } else {
                Knots::clamped(along.of(self.size) - 1, &[0.0, 1.0])
            };
            knots.map_err(|error| ShapeError::from(error).within(format!("along {}", along.name())))
        });
        let control = |cell| {
            let weight = if self.uses_weights() { self.weights[self.node(cell)] } else { 1.0 };
            (self.family.rules().control_point(self, cell), weight)
        };
        Ok(NurbsSurface::from_controls([u?, v?], Along::BOTH.map(|along| self.is_closed(along)), control)?)
    }
}
