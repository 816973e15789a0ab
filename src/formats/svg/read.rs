use std::collections::HashMap;

use glam::{DAffine2, DVec2};
use roxmltree::{Document, Node, NodeId, ParsingOptions};

use super::outline::{Outline, SHAPES, Subpath, path_data};
use super::paints::{self, Paints, Resolved, middle_stop};
use super::style::{Properties, Styles};
use super::viewport::{self, PIXELS_PER_MILLIMETRE, Viewport};
use super::{INKSCAPE, nesting};
use crate::document::{Design, Group};
use crate::formats::import::{self, Expansion, MAX_NESTING, Measured};
use crate::formats::text::excerpt;
use crate::formats::{FormatError, Warnings};
use crate::numbers::steps;
use crate::nurbs::Bounds;
use crate::shapes::{Curve, Rule};

/// A stroke that is this share wider one way than another looks uneven.
const UNEVEN_STROKE: f64 = 0.01;

const CONTAINERS: [&str; 4] = ["svg", "g", "a", "switch"];

pub const NO_SIZE: &str = "the drawing gives no physical size, so its units were taken as pixels, 96 to the inch";

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Physical,
    /// The file's numbers are kept, as font units must be, except that y changes its sign.
    OwnNumbers,
}

pub fn read(text: &str, scale: Scale, warnings: &mut Warnings) -> Result<Design, FormatError> {
    nesting::check(text)?;
    // Illustrator needs its internal entities. With no resolver, an external one is never fetched.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 4_000_000, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| FormatError::invalid(format!("not valid XML: {error}")))?;
    let root = document
        .descendants()
        .find(|node| node.tag_name().name() == "svg")
        .ok_or(FormatError::invalid("there is no <svg> element"))?;
    let mut ids = HashMap::new();
    for (id, node) in document.descendants().filter_map(|node| Some((node.attribute("id")?, node))) {
        ids.entry(id).or_insert(node);
    }
    let mut reader = Reader {
        ids,
        namespace: root.tag_name().namespace(),
        styles: Styles::of(&document, warnings),
        sizes: HashMap::new(),
        design: Design::default(),
        warnings,
    };
    reader.measure(root, 0)?;
    let Page { map, viewport, corner, size } = match scale {
        Scale::Physical => physical_page(root, &reader.styles.properties(root), reader.warnings),
        Scale::OwnNumbers => own_page(root, &reader.styles.properties(root)),
    };
    if size.to_array().iter().all(|&side| Rule::Length.check("side", side).is_ok()) {
        reader.design.page = Some(Bounds::of([corner, corner + size].map(|corner| corner.extend(0.0))));
    }
    let context = Context {
        map,
        viewport,
        paints: Paints::initial().under(&reader.styles.properties(root), viewport),
        layer: "",
        is_hidden: false,
    };
    for child in root.children() {
        reader.visit(child, context, None);
    }
    import::usable(reader.design, warnings)
}

struct Page {
    /// From the root's coordinates to the design's.
    map: DAffine2,
    viewport: Viewport,
    /// The bottom left one, in the design.
    corner: DVec2,
    size: DVec2,
}

fn own_page(root: Node, properties: &Properties) -> Page {
    let (top_left, size) = viewport::view_box(root).unwrap_or_default();
    Page {
        map: DAffine2::from_scale(DVec2::new(1.0, -1.0)),
        viewport: Viewport::new(size).under(properties),
        corner: DVec2::new(top_left.x, -top_left.y - size.y),
        size,
    }
}

/// In millimetres, up from the bottom left of the page.
fn physical_page(root: Node, properties: &Properties, warnings: &mut Warnings) -> Page {
    let extent = viewport::view_box(root).map(|(_, extent)| extent);
    let side = |name| Viewport::new(DVec2::ZERO).under(properties).lengths(properties, name).find(|side| *side > 0.0);
    let size = match (side("width"), side("height"), extent) {
        (Some(width), Some(height), _) => DVec2::new(width, height),
        (Some(width), None, Some(extent)) => extent * width / extent.x,
        (None, Some(height), Some(extent)) => extent * height / extent.y,
        (width, height, extent) => {
            warnings.note(NO_SIZE);
            extent.unwrap_or(DVec2::new(width.unwrap_or(0.0), height.unwrap_or(0.0)))
        }
    };
    let (map, viewport) = Viewport::new(size).under(properties).inside(root, size);
    let upright = DAffine2::from_scale(DVec2::new(1.0, -1.0) / PIXELS_PER_MILLIMETRE)
        * DAffine2::from_translation(-size * DVec2::Y);
    let own = properties.get("transform").and_then(viewport::transform).unwrap_or_default();
    // Through pixels and back, a drawing in millimetres would pick up a last wrong digit.
    let tidy = |value: f64| crate::numbers::to_digits(value, 14);
    Page {
        map: DAffine2::from_cols_array(&(upright * own * map).to_cols_array().map(tidy)),
        viewport,
        corner: DVec2::ZERO,
        size: (size / PIXELS_PER_MILLIMETRE).map(tidy),
    }
}

