//! Standard bases of ideals and modules under any ordering: Buchberger's algorithm with Mora's normal form.

use super::division::{Divider, Tracked};
use super::pairs::Pairs;
use crate::arith::Field;
use crate::poly::{Monomial, Poly, PolyRing};

pub struct Goal {
    pub cofactors: bool,
    /// Whether tails are reduced by the whole basis, not only by the elements found before them.
    pub reduced: bool,
    /// A total degree above which all monomials are known to lie in the ideal. It excludes cofactors.
    pub cut: Option<i64>,
    /// The number of terms to handle before giving up.
    pub budget: usize,
}

impl Default for Goal {
    fn default() -> Self {
        Self { cofactors: false, reduced: false, cut: None, budget: usize::MAX }
    }
}

/// A minimal monic standard basis, ascending by lead, or `None` if the budget runs out.
pub fn standard_basis<F: Field>(
    ring: &PolyRing<F>,
    generators: &[Poly<F::Elem>],
    goal: &Goal,
) -> Option<Vec<Tracked<F::Elem>>> {
    let (field, order) = (&ring.field, &ring.order);
    let mut divider = Divider { ring, cut: goal.cut, budget: goal.budget };
    let tracked = if goal.cofactors { generators.len() } else { 0 };
    let nonzero = generators.iter().enumerate().filter(|(_, generator)| !generator.is_zero());
    let mut inputs: Vec<_> =
        nonzero.map(|(index, generator)| Tracked::input(ring, generator, index, tracked)).collect();
    inputs.sort_by(|a, b| b.sugar.cmp(&a.sugar).then_with(|| order.compare(b.lead(), a.lead())));
    let (mut basis, mut pairs) = (Vec::new(), Pairs::default());
    if let Some(cut) = goal.cut {
        for monomial in Monomial::all_of_degree(&vec![1; ring.variables()], cut + 1, field.control()) {
            admit(ring, Tracked::input(ring, &ring.monomial(monomial), 0, 0), &mut basis, &mut pairs);
        }
    }
    loop {
        let due = |input: &mut Tracked<F::Elem>| pairs.least_degree().is_none_or(|degree| input.sugar <= degree);
        let mut candidate = if let Some(input) = inputs.pop_if(due) {
            input
        } else if let Some(pair) = pairs.pop() {
            let mut difference = Tracked::input(ring, &Poly::zero(), usize::MAX, tracked);
            for (element, sign) in [(&basis[pair.first], 1), (&basis[pair.second], -1)] {
                divider.add_multiple(&mut difference, &field.integer(sign), &pair.lcm.div(element.lead()), element);
            }
            difference
        } else {
            break;
        };
        divider.reduce_lead(&mut candidate, &basis);
        if order.is_global() {
            divider.reduce_tail(&mut candidate, &basis);
        }
        if divider.budget == 0 {
            return None;
        }
        if !candidate.poly.is_zero() {
            admit(ring, candidate, &mut basis, &mut pairs);
        }
    }
    let is_minimal =
        |element: &&Tracked<F::Elem>| basis.iter().filter(|other| other.lead().divides(element.lead())).count() == 1;
    let mut minimal: Vec<_> = basis.iter().filter(is_minimal).cloned().collect();
    if goal.reduced {
        let unreduced = minimal.clone();
        minimal.iter_mut().for_each(|element| divider.reduce_tail(element, &unreduced));
    }
    minimal.sort_by(|a, b| order.compare(a.lead(), b.lead()));
    Some(minimal)
}

fn admit<F: Field>(
    ring: &PolyRing<F>,
    element: Tracked<F::Elem>,
    basis: &mut Vec<Tracked<F::Elem>>,
    pairs: &mut Pairs,
) {
    let excess = |element: &Tracked<F::Elem>| element.sugar - ring.order.degree(element.lead());
    pairs.insert(element.lead(), |other, lcm| ring.order.degree(lcm) + excess(&element).max(excess(&basis[other])));
    basis.push(element.scaled(ring, &ring.field.inv(&element.poly.terms()[0].1)));
}
