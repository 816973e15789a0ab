//! Faces that are sewn together, or what is left of a surface after trimming.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DMat3};

use super::{Revision, ShapeError, Surface};
use crate::analysis::Tolerances;
use crate::background::Deferred;
use crate::brep::{Brep, EdgeMeasure, Face, JudgedEdge, Measures};
use crate::fitting::USUAL_TOLERANCE;
use crate::mesh::{Fineness, Mesh, TooFine};
use crate::nurbs::Bounds;
use crate::nurbs::tolerance::SAME_SHAPE;

/// When a net moves, its trims follow to this share of the usual tolerance.
const TRIM_SHARE: f64 = 0.05;

/// A body with no more control points than this, in its surfaces and its sides, is measured within a frame or two.
const QUICK_TO_MEASURE: usize = 400;

/// Immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Body(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    brep: Arc<Brep>,
    /// The untrimmed surface that every face is a part of, with the same parameters.
    net: Option<Surface>,
    bounds: Bounds,
    revision: Revision,
    mesh: Deferred<Arc<Mesh>>,
    /// Stands in for `mesh` during a drag.
    coarse_mesh: OnceLock<Arc<Mesh>>,
    measures: Deferred<Measures>,
    edges: Deferred<Vec<EdgeMeasure>>,
    point_count: usize,
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.brep(), self.net()) == (other.brep(), other.net())
    }
}

impl Body {
    pub const KIND: &str = "body";
    pub const TRIMMED_KIND: &str = "trimmed-surface";

    pub fn new(brep: impl Into<Arc<Brep>>, net: Option<Surface>) -> Self {
        let brep = brep.into();
        let bounds = brep.bounds();
        Self(Arc::new(Shared {
            point_count: brep.point_count(),
            brep,
            net,
            bounds,
            revision: Revision::next(),
            mesh: Deferred::default(),
            coarse_mesh: OnceLock::new(),
            measures: Deferred::default(),
            edges: Deferred::default(),
        }))
    }

