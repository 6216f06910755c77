//! Invariants of isolated hypersurface singularities, from the Brieskorn lattice.
//!
//! The engine follows M. Schulze, *A normal form algorithm for the Brieskorn lattice*,
//! J. Symbolic Comput. 38 (2004), and the results follow the conventions of Singular's `gmssing.lib`.
//! Everything starts from a [`Germ`].
//!
//! ```
//! use brieskorn::Germ;
//!
//! let germ = Germ::parse("x^5 + x^2*y^2 + y^5")?;
//! assert_eq!((germ.milnor_number()?, germ.tjurina_number()?), (11, 10));
//!
//! let (least, multiplicity) = &germ.spectrum()?.numbers()[0];
//! assert_eq!((least.to_string(), *multiplicity), ("-1/2".to_owned(), 1));
//!
//! // The monodromy has one Jordan block of size two.
//! assert_eq!(germ.monodromy()?.blocks().iter().filter(|blocks| blocks.size == 2).count(), 1);
//! # Ok::<(), brieskorn::Error>(())
//! ```
//!
//! A computation that passes a limit leaves the engine by unwinding and returns [`Error::Limit`],
//! so do not build with `panic = "abort"`.

mod arith;
mod builtins;
mod control;
mod error;
mod family;
mod global;
mod ground;
mod ideal;
mod invariants;
mod lang;
mod lattice;
mod linalg;
mod memory;
mod notation;
mod poly;
mod report;
mod shell;
mod strata;
#[cfg(test)]
mod testing;

#[cfg(feature = "bench-internals")]
#[doc(hidden)]
pub use arith::kernel;
pub use error::Error;
pub use invariants::{BernsteinSato, Germ, JordanBlocks, Monodromy, SpectralPair, SpectralPairs, Spectrum};
#[doc(hidden)]
pub use memory::CountingAllocator;
#[doc(hidden)]
pub use shell::host;
#[doc(hidden)]
pub use shell::main as run_command_line;
