use glam::DVec3;

use crate::document::Units;
use crate::formats::{Format, Opened};
use crate::testing::*;

fn read(bytes: &[u8]) -> Result<Opened, String> {
    Format::PointList.read(bytes, "file").map_err(|error| error.to_string())
}

fn points_of(opened: &Opened) -> Vec<DVec3> {
    opened.design.objects()[0].curve().unwrap().spline().positions().collect()
}

#[test]
fn lists_read_alike_however_they_were_saved() {
    let utf16: Vec<u8> = "x\ty\n0\t0\n1.5\t2\n1250.5\t-1.25\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    let texts = [
        "0 0\r1.5   2\r1.2505D+03 \u{2212}1.25",
        "\u{feff}X,Y\r\n0,0\r\n\r\n1.5,2\r\n\"1,250.5\",-1.25\r\n,\r\n",
        "sep=;\nRib 3;2024\nx;y\n0;0\n1,5;2\n1.250,5;-1,25\n",
        "0 0\n1,5 2\n1250,5 -1,25\n",
        "\"0\",\"0\"\n\"1,5\",\"2\"\n\"1 250,5\",\"-1,25\"\n",
        "label,pos_y,pos_x\nA,0,0\nB,2,1.5\nC,-1.25,1250.5\n",
        "# y [mm] x [mm]\n0 0 # nose\n2 1.5\n# tail\n-1.25 1250.5\n",
        "[(0, 0),\n (1.5, 2),\n (1250.5, -1.25)]",
        "A 0 0\nB 1.5 2\nC 1250.5 -1.25",
        "name,x,y\nA,0,0\nB,１．５,２\nC,1250.5,－1.25\n",
        "no,east,north\n1,0,0\n2,1.5,2\n3,1250.5,-1.25\n",
    ];
    for bytes in texts.iter().map(|text| text.as_bytes()).chain([&utf16[..]]) {
        let text = String::from_utf8_lossy(bytes);
        let opened = read(bytes).unwrap();
        assert_eq!(points_of(&opened), [xy(0.0, 0.0), xy(1.5, 2.0), xy(1250.5, -1.25)], "{text}");
        assert_eq!(opened.warnings, [""; 0], "{text}");
    }
}

#[test]
fn what_is_guessed_or_skipped_is_said() {
    for (text, warning) in [
        ("0;0\n1,250;2\n", "ambiguous"),
        ("0 0\n1 ...\n2 2\n3 n/a\n", "(2 times, first: line 2, \"1 ...\")"),
        ("name,x,y\nA,0,0\nB,1,2\nTotal,1,2\n", "sums up the others"),
        ("1 ...\n2 2\n3 3\n", "line 1"),
        ("1 5 5\n2 6 7\n3 8 8\n", "row number"),
        ("x,y,t\n0,0,5\n1,1,9\n", "ignored 1 other column"),
        ("Wing\n-2 3 -2.5 3.5\n1 0\n0 0\n1 0.1\n", "above the table"),
    ] {
        let warnings = read(text.as_bytes()).unwrap().warnings;
        assert!(warnings.concat().contains(warning), "{text}: {warnings:?}");
    }
}

