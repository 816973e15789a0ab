//! A wall on a surface: its offset, mitred at creases and at the tips of cones, and a rim along each open edge.

use std::cell::RefCell;
use std::collections::HashMap;

use glam::DVec3;
use nalgebra::{Matrix3, Vector3};

use super::MAX_MARKS;
use crate::analysis::{Deviation, SAME_EDGE};
use crate::brep::{Brep, Face, Foot, SurfaceLocator, creases};
use crate::fitting::{Site, Target, surface_following};
use crate::numbers::steps;
use crate::nurbs::{Along, NurbsSurface, Side, Skin};
use crate::operations::{Change, OperationError, Product};
use crate::shapes::Body;

/// The normals round a pole are taken at this many places.
const ROUND_A_POLE: usize = 6;
/// Keeps a point from sliding along planes that are parallel. It is below the square of the least crease.
const DAMPING: f64 = 1e-8;
const MAX_STEPS: usize = 12;
/// A point has settled when its step is below this share of the wall.
const SETTLED: f64 = 1e-11;
/// A wall is too thin where it is below this share of what was asked.
const THIN: f64 = 0.97;
/// The wall is measured at about this many places each way on each face.
const CHECKS: usize = 24;
/// A sheet that holds less than this share of the cube on its size has no inside, and its normal is taken for outwards.
const LEAST_VOLUME: f64 = 1e-4;

/// A part of the surface between creases, by its place in u and in v, and a place on it.
type Contact = ([usize; 2], [f64; 2]);

/// By the direction, the part, and the bits of the other parameter.
type Slides = HashMap<(Along, [usize; 2], u64), [DVec3; 2]>;

struct Offset<'a> {
    surface: &'a NurbsSurface,
    /// Along the normal.
    distance: f64,
    tolerance: f64,
    creases: [Vec<f64>; 2],
    /// Whether the two ends of u are one seam, and those of v.
    is_closed: [bool; 2],
    /// Whether the start and the end of u are poles, and those of v.
    poles: [[bool; 2]; 2],
    slides: RefCell<Slides>,
}

impl<'a> Offset<'a> {
    fn new(surface: &'a NurbsSurface, distance: f64, tolerance: f64) -> Self {
        let reach = SAME_EDGE * surface.bounds().size();
        let rows = Along::BOTH.map(|along| {
            let row = |index| {
                Vec::from_iter(
                    (0..along.other().of(surface.size())).map(|other| surface.control(along.pair(index, other)).0),
                )
            };
            [row(0), row(along.of(surface.size()) - 1)]
        });
        let is_closed =
            rows.each_ref().map(|[first, last]| first.iter().zip(last).all(|(a, b)| a.distance(*b) <= reach));
        let poles = rows.map(|ends| ends.map(|row| row.iter().all(|point| point.distance(row[0]) <= reach)));
        Self { surface, distance, tolerance, creases: creases(surface), is_closed, poles, slides: RefCell::default() }
    }

    fn contact_at(&self, sites: [Site; 2]) -> Contact {
        let part = [0, 1].map(|axis| {
            let (value, side) = sites[axis];
            let passed = self.creases[axis]
                .partition_point(|&crease| if side == Side::After { crease <= value } else { crease < value });
            passed.clamp(1, self.creases[axis].len() - 1) - 1
        });
        (part, sites.map(|(value, _)| value))
    }

