//! Cardinal splines: each tangent comes from the two neighbouring points.

use super::{
    Converted, CurveFamily, Facts, KnotRule, LocalLowering, MatrixForm, NumberOption, PointRole, SplineOption,
    TangentRule, WeightRule, cubic, hermite,
};
use crate::nurbs::NurbsCurve;
use crate::shapes::curve::interpolation;
use crate::shapes::curve::spacing::Station;
use crate::shapes::{Family, ShapeError, Spline, Tangents};

pub const TENSION: NumberOption = NumberOption {
    key: "tension",
    label: "Tension",
    range: [-2.0, 2.0],
    limits: [-100.0, 100.0],
    default: 0.0,
    note: |tension| if tension == 0.0 { "Catmull-Rom" } else { "0 is Catmull-Rom" },
    get: |spline| spline.tension,
    set: |spline, tension| spline.tension = tension,
};

pub struct Cardinal;

const FACTS: Facts = Facts {
    name: "Cardinal",
    in_sentence: "cardinal",
    description: "Through the points, with tangents taken from their neighbours; tension 0 is Catmull-Rom",
    kind: "cardinal",
    points: PointRole::PassedThrough,
    knots: KnotRule::Implied,
    weights: WeightRule::Never,
    tangents: TangentRule::FromNeighbours,
    options: &[SplineOption::Spacing, SplineOption::Number(&TENSION)],
    heir: Family::Hermite,
    is_one_polynomial: false,
    local_lowering: Some(LocalLowering { controls_per_station: 3, lower, knots: hermite::knots }),
    matrix_form: MatrixForm::FourNeighbours,
    is_ghost: true,
};

impl CurveFamily for Cardinal {
    fn facts(&self) -> &Facts {
        &FACTS
    }

    fn lower(&self, spline: &Spline, model: &Spline) -> Result<NurbsCurve, ShapeError> {
        lower(spline, &model.stations())
    }

    fn add_point(&self, spline: &mut Spline, form: &NurbsCurve, u: f64) -> Result<(), ShapeError> {
        spline.insert_between_stations(u, form.at(u));
        Ok(())
    }

    fn exactly(&self, _shape: &NurbsCurve) -> Option<Spline> {
        None
    }

    fn approximately(&self, shape: &NurbsCurve, tolerance: f64) -> Converted {
        interpolation::refined(shape, tolerance, |parameters, spacing| {
            interpolation::through(shape, Family::Cardinal, parameters, spacing)
        })
    }
}

fn lower(spline: &Spline, stations: &[Station]) -> Result<NurbsCurve, ShapeError> {
    let chords = cubic::chords(spline, stations);
    let last = chords.len() - 1;
    let stop = |(index, station): (usize, &Station)| {
        // An open end has one chord, which stands in for the missing one.
        let before = chords[index.checked_sub(1).unwrap_or(if spline.closed { last } else { 0 })];
        let after = chords[if spline.closed { index % chords.len() } else { index.min(last) }];
        // The slope of the parabola through the three points.
        let slope =
            (before.slope * after.interval + after.slope * before.interval) / (before.interval + after.interval);
        hermite::Stop {
            u: station.u,
            position: spline.nodes[station.node].position,
            tangents: Tangents::smooth(slope * (1.0 - spline.tension)),
        }
    };
    hermite::through(&stations.iter().enumerate().map(stop).collect::<Vec<_>>())
}
