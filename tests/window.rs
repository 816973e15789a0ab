//! The real program in a real window. Needs Xvfb, openbox, xdotool, wmctrl, zenity and a Vulkan driver:
//! `cargo test --test window -- --ignored`.
#![cfg(all(feature = "gui", target_os = "linux"))]

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Killed when the test ends, however it ends.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Desktop {
    display: String,
    home: tempfile::TempDir,
    processes: Vec<Process>,
}

impl Desktop {
    fn start() -> Self {
        let mut server = Command::new("Xvfb");
        // Without -noreset, an xdotool that ends before the window manager connects would restart the server under it.
        server
            .args(["-noreset", "-displayfd", "1", "-screen", "0", "1440x960x24", "-nolisten", "tcp"])
            .stdout(Stdio::piped());
        let mut server = Process(server.stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let mut desktop = Self {
            display: format!(":{}", number.trim()),
            home: tempfile::tempdir().unwrap(),
            processes: vec![server],
        };
        let manager = desktop.command("openbox").stderr(Stdio::null()).spawn().expect("openbox is installed");
        desktop.processes.insert(0, Process(manager));
        wait_for("the window manager", || desktop.xdotool("get_num_desktops"));
        desktop
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).env("DISPLAY", &self.display);
        command.env("HOME", self.home.path()).env("XDG_RUNTIME_DIR", self.home.path()).env("LANG", "C.UTF-8");
        command
    }

