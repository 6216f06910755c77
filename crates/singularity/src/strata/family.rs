//! [`Members`]: a family of germs, given as a polynomial whose coefficients are polynomials over ℚ in the parameters.
//!
//! This module reads and checks such a family, and finds the type of its generic member over an irreducible variety of
//! parameters by computing at random points modulo primes.

use algebra::arith::{Mode, Random, Ring, Zp};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::modular::from_primes;
use algebra::field::{CoefficientField, Number, Place, Polynomial, PolynomialRing, Spelling, Writer};
use algebra::ideal::{Ideal, StandardBasis};
use algebra::poly::{BlockKind, MAX_WEIGHT, Monomial, MonomialOrder, Poly};
use algebra::sorting::Sorting;

use crate::global::Hypersurface;
use crate::invariants::{Germ, MemberType};
use crate::notation::{Declarations, Namings, Text};

/// How many random fibres are searched for a point of a variety modulo a prime. If none has a point, the prime is
/// skipped.
const TRIES_FOR_A_POINT: usize = 16;

#[derive(Debug)]
pub struct Members {
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    /// The polynomials over ℚ in the parameters.
    pub(super) ring: PolynomialRing,
    /// For each variable of that ring, the number of its parameter.
    positions: Vec<usize>,
    pub(super) f: Poly<Polynomial>,
    /// Irreducible polynomials in the parameters. The family has only the members at which none of them vanishes.
    pub(super) units: Vec<Polynomial>,
    pub mode: Mode,
}

impl Members {
    /// `f` is a polynomial in the variables over the rational functions in the parameters.
    pub fn new(f: &Polynomial, variables: &[String], field: &CoefficientField, mode: Mode) -> Result<Self> {
        let parameters = field.parameters();
        if parameters.is_empty() {
            return Err(Error::invalid("there are no parameters, so there is only one germ"));
        }
        let rationals = field.base().filter(|base| base.is_rationals());
        let rationals = rationals.ok_or_else(|| Error::invalid("strata need parameters over the rational numbers"))?;
        let spelled = |number: &Number| Writer::new(Spelling::Plain, field, variables).number(number);
        if let Some(constant) = f.constant_term() {
            return Err(Error::NonzeroAtOrigin(spelled(constant)));
        }
        let as_polynomial = |(monomial, coefficient): &(Monomial, Number)| {
            let polynomial = field.as_polynomial(coefficient).ok_or_else(|| {
                let advice = "multiply f by the denominator, which changes no b-function where it is not zero";
                Error::invalid(format!("the coefficient {} divides by a parameter: {advice}", spelled(coefficient)))
            });
            Ok((monomial.clone(), polynomial?))
        };
        let f = Poly::from_sorted(f.terms().iter().map(as_polynomial).collect::<Result<_>>()?);
        if let Some(unused) = (0..parameters.len()).find(|&index| f.coefficients().all(|c| c.degree_in(index) == 0)) {
            return Err(Error::invalid(format!("the parameter {} does not occur in f", parameters[unused])));
        }
        Ok(Self::over(rationals, variables, parameters, f, mode))
    }

    /// The coefficients of `f` lie in the ring of the generators over `rationals`.
    pub(super) fn over(
        rationals: &CoefficientField,
        variables: &[String],
        parameters: Vec<String>,
        f: Poly<Polynomial>,
        mode: Mode,
    ) -> Self {
        let (ring, positions) = (rationals.generator_ring(parameters.len()), (0..parameters.len()).collect());
        Self { variables: variables.to_vec(), parameters, ring, positions, f, units: Vec::new(), mode }
    }

    pub fn read(written: &str, declarations: &Declarations, mode: Mode, control: &Control) -> Result<Self> {
        let text = Text::parse(written, declarations)?;
        let generic = || Germ::read(written, declarations, Mode::Modular, control);
        if text.parameters.is_empty() {
            // If the text cannot be read as a germ, that error is more useful, since it suggests which names are
            // parameters.
            generic()?;
            return Err(Error::invalid("name the parameters with --params"));
        }
        let variables = match text.namings()? {
            Namings::One(naming) => naming.variables,
            Namings::Two => generic()?.names,
        };
        let jet = text.expansion(variables.clone(), control)?.jet(1)?;
        if jet.order.is_some() {
            return Err(Error::invalid(
                "strata need a polynomial, since no one jet need determine all members of a series",
            ));
        }
        Self::new(&jet.polynomial, &variables, &jet.ring.field, mode)
    }

    /// The same family with the parameters ordered by `weights`, so that the leading term of a condition has its
    /// heaviest parameter where possible.
    pub(super) fn reordered(&self, weights: &[i64]) -> Self {
        let mut positions = self.positions.clone();
        positions.sort_stably_by_key(|&position| std::cmp::Reverse((weights[position], position)));
        let kind = BlockKind::Degree { local: false, weighted: true, lexicographic: true };
        let weights = positions.iter().map(|&position| weights[position].min(MAX_WEIGHT)).collect();
        let ring = self.ring.reordered(MonomialOrder::new([(kind, weights)]));
        let (variables, parameters) = (self.variables.clone(), self.parameters.clone());
        let mut family =
            Self { variables, parameters, ring, positions, f: Poly::zero(), units: Vec::new(), mode: self.mode };
        family.f = self.f.map(|coefficient| family.in_order(coefficient));
        family.with_units(&self.units)
    }

