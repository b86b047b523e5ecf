package dev.ganglion.engine.internal.program;

import dev.ganglion.engine.internal.program.Statement.Test;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prints a routine as a Java class. A routine holds only numbers, so no text of a circuit file can
 * reach the source.
 */
public final class JavaSource {
  /** A character of source is under a byte of code, and HotSpot skips methods above 8,000 bytes. */
  private static final int METHOD_CHARACTERS = 7000;

  private static final int MOST_ARRAYS = 16;

  /** What the method of an outermost loop uses, in order. It names them by their place here. */
  private record LoopNames(List<String> arrays, List<Object> locals) {}

  /** The type of each array that the class keeps in a field. */
  private final Map<String, String> fields = new TreeMap<>();

  private final StringBuilder bindings = new StringBuilder();

  /** The name of each method, by its parameters and body. */
  private final Map<String, String> methods = new LinkedHashMap<>();

  private @Nullable LoopNames inLoop;

  private JavaSource() {}

  /** The class {@code Kernel}, whose constructor takes a memory's three arrays. */
  public static String kernel(Routine routine) {
    JavaSource source = new JavaSource();
    String step = source.block(routine.statements());
    StringBuilder fields = new StringBuilder();
    source.fields.forEach(
        (name, type) -> fields.append("private final " + type + " " + name + ";\n"));
    StringBuilder methods = new StringBuilder();
    source.methods.forEach((text, name) -> methods.append("\nprivate int " + name + text));
    return "final class Kernel implements java.util.function.LongToIntFunction "
        + braces(
            "private final double[][] reals;\nprivate final long[] streams;\n"
                + fields
                + "\npublic Kernel(double[][] reals, int[][] ints, long[] streams) "
                + braces("this.reals = reals;\nthis.streams = streams;\n" + source.bindings)
                + "\npublic int applyAsInt(long t) "
                + body(step)
                + methods);
  }

  private String block(List<Statement> statements) {
    List<String> parts = statements.stream().map(this::statement).toList();
    // Inside a counted loop there are locals, which another method could not see.
    while (inLoop == null && length(parts) > METHOD_CHARACTERS && parts.size() > 1) {
      parts = split(parts);
    }
    return String.join("", parts);
  }

  private List<String> split(List<String> parts) {
    List<String> calls = new ArrayList<>();
    StringBuilder method = new StringBuilder();
    for (String part : parts) {
      if (!method.isEmpty() && method.length() + part.length() > METHOD_CHARACTERS) {
        calls.add(outline(method.toString()));
        method.setLength(0);
      }
      method.append(part);
    }
    calls.add(outline(method.toString()));
    return calls;
  }

  private static int length(List<String> parts) {
    return parts.stream().mapToInt(String::length).sum();
  }

  private String outline(String statements) {
    return call("(long t) " + body(statements), "t");
  }

  private String call(String method, String arguments) {
    methods.putIfAbsent(method, "part" + methods.size());
    return "if ((fault = " + methods.get(method) + "(" + arguments + ")) != 0) return fault;\n";
  }

  private static String body(String statements) {
    return braces("int fault;\n" + statements + "return 0;\n");
  }

  private static String braces(String statements) {
    return "{\n" + statements.indent(2) + "}\n";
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
      return "int " + integer(let.local()) + " = " + integer(let.value()) + ";\n";
    }
    if (statement instanceof Statement.For loop) {
      return inLoop == null ? outlineLoop(loop) : loop(loop, () -> integer(loop.to()));
    }
    if (statement instanceof Statement.If choice) {
      return "if (" + test(choice.test()) + ") " + braces(block(choice.body()));
    }
    if (statement instanceof Statement.While loop) {
      return "while (" + test(loop.test()) + ") " + braces(block(loop.body()));
    }
    // Java refuses code after a bare return, which a check that always fails would leave.
    return statement instanceof Statement.Fail fail
        ? "if (t >= 0) return " + fail.fault() + ";\n"
        : "";
  }

  private String loop(Statement.For loop, Supplier<String> end) {
    return "for (int %1$s = %2$s, %1$sEnd = %3$s; %1$s < %1$sEnd; %1$s++) %4$s"
        .formatted(
            integer(loop.counter()), integer(loop.from()), end.get(), braces(block(loop.body())));
  }

  /**
   * In a method of its own a loop is compiled soon, and by itself. Loops that differ only in their
   * arrays and bound share one method, so that the JIT compiles it once.
   */
  private String outlineLoop(Statement.For loop) {
    StringBuilder parameters = new StringBuilder("long t, int end");
    StringBuilder arguments = new StringBuilder("t, " + integer(loop.to()));
    List<String> arrays = new ArrayList<>();
    inLoop = new LoopNames(arrays, new ArrayList<>());
    String statements = loop(loop, () -> "end");
    inLoop = null;
    for (String array : arrays) {
      parameters.append(", " + fields.get(array) + " a" + arrays.indexOf(array));
      arguments.append(", " + array);
    }
    return call("(" + parameters + ") " + body(statements), arguments.toString());
  }

  private String field(String type, String memory, int array) {
    String name = memory + array;
    if (fields.put(name, type) == null) {
      bindings.append(name + " = " + memory + "[" + array + "];\n");
    }
    boolean passed =
        inLoop != null && (inLoop.arrays().size() < MOST_ARRAYS || inLoop.arrays().contains(name));
    return inLoop != null && passed ? "a" + place(inLoop.arrays(), name) : name;
  }

  private String local(Object local) {
    return "v" + place(Objects.requireNonNull(inLoop).locals(), local);
  }

  private static <T> int place(List<T> seen, T item) {
    if (!seen.contains(item)) {
      seen.add(item);
    }
    return seen.indexOf(item);
  }

  private String test(Test test) {
    if (test instanceof Statement.NonZero nonZero) {
      return real(nonZero.value()) + " != 0.0";
    }
    if (test instanceof Statement.Below below) {
      return integer(below.left()) + " < " + integer(below.right());
    }
    if (test instanceof Statement.Same same) {
      return integer(same.left()) + " == " + integer(same.right());
    }
    Statement.Both both = (Statement.Both) test;
    return test(both.first()) + " && " + test(both.second());
  }

  private String real(Real real) {
    if (real instanceof Real.Cell cell) {
      return array(cell.array()) + "[" + integer(cell.index()) + "]";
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
          .formatted(array(Int.of(range.array())), integer(range.from()), integer(range.to()));
    }
    return "((double) t)";
  }

  private String apply(Real.Apply apply) {
    String name = apply.operator().javaName();
    List<String> operands = apply.operands().stream().map(this::real).toList();
    if (name.contains(".")) {
      String stream = apply.operator().isRandom() ? "streams, " + apply.stream() + ", " : "";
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

  private String array(Int array) {
    return array instanceof Int.Constant constant
        ? field("double[]", "reals", constant.value())
        : "reals[" + integer(array) + "]";
  }

  private String integer(Int integer) {
    if (integer instanceof Int.Constant constant) {
      return Integer.toString(constant.value());
    }
    if (integer instanceof Int.Local local) {
      return local(local);
    }
    if (integer instanceof Int.Cell cell) {
      return field("int[]", "ints", cell.array()) + "[" + integer(cell.index()) + "]";
    }
    if (integer instanceof Int.Apply apply) {
      return "(%s %s %s)"
          .formatted(integer(apply.left()), apply.operation().symbol, integer(apply.right()));
    }
    if (integer instanceof Int.FirstMarked search) {
      return "Arithmetic.firstMarked(%s, %s)"
          .formatted(array(Int.of(search.array())), integer(search.from()));
    }
    return "((int) t)";
  }
}
