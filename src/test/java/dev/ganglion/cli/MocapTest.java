package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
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
  void recordedMotionIsSegmentedWithTheDefaults() {
    Path data = Path.of("../shared/data/mocap");
    assumeTrue(Files.isDirectory(data), "the series are not here");
    JsonNode result =
        Cli.run("reproduce", "mocap", "--data", data, "--signals", 2, "--closed-form", "--json")
            .ok()
            .json();
    assertThat(mean(result, "adaptive")).isGreaterThan(0.4);
  }
}
