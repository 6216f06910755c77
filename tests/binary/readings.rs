//! Input that could be taken in two ways. `bl` says what it read, or refuses.

use serde_json::{Value, json};

use crate::common::*;

fn report(arguments: &[&str]) -> Value {
    records(&run(&[&["info", "--json"], arguments].concat()).success()).remove(0)
}

#[test]
fn each_dropped_remainder_and_each_short_power_gets_a_note() {
    let run = run_script("ring R = 0,(x,y),ds; x*y^5/(1-x); x2/x; x3/(1-x); xy^3; x2y^5; x*y^3;");
    let notes = Vec::from_iter(run.errors.lines());
    assert_eq!(notes.len(), 4, "{}", run.errors);
    for (note, reading) in notes.iter().zip(["xy5/(1-x) is -y5", "x3/(1-x)", "(xy)^3", "(x2y)^5"]) {
        assert!(note.contains(reading), "{note}");
    }
}

#[test]
fn an_element_of_a_finite_field_is_no_exponent() {
    assert!(run_script("ring R = 7,(x,y),dp; x^(5/6);").failure().contains("exponent"));
    assert_eq!(lines("ring R = 7,(x,y),dp; x^(4/2); x^(18/2);"), ["x2", "x9"]);
}

#[test]
fn arnolds_names_stand_for_their_normal_forms() {
    for (written, name) in [("A1", "A1"), ("A_7", "A7"), ("D4", "D4"), ("$E_{8}$", "E8"), ("E7", "E7")] {
        let found = report(&[written]);
        assert_eq!(json!([found["arnold"], found["reading"]]), json!([name, "name"]));
    }
    assert!(run(&["info", "W#1,1"]).failure().contains("not one germ"));
    assert_eq!(report(&["A₃"])["mu"], 3);
    assert_eq!(report(&["T[3,4,5]"])["mu"], 11);
    assert_eq!(report(&["D4", "--vars", "D"])["mu"], 3);
}

#[test]
fn the_name_of_a_family_is_refused_with_a_normal_form_that_has_it() {
    for name in ["X9", "J10", "E12", "E13", "Z11", "W13", "Q11", "S12", "U12", "E19", "Z18", "W17", "S17", "U16"] {
        let message = run(&["info", name]).failure();
        let form = message.split('\'').nth(2).unwrap();
        let parameters = if form.contains('b') { "a,b" } else { "a" };
        assert_eq!(report(&[form, "--params", parameters])["arnold"], name, "{message}");
    }
}

#[test]
fn a_series_is_cut_as_late_as_its_hodge_ideals_need() {
    let u = "(x+y^2)";
    let long_jet = format!("{u}^2-{u}^4/3+2*{u}^6/45-{u}^8/315+2*{u}^10/14175-2*{u}^12/467775+y^5");
    let hodge = |f: &str| report(&[f, "--vars", "x,y", "--hodge", "3"])["hodge"].take();
    assert_eq!(hodge("sin(x+y^2)^2+y^5"), hodge(&long_jet));
}

#[test]
fn a_picture_is_not_written_under_the_name_of_another_format() {
    let directory = tempfile::tempdir().unwrap();
    let run = finish(bl().current_dir(directory.path()).args(["info", "x2+y3", "--svg", "p.png"]), b"");
    assert!(run.failure().contains("SVG"));
    assert!(!directory.path().join("p.png").exists());
}

#[test]
fn work_of_a_known_size_is_refused_before_it_begins() {
    assert!(run_script("ring R = 0,x(1..1000)(1..1000)(1..1000),dp;").failure().contains("1000 variables"));
    assert!(run_script("ring R = 0,x(1..20),ds; maxideal(30);").failure().contains("limit"));
}
