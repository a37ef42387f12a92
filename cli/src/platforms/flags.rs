//! The flags that only some platforms take.
//!
//! A command has every platform's flags, and refuses those that the chosen one would ignore.

use std::{collections::BTreeMap, marker::PhantomData};

use anyhow::Result;
use clap::{
    Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};

use super::{
    list::Platform,
    profile::{Flag, Given, Scope, Takes},
};
use crate::{exit, input};

/// Every platform's flags for one command, to flatten into its arguments.
#[derive(Debug)]
pub struct Flags<C> {
    values: BTreeMap<&'static str, Vec<String>>,
    command: PhantomData<C>,
}

impl<C: Scope> Flags<C> {
    /// Refuses a flag that would silently do nothing.
    pub fn check(&self, platform: Platform) -> Result<Given> {
        let mut given = Given::default();
        for (&long, values) in &self.values {
            let value = values.first().map_or("", String::as_str);
            let Some(flag) = Self::of(platform, long).filter(|flag| flag.accepts(value)) else {
                let takers = Self::takers(long).filter(|(_, flag)| flag.accepts(value));
                let takers: Vec<_> = takers.map(|(taker, _)| taker.name()).collect();
                let refused = match Self::of(platform, long) {
                    Some(_) => format!("--{long} {value}"),
                    None => format!("--{long}"),
                };
                return Err(exit::usage(format!(
                    "{refused} does not apply to {platform}: it is only for {}",
                    takers.join(", ")
                )));
            };
            let values = match flag.words().find(|word| word.matches(value, true)) {
                Some(word) => vec![word.get_name().to_owned()],
                None if matches!(flag.takes, Takes::List(_)) => {
                    values.iter().flat_map(|list| input::names(list)).collect()
                }
                None => values.clone(),
            };
            if matches!(flag.takes, Takes::ShopNumber(_)) {
                given.shop = Some(value.to_owned());
            }
            given.values.insert(long, values);
        }
        Ok(given)
    }

    /// One of those on the command line, if there are any.
    pub fn any(&self) -> Option<&'static str> {
        self.values.keys().next().copied()
    }

    fn of(platform: Platform, long: &str) -> Option<Flag> {
        let mut flags = platform.flags();
        flags.find(|flag| flag.command == C::COMMAND && flag.long == long)
    }

    fn takers(long: &str) -> impl Iterator<Item = (Platform, Flag)> {
        Platform::all().filter_map(move |platform| Some((platform, Self::of(platform, long)?)))
    }

    /// Each flag once, as the first platform to have it declares it.
    fn all() -> Vec<Flag> {
        let mut all: Vec<Flag> = Vec::new();
        for flag in Platform::all().flat_map(Platform::flags) {
            if flag.command == C::COMMAND && all.iter().all(|known| known.long != flag.long) {
                all.push(flag);
            }
        }
        all
    }

    fn argument(flag: Flag) -> Arg {
        let (mut takers, mut words) = (Vec::new(), Vec::<PossibleValue>::new());
        for (platform, theirs) in Self::takers(flag.long) {
            takers.push(platform.name());
            for word in theirs.words() {
                if !words.iter().any(|w| w.matches(word.get_name(), true)) {
                    words.push(word);
                }
            }
        }
        let argument = Arg::new(flag.long)
            .long(flag.long)
            .help(format!("{}: {}", takers.join(", "), flag.help))
            .help_heading("For some platforms");
        match flag.takes {
            Takes::Nothing => argument
                .action(ArgAction::Set)
                .value_parser(clap::value_parser!(String))
                .num_args(0)
                .default_missing_value(""),
            Takes::ShopNumber(name) => argument
                .value_name(name)
                .value_parser(clap::value_parser!(u64).map(|number| number.to_string())),
            Takes::List(name) => argument
                .value_name(name)
                .action(ArgAction::Append)
                .value_parser(list),
            Takes::OneOf(_) | Takes::SignMethod(_) => argument
                .value_name("WORD")
                .ignore_case(true)
                .value_parser(PossibleValuesParser::new(words)),
        }
    }
}

fn list(text: &str) -> Result<String, &'static str> {
    if input::names(text).contains(&String::new()) {
        return Err("a name is empty");
    }
    Ok(text.to_owned())
}

impl<C: Scope> Args for Flags<C> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::all().into_iter().map(Self::argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<C: Scope> FromArgMatches for Flags<C> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = Self::all().into_iter().filter_map(|flag| {
            let values = matches.get_many::<String>(flag.long)?;
            Some((flag.long, values.cloned().collect()))
        });
        Ok(Self {
            values: values.collect(),
            command: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.values.extend(Self::from_arg_matches(matches)?.values);
        Ok(())
    }
}
