//! Ideals and modules over a user's field: the choice between the two algorithms, and exact results.

use std::ops::RangeInclusive;

use super::division::{Divider, Tracked};
use super::mora::{self, Goal};
use super::{FiniteBasis, Staircase, staircase};
use crate::arith::modular::{self, Computation};
use crate::arith::{Field, Mode, Natural, Rational, Ring};
use crate::error::{Result, verify};
use crate::memory;
use crate::poly::{GroundRing, Monomial, MonomialOrder, Poly, PolyRing, Polynomial};

/// An ideal, or a submodule of a free module, of the localisation that the ring's ordering stands for.
pub struct Ideal<'a> {
    pub ring: &'a GroundRing,
    pub generators: &'a [Polynomial],
    /// The rank of the free module; zero for an ideal.
    pub rank: usize,
    pub mode: Mode,
}

/// `elements[j] = Σ generators[i]·cofactors[j][i]`, exactly.
#[derive(Clone, Debug)]
pub struct StandardBasis {
    pub elements: Vec<Polynomial>,
    pub cofactors: Vec<Vec<Polynomial>>,
}

/// `unit·dividend = Σ generators[i]·quotients[i] + remainder`.
pub struct Division {
    pub unit: Polynomial,
    pub quotients: Vec<Polynomial>,
    pub remainder: Polynomial,
}

/// The local standard basis as a computation over any field.
#[derive(Hash)]
struct LocalBasis<'a> {
    order: MonomialOrder,
    generators: &'a [Polynomial],
    cofactors: bool,
}

/// A local standard basis without its coefficients.
#[derive(PartialEq)]
pub struct LocalShape {
    leads: Vec<Monomial>,
    /// The cofactors without their coefficients.
    supports: Vec<Vec<Poly<()>>>,
}

impl LocalShape {
    /// Appends the coefficients of the cofactors to `values`.
    pub fn separate<E: Clone>(basis: FiniteBasis<E>, values: &mut Vec<E>) -> Self {
        let mut strip = |cofactor: &Poly<E>| cofactor.map(|value| memory::push(values, value.clone()));
        let supports = basis.cofactors.iter().map(|column| column.iter().map(&mut strip).collect()).collect();
        Self { leads: basis.leads, supports }
    }
}

impl Computation for LocalBasis<'_> {
    /// There is none if the codimension is infinite.
    type Shape = Option<LocalShape>;

    fn run<F: Field>(&self, field: &F) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = PolyRing::new(field, self.order.clone());
        let mut values = Vec::new();
        let shape = FiniteBasis::new(&ring, &ring.images(self.generators)?)?.map(|mut basis| {
            basis.cofactors.retain(|_| self.cofactors);
            LocalShape::separate(basis, &mut values)
        });
        Ok((shape, values))
    }
}

impl<'a> Ideal<'a> {
    pub fn new(ring: &'a GroundRing, generators: &'a [Polynomial], mode: Mode) -> Self {
        Self { ring, generators, rank: 0, mode }
    }

    /// The leading monomials of a local ideal of finite codimension, under the ring's ordering if
    /// that is a degree ordering and under `ds` if not.
    fn finite_leads(&self) -> Result<Option<Vec<Monomial>>> {
        if self.rank > 0 || !self.ring.order.is_local() {
            return Ok(None);
        }
        let computation =
            LocalBasis { order: self.ring.order.or_local_degree(), generators: self.generators, cofactors: false };
        Ok(modular::solve(&computation, &self.ring.field, self.mode)?.0.map(|shape| shape.leads))
    }

    /// The basis with primitive cofactors, if this is an ideal of finite codimension under a local degree ordering.
    pub fn finite_basis(&self) -> Result<Option<StandardBasis>> {
        let ring = self.ring;
        if self.rank > 0 || !ring.order.is_local_degree() {
            return Ok(None);
        }
        let computation = LocalBasis { order: ring.order.clone(), generators: self.generators, cofactors: true };
        let (shape, values) = modular::solve(&computation, &ring.field, self.mode)?;
        shape.map(|shape| self.assemble(&shape, values.into_iter())).transpose()
    }

    /// The basis whose cofactors have this shape and these coefficients, made primitive.
    pub fn assemble(&self, shape: &LocalShape, mut values: impl Iterator<Item = Rational>) -> Result<StandardBasis> {
        let ring = self.ring;
        let mut basis = StandardBasis { elements: Vec::new(), cofactors: Vec::new() };
        for (lead, column) in shape.leads.iter().zip(&shape.supports) {
            let column: Vec<Polynomial> =
                column.iter().map(|u| u.map(|()| values.next().unwrap_or_default())).collect();
            let factor = ring.normalizer(&Rational::ONE, &column);
            let column: Vec<Polynomial> = column.iter().map(|u| ring.scale(u, &factor)).collect();
            let element = ring.sum_of_products(self.generators.iter().zip(&column));
            verify(element.lead_monomial() == Some(lead), "a lifted cofactor gives the wrong leading term")?;
            basis.elements.push(element);
            basis.cofactors.push(column);
        }
        Ok(basis)
    }

