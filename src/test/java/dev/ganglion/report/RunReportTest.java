package dev.ganglion.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.TestCircuits;
import dev.ganglion.cli.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a page says of circuits that are no segmenters, read from its text and data. */
class RunReportTest {
  @TempDir Path directory;
  private String text;
  private JsonNode data;

  @Test
  void aRasterSpreadsOverItsPopulationAndAShapeGivesAPicture() throws IOException {
    run(
        """
        'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'poisson', 'size': 1000, 'rate': 0.1},
                        'b': {'neuron': 'instant', 'size': 6, 'shape': [2, 3], 'drive': 'i'}}
        """,
        20);
    assertThat(Files.readString(directory.resolve("page.html"))).contains("[0,5,10,", ",995]");
    assertThat(figure("Activity of b").get("pictureWidth").asInt()).isEqualTo(3);
  }

  @Test
  void measuresAreCurvesAndClaimsHaveVerdicts() throws IOException {
    run(
        """
        'populations': {'a': {'neuron': 'instant', 'size': 3, 'drive': 'i * t'}}, 'output': 'a',
        'measures': {'top': 'max(a)'},
        'claims': {'always': ['top < 1001', 'top >= 0'], 'finally': ['top == 3998']}
        """,
        2000);
    assertThat(text)
        .contains("2 of 3", "fails at step 501", "top = 1002")
        .doesNotContainIgnoringCase("segment");
    JsonNode curve = figure("top").at("/marks/0");
    assertThat(curve.get("x").size()).isBetween(300, 602);
    for (int k = 0; k < curve.get("x").size(); k++) {
      assertThat(curve.get("y").get(k).asDouble()).isEqualTo(2 * curve.get("x").get(k).asDouble());
    }
    assertThat(curve.get("x").get(curve.get("x").size() - 1).asInt()).isEqualTo(1999);
  }

  @Test
  void manyNeuronsKeepTheirMeansAndTheirLastStepsWhole() throws IOException {
    run("'populations': {'a': {'neuron': 'instant', 'size': 10, 'drive': 'i + t'}}", 3000);
    JsonNode layers = data.at("/recording/tracks/0/layers");
    assertThat(layers.at("/0/stride").asInt()).isEqualTo(4);
    assertThat(cell(layers.get(0), 100, 7)).isEqualTo(7 + 401.5f);
    assertThat(cell(layers.get(1), 2999 - layers.at("/1/start").asInt(), 7)).isEqualTo(3006);
  }

