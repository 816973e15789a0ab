//! The names in a formula that a person slides.

use super::parser::{EXTREMES, SyntaxError, is_reserved};
use super::steps::Expression;

/// A longer word is a name, and not a product of letters.
const MAX_FACTORS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    pub value: f64,
    pub range: [f64; 2],
}

impl Slider {
    pub fn new(name: &str, value: f64) -> Self {
        let reach = crate::numbers::round_step(2.0 * value.abs().max(1.0));
        Self { name: name.to_owned(), value, range: [if value > 0.0 { 0.0 } else { -reach }, reach] }
    }

    pub fn values(sliders: &[Self]) -> Vec<(&str, f64)> {
        sliders.iter().map(|slider| (slider.name.as_str(), slider.value)).collect()
    }
}

/// Gives each name that has no value a slider, and drops the sliders that nothing uses.
pub fn match_sliders(sliders: &mut Vec<Slider>, texts: &[String], variables: &[&str]) {
    // `e` and products such as `ab` read without a slider of their own, so these are kept by their letters.
    sliders.retain(|slider| texts.iter().any(|text| mentions(text, &slider.name)));
    for text in texts {
        while let Err(SyntaxError { unknown: Some(word), .. }) =
            Expression::parse_equation(text, variables, &Slider::values(sliders))
        {
            let name = new_factor(&word, variables, sliders).unwrap_or(word);
            sliders.push(Slider::new(&name, 1.0));
        }
    }
}

/// In `kx` the new name is k, and in `axy` it is a.
fn new_factor(word: &str, variables: &[&str], sliders: &[Slider]) -> Option<String> {
    let mut letters: Vec<String> = word.chars().map(String::from).collect();
    let is_product = letters.len() <= MAX_FACTORS
        && word.chars().all(char::is_alphabetic)
        && letters.iter().any(|letter| variables.contains(&letter.as_str()));
    letters
        .retain(|letter| !variables.contains(&letter.as_str()) && sliders.iter().all(|slider| slider.name != *letter));
    if is_product && letters.len() == 1 { letters.pop() } else { None }
}

/// Whether `name` stands in the text, other than inside a function's name.
fn mentions(text: &str, name: &str) -> bool {
    let is_product = |word: &str| word.chars().count() <= MAX_FACTORS && EXTREMES.iter().all(|(own, _)| *own != word);
    text.split(|c: char| !c.is_alphabetic() && !c.is_ascii_digit() && c != '_')
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
        .filter(|word| !is_reserved(word))
        .any(|word| word == name || (is_product(word) && word.contains(name)))
}
