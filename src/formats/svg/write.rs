use glam::DVec3;

use super::INKSCAPE;
use crate::analysis::Deviation;
use crate::document::CurveObject;
use crate::fitting::fewest_cubics;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::text::xml_escaped;
use crate::numbers::{Exact, rounded};
use crate::nurbs::{Bounds, NurbsCurve};

const STROKE_MILLIMETRES: f64 = 0.25;

/// The stroke is also the page's margin, so this gives a drawing with no extent a page.
const THINNEST_STROKE: f64 = 1e-12;

/// The coordinates are the design's own with y negated, and the page is the box around them.
pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let objects = export.curves()?;
    let unit = export.design.units().millimetres();
    let bounds = objects.iter().map(|object| object.shape.tight_bounds()).fold(Bounds::EMPTY, Bounds::union);
    let stroke = (STROKE_MILLIMETRES / unit).min(bounds.size() / 300.0).max(THINNEST_STROKE);
    let page = bounds.grown(stroke);
    let size = page.max - page.min;
    let [x, y, width, height, across, down] =
        [page.min.x, -page.max.y, size.x, size.y, size.x * unit, size.y * unit].map(Exact);
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"{INKSCAPE}\" width=\"{across}mm\" height=\"{down}mm\" \
         viewBox=\"{x} {y} {width} {height}\" fill=\"none\" stroke-width=\"{}\">\n",
        rounded(stroke, 3)
    );
    for layer in objects.chunk_by(|a, b| a.layer == b.layer) {
        let name = xml_escaped(&layer[0].layer);
        if !name.is_empty() {
            svg += &format!("<g inkscape:groupmode=\"layer\" inkscape:label=\"{name}\">\n");
        }
        for object in layer {
            let data = path_data(object, export).map_err(|error| error.at(object.quoted_name()))?;
            svg += &format!(
                "<path inkscape:label=\"{}\" stroke=\"{}\" d=\"{data}\"/>\n",
                xml_escaped(&object.name),
                object.color
            );
        }
        if !name.is_empty() {
            svg += "</g>\n";
        }
    }
    Ok(svg + "</svg>\n")
}

fn path_data(object: &CurveObject, export: &mut Export) -> Result<String, FormatError> {
    let form = object.curve.nurbs();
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
        .map(subpath)
        .collect::<Result<Vec<_>, _>>()?;
    Ok(commands.join(" ") + if object.curve.spline().closed && parts.len() == 1 { " Z" } else { "" })
}

fn subpath(curve: &NurbsCurve) -> Result<String, FormatError> {
    let chain = curve.in_bezier_form()?;
    let degree = curve.degree();
    let pair = |point: &DVec3| format!("{},{}", Exact(point.x + 0.0), Exact(0.0 - point.y));
    let piece = |points: &[DVec3]| {
        format!(" {}{}", ["L", "Q", "C"][degree - 1], points.iter().map(pair).collect::<Vec<_>>().join(" "))
    };
    Ok(format!("M{}{}", pair(&chain.points()[0]), chain.points()[1..].chunks(degree).map(piece).collect::<String>()))
}
