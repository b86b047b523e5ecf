package dev.ganglion.engine.internal.program;

import static dev.ganglion.engine.internal.program.JavaMethods.braces;

import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints a routine as a Java class. A routine holds only numbers, so no text of a circuit file can
 * reach the source.
 *
 * <p>Each outermost loop becomes a method, which the JIT compiles soon and by itself. Its arrays,
 * bounds and constants are arguments, so that loops of the same shape share one method.
 */
public final class JavaSource {
  /** A character of source is under a byte of code, and HotSpot skips methods above 8,000 bytes. */
  private static final int METHOD_CHARACTERS = 7000;

  private static final int MOST_ARGUMENTS = 48;

  private static final String MEMBERS =
      """
      final double[][] reals;
      final int[][] ints;
      final long[] streams;
      long time;

      public Kernel(double[][] reals, int[][] ints, long[] streams) {
        this.reals = reals;
        this.ints = ints;
        this.streams = streams;
      }

      public int applyAsInt(long t) {
        time = t;%s
        return %s(this, t);
      }
      """;

  private static final String CREW =
      """
      public Crew crew;
      public Noise noise;

      public int run(int task) {
        switch (task) {
          %s
          default: return 0;
        }
      }
      """;

  /**
   * Code that never runs, but takes a method past the 325 bytes up to which HotSpot inlines it.
   * With all its loops inlined, a step would take seconds to compile and run no faster.
   */
  private static final String PADDING = "if (t < 0) return (int) (t" + "*t".repeat(160) + ");\n";

  /** The method of the outermost loop that is being printed. */
  private record Loop(List<String> parameters, List<String> arguments, List<Object> locals) {}

  private final boolean exported;

  private final JavaMethods methods = new JavaMethods();
  private final List<String> tasks = new ArrayList<>();
  private @Nullable Loop loop;

  private JavaSource(boolean exported) {
    this.exported = exported;
  }

  /**
   * The class {@code Kernel}, whose constructor takes a memory's three arrays. An exported one
   * needs nothing else of the engine. Any other shares its tasks with a {@link Crew}.
   */
  public static String kernel(Routine routine, boolean exported) {
    JavaSource source = new JavaSource(exported);
    String step = source.methods.add("", source.block(routine.statements()));
    StringBuilder members =
        new StringBuilder(
            MEMBERS.formatted(source.tasks.isEmpty() ? "" : " crew.beginStep();", step));
    if (!exported) {
      members.append(
          CREW.formatted(
              IntStream.range(0, source.tasks.size())
                  .mapToObj(
                      task ->
                          "case " + task + ": return " + source.tasks.get(task) + "(this, time);")
                  .collect(Collectors.joining("\n"))));
    }
    members.append(source.methods);
    return "final class Kernel implements java.util.function.LongToIntFunction"
        + (exported ? " " : ", Crew.Tasks ")
        + braces(members.toString());
  }

  private String block(List<Statement> statements) {
    List<String> parts = statements.stream().map(this::statement).toList();
    // Inside a counted loop there are locals, which another method could not see.
    while (loop == null
        && parts.stream().mapToInt(String::length).sum() > METHOD_CHARACTERS
        && parts.size() > 1) {
      parts = split(parts);
    }
    return String.join("", parts);
  }

  private List<String> split(List<String> parts) {
    List<String> calls = new ArrayList<>();
    StringBuilder body = new StringBuilder();
    for (String part : parts) {
      if (!body.isEmpty() && body.length() + part.length() > METHOD_CHARACTERS) {
        calls.add(call(methods.add("", body.toString()), ""));
        body.setLength(0);
      }
      body.append(part);
    }
    calls.add(call(methods.add("", body.toString()), ""));
    return calls;
  }

  private static String call(String method, String arguments) {
    return "if ((fault = " + method + "(k, t" + arguments + ")) != 0) return fault;\n";
  }

