//! The designs that are built in.

use crate::scene::Overlay;

#[derive(Debug)]
pub struct Example {
    pub title: &'static str,
    /// What to try.
    pub advice: &'static str,
    /// Switched on when the example opens.
    pub overlays: &'static [Overlay],
    pub text: &'static str,
}

macro_rules! example {
    ($file:literal, $title:literal, [$($overlay:ident),*], $advice:literal) => {
        Example {
            title: $title,
            advice: $advice,
            overlays: &[$(Overlay::$overlay),*],
            text: include_str!(concat!("../../assets/examples/", $file, ".knot")),
        }
    };
}

/// The editor starts on the first.
pub const EXAMPLES: &[Example] = &[
    example!(
        "open-uniform",
        "Open uniform B-spline",
        [Polygon],
        "Drag a point, and see that only the spans near it move."
    ),
    example!("hermite", "Hermite", [Polygon], "Drag a tangent's arrow; hold Alt to break the pair into a corner."),
    example!("bezier", "Bézier", [Polygon, Continuity], "Drag a point beside a joint, and watch its badge."),
    example!("uniform", "Uniform B-spline", [Polygon], "Untick Closed: the curve stops short of its end points."),
    example!("non-uniform", "Non-uniform B-spline", [Polygon, Knots], "Stack knots on the ruler to make a corner."),
    example!("nurbs", "NURBS", [Polygon], "Drag a point's ring to change its weight."),
    example!("cubic", "C2 cubic", [Polygon], "Try each spacing and each end condition."),
    example!("cardinal", "Cardinal", [Polygon], "Raise the tension to tighten the turns."),
    example!("lagrange", "Lagrange", [Polygon], "Move one point, and the whole curve swings."),
    example!("continuity", "Every class of continuity", [Continuity], "Hover a badge to see what was measured."),
];
