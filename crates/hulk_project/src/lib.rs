//! Finding programs on disk, applying file changes and watching.
