//! Every dependency, on every system, may be shipped in an MIT-licensed program.

use std::process::Command;

use spdx::{Expression, ParseMode};

const PERMISSIVE: [&str; 8] =
    ["MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "Zlib", "BSL-1.0", "Unicode-3.0"];

/// These hold fonts, whose notices are in `assets/licences/`. Another such crate needs its notice there first.
const FONT_CRATES: [&str; 2] = ["damascene-fonts-inter", "epaint_default_fonts"];
const FONT_LICENCES: [&str; 2] = ["OFL-1.1", "Ubuntu-font-1.0"];

#[test]
#[ignore = "downloads the dependencies of every system"]
fn every_dependency_has_a_licence_that_allows_shipping_it() {
    let arguments = ["tree", "--locked", "--edges=normal", "--target=all", "--prefix=none", "--format={l}|{p}"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let listing = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && listing.contains("|egui "), "{}", String::from_utf8_lossy(&output.stderr));
    for (licence, package) in listing.lines().filter_map(|line| line.split_once('|')) {
        let holds_fonts = FONT_CRATES.iter().any(|name| package.starts_with(name));
        let is_allowed = |term: &spdx::LicenseReq| {
            term.license
                .id()
                .is_some_and(|id| PERMISSIVE.contains(&id.name) || (holds_fonts && FONT_LICENCES.contains(&id.name)))
        };
        let terms = Expression::parse_mode(licence, ParseMode::LAX);
        assert!(terms.is_ok_and(|terms| terms.evaluate(is_allowed)), "{package} is under {licence:?}");
    }
}
