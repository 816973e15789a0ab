//! A surface's derivatives, normals and curvatures.

use glam::{DVec3, DVec4};
use smallvec::{SmallVec, smallvec};

use crate::nurbs::basis::Basis;
use crate::nurbs::{Along, NurbsSurface, Side};

/// Tangents that span less than this share of the square on the longer one give no normal.
const DEGENERATE: f64 = 1e-9;

/// A tangent below this share of the point's coordinates is rounding, and has no direction.
const STANDSTILL: f64 = 1e-12;

/// The limit at a pole is believed only if its cosine with a normal nearby is above this.
const SAME_NORMAL: f64 = 0.999;

/// Shares of a span by which to leave a pole. The longer is for where several rows of the net collapse.
const STEPS_INWARD: [f64; 2] = [1e-3, 3e-2];

#[derive(Clone, Copy, Debug)]
pub struct SurfaceJet {
    pub point: DVec3,
    /// By u and by v.
    pub first: [DVec3; 2],
    /// Twice by u, and twice by v.
    pub second: [DVec3; 2],
    pub twist: DVec3,
}

impl SurfaceJet {
    /// How often each homogeneous derivative is taken by u and by v.
    pub(in crate::nurbs) const ORDERS: [(usize, usize); 6] = [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1)];

    /// From the homogeneous point and its derivatives, by the quotient rule.
    #[inline(always)]
    pub(in crate::nurbs) fn projected(origin: DVec3, [value, u, v, uu, vv, uv]: [DVec4; 6]) -> Self {
        let point = value.truncate() / value.w;
        let own = |derivative: DVec4| derivative.truncate() - point * derivative.w;
        let first = [own(u) / value.w, own(v) / value.w];
        let second = [(own(uu) - 2.0 * u.w * first[0]) / value.w, (own(vv) - 2.0 * v.w * first[1]) / value.w];
        Self { point: origin + point, first, second, twist: (own(uv) - u.w * first[1] - v.w * first[0]) / value.w }
    }

    /// The coefficients of the second fundamental form: L, N and M.
    fn bending(&self, normal: DVec3) -> [f64; 3] {
        [self.second[0], self.second[1], self.twist].map(|derivative| derivative.dot(normal))
    }

    /// The Gaussian and the mean curvature.
    pub fn curvatures(&self, normal: DVec3) -> [f64; 2] {
        let [u, v] = self.first;
        let [l, n, m] = self.bending(normal);
        let area = u.cross(v).length_squared();
        [(l * n - m * m) / area, (l * v.dot(v) + n * u.dot(u) - 2.0 * m * u.dot(v)) / (2.0 * area)]
    }

    /// How sharply the surface bends towards `normal` in a unit direction of its tangent plane.
    pub fn normal_curvature(&self, normal: DVec3, direction: DVec3) -> f64 {
        let [u, v] = self.first;
        let [l, n, m] = self.bending(normal);
        let [a, b] = [direction.cross(v), u.cross(direction)].map(|part| part.dot(normal) / u.cross(v).dot(normal));
        l * a * a + 2.0 * m * a * b + n * b * b
    }
}

impl NurbsSurface {
    fn basis(&self, along: Along, (value, side): (f64, Side), order: usize) -> Basis {
        let knots = self.knots_along(along);
        let (span, value) = knots.located(value, side);
        knots.basis(span, value, order)
    }

    /// Some columns of the net, from `first` on, blended along u: the value of each and its derivatives.
    fn blend_columns<const ORDERS: usize>(
        &self,
        in_u: &Basis,
        first: usize,
        origin: DVec3,
        columns: &mut [[DVec4; ORDERS]],
    ) {
        columns.fill([DVec4::ZERO; ORDERS]);
        for row in 0..=self.degrees()[0] {
            let start = (in_u.first + row) * self.size()[1] + first;
            let shares: [f64; ORDERS] = std::array::from_fn(|order| in_u.row(order)[row]);
            for ((column, point), weight) in
                columns.iter_mut().zip(&self.points()[start..]).zip(&self.weights()[start..])
            {
                let control = (*point - origin).extend(1.0) * *weight;
                for order in 0..ORDERS {
                    column[order] += control * shares[order];
                }
            }
        }
    }

    /// At any degree.
    pub(super) fn general_point(&self, [u, v]: [f64; 2]) -> DVec3 {
        let in_u = self.basis(Along::U, (u, Side::After), 0);
        let in_v = self.basis(Along::V, (v, Side::After), 0);
        let origin = self.control([in_u.first, in_v.first]).0;
        let mut columns: SmallVec<[_; 16]> = smallvec![[DVec4::ZERO]; in_v.row(0).len()];
        self.blend_columns(&in_u, in_v.first, origin, &mut columns);
        let sum: DVec4 = columns.iter().zip(in_v.row(0)).map(|([column], &share)| *column * share).sum();
        origin + sum.truncate() / sum.w
    }

