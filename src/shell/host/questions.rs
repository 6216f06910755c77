//! Questions about a germ, and about a polynomial as a whole.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Arc, Mutex, PoisonError};

use algebra::arith::{Mode, Rational, Ring};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial, PolynomialRing, Spelling, Writer};
use algebra::linalg::Entry;
use dmodules::curve::Report;
pub use dmodules::curve::{Given, Request as CurveRequest};
use dmodules::findings::Findings;
pub use dmodules::findings::Request as BFunctionRequest;
pub use periods::findings::Request as PeriodsRequest;
pub use periods::lattice::Lattice;
use serde_json::{Value, json};
use singularity::curves::Characteristic;
use singularity::invariants::{Germ, IdealKind, Index, Summary};
use singularity::notation::Declarations;
pub use singularity::report::strata::Question as StrataQuestion;
use singularity::report::{self, Written, latex};
use singularity::strata::Members;

use super::{Cores, Poll, TICK, run};
use crate::shell::arguments::Scope;
use crate::shell::info;

/// A polynomial with what the flags of `bl info` say about it.
#[derive(Clone)]
pub struct Input {
    /// The polynomial.
    pub text: String,
    /// `--vars`.
    pub variables: Option<Vec<String>>,
    /// `--params`.
    pub parameters: Vec<String>,
    /// `--minpoly`.
    pub minimal_polynomial: Option<String>,
    /// `--exact`.
    pub is_exact: bool,
}

/// A question about a germ. The variants with an ideal have a rational number as text, and a level.
#[allow(missing_docs)]
pub enum Question {
    Description,
    MilnorNumber,
    TjurinaNumber,
    Bernstein,
    SpectralPairs,
    Monodromy,
    Report { hodge: Option<usize> },
    Picture,
    GoodBasis { order: usize },
    HodgeIdeal(String, usize),
    HigherMultiplierIdeal(String, usize),
    MultiplierIdeal(String),
}

/// A question that needs no germ to be kept.
#[allow(missing_docs)]
pub enum Whole {
    /// That of one germ of a survey, which has a single thread.
    Report,
    Points {
        is_projective: bool,
    },
    Infinity,
    BFunction(BFunctionRequest),
    Curve(CurveRequest),
    Periods(PeriodsRequest),
    Strata {
        question: StrataQuestion,
        /// Whether the text has the generators of a semigroup, which stands for the family of its branches.
        is_semigroup: bool,
    },
}

impl Input {
    fn declarations(&self) -> Declarations {
        let Self { variables, parameters, minimal_polynomial, .. } = self.clone();
        Declarations { variables, parameters, minimal_polynomial }
    }

    fn mode(&self) -> Mode {
        if self.is_exact { Mode::Exact } else { Mode::Modular }
    }

    fn written(&self) -> Written<'_> {
        Written { polynomial: self.text.trim(), minimal_polynomial: self.minimal_polynomial.as_deref() }
    }

    fn germ(&self, control: &Control) -> Result<Germ> {
        Germ::read(&self.text, &self.declarations(), self.mode(), control)
    }

    /// The answer as JSON.
    pub fn ask(self, question: Whole, poll: Poll<'_>) -> Result<String> {
        let control = Control::default();
        let shared = control.clone();
        let cores = if matches!(question, Whole::Report) { Cores::One } else { Cores::All };
        run(&control, cores, poll, move || self.answer(question, &shared))
    }

    fn answer(&self, question: Whole, control: &Control) -> Result<String> {
        let (text, declarations) = (self.text.trim(), &self.declarations());
        let examine = |scope| {
            Ok(report::global::json(&info::examine(text, declarations, scope, self.mode(), control)?, self.written())?
                .into())
        };
        let value: Result<Value> = match question {
            Whole::Periods(request) => {
                let reading = request.read(text, declarations, self.mode(), control)?;
                let (report, text) = (periods::report::json(&reading, self.written()), periods::report::text(&reading));
                // The report has integers that no `Value` holds.
                return Ok(format!("{{\"report\":{report},\"text\":{}}}", json!(text)));
            }
            Whole::Report => Ok(report::json(&Summary::new(&self.germ(control)?)?, self.written()).into()),
            Whole::Points { is_projective } => examine(Scope { all: true, projective: is_projective, infinity: false }),
            Whole::Infinity => examine(Scope { all: false, projective: false, infinity: true }),
            Whole::BFunction(request) => {
                Ok(Findings::new(text, declarations, &request, self.mode(), control)?.json(self.written()).into())
            }
            Whole::Curve(request) => {
                let report = Report::new(text, declarations, &request, self.mode(), control)?;
                let (svg, tikz) = (report.svg().ok(), report.tikz().ok());
                Ok(json!({ "report": report.json(self.written())?, "text": report.text()?, "svg": svg, "tikz": tikz }))
            }
            Whole::Strata { question, is_semigroup } => {
                let (mode, variables) = (self.mode(), declarations.variables.as_deref());
                let (family, text) = match is_semigroup {
                    true => Members::of_branches(&Characteristic::read_semigroup(text)?, variables, mode, control)?,
                    false => (Members::read(text, declarations, mode, control)?, text.to_owned()),
                };
                Ok(report::strata::json(&family, &text, &report::strata::Findings::new(&family, question)?))
            }
        };
        Ok(value?.to_string())
    }
}

