package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.circuit.Circuit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Phases in the file, and the same changes from Java. */
public class ExperimentsTest {
  /** A circuit that uses every kind of phase. */
  public static Circuit phased() {
    return circuit(
        """
        'name': 'phased', 'parameters': {'dt': 0.5, 'input': 0, 'gain': 1},
        'populations': {'a': {'neuron': 'integrator', 'drive': 'input'}, 'b': {'neuron': 'instant', 'drive': 'fixed + 0 * learned'}},
        'synapses': {'s': {'from': 'a', 'to': 'b.fixed', 'weight': 'gain'}, 'w': {'from': 'a', 'to': 'b.learned', 'weight': 0, 'plasticity': {'formula': 1}}},
        'phases': [
          {'name': 'rest', 'duration': 1},
          {'repeat': 2, 'phases': [
            {'name': 'up', 'set': {'input': 1}, 'until': 'a >= 3', 'start': {'a': 0}, 'learning': false},
            {'name': 'read', 'steps': 1, 'set': {'gain': 10}}]},
          {'repeat': 99, 'until': 'b < 2', 'phases': [{'repeat': 2, 'phases': [{'name': 'down', 'steps': 1, 'set': {'input': -0.5}}]}]}]
        """);
  }

  @ParameterizedTest
  @EnumSource
  void phasesChangeParametersSwitchLearningRepeatAndStop(Backend backend) {
    Simulator simulator = Simulator.of(phased(), backend);
    Simulation simulation = simulator.start(1);
    List<String> seen = new ArrayList<>();
    while (!simulation.isFinished()) {
      simulation = simulator.resume(simulation.checkpoint());
      String phase = simulation.phase().orElseThrow();
      simulation.step();
      seen.add(phase + " " + simulation.probe("b").get(0));
      assertThat(simulation.probe("s").get(0)).isEqualTo(phase.equals("read") ? 10 : 1);
    }
    assertThat(String.join(", ", seen))
        .isEqualTo(
            "rest 0.0, rest 0.0, "
                + "up 1.0, up 2.0, up 3.0, read 30.0, ".repeat(2)
                + "down 2.5, down 2.0, down 1.5");
    assertThat(simulation.probe("w").get(0)).isEqualTo(7);
    assertThat(Runs.advance(simulation, 1).probe("b").get(0)).isEqualTo(1.5);
  }

  @Test
  void aPhaseEqualsAChangeFromJavaAndAResumeWithOtherParameters() {
    String members =
        """
        'parameters': {'dt': 0.1, 'tau': 20, 'wait': 0},
        'populations': {'a': {'neuron': 'lif', 'size': 70, 'tau': 'tau', 'drive': 25, 'noise': 1, 'refractory': 'wait'}},
        'synapses': {'s': {'from': 'a', 'to': 'a.ge', 'connect': 0.1, 'weight': 'tau / 10', 'delay': 3}}
        """;
    Map<String, Double> changed = Map.of("tau", 5.0, "wait", 2.0);
    Circuit phased =
        circuit(
            members + ", 'phases': [{'steps': 300}, {'steps': 300, 'set': {'tau': 5, 'wait': 2}}]");
    Simulation live = Runs.advance(Simulation.of(circuit(members), 1), 300);
    Probe potential = live.probe("a.v");
    Simulation resumed =
        Simulator.of(circuit(members).with(changed), Backend.COMPILED).resume(live.checkpoint());
    live.setParameters(changed);

    Simulation expected = Runs.advance(Simulation.of(phased, 1), 600);
    assertThat(Runs.visible(Runs.advance(live, 300)))
        .isEqualTo(Runs.visible(expected))
        .isEqualTo(Runs.visible(Runs.advance(resumed, 300)));
    assertThat(potential.toArray()).isEqualTo(expected.probe("a.v").toArray());
    assertThat(LongStream.of(live.spikeCounts("a")).sum())
        .isEqualTo(live.spikeCounts().get("a"))
        .isGreaterThan(70);
  }

  @ParameterizedTest
  @CsvSource({
    "n, the size of",
    "dt, the time step",
    "p, the wiring of",
    "spread, the drawn or listed values of drive"
  })
  void aChangeOfStructureIsRefusedByName(String parameter, String what) {
    String members =
        """
        'parameters': {'dt': 0.5, 'n': 4, 'p': 0.5, 'spread': 2}, 'neuronTypes': {'m': {'constants': {'drive': 'normal(0, spread)'}, 'state': {'v': 0}, 'update': {'v': 'drive + in'}}},
        'populations': {'a': {'neuron': 'm', 'size': 'n'}}, 'synapses': {'s': {'from': 'a', 'to': 'a.in', 'connect': 'p', 'delay': 1}}
        """;
    Circuit circuit = circuit(members);
    Simulation simulation = Runs.start(circuit, Backend.INTERPRETED);
    assertThatThrownBy(
            () -> circuit(members + ", 'phases': [{'steps': 1, 'set': {'" + parameter + "': 1}}]"))
        .hasMessageContainingAll("phases[0].set", what);
    assertThatThrownBy(() -> simulation.setParameters(Map.of(parameter, 1.0)))
        .hasMessageContainingAll(parameter + " = ", what);
    assertThatThrownBy(
            () ->
                Simulator.of(circuit.with(parameter, 1), Backend.INTERPRETED)
                    .resume(simulation.checkpoint()))
        .hasMessageContainingAll(parameter + " = ", what);
  }

  @Test
  void settingTheStateUpdatesTheOutput() {
    Simulation simulation =
        Simulation.of(
            circuit(
                "'populations': {'a': {'neuron': 'leaky', 'size': 2, 'rate': 0.5, 'drive': 0, 'activation': 'v^2'}}"),
            1);
    simulation.setState("a.v", 2, 4);
    assertThat(simulation.probe("a").toArray()).containsExactly(4, 16);
    assertThat(Runs.advance(simulation, 1).probe("a").toArray()).containsExactly(1, 4);
    assertThatThrownBy(() -> simulation.setState("a", Double.NaN)).hasMessageContaining("finite");
  }

  @Test
  void newNoiseLeavesTheWiringAlone() {
    Circuit circuit = Circuit.shipped("izhikevich").with("neurons", 20);
    Simulation usual = Runs.advance(Simulation.of(circuit, 1), 5);
    Simulation other = Simulation.of(circuit, 1);
    other.reseed(2);
    assertThat(Runs.advance(other, 5).weights("ee")).isEqualTo(usual.weights("ee"));
    assertThat(other.probe("excitatory.v").toArray())
        .isNotEqualTo(usual.probe("excitatory.v").toArray());
  }
}
