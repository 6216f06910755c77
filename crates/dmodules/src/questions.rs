//! The questions that the engine answers, as one computation that runs modulo primes or over the user's field.

use algebra::arith::{Field, Fraction, Mode};
use algebra::error::Result;
use algebra::field::modular::{self, Computation, Values};
use algebra::field::{CoefficientField, Place, Polynomial};
use algebra::parallel;
use algebra::poly::Poly;
use singularity::invariants::BernsteinSato;

use crate::engine::bernstein::{PowerModule, roots};
use crate::engine::contest::{Contest, Degrees};
use crate::engine::grading::Grading;
use crate::engine::powers::Powers;
use crate::engine::weyl::WeylAlgebra;
use crate::engine::{annihilator, logarithmic};

/// Each variant says what [`Answer`] holds. `f` is a polynomial in x that is not constant.
#[derive(Hash)]
pub enum Question<'a> {
    /// The global b-function.
    Bernstein { f: &'a Polynomial },
    /// The b-function at the origin.
    LocalBernstein { f: &'a Polynomial },
    /// For each root of b(s)/(s + 1) in turn, and each multiplicity from 1, the ideal of the points that reach it.
    Loci { f: &'a Polynomial, reduced_roots: &'a [(Fraction, usize)] },
    /// The least b(s) for which b(s)·g·fˢ lies in the sum of the D[s]·h·g·fˢ for the given `multiples` h.
    OnElement { f: &'a Polynomial, g: &'a Polynomial, multiples: &'a [Polynomial], is_local: bool },
    /// For each eigenspace in the module of f^(s−lowered), the elements with no part in it. They have only the first
    /// `kept` of the variables x, and they have u = s − root only if `lowered` is positive.
    Eigenspaces { f: &'a Polynomial, lowered: usize, kept: usize, eigenspaces: &'a [Eigenspace] },
    /// One list, with the operator for this polynomial of D[s].
    Operator { f: &'a Polynomial, bernstein: &'a Polynomial },
    /// Generators of the annihilator of a product of powers, and with `with_ideal` then of the Bernstein-Sato ideal.
    Annihilator { polys: &'a [Polynomial], with_ideal: bool },
    /// Generators of the operators of order one in Ann fˢ.
    Logarithmic { f: &'a Polynomial },
    /// One list, with the minimal polynomial of an operator modulo a left ideal of D[s], written in s. It must exist.
    MinimalPolynomial { generators: &'a [Polynomial], operator: &'a Polynomial },
}

/// A generalised eigenspace of s on the quotient of a module by some polynomials.
#[derive(Hash)]
pub struct Eigenspace {
    pub root: Fraction,
    /// At least the multiplicity of the root.
    pub multiplicity: usize,
    pub modulo: Vec<Polynomial>,
}

pub struct Answer<P = Polynomial> {
    pub bernstein: BernsteinSato,
    pub lists: Vec<Vec<P>>,
}

impl<P: PartialEq> PartialEq for Answer<P> {
    fn eq(&self, other: &Self) -> bool {
        self.bernstein == other.bernstein && self.lists == other.lists
    }
}

#[derive(Hash)]
struct Asked<'a> {
    question: Question<'a>,
    dimension: usize,
}

impl Question<'_> {
    /// `dimension` is the number of the variables x.
    pub fn answer(self, dimension: usize, field: &CoefficientField, mode: Mode) -> Result<Answer> {
        let has_no_polynomials =
            matches!(self, Self::Bernstein { .. } | Self::LocalBernstein { .. } | Self::OnElement { .. });
        let asked = Asked { question: self, dimension };
        let (Answer { bernstein, lists }, values) = match has_no_polynomials {
            true => (modular::decide(&asked, field, mode)?, Vec::new()),
            false => modular::solve(&asked, field, mode)?,
        };
        let mut values = Values::from(values);
        Ok(Answer { bernstein, lists: lists.iter().map(|list| values.fill_all(list)).collect::<Result<_>>()? })
    }
}

impl Computation for Asked<'_> {
    type Shape = Answer<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let Answer { bernstein, lists } = self.at(place)?;
        let (supports, values): (_, Vec<_>) = lists.iter().map(|list| modular::taken_apart(list)).unzip();
        Ok((Answer { bernstein, lists: supports }, values.concat()))
    }
}

