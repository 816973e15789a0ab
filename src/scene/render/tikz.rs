//! A figure as TikZ, in a document that compiles by itself or can be input with the `standalone` package.

use std::fmt::{self, Write};

use glam::DVec2;

use crate::document::{FillRule, LineCap, LineJoin};
use crate::scene::{Align, Color, DisplayList, Figure, Mark, PaintedPath, Stroke};

/// A point on screen in TeX's big points.
const SCALE: f64 = 0.75;

/// TeX reads a line at a time into a buffer of limited size.
const POINTS_PER_LINE: usize = 6;

pub fn write(figure: &Figure) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = document(&mut text, figure);
    text
}

fn document(tex: &mut String, figure: &Figure) -> fmt::Result {
    let size = figure.size();
    writeln!(tex, "\\documentclass[tikz]{{standalone}}\n\\begin{{document}}")?;
    writeln!(tex, "\\begin{{tikzpicture}}[x={SCALE}bp, y=-{SCALE}bp, line cap=round, line join=round, inner sep=0]")?;
    writeln!(tex, "\\useasboundingbox (0,0) rectangle {};", place(size))?;
    if let Some(color) = figure.background {
        writeln!(tex, "\\path[{}] (0,0) rectangle {};", ink("fill", color), place(size))?;
    }
    for (top, panel) in figure.placed_panels() {
        writeln!(tex, "\\begin{{scope}}[shift={{(0,{top})}}]\n\\clip (0,0) rectangle {};", place(panel.camera.size))?;
        for mark in &panel.marks {
            write_mark(tex, mark, panel)?;
        }
        writeln!(tex, "\\end{{scope}}")?;
    }
    writeln!(tex, "\\end{{tikzpicture}}\n\\end{{document}}")
}

fn place(point: DVec2) -> String {
    format!("({:.2},{:.2})", point.x, point.y)
}

fn path(points: &[DVec2], closed: bool) -> String {
    let line = |points: &[DVec2]| Vec::from_iter(points.iter().copied().map(place)).join(" -- ");
    Vec::from_iter(points.chunks(POINTS_PER_LINE).map(line)).join("\n  -- ") + if closed { " -- cycle" } else { "" }
}

/// `role` is `draw`, `fill` or `text`.
fn ink(role: &str, Color([r, g, b, a]): Color) -> String {
    let opacity = if a == 255 { String::new() } else { format!(", {role} opacity={:.2}", f32::from(a) / 255.0) };
    format!("{role}={{rgb,255:red,{r};green,{g};blue,{b}}}{opacity}")
}

fn pen(Stroke { width, color, dashed, .. }: Stroke) -> String {
    let dashes = if dashed { ", dash pattern=on 3bp off 3bp" } else { "" };
    format!("{}, line width={:.2}bp{dashes}", ink("draw", color), SCALE * f64::from(width))
}

fn write_painted(tex: &mut String, PaintedPath { outlines, fill, stroke }: &PaintedPath) -> fmt::Result {
    let mut options = Vec::new();
    if let Some((color, rule)) = *fill {
        options.push(ink("fill", color));
        options.push(if rule == FillRule::EvenOdd { "even odd rule" } else { "nonzero rule" }.into());
    }
    if let Some((color, style)) = *stroke {
        let cap = match style.cap {
            LineCap::Butt => "butt",
            LineCap::Round => "round",
            LineCap::Square => "rect",
        };
        let join = match style.join {
            LineJoin::Miter => "miter",
            LineJoin::Round => "round",
            LineJoin::Bevel => "bevel",
        };
        options.push(pen(Stroke::solid(style.width as f32, color)));
        options.push(format!("line cap={cap}, line join={join}, miter limit={}", style.miter_limit));
    }
    let outlines = Vec::from_iter(outlines.iter().map(|(points, closed)| path(points, *closed)));
    writeln!(tex, "\\path[{}] {};", options.join(", "), outlines.join("\n  "))
}

fn write_mark(tex: &mut String, mark: &Mark, panel: &DisplayList) -> fmt::Result {
    match mark {
        Mark::Models => {
            for wire in &panel.wires {
                write_mark(tex, &wire.as_line(), panel)?;
            }
            Ok(())
        }
        Mark::Painted(painted) => write_painted(tex, painted),
        Mark::Line { points, stroke } => writeln!(tex, "\\path[{}] {};", pen(*stroke), path(points, false)),
        Mark::Fill { corners, color } => writeln!(tex, "\\path[{}] {};", ink("fill", *color), path(corners, true)),
        Mark::Plate { center, size, rounding, fill, outline } => {
            let paint =
                ink("fill", *fill) + &if outline.width > 0.0 { format!(", {}", pen(*outline)) } else { String::new() };
            let radius = f64::from(*rounding);
            if size.x == size.y && radius >= size.x / 2.0 - 0.01 {
                return writeln!(
                    tex,
                    "\\path[{paint}] {} circle[radius={:.2}bp];",
                    place(*center),
                    SCALE * size.x / 2.0
                );
            }
            let [from, to] = [*center - *size / 2.0, *center + *size / 2.0].map(place);
            writeln!(tex, "\\path[{paint}, rounded corners={:.2}bp] {from} rectangle {to};", SCALE * radius)
        }
        Mark::Text { at, align, text, size, color } => {
            let anchor = if *align == Align::Left { "west" } else { "center" };
            let font = format!("\\sffamily\\fontsize{{{0:.1}}}{{{0:.1}}}\\selectfont", SCALE * f64::from(*size));
            writeln!(
                tex,
                "\\node[anchor={anchor}, {}, font={font}] at {} {{{}}};",
                ink("text", *color),
                place(*at),
                escaped(text)
            )
        }
    }
}

/// Text that stays text, with the symbols of the labels in forms that any TeX knows.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => safe.extend(['\\', character]),
            '\\' => safe += "\\textbackslash{}",
            '^' => safe += "\\textasciicircum{}",
            '~' => safe += "\\textasciitilde{}",
            '<' | '>' | '|' => safe.extend(['$', character, '$']),
            'κ' => safe += "$\\kappa$",
            '′' => safe += "$'$",
            '″' => safe += "$''$",
            '×' => safe += "$\\times$",
            '°' => safe += "$^\\circ$",
            '²' => safe += "$^2$",
            '−' => safe += "$-$",
            _ if character.is_control() => safe.push(' '),
            _ => safe.push(character),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_cannot_become_a_command() {
        assert_eq!(super::escaped(r"\input{x} 5% κ"), r"\textbackslash{}input\{x\} 5\% $\kappa$");
    }
}
