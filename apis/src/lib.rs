//! Ready-made endpoints for `kaifang`.
