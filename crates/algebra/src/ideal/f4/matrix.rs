//! The matrix of one step, and its elimination.
//!
//! A matrix holds no coefficients, only their places in a pool. So it serves any number of primes.
//! The rows to reduce go through it side by side, in strips: the accumulator has a short dense row for each
//! column, and each is one combination of earlier ones. That is the operation of the vector kernels.

use crate::arith::{Field, Term};
use crate::linalg::{SparseEchelon, SparseRow};
use crate::memory;
use crate::parallel;

/// The widest strip. A wider accumulator falls out of the cache.
const MOST_LANES: usize = 32;
/// A matrix with less work than this stays on one thread.
const PARALLEL_WORK: usize = 1 << 17;
/// A strip on the kernels costs about as much as one scalar product for this many lanes.
const LANES_PER_UNIT: usize = 16;

/// A multiple of a polynomial whose coefficients stand in the pool from `start` on.
#[derive(Clone)]
pub struct Row {
    pub start: usize,
    pub columns: Vec<u32>,
}

/// An entry of a reducer, after its leading 1.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// The leading column of the reducer.
    source: u32,
    /// The place of the coefficient in the pool.
    value: u32,
}

/// An entry of a row to reduce.
struct Seed {
    column: usize,
    lane: usize,
    value: usize,
}

pub struct Matrix {
    /// The entries of the reducers, column after column.
    entries: Vec<Entry>,
    ends: Vec<usize>,
    /// For each column without a reducer, its number among these.
    free_numbers: Vec<Option<u32>>,
    free_count: usize,
    pub rows: Vec<Row>,
}

pub struct Reduction<E> {
    /// The reduced echelon form of the remainders, in the free columns.
    pub echelon: Vec<SparseRow<E>>,
    /// For each row, whether it was independent of the earlier ones.
    pub is_useful: Vec<bool>,
    /// The work on the echelon form.
    pub work: usize,
}

impl Matrix {
    /// Each reducer is monic, and has its other entries in later columns.
    pub fn new(columns: usize, reducers: Vec<Row>, rows: Vec<Row>) -> Self {
        let mut ends = memory::filled(0, columns);
        let mut free_numbers = memory::filled(Some(0), columns);
        for reducer in &reducers {
            free_numbers[reducer.columns[0] as usize] = None;
            reducer.columns[1..].iter().for_each(|&column| ends[column as usize] += 1);
        }
        let free_count = free_numbers.iter_mut().flatten().zip(0..).map(|(slot, number)| *slot = number).count();
        let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut entries = memory::filled(Entry::default(), total);
        for Row { start, columns } in reducers {
            for (term, &column) in columns.iter().enumerate().skip(1) {
                entries[ends[column as usize]] = Entry { source: columns[0], value: (start + term) as u32 };
                ends[column as usize] += 1;
            }
        }
        Self { entries, ends, free_numbers, free_count, rows }
    }

    /// The columns without a reducer.
    pub fn free_columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.ends.len()).filter(|&column| self.free_numbers[column].is_some())
    }

    /// The work of the elimination if no entry of the accumulator stays zero.
    pub fn most_work(&self) -> usize {
        (self.entries.len() + self.ends.len()).saturating_mul(self.rows.len().div_ceil(LANES_PER_UNIT))
    }

    pub fn reduce<F: Field>(&self, field: &F, pool: &[F::Elem]) -> Reduction<F::Elem> {
        let mut echelon = SparseEchelon::new(field, self.free_count);
        let mut is_useful = Vec::new();
        self.for_each_remainder(field, pool, |remainder| is_useful.push(echelon.insert(remainder).is_some()));
        Reduction { work: echelon.work, echelon: echelon.into_reduced(), is_useful }
    }

    /// Hands over the remainders of the rows in their order.
    pub fn for_each_remainder<F: Field>(&self, field: &F, pool: &[F::Elem], mut take: impl FnMut(SparseRow<F::Elem>)) {
        let is_costly = F::STRIP_WIDTH < LANES_PER_UNIT || self.most_work() > PARALLEL_WORK;
        let threads = if is_costly && self.rows.len() > 1 { parallel::threads() } else { 1 };
        let share = self.rows.len().div_ceil(threads).next_multiple_of(8);
        let lanes = share.min(MOST_LANES).min(F::STRIP_WIDTH).max(1);
        for wave in self.rows.chunks(4 * threads * lanes) {
            let reduce = |rows: &[Row]| self.reduce_strip(field, pool, rows);
            let strips: Vec<_> = match threads {
                1 => wave.chunks(lanes).map(reduce).collect(),
                _ => parallel::map(wave.chunks(lanes), reduce),
            };
            strips.into_iter().flatten().for_each(&mut take);
        }
    }

    fn reduce_strip<F: Field>(&self, field: &F, pool: &[F::Elem], rows: &[Row]) -> Vec<SparseRow<F::Elem>> {
        let seeds_of = |(lane, row): (usize, &'_ Row)| {
            let seed = |(term, &column): (usize, &u32)| Seed { column: column as usize, lane, value: row.start + term };
            row.columns.iter().enumerate().map(seed).collect::<Vec<_>>()
        };
        let mut seeds = memory::collect(rows.iter().enumerate().flat_map(seeds_of));
        seeds.sort_unstable_by_key(|seed| std::cmp::Reverse(seed.column));
        let width = if rows.len() > 2 { rows.len().next_multiple_of(4) } else { rows.len() };
        let mut remainders = vec![SparseRow::default(); rows.len()];
        // For each reducer that is used, minus the factors with which it is subtracted, and where these stand.
        let mut factors: Vec<F::Elem> = Vec::new();
        let mut offsets = memory::filled(usize::MAX, self.ends.len());
        let mut terms: Vec<Term<F::Elem>> = Vec::new();
        let mut sum = vec![field.zero(); width];
        for column in seeds.last().map_or(usize::MAX, |seed| seed.column)..self.ends.len() {
            let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous]);
            terms.clear();
            for entry in &self.entries[start..self.ends[column]] {
                let offset = offsets[entry.source as usize];
                if offset != usize::MAX {
                    terms.push((pool[entry.value as usize].clone(), offset));
                }
            }
            if terms.is_empty() && seeds.last().is_none_or(|seed| seed.column != column) {
                continue;
            }
            sum.fill(field.zero());
            while let Some(seed) = seeds.pop_if(|seed| seed.column == column) {
                sum[seed.lane] = pool[seed.value].clone();
            }
            field.add_combination(&mut sum, &terms, &factors);
            if let Some(number) = self.free_numbers[column] {
                for (remainder, value) in remainders.iter_mut().zip(&sum).filter(|(_, value)| !field.is_zero(value)) {
                    remainder.push(number as usize, value.clone());
                }
            } else if !field.is_zero_row(&sum) {
                offsets[column] = factors.len();
                memory::grow(&mut factors, width);
                factors.extend(sum.iter().map(|value| field.neg(value)));
            }
        }
        remainders
    }
}
