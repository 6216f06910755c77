//! Rings as the language sees them: polynomial rings with names, and the rings of families.

use std::cell::Cell;
use std::rc::Rc;

use crate::arith::{Field, Ground, Rational};
use crate::family::{Family, Weyl};
use crate::lang::{Fault, Outcome};
use crate::memory;
use crate::poly::{GroundRing, MAX_VARIABLES, Monomial, Polynomial, Spelling, parse_exponent};

pub struct Ring {
    pub names: Vec<String>,
    pub polys: GroundRing,
    pub structure: Structure,
    short: Cell<bool>,
}

pub enum Structure {
    Plain,
    /// The ring in (s, x, ∂) in which the operators of a family are read. It sees the objects of `outer`.
    Operators {
        weyl: Weyl<Ground>,
        outer: Rc<Ring>,
    },
    /// The ring in (s, x) of a family over `base`. One from `gmsring` is a ring, and does not see the objects of
    /// `base`.
    Family {
        family: Box<Family>,
        base: Rc<Ring>,
        from_gmsring: bool,
    },
}

impl Ring {
    pub fn new(names: Vec<String>, polys: GroundRing, structure: Structure) -> Outcome<Rc<Self>> {
        Self::check_names(&names)?;
        Ok(Rc::new(Self { short: Cell::new(names.iter().all(|name| name.len() == 1)), names, polys, structure }))
    }

