//! Values, and what can be done with them without an interpreter.
//!
//! A polynomial does not know its ring. The scopes show only the objects of the current ring, so
//! every value that an operation meets belongs to that one.

mod convert;
mod display;
mod indexing;
mod integers;
mod layout;
mod list;
mod operators;
mod ring;

use std::rc::Rc;

pub use self::display::Printer;
pub use self::list::List;
pub use self::operators::Algebra;
pub use self::ring::{Ring, Structure};
use super::syntax::Procedure;
use super::{Fault, Outcome};
use crate::arith::{Integer, Rational};
use crate::linalg::Matrix;
use crate::memory;
use crate::poly::{Poly, Polynomial};

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    None,
    Int(Integer),
    BigInt(Integer),
    String(Rc<str>),
    IntVec(Rc<Vec<Integer>>),
    IntMat(Rc<Matrix<Integer>>),
    Number(Rational),
    Poly(Rc<Polynomial>),
    Vector(Rc<Polynomial>),
    /// An ideal or a module.
    Span(Rc<Generators>),
    Matrix(Rc<Matrix<Polynomial>>),
    List(Rc<List>),
    /// A ring or a family.
    Ring(Rc<Ring>),
    Map(Rc<Map>),
    Proc(Rc<Procedure>),
    /// Differential operators of a family.
    Operators(Rc<Ring>, Rc<Vec<Polynomial>>),
}

#[derive(Clone)]
pub struct Generators {
    /// Never empty: the zero ideal has the generator 0.
    pub polys: Vec<Polynomial>,
    /// The rank of the free module; zero for an ideal.
    pub rank: usize,
    /// Whether they are known to be a standard basis.
    pub is_standard: bool,
}

#[derive(Clone)]
pub struct Map {
    pub source: Rc<Ring>,
    pub images: Vec<Polynomial>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    None,
    Int,
    BigInt,
    String,
    IntVec,
    IntMat,
    Number,
    Poly,
    Vector,
    Ideal,
    Module,
    Matrix,
    List,
    Ring,
    Family,
    Map,
    Proc,
    Operators,
}

const TYPE_NAMES: [(Type, &str); 18] = [
    (Type::None, "none"),
    (Type::Int, "int"),
    (Type::BigInt, "bigint"),
    (Type::String, "string"),
    (Type::IntVec, "intvec"),
    (Type::IntMat, "intmat"),
    (Type::Number, "number"),
    (Type::Poly, "poly"),
    (Type::Vector, "vector"),
    (Type::Ideal, "ideal"),
    (Type::Module, "module"),
    (Type::Matrix, "matrix"),
    (Type::List, "list"),
    (Type::Ring, "ring"),
    (Type::Family, "family"),
    (Type::Map, "map"),
    (Type::Proc, "proc"),
    (Type::Operators, "operators"),
];

impl Type {
    /// The type that a declaration names. `def` is [`Type::None`], which takes on the type of its first value.
    pub fn from_name(name: &str) -> Outcome<Self> {
        match name {
            "def" => Ok(Self::None),
            "link" => Ok(Self::String),
            "bigintmat" => Ok(Self::IntMat),
            _ => (TYPE_NAMES.iter().find(|(_, known)| *known == name).map(|(kind, _)| *kind))
                .ok_or_else(|| Fault::new(format!("Singular's type `{name}` is not supported"))),
        }
    }

    pub fn name(self) -> &'static str {
        TYPE_NAMES[self as usize].1
    }

    /// The name with its article.
    pub fn described(self) -> String {
        match self {
            Self::None => "no value".to_owned(),
            Self::Operators => "operators".to_owned(),
            _ => format!("{} {}", if self.name().starts_with('i') { "an" } else { "a" }, self.name()),
        }
    }

    pub fn needs_ring(self) -> bool {
        matches!(self, Self::Number | Self::Poly | Self::Vector | Self::Ideal | Self::Module | Self::Matrix | Self::Map)
    }
}

