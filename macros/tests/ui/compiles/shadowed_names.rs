//! No name in the user's scope can break generated code.

#![deny(warnings)]
#![allow(dead_code, non_camel_case_types)]
#![no_implicit_prelude]

struct Result;
struct Option;
struct String;
struct Vec;
struct Some;
struct None;
struct Ok;
struct Into;
struct From;
struct Client;
struct Error;
struct i64;
struct str;
mod core {}
mod std {}
mod serde {}
mod kaifang {}

#[::kaifang::open_api(
    platform = "kuaishou",
    method = "open.item.get",
    auth = "none",
    verb = "GET"
)]
struct ItemGet {
    #[open_api(max_items = 3)]
    fields: ::std::vec::Vec<::std::string::String>,
    ids: ::std::vec::Vec<u64>,
    nick: ::core::option::Option<::std::string::String>,
    status: Status,
}

#[::kaifang::open_enum]
enum Status {
    Paid = 1,
}

#[::kaifang::open_enum]
enum Carrier {
    Post,
}

/// Keeps the request from being dead code.
pub fn used() {
    let _ = ItemGet::new(["title"], [1, 2], Status::Paid).nick("shop");
}
