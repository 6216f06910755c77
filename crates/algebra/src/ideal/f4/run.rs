//! One run of Buchberger's algorithm, in which all pairs of a degree make one matrix.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::grading::Grading;
use super::matrix::Matrix;
use super::multiples::{Pool, Pooled};
use super::symbolic::{Builder, Divisor, Element};
use super::table::Support;
use super::trace::{Step, Trace};
use super::{Basis, Task};
use crate::arith::Field;
use crate::control::Control;
use crate::error::Error;
use crate::ideal::pairs::Pairs;
use crate::ideal::{HilbertSeries, Staircase};
use crate::memory;
use crate::poly::{Monomial, MonomialOrder, Poly};
use crate::sorting::Sorting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Pairs by the degree of their lcm. The ordering is global, or there is a cut.
    Normal,
    /// Pairs by the degree that they would have after homogenisation. Reduction must be sure to end.
    Sugar,
    /// The Gröbner basis of the homogenised generators. The ecart stands for the exponent of the further variable.
    Lazard,
    /// As before, but an element whose lead is not new without the further variable only serves as a
    /// reducer and is reduced further. So the run ends as soon as Mora's criterion holds.
    Mora,
}

/// What a step costs however small it is.
const WORK_PER_STEP: u64 = 2000;
/// Products with derivatives are kept from step to step until they have this many terms.
const KEPT_PRODUCT_TERMS: usize = 1 << 21;
/// Making a term of such a product costs as much as this many products of coefficients.
const WORK_PER_PRODUCT_TERM: u64 = 16;

pub struct Run<'a, F: Field> {
    field: &'a F,
    task: Arc<Task>,
    grading: Grading,
    order: MonomialOrder,
    pub strategy: Strategy,
    pool: Pool<'a, F>,
    trace: Trace,
    generators: Vec<Pooled>,
    /// The generators that have not yet been in a matrix, with their degrees.
    waiting: Vec<(i64, Pooled)>,
    elements: Vec<Element>,
    /// The elements that no other makes needless as a reducer, shortest first.
    divisors: Vec<Divisor>,
    pairs: Pairs,
    /// Terms above this degree are dropped.
    cut: Option<i64>,
    /// Whether these terms are known to lie in the ideal.
    pub has_corner: bool,
    /// Whether a step has given an element of a lower degree than its own.
    pub has_fallen: bool,
    /// The Hilbert series of the homogenised ideal, if it is known.
    expected: Option<HilbertSeries>,
    pub work: u64,
    /// One for each step so far.
    pub milestones: Vec<Milestone>,
}

/// The degree of a step, and the work up to its end.
#[derive(Clone, Copy)]
pub struct Milestone {
    pub degree: i64,
    pub work: u64,
}

impl<'a, F: Field> Run<'a, F> {
    pub fn new(field: &'a F, task: Arc<Task>, generators: &[Poly<F::Elem>]) -> Self {
        let mut pool = Pool::new(field, &task.order, &task.commutators);
        let nonzero = generators.iter().filter(|generator| !generator.is_zero());
        let pooled = nonzero.map(|generator| pool.add_poly(task.order.variables(), generator)).collect();
        Self {
            field,
            grading: Grading::new(&task, generators),
            order: task.order.clone(),
            task,
            strategy: Strategy::Normal,
            pool,
            trace: Trace::default(),
            generators: pooled,
            waiting: Vec::new(),
            elements: Vec::new(),
            divisors: Vec::new(),
            pairs: Pairs::default(),
            cut: None,
            has_corner: false,
            has_fallen: false,
            expected: None,
            work: 0,
            milestones: Vec::new(),
        }
    }

