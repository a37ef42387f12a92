//! A type of the user's that is called `File` is no upload.

#![deny(warnings)]

#[derive(serde::Serialize)]
struct File {
    url: String,
}

#[kaifang::open_api(platform = "ymatou", method = "ymatou.label.add")]
struct LabelAdd {
    label: File,
    copy: Option<File>,
}

/// Keeps the request from being dead code.
pub fn used() {
    let _ = LabelAdd::new(File { url: String::new() });
}
