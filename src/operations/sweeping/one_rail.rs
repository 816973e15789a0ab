//! A profile carried along one path.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::frames::{Corner, Frames};
use super::{in_one_piece, product, template};
use crate::analysis::{Approach, Locator, curvature_vector};
use crate::fitting::{Site, Target, surface_following};
use crate::numbers::{rounded, steps};
use crate::nurbs::{NurbsCurve, NurbsSurface, Side};
use crate::operations::{OperationError, Product, unfit};

/// The result is searched for folds at this many places in each span.
const FOLD_SAMPLES: usize = 4;
/// A profile's middle is found from this many points for each of its own.
const CENTRE_SAMPLES: usize = 64;
/// A profile whose normal has a smaller cosine with the path lies along it, and was not drawn across it.
const ACROSS: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Sweeping {
    /// Over the whole path.
    pub degrees: f64,
    /// At the end of the path.
    pub scale: f64,
    /// Whether the profile is first stood across the start of the path.
    pub is_centred: bool,
}

struct Sweep<'a> {
    settings: Sweeping,
    frames: Frames<'a>,
    path: &'a NurbsCurve,
    /// In the coordinates of a frame, with z along the path.
    profile: NurbsCurve,
}

/// The centroid of a closed profile's area, and else of its length.
fn centre(profile: &NurbsCurve) -> DVec3 {
    let knots = profile.knots();
    let points: Vec<DVec3> =
        knots.spans().flat_map(|span| steps(knots.span_domain(span), CENTRE_SAMPLES)).map(|u| profile.at(u)).collect();
    let [origin, up] = [points[0], profile.upward()];
    let mean = |weighted: &dyn Fn(DVec3, DVec3) -> (DVec3, f64)| {
        let parts = points.windows(2).map(|pair| weighted(pair[0] - origin, pair[1] - origin));
        let (moment, total) = parts
            .fold((DVec3::ZERO, 0.0), |(moment, total), (place, weight)| (moment + place * weight, total + weight));
        Some(origin + moment / total)
            .filter(|&centre| profile.bounds().grown(profile.bounds().negligible()).distance_squared(centre) == 0.0)
    };
    let of_area = mean(&|a, b| ((a + b) / 3.0, a.cross(b).dot(up))).filter(|_| profile.ends_meet());
    of_area.or_else(|| mean(&|a, b| (a.midpoint(b), a.distance(b)))).unwrap_or(origin)
}

/// Whether the profile was drawn across the path, and not somewhere beside it.
pub fn is_in_place(profile: &NurbsCurve, path: &NurbsCurve) -> bool {
    let foot = Locator::new(path).closest(centre(profile));
    let tangent =
        Approach::new(path, foot.u, if foot.u == path.domain()[1] { Side::Before } else { Side::After }).tangent;
    let is_across = tangent.is_some_and(|tangent| tangent.dot(profile.upward()).abs() > ACROSS);
    foot.distance <= profile.bounds().size() && (is_across || profile.points().len() == 2)
}

pub fn circle_across(path: &NurbsCurve, radius: f64) -> Result<NurbsCurve, OperationError> {
    let start = Approach::new(path, path.domain()[0], Side::After);
    let tangent = start.tangent.ok_or(unfit("the path has no direction at its start"))?;
    // So that the seam of a pipe along a plane curve lies in that plane.
    let across = path.upward().cross(tangent).try_normalize().unwrap_or(tangent.any_orthonormal_vector());
    Ok(NurbsCurve::arc(start.jet[0], [across * radius, tangent.cross(across) * radius], [0.0, TAU])?)
}

impl Sweeping {
    /// `anchor` is the path's parameter at which the profile stands, if that is known.
    pub fn sweep(
        self,
        profile: &NurbsCurve,
        path: &NurbsCurve,
        anchor: Option<f64>,
        tolerance: f64,
    ) -> Result<Product, OperationError> {
        if !(self.scale > 0.0 && self.scale.is_finite() && self.degrees.is_finite()) {
            return Err(unfit("the scale at the end must be above 0"));
        }
        let profile = in_one_piece(profile)?;
        let mut path = in_one_piece(path)?;
        let middle = centre(&profile);
        let nearest =
            |path: &NurbsCurve| if self.is_centred { path.domain()[0] } else { Locator::new(path).closest(middle).u };
        if anchor.is_none() && !path.ends_meet() && nearest(&path) == path.domain()[1] {
            path = path.reversed()?;
        }
        let anchor = (anchor.unwrap_or_else(|| nearest(&path)), Side::After);

        let mut sweep = Sweep { settings: self, frames: Frames::along(&path)?, path: &path, profile };
        let frame = sweep.frames.at(anchor);
        let normal = sweep.profile.upward() * sweep.profile.upward().dot(frame.tangent).signum();
        let stood = |point: DVec3| frame.point + DQuat::from_rotation_arc(normal, frame.tangent) * (point - middle);
        let into_frame = sweep.carried(anchor).inverse();
        sweep.profile = sweep
            .profile
            .mapped(|point| into_frame.transform_point3(if self.is_centred { stood(point) } else { point }))?;

        let (form, deviation) =
            surface_following(&template(&sweep.profile, path.knots(), path.weights())?, &sweep, tolerance)?;
        let folds = sweep.folds(&form);
        let mut product = product(form, [sweep.profile.ends_meet(), path.ends_meet()], deviation)?;
        if !folds.is_empty() {
            // A fold is why it passes through itself.
            product.warnings.clear();
            product.marks.clear();
            product.warn(
                "the surface folds: the path bends more tightly than the profile is wide, or runs along it",
                folds,
            );
        }
        if path.ends_meet() && (self.scale != 1.0 || self.degrees % 360.0 != 0.0) {
            product.warn(
                "round a closed path, the ends meet only with whole turns of twist and a scale of 1",
                [path.points()[0]],
            );
        }
        if let Some((error, place)) = sweep.worst_mitre().filter(|(error, _)| *error > tolerance) {
            product.warn(
                format!("at a corner beside a bend, the mitre puts the section off by about {}", rounded(error, 2)),
                [place],
            );
        }
        Ok(product)
    }
}

