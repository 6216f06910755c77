//! The Milnor and Tjurina numbers of a hypersurface germ, as colengths of ideals.
//!
//! A sum in separate variables is treated summand by summand, by the theorem of Thom and Sebastiani. A germ of corank
//! at most 2 with a quadratic part may be reduced by the splitting lemma. Any other germ takes a standard basis.

use std::collections::BTreeMap;

use algebra::arith::{Field, Mode, Natural};
use algebra::error::Result;
use algebra::field::modular::{self, Computation};
use algebra::field::{Place, Polynomial};
use algebra::ideal::Ideal;
use algebra::poly::MonomialOrder;

use super::residual_part::{ResidualPart, corank, equations, separate_variables};
use super::sparse_coordinates::Purpose;
use super::splitting::Model;

/// For each size, the number of Jordan blocks of a nilpotent map.
type JordanType = BTreeMap<usize, Natural>;

impl ResidualPart {
    /// The Milnor number at the origin, or with `with_f` the Tjurina number, if it is finite.
    pub fn colength(&self, with_f: bool, mode: Mode) -> Result<Option<Natural>> {
        if let Some(number) = self.by_thom_sebastiani(with_f, mode)? {
            return Ok(Some(number));
        }
        // In more than two variables, the series of the splitting lemma cost more than F4.
        let variables = self.ring.variables();
        if corank(&self.f, variables, &self.ring.field) < variables.min(3) {
            let computation = OfModel { order: &self.ring.order, f: &self.f, with_f };
            return modular::decide(&computation, &self.ring.field, mode);
        }
        Ideal::new(&self.ring, &equations(&self.ring, &self.f, with_f), mode).colength()
    }

    /// The Milnor algebra of a sum in separate variables is the tensor product of those of the summands.
    /// The Tjurina number counts the Jordan blocks of the multiplication by f on it.
    fn by_thom_sebastiani(&self, with_f: bool, mode: Mode) -> Result<Option<Natural>> {
        let groups = separate_variables(&self.f, self.ring.variables());
        if groups.len() < 2 || self.f.constant_term().is_some() {
            return Ok(None);
        }
        let mut whole = JordanType::from([(1, Natural::ONE)]);
        for group in groups {
            let summand = Self::new(&self.f.in_variables(&group), group.len(), &self.ring.field, Purpose::Colength);
            let Some(milnor_number) = summand.colength(false, mode)? else { return Ok(None) };
            let of_summand =
                if with_f { summand.jordan_type(milnor_number, mode)? } else { [(1, milnor_number)].into() };
            let Some(product) = tensor(&whole, &of_summand, self.ring.field.characteristic()) else { return Ok(None) };
            whole = product;
        }
        Ok(Some(whole.values().sum()))
    }

    /// The Jordan type of the multiplication by f on the Milnor algebra. A block of size l adds min(k, l) to the
    /// dimension of the cokernel of fᵏ, so the numbers of blocks are the negated second differences of these
    /// dimensions.
    fn jordan_type(&self, milnor_number: Natural, mode: Mode) -> Result<JordanType> {
        let mut cokernels = vec![Natural::ZERO];
        while cokernels.last() != Some(&milnor_number) {
            let dimension = match cokernels.len() {
                1 => self.colength(true, mode)?,
                exponent => {
                    let generators =
                        [self.ring.gradient(&self.f), vec![self.ring.pow(&self.f, exponent as u32)]].concat();
                    Ideal::new(&self.ring, &generators, mode).colength()?
                }
            };
            cokernels.push(dimension.unwrap_or_else(|| milnor_number.clone()));
        }
        cokernels.push(milnor_number);
        Ok(cokernels.windows(3).zip(1..).map(|(c, size)| (size, &c[1] * 2u8 - &c[0] - &c[2])).collect())
    }
}

/// The Jordan type of A⊗1 + 1⊗B, by the rule of Clebsch and Gordan. In characteristic p the rule holds only while no
/// block of the result is longer than p, and `None` is returned otherwise.
fn tensor(a: &JordanType, b: &JordanType, characteristic: u64) -> Option<JordanType> {
    let mut product = JordanType::new();
    for ((&m, first), (&n, second)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
        if (1..(m + n - 1) as u64).contains(&characteristic) {
            return None;
        }
        (0..m.min(n)).for_each(|i| *product.entry(m + n - 1 - 2 * i).or_default() += first * second);
    }
    Some(product)
}

#[derive(Hash)]
struct OfModel<'a> {
    order: &'a MonomialOrder,
    f: &'a Polynomial,
    with_f: bool,
}

impl Computation for OfModel<'_> {
    type Shape = Option<Natural>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = place.ring(self.order);
        let f = place.poly(&ring, self.f)?;
        Ok((Model::new(ring, f, self.with_f)?.map(|model| model.basis.staircase.size()), Vec::new()))
    }
}
