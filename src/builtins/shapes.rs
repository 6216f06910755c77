//! The shapes in which several topics take and return their data.

use algebra::arith::{Fraction, Integer, Rational, from_fraction};
use algebra::field::{Number, Polynomial};
use algebra::linalg::{Blocks, Entry, Matrix};
use algebra::memory;
use algebra::poly::Poly;

use crate::lang::builtin::FromData;
use crate::lang::value::{Algebra, Data, Ring};
use crate::lang::{Fault, Outcome};

/// Singular keeps a sequence of rational numbers as an ideal of constants.
pub fn constants(ring: &Ring, numbers: impl IntoIterator<Item = Rational>) -> Outcome<Data> {
    let constant = |number: Rational| ring.element(&number).map(|element| ring.polys.constant(element));
    memory::try_collect(numbers.into_iter().map(constant)).map(Data::ideal)
}

pub fn fractions(ring: &Ring, numbers: impl IntoIterator<Item = Fraction>) -> Outcome<Data> {
    constants(ring, numbers.into_iter().map(from_fraction))
}

/// Numbers with their multiplicities, as a list of an ideal and an intvec.
pub fn with_counts(ring: &Ring, rows: &[(Fraction, usize)]) -> Outcome<Data> {
    let (numbers, counts): (Vec<Fraction>, Vec<usize>) = rows.iter().copied().unzip();
    Data::list([fractions(ring, numbers)?, Data::intvec(counts)])
}

/// Jordan blocks as a list of the eigenvalues, the sizes and the counts.
pub fn block_list(ring: &Ring, blocks: &[Blocks<Number>]) -> Outcome<Data> {
    Data::list([
        Data::ideal(blocks.iter().map(|blocks| ring.polys.constant(blocks.eigenvalue.clone())).collect()),
        Data::intvec(blocks.iter().map(|blocks| blocks.size)),
        Data::intvec(blocks.iter().map(|blocks| blocks.count)),
    ])
}

pub fn constant_of(poly: &Polynomial) -> Outcome<Number> {
    if poly.is_constant() { Ok(poly.value_at_origin()) } else { Err(Fault::new("the entries must be constants")) }
}

/// Refuses a number that involves a parameter.
pub fn rational(number: Number) -> Outcome<Rational> {
    number.as_rational().cloned().ok_or_else(|| Fault::new("expected a number without parameters"))
}

pub fn read_rationals(algebra: Algebra<'_>, data: &Data) -> Outcome<Vec<Rational>> {
    memory::try_collect(read_constants(algebra, data)?.into_iter().map(rational))
}

pub fn read_constants(algebra: Algebra<'_>, data: &Data) -> Outcome<Vec<Number>> {
    memory::try_collect(algebra.ideal(data)?.polys.iter().map(constant_of))
}

/// A list that begins with an ideal of numbers and `N` intvecs, by rows.
pub struct Table<const N: usize>(pub Vec<Row<N>>);

pub struct Row<const N: usize> {
    pub number: Number,
    pub integers: [Integer; N],
}

pub fn uneven() -> Fault {
    Fault::new("the entries of this list do not have the same length")
}

impl<const N: usize> FromData for Table<N> {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        let too_short = || Fault::new(format!("expected a list of an ideal and {N} intvec(s)"));
        let items = data.to_items()?.get(..=N).ok_or_else(too_short)?;
        let numbers = read_constants(algebra, &items[0])?;
        let columns = items[1..].iter().map(Data::to_integers).collect::<Outcome<Vec<_>>>()?;
        if columns.iter().any(|column| column.len() != numbers.len()) {
            return Err(uneven());
        }
        let row =
            |(index, number): (usize, _)| Row { number, integers: std::array::from_fn(|i| columns[i][index].clone()) };
        Ok(Self(memory::collect(numbers.into_iter().enumerate().map(row))))
    }
}

/// A square matrix from its nonzero entries, which are elements of the field.
pub fn sparse_matrix(ring: &Ring, size: usize, entries: impl IntoIterator<Item = Entry<Number>>) -> Data {
    let mut matrix = Matrix::from_fn(size, size, |_, _| Poly::zero());
    for Entry { row, column, value } in entries {
        memory::poll();
        matrix[(row, column)] = ring.polys.constant(value);
    }
    Data::matrix(matrix)
}

/// A matrix with the given columns, each `rows` long.
pub fn from_columns(rows: usize, columns: &[Vec<Polynomial>]) -> Data {
    Data::matrix(Matrix::from_fn(rows, columns.len(), |i, j| columns[j][i].clone()))
}
