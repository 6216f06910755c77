//! The calls that are compared. Each script prints only what does not depend on a choice of the program.

use super::input::Input;

pub struct Call {
    pub name: &'static str,
    /// The number of variables for dense and for sparse input.
    pub variables: [usize; 2],
    pub orderings: &'static [&'static str],
    /// The script for a size from 1 up. Each size should cost a few times the last.
    pub script: fn(&mut Input<'_>) -> String,
}

const ANY: &[&str] = &["dp", "lp", "ds"];
const DEGREE: &[&str] = &["dp", "ds"];
const GLOBAL: &[&str] = &["dp", "lp"];
const LOCAL: &[&str] = &["ds"];

/// Prints the length, the degree and the leading term of a polynomial `r`.
const POLY: &str = "size(r); deg(r); leadmonom(r); leadcoef(r)==0;";
/// Prints the dimension of an ideal or module `r`, and the degrees of the leading terms of its basis.
const IDEAL: &str = "def G=std(r); dim(G); int k,d; for (k=1;k<=ncols(G);k++) { d=d+deg(lead(G[k])); } d;";

/// A length that grows by a factor with each size.
fn growing(start: usize, factor: f64, input: &Input<'_>) -> usize {
    (start as f64 * factor.powi(input.size as i32 - 1)).round() as usize
}

fn poly(input: &mut Input<'_>, start: usize) -> String {
    let degree = growing(start, if input.is_dense { 1.3 } else { 1.6 }, input);
    input.poly(degree)
}

/// A sparse polynomial of low degree with a growing number of terms, or a dense one of a growing degree.
fn factor(input: &mut Input<'_>) -> String {
    match input.is_dense {
        true => poly(input, 3),
        false => format!("(1+{})", input.terms(growing(5, 1.5, input), 1..=6)),
    }
}

fn ideal(input: &mut Input<'_>, count: usize) -> String {
    input.ideal(count, input.size + 1)
}

fn long(input: &mut Input<'_>) -> String {
    format!("poly f={}*{};", poly(input, 6), poly(input, 6))
}

const fn call(name: &'static str, variables: [usize; 2], orderings: &'static [&'static str], script: fn(&mut Input<'_>) -> String) -> Call {
    Call { name, variables, orderings, script }
}

