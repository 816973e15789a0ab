//! Short digests of what a file says, by which a reader can tell that someone has edited it by hand.

use std::hash::Hasher;

use fnv::FnvHasher;
use serde_json::Value;

/// The fields of an object that have no effect on its shape.
const LABELS: [&str; 12] = [
    "id",
    "name",
    "layer",
    "color",
    "color_by_layer",
    "hidden",
    "locked",
    "recipe",
    "piece_of",
    "fill",
    "stroke",
    "group",
];

/// Unaffected by the order of fields and the spelling of numbers, which other programs change when they save JSON.
/// Files hold these digests, so how they are made must never change.
#[derive(Default)]
pub struct Fingerprint(FnvHasher);

impl Fingerprint {
    pub fn add_shape(&mut self, object: &Value) {
        self.add_without(object, &LABELS);
    }

    pub fn add(&mut self, value: &Value) {
        self.add_without(value, &[]);
    }

    fn add_without(&mut self, value: &Value, left_out: &[&str]) {
        match value {
            // Adding zero turns -0 into 0.
            Value::Number(number) => self.0.write(&(number.as_f64().unwrap_or_default() + 0.0).to_le_bytes()),
            Value::Null | Value::Bool(_) | Value::String(_) => self.0.write(value.to_string().as_bytes()),
            Value::Array(items) => {
                for item in items {
                    self.add(item);
                }
                self.0.write(b"]");
            }
            Value::Object(fields) => {
                let mut names: Vec<&String> = fields.keys().filter(|name| !left_out.contains(&name.as_str())).collect();
                names.sort();
                for name in names {
                    self.0.write(name.as_bytes());
                    self.add(&fields[name]);
                }
                self.0.write(b"}");
            }
        }
    }

    pub fn text(&self) -> String {
        format!("{:016x}", self.0.finish())
    }
}
