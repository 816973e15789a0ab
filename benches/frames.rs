//! The CPU time of a frame during a drag in the real app, and how files and undo grow:
//! `cargo bench --features probe --bench frames`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use egui::{Event, Modifiers, PointerButton, Pos2, vec2};
use knotwork::Probe;
use serde_json::{Value, json};

/// Points on screen for each unit, at which about a hundred control points of any design are in view.
const CLOSE_UP: f64 = 10.0;

/// Point `index` of a ragged path that runs to and fro in rows of `width`.
fn meander(index: usize, width: usize) -> [f64; 2] {
    let (row, step) = (index / width, index % width);
    let column = if row % 2 == 0 { step } else { width - 1 - step };
    [8.0 * column as f64 + (1.7 * index as f64).cos(), 5.5 * row as f64 + 1.6 * (2.3 * index as f64).sin()]
}

fn bspline(points: impl Iterator<Item = [f64; 2]>) -> Value {
    json!({"kind": "bspline", "degree": 3, "knots": "open-uniform", "points": Vec::from_iter(points)})
}

fn one_curve(points: usize) -> Vec<Value> {
    vec![bspline((0..points).map(|index| meander(index, points.isqrt())))]
}

/// As a point list opens.
fn through_points(points: usize) -> Vec<Value> {
    vec![json!({"kind": "cubic", "spacing": "chord", "points": one_curve(points)[0]["points"]})]
}

fn nurbs(count: usize) -> Vec<Value> {
    let knots = Vec::from_iter((0..count + 4).map(|index| index.clamp(3, count) - 3));
    let weights = vec![1.0; count];
    vec![
        json!({"kind": "nurbs", "degree": 3, "knots": knots, "weights": weights, "points": one_curve(count)[0]["points"]}),
    ]
}

fn hermite(count: usize) -> Vec<Value> {
    vec![json!({"kind": "hermite", "tangents": vec![[6.0, 4.0]; count], "points": one_curve(count)[0]["points"]})]
}

/// A chain of 100,003 points whose middle joint is pinned.
fn pinned_chain(folder: &Path) -> PathBuf {
    let chain = json!({"kind": "bezier", "degree": 3, "points": one_curve(100_003)[0]["points"]});
    let pin = json!({"object": 0, "u": 16_667, "level": "G1"});
    let path = folder.join("pinned.knot");
    std::fs::write(&path, json!({"format": "knotwork", "version": 1, "objects": [chain], "pins": [pin]}).to_string())
        .unwrap();
    path
}

fn many_curves(count: usize) -> Vec<Value> {
    let place = |curve: usize, [x, y]: [f64; 2]| {
        [x + 40.0 * (curve % count.isqrt()) as f64, y + 11.0 * (curve / count.isqrt()) as f64]
    };
    // The middle curve of the list is in the middle of the sheet.
    (0..count)
        .map(|curve| bspline((0..10).map(|index| place((curve + count.isqrt() / 2) % count, meander(index, 5)))))
        .collect()
}

fn net() -> Vec<Value> {
    let row = |i: i32| {
        Vec::from_iter(
            (0..100)
                .map(|j| [f64::from(i), f64::from(j), 5.0 * (0.1 * f64::from(i)).sin() * (0.13 * f64::from(j)).cos()]),
        )
    };
    vec![
        json!({"kind": "bspline-surface", "degree": [3, 3], "knots": ["open-uniform", "open-uniform"], "points": Vec::from_iter((0..100).map(row))}),
    ]
}

fn blob() -> Vec<Value> {
    let ball = |index: i32| {
        let t = f64::from(index);
        json!({"center": [20.0 * (0.4 * t).cos(), 20.0 * (0.4 * t).sin(), t], "radius": 11})
    };
    vec![json!({"kind": "blob", "field": "soft", "threshold": 0.5, "balls": Vec::from_iter((0..50).map(ball))})]
}

fn write(folder: &Path, objects: Vec<Value>) -> PathBuf {
    let path = folder.join("design.knot");
    std::fs::write(&path, json!({"format": "knotwork", "version": 1, "objects": objects}).to_string()).unwrap();
    path
}

fn button(probe: &mut Probe, pos: Pos2, pressed: bool) {
    probe.frame(vec![Event::PointerMoved(pos)]);
    probe.frame(vec![Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: probe.modifiers(),
    }]);
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    1e3 * start.elapsed().as_secs_f64()
}

