// Shades as `scene/raster.rs` does. Colours stay in sRGB, as egui keeps them.

struct Model {
    // The rows of the map from a vertex to view coordinates, each with its offset last.
    @location(3) right: vec4f,
    @location(4) up: vec4f,
    @location(5) towards: vec4f,
    // Two over the view's size, and the offset and slope of the depth.
    @location(6) projection: vec4f,
    // The convergence, the finish, and the curvature that gets the strongest colour.
    @location(7) look: vec4f,
    // The colour, or those for negative, zero and positive curvature.
    @location(8) low: vec4f,
    @location(9) color: vec4f,
    @location(10) high: vec4f,
    @location(11) region: vec4f,
    @location(12) tint: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) normal: vec3f,
    @location(1) to_eye: vec3f,
    // The shares of u and v, the curvature, and the finish.
    @location(2) values: vec4f,
    @location(3) low: vec4f,
    @location(4) color: vec4f,
    @location(5) high: vec4f,
    @location(6) region: vec4f,
    @location(7) tint: vec4f,
}

@vertex
fn place_model(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) values: vec4f, model: Model) -> Fragment {
    let rows = mat3x4f(model.right, model.up, model.towards);
    let in_view = vec4f(position, 1.0) * rows;
    let depth = model.projection.z + model.projection.w * in_view.z;
    let clip = vec4f(in_view.xy * model.projection.xy, depth, 1.0 - in_view.z * model.look.x);
    let turn = mat3x3f(model.right.xyz, model.up.xyz, model.towards.xyz);
    let curvature = select(values.z, values.w, model.look.y > 2.5) / model.look.z;
    return Fragment(
        clip,
        normal * turn / length(model.right.xyz),
        vec3f(0.0, 0.0, 1.0) - in_view * model.look.x,
        vec4f(values.xy, curvature, model.look.y),
        model.low,
        model.color,
        model.high,
        model.region,
        model.tint,
    );
}

fn is_within(share: f32, stretch: vec2f) -> bool {
    let sides = vec2(share >= stretch.x, share <= stretch.y);
    return select(any(sides), all(sides), stretch.x <= stretch.y);
}

@fragment
fn shade_model(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let normal = normalize(in.normal + vec3f(0.0, 0.0, 1e-9)) * select(-1.0, 1.0, is_front);
    let to_eye = normalize(in.to_eye);
    let lamp = vec3f(-0.45, 0.65, 0.61);
    let light = 0.3 + 0.36 * abs(dot(normal, to_eye)) + 0.4 * max(dot(normal, lamp), 0.0);
    let phase = 24.0 * asin(clamp(dot(reflect(-to_eye, normal), vec3f(0.6, 0.8, 0.0)), -1.0, 1.0));
    let blur = fwidth(phase) * 0.7 + 1e-4;

    var color: vec3f;
    if in.values.w < 0.5 {
        let gleam = 0.22 * pow(max(dot(normal, normalize(lamp + to_eye)), 1e-6), 48.0);
        color = mix(in.color.rgb, vec3f(0.55), select(0.3, 0.0, is_front)) * light + gleam;
    } else if in.values.w < 1.5 {
        color = vec3f(mix(0.13, 0.6 + 0.35 * light, smoothstep(-blur, blur, sin(phase))));
    } else {
        let strongest = select(in.high.rgb, in.low.rgb, in.values.z < 0.0);
        color = mix(in.color.rgb, strongest, sqrt(min(abs(in.values.z), 1.0))) * (0.55 + 0.45 * light);
    }
    let is_tinted = is_within(in.values.x, in.region.xy) && is_within(in.values.y, in.region.zw);
    return vec4f(mix(color, in.tint.rgb * light, select(0.0, in.tint.a, is_tinted)), 1.0);
}

struct Wire {
    @location(0) start: vec4f,
    @location(1) end: vec4f,
    // Half the width as a vector, and the opacity behind a surface.
    @location(2) across: vec4f,
    @location(3) color: vec4f,
}

struct WireFragment {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    @location(1) hidden: f32,
}

@vertex
fn place_wire(@builtin(vertex_index) corner: u32, wire: Wire) -> WireFragment {
    let offset = wire.across.xy * select(-1.0, 1.0, corner % 2u == 1u);
    return WireFragment(select(wire.start, wire.end, corner >= 2u) + vec4f(offset, 0.0, 0.0), wire.color, wire.across.z);
}

@fragment
fn shade_seen_wire(in: WireFragment) -> @location(0) vec4f {
    return vec4f(in.color.rgb, 1.0) * in.color.a;
}

@fragment
fn shade_hidden_wire(in: WireFragment) -> @location(0) vec4f {
    return vec4f(in.color.rgb, 1.0) * in.color.a * in.hidden;
}
