//! From a description to a shape. It goes through the fields of the file format, so both are checked alike.

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use super::build::{self, Conic, FergusonPatch, Formula, Implicit, Solid};
use crate::document::{Design, ObjectId};
use crate::formats::json::name_of;
use crate::formats::knot;
use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::operations::{OperationError, Outcome, Refusal, unfit};
use crate::shapes::{Curve, Family, QuadricKind, Shape, Spline, Surface};

const USUAL_DEGREE: usize = 3;

trait Blueprint {
    fn shape(&self) -> Result<Shape, OperationError>;
}

#[expect(private_bounds, reason = "the kinds of shape are this crate's own")]
impl Design {
    /// Adds a shape at the end of the list: anything from [`build`](crate::build), a [`NurbsCurve`] or a
    /// [`NurbsSurface`].
    ///
    /// # Errors
    /// If the description makes no valid shape. The message names the field.
    pub fn add(&mut self, name: &str, shape: &impl Blueprint) -> Result<ObjectId, OperationError> {
        let object = self.push(shape.shape()?);
        name.clone_into(&mut object.name);
        Ok(object.id)
    }

    /// Gives an object another shape. Pins are kept true, and whatever follows the object follows.
    ///
    /// # Errors
    /// If the description makes no valid shape, or the object is not in this design.
    pub fn replace(&mut self, id: ObjectId, shape: &impl Blueprint) -> Result<Outcome, OperationError> {
        let (design, outcome) = self.with_outcome(|design| {
            design.get_mut(id).ok_or(Refusal::NotInDesign)?.shape = shape.shape()?;
            Ok(Outcome::default())
        })?;
        *self = design;
        Ok(outcome)
    }
}

/// Numbers as JSON. That has no NaN and no infinity, so they go as text, which the reader refuses by name.
trait ToJson {
    fn json(&self) -> Value;
}

impl ToJson for f64 {
    fn json(&self) -> Value {
        if self.is_finite() { json!(self) } else { json!(self.to_string()) }
    }
}

impl ToJson for DVec2 {
    fn json(&self) -> Value {
        self.to_array().json()
    }
}

impl ToJson for DVec3 {
    fn json(&self) -> Value {
        self.to_array().json()
    }
}

impl<T: ToJson> ToJson for Option<T> {
    fn json(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::json)
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn json(&self) -> Value {
        self.iter().map(T::json).collect()
    }
}

impl<T: ToJson, const N: usize> ToJson for [T; N] {
    fn json(&self) -> Value {
        self.iter().map(T::json).collect()
    }
}

fn read(mut fields: Value) -> Result<Shape, OperationError> {
    if let Value::Object(fields) = &mut fields {
        fields.retain(|_, value| !value.is_null());
    }
    knot::shape(&fields).map_err(|error| Refusal::Invalid(error.to_string()).into())
}

fn usual_degree(point_count: usize) -> usize {
    point_count.saturating_sub(1).clamp(1, USUAL_DEGREE)
}

/// Clamped knots would leave a corner at the seam of a closed shape.
fn usual_knots(closed: bool) -> &'static str {
    if closed { "uniform" } else { "open-uniform" }
}

impl Blueprint for NurbsCurve {
    fn shape(&self) -> Result<Shape, OperationError> {
        Ok(Curve::new(Spline::from_nurbs(self))?.into())
    }
}

impl Blueprint for NurbsSurface {
    fn shape(&self) -> Result<Shape, OperationError> {
        Ok(Surface::from_nurbs(self)?.into())
    }
}

impl Blueprint for build::Curve {
    fn shape(&self) -> Result<Shape, OperationError> {
        let mut fields = json!({
            "kind": self.family.kind(),
            "points": self.points.json(),
            "closed": self.closed,
            "degree": self.degree,
            "knots": self.knots.json(),
            "weights": self.weights.json(),
            "tangents": self.tangents.json(),
            "spacing": self.spacing.map(|spacing| name_of(spacing, &knot::SPACINGS)),
            "ends": self.end_tangents.map(|[start, end]| json!({ "start": start.json(), "end": end.json() })),
            "tension": self.tension.json(),
        });
        if self.family.is_bspline() {
            fields["degree"] = self.degree.unwrap_or(usual_degree(self.points.len())).into();
            if self.knots.is_none() {
                let is_uniform = self.family == Family::Uniform || (self.closed && self.family.has_own_knots());
                fields["knots"] = usual_knots(is_uniform).into();
            }
        }
        read(fields)
    }
}

