package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The circuits against the numbers of the paper's authors; see expected/README.md. */
class ExpectedCasesTest {
  private static final Path EXPECTED = Path.of("src/test/resources/expected");
  private static final Offset<Double> AGREEMENT = within(1e-7);

  @ParameterizedTest
  @CsvSource({
    "biowta, biowta-enhanced",
    "biowta, biowta-full",
    "biowta, biowta-cold",
    "biowta-literal, biowta-enhanced",
    "biowta-literal, biowta-full",
    "biowta-literal, biowta-cold",
    "biowta-plain, biowta-plain",
    "autocorrelation, autocorrelation"
  })
  void bothBackEndsGiveTheAuthorsOutputsAndWeights(String circuit, String name) throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode cases = json.readTree(EXPECTED.resolve("cases.json").toFile());
    JsonNode expected = cases.get("cases").get(name);
    Map<String, Double> parameters = new HashMap<>();
    expected
        .get("parameters")
        .properties()
        .forEach(p -> parameters.put(p.getKey(), p.getValue().asDouble()));
    List<double[]> signal = rows("signal");
    for (Backend backend : Backend.values()) {
      Simulator simulator = Simulator.of(Circuit.shipped(circuit).with(parameters), backend);
      assertThat(simulator.backend()).isEqualTo(backend);
      Simulation simulation = simulator.start(1);
      simulation.setWeights("w", json.treeToValue(cases.get("initialWeights"), double[][].class));
      for (double[] row : rows(name)) {
        while (simulation.steps() <= row[0]) {
          simulation.step(signal.get((int) simulation.steps())[0]);
        }
        assertThat(simulation.probe("z").toArray())
            .containsExactly(new double[] {row[1], row[2]}, AGREEMENT);
      }
      signal.stream().skip(simulation.steps()).forEach(row -> simulation.step(row[0]));
      assertClose(
          simulation.weights("w"),
          json.treeToValue(expected.get("finalWeights"), double[][].class));
      if (expected.has("finalLateral")) {
        double[][] lateral = simulation.weights("lateral");
        lateral[0][0] = simulation.weights("gain")[0][0];
        lateral[1][1] = simulation.weights("gain")[1][0];
        assertClose(lateral, json.treeToValue(expected.get("finalLateral"), double[][].class));
      }
    }
  }

  private static void assertClose(double[][] actual, double[][] expected) {
    for (int row = 0; row < expected.length; row++) {
      assertThat(actual[row]).containsExactly(expected[row], AGREEMENT);
    }
  }

  private static List<double[]> rows(String name) throws IOException {
    return Files.readAllLines(EXPECTED.resolve(name + ".csv")).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
