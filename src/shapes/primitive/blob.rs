//! Blobs: the surface on which the fields of some balls add up to a threshold.

use glam::DVec3;

use super::contract::{CellSize, MeshRequest, PrimitiveKind};
use super::falloff::{Falloff, FieldValue};
use crate::analysis::crossing;
use crate::mesh::{self, Field, Mesh, Meshed, TooFine};
use crate::nurbs::{Bounds, NurbsSurface};
use crate::shapes::{Grip, Parameter, Parametric, Rule, ShapeError};

/// A Gaussian never ends, so it is cut off where it is this many times below the threshold.
const GAUSSIAN_CUTOFF: f64 = 1e6;

/// As a share of the threshold. Sums in another order round differently, and must not lose a cell.
const SUM_SLACK: f64 = 1e-9;

const MAX_BALLS: usize = 10_000;

/// One source of a blob's field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    /// Where the field is strongest.
    pub center: DVec3,
    /// The distance in which the field's fall is measured.
    pub radius: f64,
    /// A negative strength carves.
    pub strength: f64,
}

impl Parametric for Ball {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::new("center", "Centre", Rule::Place, self.center.as_mut()),
            Parameter::one("radius", "Radius", Rule::Length, &mut self.radius),
            Parameter::one("strength", "Strength", Rule::Within(-1e6, 1e6), &mut self.strength).optional(),
        ]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Blob {
    pub falloff: Falloff,
    pub threshold: f64,
    pub balls: Vec<Ball>,
}

impl Parametric for Blob {
    fn parameters(&mut self) -> Vec<Parameter<'_>> {
        vec![Parameter::one("threshold", "Threshold", Rule::Within(1e-6, 1e6), &mut self.threshold)]
    }
}

impl PrimitiveKind for Blob {
    fn samples() -> Vec<Self> {
        let balls = [-6.0, 6.0].map(|x| Ball { center: DVec3::X * x, radius: 10.0, strength: 1.0 });
        vec![Self { falloff: Falloff::Soft, threshold: 0.5, balls: balls.into() }]
    }

    fn kind(&self) -> &'static str {
        "blob"
    }

    fn name(&self) -> &'static str {
        "Blob"
    }

    fn tooltip(&self) -> &'static str {
        "Balls that merge and part"
    }

    fn validate(&mut self) -> Result<(), ShapeError> {
        if !(1..=MAX_BALLS).contains(&self.balls.len()) {
            return Err(ShapeError::Unfit("a blob has from 1 to 10000 balls"));
        }
        for (index, ball) in self.balls.iter_mut().enumerate() {
            ball.check().map_err(|error| error.within(format!("ball {index}")))?;
        }
        Ok(())
    }

    fn sheets(&self) -> Result<Vec<NurbsSurface>, ShapeError> {
        Ok(Vec::new())
    }

    fn bounds(&self, _sheets: &[NurbsSurface]) -> Bounds {
        self.field_bounds()
    }

    fn has_centre_grip(&self) -> bool {
        false
    }

    fn grips(&self) -> Vec<Grip> {
        self.balls.iter().map(|ball| Grip::new("Ball", ball.center)).collect()
    }

    fn move_grip(&mut self, grip: usize, to: DVec3) {
        self.balls[grip].center = to;
    }

    fn mesh(&self, request: &MeshRequest) -> Result<Meshed, TooFine> {
        let cell = match request.cell_size {
            CellSize::Divided { divisions, budget } => self.cell_for(divisions, budget),
            CellSize::Within { tolerance } => self.cell_within(tolerance / request.magnification),
        };
        Ok(self.contour(cell)?.transformed(request.placement).into())
    }

    fn is_slow_to_mesh(&self) -> bool {
        true
    }

    fn emptiness(&self, _has_sheets: bool) -> &'static str {
        "the field stays below the threshold, so there is no surface; lower it or strengthen the balls"
    }

    fn scale_others(&mut self, factor: f64) {
        for ball in &mut self.balls {
            ball.center *= factor;
            ball.radius *= factor;
        }
    }
}

impl Blob {
    /// How far from its centre a ball counts.
    fn reach(&self, ball: &Ball) -> f64 {
        ball.radius
            * if self.falloff == Falloff::Gaussian {
                (GAUSSIAN_CUTOFF * ball.strength.abs() / self.threshold).ln().max(0.0).sqrt()
            } else {
                1.0
            }
    }

