//! The reduction of Griffiths and Dwork: the connection on forms A·Ω/fᵏ, modulo exact forms.
//!
//! For each monomial b and each variable, k·b·∂ᵢf/fᵏ⁺¹ = ∂ᵢb/fᵏ. These relations are put in echelon form up to some
//! order of the pole, the highest order leading. If the hypersurface is singular, a combination of relations may lose
//! its highest order, and then reduces forms that Griffiths' rule does not. Lairez uses just these in *Computing
//! periods of rational integrals*, and by a theorem of Dimca finitely many orders are enough.
//!
//! The first primes make a plan, which is replayed at each value of the parameters.

use std::hash::{Hash, Hasher};

use algebra::arith::{Field, Mode, Ring};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation};
use algebra::field::{Place, Polynomial};
use algebra::linalg::{Matrix, SparseEchelon, SparseRow};
use algebra::memory;
use algebra::poly::{Monomial, Poly};
use algebra::sorting::Sorting;
use rustc_hash::{FxHashMap, FxHashSet};
use singularity::global::Hypersurface;

use super::Connection;
use super::closure::Forms;

/// The relations up to one order of the pole, among the monomials that they link to the given forms.
struct Relations<'a> {
    forms: &'a Forms<'a>,
    highest_pole: usize,
    gradient: Vec<Polynomial>,
    /// The derivative of f by each parameter.
    slopes: Vec<Polynomial>,
    /// Descending.
    monomials: Vec<Monomial>,
    columns: FxHashMap<Monomial, usize>,
    relations: Vec<Relation>,
}

struct Relation {
    variable: usize,
    /// The k of the relation.
    pole: usize,
    /// The columns of the terms of b·∂ᵢf, and the column and the coefficient of ∂ᵢb.
    product: Vec<usize>,
    derivative: Option<(usize, i64)>,
}

impl Hash for Relations<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.forms.closure.f, &self.forms.numerators, self.highest_pole).hash(state);
    }
}

pub fn connection(forms: &Forms<'_>, member: &Hypersurface) -> Result<Connection> {
    let (field, mode) = (member.field(), member.mode);
    let is_independent = forms.have_all_relations()?;
    let least =
        forms.numerators.iter().flat_map(Poly::monomials).map(|monomial| forms.pole_of(monomial)).fold(0, usize::max);
    let mut is_last = is_independent;
    for highest_pole in least + 1.. {
        let relations = Relations::new(forms, highest_pole);
        let Some(plan) = modular::decide(&relations, field, Mode::Modular)? else { continue };
        // On a singular hypersurface, one more order may show relations among the basis.
        if !std::mem::replace(&mut is_last, true) {
            continue;
        }
        let useful = if mode == Mode::Exact { (0..relations.relations.len()).collect() } else { plan.useful };
        let plan = Plan { useful, ..plan };
        let values = modular::solve(&Replay { relations: &relations, plan: &plan }, field, mode)?.1;
        let size = plan.basis.len();
        let vector = |index: usize| values[index * size..][..size].to_vec();
        let matrix = |parameter: usize| {
            let first = forms.numerators.len() + parameter * size;
            Matrix::from_rows(size, &Vec::from_iter((first..first + size).map(vector))).transpose()
        };
        return Ok(Connection {
            basis: plan.basis.iter().map(|&column| forms.form_of(member, &relations.monomials[column])).collect(),
            coordinates: (0..forms.numerators.len()).map(vector).collect(),
            along: (0..relations.slopes.len()).map(matrix).collect(),
            is_independent,
        });
    }
    unreachable!("the orders do not end")
}

