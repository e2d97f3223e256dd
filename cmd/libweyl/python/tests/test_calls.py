"""The package with the standard library alone."""

import ctypes
import math
import pickle
import platform
import subprocess
import sys
import tempfile
import textwrap
import unittest
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import weyl
from weyl import _library


def holds(root: weyl.Root, re: Fraction | int, im: Fraction | int = 0) -> bool:
    return (Fraction(root.re) - re) ** 2 + (Fraction(root.im) - im) ** 2 <= Fraction(root.radius) ** 2


class Solve(unittest.TestCase):
    def test_each_number_is_exact(self) -> None:
        huge = 7**6000  # past Python's limit on decimal digits
        cases: list[tuple[weyl.Number, Fraction | int]] = [
            (True, 1),
            (-huge, -huge),
            (Fraction(huge + 1, huge), Fraction(huge + 1, huge)),
            (Fraction(-1, 3), Fraction(-1, 3)),
            (Decimal("0.1"), Fraction(1, 10)),
            (Decimal("-1E+400"), -(10**400)),
            (0.1, Fraction(0.1)),
            (5e-324, Fraction(5e-324)),
            (-sys.float_info.max, Fraction(-sys.float_info.max)),
            ("2^-100 + 1/3", Fraction(1, 2**100) + Fraction(1, 3)),
        ]
        for i, (given, exact) in enumerate(cases):
            with self.subTest(i):
                (root,) = weyl.roots([given, -1], 6000, order="low")
                low, high = root.interval()
                self.assertTrue(low <= exact <= high and (high - low) * 10**5999 < abs(Fraction(exact)))

    def test_complex_and_irrational_coefficients(self) -> None:
        (root,) = weyl.roots([-1, -0.1 - 0.3j], 40, order="high")
        self.assertTrue(holds(root, Fraction(-0.1), Fraction(-0.3)))
        self.assertEqual(complex(root), -0.1 - 0.3j)
        low, high = weyl.real_roots([Fraction(1, 2), 0, "-sqrt(2)/2"], 40, order="high")[1].interval()
        self.assertTrue(low**4 < 2 < high**4)

    def test_a_string_is_one_number(self) -> None:
        for text in ("1, 2", "1) + (2", "x", "", "1 # 2\n), (3", "nan", "1/0"):
            with self.subTest(text), self.assertRaises(weyl.InputError):
                weyl.roots(["pi", text, 1], order="low")

    def test_multiplicities_and_marks(self) -> None:
        found = weyl.roots("(3x - 1)^3*(x^2 + 4)")
        self.assertEqual([(r.count, r.is_real) for r in found], [(1, False), (1, False), (3, True)])
        self.assertTrue(holds(found[0], 0, -2) and holds(found[2], Fraction(1, 3)))
        self.assertEqual((found.degree, found.total, found.clusters), (5, (5, 5), False))
        self.assertRaises(TypeError, float, found[0])
        self.assertRaises(ValueError, found[0].interval)
        self.assertEqual(pickle.loads(pickle.dumps(found)), found)
        self.assertEqual(len(weyl.roots("7")), 0)

    def test_printing(self) -> None:
        root = weyl.Root(Decimal("1.25"), Decimal("-0.5"), Decimal("2e-9"), 2, False, True, False)
        self.assertEqual(repr(root), "<Root (1.25 - 0.5j) ± 2e-9, 2 times, on the boundary>")
        self.assertEqual(f"{root:.3f}", "1.250 - 0.500j")
        self.assertRegex(
            str(weyl.roots("x^2 - 2")), r"^-1\.414.* ± .*\n1\.414.*\ndegree 2: 2 roots \(2 real\), proved$"
        )

    def test_regions(self) -> None:
        self.assertEqual(weyl.count("(x^2 + 1)*(x + 1)*(x^2 - 2x + 5)", "left"), (1, 2, 2))
        p = [Fraction(-1, 10), 1]
        for region, counts in (
            (weyl.disc(0, Decimal("0.1")), (0, 1, 0)),
            (weyl.disc(0, 0.1), (1, 0, 0)),  # the double is larger
            (weyl.interval(0.1, math.inf), (0, 0, 1)),
            (weyl.box(-math.inf, 1, 0, 1), (0, 1, 0)),
            (weyl.annulus(0.1 + 1j, 1, 2), (1, 0, 0)),
            (weyl.strip(1, 2, Fraction(9, 10)), (0, 1, 0)),
        ):
            self.assertEqual(weyl.count(p, region, order="low"), counts, region)
        self.assertEqual([float(r) for r in weyl.real_roots("x^3 - 4x", region=weyl.interval(1, 5))], [2])

    def test_eigenvalues(self) -> None:
        low, high = weyl.eigenvalues([[Fraction(1, 3), 5], [0, 2 + 1j]], digits=40)
        self.assertTrue(holds(low, Fraction(1, 3)) and holds(high, 2, 1))
        (finite,) = weyl.eigenvalues("[1, 0; 0, 1]", [[4, 0], [0, 0]])
        self.assertEqual(float(finite), 0.25)
        self.assertEqual(len(weyl.eigenvalues([[0, 1], [-1, 0]], real=True)), 0)

    def test_undecided_carries_what_was_proved(self) -> None:
        with self.assertRaises(weyl.Undecided) as caught:
            weyl.real_roots("(x - pi)^2*(x + 1)")
        proved = pickle.loads(pickle.dumps(caught.exception)).proved
        self.assertEqual([float(r) for r in proved], [-1])
        self.assertRaises(weyl.Undecided, weyl.roots, "mandelbrot(16)", 5000, timeout=0.05)
        self.assertRaises(weyl.Undecided, weyl.roots, "x^3 - x - 1", 5000, max_bits=100)

    def test_notes_are_warnings(self) -> None:
        with self.assertWarnsRegex(weyl.InputWarning, "rational function") as caught:
            weyl.roots("1 - 1/x")
        self.assertEqual(caught.filename, __file__)

    def test_bad_input(self) -> None:
        lists: list[list[weyl.Number]] = [[], [0], [math.nan, 1], [complex(1, math.inf)], [Decimal("NaN")], ["1\0"]]
        for coefficients in lists:
            self.assertRaises(weyl.InputError, weyl.roots, coefficients, order="low")
        for text in ("", "x^", "x*y", "x\0 - 1", "x^(10^12) - x - 1"):
            self.assertRaises(weyl.InputError, weyl.roots, text)
        for digits in (0, -1, 10**8, 2**64 + 5):
            self.assertRaises(weyl.InputError, weyl.roots, "x", digits)
        for other in ([1, 2], {0: 1}, {1, 2}, b"x", None):
            self.assertRaises(TypeError, weyl.roots, other)
        self.assertRaises(TypeError, weyl.roots, "x", digit=5)
        self.assertRaises(TypeError, weyl.roots, [weyl.roots("x^2 - 2")[0], 1], order="low")
        self.assertRaises(weyl.InputError, weyl.roots, "x", eps=0)
        self.assertRaises(weyl.InputError, weyl.roots, "x", region="")
        self.assertRaises(weyl.InputError, weyl.eigenvalues, [[1, 2], [3]])
        self.assertRaises(weyl.InputError, weyl.eigenvalues, [])
        self.assertRaises(weyl.InputError, weyl.eigenvalues, [[1]], [[1, 0], [0, 1]])


