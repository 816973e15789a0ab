//! Trimmed and bounded surfaces, and the faces of a B-rep.

use glam::DVec3;

use super::curves::curve;
use super::entity::{Entity, Parameters, Reading};
use super::surfaces::{Sheet, is_surface, surface};
use crate::brep::Face;
use crate::formats::Warnings;
use crate::formats::cad::{self, Boundary, CadCurve, CadFace, CadSurface};
use crate::numbers::steps;
use crate::nurbs::NurbsCurve;

/// A loop as the file gives it: in the surface's domain, in space, or both.
#[derive(Default)]
struct Outline {
    paths: Vec<NurbsCurve>,
    curves: Vec<NurbsCurve>,
    prefers_space: bool,
}

pub fn is_face(entity: Entity) -> bool {
    is_surface(entity) || matches!((entity.kind(), entity.form()), (143 | 144 | 510, _) | (108, 1))
}

/// For 143, 144 and 510 it is in the entity's own space, so their matrix is still to be applied.
pub fn face(entity: Entity, warnings: &mut Warnings) -> Reading<CadFace> {
    let mut parameters = entity.parameters();
    match entity.kind() {
        108 => {
            let curves = curve(parameters.after(4).entity()?)?.mapped(entity.placement()?)?.parts()?;
            trimmed(surface(entity, warnings)?, vec![Outline { curves, ..Outline::default() }])
        }
        143 => {
            let sheet = surface(parameters.after(1).entity()?, warnings)?;
            trimmed(sheet, parameters.list(|parameters| boundary(parameters.entity()?))?)
        }
        144 => {
            let sheet = surface(parameters.entity()?, warnings)?;
            let holes = parameters.after(1).count()?;
            let outer = parameters.optional()?;
            let holes = parameters.several(holes, |parameters| curve_on_surface(parameters.entity()?))?;
            let mut outlines = vec![match outer {
                Some(outer) => curve_on_surface(outer)?,
                None if holes.is_empty() => return Ok(untrimmed(sheet)),
                None => border(&sheet)?,
            }];
            outlines.extend(holes);
            trimmed(sheet, outlines)
        }
        510 => {
            let sheet = surface(parameters.entity()?, warnings)?;
            let count = parameters.count()?;
            let mut tips = Vec::new();
            let mut loops =
                parameters.after(1).several(count, |parameters| edge_loop(parameters.entity()?, &mut tips))?;
            loops.retain(|edges| !edges.is_empty());
            if loops.is_empty() {
                return Ok(untrimmed(sheet));
            }
            if sheet.is_flipped {
                loops = loops.iter().map(|edges| cad::reversed(edges)).collect::<Reading<_>>()?;
            }
            Ok(CadFace { boundaries: vec![Boundary::Edges { loops, tips }], ..untrimmed(sheet) })
        }
        _ => Ok(untrimmed(surface(entity, warnings)?)),
    }
}

fn untrimmed(sheet: Sheet) -> CadFace {
    CadFace { surface: sheet.surface, boundaries: vec![Boundary::Natural], is_reversed: sheet.is_flipped }
}

fn border(sheet: &Sheet) -> Reading<Outline> {
    let whole = Face::whole(&sheet.surface.whole()?.surface)?;
    let paths = whole.trims().map(|trim| trim.path.clone()).filter(|_| sheet.chart.is_none()).collect();
    Ok(Outline { paths, curves: sheet.surface.border()?, prefers_space: false })
}

fn curve_on_surface(entity: Entity) -> Reading<Outline> {
    if entity.kind() != 142 {
        return Ok(Outline { curves: curve(entity)?.parts()?, ..Outline::default() });
    }
    let mut parameters = entity.parameters();
    let paths =
        parameters.after(2).optional().and_then(|path| path.map_or(Ok(Vec::new()), |path| curve(path)?.parts()));
    let in_space = |curve_entity| curve(curve_entity)?.mapped(entity.placement()?)?.parts();
    let curves = parameters.optional().and_then(|curve| curve.map_or(Ok(Vec::new()), in_space));
    // One that is bad does no harm if the other is there.
    let [paths, curves] = match [paths, curves] {
        [Err(_), Ok(curves)] if !curves.is_empty() => [Vec::new(), curves],
        [Ok(paths), Err(_)] if !paths.is_empty() => [paths, Vec::new()],
        [paths, curves] => [paths?, curves?],
    };
    Ok(Outline { paths, curves, prefers_space: parameters.count().is_ok_and(|preference| preference == 2) })
}

