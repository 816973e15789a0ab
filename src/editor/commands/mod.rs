//! The command table: what can be asked for, where it is found, and carrying it out.

mod action;
mod arranging;
mod command;
mod menus;
mod objects;
mod operating;
mod presets;
mod run;
mod surfaces;
mod wording;

pub use self::action::Action;
pub use self::command::{Command, CopiedText, Pane};
pub use self::menus::{Entry, all_commands, context_menu, menu_bar};
pub use self::surfaces::SurfaceAction;
