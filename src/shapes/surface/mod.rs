//! A valid surface: its editable data, its NURBS form, and what is worked out from it once.

mod convert;
mod families;
mod patch;
mod t_spline;
#[cfg(test)]
mod tests;

pub use self::families::PatchFamily;
pub use self::patch::{KnotLayout, Patch};
pub use self::t_spline::{Anchor, ControlPoint, FRAME, TSpline, basis_value};

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DAffine3, DVec3};

use super::{Revision, ShapeError};
use crate::analysis::{self, Border, Seam};
use crate::brep::{Brep, Measures, Volume};
use crate::mesh::Mesh;
use crate::nurbs::{Bounds, NurbsSurface, Side};

/// A drag leaves the seams with every past state of a neighbour behind, so the store is emptied now and then.
const MAX_NEIGHBOURS: usize = 256;

/// Immutable and cheap to clone, so a drag rebuilds only the patch that it changes.
#[derive(Clone, Debug)]
pub struct Surface(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    /// For a T-spline, that of its exact NURBS.
    patch: Patch,
    t_spline: Option<TSpline>,
    t_neighbours: OnceLock<Vec<[Option<usize>; 4]>>,
    nurbs: NurbsSurface,
    bounds: Bounds,
    revision: Revision,
    mesh: OnceLock<Arc<Mesh>>,
    area: OnceLock<f64>,
    brep: OnceLock<Option<Arc<Brep>>>,
    volume: OnceLock<Option<Volume>>,
    hull: OnceLock<Vec<[DVec3; 2]>>,
    borders: OnceLock<Vec<Border>>,
    own_seams: OnceLock<Vec<Seam>>,
    shared_seams: Mutex<SharedSeams>,
}

/// By the neighbour, and the bits of the gap within which they were sought.
type SharedSeams = HashMap<(Revision, u64), Arc<[Seam]>>;

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.patch(), self.t_spline()) == (other.patch(), other.t_spline())
    }
}

impl Surface {
    pub fn new(patch: Patch) -> Result<Self, ShapeError> {
        let nurbs = patch.lower()?;
        Ok(Self::lowered(patch, None, nurbs))
    }

    pub fn of_t_spline(t_spline: TSpline) -> Result<Self, ShapeError> {
        let nurbs = t_spline.lower()?;
        Ok(Self::lowered(Patch::from_nurbs(&nurbs), Some(t_spline), nurbs))
    }

    fn lowered(patch: Patch, t_spline: Option<TSpline>, nurbs: NurbsSurface) -> Self {
        Self(Arc::new(Shared {
            bounds: nurbs.bounds(),
            t_spline,
            t_neighbours: OnceLock::new(),
            patch,
            nurbs,
            revision: Revision::next(),
            mesh: OnceLock::new(),
            area: OnceLock::new(),
            brep: OnceLock::new(),
            volume: OnceLock::new(),
            hull: OnceLock::new(),
            borders: OnceLock::new(),
            own_seams: OnceLock::new(),
            shared_seams: Mutex::default(),
        }))
    }

    pub fn from_nurbs(form: &NurbsSurface) -> Result<Self, ShapeError> {
        Self::new(Patch::from_nurbs(form))
    }

    pub fn patch(&self) -> &Patch {
        &self.0.patch
    }

    pub fn t_spline(&self) -> Option<&TSpline> {
        self.0.t_spline.as_ref()
    }

    /// As [`TSpline::neighbours`]. A patch has none.
    pub fn t_neighbours(&self) -> &[[Option<usize>; 4]] {
        self.0.t_neighbours.get_or_init(|| self.t_spline().map(TSpline::neighbours).unwrap_or_default())
    }

