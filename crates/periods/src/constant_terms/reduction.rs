//! From the relations among the constant terms yₙ(g) = CT(g·Fⁿ) to a finite system for them.
//!
//! Let θᵥ be the derivation that multiplies xᵃ by v·a. No θᵥ(xᵃ·Fⁿ⁺¹) has a constant term. That gives two kinds of
//! relation:
//!
//! - If v·a = 0, then xᵃ·θᵥF is *null*: all its yₙ are zero.
//! - If v·a = 1, then σ(xᵃ) = −xᵃ·θᵥF has yₙ(σ(xᵃ)) = yₙ₊₁(xᵃ)/(n + 1).
//!
//! So g is null if σ(g) is. These further null elements are the higher reductions of Lairez, *Computing periods of
//! rational integrals* (Math. Comp. 85, 2016), and they make up for any degeneracy of F. The aim is a space W that
//! holds 1 and has F·W ⊂ W + σ(W), modulo null elements. No step involves t, so one elimination serves a whole prime.

use algebra::arith::Field;
use algebra::linalg::{Echelon, Matrix, SparseEchelon, SparseRow};
use algebra::memory;

use super::orbits::Orbits;

/// F·w = w·`remainder` + σ(w·`quotient`) for all w in W, whose elements are rows of coordinates.
pub struct Closure<E> {
    pub remainder: Matrix<E>,
    pub quotient: Matrix<E>,
    /// A basis of W, as combinations of some orbits. The first element is the only one with a constant term, and is 1.
    pub basis: Matrix<E>,
    pub orbits: Vec<usize>,
}

/// The null element of an orbit and a variable.
#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Null {
    orbit: usize,
    variable: usize,
}

pub struct Reduction<'a, F: Field> {
    field: &'a F,
    orbits: &'a Orbits<'a>,
    coefficients: &'a [F::Elem],
    /// The null elements. The orbits are its columns, in reverse.
    null: SparseEchelon<'a, F>,
    is_standard: Vec<bool>,
    /// Those null elements of the first kind that did not follow from earlier ones.
    pub useful: Vec<Null>,
}

/// The maps F and σ on the standard orbits below the last level, modulo null elements.
struct Maps<E> {
    /// Ascending. The images have one coordinate for each.
    standard: Vec<usize>,
    times_f: Matrix<E>,
    /// σ(1) has no meaning, and its row is zero.
    sigma: Matrix<E>,
}

impl<'a, F: Field> Reduction<'a, F> {
    /// With the `useful` elements of another prime, only these are formed.
    pub fn new(field: &'a F, orbits: &'a Orbits<'a>, coefficients: &'a [F::Elem], useful: Option<&[Null]>) -> Self {
        let (count, variables) = (orbits.orbits.len(), orbits.terms[0].len());
        let mut phase = field.control().phase("relations of the constant terms");
        phase.set_size(count, "monomials");
        let null = SparseEchelon::new(field, count);
        let mut reduction =
            Self { field, orbits, coefficients, null, is_standard: vec![true; count], useful: Vec::new() };
        let all = (0..orbits.inner()).flat_map(|orbit| (0..variables).map(move |variable| Null { orbit, variable }));
        let elements = useful.map_or_else(|| memory::collect(all), memory::copy);
        for (done, &element) in elements.iter().enumerate() {
            phase.advance(done, elements.len());
            if reduction.insert(reduction.null_element(element)) {
                memory::push(&mut reduction.useful, element);
            }
        }
        reduction
    }

    fn column(&self, orbit: usize) -> usize {
        self.orbits.orbits.len() - 1 - orbit
    }

    fn row(&self, entries: impl Iterator<Item = (usize, F::Elem)>) -> SparseRow<F::Elem> {
        let mut entries = Vec::from_iter(entries.map(|(orbit, value)| (self.column(orbit), value)));
        entries.sort_unstable_by_key(|(column, _)| *column);
        let mut row = SparseRow::default();
        for alike in entries.chunk_by(|a, b| a.0 == b.0) {
            let sum = alike.iter().fold(self.field.zero(), |sum, (_, value)| self.field.add(&sum, value));
            if !self.field.is_zero(&sum) {
                row.push(alike[0].0, sum);
            }
        }
        row
    }

    /// The product of a monomial with F, whose terms get weights from their exponents.
    fn product(&self, orbit: usize, weight: impl Fn(&[i64]) -> F::Elem) -> SparseRow<F::Elem> {
        let terms = self.orbits.terms.iter().zip(self.coefficients).map(|(term, c)| self.field.mul(c, &weight(term)));
        self.row(self.orbits.orbits[orbit].products.iter().map(|&product| product as usize).zip(terms))
    }

    /// A variable that occurs in a monomial, with its exponent.
    fn first_variable(&self, orbit: usize) -> Option<(usize, i64)> {
        self.orbits.orbits[orbit].exponents.iter().copied().enumerate().find(|(_, exponent)| *exponent != 0)
    }

    fn null_element(&self, Null { orbit, variable }: Null) -> SparseRow<F::Elem> {
        let (first, exponent) = self.first_variable(orbit).unwrap_or((0, 1));
        let own = self.orbits.orbits[orbit].exponents[variable];
        let times = |a: i64, b: i64| self.field.mul(&self.field.integer(a), &self.field.integer(b));
        self.product(orbit, |term| self.field.sub(&times(exponent, term[variable]), &times(own, term[first])))
    }

