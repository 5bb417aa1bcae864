//! Name resolution, type inference, checking and lowering for HULK.
