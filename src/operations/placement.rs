/// Where the result of an edit goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// In the place of its input, unless the tool is one that always adds a shape.
    InPlace,
    /// At the end of the list, as a plain shape.
    Copy,
    /// At the end of the list, as a shape that is made again whenever an input changes.
    Following,
}
