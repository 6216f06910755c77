//! The declarations of rings and families.

use std::rc::Rc;

use algebra::arith::is_prime;
use algebra::field::{CoefficientField, Number};
use algebra::poly::{BlockKind, MAX_WEIGHT, MonomialOrder, PolyRing};
use singularity::family::{Family, Weyl};

use super::Interpreter;
use crate::lang::syntax::{Expression, ExpressionKind};
use crate::lang::value::{Data, Ring, Structure};
use crate::lang::{Fault, Outcome};

impl Interpreter {
    pub(super) fn ring_from(&mut self, parts: &[Expression]) -> Outcome<Rc<Ring>> {
        let global = |names: &[String]| MonomialOrder::global_degree(names.len());
        match parts {
            [] => {
                let names = ["x", "y", "z"].map(str::to_owned);
                plain_ring(&CoefficientField::new(32003, &self.control), &names, global(&names))
            }
            [Expression { kind: ExpressionKind::Index(field, variables), .. }]
                if field.as_name().is_some_and(|name| &**name == "QQ") =>
            {
                let names = self.variable_names(variables)?;
                plain_ring(&CoefficientField::rationals(&self.control), &names, global(&names))
            }
            [field, variables, ordering] => {
                let field = self.field(field).map_err(|fault| fault.at(&field.span))?;
                let names = self.variable_names(variables.items())?;
                let order = self.ordering(ordering.items(), names.len()).map_err(|fault| fault.at(&ordering.span))?;
                plain_ring(&field, &names, order)
            }
            _ => match self.operands(parts)?.as_slice() {
                [Data::Ring(ring)] => Ok(ring.clone()),
                _ => Err(Fault::new("a ring needs a characteristic, variables and an ordering")
                    .with_help("write `ring R = 0,(x,y),ds;`")),
            },
        }
    }

    /// `minpoly = …` makes a new ring, which takes the names and the objects of the current one.
    pub(super) fn set_minimal_polynomial(&mut self, relation: &Number) -> Outcome<()> {
        let old = self.algebra().ring()?.clone();
        if relation.is_zero() {
            return Ok(());
        }
        if !matches!(old.structure, Structure::Plain) {
            return Err(Fault::new("the minimal polynomial must be set before a family is declared"));
        }
        let polys = PolyRing { field: old.polys.field.with_minimal_polynomial(relation)?, ..old.polys.clone() };
        let new = Ring::new(old.names.clone(), polys, Structure::Plain)?;
        new.set_short(old.is_short());
        let reduction = new.map_from(&old, (0..old.names.len()).map(|index| new.polys.variable(index)).collect())?;
        self.store.replace_ring(&old, &new, |data| data.map_polys(&|poly| Ok(reduction.apply(poly)?), &old))?;
        self.ring = Some(new.clone());
        if self.depth() > 0 {
            self.replaced.push([old.clone(), new.clone()]);
        }
        Ok(())
    }

    fn field(&mut self, field: &Expression) -> Outcome<CoefficientField> {
        let (first, parameters) = field.items().split_first().expect("a group is not empty");
        let first = match &first.kind {
            ExpressionKind::Chain(ring, rest) if ring.as_name().is_some_and(|name| &**name == "ZZ") => &rest[0].1,
            _ => first,
        };
        let size = match first.as_name().map(|name| &**name) {
            Some(name @ ("real" | "complex" | "integer" | "ZZ")) => {
                return Err(Fault::new(format!("coefficients in `{name}` are not supported")));
            }
            Some("QQ") => 0,
            _ => self.operand(first)?.to_small()?,
        };
        let parameters = self.variable_names(parameters)?;
        if size == 0 || size > 0 && is_prime(size as u64) {
            return Ok(CoefficientField::new(size as u32, &self.control).with_parameters(&parameters)?);
        }
        let fault = Fault::new(format!("the characteristic must be 0 or a prime, and {size} is neither"));
        let galois = match parameters.as_slice() {
            [generator] if size > 0 => CoefficientField::galois(size as u64, generator, &self.control).transpose()?,
            _ => None,
        };
        galois.ok_or_else(|| fault.with_help("a power of a prime needs the name of one generator, as in (9,g)"))
    }

    fn variable_names(&mut self, items: &[Expression]) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for item in items.iter().flat_map(Expression::items) {
            Ring::check_count(self.count_names(item)?).map_err(|fault| fault.at(&item.span))?;
            let declared =
                if let ExpressionKind::String(name) = &item.kind { vec![name.clone()] } else { self.names(item)? };
            if let Some(odd) = declared
                .iter()
                .find(|name| !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@') || !name.is_ascii())
            {
                return Err(Fault::new(format!("`{odd}` is not a name for a variable")).at(&item.span));
            }
            names.extend(declared.iter().map(|name| name.to_string()));
            Ring::check_names(&names).map_err(|fault| fault.at(&item.span))?;
        }
        names.iter().for_each(|name| self.note_stem(name));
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
                    .with_help("use lp, dp, Dp, wp, Wp, ls, ds, Ds, ws, Ws, a, c or C")
                    .at(&item.span)
            };
            let kind = name.and_then(|name| BlockKind::from_name(name)).ok_or_else(unknown)?;
            let numbers = self.operands(arguments)?.iter().map(Data::to_smalls).collect::<Outcome<Vec<_>>>()?.concat();
            blocks.push(match numbers.as_slice() {
                _ if numbers.iter().any(|&number| number.unsigned_abs() > MAX_WEIGHT as u64) => {
                    return Err(Fault::limit(format!("a weight is above {MAX_WEIGHT}")));
                }
                _ if kind != BlockKind::Weights && numbers.iter().any(|&number| number <= 0) => {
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
        let covered: usize =
            blocks.iter().filter(|(kind, _)| kind.takes_variables()).map(|(_, weights)| weights.len()).sum();
        match blocks.iter_mut().rfind(|(kind, _)| kind.takes_variables()) {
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
        let order = MonomialOrder::new(blocks);
        if order.blocks().iter().any(|block| block.variables.end > variables) {
            return Err(Fault::new("`a` has more weights than there are variables after it"));
        }
        Ok(order)
    }

    pub(super) fn family_from(&mut self, parameters: &Expression, operators: &Expression) -> Outcome<Rc<Ring>> {
        let outer = self.algebra().ring()?.clone();
        let base = outer.base().clone();
        let parameters = self.variable_names(parameters.items())?;
        let fibre = base.local_fibre()?;
        let weyl = Weyl::new(&fibre.field, parameters.len(), &fibre.order);
        let names = Ring::with_derivatives(&[parameters.as_slice(), &base.names].concat(), parameters.len());
        let symbols =
            Ring::new(names, weyl.symbols.clone(), Structure::Operators { weyl: Box::new(weyl.clone()), outer })?;
        let operators = self.in_ring(&symbols, |interpreter| {
            let values = interpreter.operands(operators.items())?;
            interpreter.algebra().polys(values)
        })?;
        let family = Family::new(weyl, &fibre, operators, self.settings.mode)?;
        Ring::of_family(&parameters, family, &base, false)
    }
}

fn plain_ring(field: &CoefficientField, names: &[String], order: MonomialOrder) -> Outcome<Rc<Ring>> {
    Ring::new(names.to_vec(), PolyRing::new(field, order), Structure::Plain)
}
