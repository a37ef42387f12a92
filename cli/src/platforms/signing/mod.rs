//! A request taken apart (`sent`), and signed again by its platform's rules (`recipe`).

mod algorithm;
pub mod clock;
mod finding;
mod mask;
mod recipe;
mod sent;
pub mod spelling;

pub use self::{
    algorithm::{Algorithm, Place},
    clock::Clock,
    finding::Finding,
    mask::Mask,
    recipe::{Order, Recipe},
    sent::{Param, Sent, Signing},
    spelling::Spelling,
};
