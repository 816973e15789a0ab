//! The tools that take the pointer. Each works on the workspace alone.

mod arrange;
mod drag;
mod path;
mod pen;
mod pencil;
mod pending;
mod placing;
mod pointer;

pub use self::arrange::{Arrange, Arrangement};
pub use self::drag::Gesture;
pub use self::pen::{Pen, Symmetry};
pub use self::pencil::Pencil;
pub use self::pending::Pending;
pub use self::placing::Typed;
pub use self::pointer::{Modifiers, Pointer, PointerTool};
