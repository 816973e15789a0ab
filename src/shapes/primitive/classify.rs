//! Ax² + By² + Cz² + Dxy + Eyz + Fxz + Gx + Hy + Jz + K = 0, classified by its eigenvalues.

use glam::{DAffine3, DMat3, DMat4, DVec3, Vec4Swizzles};

use super::unit_quadric::QuadricKind;
use crate::nurbs::{Bounds, NurbsCurve, NurbsError, NurbsSurface};

/// A number counts as zero when it is below this share of those that it came from.
const CANCELLED: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Proper(QuadricKind),
    CrossingPlanes,
    ParallelPlanes,
    Plane,
    Line,
    Point,
    Nothing,
    Everything,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Self::Proper(kind) => kind.name(),
            Self::CrossingPlanes => "Two crossing planes",
            Self::ParallelPlanes => "Two parallel planes",
            Self::Plane => "One plane",
            Self::Line => "A line",
            Self::Point => "A single point",
            Self::Nothing => "Nothing",
            Self::Everything => "All of space",
        }
    }
}

pub fn matrix([a, b, c, d, e, f, g, h, j, k]: [f64; 10]) -> DMat4 {
    DMat4::from_cols_array(&[2.0 * a, d, f, g, d, 2.0 * b, e, h, f, e, 2.0 * c, j, g, h, j, 2.0 * k]) * 0.5
}

/// A quadric as the image of a unit shape.
#[derive(Clone, Copy, Debug)]
pub struct Classified {
    pub class: Class,
    from_unit: DAffine3,
}

/// A principal direction, with the factor of its square.
#[derive(Clone, Copy)]
struct Axis {
    direction: DVec3,
    square: f64,
}

fn principal_axes(quadratic: DMat3) -> [Axis; 3] {
    let eigen = nalgebra::Matrix3::from_column_slice(&quadratic.to_cols_array()).symmetric_eigen();
    let largest = eigen.eigenvalues.amax();
    [0, 1, 2].map(|index| {
        let square = eigen.eigenvalues[index];
        Axis {
            direction: DVec3::from_slice(eigen.eigenvectors.column(index).as_slice()),
            square: if square.abs() > CANCELLED * largest { square } else { 0.0 },
        }
    })
}

pub fn classify(coefficients: [f64; 10]) -> Classified {
    use QuadricKind::*;
    let matrix = matrix(coefficients);
    let linear = matrix.w_axis.xyz();
    let constant = matrix.w_axis.w;
    let mut axes = principal_axes(DMat3::from_mat4(matrix));
    // Completing the squares leaves Σ λ·t² + 2·slope·p = level.
    let curved = axes.iter().filter(|axis| axis.square != 0.0);
    let mut center: DVec3 = curved.clone().map(|axis| -axis.direction * linear.dot(axis.direction) / axis.square).sum();
    let terms = curved.map(|axis| linear.dot(axis.direction).powi(2) / axis.square).chain([-constant]);
    let total: f64 = terms.clone().sum();
    let level = if total.abs() > CANCELLED * terms.map(f64::abs).sum::<f64>() { total } else { 0.0 };
    let slope: DVec3 =
        axes.iter().filter(|axis| axis.square == 0.0).map(|axis| axis.direction * linear.dot(axis.direction)).sum();
    let is_sloped = slope.length() > CANCELLED * linear.length();
    // The sign of the equation is chosen for a positive level, or else for more positive squares than negative.
    let balance: f64 = axes.iter().filter(|axis| axis.square != 0.0).map(|axis| axis.square.signum()).sum();
    let sign = if level != 0.0 && !is_sloped { level.signum() } else { (balance + 0.5).signum() };
    for axis in &mut axes {
        axis.square *= sign;
    }
    axes.sort_by_key(|axis| (axis.square == 0.0, axis.square < 0.0));
    let counts =
        [axes.iter().filter(|axis| axis.square > 0.0).count(), axes.iter().filter(|axis| axis.square < 0.0).count()];
    let scaled = |level: f64| {
        axes.map(|axis| axis.direction * if axis.square == 0.0 { 1.0 } else { (level / axis.square).abs().sqrt() })
    };
    let (class, [x, y, z]) = if is_sloped {
        center += slope * level / (2.0 * slope.length_squared());
        let rise = -sign * slope.normalize();
        let [x, y, _] = scaled(2.0 * slope.length());
        match counts {
            [2, 0] => (Class::Proper(EllipticParaboloid), [x, y, rise]),
            [1, 1] => (Class::Proper(HyperbolicParaboloid), [x, y, rise]),
            [1, 0] => (Class::Proper(ParabolicCylinder), [x, rise, x.normalize().cross(rise)]),
            _ => (Class::Plane, [rise, rise.any_orthonormal_pair().0, rise.any_orthonormal_pair().1]),
        }
    } else if level == 0.0 {
        let class = match counts {
            [3, 0] => Class::Point,
            [2, 1] => Class::Proper(Cone),
            [2, 0] => Class::Line,
            [1, 1] => Class::CrossingPlanes,
            [1, 0] => Class::Plane,
            _ => Class::Everything,
        };
        (class, scaled(axes[0].square))
    } else {
        let [x, y, z] = scaled(level);
        let is_round = axes.iter().all(|axis| (axis.square / axes[0].square - 1.0).abs() <= CANCELLED);
        match counts {
            [3, 0] => (Class::Proper(if is_round { Sphere } else { Ellipsoid }), [x, y, z]),
            [2, 1] => (Class::Proper(OneSheet), [x, y, z]),
            [1, 2] => (Class::Proper(TwoSheets), [y, z, x]),
            [2, 0] => (Class::Proper(EllipticCylinder), [x, y, z]),
            [1, 1] => (Class::Proper(HyperbolicCylinder), [x, y, z]),
            [1, 0] => (Class::ParallelPlanes, [x, y, z]),
            _ => (Class::Nothing, [x, y, z]),
        }
    };
    // Every unit shape is its own mirror image in x, so that axis can be turned to keep the frame right-handed.
    Classified { class, from_unit: DAffine3::from_cols(x * x.dot(y.cross(z)).signum(), y, z, center) }
}

impl Classified {
    pub fn is_endless(&self) -> bool {
        !matches!(self.class, Class::Proper(kind) if kind.is_closed())
    }

    /// Exact surfaces that cover at least the part inside the box.
    pub fn sheets(&self, within: Bounds) -> Result<Vec<NurbsSurface>, NurbsError> {
        let to_unit = self.from_unit.inverse();
        let seen = Bounds::of(within.corners().map(|corner| to_unit.transform_point3(corner)));
        let reach = seen.min.abs().max(seen.max.abs());
        let plane = |through: f64, slant: f64| {
            let ends = [seen.min.y, seen.max.y].map(|y| DVec3::new(through + slant * y, y, seen.min.z));
            NurbsSurface::extruded(&NurbsCurve::bezier(&ends)?, DVec3::Z * (seen.max.z - seen.min.z))
        };
        let unit = match self.class {
            Class::Proper(kind) => kind.unit_sheets(reach)?,
            Class::CrossingPlanes => vec![plane(0.0, 1.0)?, plane(0.0, -1.0)?],
            Class::ParallelPlanes => vec![plane(1.0, 0.0)?, plane(-1.0, 0.0)?],
            Class::Plane => vec![plane(0.0, 0.0)?],
            Class::Line | Class::Point | Class::Nothing | Class::Everything => Vec::new(),
        };
        unit.iter().map(|sheet| sheet.mapped(|point| self.from_unit.transform_point3(point))).collect()
    }
}
