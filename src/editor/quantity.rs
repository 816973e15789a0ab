//! What a person types for a number: an expression, with units where they make sense.

use std::f64::consts::PI;

use crate::document::Units;
use crate::expression::Expression;
use crate::numbers;

/// In bytes. It bounds the depth to which fractions are looked for.
const MAX_TYPED: usize = 2000;

/// What a typed number measures, which decides the units that it may carry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Number,
    /// In the design's units.
    Length(Units),
    Degrees,
    Percent,
}

impl Quantity {
    /// The value of text such as `10 + 5`, `3/8 in` or `50 cos(30°)`, or why it has none.
    pub fn read(self, text: &str) -> Result<f64, String> {
        if let Some(value) = numbers::parse(text) {
            return Ok(value);
        }
        if text.len() > MAX_TYPED {
            return Err("that is too long for a number".into());
        }
        let refusal = |cause: &str| format!("{text:?} is not a number: {cause}");
        let formula =
            with_symbols_as_words(&with_mixed_fractions(&text.trim().trim_start_matches('=').replace("'-", "' ")));
        if let Some(angle) = bare_large_angle(&formula) {
            return Err(refusal(&format!("say whether the angle is {angle}° or {angle} rad")));
        }
        let words = formula.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let mut known = Vec::new();
        for word in words {
            match (self, Units::parse(word)) {
                (Self::Length(own), Some(units)) => known.push((word, units.millimetres() / own.millimetres())),
                (Self::Number | Self::Degrees | Self::Percent, Some(_)) => {
                    return Err(refusal("this field takes no length"));
                }
                (Self::Degrees, None) if ["sin", "cos", "tan"].contains(&word) && formula.contains("deg") => {
                    return Err(refusal("in an angle's field, give a function its angle in radians"));
                }
                (_, None) => {}
            }
        }
        let radian = if self == Self::Degrees { 180.0 / PI } else { 1.0 };
        let degree = if self == Self::Degrees { 1.0 } else { PI / 180.0 };
        known.extend([("deg", degree), ("rad", radian), ("percent", if self == Self::Percent { 1.0 } else { 0.01 })]);
        let value = Expression::parse(&formula, &[], &known).map_err(|error| refusal(&error.problem))?.at(0.0);
        if value.is_finite() { Ok(value) } else { Err(refusal("it has no finite value")) }
    }
}

/// `1 1/2` becomes `(1 + 1/2)`. So does `1-1/2` before an inch, as it is written on drawings.
fn with_mixed_fractions(text: &str) -> String {
    let digits_before = |text: &str| text.len() - text.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let Some((head, tail)) = text.split_once('/') else { return text.to_owned() };
    let (rest, above) = head.split_at(head.len() - digits_before(head));
    let (below, after) = tail.split_at(tail.len() - tail.trim_start_matches(|c: char| c.is_ascii_digit()).len());
    let is_inches = after.trim_start().starts_with(['"', '″', '”']) || after.trim_start().starts_with("in");
    let before_joint = rest.strip_suffix(' ').or(rest.strip_suffix('-').filter(|_| is_inches)).unwrap_or_default();
    let (start, whole) = before_joint.split_at(before_joint.len() - digits_before(before_joint));
    if [whole, above, below].contains(&"") || start.ends_with(['.', ',']) {
        return format!("{head}/{}", with_mixed_fractions(tail));
    }
    format!("{start}({whole} + {above}/{below}){}", with_mixed_fractions(after))
}

/// An argument such as that of `sin(30)`, which is more than a turn in radians and so was hardly meant as those.
fn bare_large_angle(formula: &str) -> Option<f64> {
    let arguments = ["sin(", "cos(", "tan("].into_iter().flat_map(|call| {
        formula
            .match_indices(call)
            .filter(|(place, _)| !formula[..*place].ends_with('a'))
            .map(|(place, call)| &formula[place + call.len()..])
    });
    arguments.filter_map(|rest| numbers::parse(rest.split(')').next()?)).find(|angle| angle.abs() > 2.0 * PI)
}

/// `5'6"` becomes `5 ft + 6 in`.
fn with_symbols_as_words(text: &str) -> String {
    let mut formula = String::new();
    for (index, symbol) in text.char_indices() {
        let is_followed_by_inches =
            || text[index + symbol.len_utf8()..].trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(');
        match symbol {
            '°' => formula.push_str(" deg "),
            '%' => formula.push_str(" percent "),
            '"' | '″' | '”' => formula.push_str(" in "),
            '\'' | '′' | '’' if is_followed_by_inches() => {
                formula.push_str(if text.starts_with(['-', '−']) { " ft - " } else { " ft + " })
            }
            '\'' | '′' | '’' => formula.push_str(" ft "),
            other => formula.push(other),
        }
    }
    formula
}

#[cfg(test)]
mod tests {
    use super::*;

    const MILLIMETRES: Quantity = Quantity::Length(Units::Millimetres);

    #[test]
    fn expressions_and_units_come_out_in_the_fields_own_unit() {
        for (quantity, text, value) in [
            (Quantity::Number, "10+5", 15.0),
            (Quantity::Number, "=2*(1,5 - 3)", -3.0),
            (Quantity::Number, "150%", 1.5),
            (MILLIMETRES, "3/8 in", 9.525),
            (MILLIMETRES, "1-1/2\"", 38.1),
            (MILLIMETRES, "-1 1/2 in", -38.1),
            (MILLIMETRES, "1'-2 1/2\"", 368.3),
            (MILLIMETRES, "3-1/2", 2.5),
            (MILLIMETRES, "2cm + 1 inch", 45.4),
            (MILLIMETRES, "5'6\"", 1676.4),
            (MILLIMETRES, "-5'6\"", -1676.4),
            (MILLIMETRES, "50 sin(30°)", 25.0),
            (Quantity::Length(Units::Inches), "127 MM", 5.0),
            (Quantity::Degrees, "360°/7 * 7", 360.0),
            (Quantity::Degrees, "pi/2 rad", 90.0),
        ] {
            assert!((quantity.read(text).unwrap() - value).abs() < 1e-9, "{text}");
        }
    }

    #[test]
    fn a_refusal_names_its_cause() {
        for (quantity, text, cause) in [
            (Quantity::Number, "3 mm", "no length"),
            (MILLIMETRES, "3 furlongs", "furlongs has no value"),
            (MILLIMETRES, "10*sin(30)", "30° or 30 rad"),
            (MILLIMETRES, "1/0", "no finite value"),
            (MILLIMETRES, "2 +", "missing"),
            (Quantity::Degrees, "sin(30°)", "radians"),
        ] {
            assert!(quantity.read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
