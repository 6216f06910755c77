//! `brieskorn._native`. It passes text in and JSON out; the Python side gives them their shapes.

use std::sync::{Mutex, TryLockError};

use brieskorn::Error;
use brieskorn::host::{self, Event, Poll, Question, StrataQuestion, Whole};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

// It counts only what this library allocates.
#[global_allocator]
static ALLOCATOR: brieskorn::CountingAllocator = brieskorn::CountingAllocator;

fn exception(py: Python<'_>, error: &Error, message: String) -> PyErr {
    let name = match error {
        Error::NonzeroAtOrigin(_) | Error::Smooth(_) => "NotSingularError",
        Error::NotIsolated(_) | Error::InfinitelyManyPoints(_) => "NotIsolatedError",
        Error::Invalid(_) => "InputError",
        Error::Limit(_) | Error::TimedOut => "LimitError",
        _ => "Error",
    };
    let instance = py.import("brieskorn._errors").and_then(|module| module.getattr(name)?.call1((message,)));
    instance.map_or_else(|failure| failure, PyErr::from_value)
}

/// Runs work without the GIL. An exception from a signal handler or from `check` stops it, and is raised then.
fn interruptibly<T: Send>(
    py: Python<'_>,
    check: Option<Py<PyAny>>,
    work: impl FnOnce(Poll<'_>) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let mut raised = None;
    let outcome = py.detach(|| {
        work(&mut || {
            let look = |py: Python<'_>| {
                py.check_signals().and_then(|()| check.iter().try_for_each(|hook| hook.call0(py).map(drop)))
            };
            raised = raised.take().or_else(|| Python::attach(look).err());
            raised.is_some().then_some(Error::Interrupted)
        })
    });
    raised.map_or_else(|| outcome.map_err(|error| exception(py, &error, host::message(&error))), Err)
}

/// The fields of `brieskorn._input.Input`.
#[derive(FromPyObject)]
struct Input {
    text: String,
    variables: Option<Vec<String>>,
    parameters: Vec<String>,
    minimal_polynomial: Option<String>,
    exact: bool,
}

impl From<Input> for host::Input {
    fn from(Input { text, variables, parameters, minimal_polynomial, exact }: Input) -> Self {
        Self { text, variables, parameters, minimal_polynomial, is_exact: exact }
    }
}

fn unknown(question: &str) -> PyErr {
    PyValueError::new_err(format!("there is no question {question}"))
}

#[pyfunction]
#[pyo3(signature = (input, question, check = None))]
fn ask(py: Python<'_>, input: Input, question: &str, check: Option<Py<PyAny>>) -> PyResult<String> {
    let question = match question {
        "report" => Whole::Report,
        "affine" => Whole::Points { is_projective: false },
        "projective" => Whole::Points { is_projective: true },
        "infinity" => Whole::Infinity,
        other => return Err(unknown(other)),
    };
    interruptibly(py, check, |poll| host::Input::from(input).ask(question, poll))
}

#[pyfunction]
fn strata(py: Python<'_>, input: Input, question: &str, is_semigroup: bool) -> PyResult<String> {
    let question = match question {
        "strata" => StrataQuestion::Strata,
        "roots" => StrataQuestion::Roots,
        "tjurina" => StrataQuestion::Tjurina,
        other => return Err(unknown(other)),
    };
    interruptibly(py, None, |poll| host::Input::from(input).ask(Whole::Strata { question, is_semigroup }, poll))
}

#[pyfunction]
fn bfunction(
    py: Python<'_>,
    input: Input,
    point: Option<String>,
    wants_strata: bool,
    wants_operator: bool,
    jumps: Option<String>,
    hodge: Option<usize>,
) -> PyResult<String> {
    let question = Whole::BFunction(host::BFunctionRequest { point, wants_strata, wants_operator, jumps, hodge });
    interruptibly(py, None, |poll| host::Input::from(input).ask(question, poll))
}

#[pyfunction]
fn curve(
    py: Python<'_>,
    input: Input,
    form: &str,
    point: Option<String>,
    order: Option<usize>,
    is_projective: bool,
    wants_bfunction: bool,
) -> PyResult<String> {
    let given = match form {
        "parametrisation" => host::Given::Parametrisation,
        "characteristic" => host::Given::Characteristic,
        "semigroup" => host::Given::Semigroup,
        _ => host::Given::Equation,
    };
    let question = Whole::Curve(host::CurveRequest { given, point, order, is_projective, wants_bfunction });
    interruptibly(py, None, |poll| host::Input::from(input).ask(question, poll))
}

