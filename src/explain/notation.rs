//! Mathematics as rows of symbols and matrices, each spelt for the screen and for LaTeX.

use crate::numbers::rounded;

/// A continued fraction with a larger term has ended, and its products could overflow.
const MAX_QUOTIENT: f64 = 1e9;

/// The entries of a matrix come from derivatives, and miss their fractions by up to this share.
const SAME_FRACTION: f64 = 1e-11;

/// A number below this share of the largest beside it is what cancellation left of zero.
const NOISE: f64 = 1e-12;

/// Fractions with a larger denominator are harder to read than their decimals.
const MAX_DENOMINATOR: i64 = 5040;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Symbols {
    pub plain: String,
    pub latex: String,
    /// The control point whose colour it takes.
    pub node: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Symbols(Symbols),
    /// Rows of cells, in brackets or not, with a caption below.
    Table {
        rows: Vec<Vec<Symbols>>,
        brackets: bool,
        caption: &'static str,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    Remark(String),
    Formula(Vec<Term>),
}

const LOWERED: [char; 11] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉', ','];
const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn in_digits(number: usize, digits: &[char]) -> String {
    number.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}

pub fn lowered(index: usize) -> String {
    in_digits(index, &LOWERED)
}

/// 1, t, t², …
pub fn power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => "1".into(),
        1 => variable.into(),
        _ => format!("{variable}{}", in_digits(exponent, &RAISED)),
    }
}

#[derive(PartialEq)]
enum Script {
    Lowered,
    Level,
    Raised,
}

fn script(character: char) -> Script {
    if LOWERED[..10].contains(&character) {
        Script::Lowered
    } else if RAISED.contains(&character) {
        Script::Raised
    } else {
        Script::Level
    }
}

/// `run` is all of one script.
fn run_in_latex(run: &[char]) -> String {
    match script(run[0]) {
        Script::Lowered => format!("_{{{}}}", plain_digits(run, &LOWERED)),
        Script::Level => run.iter().collect(),
        Script::Raised => format!("^{{{}}}", plain_digits(run, &RAISED)),
    }
}

fn plain_digits(run: &[char], digits: &[char]) -> String {
    let values = run.iter().filter_map(|character| digits.iter().position(|digit| digit == character));
    values.map(|value| value.to_string()).collect()
}

impl Symbols {
    /// The LaTeX is made from the Unicode.
    pub fn new(plain: impl Into<String>) -> Self {
        let plain: String = plain.into();
        let characters: Vec<char> = plain.chars().collect();
        let runs = characters.chunk_by(|a, b| script(*a) == script(*b));
        let mut latex = runs.map(run_in_latex).collect::<String>().replace("},_{", ",");
        for (symbol, command) in [("−", "-"), ("·", r"\cdot "), ("′", "'"), ("ᵀ", r"^{\mathsf T}"), ("…", r"\cdots ")]
        {
            latex = latex.replace(symbol, command);
        }
        Self { plain, latex, node: None }
    }

    pub fn of_node(self, node: usize) -> Self {
        Self { node: Some(node), ..self }
    }

    /// A fraction where the number is one, and otherwise five digits.
    pub fn number(value: f64) -> Self {
        let sign = if value < 0.0 { "−" } else { "" };
        match fraction(value.abs()) {
            Some((above, below)) if below > 1 && below <= 1000 => Self {
                latex: format!(r"{}\tfrac{{{above}}}{{{below}}}", sign.replace('−', "-")),
                ..Self::new(format!("{sign}{above}/{below}"))
            },
            _ => Self::decimal(value),
        }
    }

    pub fn decimal(value: f64) -> Self {
        let text = rounded(value, 5).replace('-', "−");
        let symbols = Self::new(&text);
        match symbols.latex.split_once('e') {
            Some((digits, exponent)) => Self { latex: format!(r"{digits}\times 10^{{{exponent}}}"), ..symbols.clone() },
            None => symbols,
        }
    }

    pub fn then(self, next: Self) -> Self {
        Self { plain: self.plain + &next.plain, latex: self.latex + &next.latex, node: self.node }
    }

