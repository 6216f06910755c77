//! From linear conditions to the reduced standard basis of the submodule that they define. The submodule has finite
//! colength in a free module over the local ring.
//!
//! The linear forms that vanish on a submodule are closed under λ ↦ λ(x·…) for each variable x. The given forms are
//! closed under these maps, as in the algorithm of Buchberger and Möller. In an echelon form of the closure, the least
//! terms of the forms are the monomials outside the leading module, and back substitution gives the basis.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::Field;
use crate::linalg::{SparseEchelon, SparseRow};
use crate::memory;
use crate::poly::{Monomial, MonomialOrder, Poly};
use crate::sorting::Sorting;

/// Monomials of a free module with all their divisors. They ascend by component, and within one by a local ordering.
pub struct Terms {
    order: MonomialOrder,
    ascending: Vec<Monomial>,
    columns: FxHashMap<Monomial, usize>,
}

/// The monomial without one factor of a variable.
fn lowered(monomial: &Monomial, variable: usize) -> Option<Monomial> {
    Some(monomial.clone().with_exponent(variable, monomial.exponents()[variable].checked_sub(1)?))
}

fn raised(monomial: &Monomial, variable: usize) -> Monomial {
    monomial.clone().with_exponent(variable, monomial.exponents()[variable] + 1)
}

fn divisors(monomial: &Monomial) -> impl Iterator<Item = Monomial> {
    monomial.support().filter_map(|variable| lowered(monomial, variable))
}

impl Terms {
    pub fn dividing(order: &MonomialOrder, monomials: impl Iterator<Item = Monomial>) -> Self {
        let mut pending = memory::collect(monomials);
        let mut found = FxHashSet::default();
        while let Some(monomial) = pending.pop() {
            if !found.contains(&monomial) {
                memory::extend(&mut pending, divisors(&monomial));
                found.insert(monomial);
            }
        }
        Self::sorted(order, memory::collect(found))
    }

    fn sorted(order: &MonomialOrder, mut ascending: Vec<Monomial>) -> Self {
        ascending.sort_stably_by(|a, b| a.component.cmp(&b.component).then_with(|| order.compare(a, b)));
        Self { order: order.clone(), columns: ascending.iter().cloned().zip(0..).collect(), ascending }
    }

    pub fn column(&self, monomial: &Monomial) -> usize {
        self.columns[monomial]
    }
}

/// For each k, the space of linear forms that the first k generators and their multiples span.
pub struct Conditions<E> {
    /// Only the terms that a reduced standard basis of the solutions can have.
    terms: Terms,
    /// An echelon basis of the forms. Each row begins with a 1, and no two begin at the same column.
    rows: Vec<SparseRow<E>>,
    /// The closure of the first k generators is spanned by the first `ends[k]` rows.
    ends: Vec<usize>,
    /// For each component, the highest total degree that a form involves.
    reaches: BTreeMap<u32, i64>,
}

impl<E: Clone> Conditions<E> {
    pub fn generated_by<F: Field<Elem = E>>(
        field: &F,
        terms: Terms,
        generators: impl ExactSizeIterator<Item = SparseRow<E>>,
    ) -> Self {
        let mut phase = field.control().phase("closure of the conditions");
        let mut closure = Closure::new(field, &terms);
        let mut ends = vec![0];
        let total = generators.len();
        for generator in generators {
            phase.advance(ends.len(), total);
            closure.add(generator);
            ends.push(closure.pivots.len());
        }
        phase.set_size(closure.pivots.len(), "rows");
        let staircase: FxHashSet<&Monomial> = closure.pivots.iter().map(|&column| &terms.ascending[column]).collect();
        let is_kept = |term: &&Monomial| divisors(term).all(|divisor| staircase.contains(&divisor));
        let kept = Terms::sorted(&terms.order, memory::collect(terms.ascending.iter().filter(is_kept).cloned()));
        let places = memory::collect(terms.ascending.iter().map(|term| kept.columns.get(term).copied()));
        let rows = memory::collect(closure.pivots.iter().map(|&pivot| moved(closure.echelon.row_at(pivot), &places)));
        let mut reaches = BTreeMap::new();
        for term in &terms.ascending {
            let reach = reaches.entry(term.component).or_insert(0);
            *reach = term.degree().max(*reach);
        }
        Self { terms: kept, rows, ends, reaches }
    }

