//! The window: the only module that knows egui.

mod app;
mod axis_widget;
mod backdrop;
mod canvas;
mod console;
mod drawing_card;
mod faults;
mod fields;
mod files;
mod gallery;
mod gpu;
mod help;
mod input_queue;
mod inspector;
mod joint_card;
mod keys;
mod menus;
mod objects;
mod paint;
mod plots;
#[cfg(feature = "probe")]
pub mod probe;
mod search;
mod shortcuts;
mod state;
mod status;
mod swatch;
#[cfg(test)]
mod tests;
mod theme;
mod thinning;
mod tool_card;
mod tool_settings;
mod toolbar;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::ExitCode;

use self::app::{App, Startup};
use self::faults::{Fault, Faults};
use self::files::Dialogs;
use crate::editor::Rescue;

/// `knotwork.svg` beside it, drawn at 128 pixels.
const ICON: &[u8] = include_bytes!("../../assets/desktop/knotwork.png");

/// Opens the window, or says in a sentence why it cannot.
pub fn open_window(files: Vec<PathBuf>) -> Result<ExitCode, String> {
    if cfg!(windows) { console::apart(|| show(files)) } else { show(files) }
}

fn show(files: Vec<PathBuf>) -> Result<ExitCode, String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err("there is no display to open a window on".into());
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("knotwork")
        .with_title("Knotwork")
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([800.0, 520.0]);
    let mut options = eframe::NativeOptions { viewport, ..Default::default() };
    gpu::ask_for_full_limits(&mut options.wgpu_options);
    // The default menu's Quit ends the program without asking the window, and its Hide takes Cmd+H.
    #[cfg(target_os = "macos")]
    {
        use winit::platform::macos::EventLoopBuilderExtMacOS;
        options.event_loop_builder = Some(Box::new(|builder| {
            builder.with_default_menu(false);
        }));
    }
    let faults = Faults::default();
    let rescue = Rescue::default();
    faults.watch_panics(rescue.clone());
    let create = |context: &eframe::CreationContext<'_>| {
        let startup = Startup {
            settings: context
                .storage
                .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
                .unwrap_or_default(),
            gpu: context.wgpu_render_state.clone(),
            dialogs: Dialogs::available(context),
            autosaves: eframe::storage_dir("knotwork").map(|folder| folder.join("autosaves")),
            rescue: rescue.clone(),
            faults: faults.clone(),
            files,
        };
        Ok(Box::new(App::new(&context.egui_ctx, startup)) as Box<dyn eframe::App>)
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| eframe::run_native("knotwork", options, Box::new(create))));
    let outcome = match (outcome, faults.take()) {
        (_, Some(Fault::DeviceLost(cause))) => {
            return Ok(stop(&format!("The graphics device was lost ({cause})."), &rescue));
        }
        (Err(_), _) => return Ok(stop("Knotwork stopped on an internal fault.", &rescue)),
        (Ok(outcome), _) => outcome,
    };
    outcome.map(|()| ExitCode::SUCCESS).map_err(|error| match error {
        eframe::Error::Wgpu(cause) => format!(
            "no graphics driver would start ({cause}); install your GPU's Vulkan or OpenGL driver, \
             or mesa-vulkan-drivers to draw without a GPU"
        ),
        _ => format!("the window could not be opened ({error})"),
    })
}

fn stop(cause: &str, rescue: &Rescue) -> ExitCode {
    let message = format!("{cause} {}", faults::rescued(rescue));
    eprintln!("knotwork: {message}");
    faults::show_message(&message);
    ExitCode::FAILURE
}