    /// Starts from the generators.
    pub fn start(&mut self, order: MonomialOrder, strategy: Strategy, cut: Option<i64>) {
        self.order = order;
        self.strategy = strategy;
        self.cut = cut;
        self.expected = None;
        self.elements.clear();
        self.divisors.clear();
        self.pairs = Pairs::new(&self.task.commutators);
        let generators = self.generators.iter().map(|generator| self.without_unit(generator.clone()));
        self.waiting = generators.map(|generator| (self.degree_of(&generator.support), generator)).collect();
    }

    /// A polynomial whose lead divides all its terms is that lead times a unit, and can be replaced by it. That changes
    /// the homogenised ideal, and so is not done while its Hilbert series is in use.
    fn without_unit(&self, poly: Pooled) -> Pooled {
        let has_units = !self.task.order.is_global() && self.task.commutators.is_empty();
        if has_units && self.expected.is_none() && poly.support.is_multiple_of_first() {
            let mut lead = Support::new(self.order.variables());
            lead.push(poly.support.get(0));
            return Pooled { support: lead, ..poly };
        }
        poly
    }

    /// Forgets all but the generators, and starts again with another cut.
    pub fn start_afresh(&mut self, cut: i64) {
        self.pool.keep_only(self.generators.iter_mut());
        self.trace = Trace::default();
        self.work += WORK_PER_STEP;
        self.start(self.order.clone(), Strategy::Normal, Some(cut));
    }

    /// Starts again from the homogenisation of the reduced basis, which must be complete under a degree ordering. The
    /// homogenised ideal has the same leads, so its Hilbert series is known.
    pub fn start_homogenised(&mut self, order: MonomialOrder) {
        let basis = self.reduced_basis();
        let leads = Vec::from_iter(basis.iter().map(|element| element.lead.clone()));
        self.generators = basis.into_iter().map(|element| element.poly).collect();
        self.start(order, Strategy::Lazard, None);
        let is_ideal = leads.iter().all(|lead| lead.component == 0);
        self.expected =
            is_ideal.then(|| HilbertSeries::of_monomials(&leads, self.order.weights(), self.field.control()));
    }

    /// Drops the pairs and generators of the degrees in which the leads so far have the expected Hilbert function.
    /// All of these would reduce to zero (Traverso, J. Symbolic Comput. 22, 1996).
    fn skip_complete_degrees(&mut self) {
        let Some(expected) = &self.expected else { return };
        let leads =
            Vec::from_iter(self.divisors.iter().map(|divisor| self.lead_for_pairs(&self.elements[divisor.element])));
        let reached = HilbertSeries::of_monomials(&leads, &[self.order.weights(), &[1]].concat(), self.field.control());
        let lacking = reached.first_difference(expected).unwrap_or(i64::MAX);
        self.work += WORK_PER_STEP + 16 * (leads.len() as u64).pow(2);
        self.waiting.retain(|(degree, _)| *degree >= lacking);
        while let Some(degree) = self.pairs.least_degree().filter(|&degree| degree < lacking) {
            self.pairs.drop_degree(degree);
        }
    }

    /// The degree at which a polynomial is due.
    fn degree_of(&self, support: &Support) -> i64 {
        let weights = self.order.weights();
        let active = (0..support.len()).filter(|&term| !self.task.is_passive(support.component(term)));
        match self.strategy {
            Strategy::Normal if self.cut.is_some() => support.degree(0, weights),
            Strategy::Normal => active.map(|term| support.degree(term, weights)).max().unwrap_or(0),
            _ => active.map(|term| self.grading.degree(support.get(term))).max().unwrap_or(0),
        }
    }

    /// The degree of the next step; none if the basis is complete.
    pub fn next_degree(&self) -> Option<i64> {
        let degree = self.waiting.iter().map(|(degree, _)| *degree).chain(self.pairs.least_degree()).min()?;
        let is_unit_ideal =
            self.elements.last().is_some_and(|last| last.lead.is_constant() && last.lead.component == 0);
        let bound = self.cut.or(self.task.degree_bound.filter(|_| self.grading.is_homogeneous));
        (!is_unit_ideal && bound.is_none_or(|bound| degree <= bound)).then_some(degree)
    }

