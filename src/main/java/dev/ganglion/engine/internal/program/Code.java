package dev.ganglion.engine.internal.program;

import dev.ganglion.engine.internal.program.Statement.Test;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Builds a list of statements. */
public final class Code {
  private final MemoryLayout layout;
  private final Map<Fault, Integer> faults;
  private List<Statement> block = new ArrayList<>();
  private List<Statement> beforeLoop = block;
  private int locals;

  /** Each new fault gets the next number, from 1 up. */
  public Code(MemoryLayout layout, Map<Fault, Integer> faults) {
    this.layout = layout;
    this.faults = faults;
  }

  /** Where working memory comes from. */
  public MemoryLayout layout() {
    return layout;
  }

  public Routine finish() {
    return new Routine(List.copyOf(block), locals);
  }

  public void add(Statement statement) {
    block.add(statement);
  }

  public void store(Real.Cell target, Real value) {
    if (!target.equals(value)) {
      add(new Statement.Store(target, value));
    }
  }

  public void store(Int.Cell target, Int value) {
    add(new Statement.StoreInt(target, value));
  }

  public void increment(Int.Cell counter) {
    store(counter, counter.plus(Int.one()));
  }

  public Real let(Real value) {
    return let(value, block);
  }

  private Real let(Real value, List<Statement> where) {
    Real.Local local = new Real.Local(locals++);
    where.add(new Statement.Let(local, value));
    return local;
  }

  public Int let(Int value) {
    Int.Local local = new Int.Local(locals++);
    add(new Statement.LetInt(local, value));
    return local;
  }

  /** Reads a value before the inner of two loops. The JIT cannot, since arrays might overlap. */
  public Real hoist(Real invariant) {
    return let(invariant, beforeLoop);
  }

  public void loop(Int from, Int to, Consumer<Int> body) {
    Int.Local counter = new Int.Local(locals++);
    List<Statement> outer = beforeLoop;
    beforeLoop = block;
    List<Statement> statements = nested(() -> body.accept(counter));
    beforeLoop = outer;
    add(new Statement.For(counter, from, to, statements));
  }

  /** Runs the body for each neuron, unrolled if there are few. The body declares no locals. */
  public void each(int count, Consumer<Int> body) {
    each(Slice.whole(count), body);
  }

  public void each(Slice slice, Consumer<Int> body) {
    if (slice.isWhole() && layout.unrolls(slice.length())) {
      IntStream.range(0, slice.length()).mapToObj(Int::of).forEach(body);
    } else {
      loop(Int.zero(), Int.of(slice.length()), place -> body.accept(slice.neuron(place)));
    }
  }

  /** Gives each slice to a thread. The body touches only its slice, and draws no random number. */
  public void split(List<Slice> slices, Consumer<Slice> body) {
    if (slices.size() == 1) {
      body.accept(slices.get(0));
      return;
    }
    List<List<Statement>> tasks = slices.stream().map(s -> nested(() -> body.accept(s))).toList();
    if (!tasks.stream().allMatch(List::isEmpty)) {
      add(new Statement.Parallel(tasks));
    }
  }

  public void when(Test test, Runnable body) {
    List<Statement> statements = nested(body);
    if (!statements.isEmpty()
        || (test instanceof Statement.NonZero value && value.value().isRandom())) {
      add(new Statement.If(test, statements));
    }
  }

  /** Runs the body in the steps that are multiples of a period. */
  public void every(int period, Runnable body) {
    if (period == 1) {
      body.run();
    } else if (Integer.bitCount(period) == 1) {
      when(new Statement.Same(new Int.Tick().mask(period - 1), Int.zero()), body);
    } else {
      when(
          Real.apply(
              Operator.NOT,
              Real.apply(Operator.MODULO, new Real.Time(), new Real.Constant(period))),
          body);
    }
  }

  public void when(Real condition, Runnable body) {
    if (!(condition instanceof Real.Constant constant)) {
      when(new Statement.NonZero(condition), body);
    } else if (constant.value() != 0) {
      body.run();
    }
  }

  public void repeat(Test test, Runnable body) {
    add(new Statement.While(test, nested(body)));
  }

  public void fail(Fault fault) {
    add(new Statement.Fail(faults.computeIfAbsent(fault, known -> faults.size() + 1)));
  }

  public void requireFinite(Real value, Fault fault) {
    when(value.times(Real.zero()), () -> fail(fault));
  }

  /** Checks the first {@code count} values of a region. */
  public void requireFinite(Region region, Int count, Fault fault) {
    if (region.stride() > 0) {
      IntStream.rangeClosed(0, (region.length() - 1) / region.stride())
          .forEach(
              s ->
                  when(
                      new Real.FiniteCheck(region.array() + s, Int.zero(), Int.of(region.stride())),
                      () -> fail(fault)));
      return;
    }
    Int from = Int.of(region.offset());
    Real finite = new Real.FiniteCheck(region.array(), from, count.plus(from));
    Runnable check = () -> when(finite, () -> fail(fault));
    if (count instanceof Int.Constant few && layout.unrolls(few.value())) {
      Real sum = Real.zero();
      for (int i = 0; i < few.value(); i++) {
        sum = i == 0 ? region.at(Int.zero()) : sum.plus(region.at(Int.of(i)));
      }
      // The sum is the cheaper test, but finite values can overflow it.
      when(sum.times(Real.zero()), check);
    } else {
      check.run();
    }
  }

  /** The statements that the body builds. They are not added here. */
  public List<Statement> nested(Runnable body) {
    List<Statement> outer = block;
    block = new ArrayList<>();
    body.run();
    List<Statement> inner = List.copyOf(block);
    block = outer;
    return inner;
  }
}
