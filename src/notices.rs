//! The notices that must go with the program, for the fonts and icons inside it.

/// What each is for, and its text.
pub const NOTICES: [(&str, &str); 6] = [
    ("Knotwork", include_str!("../LICENSE")),
    ("Inter, the font of the window and of figures", include_str!("../assets/licences/inter.txt")),
    ("Lucide, the icons", include_str!("../assets/licences/lucide.txt")),
    ("Hack, the font of fixed width", include_str!("../assets/licences/hack.txt")),
    ("Ubuntu Light, a fallback font", include_str!("../assets/licences/ubuntu-font.txt")),
    ("emoji-icon-font, a few symbols", include_str!("../assets/licences/emoji-icon-font.txt")),
];
