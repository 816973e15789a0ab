//! A valid surface: its editable data, its NURBS form, and what is worked out from it once.

mod convert;
mod families;
mod patch;
#[cfg(test)]
mod tests;

pub use self::families::PatchFamily;
pub use self::patch::{KnotLayout, Patch};

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::DVec3;

use super::{Revision, ShapeError};
use crate::analysis::{self, Border, Seam};
use crate::mesh::Mesh;
use crate::nurbs::{Bounds, NurbsSurface};

/// A drag leaves the seams with every past state of a neighbour behind, so the store is emptied now and then.
const MAX_NEIGHBOURS: usize = 256;

/// Immutable and cheap to clone, so a drag rebuilds only the patch that it changes.
#[derive(Clone, Debug)]
pub struct Surface(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    patch: Patch,
    nurbs: NurbsSurface,
    bounds: Bounds,
    revision: Revision,
    mesh: OnceLock<Arc<Mesh>>,
    area: OnceLock<f64>,
    hull: OnceLock<Vec<[DVec3; 2]>>,
    borders: OnceLock<Vec<Border>>,
    own_seams: OnceLock<Vec<Seam>>,
    shared_seams: Mutex<SharedSeams>,
}

/// By the neighbour, and the bits of the gap within which they were sought.
type SharedSeams = HashMap<(Revision, u64), Arc<[Seam]>>;

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.patch() == other.patch()
    }
}

impl Surface {
    pub fn new(patch: Patch) -> Result<Self, ShapeError> {
        let nurbs = patch.lower()?;
        Ok(Self(Arc::new(Shared {
            bounds: nurbs.bounds(),
            patch,
            nurbs,
            revision: Revision::next(),
            mesh: OnceLock::new(),
            area: OnceLock::new(),
            hull: OnceLock::new(),
            borders: OnceLock::new(),
            own_seams: OnceLock::new(),
            shared_seams: Mutex::default(),
        })))
    }

    pub fn from_nurbs(form: &NurbsSurface) -> Result<Self, ShapeError> {
        Self::new(Patch::from_nurbs(form))
    }

    pub fn patch(&self) -> &Patch {
        &self.0.patch
    }

    pub fn nurbs(&self) -> &NurbsSurface {
        &self.0.nurbs
    }

    pub fn revision(&self) -> Revision {
        self.0.revision
    }

    /// The box around the NURBS control points.
    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    pub fn mesh(&self) -> &Arc<Mesh> {
        self.0.mesh.get_or_init(|| self.nurbs().viewing_mesh().into())
    }

    pub fn area(&self) -> f64 {
        *self.0.area.get_or_init(|| analysis::surface_area(self.nurbs()))
    }

    pub fn hull(&self) -> &[[DVec3; 2]] {
        self.0.hull.get_or_init(|| analysis::hull_edges(self.nurbs().points()))
    }

    pub fn borders(&self) -> &[Border] {
        self.0.borders.get_or_init(|| Border::all(self.nurbs()))
    }

    /// The knot lines, and where the surface meets itself.
    pub fn own_seams(&self) -> &[Seam] {
        self.0.own_seams.get_or_init(|| {
            [analysis::knot_lines(self.nurbs()), analysis::shared_edges([self.nurbs(); 2], [self.borders(); 2], 0.0)]
                .concat()
        })
    }

    pub fn seams_with(&self, other: &Self, gap: f64) -> Arc<[Seam]> {
        let mut known = self.0.shared_seams.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() > MAX_NEIGHBOURS {
            known.clear();
        }
        let measure =
            || analysis::shared_edges([self.nurbs(), other.nurbs()], [self.borders(), other.borders()], gap).into();
        known.entry((other.revision(), gap.to_bits())).or_insert_with(measure).clone()
    }
}
