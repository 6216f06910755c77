//! The quotient of K[x, s]·exp(−q) by some operators, by linear algebra in one degree after the other.
//!
//! A *row* is the product of a monomial with an operator. Its part of highest degree is the product of the monomial
//! with the symbol. So the rows of a degree rewrite each monomial of that degree in the *spanning* monomials, those
//! outside the leading ideal of the symbols. A combination of rows whose highest part cancels may give a *relation*
//! among the spanning monomials.

use std::collections::BTreeMap;

use algebra::arith::{Field, Term, ToCount};
use algebra::error::{Error, Result, verify};
use algebra::linalg::{Echelon, Matrix};
use algebra::memory;
use algebra::poly::{Monomial, Poly};
use algebra::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::symmetry::Symmetry;
use super::twist::Twist;

pub struct Generator<E> {
    pub operator: Poly<E>,
    pub degree: i64,
    /// A monomial of the class of the operator.
    pub class: Monomial,
}

/// A row, by the factors of its product.
struct Row {
    monomial: Monomial,
    generator: usize,
    class: u64,
}

/// What is known of a monomial.
#[derive(Clone, Copy)]
enum Column {
    /// It has this index among the spanning monomials of its class.
    Spanning(usize),
    /// It has this index among the monomials that the present degree is to rewrite.
    Open(usize),
    /// Its normal form begins at `offset`. The first generator with which it became a lead has the index `generator`.
    Rewritten { offset: usize, generator: usize },
}

/// The monomials of one class of the symmetry.
struct Class<E> {
    spanning: Vec<Monomial>,
    /// Those of the rewritten monomials, one after the other.
    normal_forms: Vec<E>,
    relations: Echelon<E>,
}

impl<E> Default for Class<E> {
    fn default() -> Self {
        Self { spanning: Vec::new(), normal_forms: Vec::new(), relations: Echelon::default() }
    }
}

/// The work of one degree within one class.
#[derive(Default)]
struct Block {
    /// The codes of the monomials that are to be rewritten, descending.
    open: Vec<u64>,
    rows: Vec<Row>,
}

/// A direct summand of the quotient.
pub struct Part<E> {
    /// Each row is the image of a spanning monomial.
    pub action: Matrix<E>,
    pub relations: Echelon<E>,
}

pub struct Macaulay<'a, F: Field> {
    field: F,
    twist: Twist<F>,
    generators: &'a [Generator<F::Elem>],
    /// The place values by which a monomial has a code.
    strides: Vec<u64>,
    columns: FxHashMap<u64, Column>,
    symmetry: &'a Symmetry,
    classes: FxHashMap<u64, Class<F::Elem>>,
    /// The number of spanning monomials less that of the relations so far.
    dimension: usize,
    /// The monomials of each degree that has been reduced, descending.
    monomials: Vec<Vec<Monomial>>,
    /// For each generator, the monomials whose rows had a highest part that earlier rows span. So have their multiples.
    redundant: Vec<Vec<Monomial>>,
    /// The rows that were not needed to rewrite the monomials, by ascending degree.
    left_out: Vec<Row>,
}

impl<'a, F: Field> Macaulay<'a, F> {
    pub fn new(
        twist: Twist<F>,
        generators: &'a [Generator<F::Elem>],
        spanning: Vec<Monomial>,
        symmetry: &'a Symmetry,
    ) -> Self {
        let variables = twist.ring.variables();
        let mut macaulay = Self {
            field: twist.ring.field.clone(),
            generators,
            strides: (0..variables).map(|variable| 1 << (variable * (63 / variables))).collect(),
            columns: FxHashMap::default(),
            symmetry,
            classes: FxHashMap::default(),
            dimension: spanning.len(),
            monomials: Vec::new(),
            redundant: vec![Vec::new(); generators.len()],
            left_out: Vec::new(),
            twist,
        };
        for monomial in spanning {
            let code = macaulay.code(&monomial);
            let class = macaulay.classes.entry(symmetry.class(monomial.exponents())).or_default();
            macaulay.columns.insert(code, Column::Spanning(class.spanning.len()));
            memory::push(&mut class.spanning, monomial);
        }
        macaulay
    }

