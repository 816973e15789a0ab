//! The AutoCAD colour index.

use crate::document::Rgb;

/// Indices 10 to 249 are 24 hues, each in five shades, each full and pale.
pub fn from_index(index: i64) -> Option<Rgb> {
    const FIRST: [[u8; 3]; 9] = [
        [255, 0, 0],
        [255, 255, 0],
        [0, 255, 0],
        [0, 255, 255],
        [0, 0, 255],
        [255, 0, 255],
        // White on a black screen, and black on paper.
        [0; 3],
        [128; 3],
        [192; 3],
    ];
    let index = usize::try_from(index).ok()?;
    Some(Rgb(match index {
        1..=9 => FIRST[index - 1],
        10..=249 => {
            let hue = (index / 10 - 1) as f64 / 4.0;
            let value = [255.0, 165.0, 127.0, 76.0, 38.0][index % 10 / 2];
            let saturation = if index % 2 == 0 { 1.0 } else { 0.5 };
            let channel = |sector: f64| value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0));
            [5.0, 3.0, 1.0].map(|offset| channel((offset + hue) % 6.0) as u8)
        }
        250..=255 => [[51, 91, 132, 173, 214, 255][index - 250]; 3],
        _ => return None,
    }))
}

/// For programs that know no true colour.
pub fn nearest_index(Rgb(color): Rgb) -> i64 {
    let distance = |index: &i64| {
        let Rgb(other) = from_index(*index).unwrap_or(Rgb([0; 3]));
        color.iter().zip(other).map(|(&a, b)| i32::from(a.abs_diff(b)).pow(2)).sum::<i32>()
    };
    (1..=255).min_by_key(distance).unwrap_or(7)
}
