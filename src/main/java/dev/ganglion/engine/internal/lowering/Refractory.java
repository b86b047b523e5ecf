package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Population;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Operator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The neurons that may not spike yet. They are few, so they are listed: the update runs over all
 * neurons alike, and their held variables are put back after it.
 */
final class Refractory {
  private final Region wait;
  private final Region.Ints waiting;
  private final Int.Cell count;
  private final Int.Cell kept;
  private final Map<String, Region> stashes = new LinkedHashMap<>();

  Refractory(Population population, List<String> held, MemoryLayout layout) {
    wait = layout.saved("refractory/" + population.name(), layout.reals(population.size()));
    waiting = layout.ints(population.size());
    count = layout.counter();
    kept = layout.counter();
    held.forEach(variable -> stashes.put(variable, layout.reals(population.size())));
  }

  void reset(Code code, Neurons neurons) {
    neurons.fill(code, wait, i -> Real.zero());
    code.store(count, Int.zero());
  }

  /** Lists the neurons by a checkpoint's times, and tells whether those are whole steps. */
  boolean resume(Memory memory) {
    int listed = 0;
    for (int i = 0; i < wait.length(); i++) {
      double steps = wait.get(memory, i);
      if (steps < 0 || steps % 1 != 0) {
        return false;
      }
      if (steps > 0) {
        memory.ints[waiting.array()][waiting.offset() + listed++] = i;
      }
    }
    count.set(memory, listed);
    return true;
  }

  void beforeUpdate(Code code, Neurons neurons) {
    code.store(kept, Int.zero());
    code.loop(
        Int.zero(),
        count,
        entry -> {
          Int i = code.let(waiting.at(entry));
          code.store(wait.at(i), wait.at(i).minus(Real.one()));
          code.when(
              wait.at(i),
              () -> {
                stashes.forEach((name, s) -> code.store(s.at(kept), neurons.region(name).at(i)));
                code.store(waiting.at(kept), i);
                code.increment(kept);
              });
        });
    code.store(count, kept);
  }

  /** A value that was not finite stays so, to be found. */
  void afterUpdate(Code code, Neurons neurons) {
    stashes.forEach(
        (name, stash) ->
            code.loop(
                Int.zero(),
                count,
                entry -> {
                  Real.Cell value = neurons.region(name).at(code.let(waiting.at(entry)));
                  code.store(value, stash.at(entry).plus(VectorSearch.unlessFinite(value)));
                }));
  }

  /** Starts the wait of a neuron that has just spiked, for a whole number of steps. */
  void start(Code code, Int i, Real steps, Fault fault) {
    code.store(wait.at(i), Real.apply(Operator.MAX, steps, Real.zero()));
    code.requireFinite(wait.at(i), fault);
    code.when(
        wait.at(i),
        () -> {
          code.store(waiting.at(count), i);
          code.increment(count);
        });
  }

  Real isOver(Int i) {
    return Real.apply(Operator.NOT, wait.at(i));
  }

  boolean holds(String variable) {
    return stashes.containsKey(variable);
  }
}
