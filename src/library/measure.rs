//! Measurements as plain data.

use glam::DVec3;

use crate::analysis::{self, Grade, Intersection};
use crate::brep::SurfaceLocator;
use crate::document::{Design, JointSite, Object, ObjectId, SitedJoint, SitedSeam};
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface, Side};

impl NurbsCurve {
    /// The length of the whole curve.
    pub fn length(&self) -> f64 {
        analysis::length(self)
    }

    /// The vector towards the centre of the bend, as long as the curvature. It is `None` where that is unbounded.
    ///
    /// # Errors
    /// If `u` is outside the domain by more than rounding.
    pub fn curvature(&self, u: f64, side: Side) -> Result<Option<DVec3>, NurbsError> {
        Ok(analysis::Approach::new(self, self.knots().checked_parameter(u)?, side).curvature)
    }

    /// Where the curve meets another, in the order of its own parameter.
    pub fn intersections(&self, other: &Self) -> Vec<Intersection> {
        analysis::intersections(self, other, 0.0)
    }

    /// Where the curve meets itself, each place with its earlier parameter first.
    pub fn self_intersections(&self) -> Vec<Intersection> {
        analysis::self_intersections(self, 0.0)
    }
}

/// A point of a surface, with its derivatives up to the second.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named for the parameters that it is taken by")]
pub struct SurfaceDerivatives {
    pub point: DVec3,
    pub du: DVec3,
    pub dv: DVec3,
    pub duu: DVec3,
    pub duv: DVec3,
    pub dvv: DVec3,
}

/// The point of a surface that is nearest to a target.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the parameters are named for themselves")]
pub struct SurfacePoint {
    pub u: f64,
    pub v: f64,
    pub point: DVec3,
    /// From the target.
    pub distance: f64,
}

impl Object {
    /// The area of a surface or a body. That of a blob or a superellipsoid is within 0.5%.
    pub fn area(&self) -> Option<f64> {
        Some(self.shape.measures()?.area)
    }

    /// What it encloses, if it is closed.
    pub fn volume(&self) -> Option<f64> {
        Some(self.shape.measures()?.volume?.size)
    }

    /// The centre of that volume.
    pub fn centroid(&self) -> Option<DVec3> {
        Some(self.shape.measures()?.volume?.centroid)
    }
}

/// How a surface bends at a point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SurfaceCurvature {
    /// Positive on a dome, and negative on a saddle.
    pub gaussian: f64,
    /// Positive where the surface bends towards its normal.
    pub mean: f64,
}

/// On a knot, the span that starts there.
const SIDES: [Side; 2] = [Side::After; 2];

impl NurbsSurface {
    /// The derivatives at `u`, `v`. On a knot they are those of the span that starts there.
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    pub fn derivatives(&self, u: f64, v: f64) -> Result<SurfaceDerivatives, NurbsError> {
        let jet = self.jet(self.checked_parameter([u, v])?, SIDES);
        let [du, dv] = jet.first;
        let [duu, dvv] = jet.second;
        Ok(SurfaceDerivatives { point: jet.point, du, dv, duu, duv: jet.twist, dvv })
    }

    /// The unit normal. At a pole it is the limit from inside, and it is `None` where the surface has no area.
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    pub fn normal(&self, u: f64, v: f64) -> Result<Option<DVec3>, NurbsError> {
        Ok(self.normal_from(self.checked_parameter([u, v])?, SIDES))
    }

    /// The point of the whole surface that is nearest to a target.
    pub fn closest(&self, target: DVec3) -> SurfacePoint {
        let foot = SurfaceLocator::new(self).closest(target);
        SurfacePoint { u: foot.uv[0], v: foot.uv[1], point: foot.point, distance: foot.distance }
    }

    /// `None` at a pole, and where the surface has no area.
    ///
    /// # Errors
    /// If a parameter is outside the domain by more than rounding.
    pub fn curvature(&self, u: f64, v: f64) -> Result<Option<SurfaceCurvature>, NurbsError> {
        let jet = self.jet(self.checked_parameter([u, v])?, SIDES);
        let curvatures = self.regular_normal(&jet).map(|normal| jet.curvatures(normal));
        Ok(curvatures.map(|[gaussian, mean]| SurfaceCurvature { gaussian, mean }))
    }
}

/// An inner knot of a curve, the seam of a closed one, or two ends that touch or nearly do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Joint {
    /// The curve that arrives and the one that leaves, which may be the same.
    pub objects: [ObjectId; 2],
    /// The joint's parameter on each.
    pub parameters: [f64; 2],
    /// Half way between the two sides.
    pub point: DVec3,
    /// The levels that were measured.
    pub grade: Grade,
    /// The distance between the two sides.
    pub gap: f64,
    /// The turn from one tangent to the other, unless a side has none.
    pub degrees: Option<f64>,
}

/// A knot line of a surface, or an edge that surfaces share.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Seam {
    /// The surfaces on its two sides, which may be the same.
    pub objects: [ObjectId; 2],
    /// A point half way along it.
    pub point: DVec3,
    /// The worst levels that were measured along it.
    pub grade: Grade,
    /// The widest angle between the two sides.
    pub degrees: f64,
}

impl Design {
    /// The joints inside each curve, and then those between the ends of visible curves.
    pub fn joints(&self) -> Vec<Joint> {
        let inner = self.objects().iter().flat_map(|object| object.joints(self.tolerances));
        inner.chain(self.contacts()).filter_map(|joint| self.as_data(joint)).collect()
    }

    fn as_data(&self, SitedJoint { site, continuity }: SitedJoint) -> Option<Joint> {
        let parameters = match site {
            JointSite::Inner { u, .. } => [u; 2],
            JointSite::Ends(ends) => {
                let [arriving, leaving] = ends.map(|(id, end)| Some(end.of(self.get(id)?.nurbs()?.domain())));
                [arriving?, leaving?]
            }
        };
        Some(Joint {
            objects: site.objects(),
            parameters,
            point: continuity.position(),
            grade: continuity.grade(),
            gap: continuity.gap(),
            degrees: continuity.angle(),
        })
    }

    /// The seams of the visible surfaces.
    pub fn seams(&self) -> Vec<Seam> {
        let as_data = |SitedSeam { site, seam }| Seam {
            objects: site.objects,
            point: seam.middle,
            grade: seam.grade,
            degrees: seam.angle,
        };
        self.seams_of(|_| true).into_iter().map(as_data).collect()
    }
}
