//! Sweeps, walls, caps and trims against closed forms, wherever the design lies.

use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::{Edit, Tool, tools};
use crate::analysis::Level;
use crate::brep::SurfaceLocator;
use crate::document::{Design, Object, ObjectId};
use crate::formats::{ExportOptions, Format};
use crate::numbers::steps;
use crate::nurbs::{Knots, NurbsCurve};
use crate::shapes::{Curve, Family, Patch, PatchFamily, Shape, Spline, Surface};
use crate::testing::*;

/// A design whose shapes are all under one map.
struct Bench {
    design: Design,
    map: DAffine3,
    scale: f64,
    warnings: Vec<String>,
}

impl Bench {
    fn everywhere() -> impl Iterator<Item = Self> {
        placements().into_iter().map(|(map, scale)| Self {
            design: Design::default(),
            map,
            scale,
            warnings: Vec::new(),
        })
    }

    fn plain() -> Self {
        Self::everywhere().next().unwrap()
    }

    fn add(&mut self, shape: impl Into<Shape>) -> ObjectId {
        self.design.push(shape.into().transformed(self.map).unwrap()).id
    }

    fn curve(&mut self, form: &NurbsCurve) -> ObjectId {
        self.add(Curve::new(Spline::from_nurbs(form)).unwrap())
    }

    /// The first object that the tool adds, or else the one that it changes.
    fn run<const N: usize>(&mut self, tool: impl Tool, objects: [ObjectId; N]) -> ObjectId {
        let outcome = self.design.edit(&Edit::new(tool, objects).within(2e-3 * self.scale)).unwrap();
        self.warnings.extend(outcome.warnings);
        outcome.made.first().copied().unwrap_or(objects[0])
    }

    fn revolved(&mut self, profile: &NurbsCurve) -> ObjectId {
        self.add(
            Surface::from_nurbs(&crate::nurbs::NurbsSurface::revolved(profile, DVec3::ZERO, DVec3::Z, 360.0).unwrap())
                .unwrap(),
        )
    }

    fn object(&self, id: ObjectId) -> &Object {
        self.design.get(id).unwrap()
    }

    /// It must also mesh without a leak, and open again as it was saved.
    #[track_caller]
    fn assert_volume(&self, id: ObjectId, volume: f64, share: f64) {
        assert_eq!(self.warnings, [""; 0]);
        assert_close(self.object(id).volume().unwrap() / self.scale.powi(3), volume, share * volume);
        let mesh = self.design.mesh(&[id], Some(0.05 * self.scale)).unwrap();
        assert_close(mesh.volume.unwrap() / self.scale.powi(3), volume, 0.05 * volume);
        let saved = Format::Knot.write(&self.design, ExportOptions::default()).unwrap().bytes;
        assert!(Format::Knot.read(&saved, "").unwrap().design == self.design);
    }
}

fn polyline(points: &[[i32; 3]]) -> NurbsCurve {
    let knots = Knots::clamped(1, &Vec::from_iter((0..points.len()).map(|index| index as f64))).unwrap();
    NurbsCurve::from_controls(knots, points.iter().map(|point| (point.map(f64::from).into(), 1.0)), false).unwrap()
}

fn bezier(points: &[[i32; 3]]) -> NurbsCurve {
    NurbsCurve::bezier(&Vec::from_iter(points.iter().map(|point| DVec3::from(point.map(f64::from))))).unwrap()
}

fn oblong() -> NurbsCurve {
    polyline(&[[-2, -1, 0], [2, -1, 0], [2, 1, 0], [-2, 1, 0], [-2, -1, 0]])
}

fn sheet(x: f64, height: impl Fn(usize, usize) -> f64) -> Surface {
    Surface::new(Patch::new(PatchFamily::Bezier, [4, 4], |[i, j]| {
        DVec3::new(x + 10.0 * i as f64, 10.0 * j as f64, height(i, j))
    }))
    .unwrap()
}

