//! Tests of rekiln as its users see it. They are in `tests/`; what they share is here.
