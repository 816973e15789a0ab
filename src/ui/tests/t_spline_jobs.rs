//! T-splines, by gesture and then measured.

use egui::{Pos2, vec2};

use super::driver::Driver;
use crate::formats::{ExportOptions, Format};
use crate::numbers::steps;
use crate::nurbs::{Along, NurbsSurface};
use crate::scene::Target;
use crate::shapes::{Handle, TSpline};
use crate::testing::*;

/// A crowned panel of 12 by 10 points over u from 0 to 9 and v from 0 to 7, made a T-spline.
fn panel() -> (Driver, NurbsSurface) {
    let point =
        |row: i32, column: i32| [10 * row, 10 * column, row * (11 - row) + column * (9 - column)].map(f64::from);
    let net: Vec<Vec<_>> = (0..12).map(|row| (0..10).map(|column| point(row, column)).collect()).collect();
    let knots = [9, 7].map(|end| Vec::from_iter((-3..=end + 3).map(|knot: i32| knot.clamp(0, end))));
    let mut app = Driver::with_objects(&format!(
        r#"{{"kind": "bspline-surface", "degree": 3, "knots": {knots:?}, "points": {net:?}}}"#
    ));
    let form = app.shape().sheets()[0].clone();
    app.click_on("To a T-spline");
    (app, form)
}

fn t_spline(app: &Driver) -> TSpline {
    app.shape().t_spline().unwrap().clone()
}

fn in_mesh(app: &Driver, uv: [f64; 2]) -> Pos2 {
    app.harness.state().plots.t_mesh.place_of(&t_spline(app), uv).unwrap()
}

#[test]
fn one_small_dent_takes_five_points_and_leaves_the_rest_alone() {
    let (mut app, form) = panel();
    app.click(in_mesh(&app, [4.5, 3.5]));
    assert!(app.notice().contains("Added 5 points, which makes 125; a NURBS would need 143"), "{}", app.notice());
    assert!(app.shows("u: 3  4  4.5  5  6") && app.shows("v: 2  3  3.5  4  5"));
    assert_near(app.shape().sheets()[0].at([4.4, 3.6]), form.at([4.4, 3.6]), 1e-12);

    let (_, [from, tip]) = app.editor().scene().arrows().into_iter().find(|arrow| arrow.0 == 2).unwrap();
    for share in steps([0.3, 1.0], 20) {
        let beside = from.lerp(tip, share) + 3.0 * (tip - from).normalize().perp();
        let target = app.editor().pick(beside).unwrap();
        let is_right_on =
            |(_, node)| app.editor().camera.screen_from_world(app.shape().point(node)).distance(beside) <= 4.0;
        assert!(target == Target::Axis(2) || target.point().is_some_and(is_right_on), "{target:?} at {share}");
    }
    let arrow = app.arrow(2);
    app.drag(arrow, arrow + vec2(0.0, 40.0));
    let dented = app.shape().sheets()[0].clone();
    assert!(dented.at([4.5, 3.5]).z < form.at([4.5, 3.5]).z - 1.0);
    for uv in [[3.0, 3.5], [6.0, 3.5], [4.5, 2.0], [4.5, 5.0], [1.0, 1.0]] {
        assert_near(dented.at(uv), form.at(uv), 1e-12);
    }
    for format in [Format::Knot, Format::Step] {
        let again = format.read(&format.write(&app.design(), ExportOptions::default()).unwrap().bytes, "").unwrap();
        assert_near(again.design.objects()[0].surfaces()[0].at([4.5, 3.5]), dented.at([4.5, 3.5]), 1e-12);
        assert_eq!(again.design.objects()[0].shape == app.shape(), format == Format::Knot);
    }

    app.click_on("Simplify T-spline…");
    assert!(app.shows("a NURBS of the same shape would need"));
    app.click_on("Apply");
    assert!(t_spline(&app).points().len() <= 125);
    for _ in 0..3 {
        app.undo();
    }
    assert_eq!((t_spline(&app).points().len(), &app.shape().sheets()[0]), (120, &form));
}

#[test]
fn the_t_mesh_takes_a_point_on_an_edge_is_linked_to_the_net_and_has_its_intervals_edited() {
    let (mut app, _) = panel();
    app.click(in_mesh(&app, [2.5, 4.0]) + vec2(2.0, 1.0));
    assert_eq!(t_spline(&app).local_knots(120), [[1.0, 2.0, 2.5, 3.0, 4.0], [2.0, 3.0, 4.0, 5.0, 6.0]]);
    app.move_to(in_mesh(&app, [6.0, 2.0]));
    app.wait(2);
    let Some(Target::Handle(_, Handle::Point(node))) = app.editor().hover else { panic!() };
    assert_eq!(t_spline(&app).local_knots(node).map(|knots| knots[2]), [6.0, 2.0]);
    app.move_to(app.point(120));
    assert!(app.shows("P120 blends"));

    let above_margin = in_mesh(&app, [6.5, 0.0]);
    let bottom = in_mesh(&app, [6.5, 0.0]).y - in_mesh(&app, [6.5, 0.35]).y;
    app.click(above_margin + vec2(0.0, bottom + 15.0));
    app.type_into("Knot interval in u", "3");
    assert_eq!(t_spline(&app).knots(Along::U).breaks()[6..], [5.0, 6.0, 9.0, 10.0, 11.0]);
    app.type_into("Knot interval in u", "-1");
    assert!(app.notice().contains("cannot be negative"));

    let dented = app.shape().sheets()[0].clone();
    app.command("Insert knot in v");
    assert!(app.shows("no longer a T-spline") || app.notice().contains("no longer a T-spline"));
    assert_near(app.shape().sheets()[0].at([3.0, 3.0]), dented.at([3.0, 3.0]), 1e-12);
}
