use std::ops::RangeInclusive;

use glam::DVec3;

use super::INKSCAPE;
use crate::analysis::Deviation;
use crate::document::{CurveObject, Fill, FillRule, LineCap, LineJoin, Object, Rgb, StrokeStyle, compounds};
use crate::fitting::fewest_cubics;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::text::xml_escaped;
use crate::numbers::{Exact, rounded};
use crate::nurbs::{Bounds, NurbsCurve};

const STROKE_MILLIMETRES: f64 = 0.25;

/// The stroke is also the page's margin, so this gives a drawing with no extent a page.
const THINNEST_STROKE: f64 = 1e-12;

/// On a page too large for that to show, a hairline is this share of the page.
const FAINTEST_STROKE: f64 = 1e-3;

/// Browsers draw in 32-bit numbers, which lose a page that lies further than this many of its sizes from the origin,
/// or whose size in user units is outside this range.
const FURTHEST_PAGE: f64 = 100.0;
const USER_SIZES: RangeInclusive<f64> = 0.1..=1e5;

/// From the design's coordinates to the file's: the same with y negated, unless a browser could not draw those.
#[derive(Clone, Copy)]
struct UserSpace {
    origin: DVec3,
    scale: f64,
}

impl UserSpace {
    fn for_page(page: Bounds) -> Self {
        let size = (page.max - page.min).truncate().max_element();
        let is_far = page.min.truncate().abs().max_element() > FURTHEST_PAGE * size;
        let scale = if USER_SIZES.contains(&size) { 1.0 } else { 10_f64.powf(2.0 - size.log10().floor()) };
        Self { origin: if is_far { page.min.with_y(page.max.y) } else { DVec3::ZERO }, scale }
    }

    fn place(self, point: DVec3) -> [Exact; 2] {
        let moved = (point - self.origin) * self.scale;
        [moved.x + 0.0, 0.0 - moved.y].map(Exact)
    }
}

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let objects = export.curves()?;
    let unit = export.design.units().millimetres();
    let bounds = objects.iter().map(|object| object.shape.tight_bounds()).fold(Bounds::EMPTY, Bounds::union);
    let stroke =
        (STROKE_MILLIMETRES / unit).clamp(FAINTEST_STROKE * bounds.size(), bounds.size() / 300.0).max(THINNEST_STROKE);
    let page = page(export, &objects, stroke);
    let size = page.max - page.min;
    let space = UserSpace::for_page(page);
    let [x, y] = space.place(page.min.with_y(page.max.y));
    let [width, height] = [size.x, size.y].map(|side| Exact(side * space.scale));
    let [across, down] = [size.x, size.y].map(|side| Exact(side * unit));
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"{INKSCAPE}\" width=\"{across}mm\" height=\"{down}mm\" \
         viewBox=\"{x} {y} {width} {height}\" fill=\"none\" stroke-width=\"{}\">\n",
        rounded(stroke * space.scale, 3)
    );
    let shapes = compounds(objects.iter().map(|object| object.object));
    for layer in shapes.chunk_by(|a, b| a[0].layer == b[0].layer) {
        let name = xml_escaped(&layer[0][0].layer);
        if !name.is_empty() {
            svg += &format!("<g inkscape:groupmode=\"layer\" inkscape:label=\"{name}\">\n");
        }
        for shape in layer {
            let mut data = Vec::new();
            for outline in shape.iter().filter_map(|object| object.as_curve()) {
                data.push(path_data(&outline, space, export).map_err(|error| error.at(outline.quoted_name()))?);
            }
            let name = &shape[0].name;
            let name = xml_escaped(name.strip_suffix(" (1)").filter(|_| shape.len() > 1).unwrap_or(name));
            svg += &format!("<path inkscape:label=\"{name}\"{} d=\"{}\"/>\n", paint(shape[0], space), data.join(" "));
        }
        if !name.is_empty() {
            svg += "</g>\n";
        }
    }
    Ok(svg + "</svg>\n")
}

