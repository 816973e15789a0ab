//! Regenerates screenshots/ from the real app: `cargo test screenshots -- --ignored`.

use std::path::{Path, PathBuf};

use egui::{Key, vec2};
use egui_kittest::Harness;
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame};

use super::driver::Driver;
use super::tools::CHAIN;

fn window(size: [f32; 2]) -> Driver {
    Driver::built(Harness::builder().with_size(size).wgpu())
}

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("screenshots").join(name)
}

fn shoot(app: &mut Driver, name: &str) {
    app.wait(20);
    let picture = app.harness.render().unwrap();
    assert!(picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0)), "{name} is blank");
    picture.save(path(&format!("{name}.png"))).unwrap();
}

#[test]
#[ignore = "needs a Vulkan driver, and writes into screenshots/"]
fn editing() {
    let mut app = window([1360.0, 860.0]);
    app.click_on("NURBS");
    app.type_into("P2 weight", "2.5");
    app.drag(app.on_ruler(2.0), app.on_ruler(3.2));
    app.click_on("Comb");
    app.move_to(app.point(4));
    shoot(&mut app, "editor");

    let mut app = window([1360.0, 860.0]);
    app.command("Every class of continuity");
    app.click_on("Curvature");
    let joint = app.editor().scene().badges()[3].center;
    app.move_to(app.canvas(joint.x as f32, joint.y as f32));
    shoot(&mut app, "continuity");

    let mut app = window([1024.0, 640.0]);
    app.command("Light theme");
    app.command("examples Hermite");
    app.move_to(app.point(1) + vec2(1.0, 1.0));
    shoot(&mut app, "light-small");
}

#[test]
#[ignore = "needs a Vulkan driver, and writes into screenshots/"]
fn tools() {
    let small = |objects: &str| {
        let mut app = window([1100.0, 700.0]);
        app.open_objects(objects);
        app.key(Key::F8);
        app
    };
    let mut app = small("");
    app.key(Key::P);
    app.click_on("Left, right");
    let middle = app.at(0.0, 0.0);
    app.click(middle + vec2(0.0, -90.0));
    app.drag(middle + vec2(95.0, -170.0), middle + vec2(155.0, -170.0));
    app.drag(middle + vec2(200.0, -50.0), middle + vec2(200.0, 50.0));
    app.move_to(middle + vec2(1.0, 210.0));
    shoot(&mut app, "pen");

    let mut app = small(CHAIN);
    app.pin_at(app.point(3), "G2");
    app.key(Key::B);
    app.click(app.badge(app.point(6)));
    shoot(&mut app, "joints");
}

#[test]
#[ignore = "needs a Vulkan driver, and writes into screenshots/"]
fn lessons() {
    let mut app = window([1200.0, 760.0]);
    app.example("De Casteljau on a quartic");
    app.click_on("Explain");
    shoot(&mut app, "explain");
}

#[test]
#[ignore = "needs a Vulkan driver, and writes into screenshots/"]
fn space() {
    let mut app = window([1360.0, 860.0]);
    app.example("A revolved vase");
    app.key(Key::Escape);
    app.send(egui::Event::PointerGone);
    shoot(&mut app, "surface");
    for (title, name) in [
        ("G0, G1 and G2 in stripes", "zebra"),
        ("Blobs", "blob"),
        ("A mug", "mug"),
        ("A sphere meets a cylinder", "implicit"),
    ] {
        let mut app = window([1200.0, 760.0]);
        app.example(title);
        shoot(&mut app, name);
    }

    let mut app = window([1200.0, 760.0]);
    app.example("A dent in a T-spline");
    let dent = app.shape().t_spline().unwrap().points().iter().position(|point| point.anchor == [5, 5]).unwrap();
    app.click(app.point(dent));
    shoot(&mut app, "t-spline");

    let mut app = window([1200.0, 760.0]);
    app.example("A mug");
    let path = app.folder.path().join("mug.step");
    crate::export(&app.design(), &path, Default::default()).unwrap();
    let mut app_with_model = window([1200.0, 760.0]);
    app_with_model.drop_file(&path);
    app_with_model.click(app_with_model.harness.state().canvas.rect.center());
    shoot(&mut app_with_model, "inspect");
}

#[test]
#[ignore = "needs a Vulkan driver, and writes into screenshots/"]
fn animation() {
    const FRAMES: usize = 16;
    let mut app = window([1024.0, 640.0]);
    app.key(Key::B);
    let start = app.point(2);
    let place = |frame: usize| {
        start + vec2(-60.0, 0.0) + 60.0 * egui::Vec2::angled(std::f32::consts::TAU * frame as f32 / FRAMES as f32)
    };
    app.pull(start, place(FRAMES - 1), |_| ());
    let mut encoder = GifEncoder::new_with_speed(std::fs::File::create(path("drag.gif")).unwrap(), 10);
    encoder.set_repeat(Repeat::Infinite).unwrap();
    for frame in 0..FRAMES {
        app.move_to(place(frame));
        assert!(app.point(2).distance(place(frame)) < 10.0);
        encoder
            .encode_frame(Frame::from_parts(app.harness.render().unwrap(), 0, 0, Delay::from_numer_denom_ms(100, 1)))
            .unwrap();
    }
}