  private String statement(Statement statement) {
    if (statement instanceof Statement.Store store) {
      return real(store.target()) + " = " + real(store.value()) + ";\n";
    }
    if (statement instanceof Statement.StoreInt store) {
      return integer(store.target()) + " = " + integer(store.value()) + ";\n";
    }
    if (statement instanceof Statement.Let let) {
      return "double " + real(let.local()) + " = " + real(let.value()) + ";\n";
    }
    if (statement instanceof Statement.LetInt let) {
      return "int " + integer(let.local()) + " = " + bound(let.value()) + ";\n";
    }
    if (statement instanceof Statement.For counted) {
      return loop == null
          ? outermost(counted)
          : counted(counted, integer(counted.from()), bound(counted.to()));
    }
    if (statement instanceof Statement.If choice) {
      return "if (" + test(choice.test()) + ") " + braces(block(choice.body()));
    }
    if (statement instanceof Statement.While repeated) {
      return "while (" + test(repeated.test()) + ") " + braces(block(repeated.body()));
    }
    if (statement instanceof Statement.Bulk bulk) {
      return bulk(bulk);
    }
    if (statement instanceof Statement.Draws draws) {
      return draws(draws.draw(), draws.target());
    }
    if (statement instanceof Statement.Shift shift) {
      return "System.arraycopy(%1$s, %2$s + %3$s, %1$s, %2$s, %4$s);\n"
          .formatted(
              ints(shift.list().array()),
              shift.list().offset(),
              integer(shift.dropped()),
              integer(shift.kept()));
    }
    if (statement instanceof Statement.Prefetch prefetch && !exported) {
      return prefetch(prefetch);
    }
    if (statement instanceof Statement.Parallel parallel) {
      return parallel(parallel.tasks());
    }
    // Java refuses code after a bare return, which a check that always fails would leave.
    return statement instanceof Statement.Fail fail
        ? "if (t >= 0) return " + bound(Int.of(fail.fault())) + ";\n"
        : "";
  }

  private String draws(Real.Apply draw, Region target) {
    if (exported || draw.operator() == Operator.UNIFORM || target.array() == 0) {
      Int.Local k = new Int.Local(0);
      return outermost(
          new Statement.For(
              k,
              Int.zero(),
              Int.of(target.length()),
              List.of(new Statement.Store(target.at(k), draw))));
    }
    String operands = draw.operands().stream().map(this::real).collect(Collectors.joining(", "));
    return "k.noise.%s(%s, %s, %s, %s, %s);\n"
        .formatted(
            draw.operator().symbol(),
            draw.stream(),
            target.array(),
            target.stride(),
            target.length(),
            operands);
  }

  private String prefetch(Statement.Prefetch prefetch) {
    Statement.Rows rows = prefetch.rows();
    String call =
        "Prefetcher.rows(%s, %s, %s, %s, %s, "
            .formatted(
                ints(rows.neurons().array()),
                integer(rows.count()),
                ints(rows.bounds().array()),
                rows.scale(),
                rows.offset());
    String places = prefetch.scattered() ? ints(prefetch.ints().get(0).array()) + ", " : "";
    return Stream.concat(
            prefetch.ints().stream().map(region -> ints(region.array())),
            prefetch.reals().stream().map(region -> places + reals(region.array())))
        .map(arrays -> call + arrays + ");\n")
        .collect(Collectors.joining());
  }

  private String parallel(List<List<Statement>> bodies) {
    if (exported) {
      return block(bodies.stream().flatMap(List::stream).toList());
    }
    int first = tasks.size();
    bodies.forEach(body -> tasks.add(methods.add("", block(body))));
    return "if ((fault = k.crew.share(k, "
        + first
        + ", "
        + bodies.size()
        + ")) != 0) return fault;\n";
  }

  private String counted(Statement.For counted, String from, String to) {
    String counter = integer(counted.counter());
    return "for (int %1$s = %2$s, %1$sEnd = %3$s; %1$s < %1$sEnd; %1$s++) "
            .formatted(counter, from, to)
        + braces(block(counted.body()));
  }

  private String outermost(Statement.For counted) {
    String from = integer(counted.from());
    String to = integer(counted.to());
    return apart(
        () ->
            counted(
                counted,
                counted.from().equals(Int.zero()) ? from : argument("int", from),
                argument("int", to)));
  }

  private String bulk(Statement.Bulk bulk) {
    String from = integer(bulk.from());
    String to = integer(bulk.to());
    return apart(
        () ->
            "Exponentials.%s(%s, %s, %s, %s);\n"
                .formatted(
                    bulk.function().symbol(),
                    reals(bulk.source()),
                    reals(bulk.target()),
                    argument("int", from),
                    argument("int", to)));
  }

