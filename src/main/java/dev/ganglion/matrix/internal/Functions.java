package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.matrix.internal.Entrywise.Shape;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ejml.dense.row.CommonOps_DDRM;

/** Every function that a matrix formula may call, by name. */
final class Functions {
  private static final Map<String, Definition> ALL = new LinkedHashMap<>();

  /** What to write for a name that MATLAB or NumPy has. */
  private static final Map<String, String> INSTEAD =
      Map.of(
          "eig", "eigenvalues(A), eigenvectors(A, k) or spectralRadius(A)",
          "cov", "covariance(x)",
          "ln", "log",
          "identity", "eye(n)",
          "outer", "x * y'",
          "transpose", "A'",
          "repmat", "kron(ones(rows, columns), A)",
          "chol", "sqrtm(A) for a symmetric root",
          "orth", "projector(A)");

  /** A function, and how many arguments it takes at least and at most. */
  record Definition(int least, int most, Function<Call, Term> body) {
    Term compile(Call call) {
      if (call.skipped() && (most != Integer.MAX_VALUE || call.count() != 2)) {
        throw new InputException("[] may stand only as in max(A, [], 2)");
      }
      if (call.count() < least || call.count() > most) {
        String range = most == Integer.MAX_VALUE ? " or more" : most == least ? "" : " to " + most;
        throw new InputException(
            "%s takes %s%s argument%s, not %s"
                .formatted(call.name(), least, range, most == 1 ? "" : "s", call.count()));
      }
      return body.apply(call);
    }
  }

  static {
    addAlgebra();
    addArrangements();
    addReductions();
    addHistory();
    addEntrywise();
  }

  private Functions() {}

  static boolean exists(String name) {
    return ALL.containsKey(name);
  }

  static Definition find(String name) {
    Definition function = ALL.get(name);
    if (function == null) {
      String hint =
          INSTEAD.containsKey(name)
              ? " (write " + INSTEAD.get(name) + ")"
              : Suggestions.hint(name, ALL.keySet());
      throw new InputException("no function or matrix \"" + name + "\"" + hint);
    }
    return function;
  }

  private static void add(String name, int least, int most, Function<Call, Term> body) {
    ALL.put(name, new Definition(least, most, body));
  }

  private static void addAlgebra() {
    add("solve", 2, 2, c -> Algebra.solve(c.get(0), c.get(1)));
    add("inv", 1, 1, c -> Algebra.inverse(c.square(0)));
    add("pinv", 1, 1, c -> Algebra.pseudoInverse(c.get(0)));
    add("projector", 1, 1, c -> Algebra.projector(c.get(0)));
    add("eigenvalues", 1, 1, c -> Algebra.eigenvalues(c.square(0)));
    add(
        "eigenvectors",
        1,
        2,
        c -> {
          int n = c.square(0).rows();
          return Algebra.eigenvectors(c.get(0), c.getOr(1, n).whole("their number", 1, n));
        });
    add("spectralRadius", 1, 1, c -> Algebra.spectralRadius(c.square(0)));
    add("svd", 1, 1, c -> Algebra.singularValues(c.get(0)));
    add("sqrtm", 1, 1, c -> Algebra.power(c.square(0), Term.constant(0.5)));
    add("expm", 1, 1, c -> Algebra.exponential(c.square(0)));
    add("det", 1, 1, c -> number(c.square(0), a -> CommonOps_DDRM.det(a.value)));
    add("trace", 1, 1, c -> number(c.square(0), a -> CommonOps_DDRM.trace(a.value)));
  }

  private static Term number(Term a, ToDoubleFunction<Term> function) {
    return Arrangement.build(1, 1, (row, column) -> function.applyAsDouble(a), a);
  }

  private static void addArrangements() {
    add("eye", 1, 2, c -> Algebra.identity(c.sized(0).rows(), c.sized(0).columns()));
    add("zeros", 1, 2, c -> c.sized(0));
    add("ones", 1, 2, c -> Entrywise.apply("+", c.sized(0), Term.constant(1)));
    add("diag", 1, 1, c -> Arrangement.diag(c.get(0)));
    add("tril", 1, 2, c -> Arrangement.triangle(c, -1));
    add("triu", 1, 2, c -> Arrangement.triangle(c, 1));
    add("reshape", 2, 3, Arrangement::reshape);
    add("kron", 2, 2, c -> Arrangement.kron(c.get(0), c.get(1)));
    add("circshift", 2, 2, Arrangement::circshift);
    add("linspace", 3, 3, Arrangement::linspace);
    add("size", 1, 2, Arrangement::size);
    add("numel", 1, 1, c -> Term.constant(c.get(0).entries()));
    add("length", 1, 1, c -> Term.constant(Math.max(c.get(0).rows(), c.get(0).columns())));
  }

