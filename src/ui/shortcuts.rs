//! The keys of each command.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use crate::editor::{Command, all_commands};

fn shortcuts(command: Command) -> impl Iterator<Item = KeyboardShortcut> {
    command.wording().keys.split_whitespace().filter_map(|keys| {
        let held = |name, modifier| if keys.contains(name) { modifier } else { Modifiers::NONE };
        let modifiers =
            held("Ctrl+", Modifiers::COMMAND) | held("Shift+", Modifiers::SHIFT) | held("Alt+", Modifiers::ALT);
        Some(KeyboardShortcut::new(modifiers, Key::from_name(keys.rsplit('+').next()?)?))
    })
}

/// The command's usual keys as this system writes them.
pub fn describe(ctx: &Context, command: Command) -> Option<String> {
    let shortcut = shortcuts(command).next()?;
    Some(ctx.format_shortcut(&shortcut).replace("OpenBracket", "[").replace("CloseBracket", "]"))
}

pub fn command_for(key: Key, modifiers: Modifiers) -> Option<Command> {
    let bound = |modifiers: Modifiers| {
        let matches =
            |shortcut: KeyboardShortcut| shortcut.logical_key == key && modifiers.matches_exact(shortcut.modifiers);
        all_commands().into_iter().map(|(_, command)| command).find(|&command| shortcuts(command).any(matches))
    };
    // Some keyboards need Shift to reach a digit or a plus sign.
    let symbol = !key.symbol_or_name().starts_with(|c: char| c.is_ascii_alphabetic());
    // Escape must cancel a drag whatever is being held for it.
    bound(modifiers)
        .or_else(|| (key == Key::Escape || (symbol && modifiers.shift_only())).then(|| bound(Modifiers::NONE))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shortcut_is_known_and_means_one_command() {
        for (_, command) in all_commands() {
            assert_eq!(shortcuts(command).count(), command.wording().keys.split_whitespace().count(), "{command:?}");
            for shortcut in shortcuts(command) {
                assert_eq!(command_for(shortcut.logical_key, shortcut.modifiers), Some(command));
            }
        }
    }
}
