use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::document::{Rgb, Units};
use crate::formats::{ExportOptions, Format, Opened};
use crate::testing::*;

/// Each entity is its parameters, after any of `form`, `matrix`, `level` and `colour` with their numbers and a colon.
/// The nth is at D(2n − 1).
pub fn file(entities: &[&str]) -> String {
    let mut lines = vec![format!("{:72}G      1", ",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,10,2HCM,1,1.,1Ha,1.D-6;")];
    let mut parameters = Vec::new();
    for (index, entity) in entities.iter().enumerate() {
        let (fields, data) = entity.split_once(": ").unwrap_or(("", entity));
        let field = |name| fields.split(' ').skip_while(|word| *word != name).nth(1).unwrap_or("0");
        let kind = data.split(',').next().unwrap();
        let own: Vec<String> =
            format!("{data};").as_bytes().chunks(64).map(|line| String::from_utf8_lossy(line).into()).collect();
        let first = format!(
            "{kind:>8}{:8}{:24}{:16}",
            parameters.len() + 1,
            format!("{:>24}", field("level")),
            format!("{:>16}", field("matrix"))
        );
        let second = format!("{kind:>8}{:>16}{:8}{:>8}", field("colour"), own.len(), field("form"));
        lines.extend([format!("{first:72}D{:7}", 2 * index + 1), format!("{second:72}D{:7}", 2 * index + 2)]);
        for line in own {
            parameters.push(format!("{line:64}{:8}P{:7}", 2 * index + 1, parameters.len() + 1));
        }
    }
    [lines, parameters, vec![format!("{:72}T      1\n", "")]].concat().join("\n")
}

fn read(entities: &[&str]) -> Opened {
    Format::Iges.read(file(entities).as_bytes(), "").unwrap()
}

const CURVES: [(&str, f64); 7] = [
    ("100,5.,0.,0.,0.,2.,2.,0.", 3.0 * PI),
    ("100,0.,1.,1.,3.D0,1.,3.,1.", 4.0 * PI),
    ("form 1: 104,1.,0.,1.,-2.,0.,-3.,0.,3.,0.,-1.,0.", TAU),
    // y = x²/2 from 0 to 1, which is (√2 + asinh 1)/2 long.
    ("form 3: 104,1.,0.,0.,0.,-2.,0.,0.,0.,0.,1.,.5", 1.147_793_574_696_319),
    ("form 63: 106,1,3,0.,0.,0.,3.,0.,3.,4.", 12.0),
    ("112,3,1,3,2,0.,2.,3.,0.,1.,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.,2.,0.,0.,0.,0.,0.,0.,5.,0.,0.,0.,0.", 7.0),
    ("126,1,1,0,0,1,0,0.,0.,4.,4.,1.,1.,0.,0.,0.,8.,0.,0.,1.,3.", 4.0),
];

#[test]
fn every_curve_has_its_length() {
    for (entity, length) in CURVES {
        let Opened { design, warnings } = read(&[entity]);
        assert_close(design.objects()[0].curve().unwrap().length(), length, 1e-9);
        assert_eq!((design.units(), warnings), (Units::Centimetres, Vec::new()));
    }
}

#[test]
fn a_turned_hyperbola_keeps_its_equation() {
    let design = read(&["form 2: 104,0.,1.,0.,0.,0.,-4.,0.,-1.,-4.,-8.,-.5"]).design;
    for point in dense_polyline(design.objects()[0].nurbs().unwrap(), 9) {
        assert!((point.x * point.y - 4.0).abs() < 1e-9 && point.x < -0.99, "{point}");
    }
}

