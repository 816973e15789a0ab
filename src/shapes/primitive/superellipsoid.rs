//! (|x/a|^(2/s2) + |y/b|^(2/s2))^(s2/s1) + |z/c|^(2/s1) = 1, meshed an octant at a time to keep its edges sharp.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::contract::{MeshRequest, PrimitiveKind, radii_grips, radii_parameter};
use crate::mesh::{Fineness, Grid, Mesh, Meshed, Sheet, TooFine, Vertex};
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

/// On the octant's edges the gradient may be endless, so it is taken this far inside.
const NORMAL_INSET: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub struct Superellipsoid {
    pub radii: DVec3,
    /// s1 and s2.
    pub exponents: [f64; 2],
}

impl Parametric for Superellipsoid {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            radii_parameter(&mut self.radii),
            Parameter::new("exponents", "Exponent", Rule::Within(0.01, 6.0), &mut self.exponents).named(&["s1", "s2"]),
        ]
    }
}

impl PrimitiveKind for Superellipsoid {
    fn samples() -> Vec<Self> {
        vec![Self { radii: DVec3::new(10.0, 8.0, 6.0), exponents: [0.4, 0.4] }]
    }

    fn kind(&self) -> &'static str {
        "superellipsoid"
    }

    fn name(&self) -> &'static str {
        "Superellipsoid"
    }

    fn tooltip(&self) -> &'static str {
        "From a box to a pinched star, by two exponents"
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        Ok(Vec::new())
    }

    fn bounds(&self, _sheets: &[NurbsSurface]) -> Bounds {
        Bounds::of([self.radii, -self.radii])
    }

    fn grips(&self) -> Vec<Grip> {
        radii_grips(self.radii)
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        self.radii[grip] = to[grip];
    }

    fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        let own = Fineness { tolerance: request.fineness.tolerance / request.magnification, ..request.fineness };
        Ok(mesh(self.radii, self.exponents, own)?.transformed(request.placement).into())
    }
}

struct Octant {
    radii: DVec3,
    exponents: [f64; 2],
}

fn mesh(radii: DVec3, exponents: [f64; 2], fineness: Fineness) -> Result<Mesh, TooFine> {
    let octant = Octant { radii, exponents };
    // A star has little volume for its area, so the same chords cost it more.
    let turn = if exponents.iter().any(|&exponent| exponent > 2.0) { fineness.turn / 2.0 } else { fineness.turn };
    let grid = octant.grid(Fineness { turn, ..fineness })?;
    if 16 * grid[0].len() * grid[1].len() > crate::mesh::MAX_TRIANGLES {
        return Err(TooFine);
    }
    let mesh = octant.mesh_on(&grid);
    let signs =
        (0..8).map(|bits| DVec3::from_array([0, 1, 2].map(|axis| if bits >> axis & 1 == 0 { 1.0 } else { -1.0 })));
    Ok(Mesh::joined(signs.map(|signs| mesh.clone().transformed(DAffine3::from_scale(signs)))))
}

/// The point `share` of the way round a quarter of |x|^(2/s) + |y|^(2/s) = 1.
fn quarter(exponent: f64, share: f64) -> DVec2 {
    let round = DVec2::new(((1.0 - share) * FRAC_PI_2).sin(), (share * FRAC_PI_2).sin());
    if exponent >= 1.0 {
        return round.powf(exponent);
    }
    // Towards a box, powers of the cosine would crowd every point into the corner, so a ray is followed instead.
    let boxed = round / round.max_element();
    boxed / boxed.powf(2.0 / exponent).element_sum().powf(exponent / 2.0)
}

impl Octant {
    fn on_grid<T>(&self, grid: &Grid, inset: f64, make: impl Fn(DVec2, DVec2) -> T) -> Vec<T> {
        let [around, up] = [(0, self.exponents[1]), (1, self.exponents[0])].map(|(axis, exponent)| {
            grid[axis].iter().map(|share| quarter(exponent, share.clamp(inset, 1.0 - inset))).collect::<Vec<_>>()
        });
        around
            .iter()
            .flat_map(|&around| up.iter().map(move |&up| (around, up)))
            .map(|(around, up)| make(around, up))
            .collect()
    }
}

impl Sheet for Octant {
    /// Near a box the whole turn is in a narrow band, which gets lines of its own so that the faces shade flat.
    fn first_grid(&self) -> Grid {
        [self.exponents[1], self.exponents[0]].map(|exponent| {
            let band = [0.5, 1.0, 2.0, 3.0, 5.0]
                .map(|widths| widths * exponent / TAU)
                .into_iter()
                .filter(|&offset| offset < 0.2);
            let mut lines: Vec<f64> =
                steps([0.0, 1.0], 4).chain(band.flat_map(|offset| [0.5 - offset, 0.5 + offset])).collect();
            lines.sort_by(f64::total_cmp);
            lines
        })
    }

    fn positions(&self, grid: &Grid) -> Vec<DVec3> {
        self.on_grid(grid, 0.0, |around, up| (around * up.x).extend(up.y) * self.radii)
    }

    fn vertices(&self, grid: &Grid) -> Vec<Vertex> {
        let normals = self.on_grid(grid, NORMAL_INSET, |around, up| {
            let around = around.powf(2.0 / self.exponents[1] - 1.0);
            let up = up.powf(2.0 / self.exponents[0] - 1.0);
            ((around * up.x).extend(up.y) / self.radii).normalize_or_zero()
        });
        self.positions(grid)
            .into_iter()
            .zip(normals)
            .map(|(position, normal)| Vertex { position, normal, ..Vertex::default() })
            .collect()
    }
}