    fn respects_ecart(&self) -> bool {
        matches!(self.strategy, Strategy::Lazard | Strategy::Mora)
    }

    /// Takes all pairs and generators of a degree. If that costs more than the budget, only the work is changed.
    pub fn step(&mut self, degree: i64, budget: u64) {
        self.field.control().report("standard basis", self.elements.len(), 0);
        self.forget_products();
        let known_terms = self.pool.product_terms;
        let built = self.matrix_of(degree, budget);
        self.work += WORK_PER_STEP + WORK_PER_PRODUCT_TERM * (self.pool.product_terms - known_terms) as u64;
        let Some((mut matrix, free)) = built else { return };
        if matrix.most_work() > budget {
            self.work += budget;
            return;
        }
        self.pairs.drop_degree(degree);
        self.waiting.retain(|(due, _)| *due != degree);
        // Rows that begin alike use the same reducers, and so share a strip well.
        matrix.rows.sort_stably_by_key(|row| Reverse(row.columns.first().copied()));
        let mut found = self.eliminate(matrix, &free);
        found.retain(|poly| !self.task.is_passive(poly.support.component(0)));
        let mut found: Vec<Element> =
            found.into_iter().map(|poly| self.element(self.without_unit(poly), degree)).collect();
        // An element must come before those that make it needless. For Mora it must come after those that reduce it.
        found.sort_stably_by_key(|element| match self.strategy {
            Strategy::Mora => element.lead.degree(),
            _ => -self.lead_for_pairs(element).degree(),
        });
        found.sort_stably_by_key(|element| element.lead.is_constant() && element.lead.component == 0);
        let has_news = !found.is_empty();
        self.has_fallen |= found.iter().any(|element| self.order.degree(&element.lead) < degree);
        found.into_iter().for_each(|element| self.insert(element));
        self.skip_complete_degrees();
        self.milestones.push(Milestone { degree, work: self.work });
        if has_news && self.grading.may_have_corner && self.order.is_local() {
            self.look_for_corner();
        }
    }

    /// Frees the products with derivatives once they are many.
    fn forget_products(&mut self) {
        if self.pool.product_terms > KEPT_PRODUCT_TERMS {
            let waiting = self.waiting.iter_mut().map(|(_, generator)| generator);
            let elements = self.elements.iter_mut().map(|element| &mut element.poly);
            self.pool.keep_only(self.generators.iter_mut().chain(waiting).chain(elements));
        }
    }

    /// The matrix of all pairs and generators of a degree with its free columns, unless it costs more than the budget.
    fn matrix_of(&mut self, degree: i64, budget: u64) -> Option<(Matrix, Support)> {
        let respects_ecart = self.respects_ecart();
        let mut builder = Builder::new(&self.order, &self.elements, &mut self.pool, self.cut);
        for pair in self.pairs.of_degree(degree) {
            // Under Lazard's strategy, the lcm has one further variable.
            let exponents = pair.lcm.exponents()[..self.order.variables()].iter().copied();
            let lcm = Monomial::from_iter(exponents).in_component(pair.lcm.component);
            let mut ends = [pair.first, pair.second];
            ends.sort_stably_by_key(|&end| self.elements[end].poly.support.len());
            ends.into_iter().for_each(|end| builder.add_multiple(end, &lcm));
        }
        self.waiting.iter().filter(|(due, _)| *due == degree).for_each(|(_, generator)| builder.add(generator));
        let fits = |element: &Element, monomial: &[u32]| {
            !respects_ecart || self.grading.degree(monomial) + element.ecart <= degree
        };
        let is_complete = builder.find_reducers(&self.divisors, fits, budget, self.field.control());
        self.work += builder.work;
        is_complete.then(|| builder.finish())
    }

