"""Sage's own interface to Singular drives `bl`."""

import os
import signal
import threading
from fractions import Fraction

import pytest

import brieskorn

pytest.importorskip("sage.all__sagemath_singular")

from sage.interfaces.singular import SingularError, singular
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

ORDERS = ["degrevlex", "lex", "deglex", "negdegrevlex", "neglex", TermOrder("negwdegrevlex", (2, 3))]


@pytest.fixture(autouse=True, scope="module")
def bl_for_singular():
    singular.set_server_and_command(command="bl -t --ticks-per-sec 1000 --cntrlc=a")
    yield
    singular.quit()


@pytest.fixture
def local_ring():
    """Sage kills a ring to which nothing refers."""
    return singular.ring(0, "(x,y)", "ds")


def test_methods_and_indices(local_ring):
    singular.lib("gmssing.lib")
    roots = singular("x5+x2y2+y5").bernstein()
    assert str(roots[1][1]) == "-13/10"
    assert list(roots[2].sage()) == [1, 1, 2, 1, 1, 2]
    assert len(roots) == 2
    assert singular.current_ring_name() == local_ring.name()
    assert int(singular("x2+y3").milnor()) == 2
    assert str(singular("x2+y3").jacob().std()) == "x,\ny^2"


def test_errors_keep_the_session(local_ring):
    f = singular("x2+y3")
    with pytest.raises(SingularError):
        singular.eval("nonsense(1);")
    with pytest.raises((SingularError, TypeError)):
        singular("1/0")
    assert int(f.milnor()) == 2


def test_an_interrupt_keeps_the_session():
    singular.eval("int kept = 7;")
    singular._sendstr("while (1) { kept = 8; };\n")
    assert singular.interrupt()
    assert singular.eval("kept;") == "7"


def test_after_ctrl_c_sage_starts_anew():
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        singular.eval("while (1) { }")
    assert singular.eval("1+1;") == "2"


def test_long_input_goes_through_a_file(local_ring):
    assert int(singular("+".join(f"x^{k}" for k in range(1, 3000))).deg()) == 2999


@pytest.mark.parametrize("order", ORDERS)
def test_values_come_back(order):
    ring = PolynomialRing(QQ, "x,y", order=order)
    x, y = ring.gens()
    f = x**2 - QQ(3) / 2 * x * y + y**3
    assert singular(ring).sage() == ring
    assert singular(f).sage() == f
    assert singular(ring.ideal([f, x])).sage().gens() == [f, x]
    assert singular(matrix(ring, [[f, 1], [0, y]])).sage() == matrix(ring, [[f, 1], [0, y]])
    assert singular("poly(2)/3").sage() == QQ(2) / 3 and singular(5).sage() == 5
    assert singular("list(1, x2, intvec(1,2))").sage()[:2] == [1, x**2]
    assert singular("intmat(intvec(1,2,3,4),2,2)").sage() == matrix([[1, 2], [3, 4]])


def test_other_fields():
    for field in [GF(32003), *(PolynomialRing(QQ, names).fraction_field() for names in ["a", "s,t"])]:
        ring = PolynomialRing(field, "x,y")
        f = ring.gen(0) ** 2 + field.gen() * ring.gen(1)
        assert singular(f).sage(ring) == f


def test_a_sage_polynomial_is_a_germ():
    x, y = PolynomialRing(QQ, "x1,x2").gens()
    assert brieskorn.Germ(x**2 + y**3).spectrum() == [(Fraction(-1, 6), 1), (Fraction(1, 6), 1)]
    base = PolynomialRing(QQ, "t").fraction_field()
    x, y = PolynomialRing(base, "x,y").gens()
    assert brieskorn.Germ(x**4 + y**4 + base.gen() * x**2 * y**2).report()["params"] == "t"
    with pytest.raises(brieskorn.Error, match="characteristic"):
        brieskorn.Germ(PolynomialRing(GF(7), "x,y").gen(0) ** 2)


def test_a_relation_among_the_coefficients_is_kept_or_refused():
    def germ(ring, w):
        x, y = PolynomialRing(ring, "x,y").gens()
        return x**2 + 2 * w * x * y + 2 * y**2 + y**5

    t = PolynomialRing(QQ, "t").gen()
    for field in [NumberField(t**2 - 2, "a"), NumberField(t**2 - 2, "sqrt2")]:
        f = germ(field, field.gen())
        assert brieskorn.Germ(f).milnor_number() == brieskorn.Germ(f / (1 + f)).milnor_number() == 4
    quotient = t.parent().quotient(t**2 - 2, "b")
    order = field.order(field.gen())
    x, y = PolynomialRing(GF(2), "x,y").gens()
    for f in [germ(quotient, quotient.gen()), germ(order, order(field.gen())), (x**2 + y**3) / (1 + y)]:
        with pytest.raises(brieskorn.InputError, match="not supported|characteristic"):
            brieskorn.Germ(f)
