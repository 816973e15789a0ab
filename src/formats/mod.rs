//! Files. Each format turns bytes into a design and warnings, and back.

mod bpt;
mod cad;
mod disk;
mod dxf;
mod error;
mod export;
mod geomdl;
mod iges;
mod import;
pub mod json;
pub mod knot;
mod mesh;
#[cfg(test)]
mod mutation_tests;
mod obj;
mod point_list;
mod portable;
pub mod scipy;
mod step;
mod svg;
#[cfg(test)]
mod tests;
pub mod text;
mod three_mf;
mod warnings;
#[cfg(test)]
mod writer_tests;

use std::path::Path;

pub use disk::write_atomically;
pub use error::{FileError, FormatError};
pub use export::{ExportOptions, MAX_SAMPLES};
pub use point_list::{ControlTable, PointList, Role, WEIGHT_COLUMN};
pub use svg::NO_SIZE as SVG_WITHOUT_SIZE;
pub use warnings::Warnings;

use crate::analysis::Tolerances;
use crate::background::Progress;
use crate::document::{Design, Object};
use crate::mesh::Welded;
use crate::numbers::rounded;

/// A design that was read, and what had to be skipped, repaired or guessed to read it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// What the file holds.
    pub design: Design,
    /// One sentence for each kind of trouble.
    pub warnings: Vec<String>,
}

/// A file's contents, and what had to be left out or approximated to write them.
pub struct Written {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Knot,
    Svg,
    Dxf,
    Obj,
    Geomdl,
    PointList,
    Bpt,
    Step,
    Iges,
    Stl,
    ThreeMf,
    Ply,
}

impl Format {
    pub const ALL: [Self; 12] = [
        Self::Knot,
        Self::Svg,
        Self::Dxf,
        Self::Step,
        Self::Iges,
        Self::Obj,
        Self::Geomdl,
        Self::Bpt,
        Self::PointList,
        Self::Stl,
        Self::ThreeMf,
        Self::Ply,
    ];

    fn facts(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Knot => ("Knotwork design", &["knot"]),
            Self::Svg => ("SVG", &["svg"]),
            Self::Dxf => ("DXF", &["dxf"]),
            Self::Obj => ("OBJ", &["obj"]),
            Self::Bpt => ("Bézier patches", &["bpt"]),
            Self::Step => ("STEP", &["step", "stp"]),
            Self::Iges => ("IGES", &["igs", "iges"]),
            Self::Stl => ("STL mesh", &["stl"]),
            Self::ThreeMf => ("3MF mesh", &["3mf"]),
            Self::Ply => ("PLY mesh", &["ply"]),
            Self::Geomdl => ("NURBS-Python JSON", &["json"]),
            Self::PointList => ("CSV samples", &["csv", "tsv", "txt", "dat"]),
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn can_be_read(self) -> bool {
        !matches!(self, Self::Stl | Self::ThreeMf | Self::Ply)
    }

    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.facts().1
    }

    pub fn of(path: &Path) -> Result<Self, FormatError> {
        let extension = extension(path);
        Self::ALL
            .into_iter()
            .find(|format| format.extensions().contains(&extension.as_str()))
            .ok_or(FormatError::Extension(extension))
    }

    /// The format that text without a name seems to be in.
    pub fn of_text(text: &str) -> Self {
        match text.trim_start().chars().next() {
            Some('{') => Self::Geomdl,
            Some('<') => Self::Svg,
            _ if text.trim_start().starts_with("ISO-10303-21") => Self::Step,
            _ if text.contains("SECTION") && text.contains("EOF") => Self::Dxf,
            _ if text.contains("cstype") => Self::Obj,
            _ => Self::PointList,
        }
    }

    /// Reads a file's contents. `name` is for objects that the file does not name.
    pub fn read(self, bytes: &[u8], name: &str) -> Result<Opened, FormatError> {
        self.read_with_progress(bytes, name, &Progress::default())
    }

    pub(crate) fn read_with_progress(
        self,
        bytes: &[u8],
        name: &str,
        progress: &Progress,
    ) -> Result<Opened, FormatError> {
        let mut warnings = Warnings::default();
        // A DXF may be binary and names its own encoding, and IGES counts bytes.
        let text = if (matches!(self, Self::Dxf | Self::Iges) && !bytes.is_empty()) || !self.can_be_read() {
            String::new()
        } else {
            text::decode(bytes, &mut warnings)?
        };
        import::check_size(&text, self)?;
        let design = match self {
            Self::Knot => knot::read(&text, &mut warnings)?,
            Self::Svg => svg::read(&text, svg::Scale::Physical, &mut warnings)?,
            Self::Dxf => dxf::read(bytes, &mut warnings)?,
            Self::Obj => obj::read(&text, &mut warnings)?,
            Self::Geomdl => geomdl::read(&text, &mut warnings)?,
            Self::Bpt => bpt::read(&text, name, &mut warnings)?,
            Self::Step => step::read(&text, name, &mut warnings, progress)?,
            Self::Iges => iges::read(bytes, name, &mut warnings, progress)?,
            Self::Stl | Self::ThreeMf | Self::Ply => {
                return Err(FormatError::invalid(format!(
                    "Knotwork writes {} files, but does not read them",
                    self.name()
                )));
            }

            Self::PointList => return PointList::read(&text, name, warnings)?.design(),
        };
        Ok(self.opened(design, warnings))
    }