    /// The new polynomials that a matrix gives.
    fn eliminate(&mut self, mut matrix: Matrix, free: &Support) -> Vec<Pooled> {
        let reduction = match self.task.chance.holds_in(self.field.characteristic()) && !self.task.is_traced {
            true => matrix.reduce_by_chance(self.field, &self.pool.coefficients),
            false => matrix.reduce(self.field, &self.pool.coefficients),
        };
        let values = reduction.echelon.iter().flat_map(|row| &row.values);
        let words = values.map(|value| self.field.words(value)).max().unwrap_or(1);
        self.work += (matrix.most_work() + reduction.work) * words as u64;
        let mut found = Vec::new();
        let mut supports = Vec::new();
        for row in reduction.echelon {
            let mut support = Support::new(self.order.variables());
            row.columns.iter().for_each(|&column| support.push(free.get(column as usize)));
            found.push(self.pool.add(support, row.values));
            supports.push(row.columns);
        }
        if u32::try_from(self.pool.coefficients.len()).is_err() {
            Control::abort(Error::limit("a standard basis has more than 2^32 terms"));
        }
        let monomials = Vec::from_iter(found.iter().map(|poly| poly.support.keys()));
        self.trace.fingerprint = FxBuildHasher.hash_one((self.trace.fingerprint, monomials));
        if self.task.is_traced && !found.is_empty() {
            let mut is_useful = reduction.is_useful.into_iter();
            matrix.rows.retain(|_| is_useful.next() == Some(true));
            self.trace.steps.push(Step { matrix, supports });
        }
        found
    }

    fn element(&self, poly: Pooled, step_degree: i64) -> Element {
        let lead_degree = self.grading.degree(poly.support.get(0));
        let ecart = match self.strategy {
            Strategy::Normal => 0,
            Strategy::Sugar => self.degree_of(&poly.support).max(step_degree) - lead_degree,
            // Dividing by the further variable keeps the element in the homogenisation of the ideal.
            Strategy::Lazard | Strategy::Mora => self.degree_of(&poly.support) - lead_degree,
        };
        Element { lead: poly.support.monomial(0), poly, ecart }
    }

    fn lead_for_pairs(&self, Element { lead, ecart, .. }: &Element) -> Monomial {
        let further = (self.strategy == Strategy::Lazard).then(|| crate::poly::checked_exponent(*ecart as u64));
        Monomial::from_iter(lead.exponents().iter().copied().chain(further)).in_component(lead.component)
    }

    fn insert(&mut self, new: Element) {
        self.field.control().check();
        self.work += (16 * self.divisors.len() + self.pairs.len()) as u64;
        let shift = if self.strategy == Strategy::Normal { 0 } else { self.grading.shift(new.lead.component) };
        let elements = &self.elements;
        let degree =
            |other: usize, lcm: &Monomial| self.order.degree(lcm) + shift + new.ecart.max(elements[other].ecart);
        let divisors = self.divisors.iter().map(|divisor| divisor.element);
        let reducers =
            divisors.filter(|&other| self.strategy == Strategy::Mora && elements[other].lead.divides(&new.lead));
        match reducers.min_by_key(|&other| elements[other].ecart) {
            Some(reducer) => self.pairs.insert_reducible(&new.lead, reducer, degree(reducer, &new.lead)),
            None => self.pairs.insert(&self.lead_for_pairs(&new), degree),
        }
        let respects_ecart = self.respects_ecart();
        let is_needless = |old: &Element| new.lead.divides(&old.lead) && (!respects_ecart || new.ecart <= old.ecart);
        self.divisors.retain(|divisor| !is_needless(&elements[divisor.element]));
        let length = |element: &Element| element.poly.support.len();
        let place = self.divisors.partition_point(|divisor| length(&elements[divisor.element]) <= length(&new));
        self.divisors.insert(place, Divisor { mask: new.lead.mask(), element: elements.len() });
        self.elements.push(new);
    }

