//! The one way in which a design changes: make the change, then bring the rest of the design into line with it.

use crate::document::Design;

/// A design after a change, with all that follows from it.
pub struct Transaction<T> {
    pub design: Design,
    /// What the change itself returned.
    pub value: T,
    pub warnings: Vec<String>,
}

impl Design {
    /// This design stays as it is, so a failure costs nothing.
    pub(crate) fn transact<T, E>(&self, change: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<Transaction<T>, E> {
        let mut design = self.clone();
        let value = change(&mut design)?;
        let warnings = design.keep_pins(self);
        Ok(Transaction { design, value, warnings })
    }
}