    /// The staircase under the leads of a local ideal, if it is finite.
    fn local_staircase(&self, leads: &[Monomial]) -> Option<Staircase> {
        let is_local_ideal = self.rank == 0 && self.ring.order.is_local();
        Staircase::under(self.ring.variables(), &Vec::from_iter(leads)).filter(|_| is_local_ideal)
    }

    /// A total degree above which every monomial lies in the ideal, from the leads under a local degree ordering.
    fn cut_under(&self, leads: &[Monomial]) -> Option<i64> {
        let order = self.ring.order.or_local_degree();
        Some(self.local_staircase(leads)?.top_degree(order.weights()).div_euclid(*order.weights().iter().min()?))
    }

    /// The same bound for generators that are a standard basis. Under an ordering that ignores degrees,
    /// their leads do not give it: a monomial of high degree may reduce to one of low degree.
    fn cut(&self) -> Result<Option<i64>> {
        let leads =
            if self.ring.order.is_local_degree() { Some(leads_of(self.generators)) } else { self.finite_leads()? };
        Ok(leads.and_then(|leads| self.cut_under(&leads)))
    }

    /// Primitive elements, ascending by lead; descending if the ordering begins with a local block.
    fn general_basis(&self, goal: &Goal) -> Vec<Tracked<Rational>> {
        let _phase = self.ring.field.control().phase("standard basis");
        let mut basis = mora::standard_basis(self.ring, self.generators, goal).expect("the budget has no bound");
        if self
            .ring
            .order
            .compare(&Monomial::power(self.ring.variables(), 0, 1), &Monomial::one(self.ring.variables()))
            .is_lt()
        {
            basis.reverse();
        }
        basis
            .iter()
            .map(|element| element.scaled(self.ring, &self.ring.normalizer(&Rational::ONE, [&element.poly])))
            .collect()
    }

    /// A minimal standard basis of primitive elements. A local one ends at the highest corner.
    pub fn standard_basis(&self, reduced: bool) -> Result<Vec<Polynomial>> {
        let ring = self.ring;
        let elements = match self.finite_basis()? {
            Some(basis) => basis.elements,
            None => {
                let leads = if ring.order.is_local_degree() { None } else { self.finite_leads()? };
                let goal = Goal { reduced, cut: leads.and_then(|leads| self.cut_under(&leads)), ..Goal::default() };
                self.general_basis(&goal).into_iter().map(|element| element.poly).collect()
            }
        };
        let Some(staircase) = self.local_staircase(&leads_of(&elements)) else { return Ok(elements) };
        let finished = Ideal { generators: &elements, ..*self };
        let reducer = reduced.then(|| finished.reducer()).transpose()?;
        let corner = staircase.corners().min_by(|a, b| ring.order.compare(a, b));
        let shorten = |element: &Polynomial| {
            let head = Poly::from_sorted(element.terms()[..1].to_vec());
            let mut tail = ring.sub(element.clone(), &head);
            if let Some(reducer) = &reducer {
                tail = reducer(&tail);
            }
            let kept = tail.filter(|m| corner.as_ref().is_some_and(|corner| ring.order.compare(m, corner).is_ge()));
            ring.primitive(&ring.add(head, &kept))
        };
        Ok(elements.iter().map(shorten).collect())
    }

    pub fn basis_with_cofactors(&self) -> Result<StandardBasis> {
        Ok(self.finite_basis()?.unwrap_or_else(|| {
            let basis = self.general_basis(&Goal { cofactors: true, ..Goal::default() });
            let (elements, cofactors) = basis.into_iter().map(|element| (element.poly, element.cofactors)).unzip();
            StandardBasis { elements, cofactors }
        }))
    }

    fn is_standard_basis_of_monomials(&self) -> bool {
        self.generators.iter().all(|generator| generator.len() <= 1)
    }

    /// The leading monomials of a standard basis.
    pub fn leads(&self) -> Result<Vec<Monomial>> {
        if self.is_standard_basis_of_monomials() {
            return Ok(leads_of(self.generators));
        }
        let finite = if self.ring.order.is_local_degree() { self.finite_leads()? } else { None };
        finite.map_or_else(|| Ok(leads_of(&self.standard_basis(false)?)), Ok)
    }

