//! A file to upload.

use std::fmt;

use bytes::Bytes;

/// A file to upload, sent as a multipart part and left out of the signature.
///
/// Clones share the contents, so a retry copies nothing.
///
/// ```
/// let picture = kaifang::File::new("主图.png", b"\x89PNG");
/// assert_eq!(picture.name(), "主图.png");
/// assert_eq!(picture.bytes().len(), 4);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct File {
    name: String,
    bytes: Bytes,
}

impl File {
    /// A file with this name, as the platform will see it, and these contents.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into().into(),
        }
    }

    /// The name, as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The contents.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("File")
            .field("name", &self.name)
            .field("len", &self.bytes.len())
            .finish()
    }
}
