//! The few CSS properties that decide whether an outline is painted, and in what colour.

use std::str::FromStr;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::Paint;

use crate::document::Rgb;

pub struct Styles<'a>(StyleSheet<'a>);

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}

/// An element's own properties, from the weakest to the strongest.
pub struct Properties<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Styles<'a> {
    pub fn of(document: &'a Document) -> Self {
        let mut sheet = StyleSheet::new();
        let elements = document.descendants().filter(|node| node.tag_name().name() == "style");
        for text in elements.flat_map(|node| node.children()).filter_map(|node| node.text()) {
            sheet.parse_more(text);
        }
        Self(sheet)
    }

    pub fn properties(&self, node: Node<'a, '_>) -> Properties<'a> {
        let rules = self.0.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut declared: Vec<_> = rules.flat_map(|rule| rule.declarations.iter().copied()).chain(inline).collect();
        declared.sort_by_key(|declaration| declaration.important);
        let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
        Properties(attributes.chain(declared.iter().map(|declaration| (declaration.name, declaration.value))).collect())
    }
}

impl<'a> Properties<'a> {
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().rfind(|(key, _)| *key == name).map(|(_, value)| value.trim()).filter(|value| *value != "inherit")
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value != "none")
    }
}

/// What passes from an element to its children.
#[derive(Clone, Copy)]
pub struct Paints<'a> {
    fill: &'a str,
    stroke: &'a str,
    color: &'a str,
    /// Whether the opacity of the fill, and of the stroke, is 0.
    clear: [bool; 2],
    /// Whether that of this element or of a group around it is, which no child can undo.
    faded: bool,
    pub visible: bool,
}

impl<'a> Paints<'a> {
    pub const INITIAL: Self =
        Self { fill: "black", stroke: "none", color: "black", clear: [false; 2], faded: false, visible: true };

    pub fn under(self, own: &Properties<'a>) -> Self {
        let is_zero = |name| own.get(name).map(|value| value.trim_end_matches('%').parse() == Ok(0.0));
        Self {
            clear: [
                is_zero("fill-opacity").unwrap_or(self.clear[0]),
                is_zero("stroke-opacity").unwrap_or(self.clear[1]),
            ],
            faded: self.faded || is_zero("opacity") == Some(true),
            fill: own.get("fill").unwrap_or(self.fill),
            stroke: own.get("stroke").unwrap_or(self.stroke),
            color: own.get("color").unwrap_or(self.color),
            visible: own.get("visibility").map_or(self.visible, |value| value == "visible"),
        }
    }

    pub fn is_painted(self) -> bool {
        let shows = |(paint, clear): (&str, bool)| !clear && paint != "none" && paint != "transparent";
        !self.faded && [self.fill, self.stroke].into_iter().zip(self.clear).any(shows)
    }

    /// The stroke's colour, or else the fill's. A gradient or pattern has none.
    pub fn color(self) -> Option<Rgb> {
        let plain = |paint| match Paint::from_str(paint).ok()? {
            Paint::Color(color) => Some(color),
            Paint::CurrentColor => svgtypes::Color::from_str(self.color).ok(),
            _ => None,
        };
        plain(self.stroke).or_else(|| plain(self.fill)).map(|color| Rgb([color.red, color.green, color.blue]))
    }
}
