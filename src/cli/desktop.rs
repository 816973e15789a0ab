//! `knotwork desktop-entry`: the launcher, the icon and the `.knot` type for a freedesktop.org desktop.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use crate::formats::write_atomically;

const ENTRY: &str = include_str!("../../assets/desktop/knotwork.desktop");
const FILE_TYPE: &str = include_str!("../../assets/desktop/knotwork.xml");

pub fn run(folder: Option<PathBuf>, out: &mut impl Write) -> Result<(), Failure> {
    let named = || std::env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = folder.or_else(named).or_else(|| Some(std::env::home_dir()?.join(".local/share")));
    let folder = folder.ok_or(Failure::Refused("there is no home folder; name a data folder".into()))?;
    // A launcher's search path rarely has Cargo's folder in it.
    let entry = ENTRY.replace("Exec=knotwork", &format!("Exec={}", quoted(&std::env::current_exe()?)));
    for (name, text) in [
        ("applications/knotwork.desktop", entry.as_str()),
        ("icons/hicolor/scalable/apps/knotwork.svg", include_str!("../../assets/desktop/knotwork.svg")),
        ("mime/packages/knotwork.xml", FILE_TYPE),
    ] {
        let path = folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(&folder))
            .map_err(|error| Failure::Refused(format!("{}: {error}", path.display())))?;
        write_atomically(&path, text.as_bytes())?;
        writeln!(out, "Wrote {}", path.display())?;
    }
    writeln!(
        out,
        "To open .knot files by a double-click, run `update-mime-database` on {} and `update-desktop-database` on {}",
        folder.join("mime").display(),
        folder.join("applications").display()
    )?;
    Ok(())
}

/// An argument of `Exec`, which is unescaped twice: as a string, and then as a quoted argument.
fn quoted(program: &Path) -> String {
    let escaped = |character: char| match character {
        '\\' => r"\\\\".into(),
        '"' | '`' | '$' => format!(r"\\{character}"),
        '%' => "%%".into(),
        '\n' => r"\n".into(),
        _ => character.to_string(),
    };
    format!("\"{}\"", String::from_iter(program.to_string_lossy().chars().map(escaped)))
}
