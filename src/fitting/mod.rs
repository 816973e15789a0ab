//! Curves that stand in for other curves, functions or points, to a tolerance.

mod approximate;
mod arcs;
mod cubics;
mod data;
mod fair;
mod fair_surface;
mod offset;
mod points;
mod quadratics;
mod reduce;
mod stroke;
mod surface;
mod system;

pub use approximate::{as_cubic, cubic_following, image_of, smooth_runs};
pub use arcs::{Arc, exact_arcs, tangent_arcs};
pub use cubics::fewest_cubics;
pub use data::DataFit;
#[cfg(test)]
pub use fair::curvature_variation;
pub use fair::fair;
pub use fair_surface::fair_surface;
pub use offset::{Corners, Offsets, offset, offset_region, signed_area};
pub use points::{Layout, fewest_points, fit_points, rebuild};
pub use quadratics::smooth_quadratics;
pub use reduce::{reduce_degree, remove_knot, simplify};
pub use stroke::fit_stroke;
pub use surface::{Site, Target, offset_surface, surface_following};

use crate::nurbs::NurbsError;

/// Approximations aim at this share of a curve's size unless a tolerance is given.
pub const USUAL_TOLERANCE: f64 = 1e-4;

/// The share of a tolerance that a fit aims at, since samples can miss the very top of an error.
const SAMPLING_MARGIN: f64 = 0.9;

/// No fit adds points beyond this many.
pub const MAX_FITTED_POINTS: usize = 4096;

/// Why no curve could be fitted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    #[error(transparent)]
    Nurbs(#[from] NurbsError),
    #[error("the curve has no length")]
    NoLength,
    #[error("the curve has a gap; split it there or match the joint first")]
    Gap,
    #[error("the curve is undefined or unbounded near {}", crate::numbers::brief(*.0))]
    Undefined(f64),
    #[error("no fairer curve was found within the tolerance")]
    AlreadyFair,
    #[error("nothing is left of the curve at that distance")]
    NothingLeft,
    #[error("a curve that leaves its plane has no inside or outside")]
    NotPlane,
}
