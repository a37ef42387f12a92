//! One gateway each: its declaration, and as functions its envelope, codes, OAuth and pushes.
//!
//! Only the crate's root imports them, and they use nothing that an outside crate could not.

mod lifetime;

pub mod douyin;
pub mod jd;
pub mod kuaishou;
pub mod pinduoduo;
pub mod qimen;
pub mod top;
pub mod wechat;
pub mod ymatou;
pub mod zhangzhongyun;