    pub(crate) fn jet(&self, uv: [f64; 2], sides: [Side; 2]) -> SurfaceJet {
        if let Some(jet) = self.unrolled_jet(uv, sides) {
            return jet;
        }
        let in_u = self.basis(Along::U, (uv[0], sides[0]), 2);
        let in_v = self.basis(Along::V, (uv[1], sides[1]), 2);
        let origin = self.control([in_u.first, in_v.first]).0;
        let mut columns = vec![[DVec4::ZERO; 3]; in_v.row(0).len()];
        self.blend_columns(&in_u, in_v.first, origin, &mut columns);
        across(&columns, &in_v, origin)
    }

    /// The jets on a grid, with v running fastest.
    pub(crate) fn jets(&self, [us, vs]: [&[(f64, Side)]; 2]) -> Vec<SurfaceJet> {
        let mut rows = JetRows::new(self, vs);
        let mut jets = Vec::with_capacity(us.len() * vs.len());
        for &u in us {
            jets.extend(rows.at(u));
        }
        jets
    }

    /// The unit normal, unless the tangents vanish or are parallel.
    pub(crate) fn regular_normal(&self, jet: &SurfaceJet) -> Option<DVec3> {
        let [u, v] = [0, 1].map(|index| jet.first[index] * (self.domain()[index][1] - self.domain()[index][0]));
        let longest = u.length_squared().max(v.length_squared());
        let moves = longest.sqrt() > STANDSTILL * jet.point.abs().max_element();
        u.cross(v).try_normalize().filter(|_| moves && u.cross(v).length() > DEGENERATE * longest)
    }

    /// The unit normal. At a pole it is the limit from inside the surface.
    pub(crate) fn normal_from(&self, uv: [f64; 2], sides: [Side; 2]) -> Option<DVec3> {
        let jet = self.jet(uv, sides);
        self.regular_normal(&jet).or_else(|| {
            let (near, _) = self.regular_near(uv, sides)?;
            let [su, sv] = self.inward(uv, sides);
            let [u, v] = jet.first;
            let [uu, vv] = jet.second;
            // Where u × v vanishes, its derivative on the way in has the limit's direction, if it has any.
            let limit = ((uu * su + jet.twist * sv).cross(v) + u.cross(jet.twist * su + vv * sv)).normalize_or_zero();
            Some(if limit.dot(near) > SAME_NORMAL { limit } else { near })
        })
    }

    /// A step of the span's length in each parameter, into the span that `sides` choose.
    fn inward(&self, uv: [f64; 2], sides: [Side; 2]) -> [f64; 2] {
        [0, 1].map(|index| {
            let knots = &self.knots()[index];
            let [from, to] = knots.span_domain(knots.span(uv[index], sides[index]));
            if uv[index] - from < to - uv[index] { to - from } else { from - to }
        })
    }

    /// The normal and the jet a short way in from a degenerate point.
    pub(crate) fn regular_near(&self, uv: [f64; 2], sides: [Side; 2]) -> Option<(DVec3, SurfaceJet)> {
        let step = self.inward(uv, sides);
        STEPS_INWARD.into_iter().find_map(|share| {
            let jet = self.jet([0, 1].map(|index| uv[index] + share * step[index]), sides);
            Some((self.regular_normal(&jet)?, jet))
        })
    }
}

/// Gives the jets at the same values of v for one u after another, with each basis worked out once.
pub struct JetRows<'a> {
    surface: &'a NurbsSurface,
    in_vs: Vec<Basis>,
    first_column: usize,
    columns: Vec<[DVec4; 3]>,
}

impl<'a> JetRows<'a> {
    pub fn new(surface: &'a NurbsSurface, vs: &[(f64, Side)]) -> Self {
        let in_vs = Vec::from_iter(vs.iter().map(|&v| surface.basis(Along::V, v, 2)));
        let firsts = in_vs.iter().map(|in_v| in_v.first);
        let first_column = firsts.clone().min().unwrap_or(0);
        let end = firsts.max().map_or(0, |last| last + surface.degrees()[1] + 1);
        Self { surface, in_vs, first_column, columns: vec![[DVec4::ZERO; 3]; end - first_column] }
    }

    pub fn at(&mut self, u: (f64, Side)) -> impl ExactSizeIterator<Item = SurfaceJet> {
        let origin = self.surface.points()[0];
        self.surface.blend_columns(&self.surface.basis(Along::U, u, 2), self.first_column, origin, &mut self.columns);
        let Self { in_vs, columns, first_column, .. } = &*self;
        in_vs.iter().map(move |in_v| across(&columns[in_v.first - first_column..], in_v, origin))
    }
}

/// Blends along v the columns that are alive there.
#[inline(always)]
fn across(columns: &[[DVec4; 3]], in_v: &Basis, origin: DVec3) -> SurfaceJet {
    let mut sums = [DVec4::ZERO; 6];
    let shares = in_v.row(0).iter().zip(in_v.row(1)).zip(in_v.row(2));
    for (column, ((&value, &first), &second)) in columns.iter().zip(shares) {
        for (sum, (by_u, by_v)) in sums.iter_mut().zip(SurfaceJet::ORDERS) {
            *sum += column[by_u] * [value, first, second][by_v];
        }
    }
    SurfaceJet::projected(origin, sums)
}
