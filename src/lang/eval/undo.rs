//! Work that can be taken back: a statement that fails, and an example.

use std::rc::Rc;

use algebra::control::Control;
use algebra::memory;

use super::store::Log;
use super::{Interpreter, Settings};
use crate::lang::Outcome;
use crate::lang::syntax::Procedure;
use crate::lang::value::{Ring, Value};

/// The state of a session apart from its variables, whose changes the store logs.
struct Checkpoint {
    ring: Option<Rc<Ring>>,
    settings: Settings,
    libraries: usize,
    last_shown: Option<Value>,
    last_procedure: Option<Rc<Procedure>>,
    outer_log: Option<Log>,
    outer_spellings: Option<Vec<Spelling>>,
}

/// What `short` was in a ring.
pub(super) struct Spelling {
    ring: Rc<Ring>,
    was_short: bool,
}

impl Interpreter {
    /// Runs `work`, and takes all of it back if it fails.
    pub(super) fn atomically(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let checkpoint = self.checkpoint();
        // Memory that has run short must fail this statement, not the next.
        let outcome = Control::guard(|| work(self).inspect(|()| memory::poll()));
        if outcome.is_ok() {
            drop(checkpoint);
            self.spellings = None;
            self.store.commit();
        } else {
            self.roll_back(checkpoint);
        }
        outcome
    }

    /// Runs `work`, and then takes all of it back.
    pub(super) fn without_trace(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let checkpoint = self.checkpoint();
        let outcome = Control::guard(|| work(self));
        self.roll_back(checkpoint);
        outcome
    }

    pub(super) fn set_short(&mut self, short: bool) {
        let Some(ring) = &self.ring else { return };
        if let Some(spellings) = &mut self.spellings
            && !spellings.iter().any(|known| Rc::ptr_eq(&known.ring, ring))
        {
            spellings.push(Spelling { ring: ring.clone(), was_short: ring.is_short() });
        }
        ring.set_short(short);
    }

    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            ring: self.ring.clone(),
            settings: self.settings.clone(),
            libraries: self.libraries.len(),
            last_shown: self.last_shown.clone(),
            last_procedure: self.last_procedure.clone(),
            outer_log: self.store.begin(),
            outer_spellings: self.spellings.replace(Vec::new()),
        }
    }

    fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.ring = checkpoint.ring;
        self.settings = checkpoint.settings;
        self.libraries.truncate(checkpoint.libraries);
        self.last_shown = checkpoint.last_shown;
        self.last_procedure = checkpoint.last_procedure;
        self.store.roll_back(checkpoint.outer_log);
        for spelling in std::mem::replace(&mut self.spellings, checkpoint.outer_spellings).into_iter().flatten() {
            spelling.ring.set_short(spelling.was_short);
        }
    }
}
