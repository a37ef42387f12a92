//! Opens a reply by the keys of `reply(...)`, and names its failure by those of `errors(...)`.

use std::borrow::Cow;

use super::{Body, Declaration, Written};
use crate::platform::{Node, Payload, Reply};
use crate::{Error, ErrorKind};

/// The steps to a member, each with the names that it may have. `*end` is any name that ends so.
pub type Path = &'static [&'static [&'static str]];

#[derive(Debug)]
pub struct Envelope {
    /// The members of a success, each with the values that it may have.
    pub ok: &'static [(Path, &'static [&'static str])],
    pub failed: Option<Path>,
    pub payload: Option<Path>,
    pub code: Option<Path>,
    pub message: Option<Path>,
    pub request_id: Option<Path>,
    /// The envelope that the payload is in turn.
    pub then: Option<&'static Envelope>,
}

#[derive(Debug, Clone, Copy)]
pub enum Errors {
    /// The first row that matches decides. Those for words in the message come last.
    Table(&'static [(ErrorKind, Code)]),
    Function(fn(&str, &str) -> Option<ErrorKind>),
}

#[derive(Debug, Clone, Copy)]
pub enum Code {
    Is(&'static str),
    Between(i64, i64),
    Says(&'static str),
}

impl Declaration {
    /// The error for a failure with this code and message, of the kind that `errors` gives it.
    ///
    /// A code that is not listed is [`Rejected`](ErrorKind::Rejected). It may be a failure half way,
    /// so a write's outcome is then unknown.
    pub fn error(&self, code: &str, message: &str) -> Error {
        let kind = match self.errors {
            Errors::Table(rows) => listed(rows, code, message),
            Errors::Function(kind_of) => kind_of(code, message),
        };
        let error = Error::new(kind.unwrap_or(ErrorKind::Rejected), message).with_code(code);
        match kind {
            Some(_) => error,
            None => error.with_outcome_unknown(),
        }
    }

    #[doc(hidden)]
    pub fn open<'a>(&self, envelope: &Envelope, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        let sends_xml = self.written_as == Written::Xml
            || matches!(self.body, Body::Xml | Body::XmlTemplate(_));
        // With nothing to know the envelope by, a proxy's page would pass for it.
        let root = if sends_xml || !envelope.ok.is_empty() || envelope.payload.is_some() {
            reply.json_or_xml()?
        } else {
            reply.json()?
        };
        let outer = Layer {
            envelope,
            root,
            is_xml_document: reply.is_xml(),
        };
        let request_id = outer.text(envelope.request_id);
        let name_it = |error: Error| error.with_request_id(&*request_id);
        let payload = outer.open(self, reply).map_err(name_it)?;
        let Some(envelope) = envelope.then else {
            return Ok(Payload::new(payload).with_request_id(request_id));
        };

        let root = payload.ok_or_else(|| name_it(reply.not_an_envelope()))?;
        let inner = Layer {
            envelope,
            root: reply
                .json_in(root, self.encoding().dialect)
                .map_err(name_it)?,
            is_xml_document: false,
        };
        let request_id = Some(inner.text(envelope.request_id))
            .filter(|id| !id.is_empty())
            .unwrap_or(request_id);
        match inner.open(self, reply) {
            Ok(payload) => Ok(Payload::new(payload).with_request_id(request_id)),
            Err(error) => Err(error.with_request_id(request_id)),
        }
    }
}

fn listed(rows: &[(ErrorKind, Code)], code: &str, message: &str) -> Option<ErrorKind> {
    let matches = |listed: Code| match listed {
        Code::Is(listed) => listed == code,
        Code::Between(least, most) => code.parse().is_ok_and(|it| (least..=most).contains(&it)),
        Code::Says(words) => message.contains(words),
    };
    rows.iter().find(|row| matches(row.1)).map(|row| row.0)
}

/// An envelope, and the part of a reply that should be it.
struct Layer<'e, 'a> {
    envelope: &'e Envelope,
    root: Node<'a>,
    /// A path may then start with the root element or inside it.
    is_xml_document: bool,
}

impl<'a> Layer<'_, 'a> {
    fn open(&self, platform: &Declaration, reply: &Reply<'a>) -> Result<Option<Node<'a>>, Error> {
        let envelope = self.envelope;
        if self.find(envelope.failed).is_some_and(has_content) {
            return Err(self.failure(platform, "".into()));
        }
        let mut lacks_a_member = false;
        for (path, values) in envelope.ok {
            match self.find(Some(path)).and_then(Node::text) {
                Some(text) if values.contains(&text.trim()) => {}
                Some(text) => return Err(self.failure(platform, text)),
                None => lacks_a_member = true,
            }
        }
        let status = reply.status();
        let speaks = || [envelope.code, envelope.message].map(|at| self.text(at)) != ["", ""];
        let has_listed_code = || {
            matches!(platform.errors, Errors::Table(rows)
                if listed(rows, self.text(envelope.code).trim(), "").is_some())
        };
        if envelope.ok.is_empty() && speaks() && (!status.is_success() || has_listed_code()) {
            return Err(self.failure(platform, status.as_str().into()));
        }
        if lacks_a_member {
            return Err(match &*self.text(envelope.code) {
                "" => reply.not_an_envelope(),
                _ => self.failure(platform, "".into()),
            });
        }

        let wants_whole = envelope.then.is_none() && reply.endpoint().is_whole_reply();
        let payload = match envelope.payload {
            Some(path) if !wants_whole => self.find(Some(path)),
            _ => Some(self.whole()),
        };
        // Where nothing says "success", only the payload shows that the gateway answered.
        let is_there = |payload: Node<'_>| {
            envelope.payload.is_some() || payload.is_list() || payload.entries().next().is_some()
        };
        if envelope.ok.is_empty() && !payload.is_some_and(is_there) {
            return Err(reply.not_an_envelope());
        }
        Ok(payload)
    }

    fn failure(&self, platform: &Declaration, other_code: Cow<'_, str>) -> Error {
        let code = Some(self.text(self.envelope.code)).filter(|code| !code.is_empty());
        let message = self.text(self.envelope.message);
        platform.error(code.unwrap_or(other_code).trim(), &message)
    }

    fn whole(&self) -> Node<'a> {
        let element = self.root.entries().next().filter(|_| self.is_xml_document);
        element.map_or(self.root, |(_, element)| element)
    }

    fn find(&self, path: Option<Path>) -> Option<Node<'a>> {
        let path = path?;
        let from = |start| path.iter().try_fold(start, |node, names| step(node, names));
        from(self.whole()).or_else(|| from(self.root).filter(|_| self.is_xml_document))
    }

    fn text(&self, path: Option<Path>) -> Cow<'a, str> {
        self.find(path).and_then(Node::text).unwrap_or_default()
    }
}

/// The first member with one of these names that holds something, or else the first at all.
fn step<'a>(node: Node<'a>, names: &[&str]) -> Option<Node<'a>> {
    let mut members = names.iter().flat_map(|name| {
        let is_named_so = move |key: &str| match name.strip_prefix('*') {
            Some(ending) => key.ends_with(ending),
            None => key == *name,
        };
        let members = node.entries().filter(move |(key, _)| is_named_so(key));
        members.map(|(_, member)| member)
    });
    let first = members.next()?;
    if has_content(first) {
        return Some(first);
    }
    members.find(|member| has_content(*member)).or(Some(first))
}

fn has_content(node: Node<'_>) -> bool {
    !node.is_null() && node.text().is_none_or(|text| !text.is_empty())
}