    pub fn check_names(names: &[String]) -> Outcome<()> {
        if names.len() > MAX_VARIABLES {
            return Err(Fault::limit(format!("a ring has at most {MAX_VARIABLES} variables")));
        }
        match names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
            Some((_, name)) => Err(Fault::new(format!("the name `{name}` is used twice among the variables"))),
            None => Ok(()),
        }
    }

    /// The ring of a family with the given parameters.
    pub fn of_family(parameters: &[String], family: Family, base: &Rc<Self>, from_gmsring: bool) -> Outcome<Rc<Self>> {
        let polys = family.ring.clone();
        let structure = Structure::Family { family: Box::new(family), base: base.clone(), from_gmsring };
        let ring = Self::new([parameters, &base.names].concat(), polys, structure)?;
        ring.set_short(base.is_short());
        Ok(ring)
    }

    pub fn is_family(&self) -> bool {
        matches!(self.structure, Structure::Family { from_gmsring: false, .. })
    }

    pub fn family(&self) -> Option<&Family> {
        match &self.structure {
            Structure::Family { family, .. } => Some(family),
            _ => None,
        }
    }

    /// The ring in x alone: this one, unless it belongs to a family.
    pub fn base(self: &Rc<Self>) -> &Rc<Self> {
        match &self.structure {
            Structure::Family { base, .. } => base,
            _ => self,
        }
    }

    /// The ring whose objects stay usable in this one.
    fn beneath(&self) -> Option<&Rc<Self>> {
        match &self.structure {
            Structure::Operators { outer: ring, .. } | Structure::Family { base: ring, from_gmsring: false, .. } => {
                Some(ring)
            }
            _ => None,
        }
    }

    /// This ring, and then those whose objects stay usable in it.
    pub fn and_beneath(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(Some(self), |ring| ring.beneath())
    }

    /// The names of the variables and then of the derivatives by all but the first `parameters` of them.
    pub fn with_derivatives(names: &[String], parameters: usize) -> Vec<String> {
        names.iter().cloned().chain(names[parameters..].iter().map(|name| format!("D{name}"))).collect()
    }

    pub fn is_short(&self) -> bool {
        self.short.get()
    }

    /// Short output needs names of one letter.
    pub fn set_short(&self, short: bool) {
        self.short.set(short && self.names.iter().all(|name| name.len() == 1));
    }

    pub fn spell(&self, poly: &Polynomial) -> String {
        (if self.is_short() { Spelling::Short } else { Spelling::Long }).polynomial(poly, &self.names)
    }

    pub fn variable_index(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    /// Reads `x2y`, if all its letters are variables.
    pub fn short_monomial(&self, mut word: &str) -> Outcome<Option<Monomial>> {
        let mut monomial = Monomial::one(self.names.len());
        while !word.is_empty() {
            let Some(variable) = word.get(..1).and_then(|letter| self.variable_index(letter)) else { return Ok(None) };
            let (digits, rest) =
                word[1..].split_at(word[1..].find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len() - 1));
            let exponent = if digits.is_empty() { 1 } else { parse_exponent(digits)? };
            (monomial, word) = (monomial.mul(&Monomial::power(self.names.len(), variable, exponent)), rest);
        }
        Ok(Some(monomial))
    }

    pub fn mul(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        match &self.structure {
            Structure::Operators { weyl, .. } => weyl.compose(a, b),
            _ => self.polys.mul(a, b),
        }
    }

    pub fn sum_of_products<'a>(&self, factors: impl Iterator<Item = (&'a Polynomial, &'a Polynomial)>) -> Polynomial {
        match &self.structure {
            Structure::Operators { weyl, .. } => self.polys.sum(factors.map(|(a, b)| weyl.compose(a, b))),
            _ => self.polys.sum_of_products(factors),
        }
    }

    pub fn is_commutative(&self) -> bool {
        !matches!(self.structure, Structure::Operators { .. })
    }

    /// Keeps operators of a family out of an operation that takes products to commute.
    pub fn check_commuting(&self, polys: &[&Polynomial], operation: &str) -> Outcome<()> {
        match &self.structure {
            Structure::Operators { weyl, .. } if !weyl.commute(polys) => Err(Fault::new(format!(
                "{operation} does not apply to operators in which a variable meets the derivative by it"
            ))
            .with_help("they do not commute: write the operator with +, * and ^")),
            _ => Ok(()),
        }
    }

    /// The element of the field that a rational number stands for.
    pub fn element(&self, number: &Rational) -> Outcome<Rational> {
        self.polys.field.rational(number).ok_or_else(|| Fault::new("division by zero in this characteristic"))
    }

    pub fn pow(&self, base: &Polynomial, exponent: u32) -> Polynomial {
        match &self.structure {
            Structure::Operators { weyl, .. } if !weyl.commute(&[base]) => {
                (0..exponent).fold(self.polys.one(), |power, _| weyl.compose(base, &power))
            }
            _ => self.polys.pow(base, exponent),
        }
    }

    /// A polynomial of another ring, with its i-th variable sent to `targets[i]`, or to zero.
    pub fn rename(&self, poly: &Polynomial, targets: &[Option<usize>]) -> Outcome<Polynomial> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let place = |image: Monomial, variable: usize| {
                Some(image.mul(&Monomial::power(self.names.len(), targets[variable]?, monomial.exponents()[variable])))
            };
            if let Some(image) = monomial.support().try_fold(Monomial::one(self.names.len()), place) {
                memory::push(&mut terms, (image.in_component(monomial.component), self.element(coefficient)?));
            }
        }
        Ok(self.polys.normalize(terms))
    }

    /// For each variable of `from`, the one here of the same name.
    pub fn namesakes(&self, from: &Self) -> Vec<Option<usize>> {
        from.names.iter().map(|name| self.variable_index(name)).collect()
    }

    /// The same polynomial in this ring, which must have all its variables.
    pub fn adopt(&self, poly: &Polynomial, from: &Self) -> Outcome<Polynomial> {
        let targets = self.namesakes(from);
        if self.polys.field.characteristic() != from.polys.field.characteristic() {
            return Err(Fault::new("the value belongs to a ring of another characteristic")
                .with_help("change to its ring with setring"));
        }
        match (0..targets.len()).find(|&variable| targets[variable].is_none() && poly.degree_in(variable) > 0) {
            Some(variable) => Err(Fault::new(format!(
                "the value involves {}, which is not among the variables {}",
                from.names[variable],
                self.names.join(",")
            ))),
            None => self.rename(poly, &targets),
        }
    }

    /// Coefficients can be mapped from ℚ, and from ℤ/p to itself and to ℚ.
    pub fn check_field_of(&self, source: &Self) -> Outcome<()> {
        match (source.polys.field.characteristic(), self.polys.field.characteristic()) {
            (from, to) if from == to || from == 0 || to == 0 => Ok(()),
            (from, to) => Err(Fault::new(format!("there is no map from characteristic {from} to characteristic {to}"))),
        }
    }

    /// This ring under a local degree ordering, for a family to lie over.
    pub fn local_fibre(&self) -> Outcome<GroundRing> {
        if !self.polys.order.is_local() {
            return Err(
                Fault::new("this needs a ring with a local ordering").with_help("declare the ring with `ds` or `ws`")
            );
        }
        Ok(GroundRing::new(&self.polys.field, self.polys.order.or_local_degree()))
    }

    pub fn characteristic_name(&self) -> String {
        match self.polys.field.characteristic() {
            0 => "QQ".to_owned(),
            p => format!("ZZ/{p}"),
        }
    }
}
