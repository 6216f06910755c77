//! The entry point: a polynomial with a critical point at the origin.

use super::hodge_ideals::Memo;
use super::sparse_coordinates::Purpose;
use std::fmt;
use std::sync::OnceLock;

use super::computation::{Analysis, Invariants, Rest};
use super::{BernsteinSato, Essence, Monodromy, SpectralPairs, Spectrum};
use crate::arith::Mode;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::ground::{Ground, Number, Polynomial, Spelling, Writer, modular};
use crate::ideal::Ideal;
use crate::notation::{Declarations, Digits, Form};
use crate::poly::{Monomial, MonomialOrder, PolyRing};

/// A refusal that is plain from the terms waits for the dimension only this long: a fraction of a second.
pub(super) const BRIEF_WORK: usize = 1 << 25;

/// Below this Milnor number, the other invariants cost so little that they come with the b-function.
const SMALL: f64 = 40.0;

/// The germ at the origin of a polynomial or power series. It keeps what it has computed, so a second
/// invariant does not start again.
///
/// ```
/// use brieskorn::Germ;
///
/// let cusp = Germ::parse("x^2 + y^3")?;
/// assert_eq!(cusp.milnor_number()?, 2);
/// assert_eq!(cusp.bernstein_sato()?.to_string(), "(s+5/6)(s+1)(s+7/6)");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Debug)]
pub struct Germ {
    /// Ordered by `ds`.
    pub(crate) f: Polynomial,
    pub(crate) names: Vec<String>,
    pub(crate) mode: Mode,
    /// How an ambiguous text was read.
    pub(crate) digits: Option<Digits>,
    pub(crate) form: Form,
    /// For a power series, the order of the jet that stands for it.
    pub(crate) jet_order: Option<i64>,
    pub(super) essence: Essence,
    pub(super) milnor_number: OnceLock<usize>,
    pub(super) tjurina_number: OnceLock<usize>,
    pub(super) pairs: OnceLock<SpectralPairs>,
    pub(super) bernstein: OnceLock<BernsteinSato>,
    pub(super) rest: OnceLock<Rest>,
    pub(super) filtrations: Memo,
}

