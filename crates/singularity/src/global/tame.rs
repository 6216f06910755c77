//! Tame polynomials, in Broughton's sense, and tame Laurent polynomials, with their invariants at infinity.
//!
//! A polynomial is first tested for tameness, and then given to `lattice::Tame`. The results are the spectral
//! pairs and the monodromy at infinity, and a good basis of the Brieskorn lattice. See S. A. Broughton, *Milnor numbers
//! and the topology of polynomial hypersurfaces*, Invent. Math. 92 (1988).

use algebra::arith::{Field, Fraction, Ring};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation, Values};
use algebra::field::{Number, Place, Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::linalg::Entry;
use algebra::memory;
use algebra::parallel;
use algebra::poly::{Monomial, MonomialOrder, Poly};
use algebra::sorting::Sorting;

use super::{Hypersurface, LaurentPolynomial};
use crate::invariants::{Monodromy, SpectralPairs};
use crate::lattice::{Bidegree, Domain, JordanChain, Tame, Torus};

/// The invariants at infinity, in the conventions for a germ.
pub struct Infinity {
    pub pairs: SpectralPairs,
    pub monodromy: Monodromy,
}

/// A good basis b, by ascending V-degree and then by descending weight: t·b = b·(A₀ + s·A₁).
pub struct TameBasis {
    /// The diagonal of A₁.
    pub degrees: Vec<Fraction>,
    pub a0: Vec<Entry<Number>>,
    /// The numerators, as polynomials in (s, x) with their terms in no order.
    pub elements: Vec<Polynomial>,
    /// Their common denominator, a monomial in x.
    pub denominator: Monomial,
}

impl Hypersurface {
    /// `None` if f is tame and has a critical point, and otherwise the reason why not. By Broughton's theorem, f is
    /// tame just if adding a generic linear form keeps the number of critical points, with multiplicities, finite and
    /// the same.
    fn reason_against_tameness(&self) -> Result<Option<String>> {
        let gradient = self.ring.gradient(&self.f);
        let Some(count) = self.ideal(&gradient).colength()? else {
            let dimension = self.ideal(&gradient).dimension()?;
            return Ok(Some(format!("f is not tame: its critical locus has dimension {dimension}")));
        };
        let names: Vec<String> = (0..gradient.len()).map(|index| format!("slope({index})")).collect();
        let ring = PolynomialRing::new(&self.field().with_parameters(&names)?, self.ring.order.clone());
        let slopes = ring.field.generators().split_off(self.field().names().len());
        let tilted: Vec<Polynomial> =
            gradient.iter().zip(slopes).map(|(derivative, slope)| ring.add(ring.constant(slope), derivative)).collect();
        let generic = Ideal::new(&ring, &tilted, self.mode).colength()?;
        let generic = generic
            .ok_or_else(|| Error::inconsistent("a generic linear form leaves critical points that are not isolated"))?;
        Ok(if generic != count {
            let counts =
                format!("adding a generic linear form raises its total Milnor number from {count} to {generic}");
            Some(format!("f is not tame: {counts}, so critical points lie at infinity"))
        } else {
            count.is_zero().then(|| "f has no critical point, so its Brieskorn lattice is zero".to_owned())
        })
    }
}

impl LaurentPolynomial {
    /// `None` if f is known to be tame and has a critical point, and otherwise the reason why not.
    pub fn reason_against_tameness(&self) -> Result<Option<String>> {
        if self.has_poles() { self.fault_of_a_face() } else { self.numerator.reason_against_tameness() }
    }

    /// Fails unless f is tame.
    pub(super) fn domain(&self) -> Result<Domain> {
        self.reason_against_tameness()?.map_or(Ok(()), |reason| Err(Error::invalid(reason)))?;
        if !self.has_poles() {
            return Ok(Domain::Affine);
        }
        Torus::new(&self.newton_polytope()?, &self.denominator, self.numerator.field().control()).map(Domain::Torus)
    }

    /// Numerators from the lattice of a domain, over their least common denominator. Their last variables are those of
    /// f.
    pub(super) fn cancelled(&self, domain: &Domain, numerators: &mut [Polynomial]) -> Monomial {
        let Domain::Torus(torus) = domain else { return self.denominator.clone() };
        let monomials = numerators.iter().flat_map(Poly::monomials);
        let others = monomials.clone().next().map_or(0, |first| first.exponents().len()) - self.numerator.names.len();
        let common = monomials.fold(Monomial::one(others).joined(&torus.denominator), |common, term| common.gcd(term));
        numerators.iter_mut().for_each(|numerator| *numerator = numerator.without_factor(&common));
        torus.denominator.div(&common.exponents()[others..].iter().copied().collect())
    }

    pub fn at_infinity(&self) -> Result<Infinity> {
        let Hypersurface { ring, f, names, mode } = &self.numerator;
        let computation = AtInfinity { f, variables: names.len(), domain: &self.domain()?, with_basis: false };
        let chains = modular::decide(&computation, &ring.field, *mode)?.chains;
        let classes = Vec::from_iter(chains.iter().map(|chain| JordanChain { degree: chain.degree.fract(), ..*chain }));
        let monodromy = Monodromy::from_chains(&classes, &chains)?;
        monodromy.check()?;
        Ok(Infinity { pairs: SpectralPairs::from_chains(names.len(), &chains), monodromy })
    }

    pub fn good_basis(&self) -> Result<TameBasis> {
        let (Hypersurface { ring, f, names, mode }, domain) = (&self.numerator, &self.domain()?);
        let computation = AtInfinity { f, variables: names.len(), domain, with_basis: true };
        let (Shape { elements, .. }, values) = modular::solve(&computation, &ring.field, *mode)?;
        let mut values = Values::from(values);
        let mut sorted: Vec<usize> = (0..elements.len()).collect();
        sorted.sort_stably_by_key(|&index| elements[index].pair);
        let mut ranks = vec![0; elements.len()];
        sorted.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
        let mut basis = TameBasis {
            degrees: sorted.iter().map(|&index| elements[index].pair.degree).collect(),
            a0: Vec::new(),
            elements: vec![Poly::zero(); elements.len()],
            denominator: self.denominator.clone(),
        };
        for (element, &column) in elements.iter().zip(&ranks) {
            for &row in &element.rows {
                memory::push(&mut basis.a0, Entry { row: ranks[row], column, value: values.take()? });
            }
            basis.elements[column] = values.fill(&element.support)?;
        }
        basis.denominator = self.cancelled(domain, &mut basis.elements);
        Ok(basis)
    }
}

#[derive(Hash)]
struct AtInfinity<'a> {
    f: &'a Polynomial,
    variables: usize,
    domain: &'a Domain,
    with_basis: bool,
}

