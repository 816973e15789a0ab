use glam::DVec3;

use crate::analysis::Deviation;
use crate::fitting::{self, Layout, MAX_FITTED_POINTS};
use crate::numbers::rounded;
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, COARSE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool, Yields,
    forms,
};
use crate::shapes::Curve;

/// Fits a B-spline to the curve's own points.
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
        let layout = forms::layout(curve, self.points.unwrap_or_default(), self.degree)?;
        let counts = self.points.map_or([self.degree.saturating_add(1), points.len()], |count| [count; 2]);
        let (fitted, deviation) = fitting::fewest_points(counts, inputs.tolerance(), |count| {
            fitting::fit_points(&points, Layout { count, ..layout })
        })?;
        let warnings = swing(curve, &fitted, deviation.distance).into_iter().collect();
        Ok(Product { warnings, ..forms::evenly_knotted(curve, (fitted, deviation))? })
    }
}

/// A fit is judged at the points alone, so where they are few it may leave the old curve far behind between them.
fn swing(before: &Curve, fitted: &NurbsCurve, at_points: f64) -> Option<String> {
    let is_comparable = before.spline().family.interpolates() && !before.is_long();
    let between = is_comparable.then(|| Deviation::between(before.nurbs(), fitted).distance)?;
    (between > (3.0 * at_points).max(0.01 * before.extent())).then(|| {
        format!(
            "between the points, the fit leaves the old curve by up to {}; Rebuild follows the curve itself",
            rounded(between, 3)
        )
    })
}
