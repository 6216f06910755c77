//! The multiplier ideals of a hyperplane arrangement, which may be affine and need not be reduced.
//!
//! Let the flat W have the codimension r, and lie in d of the hyperplanes, counted with their multiplicities. Then
//! J(fᶜ) is the intersection of the powers I_W^(⌊c·d⌋ − r + 1), by Mustață (Trans. Amer. Math. Soc. 358, 2006).
//! Only the dense flats are needed, by Teitler (Proc. Amer. Math. Soc. 136, 2008).

use std::collections::BTreeSet;

use algebra::arith::{Fraction, Rational, Ring};
use algebra::error::Result;
use algebra::field::{CoefficientField, Number, Polynomial};
use algebra::linalg::{Components, Echelon};
use algebra::memory;
use algebra::poly::Monomial;

use crate::subscheme::Subscheme;

struct Flat {
    /// Independent linear equations.
    equations: Vec<Polynomial>,
    /// The number of hyperplanes through it, with their multiplicities.
    multiplicity: i64,
}

pub struct Arrangement {
    /// The dense flats: those whose hyperplanes are not the union of two independent sets.
    flats: Vec<Flat>,
}

/// A flat while the lattice is built.
struct Span {
    /// The indices of hyperplanes with independent equations.
    basis: Vec<usize>,
    echelon: Echelon<Number>,
}

impl Arrangement {
    /// There is none unless the ideal is principal, and its generator is a product of linear factors.
    pub fn new(subscheme: &Subscheme) -> Option<Self> {
        let (ring, [f]) = (&subscheme.ring, &subscheme.generators[..]) else { return None };
        let (field, factors) = (&ring.field, ring.factors(f));
        if factors.iter().any(|factor| factor.poly.monomials().any(|monomial| monomial.degree() > 1)) {
            return None;
        }
        let row = |poly: &Polynomial| {
            Vec::from_iter(ring.gradient(poly).iter().chain([poly]).map(Polynomial::value_at_origin))
        };
        let rows = Vec::from_iter(factors.iter().map(|factor| row(&factor.poly)));
        let members_of = |echelon: &Echelon<Number>| {
            let is_member = |&index: &usize| {
                let mut rest = rows[index].clone();
                echelon.reduce(field, &mut rest);
                field.is_zero_row(&rest)
            };
            Vec::from_iter((0..rows.len()).filter(is_member))
        };

        let (mut flats, mut seen) = (Vec::new(), BTreeSet::new());
        let mut pending = vec![Span { basis: Vec::new(), echelon: Echelon::default() }];
        while let Some(span) = pending.pop() {
            let mut is_covered = vec![false; rows.len()];
            for index in 0..rows.len() {
                let mut echelon = span.echelon.clone();
                // A pivot at the constant term means that the hyperplanes do not meet.
                if is_covered[index]
                    || !echelon.insert(field, rows[index].clone())
                    || echelon.pivots().contains(&ring.variables())
                {
                    continue;
                }
                let members = members_of(&echelon);
                members.iter().for_each(|&member| is_covered[member] = true);
                if !seen.insert(members.clone()) {
                    continue;
                }
                let basis = [&span.basis[..], &[index]].concat();
                if is_connected(field, &Vec::from_iter(members.iter().map(|&member| &rows[member]))) {
                    let equations = basis.iter().map(|&index| factors[index].poly.clone()).collect();
                    let multiplicity = members.iter().map(|&member| factors[member].multiplicity as i64).sum();
                    memory::push(&mut flats, Flat { equations, multiplicity });
                }
                memory::push(&mut pending, Span { basis, echelon });
            }
        }
        Some(Self { flats })
    }

    pub fn threshold(&self) -> Fraction {
        let of_flat = |flat: &Flat| Fraction::new(flat.equations.len() as i64, flat.multiplicity);
        self.flats.iter().map(of_flat).fold(1.into(), Fraction::min)
    }

    /// The exponents up to 1 at which the power of some flat rises.
    pub fn candidates(&self) -> Vec<Fraction> {
        let of_flat = |flat: &Flat| {
            let multiplicity = flat.multiplicity;
            (flat.equations.len() as i64..=multiplicity).map(move |numerator| Fraction::new(numerator, multiplicity))
        };
        self.flats.iter().flat_map(of_flat).collect()
    }

    /// Generators of J(fᶜ), for c below 1.
    pub fn ideal(&self, subscheme: &Subscheme, exponent: &Rational) -> Result<Vec<Polynomial>> {
        let ring = &subscheme.ring;
        let mut common = vec![ring.one()];
        for Flat { equations, multiplicity } in &self.flats {
            let order =
                i64::try_from((exponent * Rational::from(*multiplicity)).floor()).expect("the exponent is below 1");
            let power = order + 1 - equations.len() as i64;
            if power > 0 {
                let monomials = Monomial::all_of_degree(&vec![1; equations.len()], power, ring.field.control());
                let product =
                    |monomial| ring.substitute(&Polynomial::from_sorted(vec![(monomial, Number::ONE)]), equations);
                common = subscheme.ideal(&common).intersection(&memory::collect(monomials.into_iter().map(product)))?;
            }
        }
        Ok(common)
    }
}

/// Whether the matroid of some vectors is connected, as its fundamental circuits tell.
fn is_connected(field: &CoefficientField, vectors: &[&Vec<Number>]) -> bool {
    let columns = (0..vectors[0].len()).map(|entry| vectors.iter().map(|vector| vector[entry].clone()).collect());
    let echelon = Echelon::spanning(field, columns).into_reduced(field);
    let mut components = Components::new(vectors.len());
    for (row, &pivot) in echelon.rows().iter().zip(echelon.pivots()) {
        (0..row.len()).filter(|&index| !row[index].is_zero()).for_each(|index| components.join(pivot, index));
    }
    components.into_lists().len() == 1
}
