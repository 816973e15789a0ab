//! The `knotwork` program.

fn main() -> std::process::ExitCode {
    knotwork::run()
}
