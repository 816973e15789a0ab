//! The command line. Results go to standard output, and warnings and errors to standard error.

mod arguments;
mod check;
mod desktop;
mod edit;
mod eval;
mod info;
mod render;
mod values;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Input, Subcommand};
use crate::document::{Design, Object, SitedJoint, SitedSeam};
use crate::formats::{self, ExportOptions, FileError};
use crate::numbers::counted;

const FAILED_CHECK: u8 = 1;
const ERROR: u8 = 2;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Refused(String),
}

/// Runs the subcommand in the process's arguments, or `open_window` if there is none.
pub fn run(open_window: impl FnOnce(Vec<PathBuf>) -> Result<(), String>) -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.subcommand {
        Some(subcommand) => dispatch(subcommand),
        None => open_window(arguments.files).map(|()| ExitCode::SUCCESS).map_err(|reason| {
            let names: Vec<String> =
                Arguments::command().get_subcommands().map(|command| command.get_name().to_owned()).collect();
            Failure::Refused(format!(
                "{reason}. These subcommands need no window: {}; see `knotwork --help`.",
                names.join(", ")
            ))
        }),
    };
    match outcome {
        Ok(code) => code,
        // The reader has all it wanted, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            complain(&format!("knotwork: {failure}"));
            ExitCode::from(ERROR)
        }
    }
}

fn dispatch(subcommand: Subcommand) -> Result<ExitCode, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut code = ExitCode::SUCCESS;
    match subcommand {
        Subcommand::Info { input, json: true, nurbs } => info::json(&input.open()?, nurbs, &mut out)?,
        Subcommand::Info { input, .. } => info::report(&input.open()?, &mut out)?,
        Subcommand::Eval { input, places, derivatives } => {
            eval::run(&input.open()?, &places, derivatives.into(), &mut out)?
        }
        Subcommand::Check { input, require } => {
            let (passed, report) = check::run(&input.open()?, require);
            code = if passed { code } else { ExitCode::from(FAILED_CHECK) };
            // The verdict stands even if nobody reads the list.
            let _ = out.write_all(report.as_bytes()).and_then(|()| out.flush());
            return Ok(code);
        }
        Subcommand::Convert { input, output, tolerance, polylines, samples, by_length, mesh } => {
            let options = ExportOptions {
                tolerance,
                polylines,
                samples: samples as usize,
                by_length,
                mesh,
                ..ExportOptions::default()
            };
            convert(&input.open()?.chosen_design(), &output, options)?;
        }
        Subcommand::Edit { input, output, tolerance, along, edit } => {
            convert(&edit::run(input.open()?, edit, along, tolerance)?, &output, ExportOptions::default())?
        }
        Subcommand::DesktopEntry { folder } => desktop::run(folder, &mut out)?,
        Subcommand::Completions { shell } => {
            // Through a buffer, since the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "knotwork", &mut script);
            out.write_all(&script)?;
        }
        Subcommand::Render { input, output, look } => render::run(&input.open()?.chosen_design(), &output, &look)?,
    }
    out.flush()?;
    Ok(code)
}

fn convert(design: &Design, output: &Path, options: ExportOptions) -> Result<(), Failure> {
    for warning in formats::export(design, output, options)? {
        complain(&format!("warning: {}: {warning}", output.display()));
    }
    Ok(())
}

/// Unlike `eprintln`, this does not panic if standard error is closed.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A design, and which of its objects the command is about.
struct Subject {
    design: Design,
    only: Option<usize>,
}

impl Input {
    fn open(&self) -> Result<Subject, Failure> {
        let opened = formats::open(&self.file)?;
        for warning in &opened.warnings {
            complain(&format!("warning: {}: {warning}", self.file.display()));
        }
        let count = opened.design.objects().len();
        if let Some(index) = self.object.filter(|&index| index >= count) {
            let (file, objects) = (self.file.display(), counted(count, "object"));
            return Err(Failure::Refused(format!("there is no object {index}: {file} has {objects}, counted from 0")));
        }
        Ok(Subject { design: opened.design, only: self.object })
    }
}

impl Subject {
    /// The chosen objects, with their indices in the file.
    fn objects(&self) -> impl Iterator<Item = (usize, &Object)> + Clone {
        self.design.objects().iter().enumerate().filter(|(index, _)| self.only.is_none_or(|only| only == *index))
    }

    fn contacts(&self) -> Vec<SitedJoint> {
        let chosen = self.only.map(|index| self.design.objects()[index].id);
        let mut contacts = self.design.contacts();
        contacts.retain(|contact| chosen.is_none_or(|id| contact.site.objects().contains(&id)));
        contacts
    }

    fn seams(&self) -> Vec<SitedSeam> {
        self.design.seams(|object| self.only.is_none_or(|index| self.design.objects()[index].id == object.id))
    }

    fn chosen_design(mut self) -> Design {
        if let Some(id) = self.only.map(|index| self.design.objects()[index].id) {
            self.design.retain(|object| object.id == id);
        }
        self.design
    }
}
