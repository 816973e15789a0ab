//! The unit shapes that every proper quadric is an image of. Each is exactly a NURBS.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat4, DVec3, DVec4};

use crate::nurbs::{Knots, NurbsCurve, NurbsError, NurbsSurface};

/// A sheet of the two-sheet hyperboloid starts at height 1, and must reach past that to have any area.
const MIN_SHEET_HEIGHT: f64 = 1.01;

/// The quadrics that have a name of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are the shapes")]
pub enum QuadricKind {
    Sphere,
    Ellipsoid,
    Cone,
    EllipticCylinder,
    ParabolicCylinder,
    HyperbolicCylinder,
    EllipticParaboloid,
    HyperbolicParaboloid,
    OneSheet,
    TwoSheets,
}

struct Facts {
    /// The `kind` in files.
    kind: &'static str,
    name: &'static str,
    /// The unit equation's factors of x², y², z², then of y, z and 1.
    factors: [i8; 6],
}

impl QuadricKind {
    pub(crate) const ALL: [Self; 10] = [
        Self::Sphere,
        Self::Ellipsoid,
        Self::Cone,
        Self::EllipticCylinder,
        Self::ParabolicCylinder,
        Self::HyperbolicCylinder,
        Self::EllipticParaboloid,
        Self::HyperbolicParaboloid,
        Self::OneSheet,
        Self::TwoSheets,
    ];

    fn facts(self) -> Facts {
        match self {
            Self::Sphere => Facts { kind: "sphere", name: "Sphere", factors: [1, 1, 1, 0, 0, -1] },
            Self::Ellipsoid => Facts { kind: "ellipsoid", name: "Ellipsoid", factors: [1, 1, 1, 0, 0, -1] },
            Self::Cone => Facts { kind: "cone", name: "Elliptic cone", factors: [1, 1, -1, 0, 0, 0] },
            Self::EllipticCylinder => {
                Facts { kind: "cylinder", name: "Elliptic cylinder", factors: [1, 1, 0, 0, 0, -1] }
            }
            Self::ParabolicCylinder => {
                Facts { kind: "parabolic-cylinder", name: "Parabolic cylinder", factors: [1, 0, 0, -1, 0, 0] }
            }
            Self::HyperbolicCylinder => {
                Facts { kind: "hyperbolic-cylinder", name: "Hyperbolic cylinder", factors: [1, -1, 0, 0, 0, -1] }
            }
            Self::EllipticParaboloid => {
                Facts { kind: "elliptic-paraboloid", name: "Elliptic paraboloid", factors: [1, 1, 0, 0, -1, 0] }
            }
            Self::HyperbolicParaboloid => {
                Facts { kind: "hyperbolic-paraboloid", name: "Hyperbolic paraboloid", factors: [1, -1, 0, 0, -1, 0] }
            }
            Self::OneSheet => {
                Facts { kind: "one-sheet-hyperboloid", name: "Hyperboloid of one sheet", factors: [1, 1, -1, 0, 0, -1] }
            }
            Self::TwoSheets => {
                Facts { kind: "two-sheet-hyperboloid", name: "Hyperboloid of two sheets", factors: [1, 1, -1, 0, 0, 1] }
            }
        }
    }

