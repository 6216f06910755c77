//! Values as text, in Singular's forms: as a statement shows them, as `string` gives them, and as code.

use std::borrow::Cow;
use std::collections::BTreeSet;

use algebra::arith::Integer;
use algebra::control::Control;
use algebra::field::{Number, Polynomial, Spelling, Writer};
use algebra::linalg::Matrix;
use algebra::memory;
use algebra::parallel;
use algebra::poly::Commutator;
use singularity::family::Family;

use super::{Algebra, Data, Ring, Structure, Type};

const TERMS_FOR_ONE_THREAD: usize = 500;

/// Turns values of the current ring into text.
#[derive(Clone, Copy)]
pub struct Printer<'a>(pub Algebra<'a>);

pub(super) fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    memory::join(items.into_iter().map(|item| item.to_string()), separator)
}

impl Printer<'_> {
    pub fn poly(&self, poly: &Polynomial) -> String {
        self.polys(std::slice::from_ref(poly), "")
    }

    pub fn number(&self, number: &Number) -> String {
        self.0.current.map_or_else(String::new, |ring| ring.writer().number(number))
    }

    /// A vector as `[x,0,y]`.
    pub(super) fn entries(&self, vector: &Polynomial) -> String {
        self.0.current.map_or_else(String::new, |ring| ring.writer().entries(vector))
    }

    pub(super) fn polys(&self, polys: &[Polynomial], separator: &str) -> String {
        let Some(ring) = self.0.current else { return String::new() };
        let (writer, control) = (ring.writer(), self.0.control);
        let lists_components = ring.polys.order.lists_components();
        let spell = |poly: &Polynomial| {
            control.check();
            if poly.rank() > 0 && lists_components { writer.entries(poly) } else { writer.polynomial(poly) }
        };
        if polys.iter().map(Polynomial::len).sum::<usize>() > TERMS_FOR_ONE_THREAD {
            return memory::join_long(parallel::map(polys, spell), separator);
        }
        // Most entries of a large matrix tend to be zero.
        let texts = polys.iter().map(|poly| if poly.is_zero() { Cow::Borrowed("0") } else { spell(poly).into() });
        memory::join(texts, separator)
    }

    /// What a statement shows for a value with the given name.
    pub fn show(&self, value: &Data, name: &str) -> String {
        self.show_indented(value, name, "")
    }

    fn show_indented(&self, value: &Data, name: &str, indent: &str) -> String {
        let numbered = |texts: Vec<String>| {
            joined(texts.iter().zip(1..).map(|(text, i)| format!("{indent}{name}[{i}]={text}")), "\n")
        };
        let spelled = |polys: &[Polynomial]| polys.iter().map(|poly| self.poly(poly)).collect();
        match value {
            Data::Span(span) => numbered(spelled(&span.polys)),
            Data::Map(map) => numbered(spelled(&map.images)),
            Data::Operators(ring, operators) if operators.len() > 1 => numbered(operator_texts(ring, operators)),
            Data::Matrix(matrix) => {
                let places = (0..matrix.rows()).flat_map(|i| (0..matrix.columns()).map(move |j| (i, j)));
                joined(
                    places.map(|(i, j)| format!("{indent}{name}[{},{}]={}", i + 1, j + 1, self.poly(&matrix[(i, j)]))),
                    "\n",
                )
            }
            Data::IntMat(matrix) => format!("{indent}{}", integer_rows(matrix, &format!(",\n{indent}"))),
            Data::List(list) if list.is_empty() => format!("{indent}empty list"),
            Data::List(list) => {
                self.0.control.check();
                let (items, deeper) =
                    (list.iter().zip(1..).filter(|(item, _)| !matches!(item, Data::None)), format!("{indent}   "));
                joined(
                    items.map(|(item, i)| format!("{indent}[{i}]:\n{}", self.show_indented(item, "_", &deeper))),
                    "\n",
                )
            }
            // Singular does not indent a number.
            Data::Number(number) => self.number(number),
            Data::Ring(ring) => match ring.family().filter(|_| ring.is_family()) {
                Some(family) => format!("{indent}{}", describe_family(ring, family)),
                None => format!("{indent}{}", describe_ring(ring)),
            },
            Data::Resolution(resolution) => format!("{indent}{}", resolution.diagram()),
            Data::Link(link) => format!("{indent}{}", link.describe()),
            Data::Proc(procedure) => {
                format!("{indent}// libname  : \n// procname : {}\n// type     : singular", procedure.name)
            }
            _ => format!("{indent}{}", self.string(value, ",")),
        }
    }

    /// What `string` gives, with `separator` between the entries.
    pub fn string(&self, value: &Data, separator: &str) -> String {
        match value {
            Data::None => String::new(),
            Data::Int(integer) | Data::BigInt(integer) => integer.to_string(),
            Data::String(text) => text.to_string(),
            Data::IntVec(entries) => joined(entries.iter(), ","),
            Data::IntMat(matrix) => integer_rows(matrix, separator),
            Data::Number(number) => self.number(number),
            Data::Relation(ring) => ring.spell_relation(),
            Data::Poly(poly) | Data::Vector(poly) => self.poly(poly),
            Data::Span(span) => self.polys(&span.polys, separator),
            Data::Matrix(matrix) => self.polys(matrix.entries(), separator),
            Data::Map(map) => self.polys(&map.images, separator),
            Data::List(list) => {
                self.0.control.check();
                joined(list.iter().map(|item| self.string(item, separator)).filter(|text| !text.is_empty()), separator)
            }
            Data::Ring(ring) => {
                format!("({}),({}),({})", ring.characteristic_name(), ring.names.join(","), ring.ordering)
            }
            Data::Proc(procedure) => procedure.source.text[procedure.span.clone()].to_owned(),
            Data::Operators(ring, operators) => operator_texts(ring, operators).join(separator),
            Data::Resolution(_) => self.string(&self.as_list(value), separator),
            Data::Link(link) => link.status("name").unwrap_or(&link.text).to_owned(),
            Data::Record(record) => record.describe(self.0),
            Data::Package(name) => name.to_string(),
        }
    }

    /// The modules of a resolution. If they cannot be computed, the statement fails.
    pub(super) fn as_list(&self, resolution: &Data) -> Data {
        self.0.collect(Type::List, vec![resolution.clone()]).unwrap_or_else(|fault| Control::abort(fault.into_error()))
    }

    /// Code that gives the value back.
    pub fn code(&self, value: &Data, separator: &str) -> String {
        let text = || self.string(value, separator);
        match value {
            Data::String(text) => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
            Data::IntMat(matrix) => format!("intmat(intvec({}),{},{})", text(), matrix.rows(), matrix.columns()),
            Data::Matrix(matrix) => format!("matrix(ideal({}),{},{})", text(), matrix.rows(), matrix.columns()),
            Data::List(list) => {
                self.0.control.check();
                format!("list({})", joined(list.iter().map(|item| self.code(item, separator)), separator))
            }
            Data::Resolution(_) => self.code(&self.as_list(value), separator),
            Data::Link(link) => self.code(&Data::String(link.text.clone()), separator),
            Data::None
            | Data::Ring(_)
            | Data::Map(_)
            | Data::Proc(_)
            | Data::Operators(..)
            | Data::Record(_)
            | Data::Package(_) => text(),
            _ => format!("{}({})", value.kind().name(), text()),
        }
    }
}

