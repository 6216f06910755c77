//! Plane curves.
//!
//! For a germ, `blowup` finds the infinitely near points over the field of the curve. From these, `resolution` builds
//! the divisors and the branches over the algebraic closure, and `puiseux` the series. `branch` and `zeta` have the
//! invariants that follow from the resolution alone. `contacts` builds a resolution from the topological type.
//!
//! For a projective curve, `plane` finds the singular points modulo a prime. `genus`, `components` and `alexander` work
//! with these, and `projective` gathers their results.

mod alexander;
mod blowup;
mod branch;
mod components;
mod contacts;
mod genus;
mod germ;
mod hamburger;
mod plane;
mod projective;
mod puiseux;
mod resolution;
mod zeta;

pub use branch::{Characteristic, PuiseuxPair};
pub use components::Component;
pub use genus::genus;
pub use germ::{PlaneGerm, equation_of};
pub use hamburger::{Development, Row};
pub use projective::{Freeness, ProjectiveCurve};
pub use puiseux::Series;
pub use resolution::{Branch, Divisor, Resolution};
pub use zeta::{Cyclotomic, LinkFactor, TopologicalZeta};

#[cfg(test)]
mod tests;
