/// How a command is shown.
pub struct Wording {
    pub label: &'static str,
    pub tooltip: &'static str,
    /// The keys, parted by spaces, the usual one first. `Ctrl` is Cmd on macOS.
    pub keys: &'static str,
}

pub const fn words(label: &'static str, keys: &'static str, tooltip: &'static str) -> Wording {
    Wording { label, tooltip, keys }
}
