//! The platforms that the runtime ships, a row each. No other code in this crate knows one.

/// What has to be known about a platform at compile time.
pub struct BuiltIn {
    /// As written after `platform =`.
    pub name: &'static str,
    /// Other names that people know it by, to be corrected.
    pub nicknames: &'static [&'static str],
    /// Its type, at the runtime's root.
    pub type_name: &'static str,
    pub spelling: Spelling,
    pub order: Order,
    /// The empty values that it leaves out of a request, as it does `None`.
    pub left_out: &'static [Empty],
    pub takes_files: bool,
    pub method: MethodForm,
    pub example_method: &'static str,
    /// Those of the platform-specific keys that it has.
    pub keys: &'static [&'static str],
    /// Its own parameters, where they share one namespace with the request's.
    pub reserved: &'static [&'static str],
}

/// How a field's name becomes a parameter's.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    AsWritten,
    CamelCase,
}

/// The order in which fields are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// That of the signature, which saves sorting them on every call.
    ByName,
    AsDeclared,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Empty {
    Text,
    List,
}

#[derive(Clone, Copy)]
pub enum MethodForm {
    Dotted,
    Path,
}

/// The platform that messages take their examples from.
pub static EXAMPLE: &BuiltIn = &BUILT_IN[0];

pub static BUILT_IN: &[BuiltIn] = &[
    BuiltIn {
        name: "top",
        nicknames: &["taobao", "tmall", "淘宝", "天猫"],
        type_name: "Top",
        spelling: Spelling::AsWritten,
        order: Order::ByName,
        left_out: &[Empty::Text, Empty::List],
        takes_files: true,
        method: MethodForm::Dotted,
        example_method: "taobao.item.seller.get",
        keys: &["auth"],
        reserved: &[
            "app_key",
            "format",
            "method",
            "session",
            "sign",
            "sign_method",
            "simplify",
            "timestamp",
            "v",
        ],
    },
    BuiltIn {
        name: "kuaishou",
        nicknames: &["ks", "kwai", "快手"],
        type_name: "Kuaishou",
        spelling: Spelling::CamelCase,
        order: Order::AsDeclared,
        left_out: &[],
        takes_files: true,
        method: MethodForm::Dotted,
        example_method: "open.order.detail",
        keys: &["auth", "verb", "version", "scope", "whole_reply"],
        reserved: &[],
    },
    BuiltIn {
        name: "zhangzhongyun",
        nicknames: &["zzy", "掌中云"],
        type_name: "Zhangzhongyun",
        spelling: Spelling::AsWritten,
        order: Order::ByName,
        left_out: &[Empty::Text, Empty::List],
        takes_files: false,
        method: MethodForm::Path,
        example_method: "/partners/channel/channels/list",
        keys: &[],
        reserved: &["key", "sign"],
    },
    BuiltIn {
        name: "ymatou",
        nicknames: &["ymt", "洋码头"],
        type_name: "Ymatou",
        spelling: Spelling::AsWritten,
        order: Order::AsDeclared,
        left_out: &[],
        takes_files: false,
        method: MethodForm::Dotted,
        example_method: "ymatou.sku.stock.update",
        keys: &["auth"],
        reserved: &[],
    },
    BuiltIn {
        name: "douyin",
        nicknames: &["doudian", "jinritemai", "dy", "抖店", "抖音"],
        type_name: "Douyin",
        spelling: Spelling::AsWritten,
        order: Order::ByName,
        left_out: &[],
        takes_files: false,
        method: MethodForm::Dotted,
        example_method: "order.searchList",
        keys: &["auth"],
        reserved: &[],
    },
    BuiltIn {
        name: "pinduoduo",
        nicknames: &["pdd", "拼多多"],
        type_name: "Pinduoduo",
        spelling: Spelling::AsWritten,
        order: Order::ByName,
        left_out: &[Empty::Text],
        takes_files: true,
        method: MethodForm::Dotted,
        example_method: "pdd.order.information.get",
        keys: &["auth", "whole_reply"],
        reserved: &[
            "access_token",
            "client_id",
            "data_type",
            "sign",
            "timestamp",
            "type",
        ],
    },
    BuiltIn {
        name: "qimen",
        nicknames: &["奇门"],
        type_name: "Qimen",
        spelling: Spelling::CamelCase,
        order: Order::AsDeclared,
        left_out: &[Empty::List],
        takes_files: false,
        method: MethodForm::Dotted,
        example_method: "taobao.qimen.inventory.query",
        keys: &["auth"],
        reserved: &[],
    },
    BuiltIn {
        name: "qimen-cloud",
        nicknames: &["qimen_cloud", "qimencloud", "奇门云"],
        type_name: "QimenCloud",
        spelling: Spelling::AsWritten,
        order: Order::ByName,
        left_out: &[Empty::Text, Empty::List],
        takes_files: false,
        method: MethodForm::Dotted,
        example_method: "example.order.list.query",
        keys: &["auth"],
        reserved: &[
            "app_key",
            "format",
            "method",
            "session",
            "sign",
            "sign_method",
            "target_app_key",
            "timestamp",
            "v",
        ],
    },
];
