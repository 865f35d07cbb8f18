"""The page says what the data files hold, and no more."""

from dataclasses import replace

import pytest
from kbctl_bench import comparison, tsv
from kbctl_bench.__main__ import PAGE, PUBLISHED, parse_arguments
from kbctl_bench.install import BenchError
from kbctl_bench.page import Figures
from kbctl_bench.section import Fault
from kbctl_bench.sections import growth, reach, regression
from kbctl_bench.sections.growth import Growth
from kbctl_bench.sections.reach import Reach
from kbctl_bench.sections.regression import Pair

WON = Reach("won", 5.0, "complete", 10**30 + 1, 1.0, 1.5, 9, "CUDD", "force", 2.0, 9, "CUDD")
NO_PEER = replace(WON, peer="", peer_setting="", peer_seconds=None, peer_peak_bytes=None)
LINEAR = Growth("Reading", "kb", 1, 10, 100, "lines", 1, 10, 1.0, 10.0, 10, 100)


def test_the_page_is_made_of_the_data_files():
    page = PAGE.read_text("utf-8")
    assert PUBLISHED.filled(page) == page, "run `bench/run --redraw`"


def test_rows_come_back_from_a_file_as_they_were(tmp_path):
    rows = [WON, replace(NO_PEER, file='a "b"', primes=0)]
    tsv.write(tmp_path / "rows.tsv", Reach, rows)
    assert tsv.read(tmp_path / "rows.tsv", Reach) == rows


def test_a_damaged_data_file_is_named_with_its_line(tmp_path):
    file = tmp_path / "rows.tsv"
    tsv.write(file, Reach, [WON])
    text = file.read_text()
    for damaged, line in ((text + "short\t1\n", 3), (text.replace("1.5", "x"), 2), ("", 1)):
        file.write_text(damaged)
        with pytest.raises(BenchError, match=f"rows.tsv:{line}: "):
            tsv.read(file, Reach)


def test_a_section_is_published_on_its_own_with_its_faults(tmp_path):
    figures = Figures(tmp_path)
    figures.save("reach", [WON], [Fault("won: counts differ")], by_cpu=False)
    figures.save("growth", [replace(LINEAR, tenfold_seconds=25.0)], [], by_cpu=True)
    page = figures.filled(PAGE.read_text("utf-8"))
    assert "**Fault.** won: counts differ" in page
    assert "- Ten times the input in 12 times the time: 1 of 1 take more" in page
    assert "times the memory" not in page
    assert "in wall time" in page and "in CPU time" in page
    figures.save("reach", [WON], [], by_cpu=False)
    assert "Fault" not in figures.text("reach") and "25.0×" in figures.text("growth")


def test_the_page_names_where_a_peer_wins():
    assert comparison.peer_wins([WON, NO_PEER]) == "No peer wins on any file."
    slower = replace(WON, file="a", peer_seconds=0.5)
    unfinished = replace(WON, file="b", status="partial", primes=None)
    text = "**CUDD wins** on b (kbctl partial), a (0.50×)."
    assert comparison.peer_wins([WON, slower, unfinished]) == text


def test_a_file_that_nobody_finishes_says_who_was_cut_off():
    both = replace(NO_PEER, file="hard", status="cut off", primes=None)
    summary = reach.summarise([WON, both, replace(both, file="vast", status="partial")])
    assert summary.paragraphs[-2:] == [
        "Both sides are cut off on hard.",
        "The peers are cut off, and kbctl gives up earlier, on vast.",
    ]
    assert len(summary.points) == 1


def test_growth_bounds_time_and_memory_and_tells_of_a_swelling_result():
    greedy = replace(LINEAR, input="tree", tenfold_peak_bytes=121, tenfold_result=13)
    summary = growth.summarise([LINEAR, greedy])
    assert [goal.met for goal in summary.goals] == [True, False]
    assert summary.paragraphs[-1].endswith("tenfold for tree (13.0× the lines).")


def test_a_regression_is_judged_in_total_and_on_files_that_take_long_enough():
    def met(*times, status="complete"):
        rows = [Pair("file", "Ground", status, old, new, 1, 1) for old, new in times]
        return all(goal.met for goal in regression.summarise(rows).goals)

    assert met((1, 1.05), (0.002, 0.004))
    assert not met((1, 0.5), (0.1, 0.12))
    assert not met((0.002, 0.004))
    assert not met((1, 0.5), status="partial")


def test_other_names_of_sections_are_taken(monkeypatch):
    names = ["scale", "reading", "instructions", "peer-reach"]
    monkeypatch.setattr("sys.argv", ["run", "--only", *names])
    assert parse_arguments().only == ["growth", "growth", "growth", "reach"]
