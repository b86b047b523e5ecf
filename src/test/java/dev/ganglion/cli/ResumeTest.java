package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Checkpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is split through the command line equals the whole run, to the last digit. */
class ResumeTest {
  private static final Path SIGNAL = Path.of("src/test/resources/expected/signal.csv");
  private static final int CUT = 1234;

  @TempDir Path directory;
  private Path checkpoint;

  @BeforeEach
  void nameTheCheckpoint() {
    checkpoint = directory.resolve("state.ckpt");
  }

  static List<String> shipped() {
    return Circuit.shippedNames();
  }

  private static Cli run(byte[] input, Object... args) {
    Stream<Object> words = Stream.concat(Stream.of("run", "--out=-"), Arrays.stream(args));
    return Cli.pipe(input, words.toArray()).ok();
  }

  private static List<String> rows(Object... args) {
    return rows(run(new byte[0], args));
  }

  private static List<String> rows(Cli result) {
    return result.out().lines().skip(1).toList();
  }

  private static byte[] part(int from, int to) throws IOException {
    List<String> samples = Files.readAllLines(SIGNAL).subList(1 + from, 1 + to);
    return samples.stream().collect(Collectors.joining("\n", "y,state\n", "\n")).getBytes(UTF_8);
  }

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(directory.resolve(name), bytes);
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void withoutAFileAndAcrossEngines(String name) throws IOException {
    int cut = 1 + new Random(name.hashCode()).nextInt(99);
    Path unbroken = directory.resolve("whole.ckpt");
    Path small = file("small.json", TestCircuits.small(name).toJson().getBytes(UTF_8));
    List<String> whole = rows(small, "--seed=3", "--steps=100", "--save", unbroken);
    var first =
        rows(small, "--seed=3", "--steps", cut, "--save", checkpoint, "--engine=interpreted");
    var second = rows(small, "--steps", 100 - cut, "--resume", checkpoint, "--save", checkpoint);
    assertThat(checkpoint).hasSameBinaryContentAs(unbroken);
    assertThat(Stream.concat(first.stream(), second.stream()))
        .isNotEmpty()
        .containsExactlyElementsOf(whole);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--normalize=whole", "--normalize=running", "--resample=300"})
  void theSameFileGoesOnWhereItStopped(String option) {
    List<String> whole = rows("biowta", SIGNAL, option, "--sample-rate=500");
    rows("biowta", SIGNAL, option, "--sample-rate=500", "--steps", CUT, "--save", checkpoint);
    assertThat(rows("biowta", SIGNAL, option, "--sample-rate=500", "--resume", checkpoint))
        .isEqualTo(whole.subList(CUT, whole.size()));
  }

  @Test
  void anotherFileOrAPipeIsWhatFollowsAndKeepsTheScaling() throws IOException {
    List<String> rest = rows("biowta", SIGNAL).subList(CUT, 3000);
    rows("biowta", SIGNAL, "--steps", CUT, "--save", checkpoint);
    Path second = file("second.csv", part(CUT, 3000));
    assertThat(rows("biowta", second, "--resume", checkpoint)).isEqualTo(rest);
    assertThat(rows(run(part(CUT, 3000), "biowta", "-", "--resume", checkpoint))).isEqualTo(rest);
    assertThat(rows(run(part(0, 3000), "biowta", "-", "--resume", checkpoint, "--from", CUT)))
        .isEqualTo(rest);
    assertThat(rows("biowta", second, "--resume", checkpoint, "--normalize=whole"))
        .hasSameSizeAs(rest)
        .isNotEqualTo(rest);
  }

  @Test
  void aPipeKeepsItsRunningScaleThroughOneCheckpointFile() throws IOException {
    List<String> whole = rows(run(part(0, 3000), "biowta", "-"));
    run(part(0, 7), "biowta", "-", "--save", checkpoint);
    run(part(7, CUT), "biowta", "-", "--resume", checkpoint, "--save", checkpoint);
    assertThat(rows(run(part(CUT, 3000), "biowta", "-", "--resume", checkpoint)))
        .isEqualTo(whole.subList(CUT, 3000));
  }

  @Test
  void aFinishedFileIsTakenAgainUnlessItHasGrown() throws IOException {
    Path log = file("log.csv", part(0, CUT));
    rows("biowta", log, "--save", checkpoint);
    assertThat(rows("biowta", log, "--resume", checkpoint)).hasSize(CUT);
    file("log.csv", part(0, CUT + 5));
    assertThat(rows("biowta", log, "--resume", checkpoint)).hasSize(5);
  }

  @Test
  void silenceIsNotTakenForTheSameFile() throws IOException {
    rows("biowta", file("first.csv", "0\n0\n".getBytes(UTF_8)), "--save", checkpoint);
    Path second = file("second.csv", "0\n0\n0\n1\n".getBytes(UTF_8));
    assertThat(rows("biowta", second, "--resume", checkpoint)).hasSize(4);
  }

  @Test
  void freezeKeepsTheWeights() {
    JsonNode trained = Cli.run("run", "biowta", SIGNAL, "--save", checkpoint, "--json").json();
    Cli frozen = Cli.run("run", "biowta", SIGNAL, "--resume", checkpoint, "--freeze", "--json");
    Cli learning = Cli.run("run", "biowta", SIGNAL, "--resume", checkpoint, "--json");
    assertThat(frozen.ok().json().get("weights")).isEqualTo(trained.get("weights"));
    assertThat(learning.ok().json().get("weights")).isNotEqualTo(trained.get("weights"));
    assertThat(frozen.json().get("steps").asInt()).isEqualTo(6000);
  }

  @Test
  void aFailureLeavesTheLastPeriodicSave() throws IOException {
    Path bad = file("bad.csv", (new String(part(0, 250), UTF_8) + "oops,0\n").getBytes(UTF_8));
    Cli.run("run", "biowta", bad, "--normalize=none", "--save", checkpoint, "--save-every=100")
        .refused("bad.csv:252");
    assertThat(Checkpoint.read(checkpoint).steps()).isEqualTo(200);
  }

  private Path circuit(String name, String drive, String more) throws IOException {
    String json =
        """
        {"format": 1, "parameters": {"gain": 2}, %s
         "populations": {"a": {"neuron": "instant", "drive": "t"}, "b": {"neuron": "instant", "drive": "%s"}},
         "synapses": {"w": {"from": "a", "to": "b.input", "weight": 1}}}""";
    return file(name, json.formatted(more, drive).getBytes(UTF_8));
  }

  @Test
  void aCheckpointKnowsItsCircuitParametersAndFixedWeights() throws IOException {
    Path circuit = circuit("c.json", "gain * input", "");
    Path weights = file("w.json", "{\"w\": [[5]]}".getBytes(UTF_8));
    rows(
        circuit,
        "--record=b",
        "--steps=1",
        "--set=gain=3",
        "--init",
        weights,
        "--save",
        checkpoint);
    assertThat(rows("--record=b", "--steps=1", "--resume", checkpoint)).containsExactly("1,15");
    Cli named = run(new byte[0], circuit, "--record=b", "--steps=1", "--resume", checkpoint);
    assertThat(rows(named)).containsExactly("1,15");
    assertThat(named.err()).contains("the checkpoint's gain = 3, weights of w");
    assertThat(Cli.run("export", circuit, "--resume", checkpoint, "--class=A").ok().out())
        .isNotEqualTo(Cli.run("export", circuit, "--class=A").ok().out());
    Cli.run("export", "--resume", checkpoint, "--class=A").ok();
  }

  @Test
  void aRevisedCircuitGoesOnAsItWasButMayBeReadAnew() throws IOException {
    rows(circuit("c.json", "gain * input", ""), "--record=b", "--steps=1", "--save", checkpoint);
    Cli revised =
        run(
            new byte[0],
            circuit("c.json", "7 + input", ""),
            "--record=b",
            "--steps=1",
            "--resume",
            checkpoint);
    assertThat(rows(revised)).containsExactly("1,2");
    assertThat(revised.err()).contains("has changed since");
    assertThat(
            rows(
                circuit("c", "gain * input", "\"output\": \"b\","),
                "--steps=1",
                "--resume",
                checkpoint))
        .containsExactly("1,0,2");
  }

  @Test
  void aLoneArgumentBesideACheckpointIsTheSignal() throws IOException {
    List<String> rest = rows("biowta", SIGNAL, "--set=models=3").subList(CUT, 3000);
    rows("biowta", SIGNAL, "--set=models=3", "--steps", CUT, "--save", checkpoint);
    assertThat(rows(SIGNAL, "--resume", checkpoint)).isEqualTo(rest);
    assertThat(rows(run(part(CUT, 3000), "-", "--resume", checkpoint))).isEqualTo(rest);
    Cli.run("run").refused("CIRCUIT");
  }

  @Test
  void refusesWhatCannotBeAContinuation() throws IOException {
    rows("biowta", SIGNAL, "--steps=5", "--save", checkpoint);
    Cli.run("run", "autocorrelation", SIGNAL, "--resume", checkpoint).refused("another circuit");
    Cli.run("run", "reward-stdp", "--resume", checkpoint).refused("another circuit");
    Cli.run("run", "biowta", SIGNAL, "--resume", checkpoint, "--seed=1").refused("has seed 0");
    Cli.run("run", "biowta", "--resume", checkpoint).refused("name the file or pipe");
    Cli.run("run", "biowta", SIGNAL, "--resume", checkpoint, "--out", checkpoint)
        .refused("would overwrite");
    file("state.ckpt", Arrays.copyOf(Files.readAllBytes(checkpoint), 200));
    Cli.run("run", "biowta", SIGNAL, "--resume", checkpoint).refused("state.ckpt", "damaged");
  }

  /** The sample is of the first 1,234 steps on the signal, with a running scale. */
  @Test
  void aCheckpointOfFormat1StillResumes() throws IOException {
    Path frozen = Path.of("src/test/resources/frozen/run-1.ckpt");
    Path circuit = file("saved.json", Checkpoint.read(frozen).circuit().toJson().getBytes(UTF_8));
    double[][] whole = Tables.parse(run(new byte[0], circuit, SIGNAL, "--normalize=running").out());
    double[][] rest = Tables.parse(run(new byte[0], circuit, SIGNAL, "--resume", frozen).out());
    assertThat(rest.length).isEqualTo(3000 - CUT);
    for (int t = 0; t < rest.length; t++) {
      assertThat(rest[t]).containsExactly(whole[CUT + t], within(1e-7));
    }
  }
}
