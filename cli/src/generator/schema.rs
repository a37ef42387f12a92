//! What a description or a saved reply says about a method, before anything has a Rust name.

use kaifang::{Decimal, Verb};

use super::dialect::Catalogue;

/// How deep lists and elements may nest, which is the runtime's limit for a reply.
pub const MAX_DEPTH: usize = 128;

#[derive(Debug)]
pub struct Schema {
    /// The method, or the name of the file that held a saved reply.
    pub name: String,
    /// A saved reply says nothing about its request.
    pub request: Option<Request>,
    pub reply: Reply,
    /// What a saved reply was taken for.
    pub read_as: Option<String>,
}

#[derive(Debug)]
pub struct Request {
    pub platform: &'static str,
    pub catalogue: &'static Catalogue,
    pub verb: Option<Verb>,
    pub title: String,
    pub description: String,
    pub params: Vec<Param>,
}

#[derive(Debug)]
pub struct Reply {
    /// None where a success carries nothing.
    pub payload: Option<Param>,
    /// The payload is the whole reply, and not its `data`.
    pub whole: bool,
}

#[derive(Debug)]
pub struct Param {
    /// As on the wire.
    pub name: String,
    pub description: String,
    pub kind: Kind,
    /// How many lists are around the value: 2 for `String[][]`.
    pub lists: usize,
    pub required: bool,
    pub limits: Limits,
}

impl Param {
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            description: String::new(),
            kind,
            lists: 0,
            required: false,
            limits: Limits::default(),
        }
    }
}

#[derive(Debug)]
pub enum Kind {
    Scalar(Scalar),
    Bytes,
    /// JSON inside a string.
    JsonText,
    /// Descriptions give no fields where a type contains itself, and sometimes for no reason.
    Object {
        type_name: String,
        fields: Vec<Param>,
    },
    /// With the reason why.
    Unknown(&'static str),
}

impl Kind {
    pub fn object(type_name: &str, fields: Vec<Param>) -> Self {
        Self::Object {
            type_name: type_name.to_owned(),
            fields,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Text,
    /// Text that must stay out of logs.
    Masked,
    Bool,
    Id,
    Integer,
    Decimal,
    Fen,
    Time,
}

#[derive(Debug, Default)]
pub struct Limits {
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
    pub max_len: Option<u32>,
    pub max_items: Option<u32>,
}
