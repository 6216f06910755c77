//! Assignment to variables and to their parts.

use super::Interpreter;
use crate::lang::syntax::{Expression, ExpressionKind, Name, Operator};
use crate::lang::value::{Algebra, Map, Type, Value};
use crate::lang::{Fault, Outcome};

/// A variable, or the part of one that a path of indices leads to.
struct Target {
    name: Name,
    path: Vec<Vec<i64>>,
}

impl Interpreter {
    pub(super) fn assign(
        &mut self,
        targets: &[Expression],
        operator: Option<Operator>,
        values: &[Expression],
    ) -> Outcome<()> {
        let values = match (operator, targets, values) {
            (None, ..) => self.values(values)?,
            (Some(operator), [target], [value]) => {
                let (old, change) = (self.value(target)?, self.value(value)?);
                vec![self.algebra().binary(operator, &old, &change)?]
            }
            _ => return Err(Fault::new("this assignment takes one variable and one value")),
        };
        if let [Expression { kind: ExpressionKind::Name(name), span }] = targets {
            return self
                .set(name, values)
                .map_err(|fault| if self.find(name).is_none() { fault.at(span) } else { fault });
        }
        let mut places = Vec::new();
        for target in targets.iter().flat_map(Expression::items) {
            places.extend(self.targets(target)?);
        }
        for (Target { name, path }, mut values) in places.iter().zip(distribute(values, places.len())?) {
            if path.is_empty() {
                self.set(name, values)?;
                continue;
            }
            let (1, Some(value)) = (values.len(), values.pop()) else {
                return Err(Fault::new("expected one value for this entry"));
            };
            let slot = self.writable(name)?;
            let (algebra, variable) =
                (Algebra { current: self.ring.as_ref(), control: &self.control }, self.scopes.variable(name, slot));
            algebra.store(&mut variable.value, path, value)?;
            variable.settle(algebra.current);
        }
        Ok(())
    }

    fn targets(&mut self, expression: &Expression) -> Outcome<Vec<Target>> {
        let ExpressionKind::Index(whole, indices) = &expression.kind else {
            return Ok(self.names(expression)?.into_iter().map(|name| Target { name, path: Vec::new() }).collect());
        };
        let (wholes, indices) = (self.targets(whole)?, self.values(indices)?);
        let places = self.algebra().places(&indices)?;
        let extend = |whole: &Target, place: &Vec<i64>| Target {
            name: whole.name.clone(),
            path: whole.path.iter().chain([place]).cloned().collect(),
        };
        Ok(wholes.iter().flat_map(|whole| places.iter().map(|place| extend(whole, place))).collect())
    }

    /// Assigns to a whole variable, converting to its type.
    pub fn set(&mut self, name: &Name, values: Vec<Value>) -> Outcome<()> {
        if matches!(&**name, "short" | "timer" | "rtimer") && self.find(name).is_none() {
            let on = self.algebra().is_true(&self.algebra().collect(Type::Int, values)?)?;
            self.ring.iter().filter(|_| &**name == "short").for_each(|ring| ring.set_short(on));
            return Ok(());
        }
        let slot = self.writable(name)?;
        let (algebra, variable) =
            (Algebra { current: self.ring.as_ref(), control: &self.control }, self.scopes.variable(name, slot));
        let is_whole = matches!(values.as_slice(), [value] if matches!(value.kind(), Type::Matrix | Type::IntMat | Type::Module | Type::Vector));
        variable.value = match &variable.value {
            Value::Matrix(old) if !is_whole && old.entries().len() > 1 => {
                algebra.fill(Type::Matrix, old.rows(), old.columns(), values)?
            }
            Value::IntMat(old) if !is_whole && old.entries().len() > 1 => {
                algebra.fill(Type::IntMat, old.rows(), old.columns(), values)?
            }
            Value::Map(old) if values.iter().all(|value| value.kind() != Type::Map) => {
                let images = algebra.ideal(&algebra.collect(Type::Ideal, values)?)?.polys.clone();
                Value::Map(Map { source: old.source.clone(), images }.into())
            }
            _ => algebra.collect(variable.kind, values)?,
        };
        if variable.kind == Type::None {
            variable.kind = variable.value.kind();
        }
        variable.attributes.clear();
        variable.settle(algebra.current);
        Ok(())
    }
}

/// Shares values among targets: all to a single one, or one to each. A lone list, ideal or intvec is taken apart.
pub(super) fn distribute(values: Vec<Value>, targets: usize) -> Outcome<Vec<Vec<Value>>> {
    let values = match values.as_slice() {
        _ if targets == 1 => return Ok(vec![values]),
        [Value::List(list)] => list.to_vec(),
        [Value::IntVec(entries)] => entries.iter().cloned().map(Value::Int).collect(),
        [Value::Span(span)] => span.polys.iter().map(|poly| Value::element(poly.clone(), span.rank > 0)).collect(),
        _ => values,
    };
    if values.len() != targets {
        return Err(Fault::new(format!("there are {targets} variables for {} value(s)", values.len())));
    }
    Ok(values.into_iter().map(|value| vec![value]).collect())
}
