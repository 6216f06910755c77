//! Whatever is written `name(arguments)`: builtins, procedures, maps and indexed names.

use std::rc::Rc;

use super::Interpreter;
use super::scope::Frame;
use super::statement::Flow;
use crate::control::Control;
use crate::lang::syntax::{Expression, ExpressionKind, Procedure, parse};
use crate::lang::value::{Map, Type, Value};
use crate::lang::{Builtin, Call, Fault, Function, Outcome};
use crate::poly::Polynomial;

/// The deepest recursion of procedures.
pub const MAX_RECURSION: usize = 10_000;

impl Interpreter {
    pub(super) fn call(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
        results: &mut Vec<Value>,
    ) -> Outcome<()> {
        if matches!(callee.kind, ExpressionKind::Index(..) | ExpressionKind::Group(_)) {
            let value = self.value(callee)?;
            return self.call_value(&value, arguments, results);
        }
        let stems = self.names(callee)?;
        if let [name] = stems.as_slice() {
            if self.holds_function(name) {
                return self.call_value(&self.resolve(name)?, arguments, results);
            }
            if let Some(&builtin) =
                self.builtins.get(&**name).filter(|builtin| !matches!(builtin.function, Function::Syntax))
            {
                return self.call_builtin(builtin, arguments).map(|value| results.push(value));
            }
        }
        let not_callable =
            |interpreter: &Self| match stems.first().and_then(|stem| interpreter.lookup(stem).ok().flatten()) {
                Some(value) => not_a_function(&value).at(&callee.span),
                None => interpreter.undefined(stems.first().map_or("", |stem| stem)).at(&callee.span),
            };
        let is_stem = |known: &String| {
            stems.iter().any(|stem| known.strip_prefix(&**stem).is_some_and(|rest| rest.starts_with('(')))
        };
        let looked_up = self.values(arguments).and_then(|indices| self.indexed_names(&stems, &indices));
        let looked_up = looked_up
            .and_then(|names| names.iter().try_for_each(|name| self.resolve(name).map(|value| results.push(value))));
        looked_up.map_err(|fault| {
            if matches!(fault, Fault::Quit) || self.visible_names().iter().any(is_stem) {
                fault
            } else {
                not_callable(self)
            }
        })
    }

    pub fn is_builtin(&self, name: &str) -> bool {
        self.builtins.get(name).is_some_and(|builtin| !matches!(builtin.function, Function::Syntax))
    }

    pub fn is_callable(&self, name: &str) -> bool {
        self.is_builtin(name) || self.holds_function(name)
    }

    fn holds_function(&self, name: &str) -> bool {
        self.find(name).is_some_and(|(_, variable)| matches!(variable.value.kind(), Type::Proc | Type::Map))
    }

    fn call_value(&mut self, callee: &Value, arguments: &[Expression], results: &mut Vec<Value>) -> Outcome<()> {
        match callee {
            Value::Proc(procedure) => {
                let arguments = self.values(arguments)?;
                results.extend(self.call_procedure(procedure, arguments)?);
            }
            Value::Map(map) => {
                for value in self.in_ring(&map.source, |interpreter| interpreter.values(arguments))? {
                    results.push(self.apply_map(map, &value)?);
                }
            }
            other => return Err(not_a_function(other)),
        }
        Ok(())
    }

    fn apply_map(&self, map: &Map, value: &Value) -> Outcome<Value> {
        let ring = &self.algebra().ring()?.polys;
        let mut images = map.images.clone();
        images.resize(images.len().max(map.source.names.len()), Polynomial::zero());
        let substitute = |poly: &Polynomial| {
            let in_field = crate::poly::PolyRing::new(&ring.field, map.source.polys.order.clone()).image(poly);
            Ok(ring.substitute(&in_field.map_err(|_| Fault::new("division by zero in this characteristic"))?, &images))
        };
        value.map_polys(&substitute, &map.source)
    }

