//! The results, against the paper, recorded values and theorems.

use crate::common::*;
use brieskorn::{Error, Germ};

#[test]
fn the_five_invariants_of_all_recorded_germs() {
    let (expected, path) = (cases("invariants"), in_project("tests/data/invariants.jsonl"));
    let found = records(&run(&["survey", path.to_str().unwrap()]).success());
    assert_eq!((found.len(), expected.len()), (230, 230));
    for (found, expected) in found.iter().zip(&expected) {
        for field in ["name", "f", "vars", "mu", "tau", "bernstein", "sppairs", "monodromy"] {
            assert_eq!(found[field], expected[field], "{field} of {}", expected["f"]);
        }
    }
}

#[test]
fn the_exact_mode_gives_the_recorded_values() {
    let small: Vec<_> = cases("invariants").into_iter().filter(|case| case["mu"].as_u64().unwrap() <= 16).collect();
    let input: String = small.iter().map(|case| format!("{case}\n")).collect();
    let found = records(&finish(bl().args(["survey", "-", "--exact"]), input.as_bytes()).success());
    assert_eq!(found.len(), small.len());
    for (found, expected) in found.iter().zip(&small) {
        for field in ["mu", "tau", "bernstein", "sppairs", "monodromy"] {
            assert_eq!(found[field], expected[field], "{field} of {}", expected["f"]);
        }
    }
}

#[test]
fn the_exact_mode_finds_the_lattice_without_primes() {
    let script = "ring R=0,(x,y),ds; poly f=x5+x2y2+y5; def m=monodromy(f); def t=tmatrix(f); def G=gmsring(f,\"s\");";
    assert!(run(&["--stats", "-c", &format!("option(exact); {script}")]).errors.contains("primes: none"));
    let errors = run(&["--stats", "-c", script]).errors;
    assert!(!errors.contains("primes: none") && errors.contains("order reached: K = 4"), "{errors}");
}

#[test]
fn a_second_invariant_does_not_start_again() {
    let errors =
        run(&["--stats", "-c", "ring R=0,(x,y),ds; poly f=x5+x2y2+y5; bernstein(f); monodromy(f); sppairs(f);"]).errors;
    let runs = errors.lines().find_map(|line| line.strip_prefix("standard basis")?.split_whitespace().next());
    assert_eq!(runs, Some("2"), "one run for each of two primes:\n{errors}");
}

/// For (6,6,7; 3,3,3) and (6,6,7; 4,4,4) the paper has 48 and 52, which leave out the factor s+1 that its other
/// columns count.
#[test]
fn the_first_table_of_the_paper() {
    for (f, mu, degree) in [
        ("x6+y6+z6+x4y4z4", 125, 13),
        ("x7+y7+z7+x2y2z2", 167, 28),
        ("x7+y7+z7+x2y2z3", 216, 17),
        ("x9+y9+z9+x3y3z3", 512, 23),
        ("x6+y6+z7+x2y2z2", 138, 60),
        ("x6+y6+z7+x3y3z3", 150, 49),
        ("x6+y6+z7+x4y4z4", 150, 53),
        ("x6+y7+z7+x2y2z2", 152, 62),
    ] {
        let germ = Germ::parse(f).unwrap();
        assert_eq!((germ.milnor_number().unwrap(), germ.bernstein_sato().unwrap().degree()), (mu, degree), "{f}");
    }
}

