package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Script;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.internal.theory.Measures;
import dev.ganglion.experiment.internal.theory.Readout;
import dev.ganglion.signal.internal.NumberTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Closed forms written as a step, tables of expected values, matrices and measures. */
class TheoryTest {
  private static final Path EXPECTED = Path.of("src/test/resources/expected");
  private static final Map<String, String> STEPS =
      Map.of(
          "biowta",
          """
          {"step": [
            "x = past(y, order, lagStep)",
            "error = y - w * x",
            "delta += errorRate * (error.^2 - delta)",
            "z = softmax(persistence * z - delta / (2 * sigma^2), temperature)",
            "w += rate * (z .* error) * x'"]}""",
          "autocorrelation",
          """
          {"start": ["R = 1", "M = eye(models)"], "step": [
            "mu += correlationRate * (y * past(y, order, lagStep) / R - mu)",
            "R += correlationRate * (y^2 - R)",
            "u = w * mu ./ diag(M)",
            "z = max(2 * u - M * u ./ diag(M), 0)",
            "w += rate * (z * mu' - w)",
            "M += rate / tau * (z * z' - M)"]}""");

  private final ObjectMapper json = new ObjectMapper();

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** The authors' numbers are held against the step itself, and not against the circuit. */
  @ParameterizedTest
  @CsvSource({
    "biowta, biowta-enhanced",
    "biowta, biowta-full",
    "biowta, biowta-cold",
    "autocorrelation, autocorrelation"
  })
  void aFewLinesOfStepGiveTheAuthorsNumbers(String shipped, String name) throws IOException {
    JsonNode cases = json.readTree(EXPECTED.resolve("cases.json").toFile());
    JsonNode expected = cases.get("cases").get(name);
    JsonNode step = json.readTree(STEPS.get(shipped));
    Circuit circuit =
        TestCircuits.edited(
            Circuit.shipped(shipped),
            root -> {
              root.set("closedForm", step);
              root.withObject("/parameters").setAll((ObjectNode) expected.get("parameters"));
              root.withObject("/synapses/w").set("weight", cases.get("initialWeights"));
            });
    Simulation inputs = Simulator.of(circuit, Backend.INTERPRETED).start(0);
    Script form = Theory.of(circuit).closedForm(new Readout(inputs)).orElseThrow();
    List<double[]> rows = NumberTable.read(EXPECTED.resolve(name + ".csv"), 1 << 20).rows();
    int next = 0;
    for (double[] sample : NumberTable.read(EXPECTED.resolve("signal.csv"), 1 << 20).rows()) {
      inputs.step(sample[0]);
      form.advance(inputs.steps() - 1);
      if (next < rows.size() && rows.get(next)[0] == inputs.steps() - 1) {
        double[] row = rows.get(next++);
        assertThat(form.workspace().read("z").evaluate().data)
            .containsExactly(new double[] {row[1], row[2]}, within(1e-7));
      }
    }
    assertThat(next).isEqualTo(345);
    double[][] weights = form.workspace().read("w").evaluate().get2DData();
    for (int k = 0; k < 2; k++) {
      assertThat(weights[k])
          .containsExactly(
              json.treeToValue(expected.get("finalWeights").get(k), double[].class), within(1e-7));
    }
    Path file = write("my.json", circuit.toJson());
    Path signal = EXPECTED.resolve("signal.csv");
    Cli.run("compare", file, signal, "--normalize=none").ok();
    Cli.run(
            "compare",
            file,
            signal,
            "--normalize=none",
            "--expected",
            EXPECTED.resolve(name + ".csv"))
        .ok();
  }

  private Path doubler(String more) throws IOException {
    write("W.csv", "2,0\n0,3\n");
    write("x.csv", "a,b\n1,1\n2,-1\n3,0.5\n");
    return write(
        "my.json",
        """
        {"format": 1, "matrices": {"A": {"file": "W.csv"}}, "output": "y",
         "populations": {"x": {"neuron": "input", "size": 2}, "y": {"neuron": "instant", "size": 2, "drive": "in"}},
         "synapses": {"W": {"from": "x", "to": "y.in", "weight": "A'"}}%s}"""
            .formatted(more));
  }

  private Cli expecting(String table, String... options) throws IOException {
    Object[] args = {
      "compare",
      doubler(""),
      folder.resolve("x.csv"),
      "--expected",
      write("e.csv", table),
      options.length > 0 ? options[0] : "--seed=0"
    };
    return Cli.run(args);
  }

