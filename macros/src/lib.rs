//! The procedural macros behind `rekiln`.
