//! A tool's named settings. The tool card, the inspector, the command line and the file all read this one list.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use glam::DVec3;

use crate::analysis::Level;
use crate::document::SettingValue;
use crate::numbers;
use crate::nurbs::Along;

pub const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

pub struct Setting<'a> {
    /// Its name in files and on the command line.
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub field: Field<'a>,
    pub argument: Argument,
    /// The setting whose value this one takes if a command line leaves it out.
    pub same_as: Option<&'static str>,
    /// The window leaves it out while the other settings give it nothing to do.
    pub is_idle: bool,
}

/// How a command line gives a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Required,
    /// After the required ones, or left out.
    Optional,
    /// As `--key VALUE`, or left out.
    Named,
}

impl<'a> Setting<'a> {
    pub fn new(key: &'static str, label: &'static str, field: Field<'a>, help: &'static str) -> Self {
        Self { key, label, help, field, argument: Argument::Required, same_as: None, is_idle: false }
    }

    pub fn idle_if(self, is_idle: bool) -> Self {
        Self { is_idle, ..self }
    }

    pub fn optional(self) -> Self {
        Self { argument: Argument::Optional, ..self }
    }

    pub fn named(self) -> Self {
        Self { argument: Argument::Named, ..self }
    }

    pub fn or_same_as(self, key: &'static str) -> Self {
        Self { same_as: Some(key), ..self }
    }

    /// Where on its object a tool works.
    pub fn parameter(u: &'a mut f64) -> Self {
        Self::new("u", "At", Field::Parameter(u), "The parameter")
    }

    pub fn degree(degree: &'a mut usize) -> Self {
        Self::new("degree", "Degree", Field::Count(degree, 1..=11), "The degree")
    }

    pub fn level(level: &'a mut Level, offered: &[Level]) -> Self {
        let options = offered.iter().map(|&level| (level, Word::of_level(level)));
        Self::new("level", "Level", Field::choice(level, options), "The level of continuity")
    }

    pub fn axis(axis: &'a mut usize) -> Self {
        let options =
            [0, 1, 2].map(|axis| (axis, Word::new(AXIS_NAMES[axis], AXIS_NAMES[axis], "Move along this axis")));
        Self::new("axis", "Along", Field::choice(axis, options), "The axis that the shapes move along")
    }

    /// The window leaves it out while it is zero, as it is if no input is a curve.
    pub fn projection(direction: &'a mut DVec3) -> Self {
        let help = "The way in which a curve is projected, if not along the normal of its plane";
        let is_idle = *direction == DVec3::ZERO;
        Self::new("direction", "Project along", Field::Direction(direction), help).named().idle_if(is_idle)
    }

    pub fn corners(corners: &'a mut Vec<usize>) -> Self {
        Self::new("corners", "Corners", Field::Corners(corners), "Only these corners, counted from 0").named()
    }

    /// Which parameter of a surface a tool is about.
    pub fn along<T: From<Along> + Copy + PartialEq>(along: &'a mut T) -> Self {
        let options = Along::BOTH.map(|along| {
            let help = along.of(["The surface's first parameter", "The surface's second parameter"]);
            (T::from(along), Word::new(along.name(), along.name(), help))
        });
        Self::new("along", "Parameter", Field::choice(along, options), "The parameter of a surface").named()
    }
}

