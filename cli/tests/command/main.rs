//! The `kaifang` command, run as a process.

mod bindings;
mod call;
mod catalog;
mod douyin;
mod explain;
mod generate;
mod generated;
mod jd;
mod labelled;
mod login;
mod network;
mod orders;
mod pinduoduo;
mod process;
mod qimen;
mod real_clients;
mod sandbox;
mod seller;
mod shell;
mod shops;
mod store;
mod typed;
mod types;
mod unstored;
mod wechat;