  private static void addReductions() {
    add("norm", 1, 2, Reductions::norm);
    add("dot", 2, 2, Reductions::dot);
    add("softmax", 1, 2, Reductions::softmax);
    add("max", 1, Integer.MAX_VALUE, c -> Reductions.minOrMax(c, Math::max));
    add("min", 1, Integer.MAX_VALUE, c -> Reductions.minOrMax(c, Math::min));
    reduction("sum", Reductions::sum);
    reduction("mean", Reductions::mean);
    reduction("median", Reductions::median);
    reduction("prod", x -> Reductions.fold(x, 1, (a, b) -> a * b));
    reduction("argmax", x -> Reductions.extreme(x, 1));
    reduction("argmin", x -> Reductions.extreme(x, -1));
    // MATLAB's second argument to these two is no dimension, so they take none.
    add("var", 1, 1, c -> Reductions.reduce(c, Reductions::variance));
    add("std", 1, 1, c -> Reductions.reduce(c, x -> Math.sqrt(Reductions.variance(x))));
    add("all", 1, 2, c -> test(c, x -> Reductions.fold(x, 1, (a, b) -> Math.min(a, Math.abs(b)))));
    add("any", 1, 2, c -> test(c, x -> Reductions.fold(x, 0, (a, b) -> Math.max(a, Math.abs(b)))));
    add("sort", 1, 2, c -> Reductions.change(c, Arrays::sort));
    add("cumsum", 1, 2, c -> Reductions.change(c, Reductions::accumulate));
  }

  private static void reduction(String name, ToDoubleFunction<double[]> function) {
    add(name, 1, 2, c -> Reductions.reduce(c, function));
  }

  private static Term test(Call call, ToDoubleFunction<double[]> size) {
    return Reductions.reduce(call, x -> Math.signum(size.applyAsDouble(x))).asCondition(true);
  }

  private static void addHistory() {
    add("average", 1, 2, c -> History.summarise(c, Double.NaN, (m, x, n) -> m + (x - m) / n));
    add("total", 1, 2, c -> History.summarise(c, 0, (m, x, n) -> m + x));
    add("highest", 1, 2, c -> History.summarise(c, Double.NaN, (m, x, n) -> Math.max(m, x)));
    add("lowest", 1, 2, c -> History.summarise(c, Double.NaN, (m, x, n) -> Math.min(m, x)));
    add("last", 2, 2, c -> History.summarise(c, Double.NaN, (m, x, n) -> x));
    add("smooth", 2, 2, History::smooth);
    add("covariance", 1, 3, History::covariance);
    add("delay", 1, 2, History::delay);
    add("past", 2, 3, History::past);
  }

  private static void addEntrywise() {
    Entrywise.UNARY.keySet().forEach(name -> add(name, 1, 1, c -> Entrywise.apply(name, c.get(0))));
    Map.of("pow", ".^", "mod", "%", "atan2", "atan2")
        .forEach((name, sign) -> add(name, 2, 2, c -> Entrywise.apply(sign, c.get(0), c.get(1))));
    add("if", 3, 3, c -> Entrywise.choose(c.get(0), c.get(1), c.get(2)));
    add(
        "clip",
        3,
        3,
        c -> Entrywise.apply("min", Entrywise.apply("max", c.get(0), c.get(1)), c.get(2)));
    add("rand", 0, 2, c -> uniform(c, c.sized(0), Term.constant(1)));
    add("randi", 1, 3, Functions::wholeDraws);
    add("randn", 0, 2, c -> normal(c, c.sized(0), Term.constant(1)));
    add("uniform", 2, 2, c -> uniform(c, c.get(0), c.get(1)));
    add("normal", 2, 2, c -> normal(c, c.get(0), c.get(1)));
  }

  private static Term uniform(Call call, Term low, Term high) {
    return draw(call, low, Entrywise.apply("-", high, low), call.workspace().random()::nextDouble);
  }

  /** MATLAB's randi(n, rows, columns), from 1 to n. */
  private static Term wholeDraws(Call call) {
    int most = call.get(0).whole("the largest number", 1, Integer.MAX_VALUE);
    UniformRandomProvider random = call.workspace().random();
    return draw(call, call.sized(1), Term.constant(1), () -> 1 + random.nextInt(most));
  }

  private static Term normal(Call call, Term mean, Term deviation) {
    return draw(
        call,
        mean,
        deviation,
        ZigguratSampler.NormalizedGaussian.of(call.workspace().random())::sample);
  }

  /** A new draw for each entry, each time that it is evaluated. */
  private static Term draw(Call call, Term offset, Term scale, DoubleSupplier random) {
    Shape shape = Shape.common(call.name(), offset, scale);
    Arrangement.Entry entry =
        (r, c) -> offset.stretched(r, c) + scale.stretched(r, c) * random.getAsDouble();
    return Term.varying(
        shape.rows(), shape.columns(), out -> Arrangement.fill(out, entry), offset, scale);
  }
}
