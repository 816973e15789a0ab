//! Curves, surfaces and solids as people edit them, and their exact lowering to NURBS.

mod body;
mod curve;
mod delta;
mod equations;
mod error;
mod implicit_curve;
mod parameters;
mod primitive;
mod revision;
mod shape;
mod surface;

pub use self::body::Body;
pub use self::curve::{
    Conic, ConicForm, ConicKind, ConicMethod, Curve, Definition, End, Ends, Family, Formula, HERMITE_MATRIX, Handle,
    KnotPreset, KnotRule, MatrixForm, Node, NumberOption, Principal, Run, Spacing, Spline, SplineOption, System,
    Tangents, tangent_system,
};
pub use self::delta::ShapeDelta;
pub use self::equations::Equations;
pub use self::error::ShapeError;
pub use self::implicit_curve::ImplicitCurve;
pub use self::parameters::{Grip, Parameter, Parametric, Rule};
pub use self::primitive::{
    Ball, Blob, Cut, Falloff, GeneralQuadric, ImplicitSurface, Primitive, Quadric, QuadricKind, Solid, Superellipsoid,
    Torus,
};
pub use self::revision::Revision;
pub use self::shape::Shape;
pub use self::surface::{Anchor, ControlPoint, FRAME, KnotLayout, Patch, PatchFamily, Surface, TSpline, basis_value};
