//! What every tool says about itself. The menus, the tool card and `knotwork edit` are made from this.

use std::fmt::Debug;

use dyn_clone::DynClone;
use glam::DAffine3;

use super::aid::{Adjustment, Aid};
use super::error::OperationError;
use super::placement::Placement;
use super::section::Section;
use super::settings::Setting;
use super::situation::Situation;
use super::work::{Inputs, Product};
use crate::document::{Design, Object, ObjectId, Pin, SettingValue};
use crate::fitting::USUAL_TOLERANCE;
use crate::shapes::{Curve, Shape};

/// First tolerances for the window: one that cannot be seen, and one that leaves room to smooth.
pub const FINE_TOLERANCE: f64 = 0.5 * USUAL_TOLERANCE;
pub const COARSE_TOLERANCE: f64 = 5.0 * USUAL_TOLERANCE;

/// A tool with its settings.
pub(crate) trait Tool: Debug + DynClone + Send + Sync + 'static {
    fn about(&self) -> About;

    fn settings(&mut self) -> Vec<Setting<'_>> {
        Vec::new()
    }

    /// Its places in the menus and the palette. A tool that the window offers as a gesture has none.
    fn menu_items(&self) -> Vec<MenuItem>;

    /// Why the tool does not suit an object, as far as a glance can tell. Most tools take any curve.
    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.shape.as_curve()?;
        Ok(())
    }

    /// Sets what the window starts with, or says why the tool is of no use now.
    fn suggest(&mut self, _: &mut Situation) -> Result<(), OperationError> {
        Ok(())
    }

    /// Whether its menu item has a tick.
    fn is_in_force(&self, _: &Situation) -> bool {
        false
    }

    /// The window's first tolerance as a share of the object's size, if the result depends on one.
    fn first_tolerance(&self) -> Option<f64> {
        None
    }

    /// The largest deviation that will be accepted.
    fn allowance(&self, inputs: &Inputs) -> f64 {
        inputs.allowed()
    }

    /// Does the work, and measures the result.
    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError>;

    /// Puts inputs that nobody has ordered in the order that suits it.
    fn arrange(&self, _: &Design, _objects: &mut Vec<ObjectId>) {}

    /// The name of a shape that it adds.
    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} {}", self.about().title.to_lowercase())
    }

    /// How a shape that it adds or leaves in place of its input is painted.
    fn painting(&self) -> Painting {
        Painting::AsInput
    }

    /// Whether the work goes on with what it has parted from its input, and not with the rest.
    fn selects_the_part(&self) -> bool {
        false
    }

    /// How many of the first inputs its result stands in for. They are hidden when that is added beside them.
    fn replaced_inputs(&self) -> usize {
        0
    }

    /// Puts its settings in the form in which they keep their meaning while the inputs change.
    fn prepare_to_follow(&mut self, _: &Inputs) {}

    /// Moves its settings with a map of the inputs, and says whether the result is then the old one under that map.
    fn carry(&mut self, _map: DAffine3, _first_input: &Shape) -> bool {
        true
    }

    /// For a shape that follows: its curve as the tool needs it, given what it was when the tool last held it.
    fn held_input(&self, _curve: &Curve, _before: Option<&Curve>) -> Option<Curve> {
        None
    }

    /// The pins that hold a shape that it adds to its inputs.
    fn pins(&self, _: &Inputs, _made: ObjectId) -> Vec<Pin> {
        Vec::new()
    }

    /// Changes the settings for one of its inputs, or for one corner.
    fn adjust(&mut self, _: &Inputs, _input: usize, _: Adjustment) {}

    /// What the canvas shows of its settings, beside the shape that it made.
    fn aids(&self, _made: &Shape) -> Vec<Aid> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(Tool);

impl dyn Tool {
    pub fn run_if_suited(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        if self.about().takes != Takes::Region {
            self.accepts(inputs.first())?;
        }
        self.run(inputs)
    }

