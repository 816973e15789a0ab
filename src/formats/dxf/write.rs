//! An R2004 drawing, with the tables, blocks and dictionaries without which CAD programs refuse one.

use std::fmt::Display;

use glam::DVec3;

use super::{APPLICATION, UNITS, colors};
use crate::document::{CurveObject, Object, Rgb, Units};
use crate::formats::FormatError;
use crate::formats::export::{Export, flattened};
use crate::numbers::Exact;
use crate::nurbs::{Bounds, NurbsCurve};

/// Handles that others refer to before they are written.
const MODEL_SPACE: usize = 1;
const PAPER_SPACE: usize = 2;
const ROOT: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const NORMAL_STYLE: usize = 6;

/// The longest name that a layer or extended data can hold.
const MAX_TEXT: usize = 255;

/// A drawing with no extent still needs a view with a height.
const MIN_VIEW_HEIGHT: f64 = 1e-9;

/// A reader may merge knots or control points that are closer than this, so it is kept small.
const SPLINE_TOLERANCE: f64 = 1e-10;

struct Writer {
    text: String,
    last_handle: usize,
}

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let objects = export.curves()?;
    let units = export.design.units();
    let bounds = objects.iter().map(|object| object.curve.bounds()).fold(Bounds::EMPTY, Bounds::union);
    let mut body = Writer { text: String::new(), last_handle: NORMAL_STYLE };
    body.section("CLASSES", |_| {});
    body.section("TABLES", |out| out.tables(&objects, bounds));
    body.section("BLOCKS", Writer::blocks);
    body.section("ENTITIES", |out| out.curves(&objects, export))?;
    body.section("OBJECTS", Writer::dictionaries);

    let mut header = Writer { text: String::new(), last_handle: 0 };
    let unit_code = UNITS.iter().find(|(_, known)| *known == units).map_or(0, |(code, _)| *code);
    let is_metric = !matches!(units, Units::Inches | Units::Feet | Units::Yards);
    header.section("HEADER", |out| {
        out.groups(&[(9, &"$ACADVER"), (1, &"AC1018"), (9, &"$DWGCODEPAGE"), (3, &"ANSI_1252")]);
        out.groups(&[(9, &"$HANDSEED"), (5, &hex(body.last_handle + 1)), (9, &"$INSUNITS"), (70, &unit_code)]);
        out.groups(&[(9, &"$MEASUREMENT"), (70, &u8::from(is_metric))]);
        for (name, corner) in [("$EXTMIN", bounds.min), ("$EXTMAX", bounds.max)] {
            out.groups(&[(9, &name)]);
            out.point(10, corner);
        }
    });
    Ok(header.text + &body.text + "  0\nEOF\n")
}

fn hex(handle: usize) -> String {
    format!("{handle:X}")
}

/// One line of ASCII. A caret or backslash would start an escape, so they are escaped themselves.
fn escaped(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') if byte != b'\\' && byte != b'^' => char::from(byte).to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    let fitting = text.encode_utf16().map(unit).scan(0, |length, part| {
        *length += part.len();
        (*length <= MAX_TEXT).then_some(part)
    });
    fitting.collect()
}

fn layer_name(object: &Object) -> String {
    let name = escaped(object.layer.replace(|c: char| c.is_control() || "<>/\\\":;?*|=`,".contains(c), "_").trim());
    if name.is_empty() { "0".into() } else { name }
}

impl Writer {
    fn groups(&mut self, groups: &[(i32, &dyn Display)]) {
        self.text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\n{value}\n")));
    }

    fn point(&mut self, code: i32, point: DVec3) {
        self.groups(&[(code, &Exact(point.x)), (code + 10, &Exact(point.y)), (code + 20, &Exact(point.z))]);
    }

