//! Conversions between types.

use std::rc::Rc;

use super::{Algebra, Generators, Type, Value};
use crate::arith::{Field, Integer, Rational};
use crate::lang::syntax::Procedure;
use crate::lang::{Fault, Outcome};
use crate::linalg::Matrix;
use crate::memory;
use crate::poly::{Poly, Polynomial};

pub(super) fn mismatch(value: &Value, wanted: Type) -> Fault {
    Fault::new(format!("expected {}, found {}", wanted.described(), value.kind().described()))
}

impl Value {
    /// The value as an integer. A number or a constant polynomial will do if it is one.
    pub fn to_integer(&self) -> Outcome<Integer> {
        let whole = |number: &Rational| number.is_int().then(|| number.numerator().clone());
        let integer = match self {
            Self::Int(integer) | Self::BigInt(integer) => Some(integer.clone()),
            Self::Number(number) => whole(number),
            Self::Poly(poly) if poly.is_constant() => poly.constant_term().map_or(Some(Integer::ZERO), whole),
            _ => None,
        };
        integer.ok_or_else(|| mismatch(self, Type::Int))
    }

    /// The value as an integer that counts or indexes something.
    pub fn to_small(&self) -> Outcome<i64> {
        small(&self.to_integer()?)
    }

    pub fn to_text(&self) -> Outcome<Rc<str>> {
        match self {
            Self::String(text) => Ok(text.clone()),
            _ => Err(mismatch(self, Type::String)),
        }
    }

    pub fn to_integers(&self) -> Outcome<Vec<Integer>> {
        match self {
            Self::IntVec(entries) => Ok(entries.to_vec()),
            Self::IntMat(matrix) => Ok(matrix.entries().to_vec()),
            _ => Ok(vec![self.to_integer().map_err(|_| mismatch(self, Type::IntVec))?]),
        }
    }

    pub fn to_smalls(&self) -> Outcome<Vec<i64>> {
        self.to_integers()?.iter().map(small).collect()
    }

    pub fn to_intmat(&self) -> Outcome<Rc<Matrix<Integer>>> {
        if let Self::IntMat(matrix) = self {
            return Ok(matrix.clone());
        }
        let entries = self.to_integers().map_err(|_| mismatch(self, Type::IntMat))?;
        Ok(Rc::new(Matrix::from_entries(entries.len(), 1, entries)))
    }

    pub fn to_items(&self) -> Outcome<&[Self]> {
        match self {
            Self::List(list) => Ok(list),
            _ => Err(mismatch(self, Type::List)),
        }
    }
}

fn small(integer: &Integer) -> Outcome<i64> {
    let fitting = i32::try_from(integer).map(i64::from);
    fitting.map_err(|_| Fault::limit(format!("an exponent, index or size must lie within ±{}", i32::MAX)))
}

