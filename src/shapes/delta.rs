//! A shape as undo keeps it: only its own data, and of that only what differs from the shape that took its place.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{
    Body, Curve, Definition, Equations, ImplicitCurve, Node, Patch, Primitive, Shape, ShapeError, Solid, Spline,
    Surface, TSpline,
};
use crate::brep::Brep;
use crate::nurbs::Knots;

/// How to get one list from another.
#[derive(Debug)]
pub enum Difference<T> {
    Scattered(Vec<(usize, T)>),
    /// What goes between the first `head` and the last `tail` entries.
    Splice {
        head: usize,
        middle: Vec<T>,
        tail: usize,
    },
}

impl<T: Copy + PartialEq> Difference<T> {
    fn new(wanted: &[T], other: &[T]) -> Self {
        let changed = wanted.iter().zip(other).enumerate().filter(|(_, (a, b))| a != b);
        if wanted.len() == other.len() && 2 * changed.clone().count() <= wanted.len() {
            return Self::Scattered(changed.map(|(index, (value, _))| (index, *value)).collect());
        }
        let head = wanted.iter().zip(other).take_while(|(a, b)| a == b).count();
        let tail = wanted[head..].iter().rev().zip(other[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        Self::Splice { head, middle: wanted[head..wanted.len() - tail].to_vec(), tail }
    }

    fn applied(&self, other: &[T]) -> Vec<T> {
        match self {
            Self::Scattered(changes) => {
                let mut list = other.to_vec();
                for &(index, value) in changes {
                    list[index] = value;
                }
                list
            }
            Self::Splice { head, middle, tail } => [&other[..*head], middle, &other[other.len() - tail..]].concat(),
        }
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Scattered(changes) => size_of_val(&changes[..]),
            Self::Splice { middle, .. } => size_of_val(&middle[..]),
        }
    }
}

#[derive(Debug)]
pub struct KnotsDelta {
    degree: usize,
    values: Difference<f64>,
}

/// The `settings` have no long lists in them.
#[derive(Debug)]
pub enum ShapeDelta {
    Spline { settings: Spline, nodes: Difference<Node>, knots: Option<KnotsDelta> },
    Patch { settings: Patch, values: Difference<DVec3>, weights: Difference<f64> },
    TSpline(TSpline),
    Definition(Definition),
    Solid(Primitive, DAffine3),
    Implicit(Equations, DAffine3),
    Body(Arc<Brep>, Option<Patch>),
}

fn spline_lists(shape: Option<&Shape>) -> (&[Node], &[f64]) {
    let Some(Shape::Curve(curve)) = shape else { return (&[], &[]) };
    (&curve.spline().nodes, curve.spline().own_knots.as_ref().map_or(&[], Knots::values))
}

fn patch_lists(shape: Option<&Shape>) -> (&[DVec3], &[f64]) {
    let Some(Shape::Surface(surface)) = shape else { return (&[], &[]) };
    (&surface.patch().values, &surface.patch().weights)
}

impl ShapeDelta {
    pub fn new(shape: &Shape, successor: Option<&Shape>) -> Self {
        match shape {
            Shape::Curve(curve) => curve.definition().cloned().map(Self::Definition).unwrap_or_else(|| {
                let spline = curve.spline();
                let (nodes, knots) = spline_lists(successor);
                Self::Spline {
                    settings: Spline { nodes: Vec::new(), own_knots: None, ..*spline },
                    nodes: Difference::new(&spline.nodes, nodes),
                    knots: spline
                        .own_knots
                        .as_ref()
                        .map(|own| KnotsDelta { degree: own.degree(), values: Difference::new(own.values(), knots) }),
                }
            }),
            Shape::Surface(surface) if let Some(t_spline) = surface.t_spline() => Self::TSpline(t_spline.clone()),
            Shape::Surface(surface) => {
                let patch = surface.patch();
                let (values, weights) = patch_lists(successor);
                Self::Patch {
                    settings: Patch {
                        values: Vec::new(),
                        weights: Vec::new(),
                        knot_layouts: patch.knot_layouts.clone(),
                        ..*patch
                    },
                    values: Difference::new(&patch.values, values),
                    weights: Difference::new(&patch.weights, weights),
                }
            }
            Shape::Solid(solid) => Self::Solid(solid.primitive().clone(), solid.placement()),
            Shape::Implicit(curve) => Self::Implicit(curve.equations().clone(), curve.placement()),
            Shape::Body(body) => Self::Body(body.brep().clone(), body.net().map(|net| net.patch().clone())),
        }
    }

    /// `successor` must be the shape that the delta was made beside.
    pub fn restore(self, successor: Option<&Shape>) -> Result<Shape, ShapeError> {
        Ok(match self {
            Self::Spline { settings, nodes, knots } => {
                let (later_nodes, later_knots) = spline_lists(successor);
                let own_knots =
                    knots.map(|knots| Knots::new(knots.degree, knots.values.applied(later_knots))).transpose()?;
                Curve::new(Spline { nodes: nodes.applied(later_nodes), own_knots, ..settings })?.into()
            }
            Self::Patch { settings, values, weights } => {
                let (later_values, later_weights) = patch_lists(successor);
                Surface::new(Patch {
                    values: values.applied(later_values),
                    weights: weights.applied(later_weights),
                    ..settings
                })?
                .into()
            }
            Self::TSpline(t_spline) => Surface::of_t_spline(t_spline)?.into(),
            Self::Definition(definition) => Curve::defined(definition)?.into(),
            Self::Solid(primitive, placement) => Solid::new(primitive, placement)?.into(),
            Self::Implicit(equations, placement) => ImplicitCurve::new(equations, placement)?.into(),
            Self::Body(brep, net) => Body::new(brep, net.map(Surface::new).transpose()?).into(),
        })
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Spline { nodes, knots, .. } => {
                    nodes.bytes() + knots.as_ref().map_or(0, |knots| knots.values.bytes())
                }
                Self::Patch { values, weights, .. } => values.bytes() + weights.bytes(),
                Self::TSpline(t_spline) => t_spline.bytes(),
                Self::Solid(Primitive::Blob(blob), _) => size_of_val(&blob.balls[..]),
                Self::Body(brep, net) => {
                    size_of::<[f64; 4]>() * (brep.point_count() + net.as_ref().map_or(0, |net| net.values.len()))
                }
                Self::Definition(_) | Self::Solid(..) | Self::Implicit(..) => 0,
            }
    }
}
