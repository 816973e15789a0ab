//! Every reader is given good files with a few things broken, the same ones on every run.

use super::{ExportOptions, Format};
use crate::testing::{CAD_STEP, Dice, VERSION_1, VERSION_2};

const TOKENS: [&str; 20] = [
    "",
    "0",
    "-1",
    "1",
    "2",
    "3",
    "1e308",
    "-1e308",
    "1e-320",
    "nan",
    "inf",
    "99999999999",
    "4294967296",
    "[]",
    "\"\"",
    "é",
    "\n",
    "null",
    "0.5",
    "1e15",
];

fn mutated(text: &str, dice: &mut Dice) -> Vec<u8> {
    let is_word = |c: char| c.is_alphanumeric() || ".-_".contains(c);
    let characters = Vec::from_iter(text.chars());
    let mut parts: Vec<String> =
        characters.chunk_by(|&a, &b| is_word(a) && is_word(b)).map(String::from_iter).collect();
    let words = Vec::from_iter((0..parts.len()).filter(|&index| parts[index].starts_with(is_word)));
    for _ in 0..=dice.below(3) {
        let word = *dice.pick(&words);
        let anywhere = dice.below(parts.len());
        match dice.below(8) {
            0 => parts[anywhere].clear(),
            1 => parts.swap(word, *dice.pick(&words)),
            2 => {
                for part in parts[anywhere..].iter_mut().take(dice.below(400)) {
                    part.clear();
                }
            }
            3 => parts[word] = parts[anywhere..].iter().take(30).cloned().collect(),
            _ => parts[word] = (*dice.pick(&TOKENS)).into(),
        }
    }
    let mut bytes = parts.concat().into_bytes();
    if dice.below(10) == 0 && !bytes.is_empty() {
        let index = dice.below(bytes.len());
        bytes[index] = dice.below(256) as u8;
    }
    bytes
}

/// What is read must be valid enough to be saved and opened again.
fn survives(format: Format, samples: &[String]) {
    let mut dice = Dice::new(std::env::var("KNOTWORK_SEED").map_or(0, |seed| seed.parse().unwrap()));
    let mut opened = 0;
    let usual = format.read(samples[0].as_bytes(), "").unwrap().warnings.len();
    // Long samples take longer to read, and are more likely to survive.
    let rounds = if samples.iter().map(String::len).sum::<usize>() > 60_000 { 150 } else { 600 };
    for bytes in (0..rounds).map(|round| mutated(&samples[round % samples.len()], &mut dice)) {
        let read = std::panic::catch_unwind(|| format.read(&bytes, "mutated"));
        if let Ok(read) = read.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&bytes))) {
            let again = Format::Knot.read(super::knot::write(&read.design).as_bytes(), "");
            assert!(again.is_ok(), "{again:?} from {}", String::from_utf8_lossy(&bytes));
            opened += usize::from(read.warnings.len() <= usual);
        }
    }
    assert!(
        (rounds / 60..rounds).contains(&opened),
        "{format:?}: {opened} read as usual, so the mutations test too little"
    );
}

#[test]
fn no_reader_panics_on_a_broken_export() {
    for format in Format::ALL.into_iter().filter(|format| format.can_be_read()) {
        let options = ExportOptions { samples: 4, tolerance: Some(1.0), ..ExportOptions::default() };
        let write = |text: &str| {
            String::from_utf8(
                format.write(&Format::Knot.read(text.as_bytes(), "").unwrap().design, options).ok()?.bytes,
            )
            .ok()
        };
        survives(format, &Vec::from_iter(VERSION_1.into_iter().filter_map(write)));
    }
}

#[test]
fn the_design_reader_does_not_panic_on_broken_recipes() {
    survives(Format::Knot, &VERSION_2.map(String::from));
}

#[test]
fn the_svg_reader_does_not_panic_on_what_only_other_programs_write() {
    let drawing = r##"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="2in" viewBox="0 0 80 60"><style>.a { stroke: #f00 }</style>
        <defs><symbol id="s" viewBox="0 0 4 4"><rect x="1" y="1" width="2" height="2" rx="0.5"/></symbol></defs>
        <g transform="rotate(30 2 2) skewX(10) matrix(1 0 0 2 3 4)" class="a"><use href="#s" width="8" height="8"/><ellipse cx="5" cy="5" rx="3" ry="2"/>
        <path d="M 1 1 a 5 3 20 1 0 4 4 q 1 2 3 4 t 2 2 s 1 1 2 3 h 4 z"/><polygon points="0 0 3 4 6 0"/><circle r="10%"/></g></svg>"##;
    survives(Format::Svg, &[drawing.into()]);
}

#[test]
fn the_dxf_reader_does_not_panic_on_what_only_other_programs_write() {
    let pairs = "0 SECTION 2 BLOCKS 0 BLOCK 2 B 10 1 20 1 0 ARC 10 0 20 0 40 2 50 10 51 200 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES \
        0 INSERT 2 B 10 5 20 5 41 2 42 3 50 30 70 2 71 2 44 9 45 9 0 LWPOLYLINE 90 3 70 1 10 0 20 0 42 0.5 10 4 20 0 10 4 20 3 \
        0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 0 42 3 210 0 220 1 230 1 0 SPLINE 71 3 74 3 11 0 21 0 11 2 21 3 11 5 21 1 12 1 22 0 \
        0 POLYLINE 70 4 75 6 0 VERTEX 70 16 10 0 20 0 0 VERTEX 70 16 10 1 20 2 0 VERTEX 70 16 10 3 20 2 0 VERTEX 70 16 10 4 20 0 0 SEQEND 0 ENDSEC 0 EOF";
    survives(Format::Dxf, &[pairs.replace(' ', "\n")]);
}

#[test]
fn the_step_reader_does_not_panic_on_what_only_other_programs_write() {
    survives(Format::Step, &[CAD_STEP.into()]);
}

#[test]
fn the_iges_reader_does_not_panic_on_what_only_other_programs_write() {
    use super::iges::tests::{DOMES, SURFACES, file};
    let mut samples = vec![file(&DOMES)];
    samples.extend(SURFACES.map(|(entities, _)| file(entities)));
    survives(Format::Iges, &samples);
}
