//! Between a conic's axes and the coefficients of ax² + 2bxy + cy² + 2dx + 2ey + f = 0.

use glam::DVec2;

use super::{ConicKind, Principal};

/// A sum counts as zero when it is below this share of its terms.
const CANCELLED: f64 = 1e-12;

/// What six coefficients describe when it is no curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Degenerate {
    #[error("two crossing lines")]
    CrossingLines,
    #[error("two parallel lines")]
    ParallelLines,
    #[error("one line")]
    Line,
    #[error("a single point")]
    Point,
    #[error("nothing: no point satisfies the equation")]
    Nothing,
    #[error("the whole plane")]
    Plane,
}

fn sum(terms: &[f64]) -> f64 {
    let total: f64 = terms.iter().sum();
    if total.abs() <= CANCELLED * terms.iter().map(|term| term.abs()).sum::<f64>() { 0.0 } else { total }
}

/// Turns the axes until the xy term vanishes, and completes the squares.
pub fn solve([a, b, c, d, e, f]: [f64; 6], reach: f64) -> Result<Principal, Degenerate> {
    if [a, b, c] == [0.0; 3] {
        return Err(match (d, e, f) {
            (0.0, 0.0, 0.0) => Degenerate::Plane,
            (0.0, 0.0, _) => Degenerate::Nothing,
            _ => Degenerate::Line,
        });
    }
    // `strong` is the eigenvalue of the larger size, and the determinant gives the other with all its digits.
    let strong = (a + c) / 2.0 + ((a - c) / 2.0).hypot(b).copysign(a + c);
    let weak = sum(&[a * c, -b * b]) / strong;
    let rows = [DVec2::new(a - weak, b), DVec2::new(b, c - weak)];
    let across = rows[usize::from(rows[1].length() > rows[0].length())]
        .try_normalize()
        .filter(|_| b != 0.0 || a != c)
        .unwrap_or(DVec2::Y);
    let along = across.perp();
    let along = if (along.x, along.y) < (0.0, 0.0) { -along } else { along };
    let linear = DVec2::new(d, e);
    let p = sum(&(linear * along).to_array());
    let q = linear.dot(across);
    if weak == 0.0 {
        let rest = sum(&[f, -q * q / strong]);
        if p == 0.0 {
            return Err(match rest * strong {
                0.0 => Degenerate::Line,
                ..0.0 => Degenerate::ParallelLines,
                _ => Degenerate::Nothing,
            });
        }
        let vertex = -across * q / strong - along * rest / (2.0 * p);
        let focal = -p / (2.0 * strong);
        return Ok(Principal::new(ConicKind::Parabola, vertex, along * focal.signum(), [focal.abs(); 2], reach));
    }
    let center = -along * p / weak - across * q / strong + 0.0;
    let level = sum(&[p * p / weak, q * q / strong, -f]);
    let squares = [level / weak, level / strong];
    let [first, second] = squares.map(|square| square.abs().sqrt());
    match squares.map(|square| square > 0.0) {
        _ if level == 0.0 => Err(if weak * strong > 0.0 { Degenerate::Point } else { Degenerate::CrossingLines }),
        [true, true] => Ok(Principal::new(ConicKind::Ellipse, center, along, [first, second], reach)),
        [true, false] => Ok(Principal::new(ConicKind::Hyperbola, center, along, [first, second], reach)),
        [false, true] => Ok(Principal::new(ConicKind::Hyperbola, center, along.perp(), [second, first], reach)),
        [false, false] => Err(Degenerate::Nothing),
    }
}

/// The lines that the equation has come apart into, each as a point and a unit direction.
pub fn lines([a, b, c, d, e, f]: [f64; 6], degenerate: Degenerate) -> Vec<[DVec2; 2]> {
    let linear = DVec2::new(d, e);
    let axis = DVec2::from_angle((2.0 * b).atan2(a - c) / 2.0);
    let factor = |axis: DVec2| a * axis.x * axis.x + 2.0 * b * axis.x * axis.y + c * axis.y * axis.y;
    let across = if factor(axis).abs() >= factor(axis.perp()).abs() { axis } else { axis.perp() };
    let along = across.perp();
    let middle = -across * linear.dot(across) / factor(across);
    match degenerate {
        Degenerate::CrossingLines => {
            let center = middle - along * linear.dot(along) / factor(along);
            let slope = (-factor(along) / factor(across)).sqrt();
            [slope, -slope].map(|slope| [center, (along + across * slope).normalize()]).into()
        }
        Degenerate::ParallelLines => {
            let half = (middle.length_squared() - f / factor(across)).max(0.0).sqrt();
            [half, -half].map(|half| [middle + across * half, along]).into()
        }
        Degenerate::Line if [a, b, c] == [0.0; 3] => {
            vec![[-linear * f / (2.0 * linear.length_squared()), linear.perp().normalize()]]
        }
        Degenerate::Line => vec![[middle, along]],
        Degenerate::Point | Degenerate::Nothing | Degenerate::Plane => Vec::new(),
    }
}

/// Scaled so that an ellipse about the origin reads b²x² + a²y² - a²b² = 0, and a circle x² + y² - r² = 0.
pub fn of(conic: &Principal) -> [f64; 6] {
    let [a, b] = conic.semi_axes();
    let x = conic.direction();
    let center = conic.without_noise(conic.center);
    // The factors of x², y², 2x and 1 along the conic's own axes.
    let (xx, yy, linear, constant) = match conic.kind {
        ConicKind::Circle => (1.0, 1.0, 0.0, -a * a),
        ConicKind::Ellipse => (b * b, a * a, 0.0, -a * a * b * b),
        ConicKind::Parabola => (0.0, 1.0, -2.0 * a, 0.0),
        ConicKind::Hyperbola => (b * b, -a * a, 0.0, -a * a * b * b),
    };
    let p = center.dot(x);
    let q = center.dot(x.perp());
    let shift = x * (linear - xx * p) - x.perp() * yy * q;
    let last = xx * p * p + yy * q * q - 2.0 * linear * p + constant;
    [xx * x.x * x.x + yy * x.y * x.y, (xx - yy) * x.x * x.y, xx * x.y * x.y + yy * x.x * x.x, shift.x, shift.y, last]
        .map(|value| value + 0.0)
}
