//! How a field reaches the [`Writer`].
//!
//! Generated code names the field's type in each call, as in `writer.field::<u64>(..)`. That makes
//! the compiler point at the type when it cannot be sent.

use serde::Serialize;

use super::{Param, Writer};
use crate::File;

/// Tells files from data by type, so that an alias hides nothing and a namesake is not mistaken.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a parameter",
    label = "not `serde::Serialize`",
    note = "derive `serde::Serialize` for your own types in it"
)]
pub trait Sorted: Param {
    type Kind;
}

#[diagnostic::do_not_recommend]
impl<T: Serialize + ?Sized> Sorted for T {
    type Kind = ();
}

#[diagnostic::do_not_recommend]
impl Sorted for File {
    type Kind = Self;
}

#[diagnostic::on_unimplemented(
    message = "this platform takes no files",
    label = "remove this field, or send the file's URL as a `String`"
)]
pub trait NotAFile {}

#[diagnostic::do_not_recommend]
impl NotAFile for () {}

impl Writer {
    #[inline]
    pub fn field<T: Param>(&mut self, name: &str, value: &T) {
        self.put(name, value);
    }

    #[inline]
    pub fn optional_field<T: Param>(&mut self, name: &str, value: &Option<T>) {
        self.put_optional(name, value);
    }

    /// `field`, on a platform that takes no files.
    #[inline]
    pub fn data<T: Sorted<Kind: NotAFile>>(&mut self, name: &str, value: &T) {
        self.put(name, value);
    }

    #[inline]
    pub fn optional_data<T: Sorted<Kind: NotAFile>>(&mut self, name: &str, value: &Option<T>) {
        self.put_optional(name, value);
    }
}
