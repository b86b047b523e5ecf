package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Files of every released format still open, and still mean what they meant. */
class FrozenFormatsTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen");

  static Circuit everything() {
    return Circuit.load(FROZEN.resolve("circuit-1.json"));
  }

  @Test
  void circuitFormatOne() throws IOException {
    assertEndsAsItDid(Simulation.of(everything(), 1));
  }

  @Test
  void checkpointFormatOne() throws IOException {
    Checkpoint checkpoint = Checkpoint.read(FROZEN.resolve("checkpoint-1.ckpt"));
    assertThat(checkpoint.steps()).isEqualTo(40);
    assertThat(checkpoint.circuit()).isEqualTo(everything());
    assertEndsAsItDid(Simulator.of(everything(), Backend.COMPILED).resume(checkpoint));
  }

  private static void assertEndsAsItDid(Simulation simulation) throws IOException {
    while (simulation.steps() < 100) {
      simulation.step(Math.sin(simulation.steps()));
    }
    Map<String, double[]> expected =
        new ObjectMapper()
            .readValue(FROZEN.resolve("circuit-1-at-100.json").toFile(), new TypeReference<>() {});
    assertThat(expected).hasSize(23);
    expected.forEach(
        (name, values) ->
            assertThat(simulation.probe(name).toArray())
                .as(name)
                .containsExactly(values, within(1e-9)));
  }
}
