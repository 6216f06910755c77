//! The invariants of an isolated singularity, over a user's field.
//!
//! Each invariant is plain data, with the checks that theorems give for it. A [`Germ`] chooses the methods, runs them
//! modulo primes or exactly, and keeps the results.

mod arnold;
mod bernstein;
mod certificate;
mod colength;
mod complete_intersection;
mod computation;
mod determinacy;
mod filtration;
mod germ;
mod good_basis;
mod hodge_ideals;
mod hodge_table;
mod kept_filtrations;
mod linear_factors;
mod member;
mod monodromy;
mod newton;
mod normal_forms;
mod reading;
mod residual_part;
mod roots;
mod semicontinuity;
mod series;
mod sparse_coordinates;
mod spectrum;
mod splitting;
mod summary;
mod tjurina;
mod tjurina_spectrum;
mod weights;

pub use bernstein::BernsteinSato;
pub use complete_intersection::CompleteIntersection;
pub use determinacy::determining_jet;
pub use filtration::{Filtration, GradedPiece, SparseVector, endomorphism_filtration};
pub use germ::Germ;
pub use hodge_ideals::{IdealKind, Index, times_whole_power};
pub use hodge_table::{HodgeInterval, hodge_table};
pub use member::{MemberType, with_suitable_order};
pub use monodromy::Monodromy;
pub use newton::newton_spectrum;
pub use normal_forms::ArnoldClass;
pub use reading::ELSEWHERE;
pub use residual_part::{ResidualPart, corank, equations, separate_variables};
pub use semicontinuity::SpectrumSum;
pub use sparse_coordinates::Purpose;
pub use spectrum::{SpectralPairs, Spectrum};
pub use summary::{Branching, Profile, Summary, Variance};
pub use tjurina_spectrum::TjurinaSpectrum;
pub use weights::suitable_order;
pub use weights::{extreme_weights, quasihomogeneous_weights, weighted_spectrum};

/// Sorted keys with the number of times that each occurs.
fn tally<K: Ord>(keys: impl IntoIterator<Item = K>) -> Vec<(K, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_insert(0) += 1);
    counts.into_iter().collect()
}

#[cfg(test)]
mod tests;