    pub fn kind(&self) -> &'static str {
        if self.net().is_some() { Self::TRIMMED_KIND } else { Self::KIND }
    }

    pub fn brep(&self) -> &Arc<Brep> {
        &self.0.brep
    }

    pub fn net(&self) -> Option<&Surface> {
        self.0.net.as_ref()
    }

    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    pub fn revision(&self) -> Revision {
        self.0.revision
    }

    /// The best mesh for viewing that is ready, or else the fine one.
    pub fn mesh(&self) -> &Arc<Mesh> {
        self.0.mesh.get().or(self.0.coarse_mesh.get()).unwrap_or_else(|| self.refine_now())
    }

    /// Gives it a quick mesh, unless it has the fine one.
    pub fn mesh_coarsely(&self) {
        if self.0.mesh.get().is_none() {
            self.0.coarse_mesh.get_or_init(|| self.viewing_mesh(Fineness::while_moving));
        }
    }

    pub fn is_coarse(&self) -> bool {
        self.0.mesh.get().is_none() && self.0.coarse_mesh.get().is_some()
    }

    pub fn refine_in_background(&self) {
        if self.is_coarse() {
            let body = self.clone();
            self.0.mesh.start(move || body.viewing_mesh(Fineness::for_viewing));
        }
    }

    pub fn refine_now(&self) -> &Arc<Mesh> {
        self.0.mesh.now(|| self.viewing_mesh(Fineness::for_viewing))
    }

    fn viewing_mesh(&self, fineness: fn(Bounds) -> Fineness) -> Arc<Mesh> {
        // A shape too fine to view is still there to be edited.
        self.brep().mesh(fineness(self.bounds())).unwrap_or_default().into()
    }

    /// Without a tolerance, the mesh keeps the area and the volume within 0.5%, which a thin or twisted body needs
    /// more triangles for.
    pub fn export_mesh(&self, tolerance: Option<f64>) -> Result<Mesh, TooFine> {
        const KEPT: f64 = 4.5e-3;
        const MAX_REFINEMENTS: usize = 4;
        if tolerance.is_some() {
            return self.brep().mesh(Fineness::for_export(tolerance, self.bounds()));
        }
        let mut fineness =
            Fineness::for_export(None, Bounds::of(self.refine_now().vertices.iter().map(|vertex| vertex.position)));
        let mut mesh = self.brep().mesh(fineness)?;
        for _ in 0..MAX_REFINEMENTS {
            let [exact, meshed] = [self.measures(), Measures::of_mesh(&mesh, true)];
            let volumes = exact.volume.zip(meshed.volume).map_or(1.0, |(exact, meshed)| meshed.size / exact.size);
            if [meshed.area / exact.area, volumes].iter().all(|ratio| (ratio - 1.0).abs() <= KEPT) {
                break;
            }
            fineness = Fineness::new(fineness.tolerance / 4.0, fineness.turn / 2.0);
            let Ok(finer) = self.brep().mesh(fineness) else { break };
            mesh = finer;
        }
        Ok(mesh)
    }

    pub fn measures(&self) -> Measures {
        *self.0.measures.now(|| self.brep().measures())
    }

    fn edge_measures(&self) -> &[EdgeMeasure] {
        self.0.edges.now(|| self.brep().edge_measures())
    }

    pub fn edge(&self, index: usize, tolerances: Tolerances) -> Option<JudgedEdge> {
        Some(self.edge_measures().get(index)?.judged(index, tolerances))
    }

    /// The worst first. The border of a trimmed surface is no fault, and is left out.
    pub fn edges(&self, tolerances: Tolerances) -> Vec<JudgedEdge> {
        let all = self.edge_measures().iter().enumerate().map(|(index, edge)| edge.judged(index, tolerances));
        let mut edges: Vec<JudgedEdge> = all.filter(|edge| self.net().is_none() || !edge.kind.has_one_face()).collect();
        edges.sort_by(JudgedEdge::by_severity);
        edges
    }

    /// Whether its edges and its measures can be had without a wait.
    pub fn is_measured(&self) -> bool {
        self.0.point_count <= QUICK_TO_MEASURE || (self.0.edges.get().is_some() && self.0.measures.get().is_some())
    }

    /// Has another thread measure it. Ask again until it is measured.
    pub fn measure_in_background(&self) {
        let brep = Arc::clone(self.brep());
        self.0.edges.start(move || brep.edge_measures());
        let brep = Arc::clone(self.brep());
        self.0.measures.start(move || brep.measures());
    }

    pub fn transformed(&self, map: DAffine3) -> Result<Self, ShapeError> {
        let net = self.net().map(|net| net.transformed(map)).transpose()?;
        let mut brep = self.brep().mapped(map)?;
        if let Some(net) = &net {
            brep = brep.with_surfaces_from(net.nurbs())?;
        }
        let moved = Self::new(brep, net);
        // A drag would otherwise mesh every face afresh in each frame.
        let is_rigid = (map.matrix3.transpose() * map.matrix3).abs_diff_eq(DMat3::IDENTITY, SAME_SHAPE);
        if let Some(mesh) = self.0.mesh.get().filter(|_| is_rigid && map.matrix3.determinant() > 0.0) {
            moved.0.mesh.now(|| mesh.moved(map).into());
        }
        Ok(moved)
    }

    /// The same trims on a changed net.
    pub fn with_net(&self, change: impl FnOnce(&Surface) -> Result<Surface, ShapeError>) -> Result<Self, ShapeError> {
        let net =
            change(self.net().ok_or(ShapeError::Unfit("a body has no net of its own; take out a face to edit that"))?)?;
        let tolerance = TRIM_SHARE * USUAL_TOLERANCE * net.bounds().size();
        let moved = |face: &Face| face.on(net.nurbs(), tolerance);
        let faces = self.brep().faces().iter().map(moved).collect::<Result<_, _>>()?;
        Ok(Self::new(Brep::sewn(faces, 2.0 * tolerance + self.brep().own_gap())?, Some(net)))
    }
}
