//! A request, as a custom gateway sees it.

use std::fmt;

use kaifang::File;

use crate::wire::Wire;

/// A request to a custom gateway. Its `Debug` shows no values.
pub struct Request<'a>(pub(super) &'a Wire);

impl<'a> Request<'a> {
    /// The HTTP verb, such as `"GET"`.
    pub fn verb(&self) -> &'a str {
        self.0.verb.as_str()
    }

    /// The path, without the query.
    pub fn path(&self) -> &'a str {
        self.0.path()
    }

    /// An HTTP header, by its name in any case.
    pub fn header(&self, name: &str) -> Option<&'a str> {
        self.0.header(name)
    }

    /// The decoded text of a field of the query, or of a form or multipart body.
    pub fn field(&self, name: &str) -> Option<&'a str> {
        self.0.fields.get(name).map(String::as_str)
    }

    /// Every such field, in the byte order of the names.
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        (self.0.fields.iter()).map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The file uploaded as the parameter `name`.
    pub fn file(&self, name: &str) -> Option<&'a File> {
        self.0.files.get(name)
    }

    /// The body as it was sent: the place to read JSON or XML from.
    pub fn body(&self) -> &'a [u8] {
        &self.0.body
    }
}

impl fmt::Debug for Request<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Request")
            .field("verb", &self.verb())
            .field("path", &self.path())
            .finish_non_exhaustive()
    }
}