    fn code(&self, monomial: &Monomial) -> u64 {
        monomial.exponents().iter().zip(&self.strides).map(|(&exponent, stride)| u64::from(exponent) * stride).sum()
    }

    /// Finds the normal forms of all monomials up to a degree.
    pub fn reduce_up_to(&mut self, last: i64) -> Result<()> {
        let weights = self.twist.ring.order.weights();
        if weights.iter().any(|weight| (last / weight) >> (63 / weights.len()) != 0) {
            return Err(Error::limit("the monomials of a fibre do not fit a machine word"));
        }
        (self.monomials.len() as i64..=last).try_for_each(|degree| {
            self.field.control().report("fibre", degree.to_count(), last.to_count());
            self.reduce_degree(degree)
        })
    }

    fn reduce_degree(&mut self, degree: i64) -> Result<()> {
        let order = &self.twist.ring.order;
        let mut monomials = Monomial::all_of_degree(order.weights(), degree, self.field.control());
        monomials.sort_stably_by(|a, b| order.compare(b, a));
        let mut blocks: BTreeMap<u64, Block> = BTreeMap::new();
        for monomial in &monomials {
            let code = self.code(monomial);
            self.columns.entry(code).or_insert_with(|| {
                let open = &mut blocks.entry(self.symmetry.class(monomial.exponents())).or_default().open;
                memory::push(open, code);
                Column::Open(open.len() - 1)
            });
        }
        self.monomials.push(monomials);
        for row in self.rows_of_degree(degree) {
            memory::push(&mut blocks.entry(row.class).or_default().rows, row);
        }
        blocks.into_iter().try_for_each(|(class, block)| self.reduce_block(class, block))
    }

    fn reduce_block(&mut self, class: u64, Block { open, rows }: Block) -> Result<()> {
        let field = self.field.clone();
        let mut echelon = Echelon::default();
        let mut origins = memory::filled(0, open.len());
        for row in rows {
            let is_redundant = self.redundant[row.generator].iter().any(|known| known.divides(&row.monomial));
            if is_redundant || echelon.rank() == open.len() {
                memory::push(&mut self.left_out, row);
                continue;
            }
            let mut vector = self.product(&row.monomial, &self.generators[row.generator].operator, class, open.len());
            echelon.reduce(&field, &mut vector);
            match vector[..open.len()].iter().position(|entry| !field.is_zero(entry)) {
                Some(pivot) => {
                    origins[pivot] = row.generator;
                    echelon.insert(&field, vector);
                }
                None => {
                    self.redundant[row.generator].push(row.monomial);
                    self.add_relation(class, vector.split_off(open.len()));
                }
            }
        }
        verify(echelon.rank() == open.len(), "the rows of a fibre do not reach its leading ideal")?;
        self.keep_normal_forms(&echelon, &open, &origins, class);
        Ok(())
    }

    /// By Faugère's F5 criterion, a row is a combination of others if its monomial is a lead for earlier generators.
    fn rows_of_degree(&self, degree: i64) -> Vec<Row> {
        let mut rows = Vec::new();
        for (index, generator) in self.generators.iter().enumerate().filter(|(_, generator)| generator.degree <= degree)
        {
            let is_needed = |monomial: &&Monomial| {
                let column = &self.columns[&self.code(monomial)];
                !matches!(*column, Column::Rewritten { generator, .. } if generator < index)
            };
            let multipliers = self.monomials[(degree - generator.degree).to_count()].iter().rev().filter(is_needed);
            let class = |monomial: &Monomial| self.symmetry.class(monomial.mul(&generator.class).exponents());
            let row =
                |monomial: &Monomial| Row { monomial: monomial.clone(), generator: index, class: class(monomial) };
            memory::extend(&mut rows, multipliers.map(row));
        }
        rows
    }

