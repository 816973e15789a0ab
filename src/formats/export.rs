//! What every writer shares: its options, and the account of what it could not keep.

use glam::DVec3;

use super::{FormatError, Warnings};
use crate::document::{CurveObject, Design, Object};
use crate::fitting::USUAL_TOLERANCE;
use crate::nurbs::{Bounds, NurbsCurve};

pub const MAX_SAMPLES: usize = 1_000_000;
/// Of the tolerance, for an implicit curve. It is small, since a writer may approximate the splines again.
const FITTING_SHARE: f64 = 0.1;

/// The choices for [`export`](crate::export). Each format takes those that concern it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// How far an approximation may stray, in the design's units. `None` is a share of the size.
    pub tolerance: Option<f64>,
    /// DXF: polylines in place of splines.
    pub polylines: bool,
    /// DXF: a LINE, ARC, CIRCLE, ELLIPSE or LWPOLYLINE wherever that is exact.
    pub native: bool,
    /// DXF: as `native`, with polylines of tangent arcs in place of ellipses and splines.
    pub arcs: bool,
    /// SVG: a page that fits the drawing, in place of the one that it came on.
    pub fit_page: bool,
    /// CSV: the rows for each curve.
    pub samples: usize,
    /// CSV: even in arc length, not in the parameter.
    pub by_length: bool,
    /// OBJ: meshes in place of free-form surfaces.
    pub mesh: bool,
    /// STL: move the middle of the mesh to the origin, where its 32-bit numbers are finest.
    pub at_origin: bool,
    pub(crate) separator: u8,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            tolerance: None,
            polylines: false,
            native: false,
            arcs: false,
            fit_page: false,
            samples: 101,
            by_length: false,
            mesh: false,
            at_origin: false,
            separator: b',',
        }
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
    pub fn new(design: &'a Design, options: ExportOptions) -> Result<Self, FormatError> {
        if options.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
            return Err(FormatError::invalid("a tolerance is a length above 0"));
        }
        Ok(Self { design, options, warnings: Warnings::default(), deviation: 0.0 })
    }

    /// The objects that the format can take. Hidden ones are left out, so that a machine does not cut them.
    pub fn objects(&mut self, takes: &str, is_taken: impl Fn(&Object) -> bool) -> Result<Vec<&'a Object>, FormatError> {
        for object in self.design.objects().iter().filter(|object| object.hidden || !is_taken(object)) {
            let trouble = if object.hidden {
                "left out a hidden object".into()
            } else {
                format!("left out an object, because the file takes only {takes}")
            };
            self.warnings.count(trouble, object.quoted_name());
        }
        let objects: Vec<_> = self.design.visible().filter(|object| is_taken(object)).collect();
        if objects.is_empty() {
            Err(FormatError::invalid(format!("this format takes only {takes}, and the design shows none")))
        } else {
            Ok(objects)
        }
    }

    pub fn curves(&mut self) -> Result<Vec<CurveObject<'a>>, FormatError> {
        Ok(self
            .objects("curves", |object| object.curve().is_some())?
            .into_iter()
            .filter_map(Object::as_curve)
            .collect())
    }

    /// An object's exact surfaces.
    pub fn surfaces(&mut self, object: &'a Object) -> &'a [crate::nurbs::NurbsSurface] {
        if object.solid().is_some_and(|solid| solid.primitive().limits().is_some() && !solid.sheets().is_empty()) {
            self.warnings
                .count("wrote an endless quadric untrimmed, so it reaches beyond its box", object.quoted_name());
        }
        object.surfaces()
    }

    /// The tolerance for one curve. It is never finer than its coordinates can tell.
    pub fn tolerance(&self, bounds: Bounds) -> f64 {
        self.options.tolerance.unwrap_or(USUAL_TOLERANCE * bounds.size()).max(bounds.negligible())
    }

    /// Counts an approximation that strays by up to `deviation`.
    pub fn approximated(&mut self, what: &str, object: &Object, deviation: f64) {
        self.warnings.count(format!("approximated {what}"), object.quoted_name());
        self.deviation = self.deviation.max(deviation);
    }

    /// Other formats keep no recipes, so nothing in the file would show that a shape is out of date.
    pub fn note_failed_recipes(&mut self) {
        let outdated = self.design.outdated();
        for object in self.design.visible().filter(|object| outdated.contains(&object.id)) {
            self.warnings
                .count("wrote the last good shape of an object that cannot follow its inputs", object.quoted_name());
        }
    }

    /// The design with splines in place of its visible implicit curves, which no other format has. `None` if it has none.
    pub fn with_branches_fitted(&mut self) -> Result<Option<Design>, FormatError> {
        let mut fitted = None;
        for object in self.design.visible() {
            let Some(curve) = object.implicit() else { continue };
            let design = fitted.get_or_insert_with(|| self.design.clone());
            curve.refine_now();
            let (splines, deviation) = curve.splines(FITTING_SHARE * self.tolerance(object.shape.tight_bounds()))?;
            for omission in curve.omissions() {
                self.warnings.note(format!("{}: {omission}", object.quoted_name()));
            }
            if splines.is_empty() {
                let trouble = "left out an implicit curve that has no branch in its box";
                self.warnings.count(trouble, object.quoted_name());
                design.retain(|other| other.id != object.id);
            } else {
                self.approximated("an implicit curve by splines", object, deviation.distance);
                design.replace_by_parts(object, splines.into_iter().map(Into::into).collect());
            }
        }
        if fitted.as_ref().is_some_and(|design| design.visible().next().is_none()) {
            return Err(FormatError::invalid(
                "no branch of the implicit curve was found in its box, so there is nothing to write",
            ));
        }
        Ok(fitted)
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
    for piece in curve.pieces() {
        piece.flatten(tolerance, |_| true, |part| points.push(part.ends()[1]));
    }
    points
}
