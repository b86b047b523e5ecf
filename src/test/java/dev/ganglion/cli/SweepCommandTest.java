package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepCommandTest {
  @TempDir Path dir;

  private Cli sweep(String results, String options, Object... more) {
    Stream<Object> first = Stream.of("sweep", "biowta-plain", "--results", dir.resolve(results));
    return Cli.run(
        Stream.of(first, Arrays.stream(options.split(" ")), Arrays.stream(more))
            .flatMap(words -> words)
            .toArray());
  }

  private Cli small(String results, Object... more) {
    return sweep(results, "--vary rate=1e-3:1e-1:log --samples 1000 --signals 3 --json", more);
  }

  private static List<Double> column(JsonNode json, String pointer) {
    return json.path("trials").valueStream().map(trial -> trial.at(pointer).asDouble()).toList();
  }

  @Test
  void aSweepCutShortAnywhereResumesToTheSameFile() throws IOException {
    String summary = small("whole.jsonl", "--trials=3", "--threads=1").ok().out();
    String whole = Files.readString(dir.resolve("whole.jsonl"));
    int header = whole.indexOf('\n') + 1;
    int last = whole.lastIndexOf("{\"trial\"");
    for (int cut : new int[] {0, 9, header - 1, header + 5, last, last + 20, whole.length() - 1}) {
      Path file = Files.writeString(dir.resolve("cut.jsonl"), whole.substring(0, cut));
      assertThat(small("cut.jsonl", "--trials=3", "--threads=3").ok().out()).isEqualTo(summary);
      assertThat(Files.readString(file)).as("cut at %s", cut).isEqualTo(whole);
    }
    assertThat(small("cut.jsonl", "--trials=3").ok().err()).contains("3 trial(s); 0 to go");
  }

  @Test
  void mergedShardsEqualTheWholeSweep() throws IOException {
    String summary = small("whole.jsonl", "--trials=5").ok().out();
    small("a.jsonl", "--trials=5", "--shard=1/2").ok();
    small("b.jsonl", "--trials=5", "--shard=2/2").ok();
    Path a = dir.resolve("a.jsonl");
    Path all = dir.resolve("all.jsonl");
    assertThat(Cli.run("merge", a).ok().err()).contains("2 trial(s) are missing");

    Cli merged = Cli.run("merge", dir.resolve("b.jsonl"), a, a, "--results", all, "--json").ok();
    assertThat(merged.out()).isEqualTo(summary);
    assertThat(all).hasSameBinaryContentAs(dir.resolve("whole.jsonl"));
    assertThat(dir.resolve("all-best.json")).hasSameBinaryContentAs(dir.resolve("whole-best.json"));
  }

  @Test
  void moreTrialsExtendARandomSearch() {
    small("r.jsonl", "--trials=1").ok();
    Cli extended = small("r.jsonl", "--trials=2").ok();
    assertThat(extended.err()).contains("1 trial(s); 1 to go");
    assertThat(extended.out()).isEqualTo(small("fresh.jsonl", "--trials=2").out());
  }

  @Test
  void trialsThatDivergeOrCannotLoadFailAndTheOthersGoOn() {
    Cli cli =
        sweep("r.jsonl", "--vary rate=100,0.01 --vary sigma=1,0 --samples 2000 --signals 2 --json");
    JsonNode json = cli.ok().json();
    assertThat(column(json, "/failed")).containsExactly(0.0, 2.0, 2.0, 2.0);
    assertThat(cli.err()).contains("first failed run was in trial 0: step");
    assertThat(Circuit.load(dir.resolve("r-best.json")))
        .isEqualTo(Circuit.shipped("biowta-plain").with("rate", 0.01).with("sigma", 1));

    assertThat(sweep("bad.jsonl", "--vary rate=100 --samples 2000 --signals 1").code())
        .isEqualTo(Main.FAILED);
    assertThat(dir.resolve("bad-best.json")).doesNotExist();
  }

  @Test
  void aGridSpansItsRanges() {
    String grid = "--vary rate=1e-3:1e-1:log --vary order=1:2:int --grid 3 --samples 200 --json";
    JsonNode json = sweep("r.jsonl", grid, "--signals=1").ok().json();
    assertThat(column(json, "/parameters/rate"))
        .containsExactlyInAnyOrder(0.001, 0.001, 0.01, 0.01, 0.1, 0.1);
    assertThat(column(json, "/parameters/order")).containsOnly(1.0, 2.0);
  }

  @Test
  void aLabelledFileScoresAsItDoesInARun() throws IOException {
    Path signal = dir.resolve("signal.csv");
    Path weights = dir.resolve("w.json");
    Cli.run("generate", "--samples=3000", "--noise=50", "--out", signal, "--weights-out", weights)
        .ok();
    JsonNode swept =
        sweep("r.jsonl", "--vary rate=0.01 --json", signal, "--init", weights).ok().json();
    JsonNode run =
        Cli.run("run", dir.resolve("r-best.json"), signal, "--truth=state", "--json").ok().json();
    assertThat(column(swept, "/mean")).containsExactly(run.path("score").asDouble());

    Files.writeString(signal, Files.readString(signal) + "0.5,1\n");
    sweep("r.jsonl", "--vary rate=0.01", signal, "--init", weights).refused("other signals");
  }

  @Test
  void warnsOfAFileOnWhichOneLabelWouldWin() throws IOException {
    String rows = "0.5,a\n-1,a\n".repeat(20) + "2,b\n0,b\n".repeat(20);
    Path file = Files.writeString(dir.resolve("halves.csv"), "y,state\n" + rows);
    assertThat(sweep("r.jsonl", "--vary rate=0.01", file).ok().err())
        .contains("halves.csv: one state fills");
  }

  @Test
  void leavesAloneAFileThatIsNotThisSweeps() throws IOException {
    Path notes = Files.writeString(dir.resolve("notes.jsonl"), "my notes\nmore");
    small("notes.jsonl", "--trials=1").refused("not the results of a sweep");
    assertThat(notes).hasContent("my notes\nmore");

    small("r.jsonl", "--trials=1").ok();
    Path results = dir.resolve("r.jsonl");
    String before = Files.readString(results);
    small("r.jsonl", "--trials=1", "--seed=1").refused("another seed");
    small("r.jsonl", "--trials=1", "--set=order=2").refused("other fixed parameters");
    small("r.jsonl", "--trials=1", "--out", results).refused("would overwrite");
    small("other.jsonl", "--trials=1", "--seed=1").ok();
    Cli.run("merge", results, dir.resolve("other.jsonl")).refused("other.jsonl", "another seed");
    assertThat(Files.readString(results)).isEqualTo(before);
  }

  @Test
  void refusesOptionsThatCannotWork() {
    small("r.jsonl", "--vary=rte=1:2").refused("did you mean \"rate\"");
    small("r.jsonl", "--vary=sigma=2:1").refused("low end");
    small("r.jsonl", "--vary=sigma=0:1:log").refused("positive");
    small("r.jsonl", "--vary=sigma=1e-300:1e300:log").refused("308 powers of ten");
    small("r.jsonl", "--set=rate=1").refused("both --set and --vary");
    small("r.jsonl", "--out", dir.resolve("none/best.json")).refused("no such file or directory");
    small("r.jsonl", "--shard=3/2").refused("no shard 3 of 2");
    small("r.jsonl", "--truth=state").refused("--truth describes files");
    small("r.jsonl", "signal.csv").refused("--samples describes generated signals");
    small("r.jsonl", "--channels=2").refused("takes 1 channel(s)");
    Cli.run("sweep", "cuba", "--vary=neurons=10").refused("with an input");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void warnsOfMoreStatesThanAnyTrialHasLabels() throws IOException {
    String advice = "tells only 2 apart; try --set models=3";
    Path file =
        Files.writeString(dir.resolve("abc.csv"), "y,state\n" + "1,a\n2,b\n0,c\n".repeat(9));
    assertThat(sweep("a.jsonl", "--vary rate=0.01", file).ok().err()).contains(advice);
    assertThat(small("b.jsonl", "--trials=1", "--states=3").ok().err()).contains(advice);
    assertThat(sweep("c.jsonl", "--vary models=2,3", file).ok().err()).doesNotContain("apart");
    assertThat(small("d.jsonl", "--trials=1").ok().err()).doesNotContain("apart");
  }

  @Test
  void theTableRoundsNoWholeNumber() {
    String options = "--vary sigma=123456,1.23456789 --samples 200 --signals 1";
    assertThat(sweep("r.jsonl", options).ok().out().split("\\s+")).contains("123456", "1.2346");
  }
}
