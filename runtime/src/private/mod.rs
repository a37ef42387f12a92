//! What generated code needs. Not part of the public interface: it changes with the macros.

mod field;
mod list;
mod open_enum;
pub mod paging;

pub use serde;

pub use self::field::Members;
pub use self::list::{convert_each, copy_each};
pub use self::open_enum::{read_integer_enum, read_text_enum};
pub use crate::params::{Param, Rules, Unsendable, Writer};
use crate::{Call, Client, Error, Request, SignedRequest, Timestamp};

/// Whether the instants of the crate `time` can be sent.
pub const CONVERTS_TIME: bool = cfg!(feature = "time");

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
