//! Solids, faces, and exact curves and surfaces, as one product of the AP214 schema.

mod entities;
mod topology;

use glam::DVec3;

use self::entities::{Entities, list, quoted};
use self::topology::Bodies;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::portable::USUAL_ACCURACY;
use crate::shapes::Shape;

const HEADER: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('Curves, surfaces and solids'),'2;1');\n\
    FILE_NAME('','',(''),(''),'Knotwork','Knotwork','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n";

pub fn write(export: &mut Export) -> Result<String, FormatError> {
    let mut out = Entities::default();
    let mut curves = Vec::new();
    let mut surfaces = Vec::new();
    let mut bodies = Bodies::default();
    let objects = export.exact_objects()?;
    let product = quoted(if let [only] = objects[..] { only.name() } else { "Design" });
    for object in objects {
        let name = quoted(object.name());
        let brep = match &object.shape {
            Shape::Body(body) => Some(body.brep()),
            Shape::Solid(solid) => solid.brep().filter(|brep| brep.is_closed()),
            Shape::Curve(_) | Shape::Implicit(_) | Shape::Surface(_) => None,
        };
        if let Some(brep) = brep {
            bodies.add(&mut out, export, object, brep)?;
            continue;
        }
        if object.surface().is_some() && object.shape.brep().is_some_and(|brep| brep.is_closed()) {
            export.warnings.count("wrote a closed surface as a sheet; Cap makes it a solid", object.quoted_name());
        }
        if let Some(form) = object.nurbs() {
            for part in export.portable_curves(object, form)? {
                curves.push(out.curve(&name, &part.clamped()?));
            }
        }
        for form in export.surfaces(object) {
            for part in export.portable_surfaces(object, form)? {
                surfaces.push(out.surface(&name, &part));
            }
        }
    }

    let context = out.context(export.design.units(), bodies.gap.max(USUAL_ACCURACY));
    let origin = out.point(DVec3::ZERO);
    let placement = out.add(format!("AXIS2_PLACEMENT_3D('',{origin},$,$)"));
    let shape = out.add(format!("SHAPE_REPRESENTATION('',({placement}),{context})"));
    let [surfaces, curves] = [(surfaces, "GEOMETRIC_SET"), (curves, "GEOMETRIC_CURVE_SET")]
        .map(|(items, set)| Vec::from_iter((!items.is_empty()).then(|| out.add(format!("{set}('',{})", list(items))))));
    let representations = [
        (bodies.solids, "ADVANCED_BREP"),
        (bodies.sheets, "MANIFOLD_SURFACE"),
        (surfaces, "GEOMETRICALLY_BOUNDED_SURFACE"),
        (curves, "GEOMETRICALLY_BOUNDED_WIREFRAME"),
    ];
    for (items, kind) in representations {
        if !items.is_empty() {
            let part = out.add(format!("{kind}_SHAPE_REPRESENTATION('',{},{context})", list(items)));
            out.add(format!("SHAPE_REPRESENTATION_RELATIONSHIP('','',{shape},{part})"));
        }
    }
    out.product(&product, &shape);
    Ok(format!("{HEADER}{}ENDSEC;\nEND-ISO-10303-21;\n", out.lines()))
}
