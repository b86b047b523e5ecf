package dev.ganglion.circuit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.RandomCircuits;
import dev.ganglion.circuit.Population.Spike;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.engine.Simulator;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CircuitFilesTest {
  private static final Path EVERYTHING = Path.of("src/test/resources/frozen/circuit-1.json");

  @TempDir Path folder;

  @Property(seed = "1", tries = 60)
  void aCircuitSurvivesBeingWrittenAndReadBack(@ForAll long seed) {
    Circuit circuit = RandomCircuits.of(seed).with("a", new Random(seed).nextDouble());

    Circuit read = Circuit.parse(circuit.toJson(), "my.json");

    assertThat(read.parameters()).isEqualTo(circuit.parameters());
    assertThat(read.populations()).isEqualTo(circuit.populations());
    assertThat(read.stages()).isEqualTo(circuit.stages());
    assertThat(read.synapses())
        .usingRecursiveComparison()
        .ignoringFields("place")
        .isEqualTo(circuit.synapses());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void marksCommentsAndLineEndsChangeNothing(String encoding) throws IOException {
    Circuit plain = Circuit.shipped("oja");
    String text = "\uFEFF/* é */ # note\n" + plain.toJson().replace(",\n", ", // more\r\n");
    Path file = Files.writeString(folder.resolve("my.json"), text, Charset.forName(encoding));
    assertThat(Circuit.load(file)).isEqualTo(plain);
  }

  @Test
  void initialWeightsComeFromAFile() throws IOException {
    Path file = Files.writeString(folder.resolve("w.json"), "{\"w\": [[1, 2, 3], [4, 5, 6]]}");
    Circuit circuit = Circuit.shipped("biowta");

    assertThat(Simulation.of(circuit.withWeights(file), 1).weights("w"))
        .isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
    assertThatThrownBy(() -> circuit.with("order", 2).withWeights(file))
        .hasMessageContainingAll("w.json:1: w[0]", "has 3 numbers");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,neuron\n7,0\n2,1\n",
        "\uFEFF# spikes\r\nNeuron;T\r\n1;2\r\n\r\n0;7.0",
        "t\tpopulation\tneuron\n2\ta\t1\n7\ta\t0\n",
        "t neuron\n 2  1\n7 0\n",
        ",t,neuron,note\n0,2,1,\n1,7,0,late\n",
        "# neuron t\n1.0e+00 2.0e+00\n0.0e+00 7.0e+00\n",
        "2,1\n7,0\n"
      })
  void aSpikeTrainComesFromAFileBesideTheCircuit(String table) throws IOException {
    Circuit circuit = spikeTrain(table);

    assertThat(circuit.population("a").feed())
        .isEqualTo(new Population.SpikeTrain(List.of(new Spike(2, 1), new Spike(7, 0))));
    assertThat(circuit.toJson()).doesNotContain("spikes.csv");
  }

  @Test
  void aBadSpikeIsReportedAtItsLine() {
    for (String row :
        List.of("3,2", "3.5,0", "x,0", "-1,0", "1,1", "NaN,0", "4", "4,", "#DIV/0!,0", "#N/A,0")) {
      assertThatThrownBy(() -> spikeTrain("t,neuron\n1,1\n" + row + "\n"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("spikes.csv:3");
    }
  }

  private Circuit spikeTrain(String table) throws IOException {
    Files.writeString(folder.resolve("spikes.csv"), table);
    String json =
        "{'format': 1, 'populations': {'a': {'neuron': 'spike-train', 'size': 2, 'file': 'spikes.csv'}}}";
    return Circuit.load(Files.writeString(folder.resolve("my.json"), json.replace('\'', '"')));
  }

  @Test
  void aFileWithAnotherWordOrNumberRunsOrGivesOurOwnError() throws IOException {
    String text = Files.readString(EVERYTHING);
    List<MatchResult> tokens =
        Pattern.compile("\"[^\"]*\"|\\b[\\d.]+").matcher(text).results().toList();
    List<String> odd =
        List.of(
            "0",
            "-1",
            "0.5",
            "1e300",
            "3e9",
            "null",
            "true",
            "[]",
            "{}",
            "[[]]",
            "\"\"",
            "\".\"",
            "\"t\"",
            "\"i\"",
            "\"1/0\"",
            "\"normal(0, 1)\"");
    Random random = new Random(1);
    int ran = 0;
    for (int trial = 0; trial < 1500; trial++) {
      MatchResult at = tokens.get(random.nextInt(tokens.size()));
      String other =
          random.nextBoolean()
              ? odd.get(random.nextInt(odd.size()))
              : tokens.get(random.nextInt(tokens.size())).group();
      String mutant = text.substring(0, at.start()) + other + text.substring(at.end());
      ran += runs(mutant.getBytes(UTF_8), trial % 20 == 0) ? 1 : 0;
    }
    assertThat(ran).isBetween(30, 600);
  }

  @Test
  void soDoesOneWithAnotherByte() throws IOException {
    byte[] good = Files.readAllBytes(Path.of("circuits/oja.json"));
    Random random = new Random(2);
    int ran = 0;
    for (int trial = 0; trial < 1500; trial++) {
      byte[] mutant = good.clone();
      mutant[random.nextInt(trial % 10 == 0 ? 4 : good.length)] = (byte) random.nextInt();
      ran += runs(mutant, false) ? 1 : 0;
    }
    assertThat(ran).isBetween(20, 700);
  }

  private boolean runs(byte[] json, boolean compile) throws IOException {
    try {
      Circuit circuit = Circuit.load(Files.write(folder.resolve("my.json"), json));
      Simulation simulation =
          Simulator.of(circuit, compile ? Backend.COMPILED : Backend.INTERPRETED).start(1);
      for (int step = 0; step < 8; step++) {
        simulation.step(new Random(step).doubles(circuit.inputWidth()).toArray());
      }
      return true;
    } catch (InputException refusal) {
      assertThat(refusal).hasMessageContaining("my.json");
      return false;
    } catch (SimulationException failure) {
      return false;
    } catch (RuntimeException other) {
      throw new AssertionError(new String(json, UTF_8), other);
    }
  }
}