impl Asked<'_> {
    fn at<F: Field>(&self, place: &Place<F>) -> Result<Answer<Poly<F::Elem>>> {
        let (field, dimension) = (&place.field, self.dimension);
        let image = |poly: &Polynomial| place.faithful(std::slice::from_ref(poly)).map(|mut images| images.remove(0));
        let module = |f: &Polynomial| image(f).map(|f| PowerModule::new(field, &f, dimension));
        let lists = match self.question {
            Question::Bernstein { f } => return Ok(Answer { bernstein: module(f)?.bernstein()?, lists: Vec::new() }),
            Question::LocalBernstein { f } => {
                return Ok(Answer { bernstein: at_origin(&module(f)?)?, lists: Vec::new() });
            }
            Question::Loci { f, reduced_roots } => {
                let module = module(f)?;
                let loci = reduced_roots.iter().map(|&(root, multiplicity)| module.reduced().loci(root, multiplicity));
                loci.collect::<Result<Vec<_>>>()?.concat()
            }
            Question::OnElement { f, g, multiples, is_local } => {
                let module = module(f)?.times(&image(g)?);
                let quotient = module.modulo(&place.faithful(multiples)?);
                let mut factors = roots(field, quotient.minimal_polynomial()?)?;
                for (root, multiplicity) in factors.iter_mut().filter(|_| is_local) {
                    *multiplicity = quotient.multiplicity_at_origin(*root, *multiplicity)?;
                }
                return Ok(Answer { bernstein: BernsteinSato::from_factors(factors), lists: Vec::new() });
            }
            Question::Eigenspaces { f, lowered, kept, eigenspaces } => {
                let module = module(f)?.lowered(lowered);
                let is_kept = |variable: usize| variable < kept || variable == 2 * dimension && lowered > 0;
                let eliminating = Vec::from_iter((0..=2 * dimension).map(|variable| i64::from(!is_kept(variable))));
                parallel::try_map(eigenspaces, |Eigenspace { root, multiplicity, modulo }| {
                    module.modulo(&place.faithful(modulo)?).outside_eigenspace(
                        *root,
                        *multiplicity,
                        eliminating.clone(),
                    )
                })?
            }
            Question::Operator { f, bernstein } => vec![vec![module(f)?.operator(&image(bernstein)?)?]],
            Question::Annihilator { polys: [f], with_ideal: false } => vec![module(f)?.annihilator],
            Question::Annihilator { polys, with_ideal } => {
                let (algebra, polys) = (WeylAlgebra::new(field, dimension, polys.len()), place.faithful(polys)?);
                let grading = Grading::new(&polys, dimension, field.control());
                let operators = annihilator::by_elimination(&algebra, &polys, &grading);
                let ideal =
                    with_ideal.then(|| annihilator::bernstein_sato_ideal(&algebra, &polys, &operators, &grading));
                [operators].into_iter().chain(ideal).collect()
            }
            Question::Logarithmic { f } => {
                let polys = [image(f)?];
                let grading = Grading::new(&polys, dimension, field.control());
                vec![logarithmic::operators(&WeylAlgebra::new(field, dimension, 1), &polys[0], &grading)]
            }
            Question::MinimalPolynomial { generators, operator } => {
                let algebra = WeylAlgebra::new(field, dimension, 1);
                let weights = [vec![1; 2 * dimension], vec![2]].concat();
                let basis = Contest::new(&algebra, Degrees::new(weights), place.faithful(generators)?).finish();
                vec![vec![
                    algebra.polynomial_in_s(&Powers::new(&basis, &image(operator)?, &algebra.ring.one()).finish()),
                ]]
            }
        };
        Ok(Answer { bernstein: BernsteinSato::smooth(), lists })
    }
}

/// The roots of the global b-function, each as often as the origin lies in its loci.
fn at_origin<F: Field>(module: &PowerModule<F>) -> Result<BernsteinSato> {
    let mut factors = BernsteinSato::smooth().roots;
    for chain in module.bernstein()?.residue_polynomial() {
        factors.push((-chain.degree, module.reduced().multiplicity_at_origin(-chain.degree, chain.length)?));
    }
    Ok(BernsteinSato::from_factors(factors))
}
