//! From the arguments to a subcommand, and from its outcome to the exit status.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, Input, Subcommand};
use super::failure::{Failure, complain};
use super::subject::Subject;
use super::{check, desktop, edit, eval, info, render};
use crate::analysis::Tolerances;
use crate::document::Design;
use crate::formats::{self, ExportOptions};
use crate::notices::NOTICES;

const FAILED_CHECK: u8 = 1;
const ERROR: u8 = 2;

/// Runs the subcommand in the process's arguments, or `open_window` if there is none.
pub fn run(open_window: impl FnOnce(Vec<PathBuf>) -> Result<ExitCode, String>) -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.subcommand {
        Some(subcommand) => dispatch(subcommand),
        None => open_window(arguments.files).map_err(|reason| {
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
    match subcommand {
        Subcommand::Info { input, json: true, nurbs, waterline } => {
            info::json(&open(&input)?, nurbs, waterline, &mut out)?
        }
        Subcommand::Info { input, waterline, .. } => info::report(&open(&input)?, waterline, &mut out)?,
        Subcommand::Eval { input, places, derivatives } => {
            eval::run(&open(&input)?, &places, derivatives.into(), &mut out)?
        }
        Subcommand::Check { input, require, angle, gap, curvature } => {
            let mut subject = open(&input)?;
            let own = subject.design.tolerances();
            subject.design.set_tolerances(Tolerances {
                gap: gap.unwrap_or(own.gap),
                degrees: angle.unwrap_or(own.degrees),
                curvature: curvature.unwrap_or(own.curvature),
            });
            let (passed, report) = check::run(&subject, require);
            let code = if passed { ExitCode::SUCCESS } else { ExitCode::from(FAILED_CHECK) };
            // The verdict stands even if nobody reads the list.
            let _ = out.write_all(report.as_bytes()).and_then(|()| out.flush());
            return Ok(code);
        }
        Subcommand::Convert {
            input,
            output,
            tolerance,
            polylines,
            native,
            arcs,
            fit_page,
            samples,
            by_length,
            mesh,
            at_origin,
        } => {
            let options = ExportOptions {
                tolerance,
                polylines,
                native,
                arcs,
                fit_page,
                samples: samples as usize,
                by_length,
                mesh,
                at_origin,
                ..ExportOptions::default()
            };
            convert(&open(&input)?.chosen_design(), &output, options)?;
        }
        Subcommand::Edit { input, output, options, call } => convert(
            &edit::run(Subject::open(&input.file, input.object)?, call, &options)?,
            &output,
            ExportOptions::default(),
        )?,
        Subcommand::Licences => {
            for (subject, text) in NOTICES {
                writeln!(out, "== {subject} ==\n\n{}\n", text.trim())?;
            }
        }
        Subcommand::DesktopEntry { folder } => desktop::run(folder, &mut out)?,
        Subcommand::Completions { shell } => {
            // Through a buffer, since the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "knotwork", &mut script);
            out.write_all(&script)?;
        }
        Subcommand::Render { input, output, look } => render::run(&open(&input)?.chosen_design(), &output, &look)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn convert(design: &Design, output: &Path, options: ExportOptions) -> Result<(), Failure> {
    for warning in formats::export(design, output, options)? {
        complain(&format!("warning: {}: {warning}", output.display()));
    }
    Ok(())
}

fn open(input: &Input) -> Result<Subject, Failure> {
    let subject = Subject::open(&input.file, input.object)?;
    subject.warn_of_outdated_shapes();
    Ok(subject)
}