#[test]
fn the_example_of_the_paper() {
    let found = lines(
        "ring R=0,(x,y),ds; family B=brieskorn(x5+x2y2+y5);
         vdim(B); string(kbase(B)); string(lead(std(B))); string(std(B)); string(cofactors(B)); partialstd(B)[4];
         matrix A=tjet(B,2); A[1,1], A[1,5], A[1,11], A[2,10], A[3,9], A[11,11]; B;",
    );
    let expected = [
        "11",
        "y5,y4,y3,y2,xy,y,x4,x3,x2,x,1",
        "2x2y,2xy2,5x5,10y6",
        "2x2y+5y4,2xy2+5x4,5x5-5y5,10y6+25x3y4",
        "0,1,x,-2xy,1,0,-y,2y2+5x3",
        // The paper omits −2sy, which comes from the derivatives acting on the cofactors.
        "10*y^6+25*x^3*y^4-2*s*y+2*s*x*y*Dx-2*s*y^2*Dy-5*s*x^3*Dy",
        "3/2s -25/4s -1/2 -75/16s -1/4s 1/2s",
    ];
    assert_eq!(found[..expected.len()], expected);
    assert_eq!(found[found.len() - 2..], ["// deg(s) = -7", "// N_K = 7K+2 for K <= 0"]);
}

#[test]
fn the_recorded_cokernels() {
    for case in cases("families") {
        let operators: Vec<&str> =
            case["operators"].as_array().unwrap().iter().map(|operator| operator.as_str().unwrap()).collect();
        let (variables, parameters, operators) = (text(&case, "vars"), text(&case, "params"), operators.join(","));
        let script = format!(
            "ring R=0,({variables}),ds; family F=({parameters}),({operators});
             for (int k=1;k<=4;k++) {{ cokerdim(F,k); }}"
        );
        assert_eq!(format!("[{}]", lines(&script).join(",")), case["cokerdim"].to_string(), "{}", case["name"]);
    }
}

#[test]
fn a_presentation_has_the_minimal_relations() {
    // Here s = xy, which kills x, y and itself.
    let found =
        lines("ring R=0,(x,y),ds; family F=(s),(x2,xy-s,y2); string(kbase(F)); module M=presentation(F,5); string(M);");
    assert_eq!(found, ["y,x,1", "s*gen(1),s*gen(2),s2*gen(3)"]);
}

#[test]
fn the_good_basis_identity_holds_to_a_high_order() {
    for (variables, f, largest_block, order) in [
        ("x,y", "x5+x2y2+y5", 2, 6),
        ("x,y", "((x+y2)^2+y3)*((x+y2)^3+y2)", 2, 6),
        ("x,y", "x7+y5+x3y3+x5y2", 1, 6),
        ("x,y,z", "x3+y4+z5+xyz", 2, 6),
        ("x,y,z", "x7+y7+z7+x2y2z2", 3, 3),
        ("x,y,z,w", "x5+y5+z5+w5+xyzw", 3, 3),
    ] {
        // t acts on p(s,x) as f·p + s²·∂p/∂s.
        let found = lines(&format!(
            "ring R=0,({variables}),ds; poly f={f}; list l=tmatrix(f); intvec sizes=monodromy(f)[2];
             family B=brieskorn(f);
             matrix h=matrix(goodbasis(f,{order}+1));
             matrix defect=f*h+s2*diff(h,s)-h*(l[1]+s*l[2]);
             size(gmsnf(ideal(defect),{order})[1]); subst(h,s,0)==matrix(l[4])*matrix(l[3]); det(l[3])!=0; sizes;"
        ));
        assert_eq!(found[..3], ["0", "1", "1"], "{f}");
        assert_eq!(found[3].split(',').map(|size| size.parse().unwrap()).max(), Some(largest_block), "{f}");
    }
}

#[test]
fn the_filtrations_are_singulars_as_flags() {
    for case in cases("filtrations") {
        let (call, layers) = match text(&case, "call") {
            "endvfilt" => ("endvfilt(vfilt(f))", 3),
            "vfilt" => ("vfilt(f)", 3),
            _ => ("vwfilt(f)", 4),
        };
        let mut script = format!(
            "ring R=0,({}),ds; poly f={}; list l={call}; string(l[1]); string(l[{layers}+1]); module ours, theirs;",
            text(&case, "vars"),
            text(&case, "f")
        );
        let mut expected = vec![text(&case, "numbers"), text(&case, "basis")];
        for (index, layer) in case["layers"].as_array().unwrap().iter().enumerate().rev() {
            script += &format!("ours=ours+l[{layers}][{index}+1]; theirs=theirs+module({});", layer.as_str().unwrap());
            script += "size(reduce(ours,theirs)), size(reduce(theirs,ours));";
            expected.push("0 0");
        }
        assert_eq!(lines(&script), expected, "{call} for {}", case["f"]);
    }
}