    /// Whether it has found a lead that no lead of the other run divides.
    pub fn has_lead_beyond(&self, other: &Self) -> bool {
        let is_known = |own: &Divisor| {
            let mut candidates = other.divisors.iter().filter(|divisor| divisor.mask & !own.mask == 0);
            candidates.any(|divisor| other.elements[divisor.element].lead.divides(&self.elements[own.element].lead))
        };
        !self.divisors.iter().all(is_known)
    }

    /// An element for each minimal lead.
    fn minimal(&self) -> Vec<&Element> {
        let mut candidates = self.divisors.clone();
        candidates.sort_stably_by_key(|divisor| self.elements[divisor.element].lead.degree());
        let mut minimal: Vec<Divisor> = Vec::new();
        for candidate in candidates {
            let lead = &self.elements[candidate.element].lead;
            if !minimal
                .iter()
                .any(|kept| kept.mask & !candidate.mask == 0 && self.elements[kept.element].lead.divides(lead))
            {
                minimal.push(candidate);
            }
        }
        minimal.iter().map(|divisor| &self.elements[divisor.element]).collect()
    }

    /// Once the leads leave only finitely many monomials, all above the highest corner lie in the ideal.
    /// Without them reduction ends by itself, so the run goes on without homogenisation.
    fn look_for_corner(&mut self) {
        let minimal = self.minimal();
        let top_of = |&component: &u32| {
            let leads: Vec<&Monomial> =
                minimal.iter().map(|element| &element.lead).filter(|lead| lead.component == component).collect();
            Some(Staircase::under(self.order.variables(), &leads)?.top_degree(self.order.weights()))
        };
        let top = self.grading.components.iter().try_fold(-1, |top, component| Some(top_of(component)?.max(top)));
        let Some(top) = top.filter(|&top| self.cut.is_none_or(|cut| top <= cut)) else { return };
        if self.strategy != Strategy::Normal {
            let known: Vec<Element> = minimal.into_iter().rev().cloned().collect();
            self.start(self.order.clone(), Strategy::Normal, Some(top));
            known.into_iter().for_each(|element| self.insert(Element { ecart: 0, ..element }));
        }
        self.cut = Some(top);
        self.has_corner = true;
    }

    /// The minimal basis, with reduced tails wherever reduction ends.
    fn reduced_basis(&mut self) -> Vec<Element> {
        let minimal: Vec<Element> = self.minimal().into_iter().cloned().collect();
        if self.respects_ecart() && !self.order.is_global() {
            return minimal;
        }
        let mut divisors = self.divisors.clone();
        divisors.sort_stably_by_key(|divisor| self.elements[divisor.element].ecart * i64::from(self.respects_ecart()));
        let mut builder = Builder::new(&self.order, &self.elements, &mut self.pool, self.cut);
        minimal.iter().for_each(|element| builder.add_tail(element));
        builder.find_reducers(&divisors, |_, _| true, u64::MAX, self.field.control());
        let (matrix, free) = builder.finish();
        let reduced = self.eliminate(matrix, &free).into_iter();
        reduced.map(|poly| Element { lead: poly.support.monomial(0), poly, ecart: 0 }).collect()
    }

    pub fn finish(mut self) -> Basis<F::Elem> {
        let mut elements =
            if self.task.wants_tails { self.reduced_basis() } else { self.minimal().into_iter().cloned().collect() };
        elements.sort_stably_by(|a, b| self.order.compare(&a.lead, &b.lead));
        let mut polys = Vec::new();
        for Element { poly, lead, .. } in elements {
            let is_unit = lead.is_constant() && lead.component == 0;
            let length = if self.task.wants_tails && !is_unit { poly.support.len() } else { 1 };
            let term = |term: usize| (poly.support.monomial(term), self.pool.coefficients[poly.start + term].clone());
            polys.push(Poly::from_sorted(memory::collect((0..length).map(term))));
            self.trace.results.push(poly.start..poly.start + length);
        }
        Basis { polys, trace: self.trace }
    }
}
