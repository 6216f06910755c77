//! Reading and writing `value[i]` and `value[i,j]`. Indices count from 1.

use std::rc::Rc;

use super::{Algebra, List, Value};
use crate::arith::Integer;
use crate::lang::{Fault, Outcome};
use crate::memory;
use crate::poly::{Poly, Polynomial};

fn position(index: i64, length: usize) -> Outcome<usize> {
    let within = usize::try_from(index - 1).ok().filter(|&position| position < length);
    within.ok_or_else(|| Fault::new(format!("the index {index} is out of range: there {}", counted(length))))
}

fn counted(length: usize) -> String {
    if length == 1 { "is 1 entry".to_owned() } else { format!("are {length} entries") }
}

/// A position that may lie past the end.
fn open_position(index: i64) -> Outcome<usize> {
    usize::try_from(index - 1).map_err(|_| Fault::new(format!("the index {index} is out of range: indices start at 1")))
}

fn not_indexable(value: &Value, indices: &[i64]) -> Fault {
    let count = if indices.len() == 1 { "one index".to_owned() } else { format!("{} indices", indices.len()) };
    Fault::new(format!("cannot use {count} on {}", value.kind().described()))
}

impl Algebra<'_> {
    /// All the places that indices with ranges stand for, the last index running fastest.
    pub fn places(&self, indices: &[Value]) -> Outcome<Vec<Vec<i64>>> {
        indices.iter().try_fold(vec![Vec::new()], |places, index| {
            let choices = index.to_smalls()?;
            memory::claim::<Vec<i64>>(places.len().saturating_mul(choices.len()));
            Ok(memory::collect(
                places
                    .iter()
                    .flat_map(|place| choices.iter().map(move |choice| [place.as_slice(), &[*choice]].concat())),
            ))
        })
    }

    /// A range gives several values, except in a polynomial or vector, where it gives their sum.
    pub fn select(&self, value: &Value, indices: &[Value], results: &mut Vec<Value>) -> Outcome<()> {
        match (value, indices) {
            (Value::Poly(_), [Value::IntVec(_)]) => {
                let terms = self
                    .places(indices)?
                    .iter()
                    .map(|place| Ok((*self.poly(&self.item(value, place)?)?).clone()))
                    .collect::<Outcome<Vec<_>>>()?;
                results.push(Value::poly(self.ring()?.polys.sum(terms)));
            }
            (Value::Vector(vector), [range @ Value::IntVec(_)]) => {
                let components = range.to_smalls()?;
                results.push(Value::Vector(Rc::new(
                    vector.filter(|monomial| components.contains(&monomial.component.into())),
                )));
            }
            (_, [index @ Value::Int(_)]) => results.push(self.item(value, &[index.to_small()?])?),
            _ => {
                for place in self.places(indices)? {
                    memory::push(results, self.item(value, &place)?);
                }
            }
        }
        Ok(())
    }

    fn item(&self, value: &Value, indices: &[i64]) -> Outcome<Value> {
        Ok(match (value, indices) {
            (Value::List(list), &[i]) => list[position(i, list.len())?].clone(),
            (Value::IntVec(entries), &[i] | &[i, 1]) => Value::Int(entries[position(i, entries.len())?].clone()),
            (Value::IntMat(m), &[i, j]) => Value::Int(m[(position(i, m.rows())?, position(j, m.columns())?)].clone()),
            (Value::Matrix(m), &[i, j]) => Value::poly(m[(position(i, m.rows())?, position(j, m.columns())?)].clone()),
            (Value::Matrix(m), &[j]) => {
                Value::Vector(Rc::new(self.ring()?.polys.vector(&m.column(position(j, m.columns())?))))
            }
            (Value::Span(span), &[j]) => {
                Value::element(span.polys[position(j, span.polys.len())?].clone(), span.rank > 0)
            }
            (Value::Span(span), &[i, j]) => {
                let row = position(i, span.rank.max(1))?;
                Value::poly(span.polys[position(j, span.polys.len())?].entry(row + span.rank.min(1)))
            }
            (Value::Map(map), &[i]) => Value::poly(map.images[position(i, map.images.len())?].clone()),
            (Value::Poly(poly), &[i]) => Value::poly(Poly::from_sorted(
                open_position(i).ok().and_then(|at| poly.terms().get(at)).cloned().into_iter().collect(),
            )),
            (Value::Vector(vector), &[i]) => Value::poly(vector.entry(open_position(i)? + 1)),
            (Value::String(text), &[i]) => {
                Value::string(text.chars().nth(open_position(i)?).map_or_else(String::new, String::from))
            }
            (Value::String(text), &[i, length]) => {
                memory::claim::<[u8; 2]>(length.max(0) as usize);
                let padded = text.chars().skip(position(i, text.chars().count())?).chain(std::iter::repeat(' '));
                Value::string(padded.take(length.max(0) as usize).collect::<String>())
            }
            (Value::Operators(ring, all), &[i]) => {
                Value::Operators(ring.clone(), Rc::new(vec![all[position(i, all.len())?].clone()]))
            }
            _ => return Err(not_indexable(value, indices)),
        })
    }

    /// Assigns to `target[path[0]][path[1]]…`. Lists, ideals and intvecs grow as far as needed.
    pub fn store(&self, target: &mut Value, path: &[Vec<i64>], new: Value) -> Outcome<()> {
        let Some((indices, rest)) = path.split_first() else {
            *target = new;
            return Ok(());
        };
        let poly = |value: &Value| Ok::<Polynomial, Fault>(Rc::unwrap_or_clone(self.poly(value)?));
        match (&mut *target, indices.as_slice(), rest) {
            (Value::List(list), &[i], _) => {
                let position = if rest.is_empty() { open_position(i)? } else { position(i, list.len())? };
                List::depth_around(&new, path.len())?;
                Rc::make_mut(list).update(position, |item| self.store(item, rest, new))?;
            }
            (Value::IntVec(entries), &[i], []) => {
                put(Rc::make_mut(entries), open_position(i)?, new.to_integer()?, Integer::ZERO)
            }
            (Value::IntMat(m), &[i, j], []) => {
                let place = (position(i, m.rows())?, position(j, m.columns())?);
                Rc::make_mut(m)[place] = new.to_integer()?;
            }
            (Value::Matrix(m), &[i, j], []) => {
                let place = (position(i, m.rows())?, position(j, m.columns())?);
                Rc::make_mut(m)[place] = poly(&new)?;
            }
            (Value::Span(span), &[j], []) => {
                let element = if span.rank == 0 { poly(&new)? } else { Rc::unwrap_or_clone(self.vector(&new)?) };
                let (position, span) = (open_position(j)?, Rc::make_mut(span));
                (span.rank, span.is_standard) = (span.rank.max(element.rank()), false);
                put(&mut span.polys, position, element, Poly::zero());
            }
            (Value::Map(map), &[i], []) => {
                put(&mut Rc::make_mut(map).images, open_position(i)?, poly(&new)?, Poly::zero())
            }
            (Value::String(text), &[i], []) => {
                let (position, replacement) = (position(i, text.chars().count())?, new.to_text()?.chars().next());
                *text = text
                    .chars()
                    .enumerate()
                    .filter_map(|(at, old)| if at == position { replacement } else { Some(old) })
                    .collect::<String>()
                    .into();
            }
            _ => return Err(Fault::new(format!("cannot assign to this part of {}", target.kind().described()))),
        }
        Ok(())
    }
}

fn put<E: Clone>(entries: &mut Vec<E>, position: usize, entry: E, filler: E) {
    memory::pad(entries, position + 1, filler);
    entries[position] = entry;
}
