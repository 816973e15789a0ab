//! A curve as smoothly joined quadratic Bézier pieces, as TrueType outlines have them.

use glam::DVec3;

use super::{FitError, SAMPLING_MARGIN, fewest_cubics, smooth_runs};
use crate::numbers::steps;
use crate::nurbs::{Bounds, NurbsCurve, distance_to_segment};

/// The difference between two pieces is a cubic, and this many samples find its top to within the margin.
const SAMPLES: usize = 12;

/// For one cubic. The error falls with the cube of the count, so this many reach about 1e-8 of its size.
const MAX_PIECES: usize = 256;

/// Unit vectors this close differ only by rounding.
const SAME_DIRECTION: f64 = 1e-9;

type Cubic = [DVec3; 4];
type Quadratic = [DVec3; 3];

/// The nodes of a cubic chain stay, with their directions. Each node between them is midway between its handles.
pub fn smooth_quadratics(curve: &NurbsCurve, tolerance: f64) -> Result<NurbsCurve, FitError> {
    let is_cubic = curve.degree() <= 3 && !curve.is_rational();
    let (cubics, tolerance) = if is_cubic {
        // Refuses a gap, which a chain would close.
        smooth_runs(curve, 0)?;
        (curve.elevated_to(3)?, tolerance)
    } else {
        (fewest_cubics(curve, tolerance / 4.0)?, 0.75 * tolerance)
    };
    let tolerance = (SAMPLING_MARGIN * tolerance).max(curve.bounds().rounding());
    let mut parts = Vec::new();
    for piece in cubics.pieces() {
        crate::background::checkpoint();
        let points: Vec<DVec3> = piece.points().collect();
        for quadratic in quadratics_along([points[0], points[1], points[2], points[3]], tolerance) {
            parts.push(NurbsCurve::bezier(&quadratic)?);
        }
    }
    let chain = NurbsCurve::chained(&parts)?;
    Ok(if curve.is_periodic() { chain.looped()? } else { chain })
}

fn quadratics_along(cubic: Cubic, tolerance: f64) -> Vec<Quadratic> {
    if let Some(only) = single(cubic, tolerance) {
        return vec![only];
    }
    let mut quadratics = Vec::new();
    for count in 2..=MAX_PIECES {
        let breaks: Vec<f64> = steps([0.0, 1.0], count).collect();
        let parts: Vec<Cubic> = breaks.windows(2).map(|pair| part_of(cubic, pair[0], pair[1])).collect();
        quadratics = chain_for(cubic, &parts);
        if parts.iter().zip(&quadratics).all(|(&part, &quadratic)| is_near(part, quadratic, tolerance)) {
            break;
        }
    }
    quadratics
}

/// One piece, with its handle where the end tangents meet, if that will do.
fn single(cubic @ [start, first, second, end]: Cubic, tolerance: f64) -> Option<Quadratic> {
    let is_on_chord = |handle: DVec3| distance_to_segment(handle, [start, end]) <= Bounds::of(cubic).negligible();
    if is_on_chord(first) && is_on_chord(second) {
        return Some([start, start.midpoint(end), end]);
    }
    let [leaving, arriving] = [first - start, end - second];
    let normal = leaving.cross(arriving);
    let reach = (end - start).cross(arriving).dot(normal) / normal.length_squared();
    let handle = start + reach * leaving;
    // In space the two tangents may pass one another by.
    let arrives = (end - handle).try_normalize()?.distance(arriving.try_normalize()?) <= SAME_DIRECTION;
    let quadratic = [start, handle, end];
    (reach > 0.0 && arrives && is_near(cubic, quadratic, tolerance)).then_some(quadratic)
}

/// The first handle keeps the cubic's first direction and the last its last. Those between share out the difference.
fn chain_for(cubic: Cubic, parts: &[Cubic]) -> Vec<Quadratic> {
    let last = parts.len() - 1;
    let mut handles = Vec::new();
    for (index, &[start, first, second, end]) in parts.iter().enumerate() {
        // A handle that is drawn in has no direction, and the curve then leaves towards the next one.
        let leaving = if first == start { (second - start) / 3.0 } else { 1.5 * (first - start) };
        let arriving = if second == end { (first - end) / 3.0 } else { 1.5 * (second - end) };
        handles.push((start + leaving).lerp(end + arriving, index as f64 / last as f64));
    }
    let mut nodes = vec![cubic[0]];
    nodes.extend(handles.windows(2).map(|pair| pair[0].midpoint(pair[1])));
    nodes.push(cubic[3]);
    handles.iter().zip(nodes.windows(2)).map(|(&handle, ends)| [ends[0], handle, ends[1]]).collect()
}

fn blossom([a, b, c, d]: Cubic, [r, s, t]: [f64; 3]) -> DVec3 {
    let [p, q, w] = [a.lerp(b, r), b.lerp(c, r), c.lerp(d, r)];
    p.lerp(q, s).lerp(q.lerp(w, s), t)
}

fn part_of(cubic: Cubic, from: f64, to: f64) -> Cubic {
    [[from, from, from], [from, from, to], [from, to, to], [to, to, to]].map(|arguments| blossom(cubic, arguments))
}

/// At equal parameters, which is never less than the distance between the two shapes.
fn is_near(cubic: Cubic, [start, handle, end]: Quadratic, tolerance: f64) -> bool {
    let miss = |t: f64| blossom(cubic, [t; 3]).distance(start.lerp(handle, t).lerp(handle.lerp(end, t), t));
    steps([0.0, 1.0], SAMPLES).all(|t| miss(t) <= tolerance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{Deviation, joints};
    use crate::testing::*;

    #[test]
    fn a_line_and_a_parabola_take_one_piece_each() {
        let parabola = bspline(2, &[0, 0, 0, 1, 1, 1], &[[0, 0], [10, 40], [50, 0]]);
        assert_same_curve(&smooth_quadratics(&parabola, 1e-6).unwrap(), &parabola);
        let stem = bspline(3, &[0, 0, 0, 0, 1, 1, 1, 1], &[[0, 0], [0, 0], [10, 700], [10, 700]]);
        assert_eq!(smooth_quadratics(&stem, 1e-6).unwrap().points(), points(&[[0, 0], [5, 350], [10, 700]]));
    }

    #[test]
    fn awkward_curves_keep_the_tolerance_and_gain_no_corner() {
        let corners =
            |curve: &NurbsCurve| joints(curve, false).iter().filter(|joint| joint.continuity.geometric < 1).count();
        for seed in cases(24) {
            let (map, scale) = similarities()[seed as usize / 2 % 4];
            let source =
                awkward_curve(&mut Dice::new(seed), seed % 2 == 0).mapped(|point| map.transform_point3(point)).unwrap();
            let chain = smooth_quadratics(&source, 0.05 * scale).unwrap();
            let deviation = Deviation::between(&source, &chain).distance / scale;
            assert!(deviation <= 0.05 && chain.degree() == 2, "seed {seed}: {deviation}");
            assert!(corners(&chain) <= corners(&source) && chain.is_periodic() == source.is_periodic(), "seed {seed}");
        }
    }
}
