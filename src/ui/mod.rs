//! The window: the only module that knows egui.

mod app;
mod axis_widget;
mod backdrop;
mod canvas;
mod console;
mod drawing_card;
mod fields;
mod files;
mod gallery;
mod gpu;
mod help;
mod inspector;
mod joint_card;
mod keys;
mod menus;
mod objects;
mod paint;
mod plots;
#[cfg(feature = "probe")]
pub mod probe;
mod release;
mod search;
mod shortcuts;
mod state;
mod status;
mod swatch;
#[cfg(test)]
mod tests;
mod theme;
mod tool_card;
mod tool_settings;
mod toolbar;

use std::path::PathBuf;

use self::app::{App, Startup};
use self::files::Dialogs;
use crate::scene::picture;

const ICON_SIDE: u32 = 128;

/// Opens the window, or says in a sentence why it cannot.
pub fn open_window(files: Vec<PathBuf>) -> Result<(), String> {
    if cfg!(windows) { console::apart(|| show(files)) } else { show(files) }
}

fn show(files: Vec<PathBuf>) -> Result<(), String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err("there is no display to open a window on".into());
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("knotwork")
        .with_title("Knotwork")
        .with_icon(
            picture::icon(ICON_SIDE)
                .map(|rgba| egui::IconData { rgba, width: ICON_SIDE, height: ICON_SIDE })
                .unwrap_or_default(),
        )
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([800.0, 520.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |context: &eframe::CreationContext<'_>| {
        let startup = Startup {
            settings: context
                .storage
                .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
                .unwrap_or_default(),
            gpu: context.wgpu_render_state.clone(),
            dialogs: Dialogs::available(context),
            autosaves: eframe::storage_dir("knotwork").map(|folder| folder.join("autosaves")),
            files,
        };
        Ok(Box::new(App::new(&context.egui_ctx, startup)) as Box<dyn eframe::App>)
    };
    eframe::run_native("knotwork", options, Box::new(create)).map_err(|error| match error {
        eframe::Error::Wgpu(cause) => format!(
            "no graphics driver would start ({cause}); install your GPU's Vulkan or OpenGL driver, \
             or mesa-vulkan-drivers to draw without a GPU"
        ),
        _ => format!("the window could not be opened ({error})"),
    })
}
