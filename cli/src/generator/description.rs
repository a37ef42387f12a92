//! Reads a method's description, in the JSON form of a documentation centre (文档中心).

use std::{error, fmt};

use anyhow::{Result, bail};
use kaifang::{Decimal, Verb, platform::Node};
use serde::{
    Deserialize, Deserializer,
    de::{self, Visitor},
};

use super::{
    dialect::{Catalogue, Dialect},
    envelope, number, prose,
    schema::{Kind, Limits, MAX_DEPTH, Param, Reply, Request, Scalar, Schema},
};
use crate::input::Source;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Description {
    #[serde(deserialize_with = "method")]
    name: String,
    api_chinese_name: Option<String>,
    #[serde(rename = "description")]
    text: Option<String>,
    verb: Option<WrittenVerb>,
    request_params: Option<Vec<Entry>>,
    response_params: Option<Vec<Entry>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum WrittenVerb {
    #[serde(alias = "get")]
    Get,
    #[serde(alias = "post")]
    Post,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a parameter")]
struct Entry {
    #[serde(deserialize_with = "param_name")]
    name: String,
    #[serde(rename = "type")]
    type_name: Option<String>,
    description: Option<String>,
    required: Option<bool>,
    sub_params: Option<Vec<Entry>>,
    #[serde(default)]
    min_value: Limit,
    #[serde(default)]
    max_value: Limit,
    #[serde(default)]
    max_length: Limit,
    #[serde(default)]
    max_list_size: Limit,
}

/// A description inside the `data` of the web page that served it.
#[derive(Deserialize)]
struct Served<T> {
    data: T,
}

fn parse(file: &Source) -> Result<Option<Description>> {
    if !file.text().trim_start().starts_with('{') {
        return Ok(None);
    }
    let json = file.json()?;
    let outer = json.root();
    let has_params = |object: Node| {
        object
            .get("requestParams")
            .or(object.get("responseParams"))
            .is_some()
    };
    let has = |name| outer.get(name).is_some();
    // A method without parameters may have neither list.
    let is_bare = has("name") && (has("apiChineseName") || has("verb"));
    Ok(if has_params(outer) || is_bare {
        Some(file.deserialize()?)
    } else if outer.get("data").is_some_and(has_params) {
        Some(file.deserialize::<Served<_>>()?.data)
    } else {
        None
    })
}

/// The words by which a method can be found.
#[derive(Debug)]
pub struct Summary {
    pub method: String,
    pub title: String,
    pub text: String,
    /// The name and description of each, at any depth.
    pub parameters: String,
}

impl Summary {
    /// Reads a file that is a description, and gives `None` for any other.
    pub fn read(file: &Source) -> Result<Option<Self>> {
        Ok(parse(file)?.map(|description| {
            let text = prose::paragraphs(&description.text.unwrap_or_default());
            let title = prose::paragraphs(&description.api_chinese_name.unwrap_or_default());
            let lists = [description.request_params, description.response_params];
            let mut entries: Vec<_> = lists.into_iter().flatten().flatten().collect();
            let mut parameters = Vec::new();
            while let Some(entry) = entries.pop() {
                parameters.extend([entry.name, entry.description.unwrap_or_default()]);
                entries.extend(entry.sub_params.into_iter().flatten());
            }
            Self {
                method: description.name,
                title: title.first().or(text.first()).cloned().unwrap_or_default(),
                text: text.join("\n"),
                parameters: parameters.join("\n"),
            }
        }))
    }

    /// Whether a file that cannot be read was meant to be a description.
    pub fn was_meant(file: &Source) -> bool {
        let members = [
            "\"requestParams\"",
            "\"responseParams\"",
            "\"apiChineseName\"",
        ];
        members.iter().any(|member| file.text().contains(member))
    }
}

/// Reads a file that is a description, and gives `None` for any other.
pub fn read(file: &Source, dialects: &[Dialect]) -> Result<Option<Schema>> {
    let Some(description) = parse(file)? else {
        return Ok(None);
    };
    let (method, has_verb) = (&description.name, description.verb.is_some());
    for dialect in dialects.iter().rev() {
        let claims = |catalogue: &&Catalogue| (catalogue.claims)(method, has_verb);
        let Some(catalogue) = dialect.catalogue.filter(claims) else {
            continue;
        };
        let params = description.request_params.iter().flatten();
        match &catalogue.xml {
            Some(xml) if !params.map(|entry| &entry.name).eq([xml.request]) => {
                if (xml.is_undescribed)(method) {
                    bail!(Undescribed {
                        method: description.name,
                        platform: dialect.platform,
                    });
                }
            }
            _ => return Ok(Some(description.into_schema(dialect, catalogue))),
        }
    }
    bail!("{}: no platform has a method like {method}", file.name())
}

/// A method whose binding would call the wrong gateway with the wrong names.
#[derive(Debug)]
pub struct Undescribed {
    method: String,
    platform: &'static str,
}

impl fmt::Display for Undescribed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { method, platform } = self;
        write!(
            f,
            "{method} goes to {platform}, but its XML is not described: write its binding by hand"
        )
    }
}

impl error::Error for Undescribed {}

