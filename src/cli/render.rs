//! `knotwork render`.

use std::path::Path;

use glam::DVec2;

use super::arguments::Look;
use super::failure::{Failure, complain};
use super::values::Shown;
use crate::document::{Design, Object};
use crate::formats;
use crate::nurbs::Knots;
use crate::scene::{Figure, FigureOptions, Overlays, Palette, USUAL_CURSOR, picture};

pub fn run(design: &Design, output: &Path, look: &Look) -> Result<(), Failure> {
    let mut overlays = Overlays::only(&[]);
    let mut options = FigureOptions { is_clear: look.clear, ..FigureOptions::default() };
    for &shown in &look.show {
        match shown {
            Shown::Overlay(overlay) => overlays.set(overlay, true),
            Shown::Plot(quantity) => options.plots.push(quantity),
        }
    }
    let subject = design.visible().find(|object| object.curve().is_some() || object.surface().is_some());
    let cursor = subject.zip(look.at).map_or(Ok(USUAL_CURSOR), |(object, at)| shares(object, at))?;
    let size = DVec2::from_array(look.size.map(f64::from));
    let scene = picture::whole_scene(design, &overlays, options.view_size(size, subject), look.view);
    let palette = if look.dark { &Palette::DARK } else { &Palette::PAPER };
    let figure =
        Figure::new(scene, palette, &options, subject.map(|object| (object, cursor, usize::MAX)), Some(size.y));
    let written = picture::encode(&figure, &formats::extension(output), 1.0)
        .map_err(|error| Failure::Refused(format!("{}: {error}", output.display())))?;
    for warning in &written.warnings {
        complain(&format!("warning: {}: {warning}", output.display()));
    }
    Ok(formats::write_atomically(output, &written.bytes)?)
}

/// Parameters as shares of the object's domain.
fn shares(object: &Object, (u, v): (f64, Option<f64>)) -> Result<[f64; 2], Failure> {
    let share = |knots: &Knots, value: f64| {
        knots
            .checked_parameter(value)
            .map(|value| knots.share_of(value))
            .map_err(|error| Failure::Refused(format!("--at: {error}")))
    };
    match (object.nurbs(), object.surface(), v) {
        (Some(curve), _, None) => Ok([share(curve.knots(), u)?, 0.0]),
        (_, Some(surface), Some(v)) => {
            Ok([share(&surface.nurbs().knots()[0], u)?, share(&surface.nurbs().knots()[1], v)?])
        }
        _ => Err(Failure::Refused("--at takes U on a curve, and U:V on a surface".into())),
    }
}
