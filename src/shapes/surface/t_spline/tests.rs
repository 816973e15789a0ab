use glam::DVec3;

use super::*;
use crate::testing::*;

const CLAMPED: [f64; 11] = [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 4.0, 4.0];
const UNCLAMPED: [f64; 11] = [-2.5, -2.0, -1.0, 0.0, 0.3, 2.0, 3.5, 4.0, 5.0, 7.0, 8.0];
const CREASED: [f64; 13] = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0, 4.0, 4.0, 4.0, 4.0];

fn surface(knots: [&[f64]; 2], mut control: impl FnMut([f64; 2]) -> (f64, f64)) -> NurbsSurface {
    let knots = knots.map(|values| Knots::new(3, values.to_vec()).unwrap());
    let [rows, columns] = knots.each_ref().map(Knots::point_count);
    let place = |index: usize| [(index / columns) as f64, (index % columns) as f64];
    let (points, weights) = (0..rows * columns)
        .map(place)
        .map(|[x, y]| {
            let (height, weight) = control([x, y]);
            (DVec3::new(x, y, height), weight)
        })
        .unzip();
    NurbsSurface::new(knots, points, weights).unwrap()
}

fn widest_gap(spline: &TSpline, form: &NurbsSurface, dice: &mut Dice) -> f64 {
    let lowered = spline.lower().unwrap();
    let mut widest: f64 = 0.0;
    for sample in 0..200 {
        let uv = form.place_at([(); 2].map(|()| if dice.below(8) == 0 { dice.below(2) as f64 } else { dice.share() }));
        widest = widest.max(lowered.at(uv).distance(form.at(uv)));
        if sample < 10 {
            let blended = spline.shares_at(uv).into_iter().map(|(node, share)| spline.points()[node].position * share);
            assert_near(blended.sum(), lowered.at(uv), 1e-11);
        }
    }
    widest
}

fn rebuilt(spline: &TSpline) -> Result<TSpline, ShapeError> {
    TSpline::new(spline.knots.clone(), spline.points.clone(), &spline.edges())
}

#[test]
fn random_insertions_keep_the_shape_and_a_valid_mesh() {
    for seed in cases(24) {
        let mut dice = Dice::new(seed);
        let knots = [(); 2].map(|()| *dice.pick(&[&CLAMPED[..], &UNCLAMPED, &CREASED]));
        let form =
            surface(knots, |_| (dice.between(-2.0, 2.0), if seed % 2 == 0 { 1.0 } else { dice.between(0.2, 5.0) }));
        let mut spline = TSpline::from_nurbs(&form).unwrap();
        for _ in 0..25 {
            let uv = Along::BOTH.map(|along| match dice.below(3) {
                0 => dice.between(0.0, 4.0),
                _ => *dice.pick(spline.knots(along).in_domain()),
            });
            match spline.with_point(uv) {
                Ok((refined, node)) => {
                    assert_eq!(refined.local_knots(node).map(|local| local[2]), uv);
                    spline = refined;
                }
                Err(error) => assert!(error.to_string().contains("already"), "seed {seed}: {error}"),
            }
            assert_eq!(rebuilt(&spline).as_ref(), Ok(&spline), "seed {seed} at {uv:?}");
        }
        assert!(widest_gap(&spline, &form, &mut dice) < 1e-11, "seed {seed}");
        assert_eq!(spline.lower().unwrap().is_rational(), form.is_rational());
    }
}