    fn call_builtin(&mut self, builtin: &'static Builtin, syntax: &[Expression]) -> Outcome<Value> {
        let (count, arguments, function) = match builtin.function {
            Function::Eager(function) => self.values(syntax).map(|values| (values.len(), values, function))?,
            Function::Lazy(function) => (syntax.len(), Vec::new(), function),
            Function::Syntax => return Err(self.undefined(builtin.name)),
        };
        if !builtin.accepts(count) {
            let plural = if count == 1 { "" } else { "s" };
            return Err(Fault::new(format!("{} does not take {count} argument{plural}", builtin.name))
                .with_help(builtin.usage()));
        }
        Control::guard(|| function(&mut Call { interpreter: self, syntax, arguments, builtin }))
    }

    /// Runs `work` with local names of its own. The current ring is the same afterwards.
    pub(super) fn in_frame<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth() >= MAX_RECURSION {
            return Err(Fault::limit(format!("procedures are nested more than {MAX_RECURSION} deep")));
        }
        let (ring, branch_taken) = (self.ring.clone(), self.branch_taken.take());
        self.scopes.0.push(Frame::default());
        let outcome = Control::guard(|| work(self));
        self.scopes.0.pop();
        (self.ring, self.branch_taken) = (ring, branch_taken);
        outcome
    }

    fn call_procedure(&mut self, procedure: &Rc<Procedure>, arguments: Vec<Value>) -> Outcome<Vec<Value>> {
        if procedure.body.get().is_none() {
            let body = parse(&procedure.source, procedure.span.clone())?;
            procedure.body.get_or_init(|| body);
        }
        let (body, outer_ring) =
            (procedure.body.get().map_or(&[][..], Vec::as_slice), self.ring.as_ref().map(Rc::as_ptr));
        self.in_frame(|interpreter| {
            interpreter.bind(procedure, arguments)?;
            let flow = interpreter.run_statements(body, &procedure.source);
            let results = flow
                .map_err(|fault| fault.amend(|failure| failure.procedures.push(procedure.name.clone())))
                .and_then(Flow::into_results)?;
            if interpreter.ring.as_ref().map(Rc::as_ptr) != outer_ring && results.iter().any(Value::needs_ring) {
                let fault =
                    Fault::new(format!("{} returns an object of another ring than its caller's", procedure.name));
                return Err(fault.with_help("export the object and return the ring, or map the object back with imap"));
            }
            Ok(results)
        })
    }

    fn bind(&mut self, procedure: &Procedure, arguments: Vec<Value>) -> Outcome<()> {
        self.scopes.innermost().arguments = arguments.into();
        let Some(parameters) = &procedure.parameters else {
            let all = self.scopes.innermost().arguments.clone();
            self.define("#".into(), Type::List, self.algebra().collect(Type::List, all.into())?);
            return Ok(());
        };
        for (type_name, name) in parameters {
            let kind = Type::from_name(type_name)?;
            let value = self
                .next_argument(kind, name)
                .map_err(|fault| fault.with_help(format!("this is the parameter {name} of {}", procedure.name)))?;
            self.define(name.clone(), kind, value);
        }
        match self.scopes.innermost().arguments.len() {
            0 => Ok(()),
            _ => Err(Fault::new(format!("{} takes only {} argument(s)", procedure.name, parameters.len()))),
        }
    }

    /// The value for a parameter. The one named `#` takes all that are left.
    pub(super) fn next_argument(&mut self, kind: Type, name: &str) -> Outcome<Value> {
        let arguments = &mut self.scopes.innermost().arguments;
        if name == "#" {
            let rest = std::mem::take(arguments).into();
            return self.algebra().collect(Type::List, rest);
        }
        let argument = arguments.pop_front().ok_or_else(|| Fault::new("an argument is missing"))?;
        self.algebra().collect(kind, vec![argument])
    }
}

fn not_a_function(value: &Value) -> Fault {
    Fault::new(format!("cannot call {}", value.kind().described())).with_help("a product needs `*`")
}
