//! What a field has to be in order to be sent.

use super::{Encoder, Unsendable};
use crate::File;

/// A value that can be sent as a parameter.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a parameter",
    label = "not `serde::Serialize`",
    note = "derive `serde::Serialize` for your own types in it; an upload is one `kaifang::File`"
)]
pub trait Param {
    /// Writes the value as its platform spells it.
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable>;
}

#[diagnostic::do_not_recommend]
impl<T: serde::Serialize + ?Sized> Param for T {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        encoder.value(self)
    }
}

impl Param for File {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        encoder.file(self)
    }
}
