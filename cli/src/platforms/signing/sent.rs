//! A request as some program sent it, taken apart as its gateway would.

use std::collections::HashSet;

use anyhow::{Result, bail};
use encoding_rs::GB18030;
use kaifang::platform::{
    Declaration, TimeFormat,
    declared::{Digest, Slot},
};
use percent_encoding::percent_decode_str;

use super::{Finding, rules::Rules};
use crate::input::Source;

/// What a gateway checks. Its declaration says how to sign, and the rest is what it makes of
/// requests that other clients send.
#[derive(Debug, Clone, Copy)]
pub struct Signing {
    pub rules: Rules,
    /// Takes from a request's body what is signed.
    pub read_body: fn(&mut Sent, &str) -> Result<()>,
    /// Whether it leaves parameters that it does not know out of the signature.
    pub ignores_extras: bool,
    /// The forms of the timestamp that it accepts beside the proper one.
    pub other_times: &'static [TimeFormat],
    /// Follows the variable's name where the secret is to blame.
    pub secret_hint: &'static str,
}

impl Signing {
    pub const fn of(declaration: &'static Declaration) -> Self {
        Self {
            rules: Rules(declaration),
            read_body: Sent::read_body,
            ignores_extras: false,
            other_times: &[],
            secret_hint: "",
        }
    }

    /// The only names that are signed, where not all are.
    pub fn only(self) -> Option<Vec<&'static str>> {
        self.ignores_extras.then(|| self.rules.signed_names())
    }

    /// The forms in which the timestamp is accepted, the proper one first.
    pub fn times(self) -> Vec<TimeFormat> {
        let proper = self.rules.0.time.iter();
        proper.chain(self.other_times).copied().collect()
    }
}

#[derive(Debug, Clone)]
pub struct Param {
    pub name: String,
    pub value: String,
    /// The name and value before URL-decoding.
    pub raw: (String, String),
    /// The JSON that was sent, where the gateway signs its own spelling of it, which is the value.
    pub as_written: Option<String>,
    /// A second spelling of the value, under which the gateway accepts a signature too.
    pub also_right: Option<String>,
}

impl Param {
    pub fn plain(name: &str, value: &str) -> Self {
        let (name, value) = (name.to_owned(), value.to_owned());
        Self {
            raw: (name.clone(), value.clone()),
            name,
            value,
            as_written: None,
            also_right: None,
        }
    }
}

/// A request's text parameters, from its query and its body, in the order they were sent.
#[derive(Debug, Clone)]
pub struct Sent {
    pub signing: Signing,
    pub params: Vec<Param>,
    /// A body that is signed as it stands, after the parameters.
    pub tail: String,
    /// Some value is not UTF-8.
    pub in_gbk: bool,
    /// Members of a JSON body that are objects or lists, where the gateway wants text.
    nested: Vec<String>,
}

impl Sent {
    /// The same request, with each value in its second spelling if it has one.
    pub fn respelled(&self) -> Self {
        let mut other = self.clone();
        for param in &mut other.params {
            if let Some(value) = param.also_right.take() {
                param.value = value;
            }
        }
        other
    }

    pub fn parse(signing: Signing, url: &str, body: &[u8]) -> Result<Self> {
        let mut sent = Self {
            signing,
            params: Vec::new(),
            tail: String::new(),
            in_gbk: false,
            nested: Vec::new(),
        };
        let url = url.trim();
        let url = url.split_once('#').map_or(url, |(sent, _fragment)| sent);
        match url.split_once('?') {
            Some((_, query)) => sent.read_form(query),
            None if url.contains('=') => sent.read_form(url),
            None => {}
        }
        let body = String::from_utf8_lossy(body);
        if body.trim_start().starts_with('@') && !body.contains('=') {
            bail!("--body takes the text itself: for a file, write --body \"$(cat FILE)\"");
        }
        (signing.read_body)(&mut sent, &body)?;
        if sent.params.is_empty() {
            bail!("the request has no parameters: quote the whole URL, and pass its --body");
        }
        Ok(sent)
    }

    fn read_body(&mut self, body: &str) -> Result<()> {
        let rules = self.signing.rules;
        let start = body.trim_start_matches('\u{feff}').trim_start();
        let is_document = rules.signs(Slot::Document) && start.starts_with(['{', '[', '<']);
        if is_document || rules.signs(Slot::Body) || rules.signs(Slot::Business) {
            body.clone_into(&mut self.tail);
            return Ok(());
        }
        self.read_fields(body)
    }

    /// Takes the fields of a form, a JSON object or a multipart body for parameters.
    pub fn read_fields(&mut self, body: &str) -> Result<()> {
        let body = body.trim_start_matches('\u{feff}').trim_start();
        if body.starts_with('{') {
            self.read_json(body)?;
        } else if body.starts_with("--") {
            self.read_multipart(body);
        } else {
            self.read_form(body.trim_end_matches(['\r', '\n']));
        }
        Ok(())
    }

