"""The package as a guest: beside other copies of HiGHS, and under signals, threads, forks and the exit."""

import logging
import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import orbital_crossover as oc
import pytest
from support import INPUTS, python, slow_model

OTHERS = {
    "highspy": "h = highspy.Highs(); h.silent(); x = h.addVariable(); h.addConstr(x >= 7); h.minimize(x); "
    "print(h.getObjectiveValue())",
    "ortools.linear_solver.pywraplp": "s = ortools.linear_solver.pywraplp.Solver.CreateSolver('HIGHS_LP'); "
    "x = s.NumVar(0, 9, 'x'); s.Add(x >= 7); s.Minimize(x); s.Solve(); print(s.Objective().Value())",
    "scipy.optimize": "print(scipy.optimize.linprog([1], [[-1]], [-7]).fun)",
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("other", OTHERS)
def test_it_is_imported_before_and_after_another_highs(other, order):
    imports = ", ".join(["orbital_crossover as oc", other][::order])
    ours = "print(oc.solve(oc.generate('cov-7-3-2'), symmetry='orbits').objective)"
    lines = python("\n".join([f"import {imports}", *[ours, OTHERS[other]][::order] * 2])).splitlines()
    assert lines.count("7.0") == 4


def test_the_module_exports_only_its_entry():
    listed = subprocess.run(["nm", "-D", oc._native.__file__], capture_output=True, text=True, check=True).stdout
    assert [line.split()[-1] for line in listed.splitlines() if not line.startswith(" ")] == ["PyInit__native"]
    assert "highs" not in listed.lower() and "nauty" not in listed.lower()


def test_only_numpy_is_imported():
    program = "import sys, orbital_crossover as oc; oc.solve(oc.Model([1], [[1]], 1)); print(*sys.modules)"
    assert {"numpy", "scipy", "highspy", "cvxpy", "pyomo", "pulp"} & set(python(program).split()) == {"numpy"}


@pytest.mark.parametrize(
    "call", ["oc.solve(slow)", "oc.mip(cover)", "oc.crossover(slow, slow.costs)", "oc.generate('cov-22-9-6')"]
)
def test_ctrl_c_ends_a_call_and_the_next_one_works(call):
    program = f"""
        import os, signal, threading, orbital_crossover as oc, support
        signal.signal(signal.SIGINT, signal.default_int_handler)
        slow, cover = support.slow_model(), oc.generate("cov-11-6-4+integer")
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(oc.solve(support.shop()).objective)
    """
    assert python(program) == "39.0\n"


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("interrupt(); solve()", -signal.SIGINT),
        ("signal.signal(signal.SIGINT, lambda *_: sys.exit(7)); interrupt(); solve()", 7),
        ("assert solve(time_limit=1).limit == 'time'", 0),
        ("threading.Thread(target=solve, daemon=True).start(); time.sleep(1); 1 / 0", 1),
    ],
)
@pytest.mark.parametrize(
    "call",
    [
        # HiGHS takes long over this root, and cannot be interrupted in it.
        "oc.mip, oc.generate('codbt-8-2-1+integer'), search='highs'",
        "oc.solve, support.slow_model(100_000), method='pdlp'",
    ],
)
def test_the_process_ends_while_highs_is_at_work(call, ending, status, tmp_path):
    program = f"""
        import atexit, functools, os, signal, sys, threading, time
        atexit.register(print, "handled")
        import orbital_crossover as oc, support
        signal.signal(signal.SIGINT, signal.default_int_handler)
        solve = functools.partial({call})
        interrupt = threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start
        left_open = open(sys.argv[1], "w")
        left_open.write("kept")
        {ending}
    """
    command = [sys.executable, "-c", textwrap.dedent(program), tmp_path / "log"]
    run = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True, text=True, timeout=30)
    assert (run.returncode, run.stdout, (tmp_path / "log").read_text()) == (status, "handled\n", "kept")


