//! The ready-made endpoints and messages: against the catalogues, the guides and the sandbox.

mod batches;
mod binding;
mod catalogue;
mod consumer;
mod douyin;
mod every_binding;
mod guides;
mod limits;
mod masking;
mod newer_values;
mod odd_replies;
mod offline;
mod pinduoduo;
mod push;
mod receivers;
mod reply_fields;
mod sandboxed;
mod shop;
mod table;
mod waybill_table;
mod waybills;