    fn read_form(&mut self, form: &str) {
        for pair in form.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let param = Param {
                name: self.url_decode(name),
                value: self.url_decode(value),
                raw: (name.to_owned(), value.to_owned()),
                as_written: None,
                also_right: None,
            };
            self.params.push(param);
        }
    }

    fn url_decode(&mut self, text: &str) -> String {
        let bytes = percent_decode_str(&text.replace('+', " ")).collect();
        String::from_utf8(bytes).unwrap_or_else(|error| {
            self.in_gbk = true;
            GB18030
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into_owned()
        })
    }

    fn read_json(&mut self, body: &str) -> Result<()> {
        let body = Source::new("--body", body);
        for (name, value) in body.json()?.root().entries() {
            let text = if value.is_list() || value.is_object() {
                self.nested.push(name.to_string());
                value.to_json().into()
            } else {
                value.text().unwrap_or_default()
            };
            self.params.push(Param::plain(&name, &text));
        }
        Ok(())
    }

    /// Reads the text fields. Files are not signed.
    fn read_multipart(&mut self, body: &str) {
        let boundary = body.lines().next().unwrap_or_default();
        // A body pasted from a log has often lost its carriage returns.
        let end = if body[boundary.len()..].starts_with('\r') {
            "\r\n"
        } else {
            "\n"
        };
        for part in body.split(&format!("{end}{boundary}")) {
            if let Some((headers, value)) = part.split_once(&end.repeat(2))
                && let Some(name) = text_part_name(headers)
            {
                self.params.push(Param::plain(name, value));
            }
        }
    }

    /// The value of a parameter that is present and not empty.
    pub fn get(&self, name: &str) -> Option<&str> {
        let param = self.params.iter().find(|param| param.name == name)?;
        Some(&*param.value).filter(|value| !value.is_empty())
    }

    /// The value of the system parameter that is this placeholder.
    pub fn system(&self, slot: Slot) -> Option<&str> {
        self.get(self.signing.rules.name_of(slot)?)
    }

    /// The digest that the request names. The error says why MD5 has to be assumed.
    pub fn digest(&self) -> Result<Digest, String> {
        let methods = self.signing.rules.methods();
        let Some(name) = self.signing.rules.name_of(Slot::SignMethod) else {
            return Ok(methods.first().map_or(Digest::Md5, |only| only.digest));
        };
        let word = self.get(name).unwrap_or_default();
        let found = methods
            .iter()
            .find(|method| method.name.eq_ignore_ascii_case(word));
        found.map(|method| method.digest).ok_or_else(|| {
            let words: Vec<_> = methods.iter().rev().map(|method| method.name).collect();
            format!(
                "`{name}` should be {}; MD5 is assumed here",
                words.join(" or ")
            )
        })
    }

    pub fn signature(&self) -> Option<&str> {
        self.system(Slot::Sign)
    }

    /// What a gateway may object to, whether or not the signature is right.
    pub fn oddities(&self) -> Vec<Finding> {
        let mut found = Vec::new();
        if let Err(explanation) = self.digest() {
            found.push(Finding::new("sign-method-name", explanation));
        }
        if self.in_gbk {
            found.push(Finding::new(
                "sent-in-gbk",
                "text was sent in GBK; the gateway reads UTF-8",
            ));
        }
        if self.params.iter().any(|p| p.name.starts_with("amp;")) {
            let explanation = "parameters are joined with `&amp;`, as in HTML; write `&`";
            found.push(Finding::new("html-escaped", explanation));
        }
        for name in &self.nested {
            let explanation = format!("`{name}` was sent as JSON; send a string that holds JSON");
            found.push(Finding::new("not-a-string", explanation));
        }
        let mut seen = HashSet::new();
        if let Some(Param { name, .. }) = self.params.iter().find(|p| !seen.insert(&p.name)) {
            let explanation = format!("`{name}` was sent more than once; the first is used here");
            found.push(Finding::new("repeated", explanation));
        }
        found
    }
}

/// The name of a part that is no file. Clients differ in spaces, quotes and letter case.
fn text_part_name(headers: &str) -> Option<&str> {
    let mut headers = headers.lines().filter_map(|line| line.split_once(':'));
    let (_, disposition) =
        headers.find(|(name, _)| name.trim().eq_ignore_ascii_case("content-disposition"))?;
    let mut quoted = false;
    let attributes = disposition.split(|c| {
        quoted ^= c == '"';
        c == ';' && !quoted
    });
    let mut name = None;
    for (key, value) in attributes.filter_map(|attribute| attribute.split_once('=')) {
        match &*key.trim().to_ascii_lowercase() {
            "name" => name = Some(value.trim().trim_matches('"')),
            "filename" | "filename*" => return None,
            _ => {}
        }
    }
    name
}
