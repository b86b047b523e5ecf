package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The release that first shipped each circuit wrote these, with "run NAME --seed 3 --steps 300"
 * (cuba with 200 neurons).
 */
class ShippedCheckpointsTest {
  @TempDir Path dir;

  static List<Path> checkpoints() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/frozen/shipped-1"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("checkpoints")
  void todaysCircuitReachesTheSameStateAndCarriesOnFromIt(Path file) {
    Checkpoint released = Checkpoint.read(file);
    String name = released.circuit().name();
    Path again = dir.resolve("again.ckpt");
    List<Object> words =
        new ArrayList<>(List.of("run", name, "--seed=3", "--steps=300", "--save", again));
    Circuit circuit = Circuit.shipped(name);
    if (name.equals("cuba")) {
      words.add("--set=neurons=200");
      circuit = circuit.with("neurons", 200);
    }
    Cli.run(words.toArray()).ok();
    assertSameState(Checkpoint.read(again), released);

    Simulator simulator = Simulator.of(circuit, Backend.INTERPRETED);
    assertSameState(
        Runs.advance(simulator.resume(released), 50).checkpoint(),
        Runs.advance(simulator.resume(Checkpoint.read(again)), 50).checkpoint());
  }

  /** Counts and random streams are equal. Functions such as exp may round their last bit. */
  private static void assertSameState(Checkpoint actual, Checkpoint expected) {
    expected.entries.forEach(
        (name, bits) -> {
          if (name.matches("(neurons|weights|traces|history)/.*")) {
            assertThat(Snapshots.reals(actual.entries.get(name)))
                .as(name)
                .containsExactly(Snapshots.reals(bits), within(1e-8));
          } else if (!name.startsWith(
              "spikeCounts/")) { // The first release did not count by neuron.
            assertThat(actual.entries.get(name)).as(name).isEqualTo(bits);
          }
        });
  }
}