fn integer_rows(matrix: &Matrix<Integer>, separator: &str) -> String {
    // Singular does not tell a single column from an intvec.
    if matrix.columns() == 1 {
        return joined(matrix.entries(), ",");
    }
    joined((0..matrix.rows()).map(|i| joined(matrix.row(i), ",")), separator) + " "
}

fn operator_texts(ring: &Ring, operators: &[Polynomial]) -> Vec<String> {
    let names = Ring::with_derivatives(&ring.names, ring.family().map_or(0, |family| family.weyl.parameters));
    let writer = Writer::new(Spelling::Long, &ring.polys.field, &names);
    operators.iter().map(|operator| writer.polynomial(operator)).collect()
}

pub(super) fn describe_ring(ring: &Ring) -> String {
    let field = &ring.polys.field;
    let mut lines = vec![format!("// coefficients: {}", field.describe())];
    lines.extend(field.galois_size().map(|_| format!("//   minpoly        : {}", ring.spell_relation())));
    lines.push(format!("// number of vars : {}", ring.names.len()));
    for ((block, variables), number) in ring.ordering.placed().zip(1..) {
        lines.push(format!("//        block {number:3} : ordering {}", block.name));
        let names = &ring.names[variables];
        if !block.is_component() {
            lines.push(format!("//                  : names    {}", names.join(" ")));
        }
        for weights in block.numbers.chunks(block.size().max(1)).filter(|_| block.has_weights()) {
            let width = names.last().map_or(0, String::len);
            let padded = weights.iter().map(|weight| format!("{weight:>width$}"));
            lines.push(format!("//                  : weights  {}", joined(padded, " ")));
        }
    }
    if ring.is_quotient() {
        lines.push("// quotient ring from ideal".to_owned());
        let line =
            |(relation, number): (&Polynomial, usize)| format!("_[{number}]={}", ring.writer().polynomial(relation));
        lines.extend(ring.relations().iter().zip(1..).map(line));
    }
    if matches!(ring.structure, Structure::Plain) && !ring.polys.is_commutative() {
        lines.push("// noncommutative relations:".to_owned());
        let pair = |relation: &Commutator| (relation.left, relation.right);
        for (left, right) in BTreeSet::from_iter(ring.polys.commutators.iter().map(pair)) {
            let product = ring.polys.mul(&ring.polys.variable(right), &ring.polys.variable(left));
            lines.push(format!(
                "//    {}{}={}",
                ring.names[right],
                ring.names[left],
                ring.writer().polynomial(&product)
            ));
        }
    }
    lines.join("\n")
}

fn describe_family(ring: &Ring, family: &Family) -> String {
    let (parameters, variables) = ring.names.split_at(family.weyl.parameters);
    let field = ring.polys.field.describe();
    let mut lines = vec![format!(
        "// family over {field} with parameters {} and variables {}",
        parameters.join(","),
        variables.join(",")
    )];
    lines.extend(operator_texts(ring, &family.operators).iter().zip(1..).map(|(text, i)| format!("F[{i}]={text}")));
    lines.push(format!("// mu = {}", family.basis().len()));
    lines.extend(
        parameters.iter().zip(family.parameter_degrees()).map(|(name, degree)| format!("// deg({name}) = {degree}")),
    );
    let (slope, constant) = family.degree_bounds();
    lines.push(format!(
        "// N_K = {}K{constant:+} for K <= 0",
        if slope == 1 { String::new() } else { slope.to_string() }
    ));
    lines.join("\n")
}
