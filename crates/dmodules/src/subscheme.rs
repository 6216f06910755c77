//! An ideal of polynomials, at the origin or in the whole space, with its b-function and its minimal exponent.
//!
//! The b-function of (f₁, …, f_r) is that of Budur, Mustață and Saito (Compositio Math. 142, 2006). By Mustață
//! (Bernstein-Sato polynomials for general ideals vs. principal ideals, 2022), it is b(s)/(s + 1) for Σ yᵢ·fᵢ.

use algebra::arith::{Fraction, Mode};
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Number, Polynomial, PolynomialRing, Spelling, Writer};
use algebra::ideal::{Ideal, StandardBasis};
use algebra::linalg::{Echelon, Matrix};
use algebra::poly::{Monomial, MonomialOrder};
use singularity::global::Hypersurface;
use singularity::invariants::BernsteinSato;

use crate::bfunction::{self, Scope, ask};
use crate::questions::Question;

#[derive(Clone, Debug)]
pub struct Subscheme {
    /// Ordered by `dp`.
    pub ring: PolynomialRing,
    pub names: Vec<String>,
    /// None is zero.
    pub generators: Vec<Polynomial>,
    pub scope: Scope,
    pub mode: Mode,
}

/// An ideal as the equation of a smooth hypersurface, and an ideal on that hypersurface.
pub(crate) struct Section {
    pub equation: Polynomial,
    pub rest: Subscheme,
}

impl Subscheme {
    /// The terms of the generators may come in any order.
    pub fn new(
        generators: &[Polynomial],
        names: &[String],
        field: &CoefficientField,
        scope: Scope,
        mode: Mode,
    ) -> Self {
        let ring = PolynomialRing::new(field, MonomialOrder::global_degree(names.len()));
        let mut generators = ring.sorted(generators);
        generators.retain(|generator| !generator.is_zero());
        Self { ring, names: names.to_vec(), generators, scope, mode }
    }

    /// The germ at a point, moved to the origin.
    pub fn at(&self, point: &[Number]) -> Result<Self> {
        if point.len() != self.names.len() {
            let (count, names) = (point.len(), self.names.join(","));
            return Err(Error::invalid(format!("the point has {count} coordinate(s), and the variables are {names}")));
        }
        let generators = Vec::from_iter(self.generators.iter().map(|generator| self.ring.translate(generator, point)));
        if let Some((generator, moved)) =
            self.generators.iter().zip(&generators).find(|(_, moved)| moved.constant_term().is_some())
        {
            let [generator, value] =
                [generator, &self.ring.constant(moved.value_at_origin())].map(|poly| self.spelled(poly));
            return Err(Error::invalid(format!("the point is not a zero: {generator} is {value} there")));
        }
        Ok(Self { generators, scope: Scope::Origin, ..self.clone() })
    }

    pub fn spelled(&self, poly: &Polynomial) -> String {
        Writer::new(Spelling::Plain, &self.ring.field, &self.names).polynomial(poly)
    }

    pub fn ideal<'a>(&'a self, generators: &'a [Polynomial]) -> Ideal<'a> {
        Ideal::new(&self.ring, generators, self.mode)
    }

    /// The reduced basis of some ideal within the scope: under `ds` at the origin, and else under `dp`.
    pub fn basis_of(&self, generators: &[Polynomial]) -> Result<StandardBasis> {
        let ring = match self.scope {
            Scope::Origin => self.ring.reordered(MonomialOrder::local_degree(self.names.len())),
            Scope::Global => self.ring.clone(),
        };
        Ideal::new(&ring, &ring.sorted(generators), self.mode).reduced_basis()
    }

    /// Whether the ideal has no zero within the scope.
    pub fn is_empty(&self) -> Result<bool> {
        Ok(match (self.scope, &self.generators[..]) {
            (Scope::Origin, generators) => generators.iter().any(|generator| generator.constant_term().is_some()),
            (Scope::Global, [f]) => f.is_constant(),
            (Scope::Global, generators) => self.ideal(generators).dimension()? < 0,
        })
    }

