//! The library's advice names its settings, and the command has flags or nothing in their place.

const REWORDED: &[(&str, &str)] = &[
    (
        "set `empty` to \"omit\" or \"send\"",
        "pass --empty omit or --empty send",
    ),
    ("declare it with `whole_reply`", "pass --whole-reply"),
    (", or raise `max_reply_size`", ""),
    (
        "call it through `with_token` or `shop`",
        "set the platform's _TOKEN variable, or pass --shop",
    ),
    (
        "store a token with `save_token`",
        "store a token with `kaifang login`",
    ),
    ("until `renew_due`", "until `kaifang shops --renew`"),
    (
        "set each with `SkuSyncStock`",
        "set each with `kaifang call douyin sku.syncStock`",
    ),
    (
        "set such rows aside",
        "pass --set-aside FILE and --columns common",
    ),
    ("or accept gaps if", "or pass --accept-gaps if"),
    (
        "; if it can be, make it an `Option` or `#[serde(default)]`",
        "",
    ),
    ("resume from the checkpoint later", "try again later"),
];

pub fn reworded(text: &str) -> String {
    let reword = |text: String, (library, own): &(&str, &str)| text.replace(library, own);
    REWORDED.iter().fold(text.to_owned(), reword)
}
