//! One span of a curve: T·M·G, its polynomials, the Cox-de Boor triangle, and the system of a C2 cubic.

use glam::{DVec3, DVec4};

use super::notation::{Line, Symbols, Term, cleaned, lowered, power};
use super::{MAX_ROWS, Topic, too_large};
use crate::numbers::brief;
use crate::nurbs::{Knots, Side};
use crate::shapes::{Curve, HERMITE_MATRIX, Handle, MatrixForm, Spline, tangent_system};

/// The rows of a long system that are shown, around the cursor.
const SYSTEM_ROWS: usize = 8;

/// P(t) = [tⁿ … t 1] · `basis` · `geometry`, with t from 0 to 1 across the span.
pub struct SpanMatrix {
    pub domain: [f64; 2],
    pub basis: Vec<Vec<f64>>,
    /// Each row's name, and its point or tangent in homogeneous coordinates.
    pub geometry: Vec<(Symbols, DVec4)>,
}

/// Taylor's coefficients in t, the highest power first, from the derivatives in u at the start of the span.
fn taylor(degree: usize, [from, to]: [f64; 2], derivatives: impl Fn(usize) -> Vec<f64>) -> Vec<Vec<f64>> {
    let scale = |order: usize| (1..=order).map(|step| (to - from) / step as f64).product::<f64>();
    (0..=degree).rev().map(|order| cleaned(derivatives(order).iter().map(|value| value * scale(order)))).collect()
}

pub(super) fn basis_matrix(knots: &Knots, span: usize) -> Vec<Vec<f64>> {
    let basis = knots.basis(span, knots.values()[span], knots.degree());
    taylor(knots.degree(), knots.span_domain(span), |order| basis.row(order).to_vec())
}

fn node_name(mark: &str, node: usize) -> Symbols {
    Symbols::new(format!("P{mark}{}", lowered(node))).of_node(node)
}

/// The two nodes on each side of the piece that begins at `start`, or every node of a shorter curve.
fn four_neighbours(spline: &Spline, start: f64) -> Vec<usize> {
    let stations = spline.stations();
    let period = stations.len() - usize::from(spline.closed);
    if period < 4 {
        return (0..spline.nodes.len()).collect();
    }
    let first = stations.partition_point(|station| station.u <= start) - 1;
    let around =
        (first + period - 1..first + period + 3).filter(|index| spline.closed || (period..2 * period).contains(index));
    around.map(|index| stations[index % period].node).collect()
}

impl SpanMatrix {
    pub fn new(curve: &Curve, u: f64) -> Self {
        let knots = curve.nurbs().knots();
        let span = knots.span(u, Side::After);
        let domain = knots.span_domain(span);
        match curve.spline().family.matrix_form() {
            MatrixForm::ControlPoints => Self::on_control_points(curve, span),
            MatrixForm::EndsAndTangents => Self::on_ends_and_tangents(curve, domain),
            MatrixForm::FourNeighbours => Self::on_nodes(curve, domain, &four_neighbours(curve.spline(), domain[0])),
            MatrixForm::AllPoints => Self::on_nodes(curve, domain, &Vec::from_iter(0..curve.spline().nodes.len())),
        }
    }

    fn on_control_points(curve: &Curve, span: usize) -> Self {
        let nodes = &curve.spline().nodes;
        let form = curve.nurbs();
        let mut geometry = Vec::new();
        for index in span - form.degree()..=span {
            let point = form.points()[index];
            let weight = if form.is_rational() { form.weights()[index] } else { 1.0 };
            let node = index % nodes.len();
            // The raised last piece of a chain has points of its own.
            let name = if nodes[node].position == point {
                node_name("", node)
            } else {
                Symbols::new(format!("Q{}", lowered(index)))
            };
            geometry.push((name, point.extend(1.0) * weight));
        }
        Self { domain: form.knots().span_domain(span), basis: basis_matrix(form.knots(), span), geometry }
    }