/// A germ, which keeps what it has computed.
pub struct Subject(Mutex<Arc<Known>>);

struct Known {
    input: Input,
    germ: Germ,
    /// The process in which a call is running, or 0. Calls take turns, since a stop is addressed to the germ.
    turn: AtomicU32,
}

impl Subject {
    /// Reads the germ.
    pub fn new(input: Input, poll: Poll<'_>) -> Result<Self> {
        Ok(Self(Mutex::new(Known::read(input, poll)?)))
    }

    /// The answer as JSON.
    pub fn ask(&self, question: Question, poll: Poll<'_>) -> Result<String> {
        let known = self.take_turn(poll)?;
        let shared = known.clone();
        let answer =
            run(known.germ.field().control(), Cores::All, poll, move || Ok(shared.answer(question)?.to_string()));
        known.turn.store(0, Release);
        answer
    }

    fn take_turn(&self, poll: Poll<'_>) -> Result<Arc<Known>> {
        let current = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let known = current().clone();
            match known.turn.compare_exchange(0, std::process::id(), Acquire, Acquire) {
                Ok(_) => return Ok(known),
                Err(process) if process == std::process::id() => {
                    poll().map_or(Ok(()), Err)?;
                    std::thread::sleep(TICK / 10);
                }
                // This process was forked during a call, which will never end here and may hold locks of the germ.
                Err(_) => {
                    let fresh = Known::read(known.input.clone(), poll)?;
                    *current() = fresh;
                }
            }
        }
    }
}

impl Known {
    fn read(input: Input, poll: Poll<'_>) -> Result<Arc<Self>> {
        let control = Control::default();
        let shared = control.clone();
        run(&control, Cores::All, poll, move || {
            Ok(Arc::new(Self { germ: input.germ(&shared)?, input, turn: AtomicU32::new(0) }))
        })
    }

    fn answer(&self, question: Question) -> Result<Value> {
        let germ = &self.germ;
        let ring = germ.ring();
        let ideal = |kind, alpha: &str, level| {
            Ok(self.polynomials(germ.filtration_ideal(&ring, kind, &Index::new(number(alpha)?, level)?)?.elements()))
        };
        Ok(match question {
            Question::Description => {
                json!({ "variables": germ.names, "f": self.polynomials(std::slice::from_ref(&germ.f))[0] })
            }
            Question::MilnorNumber => germ.milnor_number()?.into(),
            Question::TjurinaNumber => germ.tjurina_number()?.into(),
            Question::Bernstein => report::counted(&germ.bernstein_sato()?.roots),
            Question::SpectralPairs => report::pair_rows(germ.spectral_pairs()?),
            Question::Monodromy => report::block_rows(germ.monodromy()?),
            Question::Report { hodge } => {
                report::json(&Summary::new(germ)?.with_hodge(hodge)?, self.input.written()).into()
            }
            Question::Picture => report::svg(&Summary::new(germ)?)?.into(),
            Question::GoodBasis { order } => self.good_basis(&ring, order)?,
            Question::HodgeIdeal(alpha, level) => return ideal(IdealKind::Hodge, &alpha, level),
            Question::HigherMultiplierIdeal(alpha, level) => return ideal(IdealKind::HigherMultiplier, &alpha, level),
            Question::MultiplierIdeal(exponent) => {
                self.polynomials(germ.multiplier_ideal(&ring, &number(&exponent)?)?.elements())
            }
        })
    }

    /// Each as plain text and as LaTeX.
    fn polynomials(&self, polys: &[Polynomial]) -> Value {
        let (field, names) = (self.germ.field(), &self.germ.names);
        let symbols = latex::names(names);
        let writers = [Writer::new(Spelling::Plain, field, names), latex::writer(field, &symbols)];
        polys.iter().map(|poly| Value::from_iter(writers.iter().map(|writer| writer.polynomial(poly)))).collect()
    }

    fn good_basis(&self, ring: &PolynomialRing, order: usize) -> Result<Value> {
        if order == 0 {
            return Err(Error::invalid("the order must be at least 1"));
        }
        let basis = self.germ.good_basis(&ring.order, order)?;
        let entry = |Entry { row, column, value }: &Entry<Number>| {
            json!([row, column, self.polynomials(&[ring.constant(value.clone())])[0]])
        };
        Ok(json!({
            "degrees": Value::from_iter(basis.degrees.iter().map(ToString::to_string)),
            "a0": Value::from_iter(basis.a0.iter().map(entry)),
            "elements": Value::from_iter(basis.by_powers(ring).iter().map(|polys| self.polynomials(polys))),
        }))
    }
}

fn number(text: &str) -> Result<Rational> {
    text.parse().map_err(|_| Error::invalid(format!("{text} is not a rational number")))
}