impl Value {
    pub fn kind(&self) -> Type {
        match self {
            Self::None => Type::None,
            Self::Int(_) => Type::Int,
            Self::BigInt(_) => Type::BigInt,
            Self::String(_) => Type::String,
            Self::IntVec(_) => Type::IntVec,
            Self::IntMat(_) => Type::IntMat,
            Self::Number(_) => Type::Number,
            Self::Poly(_) => Type::Poly,
            Self::Vector(_) => Type::Vector,
            Self::Span(span) if span.rank == 0 => Type::Ideal,
            Self::Span(_) => Type::Module,
            Self::Matrix(_) => Type::Matrix,
            Self::List(_) => Type::List,
            Self::Ring(ring) if ring.is_family() => Type::Family,
            Self::Ring(_) => Type::Ring,
            Self::Map(_) => Type::Map,
            Self::Proc(_) => Type::Proc,
            Self::Operators(..) => Type::Operators,
        }
    }

    /// Whether the value belongs to a ring.
    pub fn needs_ring(&self) -> bool {
        match self {
            Self::List(list) => list.needs_ring(),
            _ => self.kind().needs_ring(),
        }
    }

    pub fn int(value: impl Into<Integer>) -> Self {
        Self::Int(value.into())
    }

    pub fn truth(holds: bool) -> Self {
        Self::int(u8::from(holds))
    }

    pub fn string(text: impl Into<Rc<str>>) -> Self {
        Self::String(text.into())
    }

    /// An empty vector becomes `0`, as in Singular.
    pub fn intvec<T: Into<Integer>>(entries: impl IntoIterator<Item = T>) -> Self {
        let mut entries: Vec<Integer> = memory::collect(entries.into_iter().map(Into::into));
        entries.resize(entries.len().max(1), Integer::ZERO);
        Self::IntVec(Rc::new(entries))
    }

    pub fn poly(poly: Polynomial) -> Self {
        Self::Poly(Rc::new(poly))
    }

    /// A vector if `is_vector`, and a polynomial if not.
    pub fn element(poly: Polynomial, is_vector: bool) -> Self {
        if is_vector { Self::Vector(Rc::new(poly)) } else { Self::poly(poly) }
    }

    pub fn ideal(polys: Vec<Polynomial>) -> Self {
        Self::span(polys, 0)
    }

    /// A module of at least the given rank, or an ideal for rank zero.
    pub fn span(polys: Vec<Polynomial>, rank: usize) -> Self {
        Self::Span(Rc::new(Generators::new(polys, rank)))
    }

    /// A matrix without rows or columns gets one of zeros.
    pub fn matrix(matrix: Matrix<Polynomial>) -> Self {
        let padded = || Matrix::from_fn(matrix.rows().max(1), matrix.columns().max(1), |_, _| Poly::zero());
        Self::Matrix(Rc::new(if matrix.entries().is_empty() { padded() } else { matrix }))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Outcome<Self> {
        Ok(Self::List(Rc::new(List::new(memory::collect(items))?)))
    }

    /// The same kind of value with every polynomial in it, and every number as a constant, replaced.
    pub fn map_polys(&self, map: &impl Fn(&Polynomial) -> Outcome<Polynomial>, from: &Ring) -> Outcome<Self> {
        let all = |polys: &[Polynomial]| memory::try_collect(polys.iter().map(map));
        Ok(match self {
            Self::Number(number) => {
                Self::Number(map(&from.polys.constant(number.clone()))?.constant_term().cloned().unwrap_or_default())
            }
            Self::Poly(poly) => Self::poly(map(poly)?),
            Self::Vector(vector) => Self::Vector(Rc::new(map(vector)?)),
            Self::Span(span) => Self::span(all(&span.polys)?, span.rank),
            Self::Matrix(matrix) => {
                Self::matrix(Matrix::from_entries(matrix.rows(), matrix.columns(), all(matrix.entries())?))
            }
            Self::Map(inner) => Self::Map(Rc::new(Map { source: inner.source.clone(), images: all(&inner.images)? })),
            Self::List(list) if list.needs_ring() => {
                Self::list(memory::try_collect(list.iter().map(|item| item.map_polys(map, from)))?)?
            }
            _ => self.clone(),
        })
    }
}

impl Generators {
    pub fn new(mut polys: Vec<Polynomial>, rank: usize) -> Self {
        polys.resize(polys.len().max(1), Poly::zero());
        Self { rank: polys.iter().map(Poly::rank).fold(rank, usize::max), polys, is_standard: false }
    }
}