    fn section<T>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> T) -> T {
        self.groups(&[(0, &"SECTION"), (2, &name)]);
        let outcome = contents(self);
        self.groups(&[(0, &"ENDSEC")]);
        outcome
    }

    fn new_handle(&mut self) -> usize {
        self.last_handle += 1;
        self.last_handle
    }

    fn begin(&mut self, kind: &str, handle: usize, owner: usize) {
        self.groups(&[(0, &kind), (if kind == "DIMSTYLE" { 105 } else { 5 }, &hex(handle)), (330, &hex(owner))]);
    }

    fn entity(&mut self, kind: &str, owner: usize, layer: &str) -> usize {
        let handle = self.new_handle();
        self.begin(kind, handle, owner);
        self.groups(&[(100, &"AcDbEntity"), (8, &layer)]);
        handle
    }

    fn table(&mut self, kind: &str, class: &str, names: &[&str], details: &[(i32, &dyn Display)]) {
        let table = self.new_handle();
        self.groups(&[
            (0, &"TABLE"),
            (2, &kind),
            (5, &hex(table)),
            (330, &0),
            (100, &"AcDbSymbolTable"),
            (70, &names.len()),
        ]);
        if kind == "DIMSTYLE" {
            self.groups(&[(100, &"AcDbDimStyleTable")]);
        }
        for (name, space) in names.iter().zip(MODEL_SPACE..) {
            let handle = if kind == "BLOCK_RECORD" { space } else { self.new_handle() };
            self.begin(kind, handle, table);
            self.groups(&[(100, &"AcDbSymbolTableRecord"), (100, &format!("AcDb{class}TableRecord")), (2, name)]);
            self.groups(details);
        }
        self.groups(&[(0, &"ENDTAB")]);
    }

    fn tables(&mut self, objects: &[CurveObject], bounds: Bounds) {
        let mut layers: Vec<String> = objects.iter().map(|object| layer_name(object)).chain(["0".into()]).collect();
        layers.sort_by_key(|name| name.to_uppercase());
        layers.dedup_by_key(|name| name.to_uppercase());
        let center = bounds.center();
        let plain = (70, &0 as &dyn Display);
        let view = [center.x, center.y, 1.1 * bounds.size().max(MIN_VIEW_HEIGHT)].map(Exact);
        self.table(
            "VPORT",
            "Viewport",
            &["*Active"],
            &[
                plain,
                (10, &0),
                (20, &0),
                (11, &1),
                (21, &1),
                (12, &view[0]),
                (22, &view[1]),
                (16, &0),
                (26, &0),
                (36, &1),
                (40, &view[2]),
                (41, &1.5),
            ],
        );
        self.table(
            "LTYPE",
            "Linetype",
            &["ByBlock", "ByLayer", "Continuous"],
            &[plain, (3, &""), (72, &65), (73, &0), (40, &0)],
        );
        let names: Vec<&str> = layers.iter().map(String::as_str).collect();
        self.table(
            "LAYER",
            "Layer",
            &names,
            &[plain, (62, &7), (6, &"Continuous"), (370, &-3), (390, &hex(NORMAL_STYLE))],
        );
        self.table(
            "STYLE",
            "TextStyle",
            &["Standard"],
            &[plain, (40, &0), (41, &1), (50, &0), (71, &0), (42, &2.5), (3, &"txt"), (4, &"")],
        );
        self.table("VIEW", "View", &[], &[]);
        self.table("UCS", "UCS", &[], &[]);
        self.table("APPID", "RegApp", &["ACAD", APPLICATION], &[plain]);
        self.table("DIMSTYLE", "DimStyle", &["Standard"], &[plain]);
        self.table("BLOCK_RECORD", "Block", &["*Model_Space", "*Paper_Space"], &[]);
    }

    fn blocks(&mut self) {
        for (name, owner) in [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)] {
            self.entity("BLOCK", owner, "0");
            self.groups(&[(100, &"AcDbBlockBegin"), (2, &name), (70, &0)]);
            self.point(10, DVec3::ZERO);
            self.groups(&[(3, &name), (1, &"")]);
            self.entity("ENDBLK", owner, "0");
            self.groups(&[(100, &"AcDbBlockEnd")]);
        }
    }

    fn dictionaries(&mut self) {
        self.begin("DICTIONARY", ROOT, 0);
        self.groups(&[(100, &"AcDbDictionary"), (281, &1), (3, &"ACAD_GROUP"), (350, &hex(GROUPS))]);
        self.groups(&[(3, &"ACAD_PLOTSTYLENAME"), (350, &hex(PLOT_STYLES))]);
        self.begin("DICTIONARY", GROUPS, ROOT);
        self.groups(&[(100, &"AcDbDictionary"), (281, &1)]);
        self.begin("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT);
        self.groups(&[(100, &"AcDbDictionary"), (281, &1), (3, &"Normal"), (350, &hex(NORMAL_STYLE))]);
        self.groups(&[(100, &"AcDbDictionaryWithDefault"), (340, &hex(NORMAL_STYLE))]);
        self.begin("ACDBPLACEHOLDER", NORMAL_STYLE, PLOT_STYLES);
    }

    fn colored(&mut self, kind: &str, object: &Object) -> usize {
        let handle = self.entity(kind, MODEL_SPACE, &layer_name(object));
        let Rgb([r, g, b]) = object.color;
        self.groups(&[(62, &colors::nearest_index(object.color)), (420, &u32::from_be_bytes([0, r, g, b]))]);
        handle
    }

    fn name(&mut self, object: &Object) {
        self.groups(&[(1001, &APPLICATION), (1000, &escaped(&object.name))]);
    }

    fn curves(&mut self, objects: &[CurveObject], export: &mut Export) -> Result<(), FormatError> {
        for object in objects {
            self.curve(object, export)?;
        }
        Ok(())
    }

    fn curve(&mut self, object: &CurveObject, export: &mut Export) -> Result<(), FormatError> {
        let form = object.curve.nurbs();
        let closed = object.curve.spline().closed;
        if !export.options.polylines {
            if form.degree() > 11 {
                export
                    .warnings
                    .count("wrote a spline above degree 11, which some CAD programs refuse", object.quoted_name());
            }
            self.spline(object, form, closed);
            return Ok(());
        }
        let tolerance = export.tolerance(form.bounds());
        let parts = form.unbroken_parts()?;
        for part in &parts {
            self.polyline(object, flattened(part, tolerance), closed && parts.len() == 1, form.is_flat());
        }
        if form.degree() > 1 {
            export.approximated("a curve by a polyline", object, tolerance);
        }
        Ok(())
    }

    fn spline(&mut self, object: &Object, form: &NurbsCurve, closed: bool) {
        let flags = [closed, form.is_periodic(), form.is_rational(), form.is_flat()]
            .iter()
            .rev()
            .fold(0, |flags, &set| 2 * flags + u8::from(set));
        self.colored("SPLINE", object);
        self.groups(&[(100, &"AcDbSpline")]);
        if form.is_flat() {
            self.point(210, DVec3::Z);
        }
        self.groups(&[
            (70, &flags),
            (71, &form.degree()),
            (72, &form.knots().values().len()),
            (73, &form.points().len()),
        ]);
        self.groups(&[(74, &0), (42, &SPLINE_TOLERANCE), (43, &SPLINE_TOLERANCE)]);
        for &knot in form.knots().values() {
            self.groups(&[(40, &Exact(knot))]);
        }
        for (&point, &weight) in form.points().iter().zip(form.weights()) {
            self.point(10, point);
            if form.is_rational() {
                self.groups(&[(41, &Exact(weight))]);
            }
        }
        self.name(object);
    }

    fn polyline(&mut self, object: &Object, mut points: Vec<DVec3>, closed: bool, flat: bool) {
        if closed {
            points.pop();
        }
        if flat {
            self.colored("LWPOLYLINE", object);
            self.groups(&[
                (100, &"AcDbPolyline"),
                (90, &points.len()),
                (70, &u8::from(closed)),
                (38, &Exact(points[0].z)),
            ]);
            for point in &points {
                self.groups(&[(10, &Exact(point.x)), (20, &Exact(point.y))]);
            }
            return self.name(object);
        }
        let owner = self.colored("POLYLINE", object);
        let layer = layer_name(object);
        self.groups(&[(100, &"AcDb3dPolyline"), (66, &1), (10, &0), (20, &0), (30, &0), (70, &(8 + u8::from(closed)))]);
        self.name(object);
        for point in points {
            self.entity("VERTEX", owner, &layer);
            self.groups(&[(100, &"AcDbVertex"), (100, &"AcDb3dPolylineVertex")]);
            self.point(10, point);
            self.groups(&[(70, &32)]);
        }
        self.entity("SEQEND", owner, &layer);
    }
}
