//! A display list's models and wires, drawn by wgpu into a texture that the canvas paints.

mod pipelines;

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui_wgpu::{RenderState, WgpuConfiguration, WgpuSetup};
use eframe::wgpu::util::{BufferInitDescriptor, DeviceExt};
use eframe::wgpu::{Buffer, BufferUsages, Device, DeviceDescriptor, FilterMode, IndexFormat};
use egui::TextureId;
use glam::{DVec2, DVec4};

use self::pipelines::{ModelData, Pipelines, Targets, VertexData, WireData};
use crate::mesh::Mesh;
use crate::scene::{Color, DepthScale, DisplayList, Finish, Model, Wire};

/// A mesh on the GPU. Holding the mesh keeps its address from being used again.
struct Uploaded {
    _mesh: Arc<Mesh>,
    parts: Vec<Part>,
}

/// As much of a mesh as the device's largest buffer holds.
struct Part {
    vertices: Buffer,
    indices: Buffer,
    index_count: u32,
}

/// eframe asks for less than most devices have, which a very wide window needs.
pub fn ask_for_full_limits(options: &mut WgpuConfiguration) {
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_setup {
        setup.device_descriptor =
            Arc::new(|adapter| DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() });
    }
}

/// How many items of a type go into one buffer.
fn capacity<T>(device: &Device) -> usize {
    /// Larger buffers are allowed on some devices, but are hard to find room for.
    const LARGEST: u64 = 64 << 20;
    device.limits().max_buffer_size.min(LARGEST) as usize / size_of::<T>()
}

pub struct Renderer {
    state: RenderState,
    pipelines: Option<Pipelines>,
    target: Option<(Targets, TextureId)>,
    /// By address, so that a drag uploads only the mesh that it changed.
    meshes: HashMap<usize, Uploaded>,
    drawn: Contents,
}

/// What the texture shows.
#[derive(Default, PartialEq)]
struct Contents {
    /// Of each model's mesh.
    addresses: Vec<usize>,
    models: Vec<ModelData>,
    wires: Vec<WireData>,
}

fn address(model: &Model) -> usize {
    Arc::as_ptr(&model.mesh).addr()
}

fn buffer(device: &Device, usage: BufferUsages, contents: &[u8]) -> Buffer {
    device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
}

fn channels(Color(channels): Color) -> [f32; 4] {
    channels.map(|channel| f32::from(channel) / 255.0)
}

impl Renderer {
    pub fn new(state: RenderState) -> Self {
        Self { state, pipelines: None, target: None, meshes: HashMap::new(), drawn: Default::default() }
    }

    /// Draws again only if something has changed.
    pub fn texture(&mut self, list: &DisplayList, pixels_per_point: f32) -> Option<TextureId> {
        let device = self.state.device.clone();
        let addresses = Vec::from_iter(list.models.iter().map(address));
        let mut stale = std::mem::take(&mut self.meshes);
        for model in &list.models {
            self.meshes
                .entry(address(model))
                .or_insert_with(|| stale.remove(&address(model)).unwrap_or_else(|| upload(&device, model)));
        }
        if addresses.is_empty() {
            self.drawn = Default::default();
            return None;
        }
        let size = (list.camera.size * f64::from(pixels_per_point))
            .round()
            .to_array()
            .map(|side| (side as u32).clamp(1, device.limits().max_texture_dimension_2d));
        let resized = self.resize(size);
        let depth = DepthScale::of(list);
        let models = list.models.iter().map(|model| model_data(list, &depth, model)).collect();
        let wires = list.wires.iter().map(|wire| wire_data(list.camera.size, &depth, wire)).collect();
        let contents = Contents { addresses, models, wires };
        if resized || contents != self.drawn {
            self.drawn = contents;
            self.draw();
        }
        self.target.as_ref().map(|(_, texture)| *texture)
    }

    /// Says whether the textures are new.
    fn resize(&mut self, size: [u32; 2]) -> bool {
        if self.target.as_ref().is_some_and(|(targets, _)| targets.size == size) {
            return false;
        }
        let device = &self.state.device;
        let mut egui = self.state.renderer.write();
        let targets = Targets::new(device, size);
        if let Some((_, old)) = self.target.take() {
            egui.free_texture(&old);
        }
        let texture = egui.register_native_texture(device, &targets.picture, FilterMode::Nearest);
        self.target = Some((targets, texture));
        true
    }

    fn draw(&mut self) {
        let Some((targets, _)) = &self.target else { return };
        let device = &self.state.device;
        let Contents { addresses, models, wires } = &self.drawn;
        let pipelines = self.pipelines.get_or_insert_with(|| Pipelines::new(device));
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = targets.begin(&mut encoder);
        pass.set_pipeline(&pipelines.models);
        let room = capacity::<ModelData>(device);
        for (models, addresses) in models.chunks(room).zip(addresses.chunks(room)) {
            let instances = buffer(device, BufferUsages::VERTEX, bytemuck::cast_slice(models));
            for (index, address) in addresses.iter().enumerate() {
                pass.set_vertex_buffer(1, instances.slice((index * size_of::<ModelData>()) as u64..));
                for part in &self.meshes[address].parts {
                    pass.set_vertex_buffer(0, part.vertices.slice(..));
                    pass.set_index_buffer(part.indices.slice(..), IndexFormat::Uint32);
                    pass.draw_indexed(0..part.index_count, 0, 0..1);
                }
            }
        }
        for batch in wires.chunks(capacity::<WireData>(device)) {
            let instances = buffer(device, BufferUsages::VERTEX, bytemuck::cast_slice(batch));
            for pipeline in &pipelines.wires {
                pass.set_pipeline(pipeline);
                pass.set_vertex_buffer(0, instances.slice(..));
                pass.draw(0..4, 0..batch.len() as u32);
            }
        }
        drop(pass);
        self.state.queue.submit([encoder.finish()]);
    }
}

