//! What every platform does alike. A platform joins by being listed in `kaifang_tests::SUBJECTS`.

mod calls;
mod chaos;
mod orders;
mod secrets;
mod tokens;
mod writes;
