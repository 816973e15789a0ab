//! Meshes for slicers and renderers: binary STL and PLY.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::FormatError;
use super::export::Export;
use crate::background;
use crate::document::Object;
use crate::mesh::{self, Fineness, Meshed, Welded};
use crate::numbers::{Exact, brief, rounded};
use crate::nurbs::Bounds;
use crate::shapes::Shape;

/// Rounding that is this share of the mesh's own deviation begins to fold its smallest triangles.
const NOTICEABLE_ROUNDING: f64 = 0.1;

/// One part for each object, sewn together where surfaces share an edge.
pub fn welded(export: &mut Export, objects: &[&Object]) -> Result<Welded, FormatError> {
    let tolerance = export.options.tolerance;
    let gap = export.design.sewing_gap();
    let surfaces = objects.iter().filter_map(|object| object.surface());
    let mut sewn = mesh::sewn(
        &surfaces
            .map(|surface| (surface.nurbs(), Fineness::for_export(tolerance, surface.bounds())))
            .collect::<Vec<_>>(),
        gap,
    )?
    .into_iter();
    // The count stops the work before an assembly that is too fine fills the memory.
    let triangles = AtomicUsize::new(0);
    let checkpoint = background::shared_checkpoint();
    let own_mesh = |object: &&Object| {
        checkpoint();
        let meshed = match &object.shape {
            Shape::Solid(solid) => solid.export_mesh(tolerance)?,
            Shape::Body(body) => body.export_mesh(tolerance)?.into(),
            Shape::Surface(_) | Shape::Curve(_) | Shape::Implicit(_) => Meshed::default(),
        };
        let count = meshed.mesh.triangles.len();
        if triangles.fetch_add(count, Ordering::Relaxed) + count > mesh::MAX_TRIANGLES {
            Err(mesh::TooFine)
        } else {
            Ok(meshed)
        }
    };
    let own_meshes: Vec<Meshed> = objects.par_iter().map(own_mesh).collect::<Result<_, _>>()?;
    let mut meshes = Vec::new();
    for (object, own) in objects.iter().zip(own_meshes) {
        let meshed = if object.surface().is_some() { sewn.next().unwrap_or_default().into() } else { own };
        if let Some(warning) = meshed.warning() {
            export.warnings.note(format!("{}: {warning}", object.quoted_name()));
        }
        let Meshed { mesh, deviation, .. } = meshed;
        match object.solid().filter(|_| mesh.triangles.is_empty()).and_then(|solid| solid.emptiness()) {
            Some(reason) if objects.len() == 1 => return Err(FormatError::invalid(reason).at(object.quoted_name())),
            Some(reason) => export.warnings.count(format!("left out an object: {reason}"), object.quoted_name()),
            None => export.approximated(
                "a surface by a mesh",
                object,
                deviation.unwrap_or(Fineness::for_export(tolerance, object.shape.bounds()).tolerance),
            ),
        }
        meshes.push(mesh);
    }
    let welded = Welded::new(&meshes, gap);
    if let open @ [[first, _], ..] = &welded.open_edges()[..] {
        export.warnings.note(format!(
            "the mesh has open edges, so a slicer will not take it as a solid; there are {}, one at ({}), and the \
             Open edges overlay shows them",
            open.len(),
            first.to_array().map(brief).join(", ")
        ));
    }
    if let Some(point) = welded.crowded_edges().first() {
        export.warnings.note(format!(
            "faces overlap along an edge at ({}), as where shapes touch or a skin is double; a slicer may not take it",
            point.to_array().map(brief).join(", ")
        ));
    }
    for &part in &welded.hollows {
        export.warnings.count("made a hollow of a closed shape that lies inside another", objects[part].quoted_name());
    }
    Ok(welded)
}

fn whole_design<'a>(export: &mut Export<'a>) -> Result<(Vec<&'a Object>, Welded), FormatError> {
    export.note_units();
    let objects = export.objects("surfaces", |object| object.shape.has_area())?;
    let mesh = welded(export, &objects)?;
    Ok((objects, mesh))
}

pub fn stl(export: &mut Export) -> Result<Vec<u8>, FormatError> {
    let (_, mut mesh) = whole_design(export)?;
    if export.options.at_origin {
        let middle = Bounds::of(mesh.points.iter().copied()).center();
        for point in &mut mesh.points {
            *point -= middle;
        }
        export.warnings.note(format!(
            "moved the mesh to the origin from ({})",
            middle.to_array().map(|value| Exact(value).to_string()).join(", ")
        ));
    }
    let rounding = mesh.points.iter().map(|point| point.distance(point.as_vec3().as_dvec3())).fold(0.0, f64::max);
    if rounding > NOTICEABLE_ROUNDING * export.deviation {
        let remedy = if export.options.at_origin {
            "PLY keeps every digit"
        } else {
            "move it to the origin (--at-origin), or use PLY"
        };
        export.warnings.note(format!(
            "STL's 32-bit numbers move points by up to {} {}, which may wreck the mesh; {remedy}",
            rounded(rounding, 3),
            export.design.units().symbol()
        ));
    }
    export.deviation += rounding;
    // A header that began with "solid" would pass for a text file.
    let mut bytes = format!("{:80}", format!("From Knotwork, in {}", export.design.units().symbol())).into_bytes();
    bytes.extend((mesh.parts.iter().map(Vec::len).sum::<usize>() as u32).to_le_bytes());
    for [a, b, c] in mesh.parts.iter().flatten().map(|&triangle| mesh.corners(triangle)) {
        let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
        bytes.extend(
            vectors
                .iter()
                .flat_map(|vector| vector.to_array())
                .flat_map(|value| (value as f32 + 0.0).to_le_bytes())
                .chain([0; 2]),
        );
    }
    Ok(bytes)
}

pub fn ply(export: &mut Export) -> Result<Vec<u8>, FormatError> {
    let (objects, mesh) = whole_design(export)?;
    let header = format!(
        "ply\nformat binary_little_endian 1.0\ncomment From Knotwork, in {}\n\
         element vertex {}\nproperty double x\nproperty double y\nproperty double z\n\
         element face {}\nproperty list uchar int vertex_indices\n\
         property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n",
        export.design.units().symbol(),
        mesh.points.len(),
        mesh.parts.iter().map(Vec::len).sum::<usize>(),
    );
    let mut bytes = header.into_bytes();
    bytes.extend(mesh.points.iter().flat_map(|point| point.to_array()).flat_map(f64::to_le_bytes));
    for (object, triangles) in objects.iter().zip(&mesh.parts) {
        for triangle in triangles {
            bytes.push(3);
            bytes.extend(triangle.iter().flat_map(|index| index.to_le_bytes()));
            bytes.extend(object.color.0);
        }
    }
    Ok(bytes)
}
