//! A request as some program sent it, taken apart as its gateway would.

use std::collections::HashSet;

use anyhow::{Result, bail};
use encoding_rs::GB18030;
use percent_encoding::percent_decode_str;

use super::{Algorithm, Clock, Finding, Place, Spelling};
use crate::input::Source;

/// What a gateway checks.
#[derive(Debug)]
pub struct Signing {
    /// The parameter that names the algorithm, and the words for each. Without one, it is MD5.
    pub algorithms: Option<(&'static str, &'static [(&'static str, Algorithm)])>,
    /// Takes from a request's body what is signed.
    pub read_body: fn(&mut Sent, &str) -> Result<()>,
    /// The only names that are signed, where not all are.
    pub only: Option<&'static [&'static str]>,
    pub signs_empty: bool,
    /// `a=1&b=2` and not `a1b2`.
    pub delimited: bool,
    pub place: fn(Algorithm) -> Place,
    pub spelling: fn(Algorithm) -> Spelling,
    /// The forms in which `timestamp` is accepted, the proper one first. None if it is not sent.
    pub clocks: &'static [Clock],
    /// Follows the variable's name where the secret is to blame.
    pub secret_hint: &'static str,
}

impl Signing {
    /// The commonest way: the MD5 of `SECRETa1b2SECRET` in upper-case hex, with no timestamp.
    pub const USUAL: Self = Self {
        algorithms: None,
        read_body: Sent::read_fields,
        only: None,
        signs_empty: false,
        delimited: false,
        place: |algorithm| match algorithm {
            Algorithm::Md5 | Algorithm::Sha256 => Place::BothEnds,
            Algorithm::HmacMd5 | Algorithm::HmacSha256 => Place::Nowhere,
        },
        spelling: |_| Spelling::UpperHex,
        clocks: &[],
        secret_hint: "",
    };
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
    pub signing: &'static Signing,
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

    pub fn parse(signing: &'static Signing, url: &str, body: &[u8]) -> Result<Self> {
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

    /// The algorithm that the request names. The error says why MD5 has to be assumed.
    pub fn algorithm(&self) -> Result<Algorithm, String> {
        let Some((name, known)) = self.signing.algorithms else {
            return Ok(Algorithm::Md5);
        };
        let declared = self.get(name).unwrap_or_default();
        let found = known
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(declared));
        found.map(|&(_, algorithm)| algorithm).ok_or_else(|| {
            let words: Vec<_> = known.iter().map(|&(word, _)| word).collect();
            format!(
                "`{name}` should be {}; MD5 is assumed here",
                words.join(" or ")
            )
        })
    }

    pub fn signature(&self) -> Option<&str> {
        self.get("sign")
    }

    /// What a gateway may object to, whether or not the signature is right.
    pub fn oddities(&self) -> Vec<Finding> {
        let mut found = Vec::new();
        if let Err(explanation) = self.algorithm() {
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
