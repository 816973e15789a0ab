use std::fmt;

use glam::DVec3;

use crate::numbers::Exact;

/// What one named setting of a tool is set to.
#[derive(Clone, Debug, PartialEq)]
pub enum SettingValue {
    Number(f64),
    Vector(DVec3),
    Flag(bool),
    /// One of a few choices, by its name.
    Word(String),
    /// Left to the tool.
    Unset,
}

/// As it would be typed on a command line.
impl fmt::Display for SettingValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => Exact(*number).fmt(f),
            Self::Vector(vector) => write!(f, "{},{},{}", Exact(vector.x), Exact(vector.y), Exact(vector.z)),
            Self::Flag(flag) => flag.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::Unset => f.write_str("unset"),
        }
    }
}