#[test]
fn a_centred_profile_sweeps_its_area_times_the_length_of_the_path() {
    let bent = bezier(&[[0, 0, 0], [0, 0, 40], [40, 20, 50], [60, 50, 20]]);
    let retracted = bezier(&[[0, 0, 0], [0, 0, 0], [40, 0, 0], [80, 0, 0]]);
    let cornered = polyline(&[[0, 0, 0], [0, 0, 30], [30, 0, 30], [30, 30, 40]]);
    let frame = polyline(&[[0, 0, 0], [30, 0, 0], [30, 30, 0], [0, 30, 0], [0, 0, 0]]);
    for mut bench in Bench::everywhere() {
        for path in [&bent, &retracted, &cornered, &frame, &circle(20.0)] {
            let [profile, rail] = [bench.curve(&oblong()), bench.curve(path)];
            let swept = bench.run(tools::Sweep { centred: true, ..Default::default() }, [profile, rail]);
            let pipe = bench.run(tools::Pipe::new(3.0 * bench.scale), [rail]);
            for (surface, area) in [(swept, 8.0), (pipe, 9.0 * PI)] {
                let body = bench.run(tools::Cap, [surface]);
                bench.assert_volume(body, area * path.length(), 1e-3);
            }
            bench.design = Design::default();
        }
    }
}

#[test]
fn twist_keeps_the_volume_and_scale_makes_a_frustum() {
    for mut bench in Bench::everywhere() {
        let [profile, rail] = [bench.curve(&oblong()), bench.curve(&bezier(&[[0, 0, 0], [0, 0, 30]]))];
        let swept = bench.run(tools::Sweep { twist: 100.0, scale: 2.0, centred: false }, [profile, rail]);
        let body = bench.run(tools::Cap, [swept]);
        assert_close(bench.object(body).volume().unwrap() / bench.scale.powi(3), 8.0 * 30.0 * 7.0 / 3.0, 0.5);
    }
}

#[test]
fn a_sweep_round_a_knot_closes_and_lines_and_arcs_add_no_rows() {
    let mut bench = Bench::plain();
    let place =
        |t: f64| DVec3::new(t.sin() + 2.0 * (2.0 * t).sin(), t.cos() - 2.0 * (2.0 * t).cos(), -(3.0 * t).sin()) * 20.0;
    let mut trefoil = Spline::new(Family::Uniform, steps([0.0, 2.0 * PI], 12).take(12).map(place));
    trefoil.set_closed(true);
    let [profile, rail] = [bench.curve(&oblong()), bench.add(Curve::new(trefoil).unwrap())];
    let swept = bench.run(tools::Sweep { centred: true, ..Default::default() }, [profile, rail]);
    let volume = 8.0 * bench.object(rail).nurbs().unwrap().length();
    assert_close(bench.object(swept).volume().unwrap(), volume, 1e-3 * volume);

    let ring = bench.curve(&circle(20.0));
    let exact = bench.design.edit(&Edit::new(tools::Pipe::new(3.0), [ring])).unwrap().made[0];
    assert_eq!(bench.object(exact).surfaces()[0].distinct_size(), [8, 8]);
}

#[test]
fn a_wall_has_the_volume_between_its_two_faces() {
    let cup = polyline(&[[0, 0, 0], [10, 0, 0], [10, 0, 20]]);
    let cone = polyline(&[[0, 0, 0], [30, 0, 40]]);
    let ball = NurbsCurve::arc(DVec3::ZERO, [DVec3::X * 10.0, DVec3::Z * 10.0], [-PI / 2.0, PI / 2.0]).unwrap();
    // By Pappus: a strip of 50 by 1, less the triangle that the mitre takes off at the tip.
    let cone_wall = 2.0 * PI * (50.0 * (15.0 - 0.4) + (4.0 / 3.0) / 2.0 * 0.8 / 3.0);
    for mut bench in Bench::everywhere() {
        for (profile, volume) in
            [(&cup, PI * (2000.0 - 81.0 * 19.0)), (&cone, cone_wall), (&ball, 4.0 / 3.0 * PI * 271.0)]
        {
            for profile in [profile.clone(), profile.reversed().unwrap()] {
                bench.design = Design::default();
                let surface = bench.revolved(&profile);
                let wall = bench.run(tools::Thicken::by(bench.scale), [surface]);
                bench.assert_volume(wall, volume, 1e-5);
            }
        }
    }
}

