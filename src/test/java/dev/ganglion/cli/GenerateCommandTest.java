package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateCommandTest {
  @TempDir Path dir;

  private static double[] column(String csv, int index) {
    return csv.lines()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.split(",")[index]))
        .toArray();
  }

  @Test
  void eachStateFollowsItsGivenCoefficients() {
    String csv = Cli.run("generate", "--ar", "0.9", "--ar", "-0.5", "--samples", "2e4").ok().out();
    double[] y = column(csv, 0);
    double[] states = column(csv, 1);
    SimpleRegression[] fits = {new SimpleRegression(), new SimpleRegression()};
    for (int t = 1; t < y.length; t++) {
      fits[(int) states[t]].addData(y[t - 1], y[t]);
    }
    assertThat(csv).startsWith("y,state\n");
    assertThat(y).hasSize(20_000);
    assertThat(StatUtils.populationVariance(y)).isCloseTo(1, within(1e-9));
    assertThat(fits[0].getSlope()).isCloseTo(0.9, within(0.03));
    assertThat(fits[1].getSlope()).isCloseTo(-0.5, within(0.03));
  }

  @Test
  void describesRandomProcessesOfAnyShape() throws IOException {
    Path out = dir.resolve("s.csv");
    JsonNode json =
        Cli.run(
                "generate",
                "--states=3",
                "--channels=2",
                "--order=4",
                "--ma-order=1",
                "--samples=3000",
                "--json",
                "--out",
                out)
            .ok()
            .json();
    assertThat(json.path("states")).hasSize(3).allMatch(channels -> channels.size() == 2);
    assertThat(json.at("/states/2/1/poles")).hasSize(4);
    assertThat(json.at("/states/2/1/zeros")).hasSize(1);
    assertThat(Files.readString(out)).startsWith("y0,y1,state\n");
    assertThat(column(Files.readString(out), 2)).containsOnly(0, 1, 2);
  }

  @Test
  void theSeedDecidesTheSignal() {
    String first = Cli.run("generate", "--samples=50", "--seed=1").ok().out();
    assertThat(Cli.run("generate", "--samples=50", "--seed=1").out()).isEqualTo(first);
    assertThat(Cli.run("generate", "--samples=50", "--seed=2").out()).isNotEqualTo(first);
  }

  @Test
  void audioIsTheSameSignalScaledToFitWithItsStatesBeside() throws IOException {
    Path wav = dir.resolve("s.wav");
    Path states = dir.resolve("states.csv");
    String csv = Cli.run("generate", "--samples=500").ok().out();
    Cli cli = Cli.run("generate", "--samples=500", "--out", wav, "--states-out", states, "--json");
    double gain = cli.ok().json().path("gain").asDouble();
    List<Double> heard = new ArrayList<>();
    try (SignalSource audio = new SignalReader().open(wav)) {
      assertThat(audio.sampleRate()).hasValue(8000);
      for (double[] sample = new double[1]; audio.next(sample); ) {
        heard.add(sample[0]);
      }
    }
    assertThat(heard)
        .allMatch(value -> Math.abs(value) < 1)
        .anyMatch(value -> Math.abs(value) > 0.98);
    assertThat(Arrays.stream(column(csv, 0)).map(value -> gain * value).toArray())
        .containsExactly(heard.stream().mapToDouble(value -> value).toArray(), within(1e-7));
    assertThat(column(Files.readString(states), 0)).containsExactly(column(csv, 1));
  }

  @Test
  void refusesWhatCannotBeGenerated() {
    Cli.run("generate", "--ar=1.1", "--ar=0.5").refused("--ar 1.1 is unstable");
    Cli.run("generate", "--ar=0.1;0.2").refused("commas");
    Cli.run("generate", "--ar=0.1", "--states=3").refused("--states is 3");
    Cli.run("generate", "--min-dwell=50", "--mean-dwell=10").refused("at least the minimum");
    Cli.run("generate", "--radius=2").refused("--radius");
    Cli.run("generate", "--splice", dir.resolve("none.wav")).refused("none.wav", "no such file");
    Cli.run("generate", "--json").refused("standard output");
  }
}
