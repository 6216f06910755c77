//! Many inverses from one, by Montgomery's trick: one inversion, and three products for each entry.

use super::Field;

/// A long row is inverted in this many interleaved chains of products, which the vector kernels run side by side.
const CHAINS: usize = 32;

/// Inverts every nonzero entry.
pub fn invert_all<F: Field<Elem: Copy>>(field: &F, row: &mut [F::Elem]) {
    if row.len() < 4 * CHAINS {
        return invert_in_one_chain(field, row);
    }
    let one = field.one();
    let units = Vec::from_iter(row.iter().map(|entry| if field.is_zero(entry) { one } else { *entry }));
    let mut products = [one; CHAINS];
    for (entries, units) in row.chunks_mut(CHAINS).zip(units.chunks(CHAINS)) {
        let nonzero = entries.iter_mut().zip(&products).filter(|(entry, _)| !field.is_zero(entry));
        nonzero.for_each(|(entry, before)| *entry = *before);
        field.scale_each(&mut products[..units.len()], units);
    }
    let mut inverses = products;
    invert_in_one_chain(field, &mut inverses);
    for (entries, units) in row.chunks_mut(CHAINS).zip(units.chunks(CHAINS)).rev() {
        field.scale_each(entries, &inverses);
        field.scale_each(&mut inverses[..units.len()], units);
    }
}

fn invert_in_one_chain<F: Field<Elem: Copy>>(field: &F, row: &mut [F::Elem]) {
    let mut product = field.one();
    let mut before = Vec::with_capacity(row.len());
    for entry in row.iter().filter(|entry| !field.is_zero(entry)) {
        before.push(product);
        product = field.mul(&product, entry);
    }
    let mut inverse = field.inv(&product);
    for (entry, before) in row.iter_mut().rev().filter(|entry| !field.is_zero(entry)).zip(before.iter().rev()) {
        (*entry, inverse) = (field.mul(&inverse, before), field.mul(&inverse, entry));
    }
}
