package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.RandomCircuits;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class CheckpointTest {
  @Property(seed = "1", tries = 3)
  void everyShippedCircuitRunsTheSameInPieces(
      @ForAll @Size(min = 2, max = 3) List<@IntRange(max = 150) Integer> pieces, @ForAll long seed)
      throws IOException {
    for (String name : Circuit.shippedNames()) {
      for (Backend backend : Backend.values()) {
        Simulator simulator = Simulator.of(TestCircuits.small(name), backend);
        assertSameInPieces(simulator, simulator, pieces, seed);
      }
    }
  }

  @Property(seed = "2", tries = 25)
  void aRandomCircuitCarriesOnUnderTheOtherBackEnd(
      @ForAll @Size(2) List<@IntRange(min = 3, max = 12) Integer> pieces, @ForAll long seed)
      throws IOException {
    Circuit circuit = RandomCircuits.of(seed);
    assertSameInPieces(
        Simulator.of(circuit, Backend.INTERPRETED),
        Simulator.of(circuit, Backend.COMPILED),
        pieces,
        seed);
  }

  @Property(seed = "3", tries = 2)
  void recordingChangesNothing(@ForAll long seed, @ForAll @IntRange(min = 3, max = 9) int every) {
    for (String name : Circuit.shippedNames()) {
      for (Backend backend : Backend.values()) {
        Simulator simulator = Simulator.of(TestCircuits.small(name), backend);
        Simulation watched = simulator.start(seed);
        while (watched.steps() < 60) {
          Runs.advance(watched, every);
          watched.trace(Runs.sample(watched), (block, iteration) -> watched.spikeCounts());
          Runs.visible(watched);
          watched.circuit().forecast().ifPresent(port -> watched.forecast());
        }
        Simulation alone = Runs.advance(simulator.start(seed), watched.steps());
        assertThat(Runs.visible(watched)).as(name).isEqualTo(Runs.visible(alone));
      }
    }
  }

  @Test
  void aDrawDendriteOrDelayedValueThatIsNaNButDoesNoHarmIsNoDamage() throws IOException {
    Circuit circuit =
        TestCircuits.circuit(
            """
        'neuronTypes': {'n': {'formulas': {'u': 'normal(0, 1)', 'r': 'sqrt(u + uniform(0, 0.1))'}, 'state': {'v': 0}, 'update': {'v': 'if(u > 0, r, 0) + if(t < 0, in, 0)'}}},
        'populations': {'a': {'neuron': 'n', 'size': 8}}, 'synapses': {'s': {'from': 'a.own.r', 'to': 'a.in', 'delay': 1}}
        """);
    Simulator simulator = Simulator.of(circuit, Backend.INTERPRETED);
    assertSameInPieces(simulator, simulator, List.of(5, 5), 1);
  }

  @Test
  void oneFromAnotherCircuitIsRefused() {
    Circuit biowta = Circuit.shipped("biowta");
    Checkpoint checkpoint = Runs.start(biowta, Backend.INTERPRETED).checkpoint();
    Circuit rewired =
        TestCircuits.edited(biowta, root -> root.withObject("/synapses/memory").put("delay", 2));

    Map.of(
            Circuit.shipped("oja"),
            "it is of \"biowta\", not \"oja\"",
            biowta.with("models", 3),
            "it has models = 2 where this run has 3",
            rewired,
            "the synapses differ")
        .forEach(
            (other, cause) ->
                assertThatThrownBy(
                        () -> Simulator.of(other, Backend.INTERPRETED).resume(checkpoint))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("belongs to another circuit", cause));
  }

  @Test
  void aChangedOrMissingByteIsAlwaysNoticed() throws IOException {
    byte[] good = bytes(Runs.start(Circuit.shipped("oja"), Backend.INTERPRETED).checkpoint());
    for (int at = 0; at < good.length; at += 3) {
      byte[] flipped = good.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(good, at))) {
        assertThatThrownBy(() -> read(damaged))
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll(".ckpt: ", "damaged");
      }
    }
  }

  @Test
  void damageBehindARightChecksumGivesAResultOrOurOwnError() throws IOException {
    Simulator simulator = Simulator.of(Circuit.shipped("oja"), Backend.INTERPRETED);
    byte[] good = bytes(Runs.advance(simulator.start(1), 5).checkpoint());
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] bytes = good.clone();
      bytes[20 + random.nextInt(bytes.length - 24)] = (byte) random.nextInt();
      CRC32 sum = new CRC32();
      sum.update(bytes, 0, bytes.length - 4);
      ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) sum.getValue());
      try {
        Runs.advance(simulator.resume(read(bytes)), 3);
      } catch (InputException | SimulationException ours) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(200);
  }

  @Test
  void aWrongValueInAWellFormedFileGivesAResultOrOurOwnError() {
    Simulator simulator = Simulator.of(FrozenFormatsTest.everything(), Backend.INTERPRETED);
    Checkpoint good = Runs.advance(simulator.start(1), 40).checkpoint();
    long[] values = {-1, 1, 7, 1 << 20, Integer.MIN_VALUE, Double.doubleToLongBits(1.0 / 0)};
    int refused = 0;
    for (String name : good.entries.keySet()) {
      for (long value : values) {
        Map<String, long[]> entries = new LinkedHashMap<>(good.entries);
        long[] changed = entries.get(name).clone();
        Arrays.fill(changed, value);
        entries.put(name, changed);
        try {
          Runs.advance(simulator.resume(new Checkpoint("c", good.circuitJson, 1, 40, entries)), 9);
        } catch (InputException | SimulationException ours) {
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(good.entries.size() / 2);
  }

  private static void assertSameInPieces(
      Simulator first, Simulator rest, List<Integer> pieces, long seed) throws IOException {
    Simulation split = Runs.advance(first.start(seed), pieces.get(0));
    for (int steps : pieces.subList(1, pieces.size())) {
      split = Runs.advance(rest.resume(read(bytes(split.checkpoint()))), steps);
    }
    Simulation whole = Runs.advance(first.start(seed), split.steps());
    assertThat(split.steps()).isEqualTo(pieces.stream().mapToLong(steps -> steps).sum());
    assertThat(Runs.visible(split)).as(first.circuit()::toJson).isEqualTo(Runs.visible(whole));
  }

  private static byte[] bytes(Checkpoint checkpoint) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    checkpoint.write(out);
    return out.toByteArray();
  }

  private static Checkpoint read(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("ganglion", ".ckpt"), bytes);
    try {
      return Checkpoint.read(file);
    } finally {
      Files.delete(file);
    }
  }
}
