/// Something that can be drawn beside the curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub enum Overlay {
    /// The control polygon, with its points, tangents and weights
    Polygon,
    /// The convex hull of the whole curve
    Hull,
    /// The convex hull of each span
    SpanHulls,
    /// The measured C and G level of each joint
    Continuity,
    /// The curvature comb
    Comb,
    /// The places on the curve where the knots fall
    Knots,
    /// Inflections and curvature extremes
    Extremes,
    /// The osculating circle at the cursor
    #[value(skip)]
    Circle,
    /// The grid and axes
    Grid,
}

impl Overlay {
    pub const ALL: [Self; 9] = [
        Self::Polygon,
        Self::Hull,
        Self::SpanHulls,
        Self::Continuity,
        Self::Comb,
        Self::Knots,
        Self::Extremes,
        Self::Circle,
        Self::Grid,
    ];
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Overlays {
    shown: Vec<Overlay>,
    /// Multiplies the length of the comb's teeth.
    pub comb_gain: f64,
}

impl Default for Overlays {
    fn default() -> Self {
        Self::only(&[Overlay::Polygon, Overlay::Hull, Overlay::Continuity, Overlay::Knots, Overlay::Grid])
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
        self.shown.retain(|&other| other != overlay);
        self.shown.extend(shown.then_some(overlay));
    }
}
