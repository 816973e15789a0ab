//! Where a T-mesh lies on screen, and what the pointer is over.

use egui::{Pos2, Rect, pos2};

use crate::numbers::{nearest_multiple, round_step};
use crate::nurbs::Along;
use crate::shapes::{Anchor, FRAME, TSpline};

/// A zero interval is drawn as this share of a usual one, so that the lines on a repeated knot can be told apart.
const ZERO_INTERVAL: f64 = 0.35;
/// In points. In a narrow square it is less, so that the inside can be clicked too.
const REACH: f32 = 6.0;
const REACH_SHARE: f32 = 0.22;

/// The knots of one direction on screen.
pub struct Axis<'a> {
    knots: &'a [f64],
    /// For each knot.
    pub places: Vec<f32>,
}

/// What a coordinate on screen stands for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The knot at which its interval starts.
    pub interval: usize,
    /// The knot that is within reach.
    pub line: Option<usize>,
    /// That knot, or the middle of the interval, or a round value.
    pub value: f64,
    pub place: f32,
}

impl<'a> Axis<'a> {
    /// The border of the mesh is drawn at `ends`.
    fn new(knots: &'a [f64], ends: [f32; 2]) -> Self {
        let last = knots.len() - 1 - FRAME;
        let mut intervals: Vec<f64> = knots[FRAME..=last].windows(2).map(|pair| pair[1] - pair[0]).collect();
        intervals.retain(|&interval| interval > 0.0);
        intervals.sort_by(f64::total_cmp);
        let usual = intervals[intervals.len() / 2].min((knots[last] - knots[FRAME]) / 4.0);
        let mut distances = vec![0.0];
        for (index, pair) in knots.windows(2).enumerate() {
            let is_frame = !(FRAME..last).contains(&index);
            let width = if pair[1] > pair[0] { pair[1] - pair[0] } else { ZERO_INTERVAL * usual };
            distances.push(distances[index] + if is_frame { 0.0 } else { width });
        }
        let place = |distance: &f64| ends[0] + (ends[1] - ends[0]) * (distance / distances[last]) as f32;
        Self { knots, places: distances.iter().map(place).collect() }
    }

    /// The knots at which the intervals between the points start.
    pub fn intervals(&self) -> std::ops::Range<usize> {
        FRAME..self.knots.len() - 1 - FRAME
    }

    pub fn place_of(&self, value: f64) -> f32 {
        let last = self.knots.len() - 2 - FRAME;
        let is_open = |&index: &usize| self.knots[index] < self.knots[index + 1];
        let holding = self.intervals().filter(is_open).take_while(|&index| self.knots[index] <= value).last();
        let index = holding.or(self.intervals().find(is_open)).unwrap_or(last);
        let share = (value - self.knots[index]) / (self.knots[index + 1] - self.knots[index]);
        self.places[index] + (self.places[index + 1] - self.places[index]) * share.clamp(0.0, 1.0) as f32
    }

    pub fn aim(&self, place: f32) -> Aim {
        let share_in = |index: usize| (place - self.places[index]) / (self.places[index + 1] - self.places[index]);
        let interval = self.intervals().find(|&index| share_in(index) <= 1.0).unwrap_or(self.intervals().end - 1);
        let [from, to] = [self.knots[interval], self.knots[interval + 1]];
        let width = (self.places[interval + 1] - self.places[interval]).abs();
        let share = share_in(interval).clamp(0.0, 1.0);
        let reach = if from == to { 0.5 } else { (REACH / width).min(REACH_SHARE) };
        if share <= reach || share >= 1.0 - reach || share.is_nan() {
            let line = interval + usize::from(share > 0.5);
            return Aim { interval, line: Some(line), value: self.knots[line], place: self.places[line] };
        }
        let value = if (share - 0.5).abs() <= REACH / width {
            from.midpoint(to)
        } else {
            nearest_multiple(from + (to - from) * f64::from(share), round_step((to - from) / f64::from(width)))
        };
        Aim { interval, line: None, value, place: self.place_of(value) }
    }
}

pub struct Layout<'a> {
    pub axes: [Axis<'a>; 2],
}

impl<'a> Layout<'a> {
    /// u runs to the right, and v upwards.
    pub fn new(t_spline: &'a TSpline, whole: Rect) -> Self {
        let ends = [[whole.left(), whole.right()], [whole.bottom(), whole.top()]];
        Self { axes: Along::BOTH.map(|along| Axis::new(t_spline.knots(along).values(), along.of(ends))) }
    }

    pub fn anchor(&self, [u, v]: Anchor) -> Pos2 {
        pos2(self.axes[0].places[u], self.axes[1].places[v])
    }

    pub fn place(&self, [u, v]: [f64; 2]) -> Pos2 {
        pos2(self.axes[0].place_of(u), self.axes[1].place_of(v))
    }

    pub fn aim(&self, pointer: Pos2) -> [Aim; 2] {
        [self.axes[0].aim(pointer.x), self.axes[1].aim(pointer.y)]
    }
}
