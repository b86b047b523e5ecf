package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A network with delays and STDP against Brian 2's numbers; see brian/README.md. */
class BrianReferenceTest {
  private static final Path FOLDER = Path.of("src/test/resources/brian");

  @ParameterizedTest
  @EnumSource
  void spikeTimesAndWeightsAreBrians(Backend backend) throws IOException {
    Simulation simulation = Runs.start(Circuit.load(FOLDER.resolve("network.json")), backend);
    Probe cells = simulation.probe("cell");
    List<List<Integer>> spikes = Stream.<List<Integer>>generate(ArrayList::new).limit(8).toList();

    for (int step = 0; step < 10_000; step++) {
      simulation.step();
      for (int cell = 0; cell < cells.size(); cell++) {
        if (cells.get(cell) != 0) {
          spikes.get(cell).add(step);
        }
      }
    }

    ObjectMapper json = new ObjectMapper();
    JsonNode brian = json.readTree(FOLDER.resolve("expected.json").toFile());
    assertThat(spikes)
        .isEqualTo(
            json.convertValue(
                brian.get("spikeSteps"), new TypeReference<List<List<Integer>>>() {}));
    for (int cell = 0; cell < cells.size(); cell++) {
      double[] weights = json.treeToValue(brian.get("weights").get(cell), double[].class);
      assertThat(simulation.weights("w")[cell]).containsExactly(weights, within(1e-9));
    }
    assertThat(simulation.probe("cell.v").toArray())
        .containsExactly(json.treeToValue(brian.get("v"), double[].class), within(1e-9));
  }
}
