//! The Brieskorn lattice H = K[x]/(df∧dΩ) of a tame polynomial f, as a free module over K[s] with its matrix of t.
//!
//! Unlike at a germ, a monomial basis m of the Jacobian algebra need not be a basis of H. But division writes each
//! element of H as w = r + s·q, with r in the span of m. Let W be the least vector space that contains m, and with each
//! w the quotients q of w and of f·w. W has finite dimension, because none of these steps raises the V-degree at
//! infinity. It satisfies t·W ⊂ W + s·W, so it spans H over K[s], and a saturated lattice over K[[1/s]]. W is a direct
//! sum of chains h, s·h, …, sʳ·h, and the *heads* h of these chains are a basis of H.

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::ideal::FiniteAlgebra;
use algebra::linalg::{Components, Echelon, Matrix, SparseEchelon, SparseRow};
use algebra::memory;
use algebra::poly::{MAX_WEIGHT, Monomial, MonomialOrder, Poly, PolyRing};
use rustc_hash::FxHashMap;

use super::Series;

/// A direct summand of H that is stable under t.
pub struct TameBlock<E> {
    /// A basis h over K[s].
    pub heads: Vec<Poly<E>>,
    /// The elements s^length·h are a basis of the saturated lattice.
    pub lengths: Vec<usize>,
    /// The polynomial A with t·h = h·A.
    pub matrix: Series<E>,
    /// An upper bound for the V-degrees of the saturated lattice.
    pub bound: usize,
}

/// The Brieskorn lattice of a tame f, as a direct sum. The ordering of `ring` does not matter, and the terms of the
/// heads are not sorted by it.
pub fn tame_blocks<F: Field>(ring: &PolyRing<F>, f: &Poly<F::Elem>) -> Result<Vec<TameBlock<F::Elem>>> {
    // Weights that balance the variables keep the monomials few.
    let exponents: Vec<i64> = (0..ring.variables()).map(|variable| i64::from(f.degree_in(variable)).max(1)).collect();
    let largest = exponents.iter().copied().fold(1, i64::max);
    let ring = &ring.reordered(MonomialOrder::global_weighted(
        exponents.iter().map(|exponent| (largest / exponent).min(MAX_WEIGHT)).collect(),
    ));
    let f = &ring.sum([f.clone()]);
    let algebra = FiniteAlgebra::new(ring, &ring.gradient(f))?;
    let basis = &algebra.ok_or_else(|| Error::inconsistent("the critical points are not isolated"))?.monomials;
    let top = basis.iter().map(|monomial| ring.order.degree(monomial)).fold(0, i64::max);
    let mut degree = f.degree(ring.order.weights()).unwrap_or(0) + top;
    loop {
        if let Some(blocks) = Division::new(ring, f, basis, degree).blocks(f) {
            return Ok(blocks);
        }
        degree += 1 + degree / 5;
    }
}

/// The relations ∂ᵢf·xᵃ = s·∂ᵢxᵃ up to a degree, in echelon form. Every division by them is valid in H. If the degree
/// is too low, a method gives `None`, and the caller tries a higher degree.
struct Division<'a, F: Field> {
    ring: &'a PolyRing<F>,
    degree: i64,
    /// The monomials up to the degree, descending. A row has a column for each monomial, and then a column for s times
    /// each monomial.
    monomials: Vec<Monomial>,
    columns: FxHashMap<Monomial, usize>,
    relations: SparseEchelon<'a, F>,
    /// The columns of m, ascending.
    basis: Vec<u32>,
}

/// The r and q of an element r + s·q.
type Parts<T> = [T; 2];

impl<'a, F: Field> Division<'a, F> {
    fn new(ring: &'a PolyRing<F>, f: &Poly<F::Elem>, basis: &[Monomial], degree: i64) -> Self {
        let field = &ring.field;
        let mut phase = field.control().phase("relations at infinity");
        let mut monomials = Monomial::all_up_to_degree(ring.order.weights(), degree, field.control());
        monomials.sort_unstable_by(|a, b| ring.order.compare(b, a));
        phase.set_size(monomials.len(), "monomials");
        let columns: FxHashMap<Monomial, usize> = monomials.iter().cloned().zip(0..).collect();
        let mut relations = SparseEchelon::new(field, 2 * monomials.len());
        let gradient = ring.gradient(f);
        for (done, monomial) in monomials.iter().rev().enumerate() {
            phase.advance(done, monomials.len());
            for (variable, partial) in gradient.iter().enumerate() {
                if partial.lead_monomial().is_some_and(|lead| ring.order.degree(&lead.mul(monomial)) <= degree) {
                    let mut row = SparseRow::default();
                    partial.terms().iter().for_each(|(term, c)| row.push(columns[&term.mul(monomial)], c.clone()));
                    for (term, c) in ring.derivative(&ring.monomial(monomial.clone()), variable).terms() {
                        row.push(monomials.len() + columns[term], field.neg(c));
                    }
                    relations.insert(row);
                }
            }
        }
        let mut basis: Vec<u32> = basis.iter().map(|monomial| columns[monomial] as u32).collect();
        basis.sort_unstable();
        Self { ring, degree, monomials, columns, relations, basis }
    }