impl Sweep<'_> {
    /// From the coordinates of the profile to space, before any mitre.
    fn carried(&self, site: Site) -> DAffine3 {
        let frame = self.frames.at(site);
        let share = self.frames.share(site.0);
        let twist = (self.settings.degrees.to_radians() + self.frames.closing_twist) * share;
        let scale = 1.0 + (self.settings.scale - 1.0) * share;
        let normal = DQuat::from_axis_angle(frame.tangent, twist) * frame.normal;
        DAffine3::from_mat3_translation(
            DMat3::from_cols(normal, frame.tangent.cross(normal), frame.tangent) * scale,
            frame.point,
        )
    }

    /// Its dot product with a point of the profile is how far that slides along the path to reach the mitre.
    fn slide_to(&self, corner: Corner, side: Side) -> DVec3 {
        let axes = self.carried((corner.u, side)).matrix3;
        -(axes.transpose() * corner.bisector) / axes.z_axis.normalize().dot(corner.bisector)
    }

    /// The slide to each mitre fades out along the run that it ends.
    fn placement(&self, site @ (u, side): Site) -> DAffine3 {
        let corners = &self.frames.corners;
        let is_before = (side == Side::Before || u == self.path.domain()[1]) && u > self.path.domain()[0];
        let next = corners.partition_point(|corner| if is_before { corner.u < u } else { corner.u <= u });
        let ends = [next.checked_sub(1).map(|index| corners[index]), corners.get(next).copied()];
        let [from, to] = [0, 1].map(|end| ends[end].map_or(end as f64, |corner| self.frames.share(corner.u)));
        let [first, last] = [(0, Side::After), (1, Side::Before)]
            .map(|(end, side)| ends[end].map_or(DVec3::ZERO, |corner| self.slide_to(corner, side)));
        let slide = first.lerp(last, (self.frames.share(u) - from) / (to - from).max(f64::MIN_POSITIVE));
        let mut placement = self.carried(site);
        let tangent = placement.matrix3.z_axis.normalize();
        placement.matrix3 += DMat3::from_cols(tangent * slide.x, tangent * slide.y, tangent * slide.z);
        placement
    }

    /// A slide along the tangent leaves a bent path by half its square times the curvature.
    fn worst_mitre(&self) -> Option<(f64, DVec3)> {
        let mut errors = Vec::new();
        for (&corner, side) in
            self.frames.corners.iter().flat_map(|corner| [(corner, Side::Before), (corner, Side::After)])
        {
            let slide = self.slide_to(corner, side);
            let longest = self.profile.points().iter().map(|point| point.dot(slide).abs()).fold(0.0, f64::max);
            let bend = curvature_vector(self.path.jet(corner.u, side)).unwrap_or_default().length();
            errors.push((longest * longest * bend / 2.0, self.path.at(corner.u)));
        }
        errors.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// A place on each stretch of the path where a part of the surface runs backwards or turns over.
    fn folds(&self, form: &NurbsSurface) -> Vec<DVec3> {
        let [us, vs] = form.knots().each_ref().map(|knots| {
            let inside =
                knots.spans().flat_map(|span| steps(knots.span_domain(span), 2 * FOLD_SAMPLES).skip(1).step_by(2));
            Vec::from_iter(inside.map(|value| (value, Side::After)))
        });
        let jets = form.jets([&us, &vs]);
        let lies_along = self.profile.points().len() > 2 && self.profile.upward().z.abs() < ACROSS * ACROSS;
        let mut folds = Vec::new();
        let mut was_folded = false;
        for (column, &site) in vs.iter().enumerate() {
            let tangent = self.frames.at(site).tangent;
            let fold =
                jets.iter().skip(column).step_by(vs.len()).find(|jet| lies_along || jet.first[1].dot(tangent) < 0.0);
            folds.extend(fold.filter(|_| !was_folded).map(|jet| jet.point));
            was_folded = fold.is_some();
        }
        folds
    }
}

impl Target for Sweep<'_> {
    fn points(&self, [us, vs]: [&[Site]; 2]) -> Vec<DVec3> {
        let placements: Vec<DAffine3> = vs.iter().map(|&site| self.placement(site)).collect();
        let section = us.iter().map(|&(u, _)| self.profile.at(u));
        section.flat_map(|point| placements.iter().map(move |placement| placement.transform_point3(point))).collect()
    }
}
