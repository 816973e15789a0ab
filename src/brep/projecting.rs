//! The path in a surface's domain of a curve that lies on the surface, and crosses no seam or pole of it.

use glam::{DVec2, DVec3};

use super::locator::SurfaceLocator;
use super::trim::{Trim, probes};
use crate::analysis::{Edge, Locator};
use crate::numbers::steps;
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError};

/// The curve is first cut into at least this many stretches.
const LEAST_STRETCHES: usize = 4;
/// Beside a pole the path may never settle, and so little of it does not matter.
const MAX_HALVINGS: usize = 12;
/// An end is reached from inside in this many steps, since on a seam or a pole it has several places.
const STEPS_TO_AN_END: usize = 4;
/// A foot this many times the slack away has been found on the wrong part of the surface.
const LOST: f64 = 20.0;
/// A point within this many times the slack of a pole is on it.
const AT_POLE: f64 = 12.0;

struct Projection<'a> {
    locator: &'a SurfaceLocator<'a>,
    curve: &'a NurbsCurve,
    tolerance: f64,
    /// How far the curve may be off the surface.
    slack: f64,
    /// Each with the parameter that has collapsed there.
    poles: Vec<(DVec3, Along)>,
    /// Of the cubic pieces so far.
    breaks: Vec<f64>,
    controls: Vec<DVec2>,
}

impl SurfaceLocator<'_> {
    pub fn trim_along(&self, curve: &NurbsCurve, tolerance: f64) -> Result<Trim, NurbsError> {
        self.projected(curve, tolerance, tolerance)
    }

    /// For an edge from a file, which may be `slack` off the surface. One within `gap` of an isoline becomes that.
    pub(super) fn side_along(
        &self,
        curve: &NurbsCurve,
        tolerance: f64,
        gap: f64,
        slack: f64,
    ) -> Result<Trim, NurbsError> {
        if let Some(map) = self.surface.as_affine_map() {
            let inverse = map.inverse();
            let path = curve.mapped(|point| inverse.transform_point3(point).with_z(0.0))?;
            return Ok(Trim { path, curve: curve.clone(), is_pole: false });
        }
        let course = self.projected(curve, f64::INFINITY, slack)?;
        match self.isoline_under(&course, gap) {
            Some(isoline) => Ok(isoline),
            None => self.projected(curve, tolerance, slack),
        }
    }

    fn isoline_under(&self, trim: &Trim, gap: f64) -> Option<Trim> {
        let meant = |place: DVec2| [0, 1].map(|axis| self.surface.knots()[axis].nearest_meant(place[axis]));
        let [from, to] = trim.places().map(meant);
        let middle = meant(trim.place(trim.path.knots().at_share(0.5)));
        // Both faces of an edge may do this, and must still be sewn.
        let reach = gap / 3.0;
        let isoline = |along: Along| {
            let at = along.other().of(middle);
            let range = [along.of(from), along.of(to)];
            let is_at_end =
                |end: usize| self.surface.at(along.pair(range[end], at)).distance(trim.ends()[end]) <= reach;
            if !(is_at_end(0) && is_at_end(1)) {
                return None;
            }
            let isoline = Trim::isoline(self.surface, along, at, range).ok()?;
            let locator = Locator::new(&isoline.curve);
            let mut points = probes(&trim.curve, 2 * trim.curve.points().len() + 1);
            points.all(|point| locator.closest(point).distance <= reach).then_some(Trim { is_pole: false, ..isoline })
        };
        Along::BOTH.into_iter().find_map(isoline)
    }

    fn projected(&self, curve: &NurbsCurve, tolerance: f64, slack: f64) -> Result<Trim, NurbsError> {
        let knots = curve.knots();
        let count = LEAST_STRETCHES.div_ceil(knots.spans().count());
        let mut stations: Vec<f64> = knots.spans().flat_map(|span| steps(knots.span_domain(span), count)).collect();
        stations.dedup();
        let last = stations.len() - 1;

        let pole = |edge: Edge| {
            let side = edge.curve(self.surface)?.bounds();
            (side.size() <= slack).then_some((side.center(), edge.along))
        };
        let poles = Edge::all(self.surface).into_iter().filter_map(pole).collect();
        let mut projection = Projection {
            locator: self,
            curve,
            tolerance,
            slack,
            poles,
            breaks: vec![stations[0]],
            controls: Vec::new(),
        };
        let mut places = vec![DVec2::ZERO; stations.len()];
        let middle = last / 2;
        places[middle] = self.closest(curve.at(stations[middle])).uv.into();
        for (from, to) in
            (middle..last).map(|index| (index, index + 1)).chain((0..middle).rev().map(|index| (index + 1, index)))
        {
            let way = steps([stations[from], stations[to]], STEPS_TO_AN_END).skip(1);
            places[to] = way.fold(places[from], |place, t| projection.place_near(t, place));
        }

        projection.controls.push(places[0]);
        for (range, ends) in stations.windows(2).zip(places.windows(2)) {
            projection.follow([range[0], range[1]], [ends[0], ends[1]], MAX_HALVINGS);
        }
        let Projection { mut breaks, controls, .. } = projection;
        breaks.truncate(breaks.len() - 2);
        let controls = controls.into_iter().map(|control| (control.extend(0.0), 1.0));
        let path = NurbsCurve::from_controls(Knots::clamped(3, &breaks)?, controls, false)?;
        Ok(Trim { path, curve: curve.clone(), is_pole: false })
    }
}

