use glam::DVec3;

use crate::document::Design;
use crate::formats::import::{self, RawKnots, RawSpline};
use crate::formats::text::excerpt;
use crate::formats::{FormatError, Warnings};
use crate::numbers;
use crate::nurbs::{Along, Knots, NurbsCurve};
use crate::shapes::{Curve, Family, Patch, PatchFamily, Shape, Spline, Surface};

/// Keeps the size of a net from overflowing before an absurd degree is refused.
const DEGREE_CAP: f64 = 1e6;

/// Exporters round a stated range to about this share of the domain.
const RANGE_ROUNDING: f64 = 1e-5;

type Reading<T> = Result<T, FormatError>;

/// A `curv` or `surf` statement, waiting for its knots and its `end`.
struct Element {
    location: String,
    range: Vec<f64>,
    controls: Vec<(DVec3, f64)>,
    parameters: [Vec<f64>; 2],
}

#[derive(Default)]
struct Reader<'a> {
    /// A vertex that cannot be read keeps its index, so that later indices stay right.
    vertices: Vec<Option<(DVec3, f64)>>,
    kind: Vec<&'a str>,
    degrees: Vec<f64>,
    name: Option<&'a str>,
    group: Option<&'a str>,
    element: Option<Element>,
    design: Design,
}

pub fn read(text: &str, warnings: &mut Warnings) -> Reading<Design> {
    let mut reader = Reader::default();
    let statements = statements(text);
    for (line, statement) in &statements {
        let (keyword, rest) = statement.trim().split_once(char::is_whitespace).unwrap_or((statement.trim(), ""));
        if matches!(keyword, "end" | "curv" | "curv2" | "surf" | "cstype" | "deg" | "o" | "g") {
            reader.finish(warnings);
        }
        let location = || format!("line {line}");
        match keyword {
            "f" => warnings.count("skipped a mesh face", location()),
            "call" | "csh" => warnings.count("skipped a statement that runs or reads another file", location()),
            "trim" | "hole" => warnings.count("ignored a trimming loop, and kept its surface whole", location()),
            _ => {
                if let Err(error) = reader.statement(keyword, rest.trim(), location) {
                    warnings.count("skipped a bad statement", format!("{}, {error}", location()));
                }
            }
        }
    }
    reader.finish(warnings);
    import::usable(reader.design, warnings)
}

/// Lines joined where they end in a backslash, each with the number of its first.
fn statements(text: &str) -> Vec<(usize, String)> {
    let mut statements = Vec::<(usize, String)>::new();
    let mut continues = false;
    for (number, line) in (1..).zip(text.lines().map(str::trim_end)) {
        match statements.last_mut().filter(|_| continues) {
            Some((_, statement)) => statement.extend([" ", line.trim_end_matches('\\')]),
            None => statements.push((number, line.trim_end_matches('\\').to_owned())),
        }
        continues = line.ends_with('\\') && !line.starts_with('#');
    }
    statements
}

fn numbers_in(words: &[&str]) -> Reading<Vec<f64>> {
    let number = |word: &&str| {
        numbers::parse(word).ok_or_else(|| FormatError::invalid(format!("{:?} is not a number", excerpt(word))))
    };
    words.iter().map(number).collect()
}

impl<'a> Reader<'a> {
    fn statement(&mut self, keyword: &str, rest: &'a str, location: impl Fn() -> String) -> Reading<()> {
        let words: Vec<&str> = rest.split('#').next().unwrap_or_default().split_whitespace().collect();
        match (keyword, &words[..]) {
            ("v", _) => {
                self.vertices.push(None);
                let vertex = match numbers_in(&words)?[..] {
                    [x, y, z, weight] => (DVec3::new(x, y, z), weight),
                    // Any further numbers are a colour.
                    [x, y, z, ..] => (DVec3::new(x, y, z), 1.0),
                    [x, y] => (DVec3::new(x, y, 0.0), 1.0),
                    _ => return Err(FormatError::invalid("a vertex needs x, y and z")),
                };
                self.vertices.pop();
                self.vertices.push(Some(vertex));
            }
            ("o", _) => self.name = Some(rest),
            ("g", _) => self.group = Some(rest),
            ("cstype", _) => self.kind = words,
            ("deg", _) => self.degrees = numbers_in(&words)?,
            ("curv", [_, _, indices @ ..]) | ("surf", [_, _, _, _, indices @ ..]) => {
                let range = numbers_in(&words[..words.len() - indices.len()])?;
                let controls = self.controls(indices)?;
                self.element = Some(Element { location: location(), range, controls, parameters: Default::default() });
            }
            ("parm", [direction, values @ ..]) => {
                let values = numbers_in(values)?;
                if let Some(element) = &mut self.element {
                    element.parameters[usize::from(*direction == "v")].extend(&values);
                }
            }
            ("l", indices) => self.add(Curve::new(import::polyline(
                self.controls(indices)?.into_iter().map(|(point, _)| point).collect(),
                false,
            ))?),
            _ => {}
        }
        Ok(())
    }

    /// Indices count from 1, or back from the last vertex if they are negative.
    fn vertex(&self, word: &str) -> Option<(DVec3, f64)> {
        let listed: isize = word.split('/').next()?.parse().ok()?;
        let index = if listed < 0 {
            self.vertices.len().checked_add_signed(listed)?
        } else {
            (listed as usize).checked_sub(1)?
        };
        *self.vertices.get(index)?
    }