    /// The same ideal with no generator that the others make needless within the scope.
    pub fn trimmed(&self) -> Result<Self> {
        let mut generators = self.generators.clone();
        if generators.len() > 1 && self.scope == Scope::Origin {
            generators = self.ideal(&generators).minimal_generators()?;
        }
        for index in (0..generators.len()).rev().filter(|_| self.scope == Scope::Global) {
            let others = [&generators[..index], &generators[index + 1..]].concat();
            if !others.is_empty() && self.ideal(&others).basis()?.reduces_to_zero(&generators[index..=index])? {
                generators = others;
            }
        }
        Ok(Self { generators, ..self.clone() })
    }

    /// If one of several generators reads u·xᵢ + h, with a unit u and with no xᵢ in u or h, this gives it with the
    /// other generators restricted to its zeros. These then lack xᵢ.
    pub(crate) fn section(&self) -> Option<Section> {
        let ring = &self.ring;
        let is_unit =
            |poly: &Polynomial| poly.constant_term().is_some() && (self.scope == Scope::Origin || poly.is_constant());
        let solved = |(index, variable): (usize, usize)| {
            let equation = Some(&self.generators[index]).filter(|equation| equation.degree_in(variable) == 1)?;
            let [rest, unit] =
                <[_; 2]>::try_from(ring.coefficients_in(equation, variable)).ok().filter(|[_, unit]| is_unit(unit))?;
            // Horner's rule at −h/u, with the denominators cleared.
            let restricted = |generator: &Polynomial| {
                let (mut sum, mut denominator) = (Polynomial::zero(), ring.one());
                for coefficient in ring.coefficients_in(generator, variable).iter().rev() {
                    sum = ring.sub(ring.mul(coefficient, &denominator), &ring.mul(&sum, &rest));
                    denominator = ring.mul(&denominator, &unit);
                }
                sum
            };
            let generators = Vec::from_iter(self.generators.iter().map(restricted));
            let rest = Self::new(&generators, &self.names, &ring.field, self.scope, self.mode);
            Some(Section { equation: equation.clone(), rest }).filter(|section| !section.rest.generators.is_empty())
        };
        (0..self.generators.len())
            .flat_map(|index| (0..self.names.len()).map(move |variable| (index, variable)))
            .find_map(solved)
    }

    /// Whether the generators have independent differentials at the origin.
    fn is_smooth_germ(&self) -> bool {
        let slopes = |generator| self.ring.gradient(generator).iter().map(Polynomial::value_at_origin).collect();
        self.scope == Scope::Origin
            && Echelon::spanning(&self.ring.field, self.generators.iter().map(slopes)).rank() == self.generators.len()
    }

    /// The generator of a principal ideal, and else Σ yᵢ·fᵢ with the further variables y last.
    pub fn hypersurface(&self) -> Hypersurface {
        let field = &self.ring.field;
        if let [f] = &self.generators[..] {
            return Hypersurface::new(f, &self.names, field, self.mode);
        }
        let count = self.generators.len();
        let names = Vec::from_iter(self.names.iter().cloned().chain((1..=count).map(|index| format!("@y({index})"))));
        let ring = self.ring.reordered(MonomialOrder::global_degree(names.len()));
        let summand = |(index, f)| ring.rename(f, |monomial| monomial.joined(&Monomial::power(count, index, 1)));
        Hypersurface::new(&ring.sum(self.generators.iter().enumerate().map(summand)), &names, field, self.mode)
    }

    /// A polynomial in x as one in the variables of [`hypersurface`](Self::hypersurface).
    pub(crate) fn widened(&self, poly: &Polynomial) -> Polynomial {
        let further = Monomial::one(if self.generators.len() == 1 { 0 } else { self.generators.len() });
        Polynomial::from_sorted(
            poly.terms().iter().map(|(monomial, c)| (monomial.joined(&further), c.clone())).collect(),
        )
    }

    /// Refuses the zero ideal and the unit ideal, and drops needless generators.
    pub(crate) fn proper(&self, lacking: &str) -> Result<Self> {
        if self.generators.is_empty() {
            return Err(Error::invalid(format!("the ideal is zero, so it has no {lacking}")));
        }
        if self.is_empty()? {
            let place = if self.scope == Scope::Origin { " at the origin" } else { "" };
            return Err(Error::invalid(format!("the ideal is the unit ideal{place}, so it has no {lacking}")));
        }
        self.trimmed()
    }

