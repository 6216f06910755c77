//! A value is never read in the wrong ring, and degenerate arguments get their answer.

use super::run;

#[track_caller]
fn in_plane(script: &str) -> String {
    run(&format!("ring R = 0,(x,y),ds; {script}"))
}

#[test]
fn a_value_of_another_ring_is_refused() {
    for script in [
        "proc p { ring S = 0,(a,b,c),dp; parameter poly f; } p(x+y2);",
        "proc p { ring S = 0,(x,y),dp; parameter list #; } p(1,list(x));",
        "proc p { ring S = 7,x,dp; parameter number n; } p(1/7);",
        "proc p { ring S = 0,(x,y),ds; return(list(x)); } p();",
        "x; ring S = 0,(a,b,c),dp; _+c;",
    ] {
        assert!(in_plane(script).contains("of another ring"), "{script}: {}", in_plane(script));
    }
}

#[test]
fn a_value_of_the_ring_beneath_is_lifted() {
    let family = "poly f = x2+y3; attrib(f,\"w\",list(y)); family B = brieskorn(f);";
    assert_eq!(in_plane(&format!("{family} attrib(f,\"w\")[1]+y;")), "2y");
    assert_eq!(in_plane(&format!("{family} attrib(f,\"v\",s); attrib(f,\"w\")[1]*attrib(f,\"v\");")), "sy");
    assert_eq!(in_plane(&format!("{family} setring R; proc p {{ setring B; parameter poly g; s*g; }} p(y);")), "sy");
}

#[test]
fn a_number_is_an_element_of_its_field() {
    assert_eq!(run("ring R = 7,(x,y),ds; number g = spgamma(list(ideal(1,2),intvec(1,1))); g, g == 2;"), "2 1");
}

#[test]
fn operators_multiply_in_the_weyl_algebra_or_not_at_all() {
    let family = |operator: &str| in_plane(&format!("family F = (s),(x2-s*{operator},y2); F;"));
    let expected = family("(x*Dx+1)");
    for product in [
        "Dx*x",
        "(Dx*ideal(x))[1]",
        "(ideal(Dx)*x)[1]",
        "(ideal(Dx)*ideal(x))[1]",
        "([Dx]*x)[1]",
        "(matrix(Dx)*matrix(x))[1,1]",
        "product(ideal(Dx,x))",
    ] {
        assert_eq!(family(product), expected, "{product}");
    }
    for commutative in ["subst(Dx*y,y,x)", "det(matrix(ideal(Dx,0,0,x),2,2))", "((Dx*x)/x)", "reduce(Dx*x,ideal(x))"] {
        assert!(family(commutative).contains("meets the derivative"), "{commutative}");
    }
}

#[test]
fn degenerate_germs_get_their_answer() {
    assert_eq!(
        in_plane("poly f = x+y2; lct(f), bfunction(f), multiplicity(f), isquasihom(f), monodromyorder(f);"),
        "1 (s+1) 1 1 1"
    );
    assert_eq!(
        in_plane("lct(y3), minexp(y3), bfunction(x2), multiplicity(x2y2), corank(x2);"),
        "1/3 1/3 (s+1/2)(s+1) 4 1"
    );
    assert!(in_plane("minexp(x);").contains("infinite"));
}

#[test]
fn weights_are_found_whenever_there_are_any() {
    let weights = |f: &str| run(&format!("ring R = 0,(t,x,y,z),ds; qhweight({f});"));
    assert_eq!(weights("ideal(x3+y5)"), "1,5,3,1");
    assert_eq!(weights("tx+yz"), "1,1,1,1");
    assert_eq!(weights("ideal(t2+x3,y2+z5)"), "3,2,5,2");
    assert_eq!(weights("x5+x2y2+y5"), "0,0,0,0");
    assert_eq!(weights("x+xy"), "0,0,0,0");
}

#[test]
fn a_syntax_error_counts_only_in_a_block_that_runs() {
    assert_eq!(run("if (0) { 1 +* 2; } 3;"), "3");
    assert!(run("if (1) { 1 +* 2; } 3;").contains("syntax error"));
    assert_eq!(run("ERROR(\"bad \" string(1) \"!\");"), "error: bad 1!");
}

#[test]
fn equations_that_are_no_complete_intersection_are_refused() {
    let in_space = |script: &str| run(&format!("ring R = 0,(x,y,z),ds; {script}"));
    assert!(in_space("milnor(ideal(xy,xz));").contains("not a complete intersection"));
    assert!(in_space("tjurina(ideal(xy,xz,yz));").contains("not a complete intersection"));
    assert!(in_space("codim(ideal(x2),ideal(x));").contains("does not lie in"));
    // Four lines that two quadrics cut out have μ = 2δ − r + 1 = 5.
    assert_eq!(in_space("milnor(ideal(xy,xz+yz+z2)), milnor(ideal(xy,z2+x2+y2,x2y)), milnor(ideal(x2,y2));"), "5 5 -1");
}
