//! The saturation of each diagonal block of the lattice, with no more of the matrix A of t than it needs.
//!
//! Let the coordinate j of Λ have poles of order at most lⱼ, and let mᵢ be divisible by s^pᵢ in Λ. A term sᵏ·mᵢ in
//! column j of A changes s⁻¹t on Λ only by a map into s^(k+pᵢ−lⱼ−1)·Λ. So the first T terms of the connection need
//! only the coefficients with k + pᵢ ≤ lⱼ + T. For T ≥ 1 it is enough that this holds for the saturation of the
//! truncated matrix: both operators then keep that lattice, and it is the least such for both, by Nakayama's lemma.
//!
//! A good basis needs still less. If some monomials span a stable lattice U together with sH, it needs the last term of
//! the connection only modulo U. These *stable* monomials then count as if their pᵢ were 1.
//!
//! The first run does not know l and p. It raises the orders of the columns until Λ is determined, and then adds the
//! coefficients that the connection lacks. Later runs ask for the same coefficients at once, and check that these
//! suffice.

use algebra::arith::{Field, Fraction};
use algebra::error::Result;
use algebra::parallel;

use super::jet::Jet;
use super::polar_parts::PolarParts;
use super::saturation::Saturation;
use super::stable::stable_monomials;
use super::t_matrix::TMatrix;
use super::trace::Needs;
use super::{Lattice, Series};
use crate::family::Precision;

pub struct Block<E> {
    /// The monomials of the block, descending, as indices into the basis m.
    pub members: Vec<usize>,
    pub jet: Jet<E>,
    pub saturation: Saturation<E>,
}

/// The blocks, with enough of A for this many terms of their connections.
pub struct Blocks<E> {
    pub all: Vec<Block<E>>,
    pub terms: usize,
    /// The highest depth of a block.
    pub depth: usize,
    /// See [`Needs::lags`].
    lags: Vec<usize>,
}

/// How much of the last term of the connection is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum LastTerm {
    Whole,
    /// Only modulo the [`stable_monomials`], if the depth is 1. At that depth, at least two terms must be
    /// asked for.
    ModuloStable,
}

impl<E: Clone + Send + Sync> Blocks<E> {
    fn new(all: Vec<Block<E>>, needs: &Needs) -> Self {
        Self { all, terms: needs.terms, depth: needs.depth(), lags: needs.lags.clone() }
    }

    /// The coordinates in the saturation of a block that the last term of its connection leaves out. They span a
    /// subspace that the residue keeps.
    pub fn left_out(&self, Block { members, saturation, .. }: &Block<E>) -> Vec<usize> {
        (0..members.len()).filter(|&place| self.lags[members[place]] > saturation.leads[place]).collect()
    }

    /// The results of `work` on each block and its connection.
    pub fn map<F: Field<Elem = E>, T: Send>(
        &self,
        field: &F,
        work: impl Fn(&Block<E>, Series<E>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        parallel::try_map(&self.all, |block| work(block, block.saturation.connection(field, &block.jet, self.terms)))
    }
}

/// The orders to which the search for the saturation asks for all columns of A.
#[derive(Clone, Copy)]
struct LeastOrders {
    /// In its first round.
    first: usize,
    /// In a round that takes some column beyond this order. The other columns then cost little, and often spare a
    /// further round.
    deep: usize,
}

/// A block whose saturation has no basis yet.
struct Part<E> {
    members: Vec<usize>,
    jet: Jet<E>,
    polar_parts: PolarParts<E>,
}

impl<F: Field> Lattice<F> {
    /// `terms` tells how many terms of the connection are needed at a given depth. That is at least one.
    pub(super) fn blocks(&self, terms: &dyn Fn(usize) -> usize) -> Result<Blocks<F::Elem>> {
        self.blocks_with(terms, LastTerm::Whole)
    }

    pub(super) fn blocks_with(&self, terms: &dyn Fn(usize) -> usize, last: LastTerm) -> Result<Blocks<F::Elem>> {
        assert!(last == LastTerm::Whole || terms(1) >= 2, "the residue must be whole");
        if let Some(mut needs) = self.trace.needs().filter(|needs| needs.pole_orders.len() == self.basis().len()) {
            needs.terms = needs.terms.max(terms(needs.depth()));
            let blocks = self.blocks_within(&needs, last)?;
            if let Some(blocks) = blocks.filter(|blocks| terms(blocks.depth) <= blocks.terms) {
                self.trace.note_needs(needs);
                return Ok(blocks);
            }
        }
        let mut matrix = TMatrix::new(self);
        // The stable monomials are read off all of A modulo s², and this run does not check them again.
        let least = LeastOrders { first: if last == LastTerm::Whole { 1 } else { 2 }, deep: 2 };
        let mut all = self.with_bases(self.determined_parts(&mut matrix, least)?);
        let mut needs = self.needs_of(&all, &matrix, last);
        needs.terms = terms(needs.depth());
        self.trace.note_needs(needs.clone());
        // The coefficients with k ≤ lⱼ are known, and a monomial with pᵢ ≥ T needs no others.
        let mut missing = needs.precision();
        missing.lags.iter_mut().filter(|lag| **lag >= needs.terms).for_each(|lag| *lag = usize::MAX);
        // At depth 0, the first round may have given all that is needed.
        if missing.orders.iter().any(|&order| order > least.first) {
            matrix.extend(&missing)?;
        }
        // The blocks order the elements of a result, so they must be the ones that a later run finds.
        matrix.restrict(&needs.precision());
        let blocks = matrix.blocks();
        if blocks.iter().eq(all.iter().map(|block| &block.members)) {
            all.iter_mut().zip(matrix.jets(&blocks)).for_each(|(block, jet)| block.jet = jet);
        } else {
            all = self.with_bases(self.parts(&matrix, &missing.orders)?);
        }
        Ok(Blocks::new(all, &needs))
    }

