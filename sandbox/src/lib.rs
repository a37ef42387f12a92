//! The four gateways on loopback.