#[test]
fn results_with_rational_entries_do_not_depend_on_the_mode_or_the_threads() {
    let script = "ring R=0,(x,y),ds; poly f=(x+2y)^4+1000003*x2y3+y7; tmatrix(f); vwfilt(f); goodbasis(f,2);
                  family B=brieskorn(f); tjet(B,3); NF(f*x,B,2);";
    let expected = run(&["-c", script]).success();
    assert_eq!(run(&["--exact", "-c", script]).success(), expected);
    assert_eq!(run(&["--threads", "1", "-c", script]).success(), expected);
}

#[test]
fn the_ordering_of_the_ring_does_not_matter() {
    let script = |ordering: &str| {
        format!("ring R=0,(x,y),{ordering}; poly f=(y2+x3)*(y2+x3+x2y); bernstein(f); sppairs(f); monodromy(f);")
    };
    let expected = run_script(script("ds")).success();
    assert!(expected.contains("=-4/7\n"));
    for (ordering, notes) in [("ls", 0), ("Ws(3,2)", 0), ("dp", 1), ("(lp(1),ds)", 1)] {
        let run = run_script(script(ordering));
        assert_eq!(
            run.errors.matches("the result is: it describes the germ at the origin").count(),
            notes,
            "{ordering}"
        );
        assert_eq!(run.success(), expected, "{ordering}");
    }
}

#[test]
fn many_variables() {
    let script =
        "ring R=0,(x(1..100)),ds; poly f=x(1)^2+x(2)^3; for (int i=3;i<=100;i++) { f=f+x(i)^2; } milnor(f), minexp(f);";
    assert_eq!(lines(script), ["2 299/6"]);
}

#[test]
fn semicontinuity_looks_at_all_intervals() {
    let found = lines(
        "ring R=0,(x,y),ds; spissemicont(list(ideal(0),intvec(-1))); spissemicont(list(ideal(0,1/2),intvec(-1,1)));
         string(spsemicont(spectrum(x4+y4), list(spectrum(x2+y3),spectrum(x2+y2))));",
    );
    assert_eq!(found, ["0", "0", "3,0,2,2,1,4,0,6"]);
}

#[test]
fn the_library_names_the_cause() {
    assert!(matches!(Germ::parse("1+x^2"), Err(Error::NonzeroAtOrigin(_))));
    assert!(matches!(Germ::parse("x+y^2"), Err(Error::Smooth(_))));
    assert!(matches!(Germ::parse("(x+y)^2").unwrap().spectrum(), Err(Error::NotIsolated(_))));
    assert!(matches!(Germ::parse("x^9000+y^9000+z^9000").unwrap().bernstein_sato(), Err(Error::Limit(_))));
    assert_eq!(Germ::parse("x^3+y^4").unwrap().exact().bernstein_sato().unwrap().degree(), 7);
}

#[test]
fn a_truncated_basis_is_not_trusted_beyond_its_degree() {
    let script = "ring R = 0,(x,y),ds; degBound = 2; noether = y20; ideal I = std(ideal(x2+y2,xy));
                  degBound = 0; noether = 0; vdim(I); reduce(y3,I);";
    assert_eq!(lines(script), ["4", "0"]);
    assert_eq!(lines("ring R = 0,(x,y),dp; degBound = 2; ideal I = std(ideal(x2,y3)); degBound = 0; vdim(I);"), ["6"]);
}

#[test]
fn a_vector_keeps_its_terms_in_a_reduction_with_a_unit() {
    let script = "ring R = 0,(x,y),ds; module N = std(module([x-xy-y2],[y4])); string(reduce([x],N,poly(1)));";
    assert_eq!(lines(script), ["y2*gen(1)+y3*gen(1)"]);
}