    fn sigma(&self, orbit: usize) -> SparseRow<F::Elem> {
        let Some((first, exponent)) = self.first_variable(orbit) else { return SparseRow::default() };
        let scale = self.field.inv(&self.field.integer(-exponent));
        self.product(orbit, |term| self.field.mul(&scale, &self.field.integer(term[first])))
    }

    /// Whether the null element is new.
    fn insert(&mut self, row: SparseRow<F::Elem>) -> bool {
        let lead = self.null.insert(row).map(|column| self.column(column));
        lead.inspect(|&orbit| self.is_standard[orbit] = false).is_some()
    }

    fn maps(&mut self) -> Maps<F::Elem> {
        let standard = Vec::from_iter((0..self.is_standard.len()).filter(|&orbit| self.is_standard[orbit]));
        let inner = standard.partition_point(|&orbit| orbit < self.orbits.inner());
        let [mut times_f, mut sigma] = [(); 2].map(|()| Matrix::zero(self.field, inner, standard.len()));
        for (index, &orbit) in standard[..inner].iter().enumerate() {
            for (matrix, image) in
                [(&mut times_f, self.product(orbit, |_| self.field.one())), (&mut sigma, self.sigma(orbit))]
            {
                let image = self.null.reduce(image);
                for (column, value) in image.columns.into_iter().zip(image.values) {
                    let position = standard.binary_search(&self.column(column as usize));
                    matrix[(index, position.expect("a reduced row has only standard orbits"))] = value;
                }
            }
        }
        Maps { standard, times_f, sigma }
    }

    /// The maps, once σ has no kernel. Each element of the kernel is null, and so is its product with F.
    fn saturated_maps(&mut self) -> Maps<F::Elem> {
        loop {
            let maps = self.maps();
            let mut kernel = left_kernel(self.field, &maps.sigma);
            kernel.retain(|element| self.field.is_zero(&element[0]));
            if kernel.is_empty() {
                return maps;
            }
            for element in kernel {
                for null in [maps.times_f.combine_rows(self.field, &element), element] {
                    self.insert(self.row(maps.standard.iter().copied().zip(null)));
                }
            }
        }
    }

    /// The largest W below the last level, if there is any.
    pub fn closure(&mut self) -> Option<Closure<F::Elem>> {
        let field = self.field;
        let _phase = field.control().phase("closure under F");
        let Maps { standard, times_f, sigma } = self.saturated_maps();
        let (inner, width) = (times_f.rows(), standard.len());
        let mut basis = Matrix::identity(field, inner);
        loop {
            let size = basis.rows();
            // The elements of W and then of σ(W), each with a record of its coordinates. An element of σ(W) is kept
            // only if it is new, so that the quotient is as small as it can be.
            let images = basis.mul(field, &sigma);
            let mut span = Echelon::default();
            for (index, element) in (0..size).map(|i| basis.row(i)).chain((0..size).map(|i| images.row(i))).enumerate()
            {
                let mut row = padded(field, element, width + 2 * size);
                row[width + index] = field.integer(-1);
                span.reduce(field, &mut row);
                if !field.is_zero_row(&row[..width]) {
                    span.insert(field, row);
                }
            }
            let products = basis.mul(field, &times_f);
            let mut products = Vec::from_iter((0..size).map(|i| padded(field, products.row(i), width + 2 * size)));
            span.reduce_all(field, &mut products);
            let part =
                |start: usize, length: usize| Matrix::from_fn(size, length, |i, j| products[i][start + j].clone());
            let excess = part(0, width);
            if excess.is_zero(field) {
                let orbits = standard[..inner].to_vec();
                return Some(Closure {
                    remainder: part(width, size),
                    quotient: part(width + size, size),
                    basis,
                    orbits,
                });
            }
            field.is_zero_row(excess.row(0)).then_some(())?;
            basis = Matrix::from_rows(size, &left_kernel(field, &excess)).mul(field, &basis);
        }
    }
}

impl<E: Clone> Closure<E> {
    /// The least subspace that holds 1 and that both maps keep.
    pub fn generated_by_one<F: Field<Elem = E>>(&self, field: &F) -> Self {
        let size = self.basis.rows();
        let mut span = Echelon::spanning(field, [padded(field, &[field.one()], size)]);
        let mut done = 0;
        while let Some(element) = span.rows().get(done).cloned() {
            for map in [&self.remainder, &self.quotient] {
                span.insert(field, map.combine_rows(field, &element));
            }
            done += 1;
        }
        let span = span.into_reduced(field);
        let (elements, all) = (Matrix::from_rows(size, span.rows()), Vec::from_iter(0..size));
        let restricted = |map: &Matrix<E>| elements.mul(field, &map.select(&all, span.pivots()));
        Self {
            remainder: restricted(&self.remainder),
            quotient: restricted(&self.quotient),
            basis: elements.mul(field, &self.basis),
            orbits: self.orbits.clone(),
        }
    }
}

fn padded<F: Field>(field: &F, entries: &[F::Elem], length: usize) -> Vec<F::Elem> {
    let mut row = entries.to_vec();
    row.resize(length, field.zero());
    row
}

/// The combinations of the rows that are zero, in reduced echelon form.
fn left_kernel<F: Field>(field: &F, matrix: &Matrix<F::Elem>) -> Vec<Vec<F::Elem>> {
    let kernel = matrix.transpose().row_space(field).kernel(field, matrix.rows());
    Echelon::spanning(field, kernel).into_reduced(field).into_rows()
}
