//! The surface entities, and where their own parameters lead.

use glam::{DAffine3, DVec2, DVec3};

use super::curves::{Segments, bezier_knots, bezier_points, curve, stated_range};
use super::entity::{Entity, Parameters, Reading};
use crate::analysis::{ArcLengthTable, Locator};
use crate::fitting::cubic_following;
use crate::formats::Warnings;
use crate::formats::cad::{self, Axis, CadSurface, OFFSET_TOLERANCE};
use crate::formats::import::{self, RawKnots};
use crate::numbers::steps;
use crate::nurbs::{NurbsSurface, Skin};
use crate::shapes::ShapeError;

/// The rulings of two rails are compared at this many places.
const RULINGS: usize = 13;
/// Files write a period with as few as six digits.
const SAME_PERIOD: f64 = 1e-5;

/// From the parameters that the file uses to space.
pub type Chart = Box<dyn Fn(DVec2) -> DVec3>;

pub struct Sheet {
    pub surface: CadSurface,
    /// `None` if the surface is a spline with the file's own parameters.
    pub chart: Option<Chart>,
    /// Whether the surface's normal is opposite to that of the file's parameters.
    pub is_flipped: bool,
}

impl Sheet {
    fn spline(surface: NurbsSurface, chart: Option<Chart>) -> Self {
        Self { surface: CadSurface::Spline(surface), chart, is_flipped: false }
    }
}

pub fn is_surface(entity: Entity) -> bool {
    matches!(entity.kind(), 114 | 118 | 120 | 122 | 128 | 140 | 196 | 198)
}

pub fn surface(entity: Entity, warnings: &mut Warnings) -> Reading<Sheet> {
    if entity.kind() != 140 {
        return plain_surface(entity, entity.placement()?, warnings);
    }
    let map = entity.placement()?;
    let mut parameters = entity.parameters();
    let indicator = map.transform_vector3(parameters.point()?);
    let distance = parameters.number()?;
    let basis = parameters.entity()?;
    let Sheet { surface, chart, is_flipped } = plain_surface(basis, map * basis.placement()?, warnings)?;
    // The indicator is the normal in the middle, or at the origin of the parameters where there is no middle.
    let middle = if let CadSurface::Spline(spline) = &surface { spline.place_at([0.5; 2]).into() } else { DVec2::ZERO };
    let unit_offset = CadSurface::Offset { basis: surface.clone().into(), distance: 1.0 };
    let distance = distance * (unit_offset.at(middle) - surface.at(middle)).dot(indicator).signum();
    let chart = chart.map(|chart| -> Chart {
        let along_own_normal = if is_flipped { -distance } else { distance };
        Box::new(move |place| chart(place) + cad::normal_of(&chart, place) * along_own_normal)
    });
    Ok(Sheet { surface: CadSurface::Offset { basis: surface.into(), distance }, chart, is_flipped })
}

fn plain_surface(entity: Entity, map: DAffine3, warnings: &mut Warnings) -> Reading<Sheet> {
    let mut parameters = entity.parameters();
    let placed = |surface: NurbsSurface| Ok(Sheet::spline(surface.mapped(|point| map.transform_point3(point))?, None));
    let mut next_curve = || curve(parameters.entity()?)?.mapped(map);
    match entity.kind() {
        108 => {
            let normal = parameters.point()?;
            let origin = normal * parameters.number()? / normal.length_squared();
            let frame = cad::frame(map.transform_point3(origin), map.transform_vector3(normal), None);
            Ok(Sheet { surface: CadSurface::Plane(frame), chart: None, is_flipped: false })
        }
        114 => placed(patches(&mut parameters)?),
        118 => {
            let rails = [next_curve()?, next_curve()?];
            ruled(entity, rails, parameters.count()? == 1, warnings)
        }
        120 => {
            let [line, profile] = [next_curve()?, next_curve()?];
            let direction = (line.at_share(1.0) - line.at_share(0.0)) * map.matrix3.determinant().signum();
            let direction = direction.try_normalize().ok_or_else(|| entity.error("its axis has no length"))?;
            let axis = Axis { origin: line.at_share(0.0), direction };
            let surface = axis.swept(&profile.joined()?, [parameters.number()?, parameters.number()?])?;
            let chart = move |place: DVec2| axis.turned(profile.at(place.x), place.y);
            Ok(Sheet { is_flipped: true, ..Sheet::spline(surface, Some(Box::new(chart))) })
        }
        122 => {
            let profile = next_curve()?;
            let by = map.transform_point3(parameters.point()?) - profile.at_share(0.0);
            let surface = NurbsSurface::extruded(&profile.joined()?, by)?;
            Ok(Sheet::spline(surface, Some(Box::new(move |place| profile.at_share(place.x) + by * place.y))))
        }
        128 => placed(spline(entity, warnings)?),
        190 | 192 | 194 | 196 | 198 => analytic(entity, map),
        _ => Err(entity.error("this kind of surface is not read")),
    }
}

