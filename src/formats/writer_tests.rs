//! The formats that are only written, read back here by the plainest means.

use std::collections::HashMap;
use std::f64::consts::PI;

use glam::DVec3;

use super::*;
use crate::nurbs::{Knots, NurbsCurve, NurbsSurface};
use crate::testing::*;

fn design(objects: &str) -> Design {
    let text = format!(r#"{{"format": "knotwork", "version": 1, "objects": [{objects}]}}"#);
    Format::Knot.read(text.as_bytes(), "").unwrap().design
}

fn written(objects: &str, format: Format) -> Written {
    format.write(&design(objects), ExportOptions::default()).unwrap()
}

/// The innermost lists in brackets, each cut at its commas.
fn lists(text: &str) -> Vec<Vec<&str>> {
    text.split('(').filter_map(|part| part.split_once(')')).map(|(list, _)| list.split(',').collect()).collect()
}

fn numbers(list: &[&str]) -> Vec<f64> {
    list.iter().map(|word| word.parse().unwrap()).collect()
}

fn knots(counts: &[&str], values: &[&str], points: usize) -> Knots {
    let runs = numbers(counts).into_iter().zip(numbers(values));
    let all: Vec<f64> = runs.flat_map(|(count, value)| std::iter::repeat_n(value, count as usize)).collect();
    Knots::new(all.len() - points - 1, all).unwrap()
}

fn step_shapes(bytes: &[u8]) -> (Vec<NurbsCurve>, Vec<NurbsSurface>) {
    let text = std::str::from_utf8(bytes).unwrap().replace('\n', "");
    let entities: Vec<(&str, &str)> = text.split(';').filter_map(|line| line.split_once('=')).collect();
    let by_name: HashMap<&str, &str> = entities.iter().copied().collect();
    let (mut curves, mut surfaces) = (Vec::new(), Vec::new());
    for (_, entity) in entities.iter().filter(|(_, entity)| entity.contains("WITH_KNOTS")) {
        let all = lists(entity);
        let rows: Vec<_> = all.iter().filter(|list| list[0].starts_with('#')).collect();
        let points: Vec<DVec3> =
            rows.iter().copied().flatten().map(|name| DVec3::from_slice(&numbers(&lists(by_name[name])[0]))).collect();
        let values: Vec<_> = all.iter().filter(|list| list[0].parse::<f64>().is_ok()).collect();
        let weights = |from: usize| {
            let given: Vec<f64> = values[from..].iter().flat_map(|list| numbers(list)).collect();
            if given.is_empty() { vec![1.0; points.len()] } else { given }
        };
        if entity.contains("B_SPLINE_CURVE") {
            curves
                .push(NurbsCurve::new(knots(values[0], values[1], points.len()), points.clone(), weights(2)).unwrap());
        } else {
            let both = [knots(values[0], values[2], rows.len()), knots(values[1], values[3], rows[0].len())];
            surfaces.push(NurbsSurface::new(both, points.clone(), weights(4)).unwrap());
        }
    }
    (curves, surfaces)
}

fn assert_part_of(part: &NurbsSurface, whole: &NurbsSurface, tolerance: f64) {
    for shares in [[0.07, 0.2], [0.31, 0.9], [0.52, 0.5], [0.97, 0.66]] {
        assert_near(part.at(part.place_at(shares)), whole.at(part.place_at(shares)), tolerance);
    }
}

#[test]
fn step_holds_the_exact_curves_and_surfaces() {
    let objects = r#"{"kind": "conic", "type": "circle", "center": [1, 2], "radius": 3}, {"kind": "cylinder", "radii": [2, 3, 4]},
        {"kind": "bspline", "degree": 2, "knots": "uniform", "closed": true, "points": [[0, 0], [4, 0, 1], [4, 4], [0, 4]]}"#;
    let (curves, surfaces) = step_shapes(&written(objects, Format::Step).bytes);
    let design = design(objects);
    assert_same_curve(&curves[0], design.objects()[0].nurbs().unwrap());
    assert_same_curve(&curves[1], design.objects()[2].nurbs().unwrap());
    assert_part_of(&surfaces[0], &design.objects()[1].surfaces()[0], 1e-12);
}

#[test]
fn what_cad_programs_would_drop_is_split_or_approximated_and_said() {
    let row = |y: i32| Vec::from_iter((0..28).map(|x| [x, y, x * 2 % 5]));
    let high = format!(
        r#"{{"kind": "bezier", "points": {:?}}}, {{"kind": "bezier-surface", "points": {:?}}}"#,
        row(0),
        [row(0), row(5)]
    );
    let step = written(&high, Format::Step);
    let (curves, surfaces) = step_shapes(&step.bytes);
    assert_eq!((curves[0].degree(), surfaces[0].degrees()), (3, [1, 3]));
    assert_part_of(&surfaces[0], &design(&high).objects()[1].surfaces()[0], 3e-3);
    assert!(step.warnings.concat().contains("surface above degree 25"));
    let dxf = Format::Dxf.read(&written(&high, Format::Dxf).bytes, "").unwrap().design;
    assert_eq!(dxf.objects()[0].nurbs().unwrap().degree(), 3);

    let net = [[0, 0], [1, 1], [2, 0], [2, 3], [4, 1], [5, 0]].map(|[x, z]| [[x, 0, z], [x, 5, z]]);
    let broken = format!(
        r#"{{"kind": "bspline-surface", "degree": [2, 1], "knots": [[0, 0, 0, 1, 1, 1, 2, 2, 2], [0, 0, 1, 1]], "points": {net:?}}}"#
    );
    let step = written(&broken, Format::Step);
    let (_, surfaces) = step_shapes(&step.bytes);
    assert!(surfaces.len() == 2 && step.warnings[0].contains("split"));
    for part in &surfaces {
        assert_part_of(part, &design(&broken).objects()[0].surfaces()[0], 1e-12);
    }
}

fn volume(triangles: impl Iterator<Item = [DVec3; 3]>) -> f64 {
    triangles.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

#[test]
fn ply_holds_a_closed_mesh_in_the_objects_colour() {
    let bytes = written(r##"{"kind": "sphere", "radius": 2, "color": "#010203"}"##, Format::Ply).bytes;
    let (header, body) = bytes.split_at(bytes.windows(11).position(|word| word == b"end_header\n").unwrap() + 11);
    let count = |name: &str| -> usize {
        String::from_utf8_lossy(header).lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
    };
    let (vertices, faces) = body.split_at(24 * count("element vertex"));
    let values = Vec::from_iter(vertices.as_chunks::<8>().0.iter().map(|&bytes| f64::from_le_bytes(bytes)));
    assert_eq!(faces.len(), 16 * count("element face"));
    assert!(faces.chunks(16).all(|face| face[0] == 3 && face[13..] == [1, 2, 3]));
    let corner = |face: &[u8], at: usize| {
        DVec3::from_slice(&values[3 * u32::from_le_bytes(face[at..at + 4].try_into().unwrap()) as usize..])
    };
    assert_close(volume(faces.chunks(16).map(|face| [1, 5, 9].map(|at| corner(face, at)))), 32.0 * PI / 3.0, 0.2);
    assert_eq!(2 * count("element vertex"), count("element face") + 4);
}

#[test]
fn bpt_holds_each_pair_of_spans_exactly() {
    let net = [0, 1, 2, 3, 4].map(|i| [0, 1, 2].map(|j| [i, j, i * j % 3]));
    let sheet = format!(
        r#"{{"kind": "bspline-surface", "degree": [3, 2], "knots": [[0, 0, 0, 0, 1, 2, 2, 2, 2], [0, 0, 0, 1, 1, 1]], "points": {net:?}}}"#
    );
    let back = Format::Bpt.read(&written(&sheet, Format::Bpt).bytes, "").unwrap().design;
    assert_eq!(back.objects().len(), 2);
    for (span, patch) in [0.0, 1.0].into_iter().zip(back.objects()) {
        assert_near(
            patch.surfaces()[0].at([0.3, 0.8]),
            design(&sheet).objects()[0].surfaces()[0].at([span + 0.3, 0.8]),
            1e-12,
        );
    }
}

#[test]
fn stl_far_from_the_origin_counts_its_rounding_and_can_be_moved_there() {
    let far = r#"{"kind": "sphere", "radius": 1, "origin": [5e5, 5e6, 0]}"#;
    let said = written(far, Format::Stl).warnings;
    let bound: f64 = said.last().unwrap().split(' ').rev().nth(1).unwrap().parse().unwrap();
    assert!(said.concat().contains("origin") && bound > 0.2, "{said:?}");

    let moved = Format::Stl.write(&design(far), ExportOptions { at_origin: true, ..ExportOptions::default() }).unwrap();
    let triangle = |record: &[u8]| {
        let values =
            Vec::from_iter(record[12..48].as_chunks::<4>().0.iter().map(|&bytes| f64::from(f32::from_le_bytes(bytes))));
        [0, 3, 6].map(|at| DVec3::from_slice(&values[at..]))
    };
    assert_close(volume(moved.bytes[84..].chunks(50).map(triangle)), 4.0 * PI / 3.0, 0.03);
    assert!(!moved.warnings.concat().contains("wreck"));
}
