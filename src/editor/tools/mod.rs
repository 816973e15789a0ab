//! The tools that take the pointer. Each works on the workspace alone.

mod arrange;
mod drag;
mod pen;
mod pencil;
mod pending;
mod pointer;

pub use self::arrange::{Arrange, Arrangement};
pub use self::drag::Gesture;
pub use self::pen::Pen;
pub use self::pencil::Pencil;
pub use self::pending::Pending;
pub use self::pointer::{Modifiers, Pointer, PointerTool};
