//! Shapes that are given by an equation: quadrics, tori, superellipsoids, blobs and implicit surfaces.

mod blob;
mod classify;
mod contract;
mod falloff;
mod general;
mod implicit;
mod kinds;
mod quadric;
mod section;
mod superellipsoid;
#[cfg(test)]
mod tests;
mod torus;
mod unit_quadric;

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

pub use self::blob::{Ball, Blob};
use self::contract::{CellSize, MeshRequest};
pub use self::falloff::Falloff;
pub use self::general::GeneralQuadric;
pub use self::implicit::ImplicitSurface;
pub use self::kinds::Primitive;
pub use self::quadric::Quadric;
pub use self::section::Cut;
pub use self::superellipsoid::Superellipsoid;
pub use self::torus::Torus;
pub use self::unit_quadric::QuadricKind;
use super::{Grip, Revision, Rule, ShapeError};
use crate::background::Deferred;
use crate::brep::{Brep, Measures};
use crate::mesh::{Fineness, Mesh, Meshed, TooFine, Welded};
use crate::nurbs::{Along, Bounds, NurbsSurface};

/// Axes that span less than this share of the volume of square ones lie in a plane.
const FLAT: f64 = 1e-9;

/// The inverse of a placement with a smaller determinant could overflow.
const MIN_VOLUME: f64 = 1e-60;

const WHILE_MOVING: CellSize = CellSize::Divided { divisions: 5.0, budget: 2500.0 };
const AT_REST: CellSize = CellSize::Divided { divisions: 16.0, budget: 40_000.0 };
const TRUE_TO_VOLUME: CellSize = CellSize::Divided { divisions: 14.0, budget: 400_000.0 };

/// A valid primitive, placed in the design. Immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Solid(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    primitive: Primitive,
    placement: DAffine3,
    sheets: Vec<NurbsSurface>,
    /// In the primitive's own coordinates.
    own_bounds: Bounds,
    grips: Vec<Grip>,
    revision: Revision,
    mesh: OnceLock<Arc<Mesh>>,
    refined: Deferred<Arc<Mesh>>,
    brep: OnceLock<Option<Arc<Brep>>>,
    measured: Deferred<Measured>,
}

#[derive(Debug)]
struct Measured {
    measures: Measures,
    /// Where the mesh that was measured is not to be trusted.
    doubts: Vec<DVec3>,
    warning: Option<String>,
}

impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.primitive(), self.placement()) == (other.primitive(), other.placement())
    }
}

pub(super) fn check_placement(placement: DAffine3) -> Result<(), ShapeError> {
    for value in placement.to_cols_array() {
        Rule::Place.check("placement", value)?;
    }
    let lengths: f64 = DVec3::AXES.iter().map(|&axis| placement.transform_vector3(axis).length()).product();
    let has_volume = placement.matrix3.determinant().abs() > (FLAT * lengths).max(MIN_VOLUME);
    if has_volume {
        Ok(())
    } else {
        Err(ShapeError::Unfit("the axes of the placement lie in one plane, which would flatten the shape"))
    }
}

impl Solid {
    pub fn new(mut primitive: Primitive, placement: DAffine3) -> Result<Self, ShapeError> {
        primitive.validate()?;
        check_placement(placement)?;
        let own_sheets = primitive.sheets()?;
        let own_bounds = primitive.bounds(&own_sheets);
        let placed = |sheet: &NurbsSurface| {
            let sheet = sheet.mapped(|point| placement.transform_point3(point))?;
            // A mirror would turn the surface inside out.
            if placement.matrix3.determinant() < 0.0 {
                sheet.with_rows(Along::U, |row| row.reversed())
            } else {
                Ok(sheet)
            }
        };
        let mut grips = primitive.own_grips();
        if let Some(cut) = primitive.cut() {
            grips.extend([
                Grip::new("Plane", cut.point),
                Grip::new("Tilt", cut.frame().transform_point3(DVec3::Z * own_bounds.size() / 5.0)),
            ]);
        }
        for grip in &mut grips {
            grip.position = placement.transform_point3(grip.position);
        }
        Ok(Self(Arc::new(Shared {
            sheets: own_sheets.iter().map(placed).collect::<Result<_, _>>()?,
            primitive,
            placement,
            own_bounds,
            grips,
            revision: Revision::next(),
            mesh: OnceLock::new(),
            refined: Deferred::default(),
            brep: OnceLock::new(),
            measured: Deferred::default(),
        })))
    }

    pub fn primitive(&self) -> &Primitive {
        &self.0.primitive
    }

    pub fn blob(&self) -> Option<&Blob> {
        if let Primitive::Blob(blob) = self.primitive() { Some(blob) } else { None }
    }

    pub fn with_blob(&self, edit: impl FnOnce(&mut Blob)) -> Result<Self, ShapeError> {
        let mut blob = self.blob().ok_or(ShapeError::Unfit("only a blob's balls can be added and deleted"))?.clone();
        edit(&mut blob);
        Self::new(Primitive::Blob(blob), self.placement())
    }

    pub fn placement(&self) -> DAffine3 {
        self.0.placement
    }

    pub fn revision(&self) -> Revision {
        self.0.revision
    }

    /// The exact form. That of an endless general quadric reaches beyond its box.
    pub fn sheets(&self) -> &[NurbsSurface] {
        &self.0.sheets
    }

    /// Whether its sheets are exactly what is seen.
    pub fn has_faces(&self) -> bool {
        !self.sheets().is_empty() && self.primitive().limits().is_none()
    }

    pub fn brep(&self) -> Option<&Arc<Brep>> {
        let sewn = || Brep::of_surfaces(self.sheets()).ok().filter(|brep| !brep.faces().is_empty()).map(Arc::new);
        self.0.brep.get_or_init(|| self.has_faces().then(sewn)?).as_ref()
    }