    /// The coefficients of monomial·operator at the open monomials, and then at the spanning ones.
    fn product(&mut self, monomial: &Monomial, operator: &Poly<F::Elem>, class: u64, open: usize) -> Vec<F::Elem> {
        let (field, Class { spanning, normal_forms, .. }) = (&self.field, &*self.classes.entry(class).or_default());
        let mut vector = memory::filled(field.zero(), open + spanning.len());
        let mut rewritten: Vec<Term<F::Elem>> = Vec::new();
        self.twist.multiply(monomial, operator, &self.strides, |code, coefficient| {
            let index = match self.columns[&code] {
                Column::Open(index) => index,
                Column::Spanning(index) => open + index,
                Column::Rewritten { offset, .. } => return rewritten.push((coefficient.clone(), offset)),
            };
            vector[index] = field.add(&vector[index], coefficient);
        });
        if !spanning.is_empty() {
            field.add_combination(&mut vector[open..], &rewritten, normal_forms);
        }
        vector
    }

    /// Back substitution. Each row of the echelon form has open monomials only at the pivots of later rows.
    fn keep_normal_forms(&mut self, echelon: &Echelon<F::Elem>, open: &[u64], origins: &[usize], class: u64) {
        let (field, normal_forms) = (&self.field, &mut self.classes.entry(class).or_default().normal_forms);
        let mut offsets: Vec<Option<usize>> = memory::filled(None, open.len());
        for (row, &pivot) in echelon.rows().iter().zip(echelon.pivots()).rev() {
            let known = row.iter().zip(&offsets).filter(|(entry, _)| !field.is_zero(entry));
            let terms = Vec::from_iter(known.filter_map(|(entry, offset)| Some((entry.clone(), (*offset)?))));
            let mut tail = memory::copy(&row[open.len()..]);
            if !tail.is_empty() {
                field.add_combination(&mut tail, &terms, normal_forms);
            }
            offsets[pivot] = Some(normal_forms.len());
            self.columns
                .insert(open[pivot], Column::Rewritten { offset: normal_forms.len(), generator: origins[pivot] });
            memory::extend(normal_forms, tail.iter().map(|entry| field.neg(entry)));
        }
    }

    fn add_relation(&mut self, class: u64, relation: Vec<F::Elem>) {
        let is_new = self.classes.entry(class).or_default().relations.insert(&self.field, relation);
        self.dimension -= usize::from(is_new);
    }

    /// Reduces the rows that were left out, and then those of higher degrees, until the quotient has this dimension.
    pub fn find_relations(&mut self, dimension: usize) -> Result<()> {
        let hopeless_degree = 4 * self.monomials.len();
        while self.dimension > dimension {
            verify(self.monomials.len() < hopeless_degree, "a fibre stays larger than the multiplicity")?;
            if self.left_out.is_empty() {
                self.reduce_up_to(self.monomials.len() as i64)?;
            }
            for Row { monomial, generator, class } in std::mem::take(&mut self.left_out) {
                if self.dimension > dimension {
                    let relation = self.product(&monomial, &self.generators[generator].operator, class, 0);
                    self.add_relation(class, relation);
                }
            }
        }
        verify(self.dimension == dimension, "a fibre is smaller than the multiplicity")
    }

    /// The quotient with the action of an operator that keeps each class.
    pub fn into_parts(mut self, action: &Poly<F::Elem>) -> Vec<Part<F::Elem>> {
        let classes = Vec::from_iter(self.classes.iter().map(|(&key, class)| (key, class.spanning.clone())));
        let part = |(class, spanning): (u64, Vec<Monomial>)| {
            let images = memory::collect(spanning.iter().map(|monomial| self.product(monomial, action, class, 0)));
            let relations = self.classes.remove(&class).map(|class| class.relations).unwrap_or_default();
            Part { action: Matrix::from_rows(spanning.len(), &images), relations }
        };
        classes.into_iter().map(part).collect()
    }
}
