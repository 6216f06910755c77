//! Declarations, with the special forms of `ring`, `family` and `map`.

use std::rc::Rc;

use super::Interpreter;
use super::assignment::distribute;
use crate::arith::{Ground, is_prime};
use crate::family::{Family, Weyl};
use crate::lang::syntax::{Declaration, Expression, ExpressionKind};
use crate::lang::value::{Map, Ring, Structure, Type, Value};
use crate::lang::{Fault, Outcome};
use crate::poly::{BlockKind, MAX_WEIGHT, MonomialOrder, PolyRing};

impl Interpreter {
    pub(super) fn declare(&mut self, declaration: &Declaration) -> Outcome<()> {
        let kind = Type::from_name(&declaration.type_name)?;
        if kind.needs_ring() {
            self.algebra().ring()?;
        }
        let mut variables = Vec::new();
        for declarator in &declaration.declarators {
            let sizes = self
                .values(&declarator.sizes)?
                .iter()
                .map(|size| Ok(size.to_small()?.max(0) as usize))
                .collect::<Outcome<Vec<_>>>()?;
            if !sizes.is_empty() && (sizes.len() != 2 || !matches!(kind, Type::Matrix | Type::IntMat)) {
                return Err(Fault::new("only a matrix or an intmat has a size, as in `matrix m[2][3]`")
                    .at(&declarator.name.span));
            }
            variables.extend(self.names(&declarator.name)?.into_iter().map(|name| (name, sizes.clone())));
        }
        let values = match (kind, declaration.values.as_slice()) {
            _ if declaration.is_parameter => {
                variables.iter().map(|(name, _)| self.next_argument(kind, name)).collect::<Outcome<_>>()?
            }
            (Type::Ring, parts) => vec![Value::Ring(self.ring_from(parts)?)],
            (Type::Family, [parameters, operators]) => vec![Value::Ring(self.family_from(parameters, operators)?)],
            (Type::Family, []) => {
                return Err(Fault::new("a family needs parameters and operators: `family F = (s),(x2-s*Dx);`"));
            }
            (Type::Map, [source, images @ ..]) => vec![self.map_from(source, images)?],
            (_, expressions) => self.values(expressions)?,
        };
        let has_values = !declaration.values.is_empty() || !values.is_empty();
        let shares = if has_values { distribute(values, variables.len())? } else { vec![Vec::new(); variables.len()] };
        for ((name, sizes), values) in variables.into_iter().zip(shares) {
            let algebra = self.algebra();
            let value = match (sizes.as_slice(), values.as_slice()) {
                (&[rows, columns], []) => algebra.fill(kind, rows, columns, values)?,
                (&[rows, columns], [first, ..]) if first.kind() != kind && first.kind() != Type::Module => {
                    algebra.fill(kind, rows, columns, values)?
                }
                _ if has_values => algebra.collect(kind, values)?,
                _ => algebra.initial(kind)?,
            };
            if let (Type::Ring | Type::Family, Value::Ring(ring), false) = (kind, &value, declaration.is_parameter) {
                self.ring = Some(ring.clone());
            }
            self.define(name, kind, value);
        }
        Ok(())
    }

    fn ring_from(&mut self, parts: &[Expression]) -> Outcome<Rc<Ring>> {
        let (characteristic, names, order) = match parts {
            [] => (32003, ["x", "y", "z"].map(str::to_owned).to_vec(), MonomialOrder::global_degree(3)),
            [Expression { kind: ExpressionKind::Index(field, variables), .. }]
                if field.as_name().is_some_and(|name| &**name == "QQ") =>
            {
                let names = self.variable_names(variables)?;
                (0, names.clone(), MonomialOrder::global_degree(names.len()))
            }
            [field, variables, ordering] => {
                let characteristic = self.characteristic(field).map_err(|fault| fault.at(&field.span))?;
                let names = self.variable_names(variables.items())?;
                (
                    characteristic,
                    names.clone(),
                    self.ordering(ordering.items(), names.len()).map_err(|fault| fault.at(&ordering.span))?,
                )
            }
            _ => match self.values(parts)?.as_slice() {
                [Value::Ring(ring)] => return Ok(ring.clone()),
                _ => {
                    return Err(Fault::new("a ring needs a characteristic, variables and an ordering")
                        .with_help("write `ring R = 0,(x,y),ds;`"));
                }
            },
        };
        Ring::new(names, PolyRing::new(&Ground::new(characteristic, &self.control), order), Structure::Plain)
    }

    fn characteristic(&mut self, field: &Expression) -> Outcome<u32> {
        let (first, parameters) = field.items().split_first().expect("a group is not empty");
        let first = match &first.kind {
            ExpressionKind::Chain(ring, rest) if ring.as_name().is_some_and(|name| &**name == "ZZ") => &rest[0].1,
            _ => first,
        };
        match first.as_name().map(|name| &**name) {
            Some(name @ ("real" | "complex" | "integer" | "ZZ")) => {
                Err(Fault::new(format!("coefficients in `{name}` are not supported")))
            }
            _ if !parameters.is_empty() => Err(Fault::new("parameters in the coefficient field are not supported yet")
                .with_help("put a number for each")),
            Some("QQ") => Ok(0),
            _ => match self.value(first)?.to_small()? {
                characteristic if characteristic == 0 || characteristic > 0 && is_prime(characteristic as u64) => {
                    Ok(characteristic as u32)
                }
                other => Err(Fault::new(format!("the characteristic must be 0 or a prime, and {other} is neither"))),
            },
        }
    }

