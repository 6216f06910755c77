//! Expressions. One may stand for several values, as `v[1..3]` does, or for none.

use std::rc::Rc;

use super::Interpreter;
use crate::arith::Integer;
use crate::lang::syntax::{Expression, ExpressionKind, Name, Operator};
use crate::lang::value::Value;
use crate::lang::vocabulary::{KEYWORDS, MISSING};
use crate::lang::{Fault, Function, Outcome};
use crate::poly::Polynomial;

impl Interpreter {
    /// All the values of some expressions.
    pub fn values(&mut self, expressions: &[Expression]) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            self.check_stack()?;
            let outcome = match &expression.kind {
                ExpressionKind::Group(items) => self.values(items).map(|items| values.extend(items)),
                ExpressionKind::Call(callee, arguments) => self.call(callee, arguments, &mut values),
                ExpressionKind::Index(target, indices) => self.index(target, indices, &mut values),
                _ => self.value(expression).map(|value| values.push(value)),
            };
            outcome.map_err(|fault| fault.at(&expression.span))?;
        }
        Ok(values)
    }

    fn index(&mut self, target: &Expression, indices: &[Expression], results: &mut Vec<Value>) -> Outcome<()> {
        let (targets, indices) = (self.values(std::slice::from_ref(target))?, self.values(indices)?);
        targets.iter().try_for_each(|target| self.algebra().select(target, &indices, results))
    }

    /// The value of an expression that has exactly one.
    pub fn value(&mut self, expression: &Expression) -> Outcome<Value> {
        self.evaluate(expression).map_err(|fault| fault.at(&expression.span))
    }

    fn evaluate(&mut self, expression: &Expression) -> Outcome<Value> {
        self.check_stack()?;
        match &expression.kind {
            ExpressionKind::Integer(integer) => Ok(literal(integer)),
            ExpressionKind::String(text) => Ok(Value::String(text.clone())),
            ExpressionKind::Name(name) => self.resolve(name),
            ExpressionKind::ComputedName(inner) => self.value(inner)?.to_text().and_then(|name| self.resolve(&name)),
            ExpressionKind::Term(term) => self.term(&term.0, term.1.as_ref(), term.2.as_deref()),
            ExpressionKind::Pasted(name, exponent) => {
                let (front, last) =
                    if self.lookup(name)?.is_some() { ("", &**name) } else { name.split_at(name.len() - 1) };
                let power = self.algebra().binary(Operator::Power, &self.resolve(last)?, &literal(exponent))?;
                if front.is_empty() {
                    Ok(power)
                } else {
                    self.algebra().binary(Operator::Multiply, &self.resolve(front)?, &power)
                }
            }
            ExpressionKind::Vector(items) => {
                let entries = self
                    .values(items)?
                    .iter()
                    .map(|item| self.algebra().poly(item).map(Rc::unwrap_or_clone))
                    .collect::<Outcome<Vec<_>>>()?;
                Ok(Value::Vector(Rc::new(self.algebra().ring()?.polys.vector(&entries))))
            }
            ExpressionKind::Negate(operand) => self.value(operand).and_then(|value| self.algebra().negate(&value)),
            ExpressionKind::Not(operand) => {
                self.value(operand).and_then(|value| Ok(Value::truth(!self.algebra().is_true(&value)?)))
            }
            ExpressionKind::Chain(first, rest) => self.chain(first, rest),
            ExpressionKind::Group(_) | ExpressionKind::Call(..) | ExpressionKind::Index(..) => {
                let mut values = self.values(std::slice::from_ref(expression))?;
                match values.len() {
                    0 | 1 => Ok(values.pop().unwrap_or_default()),
                    count => Err(Fault::new(format!("expected one value, found {count}"))),
                }
            }
        }
    }

    fn chain(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Outcome<Value> {
        let mut result = self.value(first)?;
        if let [(Operator::Power, _), ..] = rest {
            self.warn_of_power(first, &result);
        }
        // Polynomial summands are gathered and added at once, so that a long sum takes near linear time.
        let mut summands: Vec<Polynomial> = Vec::new();
        for (operator, operand) in rest {
            let value = self.value(operand)?;
            let algebra = self.algebra();
            match (operator, &result, value) {
                (Operator::Add, Value::Poly(_), Value::Poly(poly)) => summands.push(Rc::unwrap_or_clone(poly)),
                (Operator::Subtract, Value::Poly(_), Value::Poly(poly)) => {
                    summands.push(algebra.ring()?.polys.neg(&poly))
                }
                (_, _, value) => {
                    let left = self.with_summands(result, &mut summands)?;
                    result = algebra
                        .binary(*operator, &left, &value)
                        .map_err(|fault| fault.at(&(first.span.start..operand.span.end)))?;
                    if let (Operator::Divide, Value::Int(dividend), Value::Int(divisor)) = (operator, &left, &value)
                        && !(dividend % divisor).is_zero()
                    {
                        self.warn_once("`/` on two ints drops the remainder, as in Singular; write `div`, or number(a)/b for a fraction");
                    }
                }
            }
        }
        self.with_summands(result, &mut summands)
    }

    fn with_summands(&self, value: Value, summands: &mut Vec<Polynomial>) -> Outcome<Value> {
        match value {
            Value::Poly(poly) if !summands.is_empty() => {
                Ok(Value::poly(self.algebra().ring()?.polys.sum(summands.drain(..).chain([Rc::unwrap_or_clone(poly)]))))
            }
            _ => Ok(value),
        }
    }

    fn warn_of_power(&mut self, base: &Expression, value: &Value) {
        let is_product = match (&base.kind, value) {
            (ExpressionKind::Term(term), _) => term.2.is_some(),
            (ExpressionKind::Name(name), Value::Poly(poly)) => {
                poly.lead_monomial().is_some_and(|m| m.support().count() > 1) && self.find(name).is_none()
            }
            _ => false,
        };
        if is_product {
            self.warn_once("as in Singular, `^` raises a whole short monomial: 2xy^3 is (2xy)^3; write 2*x*y^3 or 2xy3 for the other meaning");
        }
    }

    /// Without a ring, `7/2` is a division of ints.
    fn term(&mut self, numerator: &Integer, denominator: Option<&Integer>, letters: Option<&str>) -> Outcome<Value> {
        let algebra = self.algebra();
        let mut value =
            if self.ring.is_some() { Value::Number(algebra.number(&literal(numerator))?) } else { literal(numerator) };
        if let Some(denominator) = denominator {
            value = algebra.binary(Operator::Divide, &value, &literal(denominator))?;
        }
        let Some(letters) = letters else {
            if self.ring.is_none() && denominator.is_some_and(|denominator| !(numerator % denominator).is_zero()) {
                self.warn_once("without a ring there are no fractions, and `/` drops the remainder");
            }
            return Ok(value);
        };
        let ring = algebra.ring()?;
        let monomial = match ring.variable_index(letters) {
            Some(index) => Some(ring.polys.variable(index)),
            None => ring.short_monomial(letters)?.map(|monomial| ring.polys.monomial(monomial)),
        };
        let unknown = || {
            Fault::new(format!("`{letters}` is not a monomial in the variables {}", ring.names.join(",")))
                .with_help("a product with any other name needs `*`")
        };
        algebra.binary(Operator::Multiply, &value, &Value::poly(monomial.ok_or_else(unknown)?))
    }

    pub fn resolve(&self, name: &str) -> Outcome<Value> {
        self.try_resolve(name)?.ok_or_else(|| self.undefined(name))
    }

    /// A variable, a system variable, or a short monomial.
    pub fn try_resolve(&self, name: &str) -> Outcome<Option<Value>> {
        if let Some(value) = self.lookup(name)? {
            return Ok(Some(value));
        }
        let ticks = |time: std::time::Duration| {
            Value::int((time.as_secs_f64() * self.settings.ticks_per_second as f64).round() as i64)
        };
        Ok(match (name, &self.ring) {
            ("basering", ring) => ring.clone().map(Value::Ring),
            ("newline", _) => Some(Value::string("\n")),
            ("short", ring) => Some(Value::truth(ring.as_ref().is_some_and(|ring| ring.is_short()))),
            ("voice", _) => Some(Value::int(self.depth() + 1)),
            ("timer" | "rtimer", _) => Some(ticks(self.settings.started.elapsed())),
            (_, Some(ring)) if !name.is_empty() => {
                ring.short_monomial(name)?.map(|monomial| Value::poly(ring.polys.monomial(monomial)))
            }
            _ => None,
        })
    }

    /// The names that an expression such as `x(1..3)` stands for.
    pub fn names(&mut self, expression: &Expression) -> Outcome<Vec<Name>> {
        match &expression.kind {
            ExpressionKind::Name(name) => Ok(vec![name.clone()]),
            ExpressionKind::ComputedName(inner) => Ok(vec![self.value(inner)?.to_text()?]),
            ExpressionKind::Call(stem, indices) => {
                let (stems, indices) = (self.names(stem)?, self.values(indices)?);
                self.indexed_names(&stems, &indices)
            }
            _ => Err(Fault::new("expected a name").at(&expression.span)),
        }
    }

    pub(super) fn indexed_names(&self, stems: &[Name], indices: &[Value]) -> Outcome<Vec<Name>> {
        let places = self.algebra().places(indices)?;
        let suffixes: Vec<String> =
            places.iter().map(|place| place.iter().map(i64::to_string).collect::<Vec<_>>().join(",")).collect();
        Ok(stems
            .iter()
            .flat_map(|stem| suffixes.iter().map(move |suffix| format!("{stem}({suffix})").into()))
            .collect())
    }

    /// The name that the generators of an ideal print under.
    pub(super) fn display_name(&mut self, expression: &Expression) -> Name {
        let is_plain = |index: &Expression| matches!(index.kind, ExpressionKind::Integer(_) | ExpressionKind::Name(_));
        let is_variable = match &expression.kind {
            ExpressionKind::Call(stem, indices) => stem.as_name().is_some() && indices.iter().all(is_plain),
            _ => expression.as_name().is_some(),
        };
        let names = if is_variable { self.names(expression).unwrap_or_default() } else { Vec::new() };
        names.into_iter().next().filter(|name| self.find(name).is_some()).unwrap_or_else(|| "_".into())
    }

    pub(super) fn undefined(&self, name: &str) -> Fault {
        if MISSING.contains(&name) {
            return Fault::new(format!("Singular's `{name}` is not supported")).with_help("`help;` lists what is");
        }
        if let Some(builtin) = self.builtins.get(name).filter(|builtin| !matches!(builtin.function, Function::Syntax)) {
            return Fault::new(format!("`{name}` is a function, not a variable")).with_help(builtin.usage());
        }
        let fault = Fault::new(format!(
            "`{name}` is not defined{}",
            if self.ring.is_none() { ", and no ring is active" } else { "" }
        ));
        match (self.home_of(name), self.closest_name(name)) {
            (Some(ring), _) => fault
                .with_help(format!("it belongs to the ring {ring}: use `setring {ring};` or `imap({ring},{name})`")),
            _ if self
                .ring
                .as_ref()
                .zip(name.strip_prefix('D'))
                .is_some_and(|(ring, rest)| ring.variable_index(rest).is_some()) =>
            {
                fault.with_help("derivatives exist only in the operators of a `family` declaration")
            }
            (_, Some(closest)) => fault.with_help(format!("did you mean `{closest}`?")),
            _ => fault,
        }
    }

    pub(super) fn closest_name(&self, name: &str) -> Option<String> {
        let known = self.builtins.keys().chain(KEYWORDS).map(|name| (*name).to_owned()).chain(self.visible_names());
        let near = known.filter(|known| known != name && known.len().abs_diff(name.len()) <= 2);
        let distances = near.map(|known| (strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()), known));
        distances.min().filter(|(distance, _)| *distance <= (name.len() / 3).min(2)).map(|(_, known)| known)
    }
}

/// As in Singular, a literal that does not fit 32 bits is a `bigint`.
fn literal(integer: &Integer) -> Value {
    if i32::try_from(integer).is_ok() { Value::Int(integer.clone()) } else { Value::BigInt(integer.clone()) }
}
