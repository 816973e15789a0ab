//! Regenerates screenshots/ from the real app: `cargo test screenshots -- --ignored`.

use std::path::Path;

use egui::vec2;
use egui_kittest::Harness;

use super::driver::Driver;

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
