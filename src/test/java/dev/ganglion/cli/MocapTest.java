package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.experiment.MocapStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MocapTest {
  @TempDir Path dir;

  private static double mean(JsonNode result, String method) {
    return result.at("/methods/" + method + "/mean").asDouble(Double.NaN);
  }

  /** The states alternate twenty times, and only the second channel shows them. */
  private Path writeSeries() throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("arm,leg,state\n");
    double leg = 0;
    for (int t = 0; t < 4000; t++) {
      boolean walking = t / 200 % 2 == 0;
      leg = (walking ? 0.9 : -0.9) * leg + random.nextGaussian();
      table.append(random.nextGaussian() + "," + (50 + leg) + (walking ? ",walk\n" : ",run\n"));
    }
    return Files.writeString(dir.resolve("trial.csv"), table);
  }

  @Test
  void scoresEveryMethodOnTheSeriesInTheDirectory() throws IOException {
    writeSeries();
    JsonNode result =
        Cli.run("reproduce", "mocap", "--data", dir, "--signals", 2, "--json").ok().json();
    assertThat(mean(result, "adaptive")).isGreaterThan(0.6);
    assertThat(mean(result, "biowta")).isLessThan(0.1);
    assertThat(mean(result, "equal-parts")).isCloseTo(0, within(0.001));
    JsonNode closed =
        Cli.run("reproduce", "mocap", "--data", dir, "--signals", 2, "--json", "--closed-form")
            .ok()
            .json();
    assertThat(mean(closed, "adaptive")).isCloseTo(mean(result, "adaptive"), within(0.001));
  }

  @Test
  void saysWhatIsWrongWithTheData() throws IOException {
    Cli.run("reproduce", "mocap").refused("--data", "Time2State");
    Cli.run("reproduce", "mocap", "--data", dir.resolve("none")).refused("no such directory");
    Cli.run("reproduce", "mocap", "--data", dir).refused("no CSV file");
    Path series = writeSeries();
    Cli.run("reproduce", "table1", "--data", dir).refused("--data", "mocap");
    Cli.run("reproduce", "mocap", "--data", dir, "--out", series).refused("trial.csv");
    Files.writeString(series, "arm,leg\n1,2\n3,4\n");
    Cli.run("reproduce", "mocap", "--data", dir).refused("trial.csv", "state");
  }

  @Test
  void recordedMotionIsSegmentedBetterThanBlindly() throws IOException {
    Path data = Path.of("../shared/data/mocap");
    assumeTrue(Files.isDirectory(data), "the series are not here");
    for (Path series : MocapStudy.files(data)) {
      Files.write(dir.resolve(series.getFileName()), shuffled(Files.readAllLines(series)));
    }
    JsonNode result =
        Cli.run("reproduce", "mocap", "--data", dir, "--signals", 2, "--closed-form", "--json")
            .ok()
            .json();
    assertThat(mean(result, "adaptive")).isGreaterThan(mean(result, "equal-parts") + 0.05);
  }

  /** Most states occur once, so that equal parts score well until the pieces are shuffled. */
  private static List<String> shuffled(List<String> lines) {
    List<List<String>> pieces = new ArrayList<>();
    for (int start = 1; start < lines.size(); start += 250) {
      pieces.add(lines.subList(start, Math.min(start + 250, lines.size())));
    }
    Collections.shuffle(pieces, new Random(1));
    return Stream.concat(Stream.of(lines.get(0)), pieces.stream().flatMap(List::stream)).toList();
  }
}
