//! An operator and its recurrence as formulas.

use algebra::arith::{Field, Ring};
use algebra::field::{Number, Spelling};
use singularity::report::text::Plain;
use singularity::report::{Medium, writer};

use crate::exponents::Equation;
use crate::operator::Operator;

/// Writes an operator in one medium.
pub struct Notation<'a, M> {
    operator: &'a Operator,
    /// The name of t.
    variable: &'a str,
    medium: &'a M,
}

impl Equation {
    pub fn notation<'a, M>(&'a self, medium: &'a M) -> Notation<'a, M> {
        Notation { operator: &self.operator, variable: &self.variable, medium }
    }

    /// The operator as one formula.
    pub fn formula(&self, medium: &impl Medium) -> String {
        self.notation(medium).summands().join(" ")
    }
}

impl<M: Medium> Notation<'_, M> {
    fn is_latex(&self) -> bool {
        self.medium.spelling() == Spelling::Latex
    }

    /// A name for something else than t or a generator of the field.
    fn free_name(&self, wish: &str) -> String {
        let is_free = |name: &String| name != self.variable && !self.operator.field.names().contains(name);
        let mut names = [wish.to_owned()].into_iter().chain((0..).map(|index| format!("{wish}{index}")));
        self.name(&names.find(is_free).expect("the indices do not end"))
    }

    fn name(&self, name: &str) -> String {
        self.medium.names(&[name.to_owned()]).swap_remove(0)
    }

    fn expanded(&self, dense: &[Number], variable: &str) -> String {
        let field = &self.operator.field;
        writer(field, &[variable.to_owned()], self.medium).polynomial(&field.generator_ring(1).polynomial(dense))
    }

    /// A polynomial times further factors, with its sign in front. Its irreducible factors stand between `before` and
    /// `after`.
    fn product(&self, before: Option<String>, dense: &[Number], variable: &str, after: Option<String>) -> String {
        let (field, line) = (&self.operator.field, self.operator.field.generator_ring(1));
        let poly = line.polynomial(dense);
        let mut unit = poly.leading_coefficient();
        let mut factors = Vec::from_iter(before);
        let mut irreducible = line.factors(&poly);
        irreducible.sort_by_key(|factor| (factor.poly.degree_in(0), factor.poly.len()));
        for factor in irreducible {
            unit = field.div(&unit, &field.pow(&factor.poly.leading_coefficient(), factor.multiplicity as u64));
            let text = self.expanded(&line.to_dense(&factor.poly), variable);
            let base = if factor.poly.len() > 1 { format!("({text})") } else { text };
            factors.push(self.medium.power(base, factor.multiplicity));
        }
        factors.extend(after);
        let scalar = self.expanded(&[unit], variable);
        let (sign, scalar) = scalar.strip_prefix('-').map_or(("+", &scalar[..]), |rest| ("-", rest));
        factors.splice(0..0, (scalar != "1" || factors.is_empty()).then(|| scalar.to_owned()));
        format!("{sign} {}", factors.join(if self.is_latex() { " " } else { "*" }))
    }

    /// The summands tⁱ·Pᵢ(θ), each but the first with its sign.
    pub fn summands(&self) -> Vec<String> {
        let (t, theta) = (self.name(self.variable), self.free_name("theta"));
        let summand = |(i, poly): (usize, &Vec<Number>)| {
            (!poly.is_empty())
                .then(|| self.product((i > 0).then(|| self.medium.power(t.clone(), i)), poly, &theta, None))
        };
        without_first_plus(self.operator.by_powers_of_t().iter().enumerate().filter_map(summand).collect())
    }

    /// What θ stands for.
    pub fn theta(&self) -> String {
        let (t, theta) = (self.name(self.variable), self.free_name("theta"));
        if self.is_latex() { format!("{theta} = {t}\\,d/d{t}") } else { format!("{theta} = {t}*d/d{t}") }
    }

    /// The summands of the recurrence for the coefficients a(n), and its right side.
    pub fn recurrence(&self) -> Vec<String> {
        let (a, n) = (self.free_name("a"), self.free_name("n"));
        let summand = |(i, poly): (usize, &Vec<Number>)| {
            let term = if i == 0 { format!("{a}({n})") } else { format!("{a}({n}-{i})") };
            (!poly.is_empty()).then(|| self.product(None, poly, &n, Some(term)))
        };
        let summands = self.operator.recurrence();
        without_first_plus(summands.iter().enumerate().filter_map(summand).chain(["= 0".to_owned()]).collect())
    }
}

fn without_first_plus(mut summands: Vec<String>) -> Vec<String> {
    summands[0] = summands[0].strip_prefix("+ ").map_or_else(|| summands[0].replacen("- ", "-", 1), str::to_owned);
    summands
}

impl Equation {
    /// In powers of Dt = d/dt, as the package ore_algebra of Kauers, Jaroschek, Johansson and Mezzarobba reads it.
    pub fn for_ore_algebra(&self) -> String {
        let (notation, variable) = (self.notation(&Plain), &self.variable);
        let summand = |(k, poly): (usize, &Vec<Number>)| {
            let derivative =
                if k == 0 { String::new() } else { format!("*{}", Plain.power(format!("D{variable}"), k)) };
            (!poly.is_empty()).then(|| format!("({}){derivative}", notation.expanded(poly, variable)))
        };
        Vec::from_iter(self.operator.by_derivatives().iter().enumerate().rev().filter_map(summand)).join(" + ")
    }
}