    /// The reduced standard basis of the vectors of a given rank on which the first `count` generators and their
    /// multiples vanish. The last component leads.
    pub fn solutions<F: Field<Elem = E>>(&self, field: &F, count: usize, rank: usize) -> Vec<Poly<E>> {
        let Terms { order, ascending, columns } = &self.terms;
        let pivot = |row: &SparseRow<E>| row.columns[0] as usize;
        let within =
            self.rows[..self.ends[count]].iter().filter(|row| ascending[pivot(row)].component as usize <= rank);
        let mut rows: Vec<&SparseRow<E>> = within.collect();
        rows.sort_stably_by_key(|row| std::cmp::Reverse(pivot(row)));
        let staircase = rows.iter().map(|row| &ascending[pivot(row)]).collect();
        let leads = Terms::sorted(order, corners(&staircase, order.variables(), rank)).ascending;

        // Back substitution, with an entry for each lead in the row of each term.
        let width = leads.len();
        let mut values = memory::filled(field.zero(), ascending.len().saturating_mul(width));
        let mut is_set = vec![false; ascending.len()];
        for (index, &column) in leads.iter().enumerate().filter_map(|(index, lead)| Some((index, columns.get(lead)?))) {
            values[column * width + index] = field.one();
            is_set[column] = true;
        }
        for row in &rows {
            let entries = row.columns.iter().zip(&row.values).filter(|(column, _)| is_set[**column as usize]);
            let terms: Vec<_> = entries.map(|(&column, value)| (field.neg(value), column as usize * width)).collect();
            let mut sum = vec![field.zero(); width];
            field.add_combination(&mut sum, &terms, &values);
            is_set[pivot(row)] = !field.is_zero_row(&sum);
            values[pivot(row) * width..][..width].swap_with_slice(&mut sum);
        }
        let solution = |(index, lead): (usize, Monomial)| {
            let tail = rows.iter().map(|row| (&ascending[pivot(row)], &values[pivot(row) * width + index]));
            let tail =
                tail.filter(|(_, value)| !field.is_zero(value)).map(|(term, value)| (term.clone(), value.clone()));
            Poly::from_sorted(memory::collect([(lead, field.one())].into_iter().chain(tail)))
        };
        memory::collect(leads.into_iter().enumerate().rev().map(solution))
    }

    /// Monomials of this component above this total degree occur in no condition.
    pub fn reach(&self, component: usize) -> i64 {
        self.reaches.get(&(component as u32)).copied().unwrap_or(-1)
    }

    pub fn words<F: Field<Elem = E>>(&self, field: &F) -> usize {
        let entries: usize = self.rows.iter().flat_map(|row| &row.values).map(|value| 1 + field.words(value)).sum();
        entries + 8 * (self.terms.ascending.len() + self.rows.len())
    }
}

/// The least monomials outside a staircase.
fn corners(staircase: &FxHashSet<&Monomial>, variables: usize, rank: usize) -> Vec<Monomial> {
    let units = (1..=rank as u32).map(|component| Monomial::one(variables).in_component(component));
    // Each candidate arises once, from its divisor by its last variable.
    let later = |term: &Monomial| term.support().last().unwrap_or(0)..variables;
    let border = staircase.iter().flat_map(|term| later(term).map(|variable| raised(term, variable)));
    let is_corner =
        |term: &Monomial| !staircase.contains(term) && divisors(term).all(|divisor| staircase.contains(&divisor));
    memory::collect(units.chain(border).filter(is_corner))
}

/// The row with the entry of column j moved to `places[j]`, or dropped if that is `None`. The places must ascend.
fn moved<E: Clone>(row: &SparseRow<E>, places: &[Option<usize>]) -> SparseRow<E> {
    let mut result = SparseRow::default();
    for (&column, value) in row.columns.iter().zip(&row.values) {
        if let Some(place) = places[column as usize] {
            result.push(place, value.clone());
        }
    }
    result
}

struct Closure<'a, F: Field> {
    echelon: SparseEchelon<'a, F>,
    /// The first column of each row, in the order in which they were found.
    pivots: Vec<usize>,
    /// For each variable and each term, the column of their quotient.
    quotients: Vec<Vec<Option<usize>>>,
}

impl<'a, F: Field> Closure<'a, F> {
    fn new(field: &'a F, terms: &Terms) -> Self {
        let by = |variable: usize| {
            memory::collect(terms.ascending.iter().map(|term| Some(terms.column(&lowered(term, variable)?))))
        };
        let quotients = (0..terms.order.variables()).map(by).collect();
        Self { echelon: SparseEchelon::new(field, terms.ascending.len()), pivots: Vec::new(), quotients }
    }

    /// Adds a form and its multiples by monomials, by ascending multiplier. If a multiple is already in the span, its
    /// own multiples are skipped, since they are in the span too.
    fn add(&mut self, form: SparseRow<F::Elem>) {
        let variables = self.quotients.len();
        let one = vec![0; variables];
        // The multipliers of one degree that gave a new row, with its pivot.
        let mut fruitful = BTreeMap::from_iter(self.insert(form).map(|pivot| (one, pivot)));
        while !fruitful.is_empty() {
            let mut candidates: BTreeMap<Vec<u32>, Vec<(usize, usize)>> = BTreeMap::new();
            for (multiplier, &pivot) in &fruitful {
                for variable in 0..variables {
                    let mut next = multiplier.clone();
                    next[variable] += 1;
                    candidates.entry(next).or_default().push((pivot, variable));
                }
            }
            candidates.retain(|multiplier, origins| origins.len() == multiplier.iter().filter(|&&e| e > 0).count());
            fruitful.clear();
            for (multiplier, origins) in candidates {
                let (origin, variable) = origins[0];
                let multiple = moved(self.echelon.row_at(origin), &self.quotients[variable]);
                fruitful.extend(self.insert(multiple).map(|pivot| (multiplier, pivot)));
            }
        }
    }

    fn insert(&mut self, row: SparseRow<F::Elem>) -> Option<usize> {
        self.echelon.insert(row).inspect(|&pivot| self.pivots.push(pivot))
    }
}
