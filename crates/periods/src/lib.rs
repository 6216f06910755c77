//! The Gauss-Manin connection along parameters: the differential equations of periods, and the matrices behind them.
//!
//! This crate serves `brieskorn`, which has the stable API. Each module uses only those that are declared above it.

pub mod operator;

pub mod exponents;

pub mod notation;

pub mod constant_terms;

pub mod pencil;

pub mod lattice;

pub mod findings;

pub mod report;

#[cfg(test)]
mod tests;