impl<'a> Relations<'a> {
    fn new(forms: &'a Forms<'a>, highest_pole: usize) -> Self {
        let (ring, f) = (&forms.closure.ring, &forms.closure.f);
        let parameters = 0..ring.field.parameters().len();
        let mut all = Self {
            forms,
            highest_pole,
            gradient: ring.gradient(f),
            slopes: parameters.map(|parameter| ring.derivative_by_parameter(f, parameter)).collect(),
            monomials: Vec::new(),
            columns: FxHashMap::default(),
            relations: Vec::new(),
        };
        let mut multipliers = all.explore();
        all.monomials.sort_stably_by(|a, b| ring.order.compare(b, a));
        all.columns = all.monomials.iter().cloned().zip(0..).collect();
        multipliers.sort_stably_by(|(a, i), (b, j)| ring.order.compare(a, b).then(i.cmp(j)));
        all.relations =
            memory::collect(multipliers.iter().map(|(multiplier, variable)| all.relation(multiplier, *variable)));
        all
    }

    /// The exponent of a variable in a numerator, once the pole at infinity is counted.
    fn exponent(&self, monomial: &Monomial, variable: usize) -> i64 {
        let is_last = variable + 1 == self.gradient.len();
        i64::from(monomial.exponents()[variable]) - if is_last { i64::from(self.forms.pole_at_infinity) } else { 0 }
    }

    /// Lists the monomials, and gives the multiplier b and the variable of each relation.
    fn explore(&mut self) -> Vec<(Monomial, usize)> {
        let ring = &self.forms.closure.ring;
        let mut known = FxHashSet::from_iter(self.forms.numerators.iter().flat_map(Poly::monomials).cloned());
        let mut waiting = Vec::from_iter(known.iter().cloned());
        let mut multipliers = FxHashSet::default();
        while let Some(monomial) = waiting.pop() {
            ring.field.control().check();
            let pole = self.forms.pole_of(&monomial);
            for (variable, partial) in self.gradient.iter().enumerate() {
                let x = Monomial::power(ring.variables(), variable, 1);
                let lower = partial
                    .monomials()
                    .filter(|term| pole > 1 && term.divides(&monomial))
                    .map(|term| monomial.div(term));
                for multiplier in lower.chain((pole < self.highest_pole).then(|| monomial.mul(&x))) {
                    // The derivative must not raise the order of the pole at infinity.
                    let is_allowed = x.divides(&multiplier) || self.exponent(&multiplier, variable) == 0;
                    if is_allowed && multipliers.insert((multiplier.clone(), variable)) {
                        let linked = partial.monomials().map(|term| term.mul(&multiplier));
                        let linked = linked.chain(x.divides(&multiplier).then(|| multiplier.div(&x)));
                        memory::extend(&mut waiting, linked.filter(|other| known.insert(other.clone())));
                    }
                }
            }
        }
        self.monomials = memory::collect(known);
        memory::collect(multipliers)
    }

    fn relation(&self, multiplier: &Monomial, variable: usize) -> Relation {
        let x = Monomial::power(self.gradient.len(), variable, 1);
        let exponent = self.exponent(multiplier, variable);
        let product =
            Vec::from_iter(self.gradient[variable].monomials().map(|term| self.columns[&term.mul(multiplier)]));
        Relation {
            variable,
            pole: product.first().map_or(0, |&column| self.forms.pole_of(&self.monomials[column]) - 1),
            derivative: (exponent != 0).then(|| (self.columns[&multiplier.div(&x)], exponent)),
            product,
        }
    }

    /// The echelon form of some of the relations, and those among them that were not zero in it.
    fn echelon<'p, F: Field>(&'p self, place: &'p Place<F>, chosen: &[usize]) -> Result<(Reducer<'p, F>, Vec<usize>)> {
        let field = &place.field;
        let mut phase = field.control().phase("Griffiths-Dwork reduction");
        phase.set_size(self.monomials.len(), "monomials");
        let gradient = place.faithful(&self.gradient)?;
        let mut echelon = SparseEchelon::new(field, self.monomials.len());
        let mut is_useful = |index: &usize| {
            let Relation { variable, pole, product, derivative } = &self.relations[*index];
            let (mut row, pole) = (SparseRow::with_capacity(product.len() + 1), field.integer(*pole as i64));
            product
                .iter()
                .zip(gradient[*variable].coefficients())
                .for_each(|(&column, c)| row.push(column, field.mul(c, &pole)));
            derivative.iter().for_each(|&(column, exponent)| row.push(column, field.integer(-exponent)));
            echelon.insert(row).is_some()
        };
        let useful = chosen.iter().copied().filter(|index| is_useful(index)).collect();
        let (numerators, slopes) = (place.faithful(&self.forms.numerators)?, place.faithful(&self.slopes)?);
        Ok((Reducer { relations: self, field, echelon, numerators, slopes }, useful))
    }
}

