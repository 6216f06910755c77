//! The branches and the divisors of a germ, described in any medium.

use algebra::field::{CoefficientField, Number, Spelling};
use algebra::poly::Monomial;

use super::findings::Findings;
use crate::curves::{Branch, Series};
use crate::global::Hypersurface;
use crate::report::describer::Describer;
use crate::report::{Line, Medium, provenance, writer};

/// A Puiseux series as text.
pub(super) struct SpelledSeries {
    pub parameter: String,
    pub coordinates: [String; 2],
    /// The generators that its field adds to that of f, with their minimal polynomials.
    pub relations: Vec<(String, String)>,
}

/// Writes the parts of the report in one medium.
pub(super) struct Writer<'a, M> {
    pub curve: &'a Hypersurface,
    pub findings: &'a Findings,
    pub medium: &'a M,
}

fn numbers(list: &[usize]) -> Vec<String> {
    list.iter().map(usize::to_string).collect()
}

/// A name with an index that counts from 0, and is shown from 1.
pub(super) fn indexed(letter: &str, index: usize, medium: &impl Medium) -> String {
    medium.names(&[format!("{letter}{}", index + 1)]).swap_remove(0)
}

impl<M: Medium> Writer<'_, M> {
    pub(super) fn point(&self) -> Option<Vec<String>> {
        let writer = writer(self.curve.field(), &[], self.medium);
        self.findings.point.as_ref().map(|point| point.iter().map(|coordinate| writer.number(coordinate)).collect())
    }

    pub(super) fn setting(&self) -> Vec<Line> {
        let point =
            self.point().map(|point| Describer(self.medium).formula("point", format!("({})", point.join(", "))));
        provenance(self.curve.field(), None, self.medium).into_iter().chain(point).collect()
    }

    /// A polynomial in one variable, from the constant term up.
    fn ascending(&self, field: &CoefficientField, name: &str, coefficients: &[Number]) -> String {
        let (names, line) = (self.medium.names(&[name.to_owned()]), field.generator_ring(1));
        let terms = coefficients.iter().zip(0..).filter(|(coefficient, _)| !coefficient.is_zero());
        let terms = terms.map(|(coefficient, power)| (Monomial::power(1, 0, power), coefficient.clone()));
        writer(field, &names, self.medium)
            .polynomial(&line.reordered(algebra::poly::MonomialOrder::local_degree(1)).collect(terms))
    }

    pub(super) fn series(&self, Series { field, coordinates, monomial, order }: &Series) -> SpelledSeries {
        let parameter = self.curve.free_name(&["t", "u", "w"]);
        let error = format!(
            "O({})",
            self.medium.power(self.medium.names(std::slice::from_ref(&parameter)).concat(), order + 1)
        );
        let coordinates = [0, 1].map(|index| {
            let mut coefficients = coordinates[index].clone();
            self.findings.point.iter().for_each(|point| coefficients[0] = point[index].clone());
            match self.medium.long(self.ascending(field, &parameter, &coefficients)) {
                exact if index == *monomial => exact,
                zero if zero == "0" => error.clone(),
                known => format!("{known}+{error}"),
            }
        });
        let relations =
            |field: &CoefficientField| field.relations(self.medium.spelling(), |names| self.medium.names(names));
        SpelledSeries {
            parameter,
            coordinates,
            relations: relations(field).split_off(relations(self.curve.field()).len()),
        }
    }

    fn totals(&self) -> Vec<Line> {
        let (resolution, describer) = (&self.findings.resolution, Describer(self.medium));
        let multiplicity = |branch: &Branch| branch.exponent * branch.characteristic.exponents()[0];
        let mut lines = vec![
            describer.formula("multiplicity", resolution.branches.iter().map(multiplicity).sum::<usize>()),
            describer.formula("branches", resolution.branches.len()),
            describer.formula("delta invariant", resolution.delta()),
            describer.formula("Milnor number", resolution.milnor_number()),
        ];
        let note = "delta, the Milnor number and the link are those of the reduced curve";
        lines.extend((!resolution.is_reduced()).then(|| Line::words("f is not reduced", note)));
        lines
    }

    fn class_of_branches(&self, class: usize) -> Vec<Line> {
        let (medium, describer) = (self.medium, Describer(self.medium));
        let members = Vec::from_iter(
            self.findings.resolution.branches.iter().enumerate().filter(|(_, branch)| branch.class == class),
        );
        let names = members.iter().map(|(index, _)| indexed("C", *index, medium)).collect();
        let Branch { exponent, characteristic, .. } = members[0].1;
        let mut lines =
            vec![Line::formulas(if members.len() > 1 { "conjugate branches" } else { "branch" }, ", ", names, medium)];
        lines.extend((*exponent > 1).then(|| describer.formula("exponent in f", exponent)));
        let SpelledSeries { coordinates, relations, .. } = self.series(&self.findings.series[class]);
        let equations = medium
            .names(&self.curve.names)
            .into_iter()
            .zip(coordinates)
            .map(|(name, series)| format!("{name} = {series}"));
        lines.push(Line::formulas("Puiseux series", ", ", equations.collect(), medium));
        let relations = Vec::from_iter(relations.iter().map(|(_, minimal)| format!("{minimal} = 0")));
        lines.extend((!relations.is_empty()).then(|| Line::formulas("where", ", ", relations, medium)));
        if characteristic.exponents() == [1] {
            return lines.into_iter().chain([Line::words("type", "smooth")]).collect();
        }
        let pairs = characteristic.puiseux_pairs().into_iter().map(|pair| format!("({},{})", pair.m, pair.n));
        let multiplicities = characteristic.multiplicities();
        let runs = multiplicities.chunk_by(|a, b| a == b).flat_map(|run| match run.len() {
            ..=3 => numbers(run),
            length => vec![medium.repeated(run[0].to_string(), length)],
        });
        lines.extend([
            Line::formulas("characteristic exponents", ", ", numbers(characteristic.exponents()), medium),
            Line::formulas("Puiseux pairs", " ", pairs.collect(), medium),
            Line::formulas("multiplicity sequence", ", ", runs.collect(), medium),
            Line::formulas("semigroup generators", ", ", numbers(&characteristic.semigroup()), medium),
            describer.formula("conductor", characteristic.conductor()),
        ]);
        lines
    }

    fn intersections(&self) -> Vec<Line> {
        let table = self.findings.resolution.intersections();
        let name = |index: usize| indexed("C", index, self.medium);
        let pairs = (0..table.len()).flat_map(|i| (i + 1..table.len()).map(move |j| (i, j)));
        let pieces = Vec::from_iter(pairs.map(|(i, j)| format!("({},{}) = {}", name(i), name(j), table[i][j])));
        Vec::from_iter((!pieces.is_empty()).then(|| Line::formulas("intersection numbers", ", ", pieces, self.medium)))
    }

    /// The head of the table, and a row for each divisor.
    pub(super) fn divisors(&self) -> Vec<[String; 5]> {
        let (resolution, medium) = (&self.findings.resolution, self.medium);
        let nu = if medium.spelling() == Spelling::Latex { "$\\nu$" } else { "nu" };
        let head = ["divisor", &medium.formula("N".to_owned()), nu, "self-intersection", "meets"].map(str::to_owned);
        let rows = resolution.divisors.iter().enumerate().map(|(index, divisor)| {
            let divisors = divisor.neighbours.iter().map(|&neighbour| indexed("E", neighbour, medium));
            let met = Vec::from_iter(
                divisors.chain(resolution.branches_at(index).map(|(branch, _)| indexed("C", branch, medium))),
            );
            let numbers = [divisor.order as i64, divisor.nu as i64, divisor.self_intersection];
            let [order, nu, self_intersection] = numbers.map(|number| medium.formula(number.to_string()));
            let met = Vec::from_iter(met.into_iter().map(|name| medium.formula(name))).join(", ");
            [medium.formula(indexed("E", index, medium)), order, nu, self_intersection, met]
        });
        if resolution.divisors.is_empty() { Vec::new() } else { [head].into_iter().chain(rows).collect() }
    }

    /// The sections before the table of the divisors.
    pub(super) fn branches(&self) -> Vec<Vec<Line>> {
        let classes = (0..self.findings.series.len()).map(|class| self.class_of_branches(class));
        [self.totals()]
            .into_iter()
            .chain(classes)
            .chain([self.intersections()])
            .filter(|lines| !lines.is_empty())
            .collect()
    }
}
