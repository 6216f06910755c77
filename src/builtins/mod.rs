//! The builtins, one topic to a file. Each converts its arguments, calls the mathematics, and converts back.

mod coefficients;
mod conversions;
mod families;
mod filtrations;
mod ideals;
mod invariants;
mod lattice;
mod lists;
mod matrices;
mod polynomials;
mod reports;
mod rings;
mod shapes;
mod spectra;
mod statements;
mod system;
mod text;

use crate::lang::Topic;

/// Declares the entries of a topic: `name ["signatures"] "summary" "example" => function;`.
macro_rules! builtins {
    ($($name:literal $signatures:tt $summary:literal $example:literal => $function:expr;)*) => {
        pub const BUILTINS: &[$crate::lang::Builtin] = &[$($crate::lang::Builtin {
            name: $name,
            signatures: &$signatures,
            summary: $summary,
            example: $example,
            function: $function,
        }),*];
    };
}
use builtins;

pub const TOPICS: &[Topic] = &[
    Topic { title: "Invariants of a singularity", builtins: invariants::BUILTINS },
    Topic { title: "Reports and pictures", builtins: reports::BUILTINS },
    Topic { title: "Spectra", builtins: spectra::BUILTINS },
    Topic { title: "Filtrations and good bases", builtins: filtrations::BUILTINS },
    Topic { title: "The Brieskorn lattice", builtins: lattice::BUILTINS },
    Topic { title: "Families of differential operators", builtins: families::BUILTINS },
    Topic { title: "Ideals and modules", builtins: ideals::BUILTINS },
    Topic { title: "Polynomials and numbers", builtins: polynomials::BUILTINS },
    Topic { title: "Coefficients", builtins: coefficients::BUILTINS },
    Topic { title: "Matrices", builtins: matrices::BUILTINS },
    Topic { title: "Rings", builtins: rings::BUILTINS },
    Topic { title: "Types", builtins: conversions::BUILTINS },
    Topic { title: "Lists", builtins: lists::BUILTINS },
    Topic { title: "Text and files", builtins: text::BUILTINS },
    Topic { title: "The session", builtins: system::BUILTINS },
    Topic { title: "Statements", builtins: statements::BUILTINS },
];

#[cfg(test)]
mod tests;
