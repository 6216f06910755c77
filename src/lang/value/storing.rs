//! Assigning to `value[i]` and `value[i,j]`, and taking the assignment back.

use std::mem::replace;
use std::rc::Rc;

use algebra::arith::Integer;
use algebra::field::Polynomial;
use algebra::memory;

use super::indexing::{open_position, position};
use super::{Algebra, Data, Generators, List};
use crate::lang::{Fault, Outcome};

/// What an assignment to an entry has overwritten.
pub enum Displaced {
    Item(Overwritten<Data>),
    Integer(Overwritten<Integer>),
    Poly(Overwritten<Polynomial>),
    Generator {
        old: Overwritten<Polynomial>,
        rank: usize,
    },
    /// A standard basis is kept whole, since it cannot be put together again from its elements.
    Basis(Rc<Generators>),
    Text(Rc<str>),
}

pub struct Overwritten<E> {
    position: usize,
    entry: E,
    /// The length of the container before it grew.
    length: usize,
}

impl<E: Clone + Default> Overwritten<E> {
    fn in_slice(entries: &mut [E], position: usize, new: E) -> Self {
        Self { position, entry: replace(&mut entries[position], new), length: entries.len() }
    }

    fn in_growing(entries: &mut Vec<E>, position: usize, new: E) -> Self {
        let length = entries.len();
        memory::pad(entries, position + 1, E::default());
        Self { length, ..Self::in_slice(entries, position, new) }
    }

    fn put_back(self, entries: &mut Vec<E>) {
        entries[self.position] = self.entry;
        entries.truncate(self.length);
    }
}

fn cannot_assign(target: &Data) -> Fault {
    Fault::new(format!("cannot assign to this part of {}", target.kind().described()))
}

/// Runs `change` on the container that the last indices of a path select from.
fn at_end_of<T>(
    target: &mut Data,
    path: &[Vec<i64>],
    change: impl FnOnce(&mut Data, &[i64]) -> Outcome<T>,
) -> Outcome<T> {
    match (target, path) {
        (container, [indices]) => change(container, indices),
        (Data::List(list), [indices, rest @ ..]) if indices.len() == 1 => {
            let position = position(indices[0], list.len())?;
            Rc::make_mut(list).update(position, |item| at_end_of(item, rest, change))
        }
        (other, _) => Err(cannot_assign(other)),
    }
}

impl Algebra<'_> {
    /// Assigns to `target[path[0]][path[1]]…`. Lists, ideals and intvecs grow as far as needed.
    pub fn store(&self, target: &mut Data, path: &[Vec<i64>], new: Data) -> Outcome<Displaced> {
        List::depth_around(&new, path.len())?;
        at_end_of(target, path, |container, indices| self.exchange(container, indices, new))
    }

    fn exchange(&self, container: &mut Data, indices: &[i64], new: Data) -> Outcome<Displaced> {
        let poly = || self.poly(&new).map(Rc::unwrap_or_clone);
        Ok(match (container, indices) {
            (Data::List(list), &[i]) => {
                let position = open_position(i)?;
                let list = Rc::make_mut(list);
                let length = list.len();
                list.set_length(length.max(position + 1));
                let entry = list.update(position, |item| Ok(replace(item, new)))?;
                Displaced::Item(Overwritten { position, entry, length })
            }
            (Data::IntVec(entries), &[i]) => {
                if Rc::get_mut(entries).is_none() {
                    *entries = Rc::new(memory::copy(entries));
                }
                Displaced::Integer(Overwritten::in_growing(Rc::make_mut(entries), open_position(i)?, new.to_integer()?))
            }
            (Data::IntMat(matrix), &[i, j]) => {
                let place = position(i, matrix.rows())? * matrix.columns() + position(j, matrix.columns())?;
                Displaced::Integer(Overwritten::in_slice(Rc::make_mut(matrix).entries_mut(), place, new.to_integer()?))
            }
            (Data::Matrix(matrix), &[i, j]) => {
                let place = position(i, matrix.rows())? * matrix.columns() + position(j, matrix.columns())?;
                Displaced::Poly(Overwritten::in_slice(Rc::make_mut(matrix).entries_mut(), place, poly()?))
            }
            (Data::Span(span), &[j]) => {
                let element = if span.rank == 0 { poly()? } else { Rc::unwrap_or_clone(self.vector(&new)?) };
                let rank = span.rank.max(element.rank());
                let position = open_position(j)?;
                let basis = span.as_basis().is_some().then(|| Displaced::Basis(span.clone()));
                let span = Rc::make_mut(span);
                let old = Overwritten::in_growing(span.polys.to_mut(), position, element);
                let rank = replace(&mut span.rank, rank);
                basis.unwrap_or(Displaced::Generator { old, rank })
            }
            (Data::Map(map), &[i]) => {
                Displaced::Poly(Overwritten::in_growing(&mut Rc::make_mut(map).images, open_position(i)?, poly()?))
            }
            (Data::String(text), &[i]) => {
                let position = position(i, text.chars().count())?;
                let replacement = new.to_text()?.chars().next();
                memory::claim::<[u8; 2]>(text.len());
                let changed = text
                    .chars()
                    .enumerate()
                    .filter_map(|(at, old)| if at == position { replacement } else { Some(old) });
                let changed: String = changed.collect();
                Displaced::Text(replace(text, changed.into()))
            }
            (other, _) => return Err(cannot_assign(other)),
        })
    }
}

impl Displaced {
    /// Takes back the [`Algebra::store`] that gave this. All later changes of the target must be taken back first.
    pub fn restore(self, target: &mut Data, path: &[Vec<i64>]) {
        at_end_of(target, path, |container, _| self.put_back(container))
            .expect("the target is as the assignment left it");
    }

    fn put_back(self, container: &mut Data) -> Outcome<()> {
        match (self, container) {
            (Self::Item(old), Data::List(list)) => {
                let list = Rc::make_mut(list);
                list.update(old.position, |item| Ok(replace(item, old.entry)))?;
                list.set_length(old.length);
            }
            (Self::Integer(old), Data::IntVec(entries)) => old.put_back(Rc::make_mut(entries)),
            (Self::Integer(old), Data::IntMat(matrix)) => Rc::make_mut(matrix).entries_mut()[old.position] = old.entry,
            (Self::Poly(old), Data::Matrix(matrix)) => Rc::make_mut(matrix).entries_mut()[old.position] = old.entry,
            (Self::Poly(old), Data::Map(map)) => old.put_back(&mut Rc::make_mut(map).images),
            (Self::Generator { old, rank }, Data::Span(span)) => {
                let span = Rc::make_mut(span);
                old.put_back(span.polys.to_mut());
                span.rank = rank;
            }
            (Self::Basis(old), Data::Span(span)) => *span = old,
            (Self::Text(old), Data::String(text)) => *text = old,
            (_, other) => return Err(cannot_assign(other)),
        }
        Ok(())
    }
}
