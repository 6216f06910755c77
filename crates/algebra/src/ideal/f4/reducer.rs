//! Normal forms one after the other, where each depends on the last, as the powers of an element do.
//!
//! The reducer of each monomial is found once and kept. The ordering must be global.

use super::multiples::{Multiplication, Pool};
use super::symbolic::{Divisor, Element, divisor_of};
use super::table::{Shift, Support, Table};
use crate::arith::Field;
use crate::memory;
use crate::poly::{Poly, PolyRing};
use crate::sorting::Sorting;

/// What becomes of a monomial.
enum Rule {
    /// It has not been looked at.
    Unknown,
    /// No lead of the basis divides it.
    Standard,
    /// It is the lead of a multiple of the basis, with these monomials and with coefficients from `start` on.
    Rewritten { start: usize, monomials: Vec<u32> },
}

pub struct Reducer<'a, F: Field> {
    ring: &'a PolyRing<F>,
    pool: Pool<'a, F>,
    elements: Vec<Element>,
    divisors: Vec<Divisor>,
    table: Table,
    /// For each monomial of the table.
    rules: Vec<Rule>,
    /// The monomials that have a rule. Each comes after all those into which it is rewritten.
    schedule: Vec<u32>,
    /// The terms of all rules, which measure the time and the memory so far.
    pub terms: usize,
}

impl<'a, F: Field> Reducer<'a, F> {
    pub fn new(ring: &'a PolyRing<F>, basis: &[Poly<F::Elem>]) -> Self {
        let mut pool = Pool::new(&ring.field, &ring.order, &ring.commutators);
        let element = |poly: &Poly<F::Elem>| {
            let lead = poly.lead_monomial()?.clone();
            Some(Element { lead, poly: pool.add_poly(ring.variables(), &ring.monic(poly)), ecart: 0 })
        };
        let mut elements: Vec<Element> = basis.iter().filter_map(element).collect();
        elements.sort_stably_by_key(|element| element.poly.support.len());
        let divisor = |(reducer, element): (&Element, usize)| Divisor { mask: reducer.lead.mask(), element };
        let divisors = elements.iter().zip(0..).map(divisor).collect();
        let table = Table::with_capacity(ring.variables(), 32);
        Self { ring, pool, elements, divisors, table, rules: Vec::new(), schedule: Vec::new(), terms: 0 }
    }

    pub fn normal_form(&mut self, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        let (field, variables) = (&self.ring.field, self.ring.variables());
        let support = Support::of(variables, poly.monomials());
        let monomials = self.table.products(&Shift::by(&vec![0; variables + 1]), &support, 0..support.len());
        monomials.iter().for_each(|&monomial| self.find_rules_from(monomial));
        let mut sums = memory::filled(field.zero(), self.table.monomials.len());
        monomials.iter().zip(poly.coefficients()).for_each(|(&monomial, c)| sums[monomial as usize] = c.clone());
        let mut remainder = Vec::new();
        for &monomial in self.schedule.iter().rev() {
            let sum = &sums[monomial as usize];
            match &self.rules[monomial as usize] {
                _ if field.is_zero(sum) => {}
                Rule::Rewritten { start, monomials } => {
                    field.control().check();
                    let factor = field.neg(sum);
                    for (&target, coefficient) in monomials.iter().zip(&self.pool.coefficients[*start..]).skip(1) {
                        field.add_product(&mut sums[target as usize], &factor, coefficient);
                    }
                }
                _ => memory::push(&mut remainder, (self.table.monomials.monomial(monomial as usize), sum.clone())),
            }
        }
        self.ring.normalize(remainder)
    }

    /// Searches depth first, so that a monomial joins the schedule after all those that it leads to.
    fn find_rules_from(&mut self, root: u32) {
        struct Visit {
            monomial: u32,
            next_term: usize,
        }
        let mut path = Vec::from_iter(self.find_rule(root).then_some(Visit { monomial: root, next_term: 1 }));
        while let Some(Visit { monomial, next_term }) = path.last_mut() {
            let tail = match &self.rules[*monomial as usize] {
                Rule::Rewritten { monomials, .. } => &monomials[*next_term..],
                _ => &[],
            };
            match tail.iter().position(|&next| matches!(self.rules[next as usize], Rule::Unknown)) {
                Some(gap) => {
                    let monomial = tail[gap];
                    *next_term += gap + 1;
                    self.find_rule(monomial);
                    memory::push(&mut path, Visit { monomial, next_term: 1 });
                }
                None => {
                    memory::push(&mut self.schedule, *monomial);
                    path.pop();
                }
            }
        }
    }

    /// Gives a monomial its rule, and tells whether it had none before.
    fn find_rule(&mut self, monomial: u32) -> bool {
        if self.rules.get(monomial as usize).is_some_and(|rule| !matches!(rule, Rule::Unknown)) {
            return false;
        }
        self.ring.field.control().check();
        let exponents = self.table.monomials.get(monomial as usize);
        let rule = match divisor_of(exponents, &self.divisors, &self.elements, |_| true) {
            None => Rule::Standard,
            Some(Element { poly, .. }) => {
                let mut shift = Vec::from_iter(exponents.iter().zip(poly.support.get(0)).map(|(a, b)| a - b));
                let multiple = self.pool.multiple(&mut shift, poly);
                let monomials = self.table.products(&Shift::by(&shift), &multiple.support, 0..multiple.support.len());
                self.terms += monomials.len();
                Rule::Rewritten { start: multiple.start, monomials }
            }
        };
        let missing = self.table.monomials.len() - self.rules.len();
        memory::extend(&mut self.rules, std::iter::repeat_with(|| Rule::Unknown).take(missing));
        self.rules[monomial as usize] = rule;
        true
    }
}
