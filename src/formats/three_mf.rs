//! The 3D Manufacturing Format: meshes with units, names and colours, as XML in a ZIP archive.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::FormatError;
use super::export::Export;
use super::mesh::welded;
use super::text::{one_line, xml_escaped};
use crate::document::Units;
use crate::mesh::Welded;
use crate::numbers::Exact;

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"#;
const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="rel0" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

/// The format's name for a unit, and the factor that brings the numbers to it.
fn unit(units: Units) -> (&'static str, f64) {
    match units {
        Units::Micrometres => ("micron", 1.0),
        Units::Millimetres => ("millimeter", 1.0),
        Units::Centimetres => ("centimeter", 1.0),
        Units::Metres => ("meter", 1.0),
        Units::Kilometres => ("meter", 1000.0),
        Units::Inches => ("inch", 1.0),
        Units::Feet => ("foot", 1.0),
        Units::Yards => ("foot", 3.0),
    }
}

/// The parts of each object of the file. One that is closed stands alone, unless some part is a hollow in another.
fn grouped(mesh: &Welded) -> Vec<Vec<usize>> {
    let parts = (0..mesh.parts.len()).filter(|&part| !mesh.parts[part].is_empty());
    let (alone, together): (Vec<usize>, Vec<usize>) =
        parts.partition(|&part| mesh.hollows.is_empty() && Welded::is_closed(&mesh.parts[part]));
    alone.into_iter().map(|part| vec![part]).chain((!together.is_empty()).then_some(together)).collect()
}

fn mesh_element(mesh: &Welded, parts: &[usize], scale: f64) -> String {
    let mut numbers = BTreeMap::new();
    let mut vertices = String::new();
    let mut triangles = String::new();
    for triangle in parts.iter().flat_map(|&part| &mesh.parts[part]) {
        let [a, b, c] = triangle.map(|index| {
            let next = numbers.len();
            *numbers.entry(index).or_insert_with(|| {
                let [x, y, z] = (mesh.points[index as usize] * scale).to_array().map(Exact);
                let _ = writeln!(vertices, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#);
                next
            })
        });
        let _ = writeln!(triangles, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#);
    }
    format!("<mesh>\n<vertices>\n{vertices}</vertices>\n<triangles>\n{triangles}</triangles>\n</mesh>")
}

pub fn write(export: &mut Export) -> Result<Vec<u8>, FormatError> {
    let objects = export.objects("surfaces", |object| object.shape.has_area())?;
    let mesh = welded(export, &objects)?;
    let (unit, scale) = unit(export.design.units());
    let [mut materials, mut resources, mut items] = [const { String::new() }; 3];
    for (index, parts) in grouped(&mesh).iter().enumerate() {
        let object = objects[parts[0]];
        let name = xml_escaped(&one_line(object.name()));
        // The materials have the id 1.
        let id = index + 2;
        let element = mesh_element(&mesh, parts, scale);
        let _ = writeln!(materials, r#"<base name="{name}" displaycolor="{}"/>"#, object.color);
        let _ = writeln!(
            resources,
            r#"<object id="{id}" type="model" name="{name}" pid="1" pindex="{index}">{element}</object>"#
        );
        let _ = writeln!(items, r#"<item objectid="{id}"/>"#);
    }
    let model = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="{unit}" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Knotwork</metadata>
<resources>
<basematerials id="1">
{materials}</basematerials>
{resources}</resources>
<build>
{items}</build>
</model>
"#
    );

    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in
        [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS), ("3D/3dmodel.model", &model)]
    {
        archive.start_file(name, SimpleFileOptions::default()).map_err(std::io::Error::other)?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish().map_err(std::io::Error::other)?.into_inner())
}
