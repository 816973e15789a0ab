//! Imports run one way: a module uses only those before it.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 15] = [
    "background",
    "numbers",
    "nurbs",
    "analysis",
    "fitting",
    "mesh",
    "shapes",
    "explain",
    "document",
    "operations",
    "formats",
    "scene",
    "editor",
    "ui",
    "cli",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn a_module_uses_only_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = 0;
    for path in sources(&root) {
        let name = path.strip_prefix(&root).unwrap().to_string_lossy().into_owned();
        if name.contains("test") || ["lib.rs", "main.rs"].contains(&name.as_str()) {
            continue;
        }
        let own =
            LAYERS.iter().position(|layer| name.starts_with(layer)).expect("every module has a place in the list");
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for used in code.split("crate::").skip(1).map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next().unwrap())
        {
            let allowed = &LAYERS[..if LAYERS[own] == "cli" { own - 2 } else { own }];
            assert!(allowed.contains(&used) || used == LAYERS[own], "{name} uses {used}");
            imports += 1;
        }
        assert!(
            LAYERS[own] == "ui" || !["egui::", "eframe::", "wgpu::"].iter().any(|toolkit| code.contains(toolkit)),
            "{name} uses the toolkit"
        );
    }
    assert!(imports > 100);
}
