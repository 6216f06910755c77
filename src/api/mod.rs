//! The stable Rust API. Its types wrap those of the engine, which are free to change.

mod curve;
mod family;
mod germ;
mod hypersurface;
mod invariants;
mod numbers;
mod periods;
mod polynomial;
mod subscheme;

pub use self::periods::{Connection, LaurentPolynomial, Operator, RegularSingularity};
pub use curve::{Branch, CurveGerm, Divisor, Freeness, ProjectiveCurve, ProjectiveInvariants};
pub use family::{Family, Member, Stratum, TjurinaStratum};
pub use germ::Germ;
pub use hypersurface::{AtInfinity, Hypersurface, RootLocus, SingularPoints};
pub use invariants::{BernsteinSato, JordanBlocks, Monodromy, SpectralPair, SpectralPairs, Spectrum};
pub use polynomial::{Polynomial, Term};
pub use subscheme::{Jump, Subscheme};

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}
