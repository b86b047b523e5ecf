package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is ignored, dropped or saturated is said once, and the circuit still runs. */
class NoticesTest {
  private static final String PAIR =
      "'populations': {'a': {'neuron': 'instant', 'size': 3, 'drive': 1}, 'b': {'neuron': 'instant', 'size': 3, 'drive': 'in'}},";

  private static List<String> notices(String members) {
    Circuit circuit = circuit(members);
    return Stream.concat(
            circuit.notices().stream(),
            Runs.advance(Simulation.of(circuit, 1), 300).notices().stream())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'neuron': 'poisson', 'rate': 20}                                      | 20000 Hz, more than one spike a step
      {'neuron': 'poisson', 'rate': -0.01}                                   | -10 Hz, so it is silent
      {'neuron': 'poisson', 'size': 99, 'rate': 'i'}                         | more than one spike a step
      {'neuron': 'poisson', 'rate': 'if(t == 77, -1, 0.1)'}                  | so it is silent
      {'neuron': 'lif', 'tau': 0.04, 'drive': 5, 'method': 'euler', 'refractory': 9} | dt is too long for Euler's method: it is 2.5 times the time constant of v
      {'neuron': 'lif', 'size': 2, 'tau': [1, 0.06], 'method': 'euler'}      | it is 1.67 times
      {'neuron': 'lif', 'tauInhibitory': 0.04, 'method': 'rk2'}              | the time constant of gi
      """)
  void aNeuronPastItsLimits(String population, String notice) {
    assertThat(notices("'parameters': {'dt': 0.1}, 'populations': {'p': " + population + "}"))
        .singleElement()
        .asString()
        .contains("my.json:1: populations.p", notice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"j < 2 and 0.1", "i == j or exp(-abs(i - j) - 1)"})
  void aProbabilityThatIsTakenAsTrue(String connect) {
    assertThat(
            notices(
                PAIR
                    + "'synapses': {'s': {'from': 'a', 'to': 'b.in', 'connect': '"
                    + connect
                    + "'}}"))
        .singleElement()
        .asString()
        .contains("synapses.s.connect", "0.1 * (j < 80)");
  }

  @Test
  void aParameterThatNothingReads() {
    assertThat(
            notices(
                "'parameters': {'dt': 0.1, 'tau': 5, 'a': 'b', 'b': 1}, 'populations': {'p': {'neuron': 'lif', 'drive': 'a'}}"))
        .singleElement()
        .asString()
        .contains("parameters.tau", "\"tau\": \"tau\"");
    assertThat(
            notices(
                """
        'parameters': {'gain': 'base', 'base': 2}, 'populations': {'p': {'neuron': 'n'}},
        'neuronTypes': {'n': {'constants': {'gain': 1}, 'state': {'v': 'gain'}}}
        """))
        .hasSize(2)
        .allMatch(notice -> notice.contains("nothing reads"));
  }

  @Test
  void weightsWithoutASynapse() {
    assertThat(
            notices(
                PAIR
                    + "'synapses': {'w': {'from': 'a', 'to': 'b.in', 'connect': 'one-to-one', 'weight': [[1, 0, 0], [0, 1, 7], [7, 0, 0]]}}"))
        .singleElement()
        .asString()
        .contains("2 of the 4", "w[1][2], w[2][0]");
  }

  @Test
  void equationsThatAreCoupledThroughADelay() {
    assertThat(
            notices(
                """
        'parameters': {'dt': 0.1}, 'populations': {'p': {'neuron': 'lif', 'size': 2, 'drive': '(others - v) / 10'}},
        'synapses': {'s': {'from': 'p.v', 'to': 'p.others', 'connect': 'others', 'delay': 1}}
        """))
        .singleElement()
        .asString()
        .contains("synapses.s.delay", "leave the delay out");
  }

  @Test
  void noShippedCircuitHasOne() {
    for (String name : Circuit.shippedNames()) {
      assertThat(Circuit.shipped(name).notices()).isEmpty();
      assertThat(
              Runs.advance(Runs.start(TestCircuits.small(name), Backend.INTERPRETED), 20).notices())
          .isEmpty();
    }
  }
}
