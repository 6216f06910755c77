//! The series Σ CT(Fⁿ)·tⁿ from a closure, and the proof that an operator kills it.
//!
//! With the matrices R and Q of the closure, the vector yₙ of the constant terms on a basis of W satisfies
//! (n − Q)·yₙ = n·R·yₙ₋₁. So each term costs a product of a matrix with a vector. Only up to the largest integer
//! eigenvalue of Q are the powers of F multiplied out.

use algebra::arith::{Field, Rational, image};
use algebra::error::Result;
use algebra::linalg::{Eigenspaces, Matrix};
use algebra::memory;
use rustc_hash::FxHashMap;

use super::orbits::Orbits;
use super::reduction::Closure;
use crate::operator::term_of_image;

/// All matrices act on rows, in the coordinates of the eigenspaces of Q.
pub struct System<'a, F: Field> {
    pub field: &'a F,
    remainder: Matrix<F::Elem>,
    nilpotent: Matrix<F::Elem>,
    /// The distinct eigenvalues of Q, and the index among them for each coordinate.
    eigenvalues: Vec<F::Elem>,
    spaces: Vec<usize>,
    /// The coordinates of the element 1.
    one: Vec<F::Elem>,
    /// The largest integer eigenvalue, or 0.
    resonance: usize,
    /// The terms of the series so far, and the vector of the last one.
    series: Vec<F::Elem>,
    last: Vec<F::Elem>,
}

impl<'a, F: Field> System<'a, F> {
    /// `None` unless the eigenvalues of Q are rational. They are if W is large enough, being exponents of the periods.
    pub fn new(
        field: &'a F,
        orbits: &Orbits<'_>,
        coefficients: &[F::Elem],
        closure: &Closure<F::Elem>,
    ) -> Result<Option<Self>> {
        let Some(eigenspaces) = Eigenspaces::new(field, &closure.quotient, &[]) else {
            return Ok(None);
        };
        let (basis, inverse) = (eigenspaces.vectors.transpose(), eigenspaces.dual(field));
        let Eigenspaces { nilpotent, spaces, .. } = eigenspaces;
        let natural = |value: &Rational| usize::try_from(value.numerator()).ok().filter(|_| value.is_int());
        let resonance = spaces.iter().filter_map(|(value, _)| natural(value)).fold(0, usize::max);
        let mut powers = Powers::new(field, orbits.terms, coefficients);
        let mut series = vec![field.one()];
        series.extend((0..resonance).map(|_| powers.advance()));
        let of_orbits = closure.orbits.iter().map(|&orbit| powers.constant_term_with(&orbits.orbits[orbit].exponents));
        let last = inverse.mul(field, &closure.basis).transpose().combine_rows(field, &Vec::from_iter(of_orbits));
        Ok(Some(Self {
            field,
            remainder: inverse.mul(field, &closure.remainder).mul(field, &basis).transpose(),
            nilpotent: nilpotent.map_or_else(|| Matrix::zero(field, basis.rows(), basis.rows()), |n| n.transpose()),
            eigenvalues: spaces.iter().map(|(value, _)| image(field, value)).collect::<Result<_>>()?,
            spaces: spaces
                .iter()
                .enumerate()
                .flat_map(|(index, (_, columns))| columns.clone().map(move |_| index))
                .collect(),
            one: basis.row(0).to_vec(),
            resonance,
            series,
            last,
        }))
    }

    /// The dimension of W, which bounds the order of the operator.
    pub fn size(&self) -> usize {
        self.one.len()
    }

    /// The first terms of the series.
    pub fn series(&mut self, length: usize) -> &[F::Elem] {
        let field = self.field;
        for n in self.series.len()..length {
            field.control().report("terms of the series", n, length);
            let n = field.integer(n as i64);
            let mut inverses = Vec::from_iter(self.eigenvalues.iter().map(|value| field.sub(&n, value)));
            field.invert_all(&mut inverses);
            let inverses = Vec::from_iter(self.spaces.iter().map(|&space| inverses[space].clone()));
            // Neumann's series inverts n − Q, and ends since the rest of Q is nilpotent.
            let mut summand = self.remainder.combine_rows(field, &self.last);
            self.last.fill(field.zero());
            while !field.is_zero_row(&summand) {
                field.scale_each(&mut summand, &inverses);
                field.add_scaled(&mut self.last, &n, &summand);
                summand = self.nilpotent.combine_rows(field, &summand);
            }
            memory::push(&mut self.series, field.dot(self.one.iter().zip(&self.last)));
        }
        &self.series[..length]
    }

    /// Whether an operator kills the whole series. Its entry (j, i) is the coefficient of tⁱ·θʲ.
    ///
    /// Φ = Σ yₙ·zⁿ/n! satisfies θΦ = (Q + zR)·Φ, a system of size w. Up to factorials, the image of the series is c·Φ
    /// for a row c of polynomials whose degree D is at most the order plus the degree of the operator. The derivatives
    /// of c span a subsystem, on which Φ is zero or has an eigenvalue of Q as its order. By Cramer's rule, c·Φ is then
    /// zero or has an order of at most w·D + w(w − 1)/2 + that eigenvalue. This is the simplest case of Shidlovsky's
    /// lemma.
    pub fn is_killed_by(&mut self, operator: &Matrix<F::Elem>) -> bool {
        let (field, size) = (self.field, self.size());
        let bound = size * (operator.rows() + operator.columns() - 2) + size * (size - 1) / 2 + self.resonance;
        let _phase = field.control().phase("proof of the operator");
        let polys = Vec::from_iter((0..operator.columns()).map(|i| operator.column(i)));
        (0..=bound).all(|n| field.is_zero(&term_of_image(field, &polys, self.series(n + 1), n)))
    }
}

/// The powers of F, multiplied out.
pub struct Powers<'a, F: Field> {
    field: &'a F,
    terms: &'a [Vec<i64>],
    coefficients: &'a [F::Elem],
    power: FxHashMap<Vec<i64>, F::Elem>,
}

impl<'a, F: Field> Powers<'a, F> {
    /// It begins with F⁰.
    pub fn new(field: &'a F, terms: &'a [Vec<i64>], coefficients: &'a [F::Elem]) -> Self {
        Self { field, terms, coefficients, power: FxHashMap::from_iter([(vec![0; terms[0].len()], field.one())]) }
    }

    /// Goes on to the next power, and gives its constant term.
    pub fn advance(&mut self) -> F::Elem {
        let mut next = FxHashMap::default();
        for (exponents, value) in &self.power {
            self.field.control().check();
            for (term, coefficient) in self.terms.iter().zip(self.coefficients).filter(|(_, c)| !self.field.is_zero(c))
            {
                let sum = Vec::from_iter(exponents.iter().zip(term).map(|(a, b)| a + b));
                self.field.add_product(next.entry(sum).or_insert_with(|| self.field.zero()), value, coefficient);
            }
        }
        self.power = next;
        self.constant_term_with(&vec![0; self.terms[0].len()])
    }

    /// The constant term of the product with a monomial.
    fn constant_term_with(&self, exponents: &[i64]) -> F::Elem {
        let opposite = Vec::from_iter(exponents.iter().map(|exponent| -exponent));
        self.power.get(&opposite).cloned().unwrap_or_else(|| self.field.zero())
    }
}
