package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Six standard models give Brian 2's numbers, although each run is cut by a checkpoint. */
public class BrianModelsTest {
  private static final Path MODELS = Path.of("src/test/resources/brian");

  /** The six circuits. */
  public static List<Circuit> circuits() {
    return Stream.of(
            "gap-junctions",
            "learn-then-deliver",
            "reset-after-jumps",
            "runge-kutta",
            "short-term-plasticity",
            "weight-normalisation")
        .map(BrianModelsTest::model)
        .toList();
  }

  private static Circuit model(String name) {
    return Circuit.load(MODELS.resolve(name + "/circuit.json"));
  }

  @ParameterizedTest
  @EnumSource
  void gapJunctions(Backend backend) throws IOException {
    Trial trial = new Trial("gap-junctions", backend, 2000, s -> s.probe("p.v").toArray(), "p");
    trial.assertSpikes(66);
    trial.assertValues("brian_trace.csv", 1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void shortTermPlasticity(Backend backend) throws IOException {
    Trial trial =
        new Trial(
            "short-term-plasticity",
            backend,
            5000,
            s -> IntStream.of(0, 7, 19).mapToDouble(s.probe("p.g")::get).toArray(),
            "p");
    trial.assertSpikes(407);
    trial.assertValues("brian_trace.csv", 1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void rungeKutta(Backend backend) throws IOException {
    for (String method : List.of("rk2", "rk4")) {
      new Trial("runge-kutta", backend, 3000, s -> s.probe(method).toArray())
          .assertValues("brian_" + method + ".csv", 1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource
  void weightNormalisation(Backend backend) throws IOException {
    Trial trial =
        new Trial(
            "weight-normalisation",
            backend,
            10_000,
            s -> Stream.of(s.weights("w")).flatMapToDouble(DoubleStream::of).toArray(),
            "p");
    trial.assertSpikes(347);
    trial.assertValues("brian_weights.csv", 1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void resetAfterJumps(Backend backend) throws IOException {
    new Trial("reset-after-jumps", backend, 3000, s -> new double[0], "p").assertSpikes(888);
  }

  @ParameterizedTest
  @EnumSource
  void learnThenDeliver(Backend backend) throws IOException {
    Trial trial = new Trial("learn-then-deliver", backend, 6000, s -> new double[0], "E", "I");
    trial.assertSpikes(4467);
    double[][] weights = trial.simulation.weights("ie");
    assertThat(trial.table("brian_weights.csv"))
        .isNotEmpty()
        .allSatisfy(
            row -> assertThat(weights[(int) row[0]][(int) row[1]]).isCloseTo(row[2], within(1e-9)));
  }

  private static final class Trial {
    private final String name;
    private final List<double[]> spikes = new ArrayList<>();
    private final Map<Long, double[]> values = new HashMap<>();
    private Simulation simulation;

    Trial(
        String name,
        Backend backend,
        int steps,
        Function<Simulation, double[]> read,
        String... spiking) {
      this.name = name;
      Simulator simulator = Simulator.of(model(name), backend);
      simulation = simulator.start(0);
      for (long t = 0; t < steps; t++) {
        simulation = t == steps / 2 + 7 ? simulator.resume(simulation.checkpoint()) : simulation;
        simulation.step();
        if (t % 10 == 9) {
          values.put(t, read.apply(simulation));
        }
        int neuron = 0;
        for (String population : spiking) {
          for (double spike : simulation.probe(population).toArray()) {
            if (spike != 0) {
              spikes.add(new double[] {t, neuron});
            }
            neuron++;
          }
        }
      }
    }

    List<double[]> table(String file) throws IOException {
      return Files.readAllLines(MODELS.resolve(name).resolve(file)).stream()
          .skip(1)
          .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }

    void assertSpikes(int count) throws IOException {
      assertThat(spikes).hasSize(count).containsExactlyElementsOf(table("brian_spikes.csv"));
    }

    void assertValues(String file, double tolerance) throws IOException {
      assertThat(table(file))
          .isNotEmpty()
          .allSatisfy(
              row ->
                  assertThat(values.get((long) row[0]))
                      .containsExactly(Arrays.copyOfRange(row, 1, row.length), within(tolerance)));
    }
  }
}
