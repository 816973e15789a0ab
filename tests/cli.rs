//! The command line, run as a script would run it.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Run {
    code: i32,
    out: String,
    errors: String,
}

/// A folder with `arch.knot`: two cubic pieces that meet in a corner at (3, 0).
fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let chain =
        json!({ "kind": "bezier", "degree": 3, "points": [[0, 0], [1, 2], [2, 2], [3, 0], [4, 2], [5, 2], [6, 0]] });
    let design = json!({ "format": "knotwork", "version": 1, "objects": [chain] });
    std::fs::write(folder.path().join("arch.knot"), design.to_string()).unwrap();
    folder
}

fn run(folder: impl AsRef<Path>, words: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_knotwork"));
    let output = command.current_dir(folder.as_ref()).env_clear().args(words.split_whitespace()).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out, errors }
}

fn objects(folder: impl AsRef<Path>, file: &str) -> Value {
    serde_json::from_str::<Value>(&run(folder, &format!("info {file} --json --nurbs")).out).unwrap()["objects"].take()
}

#[test]
fn info_reports_the_domain_the_hull_and_the_joints() {
    let curve = &objects(folder(), "arch.knot")[0];
    assert_eq!(curve["domain"], json!([0, 2]));
    assert_eq!(curve["hull"], json!([[0, 0], [6, 0], [5, 2], [1, 2]]));
    assert_eq!(curve["joints"], json!([{ "u": 1, "parametric": 0, "geometric": 0 }]));
}

#[test]
fn eval_prints_points_and_derivatives() {
    let table = run(folder(), "eval arch.knot --at 1/2 --derivatives 1").out;
    assert_eq!(table, "object,u,x,y,z,dx,dy,dz\n0,0.5,1.5,1.5,0,3,0,0\n");
}

#[test]
fn check_fails_with_one_and_an_error_with_two() {
    assert_eq!(run(folder(), "check arch.knot --require C0").code, 0);
    let corner = run(folder(), "check arch.knot --require G1");
    assert!(corner.code == 1 && corner.out.contains("u = 1: C0 G0, a corner of 126.87°"), "{}", corner.out);
    let outside = run(folder(), "eval arch.knot --at -3");
    assert!(outside.code == 2 && outside.out.is_empty() && outside.errors.contains("runs from 0 to 2"));
}

#[test]
fn an_error_leaves_the_output_as_it_was() {
    let folder = folder();
    std::fs::write(folder.path().join("out.knot"), "old").unwrap();
    assert_eq!(run(&folder, "convert arch.knot out.knot --object 4").code, 2);
    assert_eq!(std::fs::read_to_string(folder.path().join("out.knot")).unwrap(), "old");
}

#[test]
fn render_draws_the_curve_at_the_size_asked_for() {
    let folder = folder();
    assert_eq!(run(&folder, "render arch.knot out.png --show polygon,hull,continuity,comb --size 300x200").code, 0);
    let picture = image::open(folder.path().join("out.png")).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (300, 200));
    assert!(picture.pixels().filter(|pixel| pixel.0 == [0xe8, 0x83, 0x3a]).count() > 100);
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_says_so_and_names_the_subcommands() {
    let refusal = run(folder(), "");
    assert!(refusal.code == 2 && refusal.errors.contains("window") && refusal.errors.contains("info, eval"));
}

#[test]
fn edit_is_exact_or_names_the_tolerance_that_it_needs() {
    let folder = folder();
    assert_eq!(run(&folder, "edit arch.knot smooth.knot pin 1 g2").code, 0);
    assert_eq!(run(&folder, "check smooth.knot --require G2").code, 0);
    assert_eq!(run(&folder, "edit arch.knot moved.knot move -1 -2.5 --object 0").code, 0);
    assert_eq!(objects(&folder, "moved.knot")[0]["nurbs"]["points"][0], json!([-1, -2.5, 0]));

    let refusal = run(&folder, "edit arch.knot out.knot remove-knot 1");
    assert!(refusal.code == 2 && !folder.path().join("out.knot").exists());
    let needed = refusal.errors.split("tolerance of ").nth(1).unwrap().split(';').next().unwrap();
    assert_eq!(run(&folder, &format!("edit arch.knot out.knot remove-knot 1 --tolerance {needed}")).code, 0);
}

