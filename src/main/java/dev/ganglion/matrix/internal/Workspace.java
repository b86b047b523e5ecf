package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The names that some formulas share, and their clock. Compiling checks every size; each error is
 * an {@link InputException} that gives the column.
 *
 * <pre>{@code
 * Workspace workspace = new Workspace();
 * workspace.startClock();
 * Runnable step = workspace.assignments("m = average(t)");
 * for (long t = 0; t < 10; t++) {
 *   workspace.beginStep(t);
 *   step.run();
 *   workspace.endStep();
 * }
 * double m = workspace.formula("m").evaluate().get(0); // 4.5
 * }</pre>
 */
public final class Workspace {
  private static final long MOST_ENTRIES = 50_000_000;

  private final Map<String, Supplier<Term>> declared = new LinkedHashMap<>();
  private final Map<String, Term> known = new HashMap<>();
  private final Map<String, String> readOnly = new HashMap<>();
  private final Set<String> assigned = new LinkedHashSet<>();
  private final List<Runnable> updates = new ArrayList<>();
  private final List<Map.Entry<String, double[]>> memories = new ArrayList<>();
  private @Nullable UniformRandomProvider random;
  private boolean clocked;
  private long step;
  private long stepsBegun;
  private long entries;

  public Workspace() {
    define("pi", "a constant", () -> Term.constant(Math.PI));
  }

  /**
   * Adds a name that formulas cannot assign, or replaces one.
   *
   * @param kind what it is, as in "a parameter"
   * @param term is asked when a formula first uses the name, and may refuse that with an error
   */
  public void define(String name, String kind, Supplier<Term> term) {
    declare(name, term);
    readOnly.put(name, kind);
  }

  /** Adds a name whose size is given, and which formulas may assign. */
  public void declare(String name, Supplier<Term> variable) {
    declared.put(name, variable);
    known.remove(name);
    readOnly.remove(name);
  }

  /** Lets the formulas compiled from now on draw random numbers. */
  public void seed(long seed) {
    random = new SplitMix64(new SplitMix64(seed).nextLong());
  }

  /** Lets the formulas compiled from now on read {@code t}, and values over time. */
  public void startClock() {
    clocked = true;
    define("t", "the step", () -> Term.varying(1, 1, value -> value.data[0] = (double) step));
  }

  /** A value from outside, which is fetched in those steps in which a formula reads it. */
  public Term fetched(int rows, int columns, Consumer<DMatrixRMaj> fetch) {
    return Term.varying(rows, columns, oncePerStep(fetch));
  }

  /** The same value, computed at most once in a step. */
  public Term cached(Term term) {
    return term.isConstant()
        ? term
        : fetched(term.rows(), term.columns(), value -> value.setTo(term.evaluate()))
            .after(term)
            .asCondition(term.isCondition());
  }

  public Term formula(String text) {
    return new Parser(text, this).formula();
  }

  /** Compiles {@code name = formula}, or several with semicolons between them. */
  public Runnable assignments(String text) {
    return new Parser(text, this).assignments();
  }

  /** The names that a formula reads, without the functions that it calls. */
  public static Set<String> namesIn(String text) {
    return new Tokens(text).names();
  }

  /** The names assigned by what was compiled since the last call, in order. */
  public Set<String> takeAssigned() {
    Set<String> names = new LinkedHashSet<>(assigned);
    assigned.clear();
    return names;
  }

  public void beginStep(long number) {
    step = number;
    stepsBegun++;
  }

  /** Adds this step to the values over time. */
  public void endStep() {
    for (int k = 0; k < updates.size(); k++) {
      updates.get(k).run();
    }
  }

  /**
   * Visits each call such as {@code average(x)}, and the live array that it keeps between steps.
   */
  public void forEachMemory(BiConsumer<String, double[]> visitor) {
    memories.forEach(memory -> visitor.accept(memory.getKey(), memory.getValue()));
  }

  public boolean has(String name) {
    return declared.containsKey(name);
  }

  /** The value that formulas know by a name. */
  public Term read(String name) {
    Supplier<Term> source = declared.get(name);
    if (source == null) {
      String hint =
          switch (name) {
            case "t" -> " (there are no steps yet)";
            case "i", "j" -> " (a matrix formula covers all neurons at once; (0:n-1)' counts them)";
            case "I" -> " (the identity is written eye(n))";
            default -> Suggestions.hint(name, declared.keySet());
          };
      throw new InputException("\"" + name + "\" has no value here" + hint);
    }
    return known.computeIfAbsent(name, first -> count(source.get()));
  }

  /** The variable to assign. A new one takes the size of its first value. */
  Term write(String name, Term first) {
    if (readOnly.containsKey(name)) {
      throw new InputException(
          "\"%s\" is %s, so it cannot be assigned".formatted(name, readOnly.get(name)));
    }
    if (!has(name) && !name.contains(".")) {
      declare(name, () -> Term.variable(first.rows(), first.columns()));
    }
    assigned.add(name);
    return read(name);
  }

  /** Counts a term's memory against the limit. */
  Term count(Term term) {
    reserve(term.entries());
    return term;
  }

  private void reserve(long more) {
    entries += more;
    if (entries > MOST_ENTRIES) {
      throw new InputException(
          "together, the formulas hold more than the limit of 50,000,000 entries");
    }
  }

  UniformRandomProvider random() {
    if (random == null) {
      throw new InputException("only \"matrices\" and \"test\" may draw random numbers");
    }
    return random;
  }

  long step() {
    return step;
  }

  /** Zeros that last from step to step. */
  double[] remember(String call, long length) {
    if (!clocked) {
      throw new InputException(call + " runs over the steps, but there are none yet");
    }
    reserve(length);
    double[] values = new double[(int) length];
    memories.add(Map.entry(call, values));
    return values;
  }

  /** Runs an update once in each step: when the result is first run, or else at the step's end. */
  Runnable eachStep(Runnable update) {
    Consumer<Runnable> once = oncePerStep(Runnable::run);
    Runnable guarded = () -> once.accept(update);
    updates.add(guarded);
    return guarded;
  }

  private <T> Consumer<T> oncePerStep(Consumer<T> action) {
    long[] done = {-1};
    return argument -> {
      if (done[0] != stepsBegun) {
        action.accept(argument);
        done[0] = stepsBegun;
      }
    };
  }
}
