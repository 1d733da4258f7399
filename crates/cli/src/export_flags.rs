//! A flag for each option of the exports. They come from the API's description of
//! [`ExportOptions`], so a new option needs no change here.

use std::sync::LazyLock;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};
use podium_results::exports::ExportOptions;
use serde_json::{Value, json};
use utoipa::IntoParams;

use crate::settings::type_of;

pub struct ExportFlags(pub ExportOptions);

static FLAGS: LazyLock<Vec<Arg>> = LazyLock::new(|| {
    // Clap takes names that last as long as the program.
    let kept = |text: String| -> &'static str { text.leak() };
    let flags = ExportOptions::into_params(|| None).into_iter().map(|it| {
        let schema = json!(it.schema);
        let help = it.description.unwrap_or_default().replace('\n', " ");
        let flag = Arg::new(kept(it.name.clone())).help(help);
        let flag = flag.long(kept(it.name.replace('_', "-")));
        let choices = Vec::from_iter(choices(&schema).into_iter().map(kept));
        match type_of(&schema) {
            "boolean" => flag.action(ArgAction::SetTrue),
            _ if choices.is_empty() => flag.value_name(kept(it.name.to_uppercase())),
            _ => flag.value_name("CHOICE").value_parser(choices),
        }
    });
    flags.collect()
});

fn choices(schema: &Value) -> Vec<String> {
    let own = schema["enum"].as_array().into_iter().flatten();
    let inner = schema["oneOf"].as_array().into_iter().flatten();
    let own = own.filter_map(|it| it.as_str().map(String::from));
    own.chain(inner.flat_map(choices)).collect()
}

impl clap::Args for ExportFlags {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.iter())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ExportFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = FLAGS.iter().filter_map(|flag| {
            let name = flag.get_id().to_string();
            let value = match flag.get_action() {
                ArgAction::SetTrue => matches.get_flag(&name).then(|| "true".to_owned()),
                _ => matches.get_one::<String>(&name).cloned(),
            };
            Some((name, value?))
        });
        // Read as the route reads its query.
        let query = serde_urlencoded::to_string(Vec::from_iter(given)).unwrap_or_default();
        let options = serde_urlencoded::from_str(&query);
        let refuse = |error| clap::Error::raw(ErrorKind::InvalidValue, format!("{error}\n"));
        options.map(Self).map_err(refuse)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}
