//! The operations of `knotwork edit`, made from what each tool says about itself.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::document::SettingValue;
use crate::operations::{AXIS_NAMES, Argument, Field, Setting, Takes, Tool, tools};

/// A setting that `edit` itself declares, so that it may stand before the operation too.
const ALONG: &str = "along";
const OTHER: &str = "other";

/// A tool with the settings that the command line gave it.
#[derive(Debug)]
pub struct ToolCall {
    pub tool: Box<dyn Tool>,
    /// The index of the object that it works with.
    pub other: Option<usize>,
}

fn subcommand(mut tool: Box<dyn Tool>) -> Command {
    let about = tool.about();
    let mut command = Command::new(about.name).about(about.summary);
    let other = Arg::new(OTHER).value_parser(clap::value_parser!(usize)).help("The other object, counted from 0");
    if let Takes::Partners { least, most } = about.takes {
        let other = other.clone();
        command = command.arg(if least == 0 && most == 1 { other.long(OTHER) } else { other.required(least > 0) });
    }
    for setting in tool.settings().iter().filter(|setting| setting.key != ALONG) {
        command = command.args(arguments(setting));
    }
    if about.takes == Takes::Shapes {
        command = command.arg(other.required(true));
    }
    command
}

fn is_spelt_out(setting: &Setting) -> bool {
    matches!(setting.field, Field::Vector(_)) && setting.argument != Argument::Named
}

/// A vector among the plain arguments is two or three of them. Every other setting is one.
fn arguments(setting: &Setting) -> Vec<Arg> {
    if is_spelt_out(setting) {
        let coordinate = |axis: &'static str| {
            let argument = Arg::new(axis).allow_hyphen_values(true);
            let argument = argument.help(format!("{}: its {axis}", setting.help));
            if axis == "z" { argument.default_value("0") } else { argument.required(true) }
        };
        return AXIS_NAMES.map(coordinate).into();
    }
    let argument = Arg::new(setting.key);
    if matches!(setting.field, Field::Flag(_)) {
        return vec![argument.long(setting.key).action(ArgAction::SetTrue).help(setting.help)];
    }
    let argument = argument.help(help(setting));
    let argument = argument.allow_hyphen_values(!matches!(setting.field, Field::Choice(_)));
    vec![match setting.argument {
        Argument::Required => argument.required(true),
        Argument::Optional => argument,
        Argument::Named => argument.long(setting.key),
    }]
}

fn help(setting: &Setting) -> String {
    let mut help = setting.help.to_owned();
    if matches!(setting.field, Field::Choice(_) | Field::Direction(_) | Field::Vector(_)) {
        help += &format!(": {}", setting.field.expected());
    }
    match (setting.argument, setting.same_as, setting.field.value()) {
        (Argument::Required, ..) | (_, None, SettingValue::Unset) => help,
        (_, Some(other), _) => format!("{help} [default: as {other}]"),
        (_, None, value) => format!("{help} [default: {value}]"),
    }
}

/// What was typed for a setting, if anything.
fn typed(setting: &Setting, matches: &ArgMatches) -> Option<String> {
    let text = |key: &str| matches.get_one::<String>(key).cloned();
    if is_spelt_out(setting) {
        // Each is one number, so a comma in it is a decimal one.
        let coordinates: Option<Vec<String>> =
            AXIS_NAMES.iter().map(|axis| Some(text(axis)?.replace(',', "."))).collect();
        Some(coordinates?.join(","))
    } else if matches!(setting.field, Field::Flag(_)) {
        matches.get_flag(setting.key).then(|| true.to_string())
    } else {
        text(setting.key).or_else(|| text(setting.same_as?))
    }
}

impl clap::FromArgMatches for ToolCall {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let missing = || clap::Error::raw(ErrorKind::MissingSubcommand, "name an operation");
        let (name, matches) = matches.subcommand().ok_or_else(missing)?;
        let mut tool = tools::named(name).ok_or_else(missing)?;
        for mut setting in tool.settings() {
            let Some(text) = typed(&setting, matches) else { continue };
            if let Err(unsuitable) = setting.field.set(&SettingValue::Word(text.clone())) {
                let message = format!("invalid value '{text}' for <{}>: {unsuitable}", setting.key);
                return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
            }
        }
        let has_partner = matches!(tool.about().takes, Takes::Partners { .. } | Takes::Shapes);
        Ok(Self { other: if has_partner { matches.get_one(OTHER).copied() } else { None }, tool })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Subcommand for ToolCall {
    fn augment_subcommands(command: Command) -> Command {
        let along = Arg::new(ALONG).long(ALONG).global(true).value_name("ALONG").value_parser(["u", "v"]);
        command
            .arg(along.help("The parameter of a surface that the operation is about [default: u]"))
            .subcommands(tools::all().into_iter().map(subcommand))
            .subcommand_value_name("OPERATION")
            .subcommand_help_heading("Operations")
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        tools::named(name).is_some()
    }
}
