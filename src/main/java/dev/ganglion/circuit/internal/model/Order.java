package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The order of updates within a step.
 *
 * @param turns one after another
 * @param links the synapses through which a dendrite reads its senders without a delay
 * @param lateDendrites those that only rules read, and that wait until all turns are over
 */
public record Order(List<Turn> turns, List<Link> links, Set<Port> lateDendrites) {
  /** One group's undelayed path from a variable to a dendrite. */
  public record Link(String group, Port from, Port to) {}

  /** Populations that update in one go. */
  public sealed interface Turn {
    List<String> populations();
  }

  /**
   * One population, or several that are coupled: all read their dendrites before any moves.
   *
   * @param relays members without a memory, which first compute their values from the others
   */
  public record Together(List<String> relays, List<String> members) implements Turn {
    @Override
    public List<String> populations() {
      return Stream.concat(relays.stream(), members.stream()).toList();
    }
  }

  /** A settle block, and the variables that start each step from a formula. */
  public record Block(Stage.Settle stage, List<Setting> start) implements Turn {
    @Override
    public List<String> populations() {
      return stage.populations();
    }
  }

  /** The turns as the released API gives them. */
  public List<Stage> stages() {
    return turns.stream()
        .flatMap(
            turn ->
                turn instanceof Block block
                    ? Stream.of(block.stage())
                    : turn.populations().stream().<Stage>map(Stage.Update::new))
        .toList();
  }
}