    fn polynomial(&self, row: &SparseRow<F::Elem>) -> Poly<F::Elem> {
        let terms = row.columns.iter().zip(&row.values).map(|(&j, c)| (self.monomials[j as usize].clone(), c.clone()));
        Poly::from_sorted(memory::collect(terms))
    }

    fn divide(&mut self, poly: &Poly<F::Elem>) -> Option<Parts<SparseRow<F::Elem>>> {
        let mut row = SparseRow::default();
        for (term, coefficient) in poly.terms() {
            row.push(*self.columns.get(term)?, coefficient.clone());
        }
        let mut remainder = self.relations.reduce(row);
        let count = self.monomials.len() as u32;
        let length = remainder.columns.partition_point(|&column| column < count);
        let columns = remainder.columns.drain(length..).map(|column| column - count).collect();
        let quotient = SparseRow { columns, values: remainder.values.split_off(length) };
        remainder.columns.iter().all(|column| self.basis.binary_search(column).is_ok()).then_some([remainder, quotient])
    }

    /// The remainder and the quotient of the element w, and then the remainder and the quotient of f·w.
    fn images(&mut self, f: &Poly<F::Elem>, element: &Poly<F::Elem>) -> Option<[SparseRow<F::Elem>; 4]> {
        let [remainder, quotient] = self.divide(element)?;
        let [t_remainder, t_quotient] = self.divide(&self.ring.mul(f, element))?;
        Some([remainder, quotient, t_remainder, t_quotient])
    }

    /// The reduced echelon basis of W.
    fn closure(&mut self, f: &Poly<F::Elem>) -> Option<Vec<SparseRow<F::Elem>>> {
        let field = &self.ring.field;
        let mut span = SparseEchelon::new(field, self.monomials.len());
        let unit = |&column: &u32| SparseRow { columns: vec![column], values: vec![field.one()] };
        let mut pending: Vec<usize> = self.basis.iter().filter_map(|column| span.insert(unit(column))).collect();
        while let Some(pivot) = pending.pop() {
            let [_, quotient, _, t_quotient] = self.images(f, &self.polynomial(span.row_at(pivot)))?;
            pending.extend([quotient, t_quotient].into_iter().filter_map(|row| span.insert(row)));
        }
        Some(span.into_reduced())
    }

    fn blocks(mut self, f: &Poly<F::Elem>) -> Option<Vec<TameBlock<F::Elem>>> {
        let ring = self.ring;
        let _phase = ring.field.control().phase("basis at infinity");
        let rows = self.closure(f)?;
        let elements: Vec<Poly<F::Elem>> = rows.iter().map(|row| self.polynomial(row)).collect();
        let images: Vec<_> = elements.iter().map(|element| self.images(f, element)).collect::<Option<_>>()?;
        // The coordinates of an element of W are its entries at the pivots.
        let pivots: FxHashMap<u32, usize> = rows.iter().map(|row| row.columns[0]).zip(0..).collect();
        let mut components = Components::new(rows.len());
        for (index, of_element) in images.iter().enumerate() {
            let linked = of_element.iter().flat_map(|image| &image.columns).filter_map(|column| pivots.get(column));
            linked.for_each(|&other| components.join(index, other));
        }
        let block = |members: Vec<usize>| {
            let places: FxHashMap<u32, usize> =
                members.iter().map(|&member| rows[member].columns[0]).zip(0..).collect();
            let [remainder, quotient, t_remainder, t_quotient] = std::array::from_fn(|part| {
                let mut matrix = Matrix::zero(&ring.field, members.len(), members.len());
                for (i, image) in members.iter().map(|&member| &images[member][part]).enumerate() {
                    let entries = image.columns.iter().zip(&image.values);
                    entries
                        .filter_map(|(j, c)| Some((*places.get(j)?, c)))
                        .for_each(|(j, c)| matrix[(i, j)] = c.clone());
                }
                matrix
            });
            let space = Space { field: &ring.field, remainder, quotient };
            let (heads, lengths) = space.heads()?;
            let matrix = space.matrix_of_t(&heads, [t_remainder, t_quotient], lengths[0])?;
            let head = |i: usize| {
                ring.sum(members.iter().zip(heads.row(i)).map(|(&member, c)| ring.scale(&elements[member], c)))
            };
            let bound = self.degree as usize + ring.variables();
            Some(TameBlock { heads: (0..lengths.len()).map(head).collect(), lengths, matrix, bound })
        };
        components.into_lists().into_iter().map(block).collect()
    }
}