#[test]
fn a_wall_round_a_curved_corner_is_as_thick_as_asked_and_stays_light() {
    let side = bezier(&[[30, 0, 0], [50, 0, 30], [5, 0, 70], [22, 0, 110]]);
    let profile = NurbsCurve::chained(&[bezier(&[[0, 0, -3], [30, 0, 0]]), side]).unwrap();
    for mut bench in Bench::everywhere() {
        let vase = bench.revolved(&profile);
        let outside = bench.object(vase).surfaces()[0].clone();
        bench.run(tools::Thicken::by(2.0 * bench.scale), [vase]);
        let locator = SurfaceLocator::new(&outside);
        let faces = bench.object(vase).body().unwrap().brep().faces();
        assert_eq!((faces.len(), bench.warnings.len()), (5, 0));
        for inner in &faces[2..4] {
            assert!(inner.surface.points().len() <= 9 * 24, "{:?}", inner.surface.size());
            for share in steps([0.0, 1.0], 37) {
                let point = inner.surface.at(inner.surface.place_at([share; 2]));
                assert_close(locator.closest(point).distance / bench.scale, 2.0, 2e-3);
            }
        }
    }
}

#[test]
fn what_is_too_thick_for_its_bend_is_said_and_marked() {
    let mut bench = Bench::plain();
    let hairpin = bench.curve(&bezier(&[[0, 0, 0], [10, 0, 0], [10, 4, 0], [0, 4, 0]]));
    let sheet = bench.run(tools::Extrude::by(DVec3::Z * 9.0), [hairpin]);
    for edit in [Edit::new(tools::Pipe::new(3.0), [hairpin]), Edit::new(tools::Thicken::by(1.5), [sheet])] {
        let outcome = bench.design.edit(&edit.within(0.01)).unwrap();
        assert!(outcome.warnings[0].contains("bend") && outcome.marks[0].x > 4.0, "{outcome:?}");
    }
}

#[test]
fn a_trimmed_sheet_keeps_its_net_and_takes_a_wall() {
    for mut bench in Bench::everywhere() {
        let plate = bench.add(sheet(-15.0, |_, _| 0.0));
        let hole = bench.curve(&circle(5.0).mapped(|point| point + DVec3::new(0.0, 15.0, 9.0)).unwrap());
        let whole = bench.object(plate).shape.clone();
        bench.run(tools::Trim::keeping(bench.map.transform_point3(xy(14.0, 1.0))), [plate, hole]);
        assert_close(bench.object(plate).area().unwrap() / bench.scale.powi(2), 900.0 - 25.0 * PI, 1e-2);

        let trimmed = bench.design.clone();
        bench.run(tools::Thicken::by(2.0 * bench.scale), [plate]);
        bench.assert_volume(plate, 2.0 * (900.0 - 25.0 * PI), 1e-4);

        bench.design = trimmed.clone();
        bench.run(tools::Untrim, [plate]);
        assert_eq!(bench.object(plate).shape, whole);

        let mut bent = trimmed.get(plate).unwrap().shape.clone();
        bent.move_points(&[(5, bent.point(5) + bench.map.transform_vector3(DVec3::Z * 9.0))]).unwrap();
        let locator = SurfaceLocator::new(bent.net().unwrap().nurbs());
        assert!(
            bent.brep()
                .unwrap()
                .open_edges()
                .all(|edge| locator.closest(edge.at(edge.knots().at_share(0.3))).distance < 1e-3 * bench.scale)
        );
    }
}

#[test]
fn half_a_ball_is_capped_exploded_and_sewn_again() {
    let ball = NurbsCurve::arc(DVec3::ZERO, [DVec3::X * 10.0, DVec3::Z * 10.0], [-PI / 2.0, PI / 2.0]).unwrap();
    for mut bench in Bench::everywhere() {
        let [ball, knife] = [bench.revolved(&ball), bench.curve(&polyline(&[[-20, 0, 0], [20, 0, 0]]))];
        let direction = bench.map.transform_vector3(DVec3::Z);
        bench.run(
            tools::Trim { direction, ..tools::Trim::keeping(bench.map.transform_point3(DVec3::Y * 9.0)) },
            [ball, knife],
        );
        bench.run(tools::Cap, [ball]);
        bench.assert_volume(ball, 2000.0 / 3.0 * PI, 1e-4);
        let lid = bench.run(tools::Explode, [ball]);
        assert_eq!(bench.object(ball).volume(), None);
        bench.run(tools::Sew, [ball, lid]);
        bench.assert_volume(ball, 2000.0 / 3.0 * PI, 1e-4);
    }
}

