package dev.ganglion.closedform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected numbers come from the authors' package: see {@code expected/README.md}. */
class ClosedFormsTest {
  private static final Path EXPECTED = Path.of("src/test/resources/expected");
  private static final Offset<Double> REFERENCE = within(1e-7);
  private static final Offset<Double> ROUNDING = within(1e-12);

  private final JsonNode cases =
      new ObjectMapper().readTree(EXPECTED.resolve("cases.json").toFile());

  ClosedFormsTest() throws IOException {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "biowta-enhanced",
        "biowta-full",
        "biowta-cold",
        "biowta-plain",
        "autocorrelation"
      })
  void matchesTheAuthorsPackage(String name) throws IOException {
    JsonNode expected = cases.get("cases").get(name);
    Map<String, Double> parameters = new HashMap<>();
    expected
        .get("parameters")
        .properties()
        .forEach(entry -> parameters.put(entry.getKey(), entry.getValue().asDouble()));
    ClosedForm form =
        ClosedForms.create(
            name.replaceAll("-.*", ""),
            parameters,
            Map.of("w", matrix(cases.get("initialWeights"))));

    assertOutputs(form, name);

    double[][] w = matrix(expected.get("finalWeights"));
    for (int k = 0; k < w.length; k++) {
      assertThat(form.weights().get("w")[k]).containsExactly(w[k], REFERENCE);
      if (expected.has("finalLateral")) {
        double[] m = form.weights().get("lateral")[k];
        assertThat(m[k]).isZero();
        m[k] = form.weights().get("gain")[k][0];
        assertThat(m).containsExactly(matrix(expected.get("finalLateral"))[k], REFERENCE);
      }
    }
  }

  @Test
  void cepstralOracleMatchesTheAuthorsPackage() throws IOException {
    ClosedForm oracle = ClosedForms.cepstralOracle(matrix(cases.get("trueWeights")), 2, 0.071844);
    assertOutputs(oracle, "cepstral");
    assertThat(oracle.output(oracle.label())).isLessThan(oracle.output(1 - oracle.label()));
  }

  @Test
  void exactSimilarityMatchingInvertsTheLateralMatrix() {
    ClosedForm form =
        ClosedForms.create(
            "autocorrelation-exact",
            Map.of("rate", 0.0, "correlationRate", 1.0),
            Map.of(
                "w", new double[][] {{4}, {7}},
                "lateral", new double[][] {{0, 1}, {1, 0}},
                "gain", new double[][] {{2}, {3}}));
    form.step(3);
    form.step(3);
    assertThat(form.output(0)).isCloseTo(1, ROUNDING);
    assertThat(form.output(1)).isCloseTo(2, ROUNDING);
  }

  @Test
  void spacedLagsStartAtOne() {
    Lags lags = new Lags(3, 4);
    for (int t = 0; t < 100; t++) {
      lags.advance(t);
    }
    assertThat(lags.advance(100)).containsExactly(99, 95, 91);
  }

  @Test
  void ojaFindsThePrincipalAxis() {
    ClosedForm oja =
        ClosedForms.create("oja", Map.of("rate", 0.002), Map.of("w", new double[][] {{0.1, 0}}));
    Random random = new Random(1);
    for (int t = 0; t < 20_000; t++) {
      double along = random.nextGaussian();
      double across = 0.2 * random.nextGaussian();
      oja.step(0.6 * along - 0.8 * across, 0.8 * along + 0.6 * across);
    }
    assertThat(oja.weights().get("w")[0]).containsExactly(new double[] {0.6, 0.8}, within(0.03));
  }

  @Test
  void softmaxSurvivesLargeScoresAndGivesTiesToTheFirst() {
    double[] z = new double[3];
    Softmax.apply(new double[] {1e4, 1e4 + 2 * Math.log(3), -1e4}, 2, z);
    assertThat(z).containsExactly(new double[] {0.25, 0.75, 0}, within(1e-9));
    Softmax.apply(new double[] {1, 2, 2}, 0, z);
    assertThat(z).containsExactly(0, 1, 0);
  }

  @Test
  void namesWhatIsMissing() {
    assertThatThrownBy(() -> ClosedForms.create("biowt", Map.of(), Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("did you mean \"biowta\"");
    assertThatThrownBy(() -> ClosedForms.create("oja", Map.of(), Map.of()))
        .hasMessageContaining("parameter \"rate\"");
    assertThatThrownBy(() -> ClosedForms.create("oja", Map.of("rate", 1.0), Map.of()))
        .hasMessageContaining("group \"w\"");
  }

  private static void assertOutputs(ClosedForm form, String name) throws IOException {
    double[][] signal = table("signal");
    int t = 0;
    for (double[] row : table(name)) {
      while (t <= row[0]) {
        form.step(signal[t++][0]);
      }
      assertThat(new double[] {row[0], form.output(0), form.output(1)})
          .containsExactly(row, REFERENCE);
    }
    while (t < signal.length) {
      form.step(signal[t++][0]);
    }
  }

  private static double[][] table(String name) throws IOException {
    return Files.readAllLines(EXPECTED.resolve(name + ".csv")).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] matrix(JsonNode rows) {
    return new ObjectMapper().convertValue(rows, double[][].class);
  }
}
