//! How a platform says what its saved replies and its descriptions look like.

use std::borrow::Cow;

use anyhow::Result;
use kaifang::{
    Client, Endpoint, Platform, RawJson,
    platform::{Declaration, Node, TimeFormat, declared::Written},
};

/// Nothing is signed or sent to open a saved reply, but an app wants credentials.
pub const UNUSED: &str = "unused";

/// One platform, as the generator sees it.
#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub platform: &'static str,
    pub envelope: Option<&'static Envelope>,
    pub catalogue: Option<&'static Catalogue>,
}

/// Passes an app of the platform to [`Saved::open`].
type Open = fn(&Saved) -> Result<RawJson>;

/// A reply that is still in its envelope.
#[derive(Debug)]
pub struct Saved<'a> {
    pub(super) endpoint: Endpoint,
    pub(super) text: &'a str,
}

impl Saved<'_> {
    pub fn open(&self, app: impl Platform) -> Result<RawJson> {
        let client = Client::builder(app).build()?;
        Ok(client.open(&self.endpoint, &http::Response::new(self.text))?)
    }
}

#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Envelope {
    /// Whether a JSON reply is this platform's. The first platform to say so is taken.
    pub recognises: fn(&Outermost) -> bool,
    /// Whether its replies would also pass for another platform's, so that it is asked first.
    pub is_narrower: bool,
    pub open: Open,
    /// Opens an object with no envelope, if the platform can reply so.
    pub open_bare: Option<Open>,
    /// Whether replies in XML are this platform's.
    pub has_xml: bool,
    /// Where results may stand beside `data`: the members there that are none.
    pub beside_data: Option<&'static [&'static str]>,
    /// The envelope's own members inside the payload.
    pub in_payload: &'static [&'static str],
    /// Whether a JSON list is wrapped in an object, under the name of its items' type.
    pub wraps_lists: bool,
    pub counts_in_fen: bool,
    /// Whether its times may be epoch seconds.
    pub counts_in_seconds: bool,
}

impl Envelope {
    /// A JSON envelope around a payload that is as it seems.
    pub const fn new(
        declaration: &Declaration,
        recognises: fn(&Outermost) -> bool,
        open: Open,
    ) -> Self {
        Self {
            recognises,
            is_narrower: false,
            open,
            open_bare: None,
            has_xml: false,
            beside_data: None,
            in_payload: &[],
            wraps_lists: false,
            counts_in_fen: false,
            counts_in_seconds: matches!(declaration.field_time, TimeFormat::EpochSeconds),
        }
    }
}

/// The members of a reply's outermost object.
#[derive(Debug)]
pub struct Outermost<'a>(pub(super) Node<'a>);

impl Outermost<'_> {
    pub fn names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.0.entries().map(|(name, _)| name)
    }

    pub fn has_only(&self, names: &[&str]) -> bool {
        self.names().all(|name| names.contains(&&*name))
    }

    pub fn has_number(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(Node::is_number)
    }

    pub fn has_text(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(Node::is_string)
    }

    /// The members, each with the text under `inner` in it.
    pub fn texts_under(&self, inner: &str) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
        (self.0.entries()).map(move |(name, value)| (name, value.text_of(inner)))
    }
}

#[derive(Debug)]
pub struct Catalogue {
    pub declaration: &'static Declaration,
    /// Whether a method is this platform's, by its name and by whether its description has a verb.
    /// The last platform to say so is taken.
    pub claims: fn(&str, bool) -> bool,
    /// The git URL of a public collection of its descriptions.
    pub collection: Option<&'static str>,
    /// What most of its methods' names start with, and their structs' names go without.
    pub prefix: &'static str,
    /// Whether a `Number` may as well be fen, epoch milliseconds or a fraction, and not say so.
    pub has_vague_numbers: bool,
    /// Where its methods speak XML. It then claims only those whose one parameter is the root.
    pub xml: Option<XmlRoots>,
}

impl Catalogue {
    /// Whether a request's own fields are sent as text, where a number and a string are the same.
    pub(super) fn is_flat(&self) -> bool {
        self.declaration.written_as == Written::Flat
    }

    /// Whether the client fills this parameter in, so that the macro refuses a field of its name.
    pub(super) fn reserves(&self, name: &str) -> bool {
        self.is_flat() && (self.declaration.is_system)(name)
    }
}

/// The elements around the parameters and the payload of a method that speaks XML.
#[derive(Debug)]
pub struct XmlRoots {
    pub request: &'static str,
    pub response: &'static str,
    /// The envelope's own elements, beside the payload.
    pub in_response: &'static [&'static str],
    /// Whether a method is the platform's, though its description does not give its XML.
    pub is_undescribed: fn(&str) -> bool,
}
