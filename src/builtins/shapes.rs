//! The shapes in which several topics take and return their data.

use std::rc::Rc;

use crate::arith::{Fraction, Rational, from_fraction};
use crate::lang::value::{Generators, Ring, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::{Poly, Polynomial};

/// Singular keeps a sequence of rational numbers as an ideal of constants.
pub fn constants(ring: &Ring, numbers: impl IntoIterator<Item = Rational>) -> Value {
    Value::ideal(numbers.into_iter().map(|number| ring.polys.constant(number)).collect())
}

pub fn fractions(ring: &Ring, numbers: impl IntoIterator<Item = Fraction>) -> Value {
    constants(ring, numbers.into_iter().map(from_fraction))
}

/// Numbers with their multiplicities, as a list of an ideal and an intvec.
pub fn with_counts(ring: &Ring, rows: &[(Fraction, usize)]) -> Outcome<Value> {
    Value::list([fractions(ring, rows.iter().map(|row| row.0)), Value::intvec(rows.iter().map(|row| row.1))])
}

pub fn constant_of(poly: &Polynomial) -> Outcome<Rational> {
    if poly.is_constant() {
        Ok(poly.constant_term().cloned().unwrap_or_default())
    } else {
        Err(Fault::new("the entries must be constants"))
    }
}

pub fn read_constants(call: &Call<'_>, value: &Value) -> Outcome<Vec<Rational>> {
    call.algebra().ideal(value)?.polys.iter().map(constant_of).collect()
}

/// A matrix from its nonzero entries: row, column and value.
pub fn sparse_matrix(
    call: &Call<'_>,
    rows: usize,
    columns: usize,
    entries: impl IntoIterator<Item = (usize, usize, Rational)>,
) -> Outcome<Value> {
    let ring = call.ring()?;
    crate::memory::claim::<Polynomial>(rows.saturating_mul(columns));
    let mut matrix = Matrix::from_fn(rows, columns, |_, _| Poly::zero());
    entries.into_iter().for_each(|(row, column, value)| matrix[(row, column)] = ring.polys.constant(value));
    Ok(Value::matrix(matrix))
}

/// A matrix with the given columns, each `rows` long.
pub fn from_columns(rows: usize, columns: &[Vec<Polynomial>]) -> Value {
    Value::matrix(Matrix::from_rows(rows, columns).transpose())
}

/// Generators that are known to be a standard basis.
pub fn standard(polys: Vec<Polynomial>, rank: usize) -> Value {
    Value::Span(Rc::new(Generators { is_standard: true, ..Generators::new(polys, rank) }))
}

/// A value of the ring `home` as one of the current ring.
pub fn brought_here(call: &Call<'_>, value: Value, home: &Rc<Ring>) -> Outcome<Value> {
    let here = call.ring()?;
    if Rc::ptr_eq(&here, home) {
        return Ok(value);
    }
    value
        .map_polys(&|poly| here.adopt(poly, home), home)
        .map_err(|fault| fault.with_help("make the family current with setring"))
}

/// Applies a function to each polynomial in the first argument, whatever holds them.
pub fn entrywise(call: &Call<'_>, function: impl Fn(&Polynomial) -> Outcome<Polynomial>) -> Outcome<Value> {
    let whole = call.read(0, |value| match value {
        Value::Vector(_) | Value::Span(_) | Value::Matrix(_) | Value::Map(_) => Ok(value.clone()),
        _ => call.algebra().poly(value).map(Value::Poly),
    })?;
    whole.map_polys(&function, &*call.ring()?)
}

/// Assigns to the variable that an argument names.
pub fn assign_back(call: &mut Call<'_>, index: usize, value: Value) -> Outcome<()> {
    let names = call.interpreter.names(&call.syntax[index])?;
    names.iter().try_for_each(|name| call.interpreter.set(name, vec![value.clone()]))
}
