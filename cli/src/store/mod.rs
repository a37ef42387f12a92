//! What outlasts a run: shops' tokens, with the clients that use them, and the catalogue.

pub mod catalog;
mod connection;
mod data_folder;
mod option;
mod signals;
pub mod unstored;

pub use self::{
    connection::{Caller, Connection},
    option::{Purpose, StoreOption, advise, require_key},
};
