//! Spline curves and surfaces in which every point, knot and weight can be seen and changed.
//!
//! A [`Design`] is a list of named shapes. [`Design::add`] takes any shape from [`build`], and [`open`] reads any
//! supported file. An [`Edit`] applies one of the [`tools`], exactly as the window and the command line do. Every
//! curve and patch lowers exactly to a [`NurbsCurve`] or a [`NurbsSurface`], which is what gets measured.
//!
//! # A vase that follows its profile
//!
//! ```
//! use knotwork::{DVec3, Design, Edit, ExportOptions, Family, Units, build, tools};
//!
//! let mut design = Design::new(Units::Millimetres);
//! let points = [[0.0, 0.0, 0.0], [30.0, 0.0, 0.0], [35.0, 0.0, 40.0], [10.0, 0.0, 80.0], [0.0, 0.0, 80.0]];
//! let profile = design.add("Profile", &build::Curve::new(Family::OpenUniform, points))?;
//! let vase = design.edit(&Edit::new(tools::Revolve::around(DVec3::Z), [profile]).following())?.made[0];
//! let slim = design.mesh(&[vase], Some(0.05))?.volume.expect("the profile starts and ends on the axis");
//!
//! let outcome = design.edit(&Edit::new(tools::MovePoint::new(2, DVec3::new(60.0, 0.0, 40.0)), [profile]))?;
//! assert_eq!(outcome.changed, [profile, vase]);
//! assert!(design.mesh(&[vase], Some(0.05))?.volume > Some(1.5 * slim));
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("vase.stl");
//! let warnings = knotwork::export(&design, &path, ExportOptions::default())?;
//! assert!(!warnings.iter().any(|warning| warning.contains("open edges")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Finding a corner, and smoothing it
//!
//! ```
//! use knotwork::{DVec2, DVec3, Design, Edit, Family, Level, Side, build, tools};
//!
//! let mut design = Design::default();
//! let points = [[0.0, 0.0], [1.0, 2.0], [2.0, 2.0], [3.0, 0.0], [4.0, 0.0], [5.0, 2.0], [6.0, 0.0]];
//! let mut arches = build::Curve::new(Family::Bezier, points.map(|[x, y]| DVec3::new(x, y, 0.0)));
//! arches.degree = Some(3);
//! let arches = design.add("Arches", &arches)?;
//!
//! let corner = design.joints()[0];
//! assert_eq!((corner.grade.to_string(), corner.degrees.map(f64::round)), ("C0 G0".into(), Some(63.0)));
//! design.edit(&Edit::new(tools::Match::new(corner.parameters[0], Level::G2), [arches]))?;
//! assert!(design.joints()[0].grade.meets(Level::G2));
//!
//! design.add("Ring", &build::Conic::Circle { center: DVec2::new(3.0, 0.0), radius: 2.0 })?;
//! let [arches, ring] = [0, 1].map(|index| design.objects()[index].nurbs().expect("both are curves"));
//! assert_eq!(arches.intersections(ring).len(), 2);
//! assert!((ring.length() - 4.0 * std::f64::consts::PI).abs() < 1e-9);
//! assert!(ring.curvature(0.3, Side::After)?.is_some_and(|bend| (bend.length() - 0.5).abs() < 1e-9));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Much of the model is there for the editor alone.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

// Each module uses only those above it.
mod background;
mod numbers;

mod notices;

mod expression;

mod nurbs;

mod analysis;

mod fitting;

mod mesh;

mod implicit;

mod brep;

mod shapes;

mod explain;

mod document;

mod operations;

mod formats;

mod library;

mod scene;

#[cfg(feature = "gui")]
mod editor;

#[cfg(feature = "gui")]
mod ui;

mod cli;

#[cfg(test)]
mod testing;

pub use analysis::{Closest, Grade, Intersection, Level, Locator, Meeting, Tolerances};
pub use document::{Design, Object, ObjectId, Units};
pub use formats::{ExportOptions, FileError, Opened, export, open, save};
pub use glam::{DAffine3, DVec2, DVec3};
pub use library::{Joint, Mesh, Seam, SurfaceCurvature, SurfaceDerivatives, SurfacePoint, build};
pub use nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface, Side};
pub use operations::{AnyFamily, Edit, Operation, OperationError, Outcome, Placement, tools};
pub use shapes::{End, Family, KnotPreset, PatchFamily};
#[cfg(feature = "probe")]
#[doc(hidden)]
pub use ui::probe::Probe;

/// Runs the `knotwork` program with the arguments of this process.
pub fn run() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = ui::open_window;
    #[cfg(not(feature = "gui"))]
    let open_window = |_| Err("this build has no window".into());
    cli::run(open_window)
}