#[test]
fn a_network_and_two_rails_pass_through_their_curves() {
    for mut bench in Bench::everywhere() {
        let source = sheet(0.0, |i, j| ((i * 7 + j * 3) % 5) as f64);
        let mut isocurve = |along, at, is_reversed: bool| {
            let curve = source.nurbs().isocurve(along, at, crate::Side::After).unwrap();
            bench.curve(&if is_reversed { curve.reversed().unwrap() } else { curve })
        };
        let [a, b, c] = [(0.0, false), (1.0, true), (0.3, false)].map(|(at, way)| isocurve(crate::Along::U, at, way));
        let [d, e] = [(1.0, true), (0.0, false)].map(|(at, way)| isocurve(crate::Along::V, at, way));
        let network = bench.run(tools::Network, [a, d, b, e, c]);
        let railed = bench.run(tools::TwoRails::default(), [e, a, b]);
        assert_eq!(bench.warnings, [""; 0]);
        for (surface, curves) in [(network, &[a, b, c, d, e][..]), (railed, &[e, a, b])] {
            let locator = SurfaceLocator::new(&bench.object(surface).surfaces()[0]);
            for curve in curves.iter().map(|&id| bench.object(id).nurbs().unwrap()) {
                assert!(steps(curve.domain(), 23).all(|u| locator.closest(curve.at(u)).distance <= 2e-3 * bench.scale));
            }
        }
    }
}

#[test]
fn blends_and_matches_reach_their_levels() {
    for (mut bench, level) in Bench::everywhere().zip([Level::G2, Level::G1, Level::G2, Level::G2]) {
        let [left, right] = [0.0, 45.0].map(|x| bench.add(sheet(x, |i, j| ((i * 7 + j * 3 + x as usize) % 5) as f64)));
        let blend = bench.run(tools::BlendEdges { level, bulge: 1.0 }, [left, right]);
        let grades = |design: &Design| {
            Vec::from_iter(
                design
                    .seams()
                    .iter()
                    .filter(|seam| seam.objects[0] != seam.objects[1])
                    .map(|seam| seam.grade.meets(level)),
            )
        };
        assert_eq!(grades(&bench.design), [true; 2]);
        bench.run(tools::Delete, [blend]);
        bench.run(tools::MatchEdge::new(level), [right, left]);
        assert_eq!(grades(&bench.design), [true]);
        bench.run(tools::PinEdge::default(), [right, left]);
        for (id, node) in [(left, 9), (right, 5)] {
            let to = bench.object(id).shape.point(node) + DVec3::ONE * bench.scale;
            bench.run(tools::MovePoint::new(node, to), [id]);
            assert_eq!((grades(&bench.design), bench.object(id).shape.point(node)), (vec![true], to));
        }
    }
}

#[test]
fn fairing_takes_out_ripples_within_the_tolerance() {
    let mut bench = Bench::plain();
    let ripple =
        |[i, j]: [usize; 2]| if i % 9 == 0 || j % 9 == 0 { 0.0 } else { 0.05 * ((i * 7 + j * 3) % 5) as f64 - 0.1 };
    let patch = Patch::new(PatchFamily::BSpline, [10, 10], |cell| {
        xy(cell[0] as f64, cell[1] as f64) * 5.0 + DVec3::Z * ripple(cell)
    });
    let id = bench.add(Surface::new(patch).unwrap());
    let bending = |design: &Design| {
        let form = &design.get(id).unwrap().surfaces()[0];
        steps([0.0, 1.0], 50)
            .map(|share| form.jet(form.place_at([share; 2]), [crate::Side::After; 2]).second[0].z.abs())
            .sum::<f64>()
    };
    let before = bending(&bench.design);
    let outcome = bench.design.edit(&Edit::new(tools::FairSurface, [id]).within(0.1)).unwrap();
    assert!(
        outcome.deviation() <= 0.1 && bending(&bench.design) < 0.4 * before,
        "{} of {before}",
        bending(&bench.design)
    );
}

