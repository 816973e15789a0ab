//! Formulas as people type them, such as `a cos t + b sin(3t)^2`, with errors that point at their place.

use std::f64::consts;
use std::ops::Range;

/// Bounds the depth of parsing and the cost of one sample.
const MAX_CHARACTERS: usize = 2000;
const MAX_DEPTH: usize = 100;

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 20] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("log10", f64::log10),
    ("sqrt", f64::sqrt),
    ("√", f64::sqrt),
    ("cbrt", f64::cbrt),
    ("abs", f64::abs),
    ("sign", f64::signum),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
];
const CONSTANTS: [(&str, f64); 4] = [("pi", consts::PI), ("π", consts::PI), ("tau", consts::TAU), ("e", consts::E)];

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{problem}, at character {}", place.start + 1)]
pub struct SyntaxError {
    /// In characters.
    pub place: Range<usize>,
    pub problem: String,
    /// The name that nothing defines, if that is the problem.
    pub unknown: Option<String>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Variable,
    Apply(Function),
    Combine(fn(f64, f64) -> f64),
}

/// A function of one variable, as steps for a stack.
#[derive(Clone, Debug)]
pub struct Expression(Vec<Step>);

impl Expression {
    /// `variables` are spellings of the one variable, and `known` are further names with their values.
    pub fn parse(text: &str, variables: &[&str], known: &[(&str, f64)]) -> Result<Self, SyntaxError> {
        let plain = |c| match c {
            '−' | '–' => '-',
            '·' | '×' | '⋅' => '*',
            '÷' => '/',
            '[' => '(',
            ']' => ')',
            _ => c,
        };
        let mut parser =
            Parser { text: text.chars().map(plain).collect(), at: 0, depth: 0, variables, known, steps: Vec::new() };
        if parser.text.len() > MAX_CHARACTERS {
            return Err(error(
                MAX_CHARACTERS..parser.text.len(),
                format!("a formula has at most {MAX_CHARACTERS} characters"),
            ));
        }
        parser.sum()?;
        match parser.peek() {
            None => Ok(Self(parser.steps)),
            Some(')') => Err(parser.here("this bracket closes nothing")),
            Some(other) => Err(parser.here(&format!("expected an operator, found {other:?}"))),
        }
    }

    pub fn at(&self, variable: f64) -> f64 {
        let mut stack = smallvec::SmallVec::<[f64; 16]>::new();
        for step in &self.0 {
            let mut take = || stack.pop().unwrap_or(f64::NAN);
            let value = match *step {
                Step::Number(number) => number,
                Step::Variable => variable,
                Step::Apply(function) => function(take()),
                Step::Combine(operator) => {
                    let right = take();
                    operator(take(), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }
}

fn error(place: Range<usize>, problem: String) -> SyntaxError {
    SyntaxError { place, problem, unknown: None }
}

/// Whether the word already means something, so that no slider can take it. `e` is free to take.
pub fn is_reserved(word: &str) -> bool {
    FUNCTIONS.iter().any(|(name, _)| *name == word) || CONSTANTS[..3].iter().any(|(name, _)| *name == word)
}

struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    depth: usize,
    variables: &'a [&'a str],
    known: &'a [(&'a str, f64)],
    steps: Vec<Step>,
}

