package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The code that leads a run through its phases. Parameters are folded into a step's code, so each
 * set of them has its own copy of that code, and a cell in memory says which copy runs.
 */
public final class Phases {
  /** The number of the coming step's stretch, in written order; after the last, their count. */
  private final Int.Cell current;

  private final List<Phase> phases;
  private final List<Phase.Stretch> stretches;
  private final Map<Map<String, Double>, Network> networks = new LinkedHashMap<>();
  private final Network own;

  /** The steps that the stretch has had, and the rounds that each repeat has completed. */
  private final Int.Cell elapsed;

  private final List<Int.Cell> rounds = new ArrayList<>();

  /** The copy of the code that runs, and 1 + the stretch for which it was chosen. */
  private final Int.Cell copy;

  private final Int.Cell chosenFor;

  Phases(Network own, Strategy strategy) {
    this.own = own;
    phases = own.circuit.model().phases();
    stretches = Phase.stretches(phases);
    networks.put(Map.of(), own);
    stretches.forEach(
        s -> networks.computeIfAbsent(s.set(), set -> new Network(s.circuit(), strategy)));
    current = saved("stretch");
    elapsed = saved("elapsed");
    copy = own.layout.counter();
    chosenFor = own.layout.counter();
  }

  private Int.Cell saved(String name) {
    return phases.isEmpty()
        ? own.layout.counter()
        : own.layout.saved("phases/" + name, own.layout.ints(1)).first();
  }

  /** The stretch that the coming step belongs to, unless all are over. */
  public Optional<Phase.Stretch> stretch(Memory memory) {
    int number = current.get(memory);
    return number >= 0 && number < stretches.size()
        ? Optional.of(stretches.get(number))
        : Optional.empty();
  }

  public boolean areOver(Memory memory) {
    return !stretches.isEmpty() && current.get(memory) >= stretches.size();
  }

  /** The parts of the circuit with the parameters of the coming step. */
  public Network network(Memory memory) {
    return stretch(memory).map(this::network).orElse(own);
  }

  private Network network(Phase.Stretch stretch) {
    return Objects.requireNonNull(networks.get(stretch.set()));
  }

  /** Runs some code with the parameters of the present stretch. */
  void withParameters(Code code, Consumer<Network> body) {
    if (phases.isEmpty()) {
      body.accept(own);
      return;
    }
    List<Network> copies = List.copyOf(networks.values());
    code.when(
        Real.of(chosenFor.minus(current).minus(Int.one())),
        () -> {
          for (int k = 0; k <= stretches.size(); k++) {
            Network network = k < stretches.size() ? network(stretches.get(k)) : own;
            boolean learns = k == stretches.size() || stretches.get(k).learning();
            code.when(
                isAt(k),
                () -> {
                  code.store(copy, Int.of(copies.indexOf(network)));
                  code.store(own.paused, Int.of(learns ? 0 : 1));
                  showWeights(code, network);
                });
          }
          code.store(chosenFor, current.plus(Int.one()));
        });
    for (Network network : copies) {
      code.when(
          new Statement.Same(copy, Int.of(copies.indexOf(network))), () -> body.accept(network));
    }
  }

  /** A weight that all synapses share is in the code, but probes read it from memory. */
  private void showWeights(Code code, Network network) {
    network.pathways.forEach(
        (name, pathway) -> {
          if (networks.values().stream()
                  .map(n -> Objects.requireNonNull(n.pathways.get(name)).sharedWeight())
                  .distinct()
                  .count()
              > 1) {
            pathway.table.forEach(
                code,
                Slice.whole(pathway.receiver.size()),
                s ->
                    code.store(
                        s.own().apply(pathway.weights), pathway.sharedWeight().orElseThrow()));
          }
        });
  }

  /** Sets the variables with which a stretch starts, before its first step. */
  void enter(Code code) {
    code.when(
        new Statement.Same(elapsed, Int.zero()),
        () -> {
          for (int k = 0; k < stretches.size(); k++) {
            Phase.Stretch stretch = stretches.get(k);
            code.when(
                isAt(k),
                () ->
                    stretch
                        .start()
                        .forEach(
                            s -> network(stretch).neurons(s.port().population()).set(code, s)));
          }
        });
  }

  /** Ends a step, by moving on to the next stretch if this one is over. */
  void leave(Code code) {
    if (!phases.isEmpty()) {
      Int.Cell before = own.layout.counter();
      code.store(before, current);
      code.store(elapsed, elapsed.atMost(Integer.MAX_VALUE - 1).plus(Int.one()));
      leave(code, phases, 0, before);
    }
  }

  /** The same for some phases, whose first stretch has the given number. */
  private void leave(Code code, List<Phase> some, int first, Int.Cell before) {
    int next = first;
    for (Phase phase : some) {
      int start = next;
      int end = next += Phase.stretches(List.of(phase)).size();
      code.when(
          new Statement.Both(
              new Statement.Below(Int.of(start - 1), before),
              new Statement.Below(before, Int.of(end))),
          () -> {
            int outer = rounds.size();
            if (phase instanceof Phase.Repeat repeat) {
              Int.Cell round = saved("rounds" + outer);
              rounds.add(round);
              leave(code, repeat.phases(), start, before);
              code.when(
                  isAt(end),
                  () -> {
                    code.increment(round);
                    code.when(
                        new Statement.Below(round, Int.of(repeat.times())),
                        () -> code.store(current, Int.of(start)));
                  });
            } else {
              ((Phase.Stretch) phase)
                  .steps()
                  .ifPresent(
                      steps ->
                          code.when(
                              new Statement.Below(Int.of(steps - 1), elapsed),
                              () -> moveTo(code, end)));
            }
            phase.until().ifPresent(condition -> whenAny(code, condition, () -> moveTo(code, end)));
            code.when(
                isAt(end),
                () ->
                    rounds
                        .subList(outer, rounds.size())
                        .forEach(round -> code.store(round, Int.zero())));
          });
    }
  }

  private void moveTo(Code code, int stretch) {
    code.store(current, Int.of(stretch));
    code.store(elapsed, Int.zero());
  }

  private void whenAny(Code code, Phase.Condition condition, Runnable body) {
    Formulas formulas = new Formulas(own.circuit.parameters(), 0);
    int size =
        condition.ports().values().stream()
            .mapToInt(port -> own.region(port).length())
            .max()
            .orElse(1);
    code.loop(
        Int.zero(),
        Int.of(size),
        i -> {
          Real holds =
              code.let(
                  formulas.translate(
                      condition.formula(),
                      name -> {
                        Port port = condition.ports().get(name);
                        return port == null
                            ? Real.of(i)
                            : own.region(port).at(own.region(port).length() == 1 ? Int.zero() : i);
                      }));
          code.requireFinite(holds, new Fault.InCondition(condition.formula().toString()));
          code.when(holds, body);
        });
  }

  private Statement.Test isAt(int stretch) {
    return new Statement.Same(current, Int.of(stretch));
  }
}
