//! `knotwork render`.

use std::path::Path;

use glam::DVec2;

use super::arguments::Look;
use super::failure::Failure;
use crate::document::Design;
use crate::formats;
use crate::scene::picture;
use crate::scene::{Overlays, Palette};

pub fn run(design: &Design, output: &Path, look: &Look) -> Result<(), Failure> {
    let palette = if look.dark { &Palette::DARK } else { &Palette::LIGHT };
    let list = picture::figure(
        design,
        &Overlays::only(&look.show),
        palette,
        DVec2::from_array(look.size.map(f64::from)),
        look.view,
    );
    let bytes = picture::encode(&list, &formats::extension(output), 1.0)
        .map_err(|error| Failure::Refused(format!("{}: {error}", output.display())))?;
    Ok(formats::write_atomically(output, &bytes)?)
}
