//! The multiplier ideals of any ideal a, from the eigenspaces of s.
//!
//! By Budur, Mustață and Saito, h lies in J(aᶜ) just if h·δ lies in V^(>c). The module V⁰·δ modulo V⁰·aᵐδ sees the
//! V-filtration below the threshold plus m. So h must have no part in its eigenspaces at the roots −γ with γ ≤ c. This
//! is the algorithm of Shibuta (J. Pure Appl. Algebra 215, 2011) and of Berkesch and Leykin (ISSAC 2010), taken one
//! root at a time. For several generators, V⁰·δ is the part of degree zero in y of D[s]·(Σ yᵢfᵢ)ˢ.

use std::collections::BTreeMap;

use algebra::arith::{Fraction, Rational, Ring, from_fraction};
use algebra::error::Result;
use algebra::field::{Number, Polynomial};
use algebra::poly::Monomial;
use singularity::invariants::{BernsteinSato, equations};

use crate::bfunction::ask;
use crate::questions::{Eigenspace, Question};
use crate::subscheme::Subscheme;

pub struct Eigenspaces {
    bernstein: BernsteinSato,
    /// The multiplier ideal at each candidate so far.
    known: BTreeMap<Fraction, Vec<Polynomial>>,
}

impl Eigenspaces {
    pub fn new(subscheme: &Subscheme) -> Result<Self> {
        Ok(Self { bernstein: subscheme.bernstein()?, known: BTreeMap::new() })
    }

    pub fn threshold(&self) -> Fraction {
        -self.bernstein.roots.last().expect("a proper ideal has a root").0
    }

    /// Finds the ideals at all candidates up to a bound and below the ℓ of Skoda's theorem, and gives these candidates.
    /// They are minus the roots of the b-function, plus natural numbers.
    pub fn prepare(&mut self, subscheme: &Subscheme, bound: &Rational) -> Result<Vec<Fraction>> {
        let end = subscheme.generators.len().min(subscheme.names.len()) as i64;
        let shifted = |&(root, count): &(Fraction, usize)| (0..end).map(move |step| (-root + step, count));
        let mut candidates = BernsteinSato::from_factors(self.bernstein.roots.iter().flat_map(shifted)).roots;
        candidates.retain(|(number, _)| *number < end.into() && from_fraction(*number) <= *bound);

        let eigenspace = |&(number, count): &(Fraction, usize)| Eigenspace {
            root: -number,
            // The nilpotent part of s on a graded piece of V has at most this order.
            multiplicity: count.min(subscheme.names.len()),
            modulo: power_of(subscheme, (number - self.threshold()).to_integer() + 1),
        };
        let missing =
            Vec::from_iter(candidates.iter().filter(|(number, _)| !self.known.contains_key(number)).map(eigenspace));
        if !missing.is_empty() {
            let (hypersurface, kept) = (subscheme.hypersurface(), subscheme.names.len());
            let question = Question::Eigenspaces { f: &hypersurface.f, lowered: 0, kept, eigenspaces: &missing };
            let variables = Vec::from_iter(0..kept);
            for (eigenspace, functions) in missing.iter().zip(ask(&hypersurface, question)?.lists) {
                let mut ideal = Vec::from_iter(functions.iter().map(|function| function.in_variables(&variables)));
                if let Some((_, earlier)) = self.known.last_key_value() {
                    ideal = subscheme.ideal(earlier).intersection(&ideal)?;
                }
                self.known.insert(-eigenspace.root, ideal);
            }
        }
        Ok(candidates.into_iter().map(|(number, _)| number).collect())
    }

    pub fn ideal(&mut self, subscheme: &Subscheme, exponent: &Rational) -> Result<Vec<Polynomial>> {
        let last = self.prepare(subscheme, exponent)?.pop();
        Ok(last.map_or_else(|| vec![subscheme.ring.one()], |number| self.known[&number].clone()))
    }
}

/// Generators of aᵐ. For one polynomial m is 1, and its derivatives are added: they change only the eigenspace at −1.
fn power_of(subscheme: &Subscheme, power: i64) -> Vec<Polynomial> {
    let Subscheme { ring, generators, .. } = subscheme;
    if let [f] = &generators[..] {
        return equations(ring, f, true);
    }
    let monomials = Monomial::all_of_degree(&vec![1; generators.len()], power, ring.field.control());
    let product = |monomial| ring.substitute(&Polynomial::from_sorted(vec![(monomial, Number::ONE)]), generators);
    monomials.into_iter().map(|monomial| subscheme.widened(&product(monomial))).collect()
}
