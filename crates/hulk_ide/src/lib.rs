//! Editor features for HULK, as plain functions of the database.
