//! A call's parameters, from arguments and from `--params`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Result, bail};
use kaifang::File;

use crate::{
    exit,
    input::{self, Json, Source},
};

/// `name=text`, `name:=json` or `name@file`.
#[derive(Debug, Clone)]
pub struct Argument {
    name: String,
    value: Written,
}

#[derive(Debug, Clone)]
enum Written {
    Json(Json),
    Path(PathBuf),
}

#[derive(Debug)]
pub enum Value {
    Json(Json),
    File(File),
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
            (Some(name), _) => (name, Written::Json(Source::new("the JSON", rest).json()?)),
            (None, _) => (name, Written::Json(Json::Text(rest.to_owned()))),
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

/// The file's parameters, then the arguments, which replace any of the same name.
pub fn gather(file: Option<&Path>, arguments: Vec<Argument>) -> Result<Vec<(String, Value)>> {
    if let Some(name) = repeated(arguments.iter().map(|argument| &argument.name)) {
        return Err(exit::usage(format!("`{name}` is given twice")));
    }
    let mut params = file.map(read).transpose()?.unwrap_or_default();
    for Argument { name, value } in arguments {
        let value = match value {
            Written::Json(json) => Value::Json(json),
            Written::Path(path) => {
                let file_name = path.file_name().unwrap_or_default().to_string_lossy();
                Value::File(File::new(file_name, input::read_bytes(&path)?))
            }
        };
        params.retain(|(earlier, _)| *earlier != name);
        params.push((name, value));
    }
    Ok(params)
}

fn read(path: &Path) -> Result<Vec<(String, Value)>> {
    let file = if path.as_os_str() == "-" {
        Source::stdin()?
    } else {
        Source::read(path)?
    };
    let Json::Object(members) = file.json()? else {
        let start = file.text().len() - file.text().trim_start().len();
        return Err(file.error_at(start, "expected an object of names and values"));
    };
    if let Some(name) = repeated(members.iter().map(|(name, _)| name)) {
        bail!("{} gives `{name}` twice", file.name());
    }
    Ok(members
        .into_iter()
        .map(|(name, json)| (name, Value::Json(json)))
        .collect())
}

fn repeated<'a>(mut names: impl Iterator<Item = &'a String>) -> Option<&'a String> {
    let mut seen = HashSet::new();
    names.find(|&name| !seen.insert(name))
}