    /// Without faces, they are those of a mesh that keeps them within 0.5%.
    pub fn measures(&self) -> Measures {
        self.0.measured.now(|| self.measure()).measures
    }

    /// What its measures and its mesh leave in doubt, if anything.
    pub fn warning(&self) -> Option<&str> {
        self.0.measured.now(|| self.measure()).warning.as_deref()
    }

    /// The places that the warning is about, once it has been measured.
    pub fn doubts(&self) -> &[DVec3] {
        self.0.measured.get().map_or(&[], |measured| &measured.doubts)
    }

    /// Whether its measures can be had without holding up a frame.
    pub fn is_measured(&self) -> bool {
        !self.primitive().is_slow_to_mesh() || self.0.measured.get().is_some()
    }

    pub fn measure_in_background(&self) {
        let solid = self.clone();
        self.0.measured.start(move || solid.measure());
    }

    fn measure(&self) -> Measured {
        if let Some(brep) = self.brep() {
            return Measured { measures: brep.measures(), doubts: Vec::new(), warning: None };
        }
        let meshed = self.export_mesh(None).unwrap_or_default();
        let mesh = &meshed.mesh;
        let is_closed = Welded::new(std::slice::from_ref(mesh), 0.0).open_edges().is_empty();
        let measures = Measures::of_mesh(mesh, is_closed && !mesh.triangles.is_empty());
        let has_lids = self.primitive().implicit().is_some_and(|surface| surface.has_lids);
        let leak = (has_lids && !is_closed).then(|| {
            "the lids do not close it, since the formula has a pole or a step in the box, or is undefined".into()
        });
        Measured { measures, warning: meshed.warning().or(leak), doubts: meshed.doubts }
    }

    pub fn grips(&self) -> &[Grip] {
        &self.0.grips
    }

    pub fn own_bounds(&self) -> Bounds {
        self.0.own_bounds
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.own_bounds().corners().map(|corner| self.placement().transform_point3(corner)))
    }

    /// The most that the placement stretches one of the primitive's axes.
    pub fn magnification(&self) -> f64 {
        DVec3::AXES.iter().map(|&axis| self.placement().transform_vector3(axis).length()).fold(0.0, f64::max)
    }

    pub fn with_grips_moved(&self, moves: &[(usize, DVec3)]) -> Result<Self, ShapeError> {
        let mut primitive = self.primitive().clone();
        let placement = self.placement();
        let own = self.primitive().own_grips().len();
        for &(grip, to) in moves {
            let own_point = placement.inverse().transform_point3(to);
            match (grip.checked_sub(own), primitive.cut_mut()) {
                (Some(0), Some(Some(cut))) => cut.point = own_point,
                (Some(_), Some(Some(cut))) => cut.face(own_point - cut.point),
                // The origin takes the other handles along.
                _ if grip == 0 && self.primitive().has_centre_grip() => {
                    return Self::new(primitive, DAffine3 { translation: to, ..placement });
                }
                _ => primitive.move_own_grip(grip, own_point),
            }
        }
        Self::new(primitive, placement)
    }

    /// The section by the cutting plane, or what it has degenerated to.
    pub fn section(&self) -> Option<Result<section::Section, ShapeError>> {
        Some(self.primitive().cut()?.section(self.primitive().matrix()?, self.placement(), self.own_bounds()))
    }

    /// Why there is nothing to see, if there is not.
    pub fn emptiness(&self) -> Option<&'static str> {
        self.mesh().triangles.is_empty().then(|| self.primitive().emptiness(!self.sheets().is_empty()))
    }

    /// The best mesh for viewing that is ready.
    pub fn mesh(&self) -> &Arc<Mesh> {
        self.0.refined.get().unwrap_or_else(|| self.0.mesh.get_or_init(|| self.viewing_mesh(WHILE_MOVING)))
    }

    /// Whether the mesh is the coarse one that stands in for a slow one.
    pub fn is_coarse(&self) -> bool {
        self.primitive().is_slow_to_mesh() && self.0.refined.get().is_none()
    }

    pub fn refine_in_background(&self) {
        if self.is_coarse() {
            let solid = self.clone();
            self.0.refined.start(move || solid.viewing_mesh(AT_REST));
        }
    }

    pub fn refine_now(&self) {
        if self.primitive().is_slow_to_mesh() {
            self.0.refined.now(|| self.viewing_mesh(AT_REST));
        }
    }

    fn viewing_mesh(&self, cell_size: CellSize) -> Arc<Mesh> {
        let mesh = self.meshed(Fineness::for_viewing(self.bounds()), cell_size);
        // A shape too fine to view is still there to be edited.
        let mesh = mesh.unwrap_or_default().mesh;
        if self.sheets().is_empty() { mesh.with_estimated_curvatures() } else { mesh }.into()
    }

    /// Without a tolerance, the mesh keeps the area and the volume within 0.5%.
    pub fn export_mesh(&self, tolerance: Option<f64>) -> Result<Meshed, TooFine> {
        let fineness = Fineness::for_export(tolerance, self.bounds());
        self.meshed(fineness, tolerance.map_or(TRUE_TO_VOLUME, |tolerance| CellSize::Within { tolerance }))
    }

    fn meshed(&self, fineness: Fineness, cell_size: CellSize) -> Result<Meshed, TooFine> {
        self.primitive().mesh(&MeshRequest {
            fineness,
            cell_size,
            placement: self.placement(),
            magnification: self.magnification(),
            placed_sheets: self.sheets(),
            placed_bounds: self.bounds(),
        })
    }
}
