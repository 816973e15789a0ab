//! Regenerates screenshots/ from the real app: `cargo test screenshots -- --ignored`.

use std::path::Path;

use egui::{Key, vec2};
use egui_kittest::Harness;

use super::driver::Driver;
use super::tools::{CHAIN, PAIR};

fn window(size: [f32; 2]) -> Driver {
    Driver::built(Harness::builder().with_size(size).wgpu())
}

fn shoot(app: &mut Driver, name: &str) {
    app.wait(20);
    let picture = app.harness.render().unwrap();
    assert!(picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0)), "{name} is blank");
    picture.save(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("screenshots/{name}.png"))).unwrap();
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
    let joint = app.editor().stage().badges()[3].center;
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
    let mut app = small(CHAIN);
    app.pin_at(app.point(3), "G2");
    app.key(Key::B);
    app.click(app.badge(app.point(6)));
    shoot(&mut app, "joints");

    let mut app = small(CHAIN);
    app.command("Rebuild");
    app.type_into("Number of points", "7");
    shoot(&mut app, "rebuild");

    let mut app = small(&PAIR.replace("[[50, 20], [70, 15]", "[[70, -20], [85, -22]"));
    app.command("Blend");
    shoot(&mut app, "blend");

    let mut app = small(CHAIN);
    app.command("Inflections");
    app.command("Osculating circle");
    app.key(Key::Minus);
    app.key(Key::T);
    app.type_into("Rotate ° z", "15");
    shoot(&mut app, "arrange");
}