#[test]
fn an_edge_takes_one_point_and_a_face_five_and_the_dent_stays_local() {
    let knots = Vec::from_iter((0..24).map(f64::from));
    let form = surface([&knots, &knots], |[x, y]| ((x * y).sin(), 1.0));
    let whole = TSpline::from_nurbs(&form).unwrap();
    assert_eq!(whole.lower().unwrap(), form);

    let (on_edge, node) = whole.with_point([10.5, 8.0]).unwrap();
    assert_eq!((on_edge.points.len(), on_edge.nurbs_count()), (401, 420));
    assert_eq!(on_edge.local_knots(node), [[9.0, 10.0, 10.5, 11.0, 12.0], [6.0, 7.0, 8.0, 9.0, 10.0]]);
    assert_eq!(whole.points.iter().zip(&on_edge.points).filter(|(old, new)| old.position != new.position).count(), 2);

    let (mut dented, node) = whole.with_point([10.5, 8.5]).unwrap();
    assert_eq!((dented.points.len(), dented.nurbs_count()), (405, 441));
    dented.points[node].position.z -= 1.0;
    let lowered = dented.lower().unwrap();
    assert!(lowered.at([10.5, 8.5]).z < form.at([10.5, 8.5]).z - 0.3);
    for uv in [[9.0, 8.5], [12.0, 8.5], [10.5, 7.0], [10.5, 10.0]] {
        assert_near(lowered.at(uv), form.at(uv), 1e-12);
    }
}

#[test]
fn simplifying_keeps_its_tolerance_and_spares_points() {
    let even = Vec::from_iter((0..24).map(f64::from));
    let clamped = Vec::from_iter((-3..21).map(|knot| f64::from(knot.clamp(0, 17))));
    let bump = |[x, y]: [f64; 2]| 4.0 * (-((x - 6.0).powi(2) + (y - 12.0).powi(2)) / 3.0).exp();
    for (knots, is_rational) in [(&even, false), (&clamped, false), (&even, true)] {
        let form =
            surface([knots, knots], |place| (bump(place), if is_rational { 1.0 + bump(place) / 8.0 } else { 1.0 }));
        let (simple, deviation) = TSpline::from_nurbs(&form).unwrap().simplified(0.02).unwrap();
        let gap = widest_gap(&simple, &form, &mut Dice::new(3));
        assert!(gap <= 1.01 * deviation.distance && deviation.distance <= 0.02, "{gap} {deviation:?}");
        assert!(simple.points.len() < 260 && simple.points.len() < simple.nurbs_count(), "{}", simple.points.len());
        assert_eq!(simple.lower().unwrap().is_rational(), is_rational);
    }
}

#[test]
fn simplifying_undoes_insertions_and_leaves_what_is_needed() {
    let mut dice = Dice::new(5);
    let form = surface([&CREASED, &UNCLAMPED], |_| (dice.between(-2.0, 2.0), 1.0));
    let whole = TSpline::from_nurbs(&form).unwrap();
    assert!(whole.simplified(1e-6).unwrap_err().to_string().contains("no point can go"));
    let refined =
        [[0.4, 1.0], [3.0, 2.0], [2.5, 3.7]].into_iter().fold(whole.clone(), |own, uv| own.with_point(uv).unwrap().0);
    let (simple, _) = refined.simplified(1e-6).unwrap();
    assert_eq!((&simple.knots, simple.points.len()), (&whole.knots, whole.points.len()));
}

#[test]
fn one_patch_comes_back_from_any_insertions_at_the_finest_tolerance() {
    let form =
        surface([&[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]; 2].map(|knots| &knots[..]), |[x, y]| ((x * y).sin(), 1.0));
    let mut spline = TSpline::from_nurbs(&form).unwrap();
    for uv in [[0.5, 0.5], [0.3, 0.3], [0.7, 0.2], [0.2, 0.8], [0.9, 0.9], [0.1, 0.6]] {
        spline = spline.with_point(uv).unwrap().0;
        assert_eq!(spline.simplified(form.bounds().negligible()).unwrap().0.points.len(), 16);
    }
    assert!(spline.with_point([0.5, 2.0]).unwrap_err().to_string().contains("v = 2"));
}

#[test]
fn a_mesh_that_is_not_of_rectangles_is_refused() {
    let whole = TSpline::from_nurbs(&surface([&CLAMPED, &CLAMPED], |_| (0.0, 1.0))).unwrap();
    for (dropped, problem) in [([0, 1], "the border has a gap"), ([16, 17], "face each other")] {
        let edges = Vec::from_iter(whole.edges().into_iter().filter(|&edge| edge != dropped));
        let error = TSpline::new(whole.knots.clone(), whole.points.clone(), &edges).unwrap_err();
        assert!(error.to_string().contains(problem), "{error}");
    }
}
