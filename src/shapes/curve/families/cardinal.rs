//! Cardinal splines: each tangent comes from the two neighbouring points.

use super::{cubic, hermite};
use crate::nurbs::NurbsCurve;
use crate::shapes::curve::spacing::Station;
use crate::shapes::{ShapeError, Spline, Tangents};

pub fn lower(spline: &Spline, stations: &[Station]) -> Result<NurbsCurve, ShapeError> {
    let chords = cubic::chords(spline, stations);
    let last = chords.len() - 1;
    let stop = |(index, station): (usize, &Station)| {
        // An open end has one chord, which stands in for the missing one.
        let before = chords[index.checked_sub(1).unwrap_or(if spline.closed { last } else { 0 })];
        let after = chords[if spline.closed { index % chords.len() } else { index.min(last) }];
        // The slope of the parabola through the three points.
        let slope =
            (before.slope * after.interval + after.slope * before.interval) / (before.interval + after.interval);
        (station.u, spline.nodes[station.node].position, Tangents::smooth(slope * (1.0 - spline.tension)))
    };
    hermite::through(&stations.iter().enumerate().map(stop).collect::<Vec<_>>())
}
