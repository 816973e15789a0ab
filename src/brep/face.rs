//! A surface with the loops that bound the part of it that counts.

use glam::DAffine3;

use super::locator::Window;
use super::region::Region;
use super::trim::Trim;
use crate::analysis::knot_lines;
use crate::fitting::FitError;
use crate::nurbs::tolerance::SAME_KNOT;
use crate::nurbs::{Along, Bounds, NurbsError, NurbsSurface, Side};

/// In degrees. A smaller crease is what a rounded file has anyway, and does not part two faces.
const LEAST_CREASE: f64 = 0.1;

#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Clamped. Only one from another program's file may have a crease inside.
    pub surface: NurbsSurface,
    /// The outer one runs anticlockwise in the domain and comes first. Those of the holes run clockwise.
    pub loops: Vec<Vec<Trim>>,
    /// Whether its outside is opposite to the surface's normal.
    pub is_reversed: bool,
}

/// For u and for v, the ends of the domain and the values between them at which the surface has a crease or a gap.
pub fn creases(surface: &NurbsSurface) -> [Vec<f64>; 2] {
    let mut values = surface.domain().map(Vec::from);
    for seam in knot_lines(surface) {
        if seam.angle > LEAST_CREASE || seam.grade.geometric < 0 {
            values[seam.edges[0].along.other() as usize].push(seam.edges[0].at);
        }
    }
    for list in &mut values {
        list.sort_by(f64::total_cmp);
    }
    values
}

impl NurbsSurface {
    /// A part of the surface, clamped, with the parameters that it had.
    pub(crate) fn within(&self, [us, vs]: Window) -> Result<Self, NurbsError> {
        self.with_rows(Along::U, |row| row.trimmed(us))?.with_rows(Along::V, |row| row.trimmed(vs))
    }

    /// From (u, v, height) to space, if it is an evenly parametrised parallelogram.
    pub(super) fn as_affine_map(&self) -> Option<DAffine3> {
        let &[first, across, along, last] = self.points() else { return None };
        let [[left, right], [bottom, top]] = self.domain();
        let axes = [(along - first) / (right - left), (across - first) / (top - bottom)];
        let normal = axes[0].cross(axes[1]).try_normalize()?;
        let is_even = self.weights().iter().all(|&weight| weight == self.weights()[0])
            && (along + across - first).distance(last) <= self.bounds().negligible();
        is_even.then(|| DAffine3::from_cols(axes[0], axes[1], normal, first - axes[0] * left - axes[1] * bottom))
    }
}

impl Face {
    /// All of a surface that has no crease.
    pub fn whole(surface: &NurbsSurface) -> Result<Self, NurbsError> {
        let surface = surface.clamped()?;
        let [[left, right], [bottom, top]] = surface.domain();
        let sides = vec![
            Trim::isoline(&surface, Along::U, bottom, [left, right])?,
            Trim::isoline(&surface, Along::V, right, [bottom, top])?,
            Trim::isoline(&surface, Along::U, top, [right, left])?,
            Trim::isoline(&surface, Along::V, left, [top, bottom])?,
        ];
        Ok(Self { surface, loops: vec![sides], is_reversed: false })
    }

    /// A face for each part between the creases that has an area.
    pub fn all_of(surface: &NurbsSurface) -> Result<Vec<Self>, NurbsError> {
        let [us, vs] = creases(surface);
        let mut faces = Vec::new();
        for us in us.windows(2) {
            let strip = surface.with_rows(Along::U, |row| row.trimmed([us[0], us[1]]))?;
            for vs in vs.windows(2) {
                let part = strip.with_rows(Along::V, |row| row.trimmed([vs[0], vs[1]]))?;
                let has_normal = |share: &f64| part.normal_from(part.place_at([*share; 2]), [Side::After; 2]).is_some();
                if [0.1, 0.5, 0.9].iter().any(has_normal) {
                    faces.push(Self::whole(&part)?);
                }
            }
        }
        Ok(faces)
    }

    pub fn trims(&self) -> impl Iterator<Item = &Trim> + Clone {
        self.loops.iter().flatten()
    }

    /// Whether it is all of its surface.
    pub fn is_whole(&self) -> bool {
        let domain = self.surface.domain();
        let is_on_border = |trim: &Trim| {
            let [from, to] = trim.places();
            let is_at = |axis: usize, limit: f64| {
                let slack = SAME_KNOT * (domain[axis][1] - domain[axis][0]);
                (from[axis] - limit).abs() <= slack && (to[axis] - limit).abs() <= slack
            };
            trim.path.points().len() == 2 && (0..2).any(|axis| domain[axis].iter().any(|&limit| is_at(axis, limit)))
        };
        self.trims().all(is_on_border)
    }

    /// The part of the domain that its loops lie in.
    pub fn window(&self) -> Window {
        let bounds = self.trims().map(|trim| trim.path.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let domain = self.surface.domain();
        [0, 1].map(|axis| [bounds.min[axis].max(domain[axis][0]), bounds.max[axis].min(domain[axis][1])])
    }

    pub fn region(&self) -> Region {
        Region::within(&self.loops)
    }

    /// The same loops on another surface, whose domain holds this one's.
    pub fn on(&self, surface: &NurbsSurface, tolerance: f64) -> Result<Self, FitError> {
        let surface = surface.within(self.surface.domain())?;
        let ring = |ring: &Vec<Trim>| ring.iter().map(|trim| trim.on(&surface, tolerance)).collect();
        let loops = self.loops.iter().map(ring).collect::<Result<_, _>>()?;
        Ok(Self { surface, loops, is_reversed: self.is_reversed })
    }

    pub fn mapped(&self, map: DAffine3) -> Result<Self, NurbsError> {
        let mut face = self.clone();
        face.surface = self.surface.mapped(|point| map.transform_point3(point))?;
        for trim in face.loops.iter_mut().flatten() {
            trim.curve = trim.curve.mapped(|point| map.transform_point3(point))?;
        }
        face.is_reversed ^= map.matrix3.determinant() < 0.0;
        Ok(face)
    }
}