impl Projection<'_> {
    fn place_near(&self, t: f64, start: DVec2) -> DVec2 {
        let surface = self.locator.surface;
        let target = self.curve.at(t);
        let mut window = surface.domain();
        // So near a pole, the curve's own error would swing the path all round it.
        for &(_, along) in self.poles.iter().filter(|(pole, _)| pole.distance(target) <= AT_POLE * self.slack) {
            window[along as usize] = [start[along as usize]; 2];
        }
        let near = surface.foot_within(target, start.into(), window);
        if near.distance <= LOST * self.slack {
            return near.uv.into();
        }
        let anywhere = self.locator.closest(target);
        if 2.0 * anywhere.distance < near.distance { anywhere.uv } else { near.uv }.into()
    }

    /// Adds the cubic through four places of the stretch, or those of its halves.
    fn follow(&mut self, [from, to]: [f64; 2], [start, end]: [DVec2; 2], halvings: usize) {
        let surface = self.locator.surface;
        let at = |share: f64| from + (to - from) * share;
        let [first, second] = [1.0 / 3.0, 2.0 / 3.0].map(|share| self.place_near(at(share), start.lerp(end, share)));
        let [low, high] = [0, 1].map(|limit| DVec2::from(surface.domain().map(|range| range[limit])));
        let handles = [
            (18.0 * first - 9.0 * second - 5.0 * start + 2.0 * end) / 6.0,
            (18.0 * second - 9.0 * first - 5.0 * end + 2.0 * start) / 6.0,
        ]
        .map(|handle| handle.max(low).min(high));
        let cubic = |share: f64| {
            let rest = 1.0 - share;
            rest.powi(3) * start + 3.0 * rest * share * (rest * handles[0] + share * handles[1]) + share.powi(3) * end
        };
        let image = |place: DVec2| -> DVec3 { surface.at(place.into()) };
        let strays = |&share: &f64| {
            image(cubic(share)).distance(image(self.place_near(at(share), cubic(share)))) > self.tolerance
        };
        if halvings > 0 && self.tolerance.is_finite() && [0.13, 0.5, 0.87].iter().any(strays) {
            let middle = self.place_near(at(0.5), first.midpoint(second));
            self.follow([from, at(0.5)], [start, middle], halvings - 1);
            self.follow([at(0.5), to], [middle, end], halvings - 1);
        } else {
            self.controls.extend([handles[0], handles[1], end]);
            self.breaks.extend([to; 3]);
        }
    }
}
