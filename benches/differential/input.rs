//! Random input of a given size, written as both programs read it.

use algebra::arith::Random;

pub const VARIABLES: [&str; 8] = ["x", "y", "z", "u", "v", "w", "p", "q"];

pub struct Field {
    pub name: &'static str,
    /// What stands before the variables in a ring's declaration, and the statement after it.
    pub head: &'static str,
    pub relation: &'static str,
    /// Some of the coefficients are drawn from these, and the others are small integers.
    pub numbers: &'static [&'static str],
}

const ALGEBRAIC: &[&str] = &["a", "(a+1)", "(a-2)"];

pub const FIELDS: [Field; 8] = [
    Field { name: "Q", head: "0", relation: "", numbers: &["1/2", "5/3", "17"] },
    Field { name: "F32003", head: "32003", relation: "", numbers: &["1234", "9871"] },
    Field { name: "F3", head: "3", relation: "", numbers: &["1"] },
    Field { name: "F49", head: "(49,a)", relation: "", numbers: ALGEBRAIC },
    Field { name: "F32003(i)", head: "(32003,a)", relation: "minpoly=a^2+1;", numbers: ALGEBRAIC },
    Field { name: "Q(root)", head: "(0,a)", relation: "minpoly=a^5-a-1;", numbers: ALGEBRAIC },
    Field { name: "Q(a,b)", head: "(0,a,b)", relation: "", numbers: &["a", "b", "(a+1)"] },
    Field { name: "F32003(a)", head: "(32003,a)", relation: "", numbers: ALGEBRAIC },
];

/// The source of the input for one script.
pub struct Input<'a> {
    pub field: &'a Field,
    pub variables: usize,
    pub is_dense: bool,
    pub is_local: bool,
    pub size: usize,
    pub random: Random,
}

impl Input<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    pub fn number(&mut self) -> String {
        let sign = ["+", "-"][self.below(2)];
        match self.below(3) {
            0 => format!("{sign}{}", self.field.numbers[self.below(self.field.numbers.len())]),
            _ => format!("{sign}{}", [1, 2, 4, 5, 8][self.below(5)]),
        }
    }

    fn term(&mut self, degree: usize) -> String {
        let mut exponents = vec![0; self.variables];
        (0..degree).for_each(|_| exponents[self.below(self.variables)] += 1);
        let powers = VARIABLES.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
        self.number() + &String::from_iter(powers.map(|(name, exponent)| format!("*{name}^{exponent}")))
    }

    /// A sum of this many terms, with degrees in a range.
    pub fn terms(&mut self, count: usize, degrees: std::ops::RangeInclusive<usize>) -> String {
        let mut sum = String::from("(0");
        for _ in 0..count {
            let degree = degrees.start() + self.below(degrees.end() - degrees.start() + 1);
            sum += &self.term(degree);
        }
        sum + ")"
    }

    /// A polynomial of this degree. A dense one is the product of short sums, plus some terms.
    pub fn poly(&mut self, degree: usize) -> String {
        let sparse = self.terms(2 + 2 * degree, 0..=degree);
        if !self.is_dense {
            return sparse;
        }
        let mut linear = || VARIABLES[..self.variables].iter().fold(self.number(), |sum, name| sum + &self.number() + "*" + name);
        format!("((0{})^{}*(0{})^{}+{sparse})", linear(), degree / 2, linear(), degree.div_ceil(2))
    }

    /// Generators of a complete intersection. Each has a power of a variable as its leading term under the degree.
    pub fn ideal(&mut self, count: usize, degree: usize) -> String {
        let others = if self.is_local { degree..=degree + 2 } else { 0..=degree };
        let terms = if self.is_dense { 3 * degree } else { 3 };
        let generator = |name: &&str| format!("{name}^{degree}+{}", self.terms(terms, others.clone()));
        format!("ideal({})", Vec::from_iter(VARIABLES[..count].iter().map(generator)).join(","))
    }

    /// The declaration of a matrix `M`, whose entries have at most this degree.
    pub fn matrix(&mut self, rows: usize, columns: usize, degree: usize) -> String {
        let terms = if self.is_dense && degree > 0 { 3 } else { 1 };
        let least = usize::from(self.is_local).min(degree);
        let entries = Vec::from_iter((0..rows * columns).map(|_| self.terms(terms, least..=degree)));
        format!("matrix M[{rows}][{columns}]={};", entries.join(","))
    }

    /// An isolated singularity of this multiplicity.
    pub fn germ(&mut self, degree: usize) -> String {
        let powers = VARIABLES[..self.variables].iter().zip(degree + 1..).map(|(name, power)| format!("{name}^{power}+"));
        String::from_iter(powers) + &self.terms(if self.is_dense { 2 * degree } else { 3 }, degree..=degree + 2)
    }
}
