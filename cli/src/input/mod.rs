//! The one place that reads what users type, and the files that they hand in.

mod encoding;
mod json;
mod source;
mod time;
mod typed;
mod walk;

pub use self::{
    encoding::Encoding,
    json::Json,
    source::{Source, read_bytes},
    time::{When, span},
    typed::{check_id, count, id, mend_flag, mend_ids, names, narrow},
    walk::files_under,
};
