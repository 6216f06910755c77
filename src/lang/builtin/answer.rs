//! What the function of a builtin may return.

use algebra::arith::{Fraction, Integer, Natural, Rational, from_fraction};
use algebra::field::{Number, Polynomial};
use algebra::linalg::Matrix;

use crate::lang::value::{Algebra, Data};
use crate::lang::{Fault, Outcome};

pub trait Answer {
    fn into_data(self, algebra: Algebra<'_>) -> Outcome<Data>;
}

impl<T: Answer, E: Into<Fault>> Answer for Result<T, E> {
    fn into_data(self, algebra: Algebra<'_>) -> Outcome<Data> {
        self.map_err(Into::into)?.into_data(algebra)
    }
}

/// A rational number becomes an element of the current field.
impl Answer for Rational {
    fn into_data(self, algebra: Algebra<'_>) -> Outcome<Data> {
        algebra.ring()?.element(&self).map(Data::Number)
    }
}

impl Answer for Fraction {
    fn into_data(self, algebra: Algebra<'_>) -> Outcome<Data> {
        from_fraction(self).into_data(algebra)
    }
}

macro_rules! answers {
    ($($type:ty => $convert:expr,)*) => {$(
        impl Answer for $type {
            fn into_data(self, _: Algebra<'_>) -> Outcome<Data> {
                Ok($convert(self))
            }
        }
    )*};
}

answers! {
    Data => std::convert::identity,
    () => |()| Data::None,
    bool => Data::truth,
    usize => Data::int,
    u64 => Data::int,
    i64 => Data::int,
    Natural => Data::int,
    Integer => Data::int,
    String => Data::string,
    Number => Data::Number,
    Polynomial => Data::poly,
    Matrix<Polynomial> => Data::matrix,
}
