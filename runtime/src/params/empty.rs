//! What becomes of an empty text or list.

/// What to do with a parameter that is an empty text or an empty list.
///
/// TOP, Pinduoduo, Qimen and Zhangzhongyun take some empty values as not given: with `sub_tid = []`
/// TOP would ship the whole trade. So without a choice such a request is refused as
/// [`InvalidRequest`](crate::ErrorKind::InvalidRequest). A field chooses with
/// `#[open_api(empty = "omit")]`, and an untyped call with [`param_or`](crate::Untyped::param_or).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Empty {
    /// Leave it out, as `None` is, on any platform. An empty map is left out too.
    Omit,
    /// Send it with no value, which is how some methods clear a note.
    Send,
}

pub(super) const ADVICE: &str = "it is empty, and this platform would take it as not given: \
                                 leave it out, or set `empty` to \"omit\" or \"send\"";