/// What a setting means, which decides how it is typed and shown.
pub enum Field<'a> {
    /// A length to one side or the other.
    Distance(&'a mut f64),
    /// A place along a direction.
    Coordinate(&'a mut f64),
    /// Above 0.
    Length(&'a mut f64),
    Degrees(&'a mut f64),
    Number(&'a mut f64, RangeInclusive<f64>),
    /// A parameter of the object, which the window takes from the cursor.
    Parameter(&'a mut f64),
    Count(&'a mut usize, RangeInclusive<usize>),
    /// A count that may be left to the tolerance.
    FreeCount(&'a mut Option<usize>, RangeInclusive<usize>),
    /// A point or a displacement.
    Vector(&'a mut DVec3),
    /// Usually one of the axes.
    Direction(&'a mut DVec3),
    Flag(&'a mut bool),
    Choice(Choice<'a>),
    /// A share for each input, in order. Those that are left out are 0.
    Shares(&'a mut Vec<f64>),
    /// Some of the inputs, counted from 0.
    Picks(&'a mut Vec<usize>),
    /// Some of a curve's corners, counted from 0. None stands for all.
    Corners(&'a mut Vec<usize>),
}

/// One of the options of a choice.
#[derive(Clone, Debug)]
pub struct Word {
    /// In files and on the command line.
    pub name: Cow<'static, str>,
    pub label: &'static str,
    pub help: &'static str,
}

impl Word {
    pub fn new(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self { name: name.into(), label, help }
    }

    pub fn of_level(level: Level) -> Self {
        match level {
            Level::C0 => Self::new("C0", "G0", "Make the ends meet"),
            Level::G1 => Self::new("G1", "G1", "Give both sides one direction"),
            Level::C1 => Self::new("C1", "C1", "Give both sides one first derivative"),
            Level::G2 => Self::new("G2", "G2", "Give both sides one direction and one curvature"),
            Level::C2 => Self::new("C2", "C2", "Give both sides the same first and second derivative"),
        }
    }
}

pub struct Choice<'a> {
    pub words: Vec<Word>,
    pub chosen: Option<usize>,
    pub choose: Box<dyn FnMut(usize) + 'a>,
}

impl Choice<'_> {
    /// Takes a name or a label, whatever its case and accents.
    fn position(&self, typed: &str) -> Option<usize> {
        let plain = |text: &str| text.trim().to_lowercase().replace('é', "e").replace([' ', '_'], "-");
        let typed = plain(typed);
        let by_name = self.words.iter().position(|word| plain(&word.name) == typed);
        by_name.or_else(|| self.words.iter().position(|word| plain(word.label) == typed))
    }
}

/// A value that does not suit its setting.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("expected {0}")]
pub struct Unsuitable(String);

impl<'a> Field<'a> {
    pub fn choice<T: Copy + PartialEq>(value: &'a mut T, options: impl IntoIterator<Item = (T, Word)>) -> Self {
        let (values, words): (Vec<T>, Vec<Word>) = options.into_iter().unzip();
        let chosen = values.iter().position(|option| option == value);
        Self::Choice(Choice { words, chosen, choose: Box::new(move |index| *value = values[index]) })
    }

    pub fn value(&self) -> SettingValue {
        match self {
            Self::Distance(value)
            | Self::Coordinate(value)
            | Self::Length(value)
            | Self::Degrees(value)
            | Self::Number(value, _)
            | Self::Parameter(value) => SettingValue::Number(**value),
            Self::Count(count, _) => SettingValue::Number(**count as f64),
            Self::FreeCount(count, _) => count.map_or(SettingValue::Unset, |count| SettingValue::Number(count as f64)),
            Self::Vector(vector) | Self::Direction(vector) => SettingValue::Vector(**vector),
            Self::Flag(flag) => SettingValue::Flag(**flag),
            Self::Shares(shares) => listed(shares.iter().copied()),
            Self::Picks(picks) | Self::Corners(picks) => listed(picks.iter().map(|&pick| pick as f64)),
            Self::Choice(choice) => match choice.chosen {
                Some(index) => SettingValue::Word(choice.words[index].name.to_string()),
                None => SettingValue::Unset,
            },
        }
    }

    /// The ranges only guide the window. Whether a value makes sense is for the tool to say.
    pub fn set(&mut self, new: &SettingValue) -> Result<(), Unsuitable> {
        let unsuitable = Unsuitable(self.expected());
        let whole = |number: f64| (number >= 0.0 && number.fract() == 0.0).then_some(number as usize);
        match (self, new) {
            (field, SettingValue::Word(text)) => field.set_from_text(text).ok_or(unsuitable)?,
            (
                Self::Distance(value)
                | Self::Coordinate(value)
                | Self::Length(value)
                | Self::Degrees(value)
                | Self::Number(value, _)
                | Self::Parameter(value),
                SettingValue::Number(number),
            ) => **value = *number,
            (Self::Count(count, _), SettingValue::Number(number)) => **count = whole(*number).ok_or(unsuitable)?,
            (Self::FreeCount(count, _), SettingValue::Number(number)) => {
                **count = Some(whole(*number).ok_or(unsuitable)?);
            }
            (Self::Vector(vector) | Self::Direction(vector), SettingValue::Vector(new)) => **vector = *new,
            (Self::Flag(flag), SettingValue::Flag(new)) => **flag = *new,
            (field @ (Self::Shares(_) | Self::Picks(_) | Self::Corners(_)), SettingValue::Number(_)) => {
                field.set_from_text(&new.to_string()).ok_or(unsuitable)?;
            }
            (_, SettingValue::Unset) => {}
            _ => return Err(unsuitable),
        }
        Ok(())
    }

    fn set_from_text(&mut self, text: &str) -> Option<()> {
        let value = match self {
            Self::Choice(choice) => {
                let index = choice.position(text)?;
                choice.chosen = Some(index);
                (choice.choose)(index);
                return Some(());
            }
            Self::Shares(shares) => {
                **shares = text
                    .split(',')
                    .map(|share| numbers::parse(share).filter(|share| share.is_finite()))
                    .collect::<Option<_>>()?;
                return Some(());
            }
            Self::Picks(picks) | Self::Corners(picks) => {
                **picks = text.split(',').map(|pick| pick.trim().parse().ok()).collect::<Option<_>>()?;
                return Some(());
            }
            Self::Direction(_) => {
                let axis = AXIS_NAMES.iter().position(|name| name.eq_ignore_ascii_case(text.trim()));
                SettingValue::Vector(axis.map(|axis| DVec3::AXES[axis]).or_else(|| vector_from_text(text))?)
            }
            Self::Vector(_) => SettingValue::Vector(vector_from_text(text)?),
            Self::Flag(_) => SettingValue::Flag(text.parse().ok()?),
            Self::Distance(_)
            | Self::Coordinate(_)
            | Self::Length(_)
            | Self::Degrees(_)
            | Self::Number(..)
            | Self::Parameter(_)
            | Self::Count(..)
            | Self::FreeCount(..) => SettingValue::Number(numbers::parse(text)?),
        };
        self.set(&value).ok()
    }

    /// What may be typed for it.
    pub fn expected(&self) -> String {
        match self {
            Self::Distance(_)
            | Self::Coordinate(_)
            | Self::Length(_)
            | Self::Degrees(_)
            | Self::Number(..)
            | Self::Parameter(_) => "a number such as 0.5 or 1/3".into(),
            Self::Count(..) | Self::FreeCount(..) => "a whole number".into(),
            Self::Vector(_) => "two or three numbers such as 10,0,5".into(),
            Self::Direction(_) => "x, y, z or a direction such as 1,1,0".into(),
            Self::Flag(_) => "true or false".into(),
            Self::Shares(_) => "a number for each input, such as \"0,0.25\"".into(),
            Self::Corners(_) => "corners counted from 0, such as \"0,2\"".into(),
            Self::Picks(_) => "inputs counted from 0, such as \"1,3\"".into(),
            Self::Choice(choice) => {
                let names: Vec<&str> = choice.words.iter().map(|word| &*word.name).collect();
                format!("one of {}", names.join(", "))
            }
        }
    }
}

fn listed(numbers: impl Iterator<Item = f64>) -> SettingValue {
    let words: Vec<String> = numbers.map(|number| numbers::Exact(number).to_string()).collect();
    if words.is_empty() { SettingValue::Unset } else { SettingValue::Word(words.join(",")) }
}

fn vector_from_text(text: &str) -> Option<DVec3> {
    let coordinates: Vec<f64> = text.split(',').map(numbers::parse).collect::<Option<_>>()?;
    match coordinates[..] {
        [x, y] => Some(DVec3::new(x, y, 0.0)),
        [x, y, z] => Some(DVec3::new(x, y, z)),
        _ => None,
    }
}
