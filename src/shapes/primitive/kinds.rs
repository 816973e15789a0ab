//! The numbers of each quadric, torus, superellipsoid and blob, and the handles that change them.

use glam::{DMat4, DVec3};

use super::blob::MAX_BALLS;
use super::{Ball, Blob, Cut, Falloff, QuadricKind, general, quadric};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::parameters::{Parameter, Parametric, Rule};
use crate::shapes::{Grip, ShapeError};

/// In the shape's own coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    /// A hyperboloid is drawn to `extent` times its third radius; the others to their radii.
    Quadric {
        kind: QuadricKind,
        radii: DVec3,
        extent: f64,
        cut: Option<Cut>,
    },
    /// An endless one is cut off at the `corners` of a box.
    General {
        coefficients: [f64; 10],
        corners: [DVec3; 2],
        cut: Option<Cut>,
    },
    /// The tube's radius along the axis is `aspect` times `minor`.
    Torus {
        major: f64,
        minor: f64,
        aspect: f64,
    },
    Superellipsoid {
        radii: DVec3,
        exponents: [f64; 2],
    },
    Blob(Blob),
}

impl Primitive {
    /// One of each kind, about 10 units in radius.
    pub fn samples() -> Vec<Self> {
        let quadric = |kind| {
            let radii = match kind {
                QuadricKind::Sphere | QuadricKind::Cone => DVec3::splat(8.0),
                QuadricKind::OneSheet | QuadricKind::TwoSheets | QuadricKind::HyperbolicCylinder => {
                    DVec3::new(4.0, 3.0, 4.0)
                }
                _ => DVec3::new(10.0, 7.0, 6.0),
            };
            Self::Quadric { kind, radii, extent: 2.0, cut: None }
        };
        let ball = |x| Ball { center: DVec3::X * x, radius: 10.0, strength: 1.0 };
        let others = [
            Self::General {
                coefficients: [1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -9.0],
                corners: [DVec3::splat(-10.0), DVec3::splat(10.0)],
                cut: None,
            },
            Self::Torus { major: 8.0, minor: 3.0, aspect: 1.0 },
            Self::Superellipsoid { radii: DVec3::new(10.0, 8.0, 6.0), exponents: [0.4, 0.4] },
            Self::Blob(Blob { falloff: Falloff::Soft, threshold: 0.5, balls: vec![ball(-6.0), ball(6.0)] }),
        ];
        QuadricKind::ALL.map(quadric).into_iter().chain(others).collect()
    }

