//! Whatever an object can be, and what all of those have in common.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Body, Curve, Grip, Handle, ImplicitCurve, Revision, ShapeError, Solid, Surface, TSpline};
use crate::analysis::tight_bounds;
use crate::brep::{Brep, Measures};
use crate::mesh::Mesh;
use crate::nurbs::{Bounds, NurbsSurface};

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Curve(Curve),
    Surface(Surface),
    Solid(Solid),
    Body(Body),
    Implicit(ImplicitCurve),
}

impl From<Curve> for Shape {
    fn from(curve: Curve) -> Self {
        Self::Curve(curve)
    }
}

impl From<Surface> for Shape {
    fn from(surface: Surface) -> Self {
        Self::Surface(surface)
    }
}

impl From<Solid> for Shape {
    fn from(solid: Solid) -> Self {
        Self::Solid(solid)
    }
}

impl From<Body> for Shape {
    fn from(body: Body) -> Self {
        Self::Body(body)
    }
}

impl From<ImplicitCurve> for Shape {
    fn from(curve: ImplicitCurve) -> Self {
        Self::Implicit(curve)
    }
}

impl Shape {
    /// Whether it is a surface or a solid, and not a curve of either kind.
    pub fn has_area(&self) -> bool {
        match self {
            Self::Curve(_) | Self::Implicit(_) => false,
            Self::Surface(_) | Self::Solid(_) | Self::Body(_) => true,
        }
    }

    pub fn as_curve(&self) -> Result<&Curve, ShapeError> {
        match self {
            Self::Curve(curve) => Ok(curve),
            Self::Implicit(_) => Err(ShapeError::Implicit),
            Self::Surface(_) | Self::Solid(_) | Self::Body(_) => Err(ShapeError::NotACurve),
        }
    }

    /// Whether what is shown of it only stands in for something that is slow to work out.
    pub fn is_coarse(&self) -> bool {
        match self {
            Self::Solid(solid) => solid.is_coarse(),
            Self::Implicit(curve) => curve.is_coarse(),
            Self::Body(body) => body.is_coarse(),
            Self::Curve(_) | Self::Surface(_) => false,
        }
    }

    pub fn refine_in_background(&self) {
        match self {
            Self::Solid(solid) => solid.refine_in_background(),
            Self::Implicit(curve) => curve.refine_in_background(),
            Self::Body(body) => body.refine_in_background(),
            Self::Curve(_) | Self::Surface(_) => {}
        }
    }

    pub fn refine_now(&self) {
        match self {
            Self::Solid(solid) => solid.refine_now(),
            Self::Implicit(curve) => {
                curve.refine_now();
            }
            Self::Body(body) => {
                body.refine_now();
            }
            Self::Curve(_) | Self::Surface(_) => {}
        }
    }

    /// As [`Self::own_surface`], if its points stand in rows, which those of a T-spline do not.
    pub fn net(&self) -> Option<&Surface> {
        self.own_surface().filter(|surface| surface.t_spline().is_none())
    }

    pub fn t_spline(&self) -> Option<&TSpline> {
        self.own_surface()?.t_spline()
    }

    /// The surface whose points are the shape's own, trimmed or not.
    pub fn own_surface(&self) -> Option<&Surface> {
        match self {
            Self::Surface(surface) => Some(surface),
            Self::Body(body) => body.net(),
            Self::Curve(_) | Self::Solid(_) | Self::Implicit(_) => None,
        }
    }

    /// Its exact faces, if it has any.
    pub fn brep(&self) -> Option<&Arc<Brep>> {
        match self {
            Self::Curve(_) | Self::Implicit(_) => None,
            Self::Surface(surface) => surface.brep(),
            Self::Solid(solid) => solid.brep(),
            Self::Body(body) => Some(body.brep()),
        }
    }

    /// `None` for a curve.
    pub fn measures(&self) -> Option<Measures> {
        match self {
            Self::Curve(_) | Self::Implicit(_) => None,
            Self::Surface(surface) => Some(surface.measures()),
            Self::Solid(solid) => Some(solid.measures()),
            Self::Body(body) => Some(body.measures()),
        }
    }

