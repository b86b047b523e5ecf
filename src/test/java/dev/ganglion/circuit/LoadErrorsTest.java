package dev.ganglion.circuit;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadErrorsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          error.prediction  | eror.prediction    | synapses.w.to: no population "eror" (did you mean "error"?)
          "activation"      | "activaton"        | populations.z.activaton: unknown key "activaton" (did you mean "activation"?)
          "sigma": 1,       | "order": 1,        | parameters.order: duplicate key "order" (first on line
          "integrator"      | "integrater"       | populations.n.neuron: no neuron type "integrater" (did you mean "integrator"?)
          1 - total         | 1 - totl           | populations.n.drive: "totl" is no parameter, variable or dendrite of "n" (did you mean "total"?)
          mismatch^2        | mismatch^          | populations.delta.drive:
          1 - total         | xi - total         | populations.n.drive: "xi" is no parameter, variable or dendrite of "n" (white noise goes under "noise"
          "three-factor"    | "three factor"     | synapses.w.plasticity.rule: no rule "three factor" (did you mean "three-factor"?)
          "n.total"         | "n.total", "connect": "one-to-one" | synapses.pool.connect: one-to-one needs equal sizes, but "z" has 2 neurons and "n" has 1
          "normal(0, 1)"    | [[1, 2, 3]]        | synapses.w.weight: the matrix has 1 rows, but needs one for each of the 2 neurons
          "delay": 1        | "delay": -1        | synapses.memory.delay: a delay is a whole number of steps, 0 or more, not -1
          "delay": 1        | "delay": 2e6       | synapses.memory.delay: 2,000,000 steps of delay is past the limit of 1,000,000
          "size": "order"   | "size": "order / 2" | populations.x.size: expected a whole number of at least 1 but found order / 2 = 1.5
          "size": "order"   | "size": 1e12       | populations.x.size: 1,000,000,000,000 neurons is past the limit of 10,000,000
          "modulator": "z"  | "modulator": "x"   | synapses.w.plasticity.modulator: non-local
          "rate": "rate"    | "rate": "delta"    | synapses.w.plasticity.rate: "delta" is non-local
          "rate": 0.001992  | "rate": NaN        | parameters.rate: NaN is not a finite number
          "rate": 0.001992  | "rate": "2 * rate" | parameters.rate: the parameter depends on itself
          "format": 1       | "format": 2        | format: this release of Ganglion reads format 1 only
          "format": 1       | "format": "1"      | format: expected the number 1 but found text
          "output": "z",    | "output": "z" 1,   | not valid JSON
          "output": "z",    | "forecast": "n",   | forecast: the forecast reads "y" with no delay
          """)
  void aMistakeIsReportedAtItsLine(String good, String bad, String message) throws IOException {
    String text = Files.readString(Path.of("circuits/biowta.json"));
    long line = text.substring(0, text.indexOf(good) + 1).lines().count();

    assertThatThrownBy(() -> Circuit.parse(text.replace(good, bad), "my.json"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("%s", "my.json:" + line + ": " + message);
  }

  @Test
  void anUndelayedCycleIsNamed() {
    assertRefused(
        () ->
            circuit(
                """
                'populations': {'a': {'neuron': 'instant', 'drive': 'in'},
                                'b': {'neuron': 'instant', 'drive': 'in'}},
                'synapses': {'ab': {'from': 'a', 'to': 'b.in'}, 'ba': {'from': 'b', 'to': 'a.in'}}
                """),
        "undelayed cycle a -> b -> a",
        "settle block");
  }

  @Test
  void aRuleMayNotReadAnotherPopulationOrGroup() {
    for (String name : new String[] {"c", "c.v", "other", "other.w"}) {
      assertRefused(
          () ->
              circuit(
                  """
                  'populations': {'a': {'neuron': 'input'}, 'c': {'neuron': 'input'},
                                  'b': {'neuron': 'instant', 'drive': 'in'}},
                  'synapses': {'other': {'from': 'c', 'to': 'b.in'},
                    'w': {'from': 'a', 'to': 'b.in', 'plasticity': {'formula': 'pre * %s'}}}
                  """
                      .formatted(name)),
          "synapses.w.plasticity.formula",
          "non-local");
    }
  }

  @Test
  void aForecastMayNotHearOfItsSampleThroughSpikes() {
    assertRefused(
        () ->
            circuit(
                """
                'parameters': {'dt': 1}, 'forecast': 'guess.v',
                'populations': {'y': {'neuron': 'input'}, 'p': {'neuron': 'poisson', 'rate': 'in'},
                                'guess': {'neuron': 'leaky', 'rate': 0.1, 'drive': 0}},
                'synapses': {'a': {'from': 'y', 'to': 'p.in'}, 'b': {'from': 'p', 'to': 'guess.v'}}
                """),
        "forecast: spikes move");
  }

  @Test
  void aParameterIsCheckedWhenItIsSet() {
    Circuit biowta = Circuit.shipped("biowta");
    assertRefused(() -> biowta.with("temperature", 0), "temperature = 0", "biowta-plain");
    assertRefused(() -> biowta.with("modles", 3), "did you mean \"models\"");
    assertRefused(() -> biowta.with("models", 0), "at least 1");
    assertRefused(() -> biowta.with("rate", Double.NaN), "parameters.rate", "not a finite number");
  }

  @Test
  void anExactMethodRefusesWhatIsNotLinear() {
    String json = Circuit.shipped("izhikevich").toJson();
    assertRefused(() -> Circuit.parse(json.replace("euler", "exact"), "my.json"), "not linear");
    assertRefused(() -> Circuit.parse(json.replace("\"dt\"", "\"step\""), "my.json"), "time step");
  }

  @Test
  void whatIsPastALimitIsRefusedBeforeItIsBuilt(@TempDir Path folder) throws IOException {
    assertRefused(() -> Circuit.shipped("izhikevich").with("neurons", 1e6), "synapses in all");
    assertRefused(() -> Circuit.parse("[".repeat(100_000), "my.json"), "levels of nesting");
    assertRefused(
        () ->
            circuit(
                """
                'populations': {'a': {'neuron': 'instant', 'size': 1e6, 'drive': 'in'}},
                'synapses': {'s': {'from': 'a', 'to': 'a.in', 'connect': 'one-to-one', 'delay': 1e5}}
                """),
        "delayed values is past the limit");
    assertRefused(
        () -> Circuit.parse("[" + "0,".repeat(5_000_000) + "0]", "my.json"), "values in one file");
    Path huge = folder.resolve("huge.json");
    try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength(65 << 20);
    }
    assertRefused(() -> Circuit.load(huge), "huge.json", "64 MB");
    assertThat(Circuit.shipped("cuba").with("neurons", 1e6).population("inhibitory").size())
        .isEqualTo(200_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'to': 'cell.g_e'                  | no formula reads the dendrite "cell.g_e"
          'to': 'cell.g_e'                  | (did you mean "ge"?)
          'to': 'cell'                      | for spikes a variable, as in "cell.v"
          'to': 'cell.ge', 'delay': 1.5     | round(time / dt)
          'to': 'cell.ge', 'weight': [3, 4] | a matrix is a list of rows
          """)
  void aMistakeInASynapseGetsAdvice(String members, String advice) {
    assertRefused(
        () ->
            circuit(
                """
                'parameters': {'dt': 0.1}, 'populations': {'cell': {'neuron': 'lif', 'size': 2}},
                'synapses': {'s': {'from': 'cell', %s}}
                """
                    .formatted(members)),
        advice);
  }

  @Test
  void aThresholdIsAConditionAndNotALevel() {
    assertRefused(
        () ->
            circuit(
                """
                'neuronTypes': {'mine': {'state': {'v': -65}, 'threshold': -50}},
                'populations': {'a': {'neuron': 'mine'}}
                """),
        "neuronTypes.mine.threshold: a threshold is a condition, as in \"v > -50\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'from': 'a', 'plasticity': {'rule': 'hebbian', 'rate': 1} | cannot see a settle block's spikes
          'from': 'a', 'plasticity': {'onPre': {'w': 0}}            | cannot see a settle block's spikes
          'from': 'a.in'                                            | a dendrite cannot feed itself
          """)
  void whatABlockWouldLoseIsRefused(String members, String cause) {
    assertRefused(
        () ->
            circuit(
                """
                'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'lif', 'drive': 'in'}},
                'synapses': {'s': {'to': 'a.in', %s}},
                'settle': [{'populations': ['a'], 'iterations': 5}]
                """
                    .formatted(members)),
        cause);
  }

  private static void assertRefused(ThrowingCallable load, String... phrases) {
    assertThatThrownBy(load).isInstanceOf(InputException.class).hasMessageContainingAll(phrases);
  }
}
