//! The one description of an edit, shared by the window, the command line and the library.

use super::error::{OperationError, Refusal, unfit};
use super::mapping::mapped_exactly;
use super::outcome::Outcome;
use super::tool::{Takes, Tool, Yields};
use super::transaction::Transaction;
use super::work::{Change, Inputs, Product};
use crate::document::{Design, Object, ObjectId};
use crate::shapes::Shape;

/// The tolerance that a refusal names is rounded for the message, so it is this much more than is needed.
const TOLERANCE_MARGIN: f64 = 1.01;

/// A tool with its settings, and the objects to apply it to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    pub(crate) tool: Box<dyn Tool>,
    /// Most tools work on each by itself. A loft takes them together, in this order.
    pub objects: Vec<ObjectId>,
    /// How far the result may stray, in the design's units. Without it, only an exact result is accepted.
    pub tolerance: Option<f64>,
    /// Where the result goes.
    pub placement: Placement,
    /// The window shows a result that misses the tolerance, and leaves the verdict to the person.
    pub(crate) accepts_a_miss: bool,
}

/// Where the result of an edit goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// In the place of its input, unless the tool is one that always adds a shape.
    InPlace,
    /// At the end of the list, as a plain shape.
    Copy,
}

impl PartialEq for Edit {
    fn eq(&self, other: &Self) -> bool {
        *self.tool == *other.tool
            && self.objects == other.objects
            && self.tolerance == other.tolerance
            && self.placement == other.placement
    }
}

impl Edit {
    /// An edit with one of the [`tools`](crate::tools).
    #[expect(private_bounds, reason = "only this crate's own tools can be applied")]
    pub fn new(tool: impl Tool, objects: impl IntoIterator<Item = ObjectId>) -> Self {
        Self::with_boxed(Box::new(tool), objects.into_iter().collect())
    }

    pub(crate) fn with_boxed(tool: Box<dyn Tool>, objects: Vec<ObjectId>) -> Self {
        Self { tool, objects, tolerance: None, placement: Placement::InPlace, accepts_a_miss: false }
    }

    /// The same edit, allowed to stray by this much.
    pub fn within(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Whether the inputs stay as they are.
    pub(crate) fn adds(&self) -> bool {
        self.placement != Placement::InPlace || self.tool.about().yields == Yields::Addition
    }

    fn check(&self) -> Result<(), OperationError> {
        let about = self.tool.about();
        if self.tolerance.is_some_and(|tolerance| !(0.0..f64::INFINITY).contains(&tolerance)) {
            return Err(unfit("a tolerance is a length of 0 or more"));
        }
        if self.placement != Placement::InPlace && about.yields == Yields::Change {
            return Err(unfit("this tool changes its object, and adds no shape that could follow it or be a copy"));
        }
        about.takes.refusal(self.objects.len()).map_or(Ok(()), |reason| Err(unfit(reason)))
    }

    /// Runs the tool once, and judges the result.
    fn product(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        self.tool.accepts(inputs.first())?;
        let mut product = self.tool.run(inputs)?;
        product.deviation = inputs.beyond_rounding(product.deviation);
        if product.deviation.distance > inputs.allowed() && !self.accepts_a_miss {
            return Err(Refusal::NeedsTolerance(product.deviation.distance * TOLERANCE_MARGIN).into());
        }
        Ok(product)
    }
}

impl Design {
    /// Makes an edit, and keeps the pins true.
    ///
    /// Of several objects, those that the tool does not suit stay as they are and are counted in a warning.
    ///
    /// # Errors
    /// If the tool suits none of the objects, or would stray by more than the tolerance. The design is then as it was.
    pub fn edit(&mut self, edit: &Edit) -> Result<Outcome, OperationError> {
        let (design, outcome) = self.edited(edit)?;
        *self = design;
        Ok(outcome)
    }

    pub(crate) fn edited(&self, edit: &Edit) -> Result<(Self, Outcome), OperationError> {
        edit.check()?;
        let Transaction { design, value: mut outcome, warnings } = self.transact(|design| {
            Application { edit, before: self, design, outcome: Outcome::default(), has_replaced: false }.run()
        })?;
        outcome.warnings.extend(warnings);
        outcome.list_differences(self, &design);
        Ok((design, outcome))
    }
}

/// An edit while it is being made. Every run of its tool sees the design as it was `before`.
struct Application<'a> {
    edit: &'a Edit,
    before: &'a Design,
    design: &'a mut Design,
    outcome: Outcome,
    has_replaced: bool,
}

impl Application<'_> {
    fn run(mut self) -> Result<Outcome, OperationError> {
        let objects: Option<Vec<&Object>> = self.edit.objects.iter().map(|&id| self.before.get(id)).collect();
        let objects = objects.ok_or(Refusal::NotInDesign)?;
        let groups = objects.chunks(if self.edit.tool.about().takes == Takes::Each { 1 } else { objects.len() });
        let group_count = groups.len();
        let mut refusals = Vec::new();
        for group in groups {
            let inputs = Inputs { design: self.before, objects: group, given_tolerance: self.edit.tolerance };
            let first = inputs.first();
            match self.edit.product(&inputs) {
                Ok(product) => self.keep(&inputs, product, group_count > 1).map_err(|error| error.on(first.id))?,
                Err(error) if error.tolerance_needed().is_some() => return Err(error.on(first.id)),
                Err(error) => refusals.push((first, error)),
            }
        }
        if let Some((object, error)) = refusals.first() {
            if refusals.len() == group_count {
                return Err(error.clone().on(object.id));
            }
            let (count, name) = (refusals.len(), object.quoted_name());
            self.outcome.warnings.push(format!("{count} of the objects stayed as they were, first {name}: {error}"));
        }
        if self.has_replaced {
            let warnings = self.design.find_pins_again(self.before, 2.0 * self.outcome.deviation());
            self.outcome.warnings.extend(warnings);
        }
        Ok(self.outcome)
    }

    fn keep(&mut self, inputs: &Inputs, product: Product, is_one_of_many: bool) -> Result<(), OperationError> {
        let first = inputs.first();
        if product.deviation.distance > 0.0 {
            self.outcome.deviations.push((first.id, product.deviation));
        }
        for warning in product.warnings {
            self.outcome.warnings.push(if is_one_of_many {
                format!("{}: {warning}", first.quoted_name())
            } else {
                warning
            });
        }
        match product.change {
            Change::Shapes(shapes) if self.edit.adds() => self.add(inputs, shapes),
            Change::Mapped(map) if self.edit.adds() => self.add(inputs, vec![mapped_exactly(&first.shape, map)?]),
            Change::Shapes(shapes) => {
                self.design.replace_by_parts(first, shapes);
                self.has_replaced = true;
            }
            Change::Mapped(map) => self.design.set_shape(first.id, mapped_exactly(&first.shape, map)?),
            Change::Reshaped(shape) => self.design.set_shape(first.id, shape),
            Change::Design(design) => *self.design = *design,
        }
        Ok(())
    }

    fn add(&mut self, inputs: &Inputs, shapes: Vec<Shape>) {
        let tool = &self.edit.tool;
        let source = inputs.first();
        let Some(shape) = shapes.first().cloned() else { return };
        let added = match tool.about().yields {
            Yields::ChangeOrCopy => self.design.add_like(source, shape),
            Yields::Addition | Yields::Change => self.design.add(shape),
        };
        added.name = tool.name_for(&source.name);
        added.locked = false;
        let added = added.clone();
        self.design.replace_by_parts(&added, shapes);
        for pin in tool.pins(inputs, added.id) {
            self.design.set_pin(pin.site, Some(pin.level));
        }
    }
}
