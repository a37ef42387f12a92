//! One command each. None imports another.

pub mod call;
pub mod catalog;
pub mod explain;
pub mod export;
pub mod generate;
pub mod login;
pub mod sandbox;
pub mod shops;
