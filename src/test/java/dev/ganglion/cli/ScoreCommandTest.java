package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScoreCommandTest {
  /** Of the last ten samples, one of the five that walk is mislabelled. */
  private static final String LABELS = "t,label\n" + rows("7".repeat(40) + "7777333333");

  @TempDir Path dir;
  private Path labels;
  private Path truth;

  private static String rows(String digits) {
    StringBuilder rows = new StringBuilder();
    for (int t = 0; t < digits.length(); t++) {
      rows.append(t).append(',').append(digits.charAt(t)).append('\n');
    }
    return rows.toString();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }

  @BeforeEach
  void writeFiles() throws IOException {
    labels = file("labels.csv", LABELS);
    truth = file("truth.csv", "y,State\n" + "0.5,walk\n".repeat(45) + "0.25,run\n".repeat(5));
  }

  @Test
  void scoresNumbersAgainstWords() {
    JsonNode json = Cli.run("score", labels, truth, "--json").ok().json();
    assertThat(json.path("samples").asInt()).isEqualTo(50);
    assertThat(json.path("score").asDouble()).isEqualTo(0.9);
    assertThat(json.path("accuracy").asDouble()).isEqualTo(0.98);
    assertThat(json.path("covering").asDouble()).isCloseTo((44 + 25 / 6.0) / 50, within(1e-12));
    assertThat(json.path("asymmetry").asDouble()).isCloseTo(0 - 0.2, within(1e-12));
    assertThat(json.path("convergence").isNull()).isTrue();
    assertThat(json.path("assignment")).hasToString("{\"run\":\"3\",\"walk\":\"7\"}");
    assertThat(Cli.run("score", labels, truth).ok().out())
        .contains("0.9000", "error rate of run minus that of walk", "state walk is label 7");
  }

  @Test
  void findsTheColumnsInOneFileInAPipeAndInAFileOfOneColumn() throws IOException {
    String expected = Cli.run("score", labels, truth).ok().out();
    Path alone = file("alone.txt", "7\n".repeat(44) + "3\n".repeat(6));
    Path both =
        file("both.csv", "guess;act\n" + "7;walk\n".repeat(44) + "3;walk\n" + "3;run\n".repeat(5));
    assertThat(Cli.pipe(LABELS.getBytes(UTF_8), "score", "-", truth).ok().out())
        .isEqualTo(expected);
    assertThat(Cli.run("score", alone, truth).ok().out()).isEqualTo(expected);
    assertThat(Cli.run("score", both, "--labels=guess", "--truth=act").ok().out())
        .isEqualTo(expected);
    Cli.run("score", both, truth).refused("both.csv", "\"guess\", \"act\"", "--labels");
    Cli.run("score", labels).refused("labels.csv", "no column \"state\"");
  }

  @Test
  void showsAStateForWhichNoLabelIsLeft() throws IOException {
    Path file =
        file("typo.csv", "label,state\n" + "0,walk\n1,run\n".repeat(9) + "0,wlak\n0,walk\n");
    assertThat(Cli.run("score", file).ok().out()).contains("state wlak has no label");
  }

  @Test
  void writesTheRollingScore() throws IOException {
    Path out = dir.resolve("rolling.csv");
    Cli.run("score", labels, truth, "--window=20", "--window-step=15", "--rolling", out).ok();
    assertThat(out).hasContent("start,accuracy\n0,1\n15,1\n30,0.95\n");
    Cli.run("score", labels, truth, "--rolling", labels).refused("would overwrite the labels");
    assertThat(labels).hasContent(LABELS);
  }

  @Test
  void measuresTheWeightError() throws IOException {
    Path real = file("true.json", "{\"w\": [[1, 0], [0, 1]]}");
    Path midway =
        file("run.json", "{\"steps\": 5, \"weights\": {\"w\": [[0.5, 0.5], [0.5, 0.5]]}}");
    Cli cli =
        Cli.run("score", labels, truth, "--weights", midway, "--true-weights", real, "--json");
    assertThat(cli.ok().json().path("weightError").asDouble()).isCloseTo(1, within(1e-12));
    Cli.run("score", labels, truth, "--weights", midway).refused("--true-weights");
    Path text = file("text.json", "{\"w\": [[\"1\"]]}");
    Cli.run("score", labels, truth, "--weights", text, "--true-weights", real)
        .refused("text.json", "finite numbers");
  }

  @Test
  void refusesColumnsOfUnequalLength() throws IOException {
    Path shorter = file("short.csv", "state\n0\n1\n1\n");
    Cli.run("score", labels, shorter).refused("has 50 labels", "has 3 true states");
    Cli.run("score", shorter, truth).refused("has 3 labels", "has 50 true states");
  }

  @Test
  void leavesOutUnlabelledSamplesOnlyWhenTold() throws IOException {
    Path gaps = file("gaps.csv", "label,state\n0,1\n0,NaN\n1,0\n1,0\n");
    Cli.run("score", gaps).refused("gaps.csv:3", "--missing");
    JsonNode json = Cli.run("score", gaps, "--missing=skip", "--json").ok().json();
    assertThat(json.path("leftOut").asInt()).isEqualTo(1);
    assertThat(json.path("accuracy").asDouble()).isEqualTo(1);
  }

  @Test
  void aBiasIsNoPartOfTheWeightError() throws IOException {
    Path start = file("start.json", "{\"w\": [[0.6, 5], [0.2, -5]]}");
    Cli frozen =
        Cli.run(
            "run",
            "adaptive",
            "--steps=10",
            "--set=order=1",
            "--set=rate=0",
            "--init",
            start,
            "--json");
    Path run = file("run.json", frozen.ok().out());
    Path real = file("true.json", "{\"w\": [[0.6], [0.2]]}");
    Cli cli = Cli.run("score", labels, truth, "--weights", run, "--true-weights", real, "--json");
    assertThat(cli.ok().json().path("weightError").asDouble(-1)).isZero();
  }
}
