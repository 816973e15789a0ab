//! The linear systems of splines: each equation ties a few neighbouring unknowns, which may wrap round.

use glam::DVec4;

/// Solves by Givens rotations as the equations arrive, in time and memory linear in their number.
pub struct LeastSquares {
    count: usize,
    band: usize,
    /// The last unknowns, which wrapped equations reach from any row.
    tail: usize,
    /// The triangular factor. A row is `band` entries from its diagonal on, then the `tail` columns.
    rows: Vec<f64>,
    targets: Vec<DVec4>,
    scratch: Vec<f64>,
}

impl LeastSquares {
    /// A system in `count` unknowns, with equations that each tie at most `band` neighbours.
    /// Adding them roughly in the order of their unknowns is quickest.
    pub fn new(count: usize, band: usize, cyclic: bool) -> Self {
        let tail = if cyclic { (band - 1).min(count) } else { 0 };
        let width = band + tail;
        Self {
            count,
            band,
            tail,
            rows: vec![0.0; count * width],
            targets: vec![DVec4::ZERO; count],
            scratch: vec![0.0; width],
        }
    }

    /// Asks that Σ factor · unknown equal `target`. Indices are taken modulo the count.
    pub fn add(&mut self, terms: impl IntoIterator<Item = (usize, f64)> + Clone, mut target: DVec4) {
        let count = self.count;
        let band = self.band;
        let tail_start = self.count - self.tail;
        let first = terms.clone().into_iter().map(|(index, _)| index % count).min().unwrap_or(count).min(tail_start);
        let equation = &mut self.scratch;
        equation.fill(0.0);
        for (index, factor) in terms {
            let index = index % count;
            equation[if index < tail_start { index - first } else { band + index - tail_start }] += factor;
        }
        let mut column = first;
        while column < count {
            if column < tail_start && equation[..band].iter().all(|&factor| factor == 0.0) {
                column = tail_start;
                continue;
            }
            let diagonal = if column < tail_start { 0 } else { band + column - tail_start };
            if equation[diagonal] != 0.0 {
                let row = &mut self.rows[column * equation.len()..][..equation.len()];
                let length = row[diagonal].hypot(equation[diagonal]);
                let cos = row[diagonal] / length;
                let sin = equation[diagonal] / length;
                for (kept, new) in row.iter_mut().zip(equation.iter_mut()) {
                    (*kept, *new) = (cos * *kept + sin * *new, cos * *new - sin * *kept);
                }
                let kept = self.targets[column];
                self.targets[column] = cos * kept + sin * target;
                target = cos * target - sin * kept;
                equation[diagonal] = 0.0;
            }
            equation[..band].rotate_left(1);
            column += 1;
        }
    }

    /// The unknowns. One that no equation reaches is zero.
    pub fn solve(self) -> Vec<DVec4> {
        // Every fit comes by here.
        crate::background::checkpoint();
        let band = self.band;
        let width = self.scratch.len();
        let tail_start = self.count - self.tail;
        let mut unknowns = vec![DVec4::ZERO; self.count];
        for column in (0..self.count).rev() {
            let row = &self.rows[column * width..][..width];
            let banded = row[..band].iter().zip(&unknowns[column.min(tail_start)..tail_start]);
            let known: DVec4 =
                banded.chain(row[band..].iter().zip(&unknowns[tail_start..])).map(|(&a, &x)| a * x).sum();
            let diagonal = row[if column < tail_start { 0 } else { band + column - tail_start }];
            if diagonal != 0.0 {
                unknowns[column] = (self.targets[column] - known) / diagonal;
            }
        }
        unknowns
    }
}