#[test]
fn the_desktop_entry_starts_this_program_and_claims_knot_files() {
    let folder = folder();
    assert_eq!(run(&folder, "desktop-entry share").code, 0);
    let read = |name: &str| std::fs::read_to_string(folder.path().join("share").join(name)).unwrap();
    assert!(read("applications/knotwork.desktop").contains("\" %F\nIcon=knotwork"));
    assert!(
        read("mime/packages/knotwork.xml").contains("*.knot")
            && read("icons/hicolor/scalable/apps/knotwork.svg").starts_with("<svg")
    );
    assert!(run(&folder, "completions bash").out.contains("desktop-entry"));
}

#[test]
fn a_surface_is_made_measured_drawn_and_meshed() {
    let folder = folder();
    assert_eq!(run(&folder, "edit arch.knot wall.knot extrude 0 0 5").code, 0);
    assert_eq!(run(&folder, "eval wall.knot --object 1 --at 1:0.5").out, "object,u,v,x,y,z\n1,1,0.5,3,0,2.5\n");
    assert_eq!(run(&folder, "check wall.knot --object 1 --require G1").code, 1);
    assert_eq!(run(&folder, "render wall.knot wall.png --size 200x150 --show zebra").code, 0);
    let picture = image::open(folder.path().join("wall.png")).unwrap().into_luma8();
    assert!(picture.pixels().filter(|pixel| pixel[0] < 50).count() > 500, "the dark stripes are missing");
    assert!(run(&folder, "convert wall.knot wall.stl").errors.contains("open edges"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let (folder, mut command) = (folder(), Command::new(env!("CARGO_BIN_EXE_knotwork")));
    command.current_dir(&folder).args(["eval", "arch.knot", "--samples", "1000000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_edit_of_every_object_passes_over_those_that_it_does_not_suit() {
    let folder = folder();
    assert_eq!(run(&folder, "edit arch.knot two.knot split 0.5").code, 0);
    assert_eq!(run(&folder, "edit two.knot loop.knot close --object 1").code, 0);
    let opened = run(&folder, "edit loop.knot out.knot open");
    assert!(opened.code == 0 && opened.errors.contains("1 of the objects stayed"), "{}", opened.errors);
    assert_eq!(run(&folder, "edit out.knot never.knot open").code, 2);
}

#[test]
fn a_shape_made_with_follow_keeps_up_with_its_input() {
    let folder = folder();
    assert_eq!(run(&folder, "edit arch.knot pair.knot mirror x --through -1,0 --follow").code, 0);
    assert_eq!(run(&folder, "edit pair.knot walls.knot ruled --objects 1,0 --follow").code, 0);
    assert_eq!(run(&folder, "edit walls.knot moved.knot move-point 0 -1/2 -4 --object 0").code, 0);
    let moved = objects(&folder, "moved.knot");
    assert_eq!(moved[2]["nurbs"]["points"][0], json!([[-1.5, -4, 0], [-0.5, -4, 0]]));
    assert_eq!((&moved[2]["kind"], &moved[2]["follows"]["inputs"]), (&json!("bspline-surface"), &json!([1, 0])));

    let detached = run(&folder, "edit moved.knot out.knot reverse --object 1");
    assert!(detached.code == 0 && detached.errors.contains("no longer follows"), "{}", detached.errors);
    let refusal = run(&folder, "edit arch.knot never.knot refine --follow");
    assert!(refusal.code == 2 && refusal.errors.contains("adds no shape"), "{}", refusal.errors);
}

#[test]
fn every_operation_has_help_of_its_own() {
    let folder = folder();
    let help = run(&folder, "edit --help").out;
    let listed = help.lines().skip_while(|line| *line != "Operations:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(names.len() > 40);
    for name in names {
        assert!(run(&folder, &format!("edit a b {name} --help")).out.contains(&format!("<OUT> {name}")), "{name}");
    }
}
