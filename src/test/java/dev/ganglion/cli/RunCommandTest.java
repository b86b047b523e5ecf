package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
  private static final Path EXPECTED = Path.of("src/test/resources/expected");
  private static final Path SIGNAL = EXPECTED.resolve("signal.csv");

  /** Forecasts that each sample repeats the one before. */
  private static final String ECHO =
      """
      'populations': {'y': {'neuron': 'input', 'normalize': 'whole'},
                      'x': {'neuron': 'instant', 'drive': 'past'}},
      'synapses': {'lag': {'from': 'y', 'to': 'x.past', 'delay': 1}},
      'forecast': 'x'
      """;

  @TempDir Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Path circuit(String members) throws IOException {
    return write("my.json", ("{'format': 1, " + members + "}").replace('\'', '"'));
  }

  @Test
  void givesTheFinalWeightsOfTheAuthorsPackage() throws IOException {
    JsonNode cases = new ObjectMapper().readTree(EXPECTED.resolve("cases.json").toFile());
    JsonNode expected = cases.at("/cases/biowta-full");
    Path init = write("init.json", "{\"w\": " + cases.get("initialWeights") + "}");
    Path out = directory.resolve("out.csv");
    List<Object> args = new ArrayList<>(List.of("run", "biowta", SIGNAL, "--init", init, "--json"));
    args.addAll(List.of("--truth", "state", "--normalize", "none", "--out", out));
    expected.get("parameters").properties().forEach(p -> args.add("--set=" + p));
    JsonNode summary = Cli.run(args.toArray()).ok().json();

    assertThat(summary.get("steps").asInt()).isEqualTo(3000);
    for (int k = 0; k < 6; k++) {
      String entry = "/" + k / 3 + "/" + k % 3;
      assertThat(summary.at("/weights/w" + entry).doubleValue())
          .isCloseTo(expected.at("/finalWeights" + entry).doubleValue(), within(1e-7))
          .isNotZero();
    }
    assertThat(Files.readString(out)).startsWith("t,label,z0,z1\n0,");
    double[][] labels = Tables.read(out);
    double[][] signal = Tables.read(SIGNAL);
    double same = IntStream.range(2400, 3000).filter(t -> labels[t][1] == signal[t][1]).count();
    assertThat(summary.get("score").doubleValue()).isEqualTo(Math.max(same, 600 - same) / 600);
  }

  @Test
  void withoutASignalItGeneratesOneAndSaysSo() {
    Cli result = Cli.run("run", "biowta", "--steps", "2e4").ok();
    assertThat(result.err()).contains("generated signal");
    assertThat(result.out()).contains("20000", "score", "iterations a step", "poles", "model 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"biowta", "autocorrelation"})
  void segmentsARealRecording(String circuit) throws IOException {
    Path vowel = Path.of("../shared/data/vowels/a.wav");
    assumeTrue(Files.exists(vowel), "the vowel recordings are absent");
    Path out = directory.resolve("labels.csv");
    JsonNode summary = Cli.run("run", circuit, vowel, "--out", out, "--json").ok().json();
    assertThat(summary.at("/signal/sampleRate").asInt()).isEqualTo(44_100);
    assertThat(Files.readAllLines(out)).hasSize(1 + summary.get("steps").asInt());
  }

  @Test
  void compareWritesTheSameRows() {
    assertThat(Cli.run("compare", "biowta", SIGNAL, "--out=-").ok().out())
        .isEqualTo(Cli.run("run", "biowta", SIGNAL, "--out=-").ok().out());
  }

  @Test
  void npyHoldsTheNumbersOfCsv() {
    Path npy = directory.resolve("out.npy");
    Cli.run("run", "biowta", SIGNAL, "--out", npy).ok();
    String csv = Cli.run("run", "biowta", SIGNAL, "--out", "-").ok().out();
    assertThat(Tables.read(npy)).isDeepEqualTo(Tables.parse(csv));
  }

  @Test
  void theCircuitTakesTheSignalsWidthBeforeItsWeights() throws IOException {
    Path signal = write("three.csv", "a,b,c\n1,2,4\n");
    Path init = write("init.json", "{\"w\": [[1, 10, 100]]}");
    assertThat(Cli.run("run", "oja", signal, "--init", init, "--normalize=none", "--out=-").out())
        .isEqualTo("t,label,y0\n0,0,421\n");
    Cli.run("run", "oja", signal, "--set", "channels=2").refused("takes 2 channels", "--columns");
  }

  @Test
  void eachInputHasItsOwnScaling() throws IOException {
    Path circuit =
        circuit(
            "'populations': {'a': {'neuron': 'input', 'normalize': 'whole'},"
                + " 'b': {'neuron': 'input', 'normalize': 'none'}}");
    byte[] table = "a,b\n9,9\n5,5\n".getBytes(UTF_8);
    Path file = Files.write(directory.resolve("in.csv"), table);
    assertThat(Cli.run("run", circuit, file, "--record", "a,b=-").out())
        .isEqualTo("t,a0,b0\n0,1,9\n1,-1,5\n");
    Cli piped = Cli.pipe(table, "run", circuit, "-", "--record", "a,b=-");
    assertThat(piped.out()).isEqualTo("t,a0,b0\n0,0,9\n1,-1,5\n");
    assertThat(piped.err()).contains("normalised as \"running\"");
  }

  @Test
  void recordsWeightsRowByRowAtEveryNthStep() {
    String csv = Cli.run("run", "biowta", "--steps=21", "--record=w=-", "--every=10").ok().out();
    JsonNode last = Cli.run("run", "biowta", "--steps=21", "--json").json().at("/weights/w");
    assertThat(csv).startsWith("t,w[0][0],w[0][1],w[0][2],w[1][0],w[1][1],w[1][2]\n");
    assertThat(Arrays.stream(Tables.parse(csv)).map(row -> row[0]))
        .containsExactly(0.0, 10.0, 20.0);
    assertThat(Tables.parse(csv)[2][4]).isEqualTo(last.get(1).get(0).doubleValue());
  }

  @Test
  void recordedSpikesAreTheCountedOnes() throws IOException {
    Path all = directory.resolve("all.csv");
    Path actors = directory.resolve("actors.csv");
    JsonNode summary =
        Cli.run(
                "run",
                "reward-stdp",
                "--record=spikes=" + all,
                "--record=actor=" + actors,
                "--json")
            .ok()
            .json();
    assertThat(Files.readString(all)).startsWith("t,neuron\n");
    int fired = summary.at("/spikes/actor").asInt();
    assertThat(Tables.read(all).length).isEqualTo(summary.at("/spikes/source").asInt() + fired);
    assertThat(Arrays.stream(Tables.read(all)).filter(row -> row[1] >= 20))
        .hasSize(fired)
        .map(row -> new double[] {row[0], row[1] - 20})
        .containsExactly(Tables.read(actors));
    assertThat(summary.at("/rates/source").doubleValue()).isCloseTo(20, within(1.0));
  }

  @Test
  void aHugeSparseGroupIsSummarised() throws IOException {
    Path circuit =
        circuit(
            """
            'populations': {'a': {'neuron': 'instant', 'size': 100000, 'drive': 'in'}},
            'synapses': {'w': {'from': 'a', 'to': 'a.in', 'connect': 'one-to-one', 'delay': 1,
                               'weight': 'i', 'plasticity': {'rule': 'oja', 'rate': 0.1}}}
            """);
    JsonNode weights = Cli.run("run", circuit, "--steps=1", "--json").ok().json().at("/weights/w");
    assertThat(weights.get("synapses").asInt()).isEqualTo(100_000);
    assertThat(weights.get("max").asInt()).isEqualTo(99_999);
  }

  @Test
  void aVeryHighOrderHasWeightsButNoPoles() {
    Cli result = Cli.run("run", "biowta", SIGNAL, "--set=order=201", "--steps=1", "--json").ok();
    assertThat(result.json().at("/weights/w/1")).hasSize(201);
    assertThat(result.json().get("models")).isEmpty();
  }

  @Test
  void aModelOfSeveralChannelsHasThePolesOfAllTogether() throws IOException {
    // A damped rotation: neither channel's own past shows its poles.
    StringBuilder table = new StringBuilder("a,b\n");
    Random random = new Random(1);
    double a = 0;
    double b = 0;
    for (int t = 0; t < 5000; t++) {
      double next = 0.3 * a - 0.8 * b + random.nextGaussian();
      b = 0.8 * a + 0.3 * b + random.nextGaussian();
      a = next;
      table.append(a).append(',').append(b).append('\n');
    }
    Path signal = write("two.csv", table.toString());

    JsonNode summary =
        Cli.run("run", "adaptive", signal, "--set=order=1", "--set=models=1", "--json").ok().json();

    assertThat(summary.at("/models/0/ar").size()).isEqualTo(4);
    assertThat(summary.at("/models/0/ar/1").doubleValue()).isCloseTo(-0.8, within(0.06));
    assertThat(summary.at("/models/0/poles/0/0").doubleValue()).isCloseTo(0.3, within(0.05));
    assertThat(summary.at("/models/0/poles/0/1").doubleValue()).isCloseTo(0.8, within(0.05));
  }

  @Test
  void aSignalWhoseVarianceUnderflowsIsNotTakenForSilence() throws IOException {
    Cli.run("run", "biowta", write("tiny.csv", "y\n1e-200\n-3e-200\n2e-200\n"))
        .refused("too small");
  }

  @Test
  void spacedLagsHaveThePolesOfTheirRealDelays() throws IOException {
    Path init = write("w.json", "{\"w\": [[0, 0.125], [0.5, 0]]}");
    Object[] args = {
      "run",
      "biowta",
      "--set=order=2",
      "--set=lagStep=2",
      "--init",
      init,
      "--freeze",
      "--steps=1",
      "--json"
    };

    JsonNode model = Cli.run(args).ok().json().at("/models/0");

    assertThat(model.get("ar")).hasToString("[0.0,0.0,0.125]");
    assertThat(model.get("poles"))
        .hasSize(3)
        .allSatisfy(
            pole ->
                assertThat(Math.hypot(pole.get(0).asDouble(), pole.get(1).asDouble()))
                    .isCloseTo(0.5, within(1e-9)));
  }

  @Test
  void theForecastIsInTheSignalsUnits() throws IOException {
    Path signal = write("in.csv", "y\n130\n110\n110\n130\n");
    Path out = directory.resolve("forecast.csv");
    JsonNode summary =
        Cli.run("run", circuit(ECHO), signal, "--record=forecast=" + out, "--json").ok().json();
    assertThat(out).hasContent("t,forecast0\n0,120\n1,130\n2,110\n3,110\n");
    assertThat(summary.at("/forecast/rmse").doubleValue()).isEqualTo(15);
    assertThat(summary.at("/forecast/relativeError").doubleValue()).isCloseTo(2.25, within(1e-12));
  }

  @Test
  void aRunningScaleTellsTheForecastNothingOfItsSample() throws IOException {
    Object[] args = {"run", circuit(ECHO), "-", "--record=forecast=-"};
    assertThat(Cli.pipe("y\n1\n5\n2\n3\n".getBytes(UTF_8), args).ok().out())
        .isEqualTo(Cli.pipe("y\n1\n5\n2\n900\n".getBytes(UTF_8), args).out());
  }

  @Test
  void writesSegmentsInSamplesAndSeconds() throws IOException {
    Path circuit = circuit("'populations': {'z': {'neuron': 'input', 'size': 2}}, 'output': 'z'");
    Path signal = write("in.csv", "a,b\n5,0\n5,0\n0,5\n0,5\n0,5\n5,0\n");
    Path track = directory.resolve("labels.txt");
    assertThat(Cli.run("run", circuit, signal, "--segments=-", "--from=1").out())
        .isEqualTo("start,end,state\n1,2,0\n2,5,1\n5,6,0\n");
    Cli.run("run", circuit, signal, "--segments", track).refused("--sample-rate");
    Cli timed =
        Cli.run("run", circuit, signal, "--sample-rate=4", "--segments=-", "--segments", track);
    assertThat(timed.out()).startsWith("start,end,state,startSeconds,endSeconds\n0,2,0,0,0.5\n");
    assertThat(Files.readAllLines(track)).hasSize(3).contains("0.500000\t1.250000\tstate 1");
  }

  @Test
  void aTraceGoesFromOneStepsOutputToTheNext() {
    double[][] steps = Tables.parse(Cli.run("run", "biowta", "--steps=9", "--out=-").out());
    String csv = Cli.run("run", "biowta", "--steps=9", "--trace-step=5").ok().out();
    assertThat(csv).startsWith("block,iteration,z0,z1,z.v0,z.v1,n0,n.v0\n");
    double[][] trace = Tables.parse(csv);
    assertThat(trace[0]).startsWith(0, 0, steps[4][2], steps[4][3]);
    assertThat(trace[trace.length - 1]).startsWith(0, trace.length - 1, steps[5][2], steps[5][3]);
  }

  @Test
  void aRecordWithoutAFileGoesToOutOrElseToStandardOutput() {
    String spikes = Cli.run("run", "reward-stdp", "--steps=300", "--record=spikes=-").ok().out();
    assertThat(spikes.lines()).hasSizeGreaterThan(1);
    assertThat(Cli.run("run", "reward-stdp", "--steps=300", "--record=spikes").ok().out())
        .isEqualTo(spikes);
    assertThat(Cli.run("run", "reward-stdp", "--steps=300", "--record=spikes", "--out=-").out())
        .isEqualTo(spikes);
    assertThat(Cli.run("run", "biowta", SIGNAL, "--steps=1", "--record=z").ok().out())
        .isEqualTo("t,z0,z1\n0,0.5,0.5\n");
  }

  @Test
  void spikesAmongOtherValuesAreColumns() throws IOException {
    Path circuit =
        circuit(
            "'parameters': {'dt': 1}, 'output': 'x', 'populations': {"
                + "'x': {'neuron': 'instant', 'drive': 2}, 'p': {'neuron': 'poisson', 'rate': 0}}");
    assertThat(Cli.run("run", circuit, "--steps=1", "--record=spikes", "--out=-").ok().out())
        .isEqualTo("t,label,x0,p0\n0,0,2,0\n");
  }

  @Test
  void aTsvFileHasTabs() {
    Path out = directory.resolve("out.tsv");
    Cli.run("run", "biowta", SIGNAL, "--steps=1", "--out", out).ok();
    assertThat(out).hasContent("t\tlabel\tz0\tz1\n0\t0\t0.5\t0.5\n");
  }

  @Test
  void theGeneratedSignalHasItsTruthUnderTheUsualName() {
    assertThat(Cli.run("run", "biowta", "--steps=100", "--truth=state").ok().out())
        .contains("score");
  }

  @Test
  void saysWhenThereAreMoreTrueStatesThanLabels() throws IOException {
    Path signal = write("three.csv", "y,state\n0.5,a\n-1,b\n2,c\n");
    assertThat(Cli.run("run", "biowta", signal, "--truth=state").ok().err())
        .contains("3 true states", "--set models=3");
    assertThat(Cli.run("run", "biowta", signal, "--truth=state", "--set=models=3").ok().err())
        .isEmpty();
  }

  @Test
  void namesStayTextInHeaders() throws IOException {
    Path circuit = circuit("'populations': {'=a,\\'b': {'neuron': 'input'}}, 'output': '=a,\\'b'");
    assertThat(Cli.run("run", circuit, "--steps=1", "--out=-").ok().out())
        .startsWith("t,label,\"'=a,\"\"b0\"\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "biowat|did you mean \"biowta\"",
        "nowhere/my.json|no such file",
        "biowta absent.csv|absent.csv: no such file",
        "voice.wav|name a circuit first",
        "biowta --out target/labels.xlsx|.csv, .tsv or .npy only",
        "biowta --set rat=1|did you mean \"rate\"",
        "biowta --set rate|NAME=VALUE",
        "biowta --set rate=NaN|not a finite number",
        "biowta --steps 0|at least 1",
        "biowta --steps 1.5|not a whole number",
        "biowta --truth phase|need a SIGNAL",
        "biowta --json --out -|both write to standard output",
        "biowta --record z.v --json|--out FILE",
        "biowta --record w.csv|--record w=w.csv",
        "biowta --out=|name of an output file is empty",
        "biowta --segments target/segments.json|.npy only",
        "biowta --record z.w=-|did you mean",
        "biowta --record spikes=-|no spiking neurons",
        "biowta --steps 5 --trace-step 5|from 0 to 4",
        "biowta --trace-step 5 --json|--trace FILE",
        "biowta --save-every 5|needs --save",
        "oja --trace-step 0|no settle block",
        "reward-stdp -|has no inputs",
        "reward-stdp --segments -|\"output\""
      })
  void refusesWithTheCause(String arguments, String message) {
    Cli.run((Object[]) ("run " + arguments).split(" ")).refused(message);
  }
}
