//! On Windows the subcommands need a console and the window must not keep one open. So the program starts itself
//! again without one for the window, and lets the first process end.

use std::process::{Command, ExitCode, Stdio};

const MARK: &str = "KNOTWORK_DETACHED";

pub fn apart(show: impl FnOnce() -> Result<ExitCode, String>) -> Result<ExitCode, String> {
    if std::env::var_os(MARK).is_none() && start_again().is_ok() {
        return Ok(ExitCode::SUCCESS);
    }
    show().inspect_err(|problem| super::faults::show_message(problem))
}

fn start_again() -> std::io::Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    #[cfg(windows)]
    {
        const DETACHED_PROCESS: u32 = 8;
        std::os::windows::process::CommandExt::creation_flags(&mut command, DETACHED_PROCESS);
    }
    command
        .args(std::env::args_os().skip(1))
        .env(MARK, "1")
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command.spawn().map(drop)
}
