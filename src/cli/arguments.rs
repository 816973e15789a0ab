//! The arguments, whose doc comments are the `--help` text.

use std::path::PathBuf;

use clap::{Args, Parser};

use super::tool_call::ToolCall;
use super::values::{Shown, allowance, coordinate, length, parameters, shown, size, view};
use crate::analysis::Level;
use crate::scene::View;

const MAX_SAMPLES: i64 = 100_000_000;

/// A spline editor in which every point, knot and weight can be seen and dragged.
#[derive(Debug, Parser)]
#[command(name = "knotwork", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 on success, 1 when `check` finds a joint below the level, 2 on any error.")]
pub struct Arguments {
    /// Files to open in the window, as one design
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
}

#[derive(Debug, clap::Subcommand)]
pub enum Subcommand {
    /// Describe each object: its domain, length, hull and joints
    Info {
        #[command(flatten)]
        input: Input,
        /// Print JSON instead of a report
        #[arg(long)]
        json: bool,
        /// Add each object's NURBS form to the JSON
        #[arg(long, requires = "json")]
        nurbs: bool,
        /// Add the volume below this z, of each surface with those that it shares edges with
        #[arg(long, value_name = "Z", allow_hyphen_values = true, value_parser = coordinate)]
        waterline: Option<f64>,
    },
    /// Print points and derivatives as CSV
    Eval {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        places: Places,
        /// Add the derivatives up to this order
        #[arg(long, value_name = "K", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=8))]
        derivatives: u8,
    },
    /// List the joints and seams that are below a level of continuity
    Check {
        #[command(flatten)]
        input: Input,
        /// C0, G1, C1, G2 or C2
        #[arg(long, value_name = "LEVEL", value_parser = Level::parse)]
        require: Level,
        /// Forgive a corner up to this [default: the design's]
        #[arg(long, value_name = "DEGREES", value_parser = allowance)]
        angle: Option<f64>,
        /// Forgive a gap up to this, in the design's units [default: the design's]
        #[arg(long, value_name = "D", value_parser = allowance)]
        gap: Option<f64>,
        /// Forgive a jump in curvature up to this share, such as 0.01 [default: the design's]
        #[arg(long, value_name = "SHARE", value_parser = allowance)]
        curvature: Option<f64>,
    },
    /// Write a file in the format of another extension
    Convert {
        #[command(flatten)]
        input: Input,
        /// The file to write
        #[arg(value_name = "OUT")]
        output: PathBuf,
        /// How far an approximation may stray, in the design's units [default: 1e-4 of a curve's size, 1e-3 for a mesh]
        #[arg(long, value_name = "T", value_parser = length)]
        tolerance: Option<f64>,
        /// DXF: write polylines, for machines that take no splines
        #[arg(long, conflicts_with_all = ["native", "arcs"])]
        polylines: bool,
        /// DXF: write a LINE, ARC, CIRCLE, ELLIPSE or LWPOLYLINE wherever that is exact
        #[arg(long)]
        native: bool,
        /// DXF: as --native, with polylines of tangent arcs in place of ellipses and splines
        #[arg(long)]
        arcs: bool,
        /// SVG: fit the page to the drawing, in place of the one that it came on
        #[arg(long)]
        fit_page: bool,
        /// CSV: the rows for each curve
        #[arg(long, value_name = "N", default_value_t = 101)]
        samples: u32,
        /// CSV: space the rows evenly in arc length, not in the parameter
        #[arg(long)]
        by_length: bool,
        /// OBJ: write surfaces as meshes, not as free-form geometry
        #[arg(long)]
        mesh: bool,
        /// STL: move the middle of the mesh to the origin, where its 32-bit numbers are finest
        #[arg(long)]
        at_origin: bool,
    },
    /// Apply an operation to one object, or to each
    Edit {
        #[command(flatten)]
        input: Input,
        /// The file to write
        #[arg(value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        options: EditOptions,
        #[command(subcommand)]
        call: ToolCall,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
    /// Print the licences of Knotwork and of the fonts and icons inside it
    Licences,
    /// Add Knotwork to a Linux desktop: its launcher, its icon and the .knot type
    DesktopEntry {
        /// The data folder [default: ~/.local/share]
        folder: Option<PathBuf>,
    },
    /// Draw a figure, as PNG, SVG, PDF or TikZ (.tex)
    Render {
        #[command(flatten)]
        input: Input,
        /// The picture to write
        #[arg(value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        look: Look,
    },
}

#[derive(Debug, Args)]
pub struct Input {
    /// The file to read, in any supported format
    pub file: PathBuf,
    /// Only this object, counted from 0
    #[arg(long, value_name = "I", global = true)]
    pub object: Option<usize>,
}

#[derive(Debug, Args)]
pub struct EditOptions {
    /// Only these objects, in this order
    #[arg(long, value_name = "I,I...", global = true, value_delimiter = ',', conflicts_with = "object")]
    pub objects: Vec<usize>,
    /// How far the result may stray, in the design's units; without it, only exact results are accepted
    #[arg(long, value_name = "T", global = true, value_parser = length)]
    pub tolerance: Option<f64>,
    /// Add the result at the end of the list, and make it again whenever an input changes
    #[arg(long, global = true)]
    pub follow: bool,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub struct Places {
    /// The parameters to evaluate; U:V on a surface
    #[arg(long, value_name = "U,U...", value_delimiter = ',', allow_hyphen_values = true, value_parser = parameters)]
    pub at: Vec<(f64, Option<f64>)>,
    /// Evaluate this many evenly spaced parameters, both ends included; N by N on a surface
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SAMPLES))]
    pub samples: Option<u32>,
}

#[derive(Debug, Args)]
pub struct Look {
    /// What to draw beside the shapes
    #[arg(long, value_name = "OVERLAY,...", value_delimiter = ',', value_parser = shown())]
    pub show: Vec<Shown>,
    /// The parameter of the construction; U:V on a surface [default: near the middle]
    #[arg(long, value_name = "U", allow_hyphen_values = true, value_parser = parameters)]
    pub at: Option<(f64, Option<f64>)>,
    /// Leave the background clear
    #[arg(long)]
    pub clear: bool,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1200x800", value_parser = size)]
    pub size: [u32; 2],
    /// Use the dark theme
    #[arg(long)]
    pub dark: bool,
    /// The direction to look from [default: top, or oblique if the design leaves the plane]
    #[arg(long, value_parser = view())]
    pub view: Option<View>,
}
