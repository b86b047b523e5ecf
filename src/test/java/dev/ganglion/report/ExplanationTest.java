package dev.ganglion.report;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.circuit.Circuit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExplanationTest {
  @ParameterizedTest
  @MethodSource("dev.ganglion.circuit.Circuit#shippedNames")
  void noInternalNameShows(String name) {
    assertThat(Explanation.text(Circuit.shipped(name))).doesNotContainPattern("\\bown\\.\\w|#\\w");
  }

  @Test
  void aTypeReadsAsItWasWritten() {
    String text =
        explain(
            """
        'parameters': {'dt': 0.1},
        'neuronTypes': {'cell': {
          'constants': {'tau': 'uniform(5, 9)', 'first': [1, 2]},
          'formulas': {'gap': '3 - v', 'pull': 'gap^3', 'unused': 'v * 7'},
          'state': {'v': 'first', 'peak': 0}, 'equations': {'v': 'pull / tau'}, 'noise': {'v': 0.2},
          'update': {'peak': 'max(peak, v)'}, 'method': 'rk4',
          'threshold': 'v > 2', 'refractory': 'v > 1', 'reset': {'peak': 0}, 'resetAfterJumps': true}},
        'populations': {'a': {'neuron': 'cell', 'size': 2, 'gap': '4 - v', 'background': {'v': 'poisson(2)'}}}
        """);
    assertThat(text)
        .containsSubsequence(
            "receives v += poisson(2) in each step",
            "has tau[i] = uniform(5, 9)\n starts v = [1, 2]\n",
            "obeys dv/dt = pull / tau[i], plus white noise times 0.2\n method rk4",
            "updates peak <- max(peak, v)",
            "rests after a spike while v > 1",
            "where gap = 4 - v\n where pull = gap^3",
            "2. background input arrives at a",
            "3. only now, those that spiked are reset in a")
        .doesNotContain("unused", "draws", "first");
  }

  @Test
  void synapsesShowTheirStateTheirFormulasAndEveryTarget() {
    String text =
        explain(
            """
        'parameters': {'dt': 0.1},
        'populations': {'a': {'neuron': 'poisson', 'size': 2, 'rate': 0.1},
          'b': {'neuron': 'lif', 'size': 2, 'drive': 'slow', 'method': 'rk2'}},
        'synapses': {'s': {'from': 'a', 'connect': [[0, 1], [1, 0]], 'weight': [2, 3],
          'state': {'x': 0}, 'equations': {'x': '-x / 50'}, 'onPre': {'x': 'x + 1'},
          'formulas': {'force': '-80 - post.v'}, 'to': {'b.gi': '-w', 'b.slow': 'w * x * force'}}}
        """);
    assertThat(text)
        .containsSubsequence(
            "receives slow = sum over j of what s delivers",
            "s: a -> b.gi and b.slow, 2 listed, inhibitory",
            "delivers gi += -w at each spike of a[j]",
            "delivers slow = sum over j of w * x * force",
            "weight a value for each listed pair",
            "obeys dx/dt = -x / 50",
            "on pre x <- x + 1",
            "where force = -80 - post.v");
  }

  @Test
  void coupledPopulationsPhasesAndTheTheoryAreTold() {
    String text =
        explain(
            """
        'parameters': {'dt': 0.5, 'input': 0},
        'neuronTypes': {'rate': {'state': {'v': 0}, 'equations': {'v': 'input + in - v'}}},
        'populations': {'e': {'neuron': 'rate'}, 'h': {'neuron': 'rate'}},
        'synapses': {'eh': {'from': 'e', 'to': 'h.in'}, 'he': {'from': 'h', 'to': 'e.in', 'weight': -1}},
        'phases': [{'name': 'rest', 'duration': 2}, {'repeat': 3, 'phases': [
          {'name': 'on', 'set': {'input': 2}, 'until': 'e > 1', 'start': {'h': 0}, 'learning': false}]}],
        'matrices': {'A': 'eye(2)'}, 'measures': {'gap': 'e - h'}, 'claims': {'finally': ['gap < 1']}
        """);
    assertThat(text)
        .containsSubsequence(
            "1. e and h update together, from the values before the update",
            "Phases\n rest: 4 steps\n 3 times:\n on: until e > 1, input = 2, without learning, starting from h.v = 0",
            "A = eye(2)",
            "gap = e - h",
            "Claims, finally\n gap < 1");
  }

  private static String explain(String members) {
    return Explanation.text(circuit(members)).replaceAll(" +", " ");
  }
}
