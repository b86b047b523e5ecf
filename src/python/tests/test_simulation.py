import numpy as np
import pytest

import ganglion


def test_steps_arrays_and_the_command_agree(y):
    whole = ganglion.run("biowta", y, normalize="none", seed=2, record=["w"])
    trace = ganglion.Simulation("biowta", seed=2).run(y, record="w")
    assert np.array_equal(trace.labels, whole.labels)
    assert np.array_equal(trace.output, whole.output)

    simulation = ganglion.Simulation("biowta", seed=2)
    outputs = [simulation.step(sample) for sample in y]
    assert np.array_equal(outputs, whole.output)
    assert np.array_equal(simulation.weights("w"), whole.weights["w"])
    assert np.array_equal(simulation["w"], trace["w"][-1])
    assert (simulation.label, simulation.steps) == (whole.labels[-1], len(y))


def test_a_saved_simulation_goes_on_exactly():
    samples = np.random.default_rng(1).normal(size=(40_000, 3))
    first = ganglion.Simulation("oja", channels=3)
    first.run(samples[:100])
    first.save("state.ckpt")
    second = ganglion.Simulation.resume("state.ckpt")
    assert np.array_equal(first.run(samples[100:]).output, second.run(samples[100:]).output)


def test_weights_can_be_set_and_frozen():
    simulation = ganglion.Simulation("oja", channels=2, init={"w": [[1, 0]]})
    simulation.learning = False
    assert simulation.step([3, 4]).tolist() == [3]
    simulation.set_weights("w", np.array([[0, 2]]))
    assert simulation.step(np.array([3.0, 4.0])).tolist() == [8]


def test_state_and_parameters_change_between_steps():
    leaky = {"state": {"v": 0}, "update": {"v": "keep * v"}, "output": "v"}
    simulation = ganglion.Simulation(
        {
            "format": 1,
            "parameters": {"keep": 0.5},
            "neuronTypes": {"leak": leaky},
            "populations": {"a": {"neuron": "leak", "size": 2}},
            "output": "a",
        }
    )
    simulation["a.v"] = [4, 8]
    assert simulation.step().tolist() == [2, 4]
    simulation.set_parameters(keep=3)
    assert simulation.step().tolist() == [6, 12]


def test_a_circuit_without_inputs_runs_for_steps():
    circuit = {
        "format": 1,
        "populations": {"a": {"neuron": "spike-train", "size": 2, "spikes": [[1, 1]]}},
    }
    simulation = ganglion.Simulation(circuit)
    simulation.step()
    assert simulation.run(steps=2, record="a")["a"].tolist() == [[0, 1], [0, 0]]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda s: s.step(1.0), "has 1 numbers, not 2"),
        (lambda s: s.step([1, np.nan]), "holds NaN"),
        (lambda s: s.run(np.ones((2, 50))), r"takes \(samples, 2\)"),
        (lambda s: s["nothing"], "nothing"),
        (lambda s: ganglion.Simulation("ojja"), 'did you mean "oja"'),
    ],
)
def test_a_refusal_changes_nothing(call, message):
    simulation = ganglion.Simulation("oja", channels=2)
    with pytest.raises(ganglion.InputError, match=message):
        call(simulation)
    assert simulation.steps == 0
