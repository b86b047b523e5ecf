package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes several variables of a population at once, each from the old values, in loops that suit
 * the JIT. It vectorises a loop only if that is short and holds nothing but arithmetic.
 *
 * <p>So for a large population the formulas are cut into passes, each of which fills one array.
 * Random numbers, functions and shared parts get passes of their own. For {@code v = v + a *
 * exp(-v) + normal(0, s)} they are: the draws; {@code -v}; its {@code exp}; and the sum.
 */
final class LoopPlan {

  /** The loads and operations in a loop that the JIT still vectorises. */
  private static final int LONGEST_LOOP = 12;

  /** So many neurons go through all passes before the next ones, to stay in the cache. */
  private static final int BLOCK = 1024;

  static final Set<Operator> ARITHMETIC =
      EnumSet.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.NEGATE,
          Operator.ABS,
          Operator.SQRT,
          Operator.MIN,
          Operator.MAX,
          Operator.CLIP,
          Operator.RELU,
          Operator.FLOOR,
          Operator.CEIL);

  /** Fills an array with a term. A pass that gives a result knows the variable that it is for. */
  private record Pass(Term term, @Nullable Region result) {}

  private record Store(Region target, Term term, Map<Term, Region> inputs) {}

  private final Neurons neurons;
  private final MemoryLayout layout;
  private final boolean vectorised;
  private final List<Pass> passes = new ArrayList<>();
  private final Set<Term> stored = new HashSet<>();

  /** For each formula, its draws in the order in which a neuron makes them. */
  private final List<List<Store>> draws = new ArrayList<>();

  private final List<Store> stores = new ArrayList<>();

  /** The results that wait in working memory, because a later pass reads the old values. */
  private final Map<Region, Region> waiting = new LinkedHashMap<>();

  private final Map<Term, Region> homes = new HashMap<>();
  private final Deque<Region> free = new ArrayDeque<>();
  private int working;

  LoopPlan(Neurons neurons, List<Assignment> assignments, MemoryLayout layout) {
    this.neurons = neurons;
    this.layout = layout;
    vectorised = neurons.vectorised;
    Term.Table table = new Term.Table(vectorised);
    List<Term> results =
        assignments.stream()
            .map(a -> table.of(a.formula().fold(neurons.formulas.parameters())))
            .toList();
    results.forEach(result -> result.uses++);
    for (Term result : vectorised ? results : List.<Term>of()) {
      draws.add(new ArrayList<>());
      planDraws(result, new HashSet<>());
    }
    for (int k = 0; k < results.size(); k++) {
      Term result = results.get(k);
      if (!stored.contains(result)) {
        cutOperands(result);
      }
      passes.add(new Pass(result, neurons.region(assignments.get(k).variable())));
      stored.add(result);
    }
    placePasses();
  }

  private void planDraws(Term term, Set<Term> seen) {
    if (seen.add(term)) {
      term.operands.forEach(operand -> planDraws(operand, seen));
      if (term.isDraw()) {
        Region home = working();
        draws.get(draws.size() - 1).add(new Store(home, term, Map.copyOf(homes)));
        homes.put(term, home);
        stored.add(term);
      }
    }
  }

  /** Gives a term a pass of its own if it needs one, and returns what it adds to its reader's. */
  private int cut(Term term) {
    if (!term.varies) {
      return 0;
    }
    if (stored.contains(term) || (term.operands.isEmpty() && !isScalar(term))) {
      return 1;
    }
    int length = cutOperands(term);
    boolean shared =
        term.uses > 1 && (vectorised || (!term.operands.isEmpty() && isFunction(term)));
    return shared || isBulk(term) || isScalar(term) ? store(term) : length;
  }

  private int cutOperands(Term term) {
    if (isScalar(term)) {
      term.operands.forEach(this::cutScalar);
      return 1;
    }
    int[] lengths = term.operands.stream().mapToInt(this::cut).toArray();
    while (vectorised && IntStream.of(lengths).sum() >= (isBulk(term) ? 2 : LONGEST_LOOP)) {
      int longest =
          IntStream.range(0, lengths.length)
              .boxed()
              .max(Comparator.comparing(k -> lengths[k]))
              .orElseThrow();
      lengths[longest] = store(term.operands.get(longest));
    }
    return 1 + IntStream.of(lengths).sum();
  }

  /** A loop that cannot be vectorised anyway takes its unshared operands along. */
  private void cutScalar(Term term) {
    if (term.uses > 1 || isBulk(term)) {
      cut(term);
    } else if (!stored.contains(term)) {
      term.operands.forEach(this::cutScalar);
    }
  }

  private int store(Term term) {
    if (stored.add(term)) {
      passes.add(new Pass(term, null));
    }
    return 1;
  }

  private boolean isBulk(Term term) {
    return vectorised && term.varies && term.is(Statement.Bulk::exists);
  }

  private boolean isScalar(Term term) {
    return vectorised
        && term.varies
        && !isBulk(term)
        && (term.head.equals(new Expression.Name("i")) || term.is(o -> !ARITHMETIC.contains(o)));
  }

  /** In a small population the JIT itself merges shared arithmetic. */
  private static boolean isFunction(Term term) {
    return term.is(
            o ->
                !ARITHMETIC.contains(o)
                    && !o.isLogical()
                    && o != Operator.IF
                    && o != Operator.POWER)
        || term.operands.stream().anyMatch(operand -> operand.varies && isFunction(operand));
  }

  /** Gives each pass its array, which is free again after the last pass that reads it. */
  private void placePasses() {
    Map<Object, Integer> lastRead = new HashMap<>();
    Set<Term> ready = new HashSet<>(homes.keySet());
    for (int k = 0; k < passes.size(); k++) {
      noteReads(passes.get(k).term(), ready, lastRead, k);
      ready.add(passes.get(k).term());
    }
    for (int k = 0; k < passes.size(); k++) {
      Term term = passes.get(k).term();
      Region result = passes.get(k).result();
      boolean inPlace =
          result != null && lastRead.getOrDefault(result, -1) < (isBulk(term) ? k : k + 1);
      Region target = result != null && inPlace ? result : working();
      stores.add(new Store(target, term, Map.copyOf(homes)));
      if (term.varies) {
        homes.putIfAbsent(term, target);
      }
      if (result != null && !inPlace) {
        waiting.put(result, target);
      }
      for (Term done :
          passes.stream().limit(k).filter(pass -> pass.result() == null).map(Pass::term).toList()) {
        if (lastRead.getOrDefault(done, -1) == k) {
          free.push(Objects.requireNonNull(homes.get(done)));
        }
      }
    }
  }

  private void noteReads(Term term, Set<Term> ready, Map<Object, Integer> lastRead, int pass) {
    if (ready.contains(term)) {
      lastRead.put(term, pass);
    } else if (term.head instanceof Expression.Name name
        && !List.of("i", "t").contains(name.text())) {
      lastRead.put(neurons.region(name.text()), pass);
    } else {
      term.operands.forEach(operand -> noteReads(operand, ready, lastRead, pass));
    }
  }

  private Region working() {
    return free.isEmpty() ? layout.scratch(neurons.slices, working++) : free.pop();
  }

  /** Draws the random numbers, which one thread must do in order. */
  void draw(Code code) {
    for (List<Store> some : draws) {
      List<Real> values =
          some.stream().map(d -> value(d.term(), d.inputs(), new Int.Local(0))).toList();
      if (values.size() == 1
          && values.get(0) instanceof Real.Apply draw
          && draw.operands().stream().allMatch(Real::isUniform)) {
        code.add(new Statement.Draws(draw, some.get(0).target()));
      } else if (!some.isEmpty()) {
        neurons.slices.forEach(
            slice ->
                code.each(
                    slice,
                    i ->
                        some.forEach(
                            d -> code.store(d.target().at(i), value(d.term(), d.inputs(), i)))));
      }
    }
  }

  /** Computes one slice. The cursor is that slice's own cell. */
  void compute(Code code, Slice slice, Int.Cell cursor) {
    if (!vectorised || working < 3 || slice.length() <= BLOCK) {
      run(code, slice, body -> code.each(slice, body), Int.zero(), Int.of(slice.length()));
      return;
    }
    int blocks = (slice.length() + BLOCK - 1) / BLOCK;
    Int.Cell end = neurons.blockEnd(slice);
    code.store(cursor, Int.zero());
    code.repeat(
        new Statement.Below(cursor, Int.of(slice.length())),
        () -> {
          code.store(
              end,
              cursor.plus(Int.of((slice.length() + blocks - 1) / blocks)).atMost(slice.length()));
          run(
              code,
              slice,
              body -> code.loop(cursor, end, place -> body.accept(slice.neuron(place))),
              cursor,
              end);
          code.store(cursor, end);
        });
  }

  private void run(Code code, Slice slice, Consumer<Consumer<Int>> loop, Int from, Int to) {
    for (Store store : stores) {
      Term term = store.term();
      if (isBulk(term) && !store.inputs().containsKey(term)) {
        Real.Cell source =
            (Real.Cell) value(term.operands.get(0), store.inputs(), slice.neuron(Int.zero()));
        code.add(
            new Statement.Bulk(
                term.operator(),
                ((Int.Constant) source.array()).value(),
                store.target().array(slice),
                from,
                to));
      } else {
        loop.accept(i -> code.store(store.target().at(i), value(term, store.inputs(), i)));
      }
    }
    waiting.forEach((result, home) -> loop.accept(i -> code.store(result.at(i), home.at(i))));
  }

  private Real value(Term term, Map<Term, Region> inputs, Int i) {
    Region home = inputs.get(term);
    if (home != null) {
      return home.at(i);
    }
    return term.operands.isEmpty()
        ? neurons.value(term.head, i)
        : neurons.formulas.apply(
            term.operator(), term.operands.stream().map(o -> value(o, inputs, i)).toList());
  }
}
