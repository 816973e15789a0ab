//! An R2004 drawing, with the tables, blocks and dictionaries without which CAD programs refuse one.

use std::fmt::Display;

use glam::DVec3;

use super::layers::Layers;
use super::writer::{MODEL_SPACE, Writer, hex};
use super::{APPLICATION, units};
use crate::document::{Rgb, Units};
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::numbers::Exact;
use crate::nurbs::Bounds;

/// Handles that others refer to before they are written, after that of model space.
const PAPER_SPACE: usize = 2;
const ROOT: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const NORMAL_STYLE: usize = 6;

/// A drawing with no extent still needs a view with a height.
const MIN_VIEW_HEIGHT: f64 = 1e-9;

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let objects = export.curves()?;
    let units = export.design.units();
    let bounds = objects.iter().map(|object| object.curve.bounds()).fold(Bounds::EMPTY, Bounds::union);
    let mut body =
        Writer { text: String::new(), last_handle: NORMAL_STYLE, layers: Layers::of(&objects, &mut export.warnings) };
    body.section("CLASSES", |_| {});
    body.section("TABLES", |out| out.tables(bounds));
    body.section("BLOCKS", Writer::blocks);
    body.section("ENTITIES", |out| out.curves(&objects, export))?;
    body.section("OBJECTS", Writer::dictionaries);

    let mut header = Writer::default();
    let unit_code = units::code_of(units);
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

impl Writer {
    fn table(&mut self, kind: &str, class: &str, names: &[&str], details: &[(i32, &dyn Display)]) {
        self.table_with(kind, class, names, |out, _| out.groups(details));
    }

    /// `details` writes the rest of the entry with an index.
    fn table_with(&mut self, kind: &str, class: &str, names: &[&str], details: impl Fn(&mut Self, usize)) {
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
        for (index, name) in names.iter().enumerate() {
            let handle = if kind == "BLOCK_RECORD" { MODEL_SPACE + index } else { self.new_handle() };
            self.begin(kind, handle, table);
            self.groups(&[(100, &"AcDbSymbolTableRecord"), (100, &format!("AcDb{class}TableRecord")), (2, name)]);
            details(self, index);
        }
        self.groups(&[(0, &"ENDTAB")]);
    }

    fn tables(&mut self, bounds: Bounds) {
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
        let (names, colors): (Vec<String>, Vec<Rgb>) =
            self.layers.all().map(|layer| (layer.name.clone(), layer.color)).unzip();
        self.table_with("LAYER", "Layer", &Vec::from_iter(names.iter().map(String::as_str)), |out, index| {
            out.groups(&[plain]);
            out.color(colors[index]);
            out.groups(&[(6, &"Continuous"), (370, &-3), (390, &hex(NORMAL_STYLE))]);
        });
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
}
