//! Templates: `"{secret}{body|base64}"`, parsed here so that no call has to.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Result, Token};

use crate::keys::Key;
use crate::mistakes::{as_key, suggest};
use crate::runtime::variant;

/// Where a template stands. Each can name all that those before it can, but for the last two.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Site {
    Path,
    /// A system parameter, or the `body`.
    Param,
    Header,
    /// The signed text, which cannot hold the signature.
    Text,
    /// One of `{pairs}`, which has only a name and a value.
    Pair,
}

/// Each placeholder, its variant in the runtime, and the first site at which its value is known.
pub const PLACEHOLDERS: &[(&str, &str, Site)] = &[
    ("method", "Method", Site::Path),
    ("service", "Service", Site::Path),
    ("version", "Version", Site::Path),
    ("time", "Time", Site::Path),
    ("nonce", "Nonce", Site::Path),
    ("token", "Token", Site::Path),
    ("shop", "Shop", Site::Path),
    ("json", "Business", Site::Param),
    ("xml", "Business", Site::Param),
    ("path", "Path", Site::Param),
    ("sign", "Sign", Site::Param),
    ("sign_method", "SignMethod", Site::Param),
    ("body", "Body", Site::Header),
    ("document", "Document", Site::Header),
    ("pairs", "Pairs", Site::Text),
    ("name", "Name", Site::Pair),
    ("value", "Value", Site::Pair),
];

const FILTERS: &[&str] = &[
    "base64",
    "form",
    "md5",
    "sha256",
    "upper",
    "lower",
    "slashes",
    "length",
    "unless_empty",
];

pub struct Template {
    pub literal: LitStr,
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    Text(String),
    Placeholder { name: String, filters: Vec<Filter> },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Filter {
    /// Its variant in the runtime.
    Plain(&'static str),
    Hash(&'static str),
    Length(usize),
    UnlessEmpty,
}

impl Template {
    /// Reads `= "template"`.
    pub fn of(key: &Key, example: &str) -> Result<Self> {
        Self::new(key.value("a string", &format!("{example:?}"))?)
    }

    pub fn new(literal: LitStr) -> Result<Self> {
        let pieces = pieces(&literal.value()).map_err(|why| Error::new(literal.span(), why))?;
        Ok(Self { literal, pieces })
    }

    /// A default, which has no mistakes.
    pub fn fixed(text: &str) -> Self {
        Self {
            literal: LitStr::new(text, Span::call_site()),
            pieces: pieces(text).unwrap_or_default(),
        }
    }

    pub fn placeholders(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Text(_) => None,
            Piece::Placeholder { name, .. } => Some(name.as_str()),
        })
    }

    pub fn has(&self, placeholder: &str) -> bool {
        self.placeholders().any(|name| name == placeholder)
    }

    /// The language of a body that this is, if it starts as one of them does.
    pub fn language(&self) -> Option<Language> {
        let first = match self.pieces.first() {
            Some(Piece::Text(text)) => text.trim_start().chars().next(),
            _ => None,
        };
        match first {
            Some('<') => Some(Language::Xml),
            None if self.has("xml") => Some(Language::Xml),
            None | Some('{' | '[') => Some(Language::Json),
            Some(_) => None,
        }
    }
}

/// What a template's fixed text is written in, and a value must not break out of.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Path,
    Json,
    Xml,
}

impl Language {
    /// The filter that keeps this placeholder in its place, after the pieces `before` it.
    pub fn escape(self, name: &str, before: &[Piece]) -> Option<Filter> {
        let texts = before.iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            Piece::Placeholder { .. } => None,
        });
        let text: String = texts.collect();
        let quotes = text.replace(r"\\", "").replace(r#"\""#, "");
        let is_in_string = quotes.matches('"').count() % 2 == 1;
        Some(Filter::Plain(match self {
            // A method is checked instead, and a setting that starts the path is the path.
            Self::Path if name == "method" || before.is_empty() => return None,
            Self::Path => "InPath",
            Self::Json if name == "json" && !is_in_string => return None,
            Self::Json => "InJson",
            Self::Xml if text.rfind("<![CDATA[") > text.rfind("]]>") => "InCdata",
            Self::Xml if name == "xml" => return None,
            Self::Xml => "InXml",
        }))
    }
}