    fn window(&self, part: [usize; 2]) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| [self.creases[axis][part[axis]], self.creases[axis][part[axis] + 1]])
    }

    fn foot(&self, point: DVec3, (part, uv): Contact) -> Foot {
        self.surface.foot_within(point, uv, self.window(part))
    }

    /// The point that is the distance along the normal.
    fn plain(&self, (part, uv): Contact) -> DVec3 {
        let sides = [0, 1].map(|axis| if uv[axis] == self.window(part)[axis][1] { Side::Before } else { Side::After });
        let jet = self.surface.jet(uv, sides);
        let normal = self.surface.regular_normal(&jet).or_else(|| self.surface.normal_from(uv, sides));
        jet.point + normal.unwrap_or_default() * self.distance
    }

    /// The contact, and those that are the same point in space across a crease, a seam or a pole in one direction.
    fn with_twins(&self, contact @ (part, uv): Contact, along: Along) -> Vec<Contact> {
        let axis = along as usize;
        let creases = &self.creases[axis];
        let last = creases.len() - 1;
        let twin = |index: usize, value: f64| (along.pair(index, part[1 - axis]), along.pair(value, uv[1 - axis]));
        let Some(crease) = [part[axis], part[axis] + 1].into_iter().find(|&index| creases[index] == uv[axis]) else {
            return vec![contact];
        };
        if crease > 0 && crease < last {
            return vec![twin(crease - 1, uv[axis]), twin(crease, uv[axis])];
        }
        if self.poles[axis][usize::from(crease > 0)] {
            let parts = self.creases[1 - axis].windows(2).enumerate();
            let round = parts.flat_map(|(index, ends)| {
                steps([ends[0], ends[1]], 2 * ROUND_A_POLE).skip(1).step_by(2).map(move |value| (index, value))
            });
            return round.map(|(index, value)| (along.pair(part[axis], index), along.pair(uv[axis], value))).collect();
        }
        if self.is_closed[axis] { vec![twin(0, creases[0]), twin(last - 1, creases[last])] } else { vec![contact] }
    }

    /// The point near a guess that is at the distance from every contact's part, or from its tangent plane beyond.
    fn settled(&self, guess: DVec3, mut contacts: Vec<Contact>) -> DVec3 {
        let mut point = guess;
        for _ in 0..MAX_STEPS {
            let mut matrix = Matrix3::identity() * DAMPING;
            let mut pull = DVec3::ZERO;
            for contact in &mut contacts {
                let foot @ Foot { normal, .. } = self.foot(point, *contact);
                contact.1 = foot.uv;
                let column = Vector3::from(normal.to_array());
                matrix += column * column.transpose();
                pull += normal * (self.distance - foot.height(point));
            }
            // An inverse by cofactors would lose every digit of so small a damping.
            let Some(factors) = matrix.cholesky() else { return guess };
            let step = DVec3::from_slice(factors.solve(&Vector3::from(pull.to_array())).as_slice());
            point += step;
            if contacts.len() == 1 || step.length() <= SETTLED * self.distance.abs() + self.surface.bounds().rounding()
            {
                break;
            }
        }
        if point.is_finite() { point } else { guess }
    }

    /// How far the mitres at both ends of a part are from the plain offset, blended across the part.
    fn slide(&self, (part, uv): Contact, along: Along) -> DVec3 {
        let ends = along.of(self.window(part));
        let across = along.other().of(uv);
        let at_ends = || {
            ends.map(|end| {
                let contact = (part, along.pair(end, across));
                let twins = self.with_twins(contact, along);
                let plain = self.plain(contact);
                let mean = twins.iter().map(|&twin| self.plain(twin) - plain).sum::<DVec3>() / twins.len() as f64;
                let is_smooth = mean.length() <= SAME_EDGE * self.distance.abs();
                if is_smooth { DVec3::ZERO } else { self.settled(plain + mean, twins) - plain }
            })
        };
        let [first, last] = *self.slides.borrow_mut().entry((along, part, across.to_bits())).or_insert_with(at_ends);
        first.lerp(last, (along.of(uv) - ends[0]) / (ends[1] - ends[0]))
    }

    fn point(&self, sites: [Site; 2]) -> DVec3 {
        let contact = self.contact_at(sites);
        let slides = Along::BOTH.map(|along| self.slide(contact, along));
        let guess = self.plain(contact) + slides[0] + slides[1];
        if slides == [DVec3::ZERO; 2] {
            return guess;
        }
        let twins =
            self.with_twins(contact, Along::U).into_iter().flat_map(|twin| self.with_twins(twin, Along::V)).collect();
        // In a fold the nearest point is far from here, and would tear the surface.
        let settled = self.settled(guess, twins);
        if settled.distance(guess) <= slides[0].length() + slides[1].length() { settled } else { guess }
    }
}

impl Target for Offset<'_> {
    fn points(&self, [us, vs]: [&[Site]; 2]) -> Vec<DVec3> {
        us.iter().flat_map(|&u| vs.iter().map(move |&v| self.point([u, v]))).collect()
    }

    /// A point that has only slid along the wall is not off it.
    fn miss(&self, sites: [Site; 2], wanted: DVec3, found: DVec3) -> f64 {
        let apart = wanted.distance(found);
        if apart <= self.tolerance / 4.0 || apart > self.distance.abs() {
            return apart;
        }
        let twins = Along::BOTH.into_iter().flat_map(|along| self.with_twins(self.contact_at(sites), along));
        apart.min(twins.map(|twin| (self.foot(found, twin).height(found) - self.distance).abs()).fold(0.0, f64::max))
    }

    fn is_smooth_beside(&self, along: Along, knot: f64) -> bool {
        let axis = along as usize;
        let is_end = self.surface.domain()[axis].contains(&knot);
        let middle = self.contact_at(
            along.pair(knot, self.surface.knots()[1 - axis].at_share(0.5)).map(|value| (value, Side::After)),
        );
        !self.creases[axis].contains(&knot)
            || (is_end && self.is_closed[axis] && self.slide(middle, along) == DVec3::ZERO)
    }
}

