//! Variables. Each belongs to a procedure call or to the top level, and perhaps to a ring.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Interpreter;
use crate::lang::syntax::Name;
use crate::lang::value::{Ring, Structure, Type, Value};
use crate::lang::{Fault, Outcome};

#[derive(Clone)]
pub struct Variable {
    /// The declared type. [`Type::None`] is a `def` that has no value yet.
    pub kind: Type,
    pub value: Value,
    pub attributes: Vec<(Rc<str>, Value)>,
    ring: Option<Weak<Ring>>,
}

#[derive(Clone, Default)]
pub struct Frame {
    /// One name may stand for objects of several rings.
    variables: FxHashMap<Name, Vec<Variable>>,
    /// The arguments that `parameter` has not yet taken.
    pub arguments: VecDeque<Value>,
}

/// The top level, and the running procedures. Only the first and the last frame are visible.
#[derive(Clone)]
pub struct Scopes(pub Vec<Frame>);

impl Default for Scopes {
    fn default() -> Self {
        Self(vec![Frame::default()])
    }
}

impl Variable {
    fn belongs_to(&self, ring: &Rc<Ring>) -> bool {
        self.ring.as_ref().is_some_and(|own| own.as_ptr() == Rc::as_ptr(ring))
    }

    /// Binds the variable to the current ring if, and only if, its value needs one.
    pub fn settle(&mut self, ring: Option<&Rc<Ring>>) {
        if self.ring.is_some() != self.value.needs_ring() {
            self.ring = ring.filter(|_| self.value.needs_ring()).map(Rc::downgrade);
        }
    }
}

/// Where a visible variable is kept.
#[derive(Clone, Copy)]
pub struct Slot {
    frame: usize,
    index: usize,
}

impl Interpreter {
    /// The number of running procedures.
    pub fn depth(&self) -> usize {
        self.scopes.0.len() - 1
    }

    fn visible_rings(&self) -> impl Iterator<Item = &Rc<Ring>> {
        std::iter::successors(self.ring.as_ref(), |ring| ring.beneath())
    }

    fn find_in(&self, frame: usize, name: &str) -> Option<(Slot, &Variable)> {
        let namesakes = self.scopes.0[frame].variables.get(name)?;
        let of_a_ring =
            self.visible_rings().find_map(|ring| namesakes.iter().position(|variable| variable.belongs_to(ring)));
        let index = of_a_ring.or_else(|| namesakes.iter().position(|variable| variable.ring.is_none()))?;
        Some((Slot { frame, index }, &namesakes[index]))
    }

    pub(super) fn find(&self, name: &str) -> Option<(Slot, &Variable)> {
        self.find_in(self.depth(), name).or_else(|| self.find_in(0, name))
    }

    /// The value of a variable in the current ring, which may lie above the variable's own.
    fn value_of(&self, variable: &Variable) -> Outcome<Value> {
        match (&self.ring, &variable.ring) {
            (Some(current), Some(own)) if !variable.belongs_to(current) => {
                let own = own.upgrade().expect("a visible ring is alive");
                variable.value.map_polys(&|poly| current.adopt(poly, &own), &own)
            }
            _ => Ok(variable.value.clone()),
        }
    }

    /// A variable, or a variable of the ring. A local name hides one of the ring, which hides a global one.
    /// The variables of a family hide all others, since its parameters are often called `s` or `u`.
    pub fn lookup(&self, name: &str) -> Outcome<Option<Value>> {
        let found = self.find(name);
        if let Some(ring) = &self.ring
            && (!matches!(ring.structure, Structure::Plain) || found.is_none_or(|(slot, _)| slot.frame < self.depth()))
            && let Some(index) = ring.variable_index(name)
        {
            return Ok(Some(Value::poly(ring.polys.variable(index))));
        }
        found.map(|(_, variable)| self.value_of(variable)).transpose()
    }

    /// The nesting level at which a name is declared, from 1.
    pub fn level_of(&self, name: &str) -> Option<usize> {
        self.find(name).map(|(slot, _)| slot.frame + 1)
    }

    fn insert(&mut self, frame: usize, name: Name, variable: Variable) {
        let current = variable.ring.as_ref().and_then(Weak::upgrade).or_else(|| self.ring.clone());
        let namesakes = self.scopes.0[frame].variables.entry(name).or_default();
        namesakes.retain(|old| {
            old.ring.as_ref().is_some_and(|ring| ring.strong_count() > 0)
                && !current.as_ref().is_some_and(|ring| old.belongs_to(ring))
        });
        if variable.ring.is_none() {
            // An object of the ring beneath would hide the new one.
            namesakes.retain(|old| {
                !std::iter::successors(current.as_ref(), |ring| ring.beneath()).any(|ring| old.belongs_to(ring))
            });
        }
        namesakes.push(variable);
    }

