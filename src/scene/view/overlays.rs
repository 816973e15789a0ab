/// Something that can be drawn beside the curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Overlay {
    /// The control polygon or net, with its points, tangents and weights.
    Polygon,
    /// The convex hull of the control points.
    Hull,
    /// The convex hull of each span.
    SpanHulls,
    /// The measured C and G level of each joint and seam.
    Continuity,
    /// The curvature comb.
    Comb,
    /// The points on the curve where the knots fall.
    Knots,
    /// Inflections and curvature extremes.
    Extremes,
    /// The osculating circle at the cursor.
    Circle,
    /// De Casteljau's or de Boor's construction at the cursor.
    Construction,
    /// The other families on the same points.
    Families,
    /// Other degrees on the same points.
    Degrees,
    /// Lines of constant u and v on surfaces.
    Isocurves,
    /// Surface normals.
    Normals,
    /// The edges of surfaces that no other edge lies along, and the loose ends of curves.
    OpenEdges,
    /// Reflected stripes, which break at G0 and kink at G1.
    Zebra,
    /// Gaussian curvature as colour.
    Gaussian,
    /// Mean curvature as colour.
    Mean,
    /// The grid and axes.
    Grid,
}

impl Overlay {
    pub const FOR_CURVES: [Self; 12] = [
        Self::Polygon,
        Self::Hull,
        Self::Continuity,
        Self::Knots,
        Self::Comb,
        Self::SpanHulls,
        Self::Extremes,
        Self::Circle,
        Self::Construction,
        Self::Families,
        Self::Degrees,
        Self::OpenEdges,
    ];
    pub const FOR_SURFACES: [Self; 6] =
        [Self::Isocurves, Self::Normals, Self::OpenEdges, Self::Zebra, Self::Gaussian, Self::Mean];

    /// Overlays that take the same room, so that one at a time is shown.
    fn rivals(self) -> &'static [Self] {
        match self {
            Self::Zebra | Self::Gaussian | Self::Mean => &[Self::Zebra, Self::Gaussian, Self::Mean],
            Self::Families | Self::Degrees => &[Self::Families, Self::Degrees],
            _ => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Overlays {
    shown: Vec<Overlay>,
    /// Multiplies the length of the comb's teeth.
    pub comb_gain: f64,
}

impl Default for Overlays {
    fn default() -> Self {
        Self::only(&[
            Overlay::Polygon,
            Overlay::Hull,
            Overlay::Continuity,
            Overlay::Knots,
            Overlay::Isocurves,
            Overlay::Grid,
        ])
    }
}

impl Overlays {
    pub fn only(shown: &[Overlay]) -> Self {
        Self { shown: shown.to_vec(), comb_gain: 1.0 }
    }

    pub fn shows(&self, overlay: Overlay) -> bool {
        self.shown.contains(&overlay)
    }

    pub fn set(&mut self, overlay: Overlay, shown: bool) {
        self.shown.retain(|&other| other != overlay && !(shown && overlay.rivals().contains(&other)));
        if shown {
            self.shown.push(overlay);
        }
    }
}
