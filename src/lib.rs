//! Spline curves in which every point, knot and weight can be seen and changed.
//!
//! Every family of curve lowers exactly to a [`NurbsCurve`]. A [`Design`] is a list of named curves,
//! which [`open`] reads from any supported file and [`save`] writes.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("points.csv");
//! std::fs::write(&path, "x,y\n0,0\n3,4\n6,0\n")?;
//! let design = knotwork::open(&path)?.design;
//! let curve = design.objects()[0].nurbs().expect("a point list is a curve");
//! assert_eq!(curve.domain(), [0.0, 10.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Much of the model is there for the editor alone.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

// Each module uses only those above it.
mod background;
mod numbers;

mod nurbs;

mod analysis;

mod fitting;

mod mesh;

mod shapes;

mod explain;

mod document;

mod operations;

mod formats;

mod scene;

#[cfg(feature = "gui")]
mod editor;

#[cfg(feature = "gui")]
mod ui;

mod cli;

#[cfg(test)]
mod testing;

pub use analysis::{Closest, Level, Locator};
pub use document::{Design, Object, ObjectId, Units};
pub use formats::{FileError, Opened, open, save};
pub use glam::{DAffine3, DVec3};
pub use nurbs::{Knots, NurbsCurve, NurbsError, NurbsSurface, Side};
pub use operations::{AnyFamily, Edit, Operation, OperationError, Outcome, Placement, tools};
pub use shapes::{End, Family};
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
