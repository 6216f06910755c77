//! Lists, which know without a search how deep they are and whether they belong to a ring.

use std::ops::Deref;

use super::Value;
use crate::lang::syntax::MAX_NESTING;
use crate::lang::{Fault, Outcome};
use crate::memory;

#[derive(Clone, Default)]
pub struct List {
    items: Vec<Value>,
    /// At least the depth of the lists inside. Printing and freeing a list recurse this far.
    depth: usize,
    items_with_ring: usize,
}

impl List {
    pub fn new(items: Vec<Value>) -> Outcome<Self> {
        let mut list =
            Self { items_with_ring: items.iter().filter(|item| item.needs_ring()).count(), ..Self::default() };
        for item in &items {
            list.depth = list.depth.max(Self::depth_around(item, 1)?);
        }
        Ok(Self { items, ..list })
    }

    /// The depth of `levels` lists around a value, if that is within the limit.
    pub(super) fn depth_around(value: &Value, levels: usize) -> Outcome<usize> {
        match levels + if let Value::List(list) = value { list.depth } else { 0 } {
            depth if depth > MAX_NESTING => Err(Fault::limit(format!("lists are nested more than {MAX_NESTING} deep"))),
            depth => Ok(depth),
        }
    }

    pub fn needs_ring(&self) -> bool {
        self.items_with_ring > 0
    }

    /// Changes one item in place. The list grows as far as needed.
    pub(super) fn update(&mut self, index: usize, change: impl FnOnce(&mut Value) -> Outcome<()>) -> Outcome<()> {
        memory::pad(&mut self.items, index + 1, Value::None);
        let item = &mut self.items[index];
        self.items_with_ring -= usize::from(item.needs_ring());
        let outcome = change(item);
        self.items_with_ring += usize::from(item.needs_ring());
        self.depth = self.depth.max(Self::depth_around(item, 1)?);
        outcome
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}
