//! The units that `$INSUNITS` names.

use crate::document::Units;
use crate::formats::Warnings;

const SURVEY_FOOT: f64 = 1200.0 / 3937.0 / 0.3048;

/// From code 1 on: the name, the nearest unit that a design can have, and how many of those one is.
const UNITS: [(&str, Units, f64); 24] = [
    ("inches", Units::Inches, 1.0),
    ("feet", Units::Feet, 1.0),
    ("miles", Units::Yards, 1760.0),
    ("millimetres", Units::Millimetres, 1.0),
    ("centimetres", Units::Centimetres, 1.0),
    ("metres", Units::Metres, 1.0),
    ("kilometres", Units::Kilometres, 1.0),
    ("microinches", Units::Inches, 1e-6),
    ("mils", Units::Inches, 1e-3),
    ("yards", Units::Yards, 1.0),
    ("ångströms", Units::Micrometres, 1e-4),
    ("nanometres", Units::Micrometres, 1e-3),
    ("micrometres", Units::Micrometres, 1.0),
    ("decimetres", Units::Centimetres, 10.0),
    ("decametres", Units::Metres, 10.0),
    ("hectometres", Units::Metres, 100.0),
    ("gigametres", Units::Kilometres, 1e6),
    ("astronomical units", Units::Kilometres, 149_597_870.7),
    ("light years", Units::Kilometres, 9_460_730_472_580.8),
    ("parsecs", Units::Kilometres, 30_856_775_814_913.67),
    ("US survey feet", Units::Feet, SURVEY_FOOT),
    ("US survey inches", Units::Inches, SURVEY_FOOT),
    ("US survey yards", Units::Yards, SURVEY_FOOT),
    ("US survey miles", Units::Yards, 1760.0 * SURVEY_FOOT),
];

/// The design's units, and what the drawing's numbers are multiplied by to be in them.
pub fn from_code(code: Option<i64>, warnings: &mut Warnings) -> (Units, f64) {
    let Some(&(name, units, scale)) = code.and_then(|code| UNITS.get(usize::try_from(code).ok()?.checked_sub(1)?))
    else {
        warnings.note("the drawing names no unit, so its numbers were taken as mm");
        return (Units::Millimetres, 1.0);
    };
    if scale != 1.0 {
        warnings.note(format!("the drawing is in {name}, which were converted to {}", units.symbol()));
    }
    (units, scale)
}

pub fn code_of(units: Units) -> usize {
    UNITS.iter().position(|&(_, known, scale)| known == units && scale == 1.0).map_or(0, |index| index + 1)
}
