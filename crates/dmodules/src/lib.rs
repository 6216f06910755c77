//! D-modules: the annihilator of fˢ, and the b-function of any polynomial.
//!
//! This crate serves `brieskorn`, which has the stable API. Each module uses only those that are declared above it.

pub mod engine;

mod questions;

mod structure;

pub mod bfunction;

pub mod annihilators;

pub mod holonomic;

pub mod reading;

pub mod report;

#[cfg(test)]
mod tests;
