//! One command each. None imports another.

pub mod call;
pub mod catalog;
pub mod doctor;
pub mod explain;
pub mod export;
pub mod generate;
pub mod login;
pub mod sandbox;
pub mod ship;
pub mod shops;
pub mod stock;
