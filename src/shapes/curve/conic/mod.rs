//! Conic sections as editable objects, each with an exact NURBS form.

mod equation;
mod principal;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DMat3, DVec2, DVec3};

pub use self::equation::Degenerate;
pub use self::principal::{ConicKind, Principal};
use crate::nurbs::{Knots, NurbsCurve};
use crate::shapes::ShapeError;
use crate::shapes::parameters::{Grip, Parameter, Parametric, Rule};

/// A map this close to the identity is a shift with rounding, and leaves the other numbers as they were typed.
const UNTURNED: f64 = 1e-15;

/// A vertex dragged this near to halfway between focus and directrix makes a parabola.
const VERTEX_SNAP: f64 = 0.008;

/// A dragged weight this close to 1 becomes 1, since a hand cannot land on a parabola exactly.
const WEIGHT_SNAP: f64 = 0.02;

/// The numbers that a conic is defined by, in its own plane.
#[derive(Clone, Debug, PartialEq)]
pub enum ConicForm {
    Handles(Principal),
    /// The start, the point where the end tangents meet, and the end.
    Ends {
        points: [DVec2; 3],
        rho: f64,
    },
    /// `foot` is the point of the directrix that is nearest to the focus.
    Focus {
        focus: DVec2,
        foot: DVec2,
        eccentricity: f64,
        reach: f64,
    },
    /// ax² + 2bxy + cy² + 2dx + 2ey + f = 0
    Equation {
        coefficients: [f64; 6],
        reach: f64,
        other_branch: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConicMethod {
    Handles,
    Ends,
    Focus,
    Equation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conic {
    pub form: ConicForm,
    /// A rigid motion from the conic's own plane into the design.
    pub plane: DAffine3,
}

impl Conic {
    pub fn new(form: ConicForm) -> Self {
        Self { form, plane: DAffine3::IDENTITY }
    }

    pub fn method(&self) -> ConicMethod {
        match self.form {
            ConicForm::Handles(_) => ConicMethod::Handles,
            ConicForm::Ends { .. } => ConicMethod::Ends,
            ConicForm::Focus { .. } => ConicMethod::Focus,
            ConicForm::Equation { .. } => ConicMethod::Equation,
        }
    }

    pub fn in_design(&self, point: DVec2) -> DVec3 {
        self.plane.transform_point3(point.extend(0.0))
    }

    /// The conic by its axes, however it was defined.
    pub fn principal(&self) -> Result<Principal, ShapeError> {
        Ok(match self.form {
            ConicForm::Handles(principal) => principal,
            ConicForm::Ends { points, rho } => Principal::from_ends(points, rho)?,
            ConicForm::Focus { focus, foot, eccentricity, reach } => {
                Principal::from_focus(focus, foot, eccentricity, reach)?
            }
            ConicForm::Equation { coefficients, reach, other_branch } => {
                let principal = equation::solve(coefficients, reach)?;
                if other_branch { principal.other_branch().unwrap_or(principal) } else { principal }
            }
        })
    }

    /// For an equation that describes no curve: what it does describe, and its lines if it has any.
    pub fn degenerated(&self) -> Option<(equation::Degenerate, Vec<[DVec2; 2]>)> {
        let ConicForm::Equation { coefficients, reach, .. } = self.form else { return None };
        let degenerate = equation::solve(coefficients, reach).err()?;
        Some((degenerate, equation::lines(coefficients, degenerate)))
    }

    pub fn coefficients(&self) -> Result<[f64; 6], ShapeError> {
        match self.form {
            ConicForm::Equation { coefficients, .. } => Ok(coefficients),
            ConicForm::Handles(_) | ConicForm::Ends { .. } | ConicForm::Focus { .. } => {
                Ok(equation::of(&self.principal()?))
            }
        }
    }

    pub fn lower(&self) -> Result<NurbsCurve, ShapeError> {
        self.clone().check()?;
        let principal = self.principal()?;
        let flat = match self.form {
            // Near a parabola the centre is far away, so the arc is not taken from the axes.
            ConicForm::Ends { points, rho } => {
                let points = points.map(|point| point.extend(0.0)).into();
                NurbsCurve::new(Knots::clamped(2, &[0.0, 1.0])?, points, vec![1.0, rho / (1.0 - rho), 1.0])?
            }
            ConicForm::Handles(_) | ConicForm::Focus { .. } | ConicForm::Equation { .. } => principal.lower()?,
        };
        Ok(flat.mapped(|point| self.plane.transform_point3(point))?)
    }

    /// The same conic, defined another way. Some ways cannot keep the stretch that is drawn.
    pub fn restated(&self, method: ConicMethod) -> Result<Self, ShapeError> {
        let principal = self.principal()?;
        let reach = if principal.kind.is_closed() {
            principal.radii[0]
        } else {
            principal.range[0].abs().max(principal.range[1].abs())
        };
        let form = match method {
            ConicMethod::Handles => ConicForm::Handles(principal),
            ConicMethod::Ends => {
                let half_turn = principal.kind.is_closed() && (principal.range[1] - principal.range[0]).abs() >= 179.0;
                let range = if half_turn { [principal.range[0], principal.range[0] + 90.0] } else { principal.range };
                let (points, weight) = Principal { range, ..principal }.single_piece();
                ConicForm::Ends {
                    points: points.map(|point| principal.without_noise(point)),
                    rho: weight / (1.0 + weight),
                }
            }
            ConicMethod::Focus => {
                let no_directrix = ShapeError::Unfit("a circle has no directrix; make it an ellipse first");
                let foot = *principal.directrix_feet().first().ok_or(no_directrix)?;
                ConicForm::Focus { focus: principal.foci()[0], foot, eccentricity: principal.eccentricity(), reach }
            }
            ConicMethod::Equation => {
                let coefficients = equation::of(&principal);
                let other_branch = equation::solve(coefficients, reach)?.direction().dot(principal.direction()) < 0.0;
                ConicForm::Equation { coefficients, reach, other_branch }
            }
        };
        Ok(Self { form, plane: self.plane })
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        let whole = map * self.plane;
        let [x, y] = [whole.matrix3.x_axis, whole.matrix3.y_axis];
        let normal = x.cross(y).try_normalize().ok_or(ShapeError::Unfit("this would flatten the conic into a line"))?;
        // A conic that lies level keeps the design's own x and y.
        let plane = if x.z == 0.0 && y.z == 0.0 {
            DAffine3::from_translation(DVec3::Z * whole.translation.z)
        } else {
            let x = x.normalize();
            DAffine3::from_mat3_translation(DMat3::from_cols(x, normal.cross(x), normal), whole.translation)
        };
        let within = plane.inverse() * whole;
        let map_point = |point: DVec2| within.transform_point3(point.extend(0.0)).truncate();
        let only_shifts = within.matrix3.abs_diff_eq(DMat3::IDENTITY, UNTURNED);
        let form = match self.form {
            ConicForm::Ends { points, rho } => ConicForm::Ends { points: points.map(map_point), rho },
            ConicForm::Handles(principal) if only_shifts => {
                ConicForm::Handles(Principal { center: map_point(principal.center), ..principal })
            }
            ConicForm::Focus { focus, foot, eccentricity, reach } if only_shifts => {
                ConicForm::Focus { focus: map_point(focus), foot: map_point(foot), eccentricity, reach }
            }
            _ => {
                let along = |vector: DVec2| within.transform_vector3(vector.extend(0.0)).truncate();
                let moved = Self { form: ConicForm::Handles(self.principal()?.mapped(map_point, along)), plane };
                return Ok(moved.restated(self.method()).unwrap_or(moved));
            }
        };
        Ok(Self { form, plane })
    }

    pub fn grips(&self) -> Vec<Grip> {
        let points = match (&self.form, self.principal()) {
            (&ConicForm::Ends { points: [start, apex, end], rho }, _) => {
                vec![("Start", start), ("Tangents", apex), ("End", end), ("Point", start.midpoint(end).lerp(apex, rho))]
            }
            (&ConicForm::Focus { focus, foot, eccentricity, .. }, _) => {
                vec![("Focus", focus), ("Directrix", foot), ("Vertex", foot.lerp(focus, (1.0 + eccentricity).recip()))]
            }
            (ConicForm::Handles(principal), _) => principal.grips(),
            (_, principal) => principal.iter().flat_map(Principal::grips).take(1).collect(),
        };
        points.into_iter().map(|(name, point)| Grip::new(name, self.in_design(point))).collect()
    }

    pub fn move_grip(&mut self, grip: usize, to: DVec3) -> Result<(), ShapeError> {
        if grip == 0 && matches!(self.method(), ConicMethod::Handles | ConicMethod::Equation) {
            *self = self.transformed(DAffine3::from_translation(to - self.grips()[0].position))?;
            return Ok(());
        }
        let to = self.plane.inverse().transform_point3(to).truncate();
        match (&mut self.form, grip) {
            (ConicForm::Handles(principal), _) => principal.move_grip(grip, to),
            (ConicForm::Ends { points, .. }, ..3) => points[grip] = to,
            (ConicForm::Ends { points, rho }, _) => *rho = rho_through(*points, to)?,
            (ConicForm::Focus { focus, .. }, 0) => *focus = to,
            (ConicForm::Focus { foot, .. }, 1) => *foot = to,
            (ConicForm::Focus { focus, foot, eccentricity, .. }, _) => {
                let share = (to - *focus).dot(*foot - *focus) / foot.distance_squared(*focus);
                *eccentricity = if (share - 0.5).abs() < VERTEX_SNAP { 1.0 } else { share / (1.0 - share) };
            }
            (ConicForm::Equation { .. }, _) => {}
        }
        Ok(())
    }
}

/// With barycentric coordinates s, a, e in the triangle, the arc's points have a² = 4w²se.
fn rho_through([start, apex, end]: [DVec2; 3], point: DVec2) -> Result<f64, ShapeError> {
    let area = |from: DVec2, to: DVec2| (from - point).perp_dot(to - point) / (apex - start).perp_dot(end - start);
    let [s, a, e] = [area(apex, end), area(end, start), area(start, apex)];
    if !(s > 0.0 && a > 0.0 && e > 0.0) {
        return Err(ShapeError::Unfit("the point must lie inside the triangle of the ends and their tangents"));
    }
    let weight = a / (2.0 * (s * e).sqrt());
    Ok(if (weight - 1.0).abs() < WEIGHT_SNAP { 0.5 } else { weight / (1.0 + weight) })
}

impl Parametric for Conic {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        let reach_of = |reach| Parameter::one("reach", "Reach", Rule::Length, reach);
        match &mut self.form {
            ConicForm::Handles(principal) => principal.parameters(),
            ConicForm::Ends { points: [start, apex, end], rho } => vec![
                Parameter::new("start", "Start", Rule::Place, start.as_mut()),
                Parameter::new("apex", "Tangents", Rule::Place, apex.as_mut()),
                Parameter::new("end", "End", Rule::Place, end.as_mut()),
                Parameter::one("rho", "ρ", Rule::Within(1e-4, 0.9999), rho),
            ],
            ConicForm::Focus { focus, foot, eccentricity, reach } => vec![
                Parameter::new("focus", "Focus", Rule::Place, focus.as_mut()),
                Parameter::new("directrix", "Directrix", Rule::Place, foot.as_mut()),
                Parameter::one("eccentricity", "e", Rule::Within(1e-4, 1e4), eccentricity),
                reach_of(reach),
            ],
            ConicForm::Equation { coefficients, reach, .. } => {
                vec![
                    Parameter::new("coefficients", "Coefficient", Rule::Number, coefficients)
                        .named(&["a", "b", "c", "d", "e", "f"]),
                    reach_of(reach),
                ]
            }
        }
    }
}
