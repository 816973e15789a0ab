//! A whole knot vector, typed or pasted as text.

use crate::numbers;
use crate::nurbs::{Knots, repeat_spacing};
use crate::shapes::{ShapeError, Spline};

impl Spline {
    /// Sets the knots from text, with another degree if the list suits that. The result says what was not as typed.
    pub fn set_knots_from_text(&mut self, text: &str) -> Result<Option<String>, ShapeError> {
        // A comma may part two knots or be a decimal comma; the reading that fits the curve wins.
        let attempt = |comma_separates| self.with_knots_of_any_degree(read_list(text, comma_separates)?);
        let comma_separates = !text.contains(';');
        let readings = [comma_separates, !comma_separates].map(attempt);
        let keeps_degree = readings.iter().flatten().find(|(spline, _)| spline.degree == self.degree).cloned();
        let [first, second] = readings;
        let (spline, completion) = keeps_degree.map_or(first.or_else(|error| second.map_err(|_| error)), Ok)?;
        let change = (spline.degree != self.degree)
            .then(|| format!("these knots suit degree {}, so the degree is no longer {}", spline.degree, self.degree));
        *self = spline;
        Ok(change.into_iter().chain(completion.map(String::from)).reduce(|first, next| format!("{first}; {next}")))
    }

    fn with_knots_of_any_degree(&self, values: Vec<f64>) -> Result<(Self, Option<&'static str>), ShapeError> {
        let with_degree = |degree: usize| {
            let mut spline = self.clone();
            if degree != self.degree && self.family.is_bspline() {
                spline.set_degree(degree);
            }
            let (values, note) = spline.completed_knots(values.clone());
            spline.set_knots(values)?;
            Ok::<_, ShapeError>((spline, note))
        };
        let points = self.nodes.len();
        let repeats = values.iter().take_while(|&knot| Some(knot) == values.first()).count();
        // Repeated end knots tell the degree more surely than the length does, which conventions differ about.
        if repeats > 1
            && values.len() == points + repeats + usize::from(self.closed)
            && let Ok(clamped) = with_degree(repeats - 1)
        {
            return Ok(clamped);
        }
        let own = with_degree(self.degree);
        if own.is_ok() {
            return own;
        }
        let by_length = values.len().saturating_sub(points + 1) / if self.closed { 2 } else { 1 };
        let as_rhino_writes = Some(repeats).filter(|&repeats| repeats > 1);
        let others =
            [by_length].into_iter().chain(as_rhino_writes).filter(|degree| (1..=self.max_degree()).contains(degree));
        others.map(with_degree).find(Result::is_ok).unwrap_or(own)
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