/// 1 if the surface's normal points away from what it curves round, and else -1.
fn outwards(surface: &NurbsSurface) -> f64 {
    let mesh = surface.viewing_mesh();
    let triangles = || mesh.triangles.iter().map(|&triangle| (mesh.corners(triangle), mesh.area_of(triangle)));
    let area: f64 = triangles().map(|(_, area)| area).sum();
    let centre = triangles().map(|([a, b, c], area)| (a + b + c) * area).sum::<DVec3>() / (3.0 * area);
    let volume: f64 = triangles().map(|([a, b, c], _)| (a - centre).dot((b - a).cross(c - a)) / 6.0).sum();
    if volume < -LEAST_VOLUME * area.powf(1.5) { -1.0 } else { 1.0 }
}

/// The faces are parts of the surface. A negative thickness is on the inside.
pub fn thickened(
    surface: &NurbsSurface,
    sheet: &Brep,
    thickness: f64,
    tolerance: f64,
) -> Result<Product, OperationError> {
    let surface = surface.clamped()?;
    let distance = thickness * outwards(&surface);
    let (offset, deviation) = surface_following(&surface, &Offset::new(&surface, distance, tolerance), tolerance)?;

    let trim_tolerance = tolerance / 4.0;
    let mut faces = sheet.faces().to_vec();
    for face in sheet.faces() {
        faces.push(face.on(&offset, trim_tolerance)?);
    }
    for id in sheet.open_sides() {
        let beyond = &faces[sheet.faces().len() + id.face].loops[id.ring][id.index];
        let (rim, _) =
            NurbsSurface::lofted(&[sheet.trim(id).curve.clone(), beyond.curve.clone()], Skin::Straight, false)?;
        faces.push(Face::whole(&rim)?);
    }
    let gap = sheet.own_gap() + if sheet.faces().iter().all(Face::is_whole) { 0.0 } else { 2.0 * trim_tolerance };
    let body = Brep::sewn(faces, gap)?;

    let (thinnest, thin_places) = thin_places(&surface, &offset, sheet, THIN * thickness.abs() - deviation.distance);
    let mut product = Product::from(Change::Shapes(vec![Body::new(body.clone(), None).into()]));
    if thin_places.is_empty() {
        product.deviation = deviation;
    } else {
        // The fit cannot settle in a fold, and the warning says more than its error would.
        product.deviation = Deviation { distance: deviation.distance.min(tolerance), ..deviation };
        let thinnest = crate::numbers::rounded(thinnest, 3);
        let warning = format!(
            "the wall is thicker than a bend or a neck leaves room for, so it runs into itself and is only {thinnest} thick there"
        );
        product.warn(warning, thin_places);
    }
    super::check_closed(&body, &mut product);
    Ok(product)
}

/// The least distance from the offset to the surface, and places well apart where it is below `least`.
fn thin_places(surface: &NurbsSurface, offset: &NurbsSurface, sheet: &Brep, least: f64) -> (f64, Vec<DVec3>) {
    let locator = SurfaceLocator::new(surface);
    let regions: Vec<_> = sheet.faces().iter().map(Face::region).collect();
    let is_kept = |uv: [f64; 2]| {
        sheet.faces().iter().all(Face::is_whole) || regions.iter().any(|region| region.contains(uv.into()))
    };
    let [us, vs] = offset.knots().each_ref().map(|knots| {
        let count = CHECKS.div_ceil(knots.spans().count());
        Vec::from_iter(knots.spans().flat_map(|span| steps(knots.span_domain(span), 2 * count).skip(1).step_by(2)))
    });
    let mut thin = Vec::new();
    for uv in us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).filter(|&uv| is_kept(uv)) {
        let point = offset.at(uv);
        if let Some(foot) = locator.closest_within(point, least).filter(|foot| is_kept(foot.uv)) {
            thin.push((foot.distance, point));
        }
    }
    thin.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut places: Vec<DVec3> = Vec::new();
    for &(_, point) in &thin {
        if places.len() < MAX_MARKS
            && places.iter().all(|place| place.distance(point) > locator.bounds.size() / MAX_MARKS as f64)
        {
            places.push(point);
        }
    }
    (thin.first().map_or(least, |(distance, _)| *distance), places)
}
