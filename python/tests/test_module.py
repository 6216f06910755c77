"""The installed module and command."""

import doctest
import json
import multiprocessing
import os
import pickle
import resource
import shutil
import signal
import subprocess
import threading
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import brieskorn
from brieskorn import Germ, Session

CUSP = [(Fraction(-1, 6), 1), (Fraction(1, 6), 1)]
SLOW = "(x+2y+3z+w)^9+x^9+y^9+z^9+w^9+(x-y+2z-3w)^10+x^3*y^3*z^2*w^2"


def command(*arguments):
    return subprocess.run(["bl", *arguments], capture_output=True, text=True, stdin=subprocess.DEVNULL)


def test_the_command_is_the_native_binary():
    assert command("-c", "1+1;").stdout == "2\n"
    assert not Path(shutil.which("bl")).read_bytes().startswith(b"#!")


@pytest.mark.parametrize("name", ["__init__", "_germ", "_functions", "_session"])
def test_the_docstrings_run(name):
    result = doctest.testmod(brieskorn if name == "__init__" else getattr(brieskorn, name))
    assert result.attempted > 0 and result.failed == 0


def test_the_manual_runs():
    result = doctest.testfile(str(Path(__file__).parents[2] / "docs" / "python.md"), module_relative=False)
    assert result.attempted > 0 and result.failed == 0


def test_the_report_is_that_of_the_command():
    text = r"x^5+x^2y^2+\frac{t}{2}y^5"
    printed = command("info", text, "--params", "t", "--hodge", "1", "--json").stdout
    assert Germ(text, parameters="t").report(hodge=1) == json.loads(printed)


def test_sympy_keeps_its_names_and_numbers():
    x1, x2, t = sympy.symbols("x1 x2 t")
    assert Germ(x1**2 / 3 + sympy.sqrt(2) * sympy.I * x2**3).spectrum() == CUSP
    assert Germ(sympy.sin(x1) ** 2 + t * x2**3, parameters=[t]).spectrum() == CUSP
    assert Germ(sympy.Poly(x1**2 + t * x2**3, x2, x1)).variables == ["x2", "x1"]
    assert Germ(x1**4 + t * x1**2 * x2**2 + x2**4 + x1**5, minpoly=t**2 + 1).milnor_number() == 9
    assert Germ(sympy.Eq(x1**2, x2**3)).hodge_ideal(sympy.Rational(5, 6), 1) == ["x1", "x2^2"]
    with pytest.raises(brieskorn.InputError, match="floating-point"):
        Germ(0.1 * x1**2 + x2**3)


@pytest.mark.parametrize(
    ("text", "kind"),
    [("x^2*y^2", brieskorn.NotIsolatedError), ("x+y^2", brieskorn.NotSingularError), ("x^2+(", brieskorn.InputError)],
)
def test_a_failure_has_the_message_of_the_command(text, kind):
    with pytest.raises(kind) as failure:
        Germ(text).spectrum()
    assert command("info", text).stderr == f"error: {failure.value}\n"


def test_wrong_arguments_are_refused():
    cusp = Germ("x^2+y^3")
    for alpha, level in [(5 / 6, 1), (2, 1), (1, -1), ("1/0", 1)]:
        with pytest.raises(brieskorn.InputError):
            cusp.hodge_ideal(alpha, level)


def test_the_good_basis_of_a_germ_that_is_not_quasihomogeneous():
    basis = Germ("x5+x2y2+y5").good_basis(2)
    assert [(i, j) for i, row in enumerate(basis.a0) for j, entry in enumerate(row) if entry] == [(10, 0)]
    assert [len(basis.elements), len(basis.elements[0])] == [11, 2]


def test_the_limit_counts_only_our_memory_and_ends_nothing():
    ballast = bytearray(100 << 20)
    brieskorn.set_memory_limit(20 << 20)
    try:
        with pytest.raises(brieskorn.LimitError, match="20 MiB"):
            Session().eval("intvec v = 1..100000000;")
        with pytest.raises(brieskorn.LimitError, match="20 MiB"):
            Germ("x^2+y^3").hodge_ideal(1, 900)
        assert Germ("x^2+y^3").spectrum() == CUSP and ballast
    finally:
        brieskorn.set_memory_limit(None)


@pytest.mark.parametrize("text", ["int i; while (1) { i++; }", "while (1) { 1; }", None])
def test_ctrl_c_stops_a_call_that_holds_no_gil(text):
    session = Session()
    session.eval("int kept = 7;")
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        session.eval(text) if text else Germ(SLOW).report()
    assert session.eval("kept;") == "7"


def test_a_session_marks_an_error_and_goes_on():
    session = Session()
    with pytest.raises(brieskorn.Error, match=r"(?s)not defined.*\^\^\^\^"):
        session.eval("int n = 1; n = nope; n = 3;")
    assert session.eval("n; n+1;") == "1\n2"
    with pytest.raises(brieskorn.LimitError):
        session.eval("proc p() { return(p()); } p();")


def test_a_survey_keeps_the_order_and_gives_up_in_time():
    germs = [f"x^2+y^{k}" for k in range(2, 200)]
    assert [report["mu"] for report in brieskorn.survey(iter(germs))] == list(range(1, 199))
    assert "timeout" in next(brieskorn.survey([SLOW], timeout=0.2))["error"]


def test_many_calls_do_not_grow_the_process():
    def size_after(calls):
        for _ in range(calls):
            Germ("x^2+y^3").milnor_number()
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()

    before = size_after(500)
    assert size_after(10_000) - before < 1 << 20


def test_germs_go_to_other_processes():
    cusp = pickle.loads(pickle.dumps(Germ("x^2+t*y^3", parameters="t")))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(Germ.spectrum, [cusp]).get(60) == CUSP


def test_a_notebook_gets_latex_in_which_text_stays_text():
    germ = Germ("x^2+y^3")
    assert germ._repr_latex_() == "$x^{2}+y^{3}$"
    assert germ.bfunction()._repr_latex_().startswith(r"$\left(s+\frac{5}{6}\right)")
    assert germ.plot()._repr_svg_().startswith("<svg")
    shown = next(brieskorn.survey([r"$\href{a}{<b>}%"]))._repr_latex_()
    assert r"\href" not in shown and "<" not in shown and shown.count("$") == shown.count(r"\$") + 2
