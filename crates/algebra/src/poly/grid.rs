//! A polynomial function of some polynomials modulo a prime, by evaluation and dense interpolation.
//!
//! Bounds on the degrees leave a staircase of monomials. Each exponent vector e of it stands for the point e + (1, …, 1).
//! On such a set, Newton's interpolation can be done along one axis after the other.

use super::{Monomial, Poly};
use crate::arith::{Field, Ring, Zp, univariate};
use crate::linalg::Matrix;
use crate::memory;
use crate::parallel;
use crate::sorting::Sorting;

/// The exponent vectors within bounds on each entry and on their sum, in lexicographic order.
pub struct Grid {
    bounds: Vec<usize>,
    total: usize,
    /// Entry [v][s] counts the ways to fill the variables from v on, added up over the budgets below s.
    counts: Vec<Vec<usize>>,
}

/// How terms merge when one more variable gets a value.
struct Level {
    terms: Vec<Merging>,
    /// The highest exponent of the variable, and the number of terms that are left.
    highest: usize,
    merged: usize,
}

/// The exponent of the variable in a term, and the index of the term that it becomes part of.
struct Merging {
    exponent: u32,
    target: u32,
}

impl Grid {
    pub fn new(bounds: Vec<usize>, total: usize) -> Self {
        let mut counts = vec![Vec::from_iter(0..=total + 1)];
        for bound in bounds.iter().rev() {
            let later = &counts[0];
            let mut sums = vec![0usize];
            for budget in 0..=total {
                let is_huge = later[budget + 1] == usize::MAX;
                let ways = if is_huge { usize::MAX } else { later[budget + 1] - later[budget.saturating_sub(*bound)] };
                sums.push(sums[budget].saturating_add(ways));
            }
            counts.insert(0, sums);
        }
        Self { bounds, total, counts }
    }

    /// The number of points, or `usize::MAX` if that is huge.
    pub fn size(&self) -> usize {
        let (all, lower) = (self.counts[0][self.total + 1], self.counts[0][self.total]);
        if all == usize::MAX { all } else { all - lower }
    }

    /// The most points on a line. The prime must be larger.
    pub fn longest_line(&self) -> usize {
        self.bounds.iter().copied().fold(0, usize::max).min(self.total) + 1
    }