/// A direct summand of W, with the matrices of the maps w ↦ r and w ↦ q of the division w = r + s·q. Vectors are rows.
struct Space<'a, F: Field> {
    field: &'a F,
    remainder: Matrix<F::Elem>,
    quotient: Matrix<F::Elem>,
}

impl<F: Field> Space<'_, F> {
    /// The heads of the chains, with their lengths, which descend.
    fn heads(&self) -> Option<(Matrix<F::Elem>, Vec<usize>)> {
        let (field, size) = (self.field, self.remainder.rows());
        // Step k holds the elements that stay in W when they are multiplied by sᵏ.
        let mut steps = Vec::new();
        let mut step = Matrix::identity(field, size);
        while step.rows() > 0 {
            let [remainders, quotients] = [&self.remainder, &self.quotient].map(|map| step.mul(field, map));
            let pairs =
                Echelon::spanning(field, (0..step.rows()).map(|i| [remainders.row(i), quotients.row(i)].concat()));
            let divisible = pairs.rows().iter().zip(pairs.pivots()).filter(|(_, pivot)| **pivot >= size);
            let next: Vec<Vec<F::Elem>> = divisible.map(|(row, _)| row[size..].to_vec()).collect();
            // In H, an element is determined by its remainder and quotient, and no nonzero element is divisible by all
            // powers of s. If that fails here, some relations are missing.
            if pairs.rank() < step.rows() || next.len() == step.rows() {
                return None;
            }
            steps.push((std::mem::replace(&mut step, Matrix::from_rows(size, &next)), remainders));
        }
        let mut span = Echelon::default();
        let (mut heads, mut lengths) = (Vec::new(), Vec::new());
        for (length, (step, remainders)) in steps.iter().enumerate().rev() {
            for i in (0..step.rows()).filter(|&i| span.insert(field, remainders.row(i).to_vec())) {
                heads.push(step.row(i).to_vec());
                lengths.push(length);
            }
        }
        Some((Matrix::from_rows(size, &heads), lengths))
    }

    /// The matrix of t in the basis `heads`, by powers of s. `t` has the matrices of the remainder r and the quotient q
    /// of f·w = r + s·q. Each pass subtracts the combination of heads that has the same remainder as what is left,
    /// which is the next term of the matrix, and divides by s. Since q has a factor s, it is added after the first
    /// pass.
    fn matrix_of_t(
        &self,
        heads: &Matrix<F::Elem>,
        t: Parts<Matrix<F::Elem>>,
        longest: usize,
    ) -> Option<Series<F::Elem>> {
        let (field, rank) = (self.field, heads.rows());
        let [remainders, quotients] = [&self.remainder, &self.quotient].map(|map| heads.mul(field, map));
        let pivots = remainders.row_space(field).pivots().to_vec();
        let all = |count: usize| Vec::from_iter(0..count);
        let to_heads = remainders.select(&all(rank), &pivots).inverse(field)?;
        let lowest_term = self.remainder.select(&all(heads.columns()), &pivots).mul(field, &to_heads);
        let mut rest = heads.mul(field, &t[0]);
        let mut matrix = Series::new();
        for power in 0..longest + 2 {
            let term = rest.mul(field, &lowest_term);
            rest = rest.mul(field, &self.quotient);
            rest.add_scaled(field, -1, &term.mul(field, &quotients));
            if power == 0 {
                rest.add_product(field, heads, &t[1]);
            }
            matrix.push(term.transpose());
        }
        rest.is_zero(field).then_some(matrix)
    }
}
