package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run records and sums up of a circuit that is no segmenter. */
class RecordingTest {
  /** Neuron i of x is t * i. Neuron i of a fires every i + 1 steps, and b at every step. */
  private static final String CIRCUIT =
      """
      {"format": 1, "parameters": {"dt": 0.1},
       "neuronTypes": {"clock": {"state": {"n": 0}, "update": {"n": "n + 1"}, "threshold": "n > i", "reset": {"n": 0}}},
       "populations": {
         "x": {"neuron": "instant", "size": 4, "drive": "t * i"},
         "y": {"neuron": "instant", "size": 2, "drive": "input"},
         "a": {"neuron": "clock", "size": 3}, "b": {"neuron": "clock"}},
       "synapses": {"w": {"from": "x", "to": "y.input", "weight": [[1, 2, 3, 4], [5, 6, 7, 8]]}},
       "output": "x"%s}""";

  private static final String THEORY =
      """
      , "measures": {"top": "max(x)", "usual": "average(top)"},
        "claims": {"finally": ["top > 5", "usual > 100"]}""";

  @TempDir Path directory;

  private Cli run(String theory, Object... args) throws IOException {
    Path file = Files.writeString(directory.resolve("c.json"), CIRCUIT.formatted(theory));
    return Cli.run(Stream.concat(Stream.of("run", file), Stream.of(args)).toArray());
  }

  private List<String> lastOfFour(String record) throws IOException {
    List<String> lines = run(THEORY, "--steps=4", "--record", record).ok().out().lines().toList();
    return List.of(lines.get(0), lines.get(4));
  }

  @Test
  void recordsNeuronsRangesMeasuresAndFormulas() throws IOException {
    assertThat(lastOfFour("x[3],x[1:3]")).containsExactly("t,x3,x1,x2", "3,9,3,6");
    assertThat(lastOfFour("w[1][2:4]")).containsExactly("t,w[1][2],w[1][3]", "3,7,8");
    assertThat(lastOfFour("measures,label")).containsExactly("t,top,usual,label", "3,9,4.5,3");
    assertThat(lastOfFour("max(top, 20),top>=9=-"))
        .containsExactly("t,\"max(top, 20)\",top>=9", "3,20,1");
    assertThat(lastOfFour("2*y,t")).containsExactly("t,(2*y)[0],(2*y)[1],(t)", "3,120,264,3");
  }

  @Test
  void refusesWhatIsNotThere() throws IOException {
    run(THEORY, "--record=x[2:5]").refused("--record: x has no [2:5]", "0 to 3");
    run(THEORY, "--record=x[0:3],x[2]").refused("overlap");
    run(THEORY, "--record=usal").refused("did you mean \"usual\"");
    run(THEORY, "--record=x*y").refused("--record: ");
    run("", "--record=measures").refused("has no \"measures\"");
  }

  @Test
  void anAverageCoversTheStepsThatAreNotWrittenAndSurvivesACheckpoint() throws IOException {
    Path saved = directory.resolve("c.ckpt");
    String record = "--record=usual,total(x[1])";
    run(THEORY, "--steps=3", record, "--every=4", "--save", saved).ok();
    assertThat(run(THEORY, "--steps=3", record, "--every=4", "--resume", saved).ok().out())
        .endsWith("\n4,6,10\n");
  }

  @Test
  void theSummaryHasMeasuresAndClaimsButNoSegments() throws IOException {
    JsonNode json = run(THEORY, "--steps=4", "--json").ok().json();
    assertThat(json.get("measures")).hasToString("{\"top\":9.0,\"usual\":4.5}");
    assertThat(json.findValuesAsText("holds")).containsExactly("true", "false");
    assertThat(json.has("segments")).isFalse();
    Cli text = run(THEORY, "--steps=4", "--out=-").ok();
    assertThat(text.out()).startsWith("t,x0,");
    assertThat(text.err())
        .contains("top = 9", "holds: top > 5", "FAILS: usual > 100 (usual = 4.5)");
  }

  @Test
  void aFileWithoutATheoryKeepsItsLabelsButIsNotCalledASegmenter() throws IOException {
    assertThat(run("", "--steps=4", "--json").ok().json().get("segments").asInt()).isEqualTo(2);
    Cli text = run("", "--steps=4", "--out=-").ok();
    assertThat(text.out()).startsWith("t,label,x0,");
    assertThat(text.err()).doesNotContain("segment");
  }

  @Test
  void spikesKeepTheirNumbersInARangeAndInTheCounts() throws IOException {
    assertThat(run("", "--steps=3", "--record=a[1:3],b").ok().out())
        .isEqualTo("t,neuron\n0,3\n1,1\n1,3\n2,2\n2,3\n");
    assertThat(run("", "--duration=1", "--spike-counts=-").ok().out())
        .isEqualTo("neuron,spikes,rate\n0,10,10000\n1,5,5000\n2,3,3000\n3,10,10000\n");
  }

  @ParameterizedTest
  @CsvSource({"1.1, 11", "0.3ms, 3", "0.07s, 700", "0.25, 3", "1e-9, 1"})
  void aDurationTakesTheStepsThatStartWithinIt(String time, int steps) throws IOException {
    assertThat(run("", "--duration", time, "--json").ok().json().get("steps").asInt())
        .isEqualTo(steps);
  }

  @Test
  void aDurationNeedsATimeStep() throws IOException {
    Cli.run("run", "oja", "--duration=5").refused("no time step", "--steps");
    run("", "--duration=5", "--steps=5").refused("not both");
    run("", "--duration=5h").refused("500ms or 2s");
  }
}
