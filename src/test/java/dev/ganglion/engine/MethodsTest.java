package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.circuit.Circuit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each method of integration has its order, alone and in coupled populations. */
class MethodsTest {
  private static final Map<String, Integer> ORDERS =
      Map.of("euler", 1, "exponential", 1, "rk2", 2, "heun", 2, "rk4", 4);

  private static final String ALONE =
      """
      'neuronTypes': {'n': {'state': {'v': 'a', 'u': 0.3}, 'method': '%s',
        'equations': {'v': 'u - v + sin(t * dt)', 'u': 'sigmoid(v) * (1 - u) - v^2 * u'}}},
      'populations': {'E': {'neuron': 'n'}}
      """;

  private static final String RATE_TYPE =
      """
      'neuronTypes': {'n': {'formulas': {'drive': null}, 'state': {'v': 'a'}, 'method': '%s', 'equations': {'v': 'drive - v'}}},
      """;

  private static final String WILSON_COWAN =
      RATE_TYPE
          + """
          'populations': {'E': {'neuron': 'n', 'drive': 'sigmoid(in - 1)'}, 'I': {'neuron': 'n', 'drive': 'sigmoid(in - 2)'}},
          'synapses': {'ee': {'from': 'E', 'to': 'E.in', 'weight': 3}, 'ei': {'from': 'E', 'to': 'I.in', 'weight': 4},
                       'ie': {'from': 'I', 'to': 'E.in', 'weight': -5}}
          """;

  private static final String THROUGH_A_RELAY =
      RATE_TYPE
          + """
          'populations': {'E': {'neuron': 'n', 'drive': 'in'}, 'gain': {'neuron': 'instant', 'drive': 'tanh(2 * in)'}, 'source': {'neuron': 'n', 'drive': -1}},
          'synapses': {'a': {'from': 'source', 'to': 'gain.in'}, 'b': {'from': 'gain', 'to': {'E.in': 'pre * (2 - post.v)'}}}
          """;

  @Property(seed = "1", tries = 4)
  void halvingTheStepDividesTheErrorByTwoToTheOrder(
      @ForAll @DoubleRange(min = 0.4, max = 0.9) double start) {
    for (String members : List.of(ALONE, WILSON_COWAN, THROUGH_A_RELAY)) {
      ORDERS.forEach(
          (method, order) -> {
            Circuit circuit =
                circuit("'parameters': {'dt': 1, 'a': " + start + "}," + members.formatted(method));
            double[][] ends =
                IntStream.of(40, 80, 160)
                    .mapToObj(steps -> after(circuit, steps))
                    .toArray(double[][]::new);
            double measured =
                Math.log(
                        MathArrays.distance(ends[0], ends[1])
                            / MathArrays.distance(ends[1], ends[2]))
                    / Math.log(2);
            assertThat(measured).as(circuit.toJson()).isCloseTo(order, within(0.3));
          });
    }
  }

