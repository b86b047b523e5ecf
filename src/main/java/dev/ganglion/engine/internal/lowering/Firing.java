package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A spiking population's threshold and reset, and its list of spikes. */
public final class Firing {
  public final Region total;
  private final Population.Spikes rule;
  private final int size;
  private final Region.Ints spikers;
  private final Int.Cell count;
  private final Real.Cell verdict;
  private final @Nullable VectorSearch search;

  private final @Nullable Refractory refractory;

  Firing(
      Population population,
      Population.Spikes rule,
      Map<String, Double> values,
      @Nullable VectorSearch search,
      MemoryLayout layout) {
    this.rule = rule;
    this.search = search;
    size = population.size();
    String name = population.name();
    spikers = layout.saved("spikers/" + name, layout.ints(size));
    count = layout.saved("spikerCount/" + name, layout.ints(1)).first();
    total = layout.saved("spikeTotal/" + name, layout.reals(1));
    verdict = layout.reals(1).first();
    boolean instant = rule.refractory().fold(values).equals(new Expression.Constant(0));
    refractory = instant ? null : new Refractory(population, rule.held(), layout);
  }

  void reset(Code code, Neurons neurons) {
    code.store(count, Int.zero());
    neurons.fill(code, neurons.region(Port.OUTPUT), i -> Real.zero());
    if (refractory != null) {
      refractory.reset(code, neurons);
    }
  }

  void beforeUpdate(Code code, Neurons neurons) {
    if (refractory != null) {
      refractory.beforeUpdate(code, neurons);
    }
  }

  void afterUpdate(Code code, Neurons neurons) {
    if (refractory != null) {
      refractory.afterUpdate(code, neurons);
    }
  }

  /** Whether a variable of a neuron may change now. */
  Real isFree(String variable, Int i) {
    return refractory != null && refractory.holds(variable) ? refractory.isOver(i) : Real.one();
  }

  /** The variables that the search for spikes finds by itself if they are not finite. */
  List<String> watched() {
    return search == null
        ? List.of()
        : sides(rule.threshold()).stream()
            .filter(Expression.Name.class::isInstance)
            .map(Expression::toString)
            .toList();
  }

  /** Tests the threshold, checks the given ones of the {@link #watched} variables, and resets. */
  void fire(Code code, Neurons neurons, List<String> unchecked) {
    Region output = neurons.region(Port.OUTPUT);
    forEachSpike(code, i -> code.store(output.at(i), Real.zero()));
    code.store(count, Int.zero());
    Consumer<Int> test =
        i -> {
          unchecked.forEach(v -> code.requireFinite(neurons.region(v).at(i), neurons.fault()));
          test(code, neurons, i);
        };
    List<Expression> sides = sides(rule.threshold());
    if (search == null || sides.isEmpty()) {
      code.each(size, test);
    } else {
      search.set(
          code,
          i ->
              VectorSearch.unlessBelow(
                  neurons.value(sides.get(0), i), neurons.value(sides.get(1), i)));
      search.forEach(code, test);
    }
    forEachSpike(code, i -> spike(code, neurons, i));
    code.store(total.first(), total.first().plus(Real.of(count)));
  }

  /** The two sides of a plain comparison, starting with the one that must be the larger. */
  private static List<Expression> sides(Expression threshold) {
    if (!(threshold instanceof Expression.Call call) || threshold.isRandom()) {
      return List.of();
    }
    return switch (call.operator()) {
      case GREATER, AT_LEAST -> call.operands();
      case LESS, AT_MOST -> List.of(call.operands().get(1), call.operands().get(0));
      default -> List.of();
    };
  }

  private void test(Code code, Neurons neurons, Int i) {
    Real ready = refractory == null ? Real.one() : refractory.isOver(i);
    Runnable list =
        () -> {
          code.store(neurons.region(Port.OUTPUT).at(i), verdict);
          code.store(spikers.at(count), i);
          code.increment(count);
        };
    code.store(verdict, neurons.value(rule.threshold(), i));
    code.when(verdict, () -> code.when(ready, list));
  }

  private void spike(Code code, Neurons neurons, Int i) {
    Real.Cell output = neurons.region(Port.OUTPUT).at(i);
    code.requireFinite(output, neurons.fault());
    code.store(output, Real.one());
    for (Assignment reset : rule.reset()) {
      Real.Cell variable = neurons.region(reset.variable()).at(i);
      code.store(variable, neurons.value(reset.formula(), i));
      code.requireFinite(variable, neurons.fault());
    }
    if (refractory != null) {
      refractory.start(code, i, neurons.value(rule.refractory(), i), neurons.fault());
    }
  }

  /** Takes up a checkpoint's state, and tells whether a step could have left it. */
  boolean resume(Memory memory) {
    if (refractory != null && !refractory.resume(memory)) {
      return false;
    }
    int listed = count.get(memory);
    return listed >= 0
        && listed <= size
        && IntStream.range(0, listed)
            .map(k -> spikers.get(memory, k))
            .allMatch(neuron -> neuron >= 0 && neuron < size);
  }

  /** Visits the neurons that spiked in the latest update, in ascending order. */
  void forEachSpike(Code code, Consumer<Int> body) {
    code.loop(Int.zero(), count, s -> body.accept(code.let(spikers.at(s))));
  }
}
