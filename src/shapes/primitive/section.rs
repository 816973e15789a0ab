//! The plane that cuts a quadric, and the conic in which it does.

use glam::{DAffine3, DMat3, DMat4, DVec2, DVec3};

use crate::analysis::crossing;
use crate::numbers::{steps, turn};
use crate::nurbs::Bounds;
use crate::shapes::parameters::{Parameter, Parametric, Rule};
use crate::shapes::{Conic, ConicForm, Curve, Definition, Family, ShapeError, Spline};

/// A factor below this share of the quadric's largest is what turning into the plane left of zero.
const NOISE: f64 = 1e-13;

/// A section is tried at this many places, to find where it leaves the shape.
const SAMPLES: usize = 1440;

#[derive(Debug)]
pub struct Section {
    /// Such as "hyperbola" or "two crossing lines".
    pub name: String,
    pub curves: Vec<Curve>,
}

/// The stretches of a range in which something holds.
fn ranges_where(range: [f64; 2], holds: impl Fn(f64) -> bool) -> Vec<[f64; 2]> {
    let places: Vec<(f64, bool)> = steps(range, SAMPLES).map(|place| (place, holds(place))).collect();
    let mut limits = Vec::from_iter(places[0].1.then_some(range[0]));
    for pair in places.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        limits.push(crossing([pair[0].0, pair[1].0], |place| holds(place) == pair[1].1));
    }
    limits.extend(places[SAMPLES].1.then_some(range[1]));
    limits.chunks_exact(2).map(|pair| [pair[0], pair[1]]).filter(|[from, to]| from < to).collect()
}

/// In the shape's own coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    pub point: DVec3,
    /// In degrees: how far the plane is tipped from level, and towards where.
    pub angles: [f64; 2],
}

impl Cut {
    pub fn frame(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(turn(DVec3::Z, self.angles[1]) * turn(DVec3::Y, self.angles[0]), self.point)
    }

    /// To the nearest degree, so that a drag can land on a parabola.
    pub(super) fn face(&mut self, normal: DVec3) {
        self.angles = [normal.truncate().length().atan2(normal.z), normal.y.atan2(normal.x)]
            .map(|angle| angle.to_degrees().round() + 0.0);
    }

    /// What the plane cuts from the part of the quadric with this matrix that is drawn, which lies within `bounds`.
    pub(super) fn section(&self, quadric: DMat4, placement: DAffine3, bounds: Bounds) -> Result<Section, ShapeError> {
        let plane = self.frame();
        let frame = DMat4::from(plane);
        let [x, y, _, w] = (frame.transpose() * quadric * frame).to_cols_array_2d();
        let noise = NOISE * DMat3::from_mat4(quadric).abs().to_cols_array().into_iter().fold(0.0, f64::max);
        let [a, b, c] = [x[0], x[1], y[1]].map(|factor| if factor.abs() <= noise { 0.0 } else { factor });
        // No point of the box is further than this from the plane's own origin.
        let reach = bounds.size() + bounds.center().distance(self.point);
        let coefficients = [a, b, c, w[0], w[1], w[3]];
        let whole = Conic { form: ConicForm::Equation { coefficients, reach, other_branch: false }, plane };
        let in_space = |point: DVec2| plane.transform_point3(point.extend(0.0));
        let room = bounds.grown(bounds.negligible());
        let is_drawn = |point: DVec2| room.distance_squared(in_space(point)) == 0.0;

        let mut curves = Vec::new();
        if let Some((degenerate, lines)) = whole.degenerated().filter(|(_, lines)| !lines.is_empty()) {
            for [through, along] in lines {
                let at = |distance: f64| through + along * (distance - through.dot(along));
                for range in ranges_where([-reach, reach], |distance| is_drawn(at(distance))) {
                    let ends = range.map(|distance| placement.transform_point3(in_space(at(distance))));
                    curves.push(Curve::new(Spline::new(Family::Bezier, ends))?);
                }
            }
            return Ok(Section { name: degenerate.to_string(), curves });
        }

        let principal = whole.principal()?;
        for mut branch in [principal].into_iter().chain(principal.other_branch()) {
            let is_inside = move |place: f64| is_drawn(branch.point_at(place));
            let searched = if branch.kind.is_closed() {
                // From a place outside, so that no arc is cut in two by the start.
                let start = steps(branch.range, SAMPLES).find(|&place| !is_inside(place)).unwrap_or_default();
                [start, start + 360.0]
            } else {
                let middle = -branch.center.dot(branch.direction().perp());
                [middle - reach, middle + reach]
            };
            for range in ranges_where(searched, is_inside) {
                branch.range = range;
                let conic = Conic { form: ConicForm::Handles(branch), plane }.transformed(placement)?;
                curves.push(Curve::defined(Definition::Conic(conic))?);
            }
        }
        let name =
            if curves.is_empty() { "nothing: the plane misses the part that is drawn" } else { principal.kind.name() };
        Ok(Section { name: name.into(), curves })
    }
}

impl Parametric for Cut {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::new("point", "Through", Rule::Place, self.point.as_mut()),
            Parameter::new("angles", "Angles °", Rule::Degrees, &mut self.angles).named(&["tilt", "turn"]),
        ]
    }
}