class Prove(unittest.TestCase):
    def test_verify_pins_the_polynomial_and_the_question(self) -> None:
        found = weyl.real_roots("x^3 - 2", certificate=True)
        proved = weyl.verify(found.certificate, [1, 0, 0, -2], order="high", real=True)
        self.assertEqual((list(proved.roots), proved.roots.total), (list(found), (1, 1)))
        self.assertRaises(weyl.Rejected, weyl.verify, found.certificate, "x^3 - 3")
        self.assertRaises(weyl.Rejected, weyl.verify, found.certificate, all_roots=True)
        self.assertRaises(weyl.Rejected, weyl.verify, str(found.certificate).replace("1.259", "1.258"))
        self.assertRaises(weyl.InputError, weyl.verify, b"\xff{}")

    def test_verify_eigenvalues(self) -> None:
        certificate = weyl.eigenvalues([[1, 2], [3, 4]], certificate=True).certificate
        self.assertEqual(len(weyl.verify_eigenvalues(certificate, "[1, 2; 3, 4]", all_roots=True).roots), 2)
        self.assertRaises(weyl.Rejected, weyl.verify_eigenvalues, certificate, [[1, 3], [2, 4]])
        self.assertRaises(weyl.Rejected, weyl.verify, certificate, "x^2 - 5x - 2")

    def test_verify_a_count(self) -> None:
        counts = weyl.count("x^3 + 2x^2 + 3x + 1", "left", certificate=True)
        self.assertEqual(weyl.verify(counts.certificate, "x^3 + 2x^2 + 3x + 1", region="left").roots.total, (3, 3))

    def test_verify_pins_the_claim(self) -> None:
        certificate = weyl.certify("x^3 - 1", [(0, 2)], certificate=True).certificate
        weyl.verify(certificate, "x^3 - 1", [(0, 2)])
        self.assertRaises(weyl.Rejected, weyl.verify, certificate, "x^3 - 1", [(0, 2)], all_roots=True)
        self.assertRaises(weyl.Rejected, weyl.verify, certificate, "x^3 - 1", [(0, 2)], tolerance=0.5)
        self.assertRaises(weyl.Rejected, weyl.verify, certificate, "x^3 - 1", [(0, 3)])
        self.assertRaises(TypeError, weyl.verify, certificate, isolating=True)

    def test_true_claims(self) -> None:
        p = "(x^2 - 2)*(x - 3)^2*(x^2 + 1)"
        claims: list[str | list[weyl.Entry]] = [
            [-1.41, 1.41, 3, 3, 1j, -1j],
            [(-2, -1), (1, Fraction(3, 2)), ((2.5, 4), 2)],
            [-1.41, 1.41, (weyl.disc(3, 0.5), 2), weyl.box(-1, 1, 0.5, 2), weyl.disc(-1j, 0.1)],
            list(weyl.roots(p)),
            "[((-2, -1), 1), ((1, 2), 1), ((3, 3), 2)]",
        ]
        for claim in claims:
            with self.subTest(claim):
                report = weyl.certify(p, claim, certificate=True)
                self.assertTrue(report.verdicts and not any(v.fault for v in report.verdicts))
                weyl.verify(report.certificate, p, claim)
                self.assertRaises(weyl.Rejected, weyl.verify, report.certificate, p, [3], partial=True)
        weyl.certify(p, [-1.41, 1.41, 3], real=True, distinct=True)
        (verdict,) = weyl.certify(p, [1.41], partial=True, tolerance=0.01).verdicts
        self.assertTrue(verdict.error and 0.0042 < verdict.error < 0.005)
        self.assertIn("real", weyl.certify("x^2 + 1", [], real=True).statement)

    def test_false_claims(self) -> None:
        with self.assertRaises(weyl.Rejected) as caught:
            weyl.certify("x^2 - 2", [(-2, -1), (2, 3)])
        report = caught.exception.report
        assert report is not None
        self.assertEqual([v.fault for v in report.verdicts], [None, "wrong"])
        self.assertEqual([round(float(r), 3) for r in report.missing], [1.414])
        self.assertRaises(weyl.Rejected, weyl.certify, "x^2 + 1", [])
        self.assertRaises(weyl.Rejected, weyl.certify, "x^3 - 1", [(0, 2)], all_roots=True)
        self.assertRaises(weyl.Rejected, weyl.certify, "x - 1", [(1, 2)], ends="open")
        self.assertRaises(weyl.Rejected, weyl.certify, "x - 1", [1.1], tolerance=0.1)  # the doubles differ by more
        self.assertRaises(weyl.Rejected, weyl.certify, "x^2 - 1", [(-2, 0), (0, 2)], isolating=True)
        self.assertRaises(weyl.InputError, weyl.certify, "x - 1", [(2, 0)])
        self.assertRaises(weyl.InputError, weyl.certify, "x - 1", [(0, math.inf)])


