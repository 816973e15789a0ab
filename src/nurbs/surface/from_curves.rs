//! Surfaces made from curves, each exact: extruded, revolved, lofted and Coons.

use glam::{DVec3, DVec4};

use crate::nurbs::tolerance::DOMAIN_SLACK;
use crate::nurbs::{Along, Knots, LeastSquares, NurbsCurve, NurbsError, NurbsSurface, Side};

/// Sections of a loft count as at least this share of its length apart, which keeps its system well posed.
const MIN_SECTION_SHARE: f64 = 1e-3;

/// Keeps the parameters apart even when every section is the same.
const MIN_SECTION_GAP: f64 = 1e-20;

impl NurbsCurve {
    /// The same curve, clamped, with its parameter running from 0 to 1.
    fn normalised(&self, snap: impl Fn(f64) -> f64) -> Result<Self, NurbsError> {
        let clamped = self.clamped()?;
        let [from, to] = self.domain();
        let values = clamped.knots().values().iter().map(|knot| snap((knot - from) / (to - from))).collect();
        Self::from_controls(Knots::new(self.degree(), values)?, clamped.controls(), false)
    }

    /// The same curve over `knots`, which are its own from 0 to 1 and more, and may have a higher degree.
    pub(crate) fn restated_over(&self, knots: &Knots) -> Result<Self, NurbsError> {
        self.normalised(|knot| knots.snapped_parameter(knot).unwrap_or(knot))?
            .elevated_to(knots.degree())?
            .over(knots.clone(), false)
    }
}

impl Knots {
    /// The fewest clamped knots from 0 to 1 that can hold a curve of each of `all`.
    pub(crate) fn common<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> Result<Self, NurbsError> {
        let degree = all.clone().map(Self::degree).max().unwrap_or(1);
        let mut wanted: Vec<(f64, usize)> = Vec::new();
        for knots in all {
            let [from, to] = knots.domain();
            let runs = knots.between([from, to]).chunk_by(|a, b| a == b);
            wanted.extend(runs.map(|run| ((run[0] - from) / (to - from), run.len() + degree - knots.degree())));
        }
        wanted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let groups = wanted.chunk_by(|a, b| b.0 - a.0 <= DOMAIN_SLACK / 2.0);
        let inner = groups.flat_map(|group| {
            std::iter::repeat_n(group[0].0, group.iter().map(|(_, count)| *count).max().unwrap_or(1))
        });
        Self::clamped(degree, &[0.0].into_iter().chain(inner).chain([1.0]).collect::<Vec<_>>())
    }

    /// The parameter at which a control point counts most: the mean of its knots.
    pub(crate) fn greville(&self, index: usize) -> f64 {
        self.label(index).iter().sum::<f64>() / self.degree() as f64
    }
}

fn compatible(curves: &[NurbsCurve]) -> Result<Vec<NurbsCurve>, NurbsError> {
    let knots = Knots::common(curves.iter().map(NurbsCurve::knots))?;
    curves.iter().map(|curve| curve.restated_over(&knots)).collect()
}

/// The same edge with a weight of 1 at both ends, since neighbouring edges must agree on the weight of their corner.
fn with_unit_ends(edge: &NurbsCurve) -> Result<NurbsCurve, NurbsError> {
    let even = edge.clamped()?.with_equal_end_weights()?;
    let controls = even.controls().map(|(point, weight)| (point, weight / even.weights()[0]));
    NurbsCurve::from_controls(even.knots().clone(), controls, false)
}

/// Parameters from 0 to 1 for compatible sections, spaced by the distances between their control points.
fn section_parameters(sections: &[&NurbsCurve]) -> Vec<f64> {
    let gaps: Vec<f64> = sections
        .windows(2)
        .map(|pair| pair[0].points().iter().zip(pair[1].points()).map(|(a, b)| a.distance(*b)).sum())
        .collect();
    let total: f64 = gaps.iter().sum();
    let mut distances = vec![0.0];
    let mut reached = 0.0;
    for gap in gaps {
        // Sections that coincide still need parameters of their own.
        reached += gap.max(MIN_SECTION_SHARE * total).max(MIN_SECTION_GAP);
        distances.push(reached);
    }
    distances.iter().map(|distance| distance / reached).collect()
}

/// How a loft goes from section to section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skin {
    Straight,
    /// Cubic and C2, as far as the number of sections allows.
    Smooth,
    /// Cubic and C1, with each slope taken from the neighbouring sections alone, so that it cannot swing.
    Taut,
}

impl Skin {
    /// The `parameters` of a closed loft end with that of its return to the first section.
    pub(crate) fn knots(self, parameters: &[f64], closed: bool) -> Result<Knots, NurbsError> {
        let last = parameters.len() - 1;
        let degree = if self == Self::Straight { 1 } else { 3 };
        if self == Self::Taut {
            let doubled: Vec<f64> = parameters.iter().flat_map(|&v| [v; 2]).collect();
            return if closed {
                Knots::periodic(3, &doubled[..=2 * last])
            } else {
                Knots::clamped(3, &doubled[1..=2 * last])
            };
        }
        if closed {
            return Knots::periodic(degree, parameters);
        }
        // Knots at the means of the parameters keep the system well posed (de Boor's averaging).
        let degree = degree.min(last);
        let inner = parameters[1..last].windows(degree).map(|run| run.iter().sum::<f64>() / degree as f64);
        Knots::clamped(degree, &[0.0].into_iter().chain(inner).chain([1.0]).collect::<Vec<_>>())
    }
}

