//! The designs that are built in.

use crate::scene::Overlay;

#[derive(Debug)]
pub struct Example {
    pub group: &'static str,
    pub title: &'static str,
    /// What to try.
    pub advice: &'static str,
    /// What is shown when the example opens.
    pub overlays: &'static [Overlay],
    pub text: &'static str,
}

macro_rules! example {
    ($group:literal, $file:literal, $title:literal, [$($overlay:ident),*], $advice:literal) => {
        Example {
            group: $group,
            title: $title,
            advice: $advice,
            overlays: &[$(Overlay::$overlay),*],
            text: include_str!(concat!("../../../assets/examples/", $file, ".knot")),
        }
    };
}

/// The editor starts on the first.
pub const EXAMPLES: &[Example] = &[
    example!(
        "Families",
        "open-uniform",
        "Open uniform B-spline",
        [Polygon, Hull, Continuity, Knots, Isocurves],
        "Drag a point, and see that only the spans near it move."
    ),
    example!(
        "Families",
        "hermite",
        "Hermite",
        [Polygon, Hull, Continuity],
        "Drag a tangent's arrow; hold Alt to break the pair into a corner."
    ),
    example!(
        "Families",
        "bezier",
        "Bézier",
        [Polygon, Hull, Continuity],
        "Drag a handle, and watch the badge beside it; hold Alt to break the joint."
    ),
    example!(
        "Families",
        "uniform",
        "Uniform B-spline",
        [Polygon, Hull, Knots],
        "Untick Closed: the curve stops short of its end points."
    ),
    example!(
        "Families",
        "non-uniform",
        "Non-uniform B-spline",
        [Polygon, Continuity, Knots],
        "Stack knots on the ruler to make a corner."
    ),
    example!("Families", "nurbs", "NURBS", [Polygon, Hull, Knots], "Drag a point's ring to change its weight."),
    example!("Families", "cubic", "C2 cubic", [Polygon, Continuity], "Try each spacing and each end condition."),
    example!("Families", "cardinal", "Cardinal", [Polygon, Continuity], "Raise the tension to tighten the turns."),
    example!("Families", "lagrange", "Lagrange", [Polygon], "Move one point, and the whole curve swings."),
    example!(
        "Lessons",
        "de-casteljau",
        "De Casteljau on a quartic",
        [Polygon, Construction],
        "Press A to play and ] to step; Explain shows the quartic's matrix."
    ),
    example!(
        "Lessons",
        "compare",
        "Six families on one polygon",
        [Polygon, Families],
        "Drag a point: some ghosts move near it, and some everywhere."
    ),
    example!(
        "Lessons",
        "worked-cubic",
        "Tangents of a C2 cubic",
        [Polygon, Continuity],
        "Explain, System: both inner tangents come out as (1, -0.8)."
    ),
    example!(
        "Lessons",
        "worked-lagrange",
        "A cubic through four points",
        [Polygon],
        "This is y = (2x³ - 8x)/3. Drag a point, and read the new polynomial in Explain."
    ),
    example!(
        "Lessons",
        "runge",
        "Runge's oscillation",
        [Polygon],
        "Ten samples of 1/(1 + 25x²): Lagrange swings at the ends, and the C2 cubic does not."
    ),
    example!(
        "Lessons",
        "worked-uniform",
        "Reaching the end points",
        [Polygon, Knots],
        "One curve starts at (14/3, 7/3); the other has each end point three times."
    ),
    example!(
        "Lessons",
        "irwin-hall",
        "The quadratic basis",
        [Polygon, Knots],
        "In the Basis plot each function is 1/2, 3/4, 1/2; lower its degree to see it built."
    ),
    example!(
        "Lessons",
        "ends",
        "Open, clamped and closed",
        [Polygon, Knots],
        "Click each curve, and compare the knot rulers."
    ),
    example!(
        "Lessons",
        "multiplicity",
        "Knot multiplicity",
        [Polygon, Continuity, Knots],
        "Each repeat of a knot costs one level. Pull a knot out of a stack."
    ),
    example!(
        "Lessons",
        "repeated-points",
        "Repeated points",
        [Polygon, Continuity],
        "Three points on one spot make a corner that is still C2. Drag one away."
    ),
    example!(
        "Lessons",
        "bspline-bezier",
        "A B-spline that is a Bézier",
        [Polygon, Hull],
        "With knots 0,0,0,0,1,1,1,1, switching to Bézier changes nothing."
    ),
    example!(
        "Lessons",
        "continuity",
        "Every class of continuity",
        [Polygon, Continuity],
        "Hover a badge to see what was measured."
    ),
    example!(
        "Lessons",
        "g2-c2",
        "G2 against C2",
        [Polygon, Continuity, Comb],
        "One shape twice: the combs agree, but only one has no jump in the P′ plot."
    ),
    example!(
        "Conics and formulas",
        "weights",
        "Weights and the conics",
        [Polygon],
        "A middle weight below, at and above 1 gives ellipse, parabola and hyperbola."
    ),
    example!(
        "Conics and formulas",
        "circle",
        "The exact circle",
        [Polygon, Continuity, Comb],
        "Nine points, G2 everywhere but not C2. Change a weight and watch the comb."
    ),
    example!(
        "Conics and formulas",
        "ellipse",
        "Foci and directrices",
        [Polygon],
        "x²/25 + y²/9 = 1 has e = 0.8. Define it by its focus, and raise e past 1."
    ),
    example!(
        "Conics and formulas",
        "helix",
        "Helix",
        [Polygon],
        "Right-drag to orbit; slide r and b in the inspector."
    ),
    example!(
        "Conics and formulas",
        "twisted-cubic",
        "Twisted cubic",
        [Polygon],
        "Look from the top, the front and the side: three different plane curves."
    ),
    example!(
        "Conics and formulas",
        "ball-seam",
        "The seam of a ball",
        [Polygon],
        "The curve stays on a sphere of radius a + b; slide a up and b down."
    ),
    example!(
        "Designs",
        "letter",
        "A letterform",
        [Polygon, Continuity],
        "The bowl's joints are only G1. Click a badge and match it to G2."
    ),
    example!(
        "Designs",
        "airfoil",
        "NACA 2412 airfoil",
        [Polygon, Comb],
        "Slide camber m, its place p and thickness h, and watch the comb."
    ),
    example!(
        "Surfaces",
        "patch",
        "A bicubic Bézier patch",
        [Polygon, Isocurves, Construction],
        "Drag the cursor: four curves give the control points of a fifth."
    ),
    example!(
        "Surfaces",
        "ferguson",
        "Ferguson patch",
        [Polygon, Isocurves],
        "Drag a tangent, then a twist; Explain shows the geometry matrix."
    ),
    example!(
        "Surfaces",
        "sixteen-point",
        "Sixteen-point patch",
        [Polygon, Isocurves],
        "Drag any point: the surface passes through all sixteen."
    ),
    example!(
        "Surfaces",
        "vase",
        "A revolved vase",
        [Polygon, Isocurves],
        "Drag a point of the profile, and the vase follows. Its axis and angle are in the inspector."
    ),
    example!(
        "Surfaces",
        "hull",
        "A lofted boat hull",
        [Polygon, Gaussian],
        "Drag a point of a station, and see where the planks would have to twist."
    ),
    example!(
        "Surfaces",
        "zebra",
        "G0, G1 and G2 in stripes",
        [Zebra, Continuity],
        "Stripes break at G0, kink at G1 and flow at G2. Click the G0 badge to match it."
    ),
    example!(
        "Surfaces",
        "dent",
        "A dent in a T-spline",
        [Polygon, Isocurves],
        "Click a face of the T-mesh below, and drag the new point: no other row is added."
    ),
    example!(
        "Parts",
        "mug",
        "A mug",
        [Polygon],
        "Drag the profile: the wall follows, and the handle is trimmed to it again."
    ),
    example!(
        "Parts",
        "wing",
        "A solid wing",
        [Polygon],
        "Drag a point of a section, and read the volume. It goes to STEP as a solid."
    ),
    example!(
        "Parts",
        "boat",
        "A hull afloat",
        [Polygon],
        "Open Waterline in the inspector, drag a station, and watch the displacement."
    ),
    example!(
        "Solids",
        "quadrics",
        "The quadrics",
        [Polygon, Isocurves],
        "Click one to see its equation, and drag its handles."
    ),
    example!(
        "Solids",
        "cone-sections",
        "Sections of a cone",
        [Polygon],
        "Tilt the plane to 45° for a parabola, and beyond for a hyperbola."
    ),
    example!(
        "Solids",
        "general-quadric",
        "One sheet, cone, two sheets",
        [Polygon],
        "Drag K up through 0, and watch the name change."
    ),
    example!(
        "Solids",
        "torus",
        "Torus",
        [Polygon, Gaussian],
        "The outside is a dome and the inside a saddle. Drag Height for an elliptical section."
    ),
    example!("Solids", "superellipsoids", "Superellipsoids", [Polygon], "Slide the exponents from a box to a star."),
    example!("Solids", "blobs", "Blobs", [Polygon], "Drag a ball until it parts; one with a negative strength carves."),
    example!(
        "Implicit",
        "folium",
        "The folium of Descartes",
        [Polygon, Continuity],
        "Slide a to grow the loop. Slide b off 0, and the crossing comes apart."
    ),
    example!(
        "Implicit",
        "viviani",
        "A sphere meets a cylinder",
        [Polygon, Continuity],
        "Slide a: two loops touch in Viviani's curve, and become one."
    ),
    example!("Implicit", "tangle", "An implicit surface", [Polygon], "Slide b until the frame parts into eight drops."),
];