pub const SURFACES: [(&[&str], f64); 8] = [
    (&["100,0.,0.,0.,2.,0.,2.,0.", "form 1: 108,0.,0.,1.,0.,1"], 4.0 * PI),
    (&["100,0.,0.,0.,2.,0.,0.,2.", "122,1,2.,0.,3."], 3.0 * PI),
    (&["110,0.,0.,0.,0.,0.,1.", "110,3.,0.,0.,0.,0.,4.", "120,1,3,0.,3.14159265358979"], 7.5 * PI),
    (&["100,0.,0.,0.,2.,0.,0.,2.", "100,0.,0.,0.,1.,0.,0.,1.", "form 1: 118,1,3,0,0"], 0.75 * PI),
    (&["110,0.,0.,0.,4.,0.,0.", "110,4.,3.,0.,0.,3.,0.", "118,1,3,1,0"], 12.0),
    (&["100,0.,0.,0.,2.,0.,0.,2.", "122,1,2.,0.,3.", "140,-1.,-1.,0.,1.,3"], 1.5 * PI),
    // The part of a cylinder within a rectangle that is given only in the parameters of the revolution.
    (
        &[
            "110,0.,0.,0.,0.,0.,1.",
            "110,2.,0.,0.,2.,0.,10.",
            "120,1,3,0.,6.2831853",
            "form 63: 106,1,4,0.,.1,1.,.1,3.,.6,3.,.6,1.",
            "142,0,5,7,0,1",
            "144,5,1,0,9",
        ],
        20.0,
    ),
    // A square with a round hole.
    (
        &[
            "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,0.,0.,0.,4.,0.,0.,0.,4.,0.,4.,4.,0.,0.,1.,0.,1.",
            "100,0.,.5,.5,.75,.5,.75,.5",
            "142,0,1,3,0,1",
            "144,1,0,1,0,5",
        ],
        16.0 - PI,
    ),
];

#[test]
fn every_surface_has_its_area() {
    for (entities, area) in SURFACES {
        let Opened { design, warnings } = read(entities);
        assert_eq!((design.objects().len(), warnings), (1, Vec::new()), "{entities:?}");
        assert_close(design.objects()[0].shape.measures().unwrap().area, area, 1e-5 * area);
    }
}

#[test]
fn patches_by_coefficients_keep_their_polynomials() {
    // x = u, y = v and z = u²v, over u from 0 to 2 and v from 0 to 3.
    let term = |index: usize| if [1, 16 + 4, 32 + 6].contains(&index) { ",1." } else { ",0." };
    let design = read(&[&format!("114,3,1,1,1,0.,2.,0.,3.{}", String::from_iter((0..48).map(term)))]).design;
    assert_near(design.objects()[0].surfaces()[0].at([1.5, 2.0]), DVec3::new(1.5, 2.0, 4.5), 1e-12);
}

/// Half a ball of radius 2 in a subfigure, which stands twice.
pub const DOMES: [&str; 19] = [
    "116,0.,0.,0.",
    "123,0.,0.,1.",
    "196,1,2.",
    "190,1,3",
    "100,0.,0.,0.,2.,0.,2.,0.",
    "form 1: 502,1,2.,0.,0.",
    "form 1: 504,1,9,11,1,11,1",
    "form 1: 508,1,0,13,1,1,0",
    "form 1: 510,5,1,1,15",
    "form 1: 510,7,1,1,15",
    "form 1: 514,2,17,1,19,0",
    "level 7 colour -31: 186,21,1,0",
    "308,0,4HDome,1,23",
    "408,25,10.,0.,0.,2.",
    "matrix 33: 408,25,0.,0.,0.,1.,0,1,35",
    "314,100.,0.,20.",
    "124,1.,0.,0.,0.,0.,-1.,0.,0.,0.,0.,-1.,-5.",
    "form 15: 406,1,9HLow, too;",
    "form 3: 406,2,7,5HRoofs",
];

#[test]
fn a_solid_in_a_subfigure_stands_where_each_instance_says() {
    let Opened { design, warnings } = read(&DOMES);
    assert_eq!(warnings, [""; 0]);
    let expected = [("Dome", 8.0, DVec3::new(10.0, 0.0, 1.5)), ("Low, too;", 1.0, DVec3::new(0.0, 0.0, -5.75))];
    assert_eq!(design.objects().len(), 2);
    for (object, (name, times, centroid)) in design.objects().iter().zip(expected) {
        let volume = object.shape.measures().unwrap().volume.unwrap();
        assert_close(volume.size, times * 16.0 * PI / 3.0, 1e-4);
        assert_near(volume.centroid, centroid, 1e-5);
        assert_eq!((object.name(), object.layer.as_str(), object.color), (name, "Roofs", Rgb([255, 0, 51])));
    }
}

#[test]
fn other_delimiters_and_line_ends_change_nothing() {
    let plain = file(SURFACES[7].0);
    let other = plain.replace(',', "/").replace(';', "#").replacen("//1Ha/1Ha/", "1H//1H#///", 1);
    let design = |text: &str| Format::Iges.read(text.as_bytes(), "").unwrap().design;
    for text in [
        other,
        plain.replace('\n', ""),
        plain.replace('\n', "\r"),
        format!("\u{feff}{}", plain.replace('\n', "  \r\n")),
    ] {
        assert_eq!(design(&text), design(&plain), "{text}");
    }
}

