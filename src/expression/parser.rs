//! Formulas as people type them, such as `a cos t + b sin(3t)^2`, with errors that point at their place.

use std::f64::consts;
use std::ops::Range;

use super::function::{Function, Power};
use super::steps::{Expression, Operator, Step};

/// Bounds the depth of parsing and the cost of one sample.
const MAX_CHARACTERS: usize = 2000;
const MAX_DEPTH: usize = 100;

/// Functions of several arguments. A slider may have such a name, and then comes first.
pub const EXTREMES: [(&str, Operator); 2] = [("min", Operator::Min), ("max", Operator::Max)];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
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

impl Expression {
    /// There are at most three `variables`, and `known` are further names with their values.
    pub fn parse(text: &str, variables: &[&str], known: &[(&str, f64)]) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, variables, known)?;
        parser.sum()?;
        parser.finish()
    }

    /// As [`Self::parse`], or two sides with `=` between them, which gives the left less the right.
    pub fn parse_equation(text: &str, variables: &[&str], known: &[(&str, f64)]) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, variables, known)?;
        parser.sum()?;
        if parser.take("==") || parser.take("=") {
            parser.sum()?;
            parser.steps.push(Step::Combine(Operator::Subtract));
        }
        parser.finish()
    }
}

fn error(place: Range<usize>, problem: String) -> SyntaxError {
    SyntaxError { place, problem, unknown: None }
}

/// Whether the word already means something, so that no slider can take it. `e` is free to take.
pub fn is_reserved(word: &str) -> bool {
    Function::NAMED.iter().any(|(name, _)| *name == word) || CONSTANTS[..3].iter().any(|(name, _)| *name == word)
}

struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    depth: usize,
    variables: &'a [&'a str],
    known: &'a [(&'a str, f64)],
    steps: Expression,
    /// Among the arguments of a function, a comma is no decimal sign.
    is_in_list: bool,
    is_in_bars: bool,
}

type Parsed = Result<(), SyntaxError>;

