//! Limits and tolerances, each with its reason.

use std::ops::RangeInclusive;

/// Evaluation costs the square of the degree; past this a drag is no longer live.
pub const MAX_DEGREE: usize = 128;

/// Leaves room to take the cube of a second derivative without overflow.
pub const MAX_MAGNITUDE: f64 = 1e40;

/// Derivatives divide by the distance between distinct knots, so it cannot be arbitrarily small.
pub const MIN_KNOT_GAP: f64 = 1e-30;

/// With a wider ratio between weights, the lighter point is lost in rounding.
pub const WEIGHTS: RangeInclusive<f64> = 1e-9..=1e9;

/// A parameter this far outside the domain, as a share of its length, was meant to be the end.
pub const DOMAIN_SLACK: f64 = 1e-9;

/// Two shapes this close, as a share of their size, are the same shape.
pub const SAME_SHAPE: f64 = 1e-9;

/// Two weights whose ratio is this close to 1 give the same shape.
pub const SAME_WEIGHT: f64 = SAME_SHAPE;

/// Knots this close, as a share of a span, are the same. It forgives files written to seven digits.
pub const SAME_KNOT: f64 = 1e-6;

/// The error of a coordinate after a few operations, as a share of its magnitude.
pub const ROUNDING: f64 = 16.0 * f64::EPSILON;