    /// Σ factor · name, without the terms that are zero.
    pub fn sum(terms: impl IntoIterator<Item = (f64, String)>) -> Self {
        let mut sum = Self::default();
        for (factor, name) in terms.into_iter().filter(|(factor, _)| *factor != 0.0) {
            let sign = match (sum.plain.is_empty(), factor < 0.0) {
                (true, false) => "",
                (true, true) => "−",
                (false, false) => " + ",
                (false, true) => " − ",
            };
            let size = Self::decimal(factor.abs());
            sum = sum.then(Self::new(sign)).then(match (size.plain.as_str(), name.as_str()) {
                (_, "1") => size,
                ("1", _) => Self::new(name),
                _ => size.then(Self::new(name)),
            });
        }
        if sum.plain.is_empty() { Self::new("0") } else { sum }
    }
}

/// The numerator and denominator of a number that is a small fraction, to within rounding.
fn fraction(value: f64) -> Option<(i64, i64)> {
    let mut previous = (0, 1);
    let mut convergent = (1, 0);
    let mut rest = value;
    while rest.abs() < MAX_QUOTIENT {
        let whole = rest.floor() as i64;
        (previous, convergent) = (convergent, (whole * convergent.0 + previous.0, whole * convergent.1 + previous.1));
        if convergent.1 > MAX_DENOMINATOR {
            break;
        }
        if (convergent.0 as f64 / convergent.1 as f64 - value).abs() <= SAME_FRACTION * value.abs().max(1.0) {
            return Some(convergent);
        }
        rest = (rest - rest.floor()).recip();
    }
    None
}

/// The numbers with rounding noise made zero, as judged by the largest.
pub fn cleaned(values: impl IntoIterator<Item = f64> + Clone) -> Vec<f64> {
    let noise = NOISE * values.clone().into_iter().fold(0.0, |largest, value| value.abs().max(largest));
    values.into_iter().map(|value| if value.abs() <= noise { 0.0 } else { value }).collect()
}

impl Term {
    pub fn text(plain: impl Into<String>) -> Self {
        Self::Symbols(Symbols::new(plain))
    }

    pub fn matrix(rows: Vec<Vec<Symbols>>, caption: &'static str) -> Self {
        Self::Table { rows, brackets: true, caption }
    }

    /// A matrix of numbers, with their common denominator taken out in front if they have one.
    pub fn factored(rows: &[Vec<f64>], caption: &'static str) -> Vec<Self> {
        let common = rows.iter().flatten().try_fold(1, |common: i64, &value| {
            Some(common * fraction(value.abs() * common as f64)?.1).filter(|&common| common <= MAX_DENOMINATOR)
        });
        let cell = |&value: &f64| {
            common.map_or_else(|| Symbols::number(value), |common| Symbols::decimal((value * common as f64).round()))
        };
        let factor = common.filter(|&common| common > 1).map(|common| {
            Self::Symbols(Symbols { latex: format!(r"\frac{{1}}{{{common}}}"), ..Symbols::new(format!("1/{common}")) })
        });
        factor
            .into_iter()
            .chain([Self::matrix(rows.iter().map(|row| row.iter().map(cell).collect()).collect(), caption)])
            .collect()
    }

    /// [tⁿ … t 1]
    pub fn powers(variable: &str, degree: usize) -> Vec<Symbols> {
        (0..=degree).rev().map(|exponent| Symbols::new(power(variable, exponent))).collect()
    }

    fn latex(&self) -> String {
        let Self::Table { rows, brackets, .. } = self else {
            return if let Self::Symbols(symbols) = self { symbols.latex.clone() } else { String::new() };
        };
        let cells: Vec<String> =
            rows.iter().map(|row| row.iter().map(|cell| cell.latex.as_str()).collect::<Vec<_>>().join(" & ")).collect();
        // `bmatrix` takes only ten columns, so both kinds are arrays.
        let array = format!(
            r"\begin{{array}}{{{}}} {} \end{{array}}",
            "r".repeat(rows.iter().map(Vec::len).max().unwrap_or(1)),
            cells.join(r" \\ ")
        );
        if *brackets { format!(r"\left[{array}\right]") } else { array }
    }
}

/// Remarks become comments, and each formula a display.
pub fn latex(lines: &[Line]) -> String {
    let spelt = |line: &Line| match line {
        Line::Remark(text) => format!("% {text}\n"),
        Line::Formula(terms) => format!("\\[ {} \\]\n", terms.iter().map(Term::latex).collect::<Vec<_>>().join(" ")),
    };
    lines.iter().map(spelt).collect()
}