struct Reducer<'a, F: Field> {
    relations: &'a Relations<'a>,
    field: &'a F,
    echelon: SparseEchelon<'a, F>,
    numerators: Vec<Poly<F::Elem>>,
    slopes: Vec<Poly<F::Elem>>,
}

impl<F: Field> Reducer<'_, F> {
    /// The normal form of each given form.
    fn forms(&mut self) -> Vec<SparseRow<F::Elem>> {
        let Self { relations, echelon, numerators, .. } = self;
        let reduced = |numerator: &Poly<F::Elem>| {
            let mut row = SparseRow::default();
            numerator.terms().iter().for_each(|(monomial, c)| row.push(relations.columns[monomial], c.clone()));
            echelon.reduce(row)
        };
        numerators.iter().map(reduced).collect()
    }

    /// The normal form of the derivative of a monomial form, whose pole must not be the highest.
    fn derivative(&mut self, column: usize, parameter: usize) -> SparseRow<F::Elem> {
        let Relations { forms, monomials, columns, .. } = self.relations;
        let factor = self.field.integer(-(forms.pole_of(&monomials[column]) as i64));
        let mut row = SparseRow::default();
        for (term, coefficient) in self.slopes[parameter].terms() {
            row.push(columns[&term.mul(&monomials[column])], self.field.mul(coefficient, &factor));
        }
        self.echelon.reduce(row)
    }
}

#[derive(Hash, PartialEq)]
struct Plan {
    useful: Vec<usize>,
    /// The columns of the basis, by ascending monomial.
    basis: Vec<usize>,
}

impl Computation for Relations<'_> {
    /// `None` if the derivatives need a higher pole.
    type Shape = Option<Plan>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let (mut reducer, useful) = self.echelon(place, &Vec::from_iter(0..self.relations.len()))?;
        let mut waiting = Vec::from_iter(reducer.forms().into_iter().flat_map(|row| row.columns));
        let mut basis = Vec::new();
        while let Some(column) = waiting.pop().map(|column| column as usize) {
            if self.forms.pole_of(&self.monomials[column]) == self.highest_pole {
                return Ok((None, Vec::new()));
            }
            if !basis.contains(&column) {
                basis.push(column);
                waiting
                    .extend((0..self.slopes.len()).flat_map(|parameter| reducer.derivative(column, parameter).columns));
            }
        }
        basis.sort_unstable_by(|a, b| b.cmp(a));
        Ok((Some(Plan { useful, basis }), Vec::new()))
    }
}

/// It gives the coordinates of the forms, and then for each parameter those of the derivatives of the basis.
#[derive(Hash)]
struct Replay<'a> {
    relations: &'a Relations<'a>,
    plan: &'a Plan,
}

impl Computation for Replay<'_> {
    type Shape = ();

    fn run<F: Field>(&self, place: &Place<F>) -> Result<((), Vec<F::Elem>)> {
        let Plan { useful, basis } = self.plan;
        let (mut reducer, _) = self.relations.echelon(place, useful)?;
        let mut rows = reducer.forms();
        for parameter in 0..self.relations.slopes.len() {
            rows.extend(basis.iter().map(|&column| reducer.derivative(column, parameter)));
        }
        let mut values = memory::filled(place.field.zero(), rows.len() * basis.len());
        for (index, row) in rows.into_iter().enumerate() {
            for (column, value) in row.columns.into_iter().zip(row.values) {
                let position = basis.binary_search_by(|other| (column as usize).cmp(other));
                let position =
                    position.map_err(|_| Error::inconsistent("a derivative leaves the basis of the plan"))?;
                values[index * basis.len() + position] = value;
            }
        }
        Ok(((), values))
    }
}
