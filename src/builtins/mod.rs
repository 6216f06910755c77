//! The builtins, one topic to a file. Each converts its arguments, calls the mathematics, and converts back.
//! What is a few lines over other builtins is written in the language itself, in `library/`.

mod annihilators;
mod bfunctions;
mod calculus;
mod classification;
mod coefficients;
mod conversions;
mod curves;
mod decompositions;
mod derived;
mod division;
mod eigenvalues;
mod exterior;
mod factors;
mod families;
mod fields;
mod files;
mod filtrations;
mod global;
mod hilbert;
mod hodge;
mod holonomic;
mod ideals;
mod integers;
mod intersections;
mod invariants;
mod lattice;
mod lists;
mod matrices;
mod names;
mod operations;
mod operator_rings;
mod periods;
mod polynomials;
mod quotients;
mod reports;
mod resolutions;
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
    Topic::of_polynomial_rings("Invariants of a singularity", invariants::BUILTINS),
    Topic::of_polynomial_rings("Numbers derived from them", derived::BUILTINS),
    Topic::of_polynomial_rings("Thresholds", thresholds::BUILTINS),
    Topic::of_polynomial_rings("Hodge ideals and multiplier ideals", hodge::BUILTINS),
    Topic::of_polynomial_rings("Whole hypersurfaces", global::BUILTINS),
    Topic::of_polynomial_rings("Global b-functions", bfunctions::BUILTINS),
    Topic::of_polynomial_rings("Annihilators", annihilators::BUILTINS),
    Topic::of_polynomial_rings("Weyl algebras", weyl::BUILTINS),
    Topic::of_polynomial_rings("Holonomic ideals", holonomic::BUILTINS),
    Topic::of_polynomial_rings("Tame polynomials", global::AT_INFINITY),
    Topic::of_polynomial_rings("Families with parameters", strata::BUILTINS),
    Topic::of_polynomial_rings("Periods", periods::BUILTINS),
    Topic::of_polynomial_rings("Complete intersections and singular loci", intersections::BUILTINS),
    Topic::of_polynomial_rings("Classification", classification::BUILTINS)
        .with(include_str!("library/classification.bl")),
    Topic::new("Deformations and regular sequences", &[]).with(include_str!("library/deformations.bl")),
    Topic::of_polynomial_rings("Plane curves", curves::BUILTINS).with(include_str!("library/expansions.bl")),
    Topic::of_polynomial_rings("The topology of plane curves", &[]).with(include_str!("library/topology.bl")),
    Topic::new("Reports and pictures", reports::BUILTINS),
    Topic::new("Spectra", spectra::BUILTINS),
    Topic::of_polynomial_rings("Filtrations and good bases", filtrations::BUILTINS),
    Topic::of_polynomial_rings("The Brieskorn lattice", lattice::BUILTINS),
    Topic::of_polynomial_rings("Families of differential operators", families::BUILTINS),
    Topic::new("Ideals and modules", ideals::BUILTINS).with(include_str!("library/bases.bl")),
    Topic::new("Operations on ideals", operations::BUILTINS).with(include_str!("library/elimination.bl")),
    Topic::new("Decomposition", decompositions::BUILTINS).with(include_str!("library/decomposition.bl")),
    Topic::new("Decomposition over the algebraic closure", &[]).with(include_str!("library/absolute.bl")),
    Topic::new("Resolutions", resolutions::BUILTINS),
    Topic::new("Homological algebra", &[]).with(include_str!("library/homology.bl")),
    Topic::new("Maps between rings", &[]).with(include_str!("library/maps.bl")),
    Topic::new("Hilbert series", hilbert::BUILTINS),
    Topic::new("Division", division::BUILTINS),
    Topic::new("Polynomials and numbers", polynomials::BUILTINS).with(include_str!("library/polynomials.bl")),
    Topic::new("Factors", factors::BUILTINS),
    Topic::new("Integers", integers::BUILTINS).with(include_str!("library/integers.bl")),
    Topic::new("Derivatives, jets and substitution", calculus::BUILTINS),
    Topic::new("Coefficients", coefficients::BUILTINS),
    Topic::new("Matrices", matrices::BUILTINS).with(include_str!("library/matrices.bl")),
    Topic::new("Exterior and tensor products", exterior::BUILTINS).with(include_str!("library/exterior.bl")),
    Topic::new("Linear systems", &[]).with(include_str!("library/systems.bl")),
    Topic::new("Eigenvalues", eigenvalues::BUILTINS).with(include_str!("library/eigenvalues.bl")),
    Topic::new("Random ideals and matrices", &[]).with(include_str!("library/random.bl")),
    Topic::new("Rings", rings::BUILTINS).with(include_str!("library/rings.bl")),
    Topic::new("Coefficient fields", fields::BUILTINS),
    Topic::new("Types", conversions::BUILTINS),
    Topic::new("Lists", lists::BUILTINS).with(include_str!("library/lists.bl")),
    Topic::new("Text", text::BUILTINS).with(include_str!("library/text.bl")),
    Topic::new("Files", files::BUILTINS),
    Topic::new("Names and attributes", names::BUILTINS),
    Topic::new("The session", session::BUILTINS).with(include_str!("library/session.bl")),
    Topic::new("Statements", statements::BUILTINS),
];

#[cfg(test)]
mod tests;
