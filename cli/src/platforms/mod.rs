//! The platforms. Each is one file that fills in a [`profile`], and one line in `list`. No other
//! file knows its name.

pub mod profile;
pub mod signing;

mod douyin;
mod jd;
mod kuaishou;
mod pinduoduo;
mod qimen;
mod top;
mod wechat;
mod ymatou;
mod zhangzhongyun;

mod list;

mod flags;
mod gateway;
pub mod help;
mod roster;

pub use self::{
    flags::Flags,
    gateway::{BASE_URL_VARIABLE, BaseUrl, GatewayOptions},
    list::Platform,
    roster::Member,
};