/// The median frame of a drag, the slowest one from press to release, and the name of the edit that it made.
fn drag(path: &Path, zoom: Option<f64>, handle: &str) -> ([f64; 2], String) {
    let mut probe = Probe::open(path);
    if let Some(scale) = zoom {
        probe.zoom_to(scale);
    }
    if handle == "whole" {
        probe.frame(vec![Event::ModifiersChanged(Modifiers::ALT)]);
    }
    let start = match handle {
        "point" => probe.selected_point(),
        "whole" => probe.handle("curve").unwrap(),
        _ => probe.handle(handle).unwrap(),
    };
    let place = |frame: i32| start + 25.0 * vec2((0.1 * frame as f32).cos(), (0.1 * frame as f32).sin());
    button(&mut probe, start, true);
    let mut times: Vec<f64> =
        (0..120).map(|frame| milliseconds(|| probe.frame(vec![Event::PointerMoved(place(frame))]))).collect();
    times.push(milliseconds(|| button(&mut probe, place(119), false)));
    probe.settle();
    times.sort_by(f64::total_cmp);
    ([times[times.len() / 2], times[times.len() - 1]], probe.last_edit())
}

/// Where the system says.
fn resident_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split("VmRSS:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

fn undo_memory(path: &Path) {
    let mut probe = Probe::open(path);
    probe.zoom_to(CLOSE_UP);
    for step in 0..1000 {
        let from = probe.selected_point();

        button(&mut probe, from, true);
        button(&mut probe, from + vec2(if step % 2 == 0 { 14.0 } else { -14.0 }, 0.0), false);
    }
    if let Some(megabytes) = resident_megabytes() {
        println!("100,000 points after 1,000 drags: {megabytes:.0} MB resident");
    }
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    // Words after `--` choose the cases.
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    if is_wanted("undo") {
        undo_memory(&write(folder, one_curve(100_000)));
    }
    for points in [100_000, 1_000_000].into_iter().filter(|_| is_wanted("files")) {
        let path = write(folder, one_curve(points));
        let design = knotwork::open(&path).unwrap().design;
        let least = |work: &dyn Fn()| (0..5).map(|_| milliseconds(work)).fold(f64::INFINITY, f64::min);
        let (opening, saving) =
            (least(&|| drop(knotwork::open(&path))), least(&|| knotwork::save(&design, &path).unwrap()));
        println!("{points} points: open {opening:.0} ms, save {saving:.0} ms");
    }
    let ([base, _], _) = drag(&write(folder, one_curve(100)), Some(CLOSE_UP), "point");
    println!("100 points: {base:.2} ms a frame");
    let report = |name: &str, path: &dyn Fn() -> PathBuf, zoom, handle| {
        if is_wanted(name) {
            let ([median, slowest], edit) = drag(&path(), zoom, handle);
            println!(
                "{name} ({edit}): {median:.2} ms a frame, {:.1} times that; slowest {slowest:.0} ms",
                median / base
            );
        }
    };
    let designs = [
        ("100,000 points", one_curve(100_000)),
        ("100,000 points passed through", through_points(100_000)),
        ("10,000 curves", many_curves(10_000)),
    ];
    for (name, objects) in designs {
        report(&format!("{name}, close up"), &|| write(folder, objects.clone()), Some(CLOSE_UP), "point");
        report(&format!("{name}, all in view"), &|| write(folder, objects.clone()), None, "point");
    }
    for handle in ["point", "weight", "knot", "curve", "whole"] {
        report(&format!("NURBS, {handle}"), &|| write(folder, nurbs(100_000)), Some(CLOSE_UP), handle);
    }
    for handle in ["point", "tangent"] {
        report(&format!("Hermite, {handle}"), &|| write(folder, hermite(100_000)), Some(CLOSE_UP), handle);
    }
    report("pinned joint", &|| pinned_chain(folder), Some(CLOSE_UP), "point");
    report("100 by 100 net", &|| write(folder, net()), None, "point");
    report("50 balls", &|| write(folder, blob()), None, "point");
    for example in ["vase", "wing", "hull", "mug", "folium", "tangle"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("assets/examples/{example}.knot"));
        report(example, &|| path.clone(), None, "point");
    }
}