    fn leads_by_component<'m>(&self, leads: &'m [Monomial]) -> Vec<Vec<&'m Monomial>> {
        let mut components = memory::filled(Vec::new(), self.rank.max(1));
        leads.iter().for_each(|lead| components[(lead.component as usize).saturating_sub(1)].push(lead));
        components
    }

    /// One staircase for each component, if all are finite.
    pub fn staircases(&self) -> Result<Option<Vec<Staircase>>> {
        let leads = self.leads()?;
        Ok(self.leads_by_component(&leads).iter().map(|leads| Staircase::under(self.ring.variables(), leads)).collect())
    }

    /// The numbers that its monomials carry as components.
    pub fn components(&self) -> RangeInclusive<u32> {
        self.rank.min(1) as u32..=self.rank as u32
    }

    /// The monomials outside the leading ideal, if they are finitely many.
    pub fn standard_monomials(&self) -> Result<Option<Vec<Monomial>>> {
        let Some(staircases) = self.staircases()? else { return Ok(None) };
        let mut basis = Vec::new();
        for (staircase, component) in staircases.iter().zip(self.components()) {
            memory::extend(&mut basis, staircase.monomials()?.into_iter().map(|m| m.in_component(component)));
        }
        Ok(Some(basis))
    }

    pub fn standard_monomials_of_degree(&self, degree: i64) -> Result<Vec<Monomial>> {
        let all = Monomial::all_of_degree(&vec![1; self.ring.variables()], degree, self.ring.field.control());
        let leads = self.leads()?;
        let candidates =
            self.components().flat_map(|component| all.iter().map(move |m| m.clone().in_component(component)));
        Ok(memory::collect(candidates.filter(|monomial| !leads.iter().any(|lead| lead.divides(monomial)))))
    }

    /// The dimension of the quotient as a vector space, if it is finite.
    pub fn codimension(&self) -> Result<Option<Natural>> {
        if self.rank == 0 && self.ring.order.is_local() {
            let leads = self.finite_leads()?;
            return Ok(leads.and_then(|leads| self.local_staircase(&leads)).map(|s| s.size()));
        }
        Ok(self.staircases()?.map(|staircases| staircases.iter().map(Staircase::size).sum()))
    }

    /// The Krull dimension of the quotient; −1 if it is zero.
    pub fn dimension(&self) -> Result<i64> {
        let leads = self.leads()?;
        let of_component =
            |leads: &Vec<&Monomial>| staircase::dimension(self.ring.variables(), leads, self.ring.field.control());
        Ok(self.leads_by_component(&leads).iter().map(of_component).max().unwrap_or(-1))
    }

    /// The normal form as a function. The generators must be a standard basis.
    pub fn reducer(&self) -> Result<impl Fn(&Polynomial) -> Polynomial + '_> {
        let untracked = |poly: &Polynomial| Tracked::input(self.ring, poly, 0, 0);
        let basis: Vec<_> = self.generators.iter().filter(|generator| !generator.is_zero()).map(untracked).collect();
        let cut = self.cut()?;
        Ok(move |dividend: &Polynomial| self.reduce(untracked(dividend), &basis, cut).poly)
    }

    fn reduce(
        &self,
        mut target: Tracked<Rational>,
        basis: &[Tracked<Rational>],
        cut: Option<i64>,
    ) -> Tracked<Rational> {
        let mut divider = Divider { ring: self.ring, cut, budget: usize::MAX };
        divider.reduce_lead(&mut target, basis);
        divider.reduce_tail(&mut target, basis);
        target
    }

    pub fn divide(&self, dividends: &[Polynomial]) -> Result<Vec<Division>> {
        let (ring, count) = (self.ring, self.generators.len());
        let StandardBasis { elements, cofactors } = self.basis_with_cofactors()?;
        let track = |(element, mut cofactors): (&Polynomial, Vec<Polynomial>)| {
            cofactors.push(Poly::zero());
            Tracked { cofactors, ..Tracked::input(ring, element, 0, 0) }
        };
        let basis: Vec<_> = elements.iter().zip(cofactors).map(track).collect();
        let divide = |dividend: &Polynomial| {
            let Tracked { poly, mut cofactors, .. } =
                self.reduce(Tracked::input(ring, dividend, count, count + 1), &basis, None);
            let unit = cofactors.pop().unwrap_or_default();
            Division { unit, quotients: cofactors.iter().map(|cofactor| ring.neg(cofactor)).collect(), remainder: poly }
        };
        Ok(dividends.iter().map(divide).collect())
    }
}

fn leads_of(polys: &[Polynomial]) -> Vec<Monomial> {
    polys.iter().filter_map(Poly::lead_monomial).cloned().collect()
}