  @Test
  void aTableIsMatchedByOrderOrByNames() throws IOException {
    expecting("2,3\n4,-3\n6,1.5\n").ok();
    expecting("y1,y2\n2,3\n4,-3\n6,1.5\n").ok();
    assertThat(expecting("t,y1,W[0][0],label,junk\n0,3,2,1,9\n2,1.5,2,0,9\n").ok().err())
        .contains("junk");
    expecting("2,3\n4,-3\n6,1.5\n", "--steps=2").ok();
    Cli wrong = expecting("t,y.in1\n0,3\n2,1.6\n");
    assertThat(wrong.code()).isOne();
    assertThat(wrong.out()).contains("first at step 2: y.in[1] is 1.5");
  }

  @Test
  void noRowOfATablePassesUnseen() throws IOException {
    expecting("2,3\n4,-3\n").refused("has 2 rows", "--steps 2");
    expecting("2,3\n4,-3\n6,1.5\n0,0\n").refused("3 of the 4 rows");
    expecting("t,y0\n7,1\n", "--steps=2").refused("0 of the 1 rows");
    expecting("t,y0\n1,4\n0,2\n").refused("rising steps");
    expecting("2,4,6\n3,-3,1.5\n").refused("3 columns", "2 neurons");
    expecting("2,3\nNaN,-3\n6,1.5\n").refused("e.csv:2");
  }

  @Test
  void aClosedFormThatHasNoValueDoesNotAgree() throws IOException {
    Path file = doubler(", \"closedForm\": {\"step\": \"y = W * x * sqrt(1 - 2 * (t > 0))\"}");
    JsonNode summary = Cli.run("compare", file, folder.resolve("x.csv"), "--json").json();
    assertThat(summary.at("/firstMismatch/step").asInt()).isOne();
  }

  @Test
  void aCheckpointHoldsTheMatricesAndTheAverages() throws IOException {
    Circuit circuit =
        Circuit.load(
            doubler(
                ", \"measures\": {\"m\": \"sum(covariance(y)(:)) + average(delay(y[0], 2))\"}"));
    assertThat(circuit.files()).contains(folder.resolve("W.csv"));
    Files.delete(folder.resolve("W.csv"));
    Simulation whole = Simulation.of(circuit, 0);
    Measures measures = new Measures(whole);
    step(whole, measures, 3);
    Checkpoint saved = measures.attachTo(whole.checkpoint());
    Simulation resumed = Simulator.of(saved.circuit(), Backend.INTERPRETED).resume(saved);
    Measures restored = new Measures(resumed);
    restored.restore(saved);
    step(whole, measures, 2);
    step(resumed, restored, 2);
    // y sums to 5 t, whose variance over five steps is 50, and the delayed y[0] is 0, 0, 0, 2, 4.
    assertThat(restored.value(0)).isEqualTo(measures.value(0)).isCloseTo(51.2, within(1e-12));
  }

  private static void step(Simulation simulation, Measures measures, int steps) {
    for (int k = 0; k < steps; k++) {
      simulation.step(simulation.steps(), simulation.steps());
      measures.stepped();
    }
  }

  @Test
  void aTheoryReadsPhasesAndTheStateOfSynapses() throws IOException {
    Path file =
        write(
            "my.json",
            """
            {"format": 1, "parameters": {"a": 1, "twice": "2 * a", "b": 5},
             "populations": {"y": {"neuron": "integrator", "drive": "twice"}, "z": {"neuron": "instant", "drive": "in"}},
             "synapses": {"w": {"from": "y", "to": "z.in", "state": {"u": 0}, "update": {"u": "u + 1"}}},
             "phases": [{"name": "rest", "steps": 2}, {"name": "push", "steps": 3, "set": {"a": "b"}}],
             "closedForm": {"step": ["y += twice", "w.u = t + 1"]},
             "measures": {"pushed": "total(a, phase.push)"},
             "claims": {"always": "phase.rest == (t < 2)", "finally": "y == 34"}}""");
    Cli.run("verify", file, "--cases=1").ok();
    Cli sweep =
        Cli.run("sweep", file, "--vary=b=7", "--json", "--results", folder.resolve("r.jsonl"));
    assertThat(sweep.ok().json().at("/trials/0/measures/pushed").asInt()).isEqualTo(21);
  }

