//! Reports, LaTeX and pictures.

use crate::invariants::Summary;
use crate::lang::Function::Eager;
use crate::lang::value::Value;
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::{Polynomial, Spelling};
use crate::report::{self, latex};

super::builtins! {
    "info" ["info(poly f)"]
    "The report of `bl info`, as a string."
    "ring R = 0,(x,y),ds;\ninfo(x3+y4);"
    => Eager(|call| Ok(Value::string(report::text(&Summary::new(&*call.germ(0)?)?, false)?)));

    "plot" ["plot(poly f, string file)"]
    "Writes an SVG picture of the spectral pairs over the roots of b(s), with the Newton polygon if f is a curve."
    "ring R = 0,(x,y),ds;\nplot(x5+x2y2+y5, \"t255.svg\");\nread(\"t255.svg\")[1,4];"
    => Eager(|call| {
        let (path, germ) = (call.text(1)?, call.germ(0)?);
        std::fs::write(&*path, report::svg(&Summary::new(&germ)?)?).map_err(|error| Fault::new(format!("cannot write {path}: {error}")))?;
        Ok(Value::None)
    });

    "latex" ["latex(value)"]
    "A value as LaTeX for math mode. It needs no package."
    "ring R = 0,(x,y),ds;\nlatex(x5-3/2x2y2);"
    => Eager(|call| to_latex(call, &call.arguments[0]).map(Value::string));
}

fn to_latex(call: &Call<'_>, value: &Value) -> Outcome<String> {
    call.interpreter.control.check();
    let names = call.ring().map(|ring| latex::names(&ring.names)).unwrap_or_default();
    let poly = |poly: &Polynomial| Spelling::Latex.polynomial(poly, &names);
    let sequence =
        |open: &str, items: Vec<String>, close: &str| format!("\\left{open} {}\\right{close}", items.join(",\\ "));
    let array = |cells: Matrix<String>| {
        let rows: Vec<String> = (0..cells.rows()).map(|i| cells.row(i).join(" & ")).collect();
        format!(
            "\\left(\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right)",
            "c".repeat(cells.columns()),
            rows.join(" \\\\\n")
        )
    };
    Ok(match value {
        Value::Int(integer) | Value::BigInt(integer) => integer.to_string(),
        Value::Number(number) => Spelling::Latex.number(number),
        Value::Poly(own) => poly(own),
        Value::IntVec(entries) => sequence("(", entries.iter().map(ToString::to_string).collect(), ")"),
        Value::IntMat(matrix) => array(matrix.map(ToString::to_string)),
        Value::Span(ideal) if ideal.rank == 0 => {
            sequence("\\langle", ideal.polys.iter().map(poly).collect(), "\\rangle")
        }
        Value::Span(_) | Value::Vector(_) | Value::Matrix(_) => array(call.algebra().matrix(value)?.map(poly)),
        Value::List(list) => sequence("[", list.iter().map(|item| to_latex(call, item)).collect::<Outcome<_>>()?, "]"),
        Value::Operators(ring, operators) => {
            let mut symbols = latex::names(&ring.names);
            let derivatives: Vec<String> =
                latex::names(&ring.base().names).iter().map(|name| format!("\\partial_{{{name}}}")).collect();
            symbols.extend(derivatives);
            sequence(
                "(",
                operators.iter().map(|operator| Spelling::Latex.polynomial(operator, &symbols)).collect(),
                ")",
            )
        }
        _ => format!("\\mbox{{{}}}", latex::escape(&call.printer().string(value, ","))),
    })
}
