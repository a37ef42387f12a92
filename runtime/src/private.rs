//! What generated code needs. Not part of the public interface: it changes with the macros.

pub use serde;

use crate::File;
use crate::params::Encoder;
pub use crate::params::{Rules, Unsendable, Writer};

/// A value that can be sent as a parameter.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a parameter",
    note = "derive `serde::Serialize` for it, or use `kaifang::File` for an upload"
)]
pub trait Param {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable>;
}

#[diagnostic::do_not_recommend]
impl<T: serde::Serialize + ?Sized> Param for T {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        self.serialize(encoder)
    }
}

impl Param for File {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        encoder.file(self)
    }
}

/// A type that a reply can be read into.
#[diagnostic::on_unimplemented(
    message = "a reply cannot be read into `{Self}`",
    note = "derive `serde::Deserialize` for it, and let it own its data"
)]
pub trait Readable: serde::de::DeserializeOwned + Send + 'static {}

#[diagnostic::do_not_recommend]
impl<T: serde::de::DeserializeOwned + Send + 'static> Readable for T {}