#[test]
fn unreadable_lists_say_why() {
    for (text, cause) in [
        ("x,y\n0,0\n1,5,2\n", "line 3"),
        ("just words\n", "no line has two numbers"),
        ("1 2\n", "at least 2 points"),
        ("a\0\0\0b", "not a text"),
    ] {
        assert!(read(text.as_bytes()).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn a_lednicer_airfoil_becomes_one_outline_with_its_title() {
    let opened = read(b"Thin 4%\n3. 3.\n\n0 0\n.5 .02\n1 0\n\n0 0\n.5 -.02\n1 0\n").unwrap();
    assert_eq!(points_of(&opened), [xy(1.0, 0.0), xy(0.5, 0.02), xy(0.0, 0.0), xy(0.5, -0.02), xy(1.0, 0.0)]);
    assert_eq!(opened.design.objects()[0].name(), "Thin 4%");
}

#[test]
fn units_come_from_the_header() {
    assert_eq!(read(b"x (in),y (in)\n0,0\n1,1\n").unwrap().design.units(), Units::Inches);
}

#[test]
fn each_column_is_read_by_its_own_name_and_unit() {
    for text in [
        "x (cm),y (mm)\n0,0\n1,20\n",
        "x,y\ncm,mm\n0,0\n1,20\n",
        "time,x [cm],z [cm]\n0,0,0\n1,1,2\n",
        "Point,Northing (cm),Easting (cm)\n101,0,0\n102,2,1\n",
    ] {
        let opened = read(text.as_bytes()).unwrap();
        assert_eq!(
            (opened.design.units().symbol(), points_of(&opened)),
            ("cm", vec![xy(0.0, 0.0), xy(1.0, 2.0)]),
            "{text}"
        );
    }
    assert!(read(b"x [nm],y [nm]\n0,0\n1,2\n").unwrap().warnings[0].contains("no unit"));
}

#[test]
fn a_spreadsheets_negatives_are_negative() {
    for text in ["x,y\n0,0\n(1.5),(2.25)\n3,(1)\n", "0;0\n1,5-;2,25-\n3;1-\n", "0 0\n(1.5) (2.25)\n3 (1)\n"] {
        assert_eq!(
            points_of(&read(text.as_bytes()).unwrap()),
            [xy(0.0, 0.0), xy(-1.5, -2.25), xy(3.0, -1.0)],
            "{text}"
        );
    }
    assert_eq!(points_of(&read(b"1 (0.002)\n0 0\n1 0.1\n").unwrap())[0], xy(1.0, 0.002));
}

#[test]
fn notes_around_the_data_are_no_points() {
    let data = "0 0\n1 2 nose\n3 1\n4 4\n";
    for text in [
        format!("{data}12 13 were measured twice\n"),
        format!("{data}\nChecked on\n21 12 2026\n"),
        format!("3 4 and 5 are doubtful\n{data}"),
        format!("Rib 7\n2026 12 21 09 30\n{data}"),
    ] {
        assert_eq!(points_of(&read(text.as_bytes()).unwrap()), points(&[[0, 0], [1, 2], [3, 1], [4, 4]]), "{text}");
    }
}

#[test]
fn a_column_of_weights_makes_a_nurbs() {
    let opened = read(b"x,y,w\n1,0,1\n1,1,0.7071067811865476\n0,1,1\n").unwrap();
    let arc = opened.design.objects()[0].nurbs().unwrap();
    assert_close(arc.at(0.3).length(), 1.0, 1e-12);
    assert_eq!(opened.warnings, [""; 0]);
}

#[test]
fn a_name_is_text_under_any_separator() {
    for name in ["x;=1+1;", "a, @b|-c", "x;\"=1\"", "'=kept"] {
        let mut design = read(b"0 0\n1 1\n").unwrap().design;
        design.get_mut(design.objects()[0].id).unwrap().name = name.into();
        let written = Format::PointList.write(&design, Default::default()).unwrap().bytes;
        let mut cells = std::str::from_utf8(&written).unwrap().split([';', ',', '|']);
        assert!(!cells.any(|cell| cell.trim_matches([' ', '"']).starts_with(['=', '@', '-'])), "{name}");
        assert_eq!(read(&written).unwrap().design.objects()[0].name(), name);
    }
}

#[test]
fn a_quoted_cell_may_run_over_several_lines_and_an_inch_mark_does_not() {
    let noted = read(b"x,y,note\n0,0,a\n10,5,\"moved from\n70,80\"\n20,0,b\n").unwrap();
    assert_eq!(points_of(&noted), points(&[[0, 0], [10, 5], [20, 0]]));
    let inches = read(b"x,y,note\n0,0,2\" bolt\n10,5,3\"\n20,0,b\n").unwrap();
    assert_eq!(points_of(&inches).len(), 3);
}

#[test]
fn a_damaged_first_point_is_reported_and_names_nothing() {
    for first in ["#N/A,5", "1O,5"] {
        let opened = read(format!("{first}\n0,0\n1,1\n2,0\n").as_bytes()).unwrap();
        assert!(opened.warnings.concat().contains("line 1"), "{first}: {:?}", opened.warnings);
    }
}