  /** A call of a method that holds the statements, and that the JIT compiles by itself. */
  private String apart(Supplier<String> statements) {
    Loop own = new Loop(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    loop = own;
    String body = (exported ? "" : PADDING) + statements.get();
    loop = null;
    return call(
        methods.add(String.join("", own.parameters()), body),
        ", " + String.join(", ", own.arguments()));
  }

  /** Inside a loop, has the caller compute a value. */
  private String argument(String type, String value) {
    if (loop == null || loop.arguments().size() == MOST_ARGUMENTS) {
      return value;
    }
    String name = "a" + loop.arguments().size();
    loop.parameters().add(", " + type + " " + name);
    loop.arguments().add(value);
    return name;
  }

  /** An array is passed once, so that the JIT sees when a loop reads and writes the same one. */
  private String array(String type, String value) {
    int known = loop == null ? -1 : loop.arguments().indexOf(value);
    return known < 0 ? argument(type, value) : "a" + known;
  }

  private String reals(int array) {
    return array == 0 ? "r" : array("double[]", "reals[" + array + "]");
  }

  private String ints(int array) {
    return array == 0 ? "n" : array("int[]", "ints[" + array + "]");
  }

  /** An index or a bound. */
  private String bound(Int value) {
    return value instanceof Int.Constant ? argument("int", integer(value)) : integer(value);
  }

  private String shift(Int value) {
    return value instanceof Int.Constant ? array("int", integer(value)) : integer(value);
  }

  private String local(Object local) {
    List<Object> locals = Objects.requireNonNull(loop).locals();
    if (!locals.contains(local)) {
      locals.add(local);
    }
    return "v" + locals.indexOf(local);
  }

  private String test(Statement.Test test) {
    if (test instanceof Statement.NonZero nonZero) {
      return real(nonZero.value()) + " != 0.0";
    }
    if (test instanceof Statement.Below below) {
      return bound(below.left()) + " < " + bound(below.right());
    }
    if (test instanceof Statement.Same same) {
      return bound(same.left()) + " == " + bound(same.right());
    }
    Statement.Both both = (Statement.Both) test;
    return test(both.first()) + " && " + test(both.second());
  }

  private String real(Real real) {
    Loop inside = loop;
    if (inside != null
        && real.isUniform()
        && !real.equals(Real.zero())
        && !real.equals(Real.one())) {
      loop = null;
      String value = real(real);
      loop = inside;
      return argument("double", value);
    }
    if (real instanceof Real.Cell cell) {
      String array =
          cell.array() instanceof Int.Constant fixed
              ? reals(fixed.value())
              : "reals[" + integer(cell.array()) + "]";
      return array + "[" + bound(cell.index()) + "]";
    }
    if (real instanceof Real.Constant constant) {
      return literal(constant.value());
    }
    if (real instanceof Real.Apply apply) {
      return apply(apply);
    }
    if (real instanceof Real.Local local) {
      return local(local);
    }
    if (real instanceof Real.Widened widened) {
      return "((double) " + integer(widened.value()) + ")";
    }
    if (real instanceof Real.FiniteCheck range) {
      return "Arithmetic.poison(%s, %s, %s)"
          .formatted(reals(range.array()), integer(range.from()), integer(range.to()));
    }
    return "((double) t)";
  }

  private String apply(Real.Apply apply) {
    String name = apply.operator().javaName();
    List<String> operands = apply.operands().stream().map(this::real).toList();
    if (name.contains(".")) {
      String stream =
          apply.operator().isRandom() ? "k.streams, " + bound(Int.of(apply.stream())) + ", " : "";
      return name + "(" + stream + String.join(", ", operands) + ")";
    }
    return "(" + (operands.size() == 1 ? name : "") + String.join(" " + name + " ", operands) + ")";
  }

  private static String literal(double value) {
    if (!Double.isFinite(value) || Double.valueOf(value).equals(-0.0)) {
      return "Double.longBitsToDouble(0x" + Long.toHexString(Double.doubleToLongBits(value)) + "L)";
    }
    return value < 0 ? "(" + value + ")" : Double.toString(value);
  }

  private String integer(Int integer) {
    if (integer instanceof Int.Constant constant) {
      return Integer.toString(constant.value());
    }
    if (integer instanceof Int.Local local) {
      return local(local);
    }
    if (integer instanceof Int.Cell cell) {
      return ints(cell.array()) + "[" + bound(cell.index()) + "]";
    }
    if (integer instanceof Int.Apply apply) {
      boolean shifts =
          List.of(Int.Operation.ADD, Int.Operation.SUBTRACT).contains(apply.operation())
              && !apply.right().equals(Int.one());
      return apply
          .operation()
          .java
          .formatted(integer(apply.left()), shifts ? shift(apply.right()) : integer(apply.right()));
    }
    if (integer instanceof Int.InSlice neuron) {
      return integer(neuron.index());
    }
    if (integer instanceof Int.FirstMarked search) {
      return "Arithmetic.firstMarked(%s, %s, %s)"
          .formatted(reals(search.array()), bound(search.from()), bound(search.to()));
    }
    return "((int) t)";
  }
}
