package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that goes wrong stops at that step, and says where and what may help. */
class FailureTest {
  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void aNeuronThatTurnsNonFiniteIsNamed(int size) {
    assertFails(
        "'populations': {'a': {'neuron': 'instant', 'size': %s, 'drive': 'sqrt(5 - t * (i == 2))'}}"
            .formatted(size),
        "step 6: a.v[2] became NaN.",
        "root of a negative number");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void aSaturatingOutputHidesNothing(int size) {
    assertFails(
        """
        'populations': {'a': {'neuron': 'instant', 'size': %s, 'drive': '1 / (i + 4 - t)',
                              'activation': 'tanh(v)'}}
        """
            .formatted(size),
        "step 4: a.v[0] became infinite.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"log(3 - t)", "-log(3 - t)", "sqrt(2 - t)"})
  void neitherDoesAThresholdOrARefractoryTime(String drive) {
    for (int size : List.of(1, 100)) {
      assertFails(
          """
          'parameters': {'dt': 1}, 'populations':
            {'a': {'neuron': 'lif', 'size': %s, 'initial': 0, 'refractory': 9, 'drive': '%s'}}
          """
              .formatted(size, drive),
          "step 3: a.v[0] became");
    }
  }

  @Test
  void aJumpThatOverflowsAVariableThatOnlyDecaysIsFound() {
    assertFails(
        """
        'parameters': {'dt': 1},
        'populations': {'in': {'neuron': 'poisson', 'rate': 1}, 'a': {'neuron': 'lif', 'size': 50}},
        'synapses': {'s': {'from': 'in', 'to': 'a.gi', 'weight': -1e308}}
        """,
        "step 1: a.gi[0] became infinite");
  }

  @Test
  void norAComparisonOrARandomThreshold() {
    assertFails("'populations': {'a': {'neuron': 'instant', 'drive': 'log(-t - 1) > 0'}}", "NaN");
    assertFails(
        """
        'parameters': {'dt': 1},
        'populations': {'a': {'neuron': 'poisson', 'size': 50, 'rate': 'sqrt(1 - t)'}}
        """,
        "step 2: a[0] became NaN");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void aWeightThatTurnsNonFiniteIsNamed(int size) {
    assertFails(
        """
        'parameters': {'speed': 1},
        'populations': {'a': {'neuron': 'instant', 'size': %1$s, 'drive': 0},
                        'b': {'neuron': 'instant', 'size': %1$s, 'drive': 'in'}},
        'synapses': {'w': {'from': 'a', 'to': 'b.in',
          'plasticity': {'formula': 'speed / (1 - (t == 7) * (i == 1) * (j == 2))'}}}
        """
            .formatted(size),
        "step 7: w[1][2] became infinite.",
        "is a division by 0, where 1 - (t == 7)");
  }

  @Test
  void largeFiniteValuesAreNoFailure() {
    Circuit huge =
        circuit("'populations': {'a': {'neuron': 'instant', 'size': 3, 'drive': 1e308}}");
    assertThat(Runs.advance(Simulation.of(huge, 1), 2).probe("a").get(2)).isEqualTo(1e308);
  }

  @Test
  void aBlockThatDoesNotSettleIsNamed() {
    assertFails(
        """
        'parameters': {'gain': 2},
        'populations': {'a': {'neuron': 'leaky', 'size': 2, 'rate': 'gain', 'drive': 'i'}},
        'settle': [{'populations': ['a'], 'maxIterations': 50}]
        """,
        "step 0: the block of a did not settle in 50 iterations: a[1] still has a residual of",
        "gain = 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2.5  | 1 - v + in | 0  | eigenvalue -4, not below 1 in size, so it overshoots. Lower its rates to under 0.4 times
      1    | 1 - in     | 3  | eigenvalue -3, not below 1 in size, so it overshoots. Lower its rates to under 0.5 times
      1    | tanh(1 - 9 * in) | 1 | so it overshoots
      0.5  | 1 + in     | 2  | eigenvalue 1.5, above 1: the block excites itself
      1e-4 | 1e5 + in   | 0  | is 0.9999, below 1 in size, so it converges: each digit takes 23000 iterations
      """)
  void theEigenvaluesSayWhyABlockDoesNotSettle(
      String rate, String drive, double weight, String reason) {
    assertFails(
        """
        'populations': {'a': {'neuron': 'leaky', 'rate': %s, 'drive': '%s'}},
        'synapses': {'s': {'from': 'a', 'to': 'a.in', 'weight': %s}}, 'settle': [{'populations': ['a']}]
        """
            .formatted(rate, drive, weight),
        reason);
  }

  @Test
  void theOperationThatFailedIsNamedWhereverItIs() {
    String pair =
        "'populations': {'a': {'neuron': 'instant', 'drive': 0}, 'b': {'neuron': 'instant', 'drive': 'in'}},";
    assertFails(
        pair
            + "'synapses': {'w': {'from': 'a', 'to': 'b.in', 'plasticity': {'formula': 'log(pre)'}}}",
        "log(pre) is a logarithm");
    assertFails(
        pair
            + "'synapses': {'w': {'from': 'a', 'to': 'b.in', 'weight': 0, 'plasticity': {'formula': '1 / w'}}}",
        "1 / w may have been a division by 0");
    assertFails(
        pair + "'synapses': {'w': {'from': 'a', 'to': {'b.in': 'w / pre'}}}",
        "w / pre is a division by 0");
  }

  @Test
  void aFactorThatOnlyTheFirstNeuronKeepsSmallIsStillChecked() {
    assertFails(
        "'neuronTypes': {'n': {'state': {'v': 1}, 'update': {'v': '(0.5 + 1e200 * i) * v'}}}, 'populations': {'a': {'neuron': 'n', 'size': 2}}",
        "step 1: a.v[1] became infinite");
  }

  @Test
  void soIsAnInputThatItCannotCatchUpWith() {
    assertFails(
        """
        'populations': {'a': {'neuron': 'instant', 'drive': 1e6},
                        'b': {'neuron': 'integrator', 'drive': 'tanh(goal - v)'}},
        'synapses': {'s': {'from': 'a', 'to': 'b.goal'}}, 'settle': [{'populations': ['b']}]
        """,
        "Its input b.goal[0] has grown to 1.00e6");
  }

  @Test
  void aSignalThatIsTooLargeIsBlamed() {
    Simulation simulation = Simulation.of(Circuit.shipped("oja"), 1);
    assertThatThrownBy(() -> new Random(1).doubles(99, -3e3, 3e3).forEach(simulation::step))
        .isInstanceOf(SimulationException.class)
        .hasMessageContainingAll("normalise it", "lower \"rate\"");
    assertThatThrownBy(simulation::checkpoint).isInstanceOf(SimulationException.class);
  }

  @Test
  void aBadSampleIsRefusedAndChangesNothing() {
    Simulation simulation = Runs.advance(Simulation.of(Circuit.shipped("biowta"), 1), 5);
    var before = Runs.visible(simulation);

    assertThatThrownBy(() -> simulation.step(Double.NaN))
        .isInstanceOf(InputException.class)
        .hasMessage("step 5: the sample holds NaN, not a finite number");
    assertThatThrownBy(() -> simulation.step(1, 2)).hasMessageContaining("2 numbers, not 1");
    assertThatThrownBy(() -> simulation.probe("eror")).hasMessageContaining("mean \"error\"");
    assertThatThrownBy(() -> simulation.setWeights("w", new double[3][3]))
        .hasMessageContaining("2 rows of 3");
    assertThat(Runs.visible(simulation)).isEqualTo(before);
  }

  private static void assertFails(String members, String... phrases) {
    for (Backend backend : Backend.values()) {
      assertThatThrownBy(() -> Runs.advance(Runs.start(circuit(members), backend), 20))
          .isInstanceOf(SimulationException.class)
          .hasMessageContainingAll(phrases);
    }
  }
}