    pub fn monomials(&self) -> impl Iterator<Item = Monomial> + '_ {
        std::iter::successors(Some(Monomial::one(self.bounds.len())), |last| {
            let mut next = last.clone();
            for (variable, &bound) in self.bounds.iter().enumerate().rev() {
                let exponent = next.exponents()[variable];
                if (exponent as usize) < bound && (next.degree() as usize) < self.total {
                    return Some(next.with_exponent(variable, exponent + 1));
                }
                next = next.with_exponent(variable, 0);
            }
            None
        })
    }

    fn index(&self, exponents: &[u32]) -> usize {
        let (mut index, mut budget) = (0, self.total + 1);
        for (&exponent, later) in exponents.iter().zip(&self.counts[1..]) {
            index += later[budget] - later[budget - exponent as usize];
            budget -= exponent as usize;
        }
        index
    }

    /// The coefficients, one for each of the [monomials](Self::monomials), of the polynomial whose value at each point
    /// is `function` of the values of the entries. Their coefficients may be zero.
    pub fn interpolate(
        &self,
        field: &Zp,
        entries: &[Poly<u64>],
        function: &(dyn Fn(Vec<u64>) -> u64 + Sync),
    ) -> Vec<u64> {
        let mut terms =
            memory::collect(entries.iter().zip(0..).flat_map(|(poly, i)| poly.terms().iter().map(move |t| (i, t))));
        terms.sort_stably_by(|(i, a), (j, b)| {
            i.cmp(j).then_with(|| a.0.exponents().iter().rev().cmp(b.0.exponents().iter().rev()))
        });
        let coefficients = memory::collect(terms.iter().map(|(_, term)| term.1));
        let levels =
            self.levels(terms.iter().map(|(entry, term)| (*entry, term.0.exponents())).collect(), entries.len());
        let slab = |exponent: usize| {
            let mut values = Vec::new();
            let evaluated = levels[0].evaluate(field, &coefficients, exponent);
            self.evaluate(field, &levels, 1, evaluated, self.total - exponent, &mut |at_point| {
                memory::push(&mut values, function(at_point))
            });
            values
        };
        let mut values = memory::concat(parallel::map(0..=self.bounds[0].min(self.total), slab));
        for matrix in [divided_differences(field, self.longest_line()), newton_basis(field, self.longest_line())] {
            (0..self.bounds.len())
                .filter(|&axis| self.bounds[axis] > 0)
                .for_each(|axis| self.transform(field, &mut values, axis, &matrix));
        }
        values
    }

    /// The terms are given by their entry and their exponents.
    fn levels(&self, mut terms: Vec<(u32, &[u32])>, entries: usize) -> Vec<Level> {
        let level = |variable: usize| {
            let is_last = variable + 1 == self.bounds.len();
            let mut merged: Vec<(u32, &[u32])> = Vec::new();
            let mut level = Level { terms: memory::vec(terms.len()), highest: 0, merged: entries };
            for &(entry, exponents) in &terms {
                if merged.last() != Some(&(entry, &exponents[1..])) {
                    merged.push((entry, &exponents[1..]));
                }
                let target = if is_last { entry } else { merged.len() as u32 - 1 };
                level.terms.push(Merging { exponent: exponents[0], target });
                level.highest = level.highest.max(exponents[0] as usize);
            }
            terms = merged;
            if is_last { level } else { Level { merged: terms.len(), ..level } }
        };
        (0..self.bounds.len()).map(level).collect()
    }

    fn evaluate(
        &self,
        field: &Zp,
        levels: &[Level],
        variable: usize,
        coefficients: Vec<u64>,
        budget: usize,
        visit: &mut dyn FnMut(Vec<u64>),
    ) {
        let Some(level) = levels.get(variable) else { return visit(coefficients) };
        for exponent in 0..=self.bounds[variable].min(budget) {
            self.evaluate(
                field,
                levels,
                variable + 1,
                level.evaluate(field, &coefficients, exponent),
                budget - exponent,
                visit,
            );
        }
    }

    /// Multiplies each line along an axis by the corner of a triangular matrix.
    fn transform(&self, field: &Zp, values: &mut [u64], axis: usize, matrix: &Matrix<u64>) {
        let (mut indices, mut terms, mut line) = (Vec::new(), Vec::new(), Vec::new());
        for start in self.monomials().filter(|monomial| monomial.exponents()[axis] == 0) {
            let last = self.bounds[axis].min(self.total - start.degree() as usize) as u32;
            let mut exponents = start.exponents().to_vec();
            indices.clear();
            indices.extend((0..=last).map(|exponent| {
                exponents[axis] = exponent;
                self.index(&exponents)
            }));
            terms.clear();
            terms.extend(indices.iter().map(|&index| values[index]).zip((0..).step_by(matrix.columns())));
            line.clear();
            line.resize(indices.len(), 0);
            field.add_combination(&mut line, &terms, matrix.entries());
            indices.iter().zip(&line).for_each(|(&index, &value)| values[index] = value);
        }
    }
}

impl Level {
    /// The merged coefficients where the variable has the value that stands for an exponent.
    fn evaluate(&self, field: &Zp, coefficients: &[u64], exponent: usize) -> Vec<u64> {
        field.control().check();
        let powers = super::plane::powers(field, &field.integer(exponent as i64 + 1), self.highest + 1);
        let mut merged = vec![0; self.merged];
        for (&Merging { exponent, target }, coefficient) in self.terms.iter().zip(coefficients) {
            field.add_product(&mut merged[target as usize], coefficient, &powers[exponent as usize]);
        }
        merged
    }
}

/// Entry (i, j) is the weight (−1)ʲ⁻ⁱ/(i!·(j − i)!) of the value at i + 1 in the j-th divided difference.
fn divided_differences(field: &Zp, size: usize) -> Matrix<u64> {
    let factorials =
        (0..size as u64).scan(1, |factorial, i| Some(std::mem::replace(factorial, field.mul(factorial, &(i + 1)))));
    let mut inverses = Vec::from_iter(factorials);
    field.invert_all(&mut inverses);
    let signed = |gap: usize| if gap % 2 == 1 { field.neg(&inverses[gap]) } else { inverses[gap] };
    Matrix::from_fn(size, size, |i, j| j.checked_sub(i).map_or(0, |gap| field.mul(&inverses[i], &signed(gap))))
}

/// Row j has the coefficients of (x − 1)⋯(x − j).
fn newton_basis(field: &Zp, size: usize) -> Matrix<u64> {
    let mut matrix = Matrix::zero(field, size, size);
    let mut product = vec![1];
    for j in 0..size {
        matrix.row_mut(j)[..=j].copy_from_slice(&product);
        product = univariate::mul(field, &[field.integer(-1 - j as i64), 1], &product);
    }
    matrix
}
