//! A whole knot vector, typed or pasted as text.

use crate::numbers;
use crate::nurbs::{Knots, repeat_spacing};
use crate::shapes::{ShapeError, Spline};

impl Spline {
    /// Sets the knots from text. The result says what had to be filled in, if anything.
    pub fn set_knots_from_text(&mut self, text: &str) -> Result<Option<&'static str>, ShapeError> {
        // A comma may part two knots or be a decimal comma; the reading that fits the curve wins.
        let attempt = |comma_separates| {
            let mut spline = self.clone();
            let (values, note) = spline.completed_knots(read_list(text, comma_separates)?);
            spline.set_knots(values)?;
            Ok::<_, ShapeError>((spline, note))
        };
        let comma_separates = !text.contains(';');
        let (spline, note) = attempt(comma_separates).or_else(|error| attempt(!comma_separates).map_err(|_| error))?;
        *self = spline;
        Ok(note)
    }

    /// Fills in the knots that other conventions leave out, and says so.
    pub fn completed_knots(&self, values: Vec<f64>) -> (Vec<f64>, Option<&'static str>) {
        let points = self.nodes.len();
        let degree = self.degree;
        let Ok(expected) = self.knot_count() else { return (values, None) };
        if self.closed {
            // The textbook's circle is clamped, and counts its first point again at the end.
            let is_clamped = values.len() != expected && values.first() == values.get(degree);
            // Else one period, or the knots up to the period's end as for an open curve, or Rhino's list.
            let period_start = is_clamped
                .then_some((points + degree + 2, degree))
                .into_iter()
                .chain([(points + 1, 0), (points + degree + 1, degree), (expected - 2, degree - 1)])
                .find_map(|(count, start)| (count == values.len()).then_some(start));
            if let Some(period) = period_start.map(|start| &values[start..=start + points])
                && values.is_sorted()
                && Knots::periodic(degree, period).is_ok()
            {
                return (
                    repeat_spacing(period, degree),
                    Some("the outer knots were filled in to repeat the spacing of the closed curve"),
                );
            }
        } else if values.len() + 2 == expected {
            let full = [&values[..1], &values, &values[values.len() - 1..]].concat();
            return (full, Some("the list was two knots short, as Rhino writes it, so the end knots were added"));
        }
        (values, None)
    }
}

fn read_list(text: &str, comma_separates: bool) -> Result<Vec<f64>, ShapeError> {
    // What comes before "=" or an opening bracket is a name, as in `knots = np.array([...])`.
    let text = text.rsplit(['=', ':']).next().unwrap_or(text).trim();
    let named = text.split_once(['(', '[', '{']).filter(|(name, _)| !name.contains(|c: char| c.is_ascii_digit()));
    let text = named.map_or(text, |(_, list)| list);
    let joined = text.split('/').map(str::trim).collect::<Vec<_>>().join("/");
    let separates = |c: char| c.is_whitespace() || ";()[]{}".contains(c) || (comma_separates && c == ',');
    let words = joined.split(separates).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty());
    words
        .enumerate()
        .map(|(index, word)| numbers::parse(word).ok_or_else(|| ShapeError::KnotText { index, text: word.into() }))
        .collect()
}