impl<'a> Parser<'a> {
    fn new(text: &str, variables: &'a [&'a str], known: &'a [(&'a str, f64)]) -> Result<Self, SyntaxError> {
        let plain = |c| match c {
            '−' | '–' => '-',
            '·' | '×' | '⋅' => '*',
            '÷' => '/',
            '[' => '(',
            ']' => ')',
            _ => c,
        };
        let text: Vec<char> = text.chars().map(plain).collect();
        if text.len() > MAX_CHARACTERS {
            return Err(error(
                MAX_CHARACTERS..text.len(),
                format!("a formula has at most {MAX_CHARACTERS} characters"),
            ));
        }
        Ok(Self {
            text,
            at: 0,
            depth: 0,
            variables,
            known,
            steps: Expression::default(),
            is_in_list: false,
            is_in_bars: false,
        })
    }

    fn finish(mut self) -> Result<Expression, SyntaxError> {
        match self.peek() {
            None => Ok(self.steps),
            Some(')') => Err(self.here("this bracket closes nothing")),
            Some(other) => Err(self.here(&format!("expected an operator, found {other:?}"))),
        }
    }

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
            let operator = if self.take("+") {
                Operator::Add
            } else if self.take("-") {
                Operator::Subtract
            } else {
                return Ok(());
            };
            self.product()?;
            self.steps.push(Step::Combine(operator));
        }
    }

    fn product(&mut self) -> Parsed {
        self.signed()?;
        loop {
            let operator = if self.take("/") {
                Operator::Divide
            } else if self.take("*") || self.is_at_factor() {
                Operator::Multiply
            } else {
                return Ok(());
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
            self.steps.push(Step::Negate);
        } else if self.take("+") {
            self.signed()?;
        } else {
            self.atom()?;
            if self.take("^") || self.take("**") {
                self.signed()?;
                self.steps.push(Step::Combine(Operator::Power));
            } else if let Some(exponent) = self.superscript() {
                self.steps.push(Step::Raise(Power::new(exponent)));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn superscript(&mut self) -> Option<f64> {
        let mut exponent = None;
        while let Some(digit) = SUPERSCRIPTS.iter().position(|digit| self.text.get(self.at) == Some(digit)) {
            exponent = Some(10.0 * exponent.unwrap_or(0.0) + digit as f64);
            self.at += 1;
        }
        exponent
    }

    /// The `contents` between the bracket at the present place and its partner.
    fn bracketed(&mut self, contents: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let unclosed = self.here("this bracket is never closed");
        self.at += 1;
        contents(self)?;
        match self.peek() {
            _ if self.take(")") => Ok(()),
            Some(other) => Err(self.here(&format!("expected an operator or a closing bracket, found {other:?}"))),
            None => Err(unclosed),
        }
    }

    fn list(&mut self, operator: Operator) -> Parsed {
        let was_in_list = std::mem::replace(&mut self.is_in_list, true);
        self.bracketed(|parser| {
            parser.sum()?;
            while parser.take(",") || parser.take(";") {
                parser.sum()?;
                parser.steps.push(Step::Combine(operator));
            }
            Ok(())
        })?;
        self.is_in_list = was_in_list;
        Ok(())
    }

    fn magnitude(&mut self) -> Parsed {
        let unclosed = self.here("this bar is never closed");
        self.at += 1;
        let was_in_bars = std::mem::replace(&mut self.is_in_bars, true);
        self.sum()?;
        self.is_in_bars = was_in_bars;
        self.steps.push(Step::Apply(Function::Abs));
        if self.take("|") { Ok(()) } else { Err(unclosed) }
    }

    /// Whether a factor follows without a sign of multiplication.
    fn is_at_factor(&mut self) -> bool {
        self.peek() == Some('(') || (self.peek() == Some('|') && !self.is_in_bars) || !self.word().is_empty()
    }

    fn atom(&mut self) -> Parsed {
        match self.peek() {
            Some('(') => self.bracketed(Self::sum),
            Some('|') => self.magnitude(),
            Some('0'..='9' | '.') => self.number(),
            Some(_) if !self.word().is_empty() => self.name(),
            Some(other) => Err(self.here(&format!("expected a number or a name, found {other:?}"))),
            None => Err(self.here("a number or a name is missing")),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.at;
        self.at += self.run(start, |c| c.is_ascii_digit() || c == '.' || (c == ',' && !self.is_in_list));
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
        let variable = self.variables.iter().position(|&variable| variable == name);
        // X is x, but T may well be a period beside t.
        let capital = || {
            self.variables.iter().position(|&variable| "xyz".contains(variable) && variable.eq_ignore_ascii_case(name))
        };
        variable
            .map(Step::Variable)
            .or(constant.map(|&(_, value)| Step::Number(value)))
            .or_else(|| capital().map(Step::Variable))
    }

    /// The function that the word is, or that it starts with if a variable follows, as in `sinx`.
    fn function_in(&self, word: &str) -> Option<(&'static str, Function)> {
        let is_call = |name: &str| word.strip_prefix(name).is_some_and(|rest| self.variables.contains(&rest));
        Function::NAMED
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word) || (is_call(name) && self.value_of(word).is_none()))
    }

    fn name(&mut self) -> Parsed {
        let word = self.word();
        let start = self.at;
        let place = start..start + word.chars().count();
        if let Some((name, function)) = self.function_in(&word) {
            self.at = start + name.chars().count();
            // sin²x is the square of the sine. A negative power would be the inverse on paper, and is not read.
            let digits = if self.take("^") { self.run(self.at, |c| c.is_ascii_digit()) } else { 0 };
            let typed = String::from_iter(&self.text[self.at..self.at + digits]).parse().ok();
            if digits == 0 && self.text[self.at - 1] == '^' {
                return Err(self.here("only a whole power can stand between a function and its argument"));
            }
            self.at += digits;
            let exponent = typed.or_else(|| self.superscript());
            self.argument()?;
            self.steps.push(Step::Apply(function));
            if let Some(exponent) = exponent {
                self.steps.push(Step::Raise(Power::new(exponent)));
            }
            return Ok(());
        }
        if let Some(&(_, operator)) = EXTREMES.iter().find(|(name, _)| *name == word)
            && self.value_of(&word).is_none()
            && self.text.get(place.end) == Some(&'(')
        {
            self.at = place.end;
            return self.list(operator);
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
        while self.peek().is_some() && !self.word().is_empty() && self.function_in(&self.word()).is_none() {
            self.signed()?;
            self.steps.push(Step::Combine(Operator::Multiply));
        }
        Ok(())
    }
}