pub const CALLS: &[Call] = &[
    call("product", [3, 6], ANY, |i| format!("{} poly r=f*{}; {POLY}", long(i), poly(i, 4))),
    call("power", [3, 5], ANY, |i| format!("poly r={}^{}; {POLY}", i.terms(5, 0..=2), growing(8, 1.4, i))),
    call("sum", [3, 6], ANY, |i| format!("{} poly r; for (int k=1;k<=40;k++) {{ r=r+x^k*f; }} {POLY}", long(i))),
    call("divide", [3, 6], GLOBAL, |i| format!("{} poly g={}; poly r=(f*g)/g; {POLY}", long(i), poly(i, 4))),
    call("remainder", [3, 4], GLOBAL, |i| format!("{} poly r=reduce(f,std(x^3+{})); {POLY}", long(i), i.terms(3, 0..=2))),
    call("subst", [3, 5], ANY, |i| format!("{} poly r=subst(f,x,{}); {POLY}", long(i), i.terms(3, 0..=2))),
    call("evaluate", [3, 5], ANY, |i| format!("{} poly r=subst(f,x,2,y,0{}); {POLY}", long(i), i.number())),
    call("map", [3, 3], ANY, |i| format!("poly f={}; map m=R,{}; poly r=m(f); {POLY}", poly(i, 5), i.ideal(3, 1))),
    call("imap", [3, 5], ANY, |i| format!("{} ring S={},(q,p,w,v,u,z,y,x),Dp; {} poly r=imap(R,f); {POLY}", long(i), i.field.head, i.field.relation)),
    call("jacob", [3, 6], ANY, |i| format!("{} poly r=jacob(jacob(f))[1,2]+diff(jet(f,deg(f)-1),x); {POLY}", long(i))),
    call("series", [2, 3], LOCAL, |i| format!("int n={}; poly r=jet(jet({},1+{},n),n); {POLY}", growing(8, 1.4, i), i.poly(3), i.terms(4, 1..=3))),
    call("coef", [3, 5], ANY, |i| format!("{} ncols(coef(f,x*y)); nrows(coeffs(f,x));", long(i))),
    call("homog", [3, 5], GLOBAL, |i| format!("{} poly r=homog(subst(f,x,1),x); {POLY}", long(i))),
    call("cleardenom", [3, 5], ANY, |i| format!("{} poly r=cleardenom(f*(0{})); {POLY}", long(i), i.number())),
    call("string", [3, 5], ANY, |i| format!("{} size(string(f))>0;", long(i))),
    call("gcd", [3, 7], GLOBAL, |i| format!("poly g={}; poly r=gcd(g*{},g*{}); {POLY}", factor(i), factor(i), factor(i))),
    call("gcd-coprime", [3, 7], GLOBAL, |i| format!("{} poly r=gcd(f,f*x+{}); {POLY}", long(i), factor(i))),
    call("gcd-univariate", [1, 1], GLOBAL, |i| format!("poly g={}; poly r=gcd(g*{},g*{}); {POLY}", poly(i, 30), poly(i, 30), poly(i, 30))),
    call("factorize", [3, 6], GLOBAL, |i| format!("size(factorize({}*{}*{},1));", factor(i), factor(i), factor(i))),
    call("factorize-powers", [2, 4], GLOBAL, |i| format!("size(factorize({}^3*{}^2,1));", factor(i), factor(i))),
    call("factorize-bivariate", [2, 2], GLOBAL, |i| format!("size(factorize({}*{},1));", poly(i, 6), poly(i, 5))),
    call("factorize-univariate", [1, 1], GLOBAL, |i| format!("size(factorize({}*{},1));", poly(i, 12), poly(i, 10))),
    call("resultant", [3, 5], GLOBAL, |i| format!("poly r=resultant({},{},x); {POLY}", i.ideal(1, i.size + 2) + "[1]", i.poly(i.size + 2))),
    call("resultant-bivariate", [2, 2], GLOBAL, |i| format!("poly r=resultant({},{},x); {POLY}", poly(i, 6), poly(i, 6))),
    call("det", [2, 6], ANY, |i| format!("{} poly r=det(M); {POLY}", i.matrix(i.size + 4, i.size + 4, 2))),
    call("det-constant", [1, 1], GLOBAL, |i| format!("{} det(M)==0;", i.matrix(growing(8, 1.5, i), growing(8, 1.5, i), 0))),
    call("minor", [3, 5], ANY, |i| format!("{} size(minor(M,{}));", i.matrix(i.size + 3, i.size + 4, 2), 3 + i.size / 3)),
    call("inverse", [1, 1], GLOBAL, |i| format!("{} size(ideal(inverse(M)));", i.matrix(growing(4, 1.5, i), growing(4, 1.5, i), 0))),
    call("matrix-product", [3, 5], ANY, |i| format!("{} poly r=trace(M*transpose(M)*M); {POLY}", i.matrix(growing(8, 1.4, i), growing(8, 1.4, i), 2))),
    call("ideal-power", [3, 4], ANY, |i| format!("size({}^{});", i.ideal(3, 2), growing(3, 1.4, i))),
    call("std", [3, 4], ANY, |i| format!("ideal r={}; {IDEAL}", ideal(i, i.variables))),
    call("std-curve", [3, 4], ANY, |i| format!("ideal r={}; {IDEAL}", ideal(i, i.variables - 1))),
    call("std-module", [3, 3], DEGREE, |i| format!("{} module r=M; {IDEAL}", i.matrix(i.size + 1, i.size + 3, 2))),
    call("liftstd", [3, 3], DEGREE, |i| format!("matrix T; vdim(liftstd({},T));", ideal(i, 3))),
    call("reduce", [3, 4], DEGREE, |i| format!("{} poly r=reduce(f,std({})); leadmonom(r);", long(i), i.ideal(i.variables, 3))),
    call("lift", [3, 3], DEGREE, |i| format!("ideal I={}; matrix U; ncols(lift(I,std(I),U));", ideal(i, 3))),
    call("division", [3, 3], &["dp"], |i| format!("{} size(division(f,std({})));", long(i), i.ideal(3, 2))),
    call("syz", [3, 3], DEGREE, |i| format!("{} nrows(syz(M));", i.matrix(i.size, i.size + 2, 2))),
    call("modulo", [3, 3], DEGREE, |i| format!("module r=modulo(maxideal(2),{}); vdim(std(r));", ideal(i, 3))),
    call("intersect", [3, 3], ANY, |i| format!("ideal r=intersect({},{}); {IDEAL}", ideal(i, 2), ideal(i, 2))),
    call("quotient", [3, 3], DEGREE, |i| format!("ideal r=quotient({},maxideal(2)); {IDEAL}", ideal(i, 3))),
    call("sat", [3, 3], DEGREE, |i| format!("ideal r=sat({}*ideal(x^2,y^3,z^{}),maxideal(1))[1]; {IDEAL}", ideal(i, 2), i.size)),
    call("eliminate", [3, 4], &["dp"], |i| format!("ideal r=eliminate({},x); {IDEAL}", ideal(i, 2))),
    call("minbase", [3, 3], LOCAL, |i| format!("size(minbase(std({})));", ideal(i, 3))),
    call("kbase", [3, 4], DEGREE, |i| format!("ideal I=lead({}),maxideal({}); size(kbase(std(I)));", i.ideal(2, 9), growing(10, 1.3, i))),
    call("hilb", [4, 6], &["dp"], |i| format!("ideal I={}; I=lead(std(I)); attrib(I,\"isSB\",1); hilb(I,1); mult(I);", ideal(i, 3))),
    call("milnor", [2, 3], LOCAL, |i| format!("poly f={}; milnor(f); tjurina(f);", i.germ(growing(4, 1.3, i)))),
    call("slocus", [3, 4], DEGREE, |i| format!("dim(std(slocus({})));", ideal(i, 2))),
];