/// That of the chord from the station before to the station after, so the longer step counts for more.
fn slope(rail: &[DVec4], parameters: &[f64], station: usize, closed: bool) -> DVec4 {
    let count = rail.len();
    if !closed {
        let [before, after] = [station.saturating_sub(1), (station + 1).min(count - 1)];
        return (rail[after] - rail[before]) / (parameters[after] - parameters[before]);
    }
    let [before, after] = [(station + count - 1) % count, (station + 1) % count];
    (rail[after] - rail[before]) / (parameters[after] - parameters[before]).rem_euclid(1.0)
}

fn projected(control: DVec4, origin: DVec3, rational: bool) -> (DVec3, f64) {
    (origin + control.truncate() / control.w, if rational { control.w } else { 1.0 })
}

impl NurbsSurface {
    /// The curve runs along u.
    pub(crate) fn extruded(curve: &NurbsCurve, by: DVec3) -> Result<Self, NurbsError> {
        Self::from_rows(
            Along::U,
            &[curve.clone(), curve.mapped(|point| point + by)?],
            Knots::clamped(1, &[0.0, 1.0])?,
            false,
        )
    }

    /// The turn about the unit `axis` runs along u, and the profile along v.
    pub(crate) fn revolved(profile: &NurbsCurve, origin: DVec3, axis: DVec3, degrees: f64) -> Result<Self, NurbsError> {
        let arc = NurbsCurve::arc(DVec3::ZERO, [DVec3::X, DVec3::Y], [0.0, degrees.to_radians()])?;
        let arc = if degrees.abs() == 360.0 { arc.looped()? } else { arc };
        let control = |[turn, index]: [usize; 2]| {
            let point = profile.points()[index];
            let on_arc = arc.points()[turn];
            let radius = (point - origin).reject_from_normalized(axis);
            (
                point - radius + radius * on_arc.x + axis.cross(radius) * on_arc.y,
                profile.weights()[index] * arc.weights()[turn],
            )
        };
        Self::from_controls(
            [arc.knots().clone(), profile.knots().clone()],
            [arc.is_periodic(), profile.is_periodic()],
            control,
        )
    }

    /// The surface through two or more sections, which run along u, and the v of each. A closed one goes on from the
    /// last to the first.
    pub(crate) fn lofted(sections: &[NurbsCurve], skin: Skin, closed: bool) -> Result<(Self, Vec<f64>), NurbsError> {
        let sections = compatible(sections)?;
        let count = sections.len();
        let origin = sections[0].points()[0];
        let width = sections[0].points().len();
        let mut parameters =
            section_parameters(&Vec::from_iter(sections.iter().chain(sections.first().filter(|_| closed))));
        let across = skin.knots(&parameters, closed)?;
        parameters.truncate(count);
        let solve = |index: usize| {
            // Scaling a section's weights leaves it as it is, but would pull the surface towards it.
            let rail: Vec<DVec4> =
                sections.iter().map(|section| section.homogeneous(index, origin) / section.weights()[0]).collect();
            let unknowns = if skin == Skin::Taut { 2 * count } else { count };
            let mut system = LeastSquares::new(unknowns, across.degree() + 1, closed);
            for (station, &v) in parameters.iter().enumerate() {
                let basis = across.basis(across.span(v, Side::After), v, 1);
                system.add(Vec::from_iter(basis.terms(0)), rail[station]);
                if skin == Skin::Taut {
                    system.add(Vec::from_iter(basis.terms(1)), slope(&rail, &parameters, station, closed));
                }
            }
            system.solve()
        };
        let columns: Vec<_> = (0..width).map(solve).collect();
        let rational = sections.iter().any(NurbsCurve::is_rational);
        let control = |[index, row]: [usize; 2]| projected(columns[index][row], origin, rational);
        Ok((Self::from_controls([sections[0].knots().clone(), across], [false, closed], control)?, parameters))
    }

    /// The bilinearly blended patch in four edges that follow one another round a loop.
    pub(crate) fn coons(edges: [&NurbsCurve; 4]) -> Result<Self, NurbsError> {
        let in_u = compatible(&[with_unit_ends(edges[0])?, with_unit_ends(&edges[2].reversed()?)?])?;
        let in_v = compatible(&[with_unit_ends(&edges[3].reversed()?)?, with_unit_ends(edges[1])?])?;
        let origin = in_u[0].points()[0];
        let last = in_u[0].points().len() - 1;
        let rational = edges.iter().any(|edge| edge.is_rational());
        let control = |[row, column]: [usize; 2]| {
            let u = in_u[0].knots().greville(row);
            let v = in_v[0].knots().greville(column);
            let between = |pair: &[NurbsCurve], index, share| {
                pair[0].homogeneous(index, origin).lerp(pair[1].homogeneous(index, origin), share)
            };
            let corners = between(&in_u, 0, v).lerp(between(&in_u, last, v), u);
            projected(between(&in_u, row, v) + between(&in_v, column, u) - corners, origin, rational)
        };
        Self::from_controls([in_u[0].knots().clone(), in_v[0].knots().clone()], [false; 2], control)
    }
}