    pub(super) fn define(&mut self, name: Name, kind: Type, value: Value) {
        let mut variable = Variable {
            kind: if kind == Type::None { value.kind() } else { kind },
            value,
            attributes: Vec::new(),
            ring: None,
        };
        variable.settle(self.ring.as_ref());
        self.insert(self.depth(), name, variable);
    }

    pub fn define_global(&mut self, name: &str, value: Value, ring: Option<&Rc<Ring>>) {
        self.insert(
            0,
            name.into(),
            Variable { kind: value.kind(), value, attributes: Vec::new(), ring: ring.map(Rc::downgrade) },
        );
    }

    /// The variable to assign to. One of the ring beneath is first copied into the current ring.
    pub(super) fn writable(&mut self, name: &Name) -> Outcome<Slot> {
        let (slot, variable) = self.find(name).ok_or_else(|| self.undeclared(name))?;
        match &self.ring {
            Some(current) if variable.ring.is_some() && !variable.belongs_to(current) => {
                let copy = Variable {
                    value: self.value_of(variable)?,
                    ring: Some(Rc::downgrade(current)),
                    ..variable.clone()
                };
                self.insert(slot.frame, name.clone(), copy);
                self.writable(name)
            }
            _ => Ok(slot),
        }
    }

    pub fn attributes(&mut self, name: &Name) -> Outcome<&mut Vec<(Rc<str>, Value)>> {
        let slot = self.writable(name)?;
        Ok(&mut self.scopes.variable(name, slot).attributes)
    }

    fn remove(&mut self, name: &str) -> Outcome<Variable> {
        let (slot, _) = self.find(name).ok_or_else(|| self.undefined(name))?;
        Ok(self.scopes.0[slot.frame].variables.get_mut(name).expect("it was just found").remove(slot.index))
    }

    pub(super) fn kill(&mut self, name: &str) -> Outcome<()> {
        // Killing the last name of the current ring leaves no ring active.
        if let Value::Ring(ring) = self.remove(name)?.value
            && self.ring.as_ref().is_some_and(|current| Rc::ptr_eq(current, &ring))
            && self.name_of_ring(&ring).is_none()
        {
            self.ring = None;
        }
        Ok(())
    }

    pub(super) fn export(&mut self, name: &Name) -> Outcome<()> {
        let variable = self.remove(name)?;
        self.insert(0, name.clone(), variable);
        Ok(())
    }

    pub fn name_of_ring(&self, ring: &Rc<Ring>) -> Option<Name> {
        let holds = |variable: &Variable| matches!(&variable.value, Value::Ring(own) if Rc::ptr_eq(own, ring));
        let in_frame = |frame: &Frame| {
            frame
                .variables
                .iter()
                .filter(|(_, namesakes)| namesakes.iter().any(holds))
                .map(|(name, _)| name.clone())
                .min()
        };
        self.scopes.0.iter().find_map(in_frame)
    }

    /// The names of the visible variables and of those of the ring.
    pub fn visible_names(&self) -> Vec<String> {
        let declared = [0, self.depth()].into_iter().flat_map(|frame| self.scopes.0[frame].variables.keys());
        let of_ring = self.ring.iter().flat_map(|ring| ring.names.iter().cloned());
        declared.filter(|name| self.find(name).is_some()).map(|name| name.to_string()).chain(of_ring).collect()
    }

    /// The ring to which a name belongs that is not visible in the current one.
    pub(super) fn home_of(&self, name: &str) -> Option<Name> {
        let namesakes =
            [self.depth(), 0].into_iter().filter_map(|frame| self.scopes.0[frame].variables.get(name)).flatten();
        namesakes.filter_map(|variable| variable.ring.as_ref()?.upgrade()).find_map(|ring| self.name_of_ring(&ring))
    }

    fn undeclared(&self, name: &str) -> Fault {
        self.undefined(name).with_help(format!("declare it with a type, as in `poly {name} = …;` or `def {name} = …;`"))
    }
}

impl Scopes {
    pub fn variable(&mut self, name: &str, slot: Slot) -> &mut Variable {
        &mut self.0[slot.frame].variables.get_mut(name).expect("the slot is fresh")[slot.index]
    }

    pub fn innermost(&mut self) -> &mut Frame {
        self.0.last_mut().expect("the top level is always there")
    }
}
