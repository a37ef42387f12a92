//! The keys on the struct and on its fields.

use proc_macro2::TokenStream;
use syn::{Expr, ExprPath, LitStr, Result};

use super::reply::{self, Errors, Reply};
use super::sign::{self, Sign};
use super::template::{Named, Template};
use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::Mistakes;
use crate::open_api::{COUNT, Names, Positive, TIMES};
use crate::runtime::Runtime;

const STRUCT_KEYS: &[&str] = &[
    "name",
    "aliases",
    "host",
    "path",
    "methods",
    "example",
    "verb",
    "url_limit",
    "time",
    "field_time",
    "names",
    "lists",
    "canonical",
    "files",
    "query",
    "headers",
    "form",
    "json",
    "xml",
    "body",
    "json_values",
    "xml_root",
    "document",
    "sign",
    "reply",
    "errors",
    "flags",
    "notes",
    "auth",
    "oauth",
    "daily_budget",
    "request_keys",
    "crate",
];
const FIELD_KEYS: &[&str] = &["default", "not_blank", "sent"];

const ON_STRUCT: Vocabulary = Vocabulary {
    keys: STRUCT_KEYS,
    elsewhere: ("a field", FIELD_KEYS),
};
const ON_FIELD: Vocabulary = Vocabulary {
    keys: FIELD_KEYS,
    elsewhere: ("the struct", STRUCT_KEYS),
};

