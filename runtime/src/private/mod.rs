//! What generated code needs. Not part of the public interface: it changes with the macros.

mod field;
mod list;
mod open_enum;

pub use serde;

pub use self::field::Data;
pub use self::list::{convert_each, copy_each};
pub use self::open_enum::{read_integer_enum, read_text_enum};
use crate::params::Encoder;
pub use crate::params::{Rules, Unsendable, Writer};
use crate::{Call, Client, Error, File, Request, SignedRequest, Timestamp};

/// A value that can be sent as a parameter.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a parameter",
    label = "not `serde::Serialize`",
    note = "derive `serde::Serialize` for your own types in it; an upload is one `kaifang::File`"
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

// Unlike the client's methods, these ask nothing of the platform. If a request's `platform` is not
// one, that is reported once, where it is written.

#[inline]
pub fn call<R: Request>(request: &R, client: &Client<R::Platform>) -> Call<R::Response> {
    client.call(request)
}

#[inline]
pub fn sign<R: Request>(
    request: &R,
    client: &Client<R::Platform>,
    at: Timestamp,
) -> Result<SignedRequest, Error> {
    client.sign(request, at)
}
