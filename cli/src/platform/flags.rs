//! The flags that only some platforms take.
//!
//! A command has every platform's flags, and refuses those that the chosen one would ignore.

use std::{collections::BTreeMap, marker::PhantomData};

use anyhow::Result;
use clap::{
    Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};

use super::Platform;
use crate::{exit, input};

/// A flag of one command. Platforms may share one by its name; the first gives the help.
#[derive(Debug, Clone, Copy)]
pub struct Flag {
    command: &'static str,
    pub long: &'static str,
    takes: Takes,
    help: &'static str,
}

/// What follows a flag. The texts name the value in the help.
#[derive(Debug, Clone, Copy)]
pub enum Takes {
    Nothing,
    /// Which of an account's shops is meant, as a number. An export belongs to that shop.
    ShopNumber(&'static str),
    /// Names between commas of any kind.
    List(&'static str),
    /// Each word in any letter case, with its aliases after `|`.
    OneOf(&'static [&'static str]),
}

impl Flag {
    pub const VERB: Self = Self::new::<ForCall>(
        "verb",
        Takes::OneOf(&["get", "post"]),
        "the method's verb [default: get with --idempotent, or else post]",
    );
    pub const WHOLE_REPLY: Self = Self::new::<ForCall>(
        "whole-reply",
        Takes::Nothing,
        "print the whole reply, for a method that puts results outside the usual payload",
    );
    pub const FIELDS: Self = Self::new::<ForOrders>(
        "fields",
        Takes::List("NAME,..."),
        "the fields to ask for [default: those that a shop's system uses]",
    );

    pub const fn new<C: Scope>(long: &'static str, takes: Takes, help: &'static str) -> Self {
        Self {
            command: C::COMMAND,
            long,
            takes,
            help,
        }
    }

    /// `--sign-method`, with the words that one platform has for it.
    pub const fn sign_method(words: &'static [&'static str]) -> Self {
        let help = "how to sign [default: hmac-sha256, where the platform has it]";
        Self::new::<ForCall>("sign-method", Takes::OneOf(words), help)
    }

    fn words(&self) -> impl Iterator<Item = PossibleValue> + use<> {
        let words = match self.takes {
            Takes::OneOf(words) => words,
            _ => &[],
        };
        words.iter().map(|word| match word.split_once('|') {
            Some((word, aliases)) => PossibleValue::new(word).aliases(aliases.split('|')),
            None => PossibleValue::new(word),
        })
    }

    fn accepts(&self, value: &str) -> bool {
        !matches!(self.takes, Takes::OneOf(_)) || self.words().any(|word| word.matches(value, true))
    }
}

/// The command that a flag belongs to.
pub trait Scope {
    const COMMAND: &'static str;
}

#[derive(Debug)]
pub struct ForCall;

impl Scope for ForCall {
    const COMMAND: &'static str = "call";
}

#[derive(Debug)]
pub struct ForLogin;

impl Scope for ForLogin {
    const COMMAND: &'static str = "login";
}

/// Both `orders` and `refunds`.
#[derive(Debug)]
pub struct ForOrders;

impl Scope for ForOrders {
    const COMMAND: &'static str = "orders";
}

/// The flags on a command line, all of which the platform takes.
#[derive(Debug, Clone, Default)]
pub struct Given {
    values: BTreeMap<&'static str, Vec<String>>,
    shop: Option<String>,
}

impl Given {
    pub fn has(&self, flag: &Flag) -> bool {
        self.values.contains_key(flag.long)
    }

    /// A flag's value. One of several words comes in its first spelling.
    pub fn get(&self, flag: &Flag) -> Option<&str> {
        self.list(flag).first().map(String::as_str)
    }

    pub fn list(&self, flag: &Flag) -> &[String] {
        self.values.get(flag.long).map_or(&[], Vec::as_slice)
    }

    /// The value of the flag that takes a [`Takes::ShopNumber`].
    pub fn shop(&self) -> Option<&str> {
        self.shop.as_deref()
    }
}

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

    fn of(platform: Platform, long: &str) -> Option<&'static Flag> {
        let mut flags = platform.flags().iter();
        flags.find(|flag| flag.command == C::COMMAND && flag.long == long)
    }

    fn takers(long: &str) -> impl Iterator<Item = (Platform, &'static Flag)> {
        Platform::all().filter_map(move |platform| Some((platform, Self::of(platform, long)?)))
    }

    /// Each flag once, as the first platform to have it declares it.
    fn all() -> Vec<&'static Flag> {
        let mut all: Vec<&Flag> = Vec::new();
        for flag in Platform::all().flat_map(|platform| platform.flags()) {
            if flag.command == C::COMMAND && all.iter().all(|known| known.long != flag.long) {
                all.push(flag);
            }
        }
        all
    }

    fn argument(flag: &Flag) -> Arg {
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
            Takes::OneOf(_) => argument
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