    /// The radius at which a ball alone would have its surface, if it is strong enough to have one.
    pub fn lone_radius(&self, ball: &Ball) -> Option<f64> {
        let is_past = |distance: f64| ball.strength.abs() * self.falloff.at(distance / ball.radius) < self.threshold;
        (ball.strength.abs() > self.threshold).then(|| crossing([0.0, self.reach(ball)], is_past))
    }

    /// Outside this box, each ball gives less than its share of the threshold.
    fn field_bounds(&self) -> Bounds {
        let shared =
            Self { falloff: self.falloff, threshold: self.threshold / self.balls.len() as f64, balls: Vec::new() };
        let around = |ball: &Ball| {
            Bounds::of([ball.center]).grown(shared.lone_radius(ball).filter(|_| ball.strength > 0.0).unwrap_or(0.0))
        };
        self.balls.iter().map(around).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The radii of the balls' own surfaces, from the smallest.
    fn feature_sizes(&self) -> Vec<f64> {
        let size = |ball: &Ball| self.lone_radius(ball).unwrap_or(0.4 * ball.radius);
        let mut sizes: Vec<f64> = self.balls.iter().filter(|ball| ball.strength != 0.0).map(size).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    /// The cell that gives the smallest ball `divisions` to its radius, unless the surface would pass `budget` cells.
    fn cell_for(&self, divisions: f64, budget: f64) -> f64 {
        let sizes = self.feature_sizes();
        let area: f64 = sizes.iter().map(|size| 4.0 * std::f64::consts::PI * size * size).sum();
        (sizes.first().unwrap_or(&1.0) / divisions).max((area / budget).sqrt())
    }

    /// A chord across a cell, at most √3 cells long, stands its square over 8r away from a ball of radius r.
    fn cell_within(&self, tolerance: f64) -> f64 {
        let smallest = self.feature_sizes().first().copied().unwrap_or(1.0);
        (tolerance * smallest).sqrt().min(smallest / 2.0)
    }

    pub(super) fn contour(&self, cell: f64) -> Result<Mesh, TooFine> {
        let term =
            |ball: &Ball| Term { ball: *ball, reach_squared: self.reach(ball).powi(2), scale: ball.radius.powi(-2) };
        mesh::contour(
            Sum { falloff: self.falloff, threshold: self.threshold, terms: self.balls.iter().map(term).collect() },
            self.field_bounds(),
            cell,
        )
    }
}

#[derive(Clone, Copy)]
struct Term {
    ball: Ball,
    reach_squared: f64,
    scale: f64,
}

struct Sum {
    falloff: Falloff,
    threshold: f64,
    terms: Vec<Term>,
}

impl Sum {
    /// A ball's part and its derivative by the squared distance. Out of reach it is exactly zero.
    fn part(&self, term: &Term, distance_squared: f64) -> FieldValue {
        if distance_squared >= term.reach_squared {
            return FieldValue::default();
        }
        let FieldValue { value, slope } = self.falloff.with_slope(distance_squared * term.scale);
        FieldValue { value: term.ball.strength * value, slope: term.ball.strength * slope * term.scale }
    }
}

impl Field for Sum {
    fn value(&self, point: DVec3) -> f64 {
        self.terms.iter().map(|term| self.part(term, term.ball.center.distance_squared(point)).value).sum::<f64>()
            - self.threshold
    }

    fn gradient(&self, point: DVec3) -> DVec3 {
        self.terms
            .iter()
            .map(|term| {
                2.0 * (point - term.ball.center) * self.part(term, term.ball.center.distance_squared(point)).slope
            })
            .sum()
    }

    /// Each field falls with distance, so its extremes in a box are at the nearest point and the furthest corner.
    fn narrowed(&self, bounds: Bounds) -> Option<Self> {
        let mut terms = Vec::new();
        let mut low = 0.0;
        let mut high = 0.0;
        for term in self.terms.iter().filter(|term| bounds.distance_squared(term.ball.center) < term.reach_squared) {
            let center = term.ball.center;
            let furthest = (center - bounds.min).abs().max((center - bounds.max).abs()).length_squared();
            let [near, far] =
                [bounds.distance_squared(center), furthest].map(|distance| self.part(term, distance).value);
            low += near.min(far);
            high += near.max(far);
            terms.push(*term);
        }
        let slack = SUM_SLACK * self.threshold;
        (low - slack..=high + slack).contains(&self.threshold).then_some(Self { terms, ..*self })
    }
}