    /// The `kind` in files and reports.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Curve(curve) => {
                curve.definition().map_or(curve.spline().family.kind(), |definition| definition.kind())
            }
            Self::Surface(surface) => surface.kind(),
            Self::Solid(solid) => solid.primitive().kind(),
            Self::Body(body) => body.kind(),
            Self::Implicit(_) => ImplicitCurve::KIND,
        }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Curve(_) | Self::Implicit(_) => "Curve",
            Self::Surface(_) => "Surface",
            Self::Solid(_) => "Shape",
            Self::Body(_) => "Body",
        }
    }

    pub fn revision(&self) -> Revision {
        match self {
            Self::Curve(curve) => curve.revision(),
            Self::Surface(surface) => surface.revision(),
            Self::Solid(solid) => solid.revision(),
            Self::Body(body) => body.revision(),
            Self::Implicit(curve) => curve.revision(),
        }
    }

    /// The named handles of a shape that has no control points of its own.
    pub fn grips(&self) -> Option<&[Grip]> {
        match self {
            Self::Curve(curve) => curve.grips(),
            Self::Surface(_) | Self::Body(_) => None,
            Self::Solid(solid) => Some(solid.grips()),
            Self::Implicit(curve) => Some(curve.grips()),
        }
    }

    /// How many points can be selected and dragged.
    pub fn point_count(&self) -> usize {
        match self {
            Self::Curve(curve) => curve.grips().map_or(curve.spline().nodes.len(), <[_]>::len),
            Self::Surface(_) | Self::Body(_) => self.own_surface().map_or(0, Surface::point_count),
            Self::Solid(solid) => solid.grips().len(),
            Self::Implicit(curve) => curve.grips().len(),
        }
    }

    pub fn point(&self, node: usize) -> DVec3 {
        match self {
            Self::Curve(curve) => {
                curve.grips().map_or_else(|| curve.spline().nodes[node].position, |grips| grips[node].position)
            }
            Self::Surface(_) | Self::Body(_) => self.own_surface().map_or(DVec3::ZERO, |surface| surface.point(node)),
            Self::Solid(solid) => solid.grips()[node].position,
            Self::Implicit(curve) => curve.grips()[node].position,
        }
    }

    /// Where a point or the tip of a tangent is drawn.
    pub fn tip(&self, handle: Handle) -> DVec3 {
        match self {
            Self::Curve(curve) if handle.partner().is_some() => curve.spline().tip(handle),
            _ => self.point(handle.node()),
        }
    }

    pub fn point_name(&self, node: usize) -> String {
        if let Some(net) = self.net() {
            return net.patch().name(node);
        }
        match (self, self.grips()) {
            (Self::Solid(solid), _) if solid.blob().is_some() => format!("Ball {node}"),
            (_, Some(grips)) => grips[node].name.to_owned(),
            _ => format!("P{node}"),
        }
    }

    /// Whether measuring all of it again takes longer than a frame.
    pub fn is_heavy(&self) -> bool {
        const LARGE_NET: usize = 400;
        match self {
            Self::Curve(curve) => curve.is_long(),
            Self::Surface(_) | Self::Body(_) => {
                self.own_surface().is_some_and(|own| own.patch().values.len() > LARGE_NET)
            }
            Self::Solid(_) | Self::Implicit(_) => false,
        }
    }

    pub fn points(&self) -> impl Iterator<Item = DVec3> + Clone + '_ {
        (0..self.point_count()).map(|node| self.point(node))
    }

    /// The weight of a point, if weights are in force.
    pub fn weight(&self, node: usize) -> Option<f64> {
        match self {
            Self::Curve(curve) if curve.grips().is_none() && curve.spline().uses_weights() => {
                Some(curve.spline().nodes[node].weight)
            }
            _ if self.t_spline().is_some() => Some(self.t_spline()?.points()[node].weight),
            _ => self.net().filter(|net| net.patch().uses_weights()).map(|net| net.patch().weights[node]),
        }
    }

    /// A box that holds the shape, and is quick to find.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Curve(curve) => curve.bounds(),
            Self::Surface(surface) => surface.bounds(),
            Self::Solid(solid) => solid.bounds(),
            Self::Body(body) => body.bounds(),
            Self::Implicit(curve) => curve.bounds(),
        }
    }

    /// The box that touches the shape; for a surface, that of its mesh.
    pub fn tight_bounds(&self) -> Bounds {
        match (self, self.mesh()) {
            (Self::Curve(curve), _) => tight_bounds(curve.nurbs()),
            (Self::Implicit(curve), _) if !curve.outlines().is_empty() => {
                curve.outlines().iter().map(|outline| tight_bounds(outline.nurbs())).fold(Bounds::EMPTY, Bounds::union)
            }
            (_, Some(mesh)) if !mesh.vertices.is_empty() => {
                Bounds::of(mesh.vertices.iter().map(|vertex| vertex.position))
            }
            _ => self.bounds(),
        }
    }

    /// Points that a view should show, which stand for the shape and everything that can be dragged.
    pub fn framing(&self) -> Vec<DVec3> {
        const VERTICES: usize = 2000;
        if let Self::Curve(curve) = self {
            return curve.framing().corners().into();
        }
        if let Self::Implicit(curve) = self {
            return curve.corners().into();
        }
        let vertices =
            self.mesh().into_iter().flat_map(|mesh| mesh.vertices.iter().step_by((mesh.vertices.len() / VERTICES) | 1));
        vertices.map(|vertex| vertex.position).chain(self.points()).collect()
    }

    pub fn is_flat(&self) -> bool {
        match self {
            Self::Curve(curve) => curve.is_flat(),
            Self::Implicit(curve) => curve.bounds().is_flat(),
            Self::Surface(_) | Self::Solid(_) | Self::Body(_) => false,
        }
    }

    pub fn mesh(&self) -> Option<&Arc<Mesh>> {
        match self {
            Self::Curve(_) | Self::Implicit(_) => None,
            Self::Surface(surface) => Some(surface.mesh()),
            Self::Solid(solid) => Some(solid.mesh()),
            Self::Body(body) => Some(body.mesh()),
        }
    }

    /// The exact, untrimmed surfaces that make up the shape, if it has any.
    pub fn sheets(&self) -> &[NurbsSurface] {
        match self {
            Self::Curve(_) | Self::Body(_) | Self::Implicit(_) => &[],
            Self::Surface(surface) => std::slice::from_ref(surface.nurbs()),
            Self::Solid(solid) => solid.sheets(),
        }
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        Ok(match self {
            _ if map == DAffine3::IDENTITY => self.clone(),
            Self::Curve(curve) => curve.transformed(map)?.into(),
            Self::Surface(surface) => surface.transformed(map)?.into(),
            Self::Body(body) => body.transformed(map)?.into(),
            Self::Implicit(curve) => curve.transformed(map)?.into(),
            Self::Solid(solid) => Solid::new(solid.primitive().clone(), map * solid.placement())?.into(),
        })
    }

    /// One face of a body, with a net that can be dragged.
    pub fn of_face(brep: &Brep, index: usize) -> Result<Self, ShapeError> {
        let face = &brep.faces()[index];
        let surface = Surface::from_nurbs(&face.surface)?;
        Ok(if face.is_whole() { surface.into() } else { Body::new(brep.part(&[index]), Some(surface)).into() })
    }

    /// The shape without some of its points.
    pub fn without_points(&self, nodes: &BTreeSet<usize>) -> Result<Self, ShapeError> {
        Ok(match self {
            Self::Curve(curve) => curve.edited(|spline| spline.delete_points(nodes))?.0.into(),
            Self::Surface(surface) if surface.t_spline().is_some() => {
                return Err(ShapeError::Unfit(
                    "a T-spline cannot lose single points; Simplify removes those that it can spare",
                ));
            }
            Self::Surface(surface) => Surface::new(surface.patch().without_rows(nodes)?)?.into(),
            Self::Body(_) => return Err(ShapeError::Unfit("a trimmed surface keeps its rows; untrim it first")),
            Self::Implicit(_) => return Err(ShapeError::Implicit),
            Self::Solid(solid) => solid
                .with_blob(|blob| {
                    let kept = blob.balls.iter().enumerate().filter(|(index, _)| !nodes.contains(index));
                    blob.balls = kept.map(|(_, ball)| *ball).collect();
                })?
                .into(),
        })
    }

    /// The shape with each point's weight changed.
    pub fn with_weights(&self, change: impl Fn(usize, f64) -> f64) -> Result<Self, ShapeError> {
        Ok(match self {
            Self::Curve(curve) => curve
                .edited(|spline| {
                    for (index, node) in spline.nodes.iter_mut().enumerate() {
                        node.weight = change(index, node.weight);
                    }
                    Ok(())
                })?
                .0
                .into(),
            Self::Surface(surface) => surface.with_weights(change)?.into(),
            Self::Body(body) => body.with_net(|net| net.with_weights(change))?.into(),
            Self::Solid(_) | Self::Implicit(_) => return Err(ShapeError::Unfit("this shape has no weights")),
        })
    }

    /// Moves points. After an error the shape is as it was.
    pub fn move_points(&mut self, moves: &[(usize, DVec3)]) -> Result<(), ShapeError> {
        match self {
            Self::Curve(curve) => curve.move_points(moves)?,
            Self::Surface(surface) => *surface = surface.with_points_moved(moves)?,
            Self::Body(body) => *body = body.with_net(|net| net.with_points_moved(moves))?,
            Self::Solid(solid) => *solid = solid.with_grips_moved(moves)?,
            Self::Implicit(curve) => *curve = curve.with_grips_moved(moves)?,
        }
        Ok(())
    }
}
