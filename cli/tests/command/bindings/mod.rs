// Written by `kaifang generate`, which keeps this file once it is edited: d579586be9b2e9ff

//! Bindings, with a module for each method.

// A program uses only some of the fields, and their names and descriptions are the platforms'.
#![allow(dead_code, missing_docs)]
#![allow(clippy::doc_markdown, clippy::struct_field_names)]

pub mod example_untidy_put_2026_01_01;
pub mod open_order_decrypt_batch;
pub mod order_list;
pub mod taobao_item_seller_get;
