//! A parsed template, and the values that fill it.

use std::borrow::Cow;
use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Digest;
use crate::secret::MASK;
use crate::value::write_quoted;

pub type Template = &'static [Piece];

#[derive(Debug, PartialEq, Eq)]
pub struct Piece {
    pub slot: Slot,
    pub filters: &'static [Filter],
}

/// Fixed text, or the placeholder of that name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Text(&'static str),
    Field(usize),
    Secret(usize),
    Method,
    Service,
    Version,
    Time,
    Nonce,
    Token,
    Shop,
    /// `{json}` or `{xml}`.
    Business,
    /// `{json|unless_empty}`.
    BusinessUnlessEmpty,
    Document,
    Path,
    Body,
    Pairs,
    Sign,
    SignMethod,
    Name,
    Value,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Base64,
    Form,
    Hash(Digest),
    Upper,
    Lower,
    Slashes,
    /// The count of characters, in at least this many digits.
    Length(usize),
    // The macro adds these four, so that a value cannot leave its place.
    InPath,
    InJson,
    InXml,
    InCdata,
}

impl Filter {
    fn write(self, text: &str, out: &mut String) {
        const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
        match self {
            Self::Base64 => BASE64_STANDARD.encode_string(text, out),
            Self::Form => out.extend(form_urlencoded::byte_serialize(text.as_bytes())),
            Self::Hash(digest) => out.push_str(&hex::encode(digest.of(b"", text.as_bytes()))),
            Self::Upper => out.push_str(&text.to_uppercase()),
            Self::Lower => out.push_str(&text.to_lowercase()),
            Self::Slashes => out.extend(text.chars().map(|c| if c == '.' { '/' } else { c })),
            Self::Length(digits) => _ = write!(out, "{:0digits$}", text.chars().count()),
            Self::InPath => out.extend(utf8_percent_encode(text, IN_PATH)),
            Self::InJson => {
                let mut quoted = String::new();
                write_quoted(&mut quoted, text);
                out.push_str(&quoted[1..quoted.len() - 1]);
            }
            Self::InXml => out.push_str(&quick_xml::escape::escape(text)),
            Self::InCdata => out.push_str(&text.replace("]]>", "]]]]><![CDATA[>")),
        }
    }
}

/// What the placeholders stand for. Each step of signing fills in one more.
#[derive(Clone, Copy, Default)]
pub(super) struct Values<'a> {
    pub fields: &'a [&'a str],
    pub method: &'a str,
    pub service: &'a str,
    pub version: &'a str,
    pub time: &'a str,
    pub nonce: &'a str,
    pub token: &'a str,
    pub shop: &'a str,
    pub business: &'a str,
    pub document: &'a str,
    pub path: &'a str,
    pub body: &'a str,
    pub pairs: &'a str,
    pub sign: &'a str,
    pub sign_method: &'a str,
    pub name: &'a str,
    pub value: &'a str,
    /// Whether the text is for people to read, and so has no secret or token.
    pub is_masked: bool,
}

impl<'a> Values<'a> {
    #[inline]
    pub fn get(&self, slot: Slot) -> &'a str {
        match slot {
            Slot::Text(text) => text,
            Slot::Field(index) | Slot::Secret(index) => self.fields[index],
            Slot::Method => self.method,
            Slot::Service => self.service,
            Slot::Version => self.version,
            Slot::Time => self.time,
            Slot::Nonce => self.nonce,
            Slot::Token => self.token,
            Slot::Shop => self.shop,
            Slot::BusinessUnlessEmpty if self.business == "{}" => "",
            Slot::Business | Slot::BusinessUnlessEmpty => self.business,
            Slot::Document => self.document,
            Slot::Path => self.path,
            Slot::Body => self.body,
            Slot::Pairs => self.pairs,
            Slot::Sign => self.sign,
            Slot::SignMethod => self.sign_method,
            Slot::Name => self.name,
            Slot::Value => self.value,
        }
    }

    /// Most templates are one placeholder or one text, and so need no copy.
    #[inline]
    pub fn fill(&self, template: &[Piece]) -> Cow<'a, str> {
        match template {
            [Piece { slot, filters: [] }] if !self.is_masked => self.get(*slot).into(),
            _ => self.compose(template).into(),
        }
    }

    /// The value of a parameter or a header. `Bearer {token|md5}` is empty if there is no token.
    #[inline]
    pub fn param(&self, template: &[Piece]) -> Cow<'a, str> {
        let has_nothing = |piece: &Piece| match piece.slot {
            Slot::Text(_) => true,
            // An empty body has a digest and a length too.
            Slot::Body if !piece.filters.is_empty() => false,
            slot => self.get(slot).is_empty(),
        };
        let is_bare = matches!(template, [Piece { filters: [], .. }]);
        if !is_bare && template.iter().all(has_nothing) {
            return "".into();
        }
        self.fill(template)
    }

    fn compose(&self, template: &[Piece]) -> String {
        let lengths = template.iter().map(|piece| self.get(piece.slot).len());
        let mut text = String::with_capacity(lengths.sum());
        self.write(template, &mut text);
        text
    }

    pub fn write(&self, template: &[Piece], out: &mut String) {
        for Piece { slot, filters } in template {
            let text = self.get(*slot);
            if self.is_masked && matches!(slot, Slot::Secret(_) | Slot::Token) {
                out.push_str(if text.is_empty() { "" } else { MASK });
            } else {
                write_filtered(text, filters, out);
            }
        }
    }
}

fn write_filtered(text: &str, filters: &[Filter], out: &mut String) {
    match filters {
        [] => out.push_str(text),
        [only] => only.write(text, out),
        [first, rest @ ..] => {
            let mut filtered = String::new();
            first.write(text, &mut filtered);
            write_filtered(&filtered, rest, out);
        }
    }
}
