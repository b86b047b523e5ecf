package dev.ganglion.report.internal.equations;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.model.Setting;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** When things happen: the turns within a step, and the phases of an experiment. */
public final class Schedule {
  private final Circuit circuit;
  private final List<String> turns = new ArrayList<>();

  private Schedule(Circuit circuit) {
    this.circuit = circuit;
  }

  /** What a step does, as a numbered line for each turn, in the order of the engine's lowering. */
  public static List<String> step(Circuit circuit) {
    Schedule step = new Schedule(circuit);
    Order order = circuit.model().order();
    step.groups(
        "when it is due, a periodic rule changes %s", (g, d) -> !d.rule().periodic().isEmpty());
    order
        .turns()
        .forEach(
            turn ->
                step.add(
                    turn instanceof Order.Block block
                        ? describe(block)
                        : step.describe((Order.Together) turn)));
    step.add(
        "for learning alone, input arrives at %s",
        order.lateDendrites().stream().map(Port::toString).sorted());
    step.groups(
        "the state of the synapses moves in %s", (g, d) -> d.stateFormulas().findAny().isPresent());
    step.groups("arriving spikes first change the weights of %s", (g, d) -> d.rule().learnsFirst());
    step.populations("background input arrives at %s", d -> !d.background().isEmpty());
    step.groups(
        "spikes arrive over %s",
        (g, d) -> d.targets().stream().anyMatch(SynapseDetails.Target::isJump));
    step.groups(
        "this step's activity changes the weights of %s", (g, d) -> g.plasticity().isPresent());
    step.populations("only now, those that spiked are reset in %s", NeuronDetails::resetAfterJumps);
    if (Theory.of(circuit).givesLabels()) {
      step.add("the label is the most active neuron of %s", circuit.output().stream());
    }
    return step.turns;
  }

  private void add(String turn) {
    turns.add(turns.size() + 1 + ". " + turn);
  }

  private void add(String format, Stream<String> names) {
    String joined = names.collect(Collectors.joining(", "));
    if (!joined.isEmpty()) {
      add(format.formatted(joined));
    }
  }

  private void groups(String format, BiPredicate<Synapses, SynapseDetails> test) {
    add(
        format,
        circuit.synapses().stream()
            .filter(g -> test.test(g, circuit.model().details(g)))
            .map(Synapses::name));
  }

  private void populations(String format, Predicate<NeuronDetails> test) {
    add(
        format,
        circuit.populations().stream()
            .filter(p -> test.test(circuit.model().details(p)))
            .map(Population::name));
  }

  private String describe(Order.Together turn) {
    List<String> members = turn.members().stream().map(this::withPace).toList();
    boolean isCoupled =
        circuit.model().order().links().stream()
            .anyMatch(
                link ->
                    turn.populations()
                        .containsAll(List.of(link.from().population(), link.to().population())));
    if (turn.populations().size() == 1 && !isCoupled) {
      return members.get(0)
          + (circuit.population(turn.members().get(0)).isInput()
              ? " takes the sample"
              : " updates");
    }
    String relays =
        turn.relays().isEmpty() ? "" : ", by way of " + String.join(", ", turn.relays());
    return String.join(" and ", members)
        + (members.size() == 1 ? " updates" : " update together")
        + ", from the values before the update"
        + relays;
  }

  private String withPace(String population) {
    int every = circuit.model().details(circuit.population(population)).every();
    return population + (every == 1 ? "" : " (once in " + Formats.count(every, "step") + ")");
  }

  private static String describe(Order.Block turn) {
    Stage.Settle block = turn.stage();
    String rounds = Formats.count(block.iterations(), "iteration");
    String end =
        block.tolerance().isPresent()
            ? "until every residual is within %s (at most %s)"
                .formatted(Formats.number(block.tolerance().getAsDouble(), 6), rounds)
            : "for " + rounds;
    String reset =
        block.reset().isEmpty() ? "" : ", after a reset of " + String.join(", ", block.reset());
    return "settle: "
        + String.join(", then ", block.populations())
        + ", "
        + end
        + reset
        + starting(turn.start());
  }

  /** A line for each phase. Those that are repeated are indented. */
  public static List<String> phases(List<Phase> phases) {
    List<String> lines = new ArrayList<>();
    for (Phase phase : phases) {
      Optional<String> until = phase.until().map(condition -> "until " + condition.formula());
      if (phase instanceof Phase.Repeat repeat) {
        lines.add(length(Formats.count(repeat.times(), "time"), until) + ":");
        phases(repeat.phases()).forEach(line -> lines.add("  " + line));
      } else if (phase instanceof Phase.Stretch stretch) {
        String length =
            stretch.steps().isEmpty()
                ? until.orElse("")
                : length(Formats.count(stretch.steps().getAsInt(), "step"), until);
        StringBuilder line = new StringBuilder(stretch.name() + ": " + length);
        stretch
            .set()
            .forEach((name, value) -> line.append(", " + name + " = " + Notation.number(value)));
        lines.add(
            line + (stretch.learning() ? "" : ", without learning") + starting(stretch.start()));
      }
    }
    return lines;
  }

  private static String length(String most, Optional<String> until) {
    return until.map(condition -> condition + " (at most " + most + ")").orElse(most);
  }

  private static String starting(List<Setting> settings) {
    List<String> each =
        settings.stream().map(s -> s.port() + " = " + new Notation().show(s.formula())).toList();
    return each.isEmpty() ? "" : ", starting from " + String.join(" and ", each);
  }
}
