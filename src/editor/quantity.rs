//! What a person types for a number: an expression, with units where they make sense.

use std::f64::consts::PI;

use crate::document::Units;
use crate::numbers;
use crate::shapes::Expression;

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
        let refusal = |cause: &str| format!("{text:?} is not a number: {cause}");
        let formula = with_symbols_as_words(text.trim().trim_start_matches('='));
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

/// `5'6"` becomes `5 ft + 6 in`.
fn with_symbols_as_words(text: &str) -> String {
    let mut formula = String::new();
    for (index, symbol) in text.char_indices() {
        let is_followed_by_inches =
            || text[index + symbol.len_utf8()..].trim_start().starts_with(|c: char| c.is_ascii_digit());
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
            (MILLIMETRES, "1/0", "no finite value"),
            (MILLIMETRES, "2 +", "missing"),
            (Quantity::Degrees, "sin(30°)", "radians"),
        ] {
            assert!(quantity.read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