    fn xdotool(&self, words: &str) -> Option<String> {
        let output = self.command("xdotool").args(words.split(' ')).output().expect("xdotool is installed");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    /// Starts the editor, and returns it with its window once that shows `title`.
    fn launch(&self, files: &[&Path], title: &str) -> (Process, String) {
        let editor = Process(self.command(env!("CARGO_BIN_EXE_knotwork")).args(files).spawn().unwrap());
        let window = wait_for("the window", || self.xdotool(&format!("search --onlyvisible --name {title}")));
        self.xdotool(&format!("windowactivate --sync {window}"));
        (editor, window)
    }

    fn has_changes(&self, window: &str) -> bool {
        self.xdotool(&format!("getwindowname {window}")).is_some_and(|title| title.starts_with('•'))
    }

    /// Drags the point in the middle of the canvas to the right and up.
    fn drag_middle_point(&self, window: &str) {
        let [x, y] = CANVAS_MIDDLE;
        let to = |dx: i32, dy: i32| format!("mousemove --window {window} {} {} sleep 0.3", x + dx, y + dy);
        self.xdotool(&format!("{} mousedown 1 sleep 0.3 {} {} mouseup 1", to(0, 0), to(40, -20), to(80, -40)));
        wait_for("the edit", || self.has_changes(window).then_some(()));
    }

    /// A design whose middle point is in the middle of its box, and so of the fitted view.
    fn design(&self) -> PathBuf {
        let path = self.home.path().join("wave.knot");
        let points = "[[-40, -20], [-20, 20], [0, 0], [20, -20], [40, 20]]";
        let curve = format!(r#"{{"kind": "bspline", "degree": 3, "knots": "open-uniform", "points": {points}}}"#);
        std::fs::write(&path, format!(r#"{{"format": "knotwork", "version": 1, "objects": [{curve}]}}"#)).unwrap();
        path
    }
}

/// In a new window of the default size.
const CANVAS_MIDDLE: [i32; 2] = [621, 325];

fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < Duration::from_secs(90), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

fn assert_middle_point_moved(path: &Path) {
    let design = knotwork::open(path).unwrap().design;
    let points = design.objects()[0].nurbs().unwrap().points();
    assert!(points[2].x > 5.0 && (points[2].x / points[2].y - 2.0).abs() < 0.1, "{points:?}");
    assert_eq!(points[1], knotwork::DVec3::new(-20.0, 20.0, 0.0));
}

#[test]
#[ignore = "needs a real window"]
fn a_dragged_point_is_in_the_file_after_ctrl_s() {
    let desktop = Desktop::start();
    let path = desktop.design();
    let (_editor, window) = desktop.launch(&[&path], "wave.knot");
    desktop.drag_middle_point(&window);
    desktop.xdotool("key ctrl+s");
    wait_for("the save", || (!desktop.has_changes(&window)).then_some(()));
    assert_middle_point_moved(&path);
}

#[test]
#[ignore = "needs a real window"]
fn work_is_recovered_after_a_kill_in_mid_drag() {
    let desktop = Desktop::start();
    let path = desktop.design();
    let (editor, window) = desktop.launch(&[&path], "wave.knot");
    desktop.drag_middle_point(&window);
    desktop.xdotool("sleep 0.5 mousedown 1 sleep 0.3 mousemove_relative 60 90");
    let autosaves = desktop.home.path().join(".local/share/knotwork/autosaves");
    let is_design = |entry: std::fs::DirEntry| entry.path().extension().is_some_and(|extension| extension == "knot");
    wait_for("the autosave", || std::fs::read_dir(&autosaves).ok()?.flatten().any(is_design).then_some(()));
    drop(editor);
    desktop.xdotool("mouseup 1");

    let (_editor, window) = desktop.launch(&[], "Open.uniform");
    wait_for("the recovery", || {
        desktop.xdotool("key Return sleep 0.5");
        desktop.has_changes(&window).then_some(())
    });
    // Saving asks first, since the file may have changed after the kill; Overwrite is the second button.
    desktop.xdotool("key ctrl+s sleep 1 key Tab sleep 0.3 key Tab sleep 0.3 key Return");
    wait_for("the save", || (!desktop.has_changes(&window)).then_some(()));
    assert_middle_point_moved(&path);
}

#[test]
#[ignore = "needs a real window"]
fn a_surface_is_orbited_and_reshaped_on_the_gpu() {
    let desktop = Desktop::start();
    let path = desktop.home.path().join("saddle.knot");
    let row = |i: i32| [-1, 0, 1].map(|j| [10 * i, 10 * j, 0]);
    let patch = format!(r#"{{"kind": "bezier-surface", "points": {:?}}}"#, [-1, 0, 1].map(row));
    std::fs::write(&path, format!(r#"{{"format": "knotwork", "version": 1, "objects": [{patch}]}}"#)).unwrap();
    let (_editor, window) = desktop.launch(&[&path], "saddle.knot");
    desktop.xdotool(&format!("mousemove --window {window} 300 150 sleep 0.5 mousedown 3 sleep 0.3 mousemove_relative 60 20 sleep 0.3 mouseup 3"));
    desktop.drag_middle_point(&window);
    desktop.xdotool("key ctrl+s");
    wait_for("the save", || (!desktop.has_changes(&window)).then_some(()));
    let design = knotwork::open(&path).unwrap().design;
    let points = design.objects()[0].surfaces()[0].points();
    assert!(points[4].z > 0.5 && points[0].z == 0.0, "{points:?}");
}

#[test]
#[ignore = "needs a real window"]
fn without_a_graphics_driver_the_message_says_what_to_install() {
    let desktop = Desktop::start();
    let mut editor = desktop.command(env!("CARGO_BIN_EXE_knotwork"));
    let output = editor
        .env("WGPU_BACKEND", "vulkan")
        .env("VK_DRIVER_FILES", desktop.home.path().join("none.json"))
        .output()
        .unwrap();
    assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains("install"), "{output:?}");
}

#[test]
#[ignore = "needs a real window"]
fn closing_a_minimised_window_brings_it_back_to_ask() {
    let desktop = Desktop::start();
    let path = desktop.design();
    let (mut editor, window) = desktop.launch(&[&path], "wave.knot");
    desktop.drag_middle_point(&window);
    desktop.xdotool(&format!("windowminimize --sync {window} sleep 1"));
    assert!(desktop.command("wmctrl").args(["-i", "-c", &window]).status().expect("wmctrl is installed").success());
    wait_for("the window to come back", || {
        assert!(editor.0.try_wait().unwrap().is_none(), "it closed without asking");
        desktop.xdotool("search --onlyvisible --name wave.knot")
    });
    wait_for("the save and the end", || {
        desktop.xdotool("sleep 0.5 key Return");
        editor.0.try_wait().unwrap()
    });
    assert_middle_point_moved(&path);
}

#[test]
#[ignore = "needs a real window"]
fn a_crowded_drawing_is_selected_and_shown_in_a_very_wide_window() {
    let desktop = Desktop::start();
    let path = desktop.home.path().join("rings.svg");
    let ring = |index: u32| format!(r#"<circle cx="{}" cy="{}" r="400"/>"#, 450 + index % 100, 450 + index / 130);
    let rings: String = (0..13_000).map(ring).collect();
    let page = r#"width="1000mm" viewBox="0 0 1000 1000" fill="none" stroke="red" stroke-width="0""#;
    std::fs::write(&path, format!("<svg {page}>{rings}</svg>")).unwrap();
    let (_editor, window) = desktop.launch(&[&path], "rings.svg");
    desktop.xdotool("key ctrl+a sleep 1 key Delete");
    wait_for("the edit", || desktop.has_changes(&window).then_some(()));

    for width in [8300, 17_000, 1360] {
        desktop.xdotool(&format!("windowsize {window} {width} 600 sleep 2"));
    }
    desktop.xdotool("key ctrl+z");
    wait_for("the undo", || {
        desktop.xdotool(&format!("getwindowname {window}")).filter(|title| title.starts_with("rings"))
    });
}

#[test]
#[ignore = "needs a real window"]
fn the_systems_dialog_chooses_where_to_save() {
    let desktop = Desktop::start();
    let (_editor, window) = desktop.launch(&[&desktop.design()], "wave.knot");
    desktop.drag_middle_point(&window);
    desktop.xdotool("key ctrl+shift+s");
    let dialog = wait_for("the dialog", || desktop.xdotool("search --onlyvisible --class zenity"));
    let path = desktop.home.path().join("chosen.knot");
    desktop.xdotool(&format!("windowactivate --sync {} sleep 1 key ctrl+a", dialog.lines().last().unwrap()));
    desktop.xdotool(&format!("type {}", path.display()));
    desktop.xdotool("sleep 1 key Return");
    wait_for("the save", || desktop.xdotool("search --name ^chosen.knot"));
    assert_middle_point_moved(&path);
}