class Process(unittest.TestCase):
    def output(self, program: str) -> str:
        source = "import os, signal, sys, threading, weyl\n" + textwrap.dedent(program)
        done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, timeout=120, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_threads(self) -> None:
        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(lambda n: float(weyl.real_roots(f"x^41 - {n}^41")[0]), range(200)))
        self.assertEqual(found, list(range(200)))

    def test_signals_stop_a_long_call(self) -> None:
        program = """
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.signal(signal.SIGUSR1, lambda *_: print("harmless"))
            signal.signal(signal.SIGTERM, lambda *_: sys.exit())
            weyl.roots("x")
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGUSR1)).start()
            for stop in (signal.SIGINT, signal.SIGTERM):
                threading.Timer(0.3, os.kill, (os.getpid(), stop)).start()
                try:
                    weyl.roots("mandelbrot(16)", 5000)
                except BaseException as e:
                    print(type(e).__name__, len(weyl.roots("x^2 - 2")))
        """
        self.assertEqual(sorted(self.output(program).splitlines()), ["KeyboardInterrupt 2", "SystemExit 2", "harmless"])

    def test_fork_works_before_the_first_call_and_fails_after(self) -> None:
        program = """
            import warnings
            warnings.simplefilter("ignore", DeprecationWarning)  # of a fork with threads
            for _ in range(2):
                if os.fork() == 0:
                    try:
                        print(len(weyl.roots("mandelbrot(8)")))
                    except weyl.ForkError as e:
                        print("spawn" in str(e))
                    sys.exit()
                os.wait()
                print(len(weyl.roots("x^3 - 2")), flush=True)
        """
        self.assertEqual(self.output(program), "255\n3\nTrue\n3\n")

    @unittest.skipUnless(platform.machine() == "x86_64" and sys.platform == "linux", "needs the constants of fenv.h")
    def test_loading_under_directed_rounding(self) -> None:
        program = """
            import ctypes
            libm, upward = ctypes.CDLL("libm.so.6"), 0x800
            libm.fesetround(upward)
            print(len(weyl.roots("x^40 - x - 1", digits=5000)), libm.fegetround() == upward)
        """
        self.assertEqual(self.output(program), "40 True\n")

    def test_exit_during_a_call(self) -> None:
        program = """
            threading.Thread(target=weyl.roots, args=("mandelbrot(16)", 5000), daemon=True).start()
            threading.Event().wait(0.3)
        """
        self.assertEqual(self.output(program), "")

    def test_nothing_else_is_imported(self) -> None:
        program = "weyl.roots([1, 0.5], order='low'); print({'numpy', 'sympy', 'mpmath', 'scipy'} & set(sys.modules))"
        self.assertEqual(self.output(program), "set()\n")

    def test_the_structs_are_those_of_the_header(self) -> None:
        source = '#include "weyl.h"\n'
        structs = {
            "weyl_array": _library.Array,
            "weyl_matrix": _library.Matrix,
            "weyl_claim": _library.Claim,
            "weyl_options": _library.Options,
            "weyl_root": _library.Disc,
            "weyl_verdict": _library.Verdict,
            "weyl_result": _library.Result,
        }
        for name, struct in structs.items():
            source += f'_Static_assert(sizeof({name}) == {ctypes.sizeof(struct)}, "{name}");\n'
            for field, *_ in struct._fields_:
                source += f'_Static_assert(offsetof({name}, {field}) == {getattr(struct, field).offset}, "{field}");\n'
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "layout.c").write_text(source)
            include = f"-I{Path(weyl.__file__).parent}"
            self.assertEqual(subprocess.call(["cc", "-fsyntax-only", include, "layout.c"], cwd=scratch), 0)