/// Their angles are in degrees.
fn analytic(entity: Entity, map: DAffine3) -> Reading<Sheet> {
    let mut parameters = entity.parameters();
    let location = parameters.entity()?;
    let origin = (map * location.placement()?).transform_point3(location.parameters().point()?);
    let direction = |parameters: &mut Parameters| -> Reading<Option<DVec3>> {
        let Some(way) = parameters.optional()?.filter(|way| way.kind() == 123) else { return Ok(None) };
        Ok(Some((map * way.placement()?).transform_vector3(way.parameters().point()?)))
    };
    let mut sizes = if entity.kind() == 196 { parameters.numbers(1)? } else { Vec::new() };
    let axis = direction(&mut parameters)?.unwrap_or(map.matrix3.z_axis);
    sizes.extend(parameters.numbers(match entity.kind() {
        192 => 1,
        194 | 198 => 2,
        _ => 0,
    })?);
    let frame = cad::frame(origin, axis, if entity.form() == 1 { direction(&mut parameters)? } else { None });
    let surface = match entity.kind() {
        190 => CadSurface::Plane(frame),
        192 => CadSurface::cone(frame, sizes[0], 0.0),
        194 => CadSurface::cone(frame, sizes[0], sizes[1].to_radians().tan()),
        196 => CadSurface::Sphere { frame, radius: sizes[0] },
        _ => CadSurface::torus(frame, sizes[0], sizes[1]),
    };
    let units = DVec2::from(surface.angles().map(|is_angle| if is_angle { 1_f64.to_radians() } else { 1.0 }));
    let charted = surface.clone();
    Ok(Sheet { surface, chart: Some(Box::new(move |place| charted.at(place * units))), is_flipped: false })
}

/// Form 0 joins equal shares of the rails' lengths, and form 1 of their parameters.
fn ruled(entity: Entity, rails: [Segments; 2], is_crossed: bool, warnings: &mut Warnings) -> Reading<Sheet> {
    let mut forms = [rails[0].joined()?, rails[1].joined()?];
    if is_crossed {
        forms[1] = forms[1].reversed()?;
    }
    let tolerance = OFFSET_TOLERANCE * forms[0].bounds().union(forms[1].bounds()).size();
    let paced = |side: usize| {
        let lengths = ArcLengthTable::new(&forms[side]);
        let point = |share: f64| match entity.form() {
            0 => forms[side].at(lengths.parameter_at(share * lengths.length())),
            _ => rails[side].at_share(if side == 1 && is_crossed { 1.0 - share } else { share }),
        };
        cubic_following(point, vec![0.0, 1.0], None, tolerance / 4.0).map(|(curve, _)| curve).map_err(ShapeError::from)
    };
    let paced = [paced(0)?, paced(1)?];
    let locator = Locator::new(&forms[0]);
    let is_ruling = |share: f64| {
        let own = forms[0].knots().share_of(locator.closest(paced[0].at(share)).u);
        forms[1].at(forms[1].knots().at_share(own)).distance(paced[1].at(share)) <= tolerance
    };
    let has_apex = forms.iter().any(|form| form.bounds().size() <= tolerance);
    if !has_apex && !steps([0.0, 1.0], RULINGS).skip(1).take(RULINGS - 1).all(is_ruling) {
        warnings.count("approximated a ruled surface whose rulings NURBS cannot hold", entity.label());
        forms.clone_from(&paced);
    }
    let (surface, _) = NurbsSurface::lofted(&forms, Skin::Straight, false)?;
    let chart = move |place: DVec2| paced[0].at(place.x).lerp(paced[1].at(place.x), place.y);
    Ok(Sheet::spline(surface, Some(Box::new(chart))))
}

