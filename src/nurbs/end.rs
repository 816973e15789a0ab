/// One end of an open curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// At the first parameter.
    Start,
    /// At the last parameter.
    End,
}

impl End {
    pub(crate) const BOTH: [Self; 2] = [Self::Start, Self::End];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::End => "end",
        }
    }

    pub(crate) fn of<T: Copy>(self, pair: [T; 2]) -> T {
        pair[self as usize]
    }
}
