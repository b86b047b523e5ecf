package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Phases, changed parameters, new noise, threads and notices, from the command line. */
class ExperimentOptionsTest {
  private static final String PHASED =
      """
      "parameters": {"dt": 1, "push": 0},
      "populations": {%s "a": {"neuron": "integrator", "drive": "push"}},
      "phases": [{"name": "rest", "steps": %s}, {"name": "up", "set": {"push": 1}, "until": "a >= 3"}]""";

  @TempDir Path directory;

  private Path circuit(String members) throws IOException {
    return Files.writeString(directory.resolve("c.json"), "{\"format\": 1, " + members + "}");
  }

  private static JsonNode json(Object... args) {
    return Cli.run(Stream.concat(Stream.of("run", "--json"), Stream.of(args)).toArray())
        .ok()
        .json();
  }

  @Test
  void aRunEndsWithItsPhasesUnlessItIsGivenALength() throws IOException {
    Path file = circuit(PHASED.formatted("", 20_000));
    JsonNode whole = json(file);
    assertThat(whole.get("steps").asInt()).isEqualTo(20_003);
    assertThat(whole.get("phases")).hasToString("{\"rest\":20000,\"up\":3}");
    assertThat(json(file, "--steps=20010").get("steps").asInt()).isEqualTo(20_010);

    Path saved = directory.resolve("c.ckpt");
    json(file, "--duration=20001", "--save", saved);
    assertThat(json("--resume", saved, "--save", saved).get("phases")).hasToString("{\"up\":2}");
    assertThat(json("--resume", saved).get("steps").asInt()).isEqualTo(30_003);
  }

  @Test
  void aSignalEndsWithThePhasesOrSaysThatItEndedFirst() throws IOException {
    Path file = circuit(PHASED.formatted("\"x\": {\"neuron\": \"input\"},", 2));
    Path signal = Files.writeString(directory.resolve("y.csv"), "0.5\n-1\n".repeat(9));
    assertThat(json(file, signal).get("steps").asInt()).isEqualTo(5);
    assertThat(Cli.run("run", file, signal, "--from=15").ok().err())
        .contains("ends in the phase \"up\"");
  }

  @Test
  void aResumedRunTakesOtherParametersOfTheSameStructure() throws IOException {
    Path file =
        circuit(
            """
        "parameters": {"dt": 1, "push": 1, "n": 1},
        "populations": {"a": {"neuron": "integrator", "size": "n", "drive": "push"}}""");
    Path saved = directory.resolve("c.ckpt");
    json(file, "--steps=2", "--save", saved);
    json(file, "--steps=1", "--set=push=10", "--resume", saved, "--save", saved);
    assertThat(Cli.run("run", "--resume", saved, "--steps=1", "--record=a").ok().out())
        .endsWith("\n3,22\n");
    Cli.run("run", file, "--resume", saved, "--set=n=2").refused("n = 1", "size");
  }

  @Test
  void aTrainedNetworkMeetsNewNoiseOnItsOwnWiring() throws IOException {
    Path file =
        circuit(
            """
        "parameters": {"dt": 0.1},
        "populations": {"p": {"neuron": "poisson", "size": 6, "rate": 1}, "a": {"neuron": "lif", "size": 6}},
        "synapses": {"w": {"from": "p", "to": "a.ge", "connect": 0.5, "weight": 3,
                           "plasticity": {"rule": "stdp", "potentiation": 0.1, "depression": 0.05}}}""");
    Path saved = directory.resolve("c.ckpt");
    JsonNode weights = json(file, "--steps=500", "--save", saved).get("weights");
    JsonNode same = json("--resume", saved, "--freeze");
    JsonNode other = json("--resume", saved, "--freeze", "--noise-seed=1");
    assertThat(other.get("weights")).isEqualTo(weights);
    assertThat(other.get("spikes")).isNotEqualTo(same.get("spikes"));

    Path init = Files.writeString(directory.resolve("w.json"), weights.toString());
    assertThat(json(file, "--init", init, "--freeze", "--noise-seed=1").get("weights"))
        .isEqualTo(weights);
    assertThat(Cli.run("run", file, "--init", init, "--seed=1").ok().err())
        .containsOnlyOnce("have no synapse");
  }

  @Test
  void aNoticeComesOnceAlsoIfItsCauseComesLate() throws IOException {
    Path file =
        circuit(
            """
        "parameters": {"dt": 0.1, "spare": 1},
        "populations": {"p": {"neuron": "poisson", "rate": "20 * (t > 600)"}}""");
    assertThat(Cli.run("run", file, "--steps=700").ok().err())
        .containsOnlyOnce("nothing reads the parameter spare")
        .containsOnlyOnce("20000 Hz");
    assertThat(Cli.run("check", file).ok().err()).containsOnlyOnce("spare, so");
  }

  @Test
  void threadsChangeNoResult() {
    assertThat(json("cuba", "--steps=100", "--threads=3"))
        .isEqualTo(json("cuba", "--steps=100", "--threads=1"));
    Cli.run("run", "cuba", "--threads=-1").refused("threads must be");
  }
}
