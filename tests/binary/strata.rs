//! `bl strata`.

use serde_json::{Value, json};

use crate::common::{run, shown_command};

#[test]
fn the_manual_shows_what_the_command_prints() {
    assert_eq!(shown_command("docs/strata.md").matches("stratum").count(), 7);
}

/// The special values are those that Gómez López found by another method.
#[test]
fn a_curve_with_two_puiseux_pairs() {
    let printed = run(&["strata", "(x^2-y^3)^3+x^6*y^2+t*y^8*(x^2-y^3)", "--params", "t", "--json"]).success();
    let report: Value = serde_json::from_str(&printed).unwrap();
    let zeros = Value::from_iter(report["strata"].as_array().unwrap().iter().map(|stratum| stratum["zero"].clone()));
    assert_eq!(zeros, json!([[], ["t+3"], ["7*t+10"], ["5*t+4"]]));
}

#[test]
fn what_is_no_family_is_refused_with_its_cause() {
    for (arguments, cause) in [
        ("x^2+a*y^3", "use --params a"),
        ("x^2+y^3 --params a", "a does not occur"),
        ("x^2+a*y^3+a --params a", "constant term is a"),
        ("x^2+a*y^3 --params a --vars x,y,a", "both a parameter and a variable"),
        ("x^2+y^3/a --params a", "divides by a parameter"),
        ("x^2+a*sin(y)^3 --params a", "need a polynomial"),
        ("x^2+sqrt(2)*a*y^3 --params a", "over the rational numbers"),
        ("x^2+a*y^3 --params a --roots", "not semi-quasihomogeneous"),
        ("x^2+a*y^3 --params a --exact", "not in the exact mode"),
        ("a*x^2+b*y^3+c*x^3+d*y^4 --params a,b,c,d", "at most 3"),
    ] {
        let message = run(&Vec::from_iter(["strata"].into_iter().chain(arguments.split(' ')))).failure();
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}
