//! Imports run one way: between modules, and between the files of the modules that people extend most.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const LAYERS: [&str; 20] = [
    "background",
    "numbers",
    "notices",
    "expression",
    "nurbs",
    "analysis",
    "fitting",
    "mesh",
    "implicit",
    "brep",
    "shapes",
    "explain",
    "document",
    "operations",
    "formats",
    "library",
    "scene",
    "editor",
    "ui",
    "cli",
];

/// A module's path from the crate's root, such as `["ui", "files"]`.
type ModulePath = Vec<String>;

fn files_under(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The code of each module, without its comments and tests.
fn modules() -> BTreeMap<ModulePath, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut modules = BTreeMap::new();
    for file in files_under(&root) {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let mut path: ModulePath = name.iter().map(|part| part.to_string_lossy().into_owned()).collect();
        path.retain(|part| part != "mod");
        if path.iter().any(|part| part.contains("test")) || path == ["lib"] || path == ["main"] {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        modules.insert(path, lines.join("\n"));
    }
    modules
}

/// What the code names through `crate::`, `super::` and `self::`, each from the crate's root.
fn paths_in(module: &ModulePath, code: &str) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    for (start, depth) in [("crate::", 0), ("super::", module.len() - 1), ("self::", module.len())] {
        for rest in code.split(start).skip(1) {
            let length = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(rest.len());
            let (stem, after) = rest.split_at(length);
            let names = after.strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
            for name in names.split(',') {
                let own = format!("{stem}{}", name.trim());
                paths.push(module[..depth].iter().cloned().chain(own.split("::").map(String::from)).collect());
            }
        }
    }
    paths
}

/// The code's `pub use` statements, and all the rest.
fn split_off_exports(code: &str) -> (String, String) {
    let (exports, rest): (Vec<&str>, Vec<&str>) = code.split_inclusive(';').partition(|statement| {
        ["pub use", "pub(crate) use"].iter().any(|start| statement.trim_start().starts_with(start))
    });
    (exports.concat(), rest.concat())
}

/// The module that defines what a path names.
fn home(modules: &BTreeMap<ModulePath, String>, path: &[String]) -> Option<ModulePath> {
    let depth = (1..=path.len()).rfind(|&depth| modules.contains_key(&path[..depth]))?;
    let module = path[..depth].to_vec();
    let exports = paths_in(&module, &split_off_exports(&modules[&module]).0);
    match exports.iter().find(|export| export.last() == path.get(depth)) {
        Some(export) => home(modules, export),
        None => Some(module),
    }
}

#[test]
fn a_module_uses_only_those_before_it() {
    let mut imports = 0;
    for (module, code) in modules() {
        let layer = module[0].as_str();
        let own = LAYERS.iter().position(|&name| name == layer).expect("every module has a place in the list");
        for path in paths_in(&module, &code) {
            let used = path[0].as_str();
            let needs_window = ["editor", "ui"].contains(&used);
            assert!(LAYERS[..=own].contains(&used) && !(layer == "cli" && needs_window), "{module:?} uses {used}");
            imports += 1;
        }
        for (library, user) in [("egui::", "ui"), ("eframe::", "ui"), ("wgpu::", "ui"), ("clap::", "cli")] {
            assert!(layer == user || !code.contains(library), "{module:?} uses {library}");
        }
    }
    assert!(imports > 100);
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    let modules = modules();
    let is_checked = |module: &ModulePath| {
        ["ui", "cli", "editor", "operations", "formats/knot"].iter().any(|name| module.join("/").starts_with(name))
    };
    let mut imports: BTreeMap<ModulePath, BTreeSet<ModulePath>> = BTreeMap::new();
    for (module, code) in modules.iter().filter(|(module, _)| is_checked(module)) {
        let paths = paths_in(module, &split_off_exports(code).1);
        let homes = paths.iter().filter_map(|path| home(&modules, path));
        imports.insert(module.clone(), homes.filter(|home| home != module).collect());
    }
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 300);

    // A file that imports none of those left, or that none of them imports, is on no circle.
    while let Some(outermost) = imports.keys().find(|&module| {
        !imports[module].iter().any(|used| imports.contains_key(used))
            || !imports.values().any(|used| used.contains(module))
    }) {
        imports.remove(&outermost.clone());
    }
    let mut circles = String::new();
    for (module, used) in &imports {
        let names: Vec<String> =
            used.iter().filter(|used| imports.contains_key(*used)).map(|used| used.join("/")).collect();
        circles += &format!("{} uses {}\n", module.join("/"), names.join(", "));
    }
    assert!(circles.is_empty(), "{circles}");
}