#[derive(Clone, Copy)]
struct Context<'a> {
    map: DAffine2,
    viewport: Viewport,
    paints: Paints<'a>,
    layer: &'a str,
    /// On a layer whose eye is off.
    is_hidden: bool,
}

struct Reader<'a, 'input> {
    ids: HashMap<&'a str, Node<'a, 'input>>,
    styles: Styles<'a>,
    /// That of the root. An element of another is an editor's note, whatever its name.
    namespace: Option<&'a str>,
    /// What each element expands to; `None` while that is being found.
    sizes: HashMap<NodeId, Option<Measured>>,
    design: Design,
    warnings: &'a mut Warnings,
}

fn location(node: Node) -> String {
    let name = node.tag_name().name();
    node.attribute("id").map_or(format!("<{name}>"), |id| format!("<{name} id={:?}>", excerpt(id)))
}

fn mapped_curve(subpath: &Subpath, map: DAffine2) -> Result<Curve, FormatError> {
    let segments = subpath
        .segments
        .iter()
        .map(|segment| segment.mapped(|point| map.transform_point2(point.truncate()).extend(0.0) + 0.0));
    Ok(Curve::new(import::chain(segments.collect::<Result<_, _>>()?, subpath.closed)?)?)
}

/// A drawing must read the same on every machine, so a choice by language takes English.
fn is_english(languages: &str) -> bool {
    languages
        .split(',')
        .any(|tag| tag.trim().split('-').next().is_some_and(|language| language.eq_ignore_ascii_case("en")))
}

fn label<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let title = || node.children().find(|child| child.tag_name().name() == "title")?.text();
    node.attribute((INKSCAPE, "label")).or(node.attribute("data-name")).or_else(title).or(node.attribute("id"))
}

impl<'a, 'input> Reader<'a, 'input> {
    /// What a `use` refers to, if that is in this file.
    fn target(&self, node: Node) -> Option<Node<'a, 'input>> {
        let link = node.attributes().find(|attribute| attribute.name() == "href")?;
        self.ids.get(link.value().trim().strip_prefix('#')?).copied()
    }

