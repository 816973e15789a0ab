use crate::document::Object;

/// A run of items in the menus. The tools in it come in the order of their registration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objects,
    Alignment,
    CurveFamily,
    CurveConversion,
    KnotPresets,
    CurveKnots,
    CurveDegree,
    CurveEnds,
    CurvePoints,
    JointLevels,
    JointPins,
    CurveParts,
    CurveCorners,
    CurveShaping,
    Regions,
    SurfacesFromCurves,
    MoreSurfaces,
    SurfaceFamily,
    SurfaceConversion,
    SurfaceKnots,
    EdgeLevels,
    EdgeHolds,
    SurfaceParts,
    SurfaceCuts,
    Bodies,
    Solids,
}

impl Section {
    /// Whether the section is about objects like this one. One tool may serve curves in one and surfaces in another.
    pub fn concerns(self, object: &Object) -> bool {
        self.is_for_curves().is_none_or(|for_curves| for_curves != object.shape.has_area())
    }

    /// What to say when nothing that it concerns is selected.
    pub fn advice(self) -> &'static str {
        match self.is_for_curves() {
            Some(true) => "select a curve first",
            Some(false) => "select a surface or a solid first",
            None => "select an object first",
        }
    }

    /// `None` if it is for every kind of object.
    fn is_for_curves(self) -> Option<bool> {
        match self {
            Self::Objects | Self::Alignment | Self::SurfaceCuts => None,
            Self::CurveFamily
            | Self::CurveConversion
            | Self::KnotPresets
            | Self::CurveKnots
            | Self::CurveDegree
            | Self::CurveEnds
            | Self::CurvePoints
            | Self::JointLevels
            | Self::JointPins
            | Self::CurveParts
            | Self::CurveCorners
            | Self::CurveShaping
            | Self::Regions
            | Self::SurfacesFromCurves
            | Self::MoreSurfaces => Some(true),
            Self::SurfaceFamily
            | Self::SurfaceConversion
            | Self::SurfaceKnots
            | Self::EdgeLevels
            | Self::EdgeHolds
            | Self::Bodies
            | Self::SurfaceParts
            | Self::Solids => Some(false),
        }
    }
}