impl Description {
    fn into_schema(self, dialect: &Dialect, catalogue: &'static Catalogue) -> Schema {
        let mut sent = params(self.request_params, catalogue);
        let mut fields = params(self.response_params, catalogue);
        if let Some(xml) = &catalogue.xml {
            (sent, fields) = (xml.request_fields(sent), xml.response_fields(fields));
        }
        let beside_data = dialect.envelope.and_then(|envelope| envelope.beside_data);
        let reply = if let Some(own) = beside_data {
            envelope::around_data(fields, own)
        } else {
            let is_only_a_verdict = catalogue.xml.is_some() && fields.is_empty();
            let payload = (!is_only_a_verdict).then(|| Param::new("", Kind::object("", fields)));
            Reply {
                payload,
                whole: false,
            }
        };
        let request = Request {
            platform: dialect.platform,
            catalogue,
            verb: self.verb.map(|verb| match verb {
                WrittenVerb::Get => Verb::Get,
                WrittenVerb::Post => Verb::Post,
            }),
            title: self.api_chinese_name.unwrap_or_default(),
            description: self.text.unwrap_or_default(),
            params: sent,
        };
        Schema {
            name: self.name,
            request: Some(request),
            reply,
            read_as: None,
        }
    }
}

fn params(entries: Option<Vec<Entry>>, catalogue: &Catalogue) -> Vec<Param> {
    entries
        .into_iter()
        .flatten()
        .map(|entry| entry.into_param(catalogue))
        .collect()
}

impl Entry {
    fn into_param(self, catalogue: &Catalogue) -> Param {
        let description = self.description.unwrap_or_default();
        let written = self.type_name.unwrap_or_default();
        let (element, mut lists) = split_lists(&written);
        let fields = params(self.sub_params, catalogue);
        let kind = match &*element.to_ascii_lowercase() {
            // `Price` is both a kind of number and the name of several structs.
            _ if !fields.is_empty() => Kind::object(element, fields),
            "string" => Kind::Scalar(Scalar::Text),
            "boolean" => Kind::Scalar(Scalar::Bool),
            "date" => Kind::Scalar(Scalar::Time),
            "price" | "bigdecimal" | "double" | "float" => Kind::Scalar(Scalar::Decimal),
            "number" | "long" | "integer" => Kind::Scalar(number::described(
                &self.name,
                &description,
                catalogue.has_vague_numbers,
            )),
            "byte" if lists == 0 => Kind::Scalar(Scalar::Integer),
            "byte" => {
                lists -= 1;
                Kind::Bytes
            }
            "json" => Kind::JsonText,
            "map" => Kind::Unknown("it is a map, whose values are not described"),
            "" | "null" => Kind::Unknown("the description gives it no type"),
            _ => Kind::object(element, fields),
        };
        let limits = Limits {
            min: self.min_value.0,
            max: self.max_value.0,
            max_len: self.max_length.size(),
            max_items: self.max_list_size.size(),
        };
        let required = self.required.unwrap_or_default();
        Param {
            name: self.name,
            description,
            kind,
            lists,
            required,
            limits,
        }
    }
}

/// Splits `Trade []` into `Trade` and 1.
fn split_lists(written: &str) -> (&str, usize) {
    let (mut element, mut lists) = (written.trim(), 0);
    if element == "Field List" {
        return ("String", 1);
    }
    while lists < MAX_DEPTH
        && let Some(inner) = element
            .strip_suffix("[]")
            .or_else(|| element.strip_prefix("List<")?.strip_suffix('>'))
    {
        (element, lists) = (inner.trim(), lists + 1);
    }
    (element, lists)
}

fn method<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let name = String::deserialize(deserializer)?.trim().to_owned();
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    if name
        .split('.')
        .all(|word| !word.is_empty() && word.chars().all(allowed))
    {
        return Ok(name);
    }
    Err(de::Error::custom(
        "a method's name is words of letters, digits, `_` and `-`, joined by dots",
    ))
}

fn param_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    match String::deserialize(deserializer)?.trim() {
        "" => Err(de::Error::custom("a parameter's name cannot be blank")),
        name => Ok(name.to_owned()),
    }
}

/// A number, which may be quoted, or nothing.
#[derive(Default)]
struct Limit(Option<Decimal>);

impl Limit {
    /// A size of zero or less stands for no limit.
    fn size(self) -> Option<u32> {
        u32::try_from(*self.0?).ok().filter(|&size| size > 0)
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(None))
    }
}

impl Visitor<'_> for Limit {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_i64<E: de::Error>(self, limit: i64) -> Result<Self, E> {
        self.visit_str(&limit.to_string())
    }

    fn visit_u64<E: de::Error>(self, limit: u64) -> Result<Self, E> {
        self.visit_str(&limit.to_string())
    }

    /// Tools that rewrite JSON turn `100` into `100.0`.
    fn visit_f64<E: de::Error>(self, limit: f64) -> Result<Self, E> {
        self.visit_str(&limit.to_string())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        match text.trim().parse() {
            Ok(limit) => Ok(Self(Some(limit))),
            Err(_) if text.trim().is_empty() => Ok(self),
            Err(_) => Err(E::invalid_value(de::Unexpected::Other(text), &self)),
        }
    }
}
