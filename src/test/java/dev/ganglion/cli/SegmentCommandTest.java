package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentCommandTest {
  private static final Path CASES = Path.of("src/test/resources/segmentation");
  private static final Path FLICKER = CASES.resolve("flicker.csv");
  private static final Path LEVELS = CASES.resolve("two-levels.csv");
  private static final Path FROZEN = Path.of("src/test/resources/frozen");

  @TempDir Path dir;

  @Test
  void tellsTwoCleanLevelsApart() {
    JsonNode summary =
        Cli.run("segment", LEVELS, "--columns", "clean", "--truth", "state", "--json").ok().json();
    assertThat(summary.get("states").asInt()).isEqualTo(2);
    assertThat(summary.get("statesFrom").asText()).isEqualTo("found");
    assertThat(summary.get("accuracy").asDouble()).isGreaterThan(0.99);
  }

  @Test
  void doesNotFlickerAndSavedStatesGiveTheSameLabels() throws IOException {
    Path labels = dir.resolve("labels.csv");
    Path states = dir.resolve("flicker.states");
    Cli first =
        Cli.run("segment", FLICKER, "--out", labels, "--save", states, "--segments", "-").ok();
    assertThat(first.out()).startsWith("start,end,state,confidence\n").hasLineCount(1 + 12);
    assertThat(Files.readString(labels)).startsWith("t,label,confidence\n").hasLineCount(1 + 3000);
    assertThat(Cli.run("segment", FLICKER, "--load", states, "--out", "-").ok().out())
        .isEqualTo(Files.readString(labels));

    double[][] live =
        Tables.parse(
            Cli.pipe(Files.readAllBytes(FLICKER), "segment", "-", "--load", states, "--live")
                .ok()
                .out());
    double[][] whole = Tables.read(labels);
    assertThat(Arrays.stream(live).filter(row -> row[1] == whole[(int) row[0]][1]).count())
        .isGreaterThan(2400);
  }

  @Test
  void reportsEachStateAndKeepsNamesAsText() throws IOException {
    Path signal =
        Files.writeString(
            dir.resolve("a&b.csv"), Files.readString(LEVELS).replaceFirst("noisy", "</script><i>"));
    String page =
        Cli.run(
                "segment",
                signal,
                "--load",
                FROZEN.resolve("shapes-1.states"),
                "--columns",
                "</script><i>",
                "--report",
                "-")
            .ok()
            .out();
    assertThat(page)
        .contains("a&amp;b.csv", "\"State 0\"", "\"State 1\"", "matched in that order")
        .doesNotContain("</script><i>", "\"State 2\"");
  }

  @Test
  void anOutputThatFailsCostsNoOther() throws IOException {
    Path labels = dir.resolve("labels.csv");
    Cli result =
        Cli.run(
            "segment",
            FLICKER,
            "--load",
            FROZEN.resolve("adaptive-1.states"),
            "--segments",
            dir.resolve("track.txt"),
            "--out",
            labels);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("track.txt", "--sample-rate");
    assertThat(Files.readString(labels)).hasLineCount(1 + 3000);
  }

  @Test
  void keepsTheLeastLength() {
    double[][] segments =
        Tables.parse(
            Cli.run("segment", FLICKER, "--states", 2, "--min-length", 200, "--segments", "-")
                .ok()
                .out());
    assertThat(List.of(segments)).hasSizeGreaterThan(4).allMatch(row -> row[1] - row[0] >= 200);
  }

  @Test
  void noSegmentCrossesATrial() {
    Cli result = Cli.run("segment", CASES.resolve("trials.csv"), "--segments", "-").ok();
    assertThat(result.err()).contains("1 channel(s), in 15 trials", "2 (found)");
    assertThat(result.out())
        .startsWith("start,end,state,startSeconds,endSeconds,confidence,trial\n");
    assertThat(List.of(Tables.parse(result.out())))
        .allMatch(row -> row[0] >= 200 * row[6] && row[1] <= 200 * (row[6] + 1));
  }

  @Test
  void statesSavedInTheFirstFormatStillLabel() {
    JsonNode shapes =
        Cli.run(
                "segment",
                LEVELS,
                "--columns",
                "noisy",
                "--truth",
                "state",
                "--load",
                FROZEN.resolve("shapes-1.states"),
                "--json")
            .ok()
            .json();
    JsonNode adaptive =
        Cli.run(
                "segment",
                FLICKER,
                "--truth",
                "state",
                "--load",
                FROZEN.resolve("adaptive-1.states"),
                "--json")
            .ok()
            .json();
    assertThat(List.of(shapes, adaptive))
        .extracting(s -> s.get("circuit").asText() + " " + s.get("segments"))
        .containsExactly("shapes 8", "adaptive 12");
    assertThat(List.of(shapes, adaptive))
        .allMatch(summary -> summary.get("accuracy").asDouble() > 0.97);
  }

  @Test
  void refusesWhatDoesNotFit() throws IOException {
    Path states = FROZEN.resolve("adaptive-1.states");
    Cli.run("segment", FLICKER, "--states", 0).refused("--states must be from 1 to 40");
    Cli.run("segment", FLICKER, "--live").refused("--load");
    Cli.run("segment", FLICKER, LEVELS).refused("two-levels.csv has the channels [clean, noisy]");
    Cli.run("segment", FLICKER, "--load", states, "--states", 3).refused("--states 3");
    Cli.run("segment", FLICKER, "--load", FROZEN.resolve("run-1.ckpt")).refused("not the states");
    Path copy = Files.copy(FLICKER, dir.resolve("copy.csv"));
    Cli.run("segment", copy, "--out", copy).refused("would overwrite");
    Path cut =
        Files.write(dir.resolve("cut.states"), Arrays.copyOf(Files.readAllBytes(states), 900));
    Cli.run("segment", FLICKER, "--load", cut).refused("cut.states");
  }

  @Test
  void reproducesABenchmarkBesideItsBaselineAndThePublishedFigure() throws IOException {
    Files.write(
        Files.createDirectory(dir.resolve("tssb")).resolve("levels.csv"),
        Files.readAllLines(LEVELS).subList(0, 1 + 2000));
    JsonNode table = Cli.run("reproduce", "recordings", "--data", dir, "--json").ok().json();
    assertThat(table.at("/methods/segment/tssb").asDouble()).isGreaterThan(0.95);
    assertThat(table.at("/methods/equal-parts/tssb").asDouble(1)).isLessThan(0.01);
    assertThat(table.at("/paper/segment-untold/tssb").asDouble()).isEqualTo(0.75);
    Cli.run("reproduce", "recordings").refused("--data DIR");
  }
}
