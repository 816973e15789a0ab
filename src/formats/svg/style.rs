//! The CSS properties of each element.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};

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