  private static double[] after(Circuit circuit, int steps) {
    Simulation simulation =
        Runs.advance(Runs.start(circuit.with("dt", 1.0 / steps), Backend.INTERPRETED), steps);
    return circuit.populations().stream()
        .flatMap(p -> p.equations().stream().map(e -> p.name() + "." + e.variable()))
        .mapToDouble(name -> simulation.probe(name).get(0))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"euler, 1", "heun, 1.1331"})
  void noiseThatGrowsWithTheStateIsItosUnderEulerAndStratonovichsUnderHeun(
      String method, double mean) {
    Circuit circuit =
        circuit(
            """
        'parameters': {'dt': 0.02},
        'neuronTypes': {'n': {'state': {'v': 1}, 'equations': {'v': 0}, 'noise': {'v': '0.5 * v'}}},
        'populations': {'a': {'neuron': 'n', 'size': 10000, 'method': '%s'}}
        """
                .formatted(method));
    assertThat(StatUtils.mean(Runs.advance(Simulation.of(circuit, 1), 50).probe("a").toArray()))
        .isCloseTo(mean, within(0.02));
  }

  @Test
  void aMethodOfOnesOwnIsATable() {
    Circuit circuit =
        circuit(
            """
        'parameters': {'dt': 1}, 'methods': {'kutta3': {'stages': [[0.5], [-1, 2]], 'weights': ['1/6', '2/3', '1/6']}},
        'neuronTypes': {'n': {'state': {'v': 1}, 'equations': {'v': 'v'}, 'method': 'kutta3'}}, 'populations': {'a': {'neuron': 'n'}}
        """);
    assertThat(Runs.advance(Simulation.of(circuit, 1), 1).probe("a").get(0))
        .isCloseTo(1 + 1 + 1 / 2.0 + 1 / 6.0, within(1e-14));
  }

  @Test
  void exponentialEulerTakesAFunctionOfTheVariableAsACoefficient() {
    String members =
        """
        'parameters': {'dt': 0.5}, 'populations': {'a': {'neuron': 'n'}},
        'neuronTypes': {'n': {'state': {'v': 1}, 'equations': {'v': '%s'}, 'method': 'exponential'}}
        """;
    double g = Math.pow(Math.tanh(1), 3);
    double rest = (5 * g + Math.E) / (g + 1);
    Circuit sodium = circuit(members.formatted("tanh(v)^3 * (5 - v) - v + exp(v)"));
    assertThat(Runs.advance(Simulation.of(sodium, 1), 1).probe("a").get(0))
        .isCloseTo(rest + (1 - rest) * Math.exp(-(g + 1) / 2), within(1e-14));
    assertThatThrownBy(() -> circuit(members.formatted("v * (1 - v)")))
        .hasMessageContaining("not linear");
  }

  @Test
  void aHeldVariableStandsStillInEveryStage() {
    Circuit circuit =
        circuit(
            """
        'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'n'}},
        'neuronTypes': {'n': {'state': {'v': 0, 'u': 0}, 'equations': {'v': 1, 'u': 'v'}, 'method': 'rk4',
          'threshold': 'v > 0.5', 'reset': {'v': 0, 'u': 0}, 'refractory': 5, 'hold': ['v']}}
        """);
    assertThat(Runs.advance(Simulation.of(circuit, 1), 4).probe("a.u").get(0)).isZero();
  }

  @Test
  void populationsThatUpdateTogetherReadTheInitialStateInStepZero() {
    Circuit swap =
        circuit(
            """
        'populations': {'a': {'neuron': 'instant', 'initial': 1, 'drive': 'in'}, 'b': {'neuron': 'instant', 'initial': 2, 'drive': 'in'}},
        'synapses': {'ab': {'from': 'a', 'to': 'b.in'}, 'ba': {'from': 'b', 'to': 'a.in'}}, 'together': [['a', 'b']]
        """);
    Simulation simulation = Runs.advance(Simulation.of(swap, 1), 1);
    assertThat(List.of(simulation.probe("a").get(0), simulation.probe("b").get(0)))
        .containsExactly(2.0, 1.0);
  }

  @Test
  void aDendriteThatOnlyARuleReadsMakesNoCycle() {
    Circuit circuit =
        circuit(
            """
        'populations': {'x': {'neuron': 'instant', 'drive': 2}, 'y': {'neuron': 'instant', 'drive': 'in'}, 'error': {'neuron': 'instant', 'drive': '5 - in'}},
        'synapses': {'w': {'from': 'x', 'to': 'y.in', 'plasticity': {'formula': 'pre * post.teacher / 8'}},
          'a': {'from': 'y', 'to': 'error.in'}, 'b': {'from': 'error', 'to': 'y.teacher'}}
        """);
    assertThat(Runs.advance(Simulation.of(circuit, 1), 1).weights("w")[0][0])
        .isEqualTo(1 + 2 * 3 / 8.0);
  }
}