def test_hipo_runs_after_other_solves_and_leaves_its_name_and_the_environment_to_the_host():
    program = """
        import ctypes, os
        before = dict(os.environ)
        import orbital_crossover as oc
        model = oc.generate("cov-7-3-2")
        print(*(oc.solve(model, symmetry="none", method=way).report.method for way in ("simplex", "hipo")))
        try:
            ctypes.CDLL("libhighs_extras.so", os.RTLD_NOLOAD)
        except OSError:
            print("not taken", os.environ == before)
    """
    assert python(program) == "simplex hipo\nnot taken True\n"


def test_a_warning_of_highs_is_not_passed_on():
    assert python("import orbital_crossover as oc; print(oc.linprog([1], [[-1e-13]], [-1]).status)") == "0\n"


def test_another_thread_runs_during_a_call_and_cancels_it():
    cancel = oc.Cancel()
    model, timer = slow_model(), threading.Timer(0.3, cancel.cancel)
    timer.start()
    assert oc.solve(model, cancel=cancel, time_limit=60).limit == "interrupt"


def test_threads_share_a_model():
    model = oc.generate("cov-10-5-3")
    with ThreadPoolExecutor(4) as pool:
        bases = list(pool.map(lambda _: oc.solve(model, symmetry="orbits").basis, range(12)))
    assert oc.check(model, bases[0]) and bases == bases[:1] * 12


def test_a_child_solves_after_a_fork_in_the_middle_of_a_call():
    program = """
        import os, sys, threading, time, warnings, orbital_crossover as oc, support
        warnings.simplefilter("ignore")
        slow, model = support.slow_model(), oc.generate("cov-11-6-4")
        before = oc.solve(model, symmetry="orbits").objective
        oc.solve(slow, time_limit=0.1)
        threading.Thread(target=oc.solve, args=[slow], daemon=True).start()
        time.sleep(0.3)
        if os.fork() == 0:
            sys.exit(3 if oc.solve(model, symmetry="orbits").objective == before else 1)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert python(program) == "3\n"


@pytest.mark.parametrize("pause", [0, 0.05, 0.7])
def test_the_interpreter_exits_during_calls(pause):
    program = f"""
        import atexit, logging, threading, time
        atexit.register(lambda: print(oc.solve(support.shop()).objective))
        import orbital_crossover as oc, support
        logging.basicConfig(level=1, handlers=[logging.NullHandler()])
        def again(call):
            while True:
                call()
        slow, cover = support.slow_model(), oc.generate("cov-11-6-4+integer")
        calls = [lambda: oc.solve(slow), lambda: oc.mip(cover, on_progress=str), lambda: oc.solve(support.shop())]
        for call in [*calls, lambda: oc.SolvedForm().minimize({{}})]:
            threading.Thread(target=again, args=[call], daemon=True).start()
        time.sleep({pause})
    """
    assert python(program) == "39.0\n"


def test_logs_go_to_logging(caplog, capfd):
    oc.Model.read(INPUTS / "split-column.mps")
    assert [(record.name, record.levelname) for record in caplog.records] == [("orbital_crossover", "WARNING")]
    with caplog.at_level(logging.DEBUG, "orbital_crossover"):
        oc.solve(oc.generate("cov-7-3-2"))
    assert caplog.records[-1].levelno < logging.WARNING
    assert capfd.readouterr() == ("", "")


def test_the_callback_runs_on_the_calling_thread_and_may_raise():
    heard = []
    oc.solve(oc.generate("cov-10-5-3"), on_progress=lambda news: heard.append((news.phase, threading.get_ident())))
    assert {phase for phase, _ in heard} == {"partition", "solve", "crossover", "certify"}
    assert {thread for _, thread in heard} == {threading.get_ident()}
    with pytest.raises(ZeroDivisionError):
        oc.solve(slow_model(), on_progress=lambda _: 1 / 0)