    pub fn kind(&self) -> &'static str {
        if self.t_spline().is_some() { TSpline::KIND } else { self.patch().family.kind() }
    }

    pub fn point_count(&self) -> usize {
        self.t_spline().map_or(self.patch().values.len(), |t_spline| t_spline.points().len())
    }

    pub fn point(&self, node: usize) -> DVec3 {
        self.t_spline().map_or_else(|| self.patch().tip(node), |t_spline| t_spline.points()[node].position)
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

    /// `None` if it has no area.
    pub fn brep(&self) -> Option<&Arc<Brep>> {
        let sewn = || Brep::of_surfaces(std::slice::from_ref(self.nurbs())).ok();
        self.0.brep.get_or_init(|| sewn().filter(|brep| !brep.faces().is_empty()).map(Arc::new)).as_ref()
    }

    /// How many of its borders are neither a pole nor a seam.
    pub fn open_borders(&self) -> usize {
        let is_open = |border: &&Border| self.own_seams().iter().all(|seam| !seam.edges.contains(&border.edge));
        self.borders().iter().filter(is_open).count()
    }

    pub fn measures(&self) -> Measures {
        let volume = || (self.open_borders() == 0).then(|| self.brep()?.measures().volume)?;
        Measures { area: self.area(), volume: *self.0.volume.get_or_init(volume) }
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        if self.t_spline().is_some() {
            let moves = (0..self.point_count()).map(|node| (node, map.transform_point3(self.point(node))));
            return self.with_points_moved(&Vec::from_iter(moves));
        }
        let mut patch = self.patch().clone();
        patch.transform(map);
        Self::new(patch)
    }

    pub fn with_points_moved(&self, moves: &[(usize, DVec3)]) -> Result<Self, ShapeError> {
        if let Some(mut t_spline) = self.t_spline().cloned() {
            for &(node, position) in moves {
                t_spline.set_control(node, position, t_spline.points()[node].weight);
            }
            return Self::of_t_spline(t_spline);
        }
        let mut patch = self.patch().clone();
        patch.set_tips(moves);
        Self::new(patch)
    }

    pub fn with_weights(&self, change: impl Fn(usize, f64) -> f64) -> Result<Self, ShapeError> {
        if let Some(mut t_spline) = self.t_spline().cloned() {
            for node in 0..self.point_count() {
                let ControlPoint { position, weight, .. } = t_spline.points()[node];
                t_spline.set_control(node, position, change(node, weight));
            }
            return Self::of_t_spline(t_spline);
        }
        let weights = self.patch().weights.iter().enumerate().map(|(index, &weight)| change(index, weight)).collect();
        Self::new(Patch { weights, ..self.patch().clone() })
    }

    /// The least moves of the points that take the place at `uv` along by `travel`.
    pub fn moves_to_bend(&self, uv: [f64; 2], travel: DVec3) -> Result<Vec<(usize, DVec3)>, ShapeError> {
        let patch = self.patch();
        let knots = self.nurbs().knots();
        let [rows, columns] =
            [0, 1].map(|axis| knots[axis].basis(knots[axis].span(uv[axis], Side::After), uv[axis], 0));
        let mut shares: BTreeMap<usize, f64> = BTreeMap::new();
        if let Some(t_spline) = self.t_spline() {
            shares.extend(t_spline.shares_at(uv));
        } else if patch.family.is_bicubic() {
            // Its values are not its control points, so each is tried.
            for node in 0..patch.values.len() {
                let moved = self.with_points_moved(&[(node, patch.tip(node) + DVec3::X * self.bounds().size())])?;
                shares.insert(node, (moved.nurbs().at(uv) - self.nurbs().at(uv)).x / self.bounds().size());
            }
        } else {
            for ((row, in_u), (column, in_v)) in
                rows.terms(0).flat_map(|row| columns.terms(0).map(move |column| (row, column)))
            {
                let node = patch.node([row % patch.size[0], column % patch.size[1]]);
                *shares.entry(node).or_default() += in_u * in_v * self.nurbs().control([row, column]).1;
            }
        }
        let moves = |scale: f64| {
            Vec::from_iter(shares.iter().map(|(&node, share)| (node, self.point(node) + travel * share * scale)))
        };
        let reached = (self.with_points_moved(&moves(1.0))?.nurbs().at(uv) - self.nurbs().at(uv)).dot(travel);
        Ok(if reached > 0.0 { moves(travel.length_squared() / reached) } else { Vec::new() })
    }

    pub fn hull(&self) -> &[[DVec3; 2]] {
        self.0.hull.get_or_init(|| match self.t_spline() {
            Some(t_spline) => {
                analysis::hull_edges(&Vec::from_iter(t_spline.points().iter().map(|point| point.position)))
            }
            None => analysis::hull_edges(self.nurbs().points()),
        })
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
