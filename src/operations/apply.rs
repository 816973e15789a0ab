//! Making an edit.

use super::application::Application;
use super::edit::Edit;
use super::error::{OperationError, unfit};
use super::outcome::Outcome;
use super::tool::Takes;
use super::transaction::{Finished, Transaction};
use crate::document::{Derivation, Design, Object, ObjectId};

impl Design {
    /// Makes an edit. Pins are kept true, and the shapes that follow the objects follow.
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
        self.with_outcome(|design| Application::new(edit, self, design).run())
    }

    /// As [`Self::edited`], with the dependants left to the transaction, which also takes the warnings.
    pub(crate) fn begin_edit(&self, edit: &Edit) -> Result<(Transaction, Outcome), OperationError> {
        edit.check()?;
        let (mut transaction, mut outcome) =
            Transaction::begin(self, |design| Application::new(edit, self, design).run())?;
        transaction.warn_first(std::mem::take(&mut outcome.warnings));
        outcome.list_differences(self, &transaction.preview(self, self));
        Ok((transaction, outcome))
    }

    /// A transaction, and what it did.
    pub(crate) fn with_outcome(
        &self,
        change: impl FnOnce(&mut Self) -> Result<Outcome, OperationError>,
    ) -> Result<(Self, Outcome), OperationError> {
        let (transaction, mut outcome) = Transaction::begin(self, change)?;
        let Finished { design, warnings } = transaction.finish(self, self);
        outcome.warnings.extend(warnings);
        outcome.list_differences(self, &design);
        Ok((design, outcome))
    }

    /// The edit that makes an object, if it follows others: its tool, its settings and its inputs.
    pub fn recipe(&self, id: ObjectId) -> Option<Edit> {
        let recipe = &self.derivation(id)?.recipe;
        let edit = Edit::with_boxed(recipe.tool().ok()?, recipe.inputs.clone());
        Some(Edit { tolerance: recipe.tolerance, ..edit.following() })
    }

    /// Why an object that follows others has only its last good shape, if it has.
    pub fn failure(&self, id: ObjectId) -> Option<&str> {
        self.derivation(id)?.failure.as_deref()
    }

    /// Gives an object that follows others another recipe. If that fails to run, the object keeps its last good
    /// shape and the outcome has a warning.
    ///
    /// # Errors
    /// If the object follows nothing, the edit makes no single result, or the object would come to follow itself.
    pub fn revise(&mut self, id: ObjectId, edit: &Edit) -> Result<Outcome, OperationError> {
        let (design, outcome) = self.with_outcome(|design| design.set_recipe(id, edit).map(|()| Outcome::default()))?;
        *self = design;
        Ok(outcome)
    }

    /// For use inside a transaction, which then runs the recipe.
    pub(crate) fn set_recipe(&mut self, id: ObjectId, edit: &Edit) -> Result<(), OperationError> {
        edit.clone().following().check()?;
        if edit.tool.about().takes == Takes::Each && edit.objects.len() > 1 {
            return Err(unfit("this tool makes one shape from one input"));
        }
        let old = self.derivation(id).ok_or(unfit("the object follows nothing"))?;
        let inputs: Vec<&Object> = self.whole_inputs(&edit.objects)?;
        let derivation = Derivation { recipe: self.recipe_for(edit, &inputs), ..old.clone() };
        self.set_origin(self.first_piece(id), derivation.into());
        self.checked_dependency_order().map_err(|_| unfit("the object would follow itself"))?;
        Ok(())
    }
}
