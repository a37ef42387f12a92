//! The names of the platforms that the runtime ships. All else about one is in its declaration.

/// As written after `platform =`, and its type at the runtime's root.
pub type BuiltIn = (&'static str, &'static str);

pub const BUILT_IN: &[BuiltIn] = &[
    ("top", "Top"),
    ("kuaishou", "Kuaishou"),
    ("zhangzhongyun", "Zhangzhongyun"),
    ("ymatou", "Ymatou"),
    ("douyin", "Douyin"),
    ("pinduoduo", "Pinduoduo"),
    ("jd", "Jd"),
    ("wechat", "Wechat"),
    ("qimen", "Qimen"),
    ("qimen-cloud", "QimenCloud"),
];

/// The platform that messages take their examples from.
pub const EXAMPLE: BuiltIn = BUILT_IN[0];
pub const EXAMPLE_METHOD: &str = "taobao.item.seller.get";