impl Germ {
    /// Reads a polynomial as Singular, Sage, Macaulay2 or LaTeX writes it, in the variables that occur in it.
    ///
    /// Digits after a letter may be a power or part of a name. The reading that gives an isolated
    /// singularity is taken; if both or neither do, this fails and [`parse_in`](Self::parse_in) is needed.
    ///
    /// It may have roots of rational numbers, quotients, and the functions of analysis, as in `sin(x)^2+sqrt(2)*y^3`.
    /// A power series is replaced by a jet that determines it.
    ///
    /// An equation stands for its left side minus its right side. `f = …` and `f(x,y) = …` are definitions:
    /// their left side is one letter, perhaps with an index or a list of variables, that does not occur on the right.
    ///
    /// ```
    /// use brieskorn::Germ;
    ///
    /// assert_eq!(Germ::parse("xy = z^3")?.to_string(), "x*y-z^3");
    /// assert_eq!(Germ::parse("f(x,y) = x^2+y^3")?.to_string(), "x^2+y^3");
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, &Declarations::default(), Mode::Modular, &Control::default())
    }

    /// Reads a polynomial in the given variables.
    ///
    /// ```
    /// let node = brieskorn::Germ::parse_in("x1*x2", &["x1", "x2"])?;
    /// assert_eq!(node.spectrum()?.numbers().len(), 1);
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn parse_in(text: &str, variables: &[&str]) -> Result<Self> {
        let variables = Some(variables.iter().map(|&name| name.to_owned()).collect());
        Self::read(text, &Declarations { variables, ..Declarations::default() }, Mode::Modular, &Control::default())
    }

    /// The same germ, with all work done over its own field. That is slower than the default, and involves no chance.
    #[must_use]
    pub fn exact(self) -> Self {
        Self::unchecked(self.f, self.names, self.essence, Mode::Exact)
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// The Milnor number μ.
    pub fn milnor_number(&self) -> Result<usize> {
        self.codimension(&self.milnor_number, false)
    }

    /// The Tjurina number τ.
    pub fn tjurina_number(&self) -> Result<usize> {
        self.codimension(&self.tjurina_number, true)
    }

    /// The local Bernstein-Sato polynomial.
    pub fn bernstein_sato(&self) -> Result<&BernsteinSato> {
        if let Some(known) = self.bernstein.get().or_else(|| Some(&self.rest.get()?.bernstein)) {
            return Ok(known);
        }
        if self.mode == Mode::Modular && self.essence.milnor_bound() < SMALL {
            return Ok(&self.rest()?.bernstein);
        }
        let roots = self.explained(|| self.essence.roots(self.mode))?;
        self.milnor_number.get_or_init(|| roots.eigenvalues.len());
        Ok(self.bernstein.get_or_init(|| roots.bernstein()))
    }

    /// The Jordan form of the monodromy.
    pub fn monodromy(&self) -> Result<&Monodromy> {
        Ok(&self.rest()?.monodromy)
    }

    /// The spectral pairs.
    pub fn spectral_pairs(&self) -> Result<&SpectralPairs> {
        self.analysed(&self.pairs, true)
    }

    /// The spectrum.
    pub fn spectrum(&self) -> Result<Spectrum> {
        Ok(self.spectral_pairs()?.spectrum())
    }

    pub(super) fn rest(&self) -> Result<&Rest> {
        self.analysed(&self.rest, false)
    }

    fn analysed<'a, T>(&'a self, cell: &'a OnceLock<T>, pairs_only: bool) -> Result<&'a T> {
        if cell.get().is_none() {
            let analysis = Analysis::new(&self.essence, pairs_only);
            let Invariants { pairs, rest } = self.explained(|| modular::decide(&analysis, self.field(), self.mode))?;
            self.milnor_number.get_or_init(|| pairs.count());
            self.pairs.get_or_init(|| pairs);
            if let Some(rest) = rest {
                self.tjurina_number.get_or_init(|| rest.tjurina.count());
                self.rest.get_or_init(|| rest);
            }
        }
        cell.get().ok_or_else(|| Error::inconsistent("the analysis left out an invariant"))
    }

    fn codimension(&self, cell: &OnceLock<usize>, with_f: bool) -> Result<usize> {
        if let Some(&known) = cell.get() {
            return Ok(known);
        }
        let number = self.explained(|| {
            // The coordinates that suit the lattice may slow a standard basis down.
            let essence = Essence::new(&self.f, self.names.len(), self.field(), Purpose::Codimension);
            essence.codimension(with_f, self.mode)?.ok_or_else(Error::not_isolated)
        })?;
        let number =
            usize::try_from(&number).map_err(|_| Error::limit(format!("{number} does not fit a machine word")))?;
        Ok(*cell.get_or_init(|| number))
    }

    /// Runs work that may find the germ not to be isolated, and then tells the dimension of its singular locus.
    pub(crate) fn explained<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        Control::guard(|| match work() {
            Err(Error::NotIsolated(_)) => {
                let Essence { ring, f, .. } = &self.essence;
                let dimension = Ideal::new(ring, &ring.gradient(f), self.mode).dimension()?;
                Err(Error::NotIsolated(format!("the singular locus has dimension {dimension}")))
            }
            outcome => outcome,
        })
    }

    /// Whether this is the germ of f, whose terms may come in any order.
    pub(crate) fn is_given_by(&self, f: &Polynomial, names: &[String], field: &Ground) -> bool {
        let order = MonomialOrder::local_degree(names.len());
        let has_term = |(monomial, coefficient): &(Monomial, Number)| {
            let place = self.f.terms().binary_search_by(|(own, _)| order.compare(monomial, own));
            place.is_ok_and(|place| self.f.terms()[place].1 == *coefficient)
        };
        self.names == names && self.field() == field && self.f.len() == f.len() && f.terms().iter().all(has_term)
    }

    pub(crate) fn field(&self) -> &Ground {
        &self.essence.ring.field
    }

    /// Refuses at once whatever can be seen in the terms of f. Their order does not matter.
    pub(crate) fn new(f: &Polynomial, names: &[String], field: &Ground, mode: Mode) -> Result<Self> {
        let plain = PolyRing::new(field, MonomialOrder::local_degree(names.len()));
        let f = plain.sum([f.clone()]);
        let (lead, coefficient) = f.lead().ok_or_else(|| Error::NotIsolated("f is zero".to_owned()))?;
        match lead.support().next() {
            None => return Err(Error::NonzeroAtOrigin(Writer::new(Spelling::Plain, field, names).number(coefficient))),
            Some(variable) if lead.degree() == 1 => return Err(Error::Smooth(names[variable].clone())),
            Some(_) => {}
        }
        if let Some(reason) = plain_reason_against_isolation(&f, names) {
            let dimension = Ideal::new(&plain, &plain.gradient(&f), Mode::Modular).dimension_within(BRIEF_WORK)?;
            let locus = dimension
                .map_or_else(String::new, |dimension| format!(", and the singular locus has dimension {dimension}"));
            return Err(Error::NotIsolated(reason + &locus));
        }
        let essence = Essence::new(&f, names.len(), &plain.field, Purpose::Lattice);
        Ok(Self::unchecked(f, names.to_vec(), essence, mode))
    }

    fn unchecked(f: Polynomial, names: Vec<String>, essence: Essence, mode: Mode) -> Self {
        Self {
            f,
            names,
            mode,
            digits: None,
            form: Form::Polynomial,
            jet_order: None,
            essence,
            milnor_number: OnceLock::new(),
            tjurina_number: OnceLock::new(),
            pairs: OnceLock::new(),
            bernstein: OnceLock::new(),
            rest: OnceLock::new(),
            filtrations: Memo::default(),
        }
    }
}

pub(super) fn is_critical_axis(f: &Polynomial, axis: usize) -> bool {
    f.monomials().all(|monomial| monomial.degree() > i64::from(monomial.exponents()[axis]) + 1)
}

fn plain_reason_against_isolation(f: &Polynomial, names: &[String]) -> Option<String> {
    let is_missing = |&variable: &usize| f.degree_in(variable) == 0;
    let missing = (0..names.len())
        .find(is_missing)
        .map(|variable| format!("f does not contain the variable {}", names[variable]));
    missing.or_else(|| {
        (0..names.len())
            .find(|&axis| is_critical_axis(f, axis))
            .map(|axis| format!("every point of the {}-axis is critical", names[axis]))
    })
}

impl fmt::Display for Germ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Writer::new(Spelling::Plain, self.field(), &self.names).polynomial(&self.f))
    }
}