    pub fn values(&self) -> Vec<(&'static str, SettingValue)> {
        let mut tool = dyn_clone::clone_box(self);
        tool.settings().iter().map(|setting| (setting.key, setting.field.value())).collect()
    }
}

impl PartialEq for dyn Tool {
    fn eq(&self, other: &Self) -> bool {
        self.about().name == other.about().name && self.values() == other.values()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct About {
    /// The word after `knotwork edit`, and in files.
    pub name: &'static str,
    /// On the tool card and in the undo menu.
    pub title: &'static str,
    /// The command line's help, and the tooltip unless a menu item has its own.
    pub summary: &'static str,
    pub takes: Takes,
    pub yields: Yields,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// Any number of objects, each by itself.
    Each,
    /// Any number of objects together, such as the outlines of a region.
    Region,
    /// Two shapes or more, each with all its outlines.
    Shapes,
    /// One object, since a setting names a place on it.
    One,
    /// One object, and the others that it works with.
    Partners { least: usize, most: usize },
    /// Several curves together, in order. The `advice` says how many.
    Curves { least: usize, most: usize, advice: &'static str },
}

impl Takes {
    /// Why this many objects will not do, if they will not.
    pub fn refusal(self, count: usize) -> Option<&'static str> {
        match self {
            Self::Curves { least, most, advice } => (!(least..=most).contains(&count)).then_some(advice),
            _ if count == 0 => Some("there is no object to work on"),
            Self::Each | Self::Region => None,
            Self::Shapes => (count < 2).then_some("select two shapes or more"),
            Self::One => (count > 1).then_some("this tool takes one object at a time"),
            Self::Partners { least, .. } if count <= least => Some("this tool needs another object to work with"),
            Self::Partners { most, .. } => (count - 1 > most).then_some("this tool takes fewer objects"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yields {
    /// Its inputs, changed.
    Change,
    /// A new shape beside its inputs.
    Addition,
    /// A shape that takes its input's place, or that is added as a copy.
    ChangeOrCopy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Painting {
    AsInput,
    /// With its input's fill, stroke and layer, although it is an addition.
    AsCopy,
    /// A copy is a bare line, such as a cutter follows.
    Hairline,
    /// As the input, and all its pieces are the outlines of one shape.
    AsOneShape,
}

/// A way into a tool from the menus, with the settings that this way stands for.
#[derive(Debug)]
pub struct MenuItem {
    pub(crate) tool: Box<dyn Tool>,
    pub section: Section,
    pub label: String,
    /// Parted by spaces, the usual one first.
    pub keys: &'static str,
    pub tooltip: &'static str,
    pub pace: Pace,
    /// Where the result goes at first, if the tool can add a shape.
    pub placement: Placement,
}

impl PartialEq for MenuItem {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// How much the window shows before it keeps a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// Nothing: the change is quick, and plain to see.
    AtOnce,
    /// An exact result is kept, and any other waits with its deviation.
    WaitsIfInexact,
    /// The result waits beside its settings.
    Waits,
}

impl MenuItem {
    /// A label that ends in an ellipsis promises settings, so its tool waits.
    pub(crate) fn new(tool: impl Tool, section: Section, label: impl Into<String>) -> Self {
        let label = label.into();
        let pace = if label.ends_with('…') { Pace::Waits } else { Pace::WaitsIfInexact };
        Self {
            tooltip: tool.about().summary,
            tool: Box::new(tool),
            section,
            label,
            keys: "",
            pace,
            placement: Placement::Following,
        }
    }

    pub fn keys(self, keys: &'static str) -> Self {
        Self { keys, ..self }
    }

    pub fn tooltip(self, tooltip: &'static str) -> Self {
        Self { tooltip, ..self }
    }

    pub fn without_following(self) -> Self {
        Self { placement: Placement::Copy, ..self }
    }

    pub fn in_place(self) -> Self {
        Self { placement: Placement::InPlace, ..self }
    }

    pub fn at_once(self) -> Self {
        Self { pace: Pace::AtOnce, ..self }
    }
}
