//! One suite for `Shop` on every marketplace. A platform is tested by being in `platforms::ALL`.

mod bindings;
mod orders;
mod platforms;
mod shipping;
mod stock;
mod tables;
mod waybills;
mod wechat;