#[test]
fn a_short_surface_is_named_and_the_rest_is_read() {
    let short = SURFACES[7].0[0].replacen("1.,1.,1.,1.,0.", "1.,1.,1.,0.", 1);
    let Opened { design, warnings } = read(&[&short, CURVES[0].0]);
    assert_eq!(design.objects().len(), 1);
    assert!(warnings[0].contains("entity 128 at D1: it is short"), "{warnings:?}");
}

#[test]
fn a_written_solid_is_sewn_again_with_its_name_colour_and_level() {
    let mut design = read(&DOMES).design;
    design.units = Units::Yards;
    let written = Format::Iges.write(&design, ExportOptions::default()).unwrap();
    assert!(written.bytes.split_inclusive(|&byte| byte == b'\n').all(|line| line.len() == 81));
    let again = Format::Iges.read(&written.bytes, "").unwrap().design;
    assert_eq!((again.units(), again.objects().len()), (Units::Feet, 2));
    for (found, own) in again.objects().iter().zip(design.objects()) {
        assert_eq!((found.name(), &found.layer, found.color), (own.name(), &own.layer, own.color));
        assert_close(found.volume().unwrap() / own.volume().unwrap(), 27.0, 1e-4);
    }
}

/// Six loose faces.
fn block(low: DVec3, high: DVec3) -> Vec<String> {
    let mut faces = Vec::new();
    for axis in 0..3 {
        for level in [low, high] {
            let mut numbers = Vec::new();
            for [along, across] in [[low, low], [high, low], [low, high], [high, high]] {
                let mut corner = level;
                corner[(axis + 1) % 3] = along[(axis + 1) % 3];
                corner[(axis + 2) % 3] = across[(axis + 2) % 3];
                numbers.extend(corner.to_array().map(|value| format!("{value:?}")));
            }
            let head = "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.";
            faces.push(format!("{head},{},0.,1.,0.,1.", numbers.join(",")));
        }
    }
    faces
}

fn volumes(faces: &[String]) -> (Vec<f64>, Vec<String>) {
    let Opened { design, warnings } = read(&Vec::from_iter(faces.iter().map(String::as_str)));
    let rounded = |volume: f64| (volume * 100.0).round() / 100.0;
    (design.objects().iter().filter_map(|object| object.volume().map(rounded)).collect(), warnings)
}

#[test]
fn parts_that_touch_stay_apart_or_the_doubt_is_said() {
    let mut lower = block(DVec3::ZERO, DVec3::new(2.0, 3.0, 1.0));
    let mut upper = block(DVec3::Z, DVec3::new(2.0, 3.0, 5.0));
    // Rounding has left the faces that touch nearer to each other than to their neighbours.
    lower[5] = block(DVec3::ZERO, DVec3::new(2.0, 3.0, 1.000_01)).remove(5);
    upper[4] = lower[5].clone();
    assert_eq!(volumes(&[&lower[..], &upper].concat()), (vec![6.0, 24.0], Vec::new()));

    let shuffled = Vec::from_iter(lower.into_iter().zip(upper).flat_map(<[String; 2]>::from));
    let (_, warnings) = volumes(&shuffled);
    assert!(warnings.concat().contains("parts that touch may have been sewn to each other"), "{warnings:?}");
}

#[test]
fn a_hollow_belongs_to_the_part_round_it_and_to_no_other() {
    let cube = |from: f64, to: f64| block(DVec3::splat(from), DVec3::splat(to));
    assert_eq!(volumes(&[cube(10.0, 12.0), cube(0.0, 4.0), cube(1.0, 2.0)].concat()), (vec![8.0, 63.0], Vec::new()));
}

#[test]
fn faces_that_miss_by_more_than_the_file_states_still_close() {
    let mut faces = block(DVec3::ZERO, DVec3::ONE);
    faces[5] = block(DVec3::ZERO, DVec3::new(1.0, 1.0, 1.0002)).remove(5);
    assert_eq!(volumes(&faces), (vec![1.0], Vec::new()));
}

#[test]
fn a_range_of_a_whole_turn_may_start_elsewhere_than_the_knots() {
    let shifted = SURFACES[7].0[0].replace("0.,0.,1.,0.,1.", "0.,0.,1.,.4,1.4");
    assert!(shifted.ends_with("1.4"));
    assert_close(read(&[&shifted]).design.objects()[0].shape.measures().unwrap().area, 16.0, 1e-9);
}
