//! What a builtin is, and how it reads its arguments.

use std::rc::Rc;

use super::syntax::Expression;
use super::value::{Algebra, Generators, Printer, Ring, Value};
use super::{Fault, Interpreter, Outcome};
use crate::arith::Field;
use crate::arith::Mode;
use crate::invariants::Germ;
use crate::linalg::Matrix;
use crate::poly::Polynomial;

/// One entry serves the call, `help`, `example`, completion and the reference manual.
pub struct Builtin {
    pub name: &'static str,
    /// One for each overload. They also give the numbers of arguments; `…` stands for any more.
    pub signatures: &'static [&'static str],
    pub summary: &'static str,
    pub example: &'static str,
    pub function: Function,
}

pub enum Function {
    Eager(fn(&mut Call<'_>) -> Outcome<Value>),
    /// It gets its arguments as syntax, not evaluated.
    Lazy(fn(&mut Call<'_>) -> Outcome<Value>),
    /// The entry documents a statement or a system variable.
    Syntax,
}

pub struct Topic {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

impl Builtin {
    pub fn accepts(&self, count: usize) -> bool {
        self.signatures.iter().any(|signature| match signature.matches(',').count() {
            commas if signature.contains('…') => count >= commas,
            commas => count == commas + usize::from(!signature.contains("()")),
        })
    }

    pub fn usage(&self) -> String {
        format!("use {}", self.signatures.join(" or "))
    }
}

pub struct Call<'a> {
    pub interpreter: &'a mut Interpreter,
    pub syntax: &'a [Expression],
    pub arguments: Vec<Value>,
    pub(super) builtin: &'static Builtin,
}

impl Call<'_> {
    pub fn algebra(&self) -> Algebra<'_> {
        self.interpreter.algebra()
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer(self.algebra())
    }

    pub fn ring(&self) -> Outcome<Rc<Ring>> {
        self.algebra().ring().cloned()
    }

    pub fn mode(&self) -> Mode {
        self.interpreter.settings.mode
    }

    pub fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    /// Reads one argument. A failure marks it and shows how the builtin is called.
    pub fn read<T>(&self, index: usize, convert: impl FnOnce(&Value) -> Outcome<T>) -> Outcome<T> {
        let outcome = self.arguments.get(index).ok_or_else(|| Fault::new("an argument is missing")).and_then(convert);
        outcome.map_err(|fault| match self.syntax.get(index).filter(|_| self.syntax.len() == self.arguments.len()) {
            Some(expression) => fault.at(&expression.span).with_help(self.builtin.usage()),
            None => fault.with_help(self.builtin.usage()),
        })
    }

    /// The failure for an argument of a type that no overload takes.
    pub fn reject<T>(&self, index: usize) -> Outcome<T> {
        self.read(index, |value| {
            Err(Fault::new(format!("{} does not take {} here", self.builtin.name, value.kind().described())))
        })
    }

    pub fn int(&self, index: usize) -> Outcome<i64> {
        self.read(index, Value::to_small)
    }

    pub fn count(&self, index: usize) -> Outcome<usize> {
        self.read(index, |value| {
            usize::try_from(value.to_small()?).map_err(|_| Fault::new("this number must not be negative"))
        })
    }

    pub fn text(&self, index: usize) -> Outcome<Rc<str>> {
        self.read(index, Value::to_text)
    }

    pub fn poly(&self, index: usize) -> Outcome<Rc<Polynomial>> {
        self.read(index, |value| self.algebra().poly(value))
    }

    pub fn ideal(&self, index: usize) -> Outcome<Rc<Generators>> {
        self.read(index, |value| self.algebra().ideal(value))
    }

    pub fn span(&self, index: usize) -> Outcome<Rc<Generators>> {
        self.read(index, |value| self.algebra().span(value))
    }

    pub fn matrix(&self, index: usize) -> Outcome<Rc<Matrix<Polynomial>>> {
        self.read(index, |value| self.algebra().matrix(value))
    }

    /// The index of an argument that is a variable of the ring.
    pub fn variable(&self, index: usize) -> Outcome<usize> {
        self.read(index, |value| match self.algebra().poly(value)?.terms() {
            [(monomial, coefficient)] if monomial.degree() == 1 && coefficient.is_one() => Ok(monomial.support().sum()),
            _ => Err(Fault::new("expected a variable of the ring")),
        })
    }

    /// One weight for each variable.
    pub fn weights(&self, index: usize) -> Outcome<Vec<i64>> {
        let variables = self.ring()?.names.len();
        self.read(index, |value| match value.to_smalls()? {
            weights if weights.iter().any(|weight| weight.abs() > crate::poly::MAX_WEIGHT) => {
                Err(Fault::limit("a weight is too large"))
            }
            weights if weights.len() < variables => {
                Err(Fault::new(format!("expected {variables} weights, found {}", weights.len())))
            }
            weights => Ok(weights[..variables].to_vec()),
        })
    }

    /// The name under which an argument prints.
    pub fn name(&self, index: usize) -> &str {
        self.syntax.get(index).and_then(Expression::as_name).map_or("_", |name| name)
    }

    /// The germ of a polynomial argument. In the ring of a family it is one in x alone.
    pub fn germ(&mut self, index: usize) -> Outcome<Rc<Germ>> {
        let ring = self.ring()?;
        if ring.polys.field.characteristic() != 0 {
            let field = ring.characteristic_name();
            return Err(Fault::new(format!(
                "{} needs characteristic 0, and this ring is over {field}",
                self.builtin.name
            )));
        }
        let f = self.read(index, |value| ring.base().adopt(&*self.algebra().poly(value)?, &ring))?;
        let germ = self.interpreter.germ(&f, ring.base())?;
        if !ring.base().polys.order.is_local() {
            self.interpreter
                .warn_once("the ordering is not local, but the result is: it describes the germ at the origin");
        }
        Ok(germ)
    }
}