/// The page that the drawing came on, or else the box around its ink.
fn page(export: &mut Export, objects: &[CurveObject], hairline: f64) -> Bounds {
    let Some(page) = export.design.page.filter(|_| !export.options.fit_page) else {
        let ink = |object: &CurveObject| {
            let reach = object.paint.stroke.map_or(hairline, |stroke| {
                stroke.width * if stroke.join == LineJoin::Miter { stroke.miter_limit / 2.0 } else { 1.0 }
            });
            object.shape.tight_bounds().grown(reach.max(hairline))
        };
        return objects.iter().map(ink).fold(Bounds::EMPTY, Bounds::union);
    };
    let room = page.grown(hairline);
    for object in objects {
        let bounds = object.shape.tight_bounds();
        if bounds.min.truncate().cmplt(room.min.truncate()).any()
            || bounds.max.truncate().cmpgt(room.max.truncate()).any()
        {
            export.warnings.count("a curve reaches beyond the page, where it will not show", object.quoted_name());
        }
    }
    page
}

fn attribute<T: PartialEq>(name: &str, value: T, usual: T, names: &[(&str, T)]) -> String {
    let word = names.iter().find(|(_, named)| *named == value && value != usual);
    word.map_or(String::new(), |(word, _)| format!(" {name}=\"{word}\""))
}

fn number(name: &str, value: f64, usual: f64) -> String {
    if value == usual { String::new() } else { format!(" {name}=\"{}\"", Exact(value)) }
}

/// The attributes that differ from the page's.
fn paint(object: &Object, space: UserSpace) -> String {
    let mut attributes = String::new();
    if let Some(Fill { color, opacity, rule }) = object.paint.fill {
        attributes += &format!(" fill=\"{color}\"");
        attributes += &attribute("fill-rule", rule, FillRule::NonZero, &FillRule::NAMES);
        attributes += &number("fill-opacity", opacity, 1.0);
    }
    if object.paint.stroke.is_some() || object.paint.is_hairline() {
        attributes += &format!(" stroke=\"{}\"", object.color);
    }
    if let Some(stroke) = object.paint.stroke {
        let usual = StrokeStyle::new(0.0);
        attributes += &number("stroke-width", stroke.width * space.scale, usual.width);
        attributes += &number("stroke-opacity", stroke.opacity, usual.opacity);
        attributes += &attribute("stroke-linecap", stroke.cap, usual.cap, &LineCap::NAMES);
        attributes += &attribute("stroke-linejoin", stroke.join, usual.join, &LineJoin::NAMES);
        attributes += &number("stroke-miterlimit", stroke.miter_limit, usual.miter_limit);
    }
    attributes
}

fn path_data(object: &CurveObject, space: UserSpace, export: &mut Export) -> Result<String, FormatError> {
    let form = object.curve.nurbs();
    if object.paint.is_hairline() && object.color == Rgb([255; 3]) {
        export.warnings.count("wrote a white line, which will not show on white paper", object.quoted_name());
    }
    if !form.is_flat() {
        export.warnings.count("drew a space curve as it is seen from above", object.quoted_name());
    }
    let mut parts = form.plan().unbroken_parts()?;
    let tolerance = export.tolerance(form.bounds());
    if form.is_rational() || form.degree() > 3 {
        let mut deviation = Deviation::default();
        for part in parts.iter_mut().filter(|part| part.bounds().size() > form.bounds().negligible()) {
            let cubic = fewest_cubics(part, tolerance).map_err(crate::shapes::ShapeError::from)?;
            deviation = deviation.wider(Deviation::between(part, &cubic));
            *part = cubic;
        }
        export.approximated("a rational or high-degree curve by cubics", object, deviation.distance);
    }
    let commands = parts
        .iter()
        .filter(|part| part.degree() <= 3 && !part.is_rational())
        .map(|part| subpath(part, space))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(commands.join(" ") + if object.curve.spline().closed && parts.len() == 1 { " Z" } else { "" })
}

fn subpath(curve: &NurbsCurve, space: UserSpace) -> Result<String, FormatError> {
    let chain = curve.in_bezier_form()?;
    let degree = curve.degree();
    let pair = |point: &DVec3| {
        let [x, y] = space.place(*point);
        format!("{x},{y}")
    };
    let piece = |points: &[DVec3]| {
        format!(" {}{}", ["L", "Q", "C"][degree - 1], points.iter().map(pair).collect::<Vec<_>>().join(" "))
    };
    Ok(format!("M{}{}", pair(&chain.points()[0]), chain.points()[1..].chunks(degree).map(piece).collect::<String>()))
}