    fn controls(&self, indices: &[&str]) -> Reading<Vec<(DVec3, f64)>> {
        indices
            .iter()
            .map(|word| {
                self.vertex(word).ok_or_else(|| FormatError::invalid(format!("there is no vertex {}", excerpt(word))))
            })
            .collect()
    }

    fn add(&mut self, shape: impl Into<Shape>) {
        let object = self.design.push(shape);
        if let Some(name) = self.name.or(self.group) {
            name.clone_into(&mut object.name);
        }
        self.name.and(self.group).filter(|group| *group != "default").unwrap_or_default().clone_into(&mut object.layer);
    }

    fn finish(&mut self, warnings: &mut Warnings) {
        let Some(element) = self.element.take() else { return };
        let shape = if element.range.len() == 4 {
            self.surface(&element).map(Shape::from)
        } else {
            self.curve(&element, warnings).map(Shape::from)
        };
        match shape {
            Ok(shape) => self.add(shape),
            Err(error) => warnings.count("skipped a bad free-form element", format!("{}, {error}", element.location)),
        }
    }

    /// The degree in one direction, and the knots that its `parm` statement stands for.
    fn knots(&self, element: &Element, direction: usize, count: usize) -> Reading<RawKnots> {
        let degree =
            *self.degrees.get(direction).ok_or(FormatError::invalid("no `deg` statement gives its degree"))? as usize;
        Knots::check_degree(degree, count)?;
        let listed = &element.parameters[direction];
        match self.kind.last().copied() {
            Some("bspline") => Ok(RawKnots { degree, knots: listed.clone() }),
            Some("bezier") => {
                let breaks = if listed.is_empty() {
                    numbers::steps([0.0, 1.0], (count - 1) / degree).collect()
                } else {
                    listed.clone()
                };
                let repeated = breaks.iter().flat_map(|&u| std::iter::repeat_n(u, degree));
                let knots = breaks[..1].iter().copied().chain(repeated).chain(breaks.last().copied()).collect();
                Ok(RawKnots { degree, knots })
            }
            kind => Err(FormatError::invalid(format!(
                "its type is {}; only bspline and bezier are read",
                excerpt(kind.unwrap_or("not given"))
            ))),
        }
    }

    /// The file lists the points with u running fastest, and leaves the size of the net to its `parm` statements.
    fn surface(&self, element: &Element) -> Reading<Surface> {
        let is_bezier = self.kind.contains(&"bezier");
        let size = [0, 1].map(|direction| {
            let degree = self.degrees.get(direction).map_or(1, |&degree| degree.min(DEGREE_CAP) as usize);
            let listed = element.parameters[direction].len();
            if is_bezier { (listed.max(2) - 1) * degree + 1 } else { listed.saturating_sub(degree + 1) }
        });
        let directions = [
            self.knots(element, 0, size[0]).map_err(|error| error.at("along u"))?,
            self.knots(element, 1, size[1]).map_err(|error| error.at("along v"))?,
        ];
        let found = element.controls.len();
        let [rows, columns] = size;
        if found != rows * columns {
            return Err(crate::nurbs::NurbsError::NetSize { found, rows, columns }.into());
        }
        let (points, mut weights): (Vec<_>, Vec<_>) =
            (0..found).map(|node| element.controls[node % columns * rows + node / columns]).unzip();
        if !self.kind.contains(&"rat") {
            weights.clear();
        }
        let mut form = import::surface(directions, size, points, weights)?;
        for (along, range) in Along::BOTH.into_iter().zip(element.range.chunks(2)) {
            form = form.with_rows(along, |row| within(row, [range[0], range[1]]))?;
        }
        Ok(Surface::new(Patch::like(&form, if is_bezier { PatchFamily::Bezier } else { PatchFamily::BSpline }))?)
    }

    fn curve(&self, element: &Element, warnings: &mut Warnings) -> Reading<Curve> {
        let (points, mut weights): (Vec<_>, Vec<_>) = element.controls.iter().copied().unzip();
        if !self.kind.contains(&"rat") {
            weights.clear();
        }
        let RawKnots { degree, knots } = self.knots(element, 0, points.len())?;
        let form =
            RawSpline { degree, knots, points, weights, closed: false }.into_curve(&element.location, warnings)?;
        let family = if self.kind.contains(&"bezier") { Family::Bezier } else { Family::NonUniform };
        Ok(Curve::new(Spline::like(&within(form, [element.range[0], element.range[1]])?, family))?)
    }
}

/// The part of the curve in its stated range. Exporters round that range, or give one wider than the domain.
fn within(form: NurbsCurve, range: [f64; 2]) -> Result<NurbsCurve, crate::nurbs::NurbsError> {
    if range[0] > range[1] {
        return within(form, [range[1], range[0]])?.reversed();
    }
    let [from, to] = form.domain();
    let kept = [range[0].max(from), range[1].min(to)];
    let slack = RANGE_ROUNDING * (to - from);
    let is_part = kept[0] < kept[1] && (kept[0] > from + slack || kept[1] < to - slack);
    if is_part { form.trimmed(kept) } else { Ok(form) }
}
