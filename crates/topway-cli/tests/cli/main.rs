//! The built command, run as a user runs it.

mod decode;
mod describe;
mod encode;
mod run;
mod samples;
