//! Calls that pass between two firms: those that a receiver takes (SPI), and Qimen's.

mod answers;
mod cases;
mod descriptions;
mod mutations;
mod receiving;
mod replies;
mod sending;
mod spelling;
mod warehouse;
