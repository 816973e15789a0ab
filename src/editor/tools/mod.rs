//! The tools that take the pointer. Each works on the workspace alone.

mod arrange;
mod drag;
mod outline;
mod path;
mod pen;
mod pencil;
mod pending;
mod placing;
mod pointer;
mod shaper;
mod stops;
mod tape;
mod trimmer;
mod work_plane;

pub use self::arrange::{Arrange, Arrangement};
pub use self::drag::Gesture;
pub use self::outline::Outline;
pub use self::pen::{Pen, Symmetry};
pub use self::pencil::Pencil;
pub use self::pending::Pending;
pub use self::placing::Typed;
pub use self::pointer::{Modifiers, Pointer, PointerTool};
pub use self::shaper::Shaper;
pub use self::tape::Tape;
pub use self::trimmer::Trimmer;
