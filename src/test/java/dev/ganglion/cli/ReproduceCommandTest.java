package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.signal.Tones;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceCommandTest {
  @TempDir Path dir;

  private static Cli reproduce(String words, Object... more) {
    Stream<String> first = Arrays.stream(("reproduce " + words).split(" "));
    return Cli.run(Stream.concat(first, Arrays.stream(more)).toArray());
  }

  private static double number(JsonNode json, String method, String measure) {
    JsonNode value = json.path("methods").path(method).path(measure);
    assertThat(value.isNumber()).as("%s of %s", measure, method).isTrue();
    return value.asDouble();
  }

  @Test
  void tableOneRanksTheMethodsAsThePaperDoes() {
    JsonNode json = reproduce("table1 --signals 24 --samples 50000 --json").ok().json();
    for (String method :
        List.of("biowta", "biowta-plain", "autocorrelation", "cepstral", "bayes")) {
      assertThat(json.path("methods").path(method).fieldNames())
          .toIterable()
          .contains("mean", "wellSegmented", "bottom5", "weightError", "convergence");
      JsonNode interval = json.path("intervals").path(method).path("mean");
      assertThat(number(json, method, "mean"))
          .isStrictlyBetween(interval.get(0).asDouble(), interval.get(1).asDouble());
    }
    assertThat(
            Stream.of("biowta-plain", "autocorrelation", "biowta", "biowta-oracle", "bayes")
                .map(m -> number(json, m, "mean")))
        .isSorted();
    assertThat(number(json, "bayes", "mean")).isCloseTo(0.928, within(0.04));
    assertThat(number(json, "cepstral", "mean")).isCloseTo(0.89, within(0.04));
    assertThat(json.at("/methods/cepstral/weightError").isNull()).isTrue();
    assertThat(json.at("/paper/biowta/mean").asDouble()).isEqualTo(0.88);
  }

  @Test
  void theNumbersDependOnTheSeedAndNotOnTheThreads() {
    String small = "weights --signals 5 --samples 6000 --out -";
    String one = reproduce(small, "--threads=1").ok().out();
    assertThat(reproduce(small, "--threads=4").ok().out()).isEqualTo(one);
    assertThat(reproduce(small, "--seed=1").ok().json().path("methods"))
        .isNotEqualTo(reproduce(small).json().path("methods"));
  }

  @Test
  void everyEnhancementScoresAsItsClosedFormDoes() {
    String small = "enhancements --signals 2 --samples 6000 --json";
    JsonNode circuits = reproduce(small).ok().json();
    JsonNode closed = reproduce(small, "--closed-form").ok().json();
    assertThat(circuits.path("methods")).hasSize(9).doesNotHaveDuplicates();
    for (String method : (Iterable<String>) circuits.path("methods")::fieldNames) {
      assertThat(number(circuits, method, "mean"))
          .as(method)
          .isCloseTo(number(closed, method, "mean"), within(1e-3));
    }
  }

  @Test
  void theCorrectedFormulaIsTheCloserOne() {
    JsonNode json =
        reproduce("theory --signals 40 --samples 10000 --closed-form --json").ok().json();
    assertThat(Math.abs(number(json, "corrected", "bias")))
        .isLessThan(number(json, "printed", "bias"));
  }

  @Test
  void asymmetryRepeatsEachPairOfProcesses() {
    JsonNode json =
        reproduce("asymmetry --signals 10 --runs 2 --samples 4000 --closed-form --out -")
            .ok()
            .json();
    assertThat(json.path("groups")).hasSize(10);
    JsonNode first = json.at("/groups/0/signals/0");
    JsonNode second = json.at("/groups/0/signals/1");
    assertThat(first.path("truth"))
        .isEqualTo(second.path("truth"))
        .isNotEqualTo(json.at("/groups/1/signals/0/truth"));
    assertThat(first.path("methods")).isNotEqualTo(second.path("methods"));
    assertThat(number(json, "biowta", "explained")).isStrictlyBetween(0.0, 1.0);
  }

  @Test
  void vowelsReadsEveryPairFromTheDirectory() {
    for (int i = 0; i < 5; i++) {
      Tones.write(dir.resolve("aeiou".charAt(i) + ".wav"), 130, 300 + 500 * i);
    }
    Cli cli =
        reproduce("vowels --signals 1 --samples 5000 --closed-form --progress --voices", dir).ok();
    assertThat(cli.out()).contains("median score on ae", "median score on ou", "mean over pairs");
    assertThat(cli.err()).contains("100%");
  }

  @Test
  void sungVowelsScoreAsWithTheAuthorsPackage() {
    Path voices = Path.of("../shared/data/vowels");
    assumeTrue(Files.isDirectory(voices), "the recordings are not here");
    JsonNode json =
        reproduce("vowels --signals 4 --closed-form --json --voices", voices).ok().json();
    assertThat(number(json, "biowta", "mean")).isCloseTo(0.72, within(0.04));
    assertThat(number(json, "autocorrelation", "mean")).isCloseTo(0.61, within(0.04));
    assertThat(number(json, "adaptive", "mean")).isGreaterThan(0.8);
  }

  @Test
  void saysWhatIsMissing() {
    reproduce("tabel1").refused("did you mean \"table1\"");
    reproduce("vowels").refused("--voices", "human-voice-dataset");
    reproduce("vowels --voices", dir).refused("a.wav", "human-voice-dataset");
    reproduce("table1 --runs 3").refused("asymmetry");
    reproduce("table1 --signals 0").refused("signals");
  }

  @Test
  void whatAShortSignalCannotGiveIsNull() {
    JsonNode json = reproduce("asymmetry --signals 2 --runs 2 --samples 100 --out -").ok().json();
    JsonNode run = json.at("/groups/0/signals/0/methods/bayes");
    assertThat(run.path("asymmetry").isNull()).isTrue();
    assertThat(run.path("convergence").isNull()).isTrue();
    assertThat(json.at("/methods/bayes/consistent").isNull()).isTrue();
  }
}