    pub(crate) fn kind(self) -> &'static str {
        self.facts().kind
    }

    pub(crate) fn name(self) -> &'static str {
        self.facts().name
    }

    pub(crate) fn unit_factors(self) -> [i8; 6] {
        self.facts().factors
    }

    pub(crate) fn is_closed(self) -> bool {
        matches!(self, Self::Sphere | Self::Ellipsoid)
    }

    /// Whether the shape is swept from a hyperbola, which its radii give no end to.
    pub(crate) fn has_hyperbolic_profile(self) -> bool {
        matches!(self, Self::OneSheet | Self::TwoSheets | Self::HyperbolicCylinder)
    }

    /// Q, where the unit shape is the points p = (x, y, z, 1) with pᵀQp = 0.
    pub(crate) fn unit_matrix(self) -> DMat4 {
        let [xx, yy, zz, y, z, constant] = self.unit_factors().map(f64::from);
        let last = DVec4::new(0.0, y / 2.0, z / 2.0, constant);
        DMat4::from_cols(DVec4::X * xx, DVec4::new(0.0, yy, 0.0, last.y), DVec4::new(0.0, 0.0, zz, last.z), last)
    }

    /// The unit shape, at least as far as it is within `reach` of the origin along each axis.
    pub(crate) fn unit_sheets(self, reach: DVec3) -> Result<Vec<NurbsSurface>, NurbsError> {
        let xz = |x: f64, z: f64| DVec3::new(x, 0.0, z);
        let revolved = |profile: NurbsCurve| NurbsSurface::revolved(&profile, DVec3::ZERO, DVec3::Z, 360.0);
        let upright = |base: NurbsCurve| {
            NurbsSurface::extruded(&base.mapped(|point| point.with_z(-reach.z))?, DVec3::Z * 2.0 * reach.z)
        };
        let with_opposite = |sheet: NurbsSurface, signs: DVec3| Ok(vec![sheet.mapped(|point| point * signs)?, sheet]);
        let height = reach.z;
        let upside_down = DVec3::new(1.0, -1.0, -1.0);
        let sheet = match self {
            Self::Sphere | Self::Ellipsoid => {
                revolved(NurbsCurve::arc(DVec3::ZERO, [DVec3::X, DVec3::Z], [-FRAC_PI_2, FRAC_PI_2])?)
            }
            Self::Cone => {
                return with_opposite(revolved(NurbsCurve::bezier(&[DVec3::ZERO, xz(height, height)])?)?, upside_down);
            }
            Self::EllipticCylinder => revolved(NurbsCurve::bezier(&[xz(1.0, -height), xz(1.0, height)])?),
            Self::ParabolicCylinder => {
                let x = reach.x.min(reach.y.sqrt());
                upright(NurbsCurve::bezier(&[
                    DVec3::new(-x, x * x, 0.0),
                    DVec3::NEG_Y * x * x,
                    DVec3::new(x, x * x, 0.0),
                ])?)
            }
            Self::HyperbolicCylinder => {
                let branch = hyperbola([DVec3::X, DVec3::Y], [-reach.y.asinh(), reach.y.asinh()])?;
                return with_opposite(upright(branch)?, DVec3::new(-1.0, -1.0, 1.0));
            }
            Self::EllipticParaboloid => {
                revolved(NurbsCurve::bezier(&[DVec3::ZERO, xz(height.sqrt() / 2.0, 0.0), xz(height.sqrt(), height)])?)
            }
            Self::HyperbolicParaboloid => {
                // The Bézier points of x² over -r..r are r², -r² and r².
                let along = |index: usize, reach: f64| {
                    ((index as f64 - 1.0) * reach, if index == 1 { -reach * reach } else { reach * reach })
                };
                let knots = Knots::clamped(2, &[0.0, 1.0])?;
                NurbsSurface::from_controls([knots.clone(), knots], [false; 2], |[row, column]| {
                    let (x, xx) = along(row, reach.x);
                    let (y, yy) = along(column, reach.y);
                    (DVec3::new(x, y, xx - yy), 1.0)
                })
            }
            Self::OneSheet => revolved(hyperbola([DVec3::X, DVec3::Z], [-height.asinh(), height.asinh()])?),
            Self::TwoSheets => {
                return with_opposite(
                    revolved(hyperbola([DVec3::Z, DVec3::X], [0.0, height.max(MIN_SHEET_HEIGHT).acosh()])?)?,
                    upside_down,
                );
            }
        };
        Ok(vec![sheet?])
    }
}

/// A·cosh t + B·sinh t as one rational quadratic.
fn hyperbola([a, b]: [DVec3; 2], [from, to]: [f64; 2]) -> Result<NurbsCurve, NurbsError> {
    let at = |t: f64| a * t.cosh() + b * t.sinh();
    let weight = ((to - from) / 2.0).cosh();
    NurbsCurve::new(
        Knots::clamped(2, &[0.0, 1.0])?,
        vec![at(from), at(from.midpoint(to)) / weight, at(to)],
        vec![1.0, weight, 1.0],
    )
}