    fn on_ends_and_tangents(curve: &Curve, domain: [f64; 2]) -> Self {
        let stations = curve.spline().stations();
        let first = stations.partition_point(|station| station.u <= domain[0]) - 1;
        let ends = [(0, Side::After), (1, Side::Before)]
            .map(|(end, side)| (stations[first + end].node, curve.nurbs().jet(domain[end], side)));
        let points = ends.map(|(node, jet)| (node_name("", node), jet[0].extend(1.0)));
        let tangents = ends.map(|(node, jet)| (node_name("′", node), (jet[1] * (domain[1] - domain[0])).extend(0.0)));
        Self { domain, basis: HERMITE_MATRIX.map(Vec::from).into(), geometry: [points, tangents].concat() }
    }

    /// Each column of the matrix is the basis function of one of the `nodes`.
    fn on_nodes(curve: &Curve, domain: [f64; 2], nodes: &[usize]) -> Self {
        let spline = curve.spline();
        let degree = curve.nurbs().degree();
        let derivatives = |&node: &usize| {
            spline.influence(&[Handle::Point(node)]).ok()?.derivatives(domain[0], degree, Side::After).ok()
        };
        let columns: Vec<Vec<DVec3>> = nodes.iter().filter_map(derivatives).collect();
        let basis = taylor(degree, domain, |order| columns.iter().map(|column| column[order].x).collect());
        let geometry =
            nodes.iter().map(|&node| (node_name("", node), spline.nodes[node].position.extend(1.0))).collect();
        Self { domain, basis, geometry }
    }

    /// The coefficients of x, y, z and w, the highest power first.
    pub fn polynomials(&self) -> [Vec<f64>; 4] {
        let coefficients = self
            .basis
            .iter()
            .map(|row| row.iter().zip(&self.geometry).map(|(factor, (_, control))| *factor * control).sum::<DVec4>());
        [0, 1, 2, 3].map(|axis| cleaned(coefficients.clone().map(move |coefficient| coefficient[axis])))
    }
}

/// The coordinates worth showing: z only off the plane, and w only if the curve is rational.
fn axes(curve: &Curve) -> Vec<(usize, &'static str)> {
    let shown = [true, true, curve.bounds().min.z != 0.0 || curve.bounds().max.z != 0.0, curve.nurbs().is_rational()];
    ["x", "y", "z", "w"].into_iter().enumerate().filter(|(axis, _)| shown[*axis]).collect()
}

pub fn lines(curve: &Curve, topic: Topic, u: f64) -> Vec<Line> {
    let degree = curve.nurbs().degree();
    let rational = curve.nurbs().is_rational();
    match topic {
        _ if degree >= MAX_ROWS => return too_large(),
        Topic::Triangle => return triangle(curve, u),
        Topic::System => return system(curve, u),
        Topic::Matrix | Topic::Polynomials => {}
    }
    let span = SpanMatrix::new(curve, u);
    let [from, to] = span.domain;
    let division =
        if rational { " Points are multiplied by their weights, and the result is divided by w." } else { "" };
    let mut lines = vec![Line::Remark(format!(
        "From u = {} to {}, t runs from 0 to 1; the cursor is at t = {}.{division}",
        brief(from),
        brief(to),
        brief((u - from) / (to - from))
    ))];
    if topic == Topic::Polynomials {
        let polynomials = span.polynomials();
        let written = |(axis, name): (usize, &str)| {
            let terms = polynomials[axis]
                .iter()
                .zip((0..=degree).rev())
                .map(|(&factor, exponent)| (factor, power("t", exponent)));
            Line::Formula(vec![Term::Symbols(Symbols::new(format!("{name}(t) = ")).then(Symbols::sum(terms)))])
        };
        lines.extend(axes(curve).into_iter().map(written));
        return lines;
    }
    let values = span.geometry.iter().map(|(_, control)| {
        axes(curve).iter().map(|&(axis, _)| Symbols::decimal(cleaned(control.to_array())[axis])).collect()
    });
    let names = span.geometry.iter().map(|(name, _)| vec![name.clone()]);
    let point = axes(curve).iter().map(|(_, name)| Symbols::new(*name)).collect();
    let mut terms =
        vec![Term::matrix(vec![point], "P(t)"), Term::text("="), Term::matrix(vec![Term::powers("t", degree)], "T")];
    terms.extend(Term::factored(&span.basis, "M"));
    terms.extend([
        Term::matrix(values.collect(), "G"),
        Term::Table { rows: names.collect(), brackets: false, caption: "" },
    ]);
    lines.push(Line::Formula(terms));
    lines
}

