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

fn main() {
    let _ = LabelAdd::new(File { url: String::new() });
}
