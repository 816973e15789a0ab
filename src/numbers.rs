//! Numbers as people type and read them.

use std::fmt;

use glam::{DMat3, DVec3};

/// Outside these sizes a plain decimal is mostly zeros.
const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-5..1e15;

/// Reads a finite number, with a decimal point or comma, or a fraction such as `1/3`.
pub fn parse(text: &str) -> Option<f64> {
    let value = match text.split_once('/') {
        Some((above, below)) => decimal(above)? / decimal(below)?,
        None => decimal(text)?,
    };
    value.is_finite().then_some(value)
}

fn decimal(text: &str) -> Option<f64> {
    // Word processors and PDFs write the minus sign as U+2212 or an en dash.
    // East Asian keyboards type the full-width forms.
    let narrow =
        |c: char| if ('！'..='～').contains(&c) { char::from_u32(c as u32 - 0xfee0).unwrap_or(c) } else { c };
    let text =
        String::from_iter(text.trim().chars().map(narrow)).replace(['\u{2212}', '\u{2013}'], "-").replace(',', ".");
    match text.strip_prefix('√').or_else(|| text.strip_prefix("sqrt")) {
        Some(radicand) => radicand.trim_matches(['(', ')', ' ']).parse().ok().map(f64::sqrt),
        None => text.parse().ok(),
    }
    .filter(|value: &f64| value.is_finite())
}

/// Displays the shortest text that reads back as the same number.
#[derive(Clone, Copy, Debug)]
pub struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.abs();
        if size == 0.0 || WITHOUT_EXPONENT.contains(&size) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// Rounds to `digits` significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let nearest: f64 = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
    // Adding zero turns -0 into 0.
    Exact(nearest + 0.0).to_string()
}

/// The nearest number with this many significant digits.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    rounded(value, digits).parse().unwrap_or(value)
}

/// A point without the digits that are only dust beside a shape of this size.
pub fn to_digits_of(point: DVec3, size: f64) -> DVec3 {
    const SOUND: f64 = 1e-6;
    if size > 0.0 { point.map(|value| nearest_multiple(value, round_step(SOUND * size))) } else { point }
}

/// A number short enough for a label.
pub fn brief(value: f64) -> String {
    rounded(value, 5)
}

/// "1 point", "3 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `steps + 1` evenly spaced values that hit both ends exactly.
pub fn steps([from, to]: [f64; 2], steps: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=steps).map(move |i| if i == steps { to } else { from + (to - from) * i as f64 / steps as f64 })
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `value`.
pub fn round_step(value: f64) -> f64 {
    let exponent = value.log10().floor() as i32;
    // Parsing gives the closest double to the decimal, which `powi` does not.
    let candidates = [1, 2, 5, 10].map(|digit| format!("{digit}e{exponent}").parse().unwrap_or(value));
    candidates.into_iter().find(|&step| step >= value).unwrap_or(value)
}

/// The multiple of a decimal `step` nearest to `value`: 0.3, never 0.30000000000000004.
pub fn nearest_multiple(value: f64, step: f64) -> f64 {
    let count = (value / step).round();
    (if step < 1.0 { count / step.recip().round() } else { count * step }) + 0.0
}

/// A rotation in degrees about a unit axis. Quarter turns are exact.
pub fn turn(axis: DVec3, degrees: f64) -> DMat3 {
    let matrix = DMat3::from_axis_angle(axis, degrees.to_radians());
    if degrees % 90.0 == 0.0 && axis.abs().max_element() == 1.0 {
        DMat3::from_cols(matrix.x_axis.round(), matrix.y_axis.round(), matrix.z_axis.round())
    } else {
        matrix
    }
}

/// In radians. An arc cosine, which glam uses, would lose the digits of a small angle.
pub fn angle_between(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_numbers_take_commas_fractions_and_roots() {
        assert_eq!(parse(" 1,5 "), Some(1.5));
        assert_eq!(parse("1/3"), Some(1.0 / 3.0));
        assert_eq!(parse("\u{2212}.5e1"), Some(-5.0));
        assert_eq!(parse("sqrt(2)/2"), Some(std::f64::consts::FRAC_1_SQRT_2));
        for bad in ["", "nan", "inf", "1/0", "1,2,3", "1e999", "sqrt(-1)"] {
            assert_eq!(parse(bad), None, "{bad}");
        }
    }

    #[test]
    fn exact_text_reads_back_bit_for_bit() {
        for value in [0.1 + 0.2, 1e-300, -7.0, 1.5e22, -0.0] {
            assert_eq!(Exact(value).to_string().parse::<f64>().unwrap().to_bits(), value.to_bits());
        }
    }

    #[test]
    fn rounding_gives_clean_decimals() {
        assert_eq!(brief(1.0 / 3.0), "0.33333");
        assert_eq!(brief(-0.0), "0");
        assert_eq!(round_step(0.0031), 0.005);
        assert_eq!(nearest_multiple(0.31, 0.1), 0.3);
    }
}