impl Algebra<'_> {
    pub fn number(&self, value: &Value) -> Outcome<Rational> {
        match value {
            Value::Number(number) => Ok(number.clone()),
            Value::Int(integer) | Value::BigInt(integer) => {
                Ok(self.ring()?.polys.field.rational(&integer.clone().into()).unwrap_or_default())
            }
            Value::Poly(poly) if poly.is_constant() => Ok(poly.constant_term().cloned().unwrap_or_default()),
            _ => Err(mismatch(value, Type::Number)),
        }
    }

    pub fn poly(&self, value: &Value) -> Outcome<Rc<Polynomial>> {
        match value {
            Value::Poly(poly) => Ok(poly.clone()),
            _ => {
                let ring = self.ring()?;
                Ok(Rc::new(ring.polys.constant(self.number(value).map_err(|_| mismatch(value, Type::Poly))?)))
            }
        }
    }

    pub fn vector(&self, value: &Value) -> Outcome<Rc<Polynomial>> {
        match value {
            Value::Vector(vector) => Ok(vector.clone()),
            _ => Ok(Rc::new(self.poly(value).map_err(|_| mismatch(value, Type::Vector))?.in_component(1))),
        }
    }

    /// The generators of an ideal. Those of a matrix are its entries.
    pub fn ideal(&self, value: &Value) -> Outcome<Rc<Generators>> {
        self.ring()?;
        let polys = match value {
            Value::Span(span) if span.rank == 0 => return Ok(span.clone()),
            Value::Map(map) => map.images.clone(),
            Value::Matrix(_) | Value::Span(_) | Value::Vector(_) | Value::IntVec(_) | Value::IntMat(_) => {
                self.matrix(value)?.entries().to_vec()
            }
            _ => vec![(*self.poly(value).map_err(|_| mismatch(value, Type::Ideal))?).clone()],
        };
        Ok(Rc::new(Generators::new(polys, 0)))
    }

    /// The generators of a module. Those of a matrix are its columns.
    pub fn module(&self, value: &Value) -> Outcome<Rc<Generators>> {
        let ring = self.ring()?;
        Ok(Rc::new(match value {
            Value::Span(span) if span.rank > 0 => return Ok(span.clone()),
            Value::Vector(vector) => Generators::new(vec![(**vector).clone()], 1),
            _ => {
                let matrix = self.matrix(value).map_err(|_| mismatch(value, Type::Module))?;
                Generators::new(
                    (0..matrix.columns()).map(|j| ring.polys.vector(&matrix.column(j))).collect(),
                    matrix.rows(),
                )
            }
        }))
    }

    /// An ideal or a module, whichever the value is closer to.
    pub fn span(&self, value: &Value) -> Outcome<Rc<Generators>> {
        if matches!(value.kind(), Type::Module | Type::Vector | Type::Matrix) {
            self.module(value)
        } else {
            self.ideal(value)
        }
    }

    pub fn matrix(&self, value: &Value) -> Outcome<Rc<Matrix<Polynomial>>> {
        let from_columns = |columns: &[Polynomial], rank: usize| {
            Matrix::from_rows(rank, &columns.iter().map(|column| column.entries(rank)).collect::<Vec<_>>()).transpose()
        };
        self.ring()?;
        Ok(Rc::new(match value {
            Value::Matrix(matrix) => return Ok(matrix.clone()),
            Value::Span(span) => from_columns(&span.polys, span.rank.max(1)),
            Value::Vector(vector) => from_columns(std::slice::from_ref(vector), vector.rank().max(1)),
            Value::IntVec(_) | Value::IntMat(_) => {
                let matrix = value.to_intmat()?;
                let entries =
                    matrix.entries().iter().map(|entry| Ok((*self.poly(&Value::Int(entry.clone()))?).clone()));
                Matrix::from_entries(matrix.rows(), matrix.columns(), entries.collect::<Outcome<_>>()?)
            }
            _ => Matrix::from_entries(
                1,
                1,
                vec![(*self.poly(value).map_err(|_| mismatch(value, Type::Matrix))?).clone()],
            ),
        }))
    }

    /// The value that a variable of the given type takes when it is assigned these values.
    pub fn collect(&self, kind: Type, mut values: Vec<Value>) -> Outcome<Value> {
        if values.len() == 1 && (values[0].kind() == kind || kind == Type::None) {
            return Ok(values.remove(0));
        }
        let generators = |of: &dyn Fn(&Value) -> Outcome<Rc<Generators>>| -> Outcome<Value> {
            self.ring()?;
            let parts = values.iter().map(of).collect::<Outcome<Vec<_>>>()?;
            let rank = parts.iter().map(|part| part.rank).fold(usize::from(kind == Type::Module), usize::max);
            Ok(Value::span(parts.iter().flat_map(|part| part.polys.iter().cloned()).collect(), rank))
        };
        Ok(match (kind, values.as_slice()) {
            (Type::List, _) => Value::list(values)?,
            (Type::Ideal, _) => generators(&|value| self.ideal(value))?,
            (Type::Module, _) => generators(&|value| self.module(value))?,
            (Type::IntVec, _) => {
                Value::intvec(values.iter().map(Value::to_integers).collect::<Outcome<Vec<_>>>()?.concat())
            }
            (Type::String, [_, _, ..]) => {
                Value::string(values.iter().map(Value::to_text).collect::<Outcome<Vec<_>>>()?.concat())
            }
            (Type::Proc, [Value::String(body)]) => Value::Proc(Rc::new(Procedure::from_body(body))),
            (Type::Int, [value]) => Value::Int(value.to_integer()?),
            (Type::BigInt, [value]) => Value::BigInt(value.to_integer()?),
            (Type::Number, [value]) => Value::Number(self.number(value)?),
            (Type::Poly, [value]) => Value::Poly(self.poly(value)?),
            (Type::Vector, [value]) => Value::Vector(self.vector(value)?),
            (Type::Matrix, [value]) => Value::Matrix(self.matrix(value)?),
            (Type::IntMat, [value]) => Value::IntMat(value.to_intmat()?),
            (Type::Ring, [ring @ Value::Ring(_)]) => ring.clone(),
            (_, [value]) => return Err(mismatch(value, kind)),
            _ => return Err(Fault::new(format!("expected one value, found {}", values.len()))),
        })
    }

    /// A matrix or an intmat of the given shape, filled row by row and padded with zeros.
    pub fn fill(&self, kind: Type, rows: usize, columns: usize, values: Vec<Value>) -> Outcome<Value> {
        fn shaped<E: Clone + Default>(rows: usize, columns: usize, mut entries: Vec<E>) -> Outcome<Rc<Matrix<E>>> {
            if entries.len() > rows * columns {
                return Err(Fault::new(format!(
                    "{} entries do not fit {rows} rows and {columns} columns",
                    entries.len()
                )));
            }
            memory::pad(&mut entries, rows * columns, E::default());
            Ok(Rc::new(Matrix::from_entries(rows, columns, entries)))
        }
        if rows == 0 || columns == 0 {
            return Err(Fault::new("a matrix needs at least one row and one column"));
        }
        Ok(match kind {
            Type::IntMat => Value::IntMat(shaped(rows, columns, self.collect(Type::IntVec, values)?.to_integers()?)?),
            _ => Value::Matrix(shaped(rows, columns, self.ideal(&self.collect(Type::Ideal, values)?)?.polys.clone())?),
        })
    }

    /// What a variable holds when it is declared without a value.
    pub fn initial(&self, kind: Type) -> Outcome<Value> {
        match kind {
            Type::None | Type::Proc | Type::Map => Ok(Value::None),
            Type::String => Ok(Value::string("")),
            Type::List => Value::list([]),
            Type::Module => self.ring().map(|_| Value::span(vec![Poly::zero()], 1)),
            _ => self.collect(kind, vec![Value::int(0)]),
        }
    }
}
