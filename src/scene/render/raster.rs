//! Models and wires drawn without a GPU, for pictures and thumbnails. `ui/gpu/shader.wgsl` shades alike.

use glam::{DVec2, DVec3, Vec3, Vec4};

use crate::mesh::Vertex;
use crate::scene::view::camera::NEAR;
use crate::scene::{Color, DepthScale, DisplayList, Finish, Model, Wire};

/// Above this many pixels there is one sample to a pixel in place of four, to bound the memory.
const MAX_SMOOTHED: f64 = 8e6;

/// Pixels with premultiplied alpha, row by row.
pub struct Raster {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 4]>,
}

struct Samples<'a> {
    list: &'a DisplayList,
    depth_scale: DepthScale,
    /// Samples for each point on screen.
    density: f64,
    size: [usize; 2],
    colors: Vec<[u8; 4]>,
    depths: Vec<f32>,
}

fn vector(Color(channels): Color) -> Vec4 {
    Vec4::from(channels.map(f32::from)) / 255.0
}

fn bytes(color: Vec4) -> [u8; 4] {
    (color * 255.0).round().to_array().map(|channel| channel as u8)
}

impl Raster {
    /// `density` is the pixels for each point.
    pub fn of(list: &DisplayList, density: f64) -> Self {
        let pixels = (list.camera.size * density).max(DVec2::ONE);
        let size = pixels.to_array().map(|side| side as usize);
        let oversampling = if pixels.element_product() > MAX_SMOOTHED { 1 } else { 2 };
        let fine = size.map(|side| side * oversampling);
        let mut samples = Samples {
            list,
            depth_scale: DepthScale::of(list),
            density: density * oversampling as f64,
            size: fine,
            colors: vec![[0; 4]; fine[0] * fine[1]],
            depths: vec![0.0; fine[0] * fine[1]],
        };
        for model in &list.models {
            for triangle in &model.mesh.triangles {
                samples.triangle(model, triangle.map(|index| &model.mesh.vertices[index as usize]))
            }
        }
        for wire in &list.wires {
            samples.wire(wire);
        }
        let pixel = |index: usize| {
            let first = oversampling * (index / size[0] * fine[0] + index % size[0]);
            let block = (0..oversampling * oversampling).map(|sample| {
                vector(Color(samples.colors[first + sample / oversampling * fine[0] + sample % oversampling]))
            });
            bytes(block.sum::<Vec4>() / (oversampling * oversampling) as f32)
        };
        Self { size, pixels: (0..size[0] * size[1]).map(pixel).collect() }
    }
}

/// Visits the samples inside a triangle with their index and their share of each corner.
fn cover(size: [usize; 2], [a, b, c]: [DVec2; 3], mut visit: impl FnMut(usize, DVec3)) {
    let area = (b - a).perp_dot(c - a);
    let low = a.min(b).min(c);
    let high = a.max(b).max(c) + 1.0;
    for row in low.y as usize..size[1].min(high.y as usize) {
        for column in low.x as usize..size[0].min(high.x as usize) {
            let at = DVec2::new(column as f64, row as f64) + 0.5;
            let shares =
                DVec3::new((b - at).perp_dot(c - at), (c - at).perp_dot(a - at), (a - at).perp_dot(b - at)) / area;
            if shares.is_finite() && shares.min_element() >= 0.0 {
                visit(row * size[0] + column, shares);
            }
        }
    }
}

impl Samples<'_> {
    fn triangle(&mut self, model: &Model, corners: [&Vertex; 3]) {
        let camera = self.list.camera;
        let in_view = corners.map(|corner| camera.view_from_world(corner.position));
        let shrinkages = DVec3::from(in_view.map(|corner| camera.shrinkage(corner.z)));
        if shrinkages.min_element() < NEAR {
            return;
        }
        let on_screen = in_view.map(|corner| camera.screen_from_view(corner) * self.density);
        let depths = DVec3::from(in_view.map(|corner| self.depth_scale.at(corner.z)));
        let is_back = (on_screen[1] - on_screen[0]).perp_dot(on_screen[2] - on_screen[0]) > 0.0;
        cover(self.size, on_screen, |index, shares| {
            let depth = depths.dot(shares) as f32;
            if depth > self.depths[index] {
                let shares = shares / shrinkages / (shares / shrinkages).element_sum();
                let blend = |values: [DVec3; 3]| values[0] * shares.x + values[1] * shares.y + values[2] * shares.z;
                let normal = (camera.rotation() * blend(corners.map(|corner| corner.normal))).normalize_or(DVec3::Z);
                let to_eye = (DVec3::Z - blend(in_view) * camera.convergence()).normalize();
                let base = match model.finish {
                    Finish::Curvature { kind, limit } => {
                        let curvature =
                            DVec3::from(corners.map(|corner| f64::from(corner.curvatures[kind.index()]))).dot(shares);
                        self.list.palette.curvature(curvature as f32 / limit)
                    }
                    Finish::Plain | Finish::Zebra => model.color,
                };
                let color = shade(vector(base).truncate(), model.finish, normal.as_vec3(), to_eye.as_vec3(), is_back);
                self.depths[index] = depth;
                self.colors[index] = bytes(color.extend(1.0));
            }
        });
    }

    fn wire(&mut self, Wire { ends, stroke }: &Wire) {
        let [from, to] = ends.map(|end| end.truncate() * self.density);
        let across = (to - from).normalize_or_zero().perp() * f64::from(stroke.width) * self.density / 2.0;
        let [first, last] = ends.map(|end| self.depth_scale.of_wire(end.z));
        let color = vector(stroke.color);
        for (corners, depths) in [
            ([from - across, from + across, to + across], [first, first, last]),
            ([from - across, to + across, to - across], [first, last, last]),
        ] {
            cover(self.size, corners, |index, shares| {
                let is_seen = DVec3::from(depths).dot(shares) as f32 >= self.depths[index];
                let opacity = color.w * if is_seen { 1.0 } else { stroke.hidden.unwrap_or(1.0) };
                self.colors[index] = bytes(vector(Color(self.colors[index])).lerp(color.with_w(1.0), opacity));
            });
        }
    }
}

/// A lamp at the eye and one above its left shoulder. The back of a surface is greyer.
fn shade(base: Vec3, finish: Finish, normal: Vec3, to_eye: Vec3, is_back: bool) -> Vec3 {
    let normal = if is_back { -normal } else { normal };
    let lamp = Vec3::new(-0.45, 0.65, 0.61);
    let light = 0.3 + 0.36 * normal.dot(to_eye).abs() + 0.4 * normal.dot(lamp).max(0.0);
    match finish {
        Finish::Plain => {
            let gleam = 0.22 * normal.dot((lamp + to_eye).normalize()).max(0.0).powi(48);
            (if is_back { base.lerp(Vec3::splat(0.55), 0.3) } else { base }) * light + gleam
        }
        Finish::Zebra => {
            let mirrored = (-to_eye).reflect(normal).dot(Vec3::new(0.6, 0.8, 0.0));
            Vec3::splat(if (24.0 * mirrored.clamp(-1.0, 1.0).asin()).sin() > 0.0 { 0.6 + 0.35 * light } else { 0.13 })
        }
        Finish::Curvature { .. } => base * (0.55 + 0.45 * light),
    }
}