    fn variable_names(&mut self, items: &[Expression]) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for item in items {
            let own =
                if let ExpressionKind::String(name) = &item.kind { vec![name.clone()] } else { self.names(item)? };
            if let Some(odd) = own
                .iter()
                .find(|name| !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@') || !name.is_ascii())
            {
                return Err(Fault::new(format!("`{odd}` is not a name for a variable")).at(&item.span));
            }
            names.extend(own.iter().map(|name| name.to_string()));
            Ring::check_names(&names).map_err(|fault| fault.at(&item.span))?;
        }
        Ok(names)
    }

    /// The last block without weights takes the variables that are left.
    fn ordering(&mut self, items: &[Expression], variables: usize) -> Outcome<MonomialOrder> {
        let mut blocks = Vec::new();
        for item in items {
            let (name, arguments) = match &item.kind {
                ExpressionKind::Call(name, arguments) => (name.as_name(), arguments.as_slice()),
                _ => (item.as_name(), &[][..]),
            };
            let unknown = || {
                Fault::new("this ordering is not supported")
                    .with_help("use lp, dp, Dp, wp, Wp, ls, ds, Ds, ws, Ws, c or C")
                    .at(&item.span)
            };
            let kind = name.and_then(|name| BlockKind::from_name(name)).ok_or_else(unknown)?;
            let numbers = self.values(arguments)?.iter().map(Value::to_smalls).collect::<Outcome<Vec<_>>>()?.concat();
            blocks.push(match numbers.as_slice() {
                _ if numbers.iter().any(|&number| number > MAX_WEIGHT) => {
                    return Err(Fault::limit(format!("a weight is above {MAX_WEIGHT}")));
                }
                _ if numbers.iter().any(|&number| number <= 0) => {
                    return Err(Fault::new("weights and sizes of blocks must be positive"));
                }
                [] if kind.is_component() => (kind, numbers),
                [_, ..] if kind.is_weighted() => (kind, numbers),
                [] | [_] if !kind.is_weighted() && !kind.is_component() => {
                    (kind, vec![1; numbers.first().map_or(1, |&size| size as usize)])
                }
                _ => {
                    return Err(
                        Fault::new(format!("`{}` has the wrong number of arguments", kind.name())).at(&item.span)
                    );
                }
            });
        }
        let covered: usize = blocks.iter().map(|(_, weights)| weights.len()).sum();
        match blocks.iter_mut().rfind(|(kind, _)| !kind.is_component()) {
            _ if covered == variables => {}
            Some((kind, weights)) if covered < variables && !kind.is_weighted() => {
                weights.resize(weights.len() + variables - covered, 1)
            }
            _ => {
                return Err(Fault::new(format!(
                    "the ordering is for {covered} variable(s), and the ring has {variables}"
                )));
            }
        }
        Ok(MonomialOrder::new(blocks))
    }

    fn family_from(&mut self, parameters: &Expression, operators: &Expression) -> Outcome<Rc<Ring>> {
        let outer = self.algebra().ring()?.clone();
        let (base, parameters) = (outer.base().clone(), self.variable_names(parameters.items())?);
        let fibre = base.local_fibre()?;
        let weyl = Weyl::new(&fibre.field, parameters.len(), &fibre.order);
        let names = Ring::with_derivatives(&[parameters.as_slice(), &base.names].concat(), parameters.len());
        let symbols = Ring::new(names, weyl.symbols.clone(), Structure::Operators { weyl: weyl.clone(), outer })?;
        let operators = self.in_ring(&symbols, |interpreter| {
            let values = interpreter.values(operators.items())?;
            interpreter.algebra().ideal(&interpreter.algebra().collect(Type::Ideal, values)?)
        })?;
        Ring::of_family(
            &parameters,
            Family::new(weyl, &fibre, operators.polys.clone(), self.settings.mode)?,
            &base,
            false,
        )
    }

    fn map_from(&mut self, source: &Expression, images: &[Expression]) -> Outcome<Value> {
        match self.value(source)? {
            map @ Value::Map(_) if images.is_empty() => Ok(map),
            Value::Ring(source) => {
                self.algebra().ring()?.check_field_of(&source)?;
                let images = self.values(images)?;
                let images = self.algebra().ideal(&self.algebra().collect(Type::Ideal, images)?)?.polys.clone();
                Ok(Value::Map(Rc::new(Map { source, images })))
            }
            _ => Err(Fault::new("a map needs a ring and the images of its variables")
                .with_help("write `map phi = R, y, x;`")),
        }
    }
}