    /// What the element expands to, and how many levels it has.
    fn measure(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<Measured, FormatError> {
        match self.sizes.get(&node.id()) {
            Some(None) => return Err(FormatError::invalid(format!("{} refers to itself", location(node)))),
            known if depth + known.copied().flatten().map_or(0, |known| known.levels) > MAX_NESTING => {
                return Err(import::too_deep());
            }
            Some(&Some(known)) => return Ok(known),
            None => self.sizes.insert(node.id(), None),
        };
        let name = node.tag_name().name();
        let properties = self.styles.properties(node);
        let data = properties.get("points").unwrap_or(path_data(&properties));
        let mut size = Expansion { objects: data.matches(['M', 'm']).count().max(1), points: data.len() / 8 };
        let mut levels = 0;
        let is_entered = CONTAINERS.contains(&name) || name == "symbol";
        let children =
            node.children().filter(|child| is_entered && child.is_element() && child.tag_name().name() != "symbol");
        for part in children.chain(self.target(node).filter(|_| name == "use")) {
            let inner = self.measure(part, depth + 1)?;
            size.add(inner.size, 1)?;
            levels = levels.max(inner.levels + 1);
        }
        self.sizes.insert(node.id(), Some(Measured { size, levels }));
        Ok(Measured { size, levels })
    }

    /// `user` is the `use` element that brought this one in.
    fn visit(&mut self, node: Node<'a, 'input>, mut context: Context<'a>, user: Option<Node<'a, 'input>>) {
        let name = node.tag_name().name();
        if node.tag_name().namespace().is_some_and(|namespace| Some(namespace) != self.namespace) {
            return;
        }
        if name == "foreignObject" {
            return self.warnings.count("skipped an embedded page", location(node));
        }
        if matches!(name, "text" | "flowRoot" | "image") {
            let advice = if name == "image" { "skipped an image" } else { "skipped text; convert it to paths first" };
            return self.warnings.count(advice, location(node));
        }
        if !(CONTAINERS.contains(&name)
            || SHAPES.contains(&name)
            || name == "use"
            || (name == "symbol" && user.is_some()))
        {
            return;
        }
        let properties = self.styles.properties(node);
        context.viewport = context.viewport.under(&properties);
        let is_layer = name == "g" && node.attribute((INKSCAPE, "groupmode")) == Some("layer");
        context.is_hidden |= is_layer && properties.is("display", "none");
        if !is_layer && properties.is("display", "none") {
            return self.warnings.count("skipped an element that is not displayed", location(node));
        }
        for (property, noun) in [
            ("clip-path", "a clipping path"),
            ("mask", "a mask"),
            ("marker-start", "a marker"),
            ("marker-mid", "a marker"),
            ("marker-end", "a marker"),
            ("marker", "a marker"),
            ("filter", "a filter"),
        ] {
            if properties.is_set(property) {
                self.warnings.count(format!("ignored {noun}"), location(node));
            }
        }
        match properties.get("transform").filter(|text| *text != "none").map(viewport::transform) {
            Some(Some(own)) => {
                let origin = properties
                    .get("transform-origin")
                    .and_then(|text| context.viewport.origin(text))
                    .unwrap_or_default();
                if properties.get("transform-box").is_some_and(|reference| reference != "view-box") {
                    self.warnings.count("ignored a transform-box, so a shape may be out of place", location(node));
                }
                context.map *= DAffine2::from_translation(origin) * own * DAffine2::from_translation(-origin);
            }
            Some(None) => self.warnings.count("ignored a transform that cannot be read", location(node)),
            None => {}
        }
        for name in ["fill", "stroke"] {
            if let Some(text) = properties.get(name).filter(|text| paints::readable(text).is_none()) {
                self.warnings.count(
                    format!("ignored a {name} that cannot be read"),
                    format!("{}, {:?}", location(node), excerpt(text)),
                );
            }
        }
        let outer_opacity = context.paints.opacity;
        context.paints = context.paints.under(&properties, context.viewport);
        if node
            .children()
            .any(|child| child.tag_name().name().starts_with("animate") || child.tag_name().name() == "set")
        {
            self.warnings.count("ignored an animation", location(node));
        }
        if properties.get("mix-blend-mode").is_some_and(|mode| mode != "normal") {
            self.warnings.count("ignored a blend mode", location(node));
        }
        if context.paints.opacity < outer_opacity
            && context.paints.opacity > 0.0
            && node.children().filter(Node::is_element).count() > 1
        {
            self.warnings.count("made each shape of a translucent group translucent by itself", location(node));
        }
        if matches!(name, "use" | "svg") {
            context.map *= DAffine2::from_translation(context.viewport.pair(&properties, ["x", "y"]));
        }
        let mut room = None;
        if matches!(name, "svg" | "symbol") {
            let side = |name, whole| {
                user.into_iter()
                    .chain([node])
                    .find_map(|of| context.viewport.length(&self.styles.properties(of), name))
                    .unwrap_or(whole)
            };
            let size = DVec2::new(side("width", context.viewport.size.x), side("height", context.viewport.size.y));
            let (map, viewport) = context.viewport.inside(node, size);
            let is_clipped = !["visible", "auto"].iter().any(|word| properties.is("overflow", word));
            room = is_clipped.then_some((context.map, size));
            context.map *= map;
            context.viewport = viewport;
        }
        let first_object = self.design.objects().len();
        if is_layer || (name == "g" && context.layer.is_empty()) {
            context.layer = label(node).unwrap_or(context.layer);
        }
        match name {
            "use" => match self.target(node) {
                Some(target) => self.visit(target, context, Some(node)),
                None => self.warnings.count("skipped a reference to something outside this file", location(node)),
            },
            "switch" => {
                let is_drawn = |child: &Node| {
                    child.is_element()
                        && !child.has_attribute("requiredExtensions")
                        && child.attribute("systemLanguage").is_none_or(is_english)
                        && !matches!(child.tag_name().name(), "title" | "desc" | "foreignObject")
                };
                if let Some(child) = node.children().find(is_drawn) {
                    self.visit(child, context, None);
                }
            }
            _ if SHAPES.contains(&name) => self.add_shape(node, &properties, context),
            _ => {
                for child in node.children() {
                    self.visit(child, context, None);
                }
            }
        }
        if room.is_some_and(|(map, size)| self.overflows(first_object, map, size)) {
            self.warnings.count("ignored the clipping of an inner viewport", location(node));
        }
    }

    /// Whether the objects from one on leave a viewport of this size, which `map` puts on the page.
    fn overflows(&self, first_object: usize, map: DAffine2, size: DVec2) -> bool {
        /// A share of the viewport that could not be seen to be missing.
        const SLACK: f64 = 1e-3;
        let curves = self.design.objects()[first_object..].iter().filter_map(|object| object.nurbs());
        let mut points = curves.flat_map(|curve| steps(curve.domain(), 4 * curve.points().len()).map(|u| curve.at(u)));
        points.any(|point| {
            (map.inverse().transform_point2(point.truncate()) / size - 0.5).abs().max_element() > 0.5 + SLACK
        })
    }

    /// A gradient may take its stops from another.
    fn gradient_color(&self, id: &str) -> Option<svgtypes::Color> {
        const MAX_LINKS: usize = 8;
        let chain = std::iter::successors(self.ids.get(id).copied(), |&gradient| self.target(gradient));
        chain.take(MAX_LINKS).find_map(|gradient| middle_stop(gradient, |stop| self.styles.properties(stop)))
    }

    fn report_lost_paint(&mut self, node: Node, context: Context, resolved: &Resolved) {
        let is_stroked = resolved.paint.stroke.is_some();
        let has_both = is_stroked && resolved.paint.fill.is_some();
        let [x, y] = [context.map.matrix2.x_axis, context.map.matrix2.y_axis];
        let is_uneven =
            (x.length_squared() + y.length_squared()) / 2.0 > (1.0 + UNEVEN_STROKE.powi(2)) * x.perp_dot(y).abs();
        for (applies, trouble) in [
            (resolved.is_flattened, "put one colour in place of a gradient or a pattern"),
            (is_stroked && context.paints.is_dashed, "made a dashed stroke solid"),
            (is_stroked && is_uneven, "gave one width to a stroke that is stretched or skewed"),
            (has_both && context.paints.strokes_first, "put a stroke over its fill, not under it"),
            (has_both && context.paints.opacity < 1.0, "made a fill and its stroke translucent each by itself"),
        ] {
            if applies {
                self.warnings.count(trouble, location(node));
            }
        }
    }

    fn add_shape(&mut self, node: Node, properties: &Properties, context: Context) {
        let scale = if properties.is("vector-effect", "non-scaling-stroke") {
            PIXELS_PER_MILLIMETRE.recip()
        } else {
            context.map.matrix2.determinant().abs().sqrt()
        };
        let Some(resolved) = context.paints.resolved(scale, |id| self.gradient_color(id)) else {
            return self.warnings.count("skipped an outline that is not painted", location(node));
        };
        self.report_lost_paint(node, context, &resolved);
        let Resolved { paint, color, .. } = resolved;
        let outline = Outline::of(
            node.tag_name().name(),
            properties,
            context.viewport,
            paint.fill.is_some() && paint.stroke.is_none(),
        );
        if let Some(fault) = &outline.fault {
            self.warnings.count("kept a path only up to an error in it", format!("{}, {fault}", location(node)));
        } else if outline.subpaths.is_empty() {
            self.warnings.count("skipped a shape that has no size", location(node));
        }
        let name = label(node).unwrap_or(node.tag_name().name());
        let several = outline.subpaths.len() > 1;
        let group = (several && !paint.is_hairline()).then(|| Group(self.design.next_id()));
        for (index, subpath) in outline.subpaths.into_iter().enumerate() {
            match mapped_curve(&subpath, context.map) {
                Ok(curve) => {
                    let object = self.design.push(curve);
                    object.name = if several { format!("{name} ({})", index + 1) } else { name.to_owned() };
                    object.color = color;
                    object.paint = paint;
                    object.group = group;
                    object.hidden = context.is_hidden;
                    object.layer = context.layer.to_owned();
                    let id = object.id;
                    self.design.closed_by_fill.extend(subpath.is_closed_by_fill.then_some(id));
                }
                Err(error) => self.warnings.count("skipped part of an outline", format!("{}, {error}", location(node))),
            }
        }
    }
}