type Parsed = Result<(), SyntaxError>;

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.at += self.run(self.at, char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn run(&self, from: usize, belongs: impl Fn(char) -> bool) -> usize {
        self.text.iter().skip(from).take_while(|&&c| belongs(c)).count()
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.peek();
        let found = self.text[self.at..].starts_with(&symbol.chars().collect::<Vec<_>>());
        self.at += if found { symbol.chars().count() } else { 0 };
        found
    }

    fn here(&self, problem: &str) -> SyntaxError {
        error(self.at..self.at + 1, problem.to_owned())
    }

    /// The letters and digits from the present place on.
    fn word(&self) -> String {
        let length = match self.text.get(self.at) {
            Some('√') => 1,
            Some(first) if first.is_alphabetic() => {
                self.run(self.at, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
            }
            _ => 0,
        };
        self.text[self.at..self.at + length].iter().collect()
    }

    fn sum(&mut self) -> Parsed {
        self.product()?;
        loop {
            let operator: fn(f64, f64) -> f64 = match () {
                () if self.take("+") => |a, b| a + b,
                () if self.take("-") => |a, b| a - b,
                () => return Ok(()),
            };
            self.product()?;
            self.steps.push(Step::Combine(operator));
        }
    }

    fn product(&mut self) -> Parsed {
        self.signed()?;
        loop {
            let operator: fn(f64, f64) -> f64 = match () {
                () if self.take("/") => |a, b| a / b,
                () if self.take("*") || self.peek() == Some('(') || !self.word().is_empty() => |a, b| a * b,
                () => return Ok(()),
            };
            self.signed()?;
            self.steps.push(Step::Combine(operator));
        }
    }

    /// A power with its sign, which binds less tightly: -x^2 is -(x^2).
    fn signed(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.here("the formula is nested too deeply"));
        }
        if self.take("-") {
            self.signed()?;
            self.steps.push(Step::Apply(|value| -value));
        } else if self.take("+") {
            self.signed()?;
        } else {
            self.atom()?;
            if self.take("^") || self.take("**") {
                self.signed()?;
                self.steps.push(Step::Combine(f64::powf));
            } else if self.take("²") {
                self.steps.push(Step::Apply(|value| value * value));
            } else if self.take("³") {
                self.steps.push(Step::Apply(|value| value * value * value));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Parsed {
        match self.peek() {
            Some('(') => {
                let unclosed = self.here("this bracket is never closed");
                self.at += 1;
                self.sum()?;
                match self.peek() {
                    _ if self.take(")") => Ok(()),
                    Some(other) => {
                        Err(self.here(&format!("expected an operator or a closing bracket, found {other:?}")))
                    }
                    None => Err(unclosed),
                }
            }
            Some('0'..='9' | '.') => self.number(),
            Some(_) if !self.word().is_empty() => self.name(),
            Some(other) => Err(self.here(&format!("expected a number or a name, found {other:?}"))),
            None => Err(self.here("a number or a name is missing")),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.at;
        self.at += self.run(start, |c| c.is_ascii_digit() || c == '.' || c == ',');
        if matches!(self.text.get(self.at), Some('e' | 'E')) {
            let digits_from = self.at + 1 + usize::from(matches!(self.text.get(self.at + 1), Some('+' | '-')));
            let digits = self.run(digits_from, |c| c.is_ascii_digit());
            self.at = if digits > 0 { digits_from + digits } else { self.at };
        }
        let text: String = self.text[start..self.at].iter().collect();
        let number =
            crate::numbers::parse(&text).ok_or_else(|| error(start..self.at, format!("{text} is not a number")))?;
        self.steps.push(Step::Number(number));
        Ok(())
    }

    fn value_of(&self, name: &str) -> Option<Step> {
        let constant = self.known.iter().chain(&CONSTANTS).find(|(known, _)| *known == name);
        if self.variables.contains(&name) {
            Some(Step::Variable)
        } else {
            constant.map(|&(_, value)| Step::Number(value))
        }
    }

    fn name(&mut self) -> Parsed {
        let word = self.word();
        let start = self.at;
        let place = start..start + word.chars().count();
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word)) {
            self.at = place.end;
            self.argument()?;
            self.steps.push(Step::Apply(function));
            return Ok(());
        }
        // In `ab`, where both letters are known, the first is taken now and the second as the next factor.
        let is_product = word.chars().all(|letter| self.value_of(&letter.to_string()).is_some());
        let name = if is_product && self.value_of(&word).is_none() { word.chars().take(1).collect() } else { word };
        let Some(step) = self.value_of(&name) else {
            let is_call = self.text.get(place.end) == Some(&'(') && place.len() > 1;
            let problem = if is_call { format!("there is no function {name}") } else { format!("{name} has no value") };
            return Err(SyntaxError { place, problem, unknown: (!is_call).then_some(name) });
        };
        self.at += name.chars().count();
        self.steps.push(step);
        Ok(())
    }

    /// In brackets, or the factors up to the next function: `sin 2t cos t`.
    fn argument(&mut self) -> Parsed {
        if self.peek() == Some('(') {
            return self.atom();
        }
        self.signed()?;
        while self.peek().is_some() && !self.word().is_empty() && FUNCTIONS.iter().all(|(name, _)| *name != self.word())
        {
            self.signed()?;
            self.steps.push(Step::Combine(|a, b| a * b));
        }
        Ok(())
    }
}
