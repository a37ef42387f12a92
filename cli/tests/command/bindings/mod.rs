// Written by `kaifang generate`, which keeps this file once it is edited: 3f689c10db0bc864

//! Bindings, with a module for each method.

// A program uses only some of the fields, and their names, types and texts are the platforms'.
#![allow(dead_code, missing_docs, clippy::doc_markdown)]
#![allow(clippy::struct_excessive_bools, clippy::struct_field_names)]

pub mod example_untidy_put_2026_01_01;
pub mod open_order_decrypt_batch;
pub mod order_list;
pub mod taobao_item_seller_get;
pub mod taobao_traderates_get;