#[derive(Default, PartialEq)]
struct Shape {
    chains: Vec<JordanChain>,
    elements: Vec<Element>,
}

/// The shape of an element of the good basis: where its column of A₀ and its polynomial are nonzero. The values are
/// listed apart, first the entries of the column and then the coefficients of the polynomial.
#[derive(PartialEq)]
struct Element {
    pair: Bidegree,
    rows: Vec<usize>,
    support: Poly<()>,
}

impl Computation for AtInfinity<'_> {
    type Shape = Shape;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Shape, Vec<F::Elem>)> {
        let (field, variables) = (&place.field, self.variables);
        let function = Tame::new(field, &place.termwise(self.f)?, variables, self.domain)?;
        let ring = &function.ring;
        // On the torus, the V-degrees fill the closed interval from 0 to n. Two further squares move them into the open
        // interval that a polynomial has, by raising them by 1 and the weights by 2.
        let shift = usize::from(matches!(self.domain, Domain::Torus(_)));
        let blocks = function.blocks()?.into_iter().map(|block| if shift > 0 { block.suspended(field) } else { block });
        let blocks = Vec::from_iter(blocks);
        let filtered: Vec<_> = parallel::try_map(&blocks, |block| block.filtered(field, variables + 2 * shift))?;
        let lowered = |chain: &JordanChain| JordanChain { degree: chain.degree - shift as i64, ..*chain };
        let chains = filtered.iter().flat_map(|piece| piece.chains()).map(lowered).collect();
        let mut shape = Shape { chains, elements: Vec::new() };
        SpectralPairs::from_chains(variables, &shape.chains)
            .check(variables, blocks.iter().map(|block| block.heads.len()).sum())?;
        let wide = ring.reordered(MonomialOrder::global_degree(variables + 1));
        let mut values = Vec::new();
        for (block, filtered) in blocks.iter().zip(&filtered).filter(|_| self.with_basis) {
            let basis = filtered.good_basis()?;
            let first = shape.elements.len();
            for (column, &pair) in basis.pairs.iter().enumerate() {
                let rows: Vec<usize> =
                    (0..basis.pairs.len()).filter(|&row| !field.is_zero(&basis.a0[(row, column)])).collect();
                memory::extend(&mut values, rows.iter().map(|&row| basis.a0[(row, column)].clone()));
                let element = wide.sum(basis.coordinates.iter().zip(0..).map(|(term, power)| {
                    let coefficient =
                        ring.sum(block.heads.iter().enumerate().map(|(j, head)| ring.scale(head, &term[(j, column)])));
                    wide.rename(&coefficient, |monomial| Monomial::power(1, 0, power).joined(monomial))
                }));
                memory::extend(&mut values, element.coefficients().cloned());
                shape.elements.push(Element {
                    pair: Bidegree { degree: pair.degree - shift as i64, weight: pair.weight - 2 * shift as i64 },
                    rows: rows.iter().map(|row| first + row).collect(),
                    support: element.map(|_| ()),
                });
            }
        }
        Ok((shape, values))
    }
}
