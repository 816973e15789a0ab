//! The CSS properties of each element.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::css::{self, Block, Declaration};
use crate::formats::Warnings;
use crate::formats::text::excerpt;

/// A variable may stand for another this many times over, which also ends a circle of them.
const MAX_VARIABLE_STEPS: usize = 8;

/// From the least specific rule to the most.
pub struct Styles<'a>(Vec<(Selector<'a>, Vec<Declaration<'a>>)>);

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
        super::attribute(self.0, name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}

/// An element's own properties, from the weakest to the strongest.
pub struct Properties<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Styles<'a> {
    pub fn of(document: &'a Document, warnings: &mut Warnings) -> Self {
        let mut styles = Self(Vec::new());
        let elements = document.descendants().filter(|node| node.tag_name().name() == "style");
        for text in elements.flat_map(|node| node.children()).filter(Node::is_text).filter_map(|node| node.text()) {
            for block in css::blocks(text) {
                match block.prelude.strip_prefix("@media").map(str::trim) {
                    Some("all" | "screen") => {
                        for inner in css::blocks(block.body) {
                            styles.add(&inner, warnings);
                        }
                    }
                    _ => styles.add(&block, warnings),
                }
            }
        }
        styles.0.sort_by_key(|(selector, _)| selector.specificity());
        styles
    }

    fn add(&mut self, block: &Block<'a>, warnings: &mut Warnings) {
        if ["@font-face", "@charset", "@namespace"].iter().any(|harmless| block.prelude.starts_with(harmless)) {
            return;
        }
        for text in css::split(block.prelude, b',') {
            match Selector::parse(if text == ":root" { "svg" } else { text })
                .filter(|_| !block.prelude.starts_with('@'))
            {
                Some(selector) => self.0.push((selector, css::declarations(block.body))),
                None => warnings.count("ignored a style rule", format!("{:?}", excerpt(text))),
            }
        }
    }

    fn declared(&self, node: Node<'a, '_>) -> Properties<'a> {
        let rules = self.0.iter().filter(|(selector, _)| selector.matches(&Element(node)));
        let inline = css::declarations(super::attribute(node, "style").unwrap_or_default());
        let mut declared: Vec<_> =
            rules.flat_map(|(_, declarations)| declarations.iter().copied()).chain(inline).collect();
        declared.sort_by_key(|declaration| declaration.is_important);
        let own = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = own.map(|attribute| (attribute.name(), attribute.value()));
        Properties(attributes.chain(declared.iter().map(|declaration| (declaration.name, declaration.value))).collect())
    }

    pub fn properties(&self, node: Node<'a, '_>) -> Properties<'a> {
        let mut properties = self.declared(node);
        for (_, value) in &mut properties.0 {
            for _ in 0..MAX_VARIABLE_STEPS {
                let Some(inner) = value.trim().strip_prefix("var(").and_then(|rest| rest.strip_suffix(')')) else {
                    break;
                };
                let (name, fallback) = inner.split_once(',').unwrap_or((inner, "inherit"));
                let mut around = node.ancestors().filter(Node::is_element);
                *value = around.find_map(|element| self.declared(element).get(name.trim())).unwrap_or(fallback);
            }
        }
        properties
    }
}

impl<'a> Properties<'a> {
    /// The strongest first, since a browser passes over a value that it cannot read.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &'a str> {
        let values = self.0.iter().rev().filter(move |(key, _)| key.eq_ignore_ascii_case(name));
        values.map(|(_, value)| value.trim()).take_while(|value| !value.eq_ignore_ascii_case("inherit"))
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.all(name).next()
    }

    pub fn is(&self, name: &str, word: &str) -> bool {
        self.get(name).is_some_and(|value| value.eq_ignore_ascii_case(word))
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some() && !self.is(name, "none")
    }
}
