//! Any quadric, as Ax² + By² + Cz² + Dxy + Eyz + Fxz + Gx + Hy + Jz + K = 0.

use glam::{DMat4, DVec3};

use super::classify::{self, classify};
use super::contract::{MeshRequest, PrimitiveKind, bounds_of};
use super::section::Cut;
use crate::mesh::{Fineness, Mesh, Meshed, Sheet, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

#[derive(Clone, Debug, PartialEq)]
pub struct GeneralQuadric {
    pub coefficients: [f64; 10],
    /// Of the box that an endless one is cut off at.
    pub corners: [DVec3; 2],
    pub cut: Option<Cut>,
}

impl Parametric for GeneralQuadric {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        let [low, high] = &mut self.corners;
        vec![
            Parameter::new("coefficients", "Coefficient", Rule::Number, &mut self.coefficients)
                .named(&["A", "B", "C", "D", "E", "F", "G", "H", "J", "K"]),
            Parameter::new("box_from", "Box from", Rule::Place, low.as_mut()).optional(),
            Parameter::new("box_to", "Box to", Rule::Place, high.as_mut()).optional(),
        ]
    }
}

impl PrimitiveKind for GeneralQuadric {
    fn samples() -> Vec<Self> {
        vec![Self {
            coefficients: [1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -9.0],
            corners: [DVec3::splat(-10.0), DVec3::splat(10.0)],
            cut: None,
        }]
    }

    fn kind(&self) -> &'static str {
        "quadric"
    }

    fn name(&self) -> &'static str {
        classify(self.coefficients).class.name()
    }

    fn label(&self) -> &'static str {
        "General quadric"
    }

    fn tooltip(&self) -> &'static str {
        "Any quadric, by its ten coefficients"
    }

    fn validate(&mut self) -> Result<(), ShapeError> {
        let [low, high] = self.corners;
        if !low.cmplt(high).all() {
            return Err(ShapeError::Unfit("the box must run from smaller coordinates to larger ones"));
        }
        Ok(())
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        Ok(classify(self.coefficients).sheets(Bounds::of(self.corners))?)
    }

    fn bounds(&self, sheets: &[NurbsSurface]) -> Bounds {
        self.limits().unwrap_or_else(|| bounds_of(sheets))
    }

    fn grips(&self) -> Vec<Grip> {
        if self.limits().is_some() { self.corners.map(|corner| Grip::new("Box", corner)).into() } else { Vec::new() }
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        self.corners[grip] = to;
    }

    fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        let Some(limits) = self.limits() else { return request.sewn_sheets() };
        let fineness = Fineness { within: Some(request.placed_bounds), ..request.fineness };
        let sheets = request.placed_sheets.iter().map(|sheet| sheet.mesh(fineness));
        let mut mesh = Mesh::joined(sheets.collect::<Result<Vec<_>, _>>()?);
        let to_own = request.placement.inverse();
        for axis in 0..3 {
            for (limit, outward) in [(limits.max[axis], 1.0), (limits.min[axis], -1.0)] {
                mesh = mesh.clipped(|point| outward * (to_own.transform_point3(point)[axis] - limit));
            }
        }
        Ok(mesh.into())
    }

    /// The equation is multiplied by the square of the factor, which leaves the quadratic terms as they are.
    fn scale_others(&mut self, factor: f64) {
        for (value, power) in self.coefficients[6..].iter_mut().zip([1, 1, 1, 2]) {
            *value *= factor.powi(power);
        }
    }

    fn matrix(&self) -> Option<DMat4> {
        Some(classify::matrix(self.coefficients))
    }

    fn limits(&self) -> Option<Bounds> {
        classify(self.coefficients).is_endless().then(|| Bounds::of(self.corners))
    }

    fn cut(&self) -> Option<Cut> {
        self.cut
    }

    fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        Some(&mut self.cut)
    }
}