/// An entity 141.
fn boundary(entity: Entity) -> Reading<Outline> {
    let mut parameters = entity.parameters();
    let mut outline = Outline { prefers_space: parameters.after(1).count()? == 1, ..Outline::default() };
    parameters.after(1).list(|parameters| {
        let parts = curve(parameters.entity()?)?.mapped(entity.placement()?)?.parts()?;
        outline.curves.extend(if parameters.count()? == 2 { cad::reversed(&parts)? } else { parts });
        outline.paths.extend(parameters.list(|parameters| curve(parameters.entity()?)?.parts())?.concat());
        Ok(())
    })?;
    Ok(outline)
}

/// Twice that within the paths, and positive if they run anticlockwise.
fn rough_area(paths: &[NurbsCurve]) -> f64 {
    let places: Vec<DVec3> =
        paths.iter().flat_map(|path| steps(path.domain(), 2 * path.points().len()).map(|t| path.at(t))).collect();
    places.windows(2).map(|pair| (pair[0] - places[0]).cross(pair[1] - places[0]).z).sum()
}

fn trimmed(sheet: Sheet, outlines: Vec<Outline>) -> Reading<CadFace> {
    let areas: Vec<f64> = outlines.iter().map(|outline| rough_area(&outline.paths)).collect();
    let largest = areas.iter().fold(0.0, |largest: f64, area| largest.max(area.abs()));
    let mut loops = Vec::new();
    for (outline, &area) in outlines.iter().zip(&areas) {
        let mut curves = outline.curves.clone();
        if let Some(chart) = sheet.chart.as_ref().filter(|_| curves.is_empty()) {
            curves = outline.paths.iter().map(|path| cad::image_on(path, chart)).collect::<Reading<_>>()?;
        }
        // A loop may run either way, and on a closed surface only its path tells which side is meant.
        let is_backwards = area != 0.0 && ((area < 0.0) == (area.abs() == largest)) != sheet.is_flipped;
        loops.push(if is_backwards { cad::reversed(&curves)? } else { curves });
    }

    let mut boundaries = Vec::new();
    let has_own_paths = sheet.chart.is_none() && !matches!(sheet.surface, CadSurface::Plane(_));
    if has_own_paths && outlines.iter().all(|outline| !outline.paths.is_empty()) {
        let flat = |path: &NurbsCurve| Ok(path.mapped(|place| place.with_z(0.0))?);
        let paths = outlines.iter().map(|outline| outline.paths.iter().map(flat).collect::<Reading<_>>());
        boundaries.push(Boundary::Paths(paths.collect::<Reading<_>>()?));
    }
    if loops.iter().all(|curves| !curves.is_empty()) {
        let place = if outlines.iter().any(|outline| outline.prefers_space) { 0 } else { boundaries.len() };
        boundaries.insert(place, Boundary::Edges { loops, tips: Vec::new() });
    }
    Ok(CadFace { boundaries, ..untrimmed(sheet) })
}

/// The parameters of one entry of a list of vertices or of edges, to which a pointer and an index lead.
fn entry<'a>(parameters: &mut Parameters<'a>, length: usize) -> Reading<Parameters<'a>> {
    let list = parameters.entity()?;
    let index = parameters.count()?;
    let mut entries = list.parameters();
    if !(1..=entries.count()?).contains(&index) {
        return Err(list.error(format!("it has no entry {index}")));
    }
    Ok(entries.after((index - 1) * length).clone())
}

fn edge_loop(entity: Entity, tips: &mut Vec<DVec3>) -> Reading<Vec<NurbsCurve>> {
    let vertex = |parameters: &mut Parameters| entry(parameters, 3)?.point();
    let mut edges = Vec::new();
    entity.parameters().list(|parameters| {
        if parameters.count()? == 1 {
            tips.push(vertex(parameters)?);
            parameters.after(1);
        } else {
            let mut edge = entry(parameters, 5)?;
            let course = CadCurve::Spline(curve(edge.entity()?)?.joined()?);
            let own = course.between([vertex(&mut edge)?, vertex(&mut edge)?])?;
            edges.push(if parameters.count()? == 1 { own } else { own.reversed()? });
        }
        // Curves in the domain follow, each with a flag.
        let paths = parameters.count()?;
        parameters.after(2 * paths);
        Ok(())
    })?;
    Ok(edges)
}
