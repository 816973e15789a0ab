//! Marks as SVG.

use std::fmt::{self, Write};

use glam::DVec2;

use crate::document::{FillRule, LineCap, LineJoin};
use crate::formats::text::xml_escaped;
use crate::scene::draw::display_list::baseline;
use crate::scene::{Align, Color, Mark, PaintedPath, Stroke};

pub fn document(size: DVec2, background: Option<Color>, panels: &str) -> String {
    let DVec2 { x: width, y: height } = size;
    let background = background.map_or(String::new(), |color| {
        format!("<rect width=\"{width}\" height=\"{height}\" {}/>\n", paint("fill", color))
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Inter Variable', Inter, sans-serif\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         {background}{panels}</svg>\n"
    )
}

/// Marks that are cut off at their panel's edges. `models` is what stands for the shaded picture.
pub fn panel(top: f64, size: DVec2, marks: &[Mark], models: &str) -> String {
    let mut text = format!("<svg y=\"{top}\" width=\"{}\" height=\"{}\">\n", size.x, size.y);
    for mark in marks {
        // Writing to a string cannot fail.
        let _ = write_mark(&mut text, mark, models);
    }
    text + "</svg>\n"
}

fn coordinates(points: &[DVec2]) -> String {
    points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

fn write_path(svg: &mut String, PaintedPath { outlines, fill, stroke }: &PaintedPath) -> fmt::Result {
    write!(svg, "<path d=\"")?;
    for (points, closed) in outlines {
        write!(svg, "M{}{}", coordinates(points), if *closed { "Z" } else { "" })?;
    }
    match *fill {
        Some((color, rule)) => {
            write!(svg, "\" {} fill-rule=\"{}\"", paint("fill", color), name_of(rule, &FillRule::NAMES))?
        }
        None => write!(svg, "\" fill=\"none\"")?,
    }
    if let Some((color, style)) = *stroke {
        let [cap, join] = [name_of(style.cap, &LineCap::NAMES), name_of(style.join, &LineJoin::NAMES)];
        write!(svg, " {} stroke-width=\"{:.3}\"", paint("stroke", color), style.width)?;
        write!(
            svg,
            " stroke-linecap=\"{cap}\" stroke-linejoin=\"{join}\" stroke-miterlimit=\"{}\"",
            style.miter_limit
        )?;
    }
    writeln!(svg, "/>")
}

fn name_of<T: PartialEq>(value: T, names: &[(&'static str, T)]) -> &'static str {
    names.iter().find(|(_, named)| *named == value).map_or("", |(name, _)| name)
}

fn write_mark(svg: &mut String, mark: &Mark, models: &str) -> fmt::Result {
    match mark {
        Mark::Models => writeln!(svg, "{models}"),
        Mark::Painted(path) => write_path(svg, path),
        Mark::Line { points, stroke } => {
            writeln!(svg, "<polyline points=\"{}\" fill=\"none\" {}/>", coordinates(points), outline(*stroke))
        }
        Mark::Fill { corners, color } => {
            writeln!(svg, "<polygon points=\"{}\" {}/>", coordinates(corners), paint("fill", *color))
        }
        Mark::Plate { center, size, rounding, fill, outline: stroke } => {
            let corner = *center - *size / 2.0;
            let fill = paint("fill", *fill);
            let stroke = outline(*stroke);
            let rectangle =
                format!("x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"", corner.x, corner.y, size.x, size.y);
            writeln!(svg, "<rect {rectangle} rx=\"{rounding:.2}\" {fill} {stroke}/>")
        }
        Mark::Text { at, align, text, size, color } => {
            let anchor = match align {
                Align::Left => "start",
                Align::Center => "middle",
            };
            let baseline = baseline(*at, *size).y;
            let fill = paint("fill", *color);
            let text = xml_escaped(text);
            writeln!(
                svg,
                "<text x=\"{:.2}\" y=\"{baseline:.2}\" font-size=\"{size}\" text-anchor=\"{anchor}\" {fill}>{text}</text>",
                at.x
            )
        }
    }
}

fn paint(attribute: &str, Color([r, g, b, a]): Color) -> String {
    let opacity =
        if a == 255 { String::new() } else { format!(" {attribute}-opacity=\"{:.3}\"", f32::from(a) / 255.0) };
    format!("{attribute}=\"#{r:02x}{g:02x}{b:02x}\"{opacity}")
}

fn outline(stroke: Stroke) -> String {
    let dashes = if stroke.dashed { " stroke-dasharray=\"4 4\"" } else { "" };
    format!("{} stroke-width=\"{}\"{dashes}", paint("stroke", stroke.color), stroke.width)
}
