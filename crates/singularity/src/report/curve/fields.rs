//! The report on a germ as JSON.

use algebra::arith::Rational;
use serde_json::{Map, Value, json};

use super::findings::Findings;
use super::writer::{SpelledSeries, Writer};
use crate::curves::Branch;
use crate::global::Reading;
use crate::report::json::{self, Written};
use crate::report::text::Plain;

pub fn json(
    Reading { hypersurface: curve, digits, form, findings }: &Reading<Findings>,
    written: Written<'_>,
) -> Map<String, Value> {
    let writer = Writer { curve, findings, medium: &Plain };
    let Findings { resolution, zeta, .. } = findings;
    let series = Vec::from_iter(findings.series.iter().map(|series| {
        let SpelledSeries { parameter, coordinates, relations } = writer.series(series);
        json!({ "parameter": parameter, "coordinates": coordinates, "order": series.order, "roots": relations })
    }));
    let branch = |Branch { divisor, exponent, class, characteristic, .. }: &Branch| {
        json!({
            "characteristic": characteristic.exponents(),
            "puiseux_pairs": Vec::from_iter(characteristic.puiseux_pairs().iter().map(|pair| [pair.m, pair.n])),
            "multiplicities": characteristic.multiplicities(),
            "semigroup": characteristic.semigroup(),
            "conductor": characteristic.conductor(),
            "exponent": exponent,
            "divisor": divisor,
            "class": class,
            "series": series[*class],
        })
    };
    let divisors = resolution.divisors.iter().map(|divisor| {
        json!({
            "N": divisor.order,
            "nu": divisor.nu,
            "self_intersection": divisor.self_intersection,
            "neighbours": divisor.neighbours,
            "proximate_to": divisor.proximate_to,
        })
    });
    let texts = |coefficients: &[Rational]| Vec::from_iter(coefficients.iter().map(Rational::to_string));
    let link = resolution.alexander_polynomial().into_iter().map(|factor| json!([factor.monomial, factor.exponent]));
    let found = vec![
        ("kind", json!("germ")),
        ("point", json!(writer.point())),
        ("reduced", json!(resolution.is_reduced())),
        ("delta", json!(resolution.delta())),
        ("mu", json!(resolution.milnor_number())),
        ("branches", resolution.branches.iter().map(branch).collect()),
        ("intersections", json!(resolution.intersections())),
        ("divisors", divisors.collect()),
        (
            "zeta",
            json!({
                "poles": json::counted(&zeta.poles),
                "are_roots": Vec::from_iter(zeta.poles.iter().map(|&(pole, _)| findings.is_root(pole))),
                "numerator": texts(&zeta.numerator),
                "denominator": texts(&zeta.denominator),
            }),
        ),
        ("monodromy_zeta", json!(Vec::from_iter(resolution.monodromy_zeta()))),
        ("cyclotomic", json!(Vec::from_iter(resolution.characteristic_polynomial().0))),
        ("link", link.collect()),
    ];
    let reading = json::reading(curve.spelled(&curve.f), *digits, form, curve.field(), written);
    json::object([json::subject(written, &curve.names), reading, found])
}
