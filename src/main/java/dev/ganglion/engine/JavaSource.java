package dev.ganglion.engine;

import dev.ganglion.engine.Statement.Test;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Prints a routine as a Java class. A routine holds only numbers, so no text of a circuit file can
 * reach the source.
 */
final class JavaSource {
  /** A character of source is under a byte of code, and HotSpot skips methods above 8,000 bytes. */
  private static final int METHOD_CHARACTERS = 7000;

  private static final int MOST_ARRAYS = 16;
  private static final Pattern ARRAY = Pattern.compile("\\b[rn]\\d+\\b");
  private static final Pattern LOCAL = Pattern.compile("\\b[kx]\\d+");

  private final SortedSet<Integer> realArrays = new TreeSet<>();
  private final SortedSet<Integer> intArrays = new TreeSet<>();

  /** The name of each method, by its parameters and body. */
  private final Map<String, String> methods = new LinkedHashMap<>();

  private int loopDepth;

  private JavaSource() {}

  /** The class {@code Kernel}, whose constructor takes a memory's three arrays. */
  static String kernel(Routine routine) {
    JavaSource source = new JavaSource();
    String step = source.block(routine.statements());
    StringBuilder fields = new StringBuilder();
    StringBuilder bindings = new StringBuilder();
    for (int array : source.realArrays) {
      fields.append("private final double[] r" + array + ";\n");
      bindings.append("r" + array + " = reals[" + array + "];\n");
    }
    for (int array : source.intArrays) {
      fields.append("private final int[] n" + array + ";\n");
      bindings.append("n" + array + " = ints[" + array + "];\n");
    }
    StringBuilder methods = new StringBuilder();
    source.methods.forEach((text, name) -> methods.append("\nprivate int " + name + text));
    return "final class Kernel implements java.util.function.LongToIntFunction "
        + braces(
            "private final double[][] reals;\nprivate final long[] streams;\n"
                + fields
                + "\npublic Kernel(double[][] reals, int[][] ints, long[] streams) "
                + braces("this.reals = reals;\nthis.streams = streams;\n" + bindings)
                + "\npublic int applyAsInt(long t) "
                + body(step)
                + methods);
  }

  private String block(List<Statement> statements) {
    List<String> parts = statements.stream().map(this::statement).toList();
    // Inside a counted loop there are locals, which another method could not see.
    while (loopDepth == 0 && length(parts) > METHOD_CHARACTERS && parts.size() > 1) {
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
    return braces(
        (statements.contains("fault") ? "int fault;\n" : "") + statements + "return 0;\n");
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
      return loop(loop);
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

  private String loop(Statement.For loop) {
    boolean outermost = loopDepth++ == 0;
    String text =
        "for (int %1$s = %2$s, %1$sEnd = %3$s; %1$s < %1$sEnd; %1$s++) %4$s"
            .formatted(
                integer(loop.counter()),
                integer(loop.from()),
                outermost ? "end" : integer(loop.to()),
                braces(block(loop.body())));
    loopDepth--;
    return outermost ? outlineLoop(text, integer(loop.to())) : text;
  }

  /**
   * In a method of its own a loop is compiled soon, and by itself. Loops that differ only in their
   * arrays and bound share one method, so that the JIT compiles it once.
   */
  private String outlineLoop(String loop, String end) {
    List<String> arrays =
        ARRAY
            .matcher(loop)
            .results()
            .map(MatchResult::group)
            .distinct()
            .limit(MOST_ARRAYS)
            .toList();
    List<String> locals = LOCAL.matcher(loop).results().map(MatchResult::group).distinct().toList();
    String numbered = LOCAL.matcher(loop).replaceAll(local -> "v" + locals.indexOf(local.group()));
    String statements =
        ARRAY
            .matcher(numbered)
            .replaceAll(a -> arrays.contains(a.group()) ? "a" + arrays.indexOf(a.group()) : "$0");
    StringBuilder parameters = new StringBuilder("long t, int end");
    StringBuilder arguments = new StringBuilder("t, " + end);
    for (String array : arrays) {
      parameters.append(array.startsWith("r") ? ", double[] a" : ", int[] a");
      parameters.append(arrays.indexOf(array));
      arguments.append(", ").append(array);
    }
    return call("(" + parameters + ") " + body(statements), arguments.toString());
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
      return "x" + local.number();
    }
    if (real instanceof Real.Widened widened) {
      return "((double) " + integer(widened.value()) + ")";
    }
    if (real instanceof Real.Poison range) {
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
    if (array instanceof Int.Constant constant) {
      realArrays.add(constant.value());
      return "r" + constant.value();
    }
    return "reals[" + integer(array) + "]";
  }

  private String integer(Int integer) {
    if (integer instanceof Int.Constant constant) {
      return Integer.toString(constant.value());
    }
    if (integer instanceof Int.Local local) {
      return "k" + local.number();
    }
    if (integer instanceof Int.Cell cell) {
      intArrays.add(cell.array());
      return "n" + cell.array() + "[" + integer(cell.index()) + "]";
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
