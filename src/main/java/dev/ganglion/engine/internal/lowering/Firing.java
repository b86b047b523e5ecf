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
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A spiking population's threshold and reset, and its list of this step's spikes. */
public final class Firing {
  /** The spikes so far, of the whole population and of each neuron. */
  public final Region total;

  public final Region counts;

  /** What one slice keeps for itself. */
  private record Part(SpikeList spikes, Real.Cell verdict, Optional<Refractory> refractory) {}

  private final Neurons neurons;
  private final Population.Spikes rule;
  private final SpikeList all;
  private final @Nullable Region wait;
  private final Map<Slice, Part> parts = new LinkedHashMap<>();

  Firing(Neurons neurons, Population.Spikes rule, Strategy strategy, MemoryLayout layout) {
    this.neurons = neurons;
    this.rule = rule;
    int size = neurons.size();
    String name = neurons.population.name();
    all =
        new SpikeList(
            Slice.whole(size),
            layout.saved("spikers/" + name, layout.ints(size)),
            layout.saved("spikerCount/" + name, layout.ints(1)).first());
    total = layout.saved("spikeTotal/" + name, layout.reals(1));
    counts = layout.optional("spikeCounts/" + name, layout.reals(neurons.slices));
    boolean instant =
        !strategy.varies()
            && rule.refractory()
                .fold(neurons.formulas.parameters())
                .equals(new Expression.Constant(0));
    wait = instant ? null : layout.optional("refractory/" + name, layout.reals(neurons.slices));
    for (Slice slice : neurons.slices) {
      layout.pad(slice);
      parts.put(
          slice,
          new Part(
              slice.isWhole() ? all : new SpikeList(slice, layout.list(slice), layout.counter()),
              layout.reals(1).first(),
              Optional.ofNullable(wait)
                  .map(steps -> new Refractory(neurons, slice, steps, rule.held(), layout))));
      layout.pad(slice);
    }
  }

  private Part part(Slice slice) {
    return Objects.requireNonNull(parts.get(slice));
  }

  Optional<Refractory> refractory(Slice slice) {
    return part(slice).refractory();
  }

  /** Forgets all spikes and refractory times. */
  void restart(Code code) {
    code.store(all.count(), Int.zero());
    neurons.fill(code, neurons.region(Port.OUTPUT), i -> Real.zero());
    for (Part part : parts.values()) {
      code.store(part.spikes().count(), Int.zero());
      part.refractory().ifPresent(refractory -> refractory.reset(code));
    }
  }

  /** Whether a variable of a neuron may change now. */
  Real isFree(String variable, Int i) {
    return rule.held().contains(variable) ? isReady(i) : Real.one();
  }

  private Real isReady(Int i) {
    return wait == null ? Real.one() : Real.apply(Operator.NOT, wait.at(i));
  }

  /** Whether a spike draws random numbers, so that the slices must take turns. */
  boolean isRandom() {
    return rule.threshold().isRandom()
        || rule.refractory().isRandom()
        || rule.reset().stream().anyMatch(reset -> reset.formula().isRandom());
  }

  /** The variables that the search for spikes finds by itself if they are not finite. */
  List<String> watched() {
    return sides().stream()
        .filter(Expression.Name.class::isInstance)
        .map(Expression::toString)
        .toList();
  }

  /** The two sides of a plain comparison that a search can test, the larger one first. */
  private List<Expression> sides() {
    if (!neurons.isLarge()
        || !(rule.threshold() instanceof Expression.Call call)
        || call.isRandom()) {
      return List.of();
    }
    return switch (call.operator()) {
      case GREATER, AT_LEAST -> call.operands();
      case LESS, AT_MOST -> List.of(call.operands().get(1), call.operands().get(0));
      default -> List.of();
    };
  }

  /** Lists the neurons past the threshold, and checks the given ones of the watched variables. */
  void test(Code code, Slice slice, List<String> unchecked) {
    Part part = part(slice);
    Region output = neurons.region(Port.OUTPUT);
    part.spikes().forEach(code, i -> code.store(output.at(i), Real.zero()));
    code.store(part.spikes().count(), Int.zero());
    Consumer<Int> test =
        i -> {
          unchecked.forEach(v -> code.requireFinite(neurons.region(v).at(i), neurons.fault));
          code.store(part.verdict(), neurons.value(rule.threshold(), i));
          code.when(
              part.verdict(),
              () ->
                  code.when(
                      isReady(i),
                      () -> {
                        code.store(output.at(i), part.verdict());
                        part.spikes().append(code, i);
                      }));
        };
    List<Expression> sides = sides();
    if (sides.isEmpty()) {
      code.each(slice, test);
    } else {
      VectorSearch search = neurons.search(slice);
      search.set(
          code,
          i ->
              VectorSearch.unlessBelow(
                  neurons.value(sides.get(0), i), neurons.value(sides.get(1), i)));
      search.forEach(code, test);
    }
  }

  /** Lets the listed neurons spike. */
  void fire(Code code, Slice slice) {
    part(slice)
        .spikes()
        .forEach(
            code,
            i -> {
              Real.Cell output = neurons.region(Port.OUTPUT).at(i);
              code.requireFinite(output, neurons.fault);
              code.store(output, Real.one());
              code.store(counts.at(i), counts.at(i).plus(Real.one()));
              if (!neurons.details.resetAfterJumps()) {
                reset(code, i);
              }
              refractory(slice)
                  .ifPresent(r -> r.start(code, i, neurons.value(rule.refractory(), i)));
            });
  }

  /** Joins the slices' lists. */
  void collect(Code code) {
    if (parts.size() > 1) {
      code.store(all.count(), Int.zero());
      parts.values().forEach(part -> part.spikes().forEach(code, i -> all.append(code, i)));
    }
    code.store(total.first(), total.first().plus(Real.of(all.count())));
  }

  /** The reset of a population that puts it off until the step's spikes have arrived. */
  void resetLate(Code code) {
    if (neurons.details.resetAfterJumps()) {
      all.forEach(code, i -> reset(code, i));
    }
  }

  private void reset(Code code, Int i) {
    for (Assignment reset : rule.reset()) {
      Real.Cell variable = neurons.region(reset.variable()).at(i);
      code.store(variable, neurons.value(reset.formula(), i));
      code.requireFinite(variable, neurons.fault);
    }
  }

  /** Takes up a checkpoint's state, and tells whether a step could have left it. */
  boolean resume(Memory memory) {
    int listed = all.count().get(memory);
    if (listed < 0 || listed > neurons.size()) {
      return false;
    }
    int[] spikers =
        IntStream.range(0, listed).map(k -> all.neurons().get(memory, k)).distinct().toArray();
    int placed = 0;
    for (Slice slice : neurons.slices) {
      int[] own =
          IntStream.of(spikers)
              .map(i -> i - slice.from())
              .filter(i -> i >= 0 && i < slice.length())
              .toArray();
      IntStream.range(0, own.length)
          .forEach(k -> part(slice).spikes().neurons().set(memory, k, own[k]));
      part(slice).spikes().count().set(memory, own.length);
      placed += own.length;
    }
    return placed == listed
        && parts.values().stream()
            .flatMap(part -> part.refractory().stream())
            .allMatch(r -> r.resume(memory));
  }

  /** The neurons that spiked in the latest update. */
  SpikeList spikes() {
    return all;
  }

  SpikeList spikes(Slice slice) {
    return slice.isWhole() ? all : part(slice).spikes();
  }
}