    /// The `kind` in files and reports.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Quadric { kind, .. } => kind.kind(),
            Self::General { .. } => "quadric",
            Self::Torus { .. } => "torus",
            Self::Superellipsoid { .. } => "superellipsoid",
            Self::Blob(_) => "blob",
        }
    }

    /// What the shape is; a general quadric answers with its class.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Quadric { kind, .. } => kind.name(),
            Self::General { coefficients, .. } => general::classify(*coefficients).class.name(),
            Self::Torus { .. } => "Torus",
            Self::Superellipsoid { .. } => "Superellipsoid",
            Self::Blob(_) => "Blob",
        }
    }

    pub fn cut(&self) -> Option<Cut> {
        if let Self::Quadric { cut, .. } | Self::General { cut, .. } = self { *cut } else { None }
    }

    /// The cutting plane of a shape that can have one.
    pub fn cut_mut(&mut self) -> Option<&mut Option<Cut>> {
        if let Self::Quadric { cut, .. } | Self::General { cut, .. } = self { Some(cut) } else { None }
    }

    /// The same shape, `factor` times as large.
    pub fn scaled(mut self, factor: f64) -> Self {
        if let Self::General { coefficients, .. } = &mut self {
            coefficients[6..].iter_mut().zip([1, 1, 1, 2]).for_each(|(value, power)| *value *= factor.powi(power));
        }
        if let Self::Blob(blob) = &mut self {
            blob.balls
                .iter_mut()
                .for_each(|ball| (ball.center, ball.radius) = (ball.center * factor, ball.radius * factor));
        }
        let lengths =
            self.parameters().into_iter().filter(|parameter| matches!(parameter.rule, Rule::Length | Rule::Place));
        lengths.flat_map(|parameter| parameter.values).for_each(|value| *value *= factor);
        self
    }

    /// A quadric's radii, with a sphere's one radius for all three.
    pub fn radii(&self) -> DVec3 {
        match *self {
            Self::Quadric { kind: QuadricKind::Sphere, radii, .. } => DVec3::splat(radii.x),
            Self::Quadric { radii, .. } | Self::Superellipsoid { radii, .. } => radii,
            _ => DVec3::ONE,
        }
    }

    /// Q, where a quadric is the points p = (x, y, z, 1) with pᵀQp = 0.
    pub fn matrix(&self) -> Option<DMat4> {
        let to_unit = DMat4::from_scale(self.radii().recip());
        match self {
            Self::Quadric { kind, .. } => Some(to_unit * kind.unit_matrix() * to_unit),
            Self::General { coefficients, .. } => Some(general::matrix(*coefficients)),
            _ => None,
        }
    }

    /// The box that an endless general quadric is cut off at.
    pub fn limits(&self) -> Option<Bounds> {
        let Self::General { coefficients, corners, .. } = self else { return None };
        general::classify(*coefficients).is_endless().then(|| Bounds::of(*corners))
    }

    pub(super) fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        Ok(match *self {
            Self::Quadric { kind, extent, .. } => {
                let reach = match kind {
                    QuadricKind::OneSheet | QuadricKind::TwoSheets => DVec3::splat(extent),
                    QuadricKind::HyperbolicCylinder => DVec3::new(1.0, extent, 1.0),
                    _ => DVec3::ONE,
                };
                kind.unit_sheets(reach)?
                    .iter()
                    .map(|sheet| sheet.mapped(|point| point * self.radii()))
                    .collect::<Result<_, _>>()?
            }
            Self::General { coefficients, corners, .. } => {
                general::classify(coefficients).sheets(Bounds::of(corners))?
            }
            Self::Torus { major, minor, aspect } => vec![quadric::torus(major, [minor, minor * aspect])?],
            Self::Superellipsoid { .. } | Self::Blob(_) => Vec::new(),
        })
    }

    pub(super) fn validate(&mut self) -> Result<(), ShapeError> {
        self.check()?;
        if let Self::Quadric { kind: QuadricKind::Sphere, radii, .. } = self {
            *radii = DVec3::splat(radii.x);
        }
        self.cut().iter_mut().try_for_each(Cut::check)?;
        match self {
            Self::Torus { major, minor, .. } if *minor >= *major => Err(ShapeError::Unfit(
                "the minor radius must be below the major radius, or the tube passes through itself",
            )),
            Self::General { corners: [low, high], .. } if !low.cmplt(*high).all() => {
                Err(ShapeError::Unfit("the box must run from smaller coordinates to larger ones"))
            }
            Self::Blob(blob) if !(1..=MAX_BALLS).contains(&blob.balls.len()) => {
                Err(ShapeError::Unfit("a blob has from 1 to 10000 balls"))
            }
            Self::Blob(blob) => blob
                .balls
                .iter_mut()
                .enumerate()
                .try_for_each(|(index, ball)| ball.check().map_err(|error| error.within(format!("ball {index}")))),
            _ => Ok(()),
        }
    }

    /// The handles other than those of the cutting plane. Except on a blob, the first is the origin.
    pub(super) fn own_grips(&self) -> Vec<Grip> {
        let mut grips = vec![Grip::new("Centre", DVec3::ZERO)];
        let radius = |axis: usize| Grip::new(["a", "b", "c"][axis], DVec3::AXES[axis] * self.radii());
        match *self {
            Self::Quadric { kind: QuadricKind::Sphere, .. } => grips.push(Grip { name: "Radius", ..radius(0) }),
            Self::Quadric { .. } | Self::Superellipsoid { .. } => grips.extend([0, 1, 2].map(radius)),
            Self::General { corners, .. } => {
                grips.extend(self.limits().into_iter().flat_map(|_| corners).map(|corner| Grip::new("Box", corner)))
            }
            Self::Torus { major, minor, aspect } => grips.extend([
                Grip::new("Major", DVec3::X * major),
                Grip::new("Minor", DVec3::X * (major + minor)),
                Grip::new("Height", DVec3::new(major, 0.0, minor * aspect)),
            ]),
            Self::Blob(ref blob) => grips = blob.balls.iter().map(|ball| Grip::new("Ball", ball.center)).collect(),
        }
        grips
    }

    pub(super) fn move_own_grip(&mut self, grip: usize, to: DVec3) {
        match (self, grip) {
            (Self::Blob(blob), _) => blob.balls[grip].center = to,
            (Self::Quadric { kind: QuadricKind::Sphere, radii, .. }, _) => *radii = DVec3::splat(to.length()),
            (Self::Quadric { radii, .. } | Self::Superellipsoid { radii, .. }, _) => radii[grip - 1] = to[grip - 1],
            (Self::General { corners, .. }, _) => corners[grip - 1] = to,
            (Self::Torus { major, .. }, 1) => *major = to.x,
            (Self::Torus { major, minor, .. }, 2) => *minor = to.x - *major,
            (Self::Torus { minor, aspect, .. }, _) => {
                *aspect = Some(to.z / *minor).filter(|aspect| (aspect - 1.0).abs() > 0.03).unwrap_or(1.0)
            }
        }
    }
}

impl Parametric for Primitive {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        fn radii_of(radii: &mut DVec3) -> Parameter<'_> {
            Parameter::new("radii", "Radii", Rule::Length, radii.as_mut()).named(&["a", "b", "c"])
        }
        match self {
            Self::Quadric { kind: QuadricKind::Sphere, radii, .. } => {
                vec![Parameter::one("radius", "Radius", Rule::Length, &mut radii.x)]
            }
            Self::Quadric {
                kind: QuadricKind::OneSheet | QuadricKind::TwoSheets | QuadricKind::HyperbolicCylinder,
                radii,
                extent,
                ..
            } => {
                vec![radii_of(radii), Parameter::one("extent", "Extent", Rule::Within(1.01, 20.0), extent).optional()]
            }
            Self::Quadric { radii, .. } => vec![radii_of(radii)],
            Self::General { coefficients, corners: [low, high], .. } => vec![
                Parameter::new("coefficients", "Coefficient", Rule::Number, coefficients)
                    .named(&["A", "B", "C", "D", "E", "F", "G", "H", "J", "K"]),
                Parameter::new("box_from", "Box from", Rule::Place, low.as_mut()).optional(),
                Parameter::new("box_to", "Box to", Rule::Place, high.as_mut()).optional(),
            ],
            Self::Torus { major, minor, aspect } => vec![
                Parameter::one("major_radius", "Major", Rule::Length, major),
                Parameter::one("minor_radius", "Minor", Rule::Length, minor),
                Parameter::one("aspect", "Aspect", Rule::Within(0.01, 100.0), aspect).optional(),
            ],
            Self::Superellipsoid { radii, exponents } => {
                vec![
                    radii_of(radii),
                    Parameter::new("exponents", "Exponent", Rule::Within(0.01, 6.0), exponents).named(&["s1", "s2"]),
                ]
            }
            Self::Blob(blob) => {
                vec![Parameter::one("threshold", "Threshold", Rule::Within(1e-6, 1e6), &mut blob.threshold)]
            }
        }
    }
}
