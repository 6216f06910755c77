//! Whatever is written `name(arguments)`: builtins, procedures, maps and indexed names.

use std::rc::Rc;

use algebra::control::Control;
use algebra::field::Polynomial;
use algebra::memory;

use super::Interpreter;
use super::statement::Flow;
use super::store::Frame;
use crate::lang::syntax::{Expression, ExpressionKind, Name, Parameter, Procedure, Span, parse};
use crate::lang::value::{Data, Map, Ring, Structure, Type, Value};
use crate::lang::{Builtin, Fault, Outcome};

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
            let function = self.operand(callee)?;
            return self.call_value(&function, arguments, results);
        }
        let stems = self.names(callee)?;
        if let [name] = stems.as_slice() {
            if self.holds_function(name) {
                return self.call_value(&self.read(name)?, arguments, results);
            }
            if let Some(builtin) = self.builtin(name) {
                return self.call_builtin(builtin, arguments, results);
            }
        }
        let names = self.operands(arguments).and_then(|indices| self.indexed_names(&stems, &indices));
        let found = names.and_then(|names| self.resolve_all(&names, results));
        found.map_err(|fault| self.explain(fault, &stems, &callee.span))
    }

    fn resolve_all(&self, names: &[Name], results: &mut Vec<Value>) -> Outcome<()> {
        names.iter().try_for_each(|name| self.resolve(name).map(|value| memory::push(results, value)))
    }

    /// Unless there are names such as `x(1)`, a fault in `x(…)` is that `x` cannot be called.
    fn explain(&self, fault: Fault, stems: &[Name], span: &Span) -> Fault {
        let is_indexed = |known: &String| {
            stems.iter().any(|stem| known.strip_prefix(&**stem).is_some_and(|rest| rest.starts_with('(')))
        };
        if matches!(fault, Fault::Quit) || self.visible_names().iter().any(is_indexed) {
            return fault;
        }
        let stem = stems.first().map_or("", |stem| stem);
        self.lookup(stem).map_or_else(|| self.undefined(stem), |value| not_a_function(value.kind())).at(span)
    }

    /// The builtin function of this name.
    pub(super) fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.builtins.get(name).copied().filter(|builtin| builtin.is_function())
    }

    pub fn is_builtin(&self, name: &str) -> bool {
        self.builtin(name).is_some()
    }

    /// Whether the user has a procedure or a map of this name.
    pub fn holds_function(&self, name: &str) -> bool {
        self.find(name).is_some_and(|(_, variable)| matches!(variable.data.kind(), Type::Proc | Type::Map))
    }

    /// A user's variable such as `sum(1)` wins over the builtin.
    fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        syntax: &[Expression],
        results: &mut Vec<Value>,
    ) -> Outcome<()> {
        let eager = if builtin.is_lazy() { None } else { Some(self.operands(syntax)?) };
        if self.is_stem(builtin.name) {
            let indices = eager.clone().or_else(|| self.operands(syntax).ok()).unwrap_or_default();
            let names = self.indexed_names(&[builtin.name.into()], &indices).unwrap_or_default();
            if !names.is_empty() && names.iter().all(|name| self.lookup(name).is_some()) {
                return self.resolve_all(&names, results);
            }
        }
        let data = builtin.call(self, syntax, eager)?;
        results.push(self.algebra().value(data));
        Ok(())
    }

    fn call_value(&mut self, callee: &Data, arguments: &[Expression], results: &mut Vec<Value>) -> Outcome<()> {
        match callee {
            Data::Proc(procedure) => {
                let arguments = self.values(arguments)?;
                for value in self.call_procedure(procedure, arguments)? {
                    let data = self.algebra().admit(value).map_err(|_| foreign_result(procedure))?;
                    memory::push(results, self.algebra().value(data));
                }
            }
            Data::Map(map) => {
                for data in self.in_ring(&map.source, |interpreter| interpreter.operands(arguments))? {
                    memory::push(results, self.algebra().value(self.apply_map(map, &data)?));
                }
            }
            other => return Err(not_a_function(other.kind())),
        }
        Ok(())
    }

    fn apply_map(&self, map: &Map, data: &Data) -> Outcome<Data> {
        let ring = self.algebra().ring()?;
        // The monomials of a Weyl algebra have a fixed order of their factors, in which their images are multiplied.
        let check = |ring: &Ring, polys: &[&Polynomial]| match ring.structure {
            Structure::Plain => Ok(()),
            _ => ring.check_commuting(polys, "a map"),
        };
        check(ring, &Vec::from_iter(&map.images))?;
        let substitution = ring.map_from(&map.source, memory::copy(&map.images))?;
        let substitute = |poly: &Polynomial| {
            check(&map.source, &[poly])?;
            Ok(substitution.apply(poly)?)
        };
        data.map_polys(&substitute, &map.source)
    }

    /// Runs `work` with local names of its own. The current ring is the same afterwards.
    pub(super) fn in_frame<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth() >= MAX_RECURSION {
            return Err(Fault::limit(format!("procedures are nested more than {MAX_RECURSION} deep")));
        }
        let ring = self.ring.clone();
        let branch_taken = self.branch_taken.take();
        self.store.calls.push(Frame::default());
        let outcome = Control::guard(|| work(self));
        self.store.calls.pop();
        let successor =
            |ring: Rc<Ring>, [old, new]: &[Rc<Ring>; 2]| if Rc::ptr_eq(&ring, old) { new.clone() } else { ring };
        self.ring = ring.map(|ring| self.replaced.iter().fold(ring, successor));
        if self.depth() == 0 {
            self.replaced.clear();
        }
        self.branch_taken = branch_taken;
        outcome
    }

    fn call_procedure(&mut self, procedure: &Rc<Procedure>, arguments: Vec<Value>) -> Outcome<Vec<Value>> {
        if procedure.body.get().is_none() {
            let body = parse(&procedure.source, procedure.span.clone())?;
            procedure.body.get_or_init(|| body);
        }
        let body = procedure.body.get().map_or(&[][..], Vec::as_slice);
        self.in_frame(|interpreter| {
            interpreter.bind(procedure, arguments)?;
            let flow = interpreter.run_statements(body, &procedure.source);
            flow.map_err(|fault| fault.amend(|failure| failure.procedures.push(procedure.name.clone())))
                .and_then(Flow::into_results)
        })
    }

    fn bind(&mut self, procedure: &Procedure, arguments: Vec<Value>) -> Outcome<()> {
        let Some(parameters) = &procedure.parameters else {
            // The arguments are in `#`, and are also there for `parameter`.
            let all = self.as_list(memory::copy(&arguments))?;
            self.define(&"#".into(), Type::List, all);
            *self.store.arguments() = arguments.into();
            return Ok(());
        };
        *self.store.arguments() = arguments.into();
        for Parameter { type_name, name } in parameters {
            let kind = Type::from_name(type_name)?;
            let help = |fault: Fault| fault.with_help(format!("this is the parameter {name} of {}", procedure.name));
            let data = self.next_argument(kind, name).map_err(help)?;
            self.define(name, kind, data);
        }
        match self.store.arguments().len() {
            0 => Ok(()),
            _ => Err(Fault::new(format!("{} takes only {} argument(s)", procedure.name, parameters.len()))),
        }
    }

    /// The data for a parameter. The one named `#` takes all that are left.
    pub(super) fn next_argument(&mut self, kind: Type, name: &str) -> Outcome<Data> {
        if name == "#" {
            let rest = std::mem::take(self.store.arguments());
            return self.as_list(rest.into());
        }
        let argument = self.store.arguments().pop_front().ok_or_else(|| Fault::new("an argument is missing"))?;
        self.algebra().collect(kind, vec![self.algebra().admit(argument)?])
    }

    fn as_list(&self, values: Vec<Value>) -> Outcome<Data> {
        let algebra = self.algebra();
        algebra.collect(Type::List, memory::try_collect(values.into_iter().map(|value| algebra.admit(value)))?)
    }
}

fn foreign_result(procedure: &Procedure) -> Fault {
    Fault::new(format!("{} returns an object of another ring than its caller's", procedure.name))
        .with_help("export the object and return the ring, or map the object back with imap")
}

fn not_a_function(kind: Type) -> Fault {
    Fault::new(format!("cannot call {}", kind.described())).with_help("a product needs `*`")
}
