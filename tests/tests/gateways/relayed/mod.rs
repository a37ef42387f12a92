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

/// A warehouse's call with this body, as a receiver hands it on.
pub fn received(body: &str) -> kaifang::top::spi::Call {
    cases::xml_call("entryorder.confirm", body)
}
