//! Curves, surfaces and trimmed faces as B-spline entities, with their names, colours and levels.

use glam::DVec3;

use super::read::UNITS;
use super::sections::{FIELD, LINE_LENGTH, PARAMETER_COLUMNS};
use crate::brep::{Face, Trim};
use crate::document::Object;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::portable::{USUAL_ACCURACY, real, seamless};
use crate::nurbs::{NurbsCurve, NurbsSurface};
use crate::shapes::Shape;

/// A string fits one line with its count and its delimiter.
const MAX_NAME: usize = PARAMETER_COLUMNS - 4;
/// A line's number has seven digits.
const MAX_LINES: usize = 9_999_999;

/// The digits of an entity's status.
const ALONE: &str = "00000000";
const DEPENDENT: &str = "00010000";
const IN_DOMAIN: &str = "00010500";
const DEFINITION: &str = "00000200";

fn hollerith(text: &str) -> String {
    format!("{}H{text}", text.len())
}

/// Parameters as lines of at most this many columns.
fn wrapped(parameters: &[String], columns: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for (index, parameter) in parameters.iter().enumerate() {
        let item = format!("{parameter}{}", if index + 1 == parameters.len() { ';' } else { ',' });
        match lines.last_mut() {
            Some(line) if line.len() + item.len() <= columns => line.push_str(&item),
            _ => lines.push(item),
        }
    }
    lines
}

/// An entity that has yet to get its place in the file.
struct Draft {
    kind: usize,
    form: usize,
    parameters: Vec<String>,
}

/// The pointers and the level of an object.
#[derive(Clone, Copy, Default)]
struct Look {
    name: usize,
    color: usize,
    level: usize,
}

#[derive(Default)]
struct Writer {
    directory: Vec<String>,
    parameters: Vec<String>,
    /// To the file's unit.
    scale: f64,
    furthest: f64,
}

impl Writer {
    /// Returns the pointer to it.
    fn add(&mut self, Draft { kind, form, mut parameters }: Draft, status: &str, look: Look) -> usize {
        let pointer = self.directory.len() + 1;
        parameters.insert(0, kind.to_string());
        if look.name > 0 {
            parameters.extend([0, 1, look.name].map(|number| number.to_string()));
        }
        let lines = wrapped(&parameters, PARAMETER_COLUMNS);
        let fields = |numbers: &[i64]| String::from_iter(numbers.iter().map(|number| format!("{number:FIELD$}")));
        let [kind, first, level, color, count, form] =
            [kind, self.parameters.len() + 1, look.level, look.color, lines.len(), form].map(|number| number as i64);
        self.directory.push(fields(&[kind, first, 0, 0, level, 0, 0, 0]) + status);
        self.directory.push(fields(&[kind, 0, -color, count, form]));
        self.parameters.extend(lines.iter().map(|line| format!("{line:PARAMETER_COLUMNS$}{pointer:FIELD$}")));
        pointer
    }

    fn part(&mut self, draft: Draft, status: &str) -> String {
        self.add(draft, status, Look::default()).to_string()
    }

    fn coordinates(&mut self, points: impl Iterator<Item = DVec3>, scale: f64) -> Vec<String> {
        let coordinates: Vec<f64> = points.flat_map(|point| (point * scale).to_array()).collect();
        self.furthest = coordinates.iter().fold(self.furthest, |furthest, own| furthest.max(own.abs()));
        coordinates.into_iter().map(real).collect()
    }

    /// It is clamped.
    fn curve(&mut self, form: &NurbsCurve, scale: f64) -> Draft {
        let flags = [false, form.ends_meet(), !form.is_rational(), false].map(usize::from);
        let mut parameters =
            Vec::from_iter([form.points().len() - 1, form.degree()].iter().chain(&flags).map(usize::to_string));
        parameters.extend(form.knots().values().iter().chain(form.weights()).copied().map(real));
        parameters.extend(self.coordinates(form.points().iter().copied(), scale));
        parameters.extend(form.domain().map(real));
        Draft { kind: 126, form: 0, parameters }
    }

    /// It is clamped.
    fn surface(&mut self, form: &NurbsSurface) -> Draft {
        let [rows, columns] = form.size();
        let [p, q] = form.degrees();
        let counts = [rows - 1, columns - 1, p, q, 0, 0, usize::from(!form.is_rational()), 0, 0];
        let mut parameters = Vec::from(counts.map(|count| count.to_string()));
        parameters.extend(form.knots().iter().flat_map(|knots| knots.values()).copied().map(real));
        let controls = (0..rows * columns).map(|index| form.control([index % rows, index / rows]));
        parameters.extend(controls.clone().map(|(_, weight)| real(weight)));
        parameters.extend(self.coordinates(controls.map(|(point, _)| point), self.scale));
        parameters.extend(form.domain().into_iter().flatten().map(real));
        Draft { kind: 128, form: 0, parameters }
    }