/// Bicubic patches by their coefficients. Each row of them ends with one that means nothing.
fn patches(parameters: &mut Parameters) -> Reading<NurbsSurface> {
    const COEFFICIENTS: usize = 48;
    let counts = [parameters.after(2).count()?, parameters.count()?];
    let [us, vs] = [parameters.numbers(counts[0] + 1)?, parameters.numbers(counts[1] + 1)?];
    let knots = [bezier_knots(&us)?, bezier_knots(&vs)?];
    let mut nets = Vec::new();
    for u in us.windows(2) {
        for v in vs.windows(2) {
            let own = parameters.numbers(COEFFICIENTS)?;
            let term = |index: usize| DVec3::new(own[index], own[16 + index], own[32 + index]);
            let by_power =
                [0, 4, 8, 12].map(|first| bezier_points([0, 1, 2, 3].map(|step| term(first + step)), u[1] - u[0]));
            nets.push([0, 1, 2, 3].map(|row| bezier_points(by_power.map(|points| points[row]), v[1] - v[0])));
        }
        parameters.after(COEFFICIENTS);
    }
    Ok(NurbsSurface::from_controls(knots, [false; 2], |cell| {
        let patch = [0, 1].map(|axis| (cell[axis] / 3).min(counts[axis] - 1));
        (nets[patch[0] * counts[1] + patch[1]][cell[0] - 3 * patch[0]][cell[1] - 3 * patch[1]], 1.0)
    })?)
}

fn spline(entity: Entity, warnings: &mut Warnings) -> Reading<NurbsSurface> {
    let mut parameters = entity.parameters();
    let size = [parameters.count()? + 1, parameters.count()? + 1];
    let degrees = [parameters.count()?, parameters.count()?];
    parameters.after(5);
    let mut knots = |axis: usize| {
        parameters.numbers(size[axis] + degrees[axis] + 1).map(|knots| RawKnots { degree: degrees[axis], knots })
    };
    let directions = [knots(0)?, knots(1)?];
    let count = size[0].saturating_mul(size[1]);
    // With a few numbers too few, nothing tells which are missing, and the rest would be read out of step.
    let needed = count.saturating_mul(4).saturating_add(4);
    if parameters.left() < needed && parameters.left() != needed - 4 {
        let found = parameters.left();
        return Err(entity.error(format!("it is short: {found} numbers follow its knots, where {needed} should")));
    }
    let weights = parameters.numbers(count)?;
    let points = parameters.several(count, Parameters::point)?;
    // The file has u running fastest.
    let order = (0..count).map(|index| index % size[1] * size[0] + index / size[1]);
    let (points, weights) = order.map(|index| (points[index], weights[index])).unzip();
    let surface = import::surface(directions, size, points, weights).map_err(|error| error.at(entity.label()))?;
    if parameters.left() == 0 {
        warnings.count("took the whole of a surface whose entity stops short of its parameter range", entity.label());
        return Ok(surface);
    }
    let mut window = surface.domain();
    for (range, knots) in window.iter_mut().zip(surface.knots()) {
        // A periodic surface may state its whole turn from another start than that of its knots.
        let is_whole_turn = parameters
            .clone()
            .numbers(2)
            .is_ok_and(|stated| ((stated[1] - stated[0]) / (range[1] - range[0]) - 1.0).abs() <= SAME_PERIOD);
        let stated = stated_range(&mut parameters, knots);
        if !is_whole_turn {
            *range = stated;
        }
    }
    Ok(if window == surface.domain() { surface } else { surface.within(window)? })
}
