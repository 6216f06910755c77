//! The Milnor and Tjurina numbers of an isolated complete intersection singularity, from its equations.
//!
//! μ is an alternating sum of colengths, by the formula of Lê and Greuel. τ is the dimension of the module T¹.

use algebra::arith::{Integer, Natural};
use algebra::error::{Error, Result};
use algebra::field::{Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::memory;

/// An ideal with as many equations as the codimension of its zeros.
pub struct CompleteIntersection<'a> {
    given: Ideal<'a>,
    pub equations: Vec<Polynomial>,
}

impl<'a> CompleteIntersection<'a> {
    /// Drops redundant generators, and fails if more remain than the codimension.
    pub fn new(given: Ideal<'a>) -> Result<Self> {
        let variables = given.ring.variables();
        let dimension = usize::try_from(given.dimension()?)
            .map_err(|_| Error::invalid("the equations have no common zero here: they generate the unit ideal"))?;
        let mut equations = memory::collect(given.generators.iter().filter(|generator| !generator.is_zero()).cloned());
        if equations.len() > variables - dimension && given.ring.order.is_local() {
            equations = given.minimal_generators()?;
        }
        for index in (0..equations.len()).rev() {
            let others = [&equations[..index], &equations[index + 1..]].concat();
            if equations.len() > variables - dimension && given.with(&others).basis()?.contains(&equations)? {
                equations = others;
            }
        }
        if equations.len() > variables - dimension {
            return Err(Error::invalid(format!(
                "this is not a complete intersection: it has {} equations, and its zeros have codimension {}",
                equations.len(),
                variables - dimension
            )));
        }
        Ok(Self { given, equations })
    }

    /// The relations of the module T¹ of first-order deformations, in the free module with a generator for each
    /// equation.
    pub fn tjurina_relations(&self) -> Vec<Polynomial> {
        let ring: &PolynomialRing = self.given.ring;
        let column = |variable: usize| {
            ring.vector(&self.equations.iter().map(|f| ring.derivative(f, variable)).collect::<Vec<_>>())
        };
        let multiples = (1..=self.equations.len())
            .flat_map(|component| self.equations.iter().map(move |f| f.in_component(component)));
        (0..ring.variables()).map(column).chain(multiples).collect()
    }

    /// The dimension of T¹, if the singularity is isolated.
    pub fn tjurina_number(&self) -> Result<Option<Natural>> {
        Ideal { generators: &self.tjurina_relations(), rank: self.equations.len(), ..self.given }.colength()
    }

    /// The Milnor number, if the singularity is isolated. The ordering must be local.
    pub fn milnor_number(&self) -> Result<Option<Integer>> {
        let ideal = self.given.with(&self.equations);
        if ideal
            .with(&[self.equations.clone(), ideal.jacobian_minors(self.equations.len())].concat())
            .colength()?
            .is_none()
        {
            return Ok(None);
        }
        for equations in ideal.generic_generators() {
            if let Some(number) = self.by_le_greuel(&equations)? {
                return Ok(Some(number));
            }
        }
        Err(Ideal::no_generic_choice())
    }

    /// By Lê and Greuel, μ(f₁…fₖ) + μ(f₁…fₖ₋₁) is the colength of f₁…fₖ₋₁ and the k-minors of the Jacobian
    /// matrix of f₁…fₖ. That needs each of these germs to be isolated, as they are for generic equations.
    fn by_le_greuel(&self, equations: &[Polynomial]) -> Result<Option<Integer>> {
        let mut number = Integer::ZERO;
        for count in 1..=equations.len() {
            let minors = self.given.with(&equations[..count]).jacobian_minors(count);
            let Some(sum) = self.given.with(&[&equations[..count - 1], &minors].concat()).colength()? else {
                return Ok(None);
            };
            number = sum - number;
        }
        Ok(Some(number))
    }
}
