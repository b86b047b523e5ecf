import html
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ganglion

DOUBLER = {
    "format": 1,
    "populations": {
        "x": {"neuron": "input", "size": 1, "normalize": "none"},
        "y": {"neuron": "instant", "drive": "input"},
    },
    "synapses": {"w": {"from": "x", "to": "y.input", "weight": 2}},
    "output": "y",
}


def test_run_gives_the_commands_numbers_bit_for_bit(command, y, state):
    np.save("y.npy", np.column_stack([y, state]))
    printed = command(
        *"run biowta y.npy --truth 2 --seed 3 --set order=2 --out o.npy --record w --json".split()
    )
    table, summary = np.load("o.npy"), json.loads(printed.stdout)

    result = ganglion.run("biowta", y, truth=state, seed=3, set={"order": 2}, record="w")

    assert np.array_equal(
        np.column_stack([result.t, result.labels, result.output, result["w"]]), table
    )
    assert result.score == summary["score"]
    assert result.weights["w"].tolist() == summary["weights"]["w"]


def test_segment_gives_the_commands_labels(command, y):
    np.save("a.npy", y)
    np.save("b.npy", y[:1500])
    command(*"segment a.npy b.npy --states 2 --out o.npy".split())

    result = ganglion.segment(y, y[:1500], states=2, save="two.states")

    assert np.array_equal(
        np.column_stack([result.labels, result.confidence]), np.load("o.npy")[:, 1:3]
    )
    assert (result.segments["end"] - result.segments["start"]).sum() == len(y) + 1500
    assert np.array_equal(ganglion.segment(y, load="two.states").labels, result.labels[: len(y)])
    assert "<html" in result.report


def test_a_frame_is_read_as_its_table_would_be(y, state):
    frame = pd.DataFrame(
        {"y": y.astype(np.float32), "state": np.array(["#rest", "run"])[state]},
        index=pd.date_range("2024-01-01", periods=len(y), freq="4ms"),
    )
    with pytest.warns(ganglion.Notice, match="signal: leaving out column"):
        result = ganglion.run("biowta", frame, truth="state")

    assert np.array_equal(result.output, ganglion.run("biowta", y.astype(np.float32)).output)
    assert result.summary["signal"]["sampleRate"] == 250
    assert result.summary["signal"]["states"] == ["#rest", "run"]
    assert list(frame.columns) == ["y", "state"]
    assert np.array_equal(ganglion.run(DOUBLER, pd.Series(y)).output[:, 0], 2 * y)


def test_a_circuit_is_a_dictionary_or_a_path_from_the_present_folder(y):
    Path("mine.json").write_text(json.dumps(DOUBLER))
    assert np.array_equal(
        ganglion.run("mine.json", y, init={"w": np.array([[3.0]])}).output[:, 0], 3 * y
    )

    Path("spikes.csv").write_text("t,neuron\n2,1\n")
    train = {"neuron": "spike-train", "size": 2, "file": "spikes.csv"}
    result = ganglion.run({"format": 1, "populations": {"a": train}}, steps=5)
    assert result.spikes.tolist() == [[2, 1]]


def test_a_resumed_run_equals_an_unbroken_one(y):
    ganglion.run("biowta", y, steps=1001, save="half.ckpt")
    with pytest.warns(ganglion.Notice, match="going on after them"):
        rest = ganglion.run("biowta", y, resume="half.ckpt", every=10)
    assert np.array_equal(rest.output, ganglion.run("biowta", y).output[rest.t])


def test_compare_and_verify_can_fail(y):
    assert ganglion.compare("biowta", y)
    assert ganglion.compare(DOUBLER, y, expected=2 * y).max_error == 0
    assert not ganglion.compare(DOUBLER, y, expected=2.5 * y)

    theory = {**DOUBLER, "parameters": {"a": 2}, "closedForm": {"step": ["y = a * x"]}}
    assert ganglion.verify(theory, cases=2)
    refuted = ganglion.verify(theory, cases=5, vary={"a": (3, 4)})
    assert not refuted and 3 <= refuted.counterexample["parameters"]["a"] <= 4
    assert "counterexample" in refuted._repr_html_()


def test_errors_have_the_commands_message(command, y):
    with pytest.raises(ganglion.InputError) as error:
        ganglion.run("biowta", y, set={"ordr": 2})
    assert str(error.value) == command("run", "biowta", "--set", "ordr=2").stderr.strip()

    with pytest.raises(ValueError, match="^signal: row 1: .*NaN"):
        ganglion.run("biowta", [1, np.nan, 2])
    with pytest.raises(ValueError, match='did you mean "--steps"'):
        ganglion.run("biowta", y, step=1)
    with pytest.raises(ValueError, match='^circuit: output: .*"z"'):
        ganglion.run({**DOUBLER, "output": "z"}, y)
    with pytest.raises(ValueError, match="complex"):
        ganglion.run("biowta", y + 1j)
    with pytest.raises(ganglion.SimulationError, match="step"):
        ganglion.run("oja", np.column_stack([y, y]), set={"rate": 100})


def test_a_result_shows_the_report_of_its_own_run(y):
    np.save("y.npy", y)
    result = ganglion.run("biowta", "y.npy", save="kept.ckpt")
    stale = ganglion.run("biowta", "y.npy")
    Path("kept.ckpt").unlink()

    assert html.escape(result.report) in result._repr_html_()
    assert "biowta" in result.report and not Path("kept.ckpt").exists()
    assert np.array_equal(pickle.loads(pickle.dumps(result)).labels, result.labels)
    np.save("y.npy", y[::-1])
    with pytest.raises(ganglion.GanglionError, match="has changed"):
        stale.report
