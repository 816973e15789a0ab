//! Faces as CAD files describe them, and the bodies that they make.

use glam::DVec3;
use rayon::prelude::*;

use super::revolution::Outline;
use super::surface::{CadSurface, Cover, note_deviation};
use crate::analysis::SAME_EDGE;
use crate::background::Progress;
use crate::brep::{Brep, Face, OutlineError, Rings};
use crate::formats::{FormatError, Warnings};
use crate::numbers::{counted, steps};
use crate::nurbs::{Bounds, NurbsCurve};
use crate::shapes::{Body, Shape};

/// An edge's course is sampled at no more places than this.
const MAX_SAMPLES: usize = 400;

#[derive(Clone, Debug)]
pub enum Boundary {
    /// The whole surface.
    Natural,
    /// In space, with the face on their left as seen from the side of the surface's normal.
    Edges { loops: Vec<Vec<NurbsCurve>>, tips: Vec<DVec3> },
    /// In the domain of a spline surface.
    Paths(Vec<Vec<NurbsCurve>>),
}

#[derive(Clone, Debug)]
pub struct CadFace {
    pub surface: CadSurface,
    /// Descriptions of the same boundary, the preferred one first.
    pub boundaries: Vec<Boundary>,
    pub is_reversed: bool,
}

impl From<OutlineError> for FormatError {
    fn from(error: OutlineError) -> Self {
        Self::invalid(error.to_string())
    }
}

/// One face of a file, which a seam may have parted.
pub struct Built {
    pub faces: Vec<Face>,
    /// Of a surface that NURBS cannot hold.
    deviation: f64,
}

impl CadFace {
    fn bounds(&self) -> Bounds {
        match (self.boundaries.first(), &self.surface) {
            (Some(Boundary::Edges { loops, .. }), _) => {
                loops.iter().flatten().map(NurbsCurve::bounds).fold(Bounds::EMPTY, Bounds::union)
            }
            (_, CadSurface::Spline(surface)) => surface.bounds(),
            _ => Bounds::EMPTY,
        }
    }

    fn built(&self, gap: f64) -> Result<Built, FormatError> {
        let mut first_error = None;
        for boundary in &self.boundaries {
            match self.within(boundary, gap) {
                Ok(mut built) => {
                    for face in &mut built.faces {
                        face.is_reversed = self.is_reversed;
                    }
                    return Ok(built);
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        Err(first_error.unwrap_or(FormatError::invalid("it has no boundary")))
    }

    fn within(&self, boundary: &Boundary, gap: f64) -> Result<Built, FormatError> {
        match boundary {
            Boundary::Edges { loops, tips } => self.within_edges(&Rings::of(loops.clone(), gap)?, tips, gap),
            Boundary::Natural => {
                let Cover { surface, deviation } = self.surface.whole()?;
                Ok(Built { faces: vec![Face::whole(&surface)?], deviation })
            }
            Boundary::Paths(loops) => {
                let Cover { surface, deviation } = self.surface.whole()?;
                Ok(Built { faces: Face::within_paths(&surface.clamped()?, loops)?, deviation })
            }
        }
    }

    fn within_edges(&self, rings: &Rings, tips: &[DVec3], gap: f64) -> Result<Built, FormatError> {
        let line = |curve: &NurbsCurve| {
            steps(curve.domain(), (6 * curve.points().len()).min(MAX_SAMPLES)).map(|t| curve.at(t)).collect()
        };
        let outline = Outline { lines: rings.curves.iter().flatten().map(line).collect(), tips: tips.to_vec() };
        let mut best: Result<Built, OutlineError> = Err(OutlineError::NoRegion);
        let covers =
            if rings.curves.is_empty() { vec![self.closed_cover(&outline)?] } else { self.surface.covers(&outline)? };
        for Cover { surface, deviation } in covers {
            match Face::within_curves(&surface, rings, gap.max(surface.bounds().negligible())) {
                Ok(faces) if !best.as_ref().is_ok_and(|best| best.faces.len() <= faces.len()) => {
                    best = Ok(Built { faces, deviation });
                }
                Err(error) if best.is_err() => best = Err(error),
                Ok(_) | Err(_) => {}
            }
            if best.as_ref().is_ok_and(|best| best.faces.len() == 1) {
                break;
            }
        }
        let mut built = best?;
        // A spline keeps the net that its author gave it. The other covers are ours, and need be no larger.
        if !matches!(self.surface, CadSurface::Spline(_) | CadSurface::Plane(_)) {
            for face in &mut built.faces {
                let window = face.window();
                let meant =
                    [0, 1].map(|axis| window[axis].map(|value| face.surface.knots()[axis].nearest_meant(value)));
                face.surface = face.surface.within(meant)?;
            }
        }
        Ok(built)
    }

    /// For a face that has no edges but its seams.
    fn closed_cover(&self, outline: &Outline) -> Result<Cover, FormatError> {
        let mut cover = match &self.surface {
            CadSurface::Revolved { .. } => self.surface.covers(outline)?.pop().ok_or(OutlineError::NoRegion)?,
            other => other.whole()?,
        };
        cover.surface = cover.surface.clamped()?;
        Ok(cover)
    }
}

/// A face that could be read, or why not, and what to call it in a warning.
pub type Listed = (String, Result<CadFace, FormatError>);

/// The faces of each entry. One that fails has none, and is counted.
pub fn build(listed: Vec<Listed>, warnings: &mut Warnings, progress: &Progress) -> Result<Vec<Vec<Face>>, FormatError> {
    let bounds = listed.iter().flat_map(|(_, face)| face).map(CadFace::bounds).fold(Bounds::EMPTY, Bounds::union);
    let gap = if bounds.is_empty() { 0.0 } else { SAME_EDGE * bounds.size() + bounds.rounding() };
    let build_one = |(name, face): Listed| {
        progress.advance()?;
        Ok((name, face.and_then(|face| face.built(gap))))
    };
    let results: Vec<_> = listed.into_par_iter().map(build_one).collect::<Result<_, FormatError>>()?;
    let mut all = Vec::new();
    for (name, result) in results {
        match result {
            Ok(built) => {
                note_deviation(built.deviation, &name, warnings);
                all.push(built.faces);
            }
            Err(error) => {
                warnings.count("left out a bad face", error.within(&name).to_string());
                all.push(Vec::new());
            }
        }
    }
    Ok(all)
}

pub fn check_solid(brep: &Brep, name: &str, warnings: &mut Warnings) {
    if !brep.is_closed() {
        let open = counted(brep.open_sides().count(), "open edge");
        warnings.count("a solid is not closed", format!("{name} has {open}"));
    }
}

/// A lone open face keeps a net that can be dragged.
pub fn shape_of(brep: Brep) -> Result<Shape, FormatError> {
    Ok(if brep.faces().len() == 1 && !brep.is_closed() {
        Shape::of_face(&brep, 0)?
    } else {
        Body::new(brep, None).into()
    })
}
