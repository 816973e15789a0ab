//! The command table: what can be asked for, where it is found, and carrying it out.

mod arranging;
mod availability;
mod command;
mod drawing;
mod layers;
mod menus;
mod objects;
mod operating;
mod points;
mod presets;
mod run;
mod wording;

pub use self::command::{Command, CopiedText, Pane};
pub use self::menus::{Entry, all_commands, context_menu, menu_bar};