  @Test
  void aLimitCycleIsDrawnWholeHoweverSmallTheStep() throws IOException {
    run(
        """
        'parameters': {'dt': 0.0002},
        'neuronTypes': {'ring': {'state': {'x': 1, 'y': 0}, 'equations': {'x': '-y', 'y': 'x'}, 'output': 'x'}},
        'populations': {'a': {'neuron': 'ring'}}
        """,
        32_000);
    JsonNode path = figure("a.y[0] against a.x[0]").at("/marks/0");
    double turned = 0;
    for (int k = 1; k < path.get("x").size(); k++) {
      double x = path.get("x").get(k).asDouble();
      double y = path.get("y").get(k).asDouble();
      assertThat(Math.hypot(x, y)).isCloseTo(1, within(0.001));
      turned +=
          Math.hypot(
              x - path.get("x").get(k - 1).asDouble(), y - path.get("y").get(k - 1).asDouble());
    }
    assertThat(turned).isCloseTo(6.4, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      y.target | 'formula': 'post.target - post'          | y.target[0]
      y.lesson | 'formula': 'post.lesson - post'          | y.lesson[0]
      e.in     | 'formula': 'modulator', 'modulator': 'e' | d[0]
      y.in     | 'formula': '-post'                       |
      """)
  void aTargetIsKnownByItsNameOrPlace(String taught, String rule, String expected)
      throws IOException {
    run(
        """
        'populations': {'d': {'neuron': 'instant', 'drive': 0.1},
          'y': {'neuron': 'instant', 'drive': 'in'}, 'e': {'neuron': 'instant', 'drive': 'in'}},
        'synapses': {'a': {'from': 'y', 'to': 'e.in', 'weight': -1}, 'b': {'from': 'd', 'to': '%s'},
          'w': {'from': 'd', 'to': 'y.in', 'plasticity': {%s}}},
        'output': 'y'
        """
            .formatted(taught, rule),
        10);
    JsonNode first = data.at("/recording/tracks/0");
    assertThat(first.get("title").asText())
        .isEqualTo(expected == null ? "Output" : "y over its target");
    assertThat(first.at("/series/0/name").asText()).isEqualTo(expected == null ? "y[0]" : expected);
  }

  @Test
  void aGridOfTwoParametersGivesAFamilyOfCurves() throws IOException {
    Path circuit =
        Files.writeString(
            directory.resolve("gain.json"),
            TestCircuits.circuit(
                    """
        'parameters': {'gain': 1, 'current': 1},
        'populations': {'a': {'neuron': 'instant', 'drive': 'gain * current'}},
        'measures': {'rate': 'a'}, 'test': {'steps': 2}
        """)
                .toJson());
    report(
        "sweep",
        circuit,
        "--vary=current=3,1,2",
        "--vary=gain=1,10",
        "--grid=3",
        "--results",
        directory.resolve("r.jsonl"));
    JsonNode curve = figure("rate").at("/marks/1");
    assertThat(curve.get("name").asText()).isEqualTo("gain 10");
    assertThat(curve.get("y")).extracting(JsonNode::asDouble).containsExactly(10.0, 20.0, 30.0);
    assertThat(text).contains("ranked by rate").doesNotContain("score");
  }

  @Test
  void aBlockShowsItsEigenvaluesAndPhasesTheirSteps() throws IOException {
    run(
        """
        'populations': {'a': {'neuron': 'leaky', 'rate': 0.25, 'drive': 't'}},
        'settle': [{'populations': ['a']}],
        'phases': [{'name': 'early', 'steps': 2}, {'name': 'late', 'steps': 1}]
        """,
        3);
    assertThat(figure("Eigenvalues of a").at("/marks/1/x/0").asDouble())
        .isCloseTo(0.75, within(1e-5));
    assertThat(figure("Eigenvalues of a").get("caption").asText()).contains("it converges");
    JsonNode phases = data.at("/recording/tracks/0/rows/0");
    assertThat(phases.get("states").findValuesAsText("name")).containsExactly("early", "late");
    assertThat(Base64.getDecoder().decode(phases.at("/layers/0/states").asText()))
        .containsExactly(0, 0, 1);
  }

  @Test
  void aPageOfManyLargeHeatMapsStaysUnderFiveMegabytes() throws IOException {
    String population =
        "'p%d': {'neuron': 'instant', 'size': 256, 'shape': [16, 16], 'drive': 'sin(i * t)'}";
    String group = "'w%d': {'from': 'p0', 'to': 'sum.in', 'weight': 'normal(0, 1)'}";
    run(
        "'populations': {%s, 'sum': {'neuron': 'instant', 'size': 200, 'drive': 'in'}}, 'synapses': {%s}"
            .formatted(
                IntStream.range(0, 16)
                    .mapToObj(population::formatted)
                    .collect(Collectors.joining(",")),
                IntStream.range(0, 8).mapToObj(group::formatted).collect(Collectors.joining(","))),
        1100);
    assertThat(data.get("figures")).hasSize(8 + 8 + 6);
    assertThat(data.at("/recording/tracks")).hasSize(16);
    assertThat(Files.size(directory.resolve("page.html"))).isLessThan(5_000_000);
  }

  @Test
  void aRunThatDoesNotSettleSaysSoAndWhy() throws IOException {
    run(
        """
        'populations': {'a': {'neuron': 'leaky', 'rate': 'if(t < 5, 0.5, 2.5)', 'drive': 't'}},
        'settle': [{'populations': ['a'], 'maxIterations': 60}]
        """,
        9);
    assertThat(text).contains("The run failed at step 5");
    assertThat(figure("Eigenvalues of a").get("caption").asText()).contains("-1.5", "overshoots");
  }

  private void run(String members, int steps) throws IOException {
    Path circuit =
        Files.writeString(directory.resolve("c.json"), TestCircuits.circuit(members).toJson());
    report("run", circuit, "--steps", steps);
  }

  private void report(Object... command) throws IOException {
    Path page = directory.resolve("page.html");
    Cli.run(Stream.concat(Stream.of(command), Stream.of("--report", page)).toArray());
    String html =
        Files.readString(Files.exists(page) ? page : directory.resolve("page.partial.html"));
    int start = html.indexOf('>', html.indexOf("id=\"data\"")) + 1;
    text = html.substring(html.indexOf("<body>"), start);
    data = new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
  }

  private JsonNode figure(String title) {
    for (JsonNode figure : data.path("figures")) {
      if (figure.get("title").asText().equals(title)) {
        return figure;
      }
    }
    throw new AssertionError("no " + title + " among " + data.findValuesAsText("title"));
  }

  private static float cell(JsonNode cells, int row, int column) {
    FloatBuffer values =
        ByteBuffer.wrap(Base64.getDecoder().decode(cells.get("values").asText())).asFloatBuffer();
    return values.get(row * cells.get("columns").asInt() + column);
  }
}