    fn composite<'a>(&mut self, curves: impl Iterator<Item = &'a NurbsCurve>, scale: f64, status: &str) -> String {
        let mut parameters = vec![String::new()];
        for curve in curves {
            let draft = self.curve(curve, scale);
            parameters.push(self.part(draft, status));
        }
        parameters[0] = (parameters.len() - 1).to_string();
        self.part(Draft { kind: 102, form: 0, parameters }, status)
    }

    fn outline(&mut self, surface: &str, ring: &[Trim]) -> String {
        let paths = self.composite(ring.iter().map(|trim| &trim.path), 1.0, IN_DOMAIN);
        let curves =
            self.composite(ring.iter().filter(|trim| !trim.is_pole).map(|trim| &trim.curve), self.scale, DEPENDENT);
        // It is preferred in the domain, since only there are its seams and poles plain.
        let parameters = vec!["0".into(), surface.into(), paths, curves, "1".into()];
        self.part(Draft { kind: 142, form: 0, parameters }, DEPENDENT)
    }

    fn face(&mut self, face: &Face, form: &NurbsSurface) -> Draft {
        let whole = self.surface(form);
        if face.is_whole() {
            return whole;
        }
        let surface = self.part(whole, DEPENDENT);
        let mut parameters = vec![surface.clone(), "1".into(), (face.loops.len() - 1).to_string()];
        parameters.extend(face.loops.iter().map(|ring| self.outline(&surface, ring)));
        Draft { kind: 144, form: 0, parameters }
    }

    fn look(&mut self, export: &mut Export, object: &Object, layers: &mut Vec<String>) -> Look {
        let mut plain = |text: &str| {
            let letter = |c: char| if c == ' ' || c.is_ascii_graphic() { c } else { '_' };
            let plain: String = text.chars().take(MAX_NAME).map(letter).collect();
            if plain != text {
                export.warnings.count(
                    format!("changed a name, since IGES takes only {MAX_NAME} plain letters"),
                    object.quoted_name(),
                );
            }
            hollerith(&plain)
        };
        if !object.layer.is_empty() && !layers.contains(&object.layer) {
            layers.push(object.layer.clone());
            self.part(
                Draft {
                    kind: 406,
                    form: 3,
                    parameters: vec!["2".into(), layers.len().to_string(), plain(&object.layer)],
                },
                ALONE,
            );
        }
        let name = Draft { kind: 406, form: 15, parameters: vec!["1".into(), plain(object.name())] };
        let color = Draft {
            kind: 314,
            form: 0,
            parameters: object.color.0.map(|channel| real(f64::from(channel) / 2.55)).into(),
        };
        Look {
            name: self.add(name, DEPENDENT, Look::default()),
            color: self.add(color, DEFINITION, Look::default()),
            level: layers.iter().position(|layer| *layer == object.layer).map_or(0, |index| index + 1),
        }
    }

    fn object(&mut self, export: &mut Export, object: &Object, look: Look) -> Result<(), FormatError> {
        if let Some(form) = object.nurbs() {
            for part in export.portable_curves(object, form)? {
                let draft = self.curve(&part.clamped()?, self.scale);
                self.add(draft, ALONE, look);
            }
        } else if let Some(brep) = object.shape.brep().filter(|_| !matches!(object.shape, Shape::Surface(_))) {
            for face in seamless(brep).faces() {
                let forms = export.portable_surfaces(object, &face.surface)?;
                let draft = self.face(face, if let [only] = &forms[..] { only } else { &face.surface });
                self.add(draft, ALONE, look);
            }
        } else {
            for form in object.surfaces() {
                for part in export.portable_surfaces(object, form)? {
                    let draft = self.surface(&part);
                    self.add(draft, ALONE, look);
                }
            }
        }
        Ok(())
    }
}

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let millimetres = export.design.units().millimetres();
    let (flag, unit, size) = UNITS.into_iter().find(|(.., size)| *size == millimetres).unwrap_or_else(|| {
        export.warnings.note("IGES has no yards, so the file is in feet");
        UNITS[2]
    });
    let mut out = Writer { scale: millimetres / size, ..Writer::default() };
    let mut layers = Vec::new();
    let mut resolution = USUAL_ACCURACY;
    for object in export.exact_objects()? {
        let look = out.look(export, object, &mut layers);
        out.object(export, object, look)?;
        resolution = resolution.max(object.body().map_or(0.0, |body| out.scale * body.brep().accuracy()));
    }
    if out.parameters.len().max(out.directory.len()) > MAX_LINES {
        return Err(FormatError::invalid(format!(
            "the design needs more than the {MAX_LINES} lines that IGES can number"
        )));
    }

    // A date is required, and a fixed one makes the same design give the same file.
    let global = format!(
        "1H,|1H;|6HDesign|6HDesign|8HKnotwork|8HKnotwork|32|38|6|308|15|6HDesign|1.|{flag}|{}|1|0.01|15H19700101.000000|{}|{}|||11|0",
        hollerith(unit),
        real(resolution),
        real(out.furthest)
    );
    let global = wrapped(&Vec::from_iter(global.split('|').map(String::from)), LINE_LENGTH - FIELD);
    let sections = [
        ('S', vec!["Curves and trimmed surfaces".to_owned()]),
        ('G', global),
        ('D', out.directory),
        ('P', out.parameters),
    ];
    let counts = String::from_iter(sections.iter().map(|(letter, lines)| format!("{letter}{:7}", lines.len())));
    let mut text = String::new();
    for (letter, lines) in sections.into_iter().chain([('T', vec![counts])]) {
        for (line, number) in lines.iter().zip(1..) {
            text += &format!("{line:72}{letter}{number:7}\n");
        }
    }
    Ok(text)
}
