//! What every writer shares: its options, and the account of what it could not keep.

use glam::DVec3;

use super::Warnings;
use crate::document::{Design, Object};
use crate::fitting::USUAL_TOLERANCE;
use crate::nurbs::{Bounds, NurbsCurve};

pub const MAX_SAMPLES: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportOptions {
    /// How far an approximation may stray, in the design's units. `None` is a share of the size.
    pub tolerance: Option<f64>,
    /// DXF: polylines in place of splines.
    pub polylines: bool,
    /// CSV: the rows for each curve.
    pub samples: usize,
    /// CSV: even in arc length, not in the parameter.
    pub by_length: bool,
    pub separator: u8,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self { tolerance: None, polylines: false, samples: 101, by_length: false, separator: b',' }
    }
}

pub struct Export<'a> {
    pub design: &'a Design,
    pub options: ExportOptions,
    pub warnings: Warnings,
    /// The largest of all the approximations.
    pub deviation: f64,
}

impl<'a> Export<'a> {
    /// The objects to write. Hidden ones are left out, so that a machine does not cut them.
    pub fn objects(&mut self) -> Vec<&'a Object> {
        for object in self.design.objects().iter().filter(|object| object.hidden) {
            self.warnings.count("left out a hidden object", object.place());
        }
        self.design.visible().collect()
    }

    /// The tolerance for one curve. It is never finer than its coordinates can tell.
    pub fn tolerance(&self, bounds: Bounds) -> f64 {
        self.options.tolerance.unwrap_or(USUAL_TOLERANCE * bounds.size()).max(bounds.negligible())
    }

    /// Counts an approximation that strays by up to `deviation`.
    pub fn approximated(&mut self, what: &str, object: &Object, deviation: f64) {
        self.warnings.count(format!("approximated {what}"), object.place());
        self.deviation = self.deviation.max(deviation);
    }

    /// For formats that cannot say what their numbers mean.
    pub fn note_units(&mut self) {
        if self.design.units() != Default::default() {
            self.warnings.note(format!("the format has no units; the numbers are in {}", self.design.units().symbol()));
        }
    }
}

/// Points of the curve whose chords stay within `tolerance` of it.
pub fn flattened(curve: &NurbsCurve, tolerance: f64) -> Vec<DVec3> {
    let mut points = vec![curve.at(curve.domain()[0])];
    curve.pieces().for_each(|piece| piece.flatten(tolerance, |_| true, |part| points.push(part.ends()[1])));
    points
}
