package dev.ganglion.engine;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A spiking population's threshold, reset and refractory time, and its list of spikes. */
final class Firing {
  final Region total;
  private final Population.Spikes rule;
  private final int size;
  private final Region.Ints spikers;
  private final Int.Cell count;
  private final Real.Cell verdict;
  private final @Nullable Marks marks;

  /** The steps that each neuron still has to wait; null if the refractory time is 0. */
  private final @Nullable Region wait;

  Firing(
      Population population,
      Population.Spikes rule,
      Map<String, Double> values,
      @Nullable Marks marks,
      Layout layout) {
    this.rule = rule;
    this.marks = marks;
    size = population.size();
    String name = population.name();
    spikers = layout.saved("spikers/" + name, layout.ints(size));
    count = layout.saved("spikerCount/" + name, layout.ints(1)).first();
    total = layout.saved("spikeTotal/" + name, layout.reals(1));
    verdict = layout.reals(1).first();
    boolean instant = rule.refractory().fold(values).equals(new Expression.Constant(0));
    wait = instant ? null : layout.saved("refractory/" + name, layout.reals(size));
  }

  void reset(Code code, Neurons neurons) {
    code.store(count, Int.zero());
    neurons.fill(code, neurons.region(Port.OUTPUT), i -> Real.zero());
    if (wait != null) {
      neurons.fill(code, wait, i -> Real.zero());
    }
  }

  void countDown(Code code) {
    Region steps = wait;
    if (steps != null) {
      code.each(
          size,
          i ->
              code.store(
                  steps.at(i),
                  Real.apply(Operator.MAX, steps.at(i).minus(Real.one()), Real.zero())));
    }
  }

  /** Keeps the old value during the refractory time. Arithmetic vectorises; a branch would not. */
  Real unlessHeld(String variable, Int i, Real old, Real next) {
    if (wait == null || !rule.held().contains(variable)) {
      return next;
    }
    Real held = Real.apply(Operator.MIN, wait.at(i), Real.one());
    return old.times(held).plus(next.times(Real.one().minus(held)));
  }

  void fire(Code code, Neurons neurons) {
    Region output = neurons.region(Port.OUTPUT);
    forEachSpike(code, i -> code.store(output.at(i), Real.zero()));
    code.store(count, Int.zero());
    Consumer<Int> test = i -> test(code, neurons, i);
    List<Expression> sides = sides(rule.threshold());
    if (marks == null || sides.isEmpty()) {
      code.each(size, test);
    } else {
      marks.set(
          code,
          i -> Marks.unlessBelow(neurons.value(sides.get(0), i), neurons.value(sides.get(1), i)));
      marks.forEach(code, test);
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
    Real ready = wait == null ? Real.one() : Real.apply(Operator.NOT, wait.at(i));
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
    if (wait != null) {
      code.store(
          wait.at(i), Real.apply(Operator.MAX, neurons.value(rule.refractory(), i), Real.zero()));
      code.requireFinite(wait.at(i), neurons.fault());
    }
  }

  /** Whether a restored list of spikes is one that a step could have left. */
  boolean isSound(Memory memory) {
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
