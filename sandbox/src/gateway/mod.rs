//! The list of gateways. All that a platform does its own way is in its folder.

mod douyin;
mod jd;
mod kuaishou;
mod pinduoduo;
mod protocol;
mod qimen;
mod top;
mod wechat;
mod ymatou;
mod zhangzhongyun;

use self::qimen::cloud as qimen_cloud;
pub(crate) use protocol::{Call, Protocol, flat_params, json_params, wrong_verb};

/// Each folder has a `Gate`, which is its [`Protocol`], and a module of `credentials`.
macro_rules! gateways {
    ($($(#[$doc:meta])* $variant:ident => $folder:ident,)*) => {
        /// One of the platforms that the sandbox plays.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Gateway {
            $($(#[$doc])* $variant,)*
            /// The one given to [`SandboxBuilder::gateway`](crate::SandboxBuilder::gateway).
            Custom,
        }

        /// A request goes to the first that serves it.
        pub(crate) const BUILT_IN: &[(Gateway, &dyn Protocol)] =
            &[$((Gateway::$variant, &$folder::Gate),)*];

        pub(crate) mod credentials {
            $(pub use super::$folder::credentials::*;)*
        }
    };
}

gateways! {
    /// Taobao Open Platform (淘宝开放平台), at `/router/rest`.
    Top => top,
    /// JD (京东), at `/routerjson`, and under `/oauth2/` for a request with an `app_key`.
    Jd => jd,
    /// Kuaishou e-commerce (快手电商), under `/open/` and `/oauth2/`.
    Kuaishou => kuaishou,
    /// Zhangzhongyun (掌中云), under `/partners/`.
    Zhangzhongyun => zhangzhongyun,
    /// Ymatou (洋码头), at `/api/v1` and `/apigateway/v1`.
    Ymatou => ymatou,
    /// Douyin e-commerce (抖店), at each method's own path, such as `/order/searchList`.
    Douyin => douyin,
    /// Pinduoduo (拼多多), at `/api/router` and `/api/upload`.
    Pinduoduo => pinduoduo,
    /// WeChat Shop (微信小店), under `/channels/` and `/cgi-bin/`.
    Wechat => wechat,
    /// Qimen (奇门), with a warehouse behind it, at `/router/qimen/service`.
    Qimen => qimen,
    /// Qimen cloud (奇门云), at `/router/qm` and `/router/qmtest`.
    QimenCloud => qimen_cloud,
}