    /// The eigenvalues of the residue, provided that the V-filtration is the filtration by the given `degrees` of the
    /// basis monomials. That holds for a semi-quasihomogeneous germ.
    pub fn graded_exponents(&self, degrees: &[Fraction]) -> Result<Vec<Fraction>> {
        let of_part = |part: Part<F::Elem>| {
            let degrees = Vec::from_iter(part.members.iter().map(|&member| degrees[member]));
            drop(part.jet);
            part.polar_parts.graded_exponents(&self.field, &degrees)
        };
        let parts = self.determined_parts(&mut TMatrix::new(self), LeastOrders { first: 1, deep: 1 })?;
        Ok(parallel::map(parts, of_part).concat())
    }

    /// The blocks, if their needs turn out to be within the given ones.
    fn blocks_within(&self, needs: &Needs, last: LastTerm) -> Result<Option<Blocks<F::Elem>>> {
        let (mut matrix, precision) = (TMatrix::new(self), needs.precision());
        matrix.extend(&precision)?;
        // If the needs are too low, the truncated matrix may have no saturation at all.
        let Ok(parts) = self.parts(&matrix, &precision.orders) else { return Ok(None) };
        let is_within = |part: &Part<F::Elem>| {
            part.members
                .iter()
                .zip(&part.polar_parts.orders)
                .all(|(&member, &order)| order <= needs.pole_orders[member])
        };
        if !parts.iter().all(is_within) {
            return Ok(None);
        }
        let all = self.with_bases(parts);
        let bears_out = |found: &Needs| found.lags.iter().zip(&needs.lags).all(|(found, assumed)| found >= assumed);
        // The stable monomials are looked for only if the lags need them.
        let found = [LastTerm::Whole, last].into_iter().map(|last| self.needs_of(&all, &matrix, last)).find(bears_out);
        Ok(found.map(|found| Blocks::new(all, &Needs { terms: needs.terms, ..found })))
    }

    /// Raises the orders of the columns until they determine the saturation of every block.
    fn determined_parts(&self, matrix: &mut TMatrix<'_, F>, least: LeastOrders) -> Result<Vec<Part<F::Elem>>> {
        let count = self.basis().len();
        let (mut known, mut orders) = (vec![0; count], vec![least.first; count]);
        loop {
            known.iter_mut().zip(&orders).for_each(|(known, &order)| *known = order.max(*known));
            matrix.extend(&Precision { orders, lags: vec![0; count] })?;
            let parts = self.parts(matrix, &known)?;
            orders = vec![0; count];
            for part in &parts {
                let members = || part.members.iter().zip(&part.polar_parts.orders);
                if members().all(|(&member, &pole)| pole < known[member]) {
                    continue;
                }
                // Poles tend to spread to the later monomials, so each column is asked for with the deepest pole up
                // to it.
                let mut deepest = 0;
                for (&member, &pole) in members() {
                    deepest = pole.max(deepest);
                    orders[member] = if deepest < known[member] { 0 } else { deepest + 1 };
                }
            }
            if orders.iter().all(|&order| order == 0) {
                return Ok(parts);
            }
            if orders.iter().any(|&order| order > least.deep) {
                let lagging = orders.iter_mut().zip(&known).filter(|(_, known)| **known < least.deep);
                lagging.for_each(|(order, _)| *order = least.deep.max(*order));
            }
        }
    }

    fn parts(&self, matrix: &TMatrix<'_, F>, known: &[usize]) -> Result<Vec<Part<F::Elem>>> {
        let blocks = matrix.blocks();
        let jets = matrix.jets(&blocks);
        parallel::try_map(blocks.into_iter().zip(jets), |(members, jet)| {
            let known = Vec::from_iter(members.iter().map(|&member| known[member]));
            Ok(Part { polar_parts: PolarParts::new(&self.field, self.variables, &jet, &known)?, members, jet })
        })
    }

    fn with_bases(&self, parts: Vec<Part<F::Elem>>) -> Vec<Block<F::Elem>> {
        parallel::map(parts, |Part { members, jet, polar_parts }| Block {
            members,
            jet,
            saturation: Saturation::new(&self.field, polar_parts),
        })
    }

    fn needs_of(&self, blocks: &[Block<F::Elem>], matrix: &TMatrix<'_, F>, last: LastTerm) -> Needs {
        let zeros = vec![0; self.basis().len()];
        let mut needs = Needs { pole_orders: zeros.clone(), lags: zeros, terms: 0 };
        for Block { members, saturation, .. } in blocks {
            for (place, &member) in members.iter().enumerate() {
                needs.pole_orders[member] = saturation.pole_orders[place];
                needs.lags[member] = saturation.divisibility[place];
            }
        }
        if last == LastTerm::ModuloStable
            && needs.depth() == 1
            && let Some(is_stable) = stable_monomials(&self.field, matrix, &needs.lags)
        {
            needs.lags = is_stable.into_iter().map(usize::from).collect();
        }
        needs
    }
}
