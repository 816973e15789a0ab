//! Editing without a toolkit: the open design, the selection, the tools and the commands.

mod commands;
mod hints;
mod notice;
mod pointer;
mod quantity;
mod session;
mod state;
mod tools;
mod workspace;

pub use self::commands::{Command, CopiedText, Entry, Pane, all_commands, context_menu, menu_bar};
pub use self::notice::{EditError, Notice, Offer, Tone};
pub use self::quantity::Quantity;
pub use self::session::{
    AUTOSAVE_INTERVAL, Autosave, Cell, EXAMPLES, Example, Recovery, Rescue, file_name, read_pasted,
};
pub use self::state::{Activity, Editor};
pub use self::tools::{Arrangement, Modifiers, Outline, Pointer, PointerTool, Symmetry};
pub use self::workspace::{Direction, Guide, Handles, Workspace};