  @Test
  void matricesSetWiringWeightsAndNeurons() {
    Circuit circuit =
        TestCircuits.circuit(
            """
            'matrices': {'A': 'diag(b) + [0 5; 0 0]', 'b': [2, 3], 'in': 100},
            'populations': {
              'x': {'neuron': 'instant', 'size': 2, 'drive': '2 * b'},
              'y': {'neuron': 'instant', 'size': 2, 'drive': 'in'},
              'z': {'neuron': 'instant', 'size': 2, 'drive': 'b + normal(0, 0)'}},
            'synapses': {
              'masked': {'from': 'x', 'to': 'y.in', 'connect': 'A > 2', 'weight': '-A'},
              'own': {'from': 'x', 'to': {'y.in': 'w * pre'}, 'connect': 'one-to-one', 'weight': 'b'}}""");
    Simulation simulation = Simulator.of(circuit, Backend.INTERPRETED).start(0);
    simulation.step();
    assertThat(simulation.probe("y").toArray()).containsExactly(-5 * 6 + 2 * 4, -3 * 6 + 3 * 6);
    assertThat(simulation.probe("z").toArray()).containsExactly(2, 3);
  }

  @Test
  void anFiCurveIsOneSweep() throws IOException {
    Path file =
        write(
            "fi.json",
            """
            {"format": 1, "parameters": {"dt": 0.1, "current": 20}, "test": {"steps": 20000},
             "populations": {"cell": {"neuron": "lif", "drive": "current"}},
             "measures": {"rate": "cell.firingRate", "interval": "dt * average(t - delay(last(t, cell > 0)), cell > 0 and total(cell) > 1)"}}""");
    Path results = folder.resolve("r.jsonl");
    Object[] sweep = {
      "sweep", file, "--vary=current=10,20,30", "--rank=rate:max", "--results", results, "--json"
    };
    JsonNode trials = Cli.run(sweep).ok().json().get("trials");
    double interval = 20 * Math.log(30.0 / (30 - 15));
    assertThat(trials.at("/0/measures/interval").asDouble()).isCloseTo(interval, within(0.1));
    assertThat(trials.at("/0/measures/rate").asDouble()).isCloseTo(1000 / interval, within(1.0));
    assertThat(trials.at("/2/measures/rate").asDouble(1)).isZero();

    String whole = Files.readString(results);
    Files.writeString(results, whole.substring(0, whole.length() - 9));
    Cli.run(sweep).ok();
    assertThat(results).hasContent(whole);
    // A silent cell has no interval, and so ranks last.
    JsonNode again = Cli.run("merge", results, "--rank=interval", "--json").ok().json();
    assertThat(again.findValues("current").stream().map(JsonNode::asInt))
        .containsExactly(30, 20, 10);
    Cli.run("merge", results, "--rank=mean").refused("no scores", "rate, interval");
    Cli.run("sweep", file, "--vary=current=1,2", "--rank=rat").refused("did you mean \"rate\"");
  }

  @Test
  void aSweepByAMeasureTakesFilesWithoutStates() throws IOException {
    Path file =
        doubler(
            ", \"parameters\": {\"k\": 0}, \"measures\": {\"miss\": \"abs(average(y[0]) - k)\"}");
    JsonNode best =
        Cli.run(
                "sweep",
                file,
                folder.resolve("x.csv"),
                "--vary=k=3,4,6",
                "--json",
                "--results",
                folder.resolve("r.jsonl"))
            .ok()
            .json()
            .at("/trials/0");
    assertThat(best.at("/parameters/k").asInt()).isEqualTo(4);
    assertThat(best.at("/measures/miss").asDouble(1)).isZero();
  }

  @Test
  void theFrozenSweepOfMeasuresGivesItsWinner() {
    Path frozen = Path.of("src/test/resources/frozen/sweep-1-measured.jsonl");
    JsonNode best = Cli.run("merge", frozen, "--json").ok().json().at("/trials/0");
    assertThat(best.at("/parameters/rate").asDouble()).isCloseTo(0.02, within(1e-9));
  }

  @Test
  void aSweepOfScoresResumesAfterItsCircuitGainsClaims() throws IOException {
    Circuit before =
        TestCircuits.edited(
            Circuit.shipped("biowta"), root -> root.remove(List.of("measures", "claims")));
    for (Object circuit : List.of(write("old.json", before.toJson()), "biowta")) {
      Cli sweep =
          Cli.run(
              "sweep",
              circuit,
              "--vary=rate=0.01",
              "--signals=1",
              "--samples=500",
              "--results",
              folder.resolve("r.jsonl"));
      assertThat(sweep.ok().err().contains("resuming")).isEqualTo(circuit.equals("biowta"));
    }
  }
}
