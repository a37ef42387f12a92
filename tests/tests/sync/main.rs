//! Lists as streams, and order sync, against the sandbox.

mod ahead;
mod bent_pages;
mod busy_shop;
mod checkpoints;
mod costs;
mod douyin;
mod empty_successes;
mod lists;
mod odd_rows;
mod outside;
mod paging;
mod pinduoduo;
mod platforms;
mod ranges;
mod refunds;
mod shop;
mod wechat;
