//! Reading an editor project's pages, drawing them, and touching them.

mod drawing;
mod fixture;
mod problems;
mod reading;
mod roles;
mod touching;