impl Blueprint for Conic {
    fn shape(&self) -> Result<Shape, OperationError> {
        let mut fields = match self {
            Self::Circle { center, radius } => {
                json!({ "type": "circle", "center": center.json(), "radius": radius.json() })
            }
            Self::Ellipse { center, radii, degrees } => {
                json!({ "type": "ellipse", "center": center.json(), "radii": radii.json(), "angle": degrees.json() })
            }
            Self::Arc { start, apex, end, rho } => {
                json!({ "by": "ends", "start": start.json(), "apex": apex.json(), "end": end.json(), "rho": rho.json() })
            }
            Self::Equation { coefficients, reach } => {
                json!({ "by": "equation", "coefficients": coefficients.json(), "reach": reach.json() })
            }
        };
        fields["kind"] = "conic".into();
        read(fields)
    }
}

fn sliders(sliders: &[(String, f64)]) -> Value {
    sliders.iter().map(|(name, value)| json!({ "name": name, "value": value.json() })).collect()
}

impl Blueprint for Implicit {
    fn shape(&self) -> Result<Shape, OperationError> {
        let mut fields = json!({
            "kind": if self.is_surface { "implicit-surface" } else { "implicit-curve" },
            "box_from": self.corners[0].json(),
            "box_to": self.corners[1].json(),
            "sliders": sliders(&self.sliders),
        });
        for (key, formula) in ["f", "g"].into_iter().zip(&self.formulas) {
            fields[key] = formula.as_str().into();
        }
        read(fields)
    }
}

impl Blueprint for Formula {
    fn shape(&self) -> Result<Shape, OperationError> {
        let [x, y, z] = &self.coordinates;
        read(json!({
            "kind": "formula",
            "system": "parametric",
            "x": x,
            "y": y,
            "z": z,
            "range": self.range.json(),
            "sliders": sliders(&self.sliders),
        }))
    }
}

impl Blueprint for build::Patch {
    fn shape(&self) -> Result<Shape, OperationError> {
        if self.family.has_corner_tangents() {
            return Err(unfit("a Ferguson patch has no net of points; describe it as a FergusonPatch"));
        }
        let mut fields = json!({
            "kind": self.family.kind(),
            "points": self.points.json(),
            "weights": self.weights.json(),
            "degree": self.degree,
            "knots": self.knots.json(),
            "closed": self.closed.contains(&true).then_some(self.closed),
        });
        if self.family.has_knots() {
            let size = [self.points.len(), self.points.first().map_or(0, Vec::len)];
            fields["degree"] = json!(self.degree.unwrap_or(size.map(usual_degree)));
            if self.knots.is_none() {
                fields["knots"] = json!(self.closed.map(usual_knots));
            }
        }
        read(fields)
    }
}

impl Blueprint for FergusonPatch {
    fn shape(&self) -> Result<Shape, OperationError> {
        read(json!({
            "kind": "ferguson-patch",
            "corners": self.corners.json(),
            "tangents_u": self.tangents_u.json(),
            "tangents_v": self.tangents_v.json(),
            "twists": self.twists.json(),
        }))
    }
}

impl Blueprint for Solid {
    fn shape(&self) -> Result<Shape, OperationError> {
        read(match self {
            Self::Quadric { kind: QuadricKind::Sphere, radii } if *radii != DVec3::splat(radii.x) => {
                return Err(unfit("the radii of a sphere must be equal; for others, take an ellipsoid"));
            }
            Self::Quadric { kind: QuadricKind::Sphere, radii } => json!({ "kind": "sphere", "radius": radii.x.json() }),
            Self::Quadric { kind, radii } => json!({ "kind": kind.kind(), "radii": radii.json() }),
            Self::GeneralQuadric { coefficients, box_from, box_to } => json!({
                "kind": "quadric",
                "coefficients": coefficients.json(),
                "box_from": box_from.json(),
                "box_to": box_to.json(),
            }),
            Self::Torus { major_radius, minor_radius } => {
                json!({ "kind": "torus", "major_radius": major_radius.json(), "minor_radius": minor_radius.json() })
            }
            Self::Superellipsoid { radii, exponents } => {
                json!({ "kind": "superellipsoid", "radii": radii.json(), "exponents": exponents.json() })
            }
            Self::Blob { field, threshold, balls } => {
                let balls: Value = balls.iter().map(ball_fields).collect();
                json!({ "kind": "blob", "field": field.name(), "threshold": threshold.json(), "balls": balls })
            }
        })
    }
}

fn ball_fields(ball: &build::Ball) -> Value {
    json!({ "center": ball.center.json(), "radius": ball.radius.json(), "strength": ball.strength.json() })
}