const AUTH: &[(&str, &str)] = &[
    ("required", "Required"),
    ("optional", "Optional"),
    ("none", "None"),
];
const VERBS: &[(&str, Verb)] = &[
    ("POST", Verb::Always("Post")),
    ("GET", Verb::Always("Get")),
    ("GET if idempotent", Verb::GetIfIdempotent),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Always(&'static str),
    GetIfIdempotent,
}

const LISTS: &[(&str, Lists)] = &[
    ("json", Lists::Json),
    ("commas", Lists::Commas),
    ("commas in json", Lists::CommasInJson),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Lists {
    Json,
    Commas,
    CommasInJson,
}

/// The keys on the struct.
#[derive(Default)]
pub struct StructKeys {
    pub name: Option<Keyed<LitStr>>,
    pub aliases: Option<Keyed<Names>>,
    pub host: Option<Keyed<Template>>,
    pub path: Option<Keyed<Template>>,
    pub dotted: Option<Keyed<()>>,
    pub example: Option<Keyed<LitStr>>,
    pub verb: Option<Keyed<Verb>>,
    pub url_limit: Option<Keyed<Positive>>,
    pub time: Option<Keyed<&'static str>>,
    pub field_time: Option<Keyed<&'static str>>,
    pub camel_case: Option<Keyed<bool>>,
    pub lists: Option<Keyed<Lists>>,
    pub canonical: Option<Keyed<()>>,
    pub files: Option<Keyed<Files>>,
    pub query: Option<Keyed<Vec<Named>>>,
    pub headers: Option<Keyed<Vec<Named>>>,
    pub body: Option<Keyed<Body>>,
    pub json_texts: Option<Keyed<bool>>,
    pub xml_root: Option<Keyed<LitStr>>,
    pub document: Option<Keyed<ExprPath>>,
    pub sign: Option<Keyed<Sign>>,
    pub reply: Option<Keyed<Reply>>,
    pub errors: Option<Keyed<Errors>>,
    pub flags: Option<Keyed<Names>>,
    pub notes: Option<Keyed<ExprPath>>,
    pub auth: Option<Keyed<&'static str>>,
    pub oauth: Option<Keyed<()>>,
    pub daily_budget: Option<Keyed<Positive>>,
    pub request_keys: Option<Keyed<Vec<String>>>,
    pub runtime: Runtime,
}

pub enum Body {
    Form(Vec<Named>),
    Json(Vec<Named>),
    Xml(Vec<Named>),
    Template(Template),
}

/// Where uploads go, if not where other requests do.
#[derive(Default)]
pub struct Files {
    pub host: Option<Keyed<Template>>,
    pub path: Option<Keyed<Template>>,
}

/// The keys on a field.
#[derive(Default)]
pub struct FieldKeys {
    pub default: Option<Keyed<Expr>>,
    pub not_blank: Option<Keyed<()>>,
    pub sent: Option<Keyed<()>>,
}

const HOST: &str = "https://api.example.com";
const PATH: &str = "/api/{method}";

pub fn on_struct(list: TokenStream, mistakes: &mut Mistakes) -> StructKeys {
    let mut keys = StructKeys::default();
    let inner = &mut Mistakes::default();
    let (names, text) = ("a list of strings", "a string");
    ON_STRUCT.parse(list, mistakes, |name, key| match name {
        "name" => key.set(&mut keys.name, key.value(text, r#""my-shop""#)?),
        "aliases" => key.set(&mut keys.aliases, key.value(names, r#"["店"]"#)?),
        "host" => key.set(&mut keys.host, Template::of(key, HOST)?),
        "path" => key.set(&mut keys.path, Template::of(key, PATH)?),
        "methods" => key.set(&mut keys.dotted, key.choice(&[("dotted", ())])?),
        "example" => key.set(&mut keys.example, key.value(text, r#""order.get""#)?),
        "verb" => key.set(&mut keys.verb, key.choice(VERBS)?),
        "url_limit" => key.set(&mut keys.url_limit, key.value(COUNT, "1024")?),
        "time" => key.set(&mut keys.time, key.choice(TIMES)?),
        "field_time" => key.set(&mut keys.field_time, key.choice(TIMES)?),
        "names" => either(key, &mut keys.camel_case, ["as written", "camelCase"]),
        "lists" => key.set(&mut keys.lists, key.choice(LISTS)?),
        "canonical" => key.set(&mut keys.canonical, key.flag()?),
        "files" => key.set(&mut keys.files, files(key, inner)?),
        "query" => key.set(&mut keys.query, Named::list(key)?),
        "headers" => key.set(&mut keys.headers, Named::list(key)?),
        "form" => body(key, &mut keys.body, Body::Form(Named::list(key)?)),
        "json" => body(key, &mut keys.body, Body::Json(Named::list(key)?)),
        "xml" => body(key, &mut keys.body, Body::Xml(Named::list(key)?)),
        "body" => body(
            key,
            &mut keys.body,
            Body::Template(Template::of(key, "{json}")?),
        ),
        "json_values" => either(key, &mut keys.json_texts, ["typed", "text"]),
        "xml_root" => key.set(&mut keys.xml_root, key.value(text, r#""request""#)?),
        "document" => key.set_unquoted(&mut keys.document, "a function", "find_body"),
        "sign" => key.set(&mut keys.sign, sign::read(key, inner)?),
        "reply" => key.set(&mut keys.reply, reply::read(key, inner)?),
        "errors" => key.set(&mut keys.errors, reply::errors(key, inner)?),
        "flags" => key.set(&mut keys.flags, key.value(names, r#"["success"]"#)?),
        "notes" => key.set_unquoted(&mut keys.notes, "a constant", "NOTES"),
        "auth" => key.set(&mut keys.auth, key.choice(AUTH)?),
        "oauth" => key.set(&mut keys.oauth, key.flag()?),
        "daily_budget" => key.set(&mut keys.daily_budget, key.value(COUNT, "1000")?),
        "request_keys" => key.set(&mut keys.request_keys, request_keys(key, inner)?),
        "crate" => keys.runtime.read(key),
        _ => Ok(()),
    });
    mistakes.append(std::mem::take(inner));
    keys
}

/// Reads a choice of two, of which the first is the default.
pub fn either(key: &Key, slot: &mut Option<Keyed<bool>>, [no, yes]: [&str; 2]) -> Result<()> {
    key.set(slot, key.choice(&[(no, false), (yes, true)])?)
}

fn body(key: &Key, slot: &mut Option<Keyed<Body>>, body: Body) -> Result<()> {
    match slot {
        Some(Keyed { key: first, .. }) => Err(key.error(format_args!(
            "a request has one body, and `{first}` already gives it: remove one of the two"
        ))),
        None => key.set(slot, body),
    }
}

fn files(key: &Key, mistakes: &mut Mistakes) -> Result<Files> {
    let mut files = Files::default();
    if !key.has_list() {
        return key.flag().map(|()| files);
    }
    let list = key.list("")?;
    Vocabulary::of(&["host", "path"]).parse(list, mistakes, |name, key| match name {
        "host" => key.set(&mut files.host, Template::of(key, HOST)?),
        _ => key.set(&mut files.path, Template::of(key, PATH)?),
    });
    Ok(files)
}

fn request_keys(key: &Key, mistakes: &mut Mistakes) -> Result<Vec<String>> {
    let (list, mut keys) = (key.list("scope")?, Vec::new());
    Vocabulary::of(&["query", "scope", "whole_reply"]).parse(list, mistakes, |name, key| {
        keys.push(name.to_owned());
        key.flag()
    });
    Ok(keys)
}

pub fn on_field(list: TokenStream, mistakes: &mut Mistakes) -> FieldKeys {
    let mut keys = FieldKeys::default();
    ON_FIELD.parse(list, mistakes, |name, key| match name {
        "default" => key.set(&mut keys.default, key.value("a value", "false")?),
        "not_blank" => key.set(&mut keys.not_blank, key.flag()?),
        _ => key.set(&mut keys.sent, key.flag()?),
    });
    keys
}
