//! The lines about the invariants, for any medium.

use algebra::arith::{Fraction, from_fraction};

use super::{Line, Medium, bernstein_factors};
use crate::invariants::{Monodromy, Profile, SpectralPairs, SpectrumSum, Variance};

pub struct Describer<'a, M>(pub &'a M);

impl<M: Medium> Describer<'_, M> {
    pub fn fraction(&self, fraction: Fraction) -> String {
        self.0.number(&from_fraction(fraction))
    }

    pub fn formula(&self, label: &'static str, formula: impl ToString) -> Line {
        Line::one(label, self.0.formula(formula.to_string()))
    }

    pub fn counted(&self, label: &'static str, rows: &[(Fraction, usize)]) -> Line {
        let pieces = rows.iter().map(|&(number, count)| self.0.repeated(self.fraction(number), count));
        Line::formulas(label, ", ", pieces.collect(), self.0)
    }

    pub fn numbers(&self, profile: &Profile) -> Vec<Line> {
        let is_quasihomogeneous = profile.milnor_number == profile.tjurina_number;
        let lines = [
            self.formula("Milnor number", profile.milnor_number),
            self.formula("Tjurina number", profile.tjurina_number),
            self.formula("multiplicity", profile.multiplicity),
            self.formula("corank", profile.corank),
            Line::words("quasihomogeneous", if is_quasihomogeneous { "yes" } else { "no" }),
        ];
        let name = profile.arnold_name.as_ref().map(|name| self.formula("Arnold's name", self.0.class(name)));
        lines.into_iter().chain(name).collect()
    }

    pub fn roots(&self, profile: &Profile) -> Vec<Line> {
        let spectrum = &profile.spectrum;
        let level = |label, level: i64, otherwise| {
            if level < 0 { Line::words(label, otherwise) } else { self.formula(label, level) }
        };
        let shifted = profile.shifted_roots().into_iter().map(|root| (root, 1));
        let jumps = spectrum.jumping_numbers(profile.variables).into_iter();
        let jumps = jumps.map(|(number, count)| (number, if number == 1.into() { 1 } else { count }));
        vec![
            Line::formulas("b-function", "", bernstein_factors(&profile.bernstein, self.0), self.0),
            self.formula("log canonical threshold", self.fraction(spectrum.log_canonical_threshold())),
            self.formula("minimal exponent", self.fraction(spectrum.minimal_exponent())),
            self.counted("shifted roots", &Vec::from_iter(shifted)),
            self.counted("jumping numbers", &Vec::from_iter(jumps)),
            level("Du Bois level", spectrum.du_bois_level(), "not Du Bois"),
            level("rational level", spectrum.rational_level(), "not rational"),
        ]
    }

    pub fn spectra(&self, pairs: &SpectralPairs) -> Vec<Line> {
        let weighted = pairs.pairs.iter().map(|pair| {
            self.0.repeated(format!("({},{})", self.fraction(pair.number), pair.weight), pair.multiplicity)
        });
        vec![
            self.counted("spectrum", &pairs.spectrum().numbers),
            Line::formulas("spectral pairs", ", ", weighted.collect(), self.0),
        ]
    }

    pub fn beside_the_spectrum(&self, profile: &Profile) -> Vec<Line> {
        let Variance { value: variance, bound } = profile.spectrum.variance(profile.variables);
        let relation = match variance.cmp(&bound) {
            std::cmp::Ordering::Less => "below",
            std::cmp::Ordering::Equal => "equal to",
            std::cmp::Ordering::Greater => "ABOVE",
        };
        let [variance, bound] = [variance, bound].map(|number| self.0.formula(self.0.number(&number)));
        vec![
            if profile.milnor_number == profile.tjurina_number {
                Line::words("Tjurina spectrum", "the same as the spectrum")
            } else {
                self.counted("Tjurina spectrum", &profile.tjurina_spectrum.numbers)
            },
            self.formula("geometric genus", SpectrumSum::from(&profile.spectrum).geometric_genus()),
            Line {
                label: "variance",
                pieces: vec![variance, format!("{relation} Hertling's bound {bound}")],
                separator: ", ",
            },
        ]
    }

    pub fn monodromy(&self, monodromy: &Monodromy) -> Vec<Line> {
        let medium = self.0;
        let factors = monodromy.cyclotomic_factors().into_iter().map(|(d, e)| medium.power(medium.cyclotomic(d), e));
        let blocks = monodromy.rational_blocks().into_iter().map(|blocks| {
            let factor = medium.formula(medium.cyclotomic(blocks.order));
            format!("{} of size {} at each root of {factor}", blocks.count, blocks.size)
        });
        let label = "order of the monodromy";
        vec![
            Line::formulas("characteristic polynomial", " ", factors.collect(), medium),
            monodromy.order().map_or_else(|| Line::words(label, "infinite"), |order| self.formula(label, order)),
            Line { label: "Jordan blocks", pieces: blocks.collect(), separator: "; " },
        ]
    }
}
