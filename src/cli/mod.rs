//! The command line. Results go to standard output, and warnings and errors to standard error.

mod arguments;
mod bodies;
mod check;
mod desktop;
mod edit;
mod eval;
mod failure;
mod implicit;
mod info;
mod render;
mod run;
mod subject;
mod tool_call;
mod values;

pub use self::run::run;