/// Positions are taken from the middle of the model's box and over its size, so that they keep their digits in `f32`.
fn upload(device: &Device, Model { mesh, bounds, .. }: &Model) -> Uploaded {
    let middle = bounds.center();
    let size = bounds.size();
    let vertices = mesh.vertices.iter().map(|vertex| -> VertexData {
        let position = ((vertex.position - middle) / size).as_vec3();
        let normal = vertex.normal.as_vec3();
        let [u, v] = vertex.shares;
        let [gaussian, mean] = vertex.curvatures;
        [position.x, position.y, position.z, normal.x, normal.y, normal.z, u, v, gaussian, mean]
    });
    let vertices: Vec<VertexData> = vertices.collect();
    let part = |(vertices, triangles): (Vec<VertexData>, Vec<[u32; 3]>)| Part {
        vertices: buffer(device, BufferUsages::VERTEX, bytemuck::cast_slice(&vertices)),
        indices: buffer(device, BufferUsages::INDEX, bytemuck::cast_slice(&triangles)),
        index_count: 3 * triangles.len() as u32,
    };
    let parts = in_parts(vertices, &mesh.triangles, capacity::<VertexData>(device));
    Uploaded { parts: parts.into_iter().map(part).collect(), _mesh: mesh.clone() }
}

/// Meshes of at most `room` vertices and `room` triangles each.
fn in_parts<T: Copy>(vertices: Vec<T>, triangles: &[[u32; 3]], room: usize) -> Vec<(Vec<T>, Vec<[u32; 3]>)> {
    if !triangles.is_empty() && vertices.len().max(triangles.len()) <= room {
        return vec![(vertices, triangles.to_vec())];
    }
    let mut parts = Vec::new();
    for batch in triangles.chunks(room / 3) {
        let mut own = Vec::new();
        let mut places = HashMap::new();
        let mut renumbered = |index: u32| {
            *places.entry(index).or_insert_with(|| {
                own.push(vertices[index as usize]);
                own.len() as u32 - 1
            })
        };
        let triangles = batch.iter().map(|triangle| triangle.map(&mut renumbered)).collect();
        parts.push((own, triangles));
    }
    parts
}

fn model_data(list: &DisplayList, depth: &DepthScale, model: &Model) -> ModelData {
    let camera = list.camera;
    let narrowed = |vector: DVec4| vector.as_vec4().to_array();
    let middle = camera.view_from_world(model.bounds.center());
    let scale = camera.scale() * model.bounds.size();
    let [right, up, towards] =
        [0, 1, 2].map(|axis| narrowed((camera.rotation().row(axis) * scale).extend(middle[axis])));
    let (finish, limit, colors) = match model.finish {
        Finish::Plain => (0.0, 1.0, [model.color; 3]),
        Finish::Zebra => (1.0, 1.0, [model.color; 3]),
        Finish::Curvature { kind, limit } => (2.0 + kind.index() as f32, limit, list.palette.curvatures),
    };
    let [low, color, high] = colors.map(channels);
    let ([[u0, u1], [v0, v1]], tint) =
        model.region.map_or(([[0.0; 2]; 2], [0.0; 4]), |(region, tint)| (region, channels(tint.faded(0.45))));
    let projection = narrowed((2.0 / camera.size).extend(depth.offset).extend(depth.slope));
    [
        right,
        up,
        towards,
        projection,
        [camera.convergence() as f32, finish, limit, 0.0],
        low,
        color,
        high,
        [u0, u1, v0, v1],
        tint,
    ]
}

fn wire_data(size: DVec2, depth: &DepthScale, Wire { ends, stroke }: &Wire) -> WireData {
    let clip_vector = |vector: DVec2| vector / size * DVec2::new(2.0, -2.0);
    let [start, end] = ends.map(|end| {
        clip_vector(end.truncate() - size / 2.0).extend(depth.of_wire(end.z)).extend(1.0).as_vec4().to_array()
    });
    let across = clip_vector((ends[1] - ends[0]).truncate().normalize_or_zero().perp() * f64::from(stroke.width) / 2.0)
        .as_vec2();
    [start, end, [across.x, across.y, stroke.hidden.unwrap_or(1.0), 0.0], channels(stroke.color)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mesh_in_parts_has_the_same_triangles() {
        let triangles = Vec::from_iter((0..98).map(|first| [first, first + 2, (first * 7) % 100]));
        let parts = in_parts(Vec::from_iter(0..100_u32), &triangles, 20);
        assert!(parts.iter().all(|(vertices, _)| vertices.len() <= 20));
        let again = parts
            .iter()
            .flat_map(|(vertices, own)| own.iter().map(|triangle| triangle.map(|index| vertices[index as usize])));
        assert_eq!(Vec::from_iter(again), triangles);
    }
}
