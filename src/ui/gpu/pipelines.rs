//! The fixed GPU state: three pipelines, and the textures that they draw into.

use eframe::wgpu::{
    self, CompareFunction, Device, RenderPipeline, TextureFormat, TextureUsages, TextureView, VertexBufferLayout,
    VertexStepMode, vertex_attr_array,
};

/// The one format in which egui takes a texture.
const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
const SAMPLES: u32 = 4;

/// The layouts of `shader.wgsl`.
pub type VertexData = [f32; 10];
pub type ModelData = [[f32; 4]; 10];
pub type WireData = [[f32; 4]; 4];

pub struct Pipelines {
    pub models: RenderPipeline,
    pub wires: [RenderPipeline; 2],
}

impl Pipelines {
    pub fn new(device: &Device) -> Self {
        let module = device.create_shader_module(wgpu::include_wgsl!("shader.wgsl"));
        let pipeline =
            |[vertex, fragment]: [&str; 2], buffers: &[Option<VertexBufferLayout>], is_wire: bool, compare| {
                device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label: Some(fragment),
                    layout: None,
                    vertex: wgpu::VertexState {
                        module: &module,
                        entry_point: Some(vertex),
                        buffers,
                        compilation_options: Default::default(),
                    },
                    primitive: wgpu::PrimitiveState {
                        topology: if is_wire {
                            wgpu::PrimitiveTopology::TriangleStrip
                        } else {
                            wgpu::PrimitiveTopology::TriangleList
                        },
                        ..Default::default()
                    },
                    depth_stencil: Some(wgpu::DepthStencilState {
                        format: DEPTH,
                        depth_write_enabled: Some(!is_wire),
                        depth_compare: Some(compare),
                        stencil: Default::default(),
                        bias: Default::default(),
                    }),
                    multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
                    fragment: Some(wgpu::FragmentState {
                        module: &module,
                        entry_point: Some(fragment),
                        targets: &[Some(wgpu::ColorTargetState {
                            format: COLOR,
                            blend: is_wire.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                            write_mask: wgpu::ColorWrites::ALL,
                        })],
                        compilation_options: Default::default(),
                    }),
                    multiview_mask: None,
                    cache: None,
                })
            };
        let layout = |stride: usize, step_mode, attributes| {
            Some(VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
        };
        let vertex = vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x4];
        let vectors = |locations: std::ops::Range<u32>| -> Vec<_> {
            locations
                .zip(0..)
                .map(|(shader_location, index)| wgpu::VertexAttribute {
                    format: wgpu::VertexFormat::Float32x4,
                    offset: 16 * index,
                    shader_location,
                })
                .collect()
        };
        let model = vectors(3..13);
        let wire = vectors(0..4);
        let model = [
            layout(size_of::<VertexData>(), VertexStepMode::Vertex, &vertex),
            layout(size_of::<ModelData>(), VertexStepMode::Instance, &model),
        ];
        let wire = [layout(size_of::<WireData>(), VertexStepMode::Instance, &wire)];
        Self {
            models: pipeline(["place_model", "shade_model"], &model, false, CompareFunction::Greater),
            wires: [
                pipeline(["place_wire", "shade_hidden_wire"], &wire, true, CompareFunction::Less),
                pipeline(["place_wire", "shade_seen_wire"], &wire, true, CompareFunction::GreaterEqual),
            ],
        }
    }
}

pub struct Targets {
    pub size: [u32; 2],
    samples: TextureView,
    depth: TextureView,
    pub picture: TextureView,
}

impl Targets {
    pub fn new(device: &Device, size: [u32; 2]) -> Self {
        let texture = |format, sample_count, usage| {
            let size = wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 };
            let descriptor = wgpu::TextureDescriptor {
                label: Some("models"),
                size,
                mip_level_count: 1,
                sample_count,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | usage,
                view_formats: &[],
            };
            device.create_texture(&descriptor).create_view(&Default::default())
        };
        Self {
            size,
            samples: texture(COLOR, SAMPLES, TextureUsages::empty()),
            depth: texture(DEPTH, SAMPLES, TextureUsages::empty()),
            picture: texture(COLOR, 1, TextureUsages::TEXTURE_BINDING),
        }
    }

    pub fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder) -> wgpu::RenderPass<'a> {
        fn cleared<T>(value: T) -> wgpu::Operations<T> {
            wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Discard }
        }
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.samples,
                resolve_target: Some(&self.picture),
                depth_slice: None,
                ops: cleared(wgpu::Color::TRANSPARENT),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(cleared(0.0)),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}
