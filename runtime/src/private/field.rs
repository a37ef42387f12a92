//! How a field reaches the [`Writer`].
//!
//! Generated code names the field's type in each call, as in `writer.field::<u64>(..)`. That makes
//! the compiler point at the type when it cannot be sent.

use serde::Serialize;

use super::{Param, Unsendable, Writer};
use crate::params::{Encoder, Flattener};

/// A field with `flatten`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be flattened",
    label = "not `serde::Serialize`",
    note = "derive `serde::Serialize` for your own types in it; a `kaifang::File` needs a field of its own"
)]
pub trait Members {
    fn put(&self, flattener: Flattener<'_>) -> Result<(), Unsendable>;
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Members for T {
    fn put(&self, flattener: Flattener<'_>) -> Result<(), Unsendable> {
        self.serialize(flattener)
    }
}

type Function<'a> = &'a dyn Fn(&mut Encoder) -> Result<(), Unsendable>;

struct With<'a>(Function<'a>);

impl Param for With<'_> {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        self.0(encoder)
    }
}

impl Writer {
    #[inline]
    pub fn field<T: Param>(&mut self, name: &str, value: &T) {
        self.put(name, value);
    }

    #[inline]
    pub fn optional_field<T: Param>(&mut self, name: &str, value: &Option<T>) {
        self.put_optional(name, value);
    }

    #[inline]
    pub fn flatten<T: Members>(&mut self, name: &str, value: &T) {
        self.flatten_with(name, &|flattener| value.put(flattener));
    }

    /// Puts what a field's `serialize_with` function writes.
    pub fn put_with(&mut self, name: &str, serialize: Function<'_>) {
        self.put(name, &With(serialize));
    }
}