    pub fn bernstein(&self) -> Result<BernsteinSato> {
        let proper = self.proper("b-function")?;
        if proper.is_smooth_germ() {
            return Ok(BernsteinSato::from_factors([(Fraction::from(-(proper.generators.len() as i64)), 1)]));
        }
        if let Some(Section { rest, .. }) = proper.section() {
            return Ok(BernsteinSato::from_factors(
                rest.bernstein()?.roots.into_iter().map(|(root, count)| (root - 1, count)),
            ));
        }
        let bernstein = bfunction::within(&proper.hypersurface(), self.scope)?;
        let reduced = || bernstein.residue_polynomial().into_iter().map(|chain| (-chain.degree, chain.length));
        Ok(if proper.generators.len() == 1 { bernstein } else { BernsteinSato::from_factors(reduced()) })
    }

    /// The b-function on an element g: the least b with b(s)·g·fˢ in D[s]·g·f^(s+1), and likewise for an ideal.
    pub fn bernstein_on(&self, g: &Polynomial) -> Result<BernsteinSato> {
        if g.is_zero() {
            return Err(Error::invalid("the element must not be zero"));
        }
        let proper = self.proper("b-function")?;
        let hypersurface = proper.hypersurface();
        let multiples = &Vec::from_iter(proper.generators.iter().map(|generator| proper.widened(generator)));
        let (g, is_local) = (&proper.widened(&self.ring.sum([g.clone()])), self.scope == Scope::Origin);
        Ok(ask(&hypersurface, Question::OnElement { f: &hypersurface.f, g, multiples, is_local })?.bernstein)
    }

    /// The least codimension of a component within the scope.
    pub fn codimension(&self) -> Result<usize> {
        if self.generators.len() == 1 {
            return Ok(1);
        }
        Ok((self.names.len() as i64 - self.basis_of(&self.generators)?.ideal().dimension()?) as usize)
    }

    /// The codimension, if so many elements generate the ideal near each of its zeros within the scope. By Fitting's
    /// lemma, that holds where the syzygies have a rank of at least the number of the other generators.
    pub fn codimension_as_complete_intersection(&self) -> Result<Option<usize>> {
        let proper = self.proper("minimal exponent")?;
        let (codimension, count) = (proper.codimension()?, proper.generators.len());
        if codimension == count || self.scope == Scope::Origin {
            return Ok((codimension == count).then_some(codimension));
        }
        let syzygies =
            Vec::from_iter(self.ideal(&proper.generators).syzygies()?.iter().map(|syzygy| syzygy.entries(count)));
        let matrix = Matrix::from_rows(count, &syzygies);
        let degenerate = Vec::from_iter(self.ring.minors(&matrix, count - codimension).chain(proper.generators));
        Ok((self.ideal(&degenerate).dimension()? < 0).then_some(codimension))
    }

    pub fn minimal_exponent(&self) -> Result<Mildness> {
        let refusal = || Error::invalid("the minimal exponent needs a local complete intersection of one dimension");
        let codimension = self.codimension_as_complete_intersection()?.ok_or_else(refusal)?;
        Ok(Mildness { exponent: minimal_exponent(&self.bernstein()?, codimension), codimension })
    }
}

/// The minimal exponent of a complete intersection, and what it says about the singularities.
pub struct Mildness {
    /// It is infinite if there is no singular point.
    pub exponent: Option<Fraction>,
    pub codimension: usize,
}

/// For a complete intersection of codimension r, the criteria are those of Chen, Dirks and Mustață (The minimal
/// exponent and k-rationality for local complete intersections, 2024). Each level is −1 if no k serves, and none if
/// every k does.
impl Mildness {
    /// The largest k with an exponent of at least k + r.
    pub fn du_bois_level(&self) -> Option<i64> {
        self.exponent.map(|exponent| (exponent.floor().to_integer() - self.codimension as i64).max(-1))
    }

    /// The largest k with an exponent above k + r.
    pub fn rational_level(&self) -> Option<i64> {
        self.exponent.map(|exponent| (exponent.ceil().to_integer() - 1 - self.codimension as i64).max(-1))
    }
}

/// The minimal exponent of a complete intersection of codimension r; none if it is smooth. By Dirks (Some applications
/// of microlocalization for local complete intersection subvarieties), it is minus the largest root of b(s)/(s + r).
pub fn minimal_exponent(bernstein: &BernsteinSato, codimension: usize) -> Option<Fraction> {
    let trivial = (Fraction::from(-(codimension as i64)), 1);
    bernstein.roots.iter().rfind(|&&root| root != trivial).map(|(root, _)| -root)
}
