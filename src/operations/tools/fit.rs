use glam::DVec3;

use crate::analysis::Deviation;
use crate::fitting::{DataFit, MAX_FITTED_POINTS};
use crate::numbers::{counted, rounded};
use crate::operations::{
    About, COARSE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields,
    forms,
};
use crate::shapes::Spline;

/// A bulge between the points is worth a warning if it is this many times the deviation, and this share of the size.
const NOTICED_FACTOR: f64 = 3.0;
const NOTICED_SHARE: f64 = 0.01;

/// Fits a B-spline to the curve's own points, and keeps their corners.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The number of control points; `None` is as few as the tolerance allows.
    pub points: Option<usize>,
    /// Their degree.
    pub degree: usize,
}

impl Default for Fit {
    fn default() -> Self {
        Self { points: None, degree: 3 }
    }
}

impl Tool for Fit {
    fn about(&self) -> About {
        About {
            name: "fit",
            title: "Fit to the points",
            summary: "Replace the curve by a least-squares fit to its points",
            takes: Takes::Each,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let points = Field::FreeCount(&mut self.points, 2..=MAX_FITTED_POINTS);
        let help = "The number of control points, if not as few as the tolerance allows";
        vec![Setting::new("points", "Points", points, help).optional(), Setting::degree(&mut self.degree).named()]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveShaping, "Fit to the points…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        self.points.is_none().then_some(COARSE_TOLERANCE)
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let points: Vec<DVec3> = curve.spline().positions().collect();
        let closed = forms::layout(curve, self.points.unwrap_or_default(), self.degree)?.closed;
        let fitted =
            DataFit { count: self.points, degree: self.degree, closed, tolerance: inputs.tolerance() }.to(&points)?;
        let mut product = Product::curves([Spline::from_nurbs(&fitted.curve)])?.straying(fitted.deviation);
        if !fitted.lost_corners.is_empty() {
            let corners = counted(fitted.lost_corners.len(), "corner");
            product.warn(format!("rounded off {corners}, which would need more points"), fitted.lost_corners);
        }
        let Deviation { distance, between } = fitted.bulge;
        if distance > (NOTICED_FACTOR * fitted.deviation.distance).max(NOTICED_SHARE * curve.extent()) {
            let warning = format!("between the points, the fit leaves their chords by up to {}", rounded(distance, 3));
            product.warn(warning, [between[0]]);
        }
        Ok(product)
    }
}
