//! Exact commutative algebra: coefficient fields, polynomials, matrices, ideals and their standard bases.
//!
//! This crate serves `brieskorn`, which has the stable API. It uses no terminal, file or clock.
//! Each module uses only those that are declared above it.

pub mod error;

pub mod memory;

pub mod control;

pub mod parallel;

pub mod sorting;

pub mod arith;

pub mod linalg;

pub mod poly;

pub mod field;

pub mod ideal;

#[cfg(any(test, feature = "testing"))]
pub mod testing;

#[cfg(test)]
#[global_allocator]
static ALLOCATOR: memory::CountingAllocator = memory::CountingAllocator;