#[test]
fn a_3mf_file_has_the_units_and_a_closed_mesh() {
    let mut bench = Bench::plain();
    bench.design.units = crate::Units::Inches;
    let outline = bench.curve(&oblong());
    let walls = bench.run(tools::Extrude::by(DVec3::Z), [outline]);
    bench.run(tools::Cap, [walls]);
    bench.design.get_mut(walls).unwrap().name = "<a & \"b\">".into();
    let bytes = Format::ThreeMf.write(&bench.design, ExportOptions::default()).unwrap().bytes;
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let text = std::io::read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap();
    let model = roxmltree::Document::parse(&text).unwrap();
    let all = |name: &'static str| model.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(model.root_element().attribute("unit"), Some("inch"));
    assert_eq!(all("object").next().unwrap().attribute("name"), Some("<a & \"b\">"));
    assert_eq!([all("vertex").count(), all("triangle").count()], [8, 12]);
    let step = String::from_utf8(Format::Step.write(&bench.design, ExportOptions::default()).unwrap().bytes).unwrap();
    assert_eq!(
        ["=MANIFOLD_SOLID_BREP", "=PLANE(", "=EDGE_CURVE", "=VERTEX_POINT"].map(|name| step.matches(name).count()),
        [1, 6, 12, 8]
    );
}

#[test]
fn a_cap_never_lies_on_a_face_that_is_there() {
    let polyline = |corners: &[[i32; 2]]| {
        let knots = Vec::from_iter([0].into_iter().chain(0..corners.len() as i32).chain([corners.len() as i32 - 1]));
        bspline(1, &knots, corners)
    };
    let profiles: [(&[[i32; 2]], f64); 3] = [
        (&[[0, 0], [0, 5], [10, 5], [10, 0]], 50.0),
        (&[[0, 0], [5, 5], [10, 0]], 25.0),
        (&[[0, 0], [0, 5], [5, 2], [10, 5], [10, 0]], 35.0),
    ];
    for (corners, area) in profiles {
        for height in [2.0, 20.0] {
            let mut bench = Bench::plain();
            let profile = bench.curve(&polyline(corners));
            let walls = bench.run(tools::Extrude::by(DVec3::Z * height), [profile]);
            bench.run(tools::Cap, [walls]);
            bench.assert_volume(walls, area * height, 1e-9);
        }
    }
    for degrees in [30.0, 90.0, 270.0] {
        let mut bench = Bench::plain();
        let profile = polyline(&[[0, 0], [5, 0], [5, 10], [0, 10]]);
        let wedge = crate::nurbs::NurbsSurface::revolved(&profile, DVec3::ZERO, DVec3::Y, degrees).unwrap();
        let wedge = bench.add(Surface::from_nurbs(&wedge).unwrap());
        bench.run(tools::Cap, [wedge]);
        bench.assert_volume(wedge, 250.0 * PI * degrees / 360.0, 1e-6);
    }
    let mut bench = Bench::plain();
    let eight = bench.curve(&polyline(&[[0, 0], [4, 4], [4, 0], [0, 2], [0, 0]]));
    let walls = bench.run(tools::Extrude::by(DVec3::Z), [eight]);
    assert!(bench.design.edit(&Edit::new(tools::Cap, [walls])).unwrap_err().to_string().contains("crosses itself"));
}

#[test]
fn a_pipe_says_whether_it_passes_through_itself() {
    for (clearance, crosses) in [(0.0, true), (1.5, true), (2.3, false)] {
        // The ends of this loop cross over one another, 0.745 of their rise apart.
        let rise = clearance / 0.745;
        let points = [(-30.0, 0.0), (80.0, 80.0), (-80.0, 80.0), (30.0, 0.0)];
        let points = [0, 1, 2, 3].map(|index| xy(points[index].0, points[index].1).with_z(rise * index as f64 / 3.0));
        for mut bench in Bench::everywhere() {
            let path = bench.curve(&NurbsCurve::bezier(&points).unwrap());
            bench.run(tools::Pipe::new(bench.scale), [path]);
            assert_eq!(bench.warnings.concat().contains("through itself"), crosses, "{clearance}");
        }
    }
}