#[pyfunction]
fn periods(
    py: Python<'_>,
    input: Input,
    lattice: Option<&str>,
    order: usize,
    form: Option<String>,
    pole: Option<usize>,
    terms: Option<usize>,
) -> PyResult<String> {
    let lattice = match lattice {
        None => None,
        Some("germ") => Some(host::Lattice::Germ(order)),
        Some("unfolding") => Some(host::Lattice::Unfolding(order)),
        Some("infinity") => Some(host::Lattice::Infinity),
        Some(other) => return Err(unknown(other)),
    };
    let question = Whole::Periods(host::PeriodsRequest { lattice, form, pole, terms });
    interruptibly(py, None, |poll| host::Input::from(input).ask(question, poll))
}

#[pyfunction]
fn set_memory_limit(size: Option<usize>) {
    host::set_memory_limit(size);
}

#[pyfunction]
fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

#[pyfunction]
fn is_unfinished(text: &str) -> bool {
    host::Session::is_unfinished(text)
}

#[pyclass(frozen)]
struct Germ(host::Subject);

#[pymethods]
impl Germ {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        interruptibly(py, None, |poll| host::Subject::new(input.into(), poll)).map(Self)
    }

    #[pyo3(signature = (question, count = None, number = String::new()))]
    fn ask(&self, py: Python<'_>, question: &str, count: Option<usize>, number: String) -> PyResult<String> {
        let question = match question {
            "description" => Question::Description,
            "mu" => Question::MilnorNumber,
            "tau" => Question::TjurinaNumber,
            "bernstein" => Question::Bernstein,
            "sppairs" => Question::SpectralPairs,
            "monodromy" => Question::Monodromy,
            "report" => Question::Report { hodge: count },
            "picture" => Question::Picture,
            "good basis" => Question::GoodBasis { order: count.unwrap_or(1) },
            "hodge" => Question::HodgeIdeal(number, count.unwrap_or(0)),
            "higher multiplier" => Question::HigherMultiplierIdeal(number, count.unwrap_or(0)),
            "multiplier" => Question::MultiplierIdeal(number),
            other => return Err(unknown(other)),
        };
        interruptibly(py, None, |poll| self.0.ask(question, poll))
    }
}

#[pyclass(frozen)]
struct Session(Mutex<host::Session>);

impl Session {
    fn with<T>(&self, work: impl FnOnce(&mut host::Session) -> T) -> PyResult<T> {
        match self.0.try_lock() {
            Ok(mut session) => Ok(work(&mut session)),
            Err(TryLockError::Poisoned(session)) => Ok(work(&mut session.into_inner())),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err("the session is running another text")),
        }
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(py: Python<'_>, exact: bool) -> PyResult<Self> {
        interruptibly(py, None, |_| host::Session::new(exact)).map(|session| Self(Mutex::new(session)))
    }

    /// Calls `take(kind, text)` for each line of output, note and picture, and `idle()` in the pauses between them.
    #[pyo3(signature = (text, take, idle = None))]
    fn run(&self, py: Python<'_>, text: &str, take: Py<PyAny>, idle: Option<Py<PyAny>>) -> PyResult<()> {
        let mut failure: Option<PyErr> = None;
        let mut pass_on = |event: Event| {
            let call = |py: Python<'_>| match event {
                Event::Output(text) => take.call1(py, ("output", text)).map(drop),
                Event::Note(text) => take.call1(py, ("note", text)).map(drop),
                Event::Picture(text) => take.call1(py, ("picture", text)).map(drop),
                Event::Failed(error, text) => Err(exception(py, &error, text.trim_start_matches("error: ").to_owned())),
                Event::Done(_) => Ok(()),
            };
            failure = failure.take().or_else(|| Python::attach(|py| py.check_signals().and_then(|()| call(py))).err());
            failure.is_some().then_some(Error::Interrupted)
        };
        self.with(|session| interruptibly(py, idle, |poll| session.run(text, poll, &mut pass_on)))??;
        failure.map_or(Ok(()), Err)
    }

    fn completions(&self, prefix: &str) -> PyResult<Vec<String>> {
        self.with(|session| session.completions(prefix))
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Germ, Session, ask, bfunction, curve, is_unfinished, periods, set_memory_limit, strata, version};
}
