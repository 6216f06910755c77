//! The builtins, one topic to a file. Each converts its arguments, calls the mathematics, and converts back.

mod annihilators;
mod bfunctions;
mod calculus;
mod coefficients;
mod conversions;
mod derived;
mod division;
mod eigenvalues;
mod factors;
mod families;
mod fields;
mod filtrations;
mod global;
mod hilbert;
mod hodge;
mod holonomic;
mod ideals;
mod intersections;
mod invariants;
mod lattice;
mod lists;
mod matrices;
mod names;
mod operations;
mod operator_rings;
mod polynomials;
mod reports;
mod rings;
mod session;
mod shapes;
mod spectra;
mod statements;
mod strata;
mod subjects;
mod text;
mod thresholds;
mod weyl;

use crate::lang::Topic;

pub const TOPICS: &[Topic] = &[
    Topic { title: "Invariants of a singularity", builtins: invariants::BUILTINS },
    Topic { title: "Numbers derived from them", builtins: derived::BUILTINS },
    Topic { title: "Thresholds", builtins: thresholds::BUILTINS },
    Topic { title: "Hodge ideals and multiplier ideals", builtins: hodge::BUILTINS },
    Topic { title: "Whole hypersurfaces", builtins: global::BUILTINS },
    Topic { title: "Global b-functions", builtins: bfunctions::BUILTINS },
    Topic { title: "Annihilators", builtins: annihilators::BUILTINS },
    Topic { title: "Weyl algebras", builtins: weyl::BUILTINS },
    Topic { title: "Holonomic ideals", builtins: holonomic::BUILTINS },
    Topic { title: "Tame polynomials", builtins: global::AT_INFINITY },
    Topic { title: "Families with parameters", builtins: strata::BUILTINS },
    Topic { title: "Complete intersections and singular loci", builtins: intersections::BUILTINS },
    Topic { title: "Reports and pictures", builtins: reports::BUILTINS },
    Topic { title: "Spectra", builtins: spectra::BUILTINS },
    Topic { title: "Filtrations and good bases", builtins: filtrations::BUILTINS },
    Topic { title: "The Brieskorn lattice", builtins: lattice::BUILTINS },
    Topic { title: "Families of differential operators", builtins: families::BUILTINS },
    Topic { title: "Ideals and modules", builtins: ideals::BUILTINS },
    Topic { title: "Operations on ideals", builtins: operations::BUILTINS },
    Topic { title: "Hilbert series", builtins: hilbert::BUILTINS },
    Topic { title: "Division", builtins: division::BUILTINS },
    Topic { title: "Polynomials and numbers", builtins: polynomials::BUILTINS },
    Topic { title: "Factors", builtins: factors::BUILTINS },
    Topic { title: "Derivatives, jets and substitution", builtins: calculus::BUILTINS },
    Topic { title: "Coefficients", builtins: coefficients::BUILTINS },
    Topic { title: "Matrices", builtins: matrices::BUILTINS },
    Topic { title: "Eigenvalues", builtins: eigenvalues::BUILTINS },
    Topic { title: "Rings", builtins: rings::BUILTINS },
    Topic { title: "Coefficient fields", builtins: fields::BUILTINS },
    Topic { title: "Types", builtins: conversions::BUILTINS },
    Topic { title: "Lists", builtins: lists::BUILTINS },
    Topic { title: "Text and files", builtins: text::BUILTINS },
    Topic { title: "Names and attributes", builtins: names::BUILTINS },
    Topic { title: "The session", builtins: session::BUILTINS },
    Topic { title: "Statements", builtins: statements::BUILTINS },
];

#[cfg(test)]
mod tests;