    /// Another program's file gets tolerances that suit its rounding.
    fn opened(self, mut design: Design, warnings: Warnings) -> Opened {
        if self != Self::Knot {
            // By its largest shape, since a drawing may have small parts far apart.
            let size = design.objects().iter().map(|object| object.shape.bounds().size()).fold(0.0, f64::max);
            let is_cad = matches!(self, Self::Step | Self::Iges);
            design.set_tolerances(if is_cad {
                Tolerances::for_cad_file(size)
            } else {
                Tolerances::for_rounded_file(size)
            });
        }
        Opened { design, warnings: warnings.into_sentences() }
    }

    pub fn write(self, design: &Design, options: ExportOptions) -> Result<Written, FormatError> {
        if self != Self::Knot && design.visible().next().is_none() {
            return Err(FormatError::invalid("there is no visible object to write"));
        }
        let mut export = export::Export::new(design, options)?;
        if self != Self::Knot {
            export.note_failed_recipes();
        }
        let takes_curves = !matches!(self, Self::Knot | Self::Bpt | Self::Stl | Self::ThreeMf | Self::Ply);
        let fitted = if takes_curves { export.with_branches_fitted()? } else { None };
        export.design = fitted.as_ref().unwrap_or(design);
        // A writer that approximates one of those splines again adds to its deviation.
        let of_fitting = std::mem::take(&mut export.deviation);
        let bytes = match self {
            Self::Knot => knot::write(design).into(),
            Self::Svg => svg::write(&mut export)?.into(),
            Self::Dxf => dxf::write(&mut export)?.into(),
            Self::Obj => obj::write(&mut export)?.into(),
            Self::Geomdl => geomdl::write(&mut export)?.into(),
            Self::Bpt => bpt::write(&mut export)?.into(),
            Self::Step => step::write(&mut export)?.into(),
            Self::Iges => iges::write(&mut export)?.into(),
            Self::Stl => mesh::stl(&mut export)?,
            Self::ThreeMf => three_mf::write(&mut export)?,
            Self::Ply => mesh::ply(&mut export)?,
            Self::PointList => point_list::write(&mut export)?,
        };
        export.deviation += of_fitting;
        if export.deviation > 0.0 {
            export.warnings.note(format!(
                "no approximation strays by more than {} {}",
                rounded(1.005 * export.deviation, 3),
                design.units().symbol()
            ));
        }
        Ok(Written { bytes, warnings: export.warnings.into_sentences() })
    }
}

/// A path's extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a design from a file in any supported format, which its extension chooses.
///
/// # Errors
/// If the file cannot be read or holds nothing usable. The error names the place and the cause.
pub fn open(path: &Path) -> Result<Opened, FileError> {
    open_with_progress(path, &Progress::default())
}

pub fn open_with_progress(path: &Path, progress: &Progress) -> Result<Opened, FileError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let read = || {
        let bytes = disk::read(path)?;
        Format::of(path)?.read_with_progress(&bytes, &name, progress)
    };
    read().map_err(|cause| FileError::new(path, cause))
}

/// Reads an SVG with one of its units as one of the design's, whatever size it gives.
pub fn open_svg_unscaled(path: &Path) -> Result<Opened, FileError> {
    let read = || {
        let mut warnings = Warnings::default();
        let text = text::decode(&disk::read(path)?, &mut warnings)?;
        import::check_size(&text, Format::Svg)?;
        let design = svg::read(&text, svg::Scale::OwnNumbers, &mut warnings)?;
        Ok(Format::Svg.opened(design, warnings))
    };
    read().map_err(|cause: FormatError| FileError::new(path, cause))
}

/// Reads a point list, but leaves its columns and their role to be chosen.
pub fn open_point_list(path: &Path) -> Result<PointList, FileError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut warnings = Warnings::default();
    let text = text::decode(&read_file(path)?, &mut warnings);
    let read = |text: String| {
        import::check_size(&text, Format::PointList).and_then(|()| PointList::read(&text, &name, warnings))
    };
    text.and_then(read).map_err(|cause| FileError::new(path, cause))
}

/// Writes a design in the format of the path's extension, and returns what had to be left out or approximated.
///
/// # Errors
/// If the format is not known or takes none of the visible objects, or the file cannot be written.
/// Any old file is then left whole.
pub fn export(design: &Design, path: &Path, options: ExportOptions) -> Result<Vec<String>, FileError> {
    let written = written_for(design, path, options)?;
    write_atomically(path, &written.bytes).map(|()| written.warnings)
}

/// What [`export`] would write.
pub fn written_for(design: &Design, path: &Path, mut options: ExportOptions) -> Result<Written, FileError> {
    options.separator = if extension(path) == "csv" { b',' } else { b'\t' };
    Format::of(path).and_then(|format| format.write(design, options)).map_err(|cause| FileError::new(path, cause))
}

/// One mesh for surfaces and solids, as it would be written to a file.
pub fn welded_mesh(design: &Design, objects: &[&Object], tolerance: Option<f64>) -> Result<Welded, FormatError> {
    mesh::welded(&mut export::Export::new(design, ExportOptions { tolerance, ..ExportOptions::default() })?, objects)
}

/// A whole file, within the limit on size.
pub fn read_file(path: &Path) -> Result<Vec<u8>, FileError> {
    disk::read(path).map_err(|cause| FileError::new(path, cause))
}

/// Writes a design in the `.knot` format, whatever the extension; [`export`] writes the other formats.
/// If that fails, any old file is left whole.
///
/// # Errors
/// If the file cannot be written.
pub fn save(design: &Design, path: &Path) -> Result<(), FileError> {
    write_atomically(path, knot::write(design).as_bytes())
}