fn triangle(curve: &Curve, u: f64) -> Vec<Line> {
    let form = curve.nurbs();
    let knots = curve.nurbs().knots();
    let span = knots.span(u, Side::After);
    let degree = knots.degree();
    let side = if u == form.domain()[1] { Side::Before } else { Side::After };
    let cell = |index: usize, level: usize| {
        let name = Symbols::new(format!("N{},{} = ", lowered(index), lowered(level)));
        let name =
            if curve.spline().family.is_bspline() { name.of_node(index % curve.spline().nodes.len()) } else { name };
        if index + level < span {
            Symbols::default()
        } else {
            name.then(Symbols::number(knots.function(index, level, u, side)))
        }
    };
    let rows = (span - degree..=span).map(|index| (0..=degree).map(|level| cell(index, level)).collect()).collect();
    let whose = if curve.spline().family.is_bspline() { "" } else { ", on the knots of the NURBS form" };
    let remark = format!(
        "At u = {}{whose}. Each column is one degree higher, is shared out from the one before, and adds up to 1.",
        brief(u)
    );
    vec![Line::Remark(remark), Line::Formula(vec![Term::Table { rows, brackets: false, caption: "" }])]
}

fn system(curve: &Curve, u: f64) -> Vec<Line> {
    let equations = tangent_system(curve.spline());
    let stations = curve.spline().stations();
    let here = stations.partition_point(|station| station.u <= u);
    let first = here.saturating_sub(SYSTEM_ROWS / 2).min(equations.len().saturating_sub(SYSTEM_ROWS));
    let rows = first..equations.len().min(first + SYSTEM_ROWS);
    let columns = first.saturating_sub(1)..equations.len().min(rows.end + 1);
    let factor = |row: usize, column: usize| {
        equations[row].terms.iter().filter(|(index, _)| *index == column).map(|(_, factor)| factor).sum::<f64>() + 0.0
    };
    let factors: Vec<Vec<f64>> =
        rows.clone().map(|row| columns.clone().map(|column| factor(row, column)).collect()).collect();
    let vector = |vector: DVec3| {
        axes(curve).iter().map(|&(axis, _)| Symbols::decimal(cleaned(vector.to_array())[axis])).collect()
    };
    let name =
        |index: usize| vec![Symbols::new(format!("P′{}", lowered(stations[index].node))).of_node(stations[index].node)];
    let mut terms = Term::factored(&factors, "");
    terms.extend([
        Term::matrix(columns.clone().map(name).collect(), ""),
        Term::text("="),
        Term::matrix(rows.clone().map(|row| vector(equations[row].target)).collect(), ""),
        Term::text(";  P′ ="),
        Term::matrix(columns.map(|index| vector(curve.nurbs().jet(stations[index].u, Side::After)[1])).collect(), ""),
    ]);
    let part = if rows.len() < equations.len() {
        format!(" Rows {first} to {} of {}.", rows.end - 1, equations.len())
    } else {
        String::new()
    };
    vec![
        Line::Remark(format!(
            "Each inner row makes the second derivatives agree at one point; the unknowns are the tangents.{part}"
        )),
        Line::Formula(terms),
    ]
}