impl ToTokens for Template {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.literal.to_tokens(tokens);
    }
}

const BRACES: &str = "write `{name}` for a placeholder, and `{{` or `}}` for a brace";

fn pieces(mut rest: &str) -> std::result::Result<Vec<Piece>, String> {
    let (mut pieces, mut text) = (Vec::new(), String::new());
    while let Some(at) = rest.find(['{', '}']) {
        text.push_str(&rest[..at]);
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            text.push_str(brace);
            rest = after;
            continue;
        }
        let Some((inside, after)) = after.split_once('}').filter(|_| brace == "{") else {
            return Err(format!(
                "this template has an unmatched `{brace}`: {BRACES}"
            ));
        };
        pieces.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text))));
        pieces.push(placeholder(inside)?);
        rest = after;
    }
    text.push_str(rest);
    pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
    Ok(pieces)
}

fn placeholder(inside: &str) -> std::result::Result<Piece, String> {
    let mut words = inside.split('|').map(str::trim);
    let name = words.next().unwrap_or_default();
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return Err(format!("`{{{inside}}}` is no placeholder: {BRACES}"));
    }
    let filters: Vec<Filter> = words.map(filter).collect::<std::result::Result<_, _>>()?;
    let place = filters.iter().rposition(|it| *it == Filter::UnlessEmpty);
    if place.is_some_and(|place| (name, place) != ("json", 0)) {
        return Err("`unless_empty` comes right after `json`, as in `{json|unless_empty}`".into());
    }
    Ok(Piece::Placeholder {
        name: name.to_owned(),
        filters,
    })
}

fn filter(word: &str) -> std::result::Result<Filter, String> {
    if let Some(digits) = word.strip_prefix("length:") {
        let digits = digits.trim().parse::<u8>();
        let digits = digits.map_err(|_| "`length` takes the least digits, as in `length:4`")?;
        return Ok(Filter::Length(digits.into()));
    }
    Ok(match word {
        "base64" => Filter::Plain("Base64"),
        "form" => Filter::Plain("Form"),
        "md5" => Filter::Hash("Md5"),
        "sha256" => Filter::Hash("Sha256"),
        "upper" => Filter::Plain("Upper"),
        "lower" => Filter::Plain("Lower"),
        "slashes" => Filter::Plain("Slashes"),
        "length" => Filter::Length(1),
        "unless_empty" => Filter::UnlessEmpty,
        _ => {
            let advice = suggest(word, FILTERS, as_key);
            return Err(format!("unknown filter `{word}`: {advice}"));
        }
    })
}

impl Filter {
    /// `parts` is the runtime's module. `unless_empty` is a placeholder of its own there.
    pub fn tokens(self, parts: &TokenStream) -> Option<TokenStream> {
        Some(match self {
            Self::Plain(name) => {
                let name = variant(name);
                quote!(#parts::Filter::#name)
            }
            Self::Hash(digest) => {
                let digest = variant(digest);
                quote!(#parts::Filter::Hash(#parts::Digest::#digest))
            }
            Self::Length(digits) => quote!(#parts::Filter::Length(#digits)),
            Self::UnlessEmpty => return None,
        })
    }
}

/// `"name" = "template"`.
pub struct Named {
    pub name: LitStr,
    pub template: Template,
}

impl Named {
    /// Reads `("name" = "template", ...)`.
    pub fn list(key: &Key) -> Result<Vec<Self>> {
        let list = key.list(r#""app_key" = "{app_key}""#)?;
        let list = Punctuated::<Self, Token![,]>::parse_terminated.parse2(list)?;
        Ok(list.into_iter().collect())
    }
}

impl Parse for Named {
    fn parse(input: ParseStream) -> Result<Self> {
        let explain = |error: Error| {
            let message = r#"write a name and a template in quotes, as in `"v" = "2.0"`"#;
            Error::new(error.span(), message)
        };
        let name = input.parse().map_err(explain)?;
        input.parse::<Token![=]>().map_err(explain)?;
        let template = Template::new(input.parse().map_err(explain)?)?;
        Ok(Self { name, template })
    }
}
