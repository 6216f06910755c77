//! The values of a K[s]-linear map on H at all monomials, from those at the basis m.
//!
//! This is the sweep turned round: it runs up the graph of the rules, and carries one row for each monomial.

use algebra::arith::Ring;
use algebra::error::Result;
use algebra::linalg::Matrix;
use algebra::memory;
use algebra::poly::Monomial;

use super::PartialBasis;
use super::plan::Plans;

/// A monomial with its value.
pub struct Image<E> {
    pub monomial: Monomial,
    /// A row for each power of s. It is empty if it is zero.
    pub rows: Vec<Vec<E>>,
}

impl<E: Clone + Send + Sync> PartialBasis<E> {
    /// All monomials that are not known by their degree to lie in s^order·H.
    pub fn monomials_below(&self, ring: &impl Ring, order: usize) -> Result<Vec<Monomial>> {
        super::check_order(order)?;
        let cut = self.cut(order as i64);
        self.packing.require(cut)?;
        let monomials = Monomial::all_up_to_degree(self.order.weights(), cut, ring.control());
        memory::claim::<Vec<E>>(monomials.len().saturating_mul(order));
        Ok(monomials)
    }

    /// The images that are not zero. `at_basis` has a matrix for each power of s, with a row for each monomial of m.
    /// The rows may get shorter from power to power: multiplying by s drops the entries that have no place.
    pub fn images<R: Ring<Elem = E>>(&self, ring: &R, monomials: &[Monomial], at_basis: &[Matrix<E>]) -> Vec<Image<E>> {
        let order = at_basis.len();
        let phase = ring.control().phase("values of the monomials");
        let starts = memory::collect(monomials.iter().map(|monomial| (self.packing.pack(monomial), 0)));
        let plan = Plans::default().get(ring, self, order, false, starts);
        let factors = plan.factors(ring, self);
        let mut values = memory::filled(vec![Vec::new(); order], plan.nodes.len());
        for (index, monomial) in self.basis.iter().enumerate() {
            let node = plan.index_of(self.packing.pack(monomial)).expect("the basis is among the monomials");
            values[node] = at_basis.iter().map(|matrix| matrix.row(index).to_vec()).collect();
        }
        for power in 0..order {
            phase.advance(power, order);
            for node in (0..plan.nodes.len()).rev() {
                let row = std::mem::take(&mut values[node][power]);
                if ring.is_zero_row(&row) {
                    continue;
                }
                for (shift, gain) in self.shifts.iter().enumerate() {
                    let higher = power + gain.degree() as usize;
                    let Some(width) = at_basis.get(higher).map(Matrix::columns) else { continue };
                    for edge in plan.edges_into(node, shift) {
                        let sum = &mut values[edge.source as usize][higher];
                        memory::pad(sum, width, ring.zero());
                        ring.add_scaled(sum, &factors[edge.factor as usize], &row[..width]);
                    }
                }
                values[node][power] = row;
            }
        }
        let nonzero = plan.nodes.iter().zip(values).filter(|(_, rows)| rows.iter().any(|row| !row.is_empty()));
        memory::collect(nonzero.map(|(node, rows)| Image { monomial: self.packing.unpack(node.key), rows }))
    }
}
