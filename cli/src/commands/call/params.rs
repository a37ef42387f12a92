//! A call's parameters, from arguments and from `--params`.

use std::{
    borrow::Cow,
    collections::HashSet,
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use kaifang::{Empty, File, Platform, Untyped, platform::Node};

use crate::{
    exit,
    input::{self, Encoding, Json, Source},
};

#[derive(Debug, Args)]
pub struct ParamOptions {
    /// Parameters, by the platform's own names: name=text, name:=json or name@file
    #[arg(value_name = "PARAM")]
    arguments: Vec<Argument>,
    /// A JSON object of parameters, or - for standard input; arguments replace those of the same name
    #[arg(long, value_name = "FILE")]
    params: Option<PathBuf>,
    #[command(flatten)]
    encoding: Encoding,
    /// What to do with an empty text or list, where the platform would drop it [default: refuse]
    #[arg(long, ignore_case = true, value_name = "WORD")]
    empty: Option<IfEmpty>,
    /// Send values as they are typed: mend no comma, trim no id, and refuse none
    #[arg(long)]
    verbatim: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum IfEmpty {
    /// Leave the parameter out
    Omit,
    /// Send it, as a method that clears a value needs
    Send,
}

/// `name=text`, `name:=json` or `name@file`.
#[derive(Debug, Clone)]
struct Argument {
    name: String,
    value: Written,
}

#[derive(Debug, Clone)]
enum Written {
    Json(String),
    Path(PathBuf),
}

enum Value {
    Json(Source),
    File(File),
}

/// Parameters that have been read and checked.
pub struct Params {
    values: Vec<(String, Value)>,
    empty: Option<IfEmpty>,
    verbatim: bool,
}

impl FromStr for Argument {
    type Err = anyhow::Error;

    /// The first separator counts, so that `email=a@b.cn` is text.
    fn from_str(argument: &str) -> Result<Self> {
        let Some((at, separator)) = argument.match_indices(['=', '＝', '@']).next() else {
            bail!("write name=text, name:=json or name@file");
        };
        let (name, rest) = (argument[..at].trim(), &argument[at + separator.len()..]);
        let (name, value) = match (name.strip_suffix([':', '：']), separator) {
            (_, "@") if rest.is_empty() => bail!("a file's path must follow the `@`"),
            (_, "@") => (name, Written::Path(rest.into())),
            (Some(name), _) => {
                let json = Source::new("the JSON", rest).json()?.root().to_json();
                (name, Written::Json(json))
            }
            (None, _) => (name, Written::Json(serde_json::to_string(rest)?)),
        };
        if name.is_empty() {
            bail!("the parameter has no name");
        }
        Ok(Self {
            name: name.to_owned(),
            value,
        })
    }
}

impl ParamOptions {
    /// The file's parameters, then the arguments, which replace any of the same name.
    pub fn gather(&self) -> Result<Params> {
        let mut typed = HashSet::new();
        if let Some(again) = (self.arguments.iter()).find(|own| !typed.insert(&own.name)) {
            return Err(exit::usage(format!("`{}` is given twice", again.name)));
        }
        let file = self.params.as_deref().map(|path| self.read(path));
        let mut values = file.transpose()?.unwrap_or_default();
        values.retain(|(name, _)| !typed.contains(name));
        for Argument { name, value } in &self.arguments {
            let value = match value {
                Written::Json(json) => Value::Json(Source::new(name, json)),
                Written::Path(path) => {
                    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
                    Value::File(File::new(file_name, input::read_bytes(path)?))
                }
            };
            values.push((name.clone(), value));
        }
        for (name, value) in &values {
            if let (Value::Json(json), false) = (value, self.verbatim) {
                check_ids(name, json.json()?.root()).map_err(|error| {
                    exit::usage(format!("{error}, or pass --verbatim if it is no id"))
                })?;
            }
        }
        Ok(Params {
            values,
            empty: self.empty,
            verbatim: self.verbatim,
        })
    }

    fn read(&self, path: &Path) -> Result<Vec<(String, Value)>> {
        let file = if path.as_os_str() == "-" {
            Source::stdin(self.encoding)?
        } else {
            Source::read(path, self.encoding)?
        };
        let json = file.json()?;
        if !json.root().is_object() {
            let start = file.text().len() - file.text().trim_start().len();
            return Err(file.error_at(start, "expected an object of names and values"));
        }
        let mut seen = HashSet::new();
        let values = json.root().entries().map(|(name, value)| {
            if !seen.insert(name.clone()) {
                bail!("{} gives `{name}` twice", file.name());
            }
            let value = Value::Json(Source::new(&name, &value.to_json()));
            Ok((name.into_owned(), value))
        });
        values.collect()
    }
}

impl Params {
    pub fn add_to<P: Platform>(self, mut request: Untyped<P>) -> Result<Untyped<P>> {
        for (name, value) in self.values {
            request = match value {
                Value::File(file) => request.param(name, &file),
                Value::Json(source) => {
                    let document = source.json()?;
                    let mut json = Json::new(document.root());
                    match &*name {
                        _ if self.verbatim => {}
                        "fields" => json.mend = mend_fields,
                        _ => json.mend = input::mend_ids,
                    }
                    match self.empty {
                        None => request.param(name, &json),
                        Some(IfEmpty::Omit) => request.param_or(name, &json, Empty::Omit),
                        Some(IfEmpty::Send) => request.param_or(name, &json, Empty::Send),
                    }
                }
            };
        }
        Ok(request)
    }
}

fn check_ids(name: &str, value: Node) -> Result<()> {
    input::check_id(name, &value.text().unwrap_or_default())?;
    value.items().try_for_each(|item| check_ids(name, item))?;
    (value.entries()).try_for_each(|(name, value)| check_ids(&name, value))
}

/// A gateway takes `tid，payment` for one name, and passes over the names that it does not know.
fn mend_fields(typed: &str) -> Cow<'_, str> {
    if typed.trim_start().starts_with(['[', '{']) {
        return typed.into();
    }
    let mut names = input::names(typed);
    names.retain(|name| !name.is_empty());
    names.join(",").into()
}
