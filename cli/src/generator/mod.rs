//! The code generator: a method's description or a saved reply in, Rust source out.
//!
//! Either kind of text (`description`, `sample`) becomes a tree of parameters (`schema`), then
//! named Rust types (`model`), then source (`render`). It opens no file and prints nothing.

mod description;
mod dialect;
mod envelope;
mod model;
mod names;
mod number;
mod paging;
mod personal;
mod prose;
mod render;
mod sample;
mod schema;
mod success;
mod wording;
mod xml;

use anyhow::Result;

use self::model::Module;
pub use self::{
    description::{Summary, Undescribed},
    dialect::{Catalogue, Dialect, Envelope, Outermost, UNUSED, XmlRoots},
    envelope::NotASuccess,
    names::module as module_name,
    render::index,
};
use crate::input::Source;

#[derive(Debug)]
pub struct Generator<'a> {
    pub dialects: &'a [Dialect],
    /// Saved replies in JSON have no envelope.
    pub payload_only: bool,
}

/// One module of Rust.
#[derive(Debug)]
pub struct Binding {
    pub module: String,
    pub source: String,
    /// What a person has to finish.
    pub gaps: Vec<String>,
    /// What a saved reply was taken for.
    pub read_as: Option<String>,
}

impl Generator<'_> {
    /// A description's module is named after its method, and a saved reply's after `name`.
    pub fn binding(&self, file: &Source, name: &str) -> Result<Binding> {
        let mut schema = match description::read(file, self.dialects)? {
            Some(schema) => schema,
            None => sample::read(file, name, self.payload_only, self.dialects)?,
        };
        number::find_money_in_text(&mut schema);
        personal::mask(&mut schema);
        let module = Module::new(&schema);
        Ok(Binding {
            module: names::module(&schema.name),
            source: render::module(&module),
            gaps: module.gaps,
            read_as: schema.read_as,
        })
    }
}
