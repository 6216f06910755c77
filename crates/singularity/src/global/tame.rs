//! Tame polynomials, in Broughton's sense, and their invariants at infinity.
//!
//! A polynomial is first tested for tameness, and then given to `lattice::tame_blocks`. The results are the spectral
//! pairs and the monodromy at infinity, and a good basis of the Brieskorn lattice. See S. A. Broughton, *Milnor numbers
//! and the topology of polynomial hypersurfaces*, Invent. Math. 92 (1988).

use algebra::arith::{Field, Fraction};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation, Values};
use algebra::field::{Number, Place, Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::linalg::Entry;
use algebra::memory;
use algebra::parallel;
use algebra::poly::{Monomial, MonomialOrder, Poly};
use algebra::sorting::Sorting;

use super::Hypersurface;
use crate::invariants::{Monodromy, SpectralPairs};
use crate::lattice::{Bidegree, JordanChain, tame_blocks};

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
    /// Polynomials in (s, x), with their terms in no order.
    pub elements: Vec<Polynomial>,
}

impl Hypersurface {
    /// `None` if f is tame and has a critical point, and otherwise the reason why not. By Broughton's theorem, f is
    /// tame just if adding a generic linear form keeps the number of critical points, with multiplicities, finite and
    /// the same.
    pub fn reason_against_tameness(&self) -> Result<Option<String>> {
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

    fn require_tame(&self) -> Result<()> {
        self.reason_against_tameness()?.map_or(Ok(()), |reason| Err(Error::invalid(reason)))
    }

    pub fn at_infinity(&self) -> Result<Infinity> {
        self.require_tame()?;
        let computation = AtInfinity { f: &self.f, order: &self.ring.order, with_basis: false };
        let chains = modular::decide(&computation, self.field(), self.mode)?.chains;
        let classes = Vec::from_iter(chains.iter().map(|chain| JordanChain { degree: chain.degree.fract(), ..*chain }));
        let monodromy = Monodromy::from_chains(&classes, &chains)?;
        monodromy.check()?;
        Ok(Infinity { pairs: SpectralPairs::from_chains(self.names.len(), &chains), monodromy })
    }

    pub fn good_basis(&self) -> Result<TameBasis> {
        self.require_tame()?;
        let computation = AtInfinity { f: &self.f, order: &self.ring.order, with_basis: true };
        let (Shape { elements, .. }, values) = modular::solve(&computation, self.field(), self.mode)?;
        let mut values = Values::from(values);
        let mut sorted: Vec<usize> = (0..elements.len()).collect();
        sorted.sort_stably_by_key(|&index| elements[index].pair);
        let mut ranks = vec![0; elements.len()];
        sorted.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
        let mut basis = TameBasis {
            degrees: sorted.iter().map(|&index| elements[index].pair.degree).collect(),
            a0: Vec::new(),
            elements: vec![Poly::zero(); elements.len()],
        };
        for (element, &column) in elements.iter().zip(&ranks) {
            for &row in &element.rows {
                memory::push(&mut basis.a0, Entry { row: ranks[row], column, value: values.take()? });
            }
            basis.elements[column] = values.fill(&element.support)?;
        }
        Ok(basis)
    }
}

#[derive(Hash)]
struct AtInfinity<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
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
        let (field, ring) = (&place.field, place.ring(self.order));
        let variables = ring.variables();
        let f = place.poly(&ring, self.f)?;
        let blocks = tame_blocks(&ring, &f)?;
        let filtered: Vec<_> = parallel::try_map(&blocks, |block| block.filtered(field, variables))?;
        let mut shape =
            Shape { chains: filtered.iter().flat_map(|piece| piece.chains()).copied().collect(), elements: Vec::new() };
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
                    pair,
                    rows: rows.iter().map(|row| first + row).collect(),
                    support: element.map(|_| ()),
                });
            }
        }
        Ok((shape, values))
    }
}
