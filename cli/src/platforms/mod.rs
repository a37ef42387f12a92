//! The platforms. Each is one file and one line in [`ALL`], and no other file knows its name.

mod douyin;
mod kuaishou;
mod pinduoduo;
mod qimen;
mod top;
mod ymatou;
mod zhangzhongyun;

use crate::platform::Platform;

/// In the order of the help texts.
pub const ALL: &[Platform] = &[
    Platform(&top::Top),
    Platform(&kuaishou::Kuaishou),
    Platform(&zhangzhongyun::Zhangzhongyun),
    Platform(&ymatou::Ymatou),
    Platform(&douyin::Douyin),
    Platform(&pinduoduo::Pinduoduo),
    Platform(&qimen::Qimen),
    Platform(&qimen::QimenCloud),
];
