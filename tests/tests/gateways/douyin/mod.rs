//! Douyin's recorded cases, refusals and pushes.

mod cases;
mod pushes;
mod refusals;