    /// A polynomial in the parameters in the user's order, as an element of this family's ring.
    pub(super) fn in_order(&self, poly: &Polynomial) -> Polynomial {
        self.ring.rename(poly, |monomial| monomial.in_variables(&self.positions))
    }

    /// An element of the ring of a family whose parameters are among these, as an element of this family's ring.
    pub(super) fn imported(&self, source: &Self, poly: &Polynomial) -> Polynomial {
        let sources = self.positions.iter().map(|&position| {
            source.positions.iter().position(|&other| source.parameters[other] == self.parameters[position])
        });
        let sources = Vec::from_iter(sources);
        let exponent = |monomial: &Monomial, source: &Option<usize>| source.map_or(0, |at| monomial.exponents()[at]);
        self.ring.rename(poly, |monomial| sources.iter().map(|source| exponent(monomial, source)).collect())
    }

    /// The family without the members at which a unit vanishes. The units have the parameters in the user's order.
    pub(super) fn with_units(mut self, units: &[Polynomial]) -> Self {
        for unit in units {
            let unit = self.ring.primitive(&self.in_order(unit));
            self.units.extend((!self.units.contains(&unit)).then_some(unit));
        }
        self
    }

    /// The primitive multiple of a condition, with the parameters back in the user's order. The terms are not sorted
    /// again.
    pub(super) fn for_display(&self, condition: &Polynomial) -> Polynomial {
        let restored = |monomial: &Monomial| {
            let placed = self.positions.iter().zip(monomial.exponents());
            placed.fold(Monomial::one(self.positions.len()), |monomial, (&position, &exponent)| {
                monomial.with_exponent(position, exponent)
            })
        };
        Poly::from_sorted(
            self.ring.primitive(condition).into_terms().into_iter().map(|(m, c)| (restored(&m), c)).collect(),
        )
    }

    /// f over the rational functions in the parameters. The family must not be reordered.
    pub fn generic_member(&self) -> Result<Hypersurface> {
        let field = self.rationals().with_parameters(&self.parameters)?;
        Ok(Hypersurface::new(
            &self.f.map(|coefficient| field.value_of(coefficient)),
            &self.variables,
            &field,
            self.mode,
        ))
    }

    pub fn rationals(&self) -> &CoefficientField {
        &self.ring.field
    }

    pub(super) fn ideal<'a>(&'a self, generators: &'a [Polynomial]) -> Ideal<'a> {
        Ideal::new(&self.ring, generators, self.mode)
    }

    /// The zero ideal, whose variety is the whole space of parameters.
    pub(super) fn zero_ideal(&self) -> StandardBasis {
        self.ideal(&[]).of_monomials([])
    }

    /// The type of the generic member over an irreducible variety.
    pub(super) fn generic_type(&self, prime: &[Polynomial]) -> Result<MemberType> {
        self.generic_value(prime, |field, member| MemberType::of(field, member, self.variables.len()))
    }

    /// An invariant of the generic member over an irreducible variety. Random points modulo two primes must agree on
    /// it.
    pub(super) fn generic_value<T: PartialEq + Send>(
        &self,
        prime: &[Polynomial],
        invariant: impl Fn(&Zp, Poly<u64>) -> Result<T> + Sync,
    ) -> Result<T> {
        let triangle = self.ideal(prime).triangle()?;
        let dimension = triangle.free_variables().len();
        let point_at = |place: &Place<Zp>| {
            let chart = triangle.chart(place).ok()?;
            let mut random = Random::seeded(place.field.prime());
            let mut free = || Vec::from_iter((0..dimension).map(|_| random.below(place.field.prime())));
            (0..if dimension == 0 { 1 } else { TRIES_FOR_A_POINT }).find_map(|_| chart.fibre(&free()).pop())
        };
        let value = |place: &Place<Zp>| {
            let point = point_at(place).expect("the place was chosen for it");
            let member = family_image(&self.f, place)?.map(|coefficient| coefficient.value(&place.field, &point));
            Ok((invariant(&place.field, member)?, Vec::new()))
        };
        let places = self.rationals().places(&(&self.f, prime)).filter(|place| point_at(place).is_some());
        Ok(from_primes(places, value, self.rationals().control())?.0)
    }
}

/// A family modulo a prime.
pub fn family_image(f: &Poly<Polynomial>, place: &Place<Zp>) -> Result<Poly<Poly<u64>>> {
    let terms = f.terms().iter().map(|(monomial, coefficient)| Ok((monomial.clone(), place.termwise(coefficient)?)));
    terms.collect::<Result<_>>().map(Poly::from_sorted)
}
